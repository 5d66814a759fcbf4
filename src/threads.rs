//! Work on all cores with the `parallel` feature, and on one without.

use alloc::vec::Vec;

/// Applies `work` to each item. The results are in the order of the items.
pub(crate) fn map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    #[cfg(feature = "parallel")]
    if items.len() > 1 && rayon::current_num_threads() > 1 {
        use rayon::prelude::*;
        return items.par_iter().with_max_len(1).map(work).collect();
    }
    items.iter().map(work).collect()
}

/// The result for the first item that has one. Threads take the items in order, so little is done
/// past that item, and the answer is the same for any number of them.
pub(crate) fn find_first<T: Sync, U: Send>(
    items: &[T],
    work: impl Fn(&T) -> Option<U> + Sync + Send,
) -> Option<U> {
    #[cfg(feature = "parallel")]
    {
        use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
        let next = AtomicUsize::new(0);
        let finds = map(&alloc::vec![(); rayon::current_num_threads()], |()| {
            loop {
                let index = next.fetch_add(1, Relaxed);
                if let Some(found) = work(items.get(index)?) {
                    // All earlier items are taken already, and their threads will finish them.
                    next.store(items.len(), Relaxed);
                    return Some((index, found));
                }
            }
        });
        finds.into_iter().flatten().min_by_key(|&(index, _)| index).map(|(_, found)| found)
    }
    #[cfg(not(feature = "parallel"))]
    items.iter().find_map(work)
}

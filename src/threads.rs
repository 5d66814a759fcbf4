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

/// Each thread starts a state of its own and takes the next item, until none is left or `work`
/// returns `true` somewhere. Items that are taken are finished. Returns the states.
pub(crate) fn share<T: Sync, S: Send>(
    items: &[T],
    start: impl Fn() -> S + Sync + Send,
    work: impl Fn(&mut S, usize, &T) -> bool + Sync + Send,
) -> Vec<S> {
    #[cfg(feature = "parallel")]
    {
        use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
        let next = AtomicUsize::new(0);
        map(&alloc::vec![(); rayon::current_num_threads().min(items.len())], |()| {
            let mut state = start();
            while let index = next.fetch_add(1, Relaxed)
                && let Some(item) = items.get(index)
            {
                if work(&mut state, index, item) {
                    next.store(items.len(), Relaxed);
                }
            }
            state
        })
    }
    #[cfg(not(feature = "parallel"))]
    {
        let mut state = start();
        items.iter().enumerate().any(|(index, item)| work(&mut state, index, item));
        alloc::vec![state]
    }
}

/// The result for the first item that has one. Little is done past that item, and the answer is the
/// same for any number of threads.
pub(crate) fn find_first<T: Sync, U: Send>(
    items: &[T],
    work: impl Fn(&T) -> Option<U> + Sync + Send,
) -> Option<U> {
    let finds = share(
        items,
        || None,
        |found, index, item| {
            *found = work(item).map(|result| (index, result));
            found.is_some()
        },
    );
    finds.into_iter().flatten().min_by_key(|&(index, _)| index).map(|(_, result)| result)
}

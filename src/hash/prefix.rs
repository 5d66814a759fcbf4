//! The hash of any substring, from the hashes of all prefixes.

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Bound, RangeBounds};

use super::key::EMPTY;
use super::{HashError, Poly61Key};
use crate::kernel::hash::p61::{P, mul, reduce, wide_mul};

/// Powers are kept as x^i and x^(RADIX * j). One more product a query halves the table's memory.
const RADIX: usize = 256;

/// Gives the [Poly61](super#poly61) hash of any substring of a text in O(1). It takes about eight
/// bytes for each byte of the text.
///
/// ```
/// use powmod::hash::{Poly61Key, PrefixTable};
///
/// let key = Poly61Key::random(&mut rand::rng());
/// let table = PrefixTable::new(&key, b"abracadabra")?;
/// assert_eq!(table.hash(..4), table.hash(7..));
/// assert_eq!(table.hash(4..7), Some(key.hash(b"cad")));
/// assert_eq!(table.hash(4..12), None);
/// # Ok::<(), powmod::hash::HashError>(())
/// ```
#[derive(Clone)]
pub struct PrefixTable {
    /// The hash of the first i bytes.
    prefixes: Vec<u64>,
    small_powers: Vec<u64>,
    large_powers: Vec<u64>,
}

impl PrefixTable {
    /// Hashes every prefix of `text`.
    ///
    /// # Errors
    /// The table cannot be allocated.
    pub fn new(key: &Poly61Key, text: &[u8]) -> Result<Self, HashError> {
        let (x, stride, len) = (key.to_u64(), key.power(RADIX as u64), text.len());
        Ok(Self {
            prefixes: chain(EMPTY, text.iter(), |h, &b| reduce(wide_mul(h, x) + u128::from(b)))?,
            small_powers: chain(1, 0..len.min(RADIX - 1), |power, _| mul(power, x))?,
            large_powers: chain(1, 0..len / RADIX, |power, _| mul(power, stride))?,
        })
    }

    /// The hash of `text[range]`, or `None` if the text has no such range. The range is public.
    #[inline]
    #[must_use]
    pub fn hash(&self, range: impl RangeBounds<usize>) -> Option<u64> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.checked_add(1)?,
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.checked_add(1)?,
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.prefixes.len() - 1,
        };
        let len = end.checked_sub(start)?;
        let (before, through) = (*self.prefixes.get(start)?, *self.prefixes.get(end)?);
        let shift = mul(self.small_powers[len % RADIX], self.large_powers[len / RADIX]);
        // `through` entered the range from `before`, and should have entered it from 1.
        Some(reduce(wide_mul(P + EMPTY - before, shift) + u128::from(through)))
    }
}

/// `first`, and then one more value for each of `steps`.
fn chain<T>(
    first: u64,
    steps: impl ExactSizeIterator<Item = T>,
    next: impl Fn(u64, T) -> u64,
) -> Result<Vec<u64>, HashError> {
    let mut values = Vec::new();
    values.try_reserve_exact(steps.len() + 1).map_err(|_| HashError::OutOfMemory)?;
    let mut value = first;
    values.push(value);
    values.extend(steps.map(|step| {
        value = next(value, step);
        value
    }));
    Ok(values)
}

/// Does not show the hashes, from which the key follows.
impl fmt::Debug for PrefixTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text_len = self.prefixes.len() - 1;
        f.debug_struct("PrefixTable").field("text_len", &text_len).finish_non_exhaustive()
    }
}

//! Poly61 over a sliding window.

use core::fmt;

use super::Poly61Key;
use crate::kernel::hash::p61::{P, canonical, fold, mul, wide_mul};

/// The [Poly61](super#poly61) hash of a window that moves one byte at a time, in O(1) a step. The
/// caller keeps the bytes; for a text in memory, [`Poly61Key::windows`] is simpler.
///
/// ```
/// use powmod::hash::{Poly61Key, RollingHash};
///
/// let key = Poly61Key::random(&mut rand::rng());
/// let mut window = RollingHash::new(&key, b"abc");
/// assert_eq!(window.roll(b'a', b'd'), key.hash(b"bcd"));
/// ```
#[derive(Clone)]
pub struct RollingHash {
    x: u64,
    /// -x^width: the weight with which a byte leaves.
    leaving: u64,
    /// x^width - x^(width + 1): puts the leading 1 back after a step has raised it.
    lead: u64,
    /// At most p + 4.
    folded: u64,
}

impl RollingHash {
    /// Starts on `window`, whose length is the width from now on.
    pub fn new(key: &Poly61Key, window: &[u8]) -> Self {
        let (x, shift) = (key.to_u64(), key.power(window.len() as u64));
        Self { x, leaving: P - shift, lead: mul(shift, P + 1 - x), folded: key.hash(window) }
    }

    /// Drops the window's first byte, which must be `outgoing`, and appends `incoming`. Returns
    /// the new hash.
    #[inline]
    pub fn roll(&mut self, outgoing: u8, incoming: u8) -> u64 {
        let change =
            wide_mul(outgoing.into(), self.leaving) + u128::from(self.lead + u64::from(incoming));
        self.folded = fold(wide_mul(self.folded, self.x) + change);
        self.hash()
    }

    /// The hash of the window.
    #[inline]
    #[must_use]
    pub fn hash(&self) -> u64 {
        canonical(self.folded)
    }
}

/// Does not show the key.
impl fmt::Debug for RollingHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RollingHash").finish_non_exhaustive()
    }
}

impl Poly61Key {
    /// The hash of `text[i..i + width]` for each i in turn, in O(1) each. A text shorter than
    /// `width` has no windows.
    ///
    /// ```
    /// use powmod::hash::Poly61Key;
    ///
    /// let key = Poly61Key::random(&mut rand::rng());
    /// let wanted = key.hash(b"cad");
    /// assert_eq!(key.windows(b"abracadabra", 3).position(|hash| hash == wanted), Some(4));
    /// ```
    #[inline]
    pub fn windows<'a>(&self, text: &'a [u8], width: usize) -> impl Iterator<Item = u64> + use<'a> {
        let (first, rest) = text.split_at_checked(width).unzip();
        let mut window = RollingHash::new(self, first.unwrap_or_default());
        let first = first.map(|_| window.hash());
        let moves = text.iter().zip(rest.unwrap_or_default());
        first.into_iter().chain(moves.map(move |(&out, &incoming)| window.roll(out, incoming)))
    }
}

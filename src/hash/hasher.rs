//! Poly61 for hash tables.

use core::hash::{BuildHasher, Hasher};

use super::{Poly61, Poly61Key};

/// Makes [`Poly61Hasher`]s that share a key. With the feature `std`, `default()` draws a random
/// key, as a table that holds untrusted items needs.
///
/// ```
/// use std::collections::HashMap;
/// use powmod::hash::{Poly61BuildHasher, Poly61Key};
///
/// let key = Poly61Key::random(&mut rand::rng());
/// let mut born = HashMap::with_hasher(Poly61BuildHasher::new(&key));
/// born.insert("Horner", 1786);
/// assert_eq!(born["Horner"], 1786);
/// ```
#[derive(Clone, Debug)]
pub struct Poly61BuildHasher(Poly61Key);

impl Poly61BuildHasher {
    /// Uses `key`, which should be [random](Poly61Key::random).
    #[inline]
    pub fn new(key: &Poly61Key) -> Self {
        Self(*key)
    }
}

/// Draws a key from `rand::rng()`, which needs the operating system's randomness to work.
#[cfg(feature = "std")]
impl Default for Poly61BuildHasher {
    fn default() -> Self {
        Self(Poly61Key::random(&mut rand::rng()))
    }
}

impl BuildHasher for Poly61BuildHasher {
    type Hasher = Poly61Hasher;

    #[inline]
    fn build_hasher(&self) -> Poly61Hasher {
        Poly61Hasher(Poly61::new(&self.0))
    }
}

/// [`Poly61`] as a [`Hasher`], made by [`Poly61BuildHasher`].
///
/// A plain Poly61 hash leaves the top three bits zero, and follows the last byte step by step.
/// Tables need better, so `finish` mixes it into all 64 bits. The mix is one-to-one and adds no
/// collisions. It may change between releases: do not store its results.
#[derive(Clone, Debug)]
pub struct Poly61Hasher(Poly61);

impl Hasher for Poly61Hasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    #[inline]
    fn finish(&self) -> u64 {
        // SplitMix64's output function. Xor-shifts and odd multipliers can all be undone.
        let h = self.0.finish();
        let h = (h ^ h >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let h = (h ^ h >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        h ^ h >> 31
    }
}

//! Moduli of one or two words: plain values that live in registers, on every backend.

use crypto_bigint::Word;

use super::scalar::{self, Portable};
use super::{Buffer, Kernel, Mask, OddModulus, WORD_BITS, mask, words};

impl<const N: usize> Buffer for [Word; N] {
    const ZERO: Self = [0; N];

    #[inline]
    fn words(&self) -> &[Word] {
        self
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [Word] {
        self
    }
}

/// R is 2^(N * W), and elements are below R.
pub(super) struct Small<const N: usize> {
    modulus: [Word; N],
    neg_inverse: Word,
}

impl<const N: usize> Small<N> {
    #[inline]
    pub(super) fn new(m: &OddModulus) -> Self {
        Self { modulus: core::array::from_fn(|i| m.words()[i]), neg_inverse: m.neg_inverse() }
    }

    /// q is chosen so that q*m has the same low word as x*y. The high words then differ by exactly
    /// (x*y - q*m) / R, which lies between -m and R.
    #[inline(always)]
    fn mul_word(&self, x: Word, y: Word) -> Word {
        let (low, high) = x.carrying_mul(y, 0);
        let q = low.wrapping_mul(self.neg_inverse.wrapping_neg());
        mask::sub_mod(high, q.carrying_mul(self.modulus[0], 0).1, self.modulus[0])
    }
}

impl<const N: usize> Kernel for Small<N> {
    type Element = [Word; N];

    #[inline]
    fn export(&self, _: &mut [Word; N]) -> usize {
        N * WORD_BITS
    }

    #[inline(always)]
    fn mul(&self, x: &mut [Word; N], y: &[Word; N]) {
        match N {
            1 => x[0] = self.mul_word(x[0], y[0]),
            _ => scalar::mul_fixed::<Portable, N>(x, y, &self.modulus, self.neg_inverse),
        }
    }

    #[inline(always)]
    fn square(&self, x: &mut [Word; N]) {
        match N {
            1 => x[0] = self.mul_word(x[0], x[0]),
            _ => scalar::square_fixed::<Portable, N>(x, &self.modulus, self.neg_inverse),
        }
    }

    #[inline]
    fn add(&self, x: &mut [Word; N], imported: &[Word; N]) {
        let carry = words::add(x, imported, false);
        words::sub_if(Mask::new(carry), x, &self.modulus);
    }

    #[inline]
    fn select(&self, out: &mut [Word; N], table: &[[Word; N]], stride: usize, index: Word) {
        *out = scalar::scan(table.chunks(stride).map(|entries| &entries[0]), index);
    }
}

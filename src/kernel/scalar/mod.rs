//! The kernel for whole words, shared by the portable and ADX backends. They differ in [`Rows`].

mod montgomery;
mod product;
mod routines;
mod rows;
mod select;
mod wide;

use crypto_bigint::Word;

use super::{Buffer, Kernel, Mask, OddModulus, WORD_BITS, words};
pub(super) use routines::{Routines, mul_fixed, square_fixed};
pub(super) use rows::{Portable, Rows};
pub(super) use select::scan;
use select::select;
#[cfg(feature = "alloc")]
pub(super) use wide::multiply;

/// Aligned, so that no vector load of a table scan crosses a cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Words<const CAPACITY: usize>([Word; CAPACITY]);

impl<const CAPACITY: usize> Buffer for Words<CAPACITY> {
    const ZERO: Self = Self([0; CAPACITY]);

    #[inline]
    fn words(&self) -> &[Word] {
        &self.0
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [Word] {
        &mut self.0
    }
}

/// Works on the first `len` words; the capacity only sizes the storage.
pub(super) struct Scalar<const CAPACITY: usize> {
    modulus: Words<CAPACITY>,
    neg_inverse: Word,
    len: usize,
    routines: Routines<CAPACITY>,
}

impl<const CAPACITY: usize> Scalar<CAPACITY> {
    /// R is 2^(len * W), and elements are below R.
    #[inline]
    pub(super) fn montgomery(m: &OddModulus, routines: Routines<CAPACITY>) -> Self {
        let (len, mut modulus) = (m.words().len(), Words::ZERO);
        modulus.0[..len].copy_from_slice(m.words());
        Self { modulus, neg_inverse: m.neg_inverse(), len, routines }
    }

    /// The modulus is 2^(len * W), whose words are all zero, and R is 1.
    #[inline]
    pub(super) fn wrapping(len: usize, routines: Routines<CAPACITY>) -> Self {
        Self { modulus: Words::ZERO, neg_inverse: 0, len, routines }
    }
}

impl<const CAPACITY: usize> Kernel for Scalar<CAPACITY> {
    type Element = Words<CAPACITY>;

    #[inline]
    fn export(&self, _: &mut Self::Element) -> usize {
        self.len * WORD_BITS
    }

    #[inline]
    fn mul(&self, x: &mut Self::Element, y: &Self::Element) {
        (self.routines.mul)(self, x, y);
    }

    #[inline]
    fn square(&self, x: &mut Self::Element) {
        self.square_times(x, 1);
    }

    #[inline]
    fn square_times(&self, x: &mut Self::Element, count: usize) {
        (self.routines.square)(self, x, count);
    }

    fn add(&self, x: &mut Self::Element, imported: &Self::Element) {
        // The sum is below R + m, so one subtraction brings it below R.
        let x = &mut x.0[..self.len];
        let carry = words::add(x, &imported.0, false);
        words::sub_if(Mask::new(carry), x, &self.modulus.0);
    }

    #[inline]
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], stride: usize, index: Word) {
        (self.routines.select)(out, table, stride, index, self.len);
    }
}

//! Two numbers at once, for the halves of RSA. Their digits alternate, so one pass of [`Spread`]
//! multiplies both. That halves its moves and chains of carries, and leaves fewer lanes empty.

use super::{EXCESS_BITS, Spread, radix_bits};
use crate::kernel::batch::{BatchKernel, BatchVisitor};
use crate::kernel::x86::cpu::Ifma;
use crate::kernel::x86::digits;
use crate::kernel::x86::vector::{Aligned, DIGIT_BITS, LANES};
use crate::kernel::{Buffer, OddModulus};

/// Runs `visitor` if a kernel has the size of `moduli`, which have the same R, and says whether one
/// did. The sizes are those of RSA-2048, RSA-3072 and RSA-4096.
pub(in crate::kernel) fn try_kernel(
    cpu: Ifma,
    moduli: &[OddModulus; 2],
    visitor: impl BatchVisitor<2>,
) -> bool {
    match (2 * radix_bits(moduli[0].bits())).div_ceil(DIGIT_BITS * LANES) {
        5 => visitor.visit(&Spread::<5, 1, 2>::new(cpu, moduli.each_ref())),
        8 => visitor.visit(&Spread::<8, 1, 2>::new(cpu, moduli.each_ref())),
        10 => visitor.visit(&Spread::<10, 1, 2>::new(cpu, moduli.each_ref())),
        _ => return false,
    }
    true
}

impl<const WIDTH: usize> BatchKernel<2> for Spread<WIDTH, 1, 2> {
    type Element = Aligned<WIDTH, 1>;

    const EXCESS_BITS: usize = EXCESS_BITS;

    fn put(&self, x: &mut Self::Element, lane: usize, words: &[u64]) {
        for (i, place) in x.words_mut().as_chunks_mut::<2>().0.iter_mut().enumerate() {
            place[lane] = digits::digit(words, i);
        }
    }

    fn take(&self, x: &Self::Element, lane: usize, words: &mut [u64]) {
        for (i, word) in words.iter_mut().enumerate() {
            *word = digits::word(i, |j| x.words().get(2 * j + lane).copied().unwrap_or(0));
        }
    }

    #[inline]
    fn mul(&self, x: &mut Self::Element, y: &Self::Element) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.mul_vectors(x, y) }
    }

    #[inline]
    fn square(&self, x: &mut Self::Element) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.square_vectors(x) }
    }

    #[inline]
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], index: [u64; 2]) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.select_vectors(out, table, 1, index) }
    }
}

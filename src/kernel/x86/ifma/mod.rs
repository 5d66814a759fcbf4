//! The IFMA backend for one number at a time, spread across vectors in 52-bit digits.
//!
//! A multiplication is a whole [`product`] followed by a [`reduce`] that has no chain from digit
//! to digit, so both run at the speed of the multiplier.
//!
//! With k digits, R is 2^(52k) and at least 256m. Elements are carried and below 64m.

mod product;
mod reduce;

use arrayvec::ArrayVec;

use super::cpu::Ifma;
use super::digits;
use super::vector::{Aligned, DIGIT_BITS, DIGIT_MAX, LANES};
use crate::kernel::{Buffer, Kernel, OddModulus, Visitor};

/// Below this, the ADX kernels are faster.
pub(in crate::kernel) const MIN_BITS: usize = 513;

/// Elements are below 2^EXCESS_BITS * m.
const EXCESS_BITS: usize = 6;

#[inline]
pub(in crate::kernel) fn radix_bits(bits: usize) -> usize {
    (bits + EXCESS_BITS + 2).next_multiple_of(DIGIT_BITS)
}

/// Up to ten vectors, a product's sums fit in the registers. Wider numbers go by strips of four.
#[inline]
pub(in crate::kernel) fn kernel<'m>(cpu: Ifma, bits: usize, visitor: impl Visitor<OddModulus<'m>>) {
    match radix_bits(bits).div_ceil(DIGIT_BITS * LANES) {
        ..=2 => visitor.visit(|m| Spread::<2, 1>::new(cpu, m)),
        3 => visitor.visit(|m| Spread::<3, 1>::new(cpu, m)),
        4 => visitor.visit(|m| Spread::<4, 1>::new(cpu, m)),
        5 => visitor.visit(|m| Spread::<5, 1>::new(cpu, m)),
        6 => visitor.visit(|m| Spread::<6, 1>::new(cpu, m)),
        7 => visitor.visit(|m| Spread::<7, 1>::new(cpu, m)),
        8 => visitor.visit(|m| Spread::<8, 1>::new(cpu, m)),
        9 => visitor.visit(|m| Spread::<9, 1>::new(cpu, m)),
        10 => visitor.visit(|m| Spread::<10, 1>::new(cpu, m)),
        11..=20 => visitor.visit(|m| Spread::<4, 5>::new(cpu, m)),
        _ => visitor.visit(|m| Spread::<4, 20>::new(cpu, m)),
    }
}

struct Spread<const WIDTH: usize, const STRIPS: usize> {
    cpu: Ifma,
    bits: usize,
    /// k
    digits: usize,
    /// -1/m modulo 2^52.
    neg_inverse: u64,
    modulus: Aligned<WIDTH, STRIPS>,
    /// Entry i is 2^(-52(i+1)) modulo m, and at most m.
    folds: ArrayVec<Aligned<WIDTH, STRIPS>, { reduce::FOLD_DIGITS }>,
}

impl<const WIDTH: usize, const STRIPS: usize> Spread<WIDTH, STRIPS> {
    #[inline(always)]
    fn new(cpu: Ifma, m: &OddModulus) -> Self {
        let mut kernel = Self {
            cpu,
            bits: m.bits(),
            digits: radix_bits(m.bits()) / DIGIT_BITS,
            neg_inverse: m.neg_inverse() & DIGIT_MAX,
            modulus: Aligned::ZERO,
            folds: ArrayVec::new(),
        };
        for (i, digit) in kernel.modulus.words_mut()[..kernel.digits].iter_mut().enumerate() {
            *digit = digits::digit(m.words(), i);
        }
        // SAFETY: `cpu` proves the features.
        unsafe { kernel.compute_folds() };
        kernel
    }

    /// The vectors that hold the k digits. A constant where there is one strip.
    #[inline(always)]
    fn vectors(&self) -> usize {
        if STRIPS == 1 { WIDTH } else { self.digits.div_ceil(LANES) }
    }

    #[inline(always)]
    fn strips(&self) -> usize {
        self.vectors().div_ceil(WIDTH)
    }

    /// The first half of `x * y / R`, or without `y` of `x * x / R`.
    #[inline(always)]
    fn start(
        &self,
        x: &Aligned<WIDTH, STRIPS>,
        y: Option<&Aligned<WIDTH, STRIPS>>,
    ) -> reduce::Pending<WIDTH, STRIPS> {
        let mut wide = [[[self.cpu.zero().sums(); WIDTH]; STRIPS]; 2];
        let (wide, x) = (wide.as_flattened_mut(), &x.0[..self.strips()]);
        match y {
            Some(y) => product::mul(self.cpu, wide, x, &y.0[..x.len()]),
            None => product::square(self.cpu, wide, x),
        }
        self.start_reducing(wide.as_flattened_mut())
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn mul_vectors(&self, x: &mut Aligned<WIDTH, STRIPS>, y: &Aligned<WIDTH, STRIPS>) {
        let mut pending = self.start(x, Some(y));
        self.finish_reducing(x, &mut pending);
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn square_vectors(&self, x: &mut Aligned<WIDTH, STRIPS>) {
        let mut pending = self.start(x, None);
        self.finish_reducing(x, &mut pending);
    }

    /// Each half of a product ends in a chain of carries, and is followed by a half of the other.
    #[cfg(feature = "rsa")]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn mul_pair_vectors(
        [first, second]: [&Self; 2],
        [a, b]: &mut [Aligned<WIDTH, STRIPS>; 2],
        y: Option<&[Aligned<WIDTH, STRIPS>; 2]>,
    ) {
        let mut pending = match y {
            Some([c, d]) => (first.start(a, Some(c)), second.start(b, Some(d))),
            None => (first.start(a, None), second.start(b, None)),
        };
        first.finish_reducing(a, &mut pending.0);
        second.finish_reducing(b, &mut pending.1);
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn add_vectors(&self, x: &mut Aligned<WIDTH, STRIPS>, y: &Aligned<WIDTH, STRIPS>) {
        let mut carrier = reduce::Carrier::new(self.cpu);
        for (x, y) in x.0.as_flattened_mut()[..self.vectors()].iter_mut().zip(y.0.as_flattened()) {
            carrier.next(self.cpu.load(x).sums().add(self.cpu.load(y).sums())).store(x);
        }
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn select_vectors(
        &self,
        out: &mut Aligned<WIDTH, STRIPS>,
        table: &[Aligned<WIDTH, STRIPS>],
        stride: usize,
        index: u64,
    ) {
        self.cpu.select(out, table, stride, self.cpu.splat(index), self.strips());
    }
}

impl<const WIDTH: usize, const STRIPS: usize> Kernel for Spread<WIDTH, STRIPS> {
    type Element = Aligned<WIDTH, STRIPS>;

    #[inline(never)]
    fn import(&self, x: &mut Self::Element) {
        // From the top: digit i reads no word above i.
        let x = x.words_mut();
        for i in (0..self.digits).rev() {
            x[i] = digits::digit(x, i);
        }
    }

    #[inline(never)]
    fn export(&self, x: &mut Self::Element) -> usize {
        let x = &mut x.words_mut()[..self.digits];
        for i in 0..x.len() {
            x[i] = digits::word(i, |j| x.get(j).copied().unwrap_or(0));
        }
        self.bits + EXCESS_BITS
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

    #[cfg(feature = "rsa")]
    #[inline]
    fn mul_pair(kernels: [&Self; 2], x: &mut [Self::Element; 2], y: Option<&[Self::Element; 2]>) {
        // In wider products the chains are a small part.
        if const { WIDTH * STRIPS > 5 } {
            return crate::kernel::mul_in_turn(kernels, x, y);
        }
        // SAFETY: either kernel's `cpu` proves the features.
        unsafe { Self::mul_pair_vectors(kernels, x, y) }
    }

    /// A product is below 58m, which leaves room for the additions.
    #[inline]
    fn add(&self, x: &mut Self::Element, imported: &Self::Element) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.add_vectors(x, imported) }
    }

    #[inline]
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], stride: usize, index: u64) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.select_vectors(out, table, stride, index) }
    }
}

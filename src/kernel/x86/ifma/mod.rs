//! The IFMA backend for one number, or a pair, spread across vectors in 52-bit digits.
//!
//! A multiplication is a whole [`product`] followed by a [`reduce`] that has no chain from digit
//! to digit, so both run at the speed of the multiplier.
//!
//! With k digits, R is 2^(52k) and at least 256m. Elements are carried and below 64m.

#[cfg(feature = "rsa")]
pub(in crate::kernel) mod pair;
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
        ..=2 => visitor.visit(|m| Spread::<2, 1>::new(cpu, [m])),
        3 => visitor.visit(|m| Spread::<3, 1>::new(cpu, [m])),
        4 => visitor.visit(|m| Spread::<4, 1>::new(cpu, [m])),
        5 => visitor.visit(|m| Spread::<5, 1>::new(cpu, [m])),
        6 => visitor.visit(|m| Spread::<6, 1>::new(cpu, [m])),
        7 => visitor.visit(|m| Spread::<7, 1>::new(cpu, [m])),
        8 => visitor.visit(|m| Spread::<8, 1>::new(cpu, [m])),
        9 => visitor.visit(|m| Spread::<9, 1>::new(cpu, [m])),
        10 => visitor.visit(|m| Spread::<10, 1>::new(cpu, [m])),
        11..=20 => visitor.visit(|m| Spread::<4, 5>::new(cpu, [m])),
        _ => visitor.visit(|m| Spread::<4, 20>::new(cpu, [m])),
    }
}

/// `COUNT` moduli with the same R. Their digits alternate, here and in every element.
struct Spread<const WIDTH: usize, const STRIPS: usize, const COUNT: usize = 1> {
    cpu: Ifma,
    /// Of the first modulus.
    bits: usize,
    /// k
    digits: usize,
    /// -1/m modulo 2^52.
    neg_inverse: [u64; COUNT],
    modulus: Aligned<WIDTH, STRIPS>,
    /// Entry i is 2^(-52(i+1)) modulo m, and at most m.
    folds: ArrayVec<Aligned<WIDTH, STRIPS>, { reduce::FOLD_DIGITS }>,
}

impl<const WIDTH: usize, const STRIPS: usize, const COUNT: usize> Spread<WIDTH, STRIPS, COUNT> {
    /// The digits of one number in a vector.
    const PLACES: usize = LANES / COUNT;

    #[inline(always)]
    fn new(cpu: Ifma, moduli: [&OddModulus; COUNT]) -> Self {
        let mut kernel = Self {
            cpu,
            bits: moduli[0].bits(),
            digits: radix_bits(moduli[0].bits()) / DIGIT_BITS,
            neg_inverse: moduli.map(|m| m.neg_inverse() & DIGIT_MAX),
            modulus: Aligned::ZERO,
            folds: ArrayVec::new(),
        };
        let places = &mut kernel.modulus.words_mut().as_chunks_mut().0[..kernel.digits];
        for (i, place) in places.iter_mut().enumerate() {
            *place = moduli.map(|m| digits::digit(m.words(), i));
        }
        // SAFETY: `cpu` proves the features.
        unsafe { kernel.compute_folds() };
        kernel
    }

    /// The vectors that hold the k digits. A constant where there is one strip.
    #[inline(always)]
    fn vectors(&self) -> usize {
        if STRIPS == 1 { WIDTH } else { self.digits.div_ceil(Self::PLACES) }
    }

    #[inline(always)]
    fn strips(&self) -> usize {
        self.vectors().div_ceil(WIDTH)
    }

    /// `x = x * y / R`. No `y` means `x`.
    #[inline(always)]
    fn multiply(&self, x: &mut Aligned<WIDTH, STRIPS>, y: Option<&Aligned<WIDTH, STRIPS>>) {
        let mut wide = [[[self.cpu.zero().sums(); WIDTH]; STRIPS]; 2];
        let (wide, strips) = (wide.as_flattened_mut(), self.strips());
        match y {
            Some(y) => product::mul(self.cpu, wide, &x.0[..strips], &y.0[..strips]),
            None => product::square(self.cpu, wide, &x.0[..strips]),
        }
        self.reduce(x, wide.as_flattened_mut());
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn mul_vectors(&self, x: &mut Aligned<WIDTH, STRIPS>, y: &Aligned<WIDTH, STRIPS>) {
        self.multiply(x, Some(y));
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn square_vectors(&self, x: &mut Aligned<WIDTH, STRIPS>) {
        self.multiply(x, None);
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn add_vectors(&self, x: &mut Aligned<WIDTH, STRIPS>, y: &Aligned<WIDTH, STRIPS>) {
        let mut carrier = reduce::Carrier::<COUNT>::new(self.cpu);
        for (x, y) in x.0.as_flattened_mut()[..self.vectors()].iter_mut().zip(y.0.as_flattened()) {
            carrier.next(self.cpu.load(x).sums().add(self.cpu.load(y).sums())).store(x);
        }
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn swap_vectors(
        &self,
        bit: u64,
        x: &mut Aligned<WIDTH, STRIPS>,
        y: &mut Aligned<WIDTH, STRIPS>,
    ) {
        self.cpu.swap_if(
            bit,
            &mut x.0.as_flattened_mut()[..self.vectors()],
            y.0.as_flattened_mut(),
        );
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn select_vectors(
        &self,
        out: &mut Aligned<WIDTH, STRIPS>,
        table: &[Aligned<WIDTH, STRIPS>],
        stride: usize,
        index: [u64; COUNT],
    ) {
        self.cpu.select(out, table, stride, self.cpu.splat(&index), self.strips());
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

    /// A product is below 58m, which leaves room for the additions.
    #[inline]
    fn add(&self, x: &mut Self::Element, imported: &Self::Element) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.add_vectors(x, imported) }
    }

    /// By whole vectors, since a load that spans several recent stores stalls, and on Zen 4 for a
    /// time that depends slightly on the values.
    #[inline]
    fn swap_if(&self, bit: u64, x: &mut Self::Element, y: &mut Self::Element) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.swap_vectors(bit, x, y) }
    }

    #[inline]
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], stride: usize, index: u64) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.select_vectors(out, table, stride, [index]) }
    }
}

//! Two powers in one pass, for the halves of RSA.
//!
//! A product has chains of carries that leave the multiplier idle. With two independent products
//! in turn, each fills the gaps of the other.

use crypto_bigint::{BoxedUint, Word};

use super::ring::Factor;
use super::{Modulus, Ring};
use crate::kernel::{self, Kernel, OddModulus, Visitor};
use crate::power::{Exponent, Multiply, Select, window};

type Power<'a> = (&'a Modulus<BoxedUint>, &'a BoxedUint, &'a BoxedUint);

/// [`Modulus::pow`] for two of `(modulus, base, exponent)`.
pub(crate) fn pow_pair(powers: [Power; 2]) -> [BoxedUint; 2] {
    let kernels = powers.map(|(m, ..)| (m.backend(), kernel::radix_bits(m.cpu, m.bits() as usize)));
    if kernels[0] != kernels[1] || powers.iter().any(|(m, ..)| m.twos > 0) {
        return powers.map(|(m, base, exponent)| m.pow(base, exponent));
    }
    let mut results =
        powers.map(|(m, ..)| BoxedUint::zero_with_precision(m.value.bits_precision()));
    let first = powers[0].0;
    kernel::montgomery_kernel(first.cpu, first.bits() as usize, Both(powers, &mut results));
    results
}

struct Both<'a>([Power<'a>; 2], &'a mut [BoxedUint; 2]);

impl<'a> Visitor<OddModulus<'a>> for Both<'a> {
    #[inline(never)]
    fn visit<K: Kernel>(self, new: impl Fn(&OddModulus<'a>) -> K) {
        let Self(powers, results) = self;
        let parts = powers.map(|(m, ..)| m.parts());
        let kernels = [new(&parts[0].odd), new(&parts[1].odd)];
        let pair = Pair(
            [0, 1].map(|i| Ring::new(&kernels[i], Factor::Odd(parts[i].odd), parts[i].r_squared)),
        );
        let bases = [0, 1].map(|i| pair.0[i].enter(powers[i].1.as_words()));
        let exponents = powers.map(|(.., exponent)| Exponent::new(exponent.as_words()));
        let powers = window::pow(&pair, &bases, exponents);
        (0..2).for_each(|i| pair.0[i].leave(&powers[i], results[i].as_mut_words()));
    }
}

struct Pair<'a, K: Kernel>([Ring<'a, K>; 2]);

impl<K: Kernel> Multiply for Pair<'_, K> {
    type Element = [K::Element; 2];

    fn one(&self) -> Self::Element {
        self.0.each_ref().map(Ring::one)
    }

    fn mul(&self, x: &mut Self::Element, y: &Self::Element) {
        K::mul_pair(self.0.each_ref().map(Ring::kernel), x, Some(y));
    }

    fn square(&self, x: &mut Self::Element) {
        K::mul_pair(self.0.each_ref().map(Ring::kernel), x, None);
    }
}

impl<K: Kernel> Select<2> for Pair<'_, K> {
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], index: [Word; 2]) {
        (0..2).for_each(|i| {
            self.0[i].kernel().select(&mut out[i], &table.as_flattened()[i..], 2, index[i])
        });
    }
}

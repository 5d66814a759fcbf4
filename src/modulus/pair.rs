//! Two powers in one pass, for the halves of RSA.
//!
//! The best is a kernel that multiplies both at once. Otherwise their products take turns, and each
//! can fill the gaps that the other's chains of carries leave.

use crypto_bigint::{BoxedUint, Word};

use super::lanes::LanePowers;
use super::pow::Power;
use super::ring::Factor;
use super::{Modulus, Ring};
use crate::kernel::{self, Kernel, OddModulus, Visitor};
use crate::power::{Exponent, Method, Multiply, Select, window};

type Half<'a> = (&'a Modulus<BoxedUint>, &'a BoxedUint, &'a BoxedUint);

/// [`Modulus::pow`] for two of `(modulus, base, exponent)`.
pub(crate) fn pow_pair(powers: [Half; 2]) -> [BoxedUint; 2] {
    let kernels = powers.map(|(m, ..)| (m.backend(), kernel::radix_bits(m.cpu, m.bits() as usize)));
    if kernels[0] != kernels[1] || powers.iter().any(|(m, ..)| m.twos > 0) {
        return powers.map(|(m, base, exponent)| m.pow(base, exponent));
    }
    let mut results =
        powers.map(|(m, ..)| BoxedUint::zero_with_precision(m.value.bits_precision()));
    let lanes = &powers.map(|(m, base, exponent)| {
        let (base, exponent) = (base.as_words(), exponent.as_words());
        (m.parts(), Power { method: Method::Window, base, exponent })
    });
    let (cpu, moduli) = (powers[0].0.cpu, lanes.each_ref().map(|(parts, _)| parts.odd));
    let words = &mut results.iter_mut().map(BoxedUint::as_mut_words);
    let at_once = LanePowers { radix_bits: kernels[0].1, lanes, results: words };
    if !kernel::batch::try_pair(cpu, &moduli, at_once) {
        kernel::montgomery_kernel(cpu, moduli[0].bits(), InTurn(powers, &mut results));
    }
    results
}

struct InTurn<'a>([Half<'a>; 2], &'a mut [BoxedUint; 2]);

impl<'a> Visitor<OddModulus<'a>> for InTurn<'a> {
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
        (0..2).for_each(|i| self.0[i].mul(&mut x[i], &y[i]));
    }

    fn square(&self, x: &mut Self::Element) {
        (0..2).for_each(|i| self.0[i].square(&mut x[i]));
    }
}

impl<K: Kernel> Select<2> for Pair<'_, K> {
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], index: [Word; 2]) {
        (0..2).for_each(|i| {
            self.0[i].kernel().select(&mut out[i], &table.as_flattened()[i..], 2, index[i])
        });
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use num_bigint::BigUint;

    use super::*;
    use crate::Backend;

    /// Modulus, base, exponent, and num-bigint's power.
    fn cases(bits: usize) -> Vec<[BoxedUint; 4]> {
        let half = BigUint::from(1u8) << (bits - 1);
        let mixed = (BigUint::from(3u8).pow(bits as u32) % &half) | (&half + 1u8);
        let mut cases = Vec::new();
        for m in &[&half * 2u8 - 1u8, &half + 1u8, mixed, &half * 2u8 - (&half >> 40) - 1u8] {
            let bases = [0u8.into(), 2u8.into(), m - 1u8, m - 2u8, m * m - 1u8, m / 3u8];
            let exponents = [3u32, 0x1_0001, 77, 0xffff, 0, 0x9e37].map(BigUint::from);
            for (base, exponent) in bases.iter().zip(&exponents) {
                let case = [m, base, exponent, &base.modpow(exponent, m)];
                cases.push(case.map(|x| BoxedUint::from_be_slice_vartime(&x.to_bytes_be())));
            }
        }
        cases
    }

    /// RSA blinds its inputs, so only here can the kernels be given long runs of carries.
    #[test]
    fn agrees_with_num_bigint_on_carry_heavy_numbers() {
        // Each count of digits that fills 5, 8 or 10 vectors, and those beside them.
        for digits in (16..=21).chain(28..=33).chain(36..=41) {
            // The shortest and the longest moduli with that many.
            let cases = [cases(52 * digits - 59), cases(52 * digits - 8)].concat();
            for backend in Backend::available() {
                for (i, shift) in (0..cases.len()).flat_map(|i| [(i, 0), (i, 7), (i, 26)]) {
                    let pair = [&cases[i], &cases[(i + shift) % cases.len()]];
                    let m = pair.map(|[m, ..]| Modulus::with_backend(m.clone(), backend).unwrap());
                    let powers = pow_pair([0, 1].map(|h| (&m[h], &pair[h][1], &pair[h][2])));
                    assert_eq!(powers, pair.map(|case| case[3].clone()), "{backend}, {digits}");
                }
            }
        }
    }
}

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
    use num_bigint::BigUint;

    use super::*;
    use crate::Backend;

    /// RSA blinds its inputs, so only here can the kernels be given long runs of carries.
    #[test]
    fn agrees_with_num_bigint_on_carry_heavy_numbers() {
        let boxed = |x: &BigUint| BoxedUint::from_be_slice_vartime(&x.to_bytes_be());
        // Both ends of each count of digits that fills 5, 8 or 10 vectors, and sizes beside those.
        let ends = (16..=21).chain(28..=33).chain(36..=41).map(|digits| 52 * digits - 8);
        for bits in ends.flat_map(|top| [top - 51, top]).chain([64, 512, 1024, 1536, 2048]) {
            let half = BigUint::from(1u8) << (bits - 1usize);
            let mixed = (BigUint::from(3u8).pow(bits as u32) % &half) | &half | BigUint::from(1u8);
            let moduli = [&half * 2u8 - 1u8, &half + 1u8, mixed, &half * 2u8 - (&half >> 40) - 1u8];
            let mut cases = alloc::vec::Vec::new();
            for m in &moduli {
                let bases = [0u8.into(), 2u8.into(), m - 1u8, m - 2u8, m * m - 1u8, m / 3u8];
                for (base, exponent) in bases.iter().zip([3u32, 0x1_0001, 77, 0xffff, 0, 0x9e37]) {
                    let expected = boxed(&base.modpow(&exponent.into(), m));
                    cases.push((boxed(m), boxed(base), BoxedUint::from(exponent), expected));
                }
            }
            for backend in Backend::available() {
                for (i, shift) in (0..cases.len()).flat_map(|i| [(i, 0), (i, 7), (i, 14)]) {
                    let pair = [&cases[i], &cases[(i + shift) % cases.len()]];
                    let m = pair.map(|(m, ..)| Modulus::with_backend(m.clone(), backend).unwrap());
                    let powers = pow_pair([0, 1].map(|h| (&m[h], &pair[h].1, &pair[h].2)));
                    assert_eq!(powers, pair.map(|case| case.3.clone()), "{backend}, {bits} bits");
                }
            }
        }
    }
}

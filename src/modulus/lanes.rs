//! Powers on a kernel that holds several numbers: into its form, the fixed window, and out again.

use alloc::vec;

use crypto_bigint::Word;
use zeroize::Zeroizing;

use super::Parts;
use super::pow::Power;
use crate::kernel::batch::{BatchKernel, BatchVisitor};
use crate::kernel::{Buffer, WORD_BITS};
use crate::power::{Exponent, Multiply, Select, window};

/// The constant-time power of each lane, modulo the odd part of its modulus.
pub(super) struct LanePowers<'a, 'b, const COUNT: usize> {
    pub(super) radix_bits: usize,
    pub(super) lanes: &'a [(Parts<'a>, Power<'a>); COUNT],
    pub(super) results: &'a mut dyn Iterator<Item = &'b mut [Word]>,
}

impl<const COUNT: usize> BatchVisitor<COUNT> for LanePowers<'_, '_, COUNT> {
    fn visit<K: BatchKernel<COUNT>>(self, kernel: &K) {
        let mut scratch = Zeroizing::new(vec![0; self.radix_bits.div_ceil(WORD_BITS)]);
        let [mut bases, mut one, mut plain] = [K::Element::ZERO; 3];
        for (lane, (Parts { odd, .. }, power)) in self.lanes.iter().enumerate() {
            let residue = &mut scratch[..odd.words().len()];
            odd.remainder(residue, power.base, power.base.len() * WORD_BITS, self.radix_bits);
            kernel.put(&mut bases, lane, residue);
            odd.remainder(residue, &[1], 1, self.radix_bits);
            kernel.put(&mut one, lane, residue);
            kernel.put(&mut plain, lane, &[1]);
        }

        let exponents = self.lanes.each_ref().map(|(_, power)| Exponent::new(power.exponent));
        let mut powers = window::pow(&Rings { kernel, one }, &bases, exponents);
        kernel.mul(&mut powers, &plain);

        for (lane, ((Parts { odd, .. }, _), result)) in
            self.lanes.iter().zip(self.results).enumerate()
        {
            let bits = odd.bits() + K::EXCESS_BITS;
            let power = &mut scratch[..bits.div_ceil(WORD_BITS)];
            kernel.take(&powers, lane, power);
            odd.remainder(result, power, bits, 0);
        }
    }
}

/// Rings side by side.
struct Rings<'a, K: BatchKernel<COUNT>, const COUNT: usize> {
    kernel: &'a K,
    one: K::Element,
}

impl<K: BatchKernel<COUNT>, const COUNT: usize> Multiply for Rings<'_, K, COUNT> {
    type Element = K::Element;

    fn one(&self) -> K::Element {
        self.one
    }

    fn mul(&self, x: &mut K::Element, y: &K::Element) {
        self.kernel.mul(x, y);
    }

    fn square(&self, x: &mut K::Element) {
        self.kernel.square(x);
    }
}

impl<K: BatchKernel<COUNT>, const COUNT: usize> Select<COUNT> for Rings<'_, K, COUNT> {
    fn select(&self, out: &mut K::Element, table: &[K::Element], index: [Word; COUNT]) {
        self.kernel.select(out, table, index);
    }
}

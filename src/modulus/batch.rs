//! Many powers in one call.

use alloc::vec;
use alloc::vec::Vec;

use crypto_bigint::Word;
use zeroize::Zeroizing;

use super::pow::Power;
use super::{Modulus, Parts};
use crate::kernel::batch::{BatchClass, BatchKernel, BatchVisitor, LANES};
use crate::kernel::{Buffer, WORD_BITS};
use crate::power::{Exponent, Method, Multiply, Select, window};
use crate::{Unsigned, threads};

/// [`Modulus::pow`] for each `(modulus, base, exponent)`, in order, and in constant time as there.
///
/// Sizes, parities and backends may be mixed. On the IFMA backend, powers of about the same size
/// run eight to a vector. With the `parallel` feature, the work is spread over rayon's threads.
///
/// ```
/// use powmod::{Modulus, U256, pow_batch};
///
/// let (m, n) = (Modulus::new(U256::from(497u32))?, Modulus::new(U256::from(1000u32))?);
/// let [two, four, ten, thirteen] = [2u32, 4, 10, 13].map(U256::from);
/// let powers = pow_batch(&[(&m, &four, &thirteen), (&n, &two, &ten)]);
/// assert_eq!(powers, [445u32, 24].map(U256::from));
/// # Ok::<(), powmod::ModulusError>(())
/// ```
#[must_use]
pub fn pow_batch<T: Unsigned, E: Unsigned>(powers: &[(&Modulus<T>, &T, &E)]) -> Vec<T> {
    let class = |i: usize| BatchClass::of(powers[i].0.cpu, powers[i].0.parts().odd.bits());
    // A group takes as long as its longest exponent, so like goes with like.
    let mut order: Vec<usize> = (0..powers.len()).collect();
    order.sort_by_cached_key(|&i| (class(i), powers[i].2.words().len()));

    let mut groups = Vec::new();
    let runs = order.chunk_by(|&i, &j| class(i) == class(j));
    for group in runs.flat_map(|run| run.chunks(LANES)) {
        // Lanes pay off if their exponents together are longer than `min_lanes` of the longest.
        let lengths = group.iter().map(|&i| powers[i].2.words().len());
        let (total, longest) = (lengths.clone().sum::<usize>(), lengths.max().unwrap_or(0));
        match class(group[0]).filter(|class| total >= class.min_lanes * longest) {
            Some(class) => groups.push((Some(class), group)),
            None => groups.extend(group.chunks(1).map(|single| (None, single))),
        }
    }

    let results = threads::map(&groups, |&(class, group)| {
        let group: Vec<_> = group.iter().map(|&i| powers[i]).collect();
        match class {
            Some(class) => pow_group(class, &group),
            None => group.iter().map(|(m, base, exponent)| m.pow(base, *exponent)).collect(),
        }
    });
    let mut results: Vec<_> = order.iter().zip(results.into_iter().flatten()).collect();
    results.sort_unstable_by_key(|&(&i, _)| i);
    results.into_iter().map(|(_, power)| power).collect()
}

fn pow_group<T: Unsigned, E: Unsigned>(
    class: BatchClass,
    group: &[(&Modulus<T>, &T, &E)],
) -> Vec<T> {
    let mut results: Vec<T> = group.iter().map(|(m, ..)| m.value.zeroed()).collect();
    // Spare lanes repeat the last one's work.
    let mut lanes = core::array::from_fn(|lane| {
        let (m, base, exponent) = group[lane.min(group.len() - 1)];
        (
            m.parts(),
            Power { method: Method::Window, base: base.words(), exponent: exponent.words() },
        )
    });
    pow_lanes(class, &lanes, &mut results.iter_mut().map(T::words_mut));
    let odd_parts = group.iter().zip(&mut lanes).zip(results);
    odd_parts.map(|(((m, ..), (_, power)), result)| m.finish_power(power, result)).collect()
}

/// The powers modulo the odd parts.
fn pow_lanes(
    class: BatchClass,
    lanes: &[(Parts, Power); LANES],
    results: &mut dyn Iterator<Item = &mut [Word]>,
) {
    let moduli = lanes.each_ref().map(|(parts, _)| parts.odd);
    class.run(lanes[0].0.cpu, &moduli, Group { radix_bits: class.radix_bits, lanes, results });
}

struct Group<'a, 'b> {
    radix_bits: usize,
    lanes: &'a [(Parts<'a>, Power<'a>); LANES],
    results: &'a mut dyn Iterator<Item = &'b mut [Word]>,
}

impl BatchVisitor for Group<'_, '_> {
    fn visit<K: BatchKernel>(self, kernel: &K) {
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
            let power = &mut scratch[..odd.words().len()];
            kernel.take(&powers, lane, power);
            odd.remainder(result, power, odd.bits(), 0);
        }
    }
}

/// Eight rings side by side.
struct Rings<'a, K: BatchKernel> {
    kernel: &'a K,
    one: K::Element,
}

impl<K: BatchKernel> Multiply for Rings<'_, K> {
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

impl<K: BatchKernel> Select<LANES> for Rings<'_, K> {
    fn select(&self, out: &mut K::Element, table: &[K::Element], index: [Word; LANES]) {
        self.kernel.select(out, table, index);
    }
}

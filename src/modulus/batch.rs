//! Many powers in one call.

use alloc::vec::Vec;

use crypto_bigint::Word;

use super::lanes::LanePowers;
use super::pow::Power;
use super::{Modulus, Parts};
use crate::kernel::batch::{BatchClass, LANES};
use crate::power::Method;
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
    class.run(lanes[0].0.cpu, &moduli, LanePowers { radix_bits: class.radix_bits, lanes, results });
}

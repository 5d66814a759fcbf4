//! Batches, fixed bases, products of powers and whole products, against naive references.

#![cfg(feature = "alloc")]

mod support;

use num_bigint::BigUint;
use powmod::{BoxedUint, FixedBase, Modulus, U256, karatsuba, pow_batch};
use rand::RngExt;
use support::patterns::Patterns;
use support::{backends, big, boxed, check_batch, moduli, naive, two_to};

/// Ten cases, so that one full group is followed by a partial one.
fn check_size(bits: u64) {
    let mut patterns = Patterns::new(bits);
    let mut cases = Vec::new();
    for m in patterns.odd_moduli(bits) {
        let bases = patterns.bases(&m);
        for base in [&bases[0], &bases[patterns.0.random_range(1..bases.len())]] {
            cases.push([base.clone(), patterns.random(12), m.clone()]);
        }
    }
    check_batch(&cases);
}

/// Lanes grow by 260 bits at a time, of which two are spare.
#[test]
fn both_sides_of_every_tile_boundary() {
    for boundary in (1..=17).chain([24, 32]).map(|tiles| 260 * tiles) {
        (boundary - 3..=boundary - 1).for_each(check_size);
    }
    [63, 64, 65, 256, 1024, 2048].into_iter().for_each(check_size);
}

#[test]
fn full_length_exponents() {
    let mut patterns = Patterns::new(1);
    for bits in [128, 256, 512, 1024] {
        let moduli = [patterns.odd_moduli(bits), patterns.odd_moduli(bits - 9)].concat();
        let cases: Vec<_> =
            moduli.into_iter().map(|m| [patterns.random(bits), patterns.random(bits), m]).collect();
        check_batch(&cases);
    }
}

#[test]
fn any_count_with_mixed_sizes_and_parities() {
    let mut patterns = Patterns::new(2);
    for count in (0..20).chain([64, 301]) {
        let case = |_| {
            let bits = [1, 40, 100, 200, 250, 300, 700][patterns.0.random_range(..7usize)];
            let (twos, exponent_bits) =
                (patterns.0.random_range(0..3u32).pow(7), patterns.0.random_range(0..130));
            let m = (patterns.extreme(bits) | two_to(0)) << twos;
            [patterns.extreme(bits + 70), patterns.extreme(exponent_bits), m]
        };
        check_batch(&(0..count).map(case).collect::<Vec<_>>());
    }
}

#[test]
fn powers_that_are_multiples_of_the_modulus() {
    let roots = [Patterns::new(3).odd_moduli(129), Patterns::new(4).odd_moduli(120)].concat();
    check_batch(
        &roots
            .into_iter()
            .map(|root| [root.clone(), 2u8.into(), &root * &root])
            .collect::<Vec<_>>(),
    );
}

#[test]
fn backends_can_share_a_batch() {
    let m = U256::MAX.wrapping_sub(&U256::from(188u8)); // a prime
    let moduli: Vec<_> =
        backends().map(|backend| Modulus::with_backend(m, backend).unwrap()).collect();
    let bases: Vec<_> = (2..40u8).map(U256::from).collect();
    let powers: Vec<_> =
        moduli.iter().cycle().zip(&bases).map(|(modulus, base)| (modulus, base, &m)).collect();
    assert_eq!(pow_batch(&powers), bases);
}

fn assorted_moduli(patterns: &mut Patterns) -> Vec<BigUint> {
    let odd = [1, 50, 128, 256, 700, 2048].map(|bits| patterns.random(bits) | two_to(0));
    odd.iter().cloned().chain([&odd[3] << 1, &odd[4] << 300, two_to(90)]).collect()
}

#[test]
fn fixed_bases_take_exponents_of_any_width() {
    let mut patterns = Patterns::new(5);
    for m in assorted_moduli(&mut patterns) {
        let base = patterns.random(m.bits() + 3);
        let exponents = [0, 1, 64, 65, 256, 1100, 1300].map(|bits| patterns.random(bits));
        let expected = exponents.each_ref().map(|exponent| naive::pow(&base, exponent, &m));
        for modulus in moduli(&m) {
            for planned_bits in [0, 256, 1100] {
                let fixed = FixedBase::new(&modulus, &boxed(&base), planned_bits);
                let powers = exponents.each_ref().map(|exponent| big(&fixed.pow(&boxed(exponent))));
                assert_eq!(powers, expected, "{fixed:?}, {planned_bits}");
            }
        }
    }
}

#[test]
fn products_of_powers() {
    let mut patterns = Patterns::new(6);
    for m in assorted_moduli(&mut patterns) {
        for count in [0, 1, 2, 3, 16, 17, 40] {
            let powers: Vec<_> = (0..count)
                .map(|i| (patterns.random(m.bits() + 9), patterns.random(i * 97 % 200)))
                .collect();
            let expected = powers.iter().fold(two_to(0) % &m, |product, (base, exponent)| {
                product * naive::pow(base, exponent, &m) % &m
            });
            let powers: Vec<_> =
                powers.iter().map(|(base, exponent)| (boxed(base), boxed(exponent))).collect();
            let powers: Vec<(_, &BoxedUint)> =
                powers.iter().map(|(base, exponent)| (base, exponent)).collect();
            for modulus in moduli(&m) {
                assert_eq!(big(&modulus.pow_product(&powers)), expected, "{modulus:?}, {count}");
            }
        }
    }
}

/// All ones make every sum of halves carry. The lengths are odd and even, equal and unequal, and
/// on each side of the thresholds.
#[test]
fn karatsuba_products_and_squares() {
    let mut patterns = Patterns::new(7);
    let lengths =
        [1, 2, 7, 8, 9, 31, 32, 33, 47, 48, 63, 64, 65, 95, 96, 97, 127, 128, 129, 255, 257, 700];
    let numbers = lengths.map(|words| [two_to(64 * words) - 1u8, patterns.extreme(64 * words)]);
    for backend in backends() {
        backend.make_current().unwrap();
        for x in numbers.as_flattened() {
            assert_eq!(big(&karatsuba::square(&boxed(x))), x * x);
            for y in numbers.as_flattened() {
                assert_eq!(big(&karatsuba::mul(&boxed(x), &boxed(y))), x * y);
            }
        }
    }
}

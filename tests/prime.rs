//! Primality and prime search, against a sieve, published numbers and a naive test.

#![cfg(feature = "alloc")]

mod support;

use std::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigUint;
use powmod::prime::{self, Evidence, MillerRabin, PrimeError, Search, Verdict};
use powmod::{BoxedUint, U64, U128, U256, U4096};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use support::patterns::Patterns;
use support::{backends, big, boxed, check_verdict, naive, two_to};

fn sieve(limit: usize) -> Vec<bool> {
    let mut is_prime = vec![true; limit];
    is_prime[..2].fill(false);
    for factor in 2..=limit.isqrt() {
        (factor * factor..limit).step_by(factor).for_each(|multiple| is_prime[multiple] = false);
    }
    is_prime
}

fn number(text: &str) -> BigUint {
    text.parse().unwrap()
}

fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

#[test]
fn agrees_with_a_sieve_below_ten_million() {
    for (n, is_prime) in (0u64..).zip(sieve(10_000_000)) {
        assert_eq!(prime::is_prime(n), is_prime, "{n}");
        // `explain` takes no short cut for one word, so this is the general code.
        let verdict = powmod::explain::prime(&U64::from(n), None, |_| ()).unwrap();
        assert_eq!(verdict == Verdict::Prime, is_prime, "{n}");
        if n < 70_000 {
            check_verdict(&n.into(), is_prime);
        }
    }
}

#[test]
fn words_and_double_words_agree_with_the_naive_test() {
    let mut rng = rng(1);
    let random = (0..6000).map(|i| rng.random::<u128>() >> (i % 100) | 1);
    let edges = [1 << 32, 1 << 63, 1 << 64, 1 << 127, 0]
        .map(|edge: u128| (0..600).map(move |i| edge.wrapping_add(i).wrapping_sub(300)));
    for n in random.chain(edges.into_iter().flatten()) {
        let expected = naive::is_probable_prime(&n.into());
        assert_eq!(prime::is_probable_prime(n), expected, "{n}");
        check_verdict(&n.into(), expected);
    }
}

#[test]
fn numbers_that_other_libraries_got_wrong() {
    let composites = [
        "9773",
        "1194649",
        "12327121",
        "5459",
        "16661633",
        "327490017037567",
        "3825123056546413051",
        "318665857834031151167461",
        "3317044064679887385961981",
    ];
    let primes =
        ["1579751", "1884791", "18446744073710004191", "298730960130193172248207602967158002821"];
    for (numbers, is_prime) in [(&composites[..], false), (&primes, true)] {
        for n in numbers.iter().map(|text| number(text)) {
            check_verdict(&n, is_prime);
            let small = u128::try_from(&n).unwrap();
            assert_eq!(prime::is_probable_prime(small), is_prime);
            assert_eq!(prime::test(&U4096::from(small)).unwrap().is_probable_prime(), is_prime);
        }
    }
}

/// (6k+1)(12k+1)(18k+1) is a Carmichael number if all three factors are prime.
#[test]
fn carmichael_numbers() {
    let factors = |k: u64| [6, 12, 18].map(|step| BigUint::from(k) * step as u8 + 1u8);
    for start in [1, 1000, 1 << 17, 1 << 24, 1 << 40] {
        let all_prime =
            (start..).map(factors).filter(|factors| factors.iter().all(naive::is_probable_prime));
        all_prime.take(3).for_each(|factors| check_verdict(&factors.iter().product(), false));
    }
}

/// A composite 2^p - 1 or 2^(2^k) + 1 passes base 2, so only the Lucas test can catch it. These
/// have no small factor, and there is one for each size of kernel.
#[test]
fn mersenne_and_fermat_numbers_on_every_backend() {
    let composite = [
        59, 67, 137, 199, 257, 347, 523, 1061, 1277, 1619, 2011, 2377, 2801, 3253, 3517, 4099, 4409,
    ];
    for backend in backends() {
        backend.make_current().unwrap();
        for n in composite
            .map(|p| two_to(p) - 1u8)
            .into_iter()
            .chain([64, 128, 256, 1024].map(|k| two_to(k) + 1u8))
        {
            let verdict = prime::test(&boxed(&n)).unwrap();
            assert!(
                matches!(verdict, Verdict::Composite(Evidence::Witness(_))),
                "{} bits",
                n.bits()
            );
            check_verdict(&n, false);
        }
        for p in [61, 89, 127, 521, 607, 1279, 2203, 3217, 4253] {
            check_verdict(&(two_to(p) - 1u8), true);
        }
    }
}

#[test]
fn a_composite_mersenne_number_of_the_widest_class() {
    let verdict = prime::test(&boxed(&(two_to(8369) - 1u8))).unwrap();
    assert_eq!(verdict, Verdict::Composite(Evidence::Witness(3u8.into())));
}

/// Arnault's construction: n = p(k2(p-1)+1)(k3(p-1)+1), with p chosen by the Chinese remainder
/// theorem so that every prime base below 100 is a non-residue of all three factors.
#[test]
fn a_composite_that_passes_every_prime_base_below_100() {
    let p = number(
        "69992023193056381579920071267763883691301421788582797967225878936077524287654845990271845864465864843",
    );
    let n = &p * (101u8 * (&p - 1u8) + 1u8) * (113u8 * (&p - 1u8) + 1u8);
    assert!(n.bits() > 1000);
    let bases: Vec<_> =
        (0u8..).zip(sieve(100)).filter(|base| base.1).map(|base| BigUint::from(base.0)).collect();
    assert!(bases.iter().all(|base| naive::passes_round(&n, base)));

    let bases: Vec<_> = bases.iter().map(boxed).collect();
    assert_eq!(prime::test_with_bases(&boxed(&n), &bases), Ok(Verdict::ProbablePrime));
    check_verdict(&n, false);
    let witness = MillerRabin::new(&boxed(&n)).unwrap().find_witness(40, &mut rng(2)).unwrap();
    assert!(!naive::passes_round(&n, &big(&witness)));
}

#[test]
fn given_bases_run_alone_and_prove_only_what_is_known() {
    let first = [2u8, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].map(U128::from);
    let test = |n: u128, bases: &[U128]| prime::test_with_bases(&n.into(), bases).unwrap();
    assert_eq!(test(2047, &first[..1]), Verdict::ProbablePrime);
    assert_eq!(test(2047, &first), Verdict::Composite(Evidence::Witness(first[1])));
    assert_eq!(test(318_665_857_834_031_151_167_461, &first[..12]), Verdict::ProbablePrime);
    assert_eq!(test(3_317_044_064_679_887_385_961_981, &first), Verdict::ProbablePrime);
    assert_eq!(test(18_446_744_073_710_004_191, &first), Verdict::Prime);
    // A base that is a multiple of a prime must not be taken for a witness.
    assert_eq!([2, 3, 41].map(|n| test(n, &first)), [const { Verdict::Prime }; 3]);
    assert_eq!(test(90, &[]), Verdict::Composite(Evidence::Factor(first[0])));
}

#[test]
fn single_rounds_agree_with_the_naive_one() {
    for n in (3..300u32).step_by(2) {
        let rounds = MillerRabin::new(&U64::from(n)).unwrap();
        for base in (1..n).chain([n + 2]) {
            assert_eq!(rounds.passes(&base.into()), naive::passes_round(&n.into(), &base.into()));
        }
        let witness = rounds.find_witness(30, &mut rng(3));
        assert_eq!(witness.is_none(), naive::is_probable_prime(&n.into()));
    }
    for n in [0u8, 1, 2, 90] {
        assert_eq!(MillerRabin::new(&U64::from(n)).unwrap_err(), PrimeError::EvenOrOne);
    }
}

#[test]
fn neighbours_skip_no_prime() {
    let mut patterns = Patterns::new(4);
    let edges = [two_to(32), two_to(64), two_to(128), two_to(256)]
        .into_iter()
        .flat_map(|n| [&n - 1u8, &n + 1u8, n]);
    let random = [70, 100, 200, 300, 600].map(|bits| patterns.random(bits));
    for n in (3..40u8).map(BigUint::from).chain(edges).chain(random) {
        let next = (1u32..).map(|i| &n + i).find(naive::is_probable_prime).unwrap();
        let prev = (1u32..).map(|i| &n - i).find(naive::is_probable_prime).unwrap();
        assert_eq!(big(&Search::new().next(&boxed(&n)).unwrap()), next);
        assert_eq!(big(&Search::new().prev(&boxed(&n)).unwrap()), prev);
    }
}

/// A record gap of 1,572, which is longer than five windows.
#[test]
fn neighbours_across_a_long_gap() {
    let (low, high) =
        (U128::from(18_571_673_432_051_830_099u128), U128::from(18_571_673_432_051_831_671u128));
    assert_eq!((Search::new().next(&low), Search::new().prev(&high)), (Ok(high), Ok(low)));
}

#[test]
fn impossible_searches_are_errors() {
    let (search, rng) = (Search::new(), &mut rng(5));
    assert_eq!(search.next(&U64::ZERO), Ok(2u8.into()));
    assert_eq!(search.prev(&U64::from(2u8)), Err(PrimeError::NoSuchPrime));
    assert_eq!(search.next(&U64::MAX), Err(PrimeError::Overflow));
    assert_eq!(search.next(&U256::MAX), Err(PrimeError::Overflow));
    assert_eq!(search.random_vartime::<U64>(1, rng), Err(PrimeError::NoSuchPrime));
    assert_eq!(search.random_safe_vartime::<U64>(2, rng), Err(PrimeError::NoSuchPrime));
    assert_eq!(search.random_safe_vartime::<U64>(30_000, rng), Err(PrimeError::Overflow));
    assert_eq!(search.random_vartime::<BoxedUint>(u32::MAX, rng), Err(PrimeError::TooLarge));
    let too_large = boxed(&two_to(32_768));
    assert_eq!(prime::test(&too_large), Err(PrimeError::TooLarge));
    assert_eq!(search.prev(&too_large), Err(PrimeError::TooLarge));
    assert_eq!(search.next(&boxed(&(two_to(32_768) - 1u8))), Err(PrimeError::TooLarge));
}

#[test]
fn generated_primes_have_exactly_the_size_asked() {
    let (tested, rng) = (AtomicUsize::new(0), &mut rng(6));
    let count = |group| _ = tested.fetch_add(group, Ordering::Relaxed);
    let search = Search::with_progress(&count);
    for bits in (3..=70).chain([127, 128, 129, 259, 300]) {
        let plain = big(&search.random_vartime(bits, rng).unwrap());
        let safe = big(&search.random_safe_vartime(bits, rng).unwrap());
        assert_eq!([plain.bits(), safe.bits()], [u64::from(bits); 2]);
        assert!([&safe >> 1, plain, safe].iter().all(naive::is_probable_prime), "{bits}");
    }
    assert!(tested.into_inner() > 100);
}

#[test]
fn the_smallest_sizes_give_all_their_primes() {
    let rng = &mut rng(7);
    let mut all = |bits, safe| {
        let draw = if safe { Search::random_safe_vartime } else { Search::random_vartime };
        let primes = (0..100)
            .map(|_| draw(&Search::new(), bits, rng).map(|prime: U64| u64::from(prime)).unwrap());
        primes.collect::<std::collections::BTreeSet<_>>().into_iter().collect::<Vec<_>>()
    };
    assert_eq!([all(2, false), all(3, false), all(4, false)], [[2, 3], [5, 7], [11, 13]]);
    assert_eq!([all(3, true), all(4, true), all(5, true)], [&[5, 7][..], &[11], &[23]]);
}

fn vectors(name: &str) -> String {
    let folder =
        std::env::var_os("POWMOD_VECTORS").expect("POWMOD_VECTORS names the folder of vectors");
    std::fs::read_to_string(std::path::Path::new(&folder).join(name)).unwrap()
}

fn hex(text: &str) -> BoxedUint {
    BoxedUint::from_str_radix_vartime(text.trim_start_matches("0x"), 16).unwrap()
}

#[test]
#[ignore = "needs POWMOD_VECTORS"]
fn boringssl_rounds() {
    let rows = vectors("miller-rabin.tsv");
    let rows: Vec<Vec<_>> = rows.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert!(rows.len() > 50);
    for row in rows {
        assert_eq!(
            MillerRabin::new(&hex(row[0])).unwrap().passes(&hex(row[1])),
            row[2] == "passes",
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs POWMOD_VECTORS"]
fn two_of_the_rsa_candidates_are_prime() {
    let candidates = vectors("rsa-2048-candidates.txt");
    assert_eq!(
        candidates.lines().filter(|n| prime::test(&hex(n)).unwrap().is_probable_prime()).count(),
        2
    );
}

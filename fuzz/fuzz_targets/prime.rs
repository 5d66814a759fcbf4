//! Primality and the next prime on every backend against a naive Miller-Rabin on num-bigint.

#![no_main]

mod numbers;
#[path = "../../tests/support/mod.rs"]
mod support;

use libfuzzer_sys::fuzz_target;
use numbers::Number;
use powmod::prime::{self, Search};
use support::{backends, big, boxed, check_verdict, naive};

fuzz_target!(|input: (u8, Number)| {
    let (shape, number) = input;
    // Plain numbers mostly fall to trial division, so these shapes have no small factor.
    let prime = || big(&Search::new().next(&boxed(&number.value(320))).unwrap());
    let n = match shape % 8 {
        0 => prime(),
        1 => prime().pow(2),
        2 => prime() * (prime() * 2u8 - 1u8),
        _ => number.value(1100),
    };
    let expected = naive::is_probable_prime(&n);
    assert!(expected || shape % 8 != 0);
    if let Ok(n) = u128::try_from(&n) {
        assert_eq!(prime::is_probable_prime(n), expected);
    }
    for backend in backends() {
        backend.make_current().unwrap();
        check_verdict(&n, expected);
    }
});

//! Batches, fixed bases and products of powers against single powers and the naive one.

#![no_main]

mod numbers;
#[path = "../../tests/support/mod.rs"]
mod support;

use libfuzzer_sys::fuzz_target;
use numbers::Number;
use powmod::FixedBase;
use support::{big, boxed, moduli, naive, two_to};

fuzz_target!(|input: (u16, u8, Vec<[Number; 3]>)| {
    let (size, count, rows) = input;
    let size = 1 + u64::from(size) % if size % 8 == 0 { 8400 } else { 1100 };
    // Lanes fill only when sizes agree, so all rows but the last get the same top bit.
    let count = u64::from(count % 20);
    let cases = rows.iter().cycle().zip(0..count).map(|([base, exponent, m], row)| {
        let m = if row + 1 < count {
            ((m.value(size) + row) % two_to(size)) | two_to(size)
        } else {
            m.value(size) + 1u8
        };
        [base.value(size + 200), exponent.value(if size > 1100 { 64 } else { 128 }), m]
    });
    let cases: Vec<_> = cases.collect();
    support::check_batch(&cases);

    let [[a, x, m], .., [b, y, _]] = &cases[..] else { return };
    let (first, second) = (naive::pow(a, x, m), naive::pow(b, y, m));
    for modulus in moduli(m) {
        let [a, x, b, y] = [a, x, b, y].map(boxed);
        assert_eq!(big(&modulus.pow(&a, &x)), first);
        assert_eq!(big(&FixedBase::new(&modulus, &b, 128).pow(&y)), second);
        assert_eq!(big(&modulus.pow_product(&[(&a, &x), (&b, &y)])), &first * &second % m);
    }
});

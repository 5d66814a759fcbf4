//! Every method on every backend against the naive power.

#![no_main]

mod numbers;
#[path = "../../tests/support/mod.rs"]
mod support;

use libfuzzer_sys::fuzz_target;
use numbers::Number;

fuzz_target!(|input: (Number, Number, Number, bool)| {
    let (m, exponent, base, is_odd) = input;
    let mut m = m.value(13_000);
    m.set_bit(0, is_odd || m.bits() == 0 || m.bit(0));
    // Long exponents add nothing at wide moduli but time.
    let exponent = exponent.value(if m.bits() > 600 { 64 } else { 768 });
    support::check_pow(&base.value(m.bits() + 200), &exponent, &m);
});

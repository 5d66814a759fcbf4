//! The reference that every method is compared with. It shares no code with the library.

use num_bigint::BigUint;

/// Multiply, then divide.
pub fn pow(base: &BigUint, exponent: &BigUint, m: &BigUint) -> BigUint {
    let mut power = BigUint::from(1u8) % m;
    for position in (0..exponent.bits()).rev() {
        power = &power * &power % m;
        if exponent.bit(position) {
            power = power * base % m;
        }
    }
    power
}

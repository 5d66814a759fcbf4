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

/// One Miller-Rabin round on an odd `n` from 3 up, straight from the definition.
pub fn passes_round(n: &BigUint, base: &BigUint) -> bool {
    let minus_one = n - 1u8;
    let twos = minus_one.trailing_zeros().unwrap();
    let first = base.modpow(&(&minus_one >> twos), n);
    let chain = std::iter::successors(Some(first.clone()), |link| Some(link * link % n));
    first.bits() == 1 || chain.take(twos as usize).any(|link| link == minus_one)
}

/// Bases 2 to 43, which is exact below 2^81, and ample for numbers that are not built to fool it.
pub fn is_probable_prime(n: &BigUint) -> bool {
    let mut bases = (2..=43u8).map(BigUint::from).take_while(|base| base < n);
    n.bits() > 1
        && bases.clone().all(|base| n % base != BigUint::ZERO)
        && bases.all(|base| passes_round(n, &base))
}

//! Arithmetic modulo the Mersenne prime p = 2^61 - 1.
//!
//! As 2^61 = 1 (mod p), the bits above 61 are simply added to those below.

pub(crate) const P: u64 = (1 << 61) - 1;

#[inline]
pub(crate) fn wide_mul(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// A number congruent to `value` and at most p + 4. Takes `value < 2^124`.
#[inline]
pub(crate) fn fold(value: u128) -> u64 {
    let sum = (value as u64 & P) + (value >> 61) as u64; // < 2^61 + 2^63
    (sum & P) + (sum >> 61)
}

/// The residue below p. Takes `folded < 2p`.
#[inline]
pub(crate) fn canonical(folded: u64) -> u64 {
    // Bit 61 of folded + 1 says whether folded >= p; adding 1 and dropping 2^61 subtracts p.
    (folded + ((folded + 1) >> 61)) & P
}

/// `value mod p`. Takes `value < 2^124`.
#[inline]
pub(crate) fn reduce(value: u128) -> u64 {
    canonical(fold(value))
}

/// `a * b mod p`. Takes `a, b < p`.
#[inline]
pub(crate) fn mul(a: u64, b: u64) -> u64 {
    let product = wide_mul(a, b);
    // The high part is below p and the low part at most p.
    canonical((product as u64 & P) + (product >> 61) as u64)
}

/// `base ^ exponent mod p`. Takes `base < p`. The exponent, always a length, is public.
pub(crate) fn pow_vartime(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let square = mul(power, power);
        if exponent >> bit & 1 == 1 { mul(square, base) } else { square }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reduction_holds_at_the_edges_of_its_range() {
        let p = u128::from(P);
        for centre in [2, p, 2 * p, 1 << 64, p * p, p << 61, 1 << 123, (1 << 124) - 3] {
            for value in centre - 2..=centre + 2 {
                assert!(fold(value) <= P + 4);
                assert_eq!(u128::from(reduce(value)), value % p);
            }
        }
        let edges = [0, 1, 2, 1 << 60, P - 2, P - 1];
        for (a, b) in edges.iter().flat_map(|&a| edges.map(|b| (a, b))) {
            assert_eq!(u128::from(mul(a, b)), u128::from(a) * u128::from(b) % p);
        }
    }
}

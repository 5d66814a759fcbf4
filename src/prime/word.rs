//! Primality below 2^64, at compile time if wanted.
//!
//! A `const fn` can call no trait, so this is the one place that does not run on the kernels.

use super::lucas::{invert_small, jacobi};
use super::small_primes::ODD_PRIMES;
use crate::kernel::words::invert_odd;

/// Whether the public number `n` is prime. The answer is exact.
///
/// It runs trial division and Baillie-PSW, which no composite below 2^64 passes.
///
/// ```
/// const PRIME: bool = powmod::prime::is_prime(18_446_744_073_709_551_557);
/// assert!(PRIME);
/// ```
#[must_use]
#[inline]
pub const fn is_prime(n: u64) -> bool {
    if n.is_multiple_of(2) || n == 1 {
        return n == 2;
    }
    if n <= ODD_PRIMES[TRIAL_PRIMES - 1] as u64 {
        let mut i = 0;
        while (ODD_PRIMES[i] as u64) < n {
            i += 1;
        }
        return ODD_PRIMES[i] as u64 == n;
    }
    // Most composites fall to the first few primes. Each group has a single branch.
    if has_factor::<0, FIRST_GROUP>(n) || has_factor::<FIRST_GROUP, TRIAL_PRIMES>(n) {
        return false;
    }
    let next_prime = ODD_PRIMES[TRIAL_PRIMES] as u64;
    n < next_prime * next_prime || {
        let ring = Montgomery::new(n);
        ring.passes_base_two() && ring.passes_lucas()
    }
}

const FIRST_GROUP: usize = 14;
const TRIAL_PRIMES: usize = 80;

/// For each prime p, its inverse modulo 2^64 and a bound on cofactors. Multiplying by the
/// inverse maps each multiple of p to its cofactor, and everything else to the bound or above.
const DIVISORS: [(u64, u64); TRIAL_PRIMES] = {
    let (mut divisors, mut i) = ([(0, 0); TRIAL_PRIMES], 0);
    while i < TRIAL_PRIMES {
        divisors[i] = (invert_odd(ODD_PRIMES[i] as u64), u64::MAX / ODD_PRIMES[i] as u64 + 1);
        i += 1;
    }
    divisors
};

/// Whether one of these primes divides `n`.
#[inline(always)]
const fn has_factor<const START: usize, const END: usize>(n: u64) -> bool {
    let (mut found, mut i) = (0, START);
    while i < END {
        found += (n.wrapping_mul(DIVISORS[i].0) < DIVISORS[i].1) as u32;
        i += 1;
    }
    found > 0
}

#[inline(always)]
const fn high(x: u64, y: u64) -> u64 {
    ((x as u128 * y as u128) >> 64) as u64
}

/// Residues modulo an odd n, times 2^64, always below n.
struct Montgomery {
    n: u64,
    inverse: u64,
    one: u64,
}

impl Montgomery {
    const fn new(n: u64) -> Self {
        Self { n, inverse: invert_odd(n), one: n.wrapping_neg() % n }
    }

    #[inline(always)]
    const fn sub(&self, x: u64, y: u64) -> u64 {
        let (difference, negative) = x.overflowing_sub(y);
        if negative { difference.wrapping_add(self.n) } else { difference }
    }

    #[inline(always)]
    const fn double(&self, x: u64) -> u64 {
        self.sub(x, self.n - x)
    }

    /// `x * y - c`. The subtraction runs beside the reduction, so it adds no latency.
    #[inline(always)]
    const fn mul_sub(&self, x: u64, y: u64, c: u64) -> u64 {
        let q = x.wrapping_mul(y).wrapping_mul(self.inverse);
        self.sub(self.sub(high(x, y), c), high(q, self.n))
    }

    /// Right to left, because its two chains of products run side by side. Each is arranged for
    /// the least latency.
    const fn passes_base_two(&self) -> bool {
        let (n, twos) = (self.n, (self.n - 1).trailing_zeros());
        // Shifts do the work of the exponent's first six bits.
        let mut exponent = n >> twos >> 6;
        let mut power = (((self.one as u128) << ((n >> twos) % 64)) % n as u128) as u64;
        // The term lies between -n and n, since a square needs no sign. `sign` is its high word.
        let (mut term, mut sign) = ((((self.one as u128) << 64) % n as u128) as u64, 0);
        while exponent > 0 {
            // Multiplying by the inverse here takes it off the power's chain. It turns n into 1.
            let scaled = term.wrapping_mul(self.inverse);
            let (factor, scaled_factor) = match exponent & 1 {
                1 => (term.wrapping_add(n & sign), scaled.wrapping_sub(sign)),
                _ => (self.one, self.one.wrapping_mul(self.inverse)),
            };
            power = self.sub(high(power, factor), high(power.wrapping_mul(scaled_factor), n));

            let q = term.wrapping_mul(scaled);
            let (difference, negative) =
                high(term, term).wrapping_sub((term & sign) << 1).overflowing_sub(high(q, n));
            (term, sign) = (difference, (negative as u64).wrapping_neg());
            exponent >>= 1;
        }
        let (mut passes, mut round) = (power == self.one, 0);
        while !passes && round < twos {
            passes = power == self.n - self.one;
            power = self.mul_sub(power, power, 0);
            round += 1;
        }
        passes
    }

    /// The test of [`lucas`](super::lucas), which explains it.
    const fn passes_lucas(&self) -> bool {
        let mut d: i32 = 5;
        loop {
            let size = d.unsigned_abs();
            match jacobi((self.n % size as u64) as u32, size) {
                -1 => break,
                0 if !(size as u64).is_multiple_of(self.n) => return false,
                // A square would go on for ever. Few other numbers get this far.
                _ if d == 21 && self.n.isqrt().pow(2) == self.n => return false,
                _ => d = if d > 0 { -d - 2 } else { 2 - d },
            }
        }
        let q = ((1 - d) / 4).unsigned_abs();
        let Some(k) = invert_small((self.n % q as u64) as u32, q) else { return false };
        // Adding a multiple of n makes `one` divisible by q.
        let k = k as u64 * (self.one % q as u64) % q as u64;
        let inverse = ((k as u128 * self.n as u128 + self.one as u128) / q as u128) as u64;
        let two = self.double(self.one);
        let first = self.sub(if d > 0 { self.sub(0, inverse) } else { inverse }, two);

        let half = self.n / 2 + 1;
        let odd = half >> half.trailing_zeros();
        // `square` and `product` are W(k) and W(k+1), in the order that the last bit left them.
        let (mut square, mut product) = (self.mul_sub(first, first, two), first);
        let (changes, mut position) = (odd ^ odd >> 1, odd.ilog2());
        while position > 0 {
            position -= 1;
            let factor = if changes >> position & 1 == 1 { product } else { square };
            product = self.mul_sub(square, product, first);
            square = self.mul_sub(factor, factor, two);
        }
        let (mut low, high) = (product, square);

        let mut passes = (low == two && high == first)
            || (low == self.sub(0, two) && high == self.sub(0, first));
        let mut round = 0;
        while !passes && round < half.trailing_zeros() {
            passes = low == 0;
            low = self.mul_sub(low, low, two);
            round += 1;
        }
        passes
    }
}

#[cfg(test)]
mod tests {
    use super::super::lucas::tests::{BASE_TWO_PSEUDOPRIMES, LUCAS_PSEUDOPRIMES, pseudoprimes};
    use super::*;

    #[test]
    fn each_half_alone_is_fooled_by_exactly_the_known_composites() {
        assert_eq!(pseudoprimes(|n| Montgomery::new(n).passes_base_two()), BASE_TWO_PSEUDOPRIMES);
        assert_eq!(pseudoprimes(|n| Montgomery::new(n).passes_lucas()), LUCAS_PSEUDOPRIMES);
    }

    #[test]
    fn lucas_alone_catches_squares_and_strong_pseudoprimes() {
        for n in
            [1093 * 1093, 3511 * 3511, 4_294_967_291 * 4_294_967_291, 3_825_123_056_546_413_051]
        {
            assert!(!Montgomery::new(n).passes_lucas(), "{n}");
        }
    }
}

//! How many random-base rounds a generated prime gets.

/// The least rounds for each size that bring the bound of FIPS 186-5, appendix C.1, under 2^-128.
/// They never go below 4, which is what its table B.1 asks at 2048 bits, for 2^-144.
pub(super) fn for_random_candidate(bits: u32) -> u32 {
    match bits {
        ..128 => 64,
        128..256 => 48,
        256..384 => 27,
        384..512 => 16,
        512..768 => 12,
        768..1024 => 8,
        1024..1280 => 6,
        1280..1536 => 5,
        1536.. => 4,
    }
}

#[cfg(test)]
mod tests {
    use core::f64::consts::{LN_2, PI};

    use super::*;

    /// log2 of the appendix's bound on the chance that a random number of `k` bits is composite,
    /// given that it passed `t` rounds.
    fn error_bound(k: u32, t: u32) -> f64 {
        let (k, t) = (f64::from(k), f64::from(t));
        let (mut sum, mut best) = (0.0, f64::INFINITY);
        for m in 3..=(2.0 * (k - 1.0).sqrt() - 1.0) as u32 {
            let inner = (2..=m).map(f64::from).map(|j| (-j - (k - 1.0) / j).exp2()).sum::<f64>();
            let m = f64::from(m);
            sum += (m - (m - 1.0) * t).exp2() * inner;
            best = best.min((-m * t).exp2() + 8.0 * (PI * PI - 6.0) / 3.0 * sum);
        }
        (2.00743 * LN_2 * k / 4.0 * best).log2()
    }

    #[test]
    fn the_formula_gives_the_standards_table() {
        for (bits, error, rounds) in
            [(1024, -100.0, 4), (1024, -112.0, 5), (1536, -100.0, 3), (2048, -100.0, 2)]
        {
            assert!(error_bound(bits, rounds) <= error && error_bound(bits, rounds - 1) > error);
        }
    }

    #[test]
    fn every_size_is_within_the_bound() {
        for bits in (65..2100).chain([4096, 32_768]) {
            assert!(error_bound(bits, for_random_candidate(bits)) <= -128.0, "{bits}");
        }
    }
}

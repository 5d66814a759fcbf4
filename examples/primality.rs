//! Tests a few numbers, and generates a prime.

use powmod::U512;
use powmod::prime::{self, Evidence, PrimeError, Search, Verdict};

fn main() -> Result<(), PrimeError> {
    for exponent in [61u32, 67, 83, 127] {
        let n = (U512::ONE << exponent).wrapping_sub(&U512::ONE);
        let verdict = match prime::test(&n)? {
            Verdict::Composite(Evidence::Factor(factor)) => {
                format!("has the factor {}", decimal(&factor))
            }
            Verdict::Composite(Evidence::Witness(base)) => {
                format!("fails for base {}", decimal(&base))
            }
            verdict => format!("is {verdict:?}"),
        };
        println!("2^{exponent} - 1 {verdict}");
    }

    let prime: U512 = Search::new().random_vartime(512, &mut rand::rng())?;
    println!("A random prime: {}", decimal(&prime));
    Ok(())
}

fn decimal(n: &U512) -> String {
    n.to_string_radix_vartime(10)
}

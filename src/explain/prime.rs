//! A primality test, step by step.

use crate::Unsigned;
use crate::prime::{self, PrimeError, Verdict};

/// One step of a primality test on n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PrimeStep<'a, T> {
    /// n was divided by the odd primes.
    TrialDivision {
        /// The first that divides n, or else the bound up to which they were tried.
        limit: u32,
    },
    /// A Miller-Rabin round begins, with n - 1 = 2^s * d.
    Round {
        /// The base.
        base: &'a T,
        /// The number of factors of two.
        s: u32,
        /// The odd part.
        d: &'a T,
    },
    /// The next link of the round's chain: first base^d, then the square of the one before.
    Link(&'a T),
    /// The round ends.
    Outcome {
        /// If not, its base is a witness.
        passes: bool,
    },
    /// The strong Lucas test ran.
    Lucas {
        /// Selfridge's D.
        discriminant: i32,
        /// If not, n is composite, and the rounds that follow look for a witness.
        passes: bool,
    },
}

/// Tests the public number `n` as [`prime::test`](prime::test()) does, or with `bases` as
/// [`prime::test_with_bases`] does, and shows each step.
///
/// ```
/// use powmod::U64;
/// use powmod::explain::{self, PrimeStep};
///
/// let mut chain = Vec::new();
/// explain::prime(&U64::from(561u32), Some(&[U64::from(2u8)]), |step| {
///     if let PrimeStep::Link(link) = step {
///         chain.push(u64::from(*link));
///     }
/// })?;
/// assert_eq!(chain, [263, 166, 67, 1]);
/// # Ok::<(), powmod::prime::PrimeError>(())
/// ```
///
/// # Errors
/// `n` is too large.
pub fn prime<T: Unsigned>(
    n: &T,
    bases: Option<&[T]>,
    mut show: impl FnMut(PrimeStep<T>),
) -> Result<Verdict<T>, PrimeError> {
    match bases {
        Some(bases) => prime::observed_with_bases(n, bases, &mut show),
        None => prime::observed(n, &mut show),
    }
}

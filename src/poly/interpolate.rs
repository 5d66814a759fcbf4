//! Newton interpolation: from values back to coefficients.

use alloc::vec::Vec;
use core::fmt;

use super::eval_mod;
use crate::{Modulus, U64, Unsigned};

/// For public x values: the polynomial through the `points` (x, y), modulo a prime.
///
/// It has one coefficient for each point, so leading ones may be zero. The time is quadratic in
/// the number of points, and constant in the y values. A composite modulus serves too, as long as
/// it shares no factor with the difference of any two x values.
///
/// # Errors
/// Two x values are congruent, or their difference has no inverse.
///
/// ```
/// use powmod::{Modulus, U64, poly};
///
/// let m = Modulus::new(U64::from(97u32))?;
/// let points = [(1u32, 6u32), (2, 11), (3, 18)].map(|(x, y)| (U64::from(x), U64::from(y)));
/// assert_eq!(poly::interpolate_mod(&m, &points)?, [1u32, 2, 3].map(U64::from));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn interpolate_mod<T: Unsigned>(
    modulus: &Modulus<T>,
    points: &[(T, T)],
) -> Result<Vec<T>, InterpolationError> {
    let m = modulus;
    let zero = m.value().zeroed();
    // `fitted` passes through the points so far, and `basis`, the product of their (x - x_i), is
    // zero at each. So adding a multiple of `basis` meets the next point and keeps the others.
    let mut fitted = Vec::with_capacity(points.len());
    let mut basis = alloc::vec![m.reduce(&U64::ONE)];
    for (i, (x, y)) in points.iter().enumerate() {
        let inverse = Option::from(m.invert(&eval_mod(m, &basis, x)));
        let inverse: T = inverse.ok_or_else(|| blame(m, points, i))?;
        let scale = m.mul(&m.sub(y, &eval_mod(m, &fitted, x)), &inverse);
        fitted.insert(0, zero.clone());
        for (coefficient, term) in fitted.iter_mut().zip(&basis) {
            *coefficient = m.add(coefficient, &m.mul(&scale, term));
        }
        basis.push(zero.clone());
        for j in (1..basis.len()).rev() {
            basis[j] = m.sub(&basis[j], &m.mul(&basis[j - 1], x));
        }
    }
    Ok(fitted)
}

/// A product of differences has no inverse, so one of its factors has none.
fn blame<T: Unsigned>(m: &Modulus<T>, points: &[(T, T)], second: usize) -> InterpolationError {
    let difference = |first: usize| m.sub(&points[second].0, &points[first].0);
    let is_zero = |value: T| value.words().iter().all(|&word| word == 0);
    if let Some(first) = (0..second).find(|&first| is_zero(difference(first))) {
        return InterpolationError::SameX { first, second };
    }
    let first = (0..second).find(|&first| m.invert(&difference(first)).is_none().into());
    InterpolationError::CompositeModulus { first: first.unwrap_or(0), second }
}

/// Why points determine no polynomial. The fields are indices, from 0; messages count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InterpolationError {
    /// Two points have congruent x values.
    SameX {
        /// The earlier point.
        first: usize,
        /// The later point.
        second: usize,
    },
    /// The difference of two x values shares a factor with the modulus.
    CompositeModulus {
        /// The earlier point.
        first: usize,
        /// The later point.
        second: usize,
    },
}

impl fmt::Display for InterpolationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::SameX { first, second } | Self::CompositeModulus { first, second }) = *self;
        let (first, second) = (first.saturating_add(1), second.saturating_add(1));
        match self {
            Self::SameX { .. } => {
                write!(f, "points {first} and {second} have the same x, once it is reduced")
            }
            Self::CompositeModulus { .. } => write!(
                f,
                "the modulus is not prime: it shares a factor with the difference in x between \
                 points {first} and {second}"
            ),
        }
    }
}

impl core::error::Error for InterpolationError {}

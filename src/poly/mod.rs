//! Polynomials by Horner's rule: evaluation, division by x - c, and interpolation.
//!
//! A polynomial is a slice of coefficients, highest power first: `[2, -1, 0, 5]` is
//! 2x³ - x² + 5. The empty slice is the zero polynomial.
//!
//! | Coefficients | Evaluate | Divide by x - c |
//! |---|---|---|
//! | Floats, integers, any [`Number`] | [`eval`] | [`divide`] |
//! | Exact numbers, high degree | [`eval_split`] | [`divide`] |
//! | Residues of a [`Modulus`](crate::Modulus), in constant time | [`eval_mod`] | [`divide_mod`] |
//!
//! ```
//! use powmod::poly;
//!
//! let mut p = [2, -1, 3, 1, -5];
//! assert_eq!(poly::eval(&p, &3), 160);
//! assert_eq!(poly::eval(&[0.5, 0.0, -1.0], &3.0), 3.5);
//!
//! let (quotient, remainder) = poly::divide(&mut p, &3);
//! assert_eq!((quotient, remainder), (&[2, 5, 18, 55][..], 160));
//! ```

pub(crate) mod horner;
#[cfg(feature = "alloc")]
mod interpolate;
pub(crate) mod modular;
pub(crate) mod plain;
#[cfg(feature = "alloc")]
mod split;

#[cfg(feature = "alloc")]
pub use interpolate::{InterpolationError, interpolate_mod};
pub use modular::{divide_mod, eval_mod};
#[cfg(feature = "alloc")]
pub use plain::eval_split;
pub use plain::{Number, divide, eval};

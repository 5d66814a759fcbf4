//! The steps that a student would write by hand, recorded from the code that really runs.
//!
//! All input here is public: every step is handed to the caller.

mod horner;
#[cfg(feature = "alloc")]
mod karatsuba;
#[cfg(feature = "alloc")]
mod pow;
mod prime;

pub use horner::{HornerCost, HornerStep, Operations, horner, horner_mod};
pub use prime::{PrimeStep, prime};
#[cfg(feature = "alloc")]
pub use {
    crate::power::Method,
    karatsuba::{KaratsubaCost, KaratsubaStep, karatsuba},
    pow::{PowCost, PowStep, Power, pow},
};

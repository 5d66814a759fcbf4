//! The steps that a student would write by hand, recorded from the code that really runs.
//!
//! All input here is public: every step is handed to the caller.

mod horner;

pub use horner::{HornerCost, HornerStep, Operations, horner, horner_mod};

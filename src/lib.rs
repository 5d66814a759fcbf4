//! Modular exponentiation, and what stands on it.

#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[allow(unsafe_code)]
mod kernel;

pub use crypto_bigint;
pub use kernel::{Backend, BackendError};

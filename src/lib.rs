//! Modular exponentiation, and what stands on it.

#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod explain;
pub mod hash;
#[cfg(feature = "alloc")]
pub mod karatsuba;
#[allow(unsafe_code)]
mod kernel;
mod modulus;
pub mod poly;
mod power;
pub mod prime;
#[cfg(feature = "rsa")]
pub mod rsa;
#[cfg(feature = "alloc")]
mod threads;
mod unsigned;

pub use crypto_bigint;
#[cfg(feature = "alloc")]
pub use crypto_bigint::BoxedUint;
pub use crypto_bigint::{
    U64, U128, U192, U256, U384, U512, U768, U1024, U1536, U2048, U3072, U4096, U6144, U8192,
    U16384, U32768, Uint,
};
pub use kernel::{Backend, BackendError};
#[cfg(feature = "alloc")]
pub use modulus::{FixedBase, pow_batch};
pub use modulus::{MAX_MODULUS_BITS, Modulus, ModulusError};
pub use unsigned::Unsigned;

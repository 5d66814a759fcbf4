//! Arithmetic that is tuned for a CPU. All of the crate's `unsafe` is here.

mod backend;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

pub use backend::{Backend, BackendError};

//! The x86-64 backends.

pub(super) mod adx;
#[cfg(feature = "alloc")]
pub(super) mod batch;
pub(super) mod cpu;
mod digits;
pub(super) mod ifma;
mod scan;
mod vector;

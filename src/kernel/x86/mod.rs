//! The x86-64 backends.

pub(super) mod adx;
pub(super) mod cpu;
mod digits;
pub(super) mod ifma;
mod vector;

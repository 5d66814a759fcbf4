//! What can go wrong in hashing.

use core::fmt;

use crate::BackendError;

/// Why a key or a table cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HashError {
    /// A Poly61 key is below 2 or above 2^61 - 3.
    KeyOutOfRange,
    /// The backend that was asked for cannot run.
    Backend(BackendError),
    /// There is no memory for a prefix table of that length.
    OutOfMemory,
}

impl From<BackendError> for HashError {
    fn from(error: BackendError) -> Self {
        Self::Backend(error)
    }
}

impl fmt::Display for HashError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::KeyOutOfRange => f.write_str("a Poly61 key must be from 2 to 2^61-3"),
            Self::Backend(error) => error.fmt(f),
            Self::OutOfMemory => f.write_str("not enough memory for the prefix table"),
        }
    }
}

impl core::error::Error for HashError {}

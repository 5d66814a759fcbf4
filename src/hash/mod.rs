//! Hashes that evaluate the message as a polynomial, by Horner's rule.
//!
//! | To do this | Use |
//! |---|---|
//! | Fingerprint bytes, or join two fingerprints | [`Poly61Key`] |
//! | The same for a stream, or on all cores | [`Poly61`] |
//! | Slide a window over a text | [`RollingHash`], [`Poly61Key::windows`] |
//! | Hash any substring in O(1) | `PrefixTable` (feature `alloc`) |
//! | Key a `HashMap` | [`Poly61BuildHasher`] |
//! | Authenticate a message | [`Poly1305`] |
//!
//! # Poly61
//!
//! With p = 2^61 - 1 and a key x from 2 to p - 2: start from h = 1, and for each byte set
//! h = (h·x + byte) mod p. This definition will not change. The leading 1 encodes the length, so
//! `"\0a"` and `"a"` differ.
//!
//! ```
//! use powmod::hash::Poly61Key;
//!
//! let key = Poly61Key::new(1000)?;
//! assert_eq!(key.hash(b"abc"), 1_097_098_099);
//! # Ok::<(), powmod::hash::HashError>(())
//! ```
//!
//! Two different messages of at most n bytes collide under at most n of the p - 3 keys. So if the
//! key is random and secret, they collide with a probability of about n/p.
//!
//! **A known key gives no protection**, for collisions are then easy to construct. **Poly61 is no
//! MAC**: whoever sees a message with its hash can solve for the key.

mod error;
mod hasher;
mod key;
mod poly1305;
mod poly61;
#[cfg(feature = "alloc")]
mod prefix;
mod rolling;

pub use error::HashError;
pub use hasher::{Poly61BuildHasher, Poly61Hasher};
pub use key::Poly61Key;
pub use poly61::Poly61;
pub use poly1305::{Poly1305, Poly1305Key};
#[cfg(feature = "alloc")]
pub use prefix::PrefixTable;
pub use rolling::RollingHash;

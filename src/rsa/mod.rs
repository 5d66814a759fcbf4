//! RSA, for learning and experiments. It has had no audit; do not protect real secrets with it.
//!
//! ```
//! use powmod::rsa::{Hash, Padding, PrivateKey, PublicKey};
//!
//! let (rng, padding) = (&mut rand::rng(), Padding::Oaep(Hash::Sha256));
//! let key = PrivateKey::generate_vartime(2048, rng)?;
//! let public = PublicKey::from_bytes(key.public_key().to_pem().as_bytes())?;
//!
//! let ciphertext = public.encrypt(b"attack at dawn", padding, rng)?;
//! assert_eq!(*key.decrypt(&ciphertext, padding, rng)?, b"attack at dawn");
//! # Ok::<(), powmod::rsa::RsaError>(())
//! ```

mod error;
mod generate;
mod key_file;
mod oaep;
mod pem;
mod private;
mod public;

pub use error::RsaError;
pub use private::PrivateKey;
pub use public::PublicKey;

/// The size of the smallest key that can be generated.
pub const MIN_BITS: u32 = 512;
/// The size of the largest key.
pub const MAX_BITS: u32 = 16_384;

/// How a message becomes a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Padding {
    /// OAEP (RFC 8017) with an empty label. The hash serves as the digest and in MGF1.
    Oaep(Hash),
    /// Textbook RSA, which is unsafe: the message is the number, most significant byte first.
    /// Decryption gives as many bytes as the modulus has, with zeros in front.
    None,
}

/// A hash function for OAEP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hash {
    /// SHA-1, which OpenSSL uses for OAEP unless told otherwise.
    Sha1,
    /// SHA-256.
    Sha256,
    /// SHA-384.
    Sha384,
    /// SHA-512.
    Sha512,
}

/// Makes a secret bit public. Encryption and decryption branch on one only here, which lets a
/// taint check allow it by name.
#[inline(never)]
fn reveal(bit: subtle::Choice) -> bool {
    // Two different barriers keep this a real branch, whose result carries no taint.
    if bit.unwrap_u8() == 1 {
        core::hint::black_box(1u8) == 1
    } else {
        core::hint::black_box(0u32) == 1
    }
}

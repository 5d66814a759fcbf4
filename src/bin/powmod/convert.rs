//! Between the command's unbounded integers and the library's fixed-precision ones.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use powmod::crypto_bigint::{BoxedUint, Word};

/// `n` in as few words as hold it, since a constant-time exponent costs its whole precision.
pub fn to_boxed(n: &BigUint) -> BoxedUint {
    let bytes = n.to_bytes_le();
    let words = bytes.chunks(size_of::<Word>());
    BoxedUint::from_words(words.map(|word| {
        let mut padded = [0; size_of::<Word>()];
        padded[..word.len()].copy_from_slice(word);
        Word::from_le_bytes(padded)
    }))
}

pub fn to_big(n: &BoxedUint) -> BigUint {
    BigUint::from_bytes_le(&n.to_le_bytes())
}

/// `n` reduced into `0..modulus`, whatever its sign. The modulus is not zero.
pub fn residue(n: &BigInt, modulus: &BigUint) -> BigUint {
    match n.to_biguint() {
        Some(n) if n < *modulus => n,
        _ => n.mod_floor(&modulus.clone().into()).into_parts().1,
    }
}

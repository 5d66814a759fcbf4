//! Both hashes as they are defined, sharing no code with the library.

use num_bigint::BigUint;

pub const P61: u64 = (1 << 61) - 1;

pub fn poly61(x: u64, bytes: &[u8]) -> u64 {
    bytes.iter().fold(1, |h, &byte| (h * u128::from(x) + u128::from(byte)) % u128::from(P61)) as u64
}

pub fn poly1305(key: &[u8; 32], bytes: &[u8]) -> [u8; 16] {
    let number = BigUint::from_bytes_le;
    let p = (BigUint::from(1u8) << 130u32) - 5u8;
    let r = number(&key[..16]) & BigUint::from(0x0ffffffc_0ffffffc_0ffffffc_0fffffff_u128);
    let padded = bytes.chunks(16).map(|block| number(&[block, &[1]].concat()));
    let h = padded.fold(BigUint::ZERO, |h, block| (h + block) * &r % &p);
    let mut tag = (h + number(&key[16..])).to_bytes_le();
    tag.resize(16, 0);
    tag.try_into().unwrap()
}

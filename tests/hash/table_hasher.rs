use std::collections::HashSet;
use std::hash::{BuildHasher, Hasher};

use powmod::hash::{Poly61BuildHasher, Poly61Key};

fn builder() -> Poly61BuildHasher {
    Poly61BuildHasher::new(&Poly61Key::new(0x15c7_93e2_6b0d_a84f).unwrap())
}

#[test]
fn each_input_bit_flips_each_of_the_64_output_bits_half_the_time() {
    let builder = builder();
    for input_bit in 0..64 {
        let flip = |n: u64| builder.hash_one(n) ^ builder.hash_one(n ^ 1 << input_bit);
        let flips: Vec<_> = (0..2000).map(|n| flip(n * 0x0001_0001_0001_0001)).collect();
        for bit in 0..64 {
            let count = flips.iter().filter(|&flip| flip >> bit & 1 == 1).count();
            assert!((850..1150).contains(&count), "bit {input_bit} flips bit {bit} {count} times");
        }
    }
}

#[test]
fn consecutive_numbers_do_not_collide() {
    let builder = builder();
    let hashes: HashSet<_> = (0..100_000u32).map(|n| builder.hash_one(n)).collect();
    assert_eq!(hashes.len(), 100_000);
}

#[test]
fn the_split_of_the_writes_does_not_matter() {
    let (mut whole, mut parts) = (builder().build_hasher(), builder().build_hasher());
    whole.write(b"Horner's rule");
    parts.write(b"Horner's ");
    assert_ne!(parts.finish(), whole.finish());
    parts.write(b"rule");
    assert_eq!(parts.finish(), whole.finish());
}

#[cfg(feature = "std")]
#[test]
fn each_default_has_its_own_key_and_serves_a_table() {
    let (a, b) = (Poly61BuildHasher::default(), Poly61BuildHasher::default());
    assert_ne!(a.hash_one("item"), b.hash_one("item"));
    assert_eq!(a.hash_one("item"), a.clone().hash_one("item"));

    let set: HashSet<_, Poly61BuildHasher> = (0..1000).map(|n| (n % 300).to_string()).collect();
    assert_eq!((set.len(), set.contains("299"), set.contains("300")), (300, true, false));
}

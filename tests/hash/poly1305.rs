use powmod::Backend;
use powmod::hash::{Poly1305, Poly1305Key};
use proptest::prelude::*;

use crate::definition::poly1305;
use crate::{backends, piece_lengths, pieces, random_bytes};

fn fed(backend: Backend, key: [u8; 32], pieces: &[&[u8]]) -> Poly1305 {
    let mut mac = Poly1305::with_backend(Poly1305Key::new(key), backend).unwrap();
    pieces.iter().for_each(|piece| mac.update(piece));
    mac
}

/// `first`, and then zeros.
fn small<const N: usize>(first: u8) -> [u8; N] {
    std::array::from_fn(|i| if i == 0 { first } else { 0 })
}

#[test]
fn the_example_of_rfc_8439_section_2_5_2() {
    let key = hex::decode("85d6be7857556d337f4452fe42d506a80103808afb0db2fd4abff6af4149f51b");
    let (key, message) = (key.unwrap().try_into().unwrap(), b"Cryptographic Forum Research Group");
    let expected = "a8061dc1305136c6c22b8baf0c0127a9";
    assert_eq!(hex::encode(poly1305(&key, message)), expected);
    for backend in backends() {
        assert_eq!(hex::encode(fed(backend, key, &[message]).finish()), expected);
    }
}

#[test]
fn the_final_reduction_subtracts_p() {
    for backend in backends() {
        assert_eq!(fed(backend, small(2), &[&[0xff; 16]]).finish(), small(3));
    }
}

#[test]
fn sums_on_both_sides_of_a_multiple_of_p_reduce_fully() {
    // With r = 1 the blocks are only added. 4k zero blocks give k * 2^130; the first and last
    // blocks here, with 4k - 3 between them, give that less 256, plus `low`.
    for k in [1, 8, 26] {
        for low in 0..=255 {
            let mut message = vec![0; 16 * (4 * k - 1)];
            message[..16].fill(0xff);
            message[0] = low;
            let expected = poly1305(&small(1), &message);
            for backend in Backend::available() {
                assert_eq!(fed(backend, small(1), &[&message]).finish(), expected, "{backend}");
            }
        }
    }
}

#[test]
fn every_length_matches_the_definition() {
    let backends = backends();
    let random_key = random_bytes(6, 32).try_into().unwrap();
    // All ones give the largest limbs.
    for (key, bytes) in [(random_key, random_bytes(7, 2400)), ([0xff; 32], vec![0xff; 2400])] {
        for len in 0..=bytes.len() {
            let expected = poly1305(&key, &bytes[..len]);
            for &backend in &backends {
                let tag = fed(backend, key, &[&bytes[..len]]).finish();
                assert_eq!(tag, expected, "{backend}, {len} bytes");
            }
        }
    }
}

#[test]
fn long_messages_match_the_definition() {
    for bytes in [random_bytes(8, 300_001), vec![0xff; 300_000], vec![0; 300_000]] {
        for key in [[0xff; 32], [0; 32], small(1), [0xa7; 32]] {
            let expected = poly1305(&key, &bytes);
            for backend in backends() {
                assert_eq!(fed(backend, key, &[&bytes]).finish(), expected, "{backend}");
            }
        }
    }
}

#[test]
fn verify_accepts_the_tag_and_no_neighbour() {
    let (key, message) = ([0x5a; 32], b"meet at noon");
    let tag = u128::from_le_bytes(poly1305(&key, message));
    let verify = |tag: u128| fed(Backend::current(), key, &[message]).verify(&tag.to_le_bytes());
    assert!(verify(tag));
    assert!((0..128).all(|bit| !verify(tag ^ 1 << bit)));
}

#[cfg(feature = "std")]
#[test]
fn a_reader_can_be_copied_in() {
    let (bytes, mut mac) = (random_bytes(9, 20_000), Poly1305::new(Poly1305Key::new([3; 32])));
    std::io::copy(&mut &bytes[..], &mut mac).unwrap();
    assert_eq!(mac.finish(), poly1305(&[3; 32], &bytes));
}

#[test]
fn debug_output_hides_the_key() {
    let show =
        |key| format!("{:?} {:?}", Poly1305Key::new(key), fed(Backend::Portable, key, &[&key]));
    assert_eq!(show([1; 32]), show([2; 32]));
}

proptest! {
    #[test]
    fn any_split_gives_the_same_tag(key: [u8; 32], seed: u64, lengths in piece_lengths()) {
        let bytes = random_bytes(seed, lengths.iter().sum());
        let expected = poly1305(&key, &bytes);
        for backend in Backend::available() {
            let tag = fed(backend, key, &pieces(&bytes, &lengths)).finish();
            prop_assert_eq!(tag, expected, "{}", backend);
        }
    }
}

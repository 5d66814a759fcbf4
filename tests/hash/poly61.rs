use powmod::hash::{HashError, Poly61, Poly61Key};
use powmod::{Backend, BackendError};
use proptest::prelude::*;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use crate::definition::{P61, poly61};
use crate::{backends, piece_lengths, pieces, random_bytes};

const X: u64 = 0x1d2c_3b4a_5968_7786;

#[test]
fn the_key_1000_spells_the_bytes_in_decimal() {
    let key = Poly61Key::new(1000).unwrap();
    assert_eq!(key.hash(b""), 1);
    assert_eq!(key.hash(b"a"), 1_097);
    assert_eq!(key.hash(b"\0a"), 1_000_097);
    assert_eq!(key.hash(b"abcde\xff"), 1_097_098_099_100_101_255);
}

#[test]
fn keys_run_from_2_to_p_minus_2() {
    assert_eq!(Poly61Key::MODULUS, P61);
    for x in [0, 1, P61 - 1, P61, P61 + 2, u64::MAX] {
        assert_eq!(Poly61Key::new(x).unwrap_err(), HashError::KeyOutOfRange);
    }
    for x in [2, P61 - 2] {
        assert_eq!(Poly61Key::new(x).unwrap().to_u64(), x);
    }
}

#[test]
fn a_backend_is_granted_exactly_if_the_cpu_has_it() {
    for &backend in Backend::ALL {
        let refusal = HashError::Backend(BackendError::Unavailable(backend));
        let expected = (!backend.is_available()).then_some(refusal);
        assert_eq!(Poly61Key::with_backend(X, backend).err(), expected);
    }
}

#[test]
fn random_keys_cover_the_range_evenly() {
    let (mut rng, mut eighths) = (ChaCha8Rng::seed_from_u64(1), [0; 8]);
    for _ in 0..8000 {
        eighths[(Poly61Key::random(&mut rng).to_u64() >> 58) as usize] += 1;
    }
    assert!(eighths.iter().all(|count| (850..1150).contains(count)), "{eighths:?}");
}

#[test]
fn every_length_matches_the_definition() {
    for bytes in [random_bytes(1, 2100), vec![0xff; 2100], vec![0; 2100]] {
        for x in [2, X, P61 - 2] {
            let expected: Vec<_> = (0..=2100).map(|len| poly61(x, &bytes[..len])).collect();
            for backend in backends() {
                let key = Poly61Key::with_backend(x, backend).unwrap();
                for (len, &expected) in expected.iter().enumerate() {
                    assert_eq!(key.hash(&bytes[..len]), expected, "{backend}, key {x}, {len}");
                }
            }
        }
    }
}

#[test]
fn a_multiple_of_p_hashes_to_zero() {
    // Under the key -2, the byte 2 gives -2 + 2, and zero bytes keep it there.
    let mut bytes = vec![0; 4096];
    bytes[0] = 2;
    for backend in backends() {
        let key = Poly61Key::with_backend(P61 - 2, backend).unwrap();
        for len in [1, 8, 9, 1024, 4096] {
            assert_eq!(key.hash(&bytes[..len]), 0, "{backend}, {len} bytes");
        }
    }
}

#[test]
fn a_thue_morse_string_differs_from_its_complement() {
    let string = |flip| (0..1u32 << 12).map(move |i| b'a' + ((i.count_ones() ^ flip) % 2) as u8);
    let (a, b): (Vec<_>, Vec<_>) = (string(0).collect(), string(1).collect());
    for x in [31, 257, 1_000_003, X | 1] {
        // The pair defeats every odd key modulo 2^64.
        let wrapping =
            |s: &[u8]| s.iter().fold(1u64, |h, &c| h.wrapping_mul(x).wrapping_add(c.into()));
        assert_eq!(wrapping(&a), wrapping(&b));
        let key = Poly61Key::new(x).unwrap();
        assert_ne!(key.hash(&a), key.hash(&b));
    }
}

#[cfg(feature = "parallel")]
#[test]
fn threads_give_the_same_hash() {
    let bytes = random_bytes(2, (3 << 20) + 77);
    for len in [5, (512 << 10) + 4, (512 << 10) + 5, (512 << 10) + 6, bytes.len()] {
        let expected = poly61(X, &bytes[..len]);
        for threads in [1, 3] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let mut stream = Poly61::new(&Poly61Key::new(X).unwrap());
            stream.update(&bytes[..5]);
            pool.install(|| stream.par_update(&bytes[5..len]));
            assert_eq!(stream.finish(), expected, "{len} bytes on {threads} threads");
        }
    }
}

#[cfg(feature = "std")]
#[test]
fn a_reader_can_be_copied_in() {
    let (bytes, mut stream) = (random_bytes(3, 20_000), Poly61::new(&Poly61Key::new(X).unwrap()));
    std::io::copy(&mut &bytes[..], &mut stream).unwrap();
    assert_eq!(stream.finish(), poly61(X, &bytes));
}

#[test]
fn debug_output_hides_the_key() {
    let show = |x| {
        let key = Poly61Key::new(x).unwrap();
        let mut stream = Poly61::new(&key);
        stream.update(b"\0");
        format!("{key:?} {stream:?} {:?}", powmod::hash::RollingHash::new(&key, b"\0"))
    };
    assert_eq!(show(X), show(2));
}

proptest! {
    #[test]
    fn any_split_streams_and_combines(x in 2..=P61 - 2, seed: u64, lengths in piece_lengths()) {
        let bytes = random_bytes(seed, lengths.iter().sum());
        let expected = poly61(x, &bytes);
        for backend in Backend::available() {
            let key = Poly61Key::with_backend(x, backend).unwrap();
            let (mut stream, mut combined) = (Poly61::new(&key), key.hash(b""));
            for piece in pieces(&bytes, &lengths) {
                stream.update(piece);
                combined = key.combine(combined, key.hash(piece), piece.len() as u64);
            }
            prop_assert_eq!((stream.finish(), combined), (expected, expected), "{}", backend);
        }
    }

    #[test]
    fn combine_takes_any_numbers(
        left in prop_oneof![Just(0), Just(u64::MAX), any::<u64>()],
        right in prop_oneof![Just(0), Just(u64::MAX), any::<u64>()],
        len in prop_oneof![Just(0), Just(u64::MAX), any::<u64>()],
    ) {
        let big = num_bigint::BigUint::from;
        let shift = big(X).modpow(&big(len), &big(P61));
        let expected = ((big(left) + (P61 - 1)) * shift + right) % P61;
        prop_assert_eq!(big(Poly61Key::new(X).unwrap().combine(left, right, len)), expected);
    }
}

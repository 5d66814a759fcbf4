//! RSA on every backend: the ciphertext is num-bigint's, and only an intact one decrypts.

#![no_main]

mod numbers;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use num_bigint::BigUint;
use numbers::Number;
use powmod::Backend;
use powmod::rsa::{Hash, Padding, PrivateKey};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use support::{backends, big};

static KEYS: LazyLock<Vec<PrivateKey>> = LazyLock::new(|| {
    let keys = |backend: Backend| {
        backend.make_current().unwrap();
        // IFMA has kernels of its own for the usual sizes.
        let usual = [2048, 3072, 4096].into_iter().filter(move |_| backend == Backend::Ifma);
        [512, 777, 1024, 1089].into_iter().chain(usual).map(|bits| {
            PrivateKey::generate_vartime(bits, &mut ChaCha8Rng::seed_from_u64(0)).unwrap()
        })
    };
    backends().flat_map(keys).collect()
});

fuzz_target!(|input: (u8, u8, u16, Number)| {
    let (key, padding, damage, message) = input;
    let (key, rng) =
        (&KEYS[usize::from(key) % KEYS.len()], &mut ChaCha8Rng::seed_from_u64(damage.into()));
    let hashes = [Hash::Sha1, Hash::Sha256, Hash::Sha384, Hash::Sha512];
    let padding =
        hashes.get(usize::from(padding % 6)).map_or(Padding::None, |&hash| Padding::Oaep(hash));
    let (public, message) = (key.public_key(), message.value(1200));

    let Ok(mut ciphertext) = public.encrypt(&message.to_bytes_be(), padding, rng) else {
        return assert!(padding != Padding::None || message >= big(public.modulus()));
    };
    assert_eq!(BigUint::from_bytes_be(&key.decrypt(&ciphertext, padding, rng).unwrap()), message);
    if padding == Padding::None {
        let expected = message.modpow(&big(public.exponent()), &big(public.modulus()));
        assert_eq!(BigUint::from_bytes_be(&ciphertext), expected);
    } else {
        ciphertext[usize::from(damage / 8) % public.ciphertext_len()] ^= 1 << (damage % 8);
        assert!(key.decrypt(&ciphertext, padding, rng).is_err());
    }
});

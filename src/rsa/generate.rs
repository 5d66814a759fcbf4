//! Making keys.

use crypto_bigint::{BoxedUint, Gcd};
use rand::CryptoRng;
use zeroize::Zeroizing;

use super::private::{Secret, secret_modulus};
use super::public::require;
use super::{MAX_BITS, MIN_BITS, PrivateKey, PublicKey, RsaError};
use crate::karatsuba;
use crate::prime::{self, Search};

const PUBLIC_EXPONENT: u32 = 65_537;

impl PrivateKey {
    /// A new key whose modulus has exactly `bits` bits, with e = 65537.
    ///
    /// At any size, it meets the conditions that FIPS 186-5 puts on p, q and d: each prime of k
    /// bits is at least 2^k / √2, the two differ by more than 2^(k-100), and d is the inverse of e
    /// modulo lambda(n) and above 2^k. The search leaks as [`Search::random_vartime`] says.
    ///
    /// # Errors
    /// `bits` is outside [`MIN_BITS`] to [`MAX_BITS`].
    pub fn generate_vartime(
        bits: u32,
        rng: &mut (impl CryptoRng + ?Sized),
    ) -> Result<Self, RsaError> {
        if !(MIN_BITS..=MAX_BITS).contains(&bits) {
            return Err(RsaError::KeySize);
        }
        generate(bits, &mut &mut *rng)
    }

    /// The key with these primes, of any size, and d as the inverse of e modulo lambda(n). The
    /// primes are tested in variable time.
    ///
    /// ```
    /// use powmod::BoxedUint;
    /// use powmod::rsa::PrivateKey;
    ///
    /// let [p, q, e] = [61u8, 53, 17].map(BoxedUint::from);
    /// let key = PrivateKey::from_primes_vartime(&p, &q, &e)?;
    /// assert_eq!(*key.private_exponent(), BoxedUint::from(413u32));
    /// # Ok::<(), powmod::rsa::RsaError>(())
    /// ```
    ///
    /// # Errors
    /// p and q are not two different odd primes, or e does not suit them.
    pub fn from_primes_vartime(
        p: &BoxedUint,
        q: &BoxedUint,
        e: &BoxedUint,
    ) -> Result<Self, RsaError> {
        let key = assemble(p, q, e)?;
        let is_prime = |n| prime::test(n).is_ok_and(|verdict| verdict.is_probable_prime());
        require(is_prime(p) && is_prime(q), "p and q must be prime").map(|()| key)
    }
}

fn generate(bits: u32, rng: &mut dyn CryptoRng) -> Result<PrivateKey, RsaError> {
    let (e, half) = (BoxedUint::from(PUBLIC_EXPONENT), bits.div_ceil(2));
    loop {
        let [p, q] = [half, bits / 2].map(|bits| {
            let is_high = |start: &BoxedUint| karatsuba::square(start).bit_width() == 2 * bits;
            Secret::new(Search::new().random(bits, false, &is_high, rng))
        });
        let (p, q) = if *p > *q { (p, q) } else { (q, p) };
        // Two bits more than the bound make the inequalities strict.
        if Secret::new(p.wrapping_sub(&*q)).bit_width() < half - 100 + 2 {
            continue;
        }
        match assemble(&p, &q, &e) {
            Ok(key) if key.private_exponent().bit_width() >= half + 2 => return Ok(key),
            Ok(_) | Err(RsaError::ExponentNotInvertible) => {}
            Err(error) => return Err(error),
        }
    }
}

fn assemble(p: &BoxedUint, q: &BoxedUint, e: &BoxedUint) -> Result<PrivateKey, RsaError> {
    require(p.bit_width() > 1 && q.bit_width() > 1, "p and q must be above 1")?;
    let public = PublicKey::new(&karatsuba::mul(p, q), e)?;
    let [p_order, q_order] = [p, q].map(|prime| Secret::new(prime.wrapping_sub(BoxedUint::one())));
    let common = Zeroizing::new(p_order.gcd(&q_order).into_nz().expect("neither order is zero"));
    let cofactor = Secret::new(p_order.wrapping_div(&*common));
    let d = secret_modulus(karatsuba::mul(&*cofactor, &*q_order))?.invert(e).into_option();
    PrivateKey::new(public, &Secret::new(d.ok_or(RsaError::ExponentNotInvertible)?), [p, q])
}

//! Reading and writing keys: PKCS#8, PKCS#1 and SPKI.

use alloc::string::String;
use alloc::vec::Vec;

use crypto_bigint::BoxedUint;
use pkcs1::{ALGORITHM_ID, RsaPrivateKeyRef, RsaPublicKeyRef, UintRef};
use pkcs8::PrivateKeyInfoRef;
use pkcs8::der::asn1::{AnyRef, BitStringRef, OctetStringRef};
use pkcs8::der::pem::LineEnding;
use pkcs8::der::{self, Decode, Document, Encode, SecretDocument, Tag, Tagged};
use spki::{AlgorithmIdentifierRef, SubjectPublicKeyInfoRef};
use zeroize::Zeroizing;

use super::private::Secret;
use super::public::require;
use super::{MAX_BITS, PrivateKey, PublicKey, RsaError, pem};

const FITS: &str = "a key is far below DER's limit on lengths";

impl PublicKey {
    /// Reads a public key as SPKI or PKCS#1, or the public half of whatever
    /// [`PrivateKey::from_bytes`] reads, in PEM or DER.
    ///
    /// # Errors
    /// The bytes hold no usable RSA key; the error says what they hold.
    pub fn from_bytes(file: &[u8]) -> Result<Self, RsaError> {
        Ok(match read(file)? {
            Key::Public(key) => key,
            Key::Private(key) => key.public_key().clone(),
        })
    }

    /// The key as SPKI PEM: `BEGIN PUBLIC KEY`.
    #[must_use]
    pub fn to_pem(&self) -> String {
        let [n, e] = [self.modulus(), self.exponent()].map(BoxedUint::to_be_bytes);
        let encode = || {
            let key =
                RsaPublicKeyRef { modulus: UintRef::new(&n)?, public_exponent: UintRef::new(&e)? }
                    .to_der()?;
            let info = SubjectPublicKeyInfoRef {
                algorithm: ALGORITHM_ID,
                subject_public_key: BitStringRef::from_bytes(&key)?,
            };
            Document::encode_msg(&info)?.to_pem("PUBLIC KEY", LineEnding::LF)
        };
        encode().expect(FITS)
    }
}

impl PrivateKey {
    /// Reads a private key as PKCS#8 or PKCS#1, in PEM or DER, told apart by content. Text around
    /// a PEM block is passed over. Parsing is not constant time.
    ///
    /// # Errors
    /// The bytes hold no usable private RSA key; the error says what they hold.
    pub fn from_bytes(file: &[u8]) -> Result<Self, RsaError> {
        match read(file)? {
            Key::Public(_) => Err(RsaError::NotPrivate),
            Key::Private(key) => Ok(key),
        }
    }

    /// The key as unencrypted PKCS#8 PEM: `BEGIN PRIVATE KEY`.
    #[must_use]
    pub fn to_pem(&self) -> Zeroizing<String> {
        let (public, [p, q], [dp, dq]) =
            (self.public_key(), self.primes(), self.halves.each_ref().map(|half| &*half.d));
        let numbers = [
            public.modulus(),
            public.exponent(),
            self.private_exponent(),
            p,
            q,
            dp,
            dq,
            &self.q_inverse,
        ];
        let bytes = numbers.map(|number| Zeroizing::new(number.to_be_bytes()));
        let encode = || {
            let [n, e, d, p, q, dp, dq, q_inverse] =
                bytes.each_ref().map(|bytes| UintRef::new(bytes));
            let key = SecretDocument::encode_msg(&RsaPrivateKeyRef {
                modulus: n?,
                public_exponent: e?,
                private_exponent: d?,
                prime1: p?,
                prime2: q?,
                exponent1: dp?,
                exponent2: dq?,
                coefficient: q_inverse?,
                other_prime_infos: None,
            })?;
            let info = PrivateKeyInfoRef::new(ALGORITHM_ID, OctetStringRef::new(key.as_bytes())?);
            SecretDocument::encode_msg(&info)?.to_pem("PRIVATE KEY", LineEnding::LF)
        };
        encode().expect(FITS)
    }
}

#[allow(clippy::large_enum_variant, reason = "it is only ever returned")]
enum Key {
    Public(PublicKey),
    Private(PrivateKey),
}

fn read(file: &[u8]) -> Result<Key, RsaError> {
    match pem::first_key(file)? {
        Some(der) => read_der(&der),
        // A DER key starts as a sequence, with a length that for real sizes is not ASCII.
        None if matches!(file, [0x30, 0x80..=0xff, ..]) => read_der(file),
        None => {
            read_der(file).map_err(|error| if error == DAMAGED { RsaError::NoKey } else { error })
        }
    }
}

const DAMAGED: RsaError = RsaError::Malformed("its DER is cut short or has the wrong structure");

/// Every format is a sequence, and the types of its fields tell them apart.
fn read_der(der: &[u8]) -> Result<Key, RsaError> {
    use Tag::{BitString, Integer, OctetString, Sequence};
    let tags: Vec<_> = parse::<Vec<AnyRef>>(der)?.iter().map(Tagged::tag).collect();
    match tags[..] {
        [Integer, Sequence, OctetString, ..] => {
            let info = parse::<PrivateKeyInfoRef>(der)?;
            check_algorithm(info.algorithm)?;
            private_key(info.private_key.as_bytes())
        }
        [Sequence, BitString] => {
            let info = parse::<SubjectPublicKeyInfoRef>(der)?;
            check_algorithm(info.algorithm)?;
            public_key(parse(info.subject_public_key.as_bytes().ok_or(DAMAGED)?)?).map(Key::Public)
        }
        [Integer, Integer] => public_key(parse(der)?).map(Key::Public),
        [Sequence, OctetString] => Err(RsaError::Encrypted),
        [Sequence, Sequence, BitString] => Err(RsaError::Unsupported("a certificate")),
        [Integer, OctetString, ..] => Err(RsaError::Unsupported("an elliptic-curve (EC) key")),
        [Integer, Integer, Integer, Integer, Integer, Integer] => {
            Err(RsaError::Unsupported("a DSA key"))
        }
        _ => private_key(der),
    }
}

fn parse<'a, T: der::Decode<'a>>(der: &'a [u8]) -> Result<T, RsaError> {
    Decode::from_der(der).map_err(|_| DAMAGED)
}

fn check_algorithm(algorithm: AlgorithmIdentifierRef) -> Result<(), RsaError> {
    let arcs: Vec<_> = algorithm.oid.arcs().collect();
    Err(RsaError::Unsupported(match arcs[..] {
        [1, 2, 840, 113_549, 1, 1, 1] => return Ok(()),
        [1, 2, 840, 113_549, 1, 1, 10] => "an RSA-PSS key, which may only sign",
        [1, 2, 840, 113_549, 1, 3, 1] | [1, 2, 840, 10_046, 2, 1] => "a Diffie-Hellman (DH) key",
        [1, 2, 840, 10_040, 4, 1] => "a DSA key",
        [1, 2, 840, 10_045, 2, 1] => "an elliptic-curve (EC) key",
        [1, 3, 101, 110] => "an X25519 key",
        [1, 3, 101, 111] => "an X448 key",
        [1, 3, 101, 112] => "an Ed25519 key",
        [1, 3, 101, 113] => "an Ed448 key",
        _ => "a key of an unknown algorithm",
    }))
}

fn public_key(key: RsaPublicKeyRef) -> Result<PublicKey, RsaError> {
    PublicKey::new(&*number(key.modulus)?, &*number(key.public_exponent)?)
}

fn private_key(der: &[u8]) -> Result<Key, RsaError> {
    let parts = parse::<RsaPrivateKeyRef>(der)?;
    if parts.other_prime_infos.is_some() {
        return Err(RsaError::MultiPrime);
    }
    let (d, p, q) = (number(parts.private_exponent)?, number(parts.prime1)?, number(parts.prime2)?);
    let key = PrivateKey::new(public_key(parts.public_key())?, &d, [&p, &q])?;
    require(
        *number(parts.exponent1)? == *key.halves[0].d,
        "the first CRT exponent must be d mod p - 1",
    )?;
    require(
        *number(parts.exponent2)? == *key.halves[1].d,
        "the second CRT exponent must be d mod q - 1",
    )?;
    require(
        *number(parts.coefficient)? == *key.q_inverse,
        "the CRT coefficient must be 1/q mod p",
    )?;
    Ok(Key::Private(key))
}

fn number(integer: UintRef) -> Result<Secret, RsaError> {
    match integer.as_bytes() {
        bytes if bytes.len() > MAX_BITS as usize / 8 => Err(RsaError::KeySize),
        bytes => Ok(Secret::new(BoxedUint::from_be_slice_truncated(
            bytes,
            8 * bytes.len().max(1) as u32,
        ))),
    }
}

//! The key, from an argument or a file.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use powmod::hash::{HashError, Poly61Key};
use zeroize::Zeroizing;

use crate::input::{self, Lines, number_file};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Algorithm {
    /// Horner's rule modulo 2^61-1; 16 hex digits
    Poly61,
    /// The one-time authenticator of RFC 8439; 32 hex digits
    Poly1305,
}

impl Algorithm {
    pub fn name(self) -> &'static str {
        match self {
            Self::Poly61 => "poly61",
            Self::Poly1305 => "poly1305",
        }
    }

    /// Hex digits in a hash.
    pub fn digits(self) -> usize {
        match self {
            Self::Poly61 => 16,
            Self::Poly1305 => 32,
        }
    }
}

#[derive(Clone, Copy)]
pub enum KeySource<'a> {
    Argument(&'a str),
    File(&'a Path),
}

impl<'a> KeySource<'a> {
    pub fn new(key: Option<&'a str>, key_file: Option<&'a Path>) -> Result<Self> {
        let Some(key) = key else { return key_file.map(Self::File).context("no key is given") };
        match key.strip_prefix('@') {
            Some("") => bail!("--key: @ must be followed by a file name"),
            Some(path) => Ok(Self::File(Path::new(path))),
            None => Ok(Self::Argument(key)),
        }
    }
}

pub enum Key {
    Poly61(Poly61Key),
    Poly1305(Zeroizing<[u8; 32]>),
}

impl Key {
    pub fn read(algorithm: Algorithm, source: KeySource) -> Result<Self> {
        match source {
            KeySource::Argument(text) => match algorithm {
                Algorithm::Poly61 => poly61(input::integer("--key", text)?),
                Algorithm::Poly1305 => poly1305(text),
            }
            .context("--key"),
            KeySource::File(path) => Self::from_file(algorithm, path).context("the key file"),
        }
    }

    fn from_file(algorithm: Algorithm, path: &Path) -> Result<Self> {
        let file = input::open(path)?;
        let name = file.name.clone();
        match algorithm {
            Algorithm::Poly61 => poly61(number_file::read(file)?),
            Algorithm::Poly1305 => number_file::content(Lines::new(file.reader))
                .context("expected 64 hex digits as text")
                .and_then(|lines| poly1305(&String::from_iter(lines.into_iter().map(|l| l.1)))),
        }
        .context(name)
    }

    pub fn algorithm(&self) -> Algorithm {
        match self {
            Self::Poly61(_) => Algorithm::Poly61,
            Self::Poly1305(_) => Algorithm::Poly1305,
        }
    }
}

fn poly61(x: num_bigint::BigInt) -> Result<Key> {
    let x = x.try_into().map_err(|_| HashError::KeyOutOfRange)?;
    Ok(Key::Poly61(Poly61Key::new(x)?))
}

/// The bytes in the order written. Blanks and colons may part them, as in RFC 8439. Errors do not
/// quote the text, for it is nearly the key.
fn poly1305(text: &str) -> Result<Key> {
    const EXPECTED: &str = "a Poly1305 key is 64 hex digits";
    let text = text.trim();
    let text = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
    let digits = Zeroizing::new(text.replace(|c: char| c.is_whitespace() || c == ':', ""));
    if let Some(at) = digits.chars().position(|c| !c.is_ascii_hexdigit()) {
        bail!("{EXPECTED}, and digit {} is not one of 0-9 and a-f", at + 1);
    }
    ensure!(digits.len() == 64, "{EXPECTED}, not {}", digits.len());
    let mut bytes = Zeroizing::new([0; 32]);
    hex::decode_to_slice(&*digits, &mut *bytes)?;
    Ok(Key::Poly1305(bytes))
}

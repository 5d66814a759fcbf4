//! Finding a key in text as editors, shells and mail programs leave it.

use alloc::vec::Vec;

use pkcs8::der::pem::Base64Decoder;
use zeroize::Zeroizing;

use super::RsaError;

/// The DER of the first key in `file`, or `None` if it has no PEM block at all.
pub(super) fn first_key(file: &[u8]) -> Result<Option<Zeroizing<Vec<u8>>>, RsaError> {
    // Without its zero bytes, ASCII in UTF-16 is ASCII.
    let text = keep(file, |byte| byte != 0);
    let (mut rest, mut other) = (&text[..], None);
    while let Some((_, block)) = split(rest, b"-----BEGIN ") {
        let (label, body) =
            split(block, b"-----").ok_or(RsaError::Malformed("its BEGIN line is cut short"))?;
        match label {
            b"PRIVATE KEY" | b"PUBLIC KEY" | b"RSA PRIVATE KEY" | b"RSA PUBLIC KEY" => {
                return decode(body).map(Some);
            }
            b"ENCRYPTED PRIVATE KEY" => return Err(RsaError::Encrypted),
            b"EC PRIVATE KEY" => other = Some("an elliptic-curve (EC) key"),
            b"DSA PRIVATE KEY" => other = Some("a DSA key"),
            b"OPENSSH PRIVATE KEY" => other = Some("an OpenSSH key"),
            b"CERTIFICATE" => other = Some("a certificate"),
            _ => other = other.or(Some("another kind of PEM file")),
        }
        rest = body;
    }
    match other.or(text.starts_with(b"ssh-").then_some("an OpenSSH key")) {
        Some(other) => Err(RsaError::Unsupported(other)),
        None => Ok(None),
    }
}

fn decode(body: &[u8]) -> Result<Zeroizing<Vec<u8>>, RsaError> {
    let (body, _) =
        split(body, b"-----END ").ok_or(RsaError::Malformed("its END line is missing"))?;
    if split(body, b"Proc-Type:").is_some() {
        return Err(RsaError::Encrypted);
    }
    let (base64, mut der) =
        (keep(body, |byte| !byte.is_ascii_whitespace()), Zeroizing::new(Vec::new()));
    let decoded = Base64Decoder::new(&base64)
        .and_then(|mut decoder| decoder.decode_to_end(&mut der).map(drop));
    decoded.map(|()| der).map_err(|_| RsaError::Malformed("its text is not Base64"))
}

/// The buffer never grows, which would leave an unwiped copy behind.
fn keep(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> Zeroizing<Vec<u8>> {
    let mut kept = Zeroizing::new(bytes.to_vec());
    kept.retain(|&byte| wanted(byte));
    kept
}

/// What comes before and after the first `marker`.
fn split<'a>(text: &'a [u8], marker: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
    let at = text.windows(marker.len()).position(|window| window == marker)?;
    Some((&text[..at], &text[at + marker.len()..]))
}

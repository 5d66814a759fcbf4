//! Rabin-Karp search: prints the offset of each occurrence of a pattern in a file.
//!
//! ```text
//! cargo run --release --example rolling_hash -- PATTERN FILE
//! ```

use std::process::ExitCode;

use powmod::hash::Poly61Key;

/// Under a random key, no text can be prepared to cause many false alarms.
fn find_all(key: &Poly61Key, pattern: &[u8], text: &[u8]) -> Vec<usize> {
    let wanted = key.hash(pattern);
    key.windows(text, pattern.len())
        .enumerate()
        // Equal hashes make a match very likely; comparing the bytes makes it certain.
        .filter(|&(offset, hash)| hash == wanted && text[offset..].starts_with(pattern))
        .map(|(offset, _)| offset)
        .collect()
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (pattern, text) = match &arguments[..] {
        [] => {
            eprintln!("no PATTERN and FILE given; searching for \"abra\" in \"abracadabra\"");
            (&b"abra"[..], b"abracadabra".to_vec())
        }
        [pattern, file] => match std::fs::read(file) {
            Ok(text) => (pattern.as_encoded_bytes(), text),
            Err(error) => {
                eprintln!("{}: {error}", file.display());
                return ExitCode::from(2);
            }
        },
        _ => {
            eprintln!("usage: rolling_hash PATTERN FILE");
            return ExitCode::from(2);
        }
    };
    let offsets = find_all(&Poly61Key::random(&mut rand::rng()), pattern, &text);
    offsets.iter().for_each(|offset| println!("{offset}"));
    ExitCode::from(u8::from(offsets.is_empty()))
}

#[test]
fn finds_overlapping_occurrences_and_nothing_else() {
    let key = Poly61Key::random(&mut rand::rng());
    assert_eq!(find_all(&key, b"aba", b"ababa aba"), [0, 2, 6]);
    assert!(find_all(&key, b"longer", b"long").is_empty());
    // Under the key 2, [1, 0] and [0, 2] collide.
    assert_eq!(find_all(&Poly61Key::new(2).unwrap(), &[1, 0], &[0, 2, 1, 0]), [2]);
}

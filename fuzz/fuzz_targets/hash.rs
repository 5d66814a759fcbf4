//! Both hashes on every backend against their definitions, under random splits.

#![no_main]

#[path = "../../tests/hash/definition.rs"]
mod definition;

use arbitrary::Arbitrary;
use definition::P61;
use libfuzzer_sys::fuzz_target;
use powmod::Backend;
use powmod::hash::{Poly61, Poly61Key, Poly1305, Poly1305Key, PrefixTable};

/// Several rounds of the widest kernels.
const MAX_LEN: usize = 8192;

#[derive(Arbitrary, Debug)]
struct Input<'a> {
    x: u64,
    key: [u8; 32],
    cuts: [u16; 4],
    /// The message is `pattern` repeated to this length, so short inputs reach the vector code.
    len: u16,
    pattern: &'a [u8],
}

fuzz_target!(|input: Input| {
    let len = usize::from(input.len) % MAX_LEN;
    let bytes: Vec<u8> = input.pattern.iter().copied().cycle().take(len).collect();
    let mut cuts = input.cuts.map(|cut| usize::from(cut) % (bytes.len() + 1)).to_vec();
    cuts.extend([0, bytes.len()]);
    cuts.sort_unstable();

    let x = 2 + input.x % (P61 - 3);
    let (hash, tag) = (definition::poly61(x, &bytes), definition::poly1305(&input.key, &bytes));
    for backend in Backend::available() {
        let key = Poly61Key::with_backend(x, backend).unwrap();
        let (mut stream, mut combined) = (Poly61::new(&key), key.hash(&[]));
        let mut mac = Poly1305::with_backend(Poly1305Key::new(input.key), backend).unwrap();
        for piece in cuts.windows(2).map(|ends| &bytes[ends[0]..ends[1]]) {
            stream.update(piece);
            combined = key.combine(combined, key.hash(piece), piece.len() as u64);
            mac.update(piece);
        }
        assert_eq!((stream.finish(), combined, mac.finish()), (hash, hash, tag), "{backend}");
    }

    let (key, part) = (Poly61Key::new(x).unwrap(), cuts[2]..cuts[3]);
    let expected = Some(definition::poly61(x, &bytes[part.clone()]));
    assert_eq!(key.windows(&bytes, part.len()).nth(part.start), expected);
    assert_eq!(PrefixTable::new(&key, &bytes).unwrap().hash(part), expected);
});

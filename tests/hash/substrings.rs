use powmod::hash::{Poly61Key, RollingHash};

use crate::definition::{P61, poly61};
use crate::random_bytes;

const KEYS: [u64; 3] = [2, 0x0bad_5eed_1234_5677, P61 - 2];

#[test]
fn every_window_matches_the_definition() {
    let text = [random_bytes(4, 260), vec![0xff; 20], vec![0; 20]].concat();
    for x in KEYS {
        let key = Poly61Key::new(x).unwrap();
        for width in [1, 2, 8, 9, 255, 299, 300, 301, usize::MAX] {
            let expected: Vec<_> = text.windows(width).map(|window| poly61(x, window)).collect();
            assert_eq!(key.windows(&text, width).collect::<Vec<_>>(), expected, "width {width}");
        }
    }
}

#[test]
fn empty_windows_lie_between_all_bytes() {
    let key = Poly61Key::new(KEYS[1]).unwrap();
    assert_eq!(key.windows(b"abc", 0).collect::<Vec<_>>(), [1; 4]);
    assert_eq!(key.windows(b"", 0).collect::<Vec<_>>(), [1]);
    assert_eq!(key.windows(b"", 1).count(), 0);
}

#[test]
fn a_window_rolls_onto_a_multiple_of_p() {
    let mut window = RollingHash::new(&Poly61Key::new(P61 - 2).unwrap(), &[9]);
    assert_eq!(window.hash(), 7);
    assert_eq!(window.roll(9, 2), 0);
    assert_eq!(window.roll(2, 1), P61 - 1);
}

#[cfg(feature = "alloc")]
mod prefix_table {
    use std::ops::Bound::{Excluded, Unbounded};

    use powmod::hash::PrefixTable;

    use super::*;

    #[test]
    fn every_substring_matches_the_definition() {
        for (x, len) in KEYS.into_iter().cycle().zip([0, 1, 254, 255, 256, 257, 520]) {
            let text = random_bytes(5, len);
            let table = PrefixTable::new(&Poly61Key::new(x).unwrap(), &text).unwrap();
            for start in 0..=len + 1 {
                for end in 0..=len + 1 {
                    let expected = text.get(start..end).map(|part| poly61(x, part));
                    assert_eq!(table.hash(start..end), expected, "{start}..{end} of {len}");
                }
            }
        }
    }

    #[test]
    fn every_kind_of_range_works() {
        let table = PrefixTable::new(&Poly61Key::new(1000).unwrap(), b"abc").unwrap();
        assert_eq!(table.hash(..), Some(1_097_098_099));
        assert_eq!(table.hash(..=1), Some(1_097_098));
        assert_eq!(table.hash((Excluded(1), Unbounded)), Some(1_099));
        assert_eq!(table.hash(..=usize::MAX), None);
        assert_eq!(table.hash((Excluded(usize::MAX), Unbounded)), None);
    }
}

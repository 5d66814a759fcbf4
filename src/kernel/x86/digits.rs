//! Conversion between 64-bit words and 52-bit digits.

use super::vector::{DIGIT_BITS, DIGIT_MAX};
use crate::kernel::words::word_at;

/// Digit `index` of a number.
#[inline]
pub(super) fn digit(words: &[u64], index: usize) -> u64 {
    word_at(words, (index * DIGIT_BITS) as isize) & DIGIT_MAX
}

/// Word `index` of the number whose digits `digit` gives. It reads no digit below `index`.
#[inline]
pub(super) fn word(index: usize, digit: impl Fn(usize) -> u64) -> u64 {
    let (first, shift) = (index * 64 / DIGIT_BITS, index * 64 % DIGIT_BITS);
    let upper = digit(first + 1) | digit(first + 2) << DIGIT_BITS;
    digit(first) >> shift | upper << (DIGIT_BITS - shift)
}

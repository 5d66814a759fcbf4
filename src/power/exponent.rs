//! Reading an exponent's bits.

use crypto_bigint::Word;

const WORD_BITS: usize = Word::BITS as usize;

/// The low `bits` bits of a little-endian number. Their count is public; their values may be secret.
#[derive(Clone, Copy)]
pub(crate) struct Exponent<'a> {
    words: &'a [Word],
    bits: usize,
}

impl<'a> Exponent<'a> {
    #[inline]
    pub(crate) fn new(words: &'a [Word]) -> Self {
        Self { words, bits: words.len() * WORD_BITS }
    }

    #[inline]
    pub(crate) fn bits(self) -> usize {
        self.bits
    }

    /// The exponent modulo 2^`bits`.
    #[inline]
    pub(crate) fn low(self, bits: usize) -> Self {
        Self { bits: bits.min(self.bits), ..self }
    }

    /// The same value without leading zeros.
    #[inline]
    pub(crate) fn trimmed_vartime(self) -> Self {
        self.low(self.length_below_vartime(self.bits))
    }

    /// The bit length of the exponent modulo 2^`end`.
    #[inline]
    pub(crate) fn length_below_vartime(self, mut end: usize) -> usize {
        while end > 0 {
            let start = end.saturating_sub(WORD_BITS);
            let word = self.window(start, end - start);
            if word != 0 {
                return start + WORD_BITS - word.leading_zeros() as usize;
            }
            end = start;
        }
        0
    }

    /// An upper bound on the number of one bits.
    #[inline]
    pub(crate) fn weight_vartime(self) -> usize {
        let words = &self.words[..self.bits.div_ceil(WORD_BITS)];
        words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub(crate) fn bit(self, position: usize) -> Word {
        debug_assert!(position < self.bits);
        self.words[position / WORD_BITS] >> (position % WORD_BITS) & 1
    }

    /// Bits `start..start + width`, for a width from 1 to a word. Bits past the end are zero.
    #[inline]
    pub(crate) fn window(self, start: usize, width: usize) -> Word {
        if start >= self.bits {
            return 0;
        }
        let width = width.min(self.bits - start);
        let (index, shift) = (start / WORD_BITS, start % WORD_BITS);
        let low = self.words[index] >> shift;
        let high = self.words.get(index + 1).map_or(0, |next| next << 1 << (WORD_BITS - 1 - shift));
        (low | high) & (Word::MAX >> (WORD_BITS - width))
    }
}

//! Montgomery reduction by folding.
//!
//! The textbook reduction clears one digit at a time, and each step waits for the one before. But
//! dividing by R is linear: a low digit that stands i places below the point can be replaced by
//! its product with 2^(-52i) mod m, from a table. Those products are independent and need no
//! shifts. Their sum is one digit too long, which a single textbook step removes.
//!
//! The bound: factors below 64m and R >= 256m put the product's high part below 16m. A fold adds
//! at most 40 * 2^52 * m, of which the textbook step leaves 40m; earlier folds are divided by at
//! least 2^52 more. The step itself adds less than m. So the result is below 58m.
//!
//! No lane overflows: a column gets at most 2k halves from the product and 2k from the reduction,
//! and 4 * 631 is below 2^12.

use super::Spread;
use crate::kernel::Buffer;
use crate::kernel::x86::cpu::Ifma;
use crate::kernel::x86::vector::{Aligned, Digits, LANES, Sums};

/// For each number. Folding more at once would push the table out of the first-level cache.
const FOLD_VECTORS: usize = 5;
pub(super) const FOLD_DIGITS: usize = FOLD_VECTORS * LANES;

impl<const WIDTH: usize, const STRIPS: usize, const COUNT: usize> Spread<WIDTH, STRIPS, COUNT> {
    const FOLD_VECTORS: usize = FOLD_VECTORS * COUNT;

    /// Each entry is a textbook step from the one before: (m + (2^52 - 1)m) / 2^52 is still m.
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(super) fn compute_folds(&mut self) {
        let zero = [[self.cpu.zero().sums(); WIDTH]; STRIPS];
        let mut entry = Aligned::<WIDTH, STRIPS>::ZERO;
        entry.words_mut()[..COUNT].fill(1);
        for _ in 0..FOLD_DIGITS.min(self.digits - 1) {
            let mut low = zero;
            for (low, digits) in low.as_flattened_mut().iter_mut().zip(entry.0.as_flattened()) {
                *low = self.cpu.load(digits).sums();
            }
            self.drop_digit(&mut entry, low.as_flattened(), zero.as_flattened());
            self.folds.push(entry);
        }
    }

    /// `out = product / R` modulo m. The product is used up.
    #[inline(always)]
    pub(super) fn reduce(&self, out: &mut Aligned<WIDTH, STRIPS>, product: &mut [Sums<COUNT>]) {
        let (zero, vectors) = (self.cpu.zero().sums(), self.vectors());
        let mut done = 0;
        while vectors - done > Self::FOLD_VECTORS {
            self.fold_into_rest(&mut product[done..]);
            done += Self::FOLD_VECTORS;
        }

        // Digit k-1 is left for the textbook step. It goes to `low`, and all above it to `high`.
        let digits = self.carry_low(&mut product[done..], vectors - done);
        let (rest, last_place) = (&product[vectors - 1..], (self.digits - 1) % Self::PLACES);
        let (mut low, mut high) = ([[zero; WIDTH]; STRIPS], [[zero; WIDTH]; STRIPS]);
        low[0][0] = rest[0].down_by(last_place, zero).first_only();
        for i in 0..vectors {
            high.as_flattened_mut()[i] = rest[i].down_by(last_place + 1, rest[i + 1]);
        }

        let digits = &digits.words().as_chunks().0[..self.digits - 1 - done * Self::PLACES];
        for strip in 0..self.strips() {
            self.fold(&mut low[strip], &mut high[strip], digits, strip);
        }
        self.drop_digit(out, low.as_flattened(), high.as_flattened());
    }

    /// Folds the first `FOLD_VECTORS` vectors into those that follow.
    #[inline(always)]
    fn fold_into_rest(&self, product: &mut [Sums<COUNT>]) {
        let zero = self.cpu.zero().sums();
        let digits = self.carry_low(product, Self::FOLD_VECTORS);
        let rest = &mut product[Self::FOLD_VECTORS..][..self.strips() * WIDTH + 1];
        let mut below = zero;
        for strip in 0..self.strips() {
            let (low, mut high) = (&mut rest.as_chunks_mut().0[strip], [zero; WIDTH]);
            self.fold(low, &mut high, digits.words().as_chunks().0, strip);
            for i in 0..WIDTH {
                (low[i], below) = (low[i].add(high[i].up(below)), high[i]);
            }
        }
        let top = self.strips() * WIDTH;
        rest[top] = rest[top].add(zero.up(below));
    }

    /// Carries the first `count` vectors, in place and into the next one, and returns their digits.
    #[inline(always)]
    fn carry_low(&self, product: &mut [Sums<COUNT>], count: usize) -> Aligned<FOLD_VECTORS, COUNT> {
        let (mut carrier, mut digits) = (Carrier::new(self.cpu), Aligned::ZERO);
        for (sums, lanes) in product[..count].iter_mut().zip(digits.0.as_flattened_mut()) {
            let carried = carrier.next(*sums);
            carried.store(lanes);
            *sums = carried.sums();
        }
        product[count] = carrier.finish(product[count]);
        digits
    }

    /// Adds one strip of the digits' replacements. `high` stands one digit above `low`.
    #[inline(always)]
    fn fold(
        &self,
        low: &mut [Sums<COUNT>; WIDTH],
        high: &mut [Sums<COUNT>; WIDTH],
        digits: &[[u64; COUNT]],
        strip: usize,
    ) {
        let (mut lows, mut highs) = (*low, *high);
        for (digit, entry) in digits.iter().zip(self.folds[..digits.len()].iter().rev()) {
            let digit = self.cpu.splat(digit);
            for i in 0..WIDTH {
                let entry = self.cpu.load(&entry.0[strip][i]);
                lows[i] = lows[i].add_low(entry, digit);
                highs[i] = highs[i].add_high(entry, digit);
            }
        }
        (*low, *high) = (lows, highs);
    }

    /// The textbook step: `out = (low + q*m) / 2^52 + high`, for the digit q that makes it exact.
    #[inline(always)]
    fn drop_digit(
        &self,
        out: &mut Aligned<WIDTH, STRIPS>,
        low: &[Sums<COUNT>],
        high: &[Sums<COUNT>],
    ) {
        let (cpu, vectors) = (self.cpu, self.vectors());
        let (zero, m) = (cpu.zero().sums(), self.modulus.0.as_flattened());
        let q = low[0].wrapping_mul(cpu.splat(&self.neg_inverse)).splat_first();

        let mut current = low[0].add_low(cpu.load(&m[0]), q);
        let dropped = current.carries().first_only();
        let mut carrier = Carrier::new(cpu);
        for i in 0..vectors {
            let above =
                if i + 1 < vectors { low[i + 1].add_low(cpu.load(&m[i + 1]), q) } else { zero };
            let high = high[i].add_high(cpu.load(&m[i]), q);
            let sums = current.down(above).add(if i == 0 { high.add(dropped) } else { high });
            carrier.next(sums).store(&mut out.0.as_flattened_mut()[i]);
            current = above;
        }
    }
}

/// Turns the vectors of a number into digits, from the lowest up.
pub(super) struct Carrier<const COUNT: usize> {
    /// The high bits of the previous vector's lanes.
    below: Sums<COUNT>,
    ripple: u32,
}

impl<const COUNT: usize> Carrier<COUNT> {
    #[inline(always)]
    pub(super) fn new(cpu: Ifma) -> Self {
        Self { below: cpu.zero().sums(), ripple: 0 }
    }

    #[inline(always)]
    pub(super) fn next(&mut self, sums: Sums<COUNT>) -> Digits<COUNT> {
        let carries = sums.carries();
        // Each lane is now below 2^52 + 2^12.
        let nearly = sums.digits().sums().add(carries.up(self.below));
        self.below = carries;
        nearly.ripple(&mut self.ripple)
    }

    /// Adds what is left over to the vector that follows.
    #[inline(always)]
    fn finish(self, next: Sums<COUNT>) -> Sums<COUNT> {
        next.add(self.below.up(self.below).first_only()).add_carries(self.ripple)
    }
}

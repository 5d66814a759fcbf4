//! A modulus as an odd part times a power of two, and work that runs modulo each.
//!
//! Nothing here knows the caller's integer type, so it is compiled once.

use crypto_bigint::Word;

use super::ring::{Factor, Ring};
use crate::kernel::{self, Cpu, Kernel, OddModulus, Visitor, WORD_BITS, words};

/// Work that can run in any [`Ring`].
pub(crate) trait Job {
    /// `out` is zero, and has room for a residue.
    fn run<K: Kernel>(&mut self, ring: &Ring<K>, out: &mut [Word]);
}

#[derive(Clone, Copy)]
pub(crate) struct Parts<'a> {
    pub(super) cpu: Cpu,
    pub(super) odd: OddModulus<'a>,
    /// R^2 modulo the odd part.
    pub(super) r_squared: &'a [Word],
    /// The modulus is the odd part times 2^twos.
    pub(super) twos: usize,
}

impl Parts<'_> {
    /// Runs `job` modulo each part and combines the results. `out` and `scratch` are zero, and as
    /// long as the modulus.
    #[inline]
    pub(crate) fn run(&self, job: &mut impl Job, out: &mut [Word], scratch: &mut [Word]) {
        self.run_odd(job, out);
        if self.twos > 0 {
            self.run_even(job, out, scratch);
        }
    }

    /// Runs `job` modulo the odd part.
    #[inline]
    pub(crate) fn run_odd(&self, job: &mut impl Job, out: &mut [Word]) {
        // Modulo 1, everything is zero.
        if self.odd.bits() > 1 {
            kernel::montgomery_kernel(self.cpu, self.odd.bits(), Run { parts: self, job, out });
        }
    }

    /// Runs `job` modulo the power of two, and extends `out`, the result modulo the odd part, to
    /// the result modulo both. `scratch` is zero, and as long as `out`.
    #[inline]
    pub(super) fn run_even(&self, job: &mut impl Job, out: &mut [Word], scratch: &mut [Word]) {
        kernel::low_bits_kernel(self.cpu, self.twos, Run { parts: self, job, out: scratch });
        self.combine(out, scratch);
    }

    /// The Chinese remainder theorem, a word at a time: adds to `x` the multiple of the odd part
    /// that makes its low bits those of `low`. The multiplier is below 2^twos, so the sum is below
    /// the modulus.
    pub(super) fn combine(&self, x: &mut [Word], low: &[Word]) {
        for i in 0..self.twos.div_ceil(WORD_BITS) {
            let wanted = low.get(i).copied().unwrap_or(0);
            let factor = x[i].wrapping_sub(wanted).wrapping_mul(self.odd.neg_inverse());
            let factor = factor & words::low_mask(self.twos, i);
            words::add_multiple(&mut x[i..], self.odd.words(), factor);
        }
    }
}

struct Run<'a, J> {
    parts: &'a Parts<'a>,
    job: &'a mut J,
    out: &'a mut [Word],
}

impl<'a, J: Job> Visitor<OddModulus<'a>> for Run<'a, J> {
    #[inline(never)]
    fn visit<K: Kernel>(self, new: impl Fn(&OddModulus<'a>) -> K) {
        let Parts { odd, r_squared, .. } = self.parts;
        self.job.run(&Ring::new(&new(odd), Factor::Odd(*odd), r_squared), self.out);
    }
}

impl<J: Job> Visitor<()> for Run<'_, J> {
    #[inline(never)]
    fn visit<K: Kernel>(self, new: impl Fn(&()) -> K) {
        self.job.run(&Ring::new(&new(&()), Factor::Twos(self.parts.twos), &[]), self.out);
    }
}

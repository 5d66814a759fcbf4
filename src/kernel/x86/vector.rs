//! Eight 64-bit lanes of AVX-512, as safe types.
//!
//! IFMA reads only the low 52 bits of a factor and ignores the rest without complaint. So
//! [`Digits`], which are carried and may be multiplied, are a different type from [`Sums`].
//!
//! Every value descends from an [`Ifma`] token, which is what makes the intrinsics safe. The
//! methods are fast only when inlined into a function that enables the features, and closures do
//! not pass those on reliably, so callers use plain loops.

use core::arch::x86_64::*;

use super::cpu::Ifma;
use crate::kernel::Buffer;

pub(super) const LANES: usize = 8;
pub(super) const DIGIT_BITS: usize = 52;
pub(super) const DIGIT_MAX: u64 = (1 << DIGIT_BITS) - 1;

/// A vector in memory.
pub(super) type Lanes = [u64; LANES];

/// Digits in memory: room for `STRIPS` strips of `WIDTH` vectors.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Aligned<const WIDTH: usize, const STRIPS: usize>(
    pub(super) [[Lanes; WIDTH]; STRIPS],
);

impl<const WIDTH: usize, const STRIPS: usize> Buffer for Aligned<WIDTH, STRIPS> {
    const ZERO: Self = Self([[[0; LANES]; WIDTH]; STRIPS]);

    #[inline]
    fn words(&self) -> &[u64] {
        self.0.as_flattened().as_flattened()
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        self.0.as_flattened_mut().as_flattened_mut()
    }
}

/// Lanes below 2^52.
#[derive(Clone, Copy)]
pub(super) struct Digits(__m512i);

/// Column sums whose carries have not moved on yet. A lane holds 2^12 halves of products.
#[derive(Clone, Copy)]
pub(super) struct Sums(__m512i);

/// All ones in the chosen lanes and zero in the others.
#[derive(Clone, Copy)]
struct Choice(__m512i);

/// A loop over `0..$count`, for a constant count of up to ten. Vectors stay in registers only if
/// all their indices are constants, and the compiler declines to unroll loops this long.
macro_rules! unroll {
    ($index:ident in $count:expr => $body:expr) => {
        unroll!($index in $count => $body, 0 1 2 3 4 5 6 7 8 9)
    };
    ($index:ident in $count:expr => $body:expr, $($value:literal)+) => {{
        const { assert!($count <= 10) };
        $(if const { $value < $count } {
            let $index: usize = $value;
            $body;
        })+
    }};
}
pub(super) use unroll;

macro_rules! avx512 {
    ($intrinsics:expr) => {
        // SAFETY: the caller holds a token or a vector, so the CPU has AVX-512F and IFMA. The
        // only pointers passed come from references to whole `Lanes`.
        unsafe { $intrinsics }
    };
}

impl Ifma {
    #[inline(always)]
    pub(super) fn zero(self) -> Digits {
        Digits(avx512!(_mm512_setzero_si512()))
    }

    #[inline(always)]
    pub(super) fn splat(self, digit: u64) -> Digits {
        debug_assert!(digit <= DIGIT_MAX);
        Digits(avx512!(_mm512_set1_epi64(digit as i64)))
    }

    #[inline(always)]
    pub(super) fn load(self, digits: &Lanes) -> Digits {
        Digits(avx512!(_mm512_loadu_si512(digits.as_ptr().cast())))
    }

    #[inline(always)]
    pub(super) fn load_all<const N: usize>(self, digits: &[Lanes; N]) -> [Digits; N] {
        let mut vectors = [self.zero(); N];
        for i in 0..N {
            vectors[i] = self.load(&digits[i]);
        }
        vectors
    }

    /// Each lane of `out` comes from the entry that its lane of `index` names. The entries are
    /// `stride` apart, and all are read in their first `strips` strips.
    #[inline(always)]
    pub(super) fn select<const WIDTH: usize, const STRIPS: usize>(
        self,
        out: &mut Aligned<WIDTH, STRIPS>,
        table: &[Aligned<WIDTH, STRIPS>],
        stride: usize,
        index: Digits,
        strips: usize,
    ) {
        for (strip, out) in out.0[..strips].iter_mut().enumerate() {
            let (mut found, mut position) = ([self.zero(); WIDTH], self.zero());
            for entry in table.chunks(stride) {
                let choice = position.equals(index);
                for (found, digits) in found.iter_mut().zip(&entry[0].0[strip]) {
                    *found = found.or_if(choice, self.load(digits));
                }
                position = Digits(position.sums().add(self.splat(1).sums()).0);
            }
            for i in 0..WIDTH {
                found[i].store(&mut out[i]);
            }
        }
    }
}

impl Digits {
    #[inline(always)]
    pub(super) fn store(self, out: &mut Lanes) {
        avx512!(_mm512_storeu_si512(out.as_mut_ptr().cast(), self.0));
    }

    #[inline(always)]
    pub(super) fn sums(self) -> Sums {
        Sums(self.0)
    }

    /// The digits of twice the number; lane 7 of `below` gives the lowest bit.
    #[inline(always)]
    pub(super) fn doubled(self, below: Self) -> Self {
        let lower = self.sums().up(below.sums()).0;
        Sums(avx512!(_mm512_or_si512(
            _mm512_add_epi64(self.0, self.0),
            _mm512_srli_epi64::<51>(lower)
        )))
        .digits()
    }

    #[inline(always)]
    pub(super) fn splat_first(self) -> Self {
        Self(avx512!(_mm512_broadcastq_epi64(_mm512_castsi512_si128(self.0))))
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Choice {
        let lanes = avx512!(_mm512_maskz_set1_epi64(_mm512_cmpeq_epi64_mask(self.0, other.0), -1));
        Choice(avx512!(opaque(lanes)))
    }

    /// `self`, with the bits of `other` added in the chosen lanes.
    #[inline(always)]
    fn or_if(self, choice: Choice, other: Self) -> Self {
        Self(avx512!(_mm512_or_si512(self.0, _mm512_and_si512(choice.0, other.0))))
    }
}

/// The identity, hidden from the optimiser, which would otherwise fold a choice into a masked load.
/// That need not touch the lanes that are masked off.
#[inline]
#[target_feature(enable = "avx512f")]
fn opaque(mut lanes: __m512i) -> __m512i {
    // SAFETY: the block holds no instruction.
    unsafe {
        core::arch::asm!("/* {} */", inout(zmm_reg) lanes, options(pure, nomem, nostack, preserves_flags));
    }
    lanes
}

impl Sums {
    #[inline(always)]
    pub(super) fn add(self, other: Self) -> Self {
        Self(avx512!(_mm512_add_epi64(self.0, other.0)))
    }

    /// Adds the low 52 bits of `x * y`.
    #[inline(always)]
    pub(super) fn add_low(self, x: Digits, y: Digits) -> Self {
        Self(avx512!(_mm512_madd52lo_epu64(self.0, x.0, y.0)))
    }

    /// Adds the high 52 bits of `x * y`.
    #[inline(always)]
    pub(super) fn add_high(self, x: Digits, y: Digits) -> Self {
        Self(avx512!(_mm512_madd52hi_epu64(self.0, x.0, y.0)))
    }

    /// `self * factor` modulo 2^52, where the bits that IFMA ignores do not matter.
    #[inline(always)]
    pub(super) fn wrapping_mul(self, factor: Digits) -> Digits {
        Digits(avx512!(_mm512_madd52lo_epu64(_mm512_setzero_si512(), self.0, factor.0)))
    }

    /// The low 52 bits of each lane.
    #[inline(always)]
    pub(super) fn digits(self) -> Digits {
        Digits(avx512!(_mm512_and_si512(self.0, _mm512_set1_epi64(DIGIT_MAX as i64))))
    }

    /// The high 12 bits of each lane.
    #[inline(always)]
    pub(super) fn carries(self) -> Self {
        Self(avx512!(_mm512_srli_epi64::<52>(self.0)))
    }

    /// Every lane moves up by one; lane 7 of `below` enters.
    #[inline(always)]
    pub(super) fn up(self, below: Self) -> Self {
        Self(avx512!(_mm512_alignr_epi64::<7>(self.0, below.0)))
    }

    /// Every lane moves down by one; lane 0 of `above` enters.
    #[inline(always)]
    pub(super) fn down(self, above: Self) -> Self {
        Self(avx512!(_mm512_alignr_epi64::<1>(above.0, self.0)))
    }

    /// Every lane moves down by `count`, from 0 to 8; the low lanes of `above` enter.
    #[inline(always)]
    pub(super) fn down_by(self, count: usize, above: Self) -> Self {
        Self(avx512!({
            let lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
            let sources = _mm512_add_epi64(lanes, _mm512_set1_epi64(count as i64));
            _mm512_permutex2var_epi64(self.0, sources, above.0)
        }))
    }

    /// Lane 0, and zero elsewhere.
    #[inline(always)]
    pub(super) fn first_only(self) -> Self {
        Self(avx512!(_mm512_maskz_mov_epi64(1, self.0)))
    }

    /// Finishes the carrying of lanes below 2^53 - 1. `carry` is 0 or 1, enters at lane 0, and is
    /// replaced by the carry out of lane 7.
    ///
    /// A lane above the largest digit starts a carry, and a lane equal to it passes one on. That is
    /// how bits behave in an addition, so one addition of lane masks finds every lane that a carry
    /// reaches.
    #[inline(always)]
    pub(super) fn ripple(self, carry: &mut u32) -> Digits {
        avx512!({
            let max = _mm512_set1_epi64(DIGIT_MAX as i64);
            let starts = u32::from(_mm512_cmpgt_epu64_mask(self.0, max));
            let passes = u32::from(_mm512_cmpeq_epu64_mask(self.0, max));
            let sum = (starts << 1).wrapping_add(passes).wrapping_add(*carry);
            *carry = sum >> LANES;
            // Modulo 2^52, taking away the largest digit adds one.
            Self(_mm512_mask_sub_epi64(self.0, (sum ^ passes) as u8, self.0, max)).digits()
        })
    }

    /// Adds `word` to lane 0.
    #[inline(always)]
    pub(super) fn add_to_first(self, word: u32) -> Self {
        self.add(Self(avx512!(_mm512_zextsi128_si512(_mm_cvtsi32_si128(word as i32)))))
    }
}

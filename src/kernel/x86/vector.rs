//! Eight 64-bit lanes of AVX-512, as safe types.
//!
//! IFMA reads only the low 52 bits of a factor and ignores the rest without complaint. So
//! [`Digits`], which are carried and may be multiplied, are a different type from [`Sums`].
//!
//! For the methods that cross lanes, a vector holds `COUNT` numbers, one or two, with digit i of
//! number h in lane `COUNT * i + h`.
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
pub(super) struct Digits<const COUNT: usize = 1>(__m512i);

/// Column sums whose carries have not moved on yet. A lane holds 2^12 halves of products.
#[derive(Clone, Copy)]
pub(super) struct Sums<const COUNT: usize = 1>(__m512i);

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
    pub(super) fn zero<const COUNT: usize>(self) -> Digits<COUNT> {
        Digits(avx512!(_mm512_setzero_si512()))
    }

    /// Each number's digit, in all of its lanes.
    #[inline(always)]
    pub(super) fn splat<const COUNT: usize>(self, digits: &[u64; COUNT]) -> Digits<COUNT> {
        debug_assert!(digits.iter().all(|&digit| digit <= DIGIT_MAX));
        let (first, last) = (digits[0] as i64, digits[COUNT - 1] as i64);
        Digits(avx512!(_mm512_setr4_epi64(first, last, first, last)))
    }

    #[inline(always)]
    pub(super) fn load<const COUNT: usize>(self, digits: &Lanes) -> Digits<COUNT> {
        Digits(avx512!(_mm512_loadu_si512(digits.as_ptr().cast())))
    }

    #[inline(always)]
    pub(super) fn load_all<const N: usize, const COUNT: usize>(
        self,
        digits: &[Lanes; N],
    ) -> [Digits<COUNT>; N] {
        let mut vectors = [self.zero(); N];
        for i in 0..N {
            vectors[i] = self.load(&digits[i]);
        }
        vectors
    }

    /// Exchanges `x` and `y` if the low bit of `bit` is set.
    #[inline(always)]
    pub(super) fn swap_if(self, bit: u64, x: &mut [Lanes], y: &mut [Lanes]) {
        let choice = self.splat(&[bit & 1]).equals(self.splat(&[1]));
        for (x, y) in x.iter_mut().zip(y) {
            let (first, second) = (self.load::<1>(x), self.load(y));
            first.replace_if(choice, second).store(x);
            second.replace_if(choice, first).store(y);
        }
    }

    /// Each lane of `out` comes from the entry that its lane of `index` names. The entries are
    /// `stride` apart, and all are read in their first `strips` strips.
    #[inline(always)]
    pub(super) fn select<const WIDTH: usize, const STRIPS: usize, const COUNT: usize>(
        self,
        out: &mut Aligned<WIDTH, STRIPS>,
        table: &[Aligned<WIDTH, STRIPS>],
        stride: usize,
        index: Digits<COUNT>,
        strips: usize,
    ) {
        for (strip, out) in out.0[..strips].iter_mut().enumerate() {
            let (mut found, mut position) = ([self.zero::<COUNT>(); WIDTH], self.zero());
            for entry in table.chunks(stride) {
                let choice = position.equals(index);
                for (found, digits) in found.iter_mut().zip(&entry[0].0[strip]) {
                    *found = found.or_if(choice, self.load(digits));
                }
                position = Digits(position.sums().add(self.splat(&[1; COUNT]).sums()).0);
            }
            for i in 0..WIDTH {
                found[i].store(&mut out[i]);
            }
        }
    }
}

impl<const COUNT: usize> Digits<COUNT> {
    #[inline(always)]
    pub(super) fn store(self, out: &mut Lanes) {
        avx512!(_mm512_storeu_si512(out.as_mut_ptr().cast(), self.0));
    }

    #[inline(always)]
    pub(super) fn sums(self) -> Sums<COUNT> {
        Sums(self.0)
    }

    /// The digits of twice the number; the top digit of `below` gives the lowest bit.
    #[inline(always)]
    pub(super) fn doubled(self, below: Self) -> Self {
        let lower = self.sums().up(below.sums()).0;
        Sums(avx512!(_mm512_or_si512(
            _mm512_add_epi64(self.0, self.0),
            _mm512_srli_epi64::<51>(lower)
        )))
        .digits()
    }

    /// The lowest digit, in place of all.
    #[inline(always)]
    pub(super) fn splat_first(self) -> Self {
        Self(avx512!(match COUNT {
            1 => _mm512_broadcastq_epi64(_mm512_castsi512_si128(self.0)),
            _ => _mm512_broadcast_i32x4(_mm512_castsi512_si128(self.0)),
        }))
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Choice {
        let lanes = avx512!(_mm512_maskz_set1_epi64(_mm512_cmpeq_epi64_mask(self.0, other.0), -1));
        Choice(avx512!(opaque(lanes)))
    }

    /// `other` in the chosen lanes, and `self` elsewhere.
    #[inline(always)]
    fn replace_if(self, choice: Choice, other: Self) -> Self {
        Self(avx512!(_mm512_xor_si512(
            self.0,
            _mm512_and_si512(choice.0, _mm512_xor_si512(self.0, other.0))
        )))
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

impl<const COUNT: usize> Sums<COUNT> {
    #[inline(always)]
    pub(super) fn add(self, other: Self) -> Self {
        Self(avx512!(_mm512_add_epi64(self.0, other.0)))
    }

    /// Adds the low 52 bits of `x * y`.
    #[inline(always)]
    pub(super) fn add_low(self, x: Digits<COUNT>, y: Digits<COUNT>) -> Self {
        Self(avx512!(_mm512_madd52lo_epu64(self.0, x.0, y.0)))
    }

    /// Adds the high 52 bits of `x * y`.
    #[inline(always)]
    pub(super) fn add_high(self, x: Digits<COUNT>, y: Digits<COUNT>) -> Self {
        Self(avx512!(_mm512_madd52hi_epu64(self.0, x.0, y.0)))
    }

    /// `self * factor` modulo 2^52, where the bits that IFMA ignores do not matter.
    #[inline(always)]
    pub(super) fn wrapping_mul(self, factor: Digits<COUNT>) -> Digits<COUNT> {
        Digits(avx512!(_mm512_madd52lo_epu64(_mm512_setzero_si512(), self.0, factor.0)))
    }

    /// The low 52 bits of each lane.
    #[inline(always)]
    pub(super) fn digits(self) -> Digits<COUNT> {
        Digits(avx512!(_mm512_and_si512(self.0, _mm512_set1_epi64(DIGIT_MAX as i64))))
    }

    /// The high 12 bits of each lane.
    #[inline(always)]
    pub(super) fn carries(self) -> Self {
        Self(avx512!(_mm512_srli_epi64::<52>(self.0)))
    }

    /// Every digit moves up by one; the top one of `below` enters.
    #[inline(always)]
    pub(super) fn up(self, below: Self) -> Self {
        Self(avx512!(match COUNT {
            1 => _mm512_alignr_epi64::<7>(self.0, below.0),
            _ => _mm512_alignr_epi64::<6>(self.0, below.0),
        }))
    }

    /// Every digit moves down by one; the lowest of `above` enters.
    #[inline(always)]
    pub(super) fn down(self, above: Self) -> Self {
        Self(avx512!(match COUNT {
            1 => _mm512_alignr_epi64::<1>(above.0, self.0),
            _ => _mm512_alignr_epi64::<2>(above.0, self.0),
        }))
    }

    /// Every digit moves down by `places`, at most a whole vector; the low ones of `above` enter.
    #[inline(always)]
    pub(super) fn down_by(self, places: usize, above: Self) -> Self {
        Self(avx512!({
            let lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
            let sources = _mm512_add_epi64(lanes, _mm512_set1_epi64((COUNT * places) as i64));
            _mm512_permutex2var_epi64(self.0, sources, above.0)
        }))
    }

    /// The lowest digit, and zero elsewhere.
    #[inline(always)]
    pub(super) fn first_only(self) -> Self {
        Self(avx512!(_mm512_maskz_mov_epi64((1 << COUNT) - 1, self.0)))
    }

    /// Finishes the carrying of lanes below 2^53 - 1. Bit 16h of `carries` enters at the lowest digit
    /// of number h, and is replaced by the carry out of its top digit.
    ///
    /// A lane above the largest digit starts a carry, and a lane equal to it passes one on. That is
    /// how bits behave in an addition, so one addition of lane masks finds every lane that a carry
    /// reaches. Each number has a copy of the masks, in which the other's lanes only pass.
    #[inline(always)]
    pub(super) fn ripple(self, carries: &mut u32) -> Digits<COUNT> {
        let (copies, own): (u32, u32) = if COUNT == 1 { (1, 0xff) } else { (0x1_0001, 0xaa_0055) };
        avx512!({
            let max = _mm512_set1_epi64(DIGIT_MAX as i64);
            let starts = u32::from(_mm512_cmpgt_epu64_mask(self.0, max)).wrapping_mul(copies) & own;
            let passes = u32::from(_mm512_cmpeq_epu64_mask(self.0, max)).wrapping_mul(copies)
                | (0xff * copies - own);
            let sum = (starts << 1).wrapping_add(passes).wrapping_add(*carries);
            *carries = sum >> LANES & copies;
            let reached = (sum ^ passes) & own;
            // Modulo 2^52, taking away the largest digit adds one.
            Self(_mm512_mask_sub_epi64(self.0, (reached | reached >> 16) as u8, self.0, max))
                .digits()
        })
    }

    /// Adds the carries that [`ripple`](Self::ripple) left to the lowest digit.
    #[inline(always)]
    pub(super) fn add_carries(self, carries: u32) -> Self {
        self.add(Self(avx512!(_mm512_cvtepu16_epi64(_mm_cvtsi32_si128(carries as i32)))))
    }
}

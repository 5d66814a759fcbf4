//! The ADX backend: rows with two carry chains at once, which no compiler emits by itself.

use core::arch::asm;

use super::cpu::Adx;
use crate::kernel::scalar::{self, Routines, Rows, Words};

/// Its methods are safe to call only on a CPU with ADX and BMI2. That holds because the type is
/// private, and leaves this file only through functions that take an [`Adx`] token.
struct Mulx;

#[inline]
pub(in crate::kernel) fn routines<const CAPACITY: usize>(
    _: Adx,
    len: usize,
    wrapping: bool,
) -> Routines<CAPACITY> {
    let mut routines = Routines::new::<Mulx>(len, wrapping);
    // SAFETY: the token proves AVX2.
    routines.select = |out, table, index, len| unsafe { select(out, table, index, len) };
    routines
}

#[target_feature(enable = "avx2")]
fn select<const CAPACITY: usize>(
    out: &mut Words<CAPACITY>,
    table: &[Words<CAPACITY>],
    index: u64,
    len: usize,
) {
    scalar::select(out, table, index, len);
}

impl Rows for Mulx {
    #[inline(always)]
    fn row<const WIDTH: usize>(window: &mut [u64], strip: &[u64], factor: u64, addend: u64) -> u64 {
        let strip = &strip[..WIDTH];
        let mut low = addend;
        // Each window register is added to the one below it (ADOX, on the overflow flag) and is
        // then free to take the high half of a product. The low half joins on the carry flag
        // (ADCX). So the window slides down a word without a move.
        macro_rules! row {
            ($($below:ident $word:ident $index:literal),+; $top:ident) => {
                // SAFETY: the CPU has ADX and BMI2, as `Mulx` says. The block reads `WIDTH` words
                // of `strip`, which the slicing above has checked.
                unsafe {
                    asm!(
                        "xor {half:e}, {half:e}",
                        $(
                            concat!("adox {", stringify!($below), "}, {", stringify!($word), "}"),
                            concat!("mulx {", stringify!($word), "}, {half}, [{strip} + 8*", $index, "]"),
                            concat!("adcx {", stringify!($below), "}, {half}"),
                        )+
                        "mov {half:e}, 0",
                        concat!("adox {", stringify!($top), "}, {half}"),
                        concat!("adcx {", stringify!($top), "}, {half}"),
                        $($word = inout(reg) window[$index],)+
                        low = inout(reg) low,
                        half = out(reg) _,
                        strip = in(reg) strip.as_ptr(),
                        in("rdx") factor,
                        options(pure, readonly, nostack),
                    )
                }
            };
        }
        match WIDTH {
            1 => row!(low a 0; a),
            2 => row!(low a 0, a b 1; b),
            3 => row!(low a 0, a b 1, b c 2; c),
            4 => row!(low a 0, a b 1, b c 2, c d 3; d),
            5 => row!(low a 0, a b 1, b c 2, c d 3, d e 4; e),
            6 => row!(low a 0, a b 1, b c 2, c d 3, d e 4, e f 5; f),
            7 => row!(low a 0, a b 1, b c 2, c d 3, d e 4, e f 5, f g 6; g),
            8 => row!(low a 0, a b 1, b c 2, c d 3, d e 4, e f 5, f g 6, g h 7; h),
            _ => unreachable!("a strip has one to eight words"),
        }
        low
    }
}

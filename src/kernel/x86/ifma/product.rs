//! Whole products, as uncarried column sums.
//!
//! Digit 8i+s of y times vector j of x belongs s lanes above vector i+j. So the products are
//! gathered by s, all of them aligned, and Horner's rule in s does the shifting: eight moves of one
//! lane in all, in place of one for each digit.

use crate::kernel::x86::cpu::Ifma;
use crate::kernel::x86::vector::{Digits, LANES, Lanes, Sums};

/// Adds `x * y` to `out`.
#[inline(always)]
pub(super) fn mul<const WIDTH: usize>(
    cpu: Ifma,
    out: &mut [[Sums; WIDTH]],
    x: &[[Lanes; WIDTH]],
    y: &[[Lanes; WIDTH]],
) {
    for i in 0..y.len() {
        for j in 0..x.len() {
            accumulate(&mut out[i + j..], &mul_strips(cpu, &x[j], &y[i]));
        }
    }
}

/// Adds `x * x` to `out`. The top bit of x's last digit must be zero.
#[inline(always)]
pub(super) fn square<const WIDTH: usize>(
    cpu: Ifma,
    out: &mut [[Sums; WIDTH]],
    x: &[[Lanes; WIDTH]],
) {
    if let [strip] = x {
        return accumulate(out, &square_strip(cpu, strip));
    }
    for i in 0..x.len() {
        for j in i..x.len() {
            let product = mul_strips(cpu, &x[j], &x[i]);
            accumulate(&mut out[i + j..], &product);
            if j > i {
                accumulate(&mut out[i + j..], &product);
            }
        }
    }
}

#[inline(always)]
fn accumulate<const WIDTH: usize>(out: &mut [[Sums; WIDTH]], product: &[[Sums; WIDTH]; 2]) {
    for half in 0..2 {
        for i in 0..WIDTH {
            out[half][i] = out[half][i].add(product[half][i]);
        }
    }
}

#[inline(always)]
fn mul_strips<const WIDTH: usize>(
    cpu: Ifma,
    x: &[Lanes; WIDTH],
    y: &[Lanes; WIDTH],
) -> [[Sums; WIDTH]; 2] {
    horner::<WIDTH, false>(cpu, &[cpu.load_all(x); 3], y)
}

/// Vector i meets itself once and everything above it twice, so the vectors below it are left out.
#[inline(always)]
fn square_strip<const WIDTH: usize>(cpu: Ifma, x: &[Lanes; WIDTH]) -> [[Sums; WIDTH]; 2] {
    let plain = cpu.load_all(x);
    // The digits of twice the part above vector i. Its lowest vector takes no bit from below.
    let (mut doubled_lowest, mut doubled) = (plain, plain);
    for j in 1..WIDTH {
        doubled_lowest[j] = plain[j].doubled(cpu.zero());
        doubled[j] = plain[j].doubled(plain[j - 1]);
    }
    horner::<WIDTH, true>(cpu, &[plain, doubled_lowest, doubled], x)
}

/// Vector i of y meets vector j of `x[0]`, `x[1]` or `x[2]` where j is i, i+1 or anything else.
#[inline(always)]
fn horner<const WIDTH: usize, const SQUARE: bool>(
    cpu: Ifma,
    x: &[[Digits; WIDTH]; 3],
    y: &[Lanes; WIDTH],
) -> [[Sums; WIDTH]; 2] {
    let zero = cpu.zero().sums();
    let mut product = [[zero; WIDTH]; 2];
    let sums = product.as_flattened_mut();
    for lane in (0..LANES).rev() {
        // High halves belong one digit further up, so they go in before the move.
        add_halves::<WIDTH, SQUARE, true>(cpu, sums, x, y, lane);
        for i in (0..2 * WIDTH).rev() {
            sums[i] = sums[i].up(if i > 0 { sums[i - 1] } else { zero });
        }
        add_halves::<WIDTH, SQUARE, false>(cpu, sums, x, y, lane);
    }
    product
}

#[inline(always)]
fn add_halves<const WIDTH: usize, const SQUARE: bool, const HIGH: bool>(
    cpu: Ifma,
    sums: &mut [Sums],
    x: &[[Digits; WIDTH]; 3],
    y: &[Lanes; WIDTH],
    lane: usize,
) {
    for i in 0..WIDTH {
        let digit = cpu.splat(y[i][lane]);
        for j in 0..WIDTH {
            if !SQUARE || j >= i {
                let (sum, x) = (sums[i + j], x[j.wrapping_sub(i).min(2)][j]);
                sums[i + j] = if HIGH { sum.add_high(x, digit) } else { sum.add_low(x, digit) };
            }
        }
    }
}

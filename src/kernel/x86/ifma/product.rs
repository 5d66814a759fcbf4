//! Whole products, as uncarried column sums.
//!
//! Digit 8i+s of y times vector j of x belongs s lanes above vector i+j. So the products are
//! gathered by s, all of them aligned, and Horner's rule in s does the shifting: eight moves of one
//! lane in all, in place of one for each digit. Two numbers to a vector make it four moves.

use crate::kernel::x86::cpu::Ifma;
use crate::kernel::x86::vector::{Digits, LANES, Lanes, Sums, unroll};

/// Up to this many vectors, latency limits a product; above, the number of instructions does.
const NARROW: usize = 4;

/// Adds `x * y` to `out`.
#[inline(always)]
pub(super) fn mul<const WIDTH: usize, const COUNT: usize>(
    cpu: Ifma,
    out: &mut [[Sums<COUNT>; WIDTH]],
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
pub(super) fn square<const WIDTH: usize, const COUNT: usize>(
    cpu: Ifma,
    out: &mut [[Sums<COUNT>; WIDTH]],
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
fn accumulate<const WIDTH: usize, const COUNT: usize>(
    out: &mut [[Sums<COUNT>; WIDTH]],
    product: &[[Sums<COUNT>; WIDTH]; 2],
) {
    for half in 0..2 {
        for i in 0..WIDTH {
            out[half][i] = out[half][i].add(product[half][i]);
        }
    }
}

#[inline(always)]
fn mul_strips<const WIDTH: usize, const COUNT: usize>(
    cpu: Ifma,
    x: &[Lanes; WIDTH],
    y: &[Lanes; WIDTH],
) -> [[Sums<COUNT>; WIDTH]; 2] {
    horner::<WIDTH, COUNT, false>(cpu, &[cpu.load_all(x); 3], y)
}

/// Vector i meets itself once and everything above it twice, so the vectors below it are left out.
#[inline(always)]
fn square_strip<const WIDTH: usize, const COUNT: usize>(
    cpu: Ifma,
    x: &[Lanes; WIDTH],
) -> [[Sums<COUNT>; WIDTH]; 2] {
    let plain = cpu.load_all(x);
    // The digits of twice the part above vector i. Its lowest vector takes no bit from below.
    let (mut doubled_lowest, mut doubled) = (plain, plain);
    for j in 1..WIDTH {
        doubled_lowest[j] = plain[j].doubled(cpu.zero());
        doubled[j] = plain[j].doubled(plain[j - 1]);
    }
    horner::<WIDTH, COUNT, true>(cpu, &[plain, doubled_lowest, doubled], x)
}

/// Vector i of y meets vector j of `x[0]`, `x[1]` or `x[2]` where j is i, i+1 or anything else.
#[inline(always)]
fn horner<const WIDTH: usize, const COUNT: usize, const SQUARE: bool>(
    cpu: Ifma,
    x: &[[Digits<COUNT>; WIDTH]; 3],
    y: &[Lanes; WIDTH],
) -> [[Sums<COUNT>; WIDTH]; 2] {
    let zero = cpu.zero().sums();
    let mut product = [[zero; WIDTH]; 2];
    let sums = product.as_flattened_mut();
    // Left to itself, the compiler picks y's digits out of registers with shuffles, which are
    // scarcer than loads.
    let y = core::hint::black_box(y);
    // High halves belong one digit further up, so they go in a move earlier.
    add_halves::<WIDTH, COUNT, SQUARE, true>(cpu, sums, x, y, LANES / COUNT - 1);
    for place in (1..LANES / COUNT).rev() {
        // Few sums make a chain that is too long for the multiplier's latency. Then each round
        // starts from zero, and so need not wait for the one before.
        let mut fresh = [[zero; WIDTH]; 2];
        shift_up(sums, zero);
        let round = if WIDTH <= NARROW { fresh.as_flattened_mut() } else { &mut *sums };
        add_halves::<WIDTH, COUNT, SQUARE, false>(cpu, round, x, y, place);
        add_halves::<WIDTH, COUNT, SQUARE, true>(cpu, round, x, y, place - 1);
        if WIDTH <= NARROW {
            for (sum, fresh) in sums.iter_mut().zip(fresh.as_flattened()) {
                *sum = sum.add(*fresh);
            }
        }
    }
    shift_up(sums, zero);
    add_halves::<WIDTH, COUNT, SQUARE, false>(cpu, sums, x, y, 0);
    product
}

#[inline(always)]
fn shift_up<const COUNT: usize>(sums: &mut [Sums<COUNT>], zero: Sums<COUNT>) {
    for i in (0..sums.len()).rev() {
        sums[i] = sums[i].up(if i > 0 { sums[i - 1] } else { zero });
    }
}

#[inline(always)]
fn add_halves<const WIDTH: usize, const COUNT: usize, const SQUARE: bool, const HIGH: bool>(
    cpu: Ifma,
    sums: &mut [Sums<COUNT>],
    x: &[[Digits<COUNT>; WIDTH]; 3],
    y: &[Lanes; WIDTH],
    place: usize,
) {
    unroll!(i in WIDTH => {
        let digit = cpu.splat(&y[i].as_chunks().0[place]);
        for j in 0..WIDTH {
            if !SQUARE || j >= i {
                let (sum, x) = (sums[i + j], x[j.wrapping_sub(i).min(2)][j]);
                sums[i + j] = if HIGH { sum.add_high(x, digit) } else { sum.add_low(x, digit) };
            }
        }
    });
}

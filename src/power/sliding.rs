//! The sliding window: each window starts and ends on a one bit, so the table needs only odd powers
//! and the zeros between windows cost only squarings.

use arrayvec::ArrayVec;

use super::{Exponent, Multiply, binary};

const MAX_WIDTH: usize = 6;

/// The width with the fewest multiplications: 2^(width-1) for the table, and one for each window.
#[inline]
fn width_vartime(exponent: Exponent) -> usize {
    let bits = exponent.bits();
    let (width, windows) = match bits {
        ..=24 => (2, bits / 3),
        25..=80 => (3, bits / 4),
        81..=240 => (4, bits / 5),
        241..=672 => (5, bits / 6),
        _ => (MAX_WIDTH, bits / (MAX_WIDTH + 1)),
    };
    let cost = (1 << (width - 1)) + windows;
    // With no table, each one bit costs a multiplication. 65537 has two.
    if exponent.weight_vartime() <= cost { 1 } else { width }
}

#[inline]
pub(super) fn pow_vartime<M: Multiply>(m: &M, base: &M::Element, exponent: Exponent) -> M::Element {
    let exponent = exponent.trimmed_vartime();
    match width_vartime(exponent) {
        1 => binary::left_to_right_vartime(m, base, exponent),
        width => slide_vartime(m, base, exponent, width),
    }
}

/// The exponent's top bit must be one.
#[inline(never)] // keeps the table off the stack of short exponents
fn slide_vartime<M: Multiply>(
    m: &M,
    base: &M::Element,
    exponent: Exponent,
    width: usize,
) -> M::Element {
    let mut square = base.clone();
    m.square(&mut square);
    let mut odd_powers = ArrayVec::<_, { 1 << (MAX_WIDTH - 1) }>::new();
    odd_powers.push(base.clone());
    for i in 1..1 << (width - 1) {
        odd_powers.push(odd_powers[i - 1].clone());
        m.mul(&mut odd_powers[i], &square);
    }

    // The window whose top bit is just below `end`: its lowest position, and its power.
    let window_below = |end: usize| {
        let start = end.saturating_sub(width);
        let digit = exponent.window(start, end - start) as usize;
        let zeros = digit.trailing_zeros() as usize;
        (start + zeros, &odd_powers[digit >> zeros >> 1])
    };

    // `power` is the base raised to the bits from `done` up.
    let (mut done, first) = window_below(exponent.bits());
    let mut power = first.clone();
    m.reached(done, &power, None);
    while let end @ 1.. = exponent.length_below_vartime(done) {
        let (start, entry) = window_below(end);
        m.square_times(&mut power, done - start);
        m.mul(&mut power, entry);
        done = start;
        m.reached(done, &power, None);
    }
    m.square_times(&mut power, done);
    m.reached(0, &power, None);
    power
}

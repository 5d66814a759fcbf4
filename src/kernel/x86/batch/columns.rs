//! Montgomery multiplication by columns of tiles.
//!
//! All tile products whose indices have the same sum land on the same ten digits, so those stay in
//! registers: ten loads feed fifty multiplications. With d digits, a sum gathers at most 4d halves
//! of products and one carry, and d is at most 160, far from the 2^12 that a lane holds.

use super::{Batch, Numbers, TILE};
use crate::kernel::Buffer;
use crate::kernel::x86::vector::{Digits, Lanes, Sums};

type Tile = [Lanes; TILE];
type Column = [Sums; 2 * TILE];

impl<const CAPACITY: usize> Batch<CAPACITY> {
    /// `x = (x*y + q*m) / R`, for the q below R that makes the division exact. No `y` means `x`.
    #[inline(always)]
    pub(super) fn multiply(&self, x: &mut Numbers<CAPACITY>, y: Option<&Numbers<CAPACITY>>) {
        let (tiles, zero) = (self.tiles(), self.cpu.zero().sums());
        let mut q = Numbers::<CAPACITY>::ZERO;
        let (x, q, m) = (&mut x.0[..tiles], &mut q.0[..tiles], &self.moduli.0[..tiles]);
        let mut sums = [zero; 2 * TILE];

        for column in 0..tiles {
            self.add_factors(&mut sums, x, y, 0..column + 1);
            self.add_products(&mut sums, &q[..column], &m[1..column + 1]);
            self.clear_low_half(&mut sums, &mut q[column]);
            shift_down(&mut sums, zero);
        }
        // From here on, tiles below `first` are no longer read, so the result can replace them.
        for first in 1..tiles {
            self.add_factors(&mut sums, x, y, first..tiles);
            self.add_products(&mut sums, &q[first..], &m[first..]);
            carry_low_half(&mut sums, &mut x[first - 1]);
            shift_down(&mut sums, zero);
        }
        carry_low_half(&mut sums, &mut x[tiles - 1]);
    }

    /// Adds the column of x*y that the tiles in `range` make. The high half of `sums` is zero.
    #[inline(always)]
    fn add_factors(
        &self,
        sums: &mut Column,
        x: &[Tile],
        y: Option<&Numbers<CAPACITY>>,
        range: core::ops::Range<usize>,
    ) {
        match y {
            Some(y) => self.add_products(sums, &x[range.clone()], &y.0[range]),
            None => self.add_square(sums, &x[range]),
        }
    }

    /// Adds the products of x, read upwards, with y, read downwards.
    #[inline(always)]
    fn add_products(&self, sums: &mut Column, x: &[Tile], y: &[Tile]) {
        for (x, y) in x.iter().zip(y.iter().rev()) {
            let y = self.cpu.load_all(y);
            for i in 0..TILE {
                add_row(&mut sums[i..], self.cpu.load(&x[i]), &y);
            }
        }
    }

    /// As [`add_products`](Self::add_products) of x with itself. Each product of two different
    /// digits occurs twice, so it is computed once and doubled.
    #[inline(always)]
    fn add_square(&self, sums: &mut Column, x: &[Tile]) {
        let mut twice = [self.cpu.zero().sums(); 2 * TILE];
        let (low, high) = x.split_at(x.len() / 2);
        self.add_products(&mut twice, low, high);
        if high.len() > low.len() {
            let middle = self.cpu.load_all(&high[0]);
            for i in 0..TILE {
                add_row(&mut twice[2 * i + 1..], middle[i], &middle[i + 1..]);
                add_row(&mut sums[2 * i..], middle[i], &middle[i..=i]);
            }
        }
        for i in 0..2 * TILE {
            sums[i] = sums[i].add(twice[i].add(twice[i]));
        }
    }

    /// Finds the next tile of q, and adds its product with the lowest tile of m.
    #[inline(always)]
    fn clear_low_half(&self, sums: &mut Column, q: &mut Tile) {
        let (m, neg_inverse) =
            (self.cpu.load_all(&self.moduli.0[0]), self.cpu.load(&self.neg_inverses));
        for i in 0..TILE {
            let digit = sums[i].wrapping_mul(neg_inverse);
            digit.store(&mut q[i]);
            add_row(&mut sums[i..], digit, &m);
            sums[i + 1] = sums[i + 1].add(sums[i].carries());
        }
    }
}

/// All low halves first, so that no multiplication waits for the one just before it.
#[inline(always)]
fn add_row(sums: &mut [Sums], digit: Digits, digits: &[Digits]) {
    for j in 0..digits.len() {
        sums[j] = sums[j].add_low(digit, digits[j]);
    }
    for j in 0..digits.len() {
        sums[j + 1] = sums[j + 1].add_high(digit, digits[j]);
    }
}

#[inline(always)]
fn carry_low_half(sums: &mut Column, out: &mut Tile) {
    for i in 0..TILE {
        sums[i].digits().store(&mut out[i]);
        sums[i + 1] = sums[i + 1].add(sums[i].carries());
    }
}

#[inline(always)]
fn shift_down(sums: &mut Column, zero: Sums) {
    for i in 0..TILE {
        (sums[i], sums[TILE + i]) = (sums[TILE + i], zero);
    }
}

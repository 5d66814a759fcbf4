//! The IFMA backend for eight numbers at once: a vector holds the same digit of each.
//!
//! Nothing crosses lanes, so the multiplier is the only limit. R is at least 4m, and elements are
//! carried and below 2m: (2m * 2m + R*m) / R is at most 2m, so no product needs a subtraction.

mod columns;

use super::cpu::Ifma;
use super::digits;
use super::vector::{Aligned, DIGIT_BITS, DIGIT_MAX, LANES, Lanes};
use crate::kernel::batch::{BatchClass, BatchKernel, BatchVisitor};
use crate::kernel::{Buffer, OddModulus};

/// Digits are multiplied five by five. Five digits are 260 bits, so the usual multiples of 256 fit
/// with their two spare bits and waste almost nothing.
const TILE: usize = 5;
const TILE_BITS: usize = TILE * DIGIT_BITS;

pub(in crate::kernel) fn class(bits: usize) -> Option<BatchClass> {
    let tiles = (bits + 2).div_ceil(TILE_BITS);
    // One word is faster in scalar code, and the widest numbers fill the multiplier by themselves.
    (bits > 64 && tiles <= 32)
        .then_some(BatchClass { radix_bits: tiles * TILE_BITS, min_lanes: (tiles + 1).min(7) })
}

pub(in crate::kernel) fn kernel(
    cpu: Ifma,
    class: BatchClass,
    moduli: &[OddModulus; LANES],
    visitor: impl BatchVisitor<LANES>,
) {
    let tiles = class.radix_bits / TILE_BITS;
    match tiles {
        1 => Batch::<1>::run(cpu, tiles, moduli, visitor),
        2 => Batch::<2>::run(cpu, tiles, moduli, visitor),
        3..=4 => Batch::<4>::run(cpu, tiles, moduli, visitor),
        5..=8 => Batch::<8>::run(cpu, tiles, moduli, visitor),
        9..=16 => Batch::<16>::run(cpu, tiles, moduli, visitor),
        _ => Batch::<32>::run(cpu, tiles, moduli, visitor),
    }
}

type Numbers<const CAPACITY: usize> = Aligned<TILE, CAPACITY>;

struct Batch<const CAPACITY: usize> {
    cpu: Ifma,
    tiles: usize,
    moduli: Numbers<CAPACITY>,
    /// -1/m modulo 2^52.
    neg_inverses: Lanes,
}

impl<const CAPACITY: usize> Batch<CAPACITY> {
    #[inline(never)] // keeps the larger capacities off the stack
    fn run(
        cpu: Ifma,
        tiles: usize,
        moduli: &[OddModulus; LANES],
        visitor: impl BatchVisitor<LANES>,
    ) {
        let neg_inverses = moduli.map(|m| m.neg_inverse() & DIGIT_MAX);
        let mut kernel = Self { cpu, tiles, moduli: Buffer::ZERO, neg_inverses };
        let mut numbers = Buffer::ZERO;
        for (lane, m) in moduli.iter().enumerate() {
            kernel.put(&mut numbers, lane, m.words());
        }
        kernel.moduli = numbers;
        visitor.visit(&kernel);
    }

    /// A constant for the two smallest capacities.
    #[inline(always)]
    fn tiles(&self) -> usize {
        if CAPACITY <= 2 { CAPACITY } else { self.tiles.min(CAPACITY) }
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn mul_vectors(&self, x: &mut Numbers<CAPACITY>, y: &Numbers<CAPACITY>) {
        self.multiply(x, Some(y));
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn square_vectors(&self, x: &mut Numbers<CAPACITY>) {
        self.multiply(x, None);
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    fn select_vectors(
        &self,
        out: &mut Numbers<CAPACITY>,
        table: &[Numbers<CAPACITY>],
        index: &Lanes,
    ) {
        self.cpu.select(out, table, 1, self.cpu.load::<1>(index), self.tiles());
    }
}

impl<const CAPACITY: usize> BatchKernel<LANES> for Batch<CAPACITY> {
    type Element = Numbers<CAPACITY>;

    /// (2m + (R - 1)m) / R is below m + 1.
    const EXCESS_BITS: usize = 0;

    fn put(&self, x: &mut Self::Element, lane: usize, words: &[u64]) {
        for (i, lanes) in x.0[..self.tiles()].as_flattened_mut().iter_mut().enumerate() {
            lanes[lane] = digits::digit(words, i);
        }
    }

    fn take(&self, x: &Self::Element, lane: usize, words: &mut [u64]) {
        let x = x.0[..self.tiles()].as_flattened();
        for (i, word) in words.iter_mut().enumerate() {
            *word = digits::word(i, |j| x.get(j).map_or(0, |lanes| lanes[lane]));
        }
    }

    #[inline]
    fn mul(&self, x: &mut Self::Element, y: &Self::Element) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.mul_vectors(x, y) }
    }

    #[inline]
    fn square(&self, x: &mut Self::Element) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.square_vectors(x) }
    }

    #[inline]
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], index: Lanes) {
        // SAFETY: `self.cpu` proves the features.
        unsafe { self.select_vectors(out, table, &index) }
    }
}

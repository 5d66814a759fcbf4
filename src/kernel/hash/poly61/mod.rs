//! Horner's rule over bytes, modulo 2^61 - 1.
//!
//! k steps of `h = h*x + byte` are one step `h = h*x^k + dot`, where `dot` is the dot product of k
//! bytes with the powers of x. No dot product waits for `h`, which breaks the serial chain. Short
//! inputs take k = 4 with whole powers; long ones take k = 256 with the powers in a [`Table`].

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
mod avx512;
mod table;

use super::p61::{canonical, fold, mul, wide_mul};
use crate::kernel::Cpu;
use table::{BLOCK, Table};

/// Eight would be faster under a prepared key, but leave no gain at 16 bytes under a fresh one.
const WORD: usize = 4;

/// From this many bytes on, a [`Table`] repays the time to build it.
const TABLE_FROM: usize = 4 * BLOCK;

/// x^4, x^3, x^2 and x, each below p.
#[derive(Clone, Copy)]
pub(crate) struct Powers([u64; WORD]);

impl Powers {
    /// Takes `x < p`.
    #[inline]
    pub(crate) fn new(x: u64) -> Self {
        let x2 = mul(x, x);
        Self([mul(x2, x2), mul(x2, x), x2, x])
    }

    #[inline]
    pub(crate) fn x(&self) -> u64 {
        self.0[WORD - 1]
    }

    /// Takes `h <= p + 4` and up to [`WORD`] bytes; gives `h <= p + 4`.
    #[inline(always)]
    fn step(&self, h: u64, bytes: &[u8]) -> u64 {
        let Some((&last, bytes)) = bytes.split_last() else { return h };
        let powers = &self.0[WORD - 1 - bytes.len()..];
        let terms = bytes.iter().zip(&powers[1..]).map(|(&b, &power)| wide_mul(b.into(), power));
        fold(terms.sum::<u128>() + u128::from(last) + wide_mul(h, powers[0]))
    }
}

/// Continues the hash `h < p` over `bytes`. The result is below p.
#[inline]
pub(crate) fn absorb(cpu: Cpu, powers: &Powers, mut h: u64, mut bytes: &[u8]) -> u64 {
    if bytes.len() >= TABLE_FROM {
        let (blocks, rest) = bytes.as_chunks();
        (h, bytes) = (absorb_blocks(cpu, powers, h, blocks), rest);
    }
    let (words, rest) = bytes.as_chunks::<WORD>();
    h = words.iter().fold(h, |h, word| powers.step(h, word));
    canonical(powers.step(h, rest))
}

/// Out of line, so that short inputs do not pay for the table's stack frame.
#[inline(never)]
fn absorb_blocks(cpu: Cpu, powers: &Powers, h: u64, blocks: &[[u8; BLOCK]]) -> u64 {
    absorb_with(cpu, &Table::new(powers), h, blocks)
}

fn absorb_with(cpu: Cpu, table: &Table, h: u64, blocks: &[[u8; BLOCK]]) -> u64 {
    match cpu {
        Cpu::Portable => blocks.iter().fold(h, |h, block| table.step(h, table.dot(block))),
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Adx(adx) => avx2::absorb(adx, table, h, blocks),
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Ifma(ifma) => match avx512::Vnni::detect() {
            Some(vnni) => avx512::absorb(vnni, table, h, blocks),
            None => avx2::absorb(ifma.adx(), table, h, blocks),
        },
    }
}

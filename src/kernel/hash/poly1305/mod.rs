//! Horner's rule over 16-byte blocks, modulo 2^130 - 5.

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
mod avx512;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
mod lanes;
mod scalar;

use crate::kernel::Cpu;
pub(crate) use scalar::{Clamped, Residue};

pub(crate) const BLOCK: usize = 16;
pub(crate) type Block = [u8; BLOCK];

/// Continues `h = (h + block + 2^128) * r` over whole blocks.
#[inline]
pub(crate) fn absorb(cpu: Cpu, r: Clamped, h: Residue, blocks: &[Block]) -> Residue {
    let (h, rest) = match cpu {
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Adx(adx) if blocks.len() >= avx2::FROM_BLOCKS => avx2::absorb(adx, r, h, blocks),
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Ifma(ifma) if blocks.len() >= avx512::FROM_BLOCKS => {
            avx512::absorb(ifma, r, h, blocks)
        }
        _ => (h, blocks),
    };
    rest.iter().fold(h, |h, block| h.step(u128::from_le_bytes(*block), 1, r))
}

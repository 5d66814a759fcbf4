//! Which kernel serves a modulus of a given size on a given CPU.

#[cfg(feature = "alloc")]
use crypto_bigint::Word;

use super::scalar::{Portable, Routines, Scalar};
use super::small::Small;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
use super::x86::{adx, ifma};
use super::{Cpu, Kernel, MAX_BITS, OddModulus, WORD_BITS};

/// Work that can run on any kernel. Mark `visit` as `#[inline(never)]`, or every size pays for the
/// stack frame of the largest.
pub(crate) trait Visitor<Modulus> {
    /// `new` builds the kernel.
    fn visit<K: Kernel>(self, new: impl Fn(&Modulus) -> K);
}

/// The logarithm of R in the kernel that [`montgomery_kernel`] picks. Moduli with equal R get
/// the same kernel.
#[inline]
pub(crate) fn radix_bits(cpu: Cpu, bits: usize) -> usize {
    match cpu {
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Ifma(_) if bits >= ifma::MIN_BITS => ifma::radix_bits(bits),
        _ => bits.next_multiple_of(WORD_BITS),
    }
}

/// Calls `$body` with the smallest capacity that holds `$len` words.
macro_rules! with_capacity {
    ($len:expr, |$capacity:ident| $body:expr) => {
        with_capacity!($len, |$capacity| $body, 4 8 16 32 64 128)
    };
    ($len:expr, |$capacity:ident| $body:expr, $($size:literal)+) => {
        $(if $len <= $size {
            const $capacity: usize = $size;
            $body
        } else)+ {
            const $capacity: usize = MAX_BITS / WORD_BITS;
            $body
        }
    };
}

/// Runs `visitor` on the kernel for odd moduli of `bits` bits.
#[inline]
pub(crate) fn montgomery_kernel<'m>(cpu: Cpu, bits: usize, visitor: impl Visitor<OddModulus<'m>>) {
    let len = bits.div_ceil(WORD_BITS);
    match (len, cpu) {
        (1, _) => visitor.visit(Small::<1>::new),
        (2, _) => visitor.visit(Small::<2>::new),
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        (_, Cpu::Ifma(cpu)) if bits >= ifma::MIN_BITS => ifma::kernel(cpu, bits, visitor),
        _ => with_capacity!(len, |CAPACITY| {
            visitor.visit(|m| Scalar::<CAPACITY>::montgomery(m, routines(cpu, len, false)))
        }),
    }
}

/// Runs `visitor` on the kernel for a power of two of up to `bits` bits. Its R is 1.
#[inline]
pub(crate) fn low_bits_kernel(cpu: Cpu, bits: usize, visitor: impl Visitor<()>) {
    let len = bits.div_ceil(WORD_BITS);
    with_capacity!(len, |CAPACITY| {
        visitor.visit(|()| Scalar::<CAPACITY>::wrapping(len, routines(cpu, len, true)))
    })
}

/// The whole product `x * y`, or `x * x` without `y`.
#[cfg(feature = "alloc")]
pub(crate) fn multiply(cpu: Cpu, out: &mut [Word], x: &[Word], y: Option<&[Word]>) {
    let longer = y.map_or(0, <[Word]>::len).max(x.len());
    let scratch = &mut zeroize::Zeroizing::new(alloc::vec![0; 5 * longer]);
    match cpu {
        Cpu::Portable => super::scalar::multiply::<Portable>(out, x, y, scratch),
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Adx(cpu) => adx::multiply(cpu, out, x, y, scratch),
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Ifma(cpu) => adx::multiply(cpu.adx(), out, x, y, scratch),
    }
}

#[inline]
fn routines<const CAPACITY: usize>(cpu: Cpu, len: usize, wrapping: bool) -> Routines<CAPACITY> {
    match cpu {
        Cpu::Portable => Routines::new::<Portable>(len, wrapping),
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Adx(cpu) => adx::routines(cpu, len, wrapping),
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Ifma(cpu) => adx::routines(cpu.adx(), len, wrapping),
    }
}

//! Kernels that hold several numbers at once, each with its own modulus.

// Only x86-64 has such kernels.
#![cfg_attr(
    not(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2")),
    allow(dead_code, unused_variables)
)]

use crypto_bigint::Word;

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
use super::x86::batch as ifma;
use super::{Buffer, Cpu, OddModulus};

pub(crate) const LANES: usize = 8;

/// [`Kernel`](super::Kernel) for `COUNT` numbers, which share R.
pub(crate) trait BatchKernel<const COUNT: usize> {
    type Element: Buffer;

    /// A product with 1 is at most this much longer than its modulus, and below R.
    const EXCESS_BITS: usize;

    /// Sets one lane to a number that is at most its modulus.
    fn put(&self, x: &mut Self::Element, lane: usize, words: &[Word]);

    /// Reads one lane, which must fit in `words`.
    fn take(&self, x: &Self::Element, lane: usize, words: &mut [Word]);

    /// `x = x * y / R`
    fn mul(&self, x: &mut Self::Element, y: &Self::Element);

    fn square(&self, x: &mut Self::Element);

    fn select(&self, out: &mut Self::Element, table: &[Self::Element], index: [Word; COUNT]);
}

pub(crate) trait BatchVisitor<const COUNT: usize> {
    fn visit<K: BatchKernel<COUNT>>(self, kernel: &K);
}

/// Moduli of one class can share a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BatchClass {
    pub(crate) radix_bits: usize,
    /// With fewer lanes in use, one power at a time is faster.
    pub(crate) min_lanes: usize,
}

impl BatchClass {
    /// `None` where batches are no faster than single powers.
    pub(crate) fn of(cpu: Cpu, bits: usize) -> Option<Self> {
        match cpu {
            #[cfg(all(
                target_arch = "x86_64",
                target_pointer_width = "64",
                target_feature = "sse2"
            ))]
            Cpu::Ifma(_) => ifma::class(bits),
            _ => None,
        }
    }

    /// Runs `visitor` on the kernel for `moduli`, which are of this class on this `cpu`.
    pub(crate) fn run(
        self,
        cpu: Cpu,
        moduli: &[OddModulus; LANES],
        visitor: impl BatchVisitor<LANES>,
    ) {
        match cpu {
            #[cfg(all(
                target_arch = "x86_64",
                target_pointer_width = "64",
                target_feature = "sse2"
            ))]
            Cpu::Ifma(cpu) => ifma::kernel(cpu, self, moduli, visitor),
            _ => unreachable!("only a backend with batches has classes"),
        }
    }
}

/// Runs `visitor` if `cpu` has a kernel for both `moduli` at once, and says whether it has. They
/// have the same [`radix_bits`](super::radix_bits), and so has the kernel.
#[cfg(feature = "rsa")]
pub(crate) fn try_pair(cpu: Cpu, moduli: &[OddModulus; 2], visitor: impl BatchVisitor<2>) -> bool {
    match cpu {
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
        Cpu::Ifma(cpu) => super::x86::ifma::pair::try_kernel(cpu, moduli, visitor),
        _ => false,
    }
}

//! Arithmetic that is tuned for a CPU. All of the crate's `unsafe` is here.
//!
//! Numbers are little-endian slices of words. Lengths and bit lengths are public; no branch or
//! address depends on anything else.

mod backend;
#[cfg(feature = "alloc")]
pub(crate) mod batch;
mod dispatch;
pub(crate) mod hash;
pub(crate) mod karatsuba;
mod mask;
mod odd_modulus;
mod scalar;
mod small;
pub(crate) mod words;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", target_feature = "sse2"))]
mod x86;

use crypto_bigint::Word;

pub(crate) use backend::Cpu;
pub use backend::{Backend, BackendError};
#[cfg(feature = "alloc")]
pub(crate) use dispatch::multiply;
pub(crate) use dispatch::{Visitor, low_bits_kernel, montgomery_kernel, radix_bits};
pub(crate) use mask::Mask;
pub(crate) use odd_modulus::{Constants, OddModulus};

pub(crate) const WORD_BITS: usize = Word::BITS as usize;

/// The widest modulus that has a kernel.
pub(crate) const MAX_BITS: usize = 32_768;

/// Multiplication modulo one m, with a radix R that depends on the kernel: see [`radix_bits`].
///
/// An element stands for a residue but need not be below m. Each kernel has its own bound, which
/// all operations keep.
pub(crate) trait Kernel {
    type Element: Buffer;

    /// Turns the words of a number that is at most m into an element.
    #[inline]
    fn import(&self, _: &mut Self::Element) {}

    /// Turns an element back into words, unreduced. Returns a bound on their bit length.
    fn export(&self, x: &mut Self::Element) -> usize;

    /// `x = x * y / R`
    fn mul(&self, x: &mut Self::Element, y: &Self::Element);

    /// `x = x * x / R`
    fn square(&self, x: &mut Self::Element);

    /// [`square`](Self::square), `count` times. A kernel that is called through a pointer can save
    /// the calls.
    #[inline(always)]
    fn square_times(&self, x: &mut Self::Element, count: usize) {
        (0..count).for_each(|_| self.square(x));
    }

    /// `x = x + imported`. At most four additions may follow one another without a product.
    fn add(&self, x: &mut Self::Element, imported: &Self::Element);

    /// Exchanges `x` and `y` if the low bit of `bit` is set.
    #[inline]
    fn swap_if(&self, bit: Word, x: &mut Self::Element, y: &mut Self::Element) {
        words::swap_if(Mask::odd(bit), x.words_mut(), y.words_mut());
    }

    /// `out = table[stride * index]`, reading every entry at a multiple of `stride`.
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], stride: usize, index: Word);
}

/// Storage of a fixed size, with room for the modulus's words.
pub(crate) trait Buffer: Copy + Send + Sync + 'static {
    const ZERO: Self;

    fn words(&self) -> &[Word];

    fn words_mut(&mut self) -> &mut [Word];
}

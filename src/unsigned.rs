//! The integer types that the library takes.

#[cfg(feature = "alloc")]
use crypto_bigint::BoxedUint;
use crypto_bigint::{Uint, Word};
use subtle::CtOption;
use zeroize::Zeroize;

/// [`Uint`] of any width, or `BoxedUint` with the `alloc` feature. The trait is sealed.
pub trait Unsigned: Sealed {}

/// Unreachable from outside the crate.
pub trait Sealed: crypto_bigint::Unsigned + Zeroize {
    #[doc(hidden)]
    fn words(&self) -> &[Word];

    #[doc(hidden)]
    fn words_mut(&mut self) -> &mut [Word];

    /// Zero, at the same width.
    #[doc(hidden)]
    fn zeroed(&self) -> Self;

    /// Both have the same width.
    #[doc(hidden)]
    fn inverse_modulo(&self, modulus: &Self) -> CtOption<Self>;
}

macro_rules! unsigned {
    ([$($generics:tt)*] $type:ty, |$like:ident| $zero:expr) => {
        impl<$($generics)*> Unsigned for $type {}

        impl<$($generics)*> Sealed for $type {
            #[inline]
            fn words(&self) -> &[Word] {
                self.as_words()
            }

            #[inline]
            fn words_mut(&mut self) -> &mut [Word] {
                self.as_mut_words()
            }

            #[inline]
            fn zeroed(&self) -> Self {
                let $like = self;
                $zero
            }

            fn inverse_modulo(&self, modulus: &Self) -> CtOption<Self> {
                let inverse = self.invert_mod(&modulus.to_nz().expect("a modulus is not zero"));
                let exists = inverse.is_some().into();
                CtOption::new(inverse.unwrap_or(self.zeroed()), exists)
            }
        }
    };
}

unsigned!([const LIMBS: usize] Uint<LIMBS>, |_like| Self::ZERO);
#[cfg(feature = "alloc")]
unsigned!([] BoxedUint, |like| Self::zero_with_precision(like.bits_precision()));

//! Exponent schedules: the order of squarings and multiplications that makes a power.
//!
//! A schedule knows nothing of moduli or CPUs. It runs on anything that can [`Multiply`].

mod binary;
mod exponent;
mod ladder;
mod sliding;
pub(crate) mod window;

use crypto_bigint::Word;

pub(crate) use exponent::Exponent;

/// An associative multiplication with a neutral element.
pub(crate) trait Multiply {
    type Element: Clone;

    fn one(&self) -> Self::Element;

    /// `x = x * y`
    fn mul(&self, x: &mut Self::Element, y: &Self::Element);

    /// `x = x * x`
    fn square(&self, x: &mut Self::Element);
}

/// A table look-up that hides its index. An element holds `LANES` independent numbers, and each
/// lane has its own index.
pub(crate) trait Select<const LANES: usize>: Multiply {
    /// `out = table[index]`, reading every entry.
    fn select(&self, out: &mut Self::Element, table: &[Self::Element], index: [Word; LANES]);
}

/// An exchange that hides whether it took place.
pub(crate) trait Swap: Multiply {
    /// Exchanges `x` and `y` if `bit` is 1, and leaves them if it is 0.
    fn swap_if(&self, bit: Word, x: &mut Self::Element, y: &mut Self::Element);
}

/// The schedules, by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Schedule {
    Window,
    Ladder,
    LeftToRight,
    RightToLeft,
    Sliding,
}

impl Schedule {
    #[inline]
    pub(crate) fn run<M>(self, m: &M, base: &M::Element, exponent: Exponent) -> M::Element
    where
        M: Select<1> + Swap,
    {
        match self {
            Self::Window => window::pow(m, base, [exponent]),
            Self::Ladder => ladder::pow(m, base, exponent),
            Self::LeftToRight => binary::left_to_right_vartime(m, base, exponent),
            Self::RightToLeft => binary::right_to_left_vartime(m, base, exponent),
            Self::Sliding => sliding::pow_vartime(m, base, exponent),
        }
    }
}

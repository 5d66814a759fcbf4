//! Sums, products and inverses of residues.

use crypto_bigint::Word;
use subtle::CtOption;
use zeroize::Zeroizing;

use super::{Job, Modulus, Parts, Ring};
use crate::Unsigned;
use crate::kernel::{Kernel, Mask, WORD_BITS, words};
use crate::power::Multiply;

/// All of these are constant time in their arguments, which may exceed the modulus.
impl<T: Unsigned> Modulus<T> {
    /// The remainder of `x`, which may have any width.
    #[must_use]
    pub fn reduce(&self, x: &impl Unsigned) -> T {
        let mut out = self.value.zeroed();
        self.parts().reduce(out.words_mut(), x.words());
        out
    }

    /// `x + y`, reduced.
    #[must_use]
    pub fn add(&self, x: &T, y: &T) -> T {
        let (mut out, m) = (self.reduce(x), self.value.words());
        let carry = words::add(out.words_mut(), Zeroizing::new(self.reduce(y)).words(), false);
        let borrow = words::sub(out.words_mut(), m);
        words::add_if(Mask::new(borrow & !carry), out.words_mut(), m);
        out
    }

    /// `x - y`, reduced.
    #[must_use]
    pub fn sub(&self, x: &T, y: &T) -> T {
        let mut out = self.reduce(x);
        let borrow = words::sub(out.words_mut(), Zeroizing::new(self.reduce(y)).words());
        words::add_if(Mask::new(borrow), out.words_mut(), self.value.words());
        out
    }

    /// `x * y`, reduced.
    #[must_use]
    pub fn mul(&self, x: &T, y: &T) -> T {
        self.run_by(|parts, out, scratch| Product(x.words(), y.words()).modulo(parts, out, scratch))
    }

    /// The residue whose product with `x` is 1. There is none if `x` shares a factor with the
    /// modulus. This alone takes a time that follows the width of `T`.
    #[must_use]
    pub fn invert(&self, x: &T) -> CtOption<T> {
        match self.bits() {
            // Modulo 1, zero is one, and so its own inverse.
            1 => CtOption::new(self.value.zeroed(), 1.into()),
            _ => self.reduce(x).inverse_modulo(&self.value),
        }
    }
}

impl Parts<'_> {
    /// `out` is zero.
    fn reduce(&self, out: &mut [Word], x: &[Word]) {
        self.odd.remainder(out, x, x.len() * WORD_BITS, 0);
        self.combine(out, x);
    }
}

struct Product<'a>(&'a [Word], &'a [Word]);

impl Product<'_> {
    #[inline(never)]
    fn modulo(&mut self, parts: &Parts, out: &mut [Word], scratch: &mut [Word]) {
        parts.run(self, out, scratch);
    }
}

impl Job for Product<'_> {
    fn run<K: Kernel>(&mut self, ring: &Ring<K>, out: &mut [Word]) {
        let mut product = ring.load(self.0);
        ring.mul(&mut product, &ring.enter(self.1));
        ring.store(&product, out);
    }
}

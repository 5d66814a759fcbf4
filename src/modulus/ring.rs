//! A kernel, with the conversions between plain residues and its own form.

use crypto_bigint::Word;

use crate::kernel::{Buffer, Kernel, OddModulus, WORD_BITS, words};
use crate::power::{Multiply, Select, Swap};

/// The integers modulo an odd number or a power of two. The residue x is held as x * R.
pub(crate) struct Ring<'a, K: Kernel> {
    kernel: &'a K,
    modulus: Factor<'a>,
    r_squared: K::Element,
}

/// One of the two coprime factors of a modulus.
#[derive(Clone, Copy)]
pub(super) enum Factor<'a> {
    Odd(OddModulus<'a>),
    /// 2 to this power. R is 1.
    Twos(usize),
}

impl<'a, K: Kernel> Ring<'a, K> {
    #[inline]
    pub(super) fn new(kernel: &'a K, modulus: Factor<'a>, r_squared: &[Word]) -> Self {
        Self { kernel, modulus, r_squared: import(kernel, r_squared) }
    }

    #[cfg(feature = "rsa")]
    pub(super) fn kernel(&self) -> &K {
        self.kernel
    }

    /// k, if the modulus is 2^k.
    #[inline]
    pub(super) fn twos(&self) -> Option<usize> {
        match self.modulus {
            Factor::Odd(_) => None,
            Factor::Twos(bits) => Some(bits),
        }
    }

    /// The element for the number `x`, which may have any length.
    #[inline]
    pub(crate) fn enter(&self, x: &[Word]) -> K::Element {
        let mut element = self.load(x);
        self.scale_up(&mut element);
        element
    }

    /// Writes the residue that `x` stands for to the first words of `out`.
    #[inline]
    pub(crate) fn leave(&self, x: &K::Element, out: &mut [Word]) {
        let mut plain = import(self.kernel, &[1]);
        self.kernel.mul(&mut plain, x);
        self.store(&plain, out);
    }

    /// `x`, reduced but not multiplied by R. Its product with an entered element is again without
    /// R, so a chain of such products needs no conversions.
    #[inline]
    pub(crate) fn load(&self, x: &[Word]) -> K::Element {
        let mut element = K::Element::ZERO;
        self.reduce(element.words_mut(), x, x.len() * WORD_BITS);
        self.kernel.import(&mut element);
        element
    }

    /// The inverse of [`load`](Self::load).
    #[inline]
    pub(crate) fn store(&self, x: &K::Element, out: &mut [Word]) {
        let mut x = *x;
        let bits = self.kernel.export(&mut x);
        self.reduce(out, x.words(), bits);
    }

    /// `x += loaded`, where the addend comes straight from [`load`](Self::load). At most four
    /// additions may follow one another without a product.
    #[inline]
    pub(crate) fn add(&self, x: &mut K::Element, loaded: &K::Element) {
        self.kernel.add(x, loaded);
    }

    #[inline]
    fn scale_up(&self, x: &mut K::Element) {
        if let Factor::Odd(_) = self.modulus {
            self.kernel.mul(x, &self.r_squared);
        }
    }

    #[inline]
    fn reduce(&self, out: &mut [Word], x: &[Word], x_bits: usize) {
        match self.modulus {
            Factor::Odd(m) => m.remainder(out, x, x_bits, 0),
            Factor::Twos(bits) => {
                for (i, out) in out[..bits.div_ceil(WORD_BITS)].iter_mut().enumerate() {
                    *out = x.get(i).map_or(0, |word| word & words::low_mask(bits, i));
                }
            }
        }
    }
}

/// `x` must be at most the modulus, and no longer.
#[inline]
fn import<K: Kernel>(kernel: &K, x: &[Word]) -> K::Element {
    let mut element = K::Element::ZERO;
    element.words_mut().iter_mut().zip(x).for_each(|(word, &x)| *word = x);
    kernel.import(&mut element);
    element
}

impl<K: Kernel> Multiply for Ring<'_, K> {
    type Element = K::Element;

    #[inline]
    fn one(&self) -> K::Element {
        let mut one = import(self.kernel, &[1]);
        self.scale_up(&mut one);
        one
    }

    #[inline(always)]
    fn mul(&self, x: &mut K::Element, y: &K::Element) {
        self.kernel.mul(x, y);
    }

    #[inline(always)]
    fn square(&self, x: &mut K::Element) {
        self.kernel.square(x);
    }

    #[inline(always)]
    fn square_times(&self, x: &mut K::Element, count: usize) {
        self.kernel.square_times(x, count);
    }
}

impl<K: Kernel> Select<1> for Ring<'_, K> {
    #[inline]
    fn select(&self, out: &mut K::Element, table: &[K::Element], [index]: [Word; 1]) {
        self.kernel.select(out, table, 1, index);
    }
}

impl<K: Kernel> Swap for Ring<'_, K> {
    #[inline]
    fn swap_if(&self, bit: Word, x: &mut K::Element, y: &mut K::Element) {
        self.kernel.swap_if(bit, x, y);
    }
}

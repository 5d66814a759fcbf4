//! A power, step by step.

use core::cell::RefCell;
use core::ops::Range;

use crypto_bigint::{BoxedUint, Word};

use crate::kernel::words;
use crate::power::{Exponent, Method, Multiply, Select, Swap};
use crate::unsigned::Sealed;
use crate::{Modulus, Unsigned};

/// A power of the base.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Power<T> {
    /// Which power it is.
    pub exponent: BoxedUint,
    /// Its value.
    pub residue: T,
}

/// The state after some bits of the exponent, or after one entry of a window's table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PowStep<T> {
    /// The positions of the bits that the step read. Empty for a table entry.
    pub bits: Range<u32>,
    /// What the step took.
    pub cost: PowCost,
    /// The power so far; the ladder's low register; or, right to left, the current term.
    pub first: Power<T>,
    /// The ladder's high register; or, right to left, the product once it has a factor.
    pub second: Option<Power<T>>,
}

/// A count of modular products.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PowCost {
    /// Products of a number with itself.
    pub squarings: u64,
    /// All other products.
    pub multiplications: u64,
}

/// For public values: computes a power by `method`, shows each step, and returns the result with
/// its cost. The exponent's leading zeros are dropped, which the constant-time methods never do
/// otherwise.
///
/// ```
/// use powmod::explain::{self, Method};
/// use powmod::{BoxedUint, Modulus, U64};
///
/// let (m, base, exponent) = (Modulus::new(U64::from(497u32))?, U64::from(4u8), U64::from(13u8));
/// let mut reached = Vec::new();
/// let (power, cost) = explain::pow(&m, &base, &exponent, Method::LeftToRight, |step| {
///     reached.push(step.first.exponent);
/// });
/// assert_eq!(reached, [1u8, 3, 6, 13].map(BoxedUint::from));
/// assert_eq!((power, cost.squarings, cost.multiplications), (U64::from(445u32), 3, 2));
/// # Ok::<(), powmod::ModulusError>(())
/// ```
pub fn pow<T: Unsigned>(
    modulus: &Modulus<T>,
    base: &T,
    exponent: &impl Unsigned,
    method: Method,
    mut show: impl FnMut(PowStep<T>),
) -> (T, PowCost) {
    let exponent = Exponent::new(exponent.words()).trimmed_vartime();
    // A table entry or the ladder's high register may go past the exponent.
    let one = BoxedUint::one_with_precision(exponent.bits() as u32 + 8);
    let log = Log {
        show: &mut show,
        last_position: None,
        pending: PowCost::default(),
        total: PowCost::default(),
    };
    let recorder = Recorder {
        modulus,
        method,
        bits: exponent.bits(),
        zero: one.zeroed(),
        log: RefCell::new(log),
    };
    let power =
        method.run(&recorder, &Power { exponent: one, residue: modulus.reduce(base) }, exponent);
    (power.residue, recorder.log.into_inner().total)
}

struct Recorder<'a, T: Unsigned> {
    modulus: &'a Modulus<T>,
    method: Method,
    bits: usize,
    zero: BoxedUint,
    log: RefCell<Log<'a, T>>,
}

struct Log<'a, T> {
    show: &'a mut dyn FnMut(PowStep<T>),
    last_position: Option<usize>,
    pending: PowCost,
    total: PowCost,
}

impl<T: Clone> Log<'_, T> {
    fn step(&mut self, bits: Range<usize>, first: &Power<T>, second: Option<&Power<T>>) {
        let cost = core::mem::take(&mut self.pending);
        self.total.squarings += cost.squarings;
        self.total.multiplications += cost.multiplications;
        let bits = bits.start as u32..bits.end as u32;
        (self.show)(PowStep { bits, cost, first: first.clone(), second: second.cloned() });
    }
}

impl<T: Unsigned> Recorder<'_, T> {
    fn product(&self, x: &mut Power<T>, y: &Power<T>, count: fn(&mut PowCost) -> &mut u64) {
        x.residue = self.modulus.mul(&x.residue, &y.residue);
        words::add(x.exponent.as_mut_words(), y.exponent.as_words(), false);
        let mut log = self.log.borrow_mut();
        *count(&mut log.pending) += 1;
        if log.last_position.is_none() && matches!(self.method, Method::Window | Method::Sliding) {
            log.step(0..0, x, None);
        }
    }
}

impl<T: Unsigned> Multiply for Recorder<'_, T> {
    type Element = Power<T>;

    fn one(&self) -> Power<T> {
        Power { exponent: self.zero.clone(), residue: self.modulus.reduce(&BoxedUint::one()) }
    }

    fn mul(&self, x: &mut Power<T>, y: &Power<T>) {
        self.product(x, y, |cost| &mut cost.multiplications);
    }

    fn square(&self, x: &mut Power<T>) {
        self.product(x, &x.clone(), |cost| &mut cost.squarings);
    }

    fn reached(&self, position: usize, first: &Power<T>, second: Option<&Power<T>>) {
        let mut log = self.log.borrow_mut();
        let last = log.last_position.replace(position);
        let end = if self.method == Method::RightToLeft {
            position + 1
        } else {
            last.unwrap_or(self.bits)
        };
        if position < end {
            log.step(position..end, first, second);
        }
    }
}

impl<T: Unsigned> Select<1> for Recorder<'_, T> {
    fn select(&self, out: &mut Power<T>, table: &[Power<T>], [index]: [Word; 1]) {
        out.clone_from(&table[index as usize]);
    }
}

impl<T: Unsigned> Swap for Recorder<'_, T> {
    fn swap_if(&self, bit: Word, x: &mut Power<T>, y: &mut Power<T>) {
        if bit == 1 {
            core::mem::swap(x, y);
        }
    }
}

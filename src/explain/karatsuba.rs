//! Karatsuba's multiplication in decimal, step by step.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crypto_bigint::Word;

use crate::Unsigned;
use crate::kernel::karatsuba::{self, Radix};
use crate::unsigned::trimmed;

/// One product of the recursion, in decimal digits. It is shown after its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KaratsubaStep {
    /// 0 for the whole product, 1 for its parts, and so on.
    pub depth: usize,
    /// The first factor.
    pub x: String,
    /// The second factor.
    pub y: String,
    /// Their product.
    pub product: String,
    /// The number of digits in the low halves, unless a factor has a single digit. The parts are
    /// then the low halves, the high halves and the sums of halves; or, if one factor has no high
    /// half, that factor times each half of the other.
    pub split: Option<usize>,
}

/// A count of products of two digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct KaratsubaCost {
    /// Counted as the recursion ran.
    pub karatsuba: u64,
    /// Every digit times every digit.
    pub schoolbook: u64,
}

/// For public values: runs the recursion of [`karatsuba::mul`](crate::karatsuba::mul) on decimal
/// digits, all the way down, and shows each product. The last one is `x * y`.
///
/// ```
/// use powmod::U64;
///
/// let mut products = Vec::new();
/// powmod::explain::karatsuba(&U64::from(1234u32), &U64::from(5678u32), |step| {
///     if step.depth <= 1 {
///         products.push(format!("{} * {} = {}", step.x, step.y, step.product));
///     }
/// });
/// assert_eq!(products, ["34 * 78 = 2652", "12 * 56 = 672", "46 * 134 = 6164", "1234 * 5678 = 7006652"]);
/// ```
pub fn karatsuba(
    x: &impl Unsigned,
    y: &impl Unsigned,
    mut show: impl FnMut(KaratsubaStep),
) -> KaratsubaCost {
    let [x, y] = [x.words(), y.words()].map(|n| -> Vec<Word> {
        trimmed(n)
            .to_string_radix_vartime(10)
            .bytes()
            .rev()
            .map(|digit| Word::from(digit - b'0'))
            .collect()
    });
    let mut decimal = Decimal { show: &mut show, open: Vec::new(), digit_products: 0 };
    // Down here a sum of halves can be as long as its factor, for a few levels.
    let scratch = &mut vec![0; 5 * x.len().max(y.len()) + 200];
    karatsuba::mul(&mut decimal, &mut vec![0; x.len() + y.len()], &x, Some(&y), scratch);
    KaratsubaCost { karatsuba: decimal.digit_products, schoolbook: x.len() as u64 * y.len() as u64 }
}

struct Decimal<'a> {
    show: &'a mut dyn FnMut(KaratsubaStep),
    /// The factors of the products that have begun and not ended.
    open: Vec<[String; 2]>,
    digit_products: u64,
}

impl Decimal<'_> {
    fn text(&self, digits: &[Word]) -> String {
        self.trim(digits).iter().rev().map(|&digit| char::from(b'0' + digit as u8)).collect()
    }
}

/// `x += y * factor`
fn add_multiple(x: &mut [Word], y: &[Word], factor: Word) {
    let mut carry = 0;
    for (i, x) in x.iter_mut().enumerate() {
        let sum = *x + y.get(i).unwrap_or(&0) * factor + carry;
        (*x, carry) = (sum % 10, sum / 10);
    }
}

impl Radix for Decimal<'_> {
    fn splits(&self, len: usize, _: bool) -> bool {
        len > 1
    }

    fn schoolbook(&mut self, out: &mut [Word], x: &[Word], y: Option<&[Word]>) {
        out.fill(0);
        for (i, &digit) in y.unwrap_or(x).iter().enumerate() {
            add_multiple(&mut out[i..=i + x.len()], x, digit);
            self.digit_products += x.len() as u64;
        }
    }

    fn add(&self, x: &mut [Word], y: &[Word]) {
        add_multiple(x, y, 1);
    }

    fn sub(&self, x: &mut [Word], y: &[Word]) {
        let mut borrow = 0;
        for (i, x) in x.iter_mut().enumerate() {
            let difference = 10 + *x - y.get(i).unwrap_or(&0) - borrow;
            (*x, borrow) = (difference % 10, 1 - difference / 10);
        }
    }

    fn trim<'a>(&self, x: &'a [Word]) -> &'a [Word] {
        &x[..=x.iter().rposition(|&digit| digit != 0).unwrap_or(0)]
    }

    fn begin(&mut self, x: &[Word], y: &[Word]) {
        self.open.push([self.text(x), self.text(y)]);
    }

    fn end(&mut self, product: &[Word], split: Option<usize>) {
        let ([x, y], product) = (self.open.pop().unwrap_or_default(), self.text(product));
        (self.show)(KaratsubaStep { depth: self.open.len(), x, y, product, split });
    }
}

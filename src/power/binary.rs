//! Square and multiply, in both directions. Each one bit costs a multiplication, so the time taken
//! gives the exponent away.

use super::{Exponent, Multiply};

/// Horner's rule on the exponent's bits: after each step, `power` is the base raised to the bits
/// read so far.
pub(super) fn left_to_right_vartime<M: Multiply>(
    m: &M,
    base: &M::Element,
    exponent: Exponent,
) -> M::Element {
    let Some(top) = exponent.trimmed_vartime().bits().checked_sub(1) else { return m.one() };
    let mut power = base.clone();
    m.reached(top, &power, None);
    for position in (0..top).rev() {
        m.square(&mut power);
        if exponent.bit(position) == 1 {
            m.mul(&mut power, base);
        }
        m.reached(position, &power, None);
    }
    power
}

/// `term` runs through base^1, base^2, base^4, ...; the product takes those whose bit is one.
pub(super) fn right_to_left_vartime<M: Multiply>(
    m: &M,
    base: &M::Element,
    exponent: Exponent,
) -> M::Element {
    let mut term = base.clone();
    let mut product = None;
    for position in 0..exponent.trimmed_vartime().bits() {
        if position > 0 {
            m.square(&mut term);
        }
        if exponent.bit(position) == 1 {
            match &mut product {
                Some(product) => m.mul(product, &term),
                None => product = Some(term.clone()),
            }
        }
        m.reached(position, &term, product.as_ref());
    }
    product.unwrap_or_else(|| m.one())
}

//! The Montgomery ladder: one multiplication and one squaring for every bit, whatever its value.

use super::{Exponent, Swap};

/// base^exponent and base^(exponent + 1).
///
/// With k the bits read so far, `low` is base^k and `high` is base^(k+1).
pub(crate) fn neighbours<M: Swap>(m: &M, base: &M::Element, exponent: Exponent) -> [M::Element; 2] {
    let (mut low, mut high) = (m.one(), base.clone());
    for position in (0..exponent.bits()).rev() {
        // A zero bit leads to (2k, 2k+1). A one bit leads to (2k+1, 2k+2), which is the same
        // step with the registers exchanged.
        let bit = exponent.bit(position);
        m.swap_if(bit, &mut low, &mut high);
        m.mul(&mut high, &low);
        m.square(&mut low);
        m.swap_if(bit, &mut low, &mut high);
        m.reached(position, &low, Some(&high));
    }
    [low, high]
}

//! Breaking Horner's serial chain into blocks that do not wait for one another.

use alloc::vec::Vec;

use crate::threads;

/// Cuts the polynomial into blocks of k = 2^`log_k` coefficients. Their values at x are the
/// coefficients of a polynomial in x^k that is k times shorter, and has the same value.
pub(super) fn eval<T: Send + Sync>(
    coefficients: &[T],
    x: &T,
    log_k: u32,
    eval_block: &(impl Fn(&[T], &T) -> T + Sync),
    square: &impl Fn(&T) -> T,
) -> T {
    let k = 1 << log_k;
    if coefficients.len() < 2 * k {
        return eval_block(coefficients, x);
    }
    // Blocks are counted from the constant term, so only the highest may be short.
    let blocks: Vec<&[T]> = coefficients.rchunks(k).rev().collect();
    let values = threads::map(&blocks, |block| eval_block(block, x));
    let x_to_k = (1..log_k).fold(square(x), |power, _| square(&power));
    eval(&values, &x_to_k, log_k, eval_block, square)
}

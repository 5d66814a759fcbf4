//! Schoolbook products.
//!
//! `out` must be zero. It has either the full length of the product, or the length of one factor
//! for a product that wraps.

use crypto_bigint::Word;

use super::rows::{Rows, for_each_strip, strip_at, sweep};

#[inline(always)]
pub(super) fn mul<R: Rows>(out: &mut [Word], x: &[Word], y: &[Word]) {
    for_each_strip!(x.len(), |start, WIDTH| mul_strip::<R, WIDTH>(
        &mut out[start..],
        &x[start..],
        y
    ));
}

/// Adds the product of the first `WIDTH` words of `x` with `y`.
#[inline(always)]
pub(super) fn mul_strip<R: Rows, const WIDTH: usize>(sum: &mut [Word], x: &[Word], y: &[Word]) {
    let mut window = [0; WIDTH];
    sweep::<R, WIDTH>(&mut window, strip_at(x, 0), y, sum);
    put_window(sum, y.len(), window);
}

/// Each product of two different words occurs twice, so it is computed once and doubled.
#[inline(always)]
pub(super) fn square<R: Rows>(out: &mut [Word], x: &[Word]) {
    for_each_strip!(x.len(), |start, WIDTH| {
        if let Some(sum) = out.get_mut(2 * start..) {
            cross_products::<R, WIDTH>(sum, &x[start..]);
        }
    });
    R::double_and_add_squares(out, x);
}

/// [`square`] for a single strip.
#[inline(always)]
pub(super) fn square_strip<R: Rows, const WIDTH: usize>(out: &mut [Word], x: &[Word]) {
    cross_products::<R, WIDTH>(out, &x[..WIDTH]);
    R::double_and_add_squares(out, &x[..WIDTH]);
}

/// Adds the products of each of the first `WIDTH` words of `x` with all words above it.
#[inline(always)]
fn cross_products<R: Rows, const WIDTH: usize>(sum: &mut [Word], x: &[Word]) {
    let (strip, mut window) = (strip_at::<WIDTH>(x, 0), [0; WIDTH]);
    // Inside the strip, word i meets only the i words below it, so the window grows by one a row.
    macro_rules! triangle {
        ($($i:literal)+) => {$(
            if const { $i < WIDTH } && $i < sum.len() {
                sum[$i] = R::row::<$i>(&mut window, strip, x[$i], sum[$i]);
            }
        )+};
    }
    triangle!(1 2 3 4 5 6 7);
    if let Some(sum) = sum.get_mut(WIDTH..) {
        sweep::<R, WIDTH>(&mut window, strip, &x[WIDTH..], sum);
    }
    put_window(sum, x.len(), window);
}

/// No earlier strip reached this far, so the window is stored rather than added.
#[inline(always)]
fn put_window<const WIDTH: usize>(out: &mut [Word], start: usize, window: [Word; WIDTH]) {
    if let Some(top) = out.get_mut(start..start + WIDTH) {
        top.copy_from_slice(&window);
    }
}

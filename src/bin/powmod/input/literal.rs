//! One unsigned number: `255`, `0xff`, `1_000`, `1e9`, `12.0`.

use anyhow::{Result, anyhow, bail, ensure};
use num_bigint::BigUint;

use super::MAX_BITS;
use super::scanner::Scanner;

pub const ROUNDED: &str = "a spreadsheet may have rounded it; write out every digit \
    (format the column as text)";

pub fn too_large() -> anyhow::Error {
    anyhow!("too large; the limit is 1,048,576 bits")
}

/// Reads the literal that starts here, with an ASCII digit.
pub fn read(scanner: &mut Scanner) -> Result<BigUint> {
    let (radix, name) = match scanner.rest().as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, "a hex digit"),
        [b'0', b'o' | b'O', ..] => (8, "an octal digit"),
        [b'0', b'b' | b'B', ..] => (2, "a binary digit"),
        _ => return decimal(scanner),
    };
    scanner.eat('0');
    let _ = scanner.peek().map(|letter| scanner.eat(letter));
    let digits = digits(scanner, radix);
    if digits.is_empty() || scanner.rest().starts_with(|c: char| c.is_ascii_digit()) {
        return Err(scanner.expected(name));
    }
    from_digits(&digits, radix)
}

fn decimal(scanner: &mut Scanner) -> Result<BigUint> {
    let whole = digits(scanner, 10);
    let has_point = matches!(scanner.rest().as_bytes(), [b'.', b'0'..=b'9', ..]);
    let fraction = if has_point && scanner.eat('.') { digits(scanner, 10) } else { String::new() };
    let significant = fraction.trim_end_matches('0');

    let zeros = match scanner.rest().as_bytes() {
        [b'e' | b'E', b'-', b'0'..=b'9', ..] => {
            bail!("write a whole number, with no negative power")
        }
        [b'e' | b'E', b'+', b'0'..=b'9', ..] if has_point => bail!(ROUNDED),
        [b'e' | b'E', b'+', b'0'..=b'9', ..] | [b'e' | b'E', b'0'..=b'9', ..] => {
            let _ = scanner.eat('e') || scanner.eat('E');
            scanner.eat('+');
            digits(scanner, 10).parse::<usize>().map_err(|_| too_large())?
        }
        _ if fraction.len() == 3 && whole.len() <= 3 && !whole.starts_with('0') => {
            bail!("the point may mark thousands or a fraction; write the number without it")
        }
        _ => 0,
    };
    let zeros =
        zeros.checked_sub(significant.len()).ok_or_else(|| anyhow!("not a whole number"))?;
    // 10^zeros has more than 3 * zeros bits.
    ensure!(zeros as u64 <= MAX_BITS / 3, too_large());
    let value = from_digits(&(whole + significant), 10)?;
    within_limit(value * BigUint::from(10u8).pow(zeros as u32))
}

/// The digits that come next, without their underscores.
fn digits(scanner: &mut Scanner, radix: u32) -> String {
    scanner.take_while(|c| c.is_digit(radix) || c == '_').replace('_', "")
}

pub fn from_digits(digits: &str, radix: u32) -> Result<BigUint> {
    // Conversion takes quadratic time, so the length is judged first.
    let digits = digits.trim_start_matches('0');
    let Some(lower_places) = digits.len().checked_sub(1) else { return Ok(BigUint::ZERO) };
    ensure!(lower_places as f64 * f64::from(radix).log2() <= MAX_BITS as f64, too_large());
    let value = BigUint::parse_bytes(digits.as_bytes(), radix);
    within_limit(value.ok_or_else(|| anyhow!("not a number in base {radix}"))?)
}

fn within_limit(value: BigUint) -> Result<BigUint> {
    ensure!(value.bits() <= MAX_BITS, too_large());
    Ok(value)
}

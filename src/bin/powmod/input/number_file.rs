//! `@FILE`: a file that holds one number, perhaps over many lines.

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigInt;

use super::cell::{self, Origin};
use super::lines::{Line, Lines, MAX_LINE_BYTES};
use super::source::Source;
use super::{literal, title, trim};

/// Enough for the largest number in binary, 16 digits a line.
const MAX_LINES: usize = 1 << 17;
const WRAP_WIDTHS: std::ops::RangeInclusive<usize> = 16..=132;
const USUAL_WRAP_WIDTHS: [usize; 13] = [32, 40, 48, 50, 60, 64, 70, 72, 76, 80, 100, 120, 128];

pub fn read(source: Source) -> Result<BigInt> {
    content(Lines::new(source.reader)).and_then(|lines| number(&lines)).context(source.name)
}

/// The lines that are neither blank nor comments, trimmed.
pub fn content(mut lines: Lines) -> Result<Vec<Line>> {
    let (mut kept, mut bytes) = (Vec::new(), 0);
    while let Some(line) = lines.next_line()? {
        if title::is_filler(line) {
            continue;
        }
        let end = line.find('#').filter(|&at| title::starts_comment(&line[at..]));
        let text = trim(&line[..end.unwrap_or(line.len())]).to_owned();
        bytes += text.len();
        kept.push((lines.number(), text));
        ensure!(
            bytes <= MAX_LINE_BYTES && kept.len() <= MAX_LINES,
            "too long; the limit is 4 MiB in 131,072 lines"
        );
    }
    Ok(kept)
}

pub fn number(lines: &[Line]) -> Result<BigInt> {
    let headings = lines.iter().take_while(|(_, text)| is_heading(text)).count();
    // With nothing under them, the last "heading" is the number, and gets the error.
    let lines = &lines[headings.min(lines.len().saturating_sub(1))..];
    let Some((first, text)) = lines.first() else { bail!("the file holds no number") };
    if text.split_once(':').is_some_and(|(byte, _)| is_hex_byte(byte)) {
        return colon_hex(lines);
    }
    let value = match lines {
        [_] => single(text),
        _ => cell::parse(&unwrap(lines)?, Origin::File),
    };
    value.with_context(|| format!("line {first}"))
}

/// A title, a column's name, or one of OpenSSL's labels (`prime1:`).
fn is_heading(text: &str) -> bool {
    let name = text.trim_matches(['"', ':', ',', ';']);
    let is_label = text.ends_with(':') && name.chars().any(|c| matches!(c, 'g'..='z' | 'G'..='Z'));
    let is_letter =
        name.len() == 1 && name.chars().all(|c| "gkmnpqx".contains(c.to_ascii_lowercase()));
    is_label || is_letter || title::is_title(text, 1)
}

fn single(text: &str) -> Result<BigInt> {
    // A spreadsheet pads a row with empty cells.
    let text = trim(text.trim_end_matches([',', ';']));
    if let Some(quoted) = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        return cell::parse(quoted, Origin::CommaSeparatedFile);
    }
    let is_list = text.split([' ', ',']).all(cell::is_digits) && text.contains([' ', ',']);
    ensure!(
        !is_list || cell::is_one_grouped_number(text),
        "this may be several numbers; if it is one, put it in quotes"
    );
    cell::parse(text, Origin::File)
}

fn is_hex_byte(text: &str) -> bool {
    text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// OpenSSL's `00:c3:5f:`, in which every line but the last ends with a colon.
fn colon_hex(lines: &[Line]) -> Result<BigInt> {
    let mut digits = String::new();
    for (i, (number, text)) in lines.iter().enumerate() {
        let bytes = text.strip_suffix(':');
        match (bytes, lines.get(i + 1)) {
            (None, Some((next, _))) => bail!("line {next}: more text after the end of the number"),
            (Some(_), None) => bail!("line {number}: ends with ':', so the number is cut short"),
            _ => {}
        }
        for byte in bytes.unwrap_or(text).split(':') {
            ensure!(is_hex_byte(byte), "line {number}: {} is not a hex byte", super::quote(byte));
            digits.push_str(byte);
        }
    }
    ensure!(
        digits.len() > 6 || !cell::is_digits(&digits),
        "line {}: this may be a time of day; if it is hex, write it with 0x",
        lines[0].0
    );
    Ok(literal::from_digits(&digits, 16)?.into())
}

/// Joins two or more lines, if they are one wrapped number and not a list.
fn unwrap(lines: &[Line]) -> Result<String> {
    let (full, last) = (&lines[..lines.len() - 1], &lines[lines.len() - 1].1);
    if full.iter().all(|(_, text)| text.ends_with('\\')) {
        return Ok(full.iter().map(|(_, text)| &text[..text.len() - 1]).collect::<String>() + last);
    }
    let first = &lines[0].1;
    let unsigned = first.trim_start_matches(['-', super::MINUS]);
    let digits = ["0x", "0X", "0o", "0b"].iter().find_map(|prefix| unsigned.strip_prefix(prefix));
    let (has_prefix, digits) = (digits.is_some(), digits.unwrap_or(unsigned));
    let is_plain = |text: &str| text.bytes().all(|byte| byte.is_ascii_hexdigit());
    // An item of a list starts with 0 only if the list is padded, and then the first may too.
    let has_inner_zero =
        !digits.starts_with('0') && lines[1..].iter().any(|(_, text)| text.starts_with('0'));

    // The sign and prefix may or may not have counted towards the first line's width.
    let wrapped_at = |width: usize| {
        // Numbers of one size, one a line, look like a wrapped number whose last line is full.
        let is_list = !has_prefix && !has_inner_zero && last.len() + 1 >= width;
        let is_doubtful = !has_prefix && (lines.len() == 2 || last.len() + 2 >= width);
        WRAP_WIDTHS.contains(&width)
            && !is_list
            && (!is_doubtful || USUAL_WRAP_WIDTHS.contains(&width))
            && full[1..].iter().all(|(_, text)| text.len() == width)
            && last.len() <= width
    };
    ensure!(
        is_plain(digits)
            && lines[1..].iter().all(|(_, text)| is_plain(text))
            && (wrapped_at(first.chars().count()) || wrapped_at(digits.len())),
        "line {}: expected one number, and this may be a second; a list needs --file, and a \
         wrapped number can end each line but its last with \\",
        lines[1].0
    );
    Ok(lines.iter().map(|(_, text)| text.as_str()).collect())
}

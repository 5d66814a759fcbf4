//! Cutting a line into cells.

use anyhow::{Result, bail, ensure};

use super::cell::Origin;
use super::{is_blank, title, trim};

/// As many as a spreadsheet has. It bounds the memory that one line can take.
const MAX_CELLS: usize = 16_384;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Tab,
    Semicolon,
    Comma,
    /// Runs of ASCII spaces and tabs. A non-breaking space stays inside its cell.
    Space,
    /// Runs of white space of any kind.
    WideSpace,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub origin: Origin,
}

impl Separator {
    /// The separators that `line` may be using, those least likely to be inside a cell first.
    pub fn candidates(line: &str) -> impl Iterator<Item = Self> {
        let all = [Self::Tab, Self::Semicolon, Self::Comma, Self::Space, Self::WideSpace];
        all.into_iter().filter(|separator| match separator {
            Self::Tab => line.contains('\t'),
            Self::Semicolon => line.contains(';'),
            Self::Comma => line.contains(','),
            Self::Space => true,
            Self::WideSpace => !line.is_ascii(),
        })
    }

    /// Whether a run of them counts as one, so that no cell is empty.
    pub fn merges(self) -> bool {
        matches!(self, Self::Space | Self::WideSpace)
    }

    fn is(self, c: char) -> bool {
        match self {
            Self::Tab => c == '\t',
            Self::Semicolon => c == ';',
            Self::Comma => c == ',',
            Self::Space => c == ' ' || c == '\t',
            Self::WideSpace => c.is_whitespace(),
        }
    }

    /// The cells of `line`, unquoted and trimmed, up to any comment.
    pub fn split(self, line: &str) -> Result<Vec<Cell<'_>>> {
        self.cut(line, true)
    }

    /// The same, with `#` as an ordinary character.
    pub fn split_all(self, line: &str) -> Result<Vec<Cell<'_>>> {
        self.cut(line, false)
    }

    fn cut(self, mut rest: &str, comments: bool) -> Result<Vec<Cell<'_>>> {
        let is_padding = |c| is_blank(c) && (self.merges() || !self.is(c));
        let is_end = |rest: &str| rest.is_empty() || (comments && title::starts_comment(rest));
        let mut cells = Vec::with_capacity(4);
        loop {
            rest = rest.trim_start_matches(is_padding);
            if self.merges() && is_end(rest) {
                return Ok(cells);
            }
            ensure!(cells.len() < MAX_CELLS, "too many cells; the limit is 16,384");
            if let Some(quoted) = rest.strip_prefix('"') {
                let Some(end) = closing_quote(quoted) else { bail!(UnclosedQuote) };
                let origin = match self {
                    Self::Tab | Self::Semicolon => Origin::File,
                    _ => Origin::CommaSeparatedFile,
                };
                cells.push(Cell { text: trim(&quoted[..end]), origin });
                rest = quoted[end + 1..].trim_start_matches(|c| is_blank(c) && !self.is(c));
            } else {
                let mut stops = rest
                    .char_indices()
                    .filter(|&(at, c)| self.is(c) || (c == '#' && is_end(&rest[at..])));
                let end = stops.next().map_or(rest.len(), |(at, _)| at);
                cells.push(Cell { text: trim(&rest[..end]), origin: Origin::File });
                rest = &rest[end..];
            }
            if is_end(rest) {
                return Ok(cells);
            }
            let Some(next) = rest.strip_prefix(|c| self.is(c)) else {
                bail!("text follows a closing quote");
            };
            rest = next;
        }
    }
}

/// Drops the empty cells with which spreadsheets pad a row.
pub fn without_padding<'a, 'b>(cells: &'b [Cell<'a>]) -> &'b [Cell<'a>] {
    let is_filled = |cell: &Cell| !cell.text.is_empty();
    let end = cells.iter().rposition(is_filled).map_or(0, |last| last + 1);
    &cells[..end]
}

/// Where a quoted cell ends. Inside it, a quote is written twice.
pub fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

#[derive(Debug)]
pub struct UnclosedQuote;

impl std::fmt::Display for UnclosedQuote {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a quote is never closed")
    }
}

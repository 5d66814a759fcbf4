//! A table of numbers, read as a stream of rows.

use std::io::Read;

use anyhow::{Context, Result, bail};
use num_bigint::BigInt;

use super::header::Column;
use super::layout::Layout;
use super::lines::{Lines, MAX_LINE_BYTES};
use super::preamble::Preamble;
use super::split::{UnclosedQuote, closing_quote};
use super::{title, trim};

/// A data row: its numbers in the order of the columns asked for, or what is wrong with it.
pub struct Row<const N: usize> {
    pub line: u64,
    pub numbers: Result<[BigInt; N]>,
}

pub struct Rows<const N: usize> {
    lines: Lines,
    preamble: Preamble<N>,
}

impl<const N: usize> Rows<N> {
    /// Reads past any title and header.
    pub fn new(reader: Box<dyn Read + Send>, columns: [Column; N]) -> Result<Self> {
        let mut lines = Lines::new(reader);
        let preamble = Preamble::read(&mut lines, columns)?;
        Ok(Self { lines, preamble })
    }

    /// Remarks on skipped lines that the user might have meant as data.
    pub fn notes(&self) -> &[String] {
        &self.preamble.notes
    }

    /// About how many bytes have been read.
    pub fn position(&self) -> u64 {
        self.lines.position()
    }

    /// Whether the next row may keep us waiting for a slow writer.
    pub fn may_wait(&self) -> bool {
        self.preamble.unread.is_empty() && self.lines.may_wait()
    }

    /// The next row, good or bad. An `Err` means that the rest cannot be read.
    pub fn next_row(&mut self) -> Result<Option<Row<N>>> {
        let mut text = String::new();
        while let Some(line) = self.next_line(&mut text)? {
            // Files joined end to end repeat their header.
            if title::is_filler(&text) || trim(&text) == self.preamble.header_text {
                continue;
            }
            let mut numbers = self.layout().read(&text);
            let is_open = numbers.as_ref().is_err_and(|error| error.is::<UnclosedQuote>());
            if is_open && self.layout().wide_header().is_some() {
                self.finish_quote(&mut text).with_context(|| format!("line {line}"))?;
                numbers = self.layout().read(&text);
            }
            return Ok(Some(Row { line, numbers }));
        }
        Ok(None)
    }

    fn layout(&self) -> &Layout<N> {
        &self.preamble.layout
    }

    /// Puts the next line in `text`, and returns its number.
    fn next_line(&mut self, text: &mut String) -> Result<Option<u64>> {
        if let Some((number, unread)) = self.preamble.unread.pop_front() {
            *text = unread;
            return Ok(Some(number));
        }
        let Some(line) = self.lines.next_line()? else { return Ok(None) };
        line.clone_into(text);
        Ok(Some(self.lines.number()))
    }

    /// Joins lines until the quotes close, since a remark in an extra column may hold line breaks.
    fn finish_quote(&mut self, text: &mut String) -> Result<()> {
        let mut more = String::new();
        while self.next_line(&mut more)?.is_some() && text.len() + more.len() < MAX_LINE_BYTES {
            text.extend(["\n", &more]);
            let after = closing_quote(&more).map(|at| &more[at + 1..]);
            if after.is_some_and(|after| after.matches('"').count().is_multiple_of(2)) {
                return Ok(());
            }
        }
        bail!(UnclosedQuote)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rows of a file of one column, with `?` for a bad one.
    fn column(text: &'static str) -> String {
        let n = Column { name: "number", headings: &["n", "number", "primes"] };
        let mut rows = Rows::new(Box::new(text.as_bytes()), [n]).unwrap();
        let rows = std::iter::from_fn(|| rows.next_row().unwrap());
        let texts = rows.map(|row| row.numbers.map_or("?".to_owned(), |[n]| n.to_string()));
        texts.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn one_column_may_have_titles_groups_and_spaces() {
        for text in [
            "1000003\n127\n",
            "N\n1,000,003\n2^7 - 1 # Mersenne\n",
            "List of primes\n1 000 003\n127,,\n",
            "Primes found\n1000003\n2^7 - 1\n",
            "id n\n1 1000003\n2 127\n",
            "Some candidates for 2024\n\"1,000,003\"\n127.0\n",
            "id;Number;note\n1;1.000.003;x\n2;127,0\n",
            "1\u{a0}000\u{a0}003\n0X7F",
        ] {
            assert_eq!(column(text), "1000003 127", "{text:?}");
        }
    }

    #[test]
    fn one_column_never_joins_a_list_or_skips_a_typo() {
        let rows = ["l7", "17x", "ff", "NaN", "101 103 107", "65,537", "5 -3", "7;9", "7 9 # two"];
        for row in rows {
            assert_eq!(column(format!("{row}\n7\n{row}\n").leak()), "? 7 ?", "{row:?}");
        }
    }
}

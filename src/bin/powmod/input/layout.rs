//! Finding the numbers in one line of a table.

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use num_bigint::BigInt;

use super::cell::{self, Origin};
use super::header::{Column, Header};
use super::split::{Cell, Separator, without_padding};
use super::trim;

pub struct Layout<const N: usize> {
    pub columns: [Column; N],
    pub header: Option<Header<N>>,
}

impl<const N: usize> Layout<N> {
    /// The header, if it has columns that are to be ignored.
    pub fn wide_header(&self) -> Option<&Header<N>> {
        self.header.as_ref().filter(|header| header.width > N)
    }

    pub fn read(&self, line: &str) -> Result<[BigInt; N]> {
        match self.wide_header() {
            Some(header) => self.read_wide(line, header),
            None => self.read_exact(line),
        }
    }

    /// Extra columns may hold anything, so only the header's separator counts.
    fn read_wide(&self, line: &str, header: &Header<N>) -> Result<[BigInt; N]> {
        let mut cells = header.separator.split(line)?;
        if cells.len() < header.width && !header.separator.merges() {
            let last = cells.len() - 1;
            // A `#` after a number starts a comment; in other cells it is text.
            if !header.positions.contains(&last) || cells[last].text.is_empty() {
                cells = header.separator.split_all(line)?;
                if let Some(last) = cells.last_mut().filter(|cell| !cell.text.starts_with('#')) {
                    last.text = last.text.split('#').next().unwrap_or_default();
                }
            }
        }
        let count = without_padding(&cells).len();
        if count > header.width {
            // A remark in the last column may run on. A number cut at its commas shifts the rest.
            let last = header.width - 1;
            let is_remark = !header.positions.contains(&last)
                && cells[last].text.starts_with(char::is_alphabetic);
            ensure!(is_remark, "{count} cells, but the header has {}", header.width);
        }
        self.numbers(&cells)
    }

    /// A line of just the N numbers shows its own separator.
    fn read_exact(&self, line: &str) -> Result<[BigInt; N]> {
        if cell::is_one_grouped_number(trim(line)) {
            ensure!(N == 1, "expected {}, found one number in groups", self.expected());
            return self.numbers(&[Cell { text: line, origin: Origin::File }]);
        }
        // The fault in a reading with N cells says more than a wrong count does.
        let (mut bad_cell, mut bad_shape) = (None, None);
        let is_number = |cell: &Cell| cell::parse(cell.text, cell.origin).is_ok();
        for separator in Separator::candidates(line) {
            let cells = match separator.split(line) {
                Ok(cells) => cells,
                Err(error) => {
                    bad_shape.get_or_insert(error);
                    continue;
                }
            };
            let cells = without_padding(&cells);
            if cells.len() != N {
                if cells.iter().all(is_number) {
                    return Err(bad_cell.unwrap_or_else(|| self.wrong_count(cells.len())));
                }
                bad_shape.get_or_insert_with(|| self.wrong_count(cells.len()));
                continue;
            }
            match self.numbers(cells) {
                Ok(numbers) if separator == Separator::Comma => return self.if_sole(line, numbers),
                // If the only fault is an empty cell, a finer cut would shift the others into it.
                Err(error) if !cells.iter().all(|cell| cell.text.is_empty() || is_number(cell)) => {
                    bad_cell.get_or_insert(error);
                }
                outcome => return outcome,
            }
        }
        if N == 1 && bad_cell.is_none() && !line.contains(['"', ';', '\t']) {
            // An expression with spaces in it, or a number with a decimal comma.
            let text = line.split('#').next().unwrap_or(line);
            return self.numbers(&[Cell { text, origin: Origin::File }]);
        }
        Err(bad_cell.or(bad_shape).unwrap_or_else(|| self.wrong_count(0)))
    }

    /// `2 100 101,000,003` is three numbers when cut at its commas, and three others at its spaces.
    fn if_sole(&self, line: &str, numbers: [BigInt; N]) -> Result<[BigInt; N]> {
        if line.contains(' ')
            && let Ok(cells) = Separator::Space.split(line)
            && cells.len() == N
            && self.numbers(&cells).is_ok_and(|other| other != numbers)
        {
            bail!("either the commas or the spaces could part the columns; remove one kind");
        }
        Ok(numbers)
    }

    fn numbers(&self, cells: &[Cell]) -> Result<[BigInt; N]> {
        let mut numbers = [BigInt::ZERO; N];
        for (i, column) in self.columns.iter().enumerate() {
            let at = self.header.as_ref().map_or(i, |header| header.positions[i]);
            let Some(cell) = cells.get(at) else { bail!("the {} is missing", column.name) };
            numbers[i] = cell::parse(cell.text, cell.origin).context(column.name)?;
        }
        Ok(numbers)
    }

    fn expected(&self) -> String {
        match N {
            1 => "one number".to_owned(),
            _ => format!("{N} numbers ({})", self.columns.map(|column| column.name).join(", ")),
        }
    }

    fn wrong_count(&self, count: usize) -> Error {
        let advice = "; grouped digits need quotes, and extra columns a header that names them";
        let (plural, advice) =
            (if count == 1 { "" } else { "s" }, if count > N { advice } else { "" });
        anyhow!("expected {}, found {count} cell{plural}{advice}", self.expected())
    }
}

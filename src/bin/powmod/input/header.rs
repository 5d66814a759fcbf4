//! Recognising a row of column names.

use anyhow::{Result, bail, ensure};

use super::split::{Cell, Separator, without_padding};
use super::trim;

/// A column that a command needs.
#[derive(Clone, Copy)]
pub struct Column {
    /// What messages call it.
    pub name: &'static str,
    /// What a header may call it, in lower case. A word outranks a single letter.
    pub headings: &'static [&'static str],
}

/// Where a header puts the needed columns.
#[derive(Clone, Copy)]
pub struct Header<const N: usize> {
    pub separator: Separator,
    pub positions: [usize; N],
    /// The number of columns, extra ones included.
    pub width: usize,
}

impl<const N: usize> Header<N> {
    /// The header that `line` is, if it is one.
    ///
    /// # Errors
    /// It is plainly a header, but leaves open which column is which.
    pub fn recognize(line: &str, columns: &[Column; N]) -> Result<Option<Self>> {
        let mut lacking = None;
        for separator in Separator::candidates(line) {
            let Ok(cells) = separator.split_all(line) else { continue };
            let cells = match separator.merges() {
                true => {
                    &cells[..cells.iter().take_while(|cell| !cell.text.starts_with('#')).count()]
                }
                false => without_padding(&cells),
            };
            let is_number = |cell: &Cell| cell.text.starts_with(|c: char| c.is_ascii_digit());
            let found = columns.map(|column| find(column, cells));
            let named = found.iter().filter(|places| !places.is_empty()).count();
            if named == N {
                for (column, places) in columns.iter().zip(&found) {
                    ensure!(places.len() == 1, "two columns could be the {}", column.name);
                }
                let positions = found.map(|places| places[0]);
                return Ok(Some(Self { separator, positions, width: cells.len() }));
            }
            // A title may well hold one of the names.
            let is_sentence = separator.merges()
                && named == 1
                && (cells.len() != N || cells.iter().all(|cell| cell.text.len() > 2));
            if named > 0 && cells.len() > 1 && !is_sentence && !cells.iter().any(is_number) {
                lacking = lacking.or(found.iter().position(Vec::is_empty));
            }
        }
        match lacking {
            Some(i) => bail!(
                "the header has no column named '{}'; rename one, or start a mere title with #",
                columns[i].headings.join("' or '")
            ),
            None => Ok(None),
        }
    }

    /// The header that a comment is: `# mod,base,exp` as NumPy writes it, or `#,number` above
    /// numbered rows. One with any other text in it is only a comment.
    pub fn in_comment(line: &str, columns: &[Column; N]) -> Option<Self> {
        let unmarked = line.replacen('#', "", 1);
        let names = trim(&unmarked);
        let has_own_cell = names.trim_start_matches('"').starts_with([',', ';']);
        Self::recognize(names, columns).ok()?.filter(|header| has_own_cell || header.width == N)
    }
}

/// The cells that name `column` best.
fn find(column: Column, cells: &[Cell]) -> Vec<usize> {
    let places = |is_word: bool| -> Vec<usize> {
        let names = |cell: &Cell| {
            // `Modulus (n)` and `base:` name their columns too.
            let name = cell.text.split(['(', '[', ':', '#']).next().unwrap_or_default().trim_end();
            (name.len() > 1) == is_word
                && column.headings.iter().any(|heading| name.eq_ignore_ascii_case(heading))
        };
        (0..cells.len()).filter(|&i| names(&cells[i])).collect()
    };
    Some(places(true)).filter(|places| !places.is_empty()).unwrap_or_else(|| places(false))
}

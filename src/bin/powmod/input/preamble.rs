//! What stands above a table's data: titles and a header.

use std::collections::VecDeque;

use anyhow::{Context, Result};

use super::header::{Column, Header};
use super::layout::Layout;
use super::lines::{Line, Lines};
use super::{quote, title, trim};

/// How many lines may stand above the first good row and still be titles, and how long each.
const MAX_LINES: usize = 32;
const MAX_LINE_BYTES: usize = 1 << 16;

pub struct Preamble<const N: usize> {
    pub layout: Layout<N>,
    /// The header as it was written; empty if there is none.
    pub header_text: String,
    /// Lines that were read ahead and turned out to be data, good or bad.
    pub unread: VecDeque<Line>,
    pub notes: Vec<String>,
}

impl<const N: usize> Preamble<N> {
    /// Reads up to the first good row, and only then judges the lines above it.
    pub fn read(lines: &mut Lines, columns: [Column; N]) -> Result<Self> {
        let bare = Layout { columns, header: None };
        let mut layout = Layout { columns, header: None };
        let mut read: Vec<Line> = Vec::new();
        // The last line that looked like a header: its index, or what it left open.
        let mut header_at = Ok(None);
        // The last comment that could be a header, and its line.
        let (mut commented, mut notes) = (None, Vec::new());
        while read.len() < MAX_LINES {
            let Some(text) = lines.next_line()?.map(str::to_owned) else { break };
            if title::is_filler(&text) {
                let header = Header::in_comment(&text, &columns);
                commented = header.map(|header| (header, lines.number())).or(commented);
                continue;
            }
            read.push((lines.number(), text));
            let (number, text) = &read[read.len() - 1];
            if text.len() > MAX_LINE_BYTES {
                break;
            }
            if let Some((header, line)) = commented
                && matches!(header_at, Ok(None))
                && fits_comment(header, &bare, text)
            {
                if !header.positions.is_sorted() {
                    notes.push(format!("line {line}: took the comment for a header"));
                }
                layout.header = Some(header);
                break;
            }
            if bare.read(text).is_ok() {
                if was_title(&layout, text) {
                    (layout.header, header_at) = (None, Ok(None));
                }
                break;
            }
            if layout.header.is_some() && layout.read(text).is_ok() {
                break;
            }
            match Header::recognize(text, &columns).with_context(|| format!("line {number}")) {
                Ok(None) => {}
                Ok(header) => (layout.header, header_at) = (header, Ok(Some(read.len() - 1))),
                Err(error) if layout.header.is_none() => header_at = Err(error),
                Err(_) => {}
            }
        }

        let mut preamble = Self { layout, header_text: String::new(), unread: read.into(), notes };
        match header_at? {
            Some(at) => preamble.drop_header(at),
            None => preamble.drop_titles(),
        }
        Ok(preamble)
    }

    /// Above a header, anything with a word in it is a title.
    fn drop_header(&mut self, at: usize) {
        let below = self.unread.split_off(at + 1);
        self.header_text = trim(&self.unread[at].1).to_owned();
        self.unread.truncate(at);
        self.unread.retain(|(_, text)| !title::is_rule(text) && !title::has_prose(text));
        self.unread.extend(below.into_iter().skip_while(|(_, text)| title::is_rule(text)));
    }

    fn drop_titles(&mut self) {
        let is_title = |(_, text): &&Line| title::is_rule(text) || title::is_title(text, N);
        let titles = self.unread.iter().take_while(is_title).count();
        // Text with nothing under it is no title.
        if titles == self.unread.len() {
            return;
        }
        for (number, text) in self.unread.drain(..titles) {
            if title::words(&text).count() == N {
                self.notes.push(format!("line {number}: took {} for a title", quote(trim(&text))));
            }
        }
    }
}

/// Whether a comment's `header` reads `row`, and claims no extra columns that the row lacks.
fn fits_comment<const N: usize>(header: Header<N>, bare: &Layout<N>, row: &str) -> bool {
    let named = Layout { columns: bare.columns, header: Some(header) };
    named.read(row).is_ok() && (header.width == N || bare.read(row).is_err())
}

/// "List of primes" reads as a header with extra columns, until a first `row` of just the needed
/// numbers shows that there are none.
fn was_title<const N: usize>(layout: &Layout<N>, row: &str) -> bool {
    layout.wide_header().is_some_and(|Header { separator, .. }| {
        let fits = layout.read(row).is_ok();
        match separator.merges() {
            true => N == 1 || !fits,
            false => !fits && separator.split(row).is_ok_and(|cells| cells.len() == 1),
        }
    })
}

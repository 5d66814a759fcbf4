//! Lines of text from bytes in any common encoding, in bounded memory.

use std::io::{ErrorKind, Read};

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{Decoder, UTF_8, UTF_16BE, UTF_16LE};

/// Room for a row of the largest numbers, written in binary.
pub const MAX_LINE_BYTES: usize = 4 << 20;
const CHUNK_BYTES: usize = 1 << 16;

/// A line's number, and its text.
pub type Line = (u64, String);

/// Reads UTF-8 or UTF-16, with LF, CRLF or CR. Other bytes become U+FFFD, which is harmless in a
/// comment and an error in a number; so no code page is ever guessed.
pub struct Lines {
    reader: Box<dyn Read + Send>,
    decoder: Option<Decoder>,
    chunk: Vec<u8>,
    /// Decoded text, of which `text[start..]` is still to be returned.
    text: String,
    start: usize,
    /// The last line ended in CR, so an LF that follows belongs to it.
    after_cr: bool,
    ended: bool,
    drained: bool,
    number: u64,
    bytes_read: u64,
}

impl Lines {
    pub fn new(reader: Box<dyn Read + Send>) -> Self {
        Self {
            reader,
            decoder: None,
            chunk: vec![0; CHUNK_BYTES],
            text: String::new(),
            start: 0,
            after_cr: false,
            ended: false,
            drained: false,
            number: 0,
            bytes_read: 0,
        }
    }

    /// The number of the last line returned, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// About how many bytes of the input have been returned.
    pub fn position(&self) -> u64 {
        self.bytes_read.saturating_sub((self.text.len() - self.start) as u64)
    }

    /// Whether the next line may keep us waiting for a slow writer.
    pub fn may_wait(&self) -> bool {
        self.drained && !self.text[self.start..].trim_start().contains(['\n', '\r'])
    }

    /// The next line, without its ending. An error ends the input.
    pub fn next_line(&mut self) -> Result<Option<&str>> {
        let number = self.number + 1;
        let mut scanned = 0;
        let (length, ending) = loop {
            if self.after_cr && self.start < self.text.len() {
                self.start += usize::from(self.text.as_bytes()[self.start] == b'\n');
                self.after_cr = false;
            }
            let rest = &self.text.as_bytes()[self.start..];
            let stop = rest[scanned..].iter().position(|&byte| ends_text(byte));
            scanned = stop.map_or(rest.len(), |stop| scanned + stop);
            ensure!(scanned <= MAX_LINE_BYTES, "line {number}: too long; the limit is 4 MiB");
            match rest.get(scanned) {
                Some(&ending @ (b'\n' | b'\r')) => break (scanned, Some(ending)),
                Some(byte) => bail!("line {number}: binary data (byte {byte:#04x}), not text"),
                None if !self.ended => self.refill()?,
                None if scanned == 0 => return Ok(None),
                None => break (scanned, None),
            }
        };
        let start = self.start;
        self.start += length + usize::from(ending.is_some());
        self.after_cr = ending == Some(b'\r');
        self.number = number;
        Ok(Some(&self.text[start..start + length]))
    }

    fn refill(&mut self) -> Result<()> {
        self.text.drain(..self.start);
        self.start = 0;
        let mut length = self.read(0)?;
        while self.decoder.is_none() && !self.ended && !shows_encoding(&self.chunk[..length]) {
            length += self.read(length)?;
        }
        let bytes = &self.chunk[..length];
        let is_first = self.decoder.is_none();
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            none => none.insert(detect(bytes)?),
        };
        // A byte decodes to at most three, and the decoder holds back only a few.
        self.text.reserve(3 * length + 16);
        let _ = decoder.decode_to_string(bytes, &mut self.text, self.ended);
        ensure!(!(is_first && self.text.contains('\0')), "this is a binary file, not text");
        Ok(())
    }

    fn read(&mut self, offset: usize) -> Result<usize> {
        let length = loop {
            match self.reader.read(&mut self.chunk[offset..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => break outcome.context("cannot read")?,
            }
        };
        self.ended = length == 0;
        self.drained = offset + length < CHUNK_BYTES;
        self.bytes_read += length as u64;
        Ok(length)
    }
}

/// A line ending, or a control code that text does not hold. 0x1a ends files from DOS.
fn ends_text(byte: u8) -> bool {
    byte < b' ' && !matches!(byte, b'\t' | 0x0b | 0x0c | 0x1a | 0x1b)
}

/// Four bytes are enough for [`detect`]. So is a shorter line of 8-bit text, whose writer may be
/// waiting for an answer.
fn shows_encoding(bytes: &[u8]) -> bool {
    bytes.len() >= 4 || (matches!(bytes, [_, .., b'\n']) && !bytes.contains(&0))
}

/// The decoder for a file that begins with `bytes`. Each one obeys a byte-order mark.
fn detect(bytes: &[u8]) -> Result<Decoder> {
    let encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            bail!("this is UTF-32; save it as UTF-8")
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            bail!("this is a binary file (a workbook or an archive); save it as CSV")
        }
        [0x1f, 0x8b, ..] => bail!("this is a binary file (gzip); unpack it first"),
        [1..=0x7f, 0, 1..=0xff, 0, ..] => UTF_16LE,
        [0, 1..=0x7f, 0, 1..=0xff, ..] => UTF_16BE,
        _ => UTF_8,
    };
    Ok(encoding.new_decoder())
}

//! Opening a file or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Bytes to read, and what to call them in messages.
pub struct Source {
    pub name: String,
    /// The length in bytes, if this is a regular file.
    pub size: Option<u64>,
    pub reader: Box<dyn Read + Send>,
}

/// Opens `path`; `-` is standard input.
pub fn open(path: &Path) -> Result<Source> {
    if path == Path::new("-") {
        let reader = Box::new(io::stdin());
        return Ok(Source { name: "standard input".to_owned(), size: None, reader });
    }
    let name = path.display().to_string();
    ensure!(!path.is_dir(), "cannot read {name}: it is a folder");
    let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
    let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
    Ok(Source { name, size, reader: Box::new(file) })
}

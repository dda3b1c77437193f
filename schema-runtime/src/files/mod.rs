//! Reads files as people save them: YAML, TOML and JSON with comments.
//!
//! Each becomes JSON text for the validators, and their errors are then put where their values are
//! written. The generator reads schemas and the documents of `validate` by the same code.

mod comments;
mod conceal;
mod decode;
mod document;
mod fault;
mod read;
#[cfg(feature = "toml")]
mod toml;
#[cfg(any(feature = "yaml", feature = "toml"))]
pub mod tree;
#[cfg(feature = "yaml")]
pub mod yaml;

pub use conceal::unsure_part;
pub use decode::{Decoded, decode};
pub use document::Document;
pub use fault::{Cause, Fault, likely_cause};
pub use read::FromFile;

use std::io::{self, Read};
use std::ops::Range;

/// The generator keeps offsets in 32 bits, also after decoding has made a text longer.
const MOST_BYTES: usize = 1 << 30;

/// Pipes are read too, since `<(command)` in a shell gives one.
pub fn read_limited(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(1 << 15);
    reader.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MOST_BYTES {
        return Err(io::Error::other(format!("it exceeds the limit of {} GB", MOST_BYTES >> 30)));
    }
    Ok(bytes)
}

/// The line that holds an offset, without its line break.
fn line_at(text: &str, offset: usize) -> Range<usize> {
    let (before, after) = text.as_bytes().split_at(offset.min(text.len()));
    let start = before.iter().rposition(|byte| *byte == b'\n').map_or(0, |at| at + 1);
    start..before.len() + after.iter().position(|byte| *byte == b'\n').unwrap_or(after.len())
}

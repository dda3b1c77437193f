//! YAML 1.2 text to values, with merge keys.

mod builder;
mod relax;
mod scalar;

use super::tree::Written;
use super::{Cause, Fault};
use builder::Builder;
use relax::Relaxed;

const INVALID: &str = "invalid YAML: ";

/// What a text holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The generator finds its duplicate keys, and measures what its aliases repeat.
    Schema { most_values: usize, most_levels: usize },
    /// Some programs give tags a meaning in these.
    Documents,
}

/// The root of each document. `remarks` gets what was read although it is not quite right.
pub fn read(text: &str, purpose: Purpose, remarks: &mut Vec<Fault>) -> Result<Vec<Written>, Fault> {
    let strict = match Builder::read(text, None, purpose) {
        Ok((roots, found)) => {
            remarks.extend(found);
            return Ok(roots);
        }
        Err(fault) => fault,
    };
    let Some(relaxed) = Relaxed::of(text) else { return Err(strict) };
    let (roots, found) = match Builder::read(&relaxed.text, Some(&relaxed), purpose) {
        Ok(read) => read,
        // The parser that got further has found the real fault.
        Err(fault) => {
            return Err(if fault.span.start > strict.span.start { fault } else { strict });
        }
    };
    let cause = strict.message.trim_start_matches(INVALID);
    let message = format!("this is read as libyaml reads it, but YAML 1.2 forbids it: {cause}");
    remarks.push(Fault::new(Cause::Nonstandard, strict.span, message).help(
        "indent every line inside brackets or quotes deeper than their key, put a space before \
         `#`, and quote a lone `-`",
    ));
    remarks.extend(found);
    Ok(roots)
}

//! The limits on one parsed file.

use super::json::{Data, Json};
use crate::diagnostic::{Diagnostic, code};
use crate::limits;
use crate::source::Span;

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message = format!("the file nests deeper than the limit of {} levels", limits::NESTING);
    Diagnostic::error(code::LIMIT, message).at(span, "").help("move inner parts into `$defs`")
}

pub(super) fn too_many_values(span: Span) -> Diagnostic {
    let message = format!("the file holds more than the limit of {} values", limits::VALUES);
    Diagnostic::error(code::LIMIT, message).at(span, "")
}

/// Refuses a small file that stands for a huge one: through YAML aliases, or through long keys,
/// which the pointer of everything below them repeats.
pub(super) fn check_expanded(root: &Json) -> Result<(), Diagnostic> {
    Size::default().add(root, 0)
}

#[derive(Default)]
struct Size {
    values: usize,
    bytes: usize,
}

impl Size {
    fn add(&mut self, json: &Json, pointer: usize) -> Result<(), Diagnostic> {
        self.values += 1;
        self.bytes += pointer + json.as_str().map_or(0, str::len);
        if self.values > limits::VALUES {
            return Err(too_many_values(json.span).help("an alias counts as all that it repeats"));
        }
        if self.bytes > limits::EXPANDED_BYTES {
            let limit = limits::EXPANDED_BYTES >> 20;
            let message = format!("the file's strings and paths exceed the limit of {limit} MB");
            return Err(Diagnostic::error(code::LIMIT, message).at(json.span, ""));
        }
        match &json.data {
            Data::Array(items) => items.iter().try_for_each(|item| self.add(item, pointer + 2)),
            Data::Object(object) => (object.written().iter())
                .try_for_each(|member| self.add(&member.value, pointer + 1 + member.key.len())),
            _ => Ok(()),
        }
    }
}

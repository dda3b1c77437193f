//! A schema in YAML to [`Json`]. The runtime reads it, as it does documents.

use super::json::{Data, Json, Member, Object};
use super::{manifests, parse, size};
use crate::diagnostic::{Diagnostic, code};
use crate::limits;
use crate::source::{FileId, Span};
use rustc_hash::FxHashMap;
use schema_runtime::files::Cause;
use schema_runtime::files::tree::{Content, Written};
use schema_runtime::files::yaml::{self, Purpose};
use std::ops::Range;
use std::sync::Arc;

/// A file of several Kubernetes manifests gives an array of them.
pub(super) fn parse(
    file: FileId,
    text: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Json, Diagnostic> {
    let purpose = Purpose::Schema { most_values: limits::VALUES, most_levels: limits::NESTING };
    let mut remarks = Vec::new();
    let roots = yaml::read(text, purpose, &mut remarks).map_err(|fault| match fault.cause {
        Cause::TooDeep => size::too_deep(Span::new(file, fault.span.start, fault.span.end)),
        _ => Diagnostic::of_fault(file, fault),
    })?;
    warnings.extend(remarks.into_iter().map(|remark| Diagnostic::of_fault(file, remark)));
    let mut converter = Converter { file, containers: FxHashMap::default() };
    into_root(file, roots.iter().map(|root| converter.json(root)).collect())
}

fn into_root(file: FileId, documents: Vec<Json>) -> Result<Json, Diagnostic> {
    let syntax = |span, message| Diagnostic::error(code::SYNTAX, message).at(span, "");
    // A `---` at either end, or around a comment, makes an empty document.
    let is_written = |json: &&Json| !matches!(json.data, Data::Null);
    let written: Vec<Json> = documents.iter().filter(is_written).cloned().collect();
    match &written[..] {
        [] => (documents.first().cloned())
            .ok_or_else(|| syntax(Span::new(file, 0, 0), "the file is empty")),
        [only] => Ok(only.clone()),
        [first, .., last] if written.iter().any(manifests::is_manifest) => {
            let span = Span { end: last.span.end, ..first.span };
            Ok(Json { span, data: Data::Array(written.into()) })
        }
        [_, second, ..] => Err(syntax(second.span, "the file holds a second YAML document")
            .help("put each schema in a file of its own")),
    }
}

struct Converter {
    file: FileId,
    /// By their address, so that an alias still shares what it repeats.
    containers: FxHashMap<*const (), Data>,
}

impl Converter {
    fn span(&self, range: &Range<usize>) -> Span {
        Span::new(self.file, range.start, range.end)
    }

    fn json(&mut self, written: &Written) -> Json {
        let data = match &written.content {
            Content::Null => Data::Null,
            Content::Boolean(boolean) => Data::Boolean(*boolean),
            Content::Number(digits) => parse::number(digits).map_or(Data::Null, Data::Number),
            Content::String(text) => Data::String(Arc::clone(text)),
            Content::Array(items) => self.shared(items, |this| {
                Data::Array(items.iter().map(|item| this.json(item)).collect())
            }),
            Content::Object(entries) => self.shared(entries, |this| {
                let members = entries.iter().map(|entry| Member {
                    key: Arc::clone(&entry.key),
                    key_span: this.span(&entry.key_span),
                    value: this.json(&entry.value),
                    shadowed: false,
                });
                Data::Object(Arc::new(Object::new(members.collect())))
            }),
        };
        Json { span: self.span(&written.span), data }
    }

    fn shared<T>(&mut self, container: &Arc<[T]>, make: impl FnOnce(&mut Self) -> Data) -> Data {
        let address = Arc::as_ptr(container).cast();
        if let Some(known) = self.containers.get(&address) {
            return known.clone();
        }
        let data = make(self);
        self.containers.insert(address, data.clone());
        data
    }
}

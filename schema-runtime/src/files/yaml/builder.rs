//! Builds values from the events of the parser.

use super::relax::Relaxed;
use super::scalar::{self, Tagged};
use super::{INVALID, Purpose};
use crate::files::tree::{Content, Entry, Written};
use crate::files::{Cause, Fault};
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, Tag};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

/// The aliases of a document may repeat this many bytes, and [`REPEATS_PER_BYTE`] for each of its own.
const FREE_REPEATS: usize = 16 << 20;
const REPEATS_PER_BYTE: usize = 16;
/// What a value counts as, besides its text.
const BYTES_PER_VALUE: usize = 16;

pub(super) struct Builder<'a> {
    text: &'a str,
    /// Set where `text` is not quite what was written.
    relaxed: Option<&'a Relaxed>,
    purpose: Purpose,
    lines: Vec<usize>,
    /// The line, column and byte offset that were last worked out, to go on from.
    cursor: (usize, usize, usize),
    open: Vec<Open>,
    anchors: HashMap<usize, (Written, Size)>,
    values: usize,
    /// The bytes that aliases have repeated.
    repeated: usize,
    documents: Vec<Written>,
    remarks: Vec<Fault>,
}

/// Of a value with its aliases written out.
#[derive(Clone, Copy, Default)]
struct Size {
    height: usize,
    bytes: usize,
}

/// A sequence, or a mapping with its keys and values in turn.
struct Open {
    start: Range<usize>,
    anchor: usize,
    is_mapping: bool,
    children: Vec<Written>,
    /// Where the last child ends, which for an alias is not in its span.
    end: usize,
    /// The positions in `children` of the `<<` keys.
    merges: Vec<usize>,
    size: Size,
}

impl<'a> Builder<'a> {
    /// The roots, and the remarks.
    pub fn read(
        text: &'a str,
        relaxed: Option<&'a Relaxed>,
        purpose: Purpose,
    ) -> Result<(Vec<Written>, Vec<Fault>), Fault> {
        let lines = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
        let mut builder = Builder {
            text,
            relaxed,
            purpose,
            lines: lines.collect(),
            cursor: (0, 0, 0),
            open: Vec::new(),
            anchors: HashMap::new(),
            values: 0,
            repeated: 0,
            documents: Vec::new(),
            remarks: Vec::new(),
        };
        for event in Parser::new_from_str(text) {
            let (event, place) = event.map_err(|error| {
                let span = builder.span(*error.marker(), *error.marker());
                Fault::syntax(span, format!("{INVALID}{}", error.info()))
            })?;
            let span = builder.span(place.start, place.end);
            builder.take(event, span)?;
        }
        Ok((builder.documents, builder.remarks))
    }

    fn is_schema(&self) -> bool {
        self.purpose != Purpose::Documents
    }

    fn meaningless(&self, tag: Option<&Tag>) -> String {
        let name = tag.map(scalar::spelled).unwrap_or_default();
        let place = if self.is_schema() { "a schema" } else { "JSON" };
        format!("the YAML tag `{name}` has no meaning in {place}")
    }

    fn note_unknown(&mut self, tag: Option<&Tag>, span: &Range<usize>) {
        if matches!(Tagged::of(tag), Tagged::Foreign | Tagged::Private) {
            self.remarks.push(Fault::new(Cause::UnknownTag, span.clone(), self.meaningless(tag)));
        }
    }

    fn take(&mut self, event: Event<'_>, span: Range<usize>) -> Result<(), Fault> {
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let content = self.scalar(&text, style, tag.as_deref(), &span)?;
                self.note_unknown(tag.as_deref(), &span);
                let (size, end) =
                    (Size { height: 0, bytes: BYTES_PER_VALUE + text.len() }, span.end);
                self.add(Written::new(span, content), anchor, size, end)
            }
            Event::Alias(anchor) => {
                let Some((written, size)) = self.anchors.get(&anchor).cloned() else {
                    let fault = Fault::syntax(span, "this alias is inside its own anchor");
                    return Err(if self.is_schema() { fault.help("use `$ref`") } else { fault });
                };
                self.repeat(size, &span)?;
                self.add(Written { alias: Some(span.start), ..written }, 0, size, span.end)
            }
            Event::SequenceStart(anchor, ref tag) | Event::MappingStart(anchor, ref tag) => {
                self.note_unknown(tag.as_deref(), &span);
                self.fit(1, &span)?;
                self.open.push(Open {
                    end: span.end,
                    start: span,
                    anchor,
                    is_mapping: matches!(event, Event::MappingStart(..)),
                    children: Vec::new(),
                    merges: Vec::new(),
                    size: Size::default(),
                });
                Ok(())
            }
            Event::SequenceEnd | Event::MappingEnd => self.close(span),
            _ => Ok(()),
        }
    }

    fn scalar(
        &mut self,
        text: &str,
        style: ScalarStyle,
        tag: Option<&Tag>,
        span: &Range<usize>,
    ) -> Result<Content, Fault> {
        let (tagged, is_schema) = (Tagged::of(tag), self.is_schema());
        let awaits_key =
            |open: &&mut Open| open.is_mapping && open.children.len().is_multiple_of(2);
        match self.open.last_mut().filter(awaits_key) {
            Some(mapping) => {
                let is_bare = tagged == Tagged::Not && style == ScalarStyle::Plain;
                if tagged == Tagged::Merge || is_bare && text == "<<" {
                    mapping.merges.push(mapping.children.len());
                }
                Ok(Content::String(text.into()))
            }
            None if tagged == Tagged::Private && is_schema => {
                Err(Fault::syntax(span.clone(), self.meaningless(tag))
                    .help("write the value out, or refer to another file with `$ref`"))
            }
            None => {
                scalar::value(text, style, tagged).map_err(|it| Fault::syntax(span.clone(), it))
            }
        }
    }

    fn close(&mut self, end: Range<usize>) -> Result<(), Fault> {
        let Some(open) = self.open.pop() else { return Ok(()) };
        let content = match open.is_mapping {
            true => Content::Object(self.mapping(&open.children, &open.merges)?.into()),
            false => Content::Array(open.children.into()),
        };
        // Without a bracket, the parser ends it where the next value starts.
        let end = if end.is_empty() { open.end } else { end.end };
        let bytes = open.size.bytes.saturating_add(BYTES_PER_VALUE);
        let size = Size { height: open.size.height + 1, bytes };
        self.add(Written::new(open.start.start..end, content), open.anchor, size, end)
    }

    fn add(&mut self, value: Written, anchor: usize, size: Size, end: usize) -> Result<(), Fault> {
        self.count(1, &value.span)?;
        self.fit(size.height, &value.span)?;
        if anchor != 0 {
            self.anchors.insert(anchor, (value.clone(), size));
        }
        match self.open.last_mut() {
            Some(parent) => {
                parent.size.height = parent.size.height.max(size.height);
                parent.size.bytes = parent.size.bytes.saturating_add(size.bytes);
                parent.end = parent.end.max(end);
                parent.children.push(value);
            }
            None => self.documents.push(value),
        }
        Ok(())
    }

    /// Whether there is room for so many more levels.
    fn fit(&self, height: usize, span: &Range<usize>) -> Result<(), Fault> {
        let limit = match self.purpose {
            Purpose::Schema { most_levels, .. } => most_levels,
            // The list of a merge key is one more level than its document has.
            Purpose::Documents => crate::MAX_DEPTH + 2,
        };
        if self.open.len() + height <= limit {
            return Ok(());
        }
        let message = format!("nested more than {} levels deep", crate::MAX_DEPTH);
        Err(Fault::new(Cause::TooDeep, span.clone(), message))
    }

    fn count(&mut self, values: usize, span: &Range<usize>) -> Result<(), Fault> {
        self.values += values;
        match self.purpose {
            Purpose::Schema { most_values, .. } if self.values > most_values => {
                let message = format!("the file holds more than the limit of {most_values} values");
                Err(Fault::new(Cause::TooLarge, span.clone(), message))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a small document that stands for a huge one.
    fn repeat(&mut self, size: Size, span: &Range<usize>) -> Result<(), Fault> {
        self.repeated = self.repeated.saturating_add(size.bytes);
        let limit = self.text.len().saturating_mul(REPEATS_PER_BYTE).saturating_add(FREE_REPEATS);
        if self.is_schema() || self.repeated <= limit {
            return Ok(());
        }
        let message = format!("the aliases repeat more than the limit of {} MB", limit >> 20);
        Err(Fault::new(Cause::TooLarge, span.clone(), message))
    }

    /// A `<<` adds the members of other mappings, unless this one has their keys.
    fn mapping(&mut self, children: &[Written], merges: &[usize]) -> Result<Vec<Entry>, Fault> {
        let pairs = || children.as_chunks::<2>().0.iter().enumerate();
        let is_merge = |index: usize| merges.binary_search(&(2 * index)).is_ok();
        let (mut entries, mut taken) = (Vec::with_capacity(children.len() / 2), HashSet::new());
        if !(self.is_schema() && merges.is_empty()) {
            for (_, [key, _]) in pairs().filter(|(index, _)| !is_merge(*index)) {
                let name = name_of(key)?;
                if !taken.insert(name.clone()) && !self.is_schema() {
                    let message = format!("{INVALID}the key `{name}` is given twice");
                    return Err(Fault::syntax(key.span.clone(), message));
                }
            }
        }
        for (index, [key, value]) in pairs() {
            if !is_merge(index) {
                let (key_span, value) = (key.span.clone(), value.clone());
                entries.push(Entry { key: name_of(key)?, key_span, alias: None, value });
                continue;
            }
            let list = match &value.content {
                Content::Array(items) => items,
                _ => std::slice::from_ref(value),
            };
            for merged in list {
                let Content::Object(more) = &merged.content else {
                    let message = "`<<` takes a mapping or a list of mappings";
                    return Err(Fault::syntax(key.span.clone(), message));
                };
                self.count(more.len(), &key.span)?;
                // Of two equal keys in a schema, the last one counts.
                let first = entries.len();
                for entry in more.iter().rev().filter(|entry| taken.insert(entry.key.clone())) {
                    let alias = value.alias.or(merged.alias).or(entry.alias);
                    entries.push(Entry { alias, ..entry.clone() });
                }
                entries[first..].reverse();
            }
        }
        Ok(entries)
    }

    fn span(&mut self, start: Marker, end: Marker) -> Range<usize> {
        let [start, end] = [start, end].map(|marker| {
            let offset = self.offset(marker);
            self.relaxed.map_or(offset, |relaxed| relaxed.written_offset(offset))
        });
        start..end.max(start)
    }

    /// The parser counts characters, and spans count bytes.
    fn offset(&mut self, marker: Marker) -> usize {
        let (line, column) = (marker.line(), marker.col());
        let Some(start) = self.lines.get(line.saturating_sub(1)) else { return self.text.len() };
        let (known, at) =
            if self.cursor.0 == line { (self.cursor.1, self.cursor.2) } else { (0, *start) };
        let offset = if column >= known {
            self.text[at..]
                .char_indices()
                .nth(column - known)
                .map_or(self.text.len(), |(i, _)| at + i)
        } else {
            self.text[..at].char_indices().nth_back(known - column - 1).map_or(0, |(i, _)| i)
        };
        self.cursor = (line, column, offset);
        offset
    }
}

fn name_of(key: &Written) -> Result<Arc<str>, Fault> {
    let found = match &key.content {
        Content::String(name) => return Ok(Arc::clone(name)),
        Content::Array(_) => "an array",
        Content::Object(_) => "an object",
        Content::Number(_) => "a number",
        Content::Boolean(_) => "a boolean",
        Content::Null => "null",
    };
    Err(Fault::syntax(key.span.clone(), format!("a key must be text, not {found}")))
}

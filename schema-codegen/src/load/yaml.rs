//! YAML 1.2 text to [`Json`], with merge keys.

use super::json::{Data, Json, Member, Object};
use super::{parse, size};
use crate::diagnostic::{Diagnostic, code};
use crate::limits;
use crate::source::{FileId, Span};
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, Tag};
use schema_runtime::__private::Num;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub(super) fn parse(file: FileId, text: &str) -> Result<Json, Diagnostic> {
    let lines = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let mut tree = Tree { file, text, lines, ..Tree::default() };
    for event in Parser::new_from_str(text) {
        let (event, place) = event.map_err(|error| {
            let span = tree.span(*error.marker(), *error.marker());
            syntax(span, format!("invalid YAML: {}", error.info()))
        })?;
        let span = tree.span(place.start, place.end);
        tree.take(event, span)?;
    }
    tree.root.ok_or_else(|| syntax(Span::new(file, 0, 0), "the file is empty"))
}

fn syntax(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(code::SYNTAX, message).at(span, "")
}

#[derive(Default)]
struct Tree<'a> {
    file: FileId,
    text: &'a str,
    lines: Vec<usize>,
    /// The line, column and byte offset that were last worked out, to go on from.
    cursor: (usize, usize, usize),
    open: Vec<Open>,
    /// Each anchored value, with how deep it nests.
    anchors: HashMap<usize, (Json, usize)>,
    values: usize,
    root: Option<Json>,
}

/// A sequence, or a mapping with its keys and values in turn.
struct Open {
    start: Span,
    anchor: usize,
    is_mapping: bool,
    children: Vec<Json>,
    height: usize,
}

impl Tree<'_> {
    fn take(&mut self, event: Event<'_>, span: Span) -> Result<(), Diagnostic> {
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let is_key = (self.open.last())
                    .is_some_and(|open| open.is_mapping && open.children.len().is_multiple_of(2));
                let data = match is_key {
                    true => Data::String(text.into()),
                    false => scalar(&text, style, tag.as_deref()).map_err(|e| syntax(span, e))?,
                };
                self.add(Json { span, data }, anchor, 0)
            }
            Event::Alias(anchor) => {
                let known = self.anchors.get(&anchor).cloned();
                let endless =
                    || syntax(span, "this alias is inside its own anchor").help("use `$ref`");
                let (json, height) = known.ok_or_else(endless)?;
                self.add(json, 0, height)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                if self.open.len() >= limits::NESTING {
                    return Err(size::too_deep(span));
                }
                let is_mapping = matches!(event, Event::MappingStart(..));
                self.open.push(Open {
                    start: span,
                    anchor,
                    is_mapping,
                    children: vec![],
                    height: 0,
                });
                Ok(())
            }
            Event::SequenceEnd | Event::MappingEnd => self.close(span),
            _ => Ok(()),
        }
    }

    fn close(&mut self, end: Span) -> Result<(), Diagnostic> {
        let Some(open) = self.open.pop() else { return Ok(()) };
        let data = match open.is_mapping {
            true => Data::Object(Arc::new(self.mapping(&open.children)?)),
            false => Data::Array(open.children.into()),
        };
        self.add(
            Json { span: Span { end: end.end, ..open.start }, data },
            open.anchor,
            open.height + 1,
        )
    }

    fn add(&mut self, json: Json, anchor: usize, height: usize) -> Result<(), Diagnostic> {
        self.count(1, json.span)?;
        if self.open.len() + height > limits::NESTING {
            return Err(size::too_deep(json.span));
        }
        if anchor != 0 {
            self.anchors.insert(anchor, (json.clone(), height));
        }
        match self.open.last_mut() {
            Some(parent) => {
                parent.height = parent.height.max(height);
                parent.children.push(json);
            }
            None if self.root.is_none() => self.root = Some(json),
            // A `---` at the end starts an empty document.
            None if matches!(json.data, Data::Null) => {}
            None => {
                let error = syntax(json.span, "the file holds a second YAML document");
                return Err(error.help("put each schema in a file of its own"));
            }
        }
        Ok(())
    }

    fn count(&mut self, values: usize, span: Span) -> Result<(), Diagnostic> {
        self.values += values;
        if self.values > limits::VALUES { Err(size::too_many_values(span)) } else { Ok(()) }
    }

    /// A `<<` adds the members of other mappings, unless this one has their keys.
    fn mapping(&mut self, children: &[Json]) -> Result<Object, Diagnostic> {
        let mut members = Vec::with_capacity(children.len() / 2);
        let mut taken: Option<HashSet<Arc<str>>> = None;
        for [key, value] in children.as_chunks().0 {
            let Data::String(name) = &key.data else {
                return Err(syntax(
                    key.span,
                    format!("a key must be text, not {}", key.describe()),
                ));
            };
            if self.text.get(key.span.start as usize..key.span.end as usize) != Some("<<") {
                let (key_span, value) = (key.span, value.clone());
                members.push(Member { key: name.clone(), key_span, value, shadowed: false });
                continue;
            }
            let keys = || children.iter().step_by(2).filter_map(Json::as_str).map(Arc::from);
            let taken = taken.get_or_insert_with(|| keys().collect());
            for merged in value.as_array().unwrap_or(std::slice::from_ref(value)) {
                let wrong = || syntax(key.span, "`<<` takes a mapping or a list of mappings");
                let merged = merged.as_object().ok_or_else(wrong)?;
                self.count(merged.written().len(), key.span)?;
                members.extend(merged.iter().filter(|m| taken.insert(m.key.clone())).cloned());
            }
        }
        Ok(Object::new(members))
    }

    fn span(&mut self, start: Marker, end: Marker) -> Span {
        Span::new(self.file, self.offset(start), self.offset(end))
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

/// Types a scalar by YAML 1.2's core schema, in which `yes` and `no` are strings.
fn scalar(text: &str, style: ScalarStyle, tag: Option<&Tag>) -> Result<Data, String> {
    let is_text = match tag {
        None => style != ScalarStyle::Plain,
        Some(tag) if tag.is_yaml_core_schema() => {
            !matches!(tag.suffix.as_str(), "null" | "bool" | "int" | "float")
        }
        Some(tag) if tag.suffix.is_empty() || tag.suffix == "!" => true,
        Some(tag) => return Err(format!("the YAML tag `{tag}` has no meaning in a schema")),
    };
    Ok(match text {
        _ if is_text => Data::String(text.into()),
        "" | "~" | "null" | "Null" | "NULL" => Data::Null,
        "true" | "True" | "TRUE" => Data::Boolean(true),
        "false" | "False" | "FALSE" => Data::Boolean(false),
        _ => number(text)?.map_or_else(|| Data::String(text.into()), Data::Number),
    })
}

fn number(text: &str) -> Result<Option<Num>, String> {
    let beyond = || format!("JSON has no number `{text}`");
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        let digits = text.strip_prefix(prefix).unwrap_or_default();
        if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
            let value = u64::from_str_radix(digits, radix).map_err(|_| beyond())?;
            return Ok(Some(Num::from_u64(value)));
        }
    }
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if matches!(unsigned, ".inf" | ".Inf" | ".INF" | ".nan" | ".NaN" | ".NAN") {
        return Err(beyond());
    }
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return Ok(None);
    }
    let Ok(float) = text.parse::<f64>() else { return Ok(None) };
    let as_json = parse::number(text).or_else(|| text.parse().ok().map(Num::Int));
    as_json.or(float.is_finite().then_some(Num::Float(float))).map(Some).ok_or_else(beyond)
}

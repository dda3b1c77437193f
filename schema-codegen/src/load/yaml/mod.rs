//! YAML 1.2 text to [`Json`], with merge keys.

mod relax;
mod scalar;

use super::json::{Data, Json, Member, Object};
use super::{manifests, size};
use crate::diagnostic::{Diagnostic, code};
use crate::limits;
use crate::source::{FileId, Span};
use relax::Relaxed;
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, Tag};
use scalar::Tagged;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// A file of several Kubernetes manifests gives an array of them.
pub(super) fn parse(
    file: FileId,
    text: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Json, Diagnostic> {
    read(file, text, Content::Schema, warnings).and_then(|roots| into_root(file, roots))
}

/// The documents of a file that is to be validated. An empty one counts only if there is no other.
#[cfg(feature = "cli")]
pub(crate) fn documents(
    file: FileId,
    text: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Json>, Diagnostic> {
    let mut roots = read(file, text, Content::Documents, warnings)?;
    roots.retain(|root| {
        let written = text.get(root.span.start as usize..root.span.end as usize);
        !matches!(root.data, Data::Null) || matches!(written, Some("~" | "null" | "Null" | "NULL"))
    });
    let span = Span::new(file, 0, 0);
    roots.extend(roots.is_empty().then_some(Json { span, data: Data::Null }));
    size::check_expanded(&Json { span, data: Data::Array(roots[..].into()) })?;
    Ok(roots)
}

/// What a file holds.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Content {
    #[default]
    Schema,
    /// No lint looks for duplicate keys in these, and some programs give tags a meaning.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Documents,
}

fn read(
    file: FileId,
    text: &str,
    content: Content,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Json>, Diagnostic> {
    let mut tree = match Tree::read(file, text, None, content) {
        Ok(tree) => tree,
        Err(strict) => return read_as_libyaml_does(file, text, content, strict, warnings),
    };
    warnings.append(&mut tree.warnings);
    Ok(tree.documents)
}

fn read_as_libyaml_does(
    file: FileId,
    text: &str,
    content: Content,
    strict: Diagnostic,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Json>, Diagnostic> {
    let Some(relaxed) = Relaxed::of(text) else { return Err(strict) };
    let mut tree = match Tree::read(file, &relaxed.text, Some(&relaxed), content) {
        Ok(tree) => tree,
        // The parser that got further has found the real fault.
        Err(error) => return Err(if error.span > strict.span { error } else { strict }),
    };
    let cause = strict.message.trim_start_matches(INVALID);
    let message = format!("this is read as libyaml reads it, but YAML 1.2 forbids it: {cause}");
    let warning = Diagnostic::warning(code::NONSTANDARD_YAML, message).help(
        "indent every line inside brackets or quotes deeper than their key, put a space before \
         `#`, and quote a lone `-`",
    );
    warnings.push(Diagnostic { span: strict.span, ..warning });
    warnings.append(&mut tree.warnings);
    Ok(tree.documents)
}

fn into_root(file: FileId, documents: Vec<Json>) -> Result<Json, Diagnostic> {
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

const INVALID: &str = "invalid YAML: ";

fn syntax(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(code::SYNTAX, message).at(span, "")
}

fn meaningless(tag: Option<&Tag>, content: Content) -> String {
    let name = tag.map(scalar::spelled).unwrap_or_default();
    let place = if content == Content::Schema { "a schema" } else { "JSON" };
    format!("the YAML tag `{name}` has no meaning in {place}")
}

#[derive(Default)]
struct Tree<'a> {
    file: FileId,
    text: &'a str,
    /// Set where `text` is not quite what was written.
    relaxed: Option<&'a Relaxed>,
    content: Content,
    lines: Vec<usize>,
    /// The line, column and byte offset that were last worked out, to go on from.
    cursor: (usize, usize, usize),
    open: Vec<Open>,
    /// Each anchored value, with how deep it nests.
    anchors: HashMap<usize, (Json, usize)>,
    values: usize,
    documents: Vec<Json>,
    warnings: Vec<Diagnostic>,
}

/// A sequence, or a mapping with its keys and values in turn.
struct Open {
    start: Span,
    anchor: usize,
    is_mapping: bool,
    children: Vec<Json>,
    /// The positions in `children` of the `<<` keys.
    merges: Vec<usize>,
    height: usize,
}

impl<'a> Tree<'a> {
    fn read(
        file: FileId,
        text: &'a str,
        relaxed: Option<&'a Relaxed>,
        content: Content,
    ) -> Result<Self, Diagnostic> {
        let lines = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
        let mut tree =
            Tree { file, text, relaxed, content, lines: lines.collect(), ..Tree::default() };
        for event in Parser::new_from_str(text) {
            let (event, place) = event.map_err(|error| {
                let span = tree.span(*error.marker(), *error.marker());
                syntax(span, format!("{INVALID}{}", error.info()))
            })?;
            let span = tree.span(place.start, place.end);
            tree.take(event, span)?;
        }
        Ok(tree)
    }

    fn warn_of_unknown(&mut self, tag: Option<&Tag>, span: Span) {
        if matches!(Tagged::of(tag), Tagged::Foreign | Tagged::Private) {
            let message = format!("{}, and is ignored", meaningless(tag, self.content));
            let warning = Diagnostic::warning(code::NONSTANDARD_YAML, message).at(span, "");
            self.warnings.push(warning.help("remove it, or write out what it stands for"));
        }
    }

    fn take(&mut self, event: Event<'_>, span: Span) -> Result<(), Diagnostic> {
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let (tag, tagged) = (tag.as_deref(), Tagged::of(tag.as_deref()));
                let awaits_key =
                    |open: &&mut Open| open.is_mapping && open.children.len().is_multiple_of(2);
                let data = match self.open.last_mut().filter(awaits_key) {
                    Some(mapping) => {
                        let is_bare = tagged == Tagged::Not && style == ScalarStyle::Plain;
                        if tagged == Tagged::Merge || is_bare && text == "<<" {
                            mapping.merges.push(mapping.children.len());
                        }
                        Data::String(text.into())
                    }
                    None if tagged == Tagged::Private && self.content == Content::Schema => {
                        return Err(syntax(span, meaningless(tag, self.content))
                            .help("write the value out, or refer to another file with `$ref`"));
                    }
                    None => scalar::value(&text, style, tagged).map_err(|e| syntax(span, e))?,
                };
                self.warn_of_unknown(tag, span);
                self.add(Json { span, data }, anchor, 0)
            }
            Event::Alias(anchor) => {
                let known = self.anchors.get(&anchor).cloned();
                let help = (self.content == Content::Schema).then(|| "use `$ref`".to_owned());
                let endless =
                    || Diagnostic { help, ..syntax(span, "this alias is inside its own anchor") };
                let (json, height) = known.ok_or_else(endless)?;
                self.add(json, 0, height)
            }
            Event::SequenceStart(anchor, ref tag) | Event::MappingStart(anchor, ref tag) => {
                self.warn_of_unknown(tag.as_deref(), span);
                if self.open.len() >= limits::NESTING {
                    return Err(size::too_deep(span));
                }
                let is_mapping = matches!(event, Event::MappingStart(..));
                self.open.push(Open {
                    start: span,
                    anchor,
                    is_mapping,
                    children: vec![],
                    merges: vec![],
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
            true => Data::Object(Arc::new(self.mapping(&open.children, &open.merges)?)),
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
            None => self.documents.push(json),
        }
        Ok(())
    }

    fn count(&mut self, values: usize, span: Span) -> Result<(), Diagnostic> {
        self.values += values;
        if self.values > limits::VALUES { Err(size::too_many_values(span)) } else { Ok(()) }
    }

    /// A `<<` adds the members of other mappings, unless this one has their keys.
    fn mapping(&mut self, children: &[Json], merges: &[usize]) -> Result<Object, Diagnostic> {
        let mut members = Vec::with_capacity(children.len() / 2);
        let mut taken: Option<HashSet<Arc<str>>> = None;
        for (index, [key, value]) in children.as_chunks().0.iter().enumerate() {
            let Data::String(name) = &key.data else {
                return Err(syntax(
                    key.span,
                    format!("a key must be text, not {}", key.describe()),
                ));
            };
            if merges.binary_search(&(2 * index)).is_err() {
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
        let object = Object::new(members);
        let hidden =
            object.written().iter().find(|it| it.shadowed && self.content != Content::Schema);
        match hidden.and_then(|first| object.member(&first.key)) {
            Some(last) => Err(syntax(
                last.key_span,
                format!("{INVALID}the key `{}` is given twice", last.key),
            )),
            None => Ok(object),
        }
    }

    fn span(&mut self, start: Marker, end: Marker) -> Span {
        let [start, end] = [start, end].map(|marker| {
            let offset = self.offset(marker);
            self.relaxed.map_or(offset, |relaxed| relaxed.written_offset(offset))
        });
        Span::new(self.file, start, end)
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

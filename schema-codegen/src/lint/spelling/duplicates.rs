//! Lints on keys and list entries that are written twice, and on lists of values.

use super::vocabulary::{Shape, is_keyword};
use super::{Text, reference_help};
use crate::lint::finding::Spot;
use crate::lint::words::{brief, quoted};
use crate::lint::{Code, Finding};
use crate::load::{Data, Json, Member};
use crate::normalize::Front;
use rustc_hash::FxHashSet;

enum Segment<'a> {
    Key(&'a str),
    Index(usize),
}

/// Searches a whole file, since a duplicate loses data wherever it is.
pub(in crate::lint) fn find_duplicate_keys(root: &Json, front: &Front, found: &mut Vec<Finding>) {
    search(root, &mut Vec::new(), front, found);
}

fn search<'a>(
    json: &'a Json,
    path: &mut Vec<Segment<'a>>,
    front: &Front,
    found: &mut Vec<Finding>,
) {
    if !front.has_read(json.span) {
        return;
    }
    match &json.data {
        Data::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                path.push(Segment::Index(index));
                search(item, path, front, found);
                path.pop();
            }
        }
        Data::Object(object) => {
            for member in object.written() {
                path.push(Segment::Key(&member.key));
                if !member.shadowed {
                    search(&member.value, path, front, found);
                } else if let Some(kept) =
                    object.get(&member.key).filter(|it| front.has_read(it.span))
                {
                    found.push(duplicate_key(member, kept, path, front));
                }
                path.pop();
            }
        }
        _ => {}
    }
}

fn duplicate_key(lost: &Member, kept: &Json, path: &[Segment], front: &Front) -> Finding {
    let root = Spot { file: kept.span.file, pointer: String::new() };
    let spot = path.iter().fold(root, |spot, segment| match segment {
        Segment::Key(key) => spot.join(key),
        Segment::Index(index) => spot.join(index),
    });
    let line = front.sources.position(lost.key_span).line;
    let message = format!(
        "{} is written twice, and this one replaces the one on line {line}",
        quoted(&lost.key)
    );
    let help = "merge the two; to apply a keyword twice, put each in an entry of `allOf`";
    let loses_nothing =
        matches!(&*lost.key, "//" | "$comment") || lost.value.to_literal() == kept.to_literal();
    Finding::new(Code::DuplicateKey, spot, message, help).note_if(loses_nothing)
}

impl Text<'_> {
    pub(super) fn check_lists(&mut self) {
        for keyword in ["enum", "required", "type"] {
            let Some(items) = self.get(keyword).and_then(Json::as_array) else { continue };
            let mut seen = FxHashSet::default();
            if let Some(index) = items.iter().position(|item| !seen.insert(item.to_literal())) {
                let message =
                    format!("`{keyword}` lists {} twice", brief(items[index].to_literal()));
                let help = "remove it, or write the entry that was meant";
                self.report(Finding::new(
                    Code::DuplicateValue,
                    self.spot(keyword).join(index),
                    message,
                    help,
                ));
            }
        }
        let Some(values) = self.get("enum").and_then(Json::as_array) else {
            return self.check_value(self.get("const"), None);
        };
        if values.is_empty() {
            let message = "no value is valid here: the `enum` is empty".to_owned();
            self.warn(
                Code::Unsatisfiable,
                "enum",
                message,
                "list the values, or write the schema `false`",
            );
        }
        values
            .iter()
            .enumerate()
            .for_each(|(index, value)| self.check_value(Some(value), Some(index)));
    }

    /// The entries of `enum` and `const` are data, even where they look like schemas.
    fn check_value(&mut self, value: Option<&Json>, index: Option<usize>) {
        let is_schema = |value: &Json| {
            let is_typed = value.get("type").is_some_and(|names| Shape::TypeNames.fits(names));
            (is_typed || value.get("$ref").is_some_and(|target| Shape::Text.fits(target)))
                && value.members().all(|member| is_keyword(&member.key))
        };
        if value.is_some_and(is_schema) {
            let spot = index.map_or(self.spot("const"), |index| self.spot("enum").join(index));
            let message = "this is compared as a literal object, not applied as a schema";
            let file = self.node.origin.span.file;
            let document = self.front.documents.iter().find(|it| it.files().any(|own| own == file));
            let help = (value.zip(document).filter(|_| index.is_none()))
                .and_then(|(value, document)| reference_help("const", value, &document.root))
                .unwrap_or_else(|| "list schemas under `anyOf`".to_owned());
            self.report(Finding::new(Code::SchemaAsValue, spot, message, help));
        }
    }
}

//! `errorMessage` and `patternErrorMessage`: which errors get which of a schema's own messages.

use super::{Check, Mode, Report};
use crate::error::{Error, ErrorKind, Found, Piece, Segment, Template, Wording, template};

/// The errors that a message is for. Each includes those of the subschemas that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Occasion<Text = &'static str> {
    /// This key is missing.
    Required(Text),
    /// Something that this key depends on is.
    Dependency(Text),
    Property(Text),
    Item(usize),
    Keyword(Text),
    Any,
}

/// The first that fits an error is taken.
pub type Messages = &'static [(Occasion, &'static str)];

/// A schema with messages whose rules are running.
pub(super) struct Worded {
    at: &'static str,
    messages: Messages,
    /// How long the path to its value is, and how many references led to it.
    depth: usize,
    references: usize,
}

impl Report<'_> {
    /// Applies the schema that is written `at`, which has messages of its own.
    pub fn worded(&mut self, at: &'static str, messages: Messages, check: Check) {
        if self.mode != Mode::Collect {
            return check(self);
        }
        let (depth, references) = (self.path.len(), self.references.len());
        self.worded.push(Worded { at, messages, depth, references });
        check(self);
        self.worded.pop();
    }

    /// Gives an error the message of the innermost schema that has one for it.
    pub(super) fn word(&self, error: &mut Error) {
        if error.wording.is_some() {
            return;
        }
        error.wording = self.worded.iter().rev().find_map(|schema| {
            let start = self.route_through(schema.references, schema.at).len();
            let keywords = error.keyword_location().get(start..).unwrap_or_default();
            let below = error.instance_path.segments().get(schema.depth..).unwrap_or_default();
            let (_, message) =
                schema.messages.iter().find(|(it, _)| it.fits(error, keywords, below))?;
            Some(Box::new(self.fill_in(message, schema.depth, error)))
        });
    }

    fn fill_in(&self, message: &'static str, depth: usize, error: &Error) -> Wording {
        let mut own: Vec<Segment> =
            self.path.iter().take(depth).map(|step| step.to_segment()).collect();
        // Under `propertyNames` the schema's value is a key.
        let key = error.key.clone().filter(|_| self.subject.is_key && depth == self.path.len());
        own.extend(key.clone().map(Segment::Key));
        let above = |up: usize| own.len().checked_sub(up).map(|length| &own[..length]);
        let piece = |part| match (part, &key) {
            (Template::Text(text) | Template::Malformed(text), _) => Piece::Text(text),
            (Template::Value { up: Some(0), pointer: "" }, Some(key)) => {
                Piece::Name(Segment::Key(key.clone()))
            }
            (Template::Name { up }, _) => match above(up).and_then(<[_]>::last) {
                Some(name) => Piece::Name(name.clone()),
                None => Piece::Value(Vec::new(), Found::Unknown),
            },
            (Template::Value { up, pointer }, _) => {
                let found = up.map_or(Some(&[][..]), above).and_then(|it| self.follow(it, pointer));
                found.unwrap_or(Piece::Value(Vec::new(), Found::Unknown))
            }
        };
        Wording(template(message).map(piece).collect())
    }

    fn follow(&self, start: &[Segment], pointer: &str) -> Option<Piece> {
        let (mut node, mut path) = (self.root.at_segments(start)?, start.to_vec());
        for name in pointer.split('/').skip(1) {
            let segment = match node.items() {
                Some(_) => Segment::Index(name.parse().ok()?),
                None => Segment::Key(name.replace("~1", "/").replace("~0", "~")),
            };
            node = node.at_segments(std::slice::from_ref(&segment))?;
            path.push(segment);
        }
        Some(Piece::Value(path, Found::of(node)))
    }
}

impl Occasion {
    /// `keywords` is the pointer from the schema to the broken rule, and `below` the path from its
    /// value to the one at fault.
    fn fits(self, error: &Error, keywords: &str, below: &[Segment]) -> bool {
        let (first, last) = (keywords.split('/').nth(1), keywords.rsplit('/').next());
        let is_dependency =
            |name: &str| matches!(name, "dependencies" | "dependentRequired" | "dependentSchemas");
        match (self, below.first()) {
            (Occasion::Any, _) => true,
            (Occasion::Required(key), None) => {
                matches!(error.kind, ErrorKind::Required { property } if property == key)
            }
            (Occasion::Dependency(key), _) => {
                first.is_some_and(is_dependency)
                    && keywords.split('/').nth(2) == Some(&crate::error::escape_key(key))
            }
            (Occasion::Property(key), Some(Segment::Key(found))) => key == found,
            (Occasion::Property(key), None) => error.key() == Some(key),
            (Occasion::Item(index), Some(Segment::Index(found))) => index == *found,
            (Occasion::Keyword("if"), _) => matches!(first, Some("if" | "then" | "else")),
            // Beside an `enum`, a value of the wrong type has only the error of that.
            (Occasion::Keyword("type"), None) if is_of_another_type(error) => true,
            // A keyword of the same value also counts from behind a `$ref` or an `allOf`.
            (Occasion::Keyword(name), step) => {
                first == Some(name) || step.is_none() && last == Some(name)
            }
            _ => false,
        }
    }
}

fn is_of_another_type(error: &Error) -> bool {
    let ErrorKind::Enum { allowed } = &error.kind else { return false };
    allowed.constants().all(|value| Some(value.kind()) != error.found.kind())
}

/// Drops each error that has the place and the message of an earlier one, as the schema words it.
pub(super) fn drop_repeats(errors: &mut Vec<Error>) {
    for index in (1..errors.len()).rev() {
        let error = &errors[index];
        let is_same = |other: &Error| {
            (&other.wording, &other.instance_path, &other.key)
                == (&error.wording, &error.instance_path, &error.key)
        };
        if error.wording.is_some() && errors[..index].iter().any(is_same) {
            errors.remove(index);
        }
    }
}

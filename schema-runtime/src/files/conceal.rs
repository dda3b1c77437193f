//! The parts of a file that no excerpt may show.

use super::Document;
use crate::document::Places;
use crate::error::{Detail, Error, ErrorKind, Errors, HIDDEN, nearest};
use crate::guide::{Child, Guide};
use crate::kind::Kind;
use crate::reader::Outline;
use crate::secrets::{Secrecy, SecretKeys, Secrets};
use std::ops::Range;

impl Document<'_> {
    /// Where the secrets are written, for the errors of the value that starts at `offset` of the
    /// JSON. An error loses its value too if an alias has made that the same as a secret.
    pub fn conceal(
        &self,
        text: &str,
        offset: usize,
        errors: &mut Errors,
        guide: Guide<'_>,
    ) -> Vec<Range<usize>> {
        let span = |error: &Error| self.span_at(offset + error.offset().unwrap_or_default());
        if guide.is_empty() {
            return Vec::new();
        }
        if !crate::entry::is_json(self.json.as_bytes()) {
            let unsure = errors.iter().filter_map(|it| unsure_part(text, span(it).start, guide));
            return unsure.collect();
        }
        let (outline, keys) = (Outline::new(self.json.as_bytes()), SecretKeys::of(guide));
        let is_slip = |key: &&str| nearest(key, keys.names.iter().copied()).is_some();
        let slips = errors.iter().flat_map(unknown_keys).filter(is_slip);
        let names = slips.chain(keys.names.iter().copied()).collect();
        let mut search = Search { outline: &outline, names, sure: Vec::new(), likely: Vec::new() };
        let start = offset + self.json[offset..].len() - self.json[offset..].trim_start().len();
        search.by_schema(start, &Secrets::of_document(guide));
        search.by_name(outline.root(), false);
        let is_compared =
            |error: &&Error| error.referral.as_ref().is_some_and(|it| it.subject == HIDDEN);
        for error in errors.iter().filter(is_compared) {
            search.by_name(offset + error.offset().unwrap_or_default(), true);
        }

        let spans = |offsets: Vec<usize>| offsets.into_iter().map(|at| self.span_at(at));
        let (mut hidden, likely): (Vec<_>, _) = (spans(search.sure).collect(), search.likely);
        for error in errors.iter_mut().filter(|error| hidden.contains(&span(error))) {
            error.hide_own_value();
        }
        hidden.extend(spans(likely));
        hidden
    }
}

/// The keys that an error takes for slips of the hand.
fn unknown_keys(error: &Error) -> Vec<&str> {
    match (&error.kind, &error.detail) {
        (ErrorKind::NoMatch { alternatives }, _) => {
            alternatives.iter().flatten().flat_map(unknown_keys).collect()
        }
        (_, Detail::Misspelt(key)) => vec![key],
        _ => error.key().into_iter().collect(),
    }
}

/// Finds scalars by their offsets in the JSON. It sees duplicate keys too.
struct Search<'s> {
    outline: &'s Outline<'s>,
    names: Vec<&'s str>,
    sure: Vec<usize>,
    /// A secret under a misspelt key or at the wrong level has no schema that says so.
    likely: Vec<usize>,
}

impl Search<'_> {
    fn by_schema(&mut self, at: usize, secrets: &Secrets<'_>) {
        match secrets.secrecy() {
            Secrecy::None => {}
            Secrecy::Whole if self.has_content(at) => self.sure.push(at),
            _ => each_child(self.outline, at, |child, value| {
                self.by_schema(value, &secrets.of_child(child));
            }),
        }
    }

    fn by_name(&mut self, at: usize, is_secret: bool) {
        self.likely.extend((is_secret && self.has_content(at)).then_some(at));
        each_child(self.outline, at, |child, value| {
            let is_named = matches!(child, Child::Member(key) if self.names.contains(&key));
            self.by_name(value, is_secret || is_named);
        });
    }

    fn has_content(&self, at: usize) -> bool {
        matches!(self.outline.kind(at), Kind::String | Kind::Number | Kind::Boolean)
    }
}

fn each_child(outline: &Outline<'_>, at: usize, mut each: impl FnMut(Child<'_>, usize)) {
    let first = outline.kind(at).is_container().then(|| outline.child(at, None)).flatten();
    let mut children = std::iter::successors(first, |last| outline.child(at, Some(*last)));
    if outline.kind(at) == Kind::Array {
        return children.enumerate().for_each(|(index, item)| each(Child::Item(index), item));
    }
    while let (Some(key), Some(value)) = (children.next(), children.next()) {
        each(Child::Member(&outline.text(key).unwrap_or_default()), value);
    }
}

/// In a text that does not parse, the part of the line at `offset` that may be a secret.
///
/// That is all but its key, if the name of a secret is on that line or on one that it may belong to.
pub fn unsure_part(text: &str, offset: usize, guide: Guide<'_>) -> Option<Range<usize>> {
    if guide.is_empty() {
        return None;
    }
    let (range, keys) = (super::line_at(text, offset), SecretKeys::of(guide));
    let line = &text[range.clone()];
    let is_name = |word: &str| {
        keys.patterns.iter().any(|id| !word.is_empty() && (guide.matches)(*id, word))
            || nearest(word, keys.names.iter().copied()).is_some()
    };
    let names_a_secret = |line: &str| {
        keys.names.iter().any(|name| line.contains(name))
            || line.split(|c| !is_in_key(c)).any(is_name)
    };
    let owners = owners(line, &text[..range.start]);
    let is_inside = keys.has_nameless || owners.into_iter().any(names_a_secret);
    // An anchor may be a secret's by an alias further down.
    if !(is_inside || names_a_secret(line) || line.contains(" &")) {
        return None;
    }
    let shown = if is_inside { indent(line) } else { key_length(line).unwrap_or(indent(line)) };
    Some(range.start + shown..range.end)
}

/// The earlier lines whose value a line may be a part of.
fn owners<'t>(line: &str, earlier: &'t str) -> Vec<&'t str> {
    let (mut owners, mut depth) = (Vec::new(), indent(line));
    let is_in_string = ["\"\"\"", "'''"].iter().any(|it| earlier.matches(it).count() % 2 == 1);
    let mut goes_on = is_in_string || key_length(line).is_none();
    for above in earlier.lines().rev().filter(|above| !above.trim().is_empty()) {
        let is_table = above.starts_with('[') && above.contains(']') && !goes_on;
        let is_open = above.trim_end().ends_with(['[', '{']) && indent(above) <= depth;
        if goes_on || is_table || is_open || indent(above) < depth {
            owners.push(above);
            depth = depth.min(indent(above));
        }
        if is_table {
            break;
        }
        goes_on &= is_in_string || key_length(above).is_none();
    }
    owners
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn is_in_key(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

/// How much of a line is `key: ` or `key = `.
fn key_length(line: &str) -> Option<usize> {
    let end = line.find(": ").or_else(|| line.trim_end().strip_suffix(':').map(str::len));
    let end =
        end.into_iter().chain(line.find('=')).chain(line.find("\":").map(|at| at + 1)).min()?;
    let key = line[..end].trim_start_matches([' ', '\t', '-', '{']).trim_end();
    let is_key = !key.is_empty() && key.chars().all(|c| is_in_key(c) || "\"'.".contains(c));
    is_key.then(|| end + 1 + indent(&line[end + 1..]))
}

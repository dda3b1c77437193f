//! The wording of errors.

use super::found::{Printable, Quoted, Shortened};
use super::path::Readable;
use super::suggest::nearest;
use super::{Detail, Error, ErrorKind, Fact, Found, Segment, State};
use crate::constant::Constant;
use serde_json::Value;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

/// The word before the last item of a list, and how many items are shown.
type Joint = (&'static str, usize);
const OR: Joint = (" or ", 20);
const AND: Joint = (" and ", 20);
/// How many characters of a pattern or of someone else's message are shown.
const PROSE: usize = 200;

pub(crate) const EQUAL_TO: &str = "equal to ";

/// An error without its path and position.
pub(super) struct Message<'a>(pub &'a Error);

impl Display for Message<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let error = self.0;
        if let Some(wording) = &error.wording {
            return wording.fmt(f);
        }
        let names_the_key =
            matches!(error.kind, ErrorKind::Forbidden { .. } | ErrorKind::PatternLimit { .. });
        if let Some(key) = error.key().filter(|_| !names_the_key) {
            write!(f, "the key {} is not allowed: ", Quoted(key))?;
        }
        write_rule(f, error)?;
        // "found 5 because ..." would read as if the condition explained the value.
        let is_verdict = missing_keys(error).is_some()
            || matches!(
                error.kind,
                ErrorKind::Required { .. }
                    | ErrorKind::Forbidden { .. }
                    | ErrorKind::Conflict { .. }
                    | ErrorKind::Not
            );
        for (index, fact) in error.because.iter().enumerate() {
            f.write_str(match index {
                0 if is_verdict && missed_patterns(error).is_none() => " because ",
                0 => ", because ",
                _ => " and ",
            })?;
            write_fact(f, fact, error.instance_path.segments())?;
        }
        if let Some(closest) = error.closest {
            let name = Shortened(closest.name);
            write!(f, " (for {name}, the closest of {} alternatives)", closest.of)?;
        }
        match (suggestion(error), &error.detail) {
            (Some(word), _) => write!(f, "; did you mean {}?", Quoted(word)),
            (_, Detail::Misspelt(key)) => write!(f, "; is {} a misspelling of it?", Quoted(key)),
            _ => Ok(()),
        }
    }
}

fn suggestion(error: &Error) -> Option<&'static str> {
    match (&error.kind, &error.found) {
        (ErrorKind::Forbidden { property }, _) => match error.detail {
            Detail::Declared { keys, .. } => nearest(property, keys.split_whitespace()),
            _ => None,
        },
        (ErrorKind::Enum { allowed }, Found::String(word)) if allowed.constants().count() > 1 => {
            nearest(word, allowed.constants().filter_map(Constant::as_str))
        }
        (ErrorKind::NoMatch { .. }, _) => sole_errors(error)?.into_iter().find_map(suggestion),
        _ => None,
    }
}

/// The patterns that a refused key could have matched, unless it is a declared key misspelt.
fn missed_patterns(error: &Error) -> Option<&'static [&'static str]> {
    let Detail::Declared { patterns, .. } = error.detail else { return None };
    (!patterns.is_empty() && suggestion(error).is_none()).then_some(patterns)
}

fn write_rule(f: &mut Formatter<'_>, error: &Error) -> fmt::Result {
    use ErrorKind as K;
    let value = &error.found;
    if let Some(referral) = &error.referral {
        return referral.fmt(f);
    }
    match &error.kind {
        K::Syntax { message } if error.detail == Detail::NamesItsSyntax => {
            Printable(message, PROSE).fmt(f)
        }
        K::Unreadable { message, .. } => {
            write!(f, "cannot read the file: {}", Printable(message, PROSE))
        }
        K::TooLarge { message } => f.write_str(message),
        K::Syntax { message } => write!(f, "invalid JSON: {}", Printable(message, PROSE)),
        K::TooDeep { limit } => write!(f, "nested more than {limit} levels deep"),
        K::PatternLimit { pattern: None } => f.write_str("a pattern reached its step limit"),
        K::PatternLimit { pattern: Some(pattern) } => {
            write!(f, "the pattern {} reached its step limit on {value}", Printable(pattern, PROSE))
        }
        K::NumberOutOfRange { number, rust_type } => write_out_of_range(f, number, rust_type),
        K::InferredType { found } => write!(
            f,
            "{} is valid here, but the Rust type was inferred from a schema without \"type\" and \
             cannot hold it; add \"type\" to the schema, or set the option `exact_types`",
            with_article(found)
        ),
        K::Conversion { message } | K::Custom { message, .. } => Printable(message, PROSE).fmt(f),
        K::Invalid | K::DataReference { .. } => {
            f.write_str("the document does not match the schema")
        }
        K::Never => f.write_str("no value is allowed here"),
        K::Type { .. } | K::Enum { .. } => {
            write_expected(f, &expectations(error).unwrap_or_default(), value)
        }
        K::Minimum { limit, exclusive } => {
            let bound = if *exclusive { "more than" } else { "at least" };
            write!(f, "expected {bound} {limit}, found {value}")
        }
        K::Maximum { limit, exclusive } => {
            let bound = if *exclusive { "less than" } else { "at most" };
            write!(f, "expected {bound} {limit}, found {value}")
        }
        K::MultipleOf { divisor } => write!(f, "expected a multiple of {divisor}, found {value}"),
        K::MinLength { limit, found } => write_count(f, *limit, *found, CHARACTERS),
        K::MaxLength { limit, found } => write_count(f, *limit, *found, CHARACTERS),
        K::MinItems { limit, found } => write_count(f, *limit, *found, ITEMS),
        K::MaxItems { limit, found } => write_count(f, *limit, *found, ITEMS),
        K::MinContains { limit, found } | K::MaxContains { limit, found } => {
            write_contains(f, *limit, *found, &error.detail)
        }
        K::MinProperties { limit, found } => write_count(f, *limit, *found, PROPERTIES),
        K::MaxProperties { limit, found } => write_count(f, *limit, *found, PROPERTIES),
        K::Pattern { pattern } => {
            write!(f, "{value} does not match the pattern {}", Printable(pattern, PROSE))
        }
        K::Format { format } => {
            write!(f, "{value} is not a valid {}", Shortened(format))?;
            if let Detail::Words(cause) = error.detail { write!(f, ": {cause}") } else { Ok(()) }
        }
        K::UniqueItems { first, second } => {
            write!(f, "items must be unique, but {first} and {second} are equal")
        }
        K::Required { property } => write!(f, "{} is required", Quoted(property)),
        K::Forbidden { property, .. } => write_forbidden(f, property, error),
        K::Conflict { properties } => {
            write_list(f, properties, AND, |f, key| Quoted(key).fmt(f))?;
            f.write_str(" are not allowed together")
        }
        K::Not => match (value, &error.detail) {
            (Found::Array | Found::Object, Detail::Words(demand)) => {
                Printable(demand, PROSE).fmt(f)
            }
            (Found::Array | Found::Object, _) => f.write_str("this is ruled out by \"not\""),
            (_, Detail::Words(demand)) => write!(f, "{value} {}", Printable(demand, PROSE)),
            _ => write!(f, "{value} is not allowed"),
        },
        K::NoMatch { alternatives } => write_alternatives(f, alternatives, error),
        K::MultipleMatches { first, second } => write!(
            f,
            "matches both {} and {}, but only one is allowed",
            Shortened(first),
            Shortened(second)
        ),
    }
}

type Noun = (&'static str, &'static str);
pub(super) const CHARACTERS: Noun = ("character", "characters");
pub(super) const ITEMS: Noun = ("item", "items");
const MATCHES: Noun = ("item that matches \"contains\"", "items that match \"contains\"");
pub(super) const PROPERTIES: Noun = ("property", "properties");

fn inflect((one, many): Noun, count: u64) -> &'static str {
    if count == 1 { one } else { many }
}

fn write_count(f: &mut Formatter<'_>, limit: u64, found: u64, noun: Noun) -> fmt::Result {
    let bound = if found < limit { "at least" } else { "at most" };
    write!(f, "expected {bound} {limit} {}, found {found}", inflect(noun, limit))
}

fn write_contains(f: &mut Formatter<'_>, limit: u64, found: u64, wanted: &Detail) -> fmt::Result {
    let Detail::Words(wanted) = wanted else { return write_count(f, limit, found, MATCHES) };
    let bound = if found < limit { "at least" } else { "at most" };
    match (limit, found, wanted.strip_prefix(EQUAL_TO)) {
        (1, 0, Some(values)) => write!(f, "must contain {}", Printable(values, PROSE)),
        _ => {
            let (items, wanted) = (inflect(ITEMS, limit), Printable(wanted, PROSE));
            write!(f, "expected {bound} {limit} {items} {wanted}, found {found}")
        }
    }
}

fn write_forbidden(f: &mut Formatter<'_>, key: &str, error: &Error) -> fmt::Result {
    let (Some(patterns), Detail::Declared { keys, .. }) = (missed_patterns(error), &error.detail)
    else {
        return write!(f, "{} is not allowed", Quoted(key));
    };
    match keys.is_empty() {
        true => write!(f, "the key {} does not match the pattern ", Quoted(key))?,
        false => write!(f, "{} is not allowed: other keys must match the pattern ", Quoted(key))?,
    }
    write_list(f, patterns, (" or ", 4), |f, pattern| Printable(pattern, PROSE).fmt(f))
}

fn write_out_of_range(f: &mut Formatter<'_>, number: &str, rust_type: &str) -> fmt::Result {
    let shown = Shortened(number);
    // Such a number was judged after rounding, so it may not be valid as it is written.
    match (rust_type, number.parse::<f64>()) {
        ("i64", Ok(rounded)) if rounded == i64::MIN as f64 => {
            write!(f, "{shown} does not fit in i64, whose minimum is {}", i64::MIN)
        }
        _ => write!(f, "{shown} is valid, but does not fit in {rust_type}"),
    }
}

pub(super) fn with_article(name: &str) -> &str {
    match name {
        "boolean" => "a boolean",
        "integer" => "an integer",
        "number" => "a number",
        "string" => "a string",
        "array" => "an array",
        "object" => "an object",
        other => other,
    }
}

/// `a, b or c`, or past `most` items `a, b or 7 more`.
fn write_list<T>(
    f: &mut Formatter<'_>,
    items: &[T],
    (last, most): Joint,
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        let left = items.len() - index;
        if index == most && left > 1 {
            return write!(f, "{last}{left} more");
        }
        if index > 0 {
            f.write_str(if left == 1 { last } else { ", " })?;
        }
        write(f, item)?;
    }
    Ok(())
}

fn quote(value: Value) -> String {
    match value.as_str() {
        Some(text) => Quoted(text).to_string(),
        None => Shortened(&value.to_string()).to_string(),
    }
}

/// The types and values that would mend an error, if it is about nothing else.
fn expectations(error: &Error) -> Option<Vec<String>> {
    match &error.kind {
        ErrorKind::Type { expected } => {
            Some(expected.iter().map(|name| with_article(name).to_owned()).collect())
        }
        ErrorKind::Enum { allowed } => Some(allowed.iter().map(quote).collect()),
        _ => {
            let each: Option<Vec<_>> = sole_errors(error)?.into_iter().map(expectations).collect();
            let mut seen = BTreeSet::new();
            Some(each?.into_iter().flatten().filter(|text| seen.insert(text.clone())).collect())
        }
    }
}

/// The keys of which any one would mend a union.
fn missing_keys(error: &Error) -> Option<Vec<&'static str>> {
    let key = |error: &Error| match error.kind {
        ErrorKind::Required { property } => Some(property),
        _ => None,
    };
    let mut seen = BTreeSet::new();
    let keys: Option<Vec<_>> = sole_errors(error)?.into_iter().map(key).collect();
    Some(keys?.into_iter().filter(|key| seen.insert((*key).to_owned())).collect())
}

/// The error of each alternative of a union, if each has just one, at the union's own place.
fn sole_errors(whole: &Error) -> Option<Vec<&Error>> {
    let ErrorKind::NoMatch { alternatives } = &whole.kind else { return None };
    let is_here =
        |error: &Error| error.instance_path == whole.instance_path && error.key == whole.key;
    (alternatives.iter())
        .map(|errors| errors.first().filter(|error| errors.len() == 1 && is_here(error)))
        .map(|error| error.filter(|error| error.wording.is_none()))
        .collect()
}

fn write_expected(f: &mut Formatter<'_>, expected: &[String], found: &Found) -> fmt::Result {
    if expected.is_empty() {
        return f.write_str("no value is allowed here");
    }
    f.write_str("expected ")?;
    write_list(f, expected, OR, |f, text| f.write_str(text))?;
    write!(f, ", found {found}")
}

fn write_alternatives(f: &mut Formatter<'_>, all: &[Vec<Error>], whole: &Error) -> fmt::Result {
    if let Some(expected) = expectations(whole) {
        return write_expected(f, &expected, &whole.found);
    }
    if let Some(keys) = missing_keys(whole) {
        write_list(f, &keys, OR, |f, key| Quoted(key).fmt(f))?;
        return f.write_str(" is required");
    }
    let depth = whole.instance_path.segments().len();
    f.write_str("no alternative matches: either ")?;
    write_list(f, all, (" or ", 3), |f, errors| {
        f.write_str("(")?;
        let (shown, hidden) = errors.split_at(errors.len().min(2));
        write_list(f, shown, AND, |f, error| {
            match error.instance_path.segments().get(depth..) {
                Some(below) if !below.is_empty() => write_subject(f, below, ": ")?,
                _ => {}
            }
            Printable(&error.message(), PROSE).fmt(f)
        })?;
        f.write_str(if hidden.is_empty() { ")" } else { " and more)" })
    })
}

/// A key in quotes, or a longer relative path as `"header"."kind"`.
fn write_subject(f: &mut Formatter<'_>, path: &[Segment], end: &str) -> fmt::Result {
    for (index, segment) in path.iter().enumerate() {
        match segment {
            Segment::Key(key) => write!(f, "{}{}", if index == 0 { "" } else { "." }, Quoted(key))?,
            Segment::Index(item) if index == 0 => write!(f, "item {item}")?,
            Segment::Index(item) => write!(f, "[{item}]")?,
        }
    }
    f.write_str(end)
}

/// A fact as it is told of the value at a path.
pub(crate) struct FactAt<'a>(pub &'a Fact, pub &'a [Segment]);

impl fmt::Display for FactAt<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_fact(f, self.0, self.1)
    }
}

fn write_fact(f: &mut Formatter<'_>, fact: &Fact, error_path: &[Segment]) -> fmt::Result {
    let (tested, below) = error_path.split_at(fact.depth.min(error_path.len()));
    match (fact.path.as_slice(), below) {
        ([], []) => f.write_str("it ")?,
        ([], _) if tested.is_empty() => f.write_str("the document ")?,
        ([_], [] | [_]) => write_subject(f, &fact.path, " ")?,
        // Anything but a key of the value or of its parent is clearer as a whole pointer.
        _ => write!(f, "{}{} ", Readable(tested), Readable(&fact.path))?,
    }
    match &fact.state {
        State::Absent => f.write_str("is absent"),
        State::Present => f.write_str("is present"),
        State::Is(found) => write!(f, "is {found}"),
        State::HasProperties(count) => write!(f, "has {count} {}", inflect(PROPERTIES, *count)),
        State::HasItems(count) => write!(f, "has {count} {}", inflect(ITEMS, *count)),
        State::Passes(true) => f.write_str("meets the schema's condition"),
        State::Passes(false) => f.write_str("does not meet the schema's condition"),
    }
}

//! The ways in for JSON text. None builds a `Value`.

use super::position::locate;
use super::{Verdict, explain, judge, kept_refusal, read_at_once, read_valid, refusal, syntax};
use crate::document::Document;
use crate::error::Errors;
use crate::guide::Guide;
use crate::reader::{Outline, Pass, Stop, Text};
use crate::schema::Compiled;

#[inline]
pub(super) fn without_mark(text: &[u8]) -> &[u8] {
    text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text)
}

#[inline]
pub(crate) fn is_valid<T: Compiled>(text: &[u8]) -> bool {
    let text = without_mark(text);
    let mut reader = Text::new(text);
    let is_valid = judge::<T, _>(&mut reader).is_ok();
    is_valid && !reader.doubts().has_duplicates
        || is_valid_without_duplicates::<T>(text, &mut reader)
}

#[cold]
fn is_valid_without_duplicates<T: Compiled>(text: &[u8], reader: &mut Text<'_>) -> bool {
    reader.may_have_duplicates() && syntax::is_json(text) && {
        let copy = Outline::new(text).without_duplicates();
        judge::<T, _>(&mut Text::of_distinct_keys(&copy)).is_ok()
    }
}

pub(crate) fn validate<T: Compiled>(text: &[u8]) -> Result<(), Errors> {
    validate_or_rewrite::<T>(without_mark(text)).map(drop)
}

/// Validates. Gives the copy that was judged in place of a text with duplicate keys.
fn validate_or_rewrite<T: Compiled>(text: &[u8]) -> Result<Option<Vec<u8>>, Errors> {
    validate_by(text, |reader| judge::<T, _>(reader), explain::<T>, T::secrets())
}

#[inline]
pub(super) fn validate_by(
    text: &[u8],
    judge: impl Fn(&mut Text<'_>) -> Verdict,
    explain: impl FnOnce(Document<'_>, Option<Stop>) -> Option<Errors>,
    secrets: Guide<'_>,
) -> Result<Option<Vec<u8>>, Errors> {
    let mut reader = Text::new(text);
    let mut verdict = judge(&mut reader);
    if verdict.is_ok() && !reader.doubts().has_duplicates {
        return Ok(None);
    }
    syntax::check(text)?;
    let outline = Outline::new(text);
    let copy = reader.may_have_duplicates().then(|| outline.without_duplicates());
    if let Some(copy) = &copy {
        reader = Text::of_distinct_keys(copy);
        verdict = judge(&mut reader);
    }
    let Err(stop) = verdict else { return Ok(copy) };
    let root = reader.root();
    let refusal = refusal(&mut reader, root, secrets);
    // The report passes over hidden keys itself, so the memory of the copy can go first.
    drop(reader);
    drop(copy);
    let errors = explain(Document::Buffer(&outline), stop).unwrap_or(refusal);
    Err(locate(errors, text, &outline))
}

#[inline]
pub(crate) fn read<T: Compiled>(text: &[u8]) -> Result<T, Errors> {
    let text = without_mark(text);
    let mut reader = Text::new(text);
    read_at_once(&mut reader).map_or_else(|| read_slowly(text, &mut reader), Ok)
}

#[cold]
fn read_slowly<T: Compiled>(text: &[u8], failed: &mut Text<'_>) -> Result<T, Errors> {
    // An earlier duplicate may be valid, and still not fit its Rust type.
    let copy = validate_or_rewrite::<T>(text)?.or_else(|| {
        Text::new(text).may_have_duplicates().then(|| Outline::new(text).without_duplicates())
    });
    let start = || {
        let reader = Text::of_distinct_keys(copy.as_deref().unwrap_or(text));
        let root = reader.root();
        (reader, root)
    };
    let kept = if copy.is_none() { kept_refusal::<T, _>(failed, failed.root()) } else { Ok(()) };
    kept.and_then(|()| read_valid(start))
        .map_err(|errors| locate(errors, text, &Outline::new(text)))
}

//! Runs generated code for each way in: the fast pass first, and the slow ones only when it fails.
//!
//! A fast pass over text judges every occurrence of a duplicate key. Where that may differ from
//! "the last one counts", the text is rewritten without duplicates and judged again.

mod bounded;
mod source;
mod transcode;

pub(crate) use bounded::to_value;
pub(crate) use source::Source;
pub use transcode::deserialize;

use crate::error::{ErrorKind, Errors};
use crate::reader::{Reader, Refusal, Stop, Text, Tree, walk};
use crate::report::{self, Report};
use crate::schema::Compiled;
use crate::{MAX_DEPTH, stack};
use serde_json::Value;

/// A failure, with what stopped the validator if it was not the schema.
type Verdict = Result<(), Option<Stop>>;

#[inline]
pub(crate) fn judge_value<T: Compiled>(value: &Value) -> Verdict {
    if T::IS_BOUNDED {
        return judge_tree::<T, false>(value);
    }
    let judge = || judge_tree::<T, true>(value);
    judge().or_else(|stop| judge_again(stop, &mut { judge }))
}

/// Where only the stack was lacking, a larger one gives the verdict.
#[inline]
fn judge_again(stop: Option<Stop>, judge: &mut (dyn FnMut() -> Verdict + Send)) -> Verdict {
    let mut verdict = Err(stop);
    if let Some(Stop::NoStack { .. }) = stop {
        stack::on_large(&mut || verdict = judge());
    }
    verdict
}

#[inline]
fn judge_tree<T: Compiled, const COUNTS: bool>(value: &Value) -> Verdict {
    let mut reader = Tree::<COUNTS>::new(value);
    let end = T::accepts(&mut reader, value);
    if end.is_some() && reader.state().stop.is_none() { Ok(()) } else { Err(reader.state().stop) }
}

#[inline]
fn judge_text<T: Compiled>(reader: &mut Text<'_>) -> Verdict {
    let end = T::accepts(reader, reader.root());
    if reader.is_finished(end) {
        return Ok(());
    }
    judge_again(reader.state().stop, &mut || {
        let mut again = reader.afresh();
        let verdict = judge_text::<T>(&mut again);
        *reader = again;
        verdict
    })
}

#[inline]
pub(crate) fn is_valid_text<T: Compiled>(source: Source<'_>) -> bool {
    let mut reader = source.reader();
    let valid = judge_text::<T>(&mut reader).is_ok();
    valid && !reader.has_duplicates || is_valid_without_duplicates::<T>(source, &mut reader)
}

#[cold]
fn is_valid_without_duplicates<T: Compiled>(source: Source<'_>, reader: &mut Text<'_>) -> bool {
    reader.doubt(reader.root());
    reader.has_duplicates && source.parse().is_ok_and(|value| judge_rewritten::<T>(&value).is_ok())
}

/// Goes through text, so that a program that only reads text holds only one copy of the validators.
fn judge_rewritten<T: Compiled>(value: &Value) -> Verdict {
    judge_text::<T>(&mut Text::written(value.to_string().as_bytes()))
}

pub(crate) fn validate_text<T: Compiled>(source: Source<'_>) -> Result<(), Errors> {
    let mut reader = source.reader();
    let mut verdict = judge_text::<T>(&mut reader);
    if verdict.is_ok() && !reader.has_duplicates {
        return Ok(());
    }
    let value = source.parse()?;
    reader.doubt(reader.root());
    if reader.has_duplicates {
        verdict = judge_rewritten::<T>(&value);
    }
    verdict.map_err(|stop| source.locate(explain(&value, stop, T::report)))
}

#[inline]
pub(crate) fn read_text<T: Compiled>(source: Source<'_>) -> Result<T, Errors> {
    let (mut reader, mut slot) = (source.reader(), None);
    let end = reader.read(reader.root(), &mut slot);
    match slot {
        Some(typed) if reader.is_finished(end) && !reader.has_duplicates => Ok(typed),
        _ => read_rewritten(source),
    }
}

#[cold]
fn read_rewritten<T: Compiled>(source: Source<'_>) -> Result<T, Errors> {
    validate_text::<T>(source)?;
    let text = source.parse()?.to_string();
    read_valid(&mut Text::written(text.as_bytes()), 0).map_err(|errors| source.locate(errors))
}

pub(crate) fn read_value<T: Compiled>(value: &Value) -> Result<T, Errors> {
    let (mut reader, mut slot) = (Tree::<true>::new(value), None);
    match (reader.read(value, &mut slot), slot) {
        (Some(()), Some(typed)) if reader.state().stop.is_none() => Ok(typed),
        _ => {
            judge_value::<T>(value).map_err(|stop| explain(value, stop, T::report))?;
            read_valid(&mut Tree::<true>::new(value), value)
        }
    }
}

/// Reads a document that is known to be valid, or says why its type cannot hold it.
fn read_valid<T: Compiled, R: Reader>(reader: &mut R, root: R::At) -> Result<T, Errors> {
    let mut slot = None;
    reader.state().trusted = true;
    match (reader.read(root, &mut slot), slot) {
        (Some(_), Some(typed)) if reader.state().stop.is_none() => Ok(typed),
        _ => Err(refusal(reader, root)),
    }
}

fn refusal<R: Reader>(reader: &mut R, root: R::At) -> Errors {
    if let Some(stop) = reader.state().stop {
        return Errors::one(stop_kind(stop), Vec::new());
    }
    let (address, refusal) =
        reader.state().take_refusal().unwrap_or((R::address(root), Refusal::Kind));
    let (path, at) = walk::path_to(reader, root, address);
    let kind = match refusal {
        Refusal::Kind => ErrorKind::InferredType { found: reader.kind(at).name() },
        Refusal::Range(rust_type) => {
            ErrorKind::NumberOutOfRange { number: reader.instance(at).to_string(), rust_type }
        }
        Refusal::Conversion(message) => ErrorKind::Conversion { message },
    };
    Errors::one(kind, path)
}

fn stop_kind(stop: Stop) -> ErrorKind {
    match stop {
        Stop::TooDeep { .. } => ErrorKind::TooDeep { limit: MAX_DEPTH },
        Stop::NoStack { depth } => ErrorKind::TooDeep { limit: depth },
        Stop::PatternLimit => ErrorKind::PatternLimit { pattern: None },
    }
}

/// The errors of an invalid value.
#[cold]
pub(crate) fn explain(
    value: &Value,
    stop: Option<Stop>,
    report: for<'v> fn(&mut Report<'v>, &'v Value),
) -> Errors {
    let errors = report::collect(value, report);
    // The report visits in another order, so it may not meet the limit that the validator met.
    let is_reported = |kind: &ErrorKind| {
        errors
            .iter()
            .any(|error| std::mem::discriminant(error.kind()) == std::mem::discriminant(kind))
    };
    match stop.map(stop_kind) {
        Some(kind) if !is_reported(&kind) => Errors::one(kind, Vec::new()),
        _ => errors,
    }
}

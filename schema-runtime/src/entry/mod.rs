//! Runs generated code for each way in: the fast pass first, and the slow ones only when it fails.
//!
//! A fast pass over text or a tape judges every occurrence of a duplicate key. Where that may
//! differ from "the last one counts", a copy without the earlier ones is judged.

pub mod interpreted;
mod position;
mod syntax;
pub(crate) mod tape;
pub(crate) mod text;
pub(crate) mod value;

pub(crate) use syntax::is_json;

use crate::document::Document;
use crate::error::{ErrorKind, Errors};
use crate::guide::Guide;
use crate::reader::{Pass, Reader, Refusal, Stop, walk};
use crate::report;
use crate::schema::Compiled;
use crate::{MAX_DEPTH, stack};

/// A failure, with what stopped the validator if it was not the schema.
type Verdict = Result<(), Option<Stop>>;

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
fn judge<T: Compiled, R: Pass>(reader: &mut R) -> Verdict {
    let end = T::accepts(reader, reader.root());
    if reader.is_finished(end) {
        return Ok(());
    }
    judge_again(reader.state().stop, &mut || {
        let mut again = reader.afresh();
        let verdict = judge::<T, R>(&mut again);
        *reader = again;
        verdict
    })
}

/// Validates and reads in one pass. `None` says only that the slow way must be taken.
#[inline]
fn read_at_once<T: Compiled, R: Pass>(reader: &mut R) -> Option<T> {
    let mut slot = None;
    let end = reader.read(reader.root(), &mut slot);
    slot.filter(|_| reader.is_finished(end) && !reader.doubts().has_duplicates)
}

/// What a type of the user's said in a pass over a valid document without duplicate keys. A second
/// pass would ask it again, and so double the work for each such type that lies inside it.
#[cold]
fn kept_refusal<T: Compiled, R: Reader>(reader: &mut R, root: R::At) -> Result<(), Errors> {
    if reader.state().is_refused_by_user_type() {
        Err(refusal(reader, root, T::secrets()))
    } else {
        Ok(())
    }
}

/// Reads a document that is known to be valid, or says why its type cannot hold it.
///
/// Inline, or it gets a codegen unit of its own, with another copy of all that drops a `T`.
#[inline]
#[allow(unsafe_code)]
fn read_valid<T: Compiled, R: Reader>(start: impl Fn() -> (R, R::At) + Sync) -> Result<T, Errors> {
    let read = || {
        let ((mut reader, root), mut slot) = (start(), None);
        reader.state().trusted = true;
        match (reader.read(root, &mut slot), slot) {
            (Some(_), Some(typed)) if reader.state().stop.is_none() => Ok(typed),
            _ => Err((reader.state().stop, refusal(&mut reader, root, T::secrets()))),
        }
    };
    match read() {
        Err((Some(Stop::NoStack { .. }), errors)) => {
            // SAFETY: the job holds `start`, and returns a `T` or errors.
            unsafe { stack::with_value(T::SENDABLE, read) }.unwrap_or(Err((None, errors)))
        }
        result => result,
    }
    .map_err(|(_, errors)| errors)
}

/// Why the reader has failed, where no rule of the schema is broken.
fn refusal<R: Reader>(reader: &mut R, root: R::At, secrets: Guide<'_>) -> Errors {
    if let Some(stop) = reader.state().stop {
        return Errors::one(stop_kind(stop), Vec::new());
    }
    let Some((address, refusal)) = reader.state().take_refusal() else {
        return Errors::one(ErrorKind::Invalid, Vec::new());
    };
    let (path, at) = walk::path_to(reader, root, address);
    let kind = match refusal {
        Refusal::Kind => ErrorKind::InferredType { found: reader.kind(at).name() },
        Refusal::Range(rust_type) => {
            ErrorKind::NumberOutOfRange { number: reader.instance(at).to_string(), rust_type }
        }
        Refusal::Conversion(message) => ErrorKind::Conversion { message },
    };
    Errors::one(kind, path).without_secrets(secrets, None)
}

fn stop_kind(stop: Stop) -> ErrorKind {
    match stop {
        Stop::TooDeep { .. } => ErrorKind::TooDeep { limit: MAX_DEPTH },
        Stop::NoStack { depth } => ErrorKind::TooDeep { limit: depth },
        Stop::PatternLimit => ErrorKind::PatternLimit { pattern: None },
    }
}

/// The errors of an invalid document. `None` if the report finds none: the enum of an object's
/// cases is judged by reading it, so its [`refusal`] may be the cause.
#[cold]
fn explain<T: Compiled>(document: Document<'_>, stop: Option<Stop>) -> Option<Errors> {
    with_stop(report::collect(document, T::report, T::secrets), stop)
}

/// The errors of the report, unless they leave out what stopped the validator.
fn with_stop(errors: Option<Errors>, stop: Option<Stop>) -> Option<Errors> {
    // The report visits in another order, so it may not meet the limit that the validator met.
    let is_reported = |kind: &ErrorKind| {
        let mut reported = errors.iter().flatten();
        reported.any(|error| std::mem::discriminant(error.kind()) == std::mem::discriminant(kind))
    };
    match stop.map(stop_kind) {
        Some(kind) if !is_reported(&kind) => Some(Errors::one(kind, Vec::new())),
        _ => errors,
    }
}

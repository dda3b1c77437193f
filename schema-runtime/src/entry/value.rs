//! The ways in for a `Value`.

use super::{Verdict, explain, judge_again, kept_refusal, read_valid, refusal};
use crate::document::Document;
use crate::error::{ErrorKind, Errors};
use crate::reader::{Reader, Tree};
use crate::schema::Compiled;
use serde_json::Value;

#[inline]
pub(crate) fn judge<T: Compiled>(value: &Value) -> Verdict {
    if T::IS_BOUNDED {
        return judge_tree::<T, false>(value);
    }
    let judge = || judge_tree::<T, true>(value);
    judge().or_else(|stop| judge_again(stop, &mut { judge }))
}

#[inline]
fn judge_tree<T: Compiled, const COUNTS: bool>(value: &Value) -> Verdict {
    let mut reader = Tree::<COUNTS>::new(value);
    let end = T::accepts(&mut reader, value);
    if end.is_some() && reader.state().stop.is_none() { Ok(()) } else { Err(reader.state().stop) }
}

pub(crate) fn validate<T: Compiled>(value: &Value) -> Result<(), Errors> {
    judge::<T>(value).map_err(|stop| {
        explain::<T>(Document::Value(value), stop).unwrap_or_else(|| unexplained::<T>(value))
    })
}

#[cold]
fn unexplained<T: Compiled>(value: &Value) -> Errors {
    // Only a type that is judged by reading it has a refusal, and none of those is bounded.
    if T::IS_BOUNDED {
        return Errors::one(ErrorKind::Invalid, Vec::new());
    }
    let mut reader = Tree::<true>::new(value);
    T::accepts(&mut reader, value);
    refusal(&mut reader, value, T::secrets())
}

pub(crate) fn read<T: Compiled>(value: &Value) -> Result<T, Errors> {
    let (mut reader, mut slot) = (Tree::<true>::new(value), None);
    let is_read = reader.read(value, &mut slot).is_some() && reader.state().stop.is_none();
    if let Some(typed) = slot.filter(|_| is_read) {
        return Ok(typed);
    }
    validate::<T>(value)?;
    kept_refusal::<T, _>(&mut reader, value)?;
    read_valid(|| (Tree::<true>::new(value), value))
}

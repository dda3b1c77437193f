//! The ways in through serde: `Deserialize`, `check` and `to_json`.

use super::{explain, judge, kept_refusal, read_at_once, read_valid, refusal};
use crate::bridge::{self, Form, Format, Guess, is_map_key, record};
use crate::document::Document;
use crate::error::Errors;
use crate::reader::{Pass, Tape, TapeReader};
use crate::schema::Compiled;
use crate::typed::Written;
use crate::{report, stack};
use serde::de::{Deserializer, Error};

/// How often the strings of a document are read anew. Each round follows one more condition or
/// one more list.
const MOST_GUESSES: usize = 16;

/// Inlined, so that `form` is a constant and the ways that it does not take cost no code.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn deserialize<'de, T: Compiled, D: Deserializer<'de>>(
    deserializer: D,
    form: Form,
) -> Result<T, D::Error> {
    let format = Format::of::<D>();
    let tape = record(deserializer, format, form)?;
    let read = if format.has_only_strings() {
        read_strings(&tape, format)
    } else if format == Format::Layers {
        read(&tape).or_else(|_| read_strings(&tape, Format::Environment))
    } else if form == Form::Scalar {
        // A JSON key is a string, also where the map's type has integers.
        read(&tape).or_else(|errors| {
            if is_map_key::<D>() { read_strings(&tape, Format::Query) } else { Err(errors) }
        })
    } else {
        read(&tape)
    };
    read.map_err(Error::custom)
}

#[inline]
fn read<T: Compiled>(tape: &Tape) -> Result<T, Errors> {
    let mut reader = tape.reader();
    read_at_once(&mut reader).map_or_else(|| read_slowly(tape, &mut reader), Ok)
}

/// Reads a tape with distinct keys as far as the type can hold it, valid or not.
pub(crate) fn read_unchecked<T: Compiled>(tape: &Tape) -> Result<T, Errors> {
    read_valid(|| (tape.reader_of_distinct_keys(), 0))
}

#[cold]
#[inline]
fn read_slowly<T: Compiled>(tape: &Tape, failed: &mut TapeReader<'_>) -> Result<T, Errors> {
    let copy = tape.reader().may_have_duplicates().then(|| tape.without_duplicates());
    let tape = copy.as_ref().unwrap_or(tape);
    validate::<T>(tape)?;
    if copy.is_none() {
        kept_refusal::<T, _>(failed, 0)?;
    }
    read_unchecked(tape)
}

/// The tape must have no duplicate keys.
fn validate<T: Compiled>(tape: &Tape) -> Result<(), Errors> {
    let mut reader: TapeReader<'_> = tape.reader_of_distinct_keys();
    judge::<T, _>(&mut reader).map_err(|stop| {
        explain::<T>(Document::Buffer(tape), stop)
            .unwrap_or_else(|| refusal(&mut reader, 0, T::secrets()))
    })
}

/// Reads a document whose strings may stand for numbers, booleans and lists.
pub(crate) fn read_strings<T: Compiled>(strings: &Tape, format: Format) -> Result<T, Errors> {
    let (mut guess, mut rounds) = (Guess::new(strings, format), 1..MOST_GUESSES);
    loop {
        let tape = guess.tape().map_err(|failure| failure.errors())?;
        let mut reader = tape.reader_of_distinct_keys();
        if let Some(typed) = read_at_once(&mut reader) {
            return Ok(typed);
        }
        let may_go_on = rounds.next().is_some();
        if may_go_on && guess.mend(&report::collect_all(Document::Buffer(&tape), T::report)) {
            continue;
        }
        match read_slowly(&tape, &mut reader) {
            Err(errors) if may_go_on && guess.mend(&errors) => {}
            result => return result,
        }
    }
}

/// The JSON of a value, valid or not.
#[allow(unsafe_code)]
pub(crate) fn written<T: Compiled>(value: &T) -> Result<Tape, Errors> {
    let capture = || bridge::capture(&Written(value), 1024);
    let tape = match capture() {
        Err(failure) if failure.lacked_stack() => {
            // SAFETY: the job holds a `T`, and returns a tape or errors.
            unsafe { stack::with_value(T::SENDABLE, capture) }.unwrap_or(Err(failure))
        }
        result => result,
    };
    tape.map_err(|failure| failure.errors().without_secrets(T::secrets(), None))
}

/// The JSON of a value, once that has been found valid.
pub(crate) fn checked<T: Compiled>(value: &T) -> Result<Tape, Errors> {
    let tape = written(value)?;
    let mut rules = Vec::new();
    value.rules_of_variant(&mut rules);
    if rules.is_empty() {
        return validate::<T>(&tape).map(|()| tape);
    }
    let broken =
        rules.into_iter().find_map(|it| report::collect(Document::Buffer(&tape), it, T::secrets));
    broken.map_or(Ok(tape), Err)
}

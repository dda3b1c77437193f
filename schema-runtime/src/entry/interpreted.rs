//! The way in for the generator's interpreter, which runs on a thread with a large stack.

use super::position::locate;
use super::text::{validate_by, without_mark};
use super::{Verdict, syntax, with_stop};
use crate::document::Document;
use crate::error::Errors;
use crate::guide::Guide;
use crate::reader::{Outline, Pass, Reader, Text};
use crate::report::{Report, Script, collect_by_script, look_by_script};
use crate::stack;

/// What [`Compiled`](crate::schema::Compiled) is to a generated type.
pub trait Interpreted: Script {
    fn accepts<R: Reader>(&self, reader: &mut R, at: R::At) -> Option<R::End>;
    fn report(&self, report: &mut Report<'_>);
}

fn judge(schema: &impl Interpreted, reader: &mut Text<'_>) -> Verdict {
    let end = schema.accepts(reader, reader.root());
    if reader.is_finished(end) { Ok(()) } else { Err(reader.state().stop) }
}

/// As [`Schema::is_valid_json`](crate::Schema::is_valid_json).
pub fn is_valid(schema: &impl Interpreted, text: &[u8]) -> bool {
    let text = without_mark(text);
    stack::as_large(|| {
        let mut reader = Text::new(text);
        judge(schema, &mut reader).is_ok() && !reader.doubts().has_duplicates
            || reader.may_have_duplicates()
                && validate_by(text, |reader| judge(schema, reader), |_, _| None, Guide::NONE)
                    .is_ok()
    })
}

/// As [`Schema::validate_json`](crate::Schema::validate_json).
pub fn validate(schema: &impl Interpreted, text: &[u8]) -> Result<(), Errors> {
    let start = |report: &mut Report<'_>| schema.report(report);
    let outcome = stack::as_large(|| {
        validate_by(
            without_mark(text),
            |reader| judge(schema, reader),
            |document, stop| with_stop(collect_by_script(document, schema, &start), stop),
            Guide::NONE,
        )
    });
    outcome.map(drop)
}

/// The same by the report alone, which is slower.
pub fn report(schema: &impl Interpreted, text: &[u8]) -> Result<(), Errors> {
    let text = without_mark(text);
    syntax::check(text)?;
    let (outline, start) = (Outline::new(text), |report: &mut Report<'_>| schema.report(report));
    let errors = stack::as_large(|| collect_by_script(Document::Buffer(&outline), schema, &start));
    errors.map_or(Ok(()), |errors| Err(locate(errors, text, &outline)))
}

/// Starts `job` at the root of a text, unless that is no JSON.
pub fn look(schema: &impl Interpreted, text: &[u8], job: impl FnOnce(&mut Report<'_>)) {
    let text = without_mark(text);
    if syntax::is_json(text) {
        stack::as_large(|| look_by_script(Document::Buffer(&Outline::new(text)), schema, job));
    }
}

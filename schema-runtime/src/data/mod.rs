//! Ajv's `$data`: rules whose limit is another value of the same document.
//!
//! ```text
//! "closes": {"exclusiveMinimum": {"$data": "1/opens"}}
//! ```
//!
//! The value under test (`closes`) is the *subject*, and what the pointer finds is the *operand*.
//! Generated code notes each container that it is inside on a [`Trail`], where pointers start and
//! operands are kept. A verdict depends only on the document and the subject's place in it, so it
//! may be remembered like any other. Validators and the report share all of this through [`View`].

mod keyword;
mod operand;
mod pointer;
#[cfg(test)]
mod tests;
mod trail;
mod view;

pub use keyword::DataKeyword;
pub(crate) use operand::Fault;
pub use pointer::Start;
pub(crate) use trail::{Subject, Trail};
pub(crate) use view::{Nodes, View};

use crate::reader::{Reader, Stop};
use crate::typed::Codec;
use serde::Serializer;

/// A keyword with `$data`, and its pointer taken apart.
pub struct DataRule {
    pub keyword: DataKeyword,
    pub start: Start,
    /// Each step as a key, and as an index if it spells one.
    pub path: &'static [(&'static str, Option<usize>)],
    /// For `format`.
    pub formats: Formats,
}

/// The formats that a document may name.
pub struct Formats {
    pub known: &'static [(&'static str, FormatTest)],
    pub allows_others: bool,
}

type FormatTest = fn(&str) -> bool;

impl Formats {
    pub const NONE: Formats = Formats { known: &[], allows_others: true };
}

impl DataRule {
    /// Whether the value at `at` obeys the rule.
    pub fn holds<R: Reader>(&'static self, reader: &mut R, at: R::At) -> bool {
        self.judge(reader, Subject::Value(at))
    }

    /// Whether a key of the innermost noted object does.
    pub fn holds_for_key<R: Reader>(&'static self, reader: &mut R, key: &str) -> bool {
        self.judge(reader, Subject::Key(key))
    }

    fn judge<R: Reader>(&'static self, reader: &mut R, subject: Subject<'_, R::At>) -> bool {
        if reader.state().stop.is_some() {
            return false;
        }
        let mut trail = reader.state().trail().take().unwrap_or_default();
        let verdict = trail.judge(reader, self, subject);
        *reader.state().trail() = Some(trail);
        if verdict.as_ref().is_err_and(Fault::leaves_no_verdict) {
            reader.state().stop.get_or_insert(Stop::PatternLimit);
        }
        verdict.is_ok()
    }
}

/// Runs `look` with the value at `at` noted as the parent of whatever is looked at inside it.
#[inline]
pub fn within<R: Reader>(
    reader: &mut R,
    at: R::At,
    look: impl FnOnce(&mut R, R::At) -> Option<R::End>,
) -> Option<R::End> {
    let is_new = reader.kind(at).is_container()
        && reader.state().trail().get_or_insert_default().enter(at, R::address(at));
    let end = look(reader, at);
    if is_new && let Some(trail) = reader.state().trail() {
        trail.leave();
    }
    end
}

/// The codec of a list or a map that is read [`within`] itself.
pub struct Within<C>(C);

impl<T, C: Codec<T>> Codec<T> for Within<C> {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<T>) -> Option<R::End> {
        within(reader, at, |reader, at| C::read(reader, at, slot))
    }

    #[inline]
    fn write<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        C::write(value, serializer)
    }
}

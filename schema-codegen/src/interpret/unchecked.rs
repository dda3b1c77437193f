//! Checks that only a user's Rust function can make.

use super::Run;
use crate::graph::{DataRule, Format, UserKeyword};
use schema_runtime::__private as rt;
use schema_runtime::{ErrorKind, Errors};
use std::fmt;

/// How many checks are each tried as the only one that fails.
const MOST_TRIED: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unchecked {
    /// Also a standard one whose feature of the runtime is off.
    Format(Format),
    Keyword(UserKeyword),
    /// In a value without its document.
    Data(DataRule),
}

impl fmt::Display for Unchecked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unchecked::Format(Format::User { name, .. }) => write!(f, "the format `{name}`"),
            Unchecked::Format(Format::Standard(format)) => {
                write!(f, "the format `{}`", format.name())
            }
            Unchecked::Keyword(keyword) => write!(f, "the keyword `{}`", keyword.name),
            Unchecked::Data(rule) => write!(f, "the keyword `{}`", rule.written_name()),
        }
    }
}

/// What the functions are taken to say.
#[derive(Clone, Copy)]
pub(super) enum Assumption {
    AllHold,
    /// All but the one that was met as the n-th.
    OneFails(usize),
    AllFail,
}

impl Run<'_, '_> {
    /// Under `not`, `oneOf` or `if`, a check that is taken to hold can refuse a document. That is
    /// no fault of the document, so other outcomes are tried too.
    pub(super) fn fewest_errors(&self, json: &str) -> Option<Errors> {
        let mut fewest = self.errors(json)?;
        let count = self.unchecked.borrow().len();
        let others = (0..count.min(MOST_TRIED)).map(Assumption::OneFails);
        for assumption in others.chain((count > 1).then_some(Assumption::AllFail)) {
            self.assumption.set(assumption);
            let errors = self.errors(json)?;
            if errors.len() < fewest.len() && !self.rests_on_assumption(&errors) {
                fewest = errors;
            }
        }
        Some(fewest)
    }

    fn rests_on_assumption(&self, errors: &Errors) -> bool {
        let is_assumed = |format: &str| {
            let is_it =
                |check: &Unchecked| matches!(check, Unchecked::Format(it) if name(it) == format);
            self.unchecked.borrow().iter().any(is_it)
        };
        errors.iter().any(|error| match error.kind() {
            ErrorKind::Format { format, .. } => is_assumed(format),
            kind => matches!(kind, ErrorKind::Custom { .. }),
        })
    }

    /// Notes a check, and gives the verdict that it is taken to have.
    pub(super) fn assume(&self, check: Unchecked) -> bool {
        let mut met = self.unchecked.borrow_mut();
        let position = met.iter().position(|other| *other == check).unwrap_or(met.len());
        if position == met.len() {
            met.push(check);
        }
        match self.assumption.get() {
            Assumption::AllHold => true,
            Assumption::OneFails(failing) => position != failing,
            Assumption::AllFail => false,
        }
    }

    pub(super) fn format_test(&self, format: &Format) -> fn(&str) -> bool {
        own_test(format).unwrap_or_else(|| match self.assume(Unchecked::Format(format.clone())) {
            true => |_| true,
            false => |_| false,
        })
    }

    pub(super) fn data_rule(&self, rule: &DataRule) -> &'static rt::DataRule {
        let formats = rule.formats.iter().flat_map(|formats| &formats.asserted);
        for format in formats.filter(|format| own_test(format).is_none()) {
            self.assume(Unchecked::Format(format.clone()));
        }
        super::statics::data_rule(rule)
    }
}

/// The runtime's function for a format.
pub(super) fn own_test(format: &Format) -> Option<fn(&str) -> bool> {
    match format {
        Format::Standard(format) => format.test(),
        Format::User { .. } => None,
    }
}

pub(super) fn name(format: &Format) -> &str {
    match format {
        Format::Standard(format) => format.name(),
        Format::User { name, .. } => name,
    }
}

//! Collects the errors of a document that is known to be invalid.

mod constant;

pub use constant::Constant;

use crate::error::{Error, Errors};
use serde_json::Value;

/// What generated report functions write to.
pub struct Report<'v> {
    value: &'v Value,
    errors: Vec<Error>,
}

/// Runs a generated report function. The result is never empty.
pub(crate) fn collect(value: &Value, run: for<'v> fn(&mut Report<'v>, &'v Value)) -> Errors {
    let mut report = Report { value, errors: Vec::new() };
    run(&mut report, value);
    Errors::new(report.errors, false)
}

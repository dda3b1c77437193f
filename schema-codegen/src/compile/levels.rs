//! The options `allow` and `deny`.

use crate::diagnostic::{Diagnostic, Level, code, did_you_mean};
use crate::lint;
use crate::options::{Key, Options};

/// Stands for every code that is a warning. A code named on its own overrides it.
const WARNINGS: &str = "warnings";

/// Drops what is allowed, and makes errors of what is denied.
pub(super) fn weigh(diagnostics: &mut Vec<Diagnostic>, options: &Options) {
    let lists = |list: &[String], code: &str| list.iter().any(|listed| listed == code);
    diagnostics.retain_mut(|diagnostic| {
        let group = (diagnostic.level == Level::Warning).then_some(WARNINGS);
        for name in [diagnostic.code].into_iter().chain(group) {
            if diagnostic.is_error() || lists(&options.deny, name) && !diagnostic.stays_a_note {
                diagnostic.level = Level::Error;
                return true;
            } else if lists(&options.allow, name) {
                return false;
            }
        }
        true
    });
}

/// The same, with an error for each code in the options that does not exist.
pub(super) fn apply(diagnostics: &mut Vec<Diagnostic>, options: &Options) {
    weigh(diagnostics, options);
    let known: Vec<_> = [lint::CODES, code::WARNINGS, &[WARNINGS]].concat();
    for (key, list) in [(Key::Allow, &options.allow), (Key::Deny, &options.deny)] {
        let unknown = list.iter().filter(|name| !known.contains(&name.as_str()));
        diagnostics.extend(unknown.map(|name| {
            key.error(format!("no warning or note has the code `{name}`"))
                .help(did_you_mean(name, &known))
        }));
    }
}

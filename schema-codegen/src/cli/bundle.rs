//! The command `bundle`.

use super::{job, print, report, wants_colour};
use crate::diagnostic::{Diagnostic, Level, code};
use clap::ArgMatches;
use std::io::{self, Write};

pub(super) fn run(matches: &ArgMatches) -> Result<u8, Diagnostic> {
    let selector = matches.get_one::<String>("type").map(String::as_str);
    let outcome = job(matches)?.bundles(&[selector]);
    let status = report(&outcome.findings);
    let notes = outcome.at(Level::Note).filter(|note| note.code() == code::NOT_BUNDLED);
    for note in notes {
        // There is nowhere left to report a failure of this.
        let _ = writeln!(io::stderr(), "{}\n", note.render(wants_colour(&io::stderr())));
    }
    print(&outcome.product.unwrap_or_default().concat())?;
    Ok(status)
}

//! The note that the next edition would give other types.

use crate::compile::Job;
use crate::diagnostic::{Diagnostic, Finding, Level, code};
use crate::explain::Outline;
use crate::options::Options;

const MOST_NAMED: usize = 3;

/// `ours` is what the job gives in its own edition.
pub(super) fn note(job: &Job, ours: &Outline) -> Option<Finding> {
    let (number, edition) = job.options.edition.next()?;
    if job.options.allow.iter().any(|allowed| allowed == code::NEXT_EDITION) {
        return None;
    }
    let options = Options { edition, notes: false, deny: Vec::new(), ..job.options.clone() };
    let theirs = Job { options, ..job.clone() }.run(|built| Ok(built.outline())).product?;
    let changed = ours
        .iter()
        .filter(|(name, members)| theirs.get(*name) != Some(members))
        .map(|(name, _)| name);
    let added = theirs.keys().filter(|name| !ours.contains_key(*name));
    let parts = [("change or rename", listed(changed.collect())), ("add", listed(added.collect()))];
    let parts: Vec<String> =
        parts.into_iter().filter_map(|(verb, names)| Some(format!("{verb} {}", names?))).collect();
    let message = format!("edition {number} would {}", parts.join(", and "));
    let note = Diagnostic::new(Level::Note, code::NEXT_EDITION, message);
    (!parts.is_empty())
        .then(|| note.help(format!("see them with `explain --edition {number}`")).into())
}

fn listed(names: Vec<&String>) -> Option<String> {
    let shown: Vec<String> =
        names.iter().take(MOST_NAMED).map(|name| format!("`{name}`")).collect();
    match names.len() {
        0 => None,
        count if count > MOST_NAMED => {
            Some(format!("{} and {} more", shown.join(", "), count - MOST_NAMED))
        }
        _ => Some(shown.join(", ")),
    }
}

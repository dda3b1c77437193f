//! The command `sample`.

use super::{job, print, report};
use crate::compile::Loaded;
use crate::diagnostic::{Diagnostic, Finding};
use crate::sample::{Samples, Sampling, Source};
use clap::ArgMatches;
use std::io::{self, Write};

/// How many of the parts that were not reached are named.
const NAMED: usize = 100;

pub(super) fn run(matches: &ArgMatches) -> Result<u8, Diagnostic> {
    let sampling = Sampling {
        selector: matches.get_one::<String>("type").cloned(),
        invalid: matches.get_flag("invalid"),
        count: matches.get_one::<usize>("count").copied(),
        seed: matches.get_one::<u64>("seed").copied().unwrap_or(0),
    };
    let outcome = job(matches)?.load(sampling.selector.as_deref(), |loaded| {
        let Loaded { graph, sources, node, .. } = loaded;
        Ok(Source::new(&graph)
            .sample(node, &sampling)
            .map_err(|error| Finding::new(error, &sources)))
    });
    let status = report(&outcome.findings);
    let samples = match outcome.product {
        Some(Ok(samples)) => samples,
        Some(Err(finding)) => return Ok(report(&[finding])),
        None => return Ok(status),
    };
    for (index, sample) in samples.documents().iter().enumerate() {
        print(&format!("{sample}\n"))?;
        if let Some(error) = sample.error() {
            tell(&format!("line {} breaks {}", index + 1, breach(error)));
        }
    }
    notes(&samples, sampling.count).iter().for_each(|note| tell(note));
    Ok(status)
}

fn breach(error: &schema_runtime::Error) -> String {
    let (rule, place) = (error.schema_path(), error.instance_path());
    let place = if place.segments().is_empty() { String::new() } else { format!(" at {place}") };
    format!("{}#{rule}{place}: {}", rule.document().unwrap_or_default(), error.message())
}

fn notes(samples: &Samples, count: Option<usize>) -> Vec<String> {
    let unchecked = samples.unchecked().iter();
    let mut notes: Vec<_> = unchecked.map(|it| format!("note: {it} was not checked")).collect();
    let (found, unreached) = (samples.documents().len(), samples.unreached());
    if samples.is_cut_short() {
        notes.push("note: the search reached its limit of effort".to_owned());
    }
    match count {
        // The count is why something is missing, so the list would say nothing about the schema.
        Some(count) if found == count && samples.has_untried => {
            notes.push(format!("note: parts of the schema are not reached with `--count {count}`"));
            return notes;
        }
        Some(count) if found < count => {
            notes.push(format!("note: found only {found} of {count} different documents"))
        }
        _ => {}
    }
    notes.extend(unreached.iter().take(NAMED).map(|part| format!("not reached: {part}")));
    if unreached.len() > NAMED {
        notes.push(format!("not reached: {} more", unreached.len() - NAMED));
    }
    notes
}

fn tell(line: &str) {
    // There is nowhere left to report a failure of this.
    let _ = writeln!(io::stderr(), "{line}");
}

//! Checks the laws and the fingerprints on the corpora.

mod bundles;
mod layout;
mod options;
mod samples;

use options::{Action, HELP, Options, Pinning};
use schema_tests::Result;
use schema_tests::case::Case;
use schema_tests::fingerprints::{Edition, Selection};
use schema_tests::report::{self, Style, Tally};
use schema_tests::runner::{self, Outcome, Plan};
use schema_tests::suites::{Suite, names};
use std::process::ExitCode;
use std::time::Instant;

/// What is printed at the end.
#[derive(Default)]
struct Summary {
    total: Tally,
    lines: Vec<String>,
}

impl Summary {
    fn ran(&mut self, what: &str, tally: Tally, note: &str) {
        self.total.add(tally);
        self.lines.push(format!("{what}: {tally}{note}"));
    }

    fn wrote(&mut self, what: &str, count: usize, how: &str) {
        self.total.count(true);
        self.lines.push(format!("{what}: {count} {how}"));
    }

    /// `.ci/run` gathers these lines.
    fn not_run(&mut self, what: &str, why: &str) {
        self.lines.push(format!("not run: {what}: {why}"));
    }
}

fn main() -> ExitCode {
    schema_tests::main(HELP, run)
}

fn run(arguments: pico_args::Arguments) -> Result<bool> {
    let options = Options::parse(arguments)?;
    let mut summary = Summary::default();
    for &suite in &options.suites {
        let result = match &options.action {
            Action::Laws => check_laws(suite, &options, &mut summary),
            Action::Layout => check_layout(suite, &options, &mut summary),
            Action::Figures => show_figures(suite, &options, &mut summary),
            Action::Names => check_names(suite, &options, &mut summary),
            Action::Fingerprints(pinning) => pin(suite, pinning, &options, &mut summary),
        };
        if let Err(error) = result {
            summary.total.count(false);
            summary.lines.push(format!("{}: FAILED to run: {error}", suite.name()));
        }
    }
    let Summary { total, lines } = summary;
    println!("\n{}\n{total}", lines.join("\n"));
    Ok(total.failed == 0 && total.passed > 0)
}

fn check_laws(suite: Suite, options: &Options, summary: &mut Summary) -> Result<()> {
    let Some(mut cases) = suite.load()? else {
        summary.not_run(suite.name(), Suite::why_absent());
        return Ok(());
    };
    let all = cases.len();
    cases.retain(|case| options.selects(&case.name));
    if cases.is_empty() {
        summary.not_run(suite.name(), "no schema is selected");
        return Ok(());
    }
    eprintln!("{}:", suite.name());
    let mut plan = suite.adjust(&options.plan);
    if suite == Suite::SchemaStore && options.sample > 1 {
        plan.sample *= options.sample;
        summary
            .not_run(suite.name(), &format!("compiling all but 1 in {} schemas", options.sample));
    }
    if options.with_samples {
        // A schema that is only generated has no use for documents.
        cases = cases.into_iter().step_by(std::mem::replace(&mut plan.sample, 1).max(1)).collect();
        cases.retain(|case| !case.types.is_empty());
        cases.retain_mut(|case| {
            samples::use_in(case, &plan)
                .map_err(|why| summary.not_run(&case.name, &why.to_string()))
                .is_ok()
        });
    }
    if options.from_bundles {
        cases.retain(|case| case.types.len() == 1);
        cases.iter_mut().try_for_each(|case| bundles::use_in(case, &plan))?;
    }
    let outcomes = match options.budget.filter(|_| suite == Suite::Apis) {
        Some(seconds) => run_within(seconds, &cases, &plan)?,
        None => runner::run(&cases, &plan)?,
    };
    for case in cases.split_off(outcomes.len()) {
        summary.not_run(&case.name, "beyond the time budget");
    }
    // Goals are shares of a whole suite, so they say nothing about a part of it.
    let is_whole =
        cases.len() == all && plan.sample == 1 && !options.with_samples && !options.from_bundles;
    let verdicts_are_optional = suite == Suite::Optional && is_whole;
    let style = Style { verbose: options.verbose, verdicts_are_optional };
    let mut tally = Tally::default();
    for (case, outcome) in cases.iter().zip(&outcomes) {
        tally.add(report::case(case, outcome, style));
    }
    let goals =
        if options.with_samples { Tally::default() } else { suite.figures(&cases, &outcomes) };
    let is_short = is_whole && goals.failed > 0;
    tally.failed += usize::from(is_short);
    let note = if is_short { ", among them the suite's goal" } else { "" };
    summary.ran(suite.name(), tally, &format!("{note} ({})", report::summary(&outcomes)));
    Ok(())
}

fn check_layout(suite: Suite, options: &Options, summary: &mut Summary) -> Result<()> {
    let Some(mut cases) = suite.load()? else {
        summary.not_run(suite.name(), Suite::why_absent());
        return Ok(());
    };
    let is_repeated = |name: &str| {
        name.ends_with("/strict") || name.contains("+edition-") && !name.ends_with("+edition-3")
    };
    cases.retain(|case| options.selects(&case.name) && !is_repeated(&case.name));
    let (tally, note) = layout::check(suite, &cases, &options.plan, options.verbose);
    summary.ran(&format!("the layout of {}", suite.name()), tally, &note);
    Ok(())
}

/// Runs the first cases, a schema at a time, while the pace so far says that the next will fit.
fn run_within(seconds: f64, cases: &[Case], plan: &Plan) -> Result<Vec<Outcome>> {
    let (start, mut bytes_done, mut outcomes) = (Instant::now(), 0.0, Vec::new());
    for group in cases.chunk_by(|a, b| a.input.schema == b.input.schema) {
        let (bytes, spent) = (group[0].input.schema_bytes() as f64, start.elapsed().as_secs_f64());
        if bytes_done > 0.0 && spent + spent * bytes / bytes_done > seconds {
            break;
        }
        outcomes.extend(runner::run(group, plan)?);
        bytes_done += bytes;
    }
    Ok(outcomes)
}

/// The chosen schemas of a suite, or `None` if it has none.
fn select(suite: Suite, options: &Options, summary: &mut Summary) -> Result<Option<Selection>> {
    let Some(schemas) = suite.schemas()? else {
        summary.not_run(suite.name(), Suite::why_absent());
        return Ok(None);
    };
    let (all, step) = (schemas.len(), if suite.is_in_project() { 1 } else { options.sample });
    let schemas = schemas.into_iter().filter(|it| options.selects(&it.name)).step_by(step);
    let schemas = Vec::from_iter(schemas);
    if step > 1 {
        summary.not_run(suite.name(), &format!("the declarations of all but 1 in {step} schemas"));
    }
    // A fetched corpus may lack some of the pinned schemas.
    let is_whole = schemas.len() == all && !suite.is_fetched();
    let selection = Selection { suite, is_whole, schemas, jobs: options.plan.jobs };
    Ok(Some(selection).filter(|it| !it.schemas.is_empty()))
}

fn show_figures(suite: Suite, options: &Options, summary: &mut Summary) -> Result<()> {
    let Some(selection) = select(suite, options, summary)? else { return Ok(()) };
    let verdict = names::table(&selection.schemas, &options.plan);
    let goals = (suite == Suite::Apis && selection.is_whole).then_some(verdict.meets_goals);
    let note = if goals == Some(false) { ", among them the suite's goal" } else { "" };
    summary.ran(suite.name(), goals.into_iter().chain([verdict.all_generate]).collect(), note);
    Ok(())
}

fn check_names(suite: Suite, options: &Options, summary: &mut Summary) -> Result<()> {
    let Some(selection) = select(suite, options, summary)? else { return Ok(()) };
    let what = format!("the names of {}", suite.name());
    summary.ran(&what, names::check(&selection.schemas, &options.plan), "");
    Ok(())
}

fn pin(suite: Suite, pinning: &Pinning, options: &Options, summary: &mut Summary) -> Result<()> {
    let Some(selection) = select(suite, options, summary)? else { return Ok(()) };
    let chosen = options.plan.options.iter().rfind(|(name, _)| name == "edition");
    for edition in Edition::ALL {
        if chosen.is_some_and(|(_, number)| number != edition.number()) {
            continue;
        }
        let what = format!("the fingerprints of {} in edition {}", suite.name(), edition.number());
        let tally = match pinning {
            Pinning::Check => selection.check(edition)?,
            Pinning::Diff(program) => Some(selection.show_differences(edition, program)?),
            Pinning::Add(program) => {
                summary.wrote(&what, selection.add_pins(edition, program.as_deref())?, "added");
                continue;
            }
            Pinning::Correct(reason) => {
                summary.wrote(&what, selection.correct(edition, reason)?, "corrected");
                continue;
            }
        };
        match tally {
            Some(tally) => summary.ran(&what, tally, ""),
            None => summary.not_run(&what, "none are pinned"),
        }
    }
    Ok(())
}

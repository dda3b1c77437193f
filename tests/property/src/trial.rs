//! Runs cases, some of them a second time with every check turned on.

use schema_probe::protocol::{Entry, Reply};
use schema_tests::Result;
use schema_tests::case::{Case, option};
use schema_tests::laws::Fault;
use schema_tests::runner::{self, Outcome, Plan, TestOutcome};
use std::collections::BTreeSet;

/// The generator's hidden switch that leaves out no check.
pub const GUARD_EVERYTHING: &str = "__guard_everything";

/// The outcome of each case. Where `is_compared`, a result that the switch changes is a fault.
pub fn run(
    cases: &[Case],
    plan: &Plan,
    is_compared: impl Fn(usize) -> bool,
) -> Result<Vec<Outcome>> {
    let mut outcomes = runner::run(cases, plan)?;
    let chosen = Vec::from_iter((0..cases.len()).filter(|&index| is_compared(index)));
    if chosen.is_empty() {
        return Ok(outcomes);
    }
    let guarded = Vec::from_iter(chosen.iter().map(|&index| guarded(&cases[index])));
    for (index, other) in chosen.into_iter().zip(runner::run(&guarded, plan)?) {
        let outcome = &mut outcomes[index];
        if outcome.faults.is_empty() {
            let faults = other.faults.iter().map(|it| format!("with {GUARD_EVERYTHING}: {it}"));
            outcome.faults.extend(faults);
        }
        for (test, other) in outcome.tests.iter_mut().zip(&other.tests) {
            if test.judgement.faults.is_empty() {
                test.judgement.faults = differences(test, other);
            }
        }
    }
    Ok(outcomes)
}

fn guarded(case: &Case) -> Case {
    let mut case = Case { name: format!("{}+guarded", case.name), ..case.clone() };
    case.input.options.push(option(GUARD_EVERYTHING, "true"));
    case
}

fn differences(plain: &TestOutcome, guarded: &TestOutcome) -> Vec<Fault> {
    let fault = |entry: Entry, how: String| Fault {
        entry,
        message: format!("{GUARD_EVERYTHING} changes the result: {how}"),
    };
    if let Some(Fault { entry, message }) = guarded.judgement.faults.first() {
        return vec![fault(*entry, message.clone())];
    }
    let replies = |test: &TestOutcome| {
        let replies = test.observation.iter().flat_map(|it| &it.replies);
        Vec::from_iter(
            replies.map(|(entry, reply): &(Entry, Reply)| (*entry, format!("{reply:?}"))),
        )
    };
    let pairs = replies(plain).into_iter().zip(replies(guarded)).filter(|(a, b)| a != b);
    pairs.map(|((entry, a), (_, b))| fault(entry, format!("{a} becomes {b}"))).collect()
}

/// The kinds of fault in an outcome, without their details.
pub fn faults(outcome: &Outcome) -> BTreeSet<String> {
    let of_code = outcome.faults.iter().map(|it| without_details(it).to_owned());
    of_code.chain(outcome.tests.iter().filter_map(|it| kind(&it.judgement.faults))).collect()
}

/// What went wrong first with one document.
pub fn kind(faults: &[Fault]) -> Option<String> {
    let Fault { entry, message } = faults.first()?;
    let who = if entry.is_verdict() || entry.is_validation() { "validation" } else { "reading" };
    Some(format!("{who}: {}", without_details(message)))
}

fn without_details(message: &str) -> &str {
    let start = message.split(": ").next().unwrap_or_default();
    if start.starts_with("its value is written as") { "its value is written wrong" } else { start }
}

//! Figures beyond the laws. A function that has a goal tells whether it is met, or gives `None`
//! when there was nothing to measure.

use crate::case::Case;
use crate::report::Tally;
use crate::runner::Outcome;
use crate::scratch;
use crate::typed_share::Share;
use schema_test_support::files;

const GOAL_PERCENT: f64 = 95.0;
const LISTED: usize = 8;

/// The share of tests with `error_at` whose every error is at that pointer.
pub fn error_places(cases: &[Case], outcomes: &[Outcome]) -> Option<bool> {
    let mut tally = Tally::default();
    for (case, outcome) in cases.iter().zip(outcomes) {
        for (test, result) in case.tests.iter().zip(&outcome.tests) {
            let Some(pointer) = &test.error_at else { continue };
            tally.count(result.misplaced.is_none());
            if let Some(errors) = &result.misplaced {
                println!(
                    "not at {pointer:?}: {}: {:.200}: {errors:.400}",
                    case.name, test.document
                );
            }
        }
    }
    let (total, percent) = (tally.passed + tally.failed, tally.percent());
    (total > 0).then(|| {
        println!(
            "every error is at `error_at` in {} of {total} tests: {percent:.1}%",
            tally.passed
        );
        percent >= GOAL_PERCENT
    })
}

/// Each schema's time and peak memory: the worst are printed, and all go to a file.
pub fn generation(cases: &[Case], outcomes: &[Outcome]) {
    let codes = cases.iter().zip(outcomes).filter_map(|(case, it)| Some((case, it.code.as_ref()?)));
    let mut codes: Vec<_> = codes.collect();
    codes.sort_by(|a, b| b.1.seconds.total_cmp(&a.1.seconds));
    let mut lines =
        vec!["| schema | seconds | peak MB | KB of code |\n|---|--:|--:|--:|".to_owned()];
    for (case, code) in &codes {
        let memory = code.megabytes.map(|megabytes| format!("{megabytes:.0}")).unwrap_or_default();
        let kilobytes = code.bytes / 1000;
        lines.push(format!("| {} | {:.2} | {memory} | {kilobytes} |", case.name, code.seconds));
    }
    let build = if cfg!(debug_assertions) { "unoptimized" } else { "optimized" };
    let slowest = lines[..lines.len().min(LISTED + 1)].join("\n");
    println!("\nThe slowest to generate, {build}:\n\n{slowest}\n");
    let sizes = codes.iter().filter_map(|(case, code)| Some((code.megabytes?, &case.name)));
    if let Some((megabytes, name)) = sizes.max_by(|a, b| a.0.total_cmp(&b.0)) {
        println!("most memory: {megabytes:.0} MB, for {name}");
    }
    let path = scratch().join("generation.md");
    match files::write_if_changed(&path, &lines.join("\n")) {
        Ok(()) => println!("all schemas: {}", path.display()),
        Err(error) => eprintln!("{error}"),
    }
}

/// The share of scalars with a type in the schema that land in typed fields.
pub fn typed_share(cases: &[Case], outcomes: &[Outcome]) -> Option<bool> {
    let mut shares: Vec<_> = cases.iter().zip(outcomes).map(|(it, out)| (it, &out.share)).collect();
    let sum = |part: fn(&Share) -> usize| shares.iter().map(|(_, it)| part(it)).sum::<usize>();
    let (total, missed, at_most) = (sum(|it| it.total), sum(|it| it.missed), sum(|it| it.at_most));
    if total == 0 {
        return None;
    }
    let percent = |missed| Tally { passed: total - missed, failed: missed }.percent();
    shares.sort_by_key(|(_, share)| std::cmp::Reverse(share.missed));
    for (case, share) in shares.iter().take(LISTED).filter(|(_, share)| share.missed > 0) {
        let example = share.example.as_deref().unwrap_or_default();
        println!(
            "in a Value: {} of {} in {}, such as {example}",
            share.missed, share.total, case.name
        );
    }
    println!(
        "of {total} scalars that the schema gives a type, {:.2}% are in typed fields (at least {:.2}%)",
        percent(missed),
        percent(at_most)
    );
    Some(percent(missed) >= GOAL_PERCENT)
}

//! The laws of edition 3 that are about where members go. Nothing is compiled.

use schema_codegen::__private::Audit;
use schema_tests::case::Case;
use schema_tests::report::Tally;
use schema_tests::runner::{Plan, in_parallel};
use schema_tests::suites::Suite;
use std::collections::BTreeMap;

/// Prints each breach that is no listed exception, and with `verbose` those too. Gives a verdict
/// for each schema, and what was looked at.
pub fn check(suite: Suite, cases: &[Case], plan: &Plan, verbose: bool) -> (Tally, String) {
    let audit = |case: &Case| {
        let valid = case.tests.iter().filter(|test| test.valid);
        let documents = valid
            .filter_map(|it| Some((case.types.get(it.subject)?.clone(), it.document.to_string())));
        plan.input(&case.input).in_edition("3").builder().__audit(&Vec::from_iter(documents))
    };
    let (mut tally, mut total) = (Tally::default(), Audit::default());
    let mut exceptions = BTreeMap::<&str, usize>::new();
    for (case, audit) in cases.iter().zip(in_parallel(suite.name(), cases, plan.jobs, audit)) {
        let audit = audit.inspect_err(|error| println!("FAIL {}\n  {error}", case.name));
        tally
            .count(audit.as_ref().is_ok_and(|it| it.breaches.iter().all(|it| it.excuse.is_some())));
        let Ok(audit) = audit else { continue };
        for breach in &audit.breaches {
            match breach.excuse {
                None => println!("FAIL {}: law {}: {}", case.name, breach.law, breach.what),
                Some(cause) if verbose => println!("{}: {}, since {cause}", case.name, breach.what),
                Some(_) => {}
            }
            breach.excuse.into_iter().for_each(|cause| *exceptions.entry(cause).or_default() += 1);
        }
        total.documents += audit.documents;
        total.members += audit.members;
        total.enums += audit.enums;
    }
    let Audit { documents, members, enums, .. } = total;
    let exceptions: String =
        exceptions.iter().map(|(cause, count)| format!("; {count} where {cause}")).collect();
    (
        tally,
        format!(
            " ({documents} documents, {members} declared members, {enums} enums of cases{exceptions})"
        ),
    )
}

//! The official JSON Schema test suite, and its conformance table.

use crate::case::{Case, Input, ROOT, Test};
use crate::json::Json;
use crate::report::Tally;
use crate::runner::Outcome;
use crate::{Result, fingerprint, scratch};
use schema_test_support::files;
use std::path::Path;

const DRAFTS: [&str; 6] = ["3", "4", "6", "7", "2019-09", "2020-12"];

pub fn required(root: &Path) -> Result<Vec<Case>> {
    load(root, "test-suite", &[""])
}

pub fn optional(root: &Path) -> Result<Vec<Case>> {
    let mut cases = load(root, "optional", &["optional", "optional/format"])?;
    // That file tests whether a vocabulary alone turns formats on.
    for case in cases.iter_mut().filter(|case| !case.name.contains("/format-assertion/")) {
        case.input.assert_formats = Some(true);
    }
    Ok(cases)
}

fn load(root: &Path, suite: &str, subfolders: &[&str]) -> Result<Vec<Case>> {
    let map = vec![
        ("http://localhost:1234/".to_owned(), root.join("remotes")),
        ("http://json-schema.org/draft-03/".to_owned(), root.join("draft-03")),
    ];
    let mut cases = Vec::new();
    for draft in DRAFTS {
        let input = Input {
            name: Some(ROOT.to_owned()),
            draft: Some(draft.to_owned()),
            map: map.clone(),
            ..Input::default()
        };
        for subfolder in subfolders {
            let folder = root.join(format!("tests/draft{draft}")).join(subfolder);
            let infix = if subfolder.ends_with("format") { "format/" } else { "" };
            for file in files::entries(&folder)?.iter().filter(|file| file.is_file()) {
                let stem = files::name(&file.with_extension(""));
                cases.extend(groups(file, &format!("{suite}/draft{draft}/{infix}{stem}"), &input)?);
            }
        }
    }
    if !root.join("draft-03").is_dir() {
        cases.retain(|case| {
            let refers =
                |text: String| text.contains(r#""$ref":"http://json-schema.org/draft-03/"#);
            let is_left_out = files::read(&case.input.schema).is_ok_and(refers);
            if is_left_out {
                println!("not run: {}: the corpus lacks draft-03/schema", case.name);
            }
            !is_left_out
        });
    }
    Ok(cases)
}

/// A case for each group in the file. Its schema is written to a file of its own.
fn groups(file: &Path, name: &str, input: &Input) -> Result<Vec<Case>> {
    let case = |(index, group): (usize, &Json)| {
        let text = group.get("schema").ok_or("a group has no `schema`")?.to_string();
        let schema = scratch().join(format!("schemas/{:016x}/schema.json", fingerprint(&text)));
        files::write_if_changed(&schema, &text)?;
        let title: String = group.read("description").unwrap_or_default();
        let mut tests = Test::list(group)?;
        tests.iter_mut().for_each(|it| it.description = format!("{title}: {}", it.description));
        let input = Input { schema: schema.clone(), ..input.clone() };
        Ok(Case { input, ..Case::new(format!("{name}/{index}"), schema, tests) })
    };
    Json::parse(&files::read(file)?)?.items().iter().enumerate().map(case).collect()
}

/// Prints the table in Markdown, and each test whose verdict differs. `None` if nothing ran.
pub fn table(cases: &[Case], outcomes: &[Outcome]) -> Option<Tally> {
    outcomes.iter().find(|outcome| !outcome.tests.is_empty())?;
    let mut columns: Vec<&str> = cases.iter().map(column).collect();
    columns.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    columns.dedup();
    let tally = |draft: Option<&str>, heading: Option<&str>| -> Tally {
        let rows = cases.iter().zip(outcomes).filter(|(case, _)| {
            draft.is_none_or(|draft| case.input.draft.as_deref() == Some(draft))
                && heading.is_none_or(|heading| column(case) == heading)
        });
        rows.flat_map(|(case, outcome)| passes(case, outcome)).collect()
    };
    println!("\n| draft | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
    for draft in DRAFTS.map(Some).into_iter().chain([None]) {
        let tallies = columns.iter().map(|heading| tally(draft, Some(heading)));
        let cells = tallies.map(|it| format!("{} of {}", it.passed, it.passed + it.failed));
        println!("| {} | {} |", draft.unwrap_or("all"), cells.collect::<Vec<_>>().join(" | "));
    }
    let total = tally(None, None);
    println!("\n{:.2}% pass.\n", total.percent());
    for (case, outcome) in
        cases.iter().zip(outcomes).filter(|it| !column(it.0).contains("required"))
    {
        for (test, _) in case.tests.iter().zip(passes(case, outcome)).filter(|(_, pass)| !pass) {
            let verdict = if test.valid { "valid" } else { "invalid" };
            println!(
                "- `{}`: {} (`{:.80}` is {verdict})",
                case.name, test.description, test.document
            );
        }
    }
    Some(total)
}

fn column(case: &Case) -> &'static str {
    match case.name.split('/').collect::<Vec<_>>()[..] {
        ["optional", _, "format", ..] => "format",
        ["optional", ..] => "optional",
        _ if case.input.exact_types => "required, with `exact_types`",
        _ => "required",
    }
}

fn passes<'a>(case: &Case, outcome: &'a Outcome) -> impl Iterator<Item = bool> + use<'a> {
    let passed =
        |index: usize| outcome.tests.get(index).is_some_and(|it| it.judgement.faults.is_empty());
    (0..case.tests.len()).map(passed)
}

//! Prints a failing case, and saves it in the layout of the idioms.

use crate::{Options, shrink};
use schema_test_support::files;
use schema_tests::case::{Case, Test};
use schema_tests::report::{self, Style};
use schema_tests::runner::Outcome;
use schema_tests::{Result, scratch};

/// Longer schemas are only named.
const PRINTED_SCHEMA_BYTES: usize = 2500;

pub fn show(case: &Case, outcome: &Outcome, options: &Options) -> Result<()> {
    let is_random = ["random/", "definitions/"].iter().any(|source| case.name.starts_with(source));
    let shrunk = if is_random && options.shrink_schema {
        shrink::schema(case, &options.plan)?
    } else {
        None
    };
    let name = case.name.replace('/', "-");
    let (case, outcome) =
        shrunk.as_ref().map_or((case, outcome), |(case, outcome)| (case, outcome));
    println!("FAIL {} {}", case.name, options.plan.input(&case.input).arguments()[1..].join(" "));
    match files::read(&case.input.schema)? {
        schema if is_random && schema.len() < PRINTED_SCHEMA_BYTES => println!("  schema {schema}"),
        _ => println!("  schema {}", case.input.schema.display()),
    }
    if let Some(code) = &outcome.code {
        println!("  code {}", code.path.display());
    }
    for line in outcome.faults.iter().take(2).flat_map(|fault| fault.trim_end().lines().take(14)) {
        println!("  {line}");
    }
    let test = show_document(case, outcome)?;
    // Outside corpora are never copied into the project.
    if is_random || case.input.schema.starts_with(files::checkout()) {
        save(&name, case, test.as_ref(), options.keep)?;
    }
    Ok(())
}

fn show_document(case: &Case, outcome: &Outcome) -> Result<Option<Test>> {
    let failing =
        case.tests.iter().zip(&outcome.tests).filter(|(_, it)| !it.judgement.faults.is_empty());
    let shortest = failing.map(|(test, _)| test).min_by_key(|it| it.document.to_string().len());
    let (Some(test), Some(handle)) = (shortest, &outcome.handle) else { return Ok(None) };
    let (test, faults) = shrink::document(case, handle, test.clone())?;
    println!("  {}", report::failure(&test, &faults, Style::default()));
    Ok(Some(test))
}

fn save(name: &str, case: &Case, test: Option<&Test>, keep: bool) -> Result<()> {
    let root = if keep { files::cases("regressions") } else { scratch().join("failures") };
    let folder = root.join(name);
    for file in files::entries(case.input.schema.parent().ok_or("the schema has no folder")?)? {
        files::write_if_changed(&folder.join(files::name(&file)), &files::read(&file)?)?;
    }
    let test = test.map(|it| format!("{{ \"data\": {}, \"valid\": {} }}", it.document, it.valid));
    let text = format!(
        "{{\n  \"description\": \"Found by the property tests.\",\n  \"tests\": [{}]\n}}\n",
        test.unwrap_or_default()
    );
    files::write_if_changed(&folder.join("case.json"), &text)?;
    println!("  saved in {}", folder.display());
    Ok(())
}

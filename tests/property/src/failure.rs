//! Prints a failing case, and saves it in the layout of the idioms.

use crate::{Options, drawn, shrink, trial};
use schema_test_support::files;
use schema_tests::case::{Case, Test};
use schema_tests::report::{self, Style};
use schema_tests::runner::Outcome;
use schema_tests::{Result, scratch};
use serde_json::Value;

/// Longer schemas are only named.
const PRINTED_SCHEMA_BYTES: usize = 2500;

/// Shows one `kind` of fault of the case.
pub fn show(case: &Case, outcome: &Outcome, kind: &str, options: &Options) -> Result<()> {
    let is_random = case.input.schema.starts_with(scratch());
    let shrunk = if is_random && options.shrink_schema {
        shrink::schema(case, kind, &options.plan)?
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
    for file in case.input.modules.values() {
        println!("  {} {}", files::name(file), files::read(file)?);
    }
    if let Some(code) = &outcome.code {
        println!("  code {}", code.path.display());
    }
    for line in outcome.faults.iter().take(2).flat_map(|fault| fault.trim_end().lines().take(14)) {
        println!("  {line}");
    }
    let test = show_document(case, outcome, kind)?;
    // Outside corpora are never copied into the project.
    if is_random || case.input.schema.starts_with(files::checkout()) {
        save(&name, case, test.as_ref(), options.keep)?;
    }
    Ok(())
}

fn show_document(case: &Case, outcome: &Outcome, kind: &str) -> Result<Option<Test>> {
    let results = case.tests.iter().zip(outcome.tests.iter().map(|it| &it.judgement.faults));
    let failing = results.filter(|(_, faults)| trial::kind(faults).as_deref() == Some(kind));
    let shortest = failing.min_by_key(|(test, _)| test.document.to_string().len());
    let (Some((test, faults)), Some(handle)) = (shortest, &outcome.handle) else { return Ok(None) };
    let (test, faults) = shrink::document(case, handle, test.clone(), faults.clone())?;
    println!("  {}", report::failure(&test, &faults, Style::default()));
    Ok(Some(test))
}

fn save(name: &str, case: &Case, test: Option<&Test>, keep: bool) -> Result<()> {
    let root = if keep { files::cases("regressions") } else { scratch().join("failures") };
    let folder = root.join(name);
    let sources = files::entries(case.input.schema.parent().ok_or("the schema has no folder")?)?;
    for file in sources.iter().filter(|it| !it.ends_with(drawn::WHOLE)) {
        files::write_if_changed(&folder.join(files::name(file)), &files::read(file)?)?;
    }
    let flags = case
        .input
        .options
        .iter()
        .map(|(name, value)| [format!("--{}", name.replace('_', "-")), value.clone()]);
    let mut lines = vec![
        r#""description": "Found by the property tests.""#.to_owned(),
        format!(r#""flags": {}"#, Value::from_iter(flags.flatten())),
    ];
    let modules = case.input.modules.iter().map(|(name, file)| (name, files::name(file)));
    lines.extend(
        (modules.len() > 0).then(|| format!(r#""modules": {}"#, Value::from_iter(modules))),
    );
    let root = test.filter(|it| it.subject > 0).map(|it| &case.types[it.subject]);
    lines.extend(root.map(|root| format!(r#""root": "{root}""#)));
    let test = test.map(|it| format!(r#"{{ "data": {}, "valid": {} }}"#, it.document, it.valid));
    lines.push(format!(r#""tests": [{}]"#, test.unwrap_or_default()));
    let text = format!("{{\n  {}\n}}\n", lines.join(",\n  "));
    files::write_if_changed(&folder.join("case.json"), &text)?;
    println!("  saved in {}", folder.display());
    Ok(())
}

//! `scaling`: runs each entry point on each large document, in a process of its own.

use super::ours::{self, Generator};
use super::workspace::{Workspace, local_dependency};
use schema_bench::scaling::{CASES, ENTRY_POINTS};
use schema_bench::{Result, options};
use schema_test_support::{files, process};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

const TIME_LIMIT: Duration = Duration::from_secs(30);

pub fn run(mut arguments: pico_args::Arguments) -> Result<()> {
    let groups = options::list(&mut arguments, "--cases")?;
    options::finish(arguments)?;
    if let Some(name) = groups.iter().find(|name| CASES.iter().all(|case| case.group != *name)) {
        return Err(format!("no case is named {name}").into());
    }
    let program = build()?;
    println!("Each cell is the time, and the peak memory beyond that of the input.\n");
    println!("| document | {} |", ENTRY_POINTS.map(|name| format!("`{name}`")).join(" | "));
    println!("|---|{}", "--:|".repeat(ENTRY_POINTS.len()));
    let mut failures = Vec::new();
    for case in CASES.iter().filter(|it| groups.is_empty() || groups.iter().any(|g| g == it.group))
    {
        let cells = ENTRY_POINTS.map(|entry| {
            let mut command = Command::new(&program);
            let cell = process::output_within(command.args([case.title, entry]), TIME_LIMIT);
            cell.unwrap_or_else(|error| {
                failures.push(format!("{}, {entry}: {error}", case.title));
                "FAILED".to_owned()
            })
        });
        println!("| {} | {} |", case.title, cells.join(" | "));
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

fn build() -> Result<PathBuf> {
    let (workspace, generator) = (Workspace::new("scaling"), Generator::build()?);
    let (mut modules, mut arms) = (String::new(), String::new());
    for name in CASES.iter().map(|case| case.schema).collect::<BTreeSet<_>>() {
        let schema = files::checkout().join(format!("tests/bench/schemas/{name}.json"));
        let file = workspace.root.join(format!("scaling/src/{name}.rs"));
        files::write_if_changed(&file, &generator.generate(&schema, &[])?)?;
        modules += &format!("mod {name};\n");
        arms += &format!("        \"{name}\" => call::<{name}::Root>(entry, text, value),\n");
    }
    let code = include_str!("scaling_program.rs.in").replace("        // schemas\n", &arms);
    let dependencies =
        ours::dependencies() + &local_dependency("schema-bench", "tests/bench") + "serde = \"1\"\n";
    workspace.write_crate("scaling", &dependencies, "main.rs", &(code + &modules))?;
    workspace.build_program("scaling")
}

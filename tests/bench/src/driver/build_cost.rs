//! `build-cost`: a program that reads and writes a root through serde_json, built with our code and
//! with serde's derives on the same public types.

use super::derives::SERDE;
use super::ours::{self, Generator};
use super::plain_types;
use super::workspace::Workspace;
use schema_bench::{Result, options};
use schema_test_support::files;
use std::process::Command;

const SETS: [&str; 2] = ["cmake-presets", "krakend"];
const SIDES: [&str; 2] = ["cost_ours", "cost_serde"];
const BUILDS: [(&str, &str); 3] =
    [("check", "check"), ("debug", "build"), ("release", "build --release")];
const PROGRAM: &str = r#"#![allow(warnings)]
mod types;
fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    match serde_json::from_str::<types::Root>(&text).and_then(|it| serde_json::to_string(&it)) {
        Ok(json) => println!("{json}"),
        Err(error) => eprintln!("{error}"),
    }
}
"#;

pub fn run(mut arguments: pico_args::Arguments) -> Result<()> {
    let sets = options::list(&mut arguments, "--sets")?;
    let parts = options::list(&mut arguments, "--parts")?;
    options::finish(arguments)?;
    if let Some(part) = parts.iter().find(|part| BUILDS.iter().all(|(name, _)| name != part)) {
        return Err(format!("no part is named {part}").into());
    }
    let (workspace, generator) = (Workspace::new("build-cost"), Generator::build()?);
    workspace.write_crate(SIDES[0], &ours::dependencies(), "main.rs", PROGRAM)?;
    workspace.write_crate(SIDES[1], SERDE, "main.rs", PROGRAM)?;
    workspace.set_members(&SIDES.map(str::to_owned))?;
    println!("| set | cost | ours | serde's derives | ratio |\n|---|---|--:|--:|--:|");
    for set in if sets.is_empty() { SETS.map(str::to_owned).to_vec() } else { sets } {
        let code = generator.generate(&super::schema_path(&set)?, &[])?;
        let row = |cost: &str, [ours, theirs]: [f64; 2]| {
            println!("| {set} | {cost} | {ours:.2} | {theirs:.2} | {:.2} |", ours / theirs);
        };
        for (name, command) in BUILDS {
            if !parts.is_empty() && !parts.iter().any(|part| part == name) {
                continue;
            }
            let ours = seconds(&workspace, SIDES[0], command, &code)?;
            let theirs = seconds(&workspace, SIDES[1], command, &plain_types::of_generated(&code))?;
            row(&format!("{name}, seconds"), [ours, theirs]);
            if name == "release" {
                let [ours, theirs] =
                    SIDES.map(|it| workspace.target.join(name).join(it).metadata());
                row("stripped binary, MB", [ours?, theirs?].map(|file| file.len() as f64 / 1e6));
            }
        }
    }
    Ok(())
}

/// The processor time for the program's own crate, which other work on the machine hardly changes.
fn seconds(workspace: &Workspace, name: &str, command: &str, types: &str) -> Result<f64> {
    let strip = "--config profile.release.package.cost_ours.strip=true \
        --config profile.release.package.cost_serde.strip=true";
    let build = |types: &str| {
        files::write_if_changed(&workspace.root.join(name).join("src/types.rs"), types)?;
        let mut shell = Command::new("bash");
        let script = format!("TIMEFORMAT='%U %S'; time cargo {command} --quiet -p {name} {strip}");
        shell.args(["-c", &script]).current_dir(&workspace.root);
        shell.env("CARGO_TARGET_DIR", &workspace.target).env("CARGO_INCREMENTAL", "0");
        let output = shell.env("LC_ALL", "C").output()?;
        let log = String::from_utf8_lossy(&output.stderr);
        let times = log.lines().last().filter(|_| output.status.success());
        let times = times.ok_or_else(|| format!("{name} did not build:\n{log}"))?;
        times.split(' ').map(|time| Ok(time.parse::<f64>()?)).sum::<Result<f64>>()
    };
    // The first build is for the dependencies.
    build("pub type Root = ();")?;
    build(types)
}

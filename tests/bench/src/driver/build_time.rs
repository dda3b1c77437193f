//! `build-time`: what the macro costs a user's build, and what unused code costs their binary.

use super::peers;
use super::workspace::{self, Workspace, local_dependency};
use schema_bench::{Result, geometric_mean, options};
use schema_test_support::{files, process};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Instant;

const SMALL_SCHEMA: &str = include_str!("../../schemas/small.json");
const LARGE_SCHEMA_BYTES: u64 = 9_000;
const LARGEST_SET: &str = "ui5-manifest";
const READ_INPUT: &str = "let text = std::env::args().nth(1).unwrap_or_default();";

/// What a user's crate is built with. Each program reads text into its types.
#[derive(Clone, Copy, Debug)]
enum Tools {
    Ours,
    TypifyAndMacro,
    Typify,
}

impl Tools {
    fn dependencies(self) -> String {
        let peers_without = |unused: &[&str]| {
            let lines = peers::dependencies().lines();
            let used = lines.filter(|line| !unused.iter().any(|name| line.starts_with(name)));
            used.map(|line| format!("{line}\n")).collect()
        };
        match self {
            Self::Ours => {
                ["schema-runtime", "schema-macros"].map(|it| local_dependency(it, it)).concat()
            }
            Self::TypifyAndMacro => peers_without(&["corvus"]),
            Self::Typify => peers_without(&["corvus", "jsonschema"]),
        }
    }

    fn program(self) -> String {
        let types = "mod types { typify::import_types!(\"schema.json\"); }";
        match self {
            Self::Ours => our_program("", "types::BenchRoot::from_json(&text)"),
            Self::TypifyAndMacro => program(
                &format!(
                    "{types}\n#[jsonschema::validator(path = \"schema.json\")]\nstruct Checker;"
                ),
                "serde_json::from_str(&text).ok().filter(|it| Checker::validate(it).is_ok())\
                 .map(serde_json::from_value::<types::BenchRoot>)",
            ),
            Self::Typify => program(types, "serde_json::from_str::<types::BenchRoot>(&text)"),
        }
    }
}

fn program(items: &str, call: &str) -> String {
    format!(
        "#![allow(warnings)]\n{items}\nfn main() {{ {READ_INPUT} std::hint::black_box({call}); }}\n"
    )
}

fn our_program(more_items: &str, call: &str) -> String {
    let types = "mod types { schema_macros::include_schema!(\"schema.json\"); }";
    program(&format!("use schema_runtime::Schema;\n{types}\n{more_items}"), call)
}

/// A user's crate, with a target folder of its own.
struct User {
    workspace: Workspace,
    tools: Tools,
}

impl User {
    fn new(tools: Tools) -> Result<Self> {
        let name = format!("build-time-{tools:?}");
        let workspace =
            Workspace { target: workspace::target().join(&name), ..Workspace::new(&name) };
        let user = Self { workspace, tools };
        user.write(&serde_json::from_str(SMALL_SCHEMA)?, &tools.program())?;
        user.workspace.set_members(&["user".to_owned()])?;
        process::run(&mut user.workspace.cargo(&["fetch", "--quiet"]))?;
        Ok(user)
    }

    fn write(&self, schema: &Value, program: &str) -> Result<()> {
        let schema = format!("{:#}", peers::for_typify(schema.clone()));
        files::write_if_changed(&self.workspace.root.join("user/schema.json"), &schema)?;
        self.workspace.write_crate("user", &self.tools.dependencies(), "main.rs", program)
    }

    /// The seconds that a debug build takes.
    fn build(&self) -> Result<f64> {
        let start = Instant::now();
        let output = self.workspace.cargo(&["build", "--offline"]).output()?;
        let log = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() || !log.contains("Compiling user") {
            return Err(format!("{:?} did not compile the crate:\n{log}", self.tools).into());
        }
        Ok(start.elapsed().as_secs_f64())
    }

    fn clean_build(&self) -> Result<f64> {
        process::run(&mut self.workspace.cargo(&["clean", "--quiet"]))?;
        self.build()
    }

    /// Adds a property to the schema, named after `edit`, and builds.
    fn build_edited(&self, schema: &Value, edit: usize) -> Result<f64> {
        let mut schema = schema.clone();
        schema["properties"][format!("edit{edit}")] = json!({ "type": "string" });
        self.write(&schema, &self.tools.program())?;
        self.build()
    }
}

pub fn run(mut arguments: pico_args::Arguments) -> Result<()> {
    let parts = options::list(&mut arguments, "--parts")?;
    let sets = options::list(&mut arguments, "--sets")?;
    let rounds = arguments.opt_value_from_str("--rounds")?.unwrap_or(3);
    options::finish(arguments)?;
    let all = ["clean", "rebuild", "expansion", "size"].map(str::to_owned);
    for part in if parts.is_empty() { &all[..] } else { &parts } {
        match part.as_str() {
            "clean" => clean_builds(rounds)?,
            "rebuild" => rebuilds(&sets, rounds)?,
            "expansion" => expansion(rounds)?,
            "size" => binary_sizes()?,
            _ => return Err(format!("no part is named {part}").into()),
        }
    }
    Ok(())
}

/// Each user's least time over interleaved rounds.
fn fastest(
    users: &[User],
    rounds: usize,
    build: impl Fn(&User, usize) -> Result<f64>,
) -> Result<Vec<f64>> {
    let mut best = vec![f64::INFINITY; users.len()];
    for round in 1..=rounds {
        for (user, best) in users.iter().zip(&mut best) {
            *best = best.min(build(user, round)?);
        }
    }
    Ok(best)
}

fn clean_builds(rounds: usize) -> Result<()> {
    let tools = [Tools::Ours, Tools::TypifyAndMacro, Tools::Typify];
    let users = tools.into_iter().map(User::new).collect::<Result<Vec<_>>>()?;
    let seconds = fastest(&users, rounds, |user, _| user.clean_build())?;
    println!("\n| clean debug build, one small schema | seconds | ours over this |\n|---|--:|--:|");
    for (tools, time) in tools.iter().zip(&seconds) {
        println!("| {tools:?} | {time:.1} | {:.2} |", seconds[0] / time);
    }
    Ok(())
}

fn schema_of(set: &str) -> Result<Value> {
    Ok(serde_json::from_str(&files::read(&super::schema_path(set)?)?)?)
}

fn large_sets() -> Result<Vec<String>> {
    let is_large = |folder: &&PathBuf| {
        folder.join("schema.json").metadata().is_ok_and(|file| file.len() > LARGE_SCHEMA_BYTES)
    };
    Ok(super::set_folders()?.iter().filter(is_large).map(|folder| files::name(folder)).collect())
}

fn rebuilds(sets: &[String], rounds: usize) -> Result<()> {
    let users = [User::new(Tools::Ours)?, User::new(Tools::TypifyAndMacro)?];
    println!(
        "\n| rebuild after a schema edit | ours, s | typify and the macro, s | ours over theirs |"
    );
    println!("|---|--:|--:|--:|");
    let mut ratios = Vec::new();
    for set in if sets.is_empty() { large_sets()? } else { sets.to_vec() } {
        let schema = schema_of(&set)?;
        if users[1].build_edited(&schema, 0).is_err() {
            println!("| {set} | | does not compile | |");
            continue;
        }
        users[0].build_edited(&schema, 0)?;
        let seconds = fastest(&users, rounds, |user, round| user.build_edited(&schema, round))?;
        let ratio = seconds[0] / seconds[1];
        println!("| {set} | {:.1} | {:.1} | {ratio:.2} |", seconds[0], seconds[1]);
        ratios.push(ratio);
    }
    println!("| geometric mean | | | {:.2} |", geometric_mean(&ratios));
    Ok(())
}

/// Asks the compiler how long it spent on macros: ours, and the derives in its output.
fn expansion(rounds: usize) -> Result<()> {
    let schema = schema_of(LARGEST_SET)?;
    let seconds = fastest(&[User::new(Tools::Ours)?], rounds, |user, round| {
        user.write(&schema, &our_program("", &round.to_string()))?;
        let mut cargo = user.workspace.cargo(&[
            "rustc",
            "-p",
            "user",
            "--profile=check",
            "--",
            "-Ztime-passes",
        ]);
        let output = cargo.env("RUSTC_BOOTSTRAP", "user").output()?;
        let log = String::from_utf8_lossy(&output.stderr);
        let line = log.lines().find(|line| line.ends_with("macro_expand_crate"));
        let time = line.and_then(|line| line.strip_prefix("time:")?.split(';').next());
        let time = time.filter(|_| output.status.success());
        Ok(time.ok_or_else(|| format!("the expansion failed:\n{log}"))?.trim().parse()?)
    })?;
    println!("\nThe unoptimized macro expands {LARGEST_SET} in {:.2} s.", seconds[0]);
    Ok(())
}

fn binary_sizes() -> Result<()> {
    let user = User::new(Tools::Ours)?;
    let large = schema_of(LARGEST_SET)?.to_string();
    files::write_if_changed(&user.workspace.root.join("user/large.json"), &large)?;
    let included =
        "mod large { schema_macros::include_schema!(\"large.json\", name = \"Large\"); }";
    let small_call = "types::BenchRoot::from_json(&text)";
    println!("\n| stripped release binary that reads one small schema | bytes |\n|---|--:|");
    for (label, items, call) in [
        ("alone", "", "()"),
        ("with {} included and never called", included, "()"),
        ("and calls only `is_valid_json` of {}", included, "large::Large::is_valid_json(&text)"),
        ("and calls `from_json` of {}", included, "large::Large::from_json(&text)"),
    ] {
        let program = our_program(items, &format!("({small_call}, {call})"));
        user.write(&serde_json::from_str(SMALL_SCHEMA)?, &program)?;
        let mut cargo = user.workspace.cargo(&["build", "--release", "--quiet"]);
        process::run(cargo.env("CARGO_PROFILE_RELEASE_STRIP", "true"))?;
        let bytes = user.workspace.target.join("release/user").metadata()?.len();
        println!("| {} | {bytes} |", label.replace("{}", LARGEST_SET));
    }
    Ok(())
}

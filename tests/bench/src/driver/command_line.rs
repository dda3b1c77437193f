//! `command-line`: `schema-codegen validate` beside the `jsonschema` crate's program, each as a
//! whole process that loads one schema and validates all its documents.

use super::ours::Generator;
use super::workspace;
use schema_bench::{Result, options};
use schema_test_support::{files, process};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const PEER_VERSION: &str = "0.60.2";
const SLOWEST_SHOWN: usize = 5;

/// The best times for one schema, in seconds.
struct Row {
    name: String,
    documents: usize,
    ours: f64,
    peer: f64,
}

pub fn run(mut arguments: pico_args::Arguments) -> Result<()> {
    let sets = options::list(&mut arguments, "--sets")?;
    let rounds: usize = arguments.opt_value_from_str("--rounds")?.unwrap_or(9).max(1);
    let peer: Option<PathBuf> = arguments.opt_value_from_str("--peer")?;
    options::finish(arguments)?;
    let corpus = files::corpora().ok_or("not run: SCHEMA_CORPORA is not set")?.join("schemastore");
    let (ours, peer) = (Generator::build_optimized()?.program, peer.map_or_else(install_peer, Ok)?);

    let (mut rows, mut left_out) = (Vec::new(), 0);
    for list in files::entries(&corpus.join("tests"))? {
        let name = files::name(&list).trim_end_matches(".json").to_owned();
        if !sets.is_empty() && !sets.contains(&name) {
            continue;
        }
        let (documents, status) = write_documents(&list, &name)?;
        if documents.is_empty() {
            continue;
        }
        let schema = corpus.join("schemas").join(files::name(&list));
        let mut sides = [Command::new(&ours), Command::new(&peer)];
        sides[0].arg("validate").arg(&schema).args(["--formats", "ignore"]).args(&documents);
        sides[1]
            .arg("validate")
            .arg(&schema)
            .args(["--offline", "--no-assert-format", "-i"])
            .args(&documents);
        match best_times(&mut sides, status, rounds).map_err(|error| format!("{name}: {error}"))? {
            Some([ours, peer]) => rows.push(Row { name, documents: documents.len(), ours, peer }),
            None => left_out += 1,
        }
    }
    print(rows, left_out)
}

fn install_peer() -> Result<PathBuf> {
    let root = workspace::target().join("jsonschema-cli");
    let mut cargo = process::cargo();
    cargo.args(["install", "jsonschema-cli", "--locked", "--version", PEER_VERSION, "--root"]);
    process::run(cargo.arg(&root))?;
    Ok(root.join("bin/jsonschema-cli"))
}

/// Writes each document of a list to a file, and gives the exit status that they call for.
fn write_documents(list: &Path, name: &str) -> Result<(Vec<PathBuf>, i32)> {
    let list: Value = serde_json::from_str(&files::read(list)?)?;
    let (folder, mut paths, mut status) =
        (workspace::target().join("documents").join(name), Vec::new(), 0);
    for (index, test) in list["tests"].as_array().into_iter().flatten().enumerate() {
        let path = folder.join(format!("{index}.json"));
        files::write_if_changed(&path, &serde_json::to_string_pretty(&test["data"])?)?;
        paths.push(path);
        status |= i32::from(test["valid"] == false);
    }
    Ok((paths, status))
}

/// The sides take turns. `None` if the peer cannot load the schema without the network.
fn best_times(sides: &mut [Command; 2], status: i32, rounds: usize) -> Result<Option<[f64; 2]>> {
    let mut best = [f64::INFINITY; 2];
    for side in [1, 0].into_iter().cycle().take(2 * rounds) {
        let start = Instant::now();
        let ended = sides[side].stdout(Stdio::null()).stderr(Stdio::null()).status()?;
        best[side] = best[side].min(start.elapsed().as_secs_f64());
        match (side, ended.code() == Some(status)) {
            (_, true) => {}
            (1, false) => return Ok(None),
            (_, false) => return Err(format!("ours ends with {ended}, not {status}").into()),
        }
    }
    Ok(Some(best))
}

fn print(mut rows: Vec<Row>, left_out: usize) -> Result<()> {
    let ratio = |row: &Row| row.peer / row.ours;
    rows.sort_by(|left, right| ratio(left).total_cmp(&ratio(right)));
    let median = rows.get(rows.len() / 2).map(ratio).ok_or("no schema was run")?;
    let mean = (rows.iter().map(|row| ratio(row).ln()).sum::<f64>() / rows.len() as f64).exp();
    let total = |time: fn(&Row) -> f64| rows.iter().map(time).sum::<f64>();
    let documents: usize = rows.iter().map(|row| row.documents).sum();
    println!(
        "{} schemas with {documents} documents; the peer cannot run {left_out} more offline",
        rows.len()
    );
    println!("times as fast as the peer: geometric mean {mean:.2}, median {median:.2}");
    println!(
        "in all: ours {:.2} s, the peer {:.2} s",
        total(|row| row.ours),
        total(|row| row.peer)
    );
    println!("slower on {} schemas", rows.iter().filter(|row| ratio(row) < 1.0).count());
    for row in rows.iter().take(SLOWEST_SHOWN) {
        println!(
            "  {:.2} {}: ours {:.1} ms, the peer {:.1} ms",
            ratio(row),
            row.name,
            row.ours * 1e3,
            row.peer * 1e3
        );
    }
    Ok(())
}

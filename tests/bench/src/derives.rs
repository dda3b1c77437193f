//! Our validating types beside plain derives, which validate nothing, on large documents.

use crate::documents::{Document, accepts, run_passes};
use crate::speed::Work;
use crate::timing::{Contender, race};
use crate::{Result, geometric_mean, options};
use schema_test_support::files;
use serde_json::Value;
use std::path::Path;
use std::time::Duration;

/// A side's name, and what makes its work for a document. That may read the document beforehand.
pub type Side = (&'static str, fn(&str) -> Box<dyn Fn(&str) -> bool>);

/// Each column's side, and the sides of which the fastest is set against it.
const COLUMNS: [(&str, &[&str]); 5] = [
    ("from_json", &["serde_json", "sonic"]),
    ("Deserialize", &["serde_json"]),
    ("is_valid_json", &["serde_json"]),
    ("check", &["from_json"]),
    ("to_json", &["to_string"]),
];

/// Runs what the command line asks for. Each set is the path of its document, and its sides.
pub fn run(sets: &[(&str, Vec<Side>)]) -> Result<()> {
    let mut arguments = pico_args::Arguments::from_env();
    let chosen = options::list(&mut arguments, "--sets")?;
    let budget = Duration::from_millis(arguments.opt_value_from_str("--millis")?.unwrap_or(2000));
    let once: Option<String> = arguments.opt_value_from_str("--once")?;
    options::finish(arguments)?;
    let mut rows = Vec::new();
    for (path, sides) in sets {
        let name = files::name(Path::new(path).parent().ok_or("a document needs a folder")?);
        if !chosen.is_empty() && !chosen.contains(&name) {
            continue;
        }
        let document = Document { text: files::read(Path::new(path))?, value: Value::Null };
        let sides = sides.iter().filter(|(side, _)| once.as_ref().is_none_or(|it| it == side));
        let works: Vec<_> =
            sides.map(|(side, make)| (*side, Work::Text(make(&document.text)))).collect();
        if let Some((side, _)) = works.iter().find(|(_, work)| !accepts(work, &document)) {
            return Err(format!("{name}: {side} refuses the document").into());
        }
        match (&once, works.first()) {
            (Some(side), None) => return Err(format!("no side is named {side}").into()),
            (Some(_), Some((_, work))) => run_passes(work, &[document], 1),
            (None, _) => rows.push((speed_ups(&name, &works, &document, budget), name)),
        }
    }
    if !rows.is_empty() {
        print_table(&rows);
    }
    Ok(())
}

fn speed_ups(set: &str, works: &[(&str, Work)], document: &Document, budget: Duration) -> Vec<f64> {
    let contender = |work| Contender { work, documents: [document.clone()].into() };
    let contenders: Vec<_> = works.iter().map(|(_, work)| contender(work)).collect();
    let times: Vec<_> = works.iter().map(|it| it.0).zip(race(&contenders, budget)).collect();
    let shown: Vec<_> = times.iter().map(|(side, it)| format!("{side} {:.0}", it / 1e3)).collect();
    println!("{set}, in microseconds: {}", shown.join(", "));
    let least = |sides: &[&str]| {
        let wanted = times.iter().filter(|(side, _)| sides.contains(side));
        wanted.map(|(_, time)| *time).fold(f64::INFINITY, f64::min)
    };
    COLUMNS.iter().map(|(ours, peers)| least(peers) / least(&[ours])).collect()
}

fn print_table(rows: &[(Vec<f64>, String)]) {
    println!("\n| document | {} |", COLUMNS.map(|(name, _)| format!("`{name}`")).join(" | "));
    println!("|---|{}", "--:|".repeat(COLUMNS.len()));
    for (ratios, name) in rows {
        let cells: Vec<_> = ratios.iter().map(|ratio| format!("{ratio:.2}")).collect();
        println!("| {name} | {} |", cells.join(" | "));
    }
    let mean = |column: usize| {
        let ratios: Vec<f64> = rows.iter().map(|(ratios, _)| ratios[column]).collect();
        format!("**{:.2}**", geometric_mean(&ratios))
    };
    let means: Vec<_> = (0..COLUMNS.len()).map(mean).collect();
    println!("| **geometric mean** | {} |", means.join(" | "));
}

//! Runs the rows on the sets: checks each verdict, then times the sides.

use crate::documents::{self, Document, accepts};
use crate::options::Options;
use crate::report::{self, Cell, RowResult};
use crate::rows::{Input, Row, Side};
use crate::timing::{Contender, race};
use crate::{Result, chart, union};
use schema_test_support::files;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

/// A side's work on one document; true if it accepts the document.
pub enum Work {
    /// Work on text.
    Text(Box<dyn Fn(&str) -> bool>),
    /// Work on a parsed value.
    Value(Box<dyn Fn(&Value) -> bool>),
}

/// One schema, with the sides that were built for it.
pub struct Set {
    folder: PathBuf,
    sides: BTreeMap<Side, Work>,
}

impl Set {
    /// The set whose `schema.json` and `instances.jsonl` are in `folder`.
    pub fn new(folder: &str) -> Self {
        Self { folder: folder.into(), sides: BTreeMap::new() }
    }

    /// The set's schema.
    pub fn schema(&self) -> Result<Value> {
        Ok(serde_json::from_str(&files::read(&self.folder.join("schema.json"))?)?)
    }

    /// Adds a side that reads text.
    pub fn text(&mut self, side: Side, work: impl Fn(&str) -> bool + 'static) {
        self.sides.insert(side, Work::Text(Box::new(work)));
    }

    /// Adds a side that reads a parsed value.
    pub fn value(&mut self, side: Side, work: impl Fn(&Value) -> bool + 'static) {
        self.sides.insert(side, Work::Value(Box::new(work)));
    }

    fn name(&self) -> String {
        files::name(&self.folder)
    }

    fn is_union(&self) -> bool {
        union::SIZES.map(union::set_name).contains(&self.name())
    }
}

/// The sides of one row on one set, ours first.
struct Heat<'a> {
    name: String,
    contenders: Vec<Contender<'a>>,
}

/// Runs what the command line asks for. Fails if any verdict is wrong.
pub fn run(sets: &[Set]) -> Result<()> {
    let options = Options::parse(pico_args::Arguments::from_env())?;
    if let Some(passes) = options.repeat {
        return repeat(sets, &options, passes);
    }
    let mut results = Vec::new();
    for row in &options.rows {
        let result = measure(row, sets, &options)?;
        if result.cells.is_empty() && result.left_out.is_empty() && result.faults.is_empty() {
            continue;
        }
        println!("{}", report::row_table(&result));
        results.push(result);
    }
    println!("{}", report::summary(&results));
    if let Some(path) = &options.markdown {
        files::write_if_changed(path, &report::page(&results))?;
    }
    if let Some(path) = &options.chart {
        files::write_if_changed(path, &chart::draw(&results))?;
    }
    match results.iter().map(|result| result.faults.len()).sum::<usize>() {
        0 => Ok(()),
        count => Err(format!("wrong verdicts in {count} measurements").into()),
    }
}

fn repeat(sets: &[Set], options: &Options, passes: usize) -> Result<()> {
    let [row] = options.rows[..] else { return Err("--repeat needs exactly one row".into()) };
    for heat in heats(row, sets, &mut Vec::new())? {
        check_verdicts(row, &heat)?;
        let side = heat.contenders.get(options.side).ok_or("the row has no such --side")?;
        documents::run_passes(side.work, &side.documents, passes);
        let bytes: usize = side.documents.iter().map(|document| document.text.len()).sum();
        let count = side.documents.len();
        println!("{}: {passes} passes over {count} documents, {bytes} bytes", heat.name);
    }
    Ok(())
}

fn measure(row: &'static Row, sets: &[Set], options: &Options) -> Result<RowResult> {
    let mut result = RowResult { row, cells: Vec::new(), left_out: Vec::new(), faults: Vec::new() };
    for heat in heats(row, sets, &mut result.left_out)? {
        match check_verdicts(row, &heat) {
            Ok(()) => result.cells.push(Cell {
                documents: heat.contenders[0].documents.len(),
                nanoseconds: race(&heat.contenders, options.budget),
                set: heat.name,
            }),
            Err(fault) => result.faults.push(fault.to_string()),
        }
    }
    Ok(result)
}

fn heats<'a>(row: &Row, sets: &'a [Set], left_out: &mut Vec<String>) -> Result<Vec<Heat<'a>>> {
    if row.input.is_union() {
        return Ok(union_heat(row, sets)?.into_iter().collect());
    }
    let mut heats = Vec::new();
    for set in sets.iter().filter(|set| !set.is_union()) {
        let works: Option<Vec<&Work>> = row.sides().map(|side| set.sides.get(&side)).collect();
        let Some(works) = works else {
            left_out.push(format!("{} (a side does not build)", set.name()));
            continue;
        };
        let documents: Rc<[Document]> = documents_for(row, set)?.into();
        if documents.is_empty() {
            left_out.push(format!("{} (no documents fit)", set.name()));
            continue;
        }
        let contender = |work| Contender { work, documents: documents.clone() };
        let contenders = works.into_iter().map(contender).collect();
        heats.push(Heat { name: set.name(), contenders });
    }
    Ok(heats)
}

fn union_heat<'a>(row: &Row, sets: &'a [Set]) -> Result<Option<Heat<'a>>> {
    let mut contenders = Vec::new();
    for name in union::SIZES.map(union::set_name) {
        let Some(set) = sets.iter().find(|set| set.name() == name) else { return Ok(None) };
        let Some(work) = set.sides.get(&row.ours) else { return Ok(None) };
        contenders.push(Contender { work, documents: documents::load(&set.folder)?.into() });
    }
    if row.input == Input::SmallUnion
        && let Some(small) = sets.iter().find(|set| set.name() == union::set_name(union::SIZES[1]))
    {
        contenders[0].documents = documents::load(&small.folder)?.into();
    }
    Ok(Some(Heat { name: "union".to_owned(), contenders }))
}

fn documents_for(row: &Row, set: &Set) -> Result<Vec<Document>> {
    let mut documents = documents::load(&set.folder)?;
    let peer = row.peers.first().and_then(|side| Some((*side, set.sides.get(side)?)));
    match (row.input, peer) {
        (Input::Invalid, Some((_, judge))) => {
            documents = documents::invalid_mutants(&documents, judge);
        }
        // An inferred struct refuses other JSON types, and typify's types refuse some valid objects.
        (Input::Typed, Some((side, work))) => documents.retain(|document| {
            document.value.is_object()
                && (side == Side::ThreeStepsOurTypes || accepts(work, document))
        }),
        _ => {}
    }
    Ok(documents)
}

fn check_verdicts(row: &Row, heat: &Heat) -> Result<()> {
    let expected = row.input != Input::Invalid;
    for (side, it) in row.sides().cycle().zip(&heat.contenders) {
        let wrong = it.documents.iter().filter(|document| accepts(it.work, document) != expected);
        let texts: Vec<&str> = wrong.map(|document| document.text.as_str()).collect();
        if let Some(shortest) = texts.iter().min_by_key(|text| text.len()) {
            let (set, count) = (&heat.name, texts.len());
            let verb = if expected { "refuses" } else { "accepts" };
            return Err(format!("{set}: {side:?} {verb} {count}, such as {shortest:.600}").into());
        }
    }
    Ok(())
}

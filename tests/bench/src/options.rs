//! The command line of `speed`, which the driver and the program that it builds both read.

use crate::Result;
use crate::rows::{ROWS, Row};
use pico_args::Arguments;
use std::path::PathBuf;
use std::time::Duration;

/// The options of `speed`.
#[derive(Debug)]
pub struct Options {
    /// The sets to run; empty for all.
    pub sets: Vec<String>,
    /// The rows to run.
    pub rows: Vec<&'static Row>,
    /// The time to spend on each row of each set.
    pub budget: Duration,
    /// Where to write the tables.
    pub markdown: Option<PathBuf>,
    /// Where to write the chart.
    pub chart: Option<PathBuf>,
    /// Run one side this many times, without a clock.
    pub repeat: Option<usize>,
    /// The side to repeat: 0 is ours, 1 the row's first peer, and so on.
    pub side: usize,
    /// Count the instructions of the repeated side.
    pub callgrind: bool,
    /// Only compile the peers.
    pub peers_only: bool,
}

impl Options {
    /// Reads the options, and refuses any other argument.
    pub fn parse(mut arguments: Arguments) -> Result<Self> {
        let options = Self {
            sets: list(&mut arguments, "--sets")?,
            rows: rows_named(&list(&mut arguments, "--rows")?)?,
            budget: Duration::from_millis(arguments.opt_value_from_str("--millis")?.unwrap_or(400)),
            markdown: arguments.opt_value_from_str("--markdown")?,
            chart: arguments.opt_value_from_str("--chart")?,
            repeat: arguments.opt_value_from_str("--repeat")?,
            side: arguments.opt_value_from_str("--side")?.unwrap_or(0),
            callgrind: arguments.contains("--callgrind"),
            peers_only: arguments.contains("--peers-only"),
        };
        if options.callgrind && options.repeat.is_none() {
            return Err("--callgrind needs --repeat".into());
        }
        finish(arguments)?;
        Ok(options)
    }
}

/// The comma-separated values of an option.
pub fn list(arguments: &mut Arguments, option: &'static str) -> Result<Vec<String>> {
    let text: Option<String> = arguments.opt_value_from_str(option)?;
    Ok(text.iter().flat_map(|text| text.split(',')).map(str::to_owned).collect())
}

/// Refuses the arguments that nothing has read.
pub fn finish(arguments: Arguments) -> Result<()> {
    match arguments.finish().first() {
        Some(argument) => Err(format!("unknown argument {argument:?}; see --help").into()),
        None => Ok(()),
    }
}

fn rows_named(names: &[String]) -> Result<Vec<&'static Row>> {
    if names.is_empty() {
        return Ok(ROWS.iter().collect());
    }
    let find = |name: &String| {
        let row = ROWS.iter().find(|row| row.name == name);
        row.ok_or_else(|| format!("no row is named {name}; see --help").into())
    };
    names.iter().map(find).collect()
}

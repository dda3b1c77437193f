//! Writes, builds and runs the benchmark's programs.

mod driver;

use schema_bench::{Result, exit_code};
use std::process::ExitCode;

const HELP: &str = "\
schema-bench speed       ours beside the peers, on $SCHEMA_CORPORA/benchmark
  --sets A,B             only these sets; `union` is the pair of unions
  --rows A,B             text, value, ignore, lossless, serde, lossless-own, serde-own, errors,
                         dispatch-text, dispatch-value, union-text, union-value
  --millis N             time for each row of each set (400)
  --markdown FILE        write the tables
  --chart FILE           write the SVG chart
  --repeat N             run one side of one row N times, without a clock
  --side N               the side to repeat: 0 is ours (the default), 1 and 2 are the row's peers
  --callgrind            count the repeated side's instructions
  --peers-only           only compile the peers
schema-bench derives     ours beside plain derives, on five large documents
  --sets A,B             canada, citm_catalog, twitter, tag-first, tag-last
  --millis N             time for each document (2000)
  --once SIDE            run one side once in `run_passes`, without a clock
schema-bench build-cost  build time and binary size beside serde's derives on the same types
  --sets A,B             the schemas (cmake-presets, krakend)
  --parts A,B            check, debug, release
schema-bench build-time  build times, expansion time and binary size
  --parts A,B            clean, rebuild, expansion, size
  --sets A,B             the sets to rebuild (those whose schema is over 9 KB)
  --rounds N             the fastest of N builds counts (3)
schema-bench scaling     time and memory on large and hostile documents
  --cases A,B            size, unique, unions, errors
schema-bench command-line  `validate` beside jsonschema-cli, on $SCHEMA_CORPORA/schemastore
  --sets A,B             only these schemas
  --rounds N             the fastest of N runs counts (9)
  --peer PROGRAM         a jsonschema-cli that is installed already

SCHEMA_CODEGEN may name a command line that is built already.";

fn main() -> ExitCode {
    exit_code(run())
}

fn run() -> Result<()> {
    let mut arguments = pico_args::Arguments::from_env();
    if arguments.contains(["-h", "--help"]) {
        println!("{HELP}");
        return Ok(());
    }
    match arguments.subcommand()?.as_deref() {
        Some("speed") => driver::speed::run(arguments),
        Some("derives") => driver::derives::run(),
        Some("build-cost") => driver::build_cost::run(arguments),
        Some("build-time") => driver::build_time::run(arguments),
        Some("command-line") => driver::command_line::run(arguments),
        Some("scaling") => driver::scaling::run(arguments),
        _ => Err(format!("name a command\n{HELP}").into()),
    }
}

//! The way in from the command line.

mod arguments;
mod bundle;
mod check;
mod judge;
mod next_edition;
mod replay;
mod sample;
mod test;
mod validate;

pub use replay::{Replayed, replay};

use crate::builder::output;
use crate::compile::{Job, Outcome};
use crate::diagnostic::{Diagnostic, Finding, Level, code, digest};
use crate::load::{Input, read_limited};
use crate::options::Options;
use clap::ArgMatches;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const SUCCESS: u8 = 0;
const FINDINGS: u8 = 1;
const WRONG_USAGE: u8 = 2;

/// The `schema-codegen` program.
pub fn main() -> ExitCode {
    let matches = arguments::command().get_matches();
    let status = match matches.subcommand() {
        Some(("generate", matches)) => generate(matches),
        Some(("check", matches)) => check(matches),
        Some(("validate", matches)) => validate::run(matches),
        Some(("test", matches)) => test::run(matches),
        Some(("sample", matches)) => sample::run(matches),
        Some(("bundle", matches)) => bundle::run(matches),
        Some((_, matches)) => explain(matches),
        None => Ok(WRONG_USAGE),
    };
    ExitCode::from(status.unwrap_or_else(|error| report(&[error.into()])))
}

fn generate(matches: &ArgMatches) -> Result<u8, Diagnostic> {
    let job = job(matches)?;
    let Outcome { product, findings, files, .. } = job.run(|built| built.code(&job.options));
    let status = report(&findings);
    let Some(code) = product else { return Ok(status) };
    match (matches.get_one::<PathBuf>("output"), matches.get_flag("check")) {
        (Some(path), true) if output::is_current(path, &code) => {}
        (Some(path), true) => {
            let state = if path.exists() { "is stale" } else { "does not exist" };
            let error =
                Diagnostic::error(code::STALE_OUTPUT, format!("`{}` {state}", path.display()));
            return Err(error.help("run the same command without `--check`"));
        }
        (Some(path), false) if path != Path::new("-") => output::write(path, &code, &files)?,
        _ => print(&code)?,
    }
    Ok(SUCCESS)
}

fn check(matches: &ArgMatches) -> Result<u8, Diagnostic> {
    let mut job = job(matches)?;
    job.options.notes = true;
    let findings = check::findings(&job);
    print(&match matches.get_flag("json") {
        true => check::as_json(&findings),
        false => check::as_text(&findings, wants_colour(&io::stdout())),
    })?;
    Ok(status(&findings, Level::Warning))
}

fn explain(matches: &ArgMatches) -> Result<u8, Diagnostic> {
    let job = job(matches)?;
    let outcome = job.run(|built| Ok((built.outline(), built.explain(&job.options))));
    let status = report(&outcome.findings);
    if let Some((outline, text)) = outcome.product {
        let note =
            next_edition::note(&job, &outline).map(|note| format!("\n{}\n", note.render(false)));
        print(&(text + &note.unwrap_or_default()))?;
    }
    Ok(status)
}

fn job(matches: &ArgMatches) -> Result<Job, Diagnostic> {
    let options = arguments::options(matches)?;
    let paths = matches.get_many::<PathBuf>("files").into_iter().flatten();
    let inputs = paths.map(|path| input(path)).collect::<Result<_, _>>()?;
    Ok(job_of(inputs, options))
}

fn job_of(inputs: Vec<Input>, options: Options) -> Job {
    let mut job = Job { inputs, options, ..Job::default() };
    job.inherit();
    job
}

fn input(path: &Path) -> Result<Input, Diagnostic> {
    if path != Path::new("-") {
        return Ok(Input::File(path.to_owned()));
    }
    let bytes = read_limited(io::stdin().lock()).map_err(|error| {
        Diagnostic::error(code::UNREADABLE_FILE, format!("cannot read standard input: {error}"))
    })?;
    Ok(Input::Text { name: "<stdin>".into(), bytes })
}

/// Shows some warnings and all errors, and gives the exit status that they call for.
fn report(findings: &[Finding]) -> u8 {
    let colour = wants_colour(&io::stderr());
    let errors = findings.iter().filter(|finding| finding.level() == Level::Error);
    for finding in digest(findings).iter().chain(errors) {
        // There is nowhere left to report a failure of this.
        let _ = writeln!(io::stderr(), "{}\n", finding.render(colour));
    }
    status(findings, Level::Error)
}

fn status(findings: &[Finding], failing: Level) -> u8 {
    let of = |finding: &Finding| match finding.code() {
        code::INVALID_OPTION => WRONG_USAGE,
        _ if finding.level() >= failing => FINDINGS,
        _ => SUCCESS,
    };
    findings.iter().map(of).max().unwrap_or(SUCCESS)
}

/// A reader that stops early, as `head` does, is no failure.
fn print(text: &str) -> Result<(), Diagnostic> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let message = format!("cannot write to standard output: {error}");
            Err(Diagnostic::error(code::UNWRITABLE_FILE, message))
        }
        _ => Ok(()),
    }
}

fn wants_colour(stream: &impl IsTerminal) -> bool {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let is_forced = variable("CLICOLOR_FORCE").is_some_and(|value| value != "0");
    let is_able = stream.is_terminal() && variable("TERM").is_none_or(|term| term != "dumb");
    variable("NO_COLOR").is_none() && (is_forced || is_able)
}

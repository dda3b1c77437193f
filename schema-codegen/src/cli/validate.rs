//! `schema-codegen validate`.

use super::judge::{Fault, Judge, Verdict, counted, heading, with_judge};
use super::{FINDINGS, SUCCESS, print};
use crate::diagnostic::Diagnostic;
use crate::documents::{File, Syntax};
use crate::interpret::Unchecked;
use crate::source::{Span, is_unprintable};
use crate::why::Line;
use clap::ArgMatches;
use serde_json::{Value, json};
use std::fmt::Write;

/// Output is held back until there is this much, or a file ends.
const BUFFER_BYTES: usize = 1 << 16;

pub(super) fn run(matches: &ArgMatches) -> Result<u8, Diagnostic> {
    let (explains, as_json) = (matches.get_flag("why"), matches.get_flag("json"));
    let syntax = matches.get_one::<String>("syntax").and_then(|name| Syntax::named(name));
    with_judge(matches, explains, |judge, paths| {
        let mut output = Output {
            judge,
            as_json,
            text: String::new(),
            valid: 0,
            invalid: 0,
            unchecked: Vec::new(),
        };
        for path in paths {
            let file = File::read(path, syntax);
            match judge.documents_of(&file) {
                Ok(documents) => {
                    for document in documents {
                        let verdict = judge.judge(&file, &document, 0..document.json.len());
                        let why = (explains && verdict.faults.is_empty())
                            .then(|| judge.why(&document.json));
                        output.add(&file, document.start(), &verdict, why.as_deref());
                        output.flush_past(BUFFER_BYTES)?;
                    }
                }
                Err(error) => {
                    output.add(&file, Span::default(), &judge.unreadable(error, &file), None)
                }
            }
            output.flush_past(0)?;
        }
        print(&output.ending())?;
        Ok(if output.invalid == 0 { SUCCESS } else { FINDINGS })
    })
}

struct Output<'j, 'a> {
    judge: &'j Judge<'a>,
    as_json: bool,
    /// Not printed yet.
    text: String,
    valid: usize,
    invalid: usize,
    unchecked: Vec<Unchecked>,
}

impl Output<'_, '_> {
    fn add(&mut self, file: &File, start: Span, verdict: &Verdict, why: Option<&[Line]>) {
        self.judge.warn_of_unchecked(verdict, &mut self.unchecked);
        if self.as_json {
            self.text += if self.valid + self.invalid == 0 { "[\n  " } else { ",\n  " };
            self.text += &printable(&self.entry(file, start, verdict, why));
        } else if let Some(lines) = why {
            let _ = writeln!(
                self.text,
                "{} is valid\n{}",
                heading(file, start),
                self.judge.why_as_text(lines)
            );
        } else {
            self.text += &self.judge.errors_as_text(verdict);
        }
        *if verdict.faults.is_empty() { &mut self.valid } else { &mut self.invalid } += 1;
    }

    fn flush_past(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        if self.text.len() > bytes { print(&std::mem::take(&mut self.text)) } else { Ok(()) }
    }

    fn ending(&self) -> String {
        let (valid, invalid) = (self.valid, self.invalid);
        if self.as_json {
            return if valid + invalid == 0 { "[]\n" } else { "\n]\n" }.to_owned();
        }
        let unchecked = match self.unchecked.len() {
            0 => String::new(),
            count => format!("; {} not made", counted(count, "check")),
        };
        match invalid {
            0 => format!("{}{unchecked}\n", counted(valid, "valid document")),
            _ => format!("{}, {valid} valid{unchecked}\n", counted(invalid, "invalid document")),
        }
    }

    fn entry(&self, file: &File, start: Span, verdict: &Verdict, why: Option<&[Line]>) -> String {
        let mut fields = vec![
            ("file", Value::from(file.name()).to_string()),
            ("line", file.sources.line(start).to_string()),
            ("valid", verdict.faults.is_empty().to_string()),
            ("errors", array(verdict.faults.iter().map(error))),
        ];
        fields.extend(verdict.is_truncated.then(|| ("truncated", true.to_string())));
        if !verdict.unchecked.is_empty() {
            let message = |check| Value::from(self.judge.not_checked(check).message()).to_string();
            fields.push(("unchecked", array(verdict.unchecked.iter().map(message))));
        }
        fields.extend(why.map(|lines| ("why", array(lines.iter().map(|line| self.reason(line))))));
        object(fields)
    }

    fn reason(&self, line: &Line) -> String {
        let sources = &self.judge.schema.sources;
        let position = sources.position(line.place.span);
        object::<Value>([
            ("instanceLocation", line.pointer.as_str().into()),
            ("message", line.message.as_str().into()),
            ("values", (line.others + 1).into()),
            ("file", sources[line.place.span.file].name.as_str().into()),
            ("line", position.line.into()),
            ("column", position.column.into()),
            ("pointer", line.place.pointer.as_str().into()),
        ])
    }
}

/// The unit of the specification's output format that generated code gives, with its place.
fn error(Fault { finding, error }: &Fault) -> String {
    let unit = error.as_ref().and_then(|error| serde_json::to_value(error).ok());
    let mut unit = unit.unwrap_or_else(|| {
        let message = finding.message();
        json!({"valid": false, "keywordLocation": "", "instanceLocation": "", "error": message})
    });
    unit["line"] = finding.line().into();
    unit["column"] = finding.column().into();
    unit.to_string()
}

/// The keys stay in this order, whatever serde_json's features are.
fn object<V: std::fmt::Display>(fields: impl IntoIterator<Item = (&'static str, V)>) -> String {
    let fields: Vec<String> =
        fields.into_iter().map(|(key, value)| format!("\"{key}\": {value}")).collect();
    format!("{{{}}}", fields.join(", "))
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// serde_json leaves some characters as they are that can drive a terminal.
fn printable(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    for c in json.chars() {
        if is_unprintable(c) { _ = write!(text, "\\u{:04x}", u32::from(c)) } else { text.push(c) }
    }
    text
}

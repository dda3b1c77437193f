//! What `validate` and `test` share: one schema, the verdict on one document, and its wording.

use super::{input, report, wants_colour};
use crate::compile::Loaded;
use crate::diagnostic::{Diagnostic, Finding, code, one_line};
use crate::documents::{Document, File};
use crate::graph::{Format, Node};
use crate::interpret::{Interpreter, Unchecked};
use crate::source::Span;
use crate::why::{Line, Place, Places, Tracer};
use clap::ArgMatches;
use schema_runtime::__private::{Kind, without_quotes};
use schema_runtime::files::unsure_part;
use schema_runtime::{Error, ErrorKind, Errors};
use std::fmt::Write;
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::path::{Path, PathBuf};

const INVALID_DOCUMENT: &str = "invalid-document";
const NOT_CHECKED: &str = "not-checked";

pub(super) struct Judge<'a> {
    pub schema: &'a Loaded,
    pub tracer: &'a Tracer<'a, 'a>,
    pub colour: bool,
    interpreter: &'a Interpreter<'a>,
    places: &'a Places<'a>,
}

#[derive(Default)]
pub(super) struct Verdict {
    /// Empty if the document is valid.
    pub faults: Vec<Fault>,
    pub is_truncated: bool,
    pub unchecked: Vec<Unchecked>,
}

/// One error of a document.
pub(super) struct Fault {
    pub finding: Finding,
    /// `None` if the file could not be read as documents.
    pub error: Option<Error>,
}

/// Loads the schema, and gives the exit status of `command`. `explains` runs the lints too.
pub(super) fn with_judge(
    matches: &ArgMatches,
    explains: bool,
    command: impl FnOnce(&Judge<'_>, &[&PathBuf]) -> Result<u8, Diagnostic> + Send,
) -> Result<u8, Diagnostic> {
    let schema = matches.get_one::<PathBuf>("schema");
    let paths: Vec<&PathBuf> = matches.get_many("documents").into_iter().flatten().collect();
    if schema.iter().chain(&paths).filter(|path| path.as_path() == Path::new("-")).count() > 1 {
        let message = "`-` is given twice, but standard input can be read only once";
        return Err(Diagnostic::error(code::INVALID_OPTION, message));
    }
    let mut options = super::arguments::options(matches)?;
    options.notes = explains;
    let inputs = Vec::from_iter(schema.map(|path| input(path)).transpose()?);
    let job = super::job_of(inputs, options);
    let selector = matches.get_one::<String>("type").map(String::as_str);
    let outcome = job.load(selector, |loaded| {
        // The process is about to end, and freeing all this would only delay that.
        let loaded = ManuallyDrop::new(loaded);
        let interpreter = ManuallyDrop::new(Interpreter::new(&loaded.graph));
        let places = Places::new(&loaded.graph);
        let tracer = Tracer::new(&loaded.graph, &interpreter, &places, &loaded.lints);
        let colour = wants_colour(&std::io::stdout());
        let judge = Judge {
            schema: &loaded,
            tracer: &tracer,
            colour,
            interpreter: &interpreter,
            places: &places,
        };
        if selector.is_none() && holds_only_definitions(&loaded) {
            let message = "the root schema has no rules of its own, only definitions";
            let warning = Diagnostic::warning(NOT_CHECKED, message).help("pick one with `--type`");
            remark(&Finding::new(
                warning.at(loaded.graph[loaded.node].origin.span, ""),
                &loaded.sources,
            ));
        }
        command(&judge, &paths)
    });
    let status = report(&outcome.findings);
    Ok(outcome.product.unwrap_or(status))
}

fn holds_only_definitions(schema: &Loaded) -> bool {
    let (graph, root) = (&schema.graph, &schema.graph[schema.node]);
    graph.roots.iter().any(|root| !root.definitions.is_empty())
        && root.in_place().chain(root.nested()).next().is_none()
        && root.object.required.is_empty()
        && root.listed().is_none()
        && root.types.is_none_or(|types| types.kinds.has(Kind::Object))
}

impl Judge<'_> {
    /// Judges the value in this range of a document's JSON.
    pub fn judge(&self, file: &File, document: &Document<'_>, range: Range<usize>) -> Verdict {
        let json = &document.json[range.clone()];
        let mut judgement = self.interpreter.judge(self.schema.node, json);
        let secrets = self.interpreter.secrets(self.schema.node);
        let conceal = |errors| document.conceal(file.text(), range.start, errors, secrets);
        let hidden = judgement.errors.as_mut().map(conceal).unwrap_or_default();
        let is_truncated = judgement.errors.as_ref().is_some_and(Errors::is_truncated);
        let fault = |error: Error| {
            let span = document.span_at(range.start + error.offset().unwrap_or_default());
            let (code, pointer) = (code_of(error.kind()), error.instance_path().to_string());
            let diagnostic = Diagnostic::error(code, without_position(&error)).at(span, pointer);
            Fault {
                finding: Finding::hiding(diagnostic, &file.sources, &hidden),
                error: Some(error),
            }
        };
        let faults = judgement.errors.into_iter().flatten().map(fault).collect();
        Verdict { faults, is_truncated, unchecked: judgement.unchecked }
    }

    /// The documents of a file. What there is to say about its spelling goes to standard error.
    pub fn documents_of<'f>(&self, file: &'f File) -> Result<Vec<Document<'f>>, Diagnostic> {
        const SHOWN: usize = 3;
        let mut remarks = Vec::new();
        let documents = file.documents(&mut remarks)?;
        remarks.into_iter().take(SHOWN).for_each(|it| remark(&self.about_spelling(it, file)));
        Ok(documents)
    }

    /// For a file that could not be read as documents.
    pub fn unreadable(&self, error: Diagnostic, file: &File) -> Verdict {
        let faults = vec![Fault { finding: self.about_spelling(error, file), error: None }];
        Verdict { faults, ..Verdict::default() }
    }

    /// It quotes nothing that may be a secret.
    fn about_spelling(&self, mut diagnostic: Diagnostic, file: &File) -> Finding {
        let secrets = self.interpreter.secrets(self.schema.node);
        let hidden =
            diagnostic.span.and_then(|it| unsure_part(file.text(), it.start as usize, secrets));
        if hidden.is_some() {
            diagnostic.message = without_quotes(&diagnostic.message);
        }
        Finding::hiding(diagnostic, &file.sources, hidden.as_slice())
    }

    /// The errors in the order of the text, each with the rule that it breaks.
    pub fn errors_as_text(&self, verdict: &Verdict) -> String {
        let mut faults: Vec<&Fault> = verdict.faults.iter().collect();
        faults.sort_by_key(|fault| (fault.finding.line(), fault.finding.column()));
        let mut text = String::new();
        for Fault { finding, error } in faults {
            let error = error.as_ref().filter(|_| finding.code() == INVALID_DOCUMENT);
            let rule = error.and_then(|error| self.places.of_rule(error.schema_path()));
            let rule =
                rule.map(|place| finding.remark("rule", &self.describe(&place), self.colour));
            let _ = write!(text, "{}{}\n\n", finding.render(self.colour), rule.unwrap_or_default());
        }
        if verdict.is_truncated {
            let _ =
                write!(text, "and more: only the first {} errors are listed\n\n", Errors::LIMIT);
        }
        text
    }

    pub fn why(&self, json: &str) -> Vec<Line> {
        self.tracer.explain(self.schema.node, json)
    }

    pub fn why_as_text(&self, lines: &[Line]) -> String {
        let mut text = String::new();
        for Line { pointer, message, place, others } in lines {
            let subject = if pointer.is_empty() { String::new() } else { format!("{pointer}: ") };
            let others = if *others == 0 {
                String::new()
            } else {
                format!(" (and at {})", counted(*others, "more value"))
            };
            let _ = writeln!(
                text,
                "  {}{others} [{}]",
                one_line(&format!("{subject}{message}")),
                self.describe(place)
            );
        }
        if lines.is_empty() {
            let root = self.describe(&Place::of(&self.schema.graph[self.schema.node]));
            let _ = writeln!(
                text,
                "  every value meets its rules, and no union or condition had a part in it [{root}]"
            );
        }
        text
    }

    /// `file:line:column #pointer`, safe to print.
    pub fn describe(&self, place: &Place) -> String {
        one_line(&format!("{} #{}", self.schema.sources.describe(place.span), place.pointer))
    }

    /// The warning that a check was not made, at the first keyword that asks for it.
    pub fn not_checked(&self, check: &Unchecked) -> Finding {
        let (function, keyword) = match check {
            Unchecked::Format(Format::User { function, .. }) => (function.as_str(), "format"),
            Unchecked::Format(Format::Standard(format)) => (format.function(), "format"),
            Unchecked::Keyword(it) => (it.function.as_str(), it.name.as_str()),
            Unchecked::Data(rule) => ("$data", rule.written_name()),
        };
        let asks = |node: &&Node| match check {
            Unchecked::Format(format) => node.string.format.as_ref() == Some(format),
            Unchecked::Keyword(keyword) => node.user_keywords.contains(keyword),
            Unchecked::Data(rule) => node.data_rules.contains(rule),
        };
        let message =
            format!("{check} was not checked: only the Rust function `{function}` can do that");
        let mut warning = Diagnostic::warning(NOT_CHECKED, message)
            .help("generated code may still refuse a document that passes here");
        if let Some(node) = self.schema.graph.nodes.iter().find(asks) {
            let Place { span, pointer } = Place::of_keyword(node, &[keyword]);
            warning = warning.at(span, pointer);
        }
        Finding::new(warning, &self.schema.sources)
    }

    /// Prints the warning for each check that is not yet among the `known` ones.
    pub fn warn_of_unchecked(&self, verdict: &Verdict, known: &mut Vec<Unchecked>) {
        for check in &verdict.unchecked {
            if !known.contains(check) {
                known.push(check.clone());
                remark(&self.not_checked(check));
            }
        }
    }
}

impl Verdict {
    /// Whether the document was refused before any rule of the schema had a say.
    pub fn is_malformed(&self) -> bool {
        self.faults.iter().any(|fault| fault.finding.code() == code::SYNTAX)
    }
}

fn remark(finding: &Finding) {
    use std::io::Write;
    // There is nowhere left to report a failure of this.
    let _ = writeln!(std::io::stderr(), "{}\n", finding.render(wants_colour(&std::io::stderr())));
}

/// `file:line`, safe to print.
pub(super) fn heading(file: &File, span: Span) -> String {
    one_line(&format!("{}:{}", file.name(), file.sources.line(span)))
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn code_of(kind: &ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Syntax { .. } => code::SYNTAX,
        ErrorKind::TooDeep { .. } | ErrorKind::PatternLimit { .. } => code::LIMIT,
        _ => INVALID_DOCUMENT,
    }
}

/// The error's own position is in the JSON, which may not be what was written.
fn without_position(error: &Error) -> String {
    let text = error.to_string();
    match error.line().and(text.rsplit_once(" (line ")) {
        Some((message, _)) => message.to_owned(),
        None => text,
    }
}

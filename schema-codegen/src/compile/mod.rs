//! The stages, run in order. The macro, the builder and the command line all start here.

mod bundle;
mod format;
mod front;
mod layout;
mod levels;
mod loaded;
mod manifest;
mod modules;
mod size;
#[cfg(test)]
mod trial;

pub(crate) use front::front;
#[cfg(feature = "cli")]
pub(crate) use loaded::Loaded;
#[cfg(test)]
pub(crate) use trial::Trial;

use crate::backend;
use crate::diagnostic::{Diagnostic, Finding, Level, code};
use crate::emit::{Destination, emit};
use crate::graph::Graph;
use crate::limits;
use crate::lint;
use crate::load::{Absent, Input};
use crate::normalize::Front;
use crate::options::Options;
use crate::plan::Program;
use crate::source::Sources;
use proc_macro2::TokenStream;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The stages recurse along chains of references. Only the part that is used takes memory.
const STACK_BYTES: usize = 512 << 20;

/// One call from the user.
#[derive(Clone, Debug, Default)]
pub(crate) struct Job {
    pub inputs: Vec<Input>,
    /// What relative paths start from. Empty for the working directory.
    pub directory: PathBuf,
    pub options: Options,
    /// Where some of the options come from.
    pub manifest: Option<Arc<manifest::Manifest>>,
}

pub(crate) struct Outcome<T> {
    /// `None` exactly when a finding is an error.
    pub product: Option<T>,
    /// In the order of the files and of their text.
    pub findings: Vec<Finding>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    pub absent: Absent,
}

/// A schema without errors, ready to be written out.
pub(crate) struct Built {
    program: Program,
    graph: Graph,
    sources: Sources,
}

impl Built {
    /// What the macro expands to.
    pub fn tokens(&self, options: &Options) -> TokenStream {
        emit(&self.program, &self.graph, options, Destination::Macro)
    }

    /// The text of a Rust file.
    pub fn code(self, options: &Options) -> Result<String, Diagnostic> {
        format::file(emit(&self.program, &self.graph, options, Destination::File))
            .map_err(|error| internal(format!("the generated code does not parse: {error}")))
    }

    #[cfg(feature = "cli")]
    pub fn outline(&self) -> crate::explain::Outline {
        crate::explain::outline(&self.program, &self.graph, &self.sources)
    }

    #[cfg(feature = "cli")]
    pub fn name_faults(&self) -> Vec<String> {
        crate::lower::name_faults(&self.program.model, &self.graph)
    }

    #[cfg(feature = "__audit")]
    pub fn audit(
        &self,
        options: &Options,
        documents: &[(String, String)],
    ) -> Result<crate::audit::Audit, Diagnostic> {
        crate::audit::audit(&self.graph, options, documents)
    }

    pub fn explain(self, options: &Options) -> String {
        crate::explain::explain(&self.program, &self.graph, &self.sources, &options.edition)
    }
}

impl Job {
    /// Runs every stage and then `finish`, on a thread with a large stack.
    pub fn run<T: Send>(
        &self,
        finish: impl FnOnce(Built) -> Result<T, Diagnostic> + Send,
    ) -> Outcome<T> {
        self.on_large_stack(|| self.run_here(finish))
    }

    fn run_here<T>(&self, finish: impl FnOnce(Built) -> Result<T, Diagnostic>) -> Outcome<T> {
        let mut front = front(&self.inputs, &self.directory, &self.options);
        lint::advise(&mut front);
        // `deny` can make an error of a note.
        let lints = lint::lint(
            &front,
            self.options.edition,
            self.options.notes || !self.options.deny.is_empty(),
        );
        let Front { sources, graph, absent, mut diagnostics, .. } = front;
        diagnostics.extend(lints);
        levels::apply(&mut diagnostics, &self.options);
        let graph = graph.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
        let program = graph.as_ref().map(|graph| {
            let program = backend::build(graph, &self.options)?;
            size::check(&program, graph).map(|()| program)
        });
        let program = program.and_then(|built| built.map_err(|error| diagnostics.push(error)).ok());

        let mut warnings =
            program.iter().flat_map(|program| program.model.warnings.clone()).collect();
        levels::weigh(&mut warnings, &self.options);
        let program = program.filter(|_| !warnings.iter().any(Diagnostic::is_error));
        diagnostics.extend(warnings);

        arrange(&mut diagnostics);
        let mut findings: Vec<_> =
            diagnostics.into_iter().map(|d| Finding::new(d, &sources)).collect();
        let files = sources
            .iter()
            .filter_map(|source| source.path.as_deref())
            .map(Path::to_owned)
            .collect();
        let product = program.zip(graph).and_then(|(program, graph)| {
            finish(Built { program, graph, sources }).map_err(|e| findings.push(e.into())).ok()
        });
        Outcome { product, findings, files, absent }
    }
}

impl<T> Outcome<T> {
    /// For a call that fails before it reads a file.
    pub fn failed(findings: Vec<Finding>) -> Outcome<T> {
        Outcome { product: None, findings, files: Vec::new(), absent: Absent::default() }
    }

    pub fn at(&self, level: Level) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(move |finding| finding.level() == level)
    }
}

fn on_large_stack<T: Send>(job: impl FnOnce() -> Outcome<T> + Send) -> Outcome<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("schema-codegen".into());
        match thread.stack_size(STACK_BYTES).spawn_scoped(scope, job) {
            Ok(running) => running.join().unwrap_or_else(|p| std::panic::resume_unwind(p)),
            Err(error) => {
                let message = format!("cannot start the compiler's thread: {error}");
                Outcome::failed(vec![Diagnostic::error(code::LIMIT, message).into()])
            }
        }
    })
}

/// Drops repeats and what is past the limit for a code in a file, and puts the rest in the order of the text.
fn arrange(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by(|a, b| {
        let by_weight = (b.level, b.loses_alternative).cmp(&(a.level, a.loses_alternative));
        by_weight.then_with(|| (a.span, a.code, &a.message).cmp(&(b.span, b.code, &b.message)))
    });
    diagnostics.dedup();
    let mut counts = HashMap::new();
    diagnostics.retain(|diagnostic| {
        let count =
            counts.entry((diagnostic.span.map(|span| span.file), diagnostic.code)).or_insert(0);
        *count += 1;
        *count <= limits::FINDINGS
    });
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
}

fn internal(message: String) -> Diagnostic {
    Diagnostic::error(code::INTERNAL, message).help("this is a bug in schema-codegen")
}

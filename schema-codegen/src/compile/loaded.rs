//! The stages up to the graph, for the commands that generate no code.

use super::{Job, Outcome, arrange, front, levels};
use crate::diagnostic::{Diagnostic, Finding, code};
use crate::graph::{Graph, NodeId};
use crate::lint;
use crate::load::Document;
use crate::normalize::{Front, select_one};
use crate::options::Options;
use crate::source::Sources;

/// A schema without errors.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Loaded {
    pub graph: Graph,
    pub sources: Sources,
    /// What the selector picked, or else the root.
    pub node: NodeId,
    pub documents: Vec<Document>,
    /// The lints that are no errors. They are not among the findings of the outcome.
    pub lints: Vec<Diagnostic>,
}

type Selected = Result<Vec<NodeId>, Diagnostic>;

impl Job {
    /// Like [`Job::run`], without types. Lints run only with `notes` or `deny`.
    #[cfg(feature = "cli")]
    pub fn load<T: Send>(
        &self,
        selector: Option<&str>,
        finish: impl FnOnce(Loaded) -> Result<T, Diagnostic> + Send,
    ) -> Outcome<T> {
        self.load_each(&[selector], |loaded, _| finish(loaded))
    }

    /// The same for one or more selectors. `finish` also gets the node of each.
    pub fn load_each<T: Send>(
        &self,
        selectors: &[Option<&str>],
        finish: impl FnOnce(Loaded, Vec<NodeId>) -> Result<T, Diagnostic> + Send,
    ) -> Outcome<T> {
        self.on_large_stack(|| {
            widen_heap();
            let (mut front, nodes) = self.front_with(selectors);
            lint::advise(&mut front);
            if self.options.notes || !self.options.deny.is_empty() {
                front.diagnostics.extend(lint::lint(&front, self.options.edition, true));
            }
            let Front { sources, documents, graph, absent, mut diagnostics, .. } = front;
            levels::apply(&mut diagnostics, &self.options);
            let nodes = nodes.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
            let nodes = nodes.and_then(|it| it.map_err(|error| diagnostics.push(error)).ok());
            arrange(&mut diagnostics);
            let is_advice = |it: &Diagnostic| !it.is_error() && lint::CODES.contains(&it.code);
            let (lints, diagnostics): (_, Vec<_>) = diagnostics.into_iter().partition(is_advice);
            let mut findings: Vec<_> =
                diagnostics.into_iter().map(|d| Finding::new(d, &sources)).collect();
            let files = sources.iter().filter_map(|source| source.path.clone()).collect();
            let product = graph.zip(nodes).and_then(|(graph, nodes)| {
                finish(Loaded { graph, sources, node: *nodes.first()?, documents, lints }, nodes)
                    .map_err(|e| findings.push(e.into()))
                    .ok()
            });
            Outcome { product, findings, files, absent }
        })
    }

    fn front_with(&self, selectors: &[Option<&str>]) -> (Front, Option<Selected>) {
        let read = |options: &Options| {
            let front = front(&self.inputs, &self.directory, options);
            let nodes = front.graph.as_ref().map(|graph| {
                let node = |selector: &Option<&str>| match selector {
                    Some(selector) => select_one(graph, selector, &front.documents),
                    None => root(graph),
                };
                selectors.iter().map(node).collect::<Selected>()
            });
            (front, nodes)
        };
        let whole = read(&self.options);
        // A schema that gets no type, as in an operation of edition 1, is read only on request.
        let named: Option<Vec<String>> = selectors.iter().map(|it| it.map(str::to_owned)).collect();
        let (Some(named), Some(Err(_))) = (named, &whole.1) else { return whole };
        let only = [&self.options.only[..], &named].concat();
        Some(read(&Options { only, ..self.options.clone() }))
            .filter(|(_, node)| matches!(node, Some(Ok(_))))
            .unwrap_or(whole)
    }
}

/// glibc grows the heap of a thread a page at a time, with a system call for each. Freeing a large
/// block makes it take the next from the heap, which thus grows in one step. No page is touched.
fn widen_heap() {
    for megabytes in [16, 8] {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(megabytes << 20)));
    }
}

fn root(graph: &Graph) -> Result<NodeId, Diagnostic> {
    const SHOWN: usize = 5;
    let roots: Vec<_> =
        graph.roots.iter().filter_map(|it| Some((it.name.as_str(), it.node?))).collect();
    let (problem, mut names): (_, Vec<&str>) = match roots[..] {
        [(_, node)] => return Ok(node),
        [] => {
            let definitions = graph.roots.iter().flat_map(|root| &root.definitions);
            (
                "the file has no root schema",
                definitions.filter_map(|id| graph[*id].name()).collect(),
            )
        }
        _ => ("the file has several root schemas", roots.iter().map(|(name, _)| *name).collect()),
    };
    names.truncate(SHOWN);
    let help = match names.is_empty() {
        true => "pick one with `--type` and a JSON pointer".to_owned(),
        false => format!("pick one with `--type`, such as `{}`", names.join("`, `")),
    };
    Err(Diagnostic::error(code::INVALID_OPTION, problem).help(help))
}

//! Lints on `default` and `examples`, which act as a schema's tests.

use super::Linter;
use super::uses::{Edge, Step};
use crate::graph::{Literal, NodeId};
use crate::lint::words::brief;
use crate::lint::{Code, Finding};
use schema_runtime::{ErrorKind, Errors};

impl Linter<'_> {
    pub(super) fn check_annotations(&mut self, id: NodeId) {
        let node = self.node(id);
        if let Some(default) = &node.notes.default
            && !self.is_default_of_union(id, default)
            && let Some(reason) = self.failure(id, default)
        {
            let message = format!("the default {} fails its own schema: {reason}", brief(default));
            let help = match default {
                Literal::Null => "remove the default, or allow null",
                _ => "correct the default or the schema",
            };
            self.report(Finding::new(
                Code::InvalidDefault,
                self.spot(id).join("default"),
                message,
                help,
            ));
        }
        for (index, example) in node.notes.examples.iter().enumerate() {
            let Some(reason) = self.failure(id, example) else { continue };
            let message = format!("the example {} fails its own schema: {reason}", brief(example));
            let spot = match node.origin.keyword("examples") {
                Some(_) => self.spot(id).join("examples").join(index),
                None => self.spot(id).join("example"),
            };
            let help = match self.errors(id, &Literal::Array(vec![example.clone()])) {
                None => "each example is a whole array: put the items in brackets of their own",
                Some(_) => "correct the example or the schema",
            };
            self.report(Finding::new(Code::InvalidExample, spot, message, help));
        }
    }

    /// Generators put the `"default": null` of a nullable schema on its other branch.
    fn is_default_of_union(&self, id: NodeId, default: &Literal) -> bool {
        let &[Step { parent, edge: Edge::Branch, .. }] = self.uses.of(id) else { return false };
        *default == Literal::Null && self.errors(parent, default).is_none()
    }

    fn errors(&self, id: NodeId, value: &Literal) -> Option<Errors> {
        self.interpreter.judge_part(id, &value.to_string()).errors
    }

    /// The first error that a document with this value would get, and the rule that gives it.
    fn failure(&self, id: NodeId, value: &Literal) -> Option<String> {
        let errors = self.errors(id, value)?;
        let error = errors.iter().next().filter(|error| {
            !matches!(error.kind(), ErrorKind::TooDeep { .. } | ErrorKind::PatternLimit { .. })
        })?;
        let place = match error.instance_path().to_string() {
            root if root.is_empty() => root,
            pointer => format!("{}: ", brief(pointer)),
        };
        let rule = error.schema_path();
        Some(format!("{place}{} ({}#{rule})", error.message(), rule.document().unwrap_or_default()))
    }
}

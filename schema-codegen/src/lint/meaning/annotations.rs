//! Lints on `default` and `examples`, which act as a schema's tests.

use super::Linter;
use super::uses::{Edge, Step};
use crate::analyze::{Atom, SchemaId, TermId};
use crate::graph::{Literal, NodeId};
use crate::lint::words::{self, brief, quoted};
use crate::lint::{Code, Finding};
use schema_runtime::__private::Kinds;

/// How many members or items deep the cause of a failure is followed.
const MAX_DEPTH: usize = 6;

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
            let (schema, as_item) = (self.logic.node(id), Literal::Array(vec![example.clone()]));
            let help = match self.logic.accepts(schema, &as_item) {
                Some(true) => {
                    "each example is a whole array: put the items in brackets of their own"
                }
                _ => "correct the example or the schema",
            };
            self.report(Finding::new(Code::InvalidExample, spot, message, help));
        }
    }

    /// Generators put the `"default": null` of a nullable schema on its other branch.
    fn is_default_of_union(&mut self, id: NodeId, default: &Literal) -> bool {
        let &[Step { parent, edge: Edge::Branch, .. }] = self.uses.of(id) else { return false };
        let union = self.logic.node(parent);
        *default == Literal::Null && self.logic.accepts(union, default) == Some(true)
    }

    fn failure(&mut self, id: NodeId, value: &Literal) -> Option<String> {
        let schema = self.logic.node(id);
        (self.logic.accepts(schema, value) == Some(false))
            .then(|| self.reason(schema, value, "", 0))
    }

    /// Why a schema rejects the value at `path`.
    fn reason(&mut self, schema: SchemaId, value: &Literal, path: &str, depth: usize) -> String {
        let subject = if path.is_empty() { "it".to_owned() } else { brief(path.escape_debug()) };
        let kinds = self.logic.kinds(schema);
        if kinds.is_empty() {
            return format!("{subject} is not allowed");
        }
        if !kinds.has(value.kind()) {
            return format!(
                "{subject} is {}, not {}",
                words::kinds(Kinds::only(value.kind())),
                words::kinds(kinds)
            );
        }
        let term = self.logic.term(schema, value.kind());
        let broken = self
            .logic
            .conjuncts(term)
            .into_iter()
            .find(|part| self.logic.holds(*part, value) == Some(false));
        let broken = broken.unwrap_or(TermId::FALSE);
        if depth < MAX_DEPTH
            && let Some((segment, schema, inner)) = self.broken_part(broken, value)
        {
            return self.reason(schema, inner, &format!("{path}/{segment}"), depth + 1);
        }
        let fault = match self.logic.as_atom(broken) {
            Some(Atom::Values(_)) => "is none of the listed values".to_owned(),
            Some(Atom::Integer(_)) => "is not an integer".to_owned(),
            Some(Atom::Bound(_, limit)) => format!("is outside the limit {limit}"),
            Some(Atom::MultipleOf(factor)) => format!("is not a multiple of {factor}"),
            Some(Atom::MinSize(min)) => format!("is shorter than {min}"),
            Some(Atom::MaxSize(max)) => format!("is longer than {max}"),
            Some(Atom::Pattern(pattern)) => {
                format!("does not match {}", quoted(self.graph[*pattern].source()))
            }
            Some(Atom::Format(_)) => "does not have the format".to_owned(),
            Some(Atom::Unique) => "repeats an item".to_owned(),
            Some(Atom::Has(key)) => format!("lacks {}", quoted(self.logic.name(*key))),
            _ => "breaks a rule or matches no single branch".to_owned(),
        };
        format!("{subject} {fault}")
    }

    /// The member or item that makes a term fail, with its schema.
    fn broken_part<'v>(
        &mut self,
        term: TermId,
        value: &'v Literal,
    ) -> Option<(String, SchemaId, &'v Literal)> {
        let atom = self.logic.as_atom(term)?.clone();
        let (schema, mut parts): (SchemaId, Vec<(String, &Literal)>) = match (atom, value) {
            (Atom::Property(key, schema), Literal::Object(members)) => {
                let (name, member) = members.get_key_value(self.logic.name(key))?;
                (schema, vec![(name.clone(), member)])
            }
            (Atom::Others(cover, schema), Literal::Object(members)) => {
                let others = members
                    .iter()
                    .filter(|(name, _)| self.logic.covers_name(&cover, name) == Some(false));
                (schema, others.map(|(name, member)| (name.clone(), member)).collect())
            }
            (Atom::Item(from, schema) | Atom::Items(from, schema), Literal::Array(items)) => (
                schema,
                items
                    .iter()
                    .enumerate()
                    .skip(from)
                    .map(|(index, item)| (index.to_string(), item))
                    .collect(),
            ),
            _ => return None,
        };
        let failing =
            parts.iter().position(|(_, part)| self.logic.accepts(schema, part) == Some(false))?;
        let (segment, part) = parts.swap_remove(failing);
        Some((segment, schema, part))
    }
}

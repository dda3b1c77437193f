//! Definitions that the root never reaches.

use super::Linter;
use crate::analyze::Terms;
use crate::graph::{NodeId, Place, Root};
use crate::lint::words::quoted;
use crate::lint::{Code, Finding};
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds};

/// More than these, in a file with no rules of its own, are there for other files to use.
const FORGOTTEN: usize = 2;

impl Linter<'_> {
    pub(super) fn check_definitions(&mut self) {
        let (libraries, schemas): (Vec<&Root>, Vec<&Root>) =
            self.graph.roots.iter().partition(|root| self.is_library(root));
        let offered = libraries.iter().flat_map(|root| &root.definitions);
        let tops = self.graph.roots.iter().filter_map(|root| root.node);
        let reached = self.graph.reached_from(tops.chain(offered.copied()));
        // A schema that leads to a `$dynamicRef` has a node for each dynamic scope.
        let reached = self.graph.ids().filter(|id| reached[id.0 as usize]);
        let reached: FxHashSet<_> = reached.map(|id| self.graph[id].origin.span).collect();
        for root in schemas {
            let Some(top) = root.node else { continue };
            let mut unused = self.with_rules(root);
            unused.retain(|id| !reached.contains(&self.graph[*id].origin.span));
            if self.has_no_rules(top) {
                // All of the file is unused then, so only where to start is worth saying.
                let outermost = self.unreferenced(root);
                unused.truncate(1);
                unused = if outermost.is_empty() { unused } else { outermost };
            }
            for id in unused {
                self.report_unused(top, id);
            }
        }
    }

    fn is_library(&mut self, root: &Root) -> bool {
        root.node
            .is_none_or(|top| self.has_no_rules(top) && self.unreferenced(root).len() > FORGOTTEN)
    }

    fn has_no_rules(&mut self, id: NodeId) -> bool {
        let schema = self.logic.node(id);
        [Terms::ANY, Terms::ANY.within(Kinds::only(Kind::Object))]
            .contains(&self.logic.terms_of(schema))
    }

    /// A group of definitions has no rules of its own.
    fn with_rules(&mut self, root: &Root) -> Vec<NodeId> {
        root.definitions.iter().copied().filter(|id| !self.accepts_anything(*id)).collect()
    }

    fn unreferenced(&mut self, root: &Root) -> Vec<NodeId> {
        let mut definitions = self.with_rules(root);
        definitions.retain(|id| self.uses.of(*id).is_empty());
        definitions
    }

    fn report_unused(&mut self, top: NodeId, id: NodeId) {
        let (top, node) = (self.node(top), self.node(id));
        let Place::Definition(name) = &node.origin.place else { return };
        let name = quoted(name);
        let message = match self.uses.of(id) {
            [] => format!("nothing refers to {name}, so it checks nothing"),
            _ => format!("no reference leads from the root to {name}, so it checks nothing"),
        };
        // The root requires keys that only this definition describes.
        let is_the_root = top.in_place().chain(top.nested()).next().is_none()
            && !top.object.required.is_empty()
            && top.object.required.iter().all(|key| node.property(key).is_some());
        let help = match is_the_root {
            true => format!(
                "if it describes the document, add `\"allOf\": [{{\"$ref\": {}}}]` to the root",
                quoted(&format!("#{}", node.origin.pointer))
            ),
            false => "refer to it with `$ref` where it should apply, or remove it".to_owned(),
        };
        let finding = Finding::new(Code::UnusedDefinition, self.spot(id), message, help);
        self.report(finding.note_if(!is_the_root).newer());
    }
}

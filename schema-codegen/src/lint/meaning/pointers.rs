//! `$data` pointers that find nothing, or nothing that their keyword can use.

use super::Linter;
use crate::analyze::{Atom, SchemaId, TermId, Terms};
use crate::diagnostic::nearest_slip;
use crate::graph::{DataRule, NodeId};
use crate::lint::{Code, Finding};
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds, Start};

/// Where a pointer may start: the schema that it comes up to, and the outermost one of that value.
type Anchor = [NodeId; 2];

impl Linter<'_> {
    /// A finding must hold wherever the node is used.
    pub(super) fn check_pointers(&mut self, id: NodeId) {
        for rule in &self.node(id).data_rules {
            let Some(anchors) = self.anchors(id, rule.start) else { continue };
            let found =
                anchors.iter().fold(Kinds::NONE, |all, it| all | self.kinds_found(*it, rule));
            let keyword = rule.keyword.name();
            let misspelling = self.misspelling(&anchors, rule);
            let (code, message, help) = if anchors.is_empty() {
                let message =
                    format!("the pointer has nowhere to start, so `{keyword}` always passes");
                (Code::DanglingPointer, message, LEVELS.to_owned())
            } else if found.is_empty() {
                let message =
                    format!("no valid document has a value there, so `{keyword}` always passes");
                (Code::DanglingPointer, message, misspelling.unwrap_or_else(|| LEVELS.to_owned()))
            } else if (found & rule.keyword.takes()).is_empty() {
                let names =
                    |kinds: Kinds| kinds.iter().map(Kind::name).collect::<Vec<_>>().join(" or ");
                let message = format!(
                    "the pointer finds a value of type {}, so `{keyword}` fails whenever that is there",
                    names(found)
                );
                let help = format!("point at a value of type {}", names(rule.keyword.takes()));
                (Code::PointerToWrongType, message, help)
            } else if let Some(help) = misspelling {
                (
                    Code::MisspeltName,
                    "the pointer names a property that is not declared".to_owned(),
                    help,
                )
            } else {
                continue;
            };
            let spot = self.spot(id).join(rule.written_name()).join("$data");
            self.report(Finding::new(code, spot, message, help));
        }
    }

    /// `None` if there are too many to look at.
    fn anchors(&mut self, id: NodeId, start: Start) -> Option<Vec<Anchor>> {
        let levels = match start {
            Start::Root => None,
            Start::Up(levels) => Some(levels),
            // A name is a part of the parent.
            Start::NameUp(levels) => Some(levels + 1),
        };
        let (mut anchors, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![([id, id], levels)];
        while let Some(state @ (anchor @ [first, node], levels)) = pending.pop() {
            if !seen.insert(state) {
                continue;
            }
            self.spend(1 + self.uses.of(node).len()).then_some(())?;
            let uses = self.uses.of(node);
            // A definition may be validated by itself.
            let may_be_root = uses.is_empty() || self.node(node).is_named();
            if levels.is_none_or(|left| left == 0) && may_be_root {
                anchors.push(anchor);
            }
            for step in uses {
                match levels {
                    _ if !step.edge.is_nested() => pending.push(([first, step.parent], levels)),
                    Some(0) => anchors.push(anchor),
                    // A key has no name of its own.
                    _ if start == Start::NameUp(0)
                        && self.node(step.parent).object.names == Some(node) => {}
                    _ => pending.push(([step.parent; 2], levels.map(|left| left - 1))),
                }
            }
        }
        Some(anchors)
    }

    fn kinds_found(&mut self, anchor: Anchor, rule: &DataRule) -> Kinds {
        if let Start::NameUp(_) = rule.start {
            return Kinds::only(Kind::String) | Kinds::only(Kind::Number);
        }
        let schemas = anchor.map(|node| self.logic.node(node));
        let mut schema = self.logic.all_schemas(schemas);
        for step in &rule.path {
            schema = self.after_step(schema, step);
        }
        self.logic.kinds(schema)
    }

    /// A schema for all that one step of a pointer can lead to.
    fn after_step(&mut self, schema: SchemaId, step: &str) -> SchemaId {
        let (kinds, index) = (self.logic.kinds(schema), DataRule::index(step));
        let mut ways = Vec::new();
        if kinds.has(Kind::Object) {
            let key = self.logic.key(step);
            ways.push(self.member_of(schema, key));
        }
        if let Some(index) = index.filter(|_| kinds.has(Kind::Array)) {
            let term = self.logic.term(schema, Kind::Array);
            let positions = self.logic.positions(term);
            let ends_before = |rule: &TermId| matches!(self.logic.as_atom(*rule), Some(Atom::MaxSize(most)) if *most <= index as u64);
            if !positions.rest.iter().any(ends_before) {
                ways.push(positions.prefix.get(index).copied().unwrap_or(positions.items));
            }
        }
        let has_length = kinds.has(Kind::Array) || kinds.has(Kind::String);
        let derived = match index {
            Some(_) => kinds & Kinds::only(Kind::String),
            None if step == "length" && has_length => Kinds::only(Kind::Number),
            None => Kinds::NONE,
        };
        ways.push(self.logic.schema_of(Terms::ANY.within(derived)));
        self.logic.any_schemas(ways)
    }

    /// The help for a step that no schema of its object declares, beside a name that is much like it.
    fn misspelling(&mut self, anchors: &[Anchor], rule: &DataRule) -> Option<String> {
        let mut nodes: Vec<NodeId> = anchors.concat();
        for step in &rule.path {
            let (mut seen, mut declared) = (FxHashSet::default(), Vec::new());
            while let Some(id) = nodes.pop() {
                if seen.insert(id) {
                    let node = self.node(id);
                    self.spend(1 + node.object.properties.len()).then_some(())?;
                    nodes.extend(node.in_place());
                    declared.extend(&node.object.properties);
                }
            }
            nodes.extend(declared.iter().filter(|(name, _)| name == step).map(|(_, id)| *id));
            if nodes.is_empty() {
                let meant = nearest_slip(step, declared.iter().map(|(name, _)| name.as_str()))?;
                return Some(format!("did you mean `{meant}`?"));
            }
        }
        None
    }
}

const LEVELS: &str = "count the levels: `0` is the value itself, `1` the object or array that holds it, and `2` what holds that";

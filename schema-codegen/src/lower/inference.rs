//! Which JSON types a schema is meant for, also where it has no `type`.

use super::{Lowerer, Reason};
use crate::analyze::{Schema, SchemaId, TermId, Terms};
use crate::graph::{Literal, Node, NodeId};
use schema_runtime::__private::{Kind, Kinds};

#[derive(Clone, Copy)]
pub(super) struct Evidence {
    /// The types that a keyword names or speaks of.
    kinds: Kinds,
    /// Whether some way to satisfy the schema says nothing of the type.
    is_open: bool,
}

impl Evidence {
    const NONE: Evidence = Evidence { kinds: Kinds::NONE, is_open: true };
    const NO_BRANCH: Evidence = Evidence { kinds: Kinds::NONE, is_open: false };

    fn of(kinds: Kinds) -> Evidence {
        Evidence { kinds, is_open: kinds.is_empty() }
    }

    fn and(self, other: Evidence) -> Evidence {
        Evidence { kinds: self.kinds | other.kinds, is_open: self.is_open && other.is_open }
    }

    fn or(self, other: Evidence) -> Evidence {
        Evidence { kinds: self.kinds | other.kinds, is_open: self.is_open || other.is_open }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Typing {
    /// The JSON types that the Rust type holds, apart from a null that `Option` stands for.
    pub kinds: Kinds,
    pub is_nullable: bool,
}

impl Lowerer<'_, '_> {
    /// Fails where the type is `Value`.
    pub(super) fn typing(&mut self, schema: SchemaId) -> Result<Typing, Reason> {
        let meant = match self.meant_kinds(schema) {
            Ok(meant) => meant,
            Err(reason) => return self.catch_all_typing(schema, reason).ok_or(reason),
        };
        let is_nullable = meant.has(Kind::Null) && meant.len() > 1;
        let held = if self.options.exact_types { self.logic.kinds(schema) } else { meant };
        Ok(Typing { kinds: if is_nullable { held.without(Kind::Null) } else { held }, is_nullable })
    }

    pub(super) fn meant_kinds(&mut self, schema: SchemaId) -> Result<Kinds, Reason> {
        let terms = self.logic.terms_of(schema);
        let (possible, evidence) = (terms.kinds(), self.evidence(schema));
        let named = evidence.kinds & possible;
        let kinds = if evidence.is_open || named.is_empty() { possible } else { named };
        let is_unconstrained = kinds.iter().all(|kind| terms[kind] == TermId::TRUE);
        if possible.is_empty() {
            Err(Reason::Nothing)
        } else if is_unconstrained && kinds.without(Kind::Null).len() == 5 {
            Err(Reason::Anything)
        } else if kinds.without(Kind::Null).len() > 2 && kinds != named {
            Err(Reason::NoType)
        } else if kinds.iter().any(Kind::is_container) && self.lists_containers(schema) {
            Err(Reason::ListsContainers)
        } else {
            Ok(kinds)
        }
    }

    fn lists_containers(&mut self, schema: SchemaId) -> bool {
        let nodes = self.applying_nodes(schema);
        nodes.iter().any(|node| listed_kinds(&self.graph[*node]).iter().any(Kind::is_container))
    }

    fn evidence(&mut self, schema: SchemaId) -> Evidence {
        if let Some(evidence) = self.evidence.get(&schema) {
            return *evidence;
        }
        let evidence = match &*self.logic.schema(schema) {
            Schema::Node(node) => self.node_evidence(*node),
            Schema::All(parts) => {
                parts.iter().fold(Evidence::NONE, |sum, part| sum.and(self.evidence(*part)))
            }
            Schema::Any(parts) => {
                parts.iter().fold(Evidence::NO_BRANCH, |sum, part| sum.or(self.evidence(*part)))
            }
            Schema::Terms(terms) if terms.kinds().len() > 4 => Evidence::NONE,
            Schema::Terms(terms) => Evidence::of(terms.kinds()),
        };
        self.evidence.insert(schema, evidence);
        evidence
    }

    fn part_evidence(&mut self, node: Option<NodeId>) -> Evidence {
        let Some(node) = node else { return Evidence::NONE };
        let schema = self.logic.node(node);
        self.evidence(schema)
    }

    /// `additionalProperties: true` beside `additionalItems: true` is a way to say "any value".
    fn spells_out_any_value(&mut self, node: &Node) -> bool {
        let has = |keyword| node.origin.keyword(keyword).is_some();
        if !(structure_kinds(node).has(Kind::Object) && (has("items") || has("additionalItems"))) {
            return false;
        }
        let mut bare = Node::default();
        (bare.object.additional, bare.array.items) = (node.object.additional, node.array.items);
        bare.object.patterns.clone_from(&node.object.patterns);
        node.has_same_rules(&bare)
            && node.nested().all(|inner| {
                let inner = self.logic.node(inner);
                self.logic.terms_of(inner) == Terms::ANY
            })
    }

    fn node_evidence(&mut self, id: NodeId) -> Evidence {
        let node = &self.graph[id];
        if node.never {
            return Evidence::NO_BRANCH;
        }
        if self.edition.idle_keywords_infer_nothing && self.spells_out_any_value(node) {
            return Evidence::NONE;
        }
        let tested = node.condition.map(|condition| condition.test).into_iter().chain(node.not);
        // `if: {type: object}` may only set objects apart from the other values that are meant.
        let infers = self.edition.conditions_infer_objects
            && node.condition.is_some_and(|condition| condition.otherwise.is_none());
        let tested =
            tested.map(|test| &self.graph[test]).filter(|test| infers || test.types.is_none());
        let spoken_of =
            tested.chain([node]).fold(Kinds::NONE, |kinds, node| kinds | structure_kinds(node));
        let mut evidence =
            Evidence::of(node.types.map_or(spoken_of, |types| types.kinds) | listed_kinds(node));
        for part in node.conjuncts() {
            evidence = evidence.and(self.part_evidence(Some(part)));
        }
        for branches in [&node.any_of, &node.one_of].into_iter().flatten() {
            let union = branches
                .iter()
                .fold(Evidence::NO_BRANCH, |sum, branch| sum.or(self.part_evidence(Some(*branch))));
            evidence = evidence.and(union);
        }
        if let Some(condition) = node.condition {
            let taken =
                self.part_evidence(Some(condition.test)).and(self.part_evidence(condition.then));
            evidence = evidence.and(taken.or(self.part_evidence(condition.otherwise)));
        }
        evidence
    }
}

fn listed_kinds(node: &Node) -> Kinds {
    node.constant.iter().chain(node.enumeration.iter().flatten()).map(Literal::kind).collect()
}

/// Only keywords that give structure count. `minLength` alone does not make a `String`.
fn structure_kinds(node: &Node) -> Kinds {
    let (object, array) = (&node.object, &node.array);
    let names_members =
        !(object.properties.is_empty() && object.patterns.is_empty() && object.required.is_empty());
    let has_dependents =
        !(object.dependent_required.is_empty() && object.dependent_schemas.is_empty());
    let is_object = names_members || has_dependents || object.additional.is_some();
    let is_array = !array.prefix.is_empty() || array.items.is_some();
    [is_object.then_some(Kind::Object), is_array.then_some(Kind::Array)]
        .into_iter()
        .flatten()
        .collect()
}

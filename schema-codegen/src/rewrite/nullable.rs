//! `lenient`: `nullable` and `x-nullable` admit `null` wherever they are written.

use super::parts::{Parts, innermost_first, is_combined};
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, Literal, Node, NodeId, Notes, Place, Types};
use crate::normalize::Raw;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};

pub(super) fn admit_null(
    graph: &mut Graph,
    raw: &[Option<Raw>],
    parts: &mut Parts,
) -> Result<(), Diagnostic> {
    let is_marked =
        |raw: &Option<Raw>| raw.as_ref().is_some_and(|it| it.nullable_keyword().is_some());
    let mut marked: FxHashSet<NodeId> =
        graph.ids().zip(raw).filter(|(_, raw)| is_marked(raw)).map(|(id, _)| id).collect();
    if marked.is_empty() {
        return Ok(());
    }
    let order = innermost_first(graph);
    // `allOf: [{$ref: A}, {nullable: true}]` is a nullable `A`.
    for id in &order {
        if graph[*id].all_of.iter().any(|part| marked.contains(part) && is_inline(graph, *part)) {
            marked.insert(*id);
        }
    }
    // Parts are hidden behind a branch once their schema admits null, so properties come first.
    let mut added = Vec::new();
    for id in order.iter().filter(|id| is_combined(&graph[**id])).copied().collect::<Vec<_>>() {
        added.extend(loosen_inherited(graph, id, &marked, parts)?);
    }
    let mut nulls = Nulls::default();
    for id in order.into_iter().filter(|id| marked.contains(id)).chain(added) {
        nulls.admit(graph, id);
    }
    Ok(())
}

fn is_inline(graph: &Graph, id: NodeId) -> bool {
    matches!(graph[id].origin.place, Place::Conjunct(_))
}

/// Where a schema marks a property as nullable, the other declarations of it must allow that too.
/// Gives the nodes that stand in for them, which are yet to admit null.
fn loosen_inherited(
    graph: &mut Graph,
    id: NodeId,
    marked: &FxHashSet<NodeId>,
    parts: &mut Parts,
) -> Result<Vec<NodeId>, Diagnostic> {
    let (mut names, mut pending) = (FxHashSet::default(), vec![id]);
    while let Some(own) = pending.pop() {
        let properties = graph[own].object.properties.iter();
        names
            .extend(properties.filter(|(_, it)| marked.contains(it)).map(|(name, _)| name.clone()));
        pending.extend(graph[own].all_of.iter().filter(|part| is_inline(graph, **part)));
    }
    if names.is_empty() {
        return Ok(Vec::new());
    }
    parts.of(graph, id)?;
    let is_strict = |graph: &Graph, (name, schema): &(String, NodeId)| {
        names.contains(name)
            && !marked.contains(schema)
            && !graph[*schema].never
            && !Nulls::default().accepts(graph, *schema)
    };
    let has_strict = |graph: &Graph, part: NodeId| {
        graph[part].object.properties.iter().any(|it| is_strict(graph, it))
    };
    let mut added = Vec::new();
    for part in parts.make_own(graph, id, has_strict) {
        for index in 0..graph[part].object.properties.len() {
            let property = &graph[part].object.properties[index];
            if is_strict(graph, property) {
                let (schema, notes) = (property.1, outer_notes(&graph[property.1].notes));
                let looser = Node { references: vec![schema], notes, ..Node::default() };
                let looser = graph.add_synthetic(schema, looser);
                graph[part].object.properties[index].1 = looser;
                added.push(looser);
            }
        }
    }
    Ok(added)
}

fn outer_notes(notes: &Notes) -> Notes {
    Notes { description: notes.description.clone(), ..Notes::default() }
}

/// Whether each schema accepts `null`. A schema is asked only after those inside it are changed.
#[derive(Default)]
pub(super) struct Nulls(FxHashMap<NodeId, bool>);

impl Nulls {
    pub fn admit(&mut self, graph: &mut Graph, id: NodeId) {
        if self.accepts(graph, id) {
            return;
        }
        let null = Kinds::only(Kind::Null);
        let only_null =
            || Node { types: Some(Types { kinds: null, integer: None }), ..Node::default() };
        let node = &graph[id];
        let in_one_of = node.one_of.as_ref().map(|branches| self.count(graph, branches));
        let in_any_of = node.any_of.as_ref().map(|branches| self.count(graph, branches));
        if self.others_accept(graph, node) && node.constant.is_none() && in_one_of <= Some(1) {
            // Widening it in place keeps the shape of its type.
            let is_missing = [in_one_of, in_any_of].map(|count| count == Some(0));
            let branch = is_missing.contains(&true).then(|| graph.add_synthetic(id, only_null()));
            let node = &mut graph[id];
            for (union, is_missing) in
                [&mut node.one_of, &mut node.any_of].into_iter().zip(is_missing)
            {
                union.iter_mut().for_each(|all| all.extend(branch.filter(|_| is_missing)));
            }
            node.types.iter_mut().for_each(|types| types.kinds = types.kinds | null);
            if let Some(values) =
                node.enumeration.as_mut().filter(|it| !it.contains(&Literal::Null))
            {
                values.push(Literal::Null);
            }
        } else {
            let node = &mut graph[id];
            let (origin, custom) = (node.origin.clone(), std::mem::take(&mut node.custom));
            let outer = Node { origin, custom, notes: node.notes.clone(), ..Node::default() };
            let mut rest = std::mem::replace(node, outer);
            (rest.notes.title, rest.notes.default) = (None, None);
            let branches = [rest, only_null()].map(|branch| graph.add_synthetic(id, branch));
            graph[id].any_of = Some(branches.into());
        }
        self.0.insert(id, true);
    }

    pub fn accepts(&mut self, graph: &Graph, id: NodeId) -> bool {
        if let Some(known) = self.0.get(&id) {
            return *known;
        }
        let node = &graph[id];
        let accepts = node.types.is_none_or(|types| types.kinds.has(Kind::Null))
            && node.constant.as_ref().is_none_or(|value| *value == Literal::Null)
            && node.enumeration.as_ref().is_none_or(|values| values.contains(&Literal::Null))
            && node.any_of.as_ref().is_none_or(|branches| self.count(graph, branches) > 0)
            && node.one_of.as_ref().is_none_or(|branches| self.count(graph, branches) == 1)
            && self.others_accept(graph, node);
        self.0.insert(id, accepts);
        accepts
    }

    /// Judges all but the lists of types, values and branches, to which `null` can be added.
    fn others_accept(&mut self, graph: &Graph, node: &Node) -> bool {
        let outcome = node
            .condition
            .and_then(|it| if self.accepts(graph, it.test) { it.then } else { it.otherwise });
        !node.never
            && node.conjuncts().chain(outcome).all(|part| self.accepts(graph, part))
            && node.not.is_none_or(|negated| !self.accepts(graph, negated))
    }

    fn count(&mut self, graph: &Graph, branches: &[NodeId]) -> usize {
        branches.iter().filter(|branch| self.accepts(graph, **branch)).count()
    }
}

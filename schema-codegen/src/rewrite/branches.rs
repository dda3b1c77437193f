//! `lenient`: two ways in which a branch of a union says less than its author meant.

use super::closed::{closing_schema, names};
use super::parts::{Parts, innermost_first};
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, Node, NodeId, Place, Types};
use crate::normalize::Raw;
use schema_runtime::__private::{Kind, Kinds};
use std::collections::BTreeSet;

/// In `anyOf: [X, {nullable: true}]`, the second branch is meant as `null`, and not as any value.
pub(super) fn read_bare_nullable_as_null(graph: &mut Graph, raw: &[Option<Raw>]) {
    let is_bare = |id: &NodeId| {
        let raw = raw.get(id.0 as usize).and_then(Option::as_ref);
        raw.is_some_and(|raw| raw.nullable_keyword().is_some())
            && !graph[*id].is_named()
            && graph[*id].has_same_rules(&Node::default())
    };
    let unions =
        graph.nodes.iter().filter_map(Node::branches).filter(|all| !all.iter().all(is_bare));
    for id in Vec::from_iter(unions.flatten().copied().filter(is_bare)) {
        graph[id].types = Some(Types { kinds: Kinds::only(Kind::Null), integer: None });
    }
}

/// A closed branch also allows the keys that are declared beside its union.
///
/// ```yaml
/// allOf:
///   - anyOf: [{properties: {pin: {}}, additionalProperties: false}, ...]
///   - {properties: {keep: {}}, required: [keep]}   # as written, every branch rejects `keep`
/// ```
///
/// A key that some branch declares is left alone, since the others may reject it on purpose.
pub(super) fn admit_keys_beside_unions(
    graph: &mut Graph,
    parts: &mut Parts,
) -> Result<(), Diagnostic> {
    let mut has_union = vec![false; graph.nodes.len()];
    for id in innermost_first(graph) {
        let node = &graph[id];
        let inherits = |part: NodeId| has_union.get(part.0 as usize).is_none_or(|it| *it);
        has_union[id.0 as usize] = node.branches().is_some() || node.conjuncts().any(inherits);
        if has_union[id.0 as usize] {
            let beside = names(graph, &parts.of(graph, id)?);
            let beside = beside.into_iter().map(str::to_owned).collect();
            admit_in_branches(graph, id, &beside, parts)?;
        }
    }
    Ok(())
}

/// Changes the unions among the parts of a schema, for that schema alone.
fn admit_in_branches(
    graph: &mut Graph,
    id: NodeId,
    beside: &BTreeSet<String>,
    parts: &mut Parts,
) -> Result<(), Diagnostic> {
    if beside.is_empty() {
        return Ok(());
    }
    let mut blind = Vec::new();
    for part in parts.of(graph, id)? {
        if !rejected_keys(graph, part, beside, parts)?.is_empty() {
            blind.push(part);
        }
    }
    if blind.is_empty() {
        return Ok(());
    }
    for union in parts.make_own(graph, id, |_, part| blind.contains(&part)) {
        let keys = rejected_keys(graph, union, beside, parts)?;
        let mut branches = graph[union].branches().unwrap_or_default().to_vec();
        for branch in &mut branches {
            if !is_closed(graph, *branch, parts)? {
                continue;
            }
            if graph[*branch].origin.place != Place::Other(union) {
                let stand_in = Node { references: vec![*branch], ..Node::default() };
                *branch = graph.add_synthetic(*branch, stand_in);
            }
            admit_in_branches(graph, *branch, &keys, parts)?;
            let closes = |graph: &Graph, part| closing_schema(graph, part).is_some();
            for part in parts.make_own(graph, *branch, closes) {
                let anything = graph.add_synthetic(part, Node::default());
                graph[part]
                    .object
                    .properties
                    .extend(keys.iter().map(|key| (key.clone(), anything)));
            }
        }
        let Node { one_of, any_of, .. } = &mut graph[union];
        *(if one_of.is_some() { one_of } else { any_of }) = Some(branches);
    }
    Ok(())
}

/// Those of the keys that no branch of this node names, if a branch is closed.
fn rejected_keys(
    graph: &Graph,
    union: NodeId,
    keys: &BTreeSet<String>,
    parts: &mut Parts,
) -> Result<BTreeSet<String>, Diagnostic> {
    let mut inner = Vec::new();
    for branch in graph[union].branches().unwrap_or_default() {
        inner.extend(parts.with_branches(graph, *branch)?);
    }
    if inner.iter().all(|part| closing_schema(graph, *part).is_none()) {
        return Ok(BTreeSet::new());
    }
    let mut keys = keys.clone();
    for rules in inner.iter().map(|part| &graph[*part].object) {
        rules.properties.iter().for_each(|(key, _)| _ = keys.remove(key));
        for (pattern, _) in &rules.patterns {
            keys.retain(|key| graph[*pattern].is_match(key) == Some(false));
        }
    }
    Ok(keys)
}

fn is_closed(graph: &Graph, branch: NodeId, parts: &mut Parts) -> Result<bool, Diagnostic> {
    Ok(parts
        .with_branches(graph, branch)?
        .iter()
        .any(|part| closing_schema(graph, *part).is_some()))
}

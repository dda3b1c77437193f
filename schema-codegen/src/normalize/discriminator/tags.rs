//! Which values of the tag pick each alternative.
//!
//! An alternative has the keys that `mapping` gives it, and the values that it fixes and that no
//! other one has a better claim to. Only with neither does it have its name. Where that is no
//! value that it allows, it has the listed values that are left, or else no rule on its tag at all.

use super::kin::Kin;
use super::{Discriminator, Mapped};
use crate::graph::{Fixed, Graph, Literal, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};

/// One alternative.
pub(super) struct Case {
    /// What the union lists.
    pub branch: NodeId,
    /// The definition that it wraps, or else the branch.
    pub target: NodeId,
    /// The schemas that a `mapping` may name it by.
    pub stands_for: Vec<NodeId>,
    /// The values that mean it unless `mapping` or its own schema says otherwise.
    pub names: Vec<String>,
    /// Whether it is a union itself.
    pub is_union: bool,
    /// Empty where it gets no rule.
    pub tags: Vec<Literal>,
    /// Its key in `mapping`, if it has just one.
    pub mapped_name: Option<String>,
}

pub(super) enum Unfit {
    NoAlternative,
    OtherValues,
}

/// What an alternative's schema says of the tag.
struct Evidence {
    /// The values that it fixes by itself, and not just through the base.
    own: Option<Vec<Literal>>,
    allowed: Option<Vec<Literal>>,
    kinds: Kinds,
}

impl Evidence {
    /// The value that a key of `mapping` or a name spells, if the alternative allows it.
    fn value_of(&self, text: &str) -> Option<Literal> {
        let readings = [Some(Literal::String(text.to_owned())), Literal::unquoted(text)];
        readings.into_iter().flatten().find(|value| {
            self.kinds.has(value.kind())
                && self.allowed.as_ref().is_none_or(|allowed| allowed.contains(value))
        })
    }
}

impl Case {
    pub fn new(graph: &Graph, kin: &Kin, branch: NodeId, stands_for: Vec<NodeId>) -> Case {
        let named = stands_for.iter().copied().find(|id| graph[*id].is_named());
        let target = kin.schema(named.unwrap_or(branch));
        let names = Vec::from_iter(kin.name(graph, target).map(str::to_owned));
        let is_union = stands_for.iter().any(|id| graph[*id].branches().is_some());
        Case { branch, target, stands_for, names, is_union, tags: Vec::new(), mapped_name: None }
    }
}

/// Fills in the tags, and gives the entries of `mapping` that fit nothing. `base` is what the
/// alternatives share.
pub(super) fn assign<'d>(
    graph: &Graph,
    discriminator: &'d Discriminator,
    base: Option<NodeId>,
    cases: &mut [Case],
) -> Vec<(&'d Mapped, Unfit)> {
    let evidence = gather(graph, discriminator, base, cases);
    let unfit = assign_mapped(graph, discriminator, &evidence, cases);
    for case in cases.iter_mut() {
        case.mapped_name =
            if let [Literal::String(key)] = &case.tags[..] { Some(key.clone()) } else { None };
    }
    let mut claimed: FxHashSet<Literal> = cases.iter().flat_map(|case| case.tags.clone()).collect();
    let mut bearers: FxHashMap<String, usize> = FxHashMap::default();
    cases
        .iter()
        .flat_map(|case| &case.names)
        .for_each(|name| *bearers.entry(name.clone()).or_default() += 1);
    for (case, evidence) in cases.iter_mut().zip(&evidence).filter(|(case, _)| case.tags.is_empty())
    {
        let names = case.names.iter().filter(|name| bearers[*name] == 1);
        case.tags.extend(
            names
                .filter_map(|name| evidence.value_of(name))
                .filter(|value| !claimed.contains(value)),
        );
    }
    claimed.extend(cases.iter().flat_map(|case| case.tags.clone()));
    assign_fixed(&evidence, &claimed, cases);
    assign_left(&evidence, cases);
    unfit
}

/// Whether each case has tags of its own, or is the one of `defaultMapping`.
pub(super) fn tell_apart(discriminator: &Discriminator, cases: &[Case]) -> bool {
    let is_default = |case: &Case| discriminator.default.is_some_and(|it| it == case.target);
    let mut seen = FxHashSet::default();
    cases.iter().filter(|case| !is_default(case)).all(|case| {
        let own: FxHashSet<&Literal> = case.tags.iter().collect();
        !own.is_empty() && own.into_iter().all(|value| seen.insert(value))
    })
}

fn gather(
    graph: &Graph,
    discriminator: &Discriminator,
    base: Option<NodeId>,
    cases: &[Case],
) -> Vec<Evidence> {
    let tag = &discriminator.tag;
    let (mut own, mut all) = (Fixed::new(graph, tag).ignoring(base), Fixed::new(graph, tag));
    let evidence = |case: &Case| {
        let objects = graph.with_conjuncts([case.branch, discriminator.node]);
        let members =
            graph.with_conjuncts(objects.iter().filter_map(|id| graph[*id].property(tag)));
        let kinds = members
            .iter()
            .filter_map(|id| graph[*id].types)
            .fold(Kinds::ALL, |kinds, types| kinds & types.kinds);
        let beside =
            graph[discriminator.node].property(tag).and_then(|member| all.of_member(member));
        Evidence {
            own: own.in_object(case.branch),
            allowed: all.in_object(case.branch).or(beside),
            kinds,
        }
    };
    cases.iter().map(evidence).collect()
}

fn assign_mapped<'d>(
    graph: &Graph,
    discriminator: &'d Discriminator,
    evidence: &[Evidence],
    cases: &mut [Case],
) -> Vec<(&'d Mapped, Unfit)> {
    let mut positions: FxHashMap<NodeId, Vec<usize>> = FxHashMap::default();
    for (position, case) in cases.iter().enumerate() {
        case.stands_for.iter().for_each(|id| positions.entry(*id).or_default().push(position));
    }
    let mut unfit = Vec::new();
    for entry in &discriminator.mapping {
        // A schema that extends an alternative is a value of that one.
        let extended = graph.with_conjuncts([entry.target]);
        let Some(named) = extended.iter().find_map(|id| positions.get(id)) else {
            unfit.push((entry, Unfit::NoAlternative));
            continue;
        };
        let fitting = Vec::from_iter(
            named.iter().filter_map(|at| Some((*at, evidence[*at].value_of(&entry.key)?))),
        );
        if fitting.is_empty() {
            unfit.push((entry, Unfit::OtherValues));
        }
        fitting.into_iter().for_each(|(position, value)| cases[position].tags.push(value));
    }
    unfit
}

/// A value that several alternatives list goes only to those that have no other tag. A nested
/// union keeps all of its own, since each stands for one of its members.
fn assign_fixed(evidence: &[Evidence], claimed: &FxHashSet<Literal>, cases: &mut [Case]) {
    let mut listers: FxHashMap<&Literal, usize> = FxHashMap::default();
    evidence
        .iter()
        .flat_map(|own| own.own.iter().flatten())
        .for_each(|value| *listers.entry(value).or_default() += 1);
    for (case, evidence) in cases.iter_mut().zip(evidence) {
        let Some(own) = &evidence.own else { continue };
        let takes_shared = case.tags.is_empty() || case.is_union;
        let is_free =
            |value: &&Literal| !claimed.contains(*value) && (takes_shared || listers[*value] == 1);
        let free: Vec<Literal> = own.iter().filter(is_free).cloned().collect();
        // One that fixes only values of others would otherwise be lost.
        case.tags.extend(if free.is_empty() && case.tags.is_empty() { own.clone() } else { free });
    }
}

/// For those whose name is not among the values that the base lists, as `Cat` is not `cat`.
fn assign_left(evidence: &[Evidence], cases: &mut [Case]) {
    let letters =
        |text: &str| text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
    for is_by_name in [true, false] {
        let claimed: FxHashSet<Literal> = cases.iter().flat_map(|case| case.tags.clone()).collect();
        for (case, evidence) in cases
            .iter_mut()
            .zip(evidence)
            .filter(|(case, _)| case.tags.is_empty() && !case.names.is_empty())
        {
            let is_its_name = |value: &Literal| matches!(value, Literal::String(text) if case.names.iter().any(|name| letters(name) == letters(text)));
            let left = evidence
                .allowed
                .iter()
                .flatten()
                .filter(|value| !claimed.contains(*value) && value.kind() != Kind::Null);
            case.tags = left.filter(|value| !is_by_name || is_its_name(value)).cloned().collect();
        }
    }
}

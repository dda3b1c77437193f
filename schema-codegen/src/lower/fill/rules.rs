//! Whether one more member can change what a term says of an object.

use super::facts::entails;
use crate::analyze::{Atom, Cover, Logic, Tag, TagState, Term, TermId};
use crate::graph::Literal;
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;

pub(super) const PRESENCE: &str = "a rule on whether it is present";

/// What must not change: that a term holds, or that it fails.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Verdict {
    Holds,
    Fails,
}

impl Verdict {
    pub fn opposite(self) -> Verdict {
        if self == Verdict::Holds { Verdict::Fails } else { Verdict::Holds }
    }
}

/// A term that must keep its verdict, and its [`atoms`].
#[derive(Clone, Copy)]
pub(super) struct Rule<'r> {
    pub term: TermId,
    pub verdict: Verdict,
    pub atoms: &'r [(Atom, Verdict)],
}

/// A key and its value.
type Member<'m> = (&'m str, &'m Literal);

/// What in the rule the member may break, in words, for an object of which these facts are known.
pub(super) fn broken_by(
    logic: &mut Logic<'_>,
    member: Member<'_>,
    known: TermId,
    Rule { term, verdict, atoms: all }: Rule<'_>,
) -> Option<&'static str> {
    let suspect = obstacle(logic, member, all)?;
    // Atom by atom, `"tls": false` would be taken to change `if tls is present and true`. So what is
    // left of the term without the member is compared with what is left with it.
    let tag = Tag { path: vec![logic.key(member.0)], values: vec![member.1.clone()] };
    let with_facts = logic.all([known, term]);
    let mut left = |state: TagState| {
        let [bare, whole] = [term, with_facts].map(|it| logic.assume_tag(it, &tag, &state));
        (bare, logic.settle(whole, Kind::Object))
    };
    let ((before, known_before), (after, known_after)) =
        (left(TagState::Absent), left(TagState::Is(member.1.clone())));
    let (rest, follows) = match verdict {
        // The facts may settle which keywords evaluate the member.
        Verdict::Holds if entails(logic, known_before, known_after) => (known_after, true),
        Verdict::Holds => {
            (after, entails(logic, known_before, after) || entails(logic, before, after))
        }
        Verdict::Fails => {
            (after, entails(logic, known_after, before) || entails(logic, after, before))
        }
    };
    let rest = atoms(logic, rest, verdict);
    obstacle(logic, member, &rest).or((!follows).then_some(suspect))
}

/// Whether a rule for several members can be about the one with this key.
pub(super) fn may_apply(logic: &mut Logic<'_>, atom: &Atom, key: &str) -> bool {
    let mut covers = |cover: &Cover| logic.covers_name(cover, key) == Some(true);
    match atom {
        Atom::Others(cover, _) => !covers(cover),
        Atom::Unevaluated(guarded, _) => {
            !guarded.iter().any(|(guard, cover)| *guard == TermId::TRUE && covers(cover))
        }
        Atom::Matching(pattern, _) => logic.graph[*pattern].is_match(key) != Some(false),
        _ => true,
    }
}

/// The rule that the added member may turn.
fn obstacle(
    logic: &mut Logic<'_>,
    (name, value): Member<'_>,
    atoms: &[(Atom, Verdict)],
) -> Option<&'static str> {
    let key = logic.key(name);
    atoms.iter().find_map(|(atom, verdict)| match (atom, verdict) {
        (Atom::User(_) | Atom::Data(_), _) => Some("a keyword that sees the whole object"),
        (Atom::Has(own), Verdict::Fails) if *own == key => Some(PRESENCE),
        (Atom::MinSize(_), Verdict::Fails) | (Atom::MaxSize(_), Verdict::Holds) => {
            Some("a rule on the number of properties")
        }
        (Atom::Property(own, schema), Verdict::Holds) if *own == key => {
            (logic.accepts(*schema, value) == Some(false))
                .then_some("a rule that refuses it in some case")
        }
        (Atom::Names(schema), Verdict::Holds) => {
            let name = Literal::String(name.to_owned());
            (logic.accepts(*schema, &name) != Some(true)).then_some("`propertyNames`")
        }
        (
            Atom::Matching(_, schema) | Atom::Others(_, schema) | Atom::Unevaluated(_, schema),
            Verdict::Holds,
        ) => {
            let is_refused =
                may_apply(logic, atom, name) && logic.accepts(*schema, value) != Some(true);
            is_refused.then_some("a rule on the other properties of some case")
        }
        _ => None,
    })
}

/// The atoms of a term, each with the verdict that it must keep for the term to keep this one.
pub(super) fn atoms(logic: &mut Logic<'_>, term: TermId, verdict: Verdict) -> Vec<(Atom, Verdict)> {
    let (mut pending, mut seen, mut found) =
        (vec![(term, verdict)], FxHashSet::default(), Vec::new());
    while let Some((term, verdict)) = pending.pop() {
        if !seen.insert((term, verdict)) {
            continue;
        }
        let shape = logic.get(term);
        let same = shape.children().iter().map(|part| (*part, verdict));
        match &*shape {
            Term::Atom(atom) => {
                if let Atom::Unevaluated(covers, _) = atom {
                    pending.extend(covers.iter().map(|(guard, _)| (*guard, verdict)));
                }
                found.push((atom.clone(), verdict));
            }
            Term::Not(inner) => pending.push((*inner, verdict.opposite())),
            Term::All(_) | Term::Any(_) => pending.extend(same),
            Term::One(parts) => {
                pending.extend(same);
                if !logic.are_disjoint(TermId::TRUE, parts, Kind::Object) {
                    pending.extend(parts.iter().map(|part| (*part, verdict.opposite())));
                }
            }
            Term::If([test, then, otherwise]) => {
                pending.extend([(*then, verdict), (*otherwise, verdict)]);
                // A test may come to lead to a branch that asks for nothing.
                let is_harmless = |to: &TermId| *to == TermId::TRUE && verdict == Verdict::Holds;
                pending.extend((!is_harmless(otherwise)).then_some((*test, Verdict::Holds)));
                pending.extend((!is_harmless(then)).then_some((*test, Verdict::Fails)));
            }
        }
    }
    found
}

//! What is left of a term once something is known about the value.

use super::{Atom, Cover, Key, Logic, Members, SchemaId, Term, TermId};
use crate::graph::{Integer, Literal, PatternId};
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;

/// Gives the replacement of a subterm, or `None` to look inside it.
type Replace<'r, 'g> = dyn FnMut(&mut Logic<'g>, TermId) -> Option<TermId> + 'r;

struct Rewrite<'r, 'g> {
    kind: Kind,
    replace: &'r mut Replace<'r, 'g>,
    done: FxHashMap<TermId, TermId>,
}

/// Each round can only uncover facts that the one before it hid, and real schemas need two or three.
const SETTLING_ROUNDS: usize = 8;

impl<'g> Logic<'g> {
    pub(super) fn rewrite<'r>(
        &mut self,
        term: TermId,
        kind: Kind,
        replace: &'r mut Replace<'r, 'g>,
    ) -> TermId {
        Rewrite { kind, replace, done: FxHashMap::default() }.term(self, term)
    }

    /// The object term for objects that have, or lack, a key.
    pub fn assume_presence(&mut self, term: TermId, key: Key, present: bool) -> TermId {
        self.rewrite(term, Kind::Object, &mut |logic, term| match logic.as_atom(term)? {
            Atom::Has(other) if *other == key => Some(TermId::of(present)),
            Atom::Property(other, _) if *other == key && !present => Some(TermId::TRUE),
            _ => None,
        })
    }

    /// The object term for objects that have a key. `verdict` says whether its value satisfies a
    /// schema, where that is known.
    pub fn assume_member(
        &mut self,
        term: TermId,
        key: Key,
        mut verdict: impl FnMut(&mut Self, SchemaId) -> Option<bool>,
    ) -> TermId {
        self.rewrite(term, Kind::Object, &mut |logic, term| match *logic.as_atom(term)? {
            Atom::Has(other) if other == key => Some(TermId::TRUE),
            Atom::Property(other, schema) if other == key => verdict(logic, schema).map(TermId::of),
            _ => None,
        })
    }

    /// What is left of an object term without all that the facts say of its members already.
    pub fn without_known_members(&mut self, term: TermId, facts: &Members) -> TermId {
        self.rewrite(term, Kind::Object, &mut |logic, term| {
            let Atom::Property(key, schema) = *logic.as_atom(term)? else { return None };
            let (known, _) = logic.member_schema(facts, key);
            logic.schema_entails(known, schema).then_some(TermId::TRUE)
        })
    }

    /// An equivalent object term, with the keys in place of each pattern that only lists some.
    pub fn spell_out_keys(&mut self, term: TermId) -> TermId {
        self.rewrite(term, Kind::Object, &mut |logic, term| {
            let Term::Atom(atom) = &*logic.get(term) else { return None };
            match atom {
                Atom::Matching(pattern, schema) => {
                    let keys = logic.listed_keys(*pattern)?.into_iter();
                    let atoms =
                        Vec::from_iter(keys.map(|it| logic.atom(Atom::Property(it, *schema))));
                    Some(logic.all(atoms))
                }
                Atom::Others(cover, schema) if !cover.patterns.is_empty() => {
                    let cover = logic.spell_out_cover(cover);
                    Some(logic.atom(Atom::Others(cover, *schema)))
                }
                Atom::Unevaluated(covers, schema) => {
                    let spell_out = |(guard, cover): &(TermId, Cover)| {
                        (logic.spell_out_keys(*guard), logic.spell_out_cover(cover))
                    };
                    let covers = Vec::from_iter(covers.iter().map(spell_out));
                    Some(logic.unevaluated(&covers, *schema, Kind::Object))
                }
                _ => None,
            }
        })
    }

    fn listed_keys(&mut self, pattern: PatternId) -> Option<Vec<Key>> {
        let names = self.graph[pattern].listed_texts()?;
        Some(names.iter().map(|name| self.key(name)).collect())
    }

    fn spell_out_cover(&mut self, cover: &Cover) -> Cover {
        let (mut spelled, mut keys) = (cover.clone(), Vec::new());
        spelled.patterns.retain(|it| self.listed_keys(*it).map(|more| keys.extend(more)).is_none());
        spelled.add(&Cover { keys, ..Cover::default() });
        spelled
    }

    /// The term for whole numbers that are written with a fraction, as `1.0` is, or without one.
    pub fn assume_fraction(&mut self, term: TermId, has_fraction: bool) -> TermId {
        self.rewrite(term, Kind::Number, &mut |logic, term| {
            let is_about_spelling = *logic.as_atom(term)? == Atom::Integer(Integer::BySpelling);
            is_about_spelling.then_some(TermId::of(!has_fraction))
        })
    }

    /// An equivalent term whose rules are simplified by the facts that stand beside them.
    pub fn settle(&mut self, mut term: TermId, kind: Kind) -> TermId {
        for _ in 0..SETTLING_ROUNDS {
            let conjuncts = self.conjuncts(term);
            let is_open = |part: &TermId| {
                self.is_rule(*part) || matches!(self.as_atom(*part), Some(Atom::Unevaluated(..)))
            };
            if conjuncts.len() < 2 || !conjuncts.iter().any(is_open) {
                break;
            }
            let settled = self.settle_once(&conjuncts, kind);
            if std::mem::replace(&mut term, settled) == settled {
                break;
            }
        }
        term
    }

    fn settle_once(&mut self, conjuncts: &[TermId], kind: Kind) -> TermId {
        let mut facts = FxHashMap::default();
        let mut key_limits = Vec::new();
        for conjunct in conjuncts {
            match self.peek(*conjunct) {
                Term::Not(inner) => facts.insert(*inner, TermId::FALSE),
                _ => facts.insert(*conjunct, TermId::TRUE),
            };
            if let Some(atom @ (Atom::Others(_, SchemaId::NEVER) | Atom::Names(_))) =
                self.as_atom(*conjunct)
            {
                key_limits.push(atom.clone());
            }
        }
        let mut replace = |logic: &mut Self, term| {
            if let Some(fact) = facts.get(&term) {
                return Some(*fact);
            }
            let (key, if_absent) = match logic.as_atom(term)? {
                Atom::Has(key) => (*key, TermId::FALSE),
                Atom::Property(key, _) => (*key, TermId::TRUE),
                _ => return None,
            };
            let absent = facts.get(&logic.has(key)) == Some(&TermId::FALSE)
                || key_limits.iter().any(|limit| logic.rules_out(limit, key));
            absent.then_some(if_absent)
        };
        let mut rewrite = Rewrite { kind, replace: &mut replace, done: FxHashMap::default() };
        // A conjunct is simplified by the others, but is no evidence for itself.
        let settled: Vec<TermId> = (conjuncts.iter())
            .map(|conjunct| match *self.peek(*conjunct) {
                Term::Not(inner) => {
                    let inner = rewrite.inside(self, inner);
                    self.not(inner)
                }
                _ => rewrite.inside(self, *conjunct),
            })
            .collect();
        self.all(settled)
    }

    fn rules_out(&mut self, limit: &Atom, key: Key) -> bool {
        let name = self.name(key).to_owned();
        match limit {
            Atom::Others(cover, _) => self.covers_name(cover, &name) == Some(false),
            Atom::Names(schema) => self.accepts(*schema, &Literal::String(name)) == Some(false),
            _ => false,
        }
    }
}

impl<'g> Rewrite<'_, 'g> {
    fn term(&mut self, logic: &mut Logic<'g>, term: TermId) -> TermId {
        logic.spend(1);
        if logic.is_exhausted() {
            return term;
        }
        if let Some(replaced) = (self.replace)(logic, term) {
            return replaced;
        }
        if logic.as_atom(term).is_some() {
            return self.inside(logic, term);
        }
        if let Some(done) = self.done.get(&term) {
            return *done;
        }
        let rewritten = self.inside(logic, term);
        self.done.insert(term, rewritten);
        rewritten
    }

    fn inside(&mut self, logic: &mut Logic<'g>, term: TermId) -> TermId {
        let shape = logic.get(term);
        match &*shape {
            Term::Atom(Atom::Unevaluated(covers, schema)) => {
                let covers: Vec<_> = covers
                    .iter()
                    .map(|(guard, cover)| (self.term(logic, *guard), cover.clone()))
                    .collect();
                logic.unevaluated(&covers, *schema, self.kind)
            }
            Term::Atom(_) => term,
            Term::Not(inner) => {
                let inner = self.term(logic, *inner);
                logic.not(inner)
            }
            Term::If([test, then, otherwise]) => match self.term(logic, *test) {
                TermId::TRUE => self.term(logic, *then),
                TermId::FALSE => self.term(logic, *otherwise),
                test => {
                    let (then, otherwise) = (self.term(logic, *then), self.term(logic, *otherwise));
                    logic.condition(test, then, otherwise)
                }
            },
            Term::All(terms) | Term::Any(terms) | Term::One(terms) => {
                let mut rewritten = Vec::new();
                for part in terms {
                    match (self.term(logic, *part), &*shape) {
                        (TermId::FALSE, Term::All(_)) => return TermId::FALSE,
                        (TermId::FALSE, _) | (TermId::TRUE, Term::All(_)) => {}
                        (part, _) => rewritten.push(part),
                    }
                }
                match &*shape {
                    _ if rewritten == *terms => term,
                    Term::All(_) => logic.all(rewritten),
                    Term::Any(_) => logic.any(rewritten),
                    _ => logic.one(rewritten),
                }
            }
        }
    }
}

//! A short search for a proof that one term holds wherever another does, for shapes and lints. A
//! "no" only means that none was found. Released shapes depend on how far it looks.

use super::{Atom, Cover, Key, Logic, Members, SchemaId, Term, TermId, Terms};
use crate::graph::{Literal, NodeId};
use schema_runtime::__private::Kind;

/// How many members or items deep a proof looks.
const DEPTH: usize = 3;
/// How many terms one proof may take apart.
const STEPS: usize = 200;

impl Logic<'_> {
    /// What a node asks by its own keywords, without the subschemas that apply to the same value.
    pub fn own_terms(&mut self, id: NodeId) -> Terms {
        let node = &self.graph[id];
        Terms(Kind::ALL.map(|kind| {
            if node.never || node.types.is_some_and(|types| !types.kinds.has(kind)) {
                return TermId::FALSE;
            }
            let parts = self.translate_rules(node, kind);
            self.all(parts)
        }))
    }

    pub fn schema_implies(&mut self, known: SchemaId, schema: SchemaId) -> bool {
        Proof { logic: self, steps: STEPS, depth: DEPTH }.schema(known, schema)
    }

    pub fn implies(&mut self, known: TermId, term: TermId, kind: Kind) -> bool {
        Proof { logic: self, steps: STEPS, depth: DEPTH }.term(known, term, kind)
    }
}

struct Proof<'l, 'g> {
    logic: &'l mut Logic<'g>,
    steps: usize,
    depth: usize,
}

impl Proof<'_, '_> {
    fn schema(&mut self, known: SchemaId, schema: SchemaId) -> bool {
        if known == schema || known == SchemaId::NEVER {
            return true;
        }
        let (known, terms) = (self.logic.terms_of(known), self.logic.terms_of(schema));
        if self.depth == 0 || !(known.kinds() & !terms.kinds()).is_empty() {
            return known == terms;
        }
        self.depth -= 1;
        let holds = Kind::ALL.into_iter().all(|kind| self.term(known[kind], terms[kind], kind));
        self.depth += 1;
        holds
    }

    fn term(&mut self, known: TermId, term: TermId, kind: Kind) -> bool {
        if term == TermId::TRUE || known == TermId::FALSE || known == term {
            return true;
        }
        if self.steps == 0 || term == TermId::FALSE {
            return false;
        }
        self.steps -= 1;
        if let Some(values) = self.logic.listed(known, kind) {
            return values.iter().all(|value| self.logic.holds(term, value) == Some(true));
        }
        if let Term::Any(cases) | Term::One(cases) = &*self.logic.get(known) {
            return cases.iter().all(|case| self.term(*case, term, kind));
        }
        let members = self.logic.members(known);
        let mut parts = self.logic.conjuncts(term);
        // A missing key is the cheapest way to fail.
        parts.sort_by_key(|part| self.logic.as_presence(*part).is_none());
        parts.into_iter().all(|part| self.conjunct(known, &members, part, kind))
    }

    fn conjunct(&mut self, known: TermId, members: &Members, part: TermId, kind: Kind) -> bool {
        members.rest.contains(&part)
            || match &*self.logic.get(part) {
                Term::Atom(atom) => self.atom(members, atom),
                Term::All(_) => self.term(known, part, kind),
                Term::Any(cases) => cases.iter().any(|case| self.term(known, *case, kind)),
                Term::One(cases) => {
                    let taken = cases.iter().find(|case| self.term(known, **case, kind));
                    taken.is_some_and(|taken| {
                        cases.iter().all(|case| case == taken || self.excludes(known, *case, kind))
                    })
                }
                Term::Not(inner) => self.excludes(known, *inner, kind),
                Term::If([test, then, otherwise]) => {
                    (self.term(known, *then, kind) || self.excludes(known, *test, kind))
                        && (self.term(known, *otherwise, kind) || self.term(known, *test, kind))
                }
            }
    }

    fn excludes(&mut self, known: TermId, term: TermId, kind: Kind) -> bool {
        self.steps = self.steps.saturating_sub(4);
        self.steps > 0 && self.logic.disjoint(known, term, kind)
    }

    fn atom(&mut self, members: &Members, atom: &Atom) -> bool {
        match atom {
            Atom::Has(key) => members.required.contains(key),
            Atom::Property(key, schema) => self.member(members, *key, *schema),
            Atom::Others(cover, schema) => self.others(members, cover, *schema),
            Atom::Matching(pattern, schema) => {
                members.matching.contains(&(*pattern, *schema))
                    || self.every_key(members, |proof, key| {
                        let matches = proof.logic.graph[*pattern].is_match(proof.logic.name(key));
                        matches == Some(false) || proof.member(members, key, *schema)
                    })
            }
            Atom::Names(schema) => self.every_key(members, |proof, key| {
                let name = Literal::String(proof.logic.name(key).to_owned());
                proof.logic.accepts(*schema, &name) == Some(true)
            }),
            Atom::MinSize(min) if members.required.len() as u64 >= *min => true,
            _ => members.rest.iter().any(|fact| match &*self.logic.get(*fact) {
                Term::Atom(fact) => self.follows_from(fact, atom),
                _ => false,
            }),
        }
    }

    fn member(&mut self, members: &Members, key: Key, schema: SchemaId) -> bool {
        let (known, _) = self.logic.member_schema(members, key);
        self.schema(known, schema)
    }

    fn others(&mut self, members: &Members, cover: &Cover, schema: SchemaId) -> bool {
        members.others.iter().any(|(known_cover, rest)| {
            known_cover.patterns.iter().all(|pattern| cover.patterns.contains(pattern))
                && self.schema(*rest, schema)
                && known_cover.keys.iter().all(|key| {
                    let name = self.logic.name(*key).to_owned();
                    self.logic.covers_name(cover, &name) == Some(true)
                        || self.member(members, *key, schema)
                })
        })
    }

    /// False unless the object is closed, since only then are its keys known.
    fn every_key(&mut self, members: &Members, holds: impl Fn(&mut Self, Key) -> bool) -> bool {
        members.others.iter().any(|(cover, rest)| {
            *rest == SchemaId::NEVER
                && cover.patterns.is_empty()
                && cover.keys.iter().all(|key| holds(self, *key))
        })
    }

    fn follows_from(&mut self, fact: &Atom, atom: &Atom) -> bool {
        match (fact, atom) {
            (Atom::Items(start, known), Atom::Items(from, schema) | Atom::Item(from, schema)) => {
                start <= from && self.schema(*known, *schema)
            }
            (Atom::Item(at, known), Atom::Item(index, schema)) => {
                at == index && self.schema(*known, *schema)
            }
            _ => fact.is_tighter_than(atom),
        }
    }
}

//! Tests of a property's value that also hold when the property is absent.

use super::Linter;
use super::scene::Scene;
use super::uses::Edge;
use crate::analyze::{Atom, Key, Schema, SchemaId, Term, TermId, Terms, ValueSet};
use crate::graph::{Literal, NodeId};
use crate::lint::words::quoted;
use crate::lint::{Code, Finding};
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;
use std::rc::Rc;

/// How many objects deep a tested property may lie.
const MAX_PATH: usize = 3;

/// A property that a test looks at without asking for it.
struct Unguarded {
    path: Vec<Key>,
    schema: SchemaId,
}

impl<'g> Linter<'g> {
    /// `properties` says nothing about an absent key, so an `if` or a `not` needs `required` too.
    pub(super) fn check_absence(&mut self, owner: NodeId, test: NodeId, keyword: &str) {
        let (term, mut found) = (self.logic.node_term(test, Kind::Object), Vec::new());
        self.find_unguarded(term, &[], &[], &mut found);
        if found.is_empty() {
            return;
        }
        let scenes = self.scenes(test);
        // A test inside another is judged as a part of that one.
        let is_outermost = |scene: &&Scene| !scene.steps.iter().skip(1).any(|s| s.edge.is_test());
        let scenes = scenes.iter().filter(|scene| !scene.is_stand_in).filter(is_outermost);
        let culprit = scenes
            .flat_map(|scene| found.iter().take(8).map(move |unguarded| (scene, unguarded)))
            .find(|(scene, unguarded)| self.may_be_absent(scene, &unguarded.path));
        let Some((scene, unguarded)) = culprit else { return };
        let names: Vec<&str> = unguarded.path.iter().map(|key| self.logic.name(*key)).collect();
        let (path, last) = (quoted(&names.join(".")), quoted(names.last().unwrap_or(&"")));
        let (code, message) = if keyword == "if" {
            let message =
                format!("this `if` takes an object without {path} for one where it matches");
            (Code::IfWithoutRequired, message)
        } else {
            (Code::NotWithoutRequired, format!("this `not` also rejects an object without {path}"))
        };
        let help = format!("add `\"required\": [{last}]` beside the `properties` that tests it");
        let may_be_meant = self.absence_may_be_meant(scene, unguarded);
        let spot = self.spot(owner).join(keyword);
        self.report(Finding::new(code, spot, message, help).note_if(may_be_meant));
    }

    fn find_unguarded(
        &mut self,
        term: TermId,
        path: &[Key],
        asked: &[Key],
        found: &mut Vec<Unguarded>,
    ) {
        if !self.spend(1) {
            return;
        }
        match &*self.logic.get(term) {
            Term::All(parts) => {
                let present = parts.iter().filter_map(|part| self.logic.as_presence(*part));
                let asked: Vec<Key> =
                    present.map(|(key, _)| key).chain(asked.iter().copied()).collect();
                parts.iter().for_each(|part| self.find_unguarded(*part, path, &asked, found));
            }
            Term::Any(parts) | Term::One(parts) => {
                parts.iter().for_each(|part| self.find_unguarded(*part, path, asked, found));
            }
            Term::Not(inner) => self.find_unguarded(*inner, path, asked, found),
            Term::Atom(Atom::Property(key, schema)) => {
                let path = [path, &[*key]].concat();
                let tests_something = self.logic.terms_of(*schema) != Terms::ANY;
                if tests_something && !asked.contains(key) {
                    found.push(Unguarded { path: path.clone(), schema: *schema });
                }
                if path.len() < MAX_PATH {
                    let inner = self.logic.term(*schema, Kind::Object);
                    self.find_unguarded(inner, &path, &[], found);
                }
            }
            Term::Atom(_) | Term::If(_) => {}
        }
    }

    /// Whether a valid object can lack the last key of the path.
    fn may_be_absent(&mut self, scene: &Scene<'g>, path: &[Key]) -> bool {
        let Some((&last, outer)) = path.split_last() else { return false };
        let mut schemas = scene.givens.clone();
        // The rules of an enclosing schema can require a key as well as its facts can.
        let enclosing = scene.in_place().filter(|step| step.child != scene.steps[0].child);
        schemas.extend(enclosing.map(|step| self.logic.node(step.parent)).collect::<Vec<_>>());
        if scene.steps[0].edge == Edge::If {
            schemas.push(self.logic.node(scene.steps[0].parent));
        } else {
            // The `not` itself rejects the absence, which is the fault and no excuse.
            schemas.truncate(scene.givens.len());
        }
        for key in outer {
            schemas = schemas.into_iter().map(|schema| self.member_of(schema, *key)).collect();
        }
        self.given_kinds(scene).has(Kind::Object)
            && !schemas.into_iter().any(|schema| self.needs_key(schema, last))
    }

    fn needs_key(&mut self, schema: SchemaId, key: Key) -> bool {
        let term = self.logic.term(schema, Kind::Object);
        if term == TermId::FALSE || self.members(term).required.contains(&key) {
            return true;
        }
        if let Some(known) = self.needed_keys.get(&(term, key)) {
            return *known;
        }
        let (asked, size) = &*self.asked_keys(term);
        let needed = asked.contains(&key)
            && (!self.spend(*size)
                || self.logic.assume_presence(term, key, false) == TermId::FALSE);
        self.needed_keys.insert((term, key), needed);
        needed
    }

    /// The keys whose presence a term asks about, and how many subterms it has.
    fn asked_keys(&mut self, term: TermId) -> Rc<(FxHashSet<Key>, usize)> {
        let logic = &self.logic;
        Rc::clone(self.asked_keys.entry(term).or_insert_with(|| {
            let subterms = logic.subterms(&[term]);
            let asked = subterms.iter().filter_map(|term| logic.as_presence(*term));
            Rc::new((asked.map(|(key, _)| key).collect(), subterms.len()))
        }))
    }

    /// An absent property rightly counts as its default, as false, as null and as "not this value".
    fn absence_may_be_meant(&mut self, scene: &Scene<'g>, unguarded: &Unguarded) -> bool {
        match self.logic.value_set(unguarded.schema) {
            Some(ValueSet::Except(_)) => return true,
            Some(set) if matches!(set.values(), [Literal::Null | Literal::Boolean(false)]) => {
                return true;
            }
            _ => {}
        }
        let Some((&first, rest)) = unguarded.path.split_first() else { return false };
        let mut declared = self.given_member(scene, first);
        for key in rest {
            declared = self.member_of(declared, *key);
        }
        let defaults: Vec<&Literal> = (self.parts(declared).into_iter())
            .filter_map(|part| match *self.logic.schema(part) {
                Schema::Node(id) => Some(self.conjunction(id)),
                _ => None,
            })
            .flatten()
            .filter_map(|id| self.node(id).notes.default.as_ref())
            .collect();
        defaults.iter().any(|default| self.logic.accepts(unguarded.schema, default) == Some(true))
    }
}

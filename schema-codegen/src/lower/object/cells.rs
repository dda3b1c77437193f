//! What an object's term says of one member: whether it is there, and its type.
//!
//! A term has *facts*, which always hold, and *rules*, which can hold in several ways. With
//! `anyOf: [{properties: {a: string}, required: [a]}, {required: [b]}]`, `a` is a required string in
//! one way and undeclared in the other. Its cell is optional, and *partial*: a valid `a` may be no string.

use crate::analyze::{Atom, Cover, Key, Members, SchemaId, Term, TermId, distinct, group_by};
use crate::edition;
use crate::graph::{Literal, PatternId};
use crate::lower::Lowerer;
use crate::lower::implied::named_keys;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;
use std::rc::Rc;

/// A term, sorted for looking up members.
pub(super) struct View {
    pub term: TermId,
    pub facts: Members,
    pub rules: Vec<TermId>,
    /// All that it speaks of: those of the facts first, in the order of the schema.
    pub keys: Vec<Key>,
    /// The keys that the facts give a schema.
    pub declared: FxHashSet<Key>,
    /// The rules that speak of each key, and those that speak of any.
    pub rules_by_key: FxHashMap<Key, Vec<TermId>>,
    pub broad_rules: Vec<TermId>,
    /// Whether `maxProperties` leaves room for only the required keys.
    pub is_full: bool,
    /// Each `unevaluatedProperties` whose keys depend on the case.
    unevaluated: Vec<(Vec<(TermId, Cover)>, SchemaId)>,
}

/// What holds for a member in one of the ways to satisfy a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Way {
    schema: SchemaId,
    is_declared: bool,
    is_required: bool,
}

const SILENT: Way = Way { schema: SchemaId::ANY, is_declared: false, is_required: false };

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Forbidden,
    /// It may be there, and nothing declares or requires it.
    Unknown,
    Optional,
    Required,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub presence: Presence,
    /// Gives the type. Unless the cell is partial, every valid value satisfies it.
    pub schema: SchemaId,
    pub is_partial: bool,
    pub is_declared: bool,
    /// Whether all ways agree on the presence and the type.
    pub is_settled: bool,
}

impl Cell {
    pub fn has_field(&self) -> bool {
        matches!(self.presence, Presence::Optional | Presence::Required)
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn view(&mut self, term: TermId) -> Rc<View> {
        if let Some(known) = self.tables.views.get(&term) {
            return Rc::clone(known);
        }
        let mut facts = self.logic.members(term);
        let (mut rules, mut unevaluated, mut is_full) = (Vec::new(), Vec::new(), false);
        for part in &facts.rest {
            match self.logic.as_atom(*part) {
                None => rules.push(*part),
                Some(Atom::Unevaluated(covers, schema)) => {
                    unevaluated.push((covers.clone(), *schema))
                }
                Some(Atom::MaxSize(most)) => is_full |= *most <= facts.required.len() as u64,
                Some(_) => {}
            }
        }
        let mut keys = named_keys(&facts);
        let covered = facts.others.iter().flat_map(|(cover, _)| &cover.keys);
        let declared = facts.declared.keys().chain(covered).copied().collect();
        if is_full {
            let mut cover = Cover::default();
            cover.add(&Cover { keys: Vec::from_iter(facts.required.clone()), ..Cover::default() });
            facts.others.push((cover, SchemaId::NEVER));
        }
        let (mut rules_by_key, mut broad_rules) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for rule in &rules {
            let (own, is_broad) = self.keys_of_rule(*rule);
            own.iter().for_each(|key| rules_by_key.entry(*key).or_default().push(*rule));
            broad_rules.extend(is_broad.then_some(*rule));
            keys.extend(own);
        }
        let covers = unevaluated.iter().flat_map(|(covers, _)| covers);
        let keys = distinct(keys.into_iter().chain(covers.flat_map(|(_, it)| it.keys.clone())));
        let view = View {
            term,
            facts,
            rules,
            keys,
            declared,
            rules_by_key,
            broad_rules,
            is_full,
            unevaluated,
        };
        Rc::clone(self.tables.views.entry(term).or_insert(Rc::new(view)))
    }

    /// The keys that a rule names, and whether it also speaks of others.
    pub(super) fn keys_of_rule(&self, rule: TermId) -> (Vec<Key>, bool) {
        let (mut keys, mut is_broad) = (Vec::new(), false);
        for atom in self.logic.atoms(rule) {
            match atom {
                Atom::Has(key) | Atom::Property(key, _) => keys.push(*key),
                Atom::Others(cover, _) => keys.extend(&cover.keys),
                Atom::Unevaluated(covers, _) => {
                    keys.extend(covers.iter().flat_map(|it| &it.1.keys))
                }
                _ => {}
            }
            is_broad |= !matches!(atom, Atom::Has(_) | Atom::Property(..) | Atom::MinSize(_));
        }
        (distinct(keys), is_broad)
    }

    /// The terms of which one holds if the rule does. What an `if` tests declares nothing.
    fn outcomes(&mut self, rule: TermId) -> Vec<TermId> {
        let [test, then, otherwise] = match &*self.logic.get(rule) {
            Term::If(parts) => *parts,
            Term::Any(branches) | Term::One(branches) => return branches.clone(),
            Term::Not(all) if matches!(self.logic.peek(*all), Term::All(_)) => {
                return self
                    .logic
                    .conjuncts(*all)
                    .into_iter()
                    .map(|it| self.logic.not(it))
                    .collect();
            }
            _ => return vec![TermId::TRUE],
        };
        let fails = self.logic.not(test);
        let outcome = |(test, outcome)| {
            let mut known = self.logic.conjuncts(test);
            known.retain(|fact| self.logic.as_presence(*fact).is_some());
            self.logic.all(known.into_iter().chain([outcome]))
        };
        Vec::from_iter([(test, then), (fails, otherwise)].into_iter().map(outcome))
    }

    fn ways(&mut self, view: &View, key: Key) -> Vec<Way> {
        let (schema, _) = self.logic.member_schema(&view.facts, key);
        let (is_declared, is_required) =
            (view.declared.contains(&key), view.facts.required.contains(&key));
        let mut ways = self.combine_ways(&[SILENT], &[Way { schema, is_declared, is_required }]);
        let rules = view.rules_by_key.get(&key).into_iter().flatten().chain(&view.broad_rules);
        for rule in distinct(rules.copied()) {
            let of_rule = self.ways_of_rule(rule, key);
            ways = self.combine_ways(&ways, &of_rule);
        }
        for (covers, schema) in &view.unevaluated {
            self.limit_unevaluated(&mut ways, key, covers, *schema);
        }
        ways
    }

    fn ways_of_rule(&mut self, rule: TermId, key: Key) -> Rc<[Way]> {
        if let Some(known) = self.tables.ways.get(&(rule, key)) {
            return Rc::clone(known);
        }
        let mut ways = Vec::new();
        for outcome in self.outcomes(rule).into_iter().filter(|it| *it != TermId::FALSE) {
            let view = self.view(outcome);
            ways.extend(self.ways(&view, key));
        }
        Rc::clone(self.tables.ways.entry((rule, key)).or_insert(distinct(ways).into()))
    }

    fn combine_ways(&mut self, left: &[Way], right: &[Way]) -> Vec<Way> {
        if self.logic.is_exhausted() {
            return left.to_vec();
        }
        let mut ways = Vec::new();
        for (ours, theirs) in left.iter().flat_map(|ours| right.iter().map(move |it| (ours, it))) {
            let schema = self.logic.all_schemas([ours.schema, theirs.schema]);
            let is_required = ours.is_required || theirs.is_required;
            if !self.logic.kinds(schema).is_empty() {
                ways.push(Way {
                    schema,
                    is_declared: ours.is_declared || theirs.is_declared,
                    is_required,
                });
            } else if !is_required {
                ways.push(Way { schema: SchemaId::NEVER, ..SILENT });
            }
        }
        self.logic.spend(4 * ways.len());
        let ways = distinct(ways);
        if left.len() == 1 || ways.len() <= edition::COMBINED_DECLARATIONS {
            return ways;
        }
        let flags = |way: &Way| (way.is_declared, way.is_required, way.schema == SchemaId::NEVER);
        let merge = |(_, alike): (_, Vec<Way>)| Way {
            schema: self.logic.any_schemas(alike.iter().map(|way| way.schema)),
            ..alike[0]
        };
        group_by(ways.into_iter().map(|way| (flags(&way), way))).into_iter().map(merge).collect()
    }

    /// A member is either left to `schema`, or evaluated by a subschema that declares it.
    fn limit_unevaluated(
        &mut self,
        ways: &mut Vec<Way>,
        key: Key,
        covers: &[(TermId, Cover)],
        schema: SchemaId,
    ) {
        let (name, mut guards) = (self.logic.name(key).to_owned(), Vec::new());
        for (guard, cover) in covers {
            match cover.keys.contains(&key) {
                true if *guard == TermId::TRUE => {
                    return ways.iter_mut().for_each(|way| way.is_declared = true);
                }
                true => guards.push(*guard),
                false if self.logic.covers_name(cover, &name) == Some(false) => {}
                false => return,
            }
        }
        let mut own = vec![Way { schema, ..SILENT }];
        for part in self.logic.subterms(&guards) {
            if let Some(&Atom::Property(other, schema)) = self.logic.as_atom(part)
                && other == key
            {
                own.push(Way { schema, is_declared: true, is_required: false });
            }
        }
        let undeclared = Vec::from_iter(ways.extract_if(.., |way| !way.is_declared));
        ways.extend(self.combine_ways(&undeclared, &own));
    }

    /// A cell for comparing schemas. Finding the best schema would itself compare, without end.
    pub(super) fn rough_cell(&mut self, view: &View, key: Key) -> Cell {
        let ways = self.ways(view, key);
        let present = ways.iter().filter(|way| way.schema != SchemaId::NEVER);
        let declared =
            Vec::from_iter(present.clone().filter(|it| it.is_declared).map(|it| it.schema));
        let is_partial = !declared.is_empty() && present.clone().any(|way| !way.is_declared);
        let (fact, _) = self.logic.member_schema(&view.facts, key);
        let schema = if declared.contains(&fact) || declared.is_empty() {
            fact
        } else {
            self.logic.any_schemas(declared.iter().copied())
        };
        Cell {
            presence: presence_in(&ways, is_partial),
            schema,
            is_partial,
            is_declared: !declared.is_empty(),
            is_settled: false,
        }
    }

    pub(super) fn cell(&mut self, view: &View, key: Key) -> Cell {
        if let Some(known) = self.tables.cells.get(&(view.term, key)) {
            return *known;
        }
        let ways = self.ways(view, key);
        let present = Vec::from_iter(ways.iter().filter(|way| way.schema != SchemaId::NEVER));
        let declared = distinct(present.iter().filter(|it| it.is_declared).map(|it| it.schema));
        let required = ways.iter().filter(|way| way.is_required).count();
        let (fact, _) = self.logic.member_schema(&view.facts, key);
        let mut is_partial = !declared.is_empty() && present.iter().any(|way| !way.is_declared);
        let joined = self.join(&declared);
        // The facts give the type unless every way gives a better one.
        let has_fact = view.declared.contains(&key) || self.typing(fact).is_ok();
        let mut rivals =
            declared.iter().chain([&joined]).filter(|_| view.declared.contains(&key) || is_partial);
        let mut schema = if has_fact && rivals.any(|it| self.adds_no_type(*it, fact)) {
            is_partial = false;
            fact
        } else {
            joined
        };
        // A `Value` takes whatever the other ways allow.
        if declared.is_empty() || is_partial && self.is_untyped(schema) {
            (schema, is_partial) =
                (self.join(&distinct(present.iter().map(|it| it.schema))), false);
        }
        let presence = presence_in(&ways, is_partial);
        let is_settled = !is_partial
            && [0, ways.len()].contains(&required)
            && [0, ways.len()].contains(&present.len())
            && declared.iter().all(|other| self.are_alike(*other, schema));
        let cell =
            Cell { presence, schema, is_partial, is_declared: !declared.is_empty(), is_settled };
        *self.tables.cells.entry((view.term, key)).or_insert(cell)
    }

    /// The one value of a member that is always there, and so needs no field.
    pub(super) fn constant_in(&mut self, cell: &Cell) -> Option<Literal> {
        self.constant_of(cell.schema).filter(|_| cell.presence == Presence::Required)
    }

    /// A schema that holds for every member which the way of the object does not declare.
    pub(super) fn unnamed_members(&mut self, view: &View) -> SchemaId {
        if let Some(known) = self.tables.unnamed.get(&view.term) {
            return *known;
        }
        let mut bounds = vec![self.unnamed_schema(&view.facts)];
        for rule in &view.broad_rules {
            let views = Vec::from_iter(self.outcomes(*rule).into_iter().map(|it| self.view(it)));
            let each = Vec::from_iter(views.iter().map(|view| self.unnamed_members(view)));
            bounds.push(self.logic.any_schemas(each));
        }
        let patterns = self.pattern_schemas(&view.facts).into_iter().map(|(_, schema)| schema);
        let unevaluated = Vec::from_iter(patterns.chain([self.unevaluated_members(view)]));
        bounds.extend((!view.unevaluated.is_empty()).then(|| self.logic.any_schemas(unevaluated)));
        let unnamed = self.logic.all_schemas(bounds);
        *self.tables.unnamed.entry(view.term).or_insert(unnamed)
    }

    /// What `unevaluatedProperties` asks of a member that is undeclared and matches no pattern of the facts.
    pub(super) fn unevaluated_members(&mut self, view: &View) -> SchemaId {
        let is_known =
            |pattern: &PatternId| view.facts.matching.iter().any(|(known, _)| known == pattern);
        let is_bounded =
            |(_, cover): &(TermId, Cover)| !cover.everything && cover.patterns.iter().all(is_known);
        let bounded = view.unevaluated.iter().filter(|(covers, _)| covers.iter().all(is_bounded));
        self.logic.all_schemas(bounded.map(|(_, schema)| *schema))
    }

    /// The term in its simplest form, unless it is plain that no object satisfies it.
    pub(super) fn if_possible(&mut self, term: TermId) -> Option<TermId> {
        let term = self.logic.settle(term, Kind::Object);
        let view = self.view(term);
        let least = view.facts.rest.iter().filter_map(|part| match self.logic.as_atom(*part) {
            Some(Atom::MinSize(least)) => Some(*least),
            _ => None,
        });
        let is_too_small = least.max().is_some_and(|least| {
            let allowed = view.keys.iter().filter(|key| !view.facts.forbidden.contains(key));
            (allowed.count() as u64) < least && self.unnamed_members(&view) == SchemaId::NEVER
        });
        let is_open = !(view.rules.is_empty() && view.unevaluated.is_empty());
        let mut required =
            view.keys.iter().filter(|key| is_open && view.facts.required.contains(key));
        let is_impossible = is_too_small
            || required.any(|key| self.ways(&view, *key).is_empty())
            || self.logic.is_impossible(term, Kind::Object);
        (!is_impossible).then_some(term)
    }
}

/// The field of a partial cell is optional in any case, since the member may not fit it.
fn presence_in(ways: &[Way], is_partial: bool) -> Presence {
    match () {
        () if ways.iter().all(|way| way.schema == SchemaId::NEVER) => Presence::Forbidden,
        () if ways.iter().all(|way| way.is_required) && !is_partial => Presence::Required,
        () if ways.iter().any(|way| way.is_required || way.is_declared) => Presence::Optional,
        () => Presence::Unknown,
    }
}

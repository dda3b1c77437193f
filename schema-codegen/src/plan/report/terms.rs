//! Rules for a schema that is written nowhere, such as what two cases together say of one member.
//!
//! A term does not know its keywords, so each of its rules has the place of the type that needs it.

use super::container::properties;
use super::{MOST_NESTING, Planner, Rule, Rules, Source};
use crate::analyze::{Atom, Cover, Schema, SchemaId, Term, TermId, Terms};
use crate::graph::Types;
use schema_runtime::__private::{Kind, Kinds};

impl Planner<'_, '_> {
    pub(super) fn schema_rules(&mut self, schema: SchemaId, at: &str) -> Rules {
        match &*self.logic.schema(schema) {
            Schema::Node(node) => self.apply(*node),
            Schema::All(parts) => parts.iter().flat_map(|it| self.schema_rules(*it, at)).collect(),
            Schema::Any(parts) => {
                union(at, false, parts.iter().map(|it| self.schema_rules(*it, at)))
            }
            Schema::Terms(terms) => self.terms_rules(*terms, Terms::ANY, at),
        }
    }

    /// What `terms` demand beyond those that are `known` to hold.
    pub(super) fn terms_rules(&mut self, terms: Terms, known: Terms, at: &str) -> Rules {
        let (mut rules, kinds) = (Vec::new(), terms.kinds());
        if kinds.is_empty() {
            return vec![Rule::Never(at.to_owned())];
        }
        if !(known.kinds() & !kinds).is_empty() {
            rules.push(Rule::Types(at.to_owned(), Types { kinds, integer: None }));
        }
        for kind in kinds.iter().filter(|kind| terms[*kind] != known[*kind]) {
            let known = self.logic.conjuncts(known[kind]);
            let mut further = self.logic.conjuncts(terms[kind]);
            further.retain(|term| !known.contains(term));
            let further = self.logic.all(further);
            let inner = self.term_rules(further, kind, at);
            rules.extend((!inner.is_empty()).then_some(Rule::OfKind(kind, inner)));
        }
        rules
    }

    /// Terms share their parts, so written out as a tree they could grow without bound.
    fn term_rules(&mut self, term: TermId, kind: Kind, at: &str) -> Rules {
        let is_flat = |term: &TermId| self.logic.peek(*term).children().is_empty();
        let is_simple = self.logic.peek(term).children().iter().all(is_flat);
        if is_flat(&term) && self.nesting < MOST_NESTING || is_simple && self.nesting < 2 {
            return self.term_body(term, kind, at);
        }
        vec![Rule::Shared(self.function_of(Source::Term(term, kind), at))]
    }

    pub(super) fn term_body(&mut self, term: TermId, kind: Kind, at: &str) -> Rules {
        self.nesting += 1;
        let shape = self.logic.get(term);
        let mut inner = |term: &TermId| self.term_rules(*term, kind, at);
        let rules = match &*shape {
            Term::All(parts) => parts.iter().flat_map(inner).collect(),
            Term::Any(parts) => union(at, false, parts.iter().map(inner)),
            Term::One(parts) => union(at, true, parts.iter().map(inner)),
            Term::Not(part) => vec![Rule::Not(at.to_owned(), None, inner(part))],
            Term::If([test, then, otherwise]) => {
                vec![Rule::Condition {
                    test: inner(test),
                    then: inner(then),
                    otherwise: inner(otherwise),
                }]
            }
            Term::Atom(atom) => self.atom_rules(atom, kind, at),
        };
        self.nesting -= 1;
        rules
    }

    fn atom_rules(&mut self, atom: &Atom, kind: Kind, place: &str) -> Rules {
        let at = place.to_owned();
        vec![match atom {
            Atom::Values(values) => Rule::Values(at, values.clone()),
            Atom::Integer(integer) => {
                Rule::Types(at, Types { kinds: Kinds::only(Kind::Number), integer: Some(*integer) })
            }
            Atom::Bound(bound, limit) => Rule::Bound(at, *bound, *limit),
            Atom::MultipleOf(divisor) => Rule::MultipleOf(at, *divisor),
            Atom::MinSize(min) => Rule::MinSize(at, kind, *min),
            Atom::MaxSize(max) => Rule::MaxSize(at, kind, *max),
            Atom::Pattern(pattern) => Rule::Pattern(at, *pattern),
            Atom::Format(format) => Rule::Format(at, format.clone()),
            Atom::User(keyword) => Rule::Keyword(at, keyword.clone()),
            Atom::Data(rule) => Rule::Data(at, rule.clone()),
            Atom::Item(index, schema) => {
                let mut prefix = vec![Vec::new(); *index];
                prefix.push(self.schema_rules(*schema, place));
                Rule::Prefix(prefix)
            }
            Atom::Items(from, schema) => Rule::Items(*from, self.schema_rules(*schema, place)),
            Atom::Unique => Rule::Unique(at),
            Atom::Contains { schema, min, max } => Rule::Contains {
                max: max.map(|max| (at.clone(), max)),
                min: (at, *min),
                evaluates: false,
                wanted: self.clause(*schema).unwrap_or_default(),
                rules: self.schema_rules(*schema, place),
            },
            Atom::Has(key) => Rule::Required(at, vec![self.logic.name(*key).to_owned()]),
            Atom::Property(key, schema) => {
                let key = self.logic.name(*key).to_owned();
                return properties(vec![(key, self.schema_rules(*schema, place))]);
            }
            Atom::Matching(pattern, schema) => Rule::Members {
                named: Vec::new(),
                patterns: vec![(at, *pattern, self.schema_rules(*schema, place))],
                rest: vec![Rule::Unevaluated],
            },
            Atom::Others(cover, schema) => {
                let rest = [Rule::Additional].into_iter().chain(self.schema_rules(*schema, place));
                self.beside(cover, rest.collect(), place)
            }
            Atom::Names(schema) => Rule::Names(self.schema_rules(*schema, place)),
            Atom::Unevaluated(covers, schema) => self.unevaluated(covers, *schema, kind, place),
        }]
    }

    /// Passes the members that a cover names, and applies `rest` to the others.
    fn beside(&self, cover: &Cover, rest: Rules, at: &str) -> Rule {
        let named = cover.keys.iter().map(|key| (self.logic.name(*key).to_owned(), Vec::new()));
        let patterns = cover.patterns.iter().map(|pattern| (at.to_owned(), *pattern, Vec::new()));
        Rule::Members { named: named.collect(), patterns: patterns.collect(), rest }
    }

    fn unevaluated(
        &mut self,
        covers: &[(TermId, Cover)],
        schema: SchemaId,
        kind: Kind,
        at: &str,
    ) -> Rule {
        let mut rules = Vec::new();
        for (guard, cover) in covers {
            let mut evaluate = match (kind, cover.everything) {
                (Kind::Array, true) => vec![Rule::Items(0, Vec::new())],
                (Kind::Array, false) => vec![Rule::Prefix(vec![Vec::new(); cover.prefix])],
                (_, true) => vec![self.beside(cover, Vec::new(), at)],
                (_, false) => vec![self.beside(cover, vec![Rule::Unevaluated], at)],
            };
            evaluate.extend(cover.contains.iter().map(|schema| Rule::Contains {
                min: (at.to_owned(), 0),
                max: None,
                evaluates: true,
                wanted: String::new(),
                rules: self.schema_rules(*schema, at),
            }));
            // Unlike the test of a condition, this one evaluates nothing itself.
            let tests = vec![self.term_rules(*guard, kind, at)];
            rules.push(Rule::ByTest { tests, branches: vec![evaluate, Vec::new()] });
        }
        let rest = self.schema_rules(schema, at);
        rules.push(if kind == Kind::Array {
            Rule::UnevaluatedItems(rest)
        } else {
            Rule::UnevaluatedMembers(rest)
        });
        Rule::Track(rules)
    }
}

fn union(at: &str, is_exclusive: bool, branches: impl Iterator<Item = Rules>) -> Rules {
    let (at, branches): (_, Vec<Rules>) = (at.to_owned(), branches.collect());
    let names = (0..branches.len()).map(|index| format!("branch {index}")).collect();
    vec![match branches.is_empty() {
        true => Rule::Never(at),
        false => Rule::Union { at, is_exclusive, names, tag: None, bearing: None, branches },
    }]
}

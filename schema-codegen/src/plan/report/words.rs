//! Says in words what `contains` and `not` ask for. The words are exact, or there are none.

use super::Planner;
use crate::analyze::{Atom, Bound, Key, SchemaId, Term, TermId, Terms};
use crate::graph::{Format, Literal, NodeId};
use schema_runtime::__private::{Kind, Kinds, Report};

const EQUAL_TO: &str = Report::EQUAL_TO;
/// More values, keys or rules than these make no readable sentence.
const MOST_LISTED: usize = 8;
const MOST_RULES: usize = 4;
/// How many objects deep a member is described.
const MOST_DEPTH: usize = 3;

impl Planner<'_, '_> {
    /// What follows "2 items", for those that a schema accepts.
    pub(super) fn wanted_items(&mut self, id: NodeId) -> String {
        let schema = self.logic.node(id);
        let by_name = self.given_name(id).map(|name| format!("matching {name}"));
        self.clause(schema).or(by_name).unwrap_or_default()
    }

    /// `equal to "fri"`, `of type string`, `whose "job" is "pilot"`.
    pub(super) fn clause(&mut self, schema: SchemaId) -> Option<String> {
        let terms = self.logic.terms_of(schema);
        if let Some(values) = self.values(terms) {
            return Some(format!("{EQUAL_TO}{values}"));
        }
        if let Some(types) = self.types(terms) {
            return Some(format!("of type {types}"));
        }
        let kind = subject(terms)?;
        let parts = match kind {
            Kind::Object => self.member_clauses(terms[kind], "", 1)?,
            _ => self.each_rule(terms[kind], kind)?.into_iter().map(|it| it.participle).collect(),
        };
        list(parts, "and", MOST_RULES)
    }

    /// What a value must be like to fail a schema, and the JSON type of which that is true. For
    /// objects and arrays it is given only where no member or item that is there is to blame.
    pub(super) fn demand_of_not(&mut self, schema: SchemaId) -> Option<(Kind, String)> {
        let mut terms = self.logic.terms_of(schema);
        if self.values(terms).is_some() {
            return None;
        }
        // `"name": true` only exempts a key from `additionalProperties`.
        let mut rules = self.logic.conjuncts(terms[Kind::Object]);
        rules.retain(|rule| match self.logic.as_atom(*rule) {
            Some(&Atom::Property(_, member)) => self.logic.terms_of(member) != Terms::ANY,
            _ => true,
        });
        terms[Kind::Object] = self.logic.all(rules);
        let kind = subject(terms)?;
        let demand = match (kind, self.logic.as_atom(terms[kind]).cloned()) {
            (Kind::Array | Kind::Object, _) if terms[kind] == TermId::TRUE => {
                format!("must not be an {}", kind.name())
            }
            (_, _) if terms[kind] == TermId::TRUE => format!("must not be a {}", kind.name()),
            (Kind::Object, atom) => format!("a key {} is required", self.missing_key(atom?)?),
            (Kind::Array, Some(Atom::Unique)) => "must contain two equal items".to_owned(),
            (Kind::Array, Some(Atom::Items(0, items))) => {
                let wanted = self.logic.complement(items);
                let wanted = self.clause(wanted).or_else(|| {
                    let terms = self.logic.terms_of(items);
                    Some(format!("other than {}", self.values(terms)?))
                })?;
                match wanted.strip_prefix(EQUAL_TO) {
                    Some(values) => format!("must contain {values}"),
                    None => format!("must contain an item {wanted}"),
                }
            }
            (Kind::Array, _) => return None,
            _ => {
                let rules = self.each_rule(terms[kind], kind)?.into_iter().enumerate();
                // "be 1 or more and 9 or less"
                let verbs = rules.map(|(index, it)| match it.verb.strip_prefix("be ") {
                    Some(rest) if index > 0 => rest.to_owned(),
                    _ => it.verb,
                });
                format!("must not {}", list(verbs.collect(), "and", MOST_RULES)?)
            }
        };
        Some((kind, demand))
    }

    /// The kind of key that would break a rule about all keys.
    fn missing_key(&mut self, atom: Atom) -> Option<String> {
        match atom {
            Atom::Others(cover, SchemaId::NEVER) => {
                let keys = cover.keys.iter().map(|key| self.quoted(*key));
                let patterns = cover.patterns.iter().map(|id| self.graph[*id].source());
                let known = keys.chain(patterns.map(|it| format!("those matching {it}")));
                Some(format!("other than {}", list(known.collect(), "and", MOST_LISTED)?))
            }
            Atom::Matching(pattern, SchemaId::NEVER) => {
                Some(format!("matching the pattern {}", self.graph[pattern].source()))
            }
            Atom::Names(names) => {
                let names = self.logic.term(names, Kind::String);
                if let Some(values) = self.values(Terms::only(Kind::String, names)) {
                    return Some(format!("other than {values}"));
                }
                let wanted = self.logic.not(names);
                let wanted = self.logic.schema_of(Terms::only(Kind::String, wanted));
                self.clause(wanted)
            }
            _ => None,
        }
    }

    fn values(&mut self, terms: Terms) -> Option<String> {
        let values = self.logic.finite_values(terms)?;
        list(
            values.iter().take(MOST_LISTED + 1).map(Literal::to_string).collect(),
            "or",
            MOST_LISTED,
        )
    }

    /// The names of the types, if a schema asks for nothing else.
    fn types(&self, terms: Terms) -> Option<String> {
        let name = |kind: Kind| match self.logic.as_atom(terms[kind]) {
            Some(Atom::Integer(_)) => Some("integer".to_owned()),
            _ => (terms[kind] == TermId::TRUE).then(|| kind.name().to_owned()),
        };
        list(terms.kinds().iter().map(name).collect::<Option<_>>()?, "or", MOST_RULES)
    }

    fn quoted(&self, key: Key) -> String {
        Literal::String(self.logic.name(key).to_owned()).to_string()
    }

    /// `prefix` names the members that lead to the object, as in `"seat".`.
    fn member_clauses(&mut self, term: TermId, prefix: &str, depth: usize) -> Option<Vec<String>> {
        let members = self.logic.members(term);
        let is_plain = members.rest.is_empty()
            && members.others.is_empty()
            && members.matching.is_empty()
            && members.names.is_empty();
        (is_plain && members.keys.len() <= MOST_RULES && depth <= MOST_DEPTH).then_some(())?;
        let mut clauses = Vec::new();
        for key in &members.keys {
            let (schema, _) = self.logic.member_schema(&members, *key);
            let (terms, name) = (self.logic.terms_of(schema), self.quoted(*key));
            let name = format!("{prefix}{name}");
            let if_any = if members.required.contains(key) { "" } else { ", if any," };
            if terms == Terms::ANY || terms == Terms::NEVER {
                let has = if terms == Terms::ANY { "with" } else { "without" };
                clauses.push(format!("{has} {name}"));
            } else if let Some(values) = self.values(terms) {
                clauses.push(format!("whose {name}{if_any} is {values}"));
            } else if let Some(types) = self.types(terms) {
                clauses.push(format!("whose {name}{if_any} is of type {types}"));
            } else if subject(terms)? == Kind::Object {
                if_any.is_empty().then_some(())?;
                let inner = terms[Kind::Object];
                clauses.extend(self.member_clauses(inner, &format!("{name}."), depth + 1)?);
            } else {
                let kind = subject(terms)?;
                let rules = self.each_rule(terms[kind], kind)?;
                clauses
                    .extend(rules.iter().map(|it| format!("whose {name}{if_any} {}", it.present)));
            }
        }
        Some(clauses)
    }

    fn each_rule(&self, term: TermId, kind: Kind) -> Option<Vec<Phrase>> {
        let rule = |part: TermId| match self.logic.peek(part) {
            Term::Atom(atom) => self.phrase(atom, kind),
            _ => None,
        };
        self.logic.conjuncts(term).into_iter().map(rule).collect()
    }

    fn phrase(&self, atom: &Atom, kind: Kind) -> Option<Phrase> {
        let size = |bound: &str, count: u64| {
            let unit = if kind == Kind::String { "character" } else { "item" };
            let rest = format!("{bound} {count} {unit}{}", if count == 1 { "" } else { "s" });
            Phrase::new(["have", "has", "with"], &rest)
        };
        let is = |rest: String| Phrase::new(["be", "is", "being"], &rest);
        Some(match atom {
            Atom::Integer(_) => is("an integer".to_owned()),
            Atom::MultipleOf(divisor) => is(format!("a multiple of {divisor}")),
            Atom::Bound(bound, limit) => {
                let rest = match bound {
                    Bound::AtLeast => format!("{limit} or more"),
                    Bound::Above => format!("more than {limit}"),
                    Bound::AtMost => format!("{limit} or less"),
                    Bound::Below => format!("less than {limit}"),
                };
                Phrase::new(["be", "is", "of"], &rest)
            }
            Atom::MinSize(count) => size("at least", *count),
            Atom::MaxSize(count) => size("at most", *count),
            Atom::Pattern(id) => {
                let pattern = format!("the pattern {}", self.graph[*id].source());
                Phrase::new(["match", "matches", "matching"], &pattern)
            }
            Atom::Format(format) => {
                let name = match format {
                    Format::Standard(standard) => standard.name(),
                    Format::User { name, .. } => name,
                };
                Phrase::new(["have", "has", "with"], &format!("the format {name}"))
            }
            _ => return None,
        })
    }
}

/// One rule, as it follows "must not", a member's name and "2 items".
struct Phrase {
    verb: String,
    present: String,
    participle: String,
}

impl Phrase {
    fn new(verbs: [&str; 3], rest: &str) -> Phrase {
        let [verb, present, participle] = verbs.map(|verb| format!("{verb} {rest}"));
        Phrase { verb, present, participle }
    }
}

/// The one JSON type that a schema allows, or else the one that it has rules for.
fn subject(terms: Terms) -> Option<Kind> {
    let kinds = match terms.kinds() {
        Kinds::ALL => Kind::ALL.into_iter().filter(|kind| terms[*kind] != TermId::TRUE).collect(),
        kinds => kinds,
    };
    kinds.iter().next().filter(|_| kinds.len() == 1)
}

/// `a, b or c`. `None` for no parts, and for more than `most`.
fn list(mut parts: Vec<String>, conjunction: &str, most: usize) -> Option<String> {
    let last = parts.pop().filter(|_| parts.len() < most)?;
    Some(if parts.is_empty() { last } else { format!("{} {conjunction} {last}", parts.join(", ")) })
}

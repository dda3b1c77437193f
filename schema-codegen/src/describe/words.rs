//! Terms in English. The words are exact, or they only say where to look.
//!
//! A term about an object is a clause: "`to` is present". Any other is a phrase, which can follow
//! "is": "at least 1", "at most 3 characters long".

use super::Describer;
use super::atoms::{NO_KEY, size};
use super::markdown::{code, key, list};
use crate::analyze::{Atom, Key, Schema, SchemaId, Term, TermId, Terms, group_by};
use crate::graph::Literal;
use schema_runtime::__private::{Kind, Kinds};

/// More terms than this make no readable sentence.
const MOST_TERMS: usize = 32;

impl Describer<'_, '_> {
    pub(super) fn rule(&mut self, term: TermId, kind: Kind) -> String {
        self.exactly(term, kind).unwrap_or_else(|| {
            let keys = self.logic.mentioned_keys(&[term]).into_iter().map(|it| self.key(it));
            match list(keys.collect(), "and") {
                Some(keys) => format!("the schema has a further condition on {keys}"),
                None => "the schema has a further condition".to_owned(),
            }
        })
    }

    pub(super) fn exactly(&mut self, term: TermId, kind: Kind) -> Option<String> {
        self.steps = MOST_TERMS;
        self.term(term, kind)
    }

    pub(super) fn rule_for_keys(&mut self, names: SchemaId) -> Option<String> {
        let term = Some(self.logic.term(names, Kind::String)).filter(|it| *it != TermId::TRUE)?;
        Some(format!("each key: {}", self.rule(term, Kind::String)))
    }

    pub(super) fn value_or_hint(&mut self, schema: SchemaId) -> String {
        self.steps = MOST_TERMS;
        let terms = self.logic.terms_of(schema);
        self.by_kinds(terms).unwrap_or_else(|| "the schema has rules for this value".to_owned())
    }

    pub(super) fn key(&self, name: Key) -> String {
        key(&format!("{}{}", self.prefix, self.logic.name(name)))
    }

    /// A clause on a member. One on the members inside it names those, as in `room.wing`.
    pub(super) fn member(
        &mut self,
        name: Key,
        schema: SchemaId,
        is_required: bool,
    ) -> Option<String> {
        self.steps = self.steps.checked_sub(1)?;
        let terms = self.logic.terms_of(schema);
        let inner = self.logic.conjuncts(terms[Kind::Object]);
        let is_plain = |term: &TermId| match self.logic.as_atom(*term) {
            Some(Atom::Property(..)) => true,
            Some(Atom::Has(_)) => is_required,
            _ => false,
        };
        let others = Kind::ALL.into_iter().filter(|kind| *kind != Kind::Object);
        let says_no_type = others.into_iter().all(|kind| terms[kind] == TermId::TRUE);
        if says_no_type && !inner.is_empty() && inner.iter().all(is_plain) {
            let prefix = format!("{}{}.", self.prefix, self.logic.name(name));
            return self.with_prefix(prefix, |it| it.term(terms[Kind::Object], Kind::Object));
        }
        let subject = self.key(name) + if is_required { "" } else { ", if present," };
        if is_required && terms == Terms::ANY {
            return Some(format!("{subject} is present"));
        }
        let value = self.with_prefix(String::new(), |it| it.value(schema))?;
        Some(match value.strip_prefix("matching ") {
            Some(pattern) => format!("{subject} matches {pattern}"),
            None => format!("{subject} is {value}"),
        })
    }

    fn with_prefix<T>(&mut self, prefix: String, words: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.prefix, prefix);
        let words = words(self);
        self.prefix = outer;
        words
    }

    /// The keys, if each of several terms only asks for one.
    fn present_keys(&self, terms: &[TermId]) -> Option<String> {
        let present = |term: &TermId| self.logic.as_presence(*term).filter(|(_, is)| *is);
        let keys = terms.iter().map(|term| Some(self.key(present(term)?.0)));
        list(keys.collect::<Option<Vec<_>>>().filter(|keys| keys.len() > 1)?, "and")
    }

    /// A shorter way to say some common rules about keys.
    fn idiom(&mut self, term: TermId) -> Option<String> {
        Some(match &*self.logic.get(term) {
            Term::All(parts) => format!("{} are present", self.present_keys(parts)?),
            Term::One(parts) => {
                format!("exactly one of {} is present", self.present_keys(parts)?)
            }
            Term::Not(inner) => {
                let keys = self.present_keys(&self.logic.conjuncts(*inner))?;
                format!("{keys} are not present together")
            }
            Term::Any(parts) => match self.present_keys(parts) {
                Some(keys) => format!("at least one of {keys} is present"),
                None => {
                    let members = parts.iter().map(|part| match self.logic.as_atom(*part)? {
                        Atom::Property(name, schema) => Some((*name, *schema)),
                        _ => None,
                    });
                    let members = group_by(members.collect::<Option<Vec<_>>>()?);
                    let [(name, schemas)] = <[_; 1]>::try_from(members).ok()?;
                    let schema = self.logic.any_schemas(schemas);
                    self.member(name, schema, false)?
                }
            },
            Term::Atom(_) | Term::If(_) => return None,
        })
    }

    /// A phrase for any value of a schema.
    pub(super) fn value(&mut self, schema: SchemaId) -> Option<String> {
        self.steps = self.steps.checked_sub(1)?;
        let terms = self.logic.terms_of(schema);
        let name = match *self.logic.schema(schema) {
            Schema::Node(id) if self.logic.finite_values(terms).is_none() => {
                let mut nodes = self.logic.graph.with_conjuncts([id]).into_iter();
                let named = nodes.find(|id| self.logic.graph[*id].is_named());
                let named = named.filter(|id| {
                    let named = self.logic.node(*id);
                    self.logic.terms_of(named) == terms
                });
                named.and_then(|id| self.logic.graph[id].name())
            }
            _ => None,
        };
        name.map(|name| format!("a valid {}", key(name))).or_else(|| self.by_kinds(terms))
    }

    fn by_kinds(&mut self, terms: Terms) -> Option<String> {
        if let Some(values) = self.logic.finite_values(terms) {
            return Some(any_of(&values).unwrap_or_else(|| "never valid".to_owned()));
        }
        let complement = Terms(terms.0.map(|term| self.logic.not(term)));
        if let Some(values) = self.logic.finite_values(complement) {
            return Some(any_of(&values).map_or("anything".to_owned(), |it| format!("not {it}")));
        }
        let is_typed = terms.kinds() != Kinds::ALL;
        let mut parts = Vec::new();
        for kind in terms.kinds().iter().filter(|it| is_typed || terms[*it] != TermId::TRUE) {
            let mut rules = self.logic.conjuncts(terms[kind]);
            let count = rules.len();
            rules.retain(|rule| !matches!(self.logic.as_atom(*rule), Some(Atom::Integer(_))));
            let noun = if rules.len() < count { "an integer" } else { noun(kind) };
            let rules = self.logic.all(rules);
            parts.push(match (rules, kind, is_typed) {
                (TermId::TRUE, _, true) => noun.to_owned(),
                (TermId::TRUE, _, false) => "an integer (if a number)".to_owned(),
                (_, Kind::Object, true) => format!("{noun} in which {}", self.nested(rules, kind)?),
                (_, Kind::Object, false) => format!("such that {}", self.nested(rules, kind)?),
                (_, _, true) => format!("{noun} ({})", self.term(rules, kind)?),
                (_, _, false) => self.term(terms[kind], kind)?,
            });
        }
        list(parts, if is_typed { "or" } else { "and" })
    }

    /// In parentheses, if it has several parts.
    pub(super) fn nested(&mut self, term: TermId, kind: Kind) -> Option<String> {
        if let Some(words) = self.idiom(term) {
            return Some(words);
        }
        if let Term::All(parts) = &*self.logic.get(term) {
            let parts = self.conjuncts(parts, kind)?;
            let is_one = parts.len() == 1;
            return list(parts, "and").map(|it| if is_one { it } else { format!("({it})") });
        }
        let is_simple = matches!(self.logic.peek(term), Term::Atom(_) | Term::Not(_));
        self.term(term, kind).map(|words| if is_simple { words } else { format!("({words})") })
    }

    fn each(&mut self, terms: &[TermId], kind: Kind) -> Option<Vec<String>> {
        terms.iter().map(|term| self.nested(*term, kind)).collect()
    }

    fn term(&mut self, term: TermId, kind: Kind) -> Option<String> {
        self.steps = self.steps.checked_sub(1)?;
        if let Some((name, is_present)) = self.logic.as_presence(term) {
            let state = if is_present { "present" } else { "absent" };
            return Some(format!("{} is {state}", self.key(name)));
        }
        if let Some(words) = self.idiom(term) {
            return Some(words);
        }
        match *self.logic.get(term) {
            Term::Atom(ref atom) => self.atom(atom, kind),
            Term::All(ref parts) => list(self.conjuncts(parts, kind)?, "and"),
            Term::Any(ref parts) => list(self.each(parts, kind)?, "or"),
            Term::One(ref parts) => {
                Some(format!("exactly one of these holds: {}", self.each(parts, kind)?.join("; ")))
            }
            Term::Not(inner) if kind == Kind::Object => {
                let words = self.nested(inner, kind)?;
                Some(match words.strip_prefix(NO_KEY) {
                    Some(rest) => format!("there is a key{rest}"),
                    None => format!("it is not so that {words}"),
                })
            }
            Term::Not(inner) => Some(format!("not {}", self.nested(inner, kind)?)),
            Term::If([test, then, otherwise]) => {
                let test = self.term(test, kind)?;
                let mut outcome = |term| match term {
                    TermId::TRUE => Some(None),
                    TermId::FALSE => Some(Some("it is invalid".to_owned())),
                    _ if self.logic.is_rule(term) => self.nested(term, kind).map(Some),
                    _ => self.term(term, kind).map(Some),
                };
                Some(match (outcome(then)?, outcome(otherwise)?) {
                    (Some(then), Some(other)) => format!("if {test}, then {then}; if not, {other}"),
                    (Some(then), None) => format!("if {test}, then {then}"),
                    (None, other) => format!("unless {test}, {}", other?),
                })
            }
        }
    }

    /// "`a` is present" and "`a`, if present, is 1" become "`a` is 1".
    fn conjuncts(&mut self, terms: &[TermId], kind: Kind) -> Option<Vec<String>> {
        let atoms = Vec::from_iter(terms.iter().map(|term| self.logic.as_atom(*term).cloned()));
        let has = |wanted: &dyn Fn(&Atom) -> bool| atoms.iter().flatten().any(wanted);
        let mut parts = Vec::new();
        for (term, atom) in terms.iter().zip(&atoms) {
            match *atom {
                Some(Atom::Has(name))
                    if has(&|it| matches!(it, Atom::Property(own, _) if *own == name)) => {}
                Some(Atom::Property(name, schema)) if has(&|it| *it == Atom::Has(name)) => {
                    parts.push(self.member(name, schema, true)?);
                }
                Some(Atom::Property(_, schema)) if self.logic.terms_of(schema) == Terms::ANY => {}
                Some(Atom::MaxSize(max))
                    if has(&|it| matches!(it, Atom::MinSize(min) if *min <= max)) => {}
                Some(Atom::MinSize(min))
                    if has(&|it| matches!(it, Atom::MaxSize(max) if *max >= min)) =>
                {
                    let maxima = atoms.iter().flatten();
                    let maxima = maxima.filter_map(|it| {
                        if let Atom::MaxSize(max) = it { Some(*max) } else { None }
                    });
                    let max = maxima.min()?;
                    let range = if max == min { "exactly".to_owned() } else { format!("{min} to") };
                    parts.push(size(&range, max, kind));
                }
                _ => parts.push(self.nested(*term, kind)?),
            }
        }
        Some(parts)
    }
}

pub(super) fn any_of(values: &[Literal]) -> Option<String> {
    list(values.iter().map(|value| code(&value.to_string())).collect(), "or")
}

pub(super) fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "`null`",
        Kind::Boolean => "a boolean",
        Kind::Number => "a number",
        Kind::String => "a string",
        Kind::Array => "an array",
        Kind::Object => "an object",
    }
}

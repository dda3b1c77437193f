//! Verdicts at compile time, on tag values, defaults and examples.

use super::{Atom, Cover, Logic, SchemaId, Term, TermId};
use crate::graph::{Format, Integer, Literal};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Divisor;

/// `None` where only run time can tell: a user's function, a step limit, or how a number is spelled.
type Verdict = Option<bool>;

/// Verdicts by term and by the address of the value, which keep shared subterms from repeating.
pub(crate) type Known = FxHashMap<(TermId, *const Literal), Verdict>;

impl Logic<'_> {
    pub fn accepts(&mut self, schema: SchemaId, value: &Literal) -> Verdict {
        self.judge_schema(schema, value, &mut Known::default())
    }

    /// `term` must be about values of this JSON type.
    pub fn holds(&mut self, term: TermId, value: &Literal) -> Verdict {
        self.judge(term, value, &mut Known::default())
    }

    /// False also where only run time can tell.
    pub fn holds_for_all(&mut self, term: TermId, values: &[Literal]) -> bool {
        if let Some(listed) = self.as_values(term) {
            let listed: FxHashSet<&Literal> = listed.iter().collect();
            return values.iter().all(|value| listed.contains(value));
        }
        values.iter().all(|value| self.holds(term, value) == Some(true))
    }

    /// Whether the cover has this key.
    pub fn covers_name(&mut self, cover: &Cover, name: &str) -> Verdict {
        let key = self.key(name);
        if cover.everything || cover.keys.binary_search(&key).is_ok() {
            return Some(true);
        }
        some(cover.patterns.iter().map(|pattern| self.graph[*pattern].is_match(name)))
    }

    /// Every value that `known` has seen must still be where it was.
    pub fn judge_schema(
        &mut self,
        schema: SchemaId,
        value: &Literal,
        known: &mut Known,
    ) -> Verdict {
        let term = self.term(schema, value.kind());
        self.judge(term, value, known)
    }

    fn judge(&mut self, term: TermId, value: &Literal, known: &mut Known) -> Verdict {
        if term == TermId::TRUE || term == TermId::FALSE {
            return Some(term == TermId::TRUE);
        }
        if let Some(values) = self.as_values(term) {
            self.spend(values.len() / 16);
            return Some(values.contains(value));
        }
        let entry = (term, std::ptr::from_ref(value));
        if let Some(verdict) = known.get(&entry) {
            return *verdict;
        }
        let verdict = match &*self.get(term) {
            Term::Atom(atom) => self.judge_atom(atom, value, known),
            Term::All(terms) => every(terms.iter().map(|term| self.judge(*term, value, known))),
            Term::Any(terms) => some(terms.iter().map(|term| self.judge(*term, value, known))),
            Term::One(terms) => {
                count(terms.iter().map(|term| self.judge(*term, value, known))).map(|n| n == 1)
            }
            Term::Not(term) => self.judge(*term, value, known).map(|holds| !holds),
            Term::If([test, then, otherwise]) => (self.judge(*test, value, known))
                .and_then(|holds| self.judge(if holds { *then } else { *otherwise }, value, known)),
        };
        known.insert(entry, verdict);
        verdict
    }

    fn judge_atom(&mut self, atom: &Atom, value: &Literal, known: &mut Known) -> Verdict {
        match (atom, value) {
            (Atom::MinSize(min), _) => Some(size(value) >= *min),
            (Atom::MaxSize(max), _) => Some(size(value) <= *max),
            (Atom::Integer(Integer::BySpelling), Literal::Number(n)) if n.is_integer() => None,
            (Atom::Integer(_), Literal::Number(n)) => Some(n.is_integer()),
            (Atom::Bound(bound, limit), Literal::Number(n)) => Some(bound.admits(n.cmp(limit))),
            (Atom::MultipleOf(by), Literal::Number(n)) => Some(n.is_multiple_of(Divisor::of(*by))),
            (Atom::Pattern(pattern), Literal::String(text)) => self.graph[*pattern].is_match(text),
            (Atom::Format(Format::Standard(format)), Literal::String(text)) => format.accepts(text),
            (Atom::Unevaluated(covers, schema), _) => {
                let mut evaluated = Cover::default();
                for (guard, cover) in covers {
                    if self.judge(*guard, value, known)? {
                        evaluated.add(cover);
                    }
                }
                self.judge_atom(&Atom::Others(evaluated, *schema), value, known)
            }
            (_, Literal::Array(items)) => self.judge_array(atom, items, known),
            (Atom::Has(key), Literal::Object(members)) => {
                Some(members.contains_key(self.name(*key)))
            }
            (Atom::Property(key, schema), Literal::Object(members)) => {
                match members.get(self.name(*key)) {
                    Some(member) => self.judge_schema(*schema, member, known),
                    None => Some(true),
                }
            }
            (Atom::User(_) | Atom::Data(_), _) => None,
            (_, Literal::Object(members)) => every(
                members.iter().map(|(name, member)| self.judge_member(atom, name, member, known)),
            ),
            _ => None,
        }
    }

    fn judge_array(&mut self, atom: &Atom, items: &[Literal], known: &mut Known) -> Verdict {
        let mut judge = |schema: &SchemaId, item| self.judge_schema(*schema, item, known);
        match atom {
            Atom::Item(index, schema) => {
                items.get(*index).map_or(Some(true), |item| judge(schema, item))
            }
            Atom::Items(from, schema) => {
                every(items.iter().skip(*from).map(|item| judge(schema, item)))
            }
            Atom::Unique => Some(items.iter().collect::<FxHashSet<_>>().len() == items.len()),
            Atom::Contains { schema, min, max } => {
                count(items.iter().map(|item| judge(schema, item)))
                    .map(|found| found >= *min && max.is_none_or(|max| found <= max))
            }
            Atom::Others(cover, _) if cover.everything => Some(true),
            Atom::Others(cover, schema) => every(items.iter().skip(cover.prefix).map(|item| {
                some(cover.contains.iter().chain([schema]).map(|schema| judge(schema, item)))
            })),
            _ => None,
        }
    }

    fn judge_member(
        &mut self,
        atom: &Atom,
        name: &str,
        member: &Literal,
        known: &mut Known,
    ) -> Verdict {
        let (applies, schema) = match atom {
            Atom::Names(schema) => return self.accepts(*schema, &Literal::String(name.to_owned())),
            Atom::Matching(pattern, schema) => (self.graph[*pattern].is_match(name)?, schema),
            Atom::Others(cover, schema) => (!self.covers_name(cover, name)?, schema),
            _ => return None,
        };
        if applies { self.judge_schema(*schema, member, known) } else { Some(true) }
    }
}

fn size(value: &Literal) -> u64 {
    match value {
        Literal::String(text) => text.chars().count() as u64,
        Literal::Array(items) => items.len() as u64,
        Literal::Object(members) => members.len() as u64,
        _ => 0,
    }
}

fn some(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    let mut result = Some(false);
    for verdict in verdicts {
        match verdict {
            Some(true) => return verdict,
            Some(false) => {}
            None => result = None,
        }
    }
    result
}

fn every(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    some(verdicts.map(|verdict| verdict.map(|holds| !holds))).map(|fails| !fails)
}

fn count(verdicts: impl Iterator<Item = Verdict>) -> Option<u64> {
    verdicts.map(|verdict| verdict.map(u64::from)).sum()
}

//! The deciders that look at one member: at its value, its JSON type or its pattern.

use super::cells::{Presence, View};
use super::deciders::{By, Column, Decider, Outcome};
use crate::analyze::{Atom, Key, SchemaId, TagState, TermId, Terms, distinct, group_by};
use crate::edition;
use crate::lower::Lowerer;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// What the facts say of the value at a path.
    pub(super) fn declared_at(&mut self, term: TermId, path: &[Key]) -> SchemaId {
        let Some((first, rest)) = path.split_first() else { return SchemaId::ANY };
        let view = self.view(term);
        let (schema, _) = self.logic.member_schema(&view.facts, *first);
        let inner = self.logic.term(schema, Kind::Object);
        if rest.is_empty() { schema } else { self.declared_at(inner, rest) }
    }

    /// The view's facts, and all that an assumption can simplify.
    fn fixed_and_open(&mut self, view: &View) -> (TermId, TermId) {
        let is_open = |part: &TermId| {
            self.logic.is_rule(*part)
                || matches!(self.logic.as_atom(*part), Some(Atom::Unevaluated(..)))
        };
        let (open, fixed): (Vec<_>, Vec<_>) =
            self.logic.conjuncts(view.term).into_iter().partition(is_open);
        (self.logic.all(fixed), self.logic.all(open))
    }

    pub(super) fn tag_decider(&mut self, view: &View, path: &[Key]) -> Decider {
        let rules = view.rules_by_key.get(&path[0]).cloned().unwrap_or_default();
        let (fixed, open) = self.fixed_and_open(view);
        let (tag, declared) = (self.logic.tag_at(path, &rules), self.declared_at(view.term, path));
        let terms = self.logic.terms_of(declared);
        let listed = self.logic.finite_values(terms);
        let other = listed.is_none().then_some(TagState::Other);
        let mut values = listed.unwrap_or_else(|| {
            let known = [Kind::String, Kind::Number].map(|kind| self.known_values(declared, kind));
            distinct(known.concat().into_iter().chain(tag.values.clone()))
        });
        values.retain(|value| self.logic.accepts(declared, value) != Some(false));
        let is_always_there = (1..=path.len()).all(|end| {
            let outer = self.declared_at(view.term, &path[..end - 1]);
            let outer = if end == 1 { view.term } else { self.logic.term(outer, Kind::Object) };
            self.view(outer).facts.required.contains(&path[end - 1])
        });
        let absent = (!is_always_there).then_some(TagState::Absent);
        let mut columns = Vec::new();
        for state in values.into_iter().map(TagState::Is).chain(other).chain(absent) {
            let own = match (path, &state) {
                _ if self.logic.is_exhausted() => break,
                ([key], TagState::Absent) => self.logic.lacks(*key),
                ([key], TagState::Other) => self.logic.has(*key),
                ([_], TagState::Is(value)) => {
                    let schema = self.logic.values_schema(std::slice::from_ref(value));
                    self.logic.tag_term(path, schema)
                }
                _ => TermId::TRUE,
            };
            let left = self.logic.assume_tag(open, &tag, &state);
            columns.extend(self.column(Outcome::Tag(state), &[fixed, own, left], String::new()));
        }
        Decider { tag: Some(tag), ..Decider::new(By::Tag(path.to_vec()), rules, columns) }
    }

    /// The rules on a member, and the schemas that they give it.
    fn schemas_in_rules(&mut self, view: &View, key: Key) -> (Vec<TermId>, Vec<SchemaId>) {
        let rules = view.rules_by_key.get(&key).cloned().unwrap_or_default();
        let schemas = self.logic.subterms(&rules).into_iter().filter_map(|part| {
            match self.logic.as_atom(part) {
                Some(Atom::Property(other, schema)) if *other == key => Some(*schema),
                _ => None,
            }
        });
        let schemas = schemas.collect();
        (rules, schemas)
    }

    fn absent_column(&mut self, view: &View, key: Key) -> Option<Column> {
        let lacks = self.logic.lacks(key);
        self.column(Outcome::Passes(lacks), &[view.term, lacks], "Unspecified".to_owned())
    }

    /// A column for each set of JSON types that the rules treat alike.
    pub(super) fn type_decider(&mut self, view: &View, key: Key) -> Option<Decider> {
        let (rules, schemas) = self.schemas_in_rules(view, key);
        let cell = Some(self.cell(view, key))
            .filter(|it| it.presence == Presence::Required || view.declared.contains(&key))?;
        let tested = Vec::from_iter(schemas.iter().map(|schema| self.logic.kinds(*schema)));
        let verdicts = |kind| (Vec::from_iter(tested.iter().map(|kinds| kinds.has(kind))), kind);
        let kinds = if cell.is_partial { Kinds::ALL } else { self.logic.kinds(cell.schema) };
        let mut classes = Vec::from_iter(
            group_by(kinds.iter().map(verdicts)).into_iter().map(|(_, it)| Kinds::from_iter(it)),
        );
        classes.sort_by_key(|kinds| (kinds.len() > 2, *kinds == Kinds::only(Kind::Null)));
        let (fixed, open) = self.fixed_and_open(view);
        let mut columns = Vec::new();
        for kinds in Some(classes).filter(|classes| classes.len() > 1)? {
            let own = Terms::ANY.within(kinds);
            let left = self.logic.assume_member(open, key, |logic, schema| {
                let terms = logic.terms_of(schema).within(kinds);
                (terms == own).then_some(true).or((terms == Terms::NEVER).then_some(false))
            });
            let schema = self.logic.schema_of(own);
            let test = self.logic.tag_term(&[key], schema);
            let Some(column) =
                self.column(Outcome::Passes(test), &[fixed, test, left], String::new())
            else {
                continue;
            };
            let view = self.view(column.term);
            let schema = self.cell(&view, key).schema;
            let label =
                if kinds.len() > 2 { "Other".to_owned() } else { self.type_label(schema, kinds) };
            columns.push(Column { label, ..column });
        }
        columns.extend(self.absent_column(view, key));
        Some(Decider::new(By::Member(key), rules, columns))
    }

    /// A column for each pattern that an `if` tests, where each has a word of its own.
    pub(super) fn pattern_decider(&mut self, view: &View, key: Key) -> Option<Decider> {
        let (rules, schemas) = self.schemas_in_rules(view, key);
        let words: Option<Vec<_>> =
            schemas.iter().map(|schema| self.pattern_word(*schema)).collect();
        let words = words.filter(|words| {
            distinct(words).len() == words.len() && words.len() <= edition::COMPARED_BRANCHES
        })?;
        let (fixed, open) = self.fixed_and_open(view);
        let mut columns = Vec::new();
        for (index, label) in words.into_iter().chain(["Other".to_owned()]).enumerate() {
            let position = |schema| schemas.iter().position(|other| *other == schema);
            let left = self.logic.assume_member(open, key, |_, schema| {
                position(schema).filter(|it| *it <= index).map(|it| it == index)
            });
            // A text could match a later pattern too. That is left to the validator.
            let mut known = self.logic.conjuncts(left);
            known.retain(|part| {
                !self.logic.is_rule(*part) || !self.logic.declared_keys(&[*part]).contains(&key)
            });
            let test =
                self.logic.tag_term(&[key], schemas.get(index).copied().unwrap_or(SchemaId::ANY));
            columns.extend(self.column(
                Outcome::Passes(test),
                &[&[fixed, test], &known[..]].concat(),
                label,
            ));
        }
        columns.extend(self.absent_column(view, key));
        Some(Decider::new(By::Member(key), rules, columns))
    }
}

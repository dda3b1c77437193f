//! Names for cases, from what tells them apart.

use super::Scope;
use super::cases::{Case, Group, Selector};
use crate::analyze::{Atom, Key, Members, SchemaId, TermId};
use crate::graph::Literal;
use crate::lower::Lowerer;
use crate::lower::naming::{snake, type_word, value_variants};
use crate::lower::origin::is_named;
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;

impl Lowerer<'_, '_> {
    pub(super) fn label_cases(&mut self, group: &mut Group, base: &Members, scope: &Scope<'_>) {
        match group.tag.as_ref().and_then(|path| path.last()) {
            Some(key) => self.label_by_tag(*key, &mut group.cases),
            None => self.label_by_content(&mut group.cases, base, scope),
        }
    }

    fn label_by_tag(&mut self, key: Key, cases: &mut [Case]) {
        let value = |case: &Case| {
            if let Selector::Values(values) = &case.selector {
                values.first().cloned()
            } else {
                None
            }
        };
        let values: Vec<Literal> = cases.iter().filter_map(value).collect();
        let mut names = value_variants(&values, &[]).into_iter();
        let tag = type_word(self.logic.name(key));
        for case in cases {
            case.label =
                match (value(case).zip(value(case).and_then(|_| names.next())), &case.selector) {
                    (Some((Literal::Boolean(true), _)), _) => tag.clone(),
                    (Some((Literal::Boolean(false), _)), _) => format!("Not{tag}"),
                    (Some((Literal::Number(_), name)), _) => {
                        format!("{tag}{}", name.strip_prefix('N').unwrap_or(&name))
                    }
                    (Some((_, name)), _) => name,
                    (None, Selector::Absent) => "Absent".to_owned(),
                    (None, _) => "Other".to_owned(),
                };
        }
    }

    fn label_by_content(&mut self, cases: &mut [Case], base: &Members, scope: &Scope<'_>) {
        let clues: Vec<Vec<String>> = cases.iter().map(|case| self.clues(case, base)).collect();
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        clues.iter().flatten().for_each(|clue| *counts.entry(clue).or_default() += 1);
        let is_pair = cases.len() == 2;
        for (case, own) in cases.iter_mut().zip(&clues) {
            case.node =
                scope.written.get(&case.effect).copied().filter(|_| case.effect != TermId::TRUE);
            let is_by_presence = self.declared_keys(&[case.effect]).is_empty();
            let written = case.node.and_then(|node| self.label(node));
            let rarest = own.iter().min_by_key(|clue| counts[clue.as_str()]);
            case.label = written.unwrap_or_else(|| match rarest {
                Some(clue) if counts[clue.as_str()] == 1 => clue.clone(),
                Some(clue) if self.logic.members(case.term).is_closed() => format!("{clue}Only"),
                Some(_) => own.iter().take(2).map(String::as_str).collect(),
                None if is_by_presence
                    && is_pair
                    && self.mentioned_keys(&[case.effect]).len() > 1 =>
                {
                    "Neither".to_owned()
                }
                None => "Other".to_owned(),
            });
        }
    }

    /// Words that may name a case, best first: constants and patterns, keys it needs, keys it declares.
    fn clues(&mut self, case: &Case, base: &Members) -> Vec<String> {
        let test = if let Selector::Holds(test) = case.selector { test } else { TermId::TRUE };
        let own = self.logic.all([test, case.effect]);
        let members = self.logic.members(own);
        let (mut values, mut required, mut declared) = (Vec::new(), Vec::new(), Vec::new());
        for key in members.keys.iter().filter(|key| !members.forbidden.contains(key)) {
            let (schema, _) = self.logic.member_schema(&members, *key);
            values.extend(self.constant_label(schema).or_else(|| self.pattern_label(schema)));
            let is_needed = members.required.contains(key) && !base.required.contains(key);
            if is_needed { &mut required } else { &mut declared }
                .push(type_word(self.logic.name(*key)));
        }
        crate::analyze::distinct([values, required, declared].concat())
    }

    fn pattern_label(&mut self, schema: SchemaId) -> Option<String> {
        let term = self.logic.term(schema, Kind::String);
        self.logic.conjuncts(term).into_iter().find_map(|part| match self.logic.as_atom(part) {
            Some(Atom::Pattern(pattern)) => self.graph[*pattern]
                .literal_words()
                .filter(|words| words.len() > 2)
                .map(|words| type_word(&words)),
            _ => None,
        })
    }

    /// The name of the enum's field: its tag, the definition that holds its rule, or its cases.
    pub(super) fn group_label(&mut self, group: &Group, scope: &Scope<'_>) -> String {
        if let Some(key) = group.tag.as_ref().and_then(|path| path.last()) {
            return self.logic.name(*key).to_owned();
        }
        let definition = group
            .rules
            .first()
            .and_then(|rule| scope.written.get(rule))
            .filter(|node| is_named(&self.graph[**node]));
        definition.and_then(|node| self.label(*node)).unwrap_or_else(|| match &group.cases[..] {
            [first, second] => format!("{}_or_{}", snake(&first.label), snake(&second.label)),
            cases => format!(
                "{}_or_other",
                cases.first().map_or(String::new(), |case| snake(&case.label))
            ),
        })
    }
}

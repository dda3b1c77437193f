//! Names for cases, from what tells them apart.

use super::Scope;
use super::cases::{Case, Group, Selector};
use crate::analyze::{Atom, Key, Members, SchemaId, Term, TermId, distinct};
use crate::edition;
use crate::graph::Literal;
use crate::lower::Lowerer;
use crate::lower::naming::value_variants;
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Clue {
    source: Source,
    word: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Source {
    /// A member's constant, or the text in its pattern.
    Value,
    /// A key that the `if` asks for.
    TestedKey,
    RequiredKey,
    DeclaredKey,
    /// A key and its JSON type, for cases that differ in nothing else.
    TypedKey,
    /// The type of a map's values.
    Entries,
}

impl Lowerer<'_, '_> {
    pub(super) fn label_cases(&mut self, group: &mut Group, base: &Members, scope: &Scope<'_>) {
        match group.tag.as_ref().and_then(|path| path.last()) {
            Some(key) => {
                self.label_by_tag(*key, &mut group.cases);
                self.label_untagged_branches(group);
            }
            None => self.label_by_content(group, base, scope),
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
        let mut names = value_variants(&values, &[], self.speller).into_iter();
        for case in cases {
            case.label = match (
                value(case).and_then(|value| Some((value, names.next()?))),
                &case.selector,
            ) {
                (Some((value, name)), _) => self.tag_value_label(key, &value, name),
                (None, Selector::Absent) if self.edition.plain_case_names => {
                    "Unspecified".to_owned()
                }
                (None, Selector::Absent) => "Absent".to_owned(),
                (None, _) => "Other".to_owned(),
            };
        }
    }

    /// An object without the tag takes the first branch that fits, which is named as with the tag.
    fn label_untagged_branches(&mut self, group: &mut Group) {
        let (Some(path), Some((absent, cases))) =
            (group.tag.as_deref(), group.cases.split_last_mut())
        else {
            return;
        };
        if !(matches!(absent.selector, Selector::Absent) && self.logic.is_rule(absent.effect)) {
            return;
        }
        let labelled = cases.iter().filter(|case| matches!(case.selector, Selector::Values(_)));
        absent.branch_labels = match path {
            [key] => labelled
                .map(|case| {
                    (self.logic.assume_presence(case.effect, *key, false), case.label.clone())
                })
                .collect(),
            _ if self.edition.plain_case_names => {
                let branches = self.logic.branches(absent.effect);
                let with_label = |case: &Case| {
                    let own = self.logic.conjuncts(case.effect);
                    let has_all = |branch: &&TermId| {
                        own.iter().all(|fact| self.logic.conjuncts(**branch).contains(fact))
                    };
                    Some((
                        *branches.iter().find(has_all).filter(|_| !own.is_empty())?,
                        case.label.clone(),
                    ))
                };
                labelled.filter_map(with_label).collect()
            }
            _ => Vec::new(),
        };
    }

    fn label_by_content(&mut self, group: &mut Group, base: &Members, scope: &Scope<'_>) {
        let is_about_keys =
            group.rules.iter().all(|rule| self.logic.declared_keys(&[*rule]).is_empty());
        let is_both_or_neither = is_about_keys
            && group.cases.len() == 2
            && self.logic.mentioned_keys(&group.rules).len() > 1;
        let lacked = self
            .deciding_key(group)
            .map(|key| format!("No{}", self.speller.type_word(self.logic.name(key))));
        let cases = &mut group.cases;
        let clues: Vec<Vec<Clue>> = cases.iter().map(|case| self.clues(case, base)).collect();
        let mut counts: FxHashMap<&Clue, usize> = FxHashMap::default();
        clues.iter().flatten().for_each(|clue| *counts.entry(clue).or_default() += 1);

        for (case, own) in cases.iter_mut().zip(&clues) {
            case.node =
                scope.written.get(&case.effect).copied().filter(|_| case.effect != TermId::TRUE);
            let of_tag = scope
                .tag_labels
                .iter()
                .find(|(branch, _)| *branch == case.effect)
                .map(|(_, label)| label.clone());
            let written = of_tag.or_else(|| self.label(case.node?));
            let is_closed = self.logic.members(case.term).is_closed();
            case.label = written.unwrap_or_else(|| {
                match (own.iter().find(|clue| counts[clue] == 1), own.first()) {
                    (Some(clue), _) => clue.word.clone(),
                    (None, Some(clue)) if is_closed => format!("{}Only", clue.word),
                    (None, Some(_)) => own
                        .iter()
                        .filter(|clue| clue.source != Source::TypedKey)
                        .take(2)
                        .map(|clue| &*clue.word)
                        .collect(),
                    (None, None) if is_both_or_neither => "Neither".to_owned(),
                    (None, None) => lacked.clone().unwrap_or_else(|| "Other".to_owned()),
                }
            });
        }
    }

    /// What may name a case, best first.
    fn clues(&mut self, case: &Case, base: &Members) -> Vec<Clue> {
        let test = if let Selector::Holds(test) = case.selector { test } else { TermId::TRUE };
        let own = self.logic.all([test, case.effect]);
        let members = self.logic.members(own);
        let mut clues = Vec::new();
        for key in members.keys.iter().filter(|key| !members.forbidden.contains(key)) {
            let (schema, _) = self.logic.member_schema(&members, *key);
            let (word, value) = (
                self.speller.type_word(self.logic.name(*key)),
                self.constant_label(schema).or_else(|| self.pattern_label(schema)),
            );
            clues.extend(value.map(|word| Clue { source: Source::Value, word }));
            if let Some(kinds) = self.meant_kinds(schema).ok().filter(|kinds| kinds.len() == 1) {
                clues.push(Clue {
                    source: Source::TypedKey,
                    word: format!("{word}{}", self.kind_label(schema, kinds)),
                });
            }
            let is_needed = members.required.contains(key) && !base.required.contains(key);
            clues.push(Clue {
                source: if is_needed { Source::RequiredKey } else { Source::DeclaredKey },
                word,
            });
        }
        let tested = self.logic.members(test);
        let tested = tested.keys.iter().filter(|key| {
            test != case.effect && tested.required.contains(key) && !base.required.contains(key)
        });
        clues.extend(tested.map(|key| Clue {
            source: Source::TestedKey,
            word: self.speller.type_word(self.logic.name(*key)),
        }));
        let values = self.unnamed_schema(&members);
        if let Some(kinds) = self
            .meant_kinds(values)
            .ok()
            .filter(|kinds| kinds.len() == 1 && members.keys.is_empty())
        {
            clues.push(Clue {
                source: Source::Entries,
                word: format!("{}Map", self.kind_label(values, kinds)),
            });
        }
        clues.sort_by_key(|clue| clue.source);
        distinct(clues)
    }

    fn pattern_label(&mut self, schema: SchemaId) -> Option<String> {
        let term = self.logic.term(schema, Kind::String);
        self.logic.conjuncts(term).into_iter().find_map(|part| match self.logic.as_atom(part) {
            Some(Atom::Pattern(pattern)) => self.graph[*pattern]
                .literal_words()
                .filter(|words| words.len() > 2)
                .map(|words| self.speller.type_word(&words)),
            _ => None,
        })
    }

    /// The name of the enum's field: its tag, the definition that holds its rule, or its cases.
    pub(super) fn group_label(&mut self, group: &Group, scope: &Scope<'_>) -> String {
        if let Some(key) = group.tag.as_ref().and_then(|path| path.last()) {
            return self.logic.name(*key).to_owned();
        }
        if !scope.tag_labels.is_empty() {
            return "fits".to_owned();
        }
        let definition = group.rules.first().and_then(|rule| scope.written.get(rule));
        if let Some(label) = definition
            .filter(|node| self.graph[**node].is_named())
            .and_then(|node| self.label(*node))
        {
            return label;
        }
        if let Some(word) = self.last_word_of_definitions(group) {
            return word;
        }
        if let Some(key) = self.deciding_key(group) {
            return self.logic.name(key).to_owned();
        }
        if let Some(key) = self.key_with_patterns(group) {
            return format!("{}_kind", self.speller.snake(self.logic.name(key)));
        }
        let labels: Vec<String> =
            group.cases.iter().map(|case| self.speller.snake(&case.label)).collect();
        let joined = if labels.len() <= edition::JOINED_LABELS {
            labels.join("_or_")
        } else {
            format!("{}_or_other", labels[0])
        };
        let reads_badly = self.edition.plain_case_names
            && (labels.len() > edition::JOINED_LABELS || distinct(&labels).len() < labels.len());
        if reads_badly || joined.len() > self.edition.joined_label_letters {
            "kind".to_owned()
        } else {
            joined
        }
    }

    /// `scope`, where the cases hold `SessionScope` and `RequestScope`.
    fn last_word_of_definitions(&self, group: &Group) -> Option<String> {
        let last_word = |case: &Case| {
            let name = self.speller.snake(&self.label(case.wraps?)?);
            Some(name.rsplit_once('_')?.1.to_owned())
        };
        let words: Vec<String> = group.cases.iter().map(last_word).collect::<Option<_>>()?;
        <[String; 1]>::try_from(distinct(words)).ok().map(|[only]| only)
    }

    /// The key, if the group is one condition on whether it is there.
    fn deciding_key(&self, group: &Group) -> Option<Key> {
        let ([rule], 2) = (&group.rules[..], group.cases.len()) else { return None };
        let Term::If([test, ..]) = self.logic.peek(*rule) else { return None };
        self.logic.as_presence(*test).map(|(key, _)| key)
    }

    /// The key whose pattern the first two cases test.
    fn key_with_patterns(&mut self, group: &Group) -> Option<Key> {
        let tests = group.cases.iter().take(2).map(|case| {
            if let Selector::Holds(test) = case.selector { test } else { TermId::TRUE }
        });
        let tests: Vec<Members> = tests.map(|test| self.logic.members(test)).collect();
        tests.first()?.keys.iter().copied().find(|key| {
            tests.iter().all(|members| {
                let (schema, _) = self.logic.member_schema(members, *key);
                self.pattern_label(schema).is_some()
            })
        })
    }
}

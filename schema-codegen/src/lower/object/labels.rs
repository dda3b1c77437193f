//! Names for variants, from what tells each from the others, and for the field that holds them.

use super::Scope;
use super::cells::Presence;
use super::deciders::{By, Outcome};
use super::table::{Cases, Table};
use crate::analyze::{Atom, Key, SchemaId, TagState, TermId, distinct};
use crate::edition;
use crate::graph::{Literal, NodeId};
use crate::lower::naming::{Name, value_variants};
use crate::lower::{Lowerer, Payload, Variant};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

/// What may name a case, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Clue {
    /// A member's constant, or the word in its pattern.
    Value,
    RequiredKey,
    DeclaredKey,
    /// A key and its type, or the type of a map's values.
    Type,
}

impl Lowerer<'_, '_> {
    pub(super) fn key_word(&self, key: Key) -> String {
        self.speller.type_word(self.logic.name(key))
    }

    /// The definition of these values, or else their JSON types.
    pub(super) fn type_label(&mut self, schema: SchemaId, kinds: Kinds) -> String {
        let schema = self.narrowest_definition(schema);
        let named = self.definition_of(schema).and_then(|node| self.label(node));
        named.unwrap_or_else(|| self.kind_label(schema, kinds))
    }

    pub(super) fn pattern_word(&mut self, schema: SchemaId) -> Option<String> {
        let term = self.logic.term(schema, Kind::String);
        let words = self.logic.conjuncts(term).into_iter().find_map(|part| {
            match self.logic.as_atom(part) {
                Some(Atom::Pattern(pattern)) => self.graph[*pattern].literal_words(),
                _ => None,
            }
        });
        words.filter(|words| words.len() > 2).map(|words| self.speller.type_word(&words))
    }

    /// The title of a branch, or the name of the definition that it is.
    pub(in crate::lower) fn branch_label(&mut self, branch: NodeId) -> Option<String> {
        let nodes = self.sure_nodes_from(vec![branch]);
        let term = self.logic.node_term(branch, Kind::Object);
        nodes.into_iter().find_map(|node| {
            self.label(node).filter(|_| self.logic.node_term(node, Kind::Object) == term)
        })
    }

    /// A name for each of these objects that has no `written` one. Some may be equal.
    pub(in crate::lower) fn telling_labels(
        &mut self,
        terms: &[TermId],
        written: Vec<Option<String>>,
    ) -> Vec<String> {
        if written.iter().all(Option::is_some) {
            return written.into_iter().flatten().collect();
        }
        let clues = Vec::from_iter(terms.iter().map(|term| self.clues_of(*term)));
        let mut counts: FxHashMap<&(Clue, String), usize> = FxHashMap::default();
        clues.iter().flatten().for_each(|clue| *counts.entry(clue).or_default() += 1);
        let label = |(own, written): (&Vec<(Clue, String)>, Option<String>)| {
            let unique =
                |most| own.iter().find(|it| it.0 <= most && counts[it] == 1).map(|it| it.1.clone());
            let needed = own.iter().filter(|it| it.0 <= Clue::RequiredKey);
            let telling = Vec::from_iter(
                needed.clone().filter(|it| counts[it] < terms.len()).take(edition::JOINED_LABELS),
            );
            let joined =
                |count: usize| telling[..count].iter().map(|it| &*it.1).collect::<String>();
            let is_enough = |count: &usize| {
                clues
                    .iter()
                    .filter(|other| telling[..*count].iter().all(|it| other.contains(it)))
                    .count()
                    == 1
            };
            let alone = needed
                .clone()
                .find(|it| it.0 == Clue::RequiredKey)
                .map(|it| format!("{}Only", it.1));
            (written.or_else(|| unique(Clue::RequiredKey)))
                .or_else(|| (2..=telling.len()).find(is_enough).map(joined))
                .or_else(|| unique(Clue::Type))
                .or_else(|| (!telling.is_empty()).then(|| joined(telling.len())))
                .or(alone)
                .unwrap_or_else(|| if own.is_empty() { "Empty" } else { "Plain" }.to_owned())
        };
        clues.iter().zip(written).map(label).collect()
    }

    fn clues_of(&mut self, term: TermId) -> Vec<(Clue, String)> {
        let (view, mut clues) = (self.view(term), Vec::new());
        for key in &view.keys {
            let (cell, word) = (self.cell(&view, *key), self.key_word(*key));
            if !cell.has_field() {
                continue;
            }
            let value = self.constant_label(cell.schema).or_else(|| self.pattern_word(cell.schema));
            let is_required = cell.presence == Presence::Required;
            clues.extend(
                value.map(|value| {
                    (if is_required { Clue::Value } else { Clue::DeclaredKey }, value)
                }),
            );
            if let Some(kinds) = self.meant_kinds(cell.schema).ok().filter(|kinds| kinds.len() <= 2)
            {
                let label = self.type_label(cell.schema, kinds);
                clues.push((
                    Clue::Type,
                    if label.contains(&word) { label } else { format!("{word}{label}") },
                ));
            }
            clues.extend(is_required.then(|| (Clue::RequiredKey, word.clone())));
            clues.push((Clue::DeclaredKey, word));
        }
        let values = self.unnamed_members(&view);
        if clues.is_empty() && values != SchemaId::NEVER {
            clues.push((Clue::DeclaredKey, "Map".to_owned()));
            let kinds = self.meant_kinds(values).ok().filter(|kinds| kinds.len() == 1);
            clues.extend(
                kinds.map(|kinds| (Clue::Type, format!("{}Map", self.type_label(values, kinds)))),
            );
        }
        clues.sort_by_key(|(clue, _)| *clue);
        distinct(clues)
    }

    /// For each column, a variant with its name and its docs, and no payload yet.
    pub(super) fn variant_heads(
        &mut self,
        table: &Table,
        cases: &Cases,
        name: &Name,
    ) -> Vec<Variant> {
        let Cases { decider, holders, .. } = cases;
        let mut uses: FxHashMap<NodeId, usize> = FxHashMap::default();
        holders
            .iter()
            .flat_map(|it| &it.nodes)
            .for_each(|(node, _)| *uses.entry(*node).or_default() += 1);
        let (mut heads, mut written) = (Vec::new(), Vec::new());
        let of_values = self.tag_variants(table, cases);
        for (column, holder) in decider.columns.iter().zip(holders) {
            let whole = holder.whole.as_ref().map(|whole| whole.node);
            let mut own = holder.nodes.iter().map(|it| it.0).filter(|node| uses[node] == 1);
            let branch = own.next().filter(|_| column.outcome != Outcome::Tag(TagState::Absent));
            let is_shared =
                holders.iter().filter(|it| it.whole.is_some() && it.whole == holder.whole).count()
                    > 1;
            let label =
                whole.and_then(|node| self.label(node)).or_else(|| self.branch_label(branch?));
            let mut head = Variant::new(
                column.label.clone(),
                Payload::Constant(Literal::Null),
                whole.or(branch),
            );
            let prefers_label = match &column.outcome {
                Outcome::Tag(TagState::Is(value)) => {
                    (head.name, head.description) = of_values[value].clone();
                    is_shared || value.kind() != Kind::String
                }
                Outcome::Tag(state) => {
                    let words = if *state == TagState::Other {
                        ["Other", "Unknown", "Unlisted"]
                    } else {
                        ["Unspecified", "Absent", "Omitted"]
                    };
                    let is_free = |word: &&&str| of_values.values().all(|(name, _)| name != **word);
                    head.name = (*words.iter().find(is_free).unwrap_or(&words[0])).to_owned();
                    whole.is_some() && (is_shared || *state == TagState::Absent)
                }
                Outcome::Passes(_) => true,
            };
            written.push(label.filter(|_| prefers_label));
            heads.push(head);
        }
        let mut labels = distinct(written.iter().flatten().cloned());
        let originals = labels.clone();
        self.shorten_labels(labels.iter_mut(), &name.text);
        for (index, own) in written.iter().enumerate() {
            let short =
                originals.iter().position(|it| Some(it) == own.as_ref()).map(|it| &labels[it]);
            let is_twin = |other: usize| {
                holders[other].whole.is_some() && holders[other].whole == holders[index].whole
            };
            let is_free = |label: &&String| {
                (0..heads.len())
                    .all(|other| other == index || is_twin(other) || heads[other].name != **label)
            };
            if let Some(short) = short.filter(is_free) {
                heads[index].name.clone_from(short);
            }
        }
        heads
    }

    /// The name and the docs that each value of a tag has.
    fn tag_variants(
        &mut self,
        table: &Table,
        cases: &Cases,
    ) -> FxHashMap<Literal, (String, Option<String>)> {
        let By::Tag(path) = &cases.decider.by else { return FxHashMap::default() };
        let values = cases.decider.columns.iter().filter_map(|column| match &column.outcome {
            Outcome::Tag(TagState::Is(value)) => Some(value.clone()),
            _ => None,
        });
        let declared = self.declared_at(table.view.term, path);
        let variants = self.constant_variants(declared, values.collect());
        let named = |variant: Variant| {
            let Payload::Constant(value) = variant.payload else { return None };
            let is_given = [&variant.name]
                != [&value_variants(std::slice::from_ref(&value), &[], self.speller)[0]];
            let name = if is_given {
                variant.name
            } else {
                self.tag_value_label(*path.last()?, &value, variant.name)
            };
            Some((value, (name, variant.description)))
        };
        variants.into_iter().filter_map(named).collect()
    }

    /// The member that has a pattern with a word in every case.
    fn key_with_words(&mut self, cases: &Cases) -> Option<Key> {
        let views = Vec::from_iter(cases.decider.columns.iter().map(|it| self.view(it.term)));
        views.first()?.keys.iter().copied().find(|key| {
            let words: Option<Vec<_>> = views
                .iter()
                .map(|view| {
                    let schema = self.cell(view, *key).schema;
                    self.pattern_word(schema)
                })
                .collect();
            words.is_some_and(|words| distinct(words).len() == views.len())
        })
    }

    /// The name of an enum's field, which is none of the `taken` ones: its tag, the definition that
    /// holds its rule, or its cases.
    pub(super) fn enum_word(&mut self, cases: &Cases, scope: &Scope, taken: &[String]) -> String {
        let Cases { decider, holders, .. } = cases;
        let snake = |key: &Key| self.speller.snake(self.logic.name(*key));
        let labels = decider.columns.iter().filter(|it| {
            it.outcome != Outcome::Passes(TermId::TRUE) || !matches!(decider.by, By::Keys(_))
        });
        let mut labels = Vec::from_iter(labels.map(|column| self.speller.snake(&column.label)));
        let mut words = match &decider.by {
            By::Tag(path) if path.len() == 1 => return self.logic.name(path[0]).to_owned(),
            By::Tag(path) => vec![
                path.last().map(snake).unwrap_or_default(),
                Vec::from_iter(path.iter().map(snake)).join("_"),
            ],
            By::Member(key) => vec![format!("{}_kind", snake(key))],
            By::Keys(_) | By::Branch(_) => Vec::new(),
        };
        if words.is_empty() {
            let union = self
                .owner_of(cases, scope)
                .filter(|(node, is_all)| *is_all && scope.bases.first() != Some(node));
            words.extend(
                union
                    .and_then(|(node, _)| self.label(node))
                    .map(|label| self.speller.snake(&label)),
            );
            let last_word =
                |node| Some(self.speller.snake(&self.label(node)?).rsplit_once('_')?.1.to_owned());
            let endings: Option<Vec<String>> =
                holders.iter().map(|it| last_word(it.whole.as_ref()?.node)).collect();
            words.extend(endings.map(distinct).filter(|it| it.len() == 1).into_iter().flatten());
            if let By::Branch(_) = decider.by {
                words.extend(
                    self.key_with_words(cases)
                        .map(|key| format!("{}_kind", self.speller.snake(self.logic.name(key)))),
                );
                labels.sort_unstable();
            }
            let joined = labels.join("_or_");
            let is_titled = holders.iter().any(|it| {
                it.whole.is_none()
                    && it.nodes.first().is_some_and(|(node, _)| self.label(*node).is_some())
            });
            let is_phrase = |label: &String| {
                label.contains("_or_") || label.ends_with("_only") || label == "plain"
            };
            let is_short = labels.len() <= edition::JOINED_LABELS
                && joined.len() <= self.edition.joined_label_letters;
            words.extend(
                (is_short && !is_titled && !labels.iter().any(is_phrase)).then_some(joined),
            );
        }
        words.extend([
            "kind".to_owned(),
            format!("{}_or_other", labels.first().map_or("case", String::as_str)),
            "variant".to_owned(),
        ]);
        words.into_iter().find(|word| !taken.contains(word)).unwrap_or_else(|| "choice".to_owned())
    }
}

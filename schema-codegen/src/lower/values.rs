//! Enums of listed values: closed ones, and open ones with a variant for all other values.

use super::naming::{make_variants_distinct, value_variants};
use super::{Choice, Enum, Lowered, Lowerer, Payload, Shape, Ty, Variant};
use crate::analyze::{SchemaId, Terms};
use crate::edition;
use crate::graph::{Literal, NodeId, ValueNote};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds, Num};

impl Lowerer<'_, '_> {
    /// A fieldless enum, if the schema lists its values.
    pub(super) fn lower_values(&mut self, schema: SchemaId, terms: Terms) -> Option<Lowered> {
        if terms.kinds() == Kinds::only(Kind::Null) || terms.kinds() == Kinds::only(Kind::Boolean) {
            return None;
        }
        let values = self.logic.finite_values(terms).filter(|values| !values.is_empty())?;
        if self.lists_quantities(schema, &values) {
            return Some(Lowered::Plain(self.lower_scalar(schema, Kind::Number)));
        }
        let variants = self.constant_variants(schema, values);
        Some(Lowered::Named(Shape::Enum(Enum { variants, choice: Choice::ByValue, default: None })))
    }

    /// Whether the values are numbers to compute with, such as 0, 0.5 and 1, and have no names.
    pub(super) fn lists_quantities(&self, schema: SchemaId, values: &[Literal]) -> bool {
        let float = |value: &Literal| match value {
            Literal::Number(number) => Some(Num::Float(number.to_f64())).filter(|it| it == number),
            _ => None,
        };
        let gives_a_name = |id: NodeId| {
            let node = &self.graph[id];
            node.notes.value_notes.iter().any(|note| note.name.is_some())
                || node.listed().is_some_and(|own| own.len() == 1)
                    && self.name_of_constant(id).is_some()
        };
        self.edition.listed_fractions_are_floats
            && values.len() > 1
            && values.iter().all(|value| float(value).is_some())
            && !values.iter().filter_map(float).all(Num::is_integer)
            && !self.possible_nodes(schema).into_iter().any(gives_a_name)
    }

    /// That of its definition, its title, or a description of one word, such as `NO_PARITY`.
    fn name_of_constant(&self, branch: NodeId) -> Option<String> {
        let is_word = |text: &&str| {
            text.starts_with(char::is_alphabetic)
                && text.len() <= edition::NAME_LETTERS
                && text.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
        };
        let description = self.graph[branch].notes.description.as_deref().map(str::trim);
        let word = description.filter(is_word).filter(|_| self.edition.more_sources_of_names);
        self.label(branch).or(word.map(|word| self.speller.type_word(word)))
    }

    /// An open enum, if the schema names some of its values.
    pub(super) fn lower_open_values(&mut self, schema: SchemaId, kind: Kind) -> Option<Lowered> {
        let mut variants = Vec::new();
        let choice = self.open_variants(schema, kind, &mut variants)?;
        make_variants_distinct(&mut variants);
        Some(Lowered::Named(Shape::Enum(Enum { variants, choice, default: None })))
    }

    pub(super) fn open_variants(
        &mut self,
        schema: SchemaId,
        kind: Kind,
        variants: &mut Vec<Variant>,
    ) -> Option<Choice> {
        let values = Some(self.known_values(schema, kind)).filter(|values| !values.is_empty())?;
        let ty = Some(self.lower_scalar(schema, kind))
            .filter(|ty| matches!(ty, Ty::String | Ty::Integer(_)))?;
        variants.extend(self.constant_variants(schema, values));
        let is_free = |name: &&str| variants.iter().all(|variant| variant.name != *name);
        let name =
            ["Other", "Unknown", "Unlisted"].into_iter().find(is_free).unwrap_or("OtherValue");
        let term = self.logic.term(schema, kind);
        let others = self.logic.schema_of(Terms::only(kind, term));
        let payload = Payload::Wrapped(self.slot_of(ty, others));
        variants.push(Variant::new(name.to_owned(), payload, None));
        Some(Choice::ByValueElse(variants.len() - 1))
    }

    pub(super) fn constant_variants(
        &mut self,
        schema: SchemaId,
        mut values: Vec<Literal>,
    ) -> Vec<Variant> {
        // Where each value is written gives the order, and a branch of its own gives it docs and a title.
        let mut written: FxHashMap<&Literal, (usize, Option<NodeId>)> = FxHashMap::default();
        let mut notes: FxHashMap<&Literal, &ValueNote> = FxHashMap::default();
        for id in self.possible_nodes(schema) {
            let node = &self.graph[id];
            let listed = node.listed().unwrap_or(&node.notes.known_values);
            for value in listed {
                let position = written.len();
                written.entry(value).or_insert((position, Some(id).filter(|_| listed.len() == 1)));
            }
            for note in &node.notes.value_notes {
                notes.entry(&note.value).or_insert(note);
            }
        }
        values
            .sort_by_key(|value| written.get(value).map_or(usize::MAX, |(position, _)| *position));
        let is_one_of_many = values.len() > 1;
        let branch = |value: &Literal| written.get(value)?.1.filter(|_| is_one_of_many);
        let title = |value: &Literal| {
            let given = notes.get(value).and_then(|note| note.name.as_deref());
            let of_branch =
                || self.name_of_constant(branch(value).filter(|_| value.kind() != Kind::String)?);
            given.map(|name| self.speller.type_word(name)).or_else(of_branch)
        };
        let titles: Vec<Option<String>> = values.iter().map(title).collect();
        let names = value_variants(&values, &titles, self.speller);
        let variant = |(name, value): (String, Literal)| Variant {
            description: notes.get(&value).and_then(|note| note.description.clone()),
            ..Variant::new(name, Payload::Constant(value.clone()), branch(&value))
        };
        names.into_iter().zip(values).map(variant).collect()
    }
}

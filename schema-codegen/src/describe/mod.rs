//! What the docs of generated items say beside the schema's own descriptions: JSON names, bounds,
//! defaults, what selects a variant, and the rules that only the validator enforces.

mod atoms;
mod facts;
mod markdown;
mod selection;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use markdown::is_unprintable;

use crate::analyze::{Logic, SchemaId, TermId, distinct};
use crate::graph::NodeId;
use crate::lower::{
    Enum, Field, Misfit, Model, Payload, Record, Role, Shape, Tuple, Ty, TypeDef, TypeId,
};
use markdown::{code, key, list, sentence};
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;

/// Lines of Markdown, in which nothing from the schema is markup.
pub(crate) type Lines = Vec<String>;

#[derive(Default)]
pub(crate) struct Docs {
    pub types: FxHashMap<TypeId, Item>,
    /// In the order of the model's aliases.
    pub aliases: Vec<Lines>,
}

/// A type, a variant or a field.
#[derive(Default)]
pub(crate) struct Item {
    pub lines: Lines,
    /// Its variants or its fields, in order.
    pub inner: Vec<Item>,
}

/// A longer list of rules is cut short.
const MOST_RULES: usize = 24;

pub(crate) fn describe(logic: &mut Logic<'_>, model: &Model) -> Docs {
    let mut describer = Describer { logic, model, steps: 0, prefix: String::new() };
    let mut holders = FxHashMap::default();
    for definition in model.order.iter().map(|id| &model[*id]) {
        let fields = definition.shape.records().into_iter().flat_map(|record| &record.fields);
        let parts = fields.filter(|field| matches!(field.role, Role::Part));
        for part in parts.filter_map(|field| field.slot.ty.generated()) {
            holders.entry(part).or_insert(definition.name.as_str());
        }
    }
    let described =
        |id: &TypeId| (*id, describer.definition(&model[*id], holders.get(id).copied()));
    let types = model.order.iter().map(described).collect();
    let aliases = model.aliases.iter().map(|alias| {
        let Some(node) = alias.node else { return Lines::new() };
        let schema = describer.logic.node(node);
        paragraph(describer.about_value(&alias.ty, schema))
    });
    Docs { types, aliases: aliases.collect() }
}

struct Describer<'a, 'g> {
    logic: &'a mut Logic<'g>,
    model: &'a Model,
    /// How many more terms the current sentence may look at.
    steps: usize,
    /// The members that lead to the object which it is about, as in `room.`.
    prefix: String,
}

fn paragraph(sentences: Vec<String>) -> Lines {
    Vec::from_iter((!sentences.is_empty()).then(|| sentences.join(" ")))
}

fn leaf(sentences: Vec<String>) -> Item {
    Item { lines: paragraph(sentences), inner: Vec::new() }
}

impl Describer<'_, '_> {
    /// `holder` is the type around it, if it has only some members of an object.
    fn definition(&mut self, definition: &TypeDef, holder: Option<&str>) -> Item {
        let own_nodes = if definition.has_mixed_docs { &[] } else { &definition.nodes[..] };
        match &definition.shape {
            Shape::Unit => Item::default(),
            Shape::Newtype(slot) => leaf(self.about_value(&slot.ty, slot.schema)),
            Shape::Struct(record) => {
                let names = self.logic.members(definition.terms[Kind::Object]).names;
                let mut item = self.record(record, constants(record), &names);
                // The first paragraph stands for the type in the list of a module.
                if !item.lines.is_empty() && !own_nodes.iter().any(|id| self.is_described(*id)) {
                    item.lines.splice(..0, ["A JSON object.".to_owned(), String::new()]);
                }
                item
            }
            Shape::Tuple(tuple) => self.tuple(definition, tuple),
            Shape::Enum(shape) => {
                let mut sentences =
                    Vec::from_iter(holder.map(|name| format!("The cases of `{name}`.")));
                sentences.extend(selection::summary(shape));
                sentences.extend(self.default_of(own_nodes));
                Item { lines: paragraph(sentences), inner: self.variants(shape) }
            }
        }
    }

    fn is_described(&self, id: NodeId) -> bool {
        let notes = &self.logic.graph[id].notes;
        notes.title.is_some() || notes.description.is_some()
    }

    fn record(&mut self, record: &Record, sentences: Vec<String>, names: &[SchemaId]) -> Item {
        let simple = record.rules.iter().copied().filter(|rule| !self.logic.is_rule(*rule));
        let terms = distinct(record.validator_rules.iter().map(|rule| rule.term).chain(simple));
        let mut rules = Vec::from_iter(terms.into_iter().map(|it| self.rule(it, Kind::Object)));
        rules.extend(names.iter().filter_map(|names| self.rule_for_keys(*names)));
        let inner = record.fields.iter().map(|field| leaf(self.field(field))).collect();
        Item { lines: with_rules(paragraph(sentences), rules), inner }
    }

    fn field(&mut self, field: &Field) -> Vec<String> {
        let (slot, mut sentences) = (&field.slot, Vec::new());
        match &field.role {
            Role::Required(name) | Role::Optional(name, _) => {
                if name != field.name.trim_start_matches("r#") {
                    sentences.push(format!("JSON key: {}.", key(name)));
                }
                sentences.extend(self.about_value(&slot.ty, slot.schema));
                sentences.extend(absence(field).map(str::to_owned));
            }
            Role::Part => {
                let shape = slot.ty.generated().map(|id| &self.model[id].shape);
                if let Some(Shape::Enum(shape)) = shape {
                    sentences.extend(selection::summary(shape));
                }
                sentences.push("In JSON, the variant's fields are members of this object.".into());
            }
            Role::Entries(pattern) => {
                sentences.push(match pattern {
                    Some(pattern) => {
                        let pattern = code(self.logic.graph[*pattern].source());
                        format!("The members whose keys match {pattern}.")
                    }
                    None => "The members that no other field holds, by their keys.".to_owned(),
                });
                sentences.extend(self.about_each("value", &slot.ty, slot.schema).map(sentence));
            }
        }
        sentences
    }

    fn items(&mut self, tuple: &Tuple) -> Vec<Item> {
        let positions = tuple.positions.iter();
        let mut inner =
            Vec::from_iter(positions.map(|it| leaf(self.about_value(&it.ty, it.schema))));
        inner.extend(tuple.rest.iter().map(|slot| {
            let each = self.about_each("item", &slot.ty, slot.schema).map(sentence);
            leaf(["The remaining items.".to_owned()].into_iter().chain(each).collect())
        }));
        inner
    }

    fn tuple(&mut self, definition: &TypeDef, tuple: &Tuple) -> Item {
        let inner = self.items(tuple);
        let rules = self.logic.positions(definition.terms[Kind::Array]).rest;
        let rules = rules.into_iter().map(|rule| self.rule(rule, Kind::Array)).collect();
        let first = "In JSON, an array with the fields as its items.".to_owned();
        Item { lines: with_rules(vec![first], rules), inner }
    }

    fn variants(&mut self, shape: &Enum) -> Vec<Item> {
        let (conditions, tags) = (self.selections(shape), selection::tags(&shape.choice));
        let variants = shape.variants.iter().zip(conditions).map(|(variant, condition)| {
            let mut sentences = Vec::from_iter(condition);
            match &variant.payload {
                Payload::Constant(value) => {
                    leaf(vec![format!("In JSON: {}.", code(&value.to_string()))])
                }
                Payload::Items(first, tuple) => {
                    let first = code(&first.to_string());
                    let line = format!("In JSON, an array of {first} and then the fields.");
                    Item { lines: vec![line], inner: self.items(tuple) }
                }
                Payload::Wrapped(slot) => {
                    // The slot may have the schema of the whole union, which the variants tell already.
                    let terms = self.logic.terms_of(slot.schema);
                    let mut rules = terms.0.iter().flat_map(|term| self.logic.conjuncts(*term));
                    let is_union = rules.any(|it| it != TermId::FALSE && self.logic.is_rule(it));
                    if slot.ty.generated().is_none() && !(is_union && shape.is_of_values()) {
                        sentences.extend(self.about_value(&slot.ty, slot.schema));
                    }
                    leaf(sentences)
                }
                Payload::Record(record) => {
                    let fixed = record.constants.iter().filter(|(it, _)| !tags.contains(&it));
                    sentences.extend(fixed.map(constant));
                    self.record(record, sentences, &[])
                }
            }
        });
        variants.collect()
    }
}

fn constants(record: &Record) -> Vec<String> {
    let forbidden = Vec::from_iter(record.forbidden.iter().map(|name| key(name)));
    let forbidden = list(forbidden, "or").map(|keys| format!("It must not have {keys}."));
    record.constants.iter().map(constant).chain(forbidden).collect()
}

fn constant((name, value): &(String, crate::graph::Literal)) -> String {
    format!("{} is always {}, and has no field.", key(name), code(&value.to_string()))
}

fn absence(field: &Field) -> Option<&'static str> {
    match (&field.role, field.misfit, &field.slot.ty) {
        (Role::Required(_), ..) => None,
        (_, Misfit::NullIsAbsent | Misfit::NullIsUnknown, _) => Some("`null` reads as `None`."),
        (_, Misfit::Unknown, _) => Some("A value that does not fit reads as `None`."),
        (_, _, Ty::Nullable(_)) => Some("`None` is an absent key, and `Some(None)` is `null`."),
        _ => None,
    }
}

fn with_rules(mut lines: Lines, rules: Vec<String>) -> Lines {
    let rules = distinct(rules);
    if rules.is_empty() {
        return lines;
    }
    lines.extend((!lines.is_empty()).then(String::new));
    lines
        .push("Reading and `check` also enforce these rules, which the fields do not show:".into());
    lines.push(String::new());
    let more = rules.len().checked_sub(MOST_RULES).filter(|more| *more > 0);
    lines.extend(rules.into_iter().take(MOST_RULES).map(|rule| format!("- {}", sentence(rule))));
    lines.extend(more.map(|more| format!("- The schema has {more} more.")));
    lines
}

//! What each type reports. Mostly that is the nodes that it was made from.

use super::container::properties;
use super::{At, Planner, Reports, Rule, Rules, TagCases};
use crate::analyze::SchemaId;
use crate::graph::{Literal, NodeId, Types};
use crate::lower::{Choice, Enum, Model, Payload, Role, Shape, Ty, TypeDef, TypeId, Variant};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

/// The enum of an object's cases.
type Part<'m> = (TypeId, &'m Enum);

impl Planner<'_, '_> {
    pub(super) fn plan_types(&mut self, model: &Model) -> Reports {
        // A type that is written nowhere has the place of the first one that holds it.
        let mut holders: FxHashMap<TypeId, NodeId> = FxHashMap::default();
        let mut reports = Reports::default();
        for id in &model.order {
            let definition = &model[*id];
            let node = definition.nodes.first().or(holders.get(id)).copied();
            for slot in definition.shape.slots() {
                if let (Ty::Named(inner), Some(node)) = (slot.ty.leaf(), node) {
                    holders.entry(*inner).or_insert(node);
                }
            }
            let at = node.map_or_else(|| "#".to_owned(), |node| self.graph[node].location());
            let rules = match (definition.schema, &definition.shape) {
                (Some(schema), _) => self.whole_type(definition, schema, &at),
                (None, Shape::Enum(shape)) => {
                    for (index, variant) in shape.variants.iter().enumerate() {
                        let rules = self.fields_of(variant, &at);
                        reports.of_variant.insert((*id, index), rules);
                    }
                    self.part((*id, shape), at)
                }
                (None, _) => Vec::new(),
            };
            reports.of_type.insert(*id, rules);
        }
        reports
    }

    /// A type may demand more than its nodes: the struct of a nullable object refuses `null`.
    fn whole_type(&mut self, definition: &TypeDef, schema: SchemaId, at: &str) -> Rules {
        let nodes = self.graph.outermost(&definition.nodes);
        let mut rules = Vec::new();
        for node in nodes.iter().copied() {
            let Some(target) = self.layout.target(node) else { continue };
            let call = Rule::Call(self.function(target));
            rules.extend(self.in_place_of(node, call));
        }
        let written: Vec<SchemaId> = nodes.iter().map(|node| self.logic.node(*node)).collect();
        let written = self.logic.all_schemas(written);
        let (terms, known) = (self.logic.terms_of(schema), self.logic.terms_of(written));
        let further = if terms == known { Vec::new() } else { self.terms_rules(terms, known, at) };
        match (rules.is_empty(), further.is_empty()) {
            (true, _) => return further,
            (false, false) => rules.push(Rule::IfUnexplained(further)),
            (false, true) => {}
        }
        rules
    }

    /// The enum of an object's cases is judged by reading it, so its rules follow its reader.
    fn part(&mut self, part: Part<'_>, at: At) -> Rules {
        let cases = self.choice(part, &part.1.choice, &at);
        let object = Types { kinds: Kinds::only(Kind::Object), integer: None };
        vec![Rule::Types(at, object), Rule::OfKind(Kind::Object, cases)]
    }

    fn choice(&mut self, part: Part<'_>, choice: &Choice, at: &str) -> Rules {
        match choice {
            Choice::Variant(index) => self.variant(part, *index, at),
            Choice::FirstMatch(..) | Choice::BestFit(_) => {
                let (tests, indices) = (choice.tests(), choice.variants());
                // The last variant is what is left.
                let tests = tests[..indices.len() - 1]
                    .iter()
                    .map(|schema| self.schema_rules(*schema, at))
                    .collect();
                let branches =
                    indices.into_iter().map(|index| self.variant(part, index, at)).collect();
                vec![Rule::ByTest { tests, branches }]
            }
            Choice::ByTag { path, named, other, absent, .. } => {
                let values: Vec<_> = named.iter().map(|(values, _)| values.clone()).collect();
                let mut branches: Vec<Rules> =
                    named.iter().map(|(_, choice)| self.choice(part, choice, at)).collect();
                if let [tag] = &path[..] {
                    let cases =
                        branches.iter_mut().zip(&values).filter(|(_, values)| values.len() == 1);
                    cases.for_each(|(rules, _)| drop_rules_of_tag(rules, tag));
                }
                branches.push(match **other {
                    Choice::Impossible => {
                        vec![Rule::Tag(at.to_owned(), path.clone(), values.concat())]
                    }
                    _ => self.choice(part, other, at),
                });
                branches.push(match **absent {
                    Choice::Impossible => required_path(path, at),
                    _ => self.choice(part, absent, at),
                });
                vec![Rule::ByTag(TagCases { path: path.clone(), values }, branches)]
            }
            // Only the cases of an object become a part, and those are told by a tag or by tests.
            _ => vec![Rule::Never(at.to_owned())],
        }
    }

    fn place_of(&self, variant: &Variant, at: &str) -> At {
        variant.node.map_or_else(|| at.to_owned(), |node| self.graph[node].location())
    }

    /// Its constants, its fields and the parts inside it.
    fn variant(&mut self, (id, shape): Part<'_>, index: usize, at: &str) -> Rules {
        let (variant, fields) = (&shape.variants[index], Rule::Variant(id, index));
        let Payload::Record(record) = &variant.payload else { return vec![fields] };
        let at = self.place_of(variant, at);
        let keys = Vec::from_iter(record.constants.iter().map(|(key, _)| key.clone()));
        let required = (!keys.is_empty()).then(|| Rule::Required(at.clone(), keys));
        let constant = |(key, value): &(String, Literal)| {
            (key.clone(), vec![Rule::Values(at.clone(), vec![value.clone()])])
        };
        let constants = properties(record.constants.iter().map(constant).collect());
        let parts = record.fields.iter().filter(|field| matches!(field.role, Role::Part));
        let parts = parts.filter_map(|field| field.slot.ty.generated()).map(Rule::Part);
        required.into_iter().chain(constants).chain([fields]).chain(parts).collect()
    }

    fn fields_of(&mut self, variant: &Variant, at: &str) -> Rules {
        let at = &self.place_of(variant, at);
        let record = match &variant.payload {
            Payload::Constant(value) => return vec![Rule::Values(at.clone(), vec![value.clone()])],
            Payload::Wrapped(slot) => return self.schema_rules(slot.schema, at),
            Payload::Record(record) => record,
            Payload::Items(..) => return Vec::new(),
        };
        let (mut required, mut named) = (Vec::new(), Vec::new());
        for (key, field) in record.fields.iter().filter_map(|field| Some((field.key()?, field))) {
            let is_required = matches!(field.role, Role::Required(_)) && !field.is_filled();
            required.extend(is_required.then(|| key.to_owned()));
            named.push((key.to_owned(), self.schema_rules(field.slot.schema, at)));
        }
        named.extend(
            record.forbidden.iter().map(|key| (key.clone(), vec![Rule::Never(at.clone())])),
        );
        named.retain(|(_, rules)| !rules.is_empty());
        let required = (!required.is_empty()).then(|| Rule::Required(at.clone(), required));
        required.into_iter().chain(properties(named)).collect()
    }
}

/// A case that one value of the tag has picked has nothing more to ask of the tag.
fn drop_rules_of_tag(rules: &mut Rules, tag: &str) {
    rules.retain_mut(|rule| match rule {
        Rule::Required(_, keys) => {
            keys.retain(|key| key != tag);
            !keys.is_empty()
        }
        Rule::Members { named, .. } => {
            named.retain(|(key, _)| key != tag);
            true
        }
        Rule::Property(key, _) => key != tag,
        _ => true,
    });
}

/// Demands each object on the way to a tag, and the tag.
fn required_path(path: &[String], at: &str) -> Rules {
    let Some((key, rest)) = path.split_first() else { return Vec::new() };
    let mut rules = vec![Rule::Required(at.to_owned(), vec![key.clone()])];
    if !rest.is_empty() {
        let object =
            Rule::Types(at.to_owned(), Types { kinds: Kinds::only(Kind::Object), integer: None });
        rules.push(Rule::Property(key.clone(), [vec![object], required_path(rest, at)].concat()));
    }
    rules
}

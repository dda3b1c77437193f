//! Law 9: follows a document through the types, and finds the declared members that have no field.

use super::Auditor;
use crate::graph::{Literal, NodeId};
use crate::lower::{
    Choice, Enum, Misfit, Payload, Reason, Record, Role, Shape, Slot, Tuple, Ty, Variant, WhyLeft,
};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Where a value lies.
#[derive(Clone)]
pub(super) struct Place {
    /// The nearest type, and the way from there.
    path: String,
    /// Why the schema of a member further out has not changed its type.
    excuse: Option<&'static str>,
}

impl Place {
    pub fn root(name: &str) -> Place {
        Place { path: name.to_owned(), excuse: None }
    }

    fn at(&self, step: &str) -> Place {
        Place { path: format!("{}.{step}", self.path), ..*self }
    }
}

type Members = BTreeMap<String, Literal>;

impl<'a> Auditor<'a> {
    pub(super) fn follow(&mut self, ty: &Ty, nodes: &[NodeId], value: &Literal, at: &Place) {
        match (ty, value) {
            (Ty::Nullable(_), Literal::Null) => {}
            (Ty::Nullable(inner) | Ty::Boxed(inner), _) => self.follow(inner, nodes, value, at),
            (Ty::Any(fallback), _) if self.gives_a_type(nodes) => {
                let excuse = match fallback.reason {
                    Reason::ListsContainers => Some("`enum` lists arrays or objects"),
                    Reason::TooComplex | Reason::TooDeep => Some("a limit on types is reached"),
                    _ => at.excuse,
                };
                self.breach(9, excuse, format!("{} is a Value", at.path));
            }
            (Ty::List(item) | Ty::Array(item, _), Literal::Array(items)) => {
                let case = self.case_of(nodes, value);
                for (index, value) in items.iter().enumerate() {
                    self.follow(item, &self.of_item(&case, index), value, &at.at("item"));
                }
            }
            (Ty::Map(_, entry), Literal::Object(members)) => {
                let case = self.case_of(nodes, value);
                members
                    .iter()
                    .for_each(|(key, value)| self.follow_entry(Some(entry), &case, key, value, at));
            }
            (Ty::Named(id), _) => {
                let (definition, at) =
                    (&self.model[*id], &Place { path: self.model[*id].name.clone(), ..*at });
                match (&definition.shape, value) {
                    (Shape::Newtype(slot), _) => self.follow(&slot.ty, nodes, value, at),
                    (Shape::Struct(record), _) => self.follow_object(record, nodes, value, at),
                    (Shape::Tuple(tuple), _) => self.follow_tuple(tuple, 0, nodes, value, at),
                    (Shape::Enum(shape), _) => self.follow_enum(shape, nodes, value, at),
                    (Shape::Unit, _) => {}
                }
            }
            _ => {}
        }
    }

    fn follow_enum(&mut self, shape: &'a Enum, nodes: &[NodeId], value: &Literal, at: &Place) {
        let Some(variant) = self.variant(shape, &shape.choice, value) else { return };
        match &variant.payload {
            Payload::Constant(_) => {}
            Payload::Wrapped(slot) => self.follow_wrapped(variant, slot, nodes, value, at),
            Payload::Record(record) => {
                self.follow_object(record, nodes, value, &at.at(&variant.name))
            }
            Payload::Items(_, tuple) => self.follow_tuple(tuple, 1, nodes, value, at),
        }
    }

    fn follow_wrapped(
        &mut self,
        variant: &Variant,
        slot: &Slot,
        nodes: &[NodeId],
        value: &Literal,
        at: &Place,
    ) {
        let before = self.hidden.len();
        let keys = variant.tags.iter().map(|(key, _)| key).chain(&variant.outer_keys);
        self.hidden.extend(keys.map(|key| (std::ptr::from_ref(value), key.clone())));
        self.follow(&slot.ty, nodes, value, &at.at(&variant.name));
        self.hidden.truncate(before);
    }

    fn follow_tuple(
        &mut self,
        tuple: &Tuple,
        first: usize,
        nodes: &[NodeId],
        value: &Literal,
        at: &Place,
    ) {
        let (Literal::Array(items), case) = (value, self.case_of(nodes, value)) else { return };
        for (index, item) in items.iter().enumerate().skip(first) {
            if let Some(slot) = tuple.positions.get(index - first).or(tuple.rest.as_ref()) {
                self.follow(&slot.ty, &self.of_item(&case, index), item, &at.at("item"));
            }
        }
    }

    fn follow_object(&mut self, record: &'a Record, nodes: &[NodeId], value: &Literal, at: &Place) {
        let (Literal::Object(members), case) = (value, self.case_of(nodes, value)) else { return };
        let (mut records, mut whole, mut index) = (vec![record], None, 0);
        while let Some(record) = records.get(index).copied() {
            for part in record.fields.iter().filter(|it| matches!(it.role, Role::Part)) {
                let Some(Shape::Enum(shape)) =
                    part.slot.ty.generated().map(|id| &self.model[id].shape)
                else {
                    continue;
                };
                match self.variant(shape, &shape.choice, value).map(|it| (it, &it.payload)) {
                    Some((_, Payload::Record(inner))) => records.push(inner),
                    Some((variant, Payload::Wrapped(slot))) => whole = Some((variant, slot)),
                    _ => {}
                }
            }
            index += 1;
        }
        for (key, member) in members {
            let is_in_whole = whole.is_some_and(|(variant, _)| !variant.outer_keys.contains(key));
            if !(is_in_whole || self.hidden.contains(&(std::ptr::from_ref(value), key.clone()))) {
                self.follow_member(&records, &case, key, member, at);
            }
        }
        if let Some((variant, slot)) = whole {
            self.follow_wrapped(variant, slot, nodes, value, at);
        }
    }

    /// `records` are the struct and the variants that the object has.
    fn follow_member(
        &mut self,
        records: &[&Record],
        case: &[NodeId],
        key: &str,
        value: &Literal,
        at: &Place,
    ) {
        let rules = records.iter().flat_map(|record| &record.validator_rules);
        let excuse = rules.filter(|rule| rule.keys.iter().any(|it| it == key)).find_map(|rule| {
            match rule.why? {
                WhyLeft::NoDecider => Some("the condition is no decider"),
                WhyLeft::HeldElsewhere => Some("another condition decides the member"),
                WhyLeft::TooManyCopies => Some("a limit on types is reached"),
                WhyLeft::OnlyKeys | WhyLeft::SameFields => None,
            }
        });
        let mut fields = records.iter().flat_map(|record| &record.fields);
        let field = fields.clone().find(|field| field.key() == Some(key));
        let field = field.filter(|it| {
            it.misfit != Misfit::Unknown || self.logic.accepts(it.slot.schema, value) != Some(false)
        });
        if let Some(field) = field {
            let (nodes, is_named) = self.of_member(case, key);
            self.audit.members += usize::from(is_named);
            let at = Place { excuse: excuse.or(at.excuse), ..at.at(key) };
            return self.follow(&field.slot.ty, &nodes, value, &at);
        }
        if records.iter().all(|record| record.constants.iter().all(|(own, _)| own != key)) {
            let map = fields.find(|field| match field.role {
                Role::Entries(pattern) => {
                    pattern.is_none_or(|it| self.graph[it].is_match(key) == Some(true))
                }
                _ => false,
            });
            self.follow_entry(map.map(|it| &it.slot.ty), case, key, value, at);
        }
    }

    fn follow_entry(
        &mut self,
        ty: Option<&Ty>,
        case: &[NodeId],
        key: &str,
        value: &Literal,
        at: &Place,
    ) {
        let (nodes, is_named) = self.of_member(case, key);
        if is_named && self.gives_a_type(&nodes) {
            self.audit.members += 1;
            self.breach(9, at.excuse, format!("{} has no field for {key:?}", at.path));
        } else if let Some(ty) = ty.filter(|ty| !matches!(ty, Ty::Any(_))) {
            self.follow(ty, &nodes, value, &at.at("value"));
        }
    }

    fn variant(
        &mut self,
        shape: &'a Enum,
        choice: &Choice,
        value: &Literal,
    ) -> Option<&'a Variant> {
        let inner = match choice {
            Choice::Impossible | Choice::ByValue | Choice::ByValueElse(_) => return None,
            Choice::Variant(index) => return shape.variants.get(*index),
            Choice::ByKind(arms) => &arms.iter().find(|(kinds, _)| kinds.has(value.kind()))?.1,
            Choice::ByTag { path, named, other, absent, .. } => {
                match path.iter().try_fold(value, |value, key| members_of(value)?.get(key)) {
                    Some(tag) => named
                        .iter()
                        .find(|(values, _)| values.contains(tag))
                        .map_or(&**other, |it| &it.1),
                    None => absent,
                }
            }
            Choice::FirstMatch(arms, last) => {
                let holding = arms
                    .iter()
                    .find(|(schema, _)| self.logic.accepts(*schema, value) == Some(true));
                return shape.variants.get(holding.map_or(*last, |it| it.1));
            }
            Choice::BestFit(fits) => {
                let holding =
                    fits.iter().filter(|fit| self.logic.accepts(fit.schema, value) == Some(true));
                let known = |keys: &[String]| {
                    keys.iter()
                        .filter(|key| members_of(value).is_some_and(|it| it.contains_key(*key)))
                        .count()
                };
                return shape
                    .variants
                    .get(holding.min_by_key(|fit| Reverse(known(&fit.keys)))?.variant);
            }
        };
        self.variant(shape, inner, value)
    }
}

fn members_of(value: &Literal) -> Option<&Members> {
    if let Literal::Object(members) = value { Some(members) } else { None }
}

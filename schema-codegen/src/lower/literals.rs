//! Reads a JSON value into its Rust type at compile time, so that no generated default can fail.

use super::{
    Choice, Enum, Field, Fill, Fit, Init, Model, Payload, Record, Role, Shape, Tuple, Ty, TypeId,
};
use crate::analyze::Logic;
use crate::edition;
use crate::graph::Literal;
use schema_runtime::__private::Num;
use std::cmp::Reverse;
use std::collections::BTreeMap;

type Members = BTreeMap<String, Literal>;

pub(super) struct Reader<'m, 'g> {
    model: &'m Model,
    pub logic: &'m mut Logic<'g>,
    depth: usize,
    has_presets: bool,
}

impl<'m, 'g> Reader<'m, 'g> {
    pub fn new(model: &'m Model, logic: &'m mut Logic<'g>) -> Self {
        Reader { model, logic, depth: 0, has_presets: false }
    }

    /// `None` where the type cannot hold the value, or is the user's own.
    pub fn read(&mut self, ty: &Ty, value: &Literal) -> Option<Init> {
        self.depth += 1;
        let init =
            (self.depth <= edition::DEFAULT_DEPTH).then(|| self.read_inner(ty, value)).flatten();
        self.depth -= 1;
        init
    }

    /// What reading gives a field whose member is absent.
    pub fn read_filled(&mut self, field: &Field) -> Option<Init> {
        let Some(Fill::With(value)) = &field.fill else { return None };
        // Sections inside each other would otherwise be written out at every level.
        let is_as_read = |field: &Field| match field.role {
            Role::Required(_) => field.is_filled(),
            Role::Optional(..) | Role::Entries(_) => field.preset.is_none(),
            Role::Part => false,
        };
        let shape = field.slot.ty.generated().map(|id| &self.model[id].shape);
        match (value, shape) {
            (Literal::Object(members), Some(Shape::Struct(record)))
                if members.is_empty()
                    && self.has_presets
                    && record.fields.iter().all(is_as_read) =>
            {
                Some(Init::Default)
            }
            _ => self.read(&field.slot.ty, value),
        }
    }

    /// For the time when every field has its [`Preset`](super::Preset), and so `Default` is known.
    pub fn with_presets(self) -> Self {
        Reader { has_presets: true, ..self }
    }

    fn read_inner(&mut self, ty: &Ty, value: &Literal) -> Option<Init> {
        let plain = || Init::Plain(ty.clone(), value.clone());
        match (ty, value) {
            (Ty::Any(_), _) => (depth_of(value) <= edition::DEFAULT_DEPTH).then(plain),
            (Ty::Null, Literal::Null)
            | (Ty::Bool, Literal::Boolean(_))
            | (Ty::String, Literal::String(_)) => Some(plain()),
            (Ty::Float, Literal::Number(number)) => {
                (Num::Float(number.to_f64()) == *number).then(plain)
            }
            (Ty::Integer(name), Literal::Number(number)) => fits(name, number.whole()?).then(plain),
            (Ty::Nullable(_), Literal::Null) => Some(Init::None),
            (Ty::Nullable(inner), _) => Some(Init::Some(Box::new(self.read(inner, value)?))),
            (Ty::Boxed(inner), _) => Some(Init::Boxed(Box::new(self.read(inner, value)?))),
            (Ty::List(item), Literal::Array(items)) => self.read_list(item, items),
            (Ty::Array(item, length), Literal::Array(items)) if items.len() == *length => {
                items.iter().map(|it| self.read(item, it)).collect::<Option<_>>().map(Init::Array)
            }
            (Ty::Map(key, item), Literal::Object(members)) => {
                self.read_map(&key.map_or(Ty::String, Ty::Named), item, members)
            }
            (Ty::Named(id), _) => self.read_named(*id, value),
            _ => None,
        }
    }

    fn read_list(&mut self, ty: &Ty, items: &[Literal]) -> Option<Init> {
        items.iter().map(|item| self.read(ty, item)).collect::<Option<_>>().map(Init::List)
    }

    fn read_map(&mut self, key: &Ty, ty: &Ty, members: &Members) -> Option<Init> {
        let entries = members.iter().map(|(name, value)| {
            Some((self.read(key, &Literal::String(name.clone()))?, self.read(ty, value)?))
        });
        entries.collect::<Option<_>>().map(Init::Map)
    }

    fn read_optional(&mut self, ty: &Ty, value: Option<&Literal>) -> Option<Init> {
        value.map_or(Some(Init::None), |value| Some(Init::Some(Box::new(self.read(ty, value)?))))
    }

    fn read_named(&mut self, id: TypeId, value: &Literal) -> Option<Init> {
        let mut left =
            if let Literal::Object(members) = value { members.clone() } else { Members::new() };
        let fields = match (&self.model[id].shape, value) {
            (Shape::Newtype(slot), _) => vec![self.read(&slot.ty, value)?],
            (Shape::Struct(record), Literal::Object(_)) => {
                self.read_record(record, value, &mut left)?
            }
            (Shape::Enum(shape), _) => return self.read_variant(id, shape, value, &mut left),
            (Shape::Tuple(tuple), Literal::Array(items)) => self.read_tuple(tuple, items)?,
            _ => return None,
        };
        Some(Init::Build(id, None, fields))
    }

    fn read_tuple(&mut self, tuple: &Tuple, items: &[Literal]) -> Option<Vec<Init>> {
        let mut fields = Vec::new();
        for (index, slot) in tuple.positions.iter().enumerate() {
            let item = items.get(index);
            fields.push(if index < tuple.required {
                self.read(&slot.ty, item?)
            } else {
                self.read_optional(&slot.ty, item)
            }?);
        }
        if let Some(rest) = &tuple.rest {
            fields.push(
                self.read_list(&rest.ty, items.get(tuple.positions.len()..).unwrap_or_default())?,
            );
        }
        Some(fields)
    }

    fn read_variant(
        &mut self,
        id: TypeId,
        shape: &Enum,
        value: &Literal,
        left: &mut Members,
    ) -> Option<Init> {
        let index = self.choose(shape, &shape.choice, value)?;
        let fields = match &shape.variants[index].payload {
            Payload::Constant(_) => Vec::new(),
            Payload::Wrapped(slot) if shape.variants[index].wraps_all_members() => {
                vec![self.read(&slot.ty, value)?]
            }
            Payload::Wrapped(slot) => {
                shape.variants[index].tags.iter().for_each(|(key, _)| drop(left.remove(key)));
                let is_outer =
                    |(key, _): &(String, _)| shape.variants[index].outer_keys.contains(key);
                let (outer, own) = std::mem::take(left).into_iter().partition(is_outer);
                *left = outer;
                vec![self.read(&slot.ty, &Literal::Object(own))?]
            }
            Payload::Record(record) => self.read_record(record, value, left)?,
            Payload::Items(_, tuple) => {
                let Literal::Array(items) = value else { return None };
                self.read_tuple(tuple, items.get(1..)?)?
            }
        };
        Some(Init::Build(id, Some(index), fields))
    }

    /// Takes the members that the record holds out of `left`.
    fn read_record(
        &mut self,
        record: &Record,
        whole: &Literal,
        left: &mut Members,
    ) -> Option<Vec<Init>> {
        left.retain(|key, _| record.constants.iter().all(|(constant, _)| constant != key));
        let read_field = |field: &Field| match (&field.role, &field.slot.ty) {
            (Role::Required(key), ty) => match left.remove(key) {
                Some(value) => self.read(ty, &value),
                None => self.read_filled(field),
            },
            (Role::Optional(key, _), ty) => self.read_optional(ty, left.remove(key).as_ref()),
            (Role::Part, Ty::Named(id)) => match &self.model[*id].shape {
                Shape::Enum(shape) => self.read_variant(*id, shape, whole, left),
                _ => None,
            },
            (Role::Part, _) => None,
            (Role::Entries(pattern), ty) => {
                let matches = |key: &String| {
                    pattern
                        .is_none_or(|pattern| self.logic.graph[pattern].is_match(key) == Some(true))
                };
                let (taken, others) =
                    std::mem::take(left).into_iter().partition(|(key, _)| matches(key));
                *left = others;
                self.read_map(&Ty::String, ty, &taken)
            }
        };
        record.fields.iter().map(read_field).collect()
    }

    fn choose(&mut self, shape: &Enum, choice: &Choice, value: &Literal) -> Option<usize> {
        match choice {
            Choice::Variant(index) => Some(*index),
            Choice::Impossible => None,
            Choice::ByValue => shape.variants.iter().position(|variant| matches!(&variant.payload, Payload::Constant(constant) if constant == value)),
            Choice::ByValueElse(other) => self.choose(shape, &Choice::ByValue, value).or(Some(*other)),
            Choice::BestFit(fits) => {
                let Literal::Object(members) = value else { return None };
                let accepting = fits.iter().filter(|fit| self.logic.accepts(fit.schema, value) != Some(false));
                let known = |fit: &&Fit| Reverse(fit.keys.iter().filter(|key| members.contains_key(*key)).count());
                accepting.min_by_key(known).map(|fit| fit.variant)
            }
            Choice::ByKind(arms) => self.choose(shape, &arms.iter().find(|(kinds, _)| kinds.has(value.kind()))?.1, value),
            Choice::ByTag { path, named, other, absent, .. } => {
                let tag = path.iter().try_fold(value, |value, key| if let Literal::Object(members) = value { members.get(key) } else { None });
                let case = |tag| named.iter().find(|(values, _)| values.contains(tag)).map_or(&**other, |(_, choice)| choice);
                self.choose(shape, tag.map_or(absent, case), value)
            }
            Choice::FirstMatch(arms, last) => {
                Some(arms.iter().find(|(schema, _)| self.logic.accepts(*schema, value) != Some(false)).map_or(*last, |(_, index)| *index))
            }
        }
    }
}

pub(super) fn fits(primitive: &str, value: i128) -> bool {
    let [least, most] = super::scalar::range_of(primitive).map(Num::whole);
    least.is_none_or(|least| least <= value) && most.is_none_or(|most| value <= most)
}

fn depth_of(value: &Literal) -> usize {
    1 + match value {
        Literal::Array(items) => items.iter().map(depth_of).max().unwrap_or(0),
        Literal::Object(members) => members.values().map(depth_of).max().unwrap_or(0),
        _ => 0,
    }
}

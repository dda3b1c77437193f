//! The steps that need every type to be known: which are used, and where reading must validate.

use super::naming::{name_places, name_types};
use super::{
    Choice, Enum, Lowerer, Misfit, Model, Payload, Role, Shape, Ty, TypeDef, TypeId, Unknown,
    boxing, depth,
};
use crate::analyze::{Atom, Bound, SchemaId, TermId, Terms};
use crate::diagnostic::Diagnostic;
use crate::graph::Integer;
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Num};

impl Lowerer<'_, '_> {
    pub(super) fn finish(mut self, exported: &[TypeId]) -> Result<Model, Diagnostic> {
        depth::cut_deep_types(&mut self.model, exported);
        self.keep_used_types(exported);
        if self.edition.definitions_keep_their_names {
            self.alias_outside_definitions(&self.model.order.clone());
            self.keep_used_types(exported);
        }
        if self.edition.short_type_names {
            name_places(&mut self.model);
        }
        name_types(&mut self.model, self.edition)?;
        self.check_renames()?;
        self.rename_members()?;
        for id in self.model.order.clone() {
            self.place_guards(id);
        }
        self.read_null_as_absent();
        boxing::add_boxes(&mut self.model, self.edition);
        self.add_defaults();
        self.add_api()?;
        if self.edition.definitions_keep_their_names {
            self.spell_aliases();
        }
        Ok(self.model)
    }

    /// The alias of a definition keeps its type in use. That of a place does not.
    fn keep_used_types(&mut self, exported: &[TypeId]) {
        let of_definitions = self.model.aliases.iter().filter(|alias| alias.node.is_some());
        let mut starts = exported.to_vec();
        starts.extend(of_definitions.flat_map(|alias| held_types(&alias.ty)));
        self.model.order = used_types(&self.model, &starts);
        let used: FxHashSet<TypeId> = self.model.order.iter().copied().collect();
        self.model.aliases.retain(|alias| alias.ty.generated().is_none_or(|id| used.contains(&id)));
    }

    /// Makes an `Option<T>` of an `Option<Option<T>>`, if the option or the schema asks for that.
    fn read_null_as_absent(&mut self) {
        let mut types = std::mem::take(&mut self.model.types);
        for record in types.iter_mut().flat_map(|definition| definition.shape.records_mut()) {
            let can_keep_null = record.fields.iter().any(|field| {
                matches!((&field.role, &field.slot.ty), (Role::Entries(None), Ty::Any(_)))
            });
            for field in &mut record.fields {
                let (Role::Optional(..), Ty::Nullable(inner), Misfit::Invalid) =
                    (&field.role, &field.slot.ty, field.misfit)
                else {
                    continue;
                };
                let nodes = self.head_nodes(field.slot.schema, false);
                let misfit = match nodes.iter().any(|id| self.graph[*id].notes.null_means_absent) {
                    _ if self.options.null_as_absent => Misfit::NullIsAbsent,
                    true if can_keep_null => Misfit::NullIsUnknown,
                    true => Misfit::NullIsAbsent,
                    false => continue,
                };
                if self.logic.term(field.slot.schema, Kind::Null) == TermId::TRUE {
                    (field.slot.ty, field.misfit) = ((**inner).clone(), misfit);
                }
            }
        }
        self.model.types = types;
    }

    /// Either the whole type is validated before it is read, or only the slots that need it are.
    fn place_guards(&mut self, id: TypeId) {
        let is_part = self.model[id].schema.is_none();
        let types = std::mem::take(&mut self.model.types);
        let enforcing =
            if is_part { Some(Vec::new()) } else { self.enforces_its_schema(&types, id) };
        self.model.types = types;
        let is_guarded = enforcing.is_none();
        let slots: Vec<(Ty, SchemaId)> = self.model[id]
            .shape
            .slots()
            .iter()
            .map(|slot| (slot.ty.clone(), slot.schema))
            .collect();
        let guards: Vec<bool> =
            slots.iter().map(|(ty, schema)| !is_guarded && !self.enforces(ty, *schema)).collect();
        let definition = &mut self.model.types[id.0];
        definition.is_guarded = is_guarded;
        definition
            .shape
            .slots_mut()
            .into_iter()
            .zip(guards)
            .for_each(|(slot, guard)| slot.is_guarded = guard);
        if let Shape::Enum(shape) = &mut definition.shape {
            for index in enforcing.unwrap_or_default() {
                if let Payload::Wrapped(slot) = &mut shape.variants[index].payload {
                    slot.is_guarded = false;
                }
            }
        }
        for record in definition
            .shape
            .records_mut()
            .into_iter()
            .filter(|record| is_guarded && record.unknown != Unknown::Refuse)
        {
            record.unknown = Unknown::Skip(SchemaId::ANY);
        }
    }

    /// `None` if it does not. Else the variants that a tag picks, whose types enforce their cases.
    fn enforces_its_schema(&mut self, types: &[TypeDef], id: TypeId) -> Option<Vec<usize>> {
        let TypeDef { shape, terms, .. } = &types[id.0];
        match shape {
            Shape::Newtype(_) => Some(Vec::new()),
            Shape::Struct(record) => (record.is_exact
                || self.enforces_with_part(types, terms[Kind::Object], record))
            .then(Vec::new),
            Shape::Unit | Shape::Tuple(_) => None,
            Shape::Enum(shape) => self.enum_enforces(types, *terms, shape),
        }
    }

    fn enum_enforces(
        &mut self,
        types: &[TypeDef],
        terms: Terms,
        shape: &Enum,
    ) -> Option<Vec<usize>> {
        let choices = match &shape.choice {
            Choice::ByKind(arms) => arms.iter().map(|(_, choice)| choice).collect(),
            only => vec![only],
        };
        let is_direct = |choice: &&Choice| {
            matches!(
                choice,
                Choice::ByKind(_) | Choice::ByValue | Choice::ByValueElse(_) | Choice::Variant(_)
            )
        };
        let (mut by_tag, mut by_kind) = (Vec::new(), Vec::new());
        for choice in choices {
            if choice.flatten().iter().all(is_direct) {
                by_kind.extend(choice.variants());
            } else if self.enforces_by_tag(types, terms[Kind::Object], shape, choice, None) {
                by_tag.extend(choice.variants());
            } else {
                return None;
            }
        }
        by_tag.retain(|index| !by_kind.contains(index));
        let mut others = shape.variants.iter().enumerate().filter(|(it, _)| !by_tag.contains(it));
        let is_enforced = others.all(|(_, variant)| match &variant.payload {
            Payload::Constant(value) => {
                let term = terms[value.kind()];
                self.logic.as_values(term).is_some() || self.logic.holds(term, value) == Some(true)
            }
            Payload::Wrapped(_) => true,
            Payload::Record(_) => false,
        });
        is_enforced.then_some(by_tag)
    }

    /// Whether every value that reads as this type satisfies the schema.
    fn enforces(&mut self, ty: &Ty, schema: SchemaId) -> bool {
        let terms = self.logic.terms_of(schema);
        match ty {
            Ty::Any(_) => terms == Terms::ANY,
            Ty::Null => terms[Kind::Null] == TermId::TRUE,
            Ty::Bool => terms[Kind::Boolean] == TermId::TRUE,
            Ty::Float => terms[Kind::Number] == TermId::TRUE,
            Ty::String => terms[Kind::String] == TermId::TRUE,
            Ty::Integer(name) => self.logic.conjuncts(terms[Kind::Number]).iter().all(|part| {
                match self.logic.as_atom(*part) {
                    Some(Atom::Bound(Bound::AtLeast, limit)) => {
                        name.starts_with('u') && *limit <= Num::Int(0)
                    }
                    atom => atom == Some(&Atom::Integer(Integer::ByValue)),
                }
            }),
            Ty::Nullable(inner) => {
                terms[Kind::Null] == TermId::TRUE && self.enforces(inner, schema)
            }
            Ty::Boxed(inner) => self.enforces(inner, schema),
            Ty::List(item) => {
                let positions = self.logic.positions(terms[Kind::Array]);
                positions.prefix.is_empty()
                    && positions.rest.is_empty()
                    && self.enforces(item, positions.items)
            }
            Ty::Map(key, value) => match self.logic.as_atom(terms[Kind::Object]) {
                Some(Atom::Others(cover, values))
                    if key.is_none() && *cover == Default::default() =>
                {
                    self.enforces(value, *values)
                }
                _ => terms[Kind::Object] == TermId::TRUE,
            },
            // A part is judged with the object around it.
            Ty::Named(id) => {
                let held = terms.within(self.model[*id].terms.kinds());
                self.model[*id].schema.is_none()
                    || self.model[*id].terms == held
                    || self.equal_terms.contains(&(*id, held))
            }
            Ty::Foreign(_) => false,
        }
    }
}

/// Each type before those that it holds.
fn used_types(model: &Model, exported: &[TypeId]) -> Vec<TypeId> {
    let (mut is_used, mut order) = (vec![false; model.types.len()], Vec::new());
    let mut pending: Vec<TypeId> = exported.iter().rev().copied().collect();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_used[id.0], true) {
            continue;
        }
        order.push(id);
        pending.extend(
            model[id].shape.slots().into_iter().rev().flat_map(|slot| held_types(&slot.ty)),
        );
    }
    order
}

/// The generated types in a type: those of its maps' keys, and its innermost one.
pub(super) fn held_types(mut ty: &Ty) -> Vec<TypeId> {
    let mut held = Vec::new();
    while let Ty::List(inner) | Ty::Map(_, inner) | Ty::Nullable(inner) | Ty::Boxed(inner) = ty {
        held.extend(if let Ty::Map(key, _) = ty { *key } else { None });
        ty = inner;
    }
    held.extend(ty.generated());
    held
}

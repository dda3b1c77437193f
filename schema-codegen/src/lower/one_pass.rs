//! Finds the objects with cases that need no validator before they are read.
//!
//! ```text
//! oneOf: [Cat, Dog], told apart by "kind"      enum Pet { Cat(Cat), Dog(Dog) }
//! ```
//!
//! Where `kind` is `"cat"`, all that is left of the union is what is left of `Cat`, and reading a
//! `Cat` enforces that. If each state of the tag is like this, reading alone gives the verdict.
//! Any doubt means that the validator runs.

use super::{
    Choice, Enum, Field, Lowerer, Misfit, Payload, Record, Role, Shape, Ty, TypeDef, Unknown,
};
use crate::analyze::{Key, Members, SchemaId, Tag, TagState, TermId};
use crate::graph::Literal;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};

/// Each value of a tag costs a walk over all cases.
const MOST_VALUES: usize = 300;

/// The objects whose tag is in one state.
struct Case<'t> {
    tag: &'t Tag,
    state: TagState,
}

impl Lowerer<'_, '_> {
    /// Whether a struct and its one part together enforce its schema.
    pub(super) fn enforces_with_part(
        &mut self,
        types: &[TypeDef],
        term: TermId,
        outer: &Record,
    ) -> bool {
        let mut parts = outer.fields.iter().filter(|field| matches!(field.role, Role::Part));
        let (Some(part), None) = (parts.next(), parts.next()) else { return false };
        let Some(Shape::Enum(shape)) = part.slot.ty.generated().map(|id| &types[id.0].shape) else {
            return false;
        };
        self.enforces_by_tag(types, term, shape, &shape.choice, Some(outer))
    }

    /// Whether `choice` is by a tag, and each variant enforces what that leaves of the object term.
    /// `outer` is the struct around a part.
    pub(super) fn enforces_by_tag(
        &mut self,
        types: &[TypeDef],
        term: TermId,
        shape: &Enum,
        choice: &Choice,
        outer: Option<&Record>,
    ) -> bool {
        let Choice::ByTag { path, named, other, absent } = choice else { return false };
        let values: Vec<Literal> = named.iter().flat_map(|(values, _)| values).cloned().collect();
        if path.len() > 1 || values.len() > MOST_VALUES || !values.iter().all(has_one_spelling) {
            return false;
        }
        let tag = Tag { path: path.iter().map(|key| self.logic.key(key)).collect(), values };
        let named = named.iter().flat_map(|(values, choice)| {
            values.iter().map(move |value| (TagState::Is(value.clone()), choice))
        });
        let mut states = named.chain([(TagState::Other, &**other), (TagState::Absent, &**absent)]);
        states.all(|(state, choice)| {
            let variant = match choice {
                Choice::Impossible => return true,
                Choice::Variant(index) => &shape.variants[*index],
                _ => return false,
            };
            let case = Case { tag: &tag, state };
            match (&variant.payload, outer) {
                _ if !variant.tags.is_empty() => false,
                (Payload::Record(record), _) => self.records_enforce(term, &case, record, outer),
                (Payload::Wrapped(slot), None) => match slot.ty {
                    Ty::Named(id) => self.is_whole_case(term, &case, &types[id.0]),
                    _ => false,
                },
                _ => false,
            }
        })
    }

    fn left_of(&mut self, term: TermId, case: &Case<'_>) -> TermId {
        let left = self.logic.assume_tag(term, case.tag, &case.state);
        self.logic.settle(left, Kind::Object)
    }

    /// Whether a type's own schema says just what the term does, in this case.
    fn is_whole_case(&mut self, term: TermId, case: &Case<'_>, held: &TypeDef) -> bool {
        // The constant of an enum's only record would pass for a test of duplicate tags.
        let has_lone_record =
            matches!(held.shape, Shape::Enum(_)) && held.shape.records().len() == 1;
        let is_object = held.schema.is_some() && held.terms.kinds() == Kinds::only(Kind::Object);
        is_object && !has_lone_record && {
            let [wanted, enforced] = [term, held.terms[Kind::Object]].map(|term| {
                let left = self.left_of(term, case);
                FxHashSet::from_iter(self.logic.conjuncts(left))
            });
            wanted == enforced
        }
    }

    /// Whether a variant's fields, with those of the struct around it, ask just what the term does.
    fn records_enforce(
        &mut self,
        term: TermId,
        case: &Case<'_>,
        variant: &Record,
        outer: Option<&Record>,
    ) -> bool {
        let left = self.left_of(term, case);
        let members = self.logic.members(left);
        let has_only_named_keys = members.rest.is_empty()
            && members.names.is_empty()
            && members.matching.is_empty()
            && members
                .others
                .iter()
                .all(|(cover, _)| cover.patterns.is_empty() && !cover.everything);
        let is_simple = |field: &Field| field.key().is_some() && field.misfit == Misfit::Invalid;
        let is_extra = |field: &Field| matches!(field.role, Role::Entries(None));
        let has_simple_fields =
            variant.fields.iter().all(|it| is_simple(it) || is_extra(it) && outer.is_none())
                && (outer.iter().flat_map(|outer| &outer.fields))
                    .all(|it| is_simple(it) || is_extra(it) || matches!(it.role, Role::Part));
        if !(has_only_named_keys && has_simple_fields) {
            return false;
        }
        let whole = outer.unwrap_or(variant);
        let for_unknown = match (whole.fields.iter().find(|field| is_extra(field)), whole.unknown) {
            (Some(extra), _) => extra.slot.schema,
            (None, Unknown::Skip(schema)) => schema,
            (None, Unknown::Refuse) => SchemaId::NEVER,
        };
        let mut held = FxHashMap::default();
        for record in [variant].into_iter().chain(outer) {
            self.add_held(record, &mut held);
        }
        let unnamed = self.logic.all_schemas(members.others.iter().map(|(_, schema)| *schema));
        let covered = members.others.iter().flat_map(|(cover, _)| &cover.keys);
        let mut keys: Vec<Key> =
            members.keys.iter().chain(covered).chain(held.keys()).copied().collect();
        keys.sort_unstable();
        keys.dedup();
        self.refuses_or_equals(for_unknown, unnamed)
            && keys.into_iter().all(|key| {
                let held = held.get(&key).copied().unwrap_or(Held::Optional(for_unknown));
                self.member_is_enforced(&members, key, held, case)
            })
    }

    fn add_held<'r>(&mut self, record: &'r Record, held: &mut FxHashMap<Key, Held<'r>>) {
        let fields = record.fields.iter().filter_map(|field| match &field.role {
            Role::Required(key) => Some((key, Held::Required(field.slot.schema))),
            Role::Optional(key, _) => Some((key, Held::Optional(field.slot.schema))),
            Role::Part | Role::Entries(_) => None,
        });
        let constants = record.constants.iter().map(|(key, value)| (key, Held::Constant(value)));
        let forbidden = record.forbidden.iter().map(|key| (key, Held::Optional(SchemaId::NEVER)));
        // Reading tries the variant first, and its fields before its forbidden keys.
        for (key, how) in fields.chain(constants).chain(forbidden) {
            held.entry(self.logic.key(key)).or_insert(how);
        }
    }

    fn member_is_enforced(
        &mut self,
        members: &Members,
        key: Key,
        held: Held<'_>,
        case: &Case<'_>,
    ) -> bool {
        let (wanted, is_certain) = self.logic.member_schema(members, key);
        // What the term asked of the tag was decided with its state.
        let is_decided = case.tag.path == [key] && wanted == SchemaId::ANY;
        is_certain
            && match held {
                Held::Constant(value) => {
                    has_one_spelling(value) && self.logic.accepts(wanted, value) == Some(true)
                }
                Held::Optional(_) if members.required.contains(&key) => false,
                Held::Required(schema) | Held::Optional(schema) => {
                    is_decided || self.refuses_or_equals(schema, wanted)
                }
            }
    }

    fn refuses_or_equals(&mut self, enforced: SchemaId, wanted: SchemaId) -> bool {
        enforced == SchemaId::NEVER || self.logic.terms_of(enforced) == self.logic.terms_of(wanted)
    }
}

/// What reading asks of one member.
#[derive(Clone, Copy)]
enum Held<'r> {
    Required(SchemaId),
    Optional(SchemaId),
    Constant(&'r Literal),
}

/// Up to draft 4, a schema can tell `1` from `1.0`, and a `match` on constants does not.
fn has_one_spelling(value: &Literal) -> bool {
    matches!(value, Literal::String(_) | Literal::Boolean(_) | Literal::Null)
}

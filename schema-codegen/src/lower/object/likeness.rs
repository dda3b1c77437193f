//! Whether the schemas that a member has in several cases can share one type, and that type.

use super::cells::Presence;
use crate::analyze::{Atom, Key, SchemaId, TermId, distinct};
use crate::edition;
use crate::graph::NodeId;
use crate::lower::Lowerer;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// Whether they differ only in bounds, patterns or listed values, or in what they rule out
    /// further in than their own members.
    pub(super) fn are_alike(&mut self, left: SchemaId, right: SchemaId) -> bool {
        self.are_alike_at(left, right, 0)
    }

    /// Whether the type of `wider`, which accepts all that `schema` does, is as good as its own.
    pub(super) fn adds_no_type(&mut self, schema: SchemaId, wider: SchemaId) -> bool {
        schema == wider
            || self.are_alike(schema, wider) && (self.is_listed(wider) || !self.is_listed(schema))
    }

    pub(super) fn is_listed(&mut self, schema: SchemaId) -> bool {
        let terms = self.logic.terms_of(schema);
        terms.kinds().without(Kind::Null) != Kinds::only(Kind::Boolean)
            && self.logic.finite_values(terms).is_some()
    }

    /// Whether it is a `Value`, and has no keywords of one scalar type either.
    pub(super) fn is_untyped(&mut self, schema: SchemaId) -> bool {
        self.typing(schema).is_err() && self.suggested_kind(schema).is_none()
    }

    /// The one scalar type that a schema without `type` speaks of, as a `pattern` does of strings.
    pub(super) fn suggested_kind(&mut self, schema: SchemaId) -> Option<Kind> {
        let terms = self.logic.terms_of(schema);
        let mut limited = Kind::ALL.into_iter().filter(|kind| terms[*kind] != TermId::TRUE);
        let kind = limited.next().filter(|kind| matches!(kind, Kind::String | Kind::Number))?;
        let is_excluded = self.logic.value_set(schema).is_some() || terms[kind] == TermId::FALSE;
        (limited.next().is_none() && !is_excluded && self.typing(schema).is_err()).then_some(kind)
    }

    /// The definition whose type holds the objects or arrays of a schema.
    pub(super) fn definition_of(&mut self, schema: SchemaId) -> Option<NodeId> {
        let kinds = self.typing(schema).ok()?.kinds;
        let (origin, _) = self.origin(schema, kinds);
        let node = self.written_as(origin).filter(|node| self.graph[*node].is_named())?;
        kinds.iter().any(Kind::is_container).then_some(node)
    }

    fn are_alike_at(&mut self, left: SchemaId, right: SchemaId, depth: usize) -> bool {
        if left == right || depth == edition::REFINEMENT_DEPTH || self.logic.is_exhausted() {
            return true;
        }
        let key = (left.min(right), left.max(right), depth);
        if let Some(known) = self.tables.alike.get(&key) {
            return *known;
        }
        let are_alike = match (self.typing(left), self.typing(right)) {
            _ if self.is_listed(left) && self.is_listed(right) => true,
            (Ok(ours), Ok(theirs)) => {
                let shared = ours.kinds & theirs.kinds;
                let definitions = [left, right].map(|schema| self.definition_of(schema));
                (ours == theirs || depth > 0 && [ours.kinds, theirs.kinds].contains(&shared))
                    && self.type_format(left) == self.type_format(right)
                    && match definitions {
                        [Some(ours), Some(theirs)] => ours == theirs,
                        _ => shared.iter().all(|kind| self.are_alike_as(kind, left, right, depth)),
                    }
            }
            (Err(_), Err(_)) => true,
            _ => depth > 0 && [left, right].iter().any(|it| self.logic.kinds(*it).is_empty()),
        };
        *self.tables.alike.entry(key).or_insert(are_alike)
    }

    fn are_alike_as(&mut self, kind: Kind, left: SchemaId, right: SchemaId, depth: usize) -> bool {
        let terms = [left, right].map(|schema| self.logic.term(schema, kind));
        match kind {
            _ if terms[0] == terms[1] => true,
            Kind::Number => {
                depth > 0
                    || self.is_integer(terms[0]) == self.is_integer(terms[1])
                    || self.is_listed(left)
                    || self.is_listed(right)
            }
            Kind::Array => {
                let [ours, theirs] = terms.map(|term| self.logic.positions(term));
                let mut pairs =
                    ours.prefix.iter().zip(&theirs.prefix).chain([(&ours.items, &theirs.items)]);
                let [our_unions, their_unions] = [&ours, &theirs]
                    .map(|it| it.rest.iter().filter(|it| self.is_array_union(**it)).count());
                ours.prefix.len() == theirs.prefix.len()
                    && our_unions == their_unions
                    && pairs.all(|(ours, theirs)| self.are_alike_at(*ours, *theirs, depth + 1))
            }
            Kind::Object => self.have_alike_members(left, right, depth),
            _ => true,
        }
    }

    fn have_alike_members(&mut self, left: SchemaId, right: SchemaId, depth: usize) -> bool {
        let views = [left, right].map(|schema| {
            let term = self.object_term(schema);
            self.view(term)
        });
        let is_alike = |key: Key| {
            let [ours, theirs] = [0, 1].map(|side| self.rough_cell(&views[side], key));
            let is_named_by_both = views.iter().all(|view| view.keys.contains(&key));
            match (ours.has_field(), theirs.has_field()) {
                (true, true) => {
                    (depth > 0 || ours.presence == theirs.presence)
                        && self.are_alike_at(ours.schema, theirs.schema, depth + 1)
                }
                (false, false) => true,
                _ if depth == 0 => false,
                _ => {
                    let is_forbidden =
                        [ours, theirs].iter().any(|it| it.presence == Presence::Forbidden);
                    is_named_by_both && is_forbidden || !(ours.is_declared || theirs.is_declared)
                }
            }
        };
        distinct(views.iter().flat_map(|view| view.keys.clone())).into_iter().all(is_alike) && {
            let [ours, theirs] = [0, 1].map(|side| self.unnamed_members(&views[side]));
            self.are_alike_at(ours, theirs, depth + 1)
        }
    }

    /// A schema that accepts all that these do: the widest of them, where one is.
    pub(super) fn join(&mut self, schemas: &[SchemaId]) -> SchemaId {
        let mut schemas = schemas.to_vec();
        schemas.retain(|schema| *schema != SchemaId::NEVER);
        let any = self.logic.any_schemas(schemas.iter().copied());
        if schemas.len() < 2 || !schemas[1..].iter().all(|other| self.are_alike(schemas[0], *other))
        {
            return any;
        }
        let widest = schemas[1..].iter().try_fold(schemas[0], |widest, other| {
            let pairs = [(*other, widest), (widest, *other)];
            pairs
                .into_iter()
                .find(|(narrow, wide)| self.logic.schema_entails(*narrow, *wide))
                .map(|it| it.1)
        });
        // The default of one case is not that of the others.
        let defaults =
            distinct(schemas.iter().map(|it| self.written_default(&self.applying_nodes(*it))));
        widest
            .filter(|_| defaults.len() == 1)
            .or_else(|| self.join_lists(&schemas, any))
            .unwrap_or(any)
    }

    /// A union of lists would be an enum, and lists that are alike need only one.
    fn join_lists(&mut self, schemas: &[SchemaId], any: SchemaId) -> Option<SchemaId> {
        let mut terms = self.logic.terms_of(any);
        if terms.kinds().without(Kind::Null) != Kinds::only(Kind::Array) {
            return None;
        }
        let mut items = Vec::new();
        for schema in schemas {
            let term = self.logic.term(*schema, Kind::Array);
            items.push(Some(self.logic.positions(term)).filter(|it| it.prefix.is_empty())?.items);
        }
        let items = self.join(&distinct(items));
        terms[Kind::Array] = self.logic.atom(Atom::Items(0, items));
        Some(self.logic.schema_of(terms))
    }
}

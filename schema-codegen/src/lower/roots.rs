//! The types that the user asked for: each file's root, and its definitions.

use super::naming::Name;
use super::{Alias, Lowerer, Rank, Shape, Ty, TypeId};
use crate::analyze::{SchemaId, Terms};
use crate::graph::{NodeId, Root};
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// Gives the types that are written even if nothing refers to them.
    pub(super) fn lower_roots(&mut self) -> Vec<TypeId> {
        let graph = self.graph;
        let mut exported = Vec::new();
        for root in &graph.roots {
            match root.node.filter(|_| self.has_root_type(root)) {
                Some(node) => {
                    let id = self.lower_root(node);
                    self.model.roots.push(id);
                    self.model.definitions.push((node, id));
                    exported.push(id);
                }
                None if self.model.roots.is_empty() && self.model.module.is_empty() => {
                    self.model.module = self.speller.type_word(&root.name)
                }
                None => {}
            }
        }
        let referenced: FxHashSet<NodeId> =
            graph.nodes.iter().flat_map(|node| node.references.iter().copied()).collect();
        for root in &graph.roots {
            let wants_all = self.holds_only_definitions(root);
            for definition in &root.definitions {
                let schema = self.logic.node(*definition);
                let is_only_a_rule = !self.edition.definitions_keep_their_names
                    && referenced.contains(definition)
                    && self.is_object_rule(schema);
                if wants_all || self.options.types && (!is_only_a_rule || self.wants_a_name(schema))
                {
                    let id = self.lower_definition(*definition, wants_all);
                    self.model.definitions.extend(id.map(|id| (*definition, id)));
                    exported.extend(id);
                }
            }
        }
        for id in &exported {
            self.rename_inner_types(*id);
        }
        exported
    }

    /// A wrapper, or a root that takes null too, keeps the name. The type without them is its `Value`.
    fn rename_inner_types(&mut self, outer: TypeId) {
        let is_wrapper = matches!(self.model[outer].shape, Shape::Newtype(_));
        if !(is_wrapper || self.model.roots.contains(&outer)) {
            return;
        }
        let (name, nodes) = (self.model[outer].name.clone(), self.model[outer].nodes.clone());
        for (id, inner) in self.model.types.iter_mut().enumerate() {
            let is_root = id == outer.0 || self.model.roots.contains(&TypeId(id));
            if !is_root
                && inner.name == name
                && inner.nodes.first().is_some_and(|node| nodes.contains(node))
            {
                inner.name += "Value";
                inner.naming.path.push("Value".to_owned());
                inner.naming.rank = Rank::Inline;
            }
        }
    }

    fn has_root_type(&mut self, root: &Root) -> bool {
        let is_asked_for =
            root.name_is_given || root.node.is_some_and(|node| self.graph[node].custom.is_set());
        is_asked_for
            || !self.edition.definitions_keep_their_names
            || root.definitions.is_empty()
            || !self.holds_only_definitions(root)
    }

    fn holds_only_definitions(&mut self, root: &Root) -> bool {
        root.node.is_none_or(|node| {
            let schema = self.logic.node(node);
            let terms = self.logic.terms_of(schema);
            (terms == Terms::ANY || terms == Terms::ANY.within(Kinds::only(Kind::Object)))
                && self.shaping_node(schema, Kinds::ALL).is_none()
        })
    }

    /// Whether a definition may be only a condition or a mixin: it is about objects, but does not
    /// say that it is one with properties. It then gets a type only where a use needs one.
    fn is_object_rule(&mut self, schema: SchemaId) -> bool {
        let object = Kinds::only(Kind::Object);
        let has_properties = self
            .applying_nodes(schema)
            .iter()
            .any(|node| !self.graph[*node].object.properties.is_empty());
        self.meant_kinds(schema) == Ok(object)
            && !(self.logic.kinds(schema) == object && has_properties)
    }

    fn lower_root(&mut self, node: NodeId) -> TypeId {
        let schema = self.logic.node(node);
        let name = self
            .name_at(node)
            .unwrap_or_else(|| self.new_name("Root".to_owned(), Rank::Root, String::new()));
        if !self.options.types {
            return self.add_type(schema, &name, None);
        }
        let ty = match self.typing(schema) {
            // An enum can take null as a variant, and so needs no wrapper.
            Ok(typing) if typing.is_nullable && self.is_enum(schema, typing.kinds) => {
                self.lower_within(schema, typing.kinds | Kinds::only(Kind::Null), &name)
            }
            _ => self.lower(schema, &name),
        };
        if let Ty::Named(id) = ty
            && self.judges_as(id, schema)
            && !self.model.roots.contains(&id)
        {
            let is_definition =
                matches!(self.model[id].naming.rank, Rank::OwnDefinition | Rank::OtherDefinition);
            if self.edition.root_reference_is_an_alias
                && is_definition
                && name.naming.rank != Rank::Given
                && !self.graph[node].custom.is_set()
            {
                let Name { text, naming, .. } = name;
                if self.model.roots.is_empty() && self.model.module.is_empty() {
                    self.model.module.clone_from(&text);
                }
                let alias =
                    Alias { name: text, naming, ty: Ty::Named(id), node: Some(node), place: None };
                self.model.aliases.push(alias);
                return id;
            }
            let nodes = self.applying_nodes(schema);
            let definition = &mut self.model.types[id.0];
            let earlier = std::mem::replace(&mut definition.name, name.text);
            if definition.naming.rank != Rank::Inline && earlier != definition.name {
                let (naming, node) =
                    (definition.naming.clone(), definition.sources.first().copied());
                self.model.aliases.push(Alias {
                    name: earlier,
                    naming,
                    ty: Ty::Named(id),
                    node,
                    place: None,
                });
            }
            (definition.naming, definition.nodes) = (name.naming, nodes);
            definition.sources.push(node);
            return id;
        }
        self.add_type(schema, &name, Some(ty))
    }

    fn is_enum(&mut self, schema: SchemaId, kinds: Kinds) -> bool {
        let terms = self.logic.terms_of(schema).within(kinds);
        let values = self.logic.finite_values(terms);
        kinds.len() > 1
            || kinds != Kinds::only(Kind::Boolean)
                && values.is_some_and(|values| !self.lists_quantities(schema, &values))
    }

    fn judges_as(&mut self, id: TypeId, schema: SchemaId) -> bool {
        let terms = self.logic.terms_of(schema);
        self.model[id].schema.is_some_and(|own| self.logic.terms_of(own) == terms)
    }

    pub(super) fn lower_definition(&mut self, node: NodeId, needs_a_type: bool) -> Option<TypeId> {
        let (schema, name) = (self.logic.node(node), self.name_at(node)?);
        if !self.options.types {
            return Some(self.add_type(schema, &name, None));
        }
        let mut ty = self.lower(schema, &name);
        let is_plain = !matches!(&ty, Ty::Nullable(inner) if inner.generated().is_some())
            && ty.generated().is_none();
        if is_plain && self.is_entry_point(node) && self.graph[node].custom.replace.is_none() {
            ty = Ty::Named(self.entry_point(node, &name, ty));
        }
        let inner = if let Ty::Nullable(inner) = &ty { inner } else { &ty };
        let id = inner.generated();
        let is_alias = match id {
            Some(id) => self.model[id].name != name.text,
            None if self.graph[node].custom.replace.is_some() || self.is_extern(node) => false,
            None if self.edition.definitions_keep_their_names => true,
            None => return needs_a_type.then(|| self.add_type(schema, &name, Some(ty))),
        };
        if is_alias {
            let Name { text, naming, .. } = name;
            self.model.aliases.push(Alias {
                name: text,
                naming,
                ty: inner.clone(),
                node: Some(node),
                place: None,
            });
        }
        id
    }

    /// A body or a response is read and checked by itself, which an alias of a `Vec` cannot be.
    fn is_entry_point(&self, node: NodeId) -> bool {
        let node = &self.graph[node];
        node.origin.is_named_after_operation && node.references.is_empty()
    }

    /// In edition 2, equal ones share the newtype at once.
    fn entry_point(&mut self, node: NodeId, name: &Name, ty: Ty) -> TypeId {
        let (schema, class) = (self.logic.node(node), self.twin_class(node, Kinds::ALL));
        let known = class.and_then(|class| self.twins.entry_points.get(&class).copied());
        let id = known.unwrap_or_else(|| self.add_type(schema, name, Some(ty)));
        self.twins.entry_points.extend(class.map(|class| (class, id)));
        self.model.types[id.0].has_mixed_docs |= known.is_some();
        id
    }

    /// A newtype for a schema that would have no name of its own, or a unit struct.
    fn add_type(&mut self, schema: SchemaId, name: &Name, inner: Option<Ty>) -> TypeId {
        let shape = inner.map_or(Shape::Unit, |ty| Shape::Newtype(self.slot_of(ty, schema)));
        let (id, nodes, terms) =
            (self.reserve(), self.applying_nodes(schema), self.logic.terms_of(schema));
        let definition = &mut self.model.types[id.0];
        (definition.name, definition.naming) = (name.text.clone(), name.naming.clone());
        definition.sources.extend(nodes.first());
        (definition.shape, definition.nodes, definition.schema, definition.terms) =
            (shape, nodes, Some(schema), terms);
        definition.is_guarded = true;
        id
    }
}

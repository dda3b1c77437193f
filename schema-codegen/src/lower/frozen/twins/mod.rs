//! Equal schemas that are written in place, which share one type.
//!
//! Two schemas are twins if they differ at most in what no type shows, such as a description.
//! Whether a place takes null, has a default or is deprecated shows in its field, so only further in
//! does that count.
//!
//! A definition keeps a type of its own, unless it is a *copy*: the twin of one whose name it only
//! adds a word to, as `nullable-user` does to `user`, or of the same name in another namespace. For
//! a large object it is enough that the two names end in the same word.

mod signature;

use crate::analyze::{SchemaId, TermId};
use crate::edition::{self, Edition};
use crate::graph::{Graph, Literal, Node, NodeId, Place};
use crate::lower::naming::Name;
use crate::lower::{Alias, Lowerer, Rank, Ty, TypeId};
use heck::ToSnakeCase;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};
use signature::Signature;

/// Twins have the same class.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::lower) enum Class {
    /// A definition, or a schema that an option selects, equals only itself.
    Own(NodeId),
    Shared(usize),
}

/// The schemas that [`Twins::wait_for`] was given, and the name of their place.
type WaitingPlace = ((SchemaId, SchemaId), Name);

#[derive(Default)]
pub(in crate::lower) struct Twins {
    classes: FxHashMap<Signature, usize>,
    /// By node, and by whether it is seen from the type around it.
    known: FxHashMap<(NodeId, bool), Class>,
    /// For each definition that has not been compared yet, those that it may be a copy of.
    namesakes: FxHashMap<NodeId, Vec<NodeId>>,
    originals: FxHashMap<NodeId, Option<NodeId>>,
    /// The definitions that can have twins.
    comparable: FxHashSet<NodeId>,
    /// The definition that a class in place is equal to. `None` where several are.
    by_content: FxHashMap<Class, Option<NodeId>>,
    /// The places that have their alias.
    places: FxHashSet<(SchemaId, TypeId)>,
    /// Places that were met inside a type that they share, before it was complete.
    waiting: FxHashMap<TypeId, Vec<WaitingPlace>>,
    /// The newtypes of bodies and responses.
    pub entry_points: FxHashMap<Class, TypeId>,
}

impl Twins {
    pub fn of(graph: &Graph, edition: &Edition) -> Twins {
        let mut twins = Twins::default();
        if !edition.equal_schemas_share_a_type {
            return twins;
        }
        // A named string stays apart from every other: that is what its newtype is for.
        let may_be_copy = |node: &Node| {
            let has_shape = !node.object.properties.is_empty()
                || node.enumeration.is_some()
                || node.in_place().next().is_some();
            node.is_definition()
                && has_shape
                && !node.custom.is_set()
                && !matches!(node.origin.place, Place::File(_))
        };
        let roots: FxHashSet<NodeId> = graph.roots.iter().filter_map(|root| root.node).collect();
        let definitions = graph.ids().filter(|id| may_be_copy(&graph[*id]) && !roots.contains(id));
        let mut definitions: Vec<(Vec<String>, NodeId)> =
            definitions.map(|id| (words_of_name(&graph[id]), id)).collect();
        // Only an earlier one can be the original, so no two are copies of each other.
        definitions.sort_by_key(|(words, _)| words.len());
        let mut by_words: FxHashMap<Vec<String>, Vec<NodeId>> = FxHashMap::default();
        let mut by_keys: FxHashMap<_, Vec<NodeId>> = FxHashMap::default();
        for (words, id) in definitions {
            let shorter =
                (0..words.len()).map(|index| [&words[..index], &words[index + 1..]].concat());
            let related = shorter.chain([words.clone()]).filter_map(|words| by_words.get(&words));
            let keys = Vec::from_iter(graph[id].object.properties.iter().map(|(key, _)| key));
            let is_large = keys.len() >= edition::TELLING_PROPERTIES;
            let alike = by_keys.entry((words.last().cloned(), keys)).or_default();
            let namesakes = related.flatten().chain(&*alike).take(edition::COMPARED_BRANCHES);
            twins.namesakes.insert(id, namesakes.copied().collect());
            twins.comparable.insert(id);
            alike.extend(is_large.then_some(id));
            by_words.entry(words).or_default().push(id);
        }
        twins
    }

    pub fn wait_for(&mut self, id: TypeId, schemas: (SchemaId, SchemaId), hint: &Name) {
        self.waiting.entry(id).or_default().push((schemas, hint.clone()));
    }
}

/// Those of the last segment. A number at its end, as in `Team2`, is a word of its own.
fn words_of_name(node: &Node) -> Vec<String> {
    let last = node.name().and_then(|name| name.rsplit('.').next()).unwrap_or_default();
    let (text, number) =
        last.split_at(last.trim_end_matches(|last: char| last.is_ascii_digit()).len());
    let text = text.to_snake_case();
    text.split('_').chain([number]).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

impl Lowerer<'_, '_> {
    /// `None` where the node shares its type with no other.
    pub(in crate::lower) fn twin_class(&mut self, id: NodeId, kinds: Kinds) -> Option<Class> {
        if !self.edition.equal_schemas_share_a_type {
            return None;
        }
        let is_as_field = kinds.has(Kind::Null);
        Some(self.class(id, is_as_field)).filter(|class| matches!(class, Class::Shared(_)))
    }

    /// The definition that this one is a copy of.
    pub(in crate::lower) fn original_of(&mut self, id: NodeId) -> Option<NodeId> {
        if let Some(known) = self.twins.originals.get(&id) {
            return *known;
        }
        let namesakes = self.twins.namesakes.remove(&id)?;
        let own = self.signature(&self.graph[id], false);
        let is_twin = |other: &NodeId| {
            let [ours, theirs] = [id, *other].map(|id| &self.graph[id].notes);
            ours.deprecated == theirs.deprecated
                && !self.defaults_conflict(id, *other)
                && self.signature(&self.graph[*other], false) == own
        };
        let original =
            namesakes.into_iter().find(is_twin).map(|twin| self.original_of(twin).unwrap_or(twin));
        *self.twins.originals.entry(id).or_insert(original)
    }

    /// The type of the definition that `schema` is a copy of.
    pub(in crate::lower) fn type_of_original(
        &mut self,
        (used, schema): (SchemaId, SchemaId),
        kinds: Kinds,
        hint: &Name,
    ) -> Option<Ty> {
        let may_be_copy = !(kinds.has(Kind::Null) || self.stands_apart(schema));
        let node = self.written_as(schema).filter(|_| may_be_copy)?;
        let original = self.original_of(node).or_else(|| self.definition_like(node, kinds))?;
        let original = self.logic.node(original);
        let ty = self.lower_within(original, kinds, hint);
        if let Ty::Named(id) = ty {
            self.add_place(id, (used, schema), kinds, hint);
        }
        Some(ty)
    }

    /// Whether the node is in a file of `extern_path`, or gets the type of one that is.
    pub(in crate::lower) fn has_extern_type(&mut self, id: NodeId) -> bool {
        !self.options.extern_path.is_empty()
            && (self.is_extern(id) || {
                let object = Kinds::only(Kind::Object);
                let original = self.original_of(id).or_else(|| self.definition_like(id, object));
                original.is_some_and(|original| self.is_extern(original))
            })
    }

    /// The one definition that a schema in place is the twin of.
    fn definition_like(&mut self, id: NodeId, kinds: Kinds) -> Option<NodeId> {
        let class = self.twin_class(id, kinds)?;
        let definition = self.twins.by_content.get(&class).copied().flatten();
        definition.filter(|definition| !self.defaults_conflict(id, *definition))
    }

    /// Whether one type would give the wrong `Default` for one of them. That of a struct comes
    /// from its fields.
    fn defaults_conflict(&self, left: NodeId, right: NodeId) -> bool {
        let defaults = [left, right].map(|id| self.written_default(&[id]));
        matches!(defaults, [Some(left), Some(right)] if left != right
            && !(left.kind().is_container() || right.kind().is_container()))
    }

    /// Only a large definition counts: that `{"id": string}` has a twin is chance.
    pub(in crate::lower) fn find_definitions_with_twins(&mut self) {
        let is_large = |node: &Node| {
            node.object.properties.len() >= edition::TELLING_PROPERTIES
                || node.enumeration.as_ref().is_some_and(|values| values.len() > 1)
        };
        for id in self.graph.ids().filter(|id| is_large(&self.graph[*id])) {
            if self.twins.comparable.contains(&id) && self.original_of(id).is_none() {
                let signature = self.signature(&self.graph[id], false);
                let class = self.class_of(signature);
                self.twins
                    .by_content
                    .entry(class)
                    .and_modify(|only| *only = None)
                    .or_insert(Some(id));
            }
        }
    }

    fn class_of(&mut self, signature: Signature) -> Class {
        let next = self.twins.classes.len();
        Class::Shared(*self.twins.classes.entry(signature).or_insert(next))
    }

    /// What a field shows of a definition, beside its type: whether it takes null, and its default.
    fn in_field(&mut self, id: NodeId) -> ([Option<bool>; 2], TermId, Option<Literal>) {
        let node = &self.graph[id];
        let spells_null = [
            node.types.map(|types| types.kinds.has(Kind::Null)),
            node.listed().map(|values| values.contains(&Literal::Null)),
        ];
        (spells_null, self.logic.node_term(id, Kind::Null), self.written_default(&[id]).cloned())
    }

    fn class(&mut self, id: NodeId, is_as_field: bool) -> Class {
        let node = &self.graph[id];
        if node.is_definition() || node.custom.is_set() {
            let original = self.original_of(id);
            let original =
                original.filter(|original| self.in_field(*original) == self.in_field(id));
            return Class::Own(original.unwrap_or(id));
        }
        if let Some(known) = self.twins.known.get(&(id, is_as_field)) {
            return *known;
        }
        // A `$ref` may lead back into a schema in place.
        self.twins.known.insert((id, is_as_field), Class::Own(id));
        let signature = self.signature(node, is_as_field);
        let class = self.class_of(signature);
        self.twins.known.insert((id, is_as_field), class);
        class
    }

    /// Notes that the type of one schema in place also serves another, which `used` led to.
    pub(in crate::lower) fn share_with_twin(
        &mut self,
        id: TypeId,
        (used, schema): (SchemaId, SchemaId),
        kinds: Kinds,
        hint: &Name,
    ) {
        let (Some(node), Some(&first)) = (self.written_as(schema), self.model[id].sources.first())
        else {
            return;
        };
        if node != first {
            let [ours, theirs] = [node, first].map(|node| &self.graph[node].notes);
            self.model.types[id.0].has_mixed_docs |=
                ours.description != theirs.description || ours.title != theirs.title;
            self.model.types[id.0].has_mixed_defaults |= ours.default != theirs.default;
            self.add_place(id, (used, schema), kinds, hint);
        }
    }

    pub(in crate::lower) fn share_with_waiting_twins(&mut self, id: TypeId, kinds: Kinds) {
        for (schemas, hint) in self.twins.waiting.remove(&id).unwrap_or_default() {
            self.share_with_twin(id, schemas, kinds, &hint);
        }
    }

    /// A schema in place keeps its name as an alias.
    fn add_place(
        &mut self,
        id: TypeId,
        (used, schema): (SchemaId, SchemaId),
        kinds: Kinds,
        hint: &Name,
    ) {
        if !self.twins.places.insert((schema, id)) {
            return;
        }
        let Name { text, naming, .. } = self.name_of_type((used, schema, None), kinds, hint);
        if naming.rank == Rank::Inline && naming.path != self.model[id].naming.path {
            let place = self
                .written_as(schema)
                .filter(|_| self.model[id].naming.rank > Rank::OtherDefinition);
            self.model.aliases.push(Alias {
                name: text,
                naming,
                ty: Ty::Named(id),
                node: None,
                place,
            });
        }
    }
}

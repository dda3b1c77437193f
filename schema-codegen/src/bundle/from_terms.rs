//! Nodes for a schema that no file spells out, such as a property as one case narrows it.

use super::{add, gaps};
use crate::analyze::{Atom, Bound, Cover, Logic, Schema, SchemaId, Term, TermId, Terms};
use crate::graph::{Condition, Contains, Graph, Node, NodeId, Types};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

pub(super) struct Speller<'a, 'g> {
    pub logic: &'a mut Logic<'g>,
    /// A copy of the graph of `logic`, which gets the new nodes.
    pub graph: &'a mut Graph,
    schemas: FxHashMap<SchemaId, NodeId>,
    terms: FxHashMap<(TermId, Kind), NodeId>,
}

impl<'a, 'g> Speller<'a, 'g> {
    pub fn new(logic: &'a mut Logic<'g>, graph: &'a mut Graph) -> Self {
        Speller { logic, graph, schemas: FxHashMap::default(), terms: FxHashMap::default() }
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        add(self.graph, node)
    }

    pub fn schema(&mut self, schema: SchemaId) -> NodeId {
        if let Some(known) = self.schemas.get(&schema) {
            return *known;
        }
        let mut node = Node::default();
        match &*self.logic.schema(schema) {
            Schema::Node(written) => return *written,
            Schema::All(parts) => node.all_of = parts.iter().map(|it| self.schema(*it)).collect(),
            Schema::Any(parts) => {
                node.any_of = Some(parts.iter().map(|it| self.schema(*it)).collect());
            }
            Schema::Terms(terms) => node = self.of_terms(*terms),
        }
        let id = self.add(node);
        self.schemas.insert(schema, id);
        id
    }

    pub fn of_terms(&mut self, terms: Terms) -> Node {
        if let Some(values) = self.logic.finite_values(terms) {
            return Node { enumeration: Some(values), ..Node::default() };
        }
        let free: Kinds = Kind::ALL.into_iter().filter(|it| terms[*it] == TermId::TRUE).collect();
        let mut branches = Vec::new();
        for kind in terms.kinds().iter().filter(|kind| !free.has(*kind)) {
            let mut node = self.spell(terms[kind], kind);
            node.types.get_or_insert(Types { kinds: Kinds::only(kind), integer: None });
            branches.push(node);
        }
        if !free.is_empty() {
            let types = (free != Kinds::ALL).then_some(Types { kinds: free, integer: None });
            branches.push(Node { types, ..Node::default() });
        }
        match <[Node; 1]>::try_from(branches) {
            Ok([only]) => only,
            Err(branches) => {
                let any_of = Some(branches.into_iter().map(|it| self.add(it)).collect());
                Node { any_of, ..Node::default() }
            }
        }
    }

    fn term(&mut self, term: TermId, kind: Kind) -> NodeId {
        if let Some(known) = self.terms.get(&(term, kind)) {
            return *known;
        }
        let node = self.spell(term, kind);
        let id = self.add(node);
        self.terms.insert((term, kind), id);
        id
    }

    fn terms(&mut self, terms: &[TermId], kind: Kind) -> Vec<NodeId> {
        terms.iter().map(|term| self.term(*term, kind)).collect()
    }

    /// A node that gives the term's verdict on values of this JSON type.
    fn spell(&mut self, term: TermId, kind: Kind) -> Node {
        let mut node = Node::default();
        match &*self.logic.get(term) {
            Term::Atom(atom) => self.set(&mut node, atom, kind),
            Term::Any(terms) => node.any_of = Some(self.terms(terms, kind)),
            Term::One(terms) => node.one_of = Some(self.terms(terms, kind)),
            Term::Not(term) => node.not = Some(self.term(*term, kind)),
            Term::If(terms) => {
                let [test, then, otherwise] = terms.map(|term| self.term(term, kind));
                let otherwise = Some(otherwise).filter(|_| terms[2] != TermId::TRUE);
                node.condition = Some(Condition { test, then: Some(then), otherwise });
            }
            Term::All(terms) => {
                for term in terms {
                    match self.logic.as_atom(*term).cloned() {
                        Some(atom) if self.fits(&node, &atom) => self.set(&mut node, &atom, kind),
                        _ => node.all_of.push(self.term(*term, kind)),
                    }
                }
            }
        }
        node
    }

    /// Whether the atom's keyword is still free in the node, and means the same beside the others.
    fn fits(&self, node: &Node, atom: &Atom) -> bool {
        let Node { number, string, array, object, .. } = node;
        match atom {
            Atom::Has(_) | Atom::Unique | Atom::User(_) | Atom::Data(_) => true,
            Atom::Property(key, _) => node.property(self.logic.name(*key)).is_none(),
            Atom::Values(_) => node.enumeration.is_none(),
            Atom::Integer(_) => node.types.is_none(),
            Atom::Bound(Bound::AtLeast, _) => number.minimum.is_none(),
            Atom::Bound(Bound::Above, _) => number.exclusive_minimum.is_none(),
            Atom::Bound(Bound::AtMost, _) => number.maximum.is_none(),
            Atom::Bound(Bound::Below, _) => number.exclusive_maximum.is_none(),
            Atom::MinSize(_) => {
                string.min_length.or(array.min_items).or(object.min_properties).is_none()
            }
            Atom::MaxSize(_) => {
                string.max_length.or(array.max_items).or(object.max_properties).is_none()
            }
            Atom::Pattern(_) => string.pattern.is_none(),
            Atom::Format(_) => string.format.is_none(),
            Atom::Items(0, _) => array.items.is_none(),
            _ => false,
        }
    }

    fn set(&mut self, node: &mut Node, atom: &Atom, kind: Kind) {
        let Node { number, string, array, object, .. } = node;
        match *atom {
            Atom::Values(ref values) => node.enumeration = Some(values.clone()),
            Atom::Integer(integer) => {
                node.types = Some(Types { kinds: Kinds::only(kind), integer: Some(integer) });
            }
            Atom::Bound(Bound::AtLeast, limit) => number.minimum = Some(limit),
            Atom::Bound(Bound::Above, limit) => number.exclusive_minimum = Some(limit),
            Atom::Bound(Bound::AtMost, limit) => number.maximum = Some(limit),
            Atom::Bound(Bound::Below, limit) => number.exclusive_maximum = Some(limit),
            Atom::MultipleOf(divisor) => number.multiple_of = Some(divisor),
            Atom::MinSize(size) if kind == Kind::String => string.min_length = Some(size),
            Atom::MinSize(size) if kind == Kind::Array => array.min_items = Some(size),
            Atom::MinSize(size) => object.min_properties = Some(size),
            Atom::MaxSize(size) if kind == Kind::String => string.max_length = Some(size),
            Atom::MaxSize(size) if kind == Kind::Array => array.max_items = Some(size),
            Atom::MaxSize(size) => object.max_properties = Some(size),
            Atom::Pattern(pattern) => string.pattern = Some(pattern),
            Atom::Format(ref format) => string.format = Some(format.clone()),
            Atom::User(ref keyword) => node.user_keywords.push(keyword.clone()),
            Atom::Data(ref rule) => node.data_rules.push(rule.clone()),
            Atom::Item(index, schema) => {
                array.prefix = vec![self.schema(SchemaId::ANY); index];
                array.prefix.push(self.schema(schema));
            }
            Atom::Items(from, schema) => {
                array.prefix = vec![self.schema(SchemaId::ANY); from];
                array.items = Some(self.schema(schema));
            }
            Atom::Unique => array.unique = true,
            Atom::Contains { schema, min, max } => {
                let schema = self.schema(schema);
                array.contains = Some(Contains { schema, min, max, evaluates: true });
            }
            Atom::Has(key) => object.required.push(self.logic.name(key).to_owned()),
            Atom::Property(key, schema) => {
                object.properties.push((self.logic.name(key).to_owned(), self.schema(schema)));
            }
            Atom::Matching(pattern, schema) => object.patterns.push((pattern, self.schema(schema))),
            Atom::Others(ref cover, schema) => {
                *node = self.evaluating(cover, kind);
                node.object.additional.get_or_insert(self.schema(schema));
            }
            Atom::Names(schema) => object.names = Some(self.schema(schema)),
            Atom::Unevaluated(ref covers, schema) => {
                let rest = if kind == Kind::Array {
                    &mut array.unevaluated
                } else {
                    &mut object.unevaluated
                };
                *rest = Some(self.schema(schema));
                for (guard, cover) in covers {
                    let (guard, cover) = (self.term(*guard, kind), self.evaluating(cover, kind));
                    let test = gaps::without_annotations(self.graph, guard);
                    let condition =
                        Condition { test, then: Some(self.add(cover)), otherwise: None };
                    node.all_of
                        .push(self.add(Node { condition: Some(condition), ..Node::default() }));
                }
            }
        }
    }

    /// A node that accepts anything, and evaluates what the cover does.
    fn evaluating(&mut self, cover: &Cover, kind: Kind) -> Node {
        let (mut node, any) = (Node::default(), self.schema(SchemaId::ANY));
        if kind == Kind::Object {
            let keys = cover.keys.iter().map(|key| (self.logic.name(*key).to_owned(), any));
            node.object.properties = keys.collect();
            node.object.patterns = cover.patterns.iter().map(|pattern| (*pattern, any)).collect();
            node.object.additional = cover.everything.then_some(any);
            return node;
        }
        (node.array.prefix, node.array.items) =
            (vec![any; cover.prefix], cover.everything.then_some(any));
        for schema in &cover.contains {
            let mut rule = Node::default();
            self.set(&mut rule, &Atom::Contains { schema: *schema, min: 0, max: None }, kind);
            node.all_of.push(self.add(rule));
        }
        node
    }
}

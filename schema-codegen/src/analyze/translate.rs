//! From the keywords of a node to its terms.

use super::{Atom, Bound, Cover, Logic, Schema, SchemaId, TermId, Terms, distinct};
use crate::graph::{Literal, Node, NodeId};
use schema_runtime::__private::Kind;

impl Logic<'_> {
    pub fn terms_of(&mut self, schema: SchemaId) -> Terms {
        let index = schema.0 as usize;
        if let Some(Some(terms)) = self.translated.get(index) {
            return *terms;
        }
        let terms = match &*self.schema(schema) {
            Schema::Terms(terms) => *terms,
            Schema::Node(node) => Terms(Kind::ALL.map(|kind| self.translate_node(*node, kind))),
            Schema::All(schemas) => self.combine(schemas, Logic::all),
            Schema::Any(schemas) => self.combine(schemas, Logic::any),
        };
        if self.translated.len() <= index {
            self.translated.resize(index + 1, None);
        }
        self.translated[index] = Some(terms);
        terms
    }

    fn combine(
        &mut self,
        schemas: &[SchemaId],
        join: fn(&mut Self, Vec<TermId>) -> TermId,
    ) -> Terms {
        let parts: Vec<Terms> = schemas.iter().map(|schema| self.terms_of(*schema)).collect();
        Terms(Kind::ALL.map(|kind| join(self, parts.iter().map(|terms| terms[kind]).collect())))
    }

    pub fn node_term(&mut self, node: NodeId, kind: Kind) -> TermId {
        let schema = self.node(node);
        self.term(schema, kind)
    }

    fn node_terms(&mut self, nodes: &[NodeId], kind: Kind) -> Vec<TermId> {
        nodes.iter().map(|node| self.node_term(*node, kind)).collect()
    }

    /// A subschema inside an atom. Its terms are not made yet, since it may lead back here.
    pub(super) fn nested(&mut self, node: NodeId) -> SchemaId {
        if self.graph[node].never { SchemaId::NEVER } else { self.node(node) }
    }

    fn translate_node(&mut self, id: NodeId, kind: Kind) -> TermId {
        let node = &self.graph[id];
        if node.never || node.types.is_some_and(|types| !types.kinds.has(kind)) {
            return TermId::FALSE;
        }
        // The order of the parts is the order of a struct's fields, so it follows the text.
        let position = |keyword| node.origin.keyword(keyword).map(|span| span.start);
        let inherits_last =
            position("properties").is_some() && position("properties") < position("allOf");
        let mut parts = self.node_terms(&node.references, kind);
        let (inherited, own) =
            (self.node_terms(&node.all_of, kind), self.translate_rules(node, kind));
        parts.extend(if inherits_last { [own, inherited] } else { [inherited, own] }.concat());
        self.translate_choices(node, kind, &mut parts);
        parts.push(self.translate_unevaluated(id, kind));
        self.all(parts)
    }

    pub(super) fn translate_rules(&mut self, node: &Node, kind: Kind) -> Vec<TermId> {
        let mut parts = Vec::new();
        let constant = node.constant.as_ref().map(std::slice::from_ref);
        for values in [constant, node.enumeration.as_deref()].into_iter().flatten() {
            parts.push(self.equals_any(values, kind));
        }
        let mut atoms = match kind {
            Kind::Null | Kind::Boolean => Vec::new(),
            Kind::Number => number_atoms(node),
            Kind::String => string_atoms(node),
            Kind::Array => self.array_atoms(node),
            Kind::Object => self.object_atoms(node),
        };
        atoms.extend(node.user_keywords.iter().cloned().map(Atom::User));
        let data_rules = node.data_rules.iter().filter(|rule| rule.keyword.applies_to(kind));
        atoms.extend(data_rules.cloned().map(Atom::Data));
        parts.extend(atoms.into_iter().map(|atom| self.atom(atom)));
        parts
    }

    fn translate_choices(&mut self, node: &Node, kind: Kind, parts: &mut Vec<TermId>) {
        if let Some(branches) = &node.one_of {
            let branches = self.node_terms(branches, kind);
            parts.push(self.one(branches));
        }
        if let Some(branches) = &node.any_of {
            let branches = self.node_terms(branches, kind);
            parts.push(self.any(branches));
        }
        if let Some(condition) = node.condition {
            let [test, then, otherwise] =
                [Some(condition.test), condition.then, condition.otherwise]
                    .map(|part| part.map_or(TermId::TRUE, |part| self.node_term(part, kind)));
            parts.push(self.condition(test, then, otherwise));
        }
        if let Some(negated) = node.not {
            let negated = self.node_term(negated, kind);
            parts.push(self.not(negated));
        }
        if kind != Kind::Object {
            return;
        }
        for (name, needed) in &node.object.dependent_required {
            let needed: Vec<TermId> = needed.iter().map(|name| self.has_name(name)).collect();
            let (test, then) = (self.has_name(name), self.all(needed));
            parts.push(self.condition(test, then, TermId::TRUE));
        }
        for (name, schema) in &node.object.dependent_schemas {
            let (test, then) = (self.has_name(name), self.node_term(*schema, kind));
            parts.push(self.condition(test, then, TermId::TRUE));
        }
    }

    pub(super) fn has_name(&mut self, name: &str) -> TermId {
        let key = self.key(name);
        self.has(key)
    }

    fn array_atoms(&mut self, node: &Node) -> Vec<Atom> {
        let rules = &node.array;
        let positions = rules.prefix.iter().enumerate();
        let mut atoms: Vec<Atom> =
            positions.map(|(index, item)| Atom::Item(index, self.nested(*item))).collect();
        atoms.extend(rules.items.map(|items| Atom::Items(rules.prefix.len(), self.nested(items))));
        atoms.extend(size_atoms(rules.min_items, rules.max_items));
        atoms.extend(rules.unique.then_some(Atom::Unique));
        atoms.extend(rules.contains.map(|contains| Atom::Contains {
            schema: self.nested(contains.schema),
            min: contains.min,
            max: contains.max,
        }));
        atoms
    }

    fn object_atoms(&mut self, node: &Node) -> Vec<Atom> {
        let rules = &node.object;
        let mut atoms = Vec::new();
        for (name, schema) in &rules.properties {
            atoms.push(Atom::Property(self.key(name), self.nested(*schema)));
        }
        for (pattern, schema) in &rules.patterns {
            atoms.push(Atom::Matching(*pattern, self.nested(*schema)));
        }
        if let Some(additional) = rules.additional {
            atoms.push(Atom::Others(self.named_members(node), self.nested(additional)));
        }
        atoms.extend(rules.names.map(|names| Atom::Names(self.nested(names))));
        atoms.extend(rules.required.iter().map(|name| Atom::Has(self.key(name))));
        atoms.extend(size_atoms(rules.min_properties, rules.max_properties));
        atoms
    }

    /// What `properties` and `patternProperties` of the node itself evaluate.
    pub fn named_members(&mut self, node: &Node) -> Cover {
        let mut cover = Cover::default();
        cover.add(&Cover {
            keys: node.object.properties.iter().map(|(name, _)| self.key(name)).collect(),
            patterns: node.object.patterns.iter().map(|(pattern, _)| *pattern).collect(),
            ..Cover::default()
        });
        cover
    }

    /// An array or object is spelled out as rules, so that no later stage compares whole values.
    pub(super) fn equals_any(&mut self, values: &[Literal], kind: Kind) -> TermId {
        let values = distinct(values.iter().filter(|value| value.kind() == kind).cloned());
        if !kind.is_container() {
            return self.atom(Atom::Values(values));
        }
        let options: Vec<TermId> =
            values.iter().map(|value| self.equals_container(value)).collect();
        self.any(options)
    }

    fn equals_container(&mut self, value: &Literal) -> TermId {
        let mut atoms = Vec::new();
        if let Literal::Array(items) = value {
            for (index, item) in items.iter().enumerate() {
                atoms.push(Atom::Item(index, self.values_schema(std::slice::from_ref(item))));
            }
            atoms.extend(size_atoms(Some(items.len() as u64), Some(items.len() as u64)));
        }
        if let Literal::Object(members) = value {
            let mut keys = Vec::new();
            for (name, member) in members {
                let (key, schema) =
                    (self.key(name), self.values_schema(std::slice::from_ref(member)));
                atoms.extend([Atom::Property(key, schema), Atom::Has(key)]);
                keys.push(key);
            }
            keys.sort_unstable();
            atoms.push(Atom::Others(Cover { keys, ..Cover::default() }, SchemaId::NEVER));
        }
        let parts: Vec<TermId> = atoms.into_iter().map(|atom| self.atom(atom)).collect();
        self.all(parts)
    }
}

fn size_atoms(min: Option<u64>, max: Option<u64>) -> impl Iterator<Item = Atom> {
    min.map(Atom::MinSize).into_iter().chain(max.map(Atom::MaxSize))
}

fn number_atoms(node: &Node) -> Vec<Atom> {
    let rules = &node.number;
    let bounds = [
        (Bound::AtLeast, rules.minimum),
        (Bound::Above, rules.exclusive_minimum),
        (Bound::AtMost, rules.maximum),
        (Bound::Below, rules.exclusive_maximum),
    ];
    (node.types.and_then(|types| types.integer).map(Atom::Integer).into_iter())
        .chain(bounds.into_iter().filter_map(|(bound, limit)| Some(Atom::Bound(bound, limit?))))
        .chain(rules.multiple_of.map(Atom::MultipleOf))
        .collect()
}

fn string_atoms(node: &Node) -> Vec<Atom> {
    let rules = &node.string;
    size_atoms(rules.min_length, rules.max_length)
        .chain(rules.pattern.map(Atom::Pattern))
        .chain(rules.format.clone().map(Atom::Format))
        .collect()
}

//! The object that the parameters of a query or a form make up.

use crate::graph::{Node, NodeId, PatternId, Place, Types};
use crate::load::Location;
use crate::normalize::Pass;
use crate::normalize::operations::{Field, Keys};
use crate::normalize::scope::ScopeId;
use crate::pattern::Pattern;
use schema_runtime::__private::{Kind, Kinds};

fn of_kinds(kinds: Kinds) -> Node {
    Node { types: Some(Types { kinds, integer: None }), ..Node::default() }
}

impl Pass<'_, '_> {
    pub(super) fn object_of<'c>(
        &mut self,
        at: &Location,
        fields: &'c [Field],
        descriptions: &mut Vec<(NodeId, &'c str)>,
    ) -> NodeId {
        let object = self.unwritten(at, of_kinds(Kinds::only(Kind::Object)));
        for field in fields {
            let mut id = self.value_of(at, field, object);
            descriptions.push((id, &field.description));
            if field.says_null {
                let node =
                    Node { references: vec![id], ..of_kinds(Kinds::ALL.without(Kind::Null)) };
                id = self.unwritten(at, node);
            }
            match &field.keys {
                Keys::One(key) => {
                    let rules = &mut self.node_mut(object).object;
                    rules.properties.push((key.clone(), id));
                    rules.required.extend(field.is_required.then(|| key.clone()));
                }
                Keys::Bracketed(name) => {
                    let pattern = self.pattern_for_prefix(&format!("{name}["));
                    self.node_mut(object).object.patterns.extend(pattern.map(|it| (it, id)));
                }
                Keys::Others => self.node_mut(object).object.additional = Some(id),
            }
        }
        object
    }

    fn value_of(&mut self, at: &Location, field: &Field, object: NodeId) -> NodeId {
        let first_new = self.graph.nodes.len();
        let read = |schema: &Location| self.node_at(schema.clone(), ScopeId::EMPTY, None);
        let schemas: Vec<NodeId> = field.schemas.iter().map(read).collect();
        let mut own = schemas.clone();
        own.retain(|id| id.0 as usize >= first_new && !field.is_shared);
        let id = match schemas[..] {
            [] => return self.unwritten(at, of_kinds(Kinds::only(Kind::String))),
            [only] if own.is_empty() => return only,
            [only] => only,
            _ if field.are_alternatives => {
                self.unwritten(at, Node { any_of: Some(schemas), ..Node::default() })
            }
            _ => self.unwritten(at, Node { all_of: schemas, ..Node::default() }),
        };
        let inner = if field.are_alternatives { Place::Other(id) } else { Place::Conjunct(id) };
        own.into_iter().for_each(|part| self.node_mut(part).origin.place = inner.clone());
        self.node_mut(id).origin.place = match &field.keys {
            Keys::One(key) | Keys::Bracketed(key) => Place::Property(object, key.clone()),
            Keys::Others => Place::Values(object),
        };
        id
    }

    /// `None` only for a name that is longer than a pattern may be.
    fn pattern_for_prefix(&mut self, prefix: &str) -> Option<PatternId> {
        let mut text = String::from("^");
        for letter in prefix.chars() {
            text.extend("^$\\.*+?()[]{}|".contains(letter).then_some('\\'));
            text.push(letter);
        }
        if !self.patterns.contains_key(&text) {
            self.graph.patterns.push(Pattern::parse(&text).ok()?);
            self.patterns.insert(text.clone(), PatternId(self.graph.patterns.len() as u32 - 1));
        }
        self.patterns.get(&text).copied()
    }
}

//! Where a node's rules are written, as errors give it: `document#pointer`.

use super::{Graph, Node, NodeId};
use crate::load::pointer;

/// A rule that the drafts spell in more than one way, or that another keyword can give rise to.
#[derive(Clone, Copy)]
pub(crate) enum Spelled {
    Reference,
    Enum,
    MultipleOf,
    MinContains,
    Required,
    DependentRequired,
    Not,
    AnyOf,
    OneOf,
}

impl Spelled {
    fn spellings(self) -> &'static [&'static str] {
        match self {
            Spelled::Reference => {
                &["$ref", "$dynamicRef", "$recursiveRef", "extends", "discriminator"]
            }
            Spelled::Enum => &["enum", "discriminator"],
            Spelled::MultipleOf => &["multipleOf", "divisibleBy"],
            Spelled::MinContains => &["minContains", "contains"],
            Spelled::Required => &["required", "discriminator"],
            Spelled::DependentRequired => &["dependentRequired", "dependencies"],
            Spelled::Not => &["not", "disallow"],
            Spelled::AnyOf => &["anyOf", "oneOf", "discriminator", "type"],
            Spelled::OneOf => &["oneOf", "discriminator"],
        }
    }
}

impl Node {
    pub fn location(&self) -> String {
        format!("{}#{}", self.origin.document.replace('#', "%23"), self.origin.pointer)
    }

    /// If the node lacks the keyword, the rule stands for another construct, and the node itself is
    /// the nearest place that exists.
    pub fn location_of(&self, keyword: &str) -> String {
        match self.origin.keyword(keyword) {
            Some(_) => pointer::join(&self.location(), keyword),
            None => self.location(),
        }
    }

    pub fn location_as(&self, rule: Spelled) -> String {
        let written = rule.spellings().iter().find(|name| self.origin.keyword(name).is_some());
        written.map_or_else(|| self.location(), |name| self.location_of(name))
    }

    /// The keyword that refers to `target`. A node may have both `$ref` and `$dynamicRef`.
    pub fn location_of_reference(&self, target: NodeId) -> String {
        let position = self.references.iter().position(|id| *id == target).unwrap_or(0);
        let spellings = Spelled::Reference.spellings().iter();
        let written = spellings.filter(|name| self.origin.keyword(name).is_some()).nth(position);
        written.map_or_else(|| self.location_as(Spelled::Reference), |name| self.location_of(name))
    }
}

impl Graph {
    /// The required keys of a node, by where they are demanded. Draft 3 writes `"required": true`
    /// in the schema of each property.
    pub fn required_by_location(&self, node: &Node) -> Vec<(String, Vec<String>)> {
        let (keys, mut properties) = (&node.object.required, node.object.properties.iter());
        let flagged = keys.iter().map(|key| {
            let property = &self[properties.find(|(name, _)| name == key)?.1];
            property.origin.keyword("required").map(|_| (property, key))
        });
        let flagged: Option<Vec<(&Node, &String)>> = flagged.collect();
        let are_flags = |flagged: &Vec<(&Node, _)>| {
            node.origin.keyword("required").is_none()
                || flagged.iter().any(|(property, _)| property.object.required.is_empty())
        };
        match flagged.filter(are_flags) {
            _ if keys.is_empty() => Vec::new(),
            None => vec![(node.location_as(Spelled::Required), keys.clone())],
            Some(flagged) => (flagged.into_iter())
                .map(|(property, key)| (property.location_of("required"), vec![key.clone()]))
                .collect(),
        }
    }
}

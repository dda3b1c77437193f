//! Lints on listed values and on ranges.

use super::Linter;
use super::scene::Scene;
use super::uses::Edge;

use crate::diagnostic::nearest_slip;
use crate::graph::{Literal, Node, NodeId};
use crate::lint::finding::Spot;
use crate::lint::words::{self, brief, quoted};
use crate::lint::{Code, Finding, or_lenient};
use schema_runtime::__private::{Kind, Kinds, Num};

/// How many values of one `enum` are tried.
const MAX_VALUES: usize = 64;

impl<'g> Linter<'g> {
    pub(super) fn check_values(&mut self, id: NodeId) {
        let values = listed_values(self.node(id));
        if !values.is_empty() {
            self.check_listed_values(id, values);
        }
        self.check_null(id);
    }

    pub(super) fn check_ranges(&mut self, id: NodeId) {
        let Node { number, string, array, object, .. } = self.node(id);
        let count = |limit: Option<u64>| limit.map(Num::from_u64);
        let contains = array.contains.map(|contains| (contains.min, contains.max)).unzip();
        let closed_at =
            array.items.filter(|rest| self.node(*rest).never).map(|_| array.prefix.len() as u64);
        let is_closed = object.additional.is_some_and(|rest| self.node(rest).never)
            && object.patterns.is_empty();
        let declared = is_closed.then_some(object.properties.len() as u64);
        let ranges = [
            ("minimum", number.minimum, number.maximum, false),
            ("minimum", number.minimum, number.exclusive_maximum, true),
            ("exclusiveMinimum", number.exclusive_minimum, number.maximum, true),
            ("exclusiveMinimum", number.exclusive_minimum, number.exclusive_maximum, true),
            ("minLength", count(string.min_length), count(string.max_length), false),
            ("minItems", count(array.min_items), count(array.max_items.or(closed_at)), false),
            ("minContains", count(contains.0), count(contains.1.flatten()), false),
            (
                "minProperties",
                count(object.min_properties),
                count(object.max_properties.or(declared)),
                false,
            ),
        ];
        for (keyword, low, high, is_exclusive) in ranges {
            let Some((low, high)) = low.zip(high) else { continue };
            if low > high || is_exclusive && low == high {
                let message = format!(
                    "nothing lies between the lower limit {low} and the upper limit {high}"
                );
                let spot = self.spot(id).join(keyword);
                self.report(Finding::new(
                    Code::EmptyRange,
                    spot,
                    message,
                    "swap or correct the limits",
                ));
                self.explained.insert(id);
            }
        }
    }

    pub(super) fn value_spot(&self, id: NodeId, index: usize) -> Spot {
        match self.node(id).constant {
            Some(_) => self.spot(id).join("const"),
            None => self.spot(id).join("enum").join(index),
        }
    }

    /// A listed value that the keywords beside it reject, or the declaration that a case refines.
    fn check_listed_values(&mut self, id: NodeId, values: &'g [Literal]) {
        let schema = self.logic.node(id);
        let terms = self.logic.terms_of(schema);
        let kept = self.logic.finite_values(terms).map_or(0, |kept| kept.len());
        let tried = || values.iter().enumerate().take(MAX_VALUES);
        let is_nullable = mentions_nullable(self.node(id));
        let is_added = |value: &Literal| is_nullable && *value == Literal::Null;
        let mut rejected: Vec<(usize, &Literal)> = Vec::new();
        if kept < values.len() {
            rejected.extend(
                tried().filter(|(_, value)| self.logic.accepts(schema, value) == Some(false)),
            );
        }
        let mut cause = "the keywords beside it reject";
        let mut help = "correct the value, or the `type` or limit that rejects it".to_owned();
        let node = self.node(id);
        let is_misspelt = |(_, value): &(usize, &Literal)| {
            node.only_kind().is_some_and(|kind| value.respelled_as(kind).is_some())
        };
        if node.lists_values_of_its_items() {
            help = or_lenient("move the `enum` into `items`");
        } else if node.constant.is_none() && rejected.iter().any(is_misspelt) {
            help = or_lenient(&help);
        }
        if rejected.is_empty() && self.is_in_case(id) {
            let scenes = self.scenes_of_case(id);
            rejected.extend(tried().filter(|(_, value)| {
                !is_added(value) && scenes.iter().all(|scene| self.rejects(scene, value))
            }));
            cause = "the declaration outside this case rejects";
            help = self.suggest_value(&scenes, rejected.first().map(|(_, value)| *value));
        }
        let Some(&(index, _)) = rejected.first() else { return };
        if rejected.len() == values.len() {
            self.explained.insert(id);
        }
        let shown = words::list(rejected.iter().map(|(_, value)| brief(value)), "and");
        let message = format!(
            "{shown} can never match here: {cause} {}",
            if rejected.len() == 1 { "it" } else { "them" }
        );
        let finding =
            Finding::new(Code::ImpossibleValue, self.value_spot(id, index), message, help);
        self.report(
            finding.loses_alternative_if(rejected.len() == values.len() && self.is_in_case(id)),
        );
    }

    /// Whether the node is written inside a test, an outcome or a branch, rather than shared.
    fn is_in_case(&self, mut id: NodeId) -> bool {
        for _ in 0..8 {
            match self.uses.of(id) {
                [step] if matches!(step.edge, Edge::Property(_) | Edge::Items | Edge::AllOf) => {
                    id = step.parent
                }
                [step] => return !matches!(step.edge, Edge::Reference | Edge::Nested | Edge::Not),
                _ => break,
            }
        }
        false
    }

    fn rejects(&mut self, scene: &Scene, value: &Literal) -> bool {
        scene.givens.iter().all(|given| !self.logic.kinds(*given).is_empty())
            && scene.givens.iter().any(|given| self.logic.accepts(*given, value) == Some(false))
    }

    fn suggest_value(&mut self, scenes: &[Scene], value: Option<&Literal>) -> String {
        let given =
            self.logic.all_schemas(scenes.iter().take(1).flat_map(|scene| scene.givens.clone()));
        let terms = self.logic.terms_of(given);
        let allowed = self.logic.finite_values(terms).unwrap_or_default();
        let texts = allowed.iter().filter_map(|value| {
            if let Literal::String(text) = value { Some(text.as_str()) } else { None }
        });
        let near =
            if let Some(Literal::String(text)) = value { nearest_slip(text, texts) } else { None };
        match near {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None => "correct the value, or allow it where the property is declared".to_owned(),
        }
    }

    /// `"type": ["string", "null"]` does not make an `enum` or a reference nullable.
    fn check_null(&mut self, id: NodeId) {
        let node = self.node(id);
        if !node.types.is_some_and(|types| types.kinds.has(Kind::Null) && types.kinds.len() == 2) {
            return;
        }
        let schema = self.logic.node(id);
        let kinds = self.logic.kinds(schema);
        if kinds.has(Kind::Null) || kinds == Kinds::NONE {
            return;
        }
        let keywords = ["enum", "const", "$ref", "allOf", "oneOf", "anyOf"];
        let Some(keyword) =
            keywords.into_iter().find(|keyword| node.origin.keyword(keyword).is_some())
        else {
            return;
        };
        let message = format!("null is rejected: the type allows it, but `{keyword}` does not");
        let help = match keyword {
            "enum" => "add null to the `enum`",
            _ => "write `\"anyOf\": [{\"type\": \"null\"}, ...]` around the rest",
        };
        let is_marked = mentions_nullable(node);
        let help = if is_marked { or_lenient(help) } else { help.to_owned() };
        self.report(Finding::new(Code::NullRejected, self.spot(id).join(keyword), message, help));
    }
}

pub(super) fn listed_values(node: &Node) -> &[Literal] {
    match &node.constant {
        Some(constant) => std::slice::from_ref(constant),
        None => node.enumeration.as_deref().unwrap_or_default(),
    }
}

fn mentions_nullable(node: &Node) -> bool {
    node.origin.keyword("nullable").or(node.origin.keyword("x-nullable")).is_some()
}

//! Lints on keywords that check nothing, or less than they seem to.

use super::Linter;
use super::scene::Scene;
use super::uses::Edge;
use crate::analyze::{TermId, Terms};
use crate::graph::{Literal, NodeId};
use crate::lint::spelling::constrained_kind;
use crate::lint::words;
use crate::lint::{Code, Finding};
use schema_runtime::__private::{Kind, Kinds};

impl Linter<'_> {
    pub(super) fn check_keywords(&mut self, id: NodeId) {
        self.check_applicable(id);
        self.check_missing_type(id);
        self.check_tuple(id);
        self.check_positions(id);
    }

    /// A keyword constrains one JSON type, and passes every other.
    fn check_applicable(&mut self, id: NodeId) {
        let node = self.node(id);
        let keywords = node.origin.keywords.iter();
        let typed = keywords
            .filter_map(|(keyword, _)| Some((keyword.as_str(), constrained_kind(keyword)?)));
        let mut reported = Kinds::NONE;
        for (keyword, kind) in typed {
            if reported.has(kind)
                || node.types.is_some_and(|types| types.kinds.has(kind))
                || !self.takes_effect(id, keyword)
            {
                continue;
            }
            let possible = self.possible_kinds(id);
            // Where only this type is lost, it is to a contradiction and not to `type`.
            if possible.has(kind) || possible.is_empty() || possible == Kinds::ALL.without(kind) {
                continue;
            }
            let message = format!(
                "`{keyword}` checks nothing: it applies to {}, and the value here is {}",
                words::kinds(Kinds::only(kind)),
                words::kinds(possible)
            );
            // These are often written on every schema out of habit, and stand for no lost check.
            let is_habit =
                matches!(keyword, "additionalProperties" | "unevaluatedProperties" | "uniqueItems")
                    && !possible.has(Kind::Array)
                    && !possible.has(Kind::Object);
            if !is_habit {
                reported = reported | Kinds::only(kind);
            }
            let holder = self.holder_meant(id, keyword, kind);
            let (help, is_lost) = match holder {
                Some(holder)
                    if self.node(holder).origin.keyword(keyword).is_some()
                        && kind == Kind::Array =>
                {
                    ("remove it: the array that holds this item has its own".to_owned(), false)
                }
                Some(_) if kind == Kind::Array => {
                    ("move it up to the array that holds this item".to_owned(), true)
                }
                Some(_) => ("move it up to the object that holds this property".to_owned(), true),
                None => (advice(keyword, kind, possible), false),
            };
            let finding =
                Finding::new(Code::InapplicableKeyword, self.spot(id).join(keyword), message, help);
            self.report(finding.note_if(is_habit && !is_lost).newer_if(is_habit));
        }
    }

    /// The array or object around a value, if a keyword that is useless on the value would fit that.
    fn holder_meant(&mut self, id: NodeId, keyword: &str, kind: Kind) -> Option<NodeId> {
        let scenes = self.scenes(id);
        let names = &self.node(id).object.required;
        let holder = |scene: &Scene| {
            let step = scene.steps.iter().find(|step| step.edge.is_nested())?;
            let is_meant = match (step.edge, keyword) {
                (Edge::Items, _) => {
                    kind == Kind::Array && !matches!(keyword, "items" | "prefixItems")
                }
                (Edge::Property(_), "required") => {
                    names.iter().all(|name| self.node(step.parent).property(name).is_some())
                }
                _ => false,
            };
            is_meant.then_some(step.parent)
        };
        scenes.iter().map(holder).collect::<Option<Vec<_>>>()?.first().copied()
    }

    /// Without `type`, the keywords for arrays and those for objects each pass the other's values.
    fn check_missing_type(&mut self, id: NodeId) {
        let node = self.node(id);
        if node.types.is_some() || !self.takes_effect(id, "items") {
            return;
        }
        let for_objects =
            ["required", "properties"].into_iter().find(|it| self.takes_effect(id, it));
        let Some(keyword) = for_objects else { return };
        if self.possible_kinds(id) == Kinds::ALL {
            let message = format!(
                "there is no `type`, so `items` checks nothing in an object, and `{keyword}` nothing in an array"
            );
            let help = format!(
                "for an array, add its `type` and move `{keyword}` into `items`; for an object, add its `type` and describe the members in `properties`"
            );
            self.report(
                Finding::new(Code::MissingType, self.spot(id).join("items"), message, help).newer(),
            );
        }
    }

    /// A position is checked only if the array is long enough to have it.
    fn check_positions(&mut self, id: NodeId) {
        let node = self.node(id);
        let count = node.array.prefix.len();
        if count < 2 || node.array.min_items.is_some() || node.in_place().next().is_some() {
            return;
        }
        let requires_keys = |position: &NodeId| {
            let object = self.logic.node_term(*position, Kind::Object);
            !self.members(object).required.is_empty()
        };
        if !node.array.prefix.iter().all(requires_keys) || !self.possible_kinds(id).has(Kind::Array)
        {
            return;
        }
        let scenes = self.scenes(id);
        let empty = Literal::Array(Vec::new());
        let may_be_empty = |scene: &Scene| {
            !scene.is_in_test()
                && scene.givens.iter().all(|given| self.logic.accepts(*given, &empty) == Some(true))
        };
        if scenes.iter().all(may_be_empty) {
            let keyword =
                if node.origin.keyword("prefixItems").is_some() { "prefixItems" } else { "items" };
            let message = "each position is optional without `minItems`, so a shorter array passes, even `[]`";
            let help = format!("to require all of them, add `\"minItems\": {count}`");
            self.report(Finding::new(
                Code::OptionalPositions,
                self.spot(id).join(keyword),
                message,
                help,
            ));
        }
    }

    /// False for a keyword that asks nothing of any value, or that its draft ignores.
    fn takes_effect(&mut self, id: NodeId, keyword: &str) -> bool {
        let node = self.node(id);
        let mut constrains = |schema: Option<NodeId>| {
            let schema = schema.map(|schema| self.logic.node(schema));
            schema.is_some_and(|schema| self.logic.terms_of(schema) != Terms::ANY)
        };
        match keyword {
            "additionalProperties" => constrains(node.object.additional),
            "items" => constrains(node.array.items) || !node.array.prefix.is_empty(),
            "properties" => !node.object.properties.is_empty(),
            "required" => !node.object.required.is_empty(),
            "format" => node.string.format.is_some(),
            "uniqueItems" => node.array.unique,
            "minItems" => node.array.min_items > Some(0),
            "minLength" => node.string.min_length > Some(0),
            "minProperties" => node.object.min_properties > Some(0),
            _ => {
                let terms = self.logic.own_terms(id);
                constrained_kind(keyword).is_some_and(|kind| terms[kind] != TermId::TRUE)
            }
        }
    }

    fn possible_kinds(&mut self, id: NodeId) -> Kinds {
        let node = self.node(id);
        if let Some(types) = node.types {
            return types.kinds;
        }
        let facts = self.facts(id);
        let own = self.logic.kinds(facts) & self.kinds_of_parts(node);
        let scenes = self.scenes(id);
        // A test for the wrong type is reported as a constant condition.
        if scenes.iter().any(|scene| scene.in_place().any(|step| step.edge == Edge::If)) {
            return own;
        }
        own & scenes.iter().fold(Kinds::NONE, |kinds, scene| kinds | self.given_kinds(scene))
    }

    /// `"items": [schema]` describes the first item only.
    fn check_tuple(&mut self, id: NodeId) {
        let node = self.node(id);
        let rules = &node.array;
        let is_open = rules.items.or(rules.unevaluated).is_none()
            && rules.max_items.is_none_or(|max| max > 1);
        if rules.prefix.len() != 1
            || !is_open
            || node.types.is_some_and(|types| !types.kinds.has(Kind::Array))
        {
            return;
        }
        let scenes = self.scenes(id);
        if scenes.iter().all(Scene::is_in_test) {
            return;
        }
        // One part of a larger schema may well speak of the first item alone.
        let is_part = node.in_place().next().is_some()
            || node.origin.keyword("additionalItems").is_some()
            || node.types.is_none() && scenes.iter().all(|scene| scene.choice().is_some());
        let keyword =
            if node.origin.keyword("prefixItems").is_some() { "prefixItems" } else { "items" };
        let message = format!("`{keyword}` with a list of one schema checks only the first item");
        let help = "to check every item, give `items` the schema without brackets";
        let finding =
            Finding::new(Code::SingleItemTuple, self.spot(id).join(keyword), message, help);
        self.report(finding.note_if(is_part || keyword == "prefixItems"));
    }
}

fn advice(keyword: &str, kind: Kind, possible: Kinds) -> String {
    let is_lower = keyword.starts_with("min");
    let counterpart =
        possible.iter().filter(|_| is_lower || keyword.starts_with("max")).find_map(|kind| {
            match kind {
                Kind::Number => Some("imum"),
                Kind::String => Some("Length"),
                Kind::Array => Some("Items"),
                Kind::Object => Some("Properties"),
                Kind::Null | Kind::Boolean => None,
            }
        });
    let side = if is_lower { "min" } else { "max" };
    match counterpart {
        Some("Items") if kind != Kind::Array => {
            format!("did you mean `{side}Items`? To check each item, move it into `items`")
        }
        // `"maxLength": 5` is about digits, so `"maximum": 5` would be wrong.
        Some("imum") => format!("a number has no size: limit its value with `{side}imum`"),
        Some(suffix) => format!("did you mean `{side}{suffix}`?"),
        None if possible.has(Kind::Array) => "to check the items, move it into `items`".to_owned(),
        None if possible.has(Kind::Object) && kind == Kind::Array => {
            "make the type `array`, or describe the members with `additionalProperties`".to_owned()
        }
        None => "remove it, or correct the `type`".to_owned(),
    }
}

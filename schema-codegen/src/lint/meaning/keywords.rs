//! Lints on keywords that check nothing, or less than they seem to.

use super::Linter;
use super::scene::Scene;
use super::uses::Edge;
use crate::analyze::{TermId, Terms};
use crate::graph::{NodeId, Place};
use crate::lint::spelling::constrained_kind;
use crate::lint::words::{self, quoted};
use crate::lint::{Code, Finding};
use schema_runtime::__private::{Kind, Kinds};

impl Linter<'_> {
    pub(super) fn check_keywords(&mut self, id: NodeId) {
        self.check_applicable(id);
        self.check_tuple(id);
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
            let finding = Finding::new(
                Code::InapplicableKeyword,
                self.spot(id).join(keyword),
                message,
                advice(keyword, kind, possible),
            );
            self.report(finding.note_if(is_habit));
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

    pub(super) fn check_definitions(&mut self) {
        /// More than these, in a file with no rules of its own, are there for other files to use.
        const FORGOTTEN: usize = 2;
        for root in &self.graph.roots {
            let Some(node) = root.node else { continue };
            let mut unused = root.definitions.clone();
            // A group of definitions has no rules of its own.
            unused.retain(|id| self.uses.of(*id).is_empty() && !self.accepts_anything(*id));
            let schema = self.logic.node(node);
            let has_no_rules = [Terms::ANY, Terms::ANY.within(Kinds::only(Kind::Object))]
                .contains(&self.logic.terms_of(schema));
            if unused.len() > FORGOTTEN && has_no_rules {
                continue;
            }
            for id in unused {
                let Place::Definition(name) = &self.node(id).origin.place else { continue };
                let message = format!("nothing refers to {}, so it checks nothing", quoted(name));
                let help = "refer to it with `$ref` where it should apply, or remove it";
                self.report(Finding::new(Code::UnusedDefinition, self.spot(id), message, help));
            }
        }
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
    match counterpart {
        Some(suffix) => format!("did you mean `{}{suffix}`?", if is_lower { "min" } else { "max" }),
        None if possible.has(Kind::Array) => "to check the items, move it into `items`".to_owned(),
        None if possible.has(Kind::Object) && kind == Kind::Array => {
            "make the type `array`, or describe the members with `additionalProperties`".to_owned()
        }
        None => "remove it, or correct the `type`".to_owned(),
    }
}

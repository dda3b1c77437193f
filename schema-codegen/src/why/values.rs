//! Keywords that let a value pass without their author meaning it.

use super::words::{self, agree, names, quoted};
use super::{Place, Scene, Walk};
use crate::graph::{Node, PatternId};
use crate::pattern::Pattern;
use schema_runtime::__private::format::Standard;
use schema_runtime::__private::{Kind, Report};

impl Walk<'_, '_, '_> {
    pub(super) fn idle_keywords(&mut self, scene: &Scene, report: &mut Report<'_>) {
        let (graph, kind) = (self.graph, report.current_kind());
        let nodes = || scene.applying.iter().map(|id| &graph[*id]);
        for node in nodes() {
            // Where `type` lists the other type too, its keywords are meant to be idle here.
            let is_idle = |other: Kind| {
                other != kind && node.types.is_none_or(|types| !types.kinds.has(other))
            };
            let keywords = node.origin.keywords.iter().map(|(name, _)| name.as_str());
            let idle: Vec<&str> =
                keywords.filter(|name| kind_of_rule(node, name).is_some_and(is_idle)).collect();
            if !idle.is_empty() {
                let outcome =
                    format!("{} {} not apply", names(&idle), agree(idle.len(), "does", "do"));
                self.say(
                    words::so(&words::value_is(kind), &outcome),
                    Place::of_keyword(node, &idle),
                );
            }
            if let Some(text) = report.current_text() {
                self.loose_string_rules(node, &text);
            }
        }
        // What is inside an object or an array gets sentences of its own.
        if let Some(node) =
            nodes().next().filter(|_| !kind.is_container() && !nodes().any(has_rules))
        {
            self.say("its schema has no rule, so any value passes".to_owned(), Place::of(node));
        }
    }

    fn loose_string_rules(&mut self, node: &Node, text: &str) {
        if let Some(pattern) = node.string.pattern.filter(|it| self.matches_only_a_part(*it, text))
        {
            let source = quoted(self.graph[pattern].source());
            let message = format!(
                "the pattern {source} matches only a part of the string, which is enough without ^ and $"
            );
            self.say(message, Place::of_keyword(node, &["pattern"]));
        }
        let unasserted = node.notes.format.as_deref().filter(|_| node.string.format.is_none());
        let is_broken = |name: &&str| {
            Standard::named(name, 2020).and_then(|it| it.accepts(text)) == Some(false)
        };
        if let Some(name) = unasserted.filter(is_broken) {
            let message = format!(
                "the string lacks the format {}, which is not checked without `--formats assert`",
                quoted(name)
            );
            self.say(message, Place::of_keyword(node, &["format"]));
        }
    }

    pub(super) fn matches_only_a_part(&self, pattern: PatternId, text: &str) -> bool {
        let source = self.graph[pattern].source();
        let is_anchored = source.starts_with('^') && source.ends_with('$') && !source.contains('|');
        let mut anchored = self.tracer.anchored.borrow_mut();
        let anchor = || (!is_anchored).then(|| Pattern::parse(&format!("^(?:{source})$")).ok())?;
        let whole = anchored.entry(pattern).or_insert_with(anchor);
        whole.as_ref().is_some_and(|whole| whole.is_match(text) == Some(false))
    }
}

/// Whether the node itself can refuse some value.
fn has_rules(node: &Node) -> bool {
    let is_rule = |(name, _): &(String, _)| kind_of_rule(node, name).is_some();
    node.never
        || node.types.is_some()
        || node.listed().is_some()
        || node.string.format.is_some()
        || node.in_place().count() > node.conjuncts().count()
        || !(node.user_keywords.is_empty() && node.data_rules.is_empty())
        || node.origin.keywords.iter().any(is_rule)
}

/// The one JSON type that a keyword is about, unless the node ignores it, as it may beside `$ref`.
fn kind_of_rule(node: &Node, keyword: &str) -> Option<Kind> {
    let Node { number, string, array, object, .. } = node;
    let (kind, is_read) = match keyword {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => {
            (Kind::Number, *number != Default::default())
        }
        "minLength" | "maxLength" => {
            (Kind::String, string.min_length.or(string.max_length).is_some())
        }
        "pattern" => (Kind::String, string.pattern.is_some()),
        "items" | "prefixItems" => (Kind::Array, array.items.is_some() || !array.prefix.is_empty()),
        "minItems" | "maxItems" => (Kind::Array, array.min_items.or(array.max_items).is_some()),
        "uniqueItems" => (Kind::Array, array.unique),
        "contains" => (Kind::Array, array.contains.is_some()),
        "unevaluatedItems" => (Kind::Array, array.unevaluated.is_some()),
        "properties" => (Kind::Object, !object.properties.is_empty()),
        "patternProperties" => (Kind::Object, !object.patterns.is_empty()),
        "additionalProperties" => (Kind::Object, object.additional.is_some()),
        "unevaluatedProperties" => (Kind::Object, object.unevaluated.is_some()),
        "propertyNames" => (Kind::Object, object.names.is_some()),
        "required" => (Kind::Object, !object.required.is_empty()),
        "minProperties" | "maxProperties" => {
            (Kind::Object, object.min_properties.or(object.max_properties).is_some())
        }
        _ if super::conditions::DEPENDENCIES.contains(&keyword) => (
            Kind::Object,
            !(object.dependent_required.is_empty() && object.dependent_schemas.is_empty()),
        ),
        _ => return None,
    };
    is_read.then_some(kind)
}

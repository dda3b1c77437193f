//! A node as the keywords of draft 2020-12.

use super::gaps;
use super::json::Output;
use super::layout::Layout;
use crate::graph::{Format, Graph, Literal, Node, NodeId, Types};
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Num};

pub(super) struct Writer<'a> {
    pub graph: &'a Graph,
    pub layout: &'a Layout,
    /// Nodes that are stored once, and put in place of their `$ref` when the program runs.
    pub spliced: &'a FxHashSet<NodeId>,
}

#[derive(Default)]
struct Keywords(Vec<(&'static str, Output)>);

impl Keywords {
    fn add(&mut self, keyword: &'static str, value: Option<Output>) {
        self.0.extend(value.map(|value| (keyword, value)));
    }

    fn text(&mut self, keyword: &'static str, text: Option<&str>) {
        self.add(keyword, text.map(Output::text));
    }

    fn number(&mut self, keyword: &'static str, number: Option<Num>) {
        self.add(keyword, number.map(|it| Output::Literal(Literal::Number(it))));
    }

    fn count(&mut self, keyword: &'static str, count: Option<u64>) {
        self.number(keyword, count.map(Num::from_u64));
    }

    fn flag(&mut self, keyword: &'static str, is_set: bool) {
        self.add(keyword, is_set.then_some(Output::Literal(Literal::Boolean(true))));
    }

    fn list(&mut self, keyword: &'static str, items: Vec<Output>) {
        self.add(keyword, (!items.is_empty()).then_some(Output::List(items)));
    }

    fn map(&mut self, keyword: &'static str, members: Vec<(String, Output)>) {
        self.add(keyword, (!members.is_empty()).then_some(Output::Object(members)));
    }
}

impl Writer<'_> {
    /// The node itself, even if it is a definition.
    pub fn body(&self, id: NodeId) -> Output {
        let node = &self.graph[id];
        if has_no_value(node) {
            return Output::Literal(Literal::Boolean(false));
        }
        let mut keywords = Keywords::default();
        keywords.text("title", node.notes.title.as_deref());
        keywords.text("description", node.notes.description.as_deref());
        keywords.add("type", node.types.map(type_names));
        keywords.add("const", node.constant.clone().map(Output::Literal));
        keywords.list("enum", literals(node.enumeration.as_deref().unwrap_or_default()));
        self.scalar(node, &mut keywords);
        self.array(node, &mut keywords);
        self.object(node, &mut keywords);
        self.in_place(node, &mut keywords);
        annotations(node, &mut keywords);
        keywords.text("$comment", gaps::comment(node).as_deref());
        // A keyword that was not written so stays behind the one before it.
        let mut last = None;
        let mut placed = Vec::from_iter(keywords.0.into_iter().map(|(keyword, value)| {
            last = node.origin.keywords.iter().position(|(it, _)| it == keyword).or(last);
            (last, (keyword.to_owned(), value))
        }));
        placed.sort_by_key(|(position, _)| *position);
        Output::Object(placed.into_iter().map(|(_, member)| member).collect())
    }

    fn subschema(&self, id: NodeId) -> Output {
        if self.layout.key(id).is_some() || self.spliced.contains(&id) {
            return Output::Object(vec![("$ref".to_owned(), Output::Target(id))]);
        }
        self.body(id)
    }

    fn each(&self, ids: &[NodeId]) -> Vec<Output> {
        ids.iter().map(|id| self.subschema(*id)).collect()
    }

    fn by_key(&self, entries: &[(String, NodeId)]) -> Vec<(String, Output)> {
        entries.iter().map(|(key, id)| (key.clone(), self.subschema(*id))).collect()
    }

    /// For the other members or items, where `true` is the usual way to write `{}`.
    fn rest(&self, id: NodeId) -> Output {
        match self.subschema(id) {
            Output::Object(it) if it.is_empty() => Output::Literal(Literal::Boolean(true)),
            schema => schema,
        }
    }

    fn scalar(&self, node: &Node, keywords: &mut Keywords) {
        let Node { number, string, .. } = node;
        keywords.number("minimum", number.minimum);
        keywords.number("exclusiveMinimum", number.exclusive_minimum);
        keywords.number("maximum", number.maximum);
        keywords.number("exclusiveMaximum", number.exclusive_maximum);
        keywords.number("multipleOf", number.multiple_of);
        keywords.count("minLength", string.min_length);
        keywords.count("maxLength", string.max_length);
        keywords.text("pattern", string.pattern.map(|id| self.graph[id].source()));
        let asserted = string.format.as_ref().map(|format| match format {
            Format::Standard(standard) => standard.name(),
            Format::User { name, .. } => name,
        });
        keywords.text("format", asserted.or(node.notes.format.as_deref()));
    }

    fn array(&self, node: &Node, keywords: &mut Keywords) {
        let rules = &node.array;
        keywords.list("prefixItems", self.each(&rules.prefix));
        keywords.add("items", rules.items.map(|id| self.subschema(id)));
        keywords.count("minItems", rules.min_items);
        keywords.count("maxItems", rules.max_items);
        keywords.flag("uniqueItems", rules.unique);
        if let Some(contains) = rules.contains {
            keywords.add("contains", Some(self.subschema(contains.schema)));
            keywords.count("minContains", Some(contains.min).filter(|min| *min != 1));
            keywords.count("maxContains", contains.max);
        }
        keywords.add("unevaluatedItems", rules.unevaluated.map(|id| self.rest(id)));
    }

    fn object(&self, node: &Node, keywords: &mut Keywords) {
        let rules = &node.object;
        keywords.map("properties", self.by_key(&rules.properties));
        // Two patterns of another dialect can have one spelling in ECMA-262.
        let patterns = crate::analyze::group_by(rules.patterns.iter().copied());
        let patterns = patterns.into_iter().map(|(pattern, ids)| {
            let schema = match ids[..] {
                [id] => self.subschema(id),
                _ => Output::Object(vec![("allOf".to_owned(), Output::List(self.each(&ids)))]),
            };
            (self.graph[pattern].source().to_owned(), schema)
        });
        keywords.map("patternProperties", patterns.collect());
        keywords.add("additionalProperties", rules.additional.map(|id| self.rest(id)));
        keywords.add("propertyNames", rules.names.map(|id| self.subschema(id)));
        keywords.list("required", names(&rules.required));
        let needed = rules.dependent_required.iter();
        let needed = needed.map(|(key, others)| (key.clone(), Output::List(names(others))));
        keywords.map("dependentRequired", needed.collect());
        keywords.map("dependentSchemas", self.by_key(&rules.dependent_schemas));
        keywords.count("minProperties", rules.min_properties);
        keywords.count("maxProperties", rules.max_properties);
        keywords.add("unevaluatedProperties", rules.unevaluated.map(|id| self.rest(id)));
    }

    fn in_place(&self, node: &Node, keywords: &mut Keywords) {
        let target = node.references.first().filter(|id| self.layout.key(**id).is_some());
        keywords.add("$ref", target.map(|id| Output::Target(*id)));
        let conjuncts = Vec::from_iter(node.conjuncts().skip(usize::from(target.is_some())));
        keywords.list("allOf", self.each(&conjuncts));
        keywords.list("anyOf", self.each(node.any_of.as_deref().unwrap_or_default()));
        keywords.list("oneOf", self.each(node.one_of.as_deref().unwrap_or_default()));
        keywords.add("not", node.not.map(|id| self.subschema(id)));
        if let Some(condition) = node.condition {
            keywords.add("if", Some(self.subschema(condition.test)));
            keywords.add("then", condition.then.map(|id| self.subschema(id)));
            keywords.add("else", condition.otherwise.map(|id| self.subschema(id)));
        }
    }
}

/// The metaschema refuses an empty list of types or branches, and some validators one of values.
fn has_no_value(node: &Node) -> bool {
    node.never
        || node.types.is_some_and(|types| types.kinds.is_empty())
        || node.enumeration.as_ref().is_some_and(Vec::is_empty)
        || [&node.any_of, &node.one_of].into_iter().flatten().any(Vec::is_empty)
}

fn annotations(node: &Node, keywords: &mut Keywords) {
    let notes = &node.notes;
    keywords.text("contentEncoding", notes.content_encoding.as_deref());
    keywords.text("contentMediaType", notes.content_media_type.as_deref());
    keywords.add("default", notes.default.clone().map(Output::Literal));
    // The values of an open enum are no rule, but a reader needs them.
    let examples = crate::analyze::distinct(notes.examples.iter().chain(&notes.known_values));
    keywords.list("examples", literals(examples));
    keywords.flag("deprecated", notes.deprecated);
    keywords.flag("readOnly", notes.read_only);
    keywords.flag("writeOnly", notes.write_only);
}

fn type_names(types: Types) -> Output {
    let name = |kind: Kind| match kind {
        Kind::Number if types.integer.is_some() => Output::text("integer"),
        _ => Output::text(kind.name()),
    };
    let null = types.kinds.has(Kind::Null).then_some(Kind::Null);
    let names = Vec::from_iter(types.kinds.without(Kind::Null).iter().chain(null).map(name));
    <[Output; 1]>::try_from(names).map_or_else(Output::List, |[only]| only)
}

fn literals<'a>(values: impl IntoIterator<Item = &'a Literal>) -> Vec<Output> {
    values.into_iter().cloned().map(Output::Literal).collect()
}

fn names(keys: &[String]) -> Vec<Output> {
    crate::analyze::distinct(keys).into_iter().map(|key| Output::text(key)).collect()
}

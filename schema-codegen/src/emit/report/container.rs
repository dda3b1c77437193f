//! The keywords of arrays and objects.

use super::location::{below, of_keyword, of_node};
use super::scalar::write_limit;
use super::{Writer, by_index, closure, count};
use crate::graph::{Contains, Node, NodeId};
use proc_macro2::TokenStream;
use quote::quote;

/// Up to this many properties are looked up by key. More share one pass over the members.
const MOST_LOOKUPS: usize = 2;

impl<'g> Writer<'g> {
    pub(super) fn write_array_rules(&mut self, id: NodeId, out: &mut TokenStream) {
        let node = &self.graph[id];
        let (rules, is_tracked) = (&node.array, self.layout.is_tracked(id));
        write_limit(node, "min_items", "minItems", rules.min_items, out);
        write_limit(node, "max_items", "maxItems", rules.max_items, out);
        let positions = count(rules.prefix.len() as u64);
        let bodies: Vec<TokenStream> = rules.prefix.iter().map(|item| self.apply(*item)).collect();
        if bodies.iter().any(|body| is_tracked || !body.is_empty()) {
            let check = by_index(&bodies);
            out.extend(quote!(r.prefix(#positions, #check);));
        }
        if let Some(never) = rules.items.and_then(|items| self.as_never(items)) {
            let at = of_node(never);
            out.extend(quote!(r.no_more_items(#at, #positions);));
        } else if let Some(items) = rules.items.filter(|items| self.matters(id, *items)) {
            let check = self.check(items);
            out.extend(quote!(r.items(#positions, #check);));
        }
        if rules.unique {
            let at = of_keyword(node, &["uniqueItems"]);
            out.extend(quote!(r.unique(#at);));
        }
        if let Some(contains) = rules.contains {
            out.extend(self.contains(node, contains));
        }
    }

    fn contains(&mut self, node: &Node, contains: Contains) -> TokenStream {
        let (min_at, min) = (of_keyword(node, &["minContains", "contains"]), count(contains.min));
        let max = contains.max.map(count).map_or(quote!(None), |max| {
            let at = of_keyword(node, &["maxContains"]);
            quote!(Some((#at, #max)))
        });
        let (evaluates, check) = (contains.evaluates, self.check(contains.schema));
        quote!(r.contains((#min_at, #min), #max, #evaluates, #check);)
    }

    pub(super) fn write_object_rules(&mut self, id: NodeId, out: &mut TokenStream) {
        let node = &self.graph[id];
        let rules = &node.object;
        self.write_required(node, out);
        write_limit(node, "min_properties", "minProperties", rules.min_properties, out);
        write_limit(node, "max_properties", "maxProperties", rules.max_properties, out);
        self.write_members(id, out);
        if let Some(names) = rules.names.filter(|names| self.layout.target(*names).is_some()) {
            let check = self.check(names);
            out.extend(quote!(r.names(#check);));
        }
        for (key, keys) in rules.dependent_required.iter().filter(|(_, keys)| !keys.is_empty()) {
            let at = below(&of_keyword(node, &["dependentRequired", "dependencies"]), key);
            out.extend(quote!(r.requires(#at, #key, &[#(#keys),*]);));
        }
    }

    fn write_required(&self, node: &Node, out: &mut TokenStream) {
        let keys = &node.object.required;
        if keys.is_empty() {
            return;
        }
        match self.required_flags(node) {
            Some(flags) => out.extend(quote!(#(r.required(#flags, &[#keys]);)*)),
            None => {
                let at = of_keyword(node, &["required", "discriminator"]);
                out.extend(quote!(r.required(#at, &[#(#keys),*]);));
            }
        }
    }

    /// Draft 3 writes `"required": true` in the schema of each property. These are those places.
    fn required_flags(&self, node: &Node) -> Option<Vec<String>> {
        let mut properties = node.object.properties.iter();
        let flagged = node.object.required.iter().map(|key| {
            let property = &self.graph[properties.find(|(name, _)| name == key)?.1];
            property.origin.keyword("required").map(|_| property)
        });
        let flagged: Vec<&Node> = flagged.collect::<Option<_>>()?;
        let lists_no_keys = |property: &&Node| property.object.required.is_empty();
        (node.origin.keyword("required").is_none() || flagged.iter().any(lists_no_keys))
            .then(|| flagged.iter().map(|property| of_keyword(property, &["required"])).collect())
    }

    /// `properties`, `patternProperties` and `additionalProperties`.
    fn write_members(&mut self, id: NodeId, out: &mut TokenStream) {
        let rules = &self.graph[id].object;
        let additional = rules.additional.filter(|schema| self.matters(id, *schema));
        let matters = |schema: NodeId| additional.is_some() || self.matters(id, schema);
        let properties: Vec<_> = rules.properties.iter().filter(|(_, it)| matters(*it)).collect();
        let has_patterns = rules.patterns.iter().any(|(_, schema)| matters(*schema));
        if additional.is_none() && !has_patterns && properties.len() <= MOST_LOOKUPS {
            for (key, schema) in properties {
                let check = self.check(*schema);
                out.extend(quote!(r.property(#key, #check);));
            }
            return;
        }
        let mut arms = TokenStream::new();
        for (key, schema) in properties {
            let body = self.apply(*schema);
            arms.extend(quote!(#key => { #body }));
        }
        let rest = self.other_members(id, additional);
        let check = match (has_patterns, arms.is_empty()) {
            (false, true) => quote!(|r, _| { #rest }),
            (false, false) => quote!(|r, key| match key { #arms _ => { #rest } }),
            (true, _) => {
                let patterns = self.pattern_members(id);
                let start = if arms.is_empty() {
                    quote!(let mut other = true;)
                } else {
                    quote!(let mut other = false; match key { #arms _ => other = true })
                };
                quote!(|r, key| { #start #patterns if other { #rest } })
            }
        };
        out.extend(quote!(r.members(#check);));
    }

    fn other_members(&mut self, id: NodeId, additional: Option<NodeId>) -> TokenStream {
        let Some(additional) = additional else { return quote!(r.other();) };
        if let Some(never) = self.as_never(additional) {
            return forbid(never, &self.graph[id]);
        }
        let body = self.apply(additional);
        quote!(r.additional(); #body)
    }

    fn pattern_members(&mut self, id: NodeId) -> TokenStream {
        let node = &self.graph[id];
        let mut out = TokenStream::new();
        for (pattern, schema) in &node.object.patterns {
            let (function, source) =
                (self.pattern_function(*pattern), self.graph[*pattern].source());
            let matches = if self.graph[*pattern].may_give_up() {
                let at = below(&of_keyword(node, &["patternProperties"]), source);
                quote!(r.key_matches(#at, #source, #function(key)))
            } else {
                quote!(#function(key))
            };
            let body = self.apply(*schema);
            out.extend(quote!(if #matches { other = false; #body }));
        }
        out
    }

    /// Returns whether the node has such a keyword.
    pub(super) fn write_unevaluated(&mut self, node: &Node, out: &mut TokenStream) -> bool {
        if let Some(schema) = node.array.unevaluated {
            let check = self.check(schema);
            out.extend(quote!(r.unevaluated_items(#check);));
        }
        if let Some(schema) = node.object.unevaluated {
            let check = match self.as_never(schema) {
                Some(never) => closure(&forbid(never, node)),
                None => self.check(schema),
            };
            out.extend(quote!(r.unevaluated_members(#check);));
        }
        node.array.unevaluated.or(node.object.unevaluated).is_some()
    }

    /// Whether a subschema for members or items can refuse one, or must be seen to evaluate it.
    fn matters(&self, parent: NodeId, schema: NodeId) -> bool {
        self.layout.is_tracked(parent) || self.layout.target(schema).is_some()
    }

    pub(super) fn as_never(&self, id: NodeId) -> Option<&'g Node> {
        let graph = self.graph;
        self.layout.target(id).map(|id| &graph[id]).filter(|node| node.never)
    }
}

/// Refuses a member, with the keys that it may be a misspelling of.
fn forbid(never: &Node, object: &Node) -> TokenStream {
    let keys = object.object.properties.iter().map(|(key, _)| key.as_str());
    let words: Vec<&str> = keys.filter(|key| !key.contains(char::is_whitespace)).collect();
    let (at, declared) = (of_node(never), words.join(" "));
    quote!(r.forbid(#at, #declared);)
}

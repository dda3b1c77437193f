//! `allOf`, references, `not`, conditions and dependent schemas.

use super::Writer;
use super::layout::{children, has_limits, has_values};
use super::location::{of_keyword, of_node};
use crate::graph::{Condition, Node, NodeId};
use proc_macro2::TokenStream;
use quote::quote;

impl<'g> Writer<'g> {
    pub(super) fn write_in_place_rules(&mut self, id: NodeId, out: &mut TokenStream) {
        let node = &self.graph[id];
        let mut conjuncts: Vec<NodeId> = node.conjuncts().collect();
        conjuncts.sort_by_cached_key(|conjunct| self.turn(*conjunct));
        for conjunct in conjuncts {
            out.extend(self.apply(conjunct));
        }
        if let Some(inner) = node.not {
            out.extend(self.negation(&of_keyword(node, &["not", "disallow"]), inner));
        }
        self.write_unions(id, out);
        if let Some(condition) = node.condition {
            self.write_chain_tag(id, condition, out);
            out.extend(self.condition(id, condition));
        }
        for (key, schema) in &node.object.dependent_schemas {
            out.extend(self.dependent_schema(key, *schema));
        }
    }

    /// Conjuncts that declare a tag must run before those that only decide on it.
    fn turn(&self, conjunct: NodeId) -> (bool, bool) {
        let node = |id: NodeId| self.layout.target(id).map(|id| &self.graph[id]);
        let Some(conjunct) = node(conjunct) else { return (false, false) };
        let parts = || conjunct.conjuncts().filter_map(node).chain([conjunct]);
        let decides = parts().any(|part| part.alternatives().next().is_some());
        (decides, decides && parts().all(|part| part.object.properties.is_empty()))
    }

    /// The node, if nothing else uses it and it holds nothing but the subschemas that are counted.
    pub(super) fn wrapper(&self, id: NodeId, subschemas: fn(&Node) -> usize) -> Option<&'g Node> {
        let id = self.layout.target(id).filter(|id| self.layout.is_used_once(*id))?;
        let node = &self.graph[id];
        let is_bare = node.types.is_none() && !has_values(node) && !has_limits(node);
        (is_bare && children(node).count() == subschemas(node)).then_some(node)
    }

    fn negation(&mut self, at: &str, inner: NodeId) -> TokenStream {
        if self.layout.target(inner).is_none() {
            return quote!(r.never(#at););
        }
        // Each branch of a negated `anyOf` is a rule of its own, with its own error.
        let union = self.wrapper(inner, |node| node.any_of.as_ref().map_or(0, Vec::len));
        let parts =
            union.and_then(|node| node.any_of.as_deref()).unwrap_or(std::slice::from_ref(&inner));
        let checks = parts.iter().map(|part| self.check(*part));
        quote!(#(r.not(#at, #checks);)*)
    }

    fn condition(&mut self, id: NodeId, condition: Condition) -> TokenStream {
        let Condition { test, then, otherwise } = condition;
        let needed = |outcome: Option<NodeId>| outcome.and_then(|id| self.layout.target(id));
        let never = |outcome: Option<NodeId>| outcome.and_then(|id| self.as_never(id));
        let (then, otherwise) = (needed(then), needed(otherwise));
        if let (Some(never), None) = (never(then), otherwise) {
            return self.negation(&of_node(never), test);
        }
        if never(otherwise).is_some() {
            let test = self.check(test);
            let then = then.map_or(quote!(|_| {}), |then| self.check(then));
            return quote!(r.provided(#test, #then););
        }
        let [then, otherwise] =
            [then, otherwise].map(|id| id.map(|id| self.apply(id)).unwrap_or_default());
        if then.is_empty() && otherwise.is_empty() && !self.layout.is_tracked(id) {
            return TokenStream::new();
        }
        let test = self.check(test);
        match (then.is_empty(), otherwise.is_empty()) {
            (_, true) => quote!(if r.when(#test) { #then r.end(); }),
            (true, false) => quote!(if r.unless(#test) { #otherwise r.end(); }),
            (false, false) => quote!(if r.either(#test) { #then } else { #otherwise } r.end();),
        }
    }

    fn dependent_schema(&mut self, key: &str, schema: NodeId) -> TokenStream {
        let body = self.apply(schema);
        if self.as_never(schema).is_some() {
            quote!(r.property(#key, |r| { #body });)
        } else if body.is_empty() {
            body
        } else {
            quote!(if r.has(#key) { #body r.end(); })
        }
    }
}

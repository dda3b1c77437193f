//! The guides to a module's secrets and defaults, and the methods by which types offer them.

use super::literal::constant;
use super::validator::reading_function;
use super::{Emitter, ident, index};
use crate::graph::PatternId;
use crate::lower::TypeId;
use crate::plan::guide::{Branch, Guide, Way};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::BTreeSet;

impl Emitter<'_> {
    fn guides(&self) -> impl Iterator<Item = (&'static str, &Guide)> {
        let guides = [("secrets", &self.program.secrets), ("defaults", &self.program.defaults)];
        guides.into_iter().filter(|(_, guide)| !guide.starts.is_empty())
    }

    /// The methods of `rt::Compiled`.
    pub(super) fn guide_methods(&self, id: TypeId) -> TokenStream {
        let methods = self.guides().filter_map(|(name, guide)| {
            let starts = guide.starts.get(&id)?.iter().map(|stop| index(*stop));
            let (method, function) = (ident(name), format_ident!("guide_to_{name}"));
            Some(
                quote!(#[inline] fn #method() -> rt::Guide<'static> { #function(&[#(#starts),*]) }),
            )
        });
        methods.collect()
    }

    pub(super) fn guide_functions(&self) -> TokenStream {
        self.guides().map(|(name, guide)| self.guide_function(name, guide)).collect()
    }

    fn guide_function(&self, name: &str, guide: &Guide) -> TokenStream {
        let stops = guide.stops.iter().map(|ways| {
            let ways = ways.iter().map(way);
            quote!(&[#(rt::Way::#ways),*])
        });
        let (function, matches) = (format_ident!("guide_to_{name}"), self.key_patterns(guide));
        let (passes, tests) = match guide.tests.is_empty() {
            true => (quote!(|_, _| true), None),
            false => {
                let numbers = (0..guide.tests.len()).map(index);
                let calls = guide.tests.iter().map(|schema| self.call(self.check_of(*schema)));
                let body = quote!(match test { #(#numbers => #calls,)* _ => r.skip(at) });
                (
                    quote!(|test, value| rt::passes(value, |r, at| guide_test(r, at, test))),
                    Some(reading_function(&ident("guide_test"), &quote!(, test: usize), &body)),
                )
            }
        };
        quote! {
            #[inline]
            fn #function(starts: &'static [usize]) -> rt::Guide<'static> {
                rt::Guide { stops: const { &[#(#stops),*] }, starts, matches: &#matches, passes: &#passes }
            }
            #tests
        }
    }

    fn key_patterns(&self, guide: &Guide) -> TokenStream {
        let patterns = guide.stops.iter().flatten();
        let patterns: BTreeSet<PatternId> = patterns
            .filter_map(|way| if let Way::Pattern(id, _) = way { Some(*id) } else { None })
            .collect();
        if patterns.is_empty() {
            return quote!(|_, _| false);
        }
        let arms = patterns.into_iter().map(|id| {
            let (number, function) = (index(id.0 as usize), self.pattern_function(id));
            let verdict = self.graph[id].may_give_up().then(|| quote!(!= Some(false)));
            quote!(#number => #function(key) #verdict,)
        });
        quote!(|pattern, key| match pattern { #(#arms)* _ => false })
    }
}

fn way(way: &Way) -> TokenStream {
    let numbered = |name: &str, numbers: &[usize]| {
        let (name, numbers) = (ident(name), numbers.iter().map(|number| index(*number)));
        quote!(#name(#(#numbers),*))
    };
    let keyed = |name: &str, key: &str, stop: usize| {
        let (name, stop) = (ident(name), index(stop));
        quote!(#name(#key, #stop))
    };
    match way {
        Way::Secret => quote!(Secret),
        Way::Valid(test) => numbered("Valid", &[*test]),
        Way::Default(key, value, standing) => {
            let (value, standing) = (constant(value), ident(&format!("{standing:?}")));
            quote!(Default(#key, #value, rt::Standing::#standing))
        }
        Way::Also(stop) => numbered("Also", &[*stop]),
        Way::If(test, then, otherwise) => numbered("If", &[*test, *then, *otherwise]),
        Way::Has(key, stop) => keyed("Has", key, *stop),
        Way::Branches(branches) => {
            let branches = branches.iter().map(|Branch { test, keys, own_tags, stop }| {
                let (test, stop) = (index(*test), index(*stop));
                quote!(rt::Branch { test: #test, keys: &[#(#keys),*], own_tags: &[#(#own_tags),*], stop: #stop })
            });
            quote!(Branches(&[#(#branches),*]))
        }
        Way::Key(key, stop) => keyed("Key", key, *stop),
        Way::Pattern(id, stop) => numbered("Pattern", &[id.0 as usize, *stop]),
        Way::OtherKeys(stop) => numbered("OtherKeys", &[*stop]),
        Way::Item(position, stop) => numbered("Item", &[*position, *stop]),
        Way::ItemsFrom(first, stop) => numbered("ItemsFrom", &[*first, *stop]),
    }
}

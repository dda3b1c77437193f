//! The one loop over the items of an array or the members of an object.

use super::formula::{Subject, bit_word, slot_name};
use crate::emit::matching::match_text;
use crate::emit::{Emitter, index};
use crate::plan::{ArrayPass, Check, Formula, ObjectPass, Visit};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use schema_runtime::__private::{Kind, Kinds, length_bit};

/// Testing a member's length and type first costs a few instructions. It pays off where it spares
/// the look at this many keys, and at a third of all.
const FEWEST_SPARED: usize = 4;

impl Emitter<'_> {
    pub(super) fn array_pass(&self, pass: &ArrayPass) -> TokenStream {
        if !pass.counts {
            let each = pass.rest.function();
            return self.then_rules(quote!(r.items(at, #each)), &pass.after, Kind::Array);
        }
        let mut each = pass.rest.call();
        if !pass.prefix.is_empty() {
            let (positions, calls) =
                ((1..=pass.prefix.len()).map(index), pass.prefix.iter().map(|check| check.call()));
            each = quote!(match count { #(#positions => #calls,)* _ => #each });
        }
        let rules = self.then_rules(
            quote!(r.items(at, |r, at| { count += 1; #each })),
            &pass.after,
            Kind::Array,
        );
        quote!(let mut count = 0u64; #rules)
    }

    pub(super) fn object_pass(&self, pass: &ObjectPass) -> TokenStream {
        let words = (0..pass.bits).step_by(64).map(|bit| bit_word(bit).0);
        let slots = (0..pass.slots).map(slot_name);
        let (declare_count, count) = if pass.counts {
            (quote!(let mut count = 0u64;), quote!(count += 1;))
        } else {
            Default::default()
        };
        let names = pass.names.as_ref().map(|test| {
            let test = self.scalar_test(test, Subject::Key);
            quote!(if !(#test) { return None; })
        });
        let (every_name, other_names) =
            if pass.tests_every_name { (names, None) } else { (None, names) };
        let mut each = self.unnamed_member(pass);
        if other_names.is_some() {
            each = quote!({ #other_names #each });
        }
        if !pass.named.is_empty() {
            let arms = pass.named.iter().map(|(keys, visit)| {
                (keys.iter().map(String::as_str).collect(), named_member(*visit))
            });
            each = match_text(&quote!(key), &arms.collect(), &quote!(_ => #each,));
        }
        let each = if pass.counts || every_name.is_some() {
            quote!({ #count #every_name #each })
        } else {
            each
        };
        let members = match self.lengths_that_matter(pass) {
            Some(lengths) => quote!(r.members_among(at, &[#(#lengths),*], |r, key, at| #each)),
            None => quote!(r.members(at, |r, key, at| #each)),
        };
        let rules = self.then_rules(members, &pass.after, Kind::Object);
        quote!(#(let mut #words = 0u64;)* #(let mut #slots = None;)* #declare_count #rules)
    }

    /// For each JSON type, the lengths of the keys under which such a value needs a look.
    fn lengths_that_matter(&self, pass: &ObjectPass) -> Option<[Literal; 6]> {
        let plan = &self.program.plan;
        let unnamed = pass
            .patterns
            .iter()
            .map(|(_, check)| check)
            .chain(pass.others.iter().map(|(_, check)| check));
        let unnamed = unnamed.fold(Kinds::ALL, |free, check| free & plan.free_kinds(*check));
        // A pattern with a step limit has an effect even where its verdict changes nothing.
        let has_patterns =
            !pass.patterns.is_empty() || pass.others.iter().any(|(unless, _)| !unless.is_empty());
        if pass.counts || pass.names.is_some() || has_patterns || unnamed.is_empty() {
            return None;
        }
        let (mut all, mut spared) = (0, 0);
        let mut lengths = Kind::ALL.map(|kind| if unnamed.has(kind) { 0 } else { u32::MAX });
        for (keys, visit) in &pass.named {
            let is_noted = visit.bit.is_some() || visit.slot.is_some();
            let looked_at = if is_noted { Kinds::ALL } else { !plan.free_kinds(visit.check) };
            all += keys.len();
            spared += if looked_at == Kinds::ALL { 0 } else { keys.len() };
            let bits = keys.iter().fold(0, |bits, key| bits | length_bit(key));
            looked_at.iter().for_each(|kind| lengths[kind as usize] |= bits);
        }
        (spared >= FEWEST_SPARED && spared * 3 >= all).then(|| lengths.map(Literal::u32_unsuffixed))
    }

    fn then_rules(&self, pass: TokenStream, rules: &Formula, kind: Kind) -> TokenStream {
        if *rules == Formula::TRUE {
            return pass;
        }
        let rules = self.formula(rules, Subject::Value(kind));
        quote!(let end = #pass?; (#rules).then_some(end))
    }

    fn unnamed_member(&self, pass: &ObjectPass) -> TokenStream {
        let key = quote!(key);
        let otherwise = |others: &[(Vec<_>, Check)]| {
            others.first().map_or(Check::ANY, |(_, check)| *check).call()
        };
        match (&pass.patterns[..], &pass.others[..]) {
            ([], []) => otherwise(&[]),
            ([], others @ [(unless, _)]) if unless.is_empty() => otherwise(others),
            ([(pattern, check)], others @ ([] | [_]))
                if others.iter().all(|(unless, _)| unless[..] == [*pattern]) =>
            {
                let (matches, call, otherwise) =
                    (self.matches(*pattern, &key), check.call(), otherwise(others));
                quote!(if #matches { #call } else { #otherwise })
            }
            (patterns, others) => {
                let used = patterns
                    .iter()
                    .map(|(pattern, _)| pattern)
                    .chain(others.iter().flat_map(|(unless, _)| unless));
                let used = crate::analyze::distinct(used.copied());
                let flag = |pattern: &crate::graph::PatternId| {
                    quote::format_ident!("matches_{}", pattern.0)
                };
                let (flags, tests) = (
                    used.iter().map(flag),
                    used.iter().map(|pattern| self.matches(*pattern, &key)),
                );
                let matching =
                    patterns.iter().map(|(pattern, check)| (vec![flag(pattern)], quote!(), *check));
                let unmatched = others
                    .iter()
                    .map(|(unless, check)| (unless.iter().map(flag).collect(), quote!(!), *check));
                let steps = matching.chain(unmatched).map(|(flags, not, check)| {
                    let call = check.call();
                    quote!(if #not (false #(|| #flags)*) { end = Some(#call?); })
                });
                quote!({
                    #(let #flags = #tests;)*
                    let mut end: Option<R::End> = None;
                    #(#steps)*
                    end.or_else(|| r.skip(at))
                })
            }
        }
    }
}

fn named_member(visit: Visit) -> TokenStream {
    let call = visit.check.call();
    let bit = visit.bit.map(bit_word).map(|(word, mask)| {
        let mask = Literal::u64_unsuffixed(mask);
        quote!(#word |= #mask;)
    });
    let slot = visit.slot.map(slot_name).map(|slot| quote!(#slot = Some(at);));
    if bit.is_none() && slot.is_none() { call } else { quote!({ #bit #slot #call }) }
}

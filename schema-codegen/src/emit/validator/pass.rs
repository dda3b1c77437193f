//! The one loop over the items of an array or the members of an object.

use super::formula::Subject;
use super::notes::Notes;
use crate::analyze::distinct;
use crate::emit::matching::match_text;
use crate::emit::syntax::{Binding, Expression, parameter};
use crate::emit::{Emitter, index};
use crate::graph::PatternId;
use crate::plan::{ArrayPass, Check, Formula, ObjectPass};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use schema_runtime::__private::{Kind, Kinds, key_bit};

/// Sieving a member by its key and type first costs a few instructions. It pays off where it spares
/// the look at this many keys, and at a third of all.
const FEWEST_SPARED: usize = 2;

impl Emitter<'_> {
    pub(super) fn array_pass(&self, pass: &ArrayPass) -> TokenStream {
        let notes = Notes::of_array(pass);
        if !notes.counts && pass.prefix.is_empty() {
            let each = self.function(pass.rest);
            return self.then_rules(quote!(r.items(at, #each)), &pass.after, Kind::Array, &notes);
        }
        let mut each = self.call(pass.rest);
        if !pass.prefix.is_empty() {
            let positions = (1..=pass.prefix.len()).map(index);
            let calls = pass.prefix.iter().map(|check| self.call(*check));
            each = quote!(match count { #(#positions => #calls,)* _ => #each });
        }
        let (reader, at) = (parameter("r", &each), parameter("at", &each));
        let items = quote!(r.items(at, |#reader, #at| { count += 1; #each }));
        let rules = self.then_rules(items, &pass.after, Kind::Array, &notes);
        quote!(let mut count = 0u64; #rules)
    }

    pub(super) fn object_pass(&self, pass: &ObjectPass) -> TokenStream {
        let notes = Notes::of_object(pass);
        let count = notes.counts.then(|| quote!(count += 1;));
        let names = pass.names.as_ref().map(|test| {
            let is_wrong = self.scalar_test(test, Subject::Key).negated();
            quote!(if #is_wrong { return None; })
        });
        let (every_name, other_names) =
            if pass.tests_every_name { (names, None) } else { (None, names) };
        let mut each = self.unnamed_member(pass);
        if other_names.is_some() {
            each = quote!({ #other_names #each });
        }
        if !pass.named.is_empty() {
            let arms = pass.named.iter().map(|(keys, visit)| {
                let (note, call) = (notes.note(*visit), self.call(visit.check));
                let body = if note.is_empty() { call } else { quote!({ #note #call }) };
                (keys.iter().map(String::as_str).collect(), body)
            });
            each = match_text(&quote!(key), &arms.collect(), &quote!(_ => #each,));
        }
        if count.is_some() || every_name.is_some() {
            each = quote!({ #count #every_name #each });
        }
        let [reader, key, at] = ["r", "key", "at"].map(|name| parameter(name, &each));
        let each = quote!(|#reader, #key, #at| #each);
        let members = match self.sieve(pass) {
            Some(sieve) => quote!(r.members_among(at, &[#(#sieve),*], #each)),
            None => quote!(r.members(at, #each)),
        };
        let (variables, rules) =
            (notes.declarations(), self.then_rules(members, &pass.after, Kind::Object, &notes));
        quote!(#variables #rules)
    }

    /// For each JSON type, the bits of the keys under which such a value needs a look.
    fn sieve(&self, pass: &ObjectPass) -> Option<[TokenStream; 6]> {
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
        let mut sieve = Kind::ALL.map(|kind| if unnamed.has(kind) { 0 } else { u64::MAX });
        for (keys, visit) in &pass.named {
            let is_noted = visit.bit.is_some() || visit.bookmark.is_some();
            let looked_at = if is_noted { Kinds::ALL } else { !plan.free_kinds(visit.check) };
            all += keys.len();
            spared += if looked_at == Kinds::ALL { 0 } else { keys.len() };
            let bits = keys.iter().fold(0, |bits, key| bits | key_bit(key));
            looked_at.iter().for_each(|kind| sieve[kind as usize] |= bits);
        }
        let in_hex = |bits: u64| format!("{bits:#x}").parse().unwrap_or_else(|_| quote!(#bits));
        (spared >= FEWEST_SPARED && spared * 3 >= all).then(|| sieve.map(in_hex))
    }

    fn then_rules(
        &self,
        pass: TokenStream,
        rules: &Formula,
        kind: Kind,
        notes: &Notes,
    ) -> TokenStream {
        if *rules == Formula::TRUE {
            return pass;
        }
        let rules = self.formula(rules, Subject::Value(kind), notes).binding(Binding::Call);
        quote!(let end = #pass?; #rules.then_some(end))
    }

    fn unnamed_member(&self, pass: &ObjectPass) -> TokenStream {
        let otherwise = || self.call(pass.others.first().map_or(Check::ANY, |(_, check)| *check));
        match (&pass.patterns[..], &pass.others[..]) {
            ([], []) => otherwise(),
            ([], [(unless, _)]) if unless.is_empty() => otherwise(),
            ([(pattern, check)], others @ ([] | [_]))
                if others.iter().all(|(unless, _)| unless[..] == [*pattern]) =>
            {
                let (matches, call) = (self.matches(*pattern, &quote!(key)), self.call(*check));
                let otherwise = otherwise();
                quote!(if #matches { #call } else { #otherwise })
            }
            _ => self.member_under_patterns(pass),
        }
    }

    /// Runs each pattern once, and then each check that applies.
    fn member_under_patterns(&self, pass: &ObjectPass) -> TokenStream {
        let unless = pass.others.iter().flat_map(|(unless, _)| unless);
        let used =
            distinct(pass.patterns.iter().map(|(pattern, _)| pattern).chain(unless).copied());
        let flag = |pattern: &PatternId| format_ident!("key_{}", self.names.pattern(*pattern));
        let any = |patterns: &[PatternId]| {
            Expression::any(
                patterns.iter().map(flag).map(|it| Expression::call(quote!(#it))).collect(),
            )
        };
        let (flags, tests) =
            (used.iter().map(flag), used.iter().map(|it| self.matches(*it, &quote!(key))));
        let matching = pass.patterns.iter().map(|(pattern, check)| (any(&[*pattern]), *check));
        let unmatched = pass.others.iter().map(|(unless, check)| (any(unless).negated(), *check));
        let steps = matching.chain(unmatched).map(|(applies, check)| {
            let call = self.call(check);
            quote!(if #applies { end = Some(#call?); })
        });
        quote!({
            #(let #flags = #tests;)*
            let mut end: Option<R::End> = None;
            #(#steps)*
            end.or_else(|| r.skip(at))
        })
    }
}

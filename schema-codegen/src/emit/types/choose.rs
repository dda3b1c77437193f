//! The part of an enum's `read` that finds the variant.

use crate::analyze::group_by;
use crate::emit::matching::{match_tag, match_text, pick_scalar};
use crate::emit::validator::match_kind;
use crate::emit::{Emitter, ident, index};
use crate::lower::{Choice, Enum, Fit, Payload, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn choose(&self, id: TypeId, shape: &Enum, choice: &Choice) -> TokenStream {
        match choice {
            Choice::Impossible => quote!(None),
            Choice::Variant(position) => {
                let (variant, reader) =
                    (&shape.variants[*position], self.names.reader(id, *position));
                let name = ident(&variant.name);
                if let Payload::Wrapped(slot) = &variant.payload {
                    let read = self.read_wrapped(slot, &quote!(Self::#name));
                    let (tags, outer) =
                        (variant.tags.iter().map(|(key, _)| key), &variant.outer_keys);
                    if variant.wraps_all_members() {
                        read
                    } else if outer.is_empty() {
                        quote!(rt::beside_tags(r, at, &[#(#tags),*], |r| #read))
                    } else {
                        let keys = quote!([&[#(#tags),*], &[#(#outer),*]]);
                        quote!(rt::beside_fields(r, at, #keys, others, |r| #read))
                    }
                } else {
                    let others = self.model[id].schema.is_none().then(|| quote!(, others));
                    quote!(#reader(r, at, slot #others))
                }
            }
            Choice::ByValue => read_constant(shape),
            Choice::ByValueElse(other) => {
                let (listed, other) =
                    (read_constant(shape), self.choose(id, shape, &Choice::Variant(*other)));
                quote!(#listed.or_else(|| #other))
            }
            Choice::BestFit(fits) => self.choose_best_fit(id, shape, fits),
            Choice::ByKind(arms) => {
                let (listed, others): (Vec<_>, Vec<_>) =
                    arms.iter().partition(|(_, choice)| matches!(choice, Choice::ByValue));
                let mut arms: Vec<_> = others
                    .iter()
                    .map(|(kinds, choice)| (*kinds, self.choose(id, shape, choice)))
                    .collect();
                let listed =
                    listed.iter().map(|(kinds, _)| *kinds).reduce(|left, right| left | right);
                arms.extend(listed.map(|kinds| (kinds, self.choose(id, shape, &Choice::ByValue))));
                match_kind(&arms)
            }
            Choice::ByTag { path, named, other, absent, checked } => {
                let place = if let [key] = &path[..] {
                    quote!(r.find(at, #key))
                } else {
                    quote!(r.find_path(at, &[#(#path),*]))
                };
                // The look ahead saw the first of any duplicate tags.
                let arm = |position: usize, choice: &Choice| {
                    let read = self.choose(id, shape, choice);
                    match checked.get(position) {
                        Some(true) => read,
                        _ => quote!({ r.doubt(at); #read }),
                    }
                };
                let (other, absent) = (arm(named.len(), other), self.choose(id, shape, absent));
                let named = (named.iter().enumerate())
                    .map(|(position, (values, choice))| (&values[..], arm(position, choice)));
                let cases = match_tag(&quote!(tag), named.collect(), &other, &absent);
                quote!({ let tag = #place; #cases })
            }
            Choice::FirstMatch(arms, last) => {
                let tests = arms.iter().map(|(schema, _)| self.function(self.check_of(*schema)));
                let bodies = arms
                    .iter()
                    .map(|(_, position)| self.choose(id, shape, &Choice::Variant(*position)));
                let last = self.choose(id, shape, &Choice::Variant(*last));
                quote!(match () { #(() if r.holds(at, #tests) => #bodies,)* () => #last })
            }
        }
    }

    fn choose_best_fit(&self, id: TypeId, shape: &Enum, fits: &[Fit]) -> TokenStream {
        let knowers = fits
            .iter()
            .enumerate()
            .flat_map(|(position, fit)| fit.keys.iter().map(move |key| (key.as_str(), position)));
        let by_knowers =
            group_by(group_by(knowers).into_iter().map(|(key, knowers)| (knowers, key)));
        let arms = by_knowers.into_iter().map(|(knowers, keys)| {
            let knowers = knowers.into_iter().map(index);
            (keys, quote!(&[#(#knowers),*]))
        });
        let knowers = match_text(&quote!(key), &arms.collect(), &quote!(_ => &[],));
        // The last arm of each `match` is its default.
        let by_position = |mut bodies: Vec<TokenStream>| {
            let (last, positions) = (bodies.pop(), (0..).map(index));
            let arms = positions.zip(bodies).map(|(position, body)| quote!(#position => #body,));
            quote!({ #(#arms)* _ => #last, })
        };
        let tests = fits.iter().map(|fit| self.function(self.check_of(fit.schema)));
        let tests = by_position(tests.map(|test| quote!(r.holds(at, #test))).collect());
        let reads = by_position(
            fits.iter().map(|fit| self.choose(id, shape, &Choice::Variant(fit.variant))).collect(),
        );
        let count = index(fits.len());
        quote!({
            let best = rt::best_fit(r, at, &mut [0; #count], |key| #knowers, |r, position| match position #tests);
            match best #reads
        })
    }
}

/// Reads the variant whose constant the value is.
fn read_constant(shape: &Enum) -> TokenStream {
    let pick = pick_scalar(shape.constants().map(|(variant, value)| {
        let name = ident(&variant.name);
        (std::slice::from_ref(value), quote!(Self::#name))
    }));
    quote!(rt::fill(slot, r.scalar(at, #pick)))
}

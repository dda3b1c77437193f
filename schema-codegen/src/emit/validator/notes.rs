//! The variables in which a pass notes what its rules ask about: `has_name`, `place_of_role`, `count`.

use crate::analyze::group_by;
use crate::emit::ident;
use crate::emit::names::{Scope, words};
use crate::emit::syntax::{Binding, Expression};
use crate::plan::{ArrayPass, Formula, ObjectPass, TagPlace, Visit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

/// More keys than this are bits of a mask, which tests many in one step.
const MOST_FLAGS: usize = 12;

/// Only what some rule reads gets a variable.
#[derive(Default)]
pub(super) struct Notes {
    /// By the number of its bit, the variable that says whether a key is present.
    presence: BTreeMap<usize, Presence>,
    /// By its bookmark, the variable that holds where a member's value is.
    places: BTreeMap<usize, Ident>,
    pub counts: bool,
}

enum Presence {
    Flag(Ident),
    /// The number of a mask, and the bit in it.
    Bit(usize, u64),
}

fn mask_name(number: usize) -> Ident {
    if number == 0 { ident("keys_seen") } else { format_ident!("keys_seen_{number}") }
}

impl Notes {
    pub fn of_array(pass: &ArrayPass) -> Notes {
        Notes::new(&pass.after, &[], &[])
    }

    pub fn of_object(pass: &ObjectPass) -> Notes {
        Notes::new(&pass.after, &pass.bits, &pass.bookmarks)
    }

    fn new(rules: &Formula, bits: &[String], bookmarks: &[String]) -> Notes {
        let (mut notes, mut scope, mut pending) = (Notes::default(), Scope::default(), vec![rules]);
        while let Some(formula) = pending.pop() {
            let mut bookmark = None;
            match formula {
                Formula::MinItems(_) | Formula::MinMembers(_) => notes.counts = true,
                Formula::Member(number, ..) | Formula::Switch(TagPlace::Bookmark(number), _) => {
                    bookmark = Some(*number)
                }
                Formula::Seen(seen) => seen.iter().for_each(|bit| {
                    notes.presence.entry(*bit).or_insert_with(|| match bits.len() {
                        ..=MOST_FLAGS => {
                            Presence::Flag(ident(&scope.claim(&["has", &words(&bits[*bit])])))
                        }
                        _ => Presence::Bit(bit / 64, 1 << (bit % 64)),
                    });
                }),
                _ => {}
            }
            if let Some(bookmark) = bookmark {
                let name = || ident(&scope.claim(&["place_of", &words(&bookmarks[bookmark])]));
                notes.places.entry(bookmark).or_insert_with(name);
            }
            pending.extend(formula.parts());
        }
        notes
    }

    pub fn declarations(&self) -> TokenStream {
        let (mut flags, mut masks) = (Vec::new(), Vec::new());
        for presence in self.presence.values() {
            match presence {
                Presence::Flag(flag) => flags.push(flag),
                Presence::Bit(mask, _) => masks.push(*mask),
            }
        }
        masks.dedup();
        let (masks, places) = (masks.into_iter().map(mask_name), self.places.values());
        let count = self.counts.then(|| quote!(let mut count = 0u64;));
        quote!(#(let mut #flags = false;)* #(let mut #masks = 0u64;)* #(let mut #places = None;)* #count)
    }

    /// The statements that note a member.
    pub fn note(&self, visit: Visit) -> TokenStream {
        let presence = visit.bit.and_then(|bit| self.presence.get(&bit)).map(|it| match it {
            Presence::Flag(flag) => quote!(#flag = true;),
            Presence::Bit(mask, bit) => {
                let (mask, bit) = (mask_name(*mask), Literal::u32_unsuffixed(bit.ilog2()));
                quote!(#mask |= 1 << #bit;)
            }
        });
        let place = visit.bookmark.and_then(|bookmark| self.places.get(&bookmark)).into_iter();
        quote!(#presence #(#place = Some(at);)*)
    }

    pub fn place(&self, bookmark: usize) -> TokenStream {
        let place = self.places.get(&bookmark);
        quote!(#place)
    }

    pub fn are_present(&self, bits: &[usize]) -> Expression {
        let (mut tests, mut masked) = (Vec::new(), Vec::new());
        for presence in bits.iter().filter_map(|bit| self.presence.get(bit)) {
            match presence {
                Presence::Flag(flag) => tests.push(Expression::call(quote!(#flag))),
                Presence::Bit(mask, bit) => masked.push((*mask, *bit)),
            }
        }
        for (mask, bits) in group_by(masked) {
            let bits = format!("{:#x}", bits.into_iter().fold(0, |all, bit| all | bit));
            let (mask, bits) =
                (mask_name(mask), syn::LitInt::new(&bits, proc_macro2::Span::call_site()));
            tests.push(Expression(Binding::Call, quote!(rt::has_bits(#mask, #bits))));
        }
        Expression::all(tests)
    }
}

//! Formulas as boolean expressions.

use crate::analyze::{Bound, group_by};
use crate::emit::matching::{as_str, is_among, match_tag, scalar};
use crate::emit::report::{constant, number, rust_path};
use crate::emit::{Emitter, ident, index};
use crate::graph::{Format, Integer, Literal, UserKeyword};
use crate::plan::{Check, Evaluated, Formula, Polarity, ScalarTest, TagPlace};
use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::{format_ident, quote};
use schema_runtime::__private::{Divisor, Kind};

/// rustc recurses along a chain of operators, so a longer one is put in groups.
const LONGEST_CHAIN: usize = 32;

/// What a formula is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// The value at `at`. A scalar is also in `value`.
    Value(Kind),
    /// The string in `key`.
    Key,
}

/// The variable that holds a bit, and the bit's mask.
pub(super) fn bit_word(bit: usize) -> (Ident, u64) {
    (if bit < 64 { ident("seen") } else { format_ident!("seen_{}", bit / 64) }, 1 << (bit % 64))
}

pub(super) fn slot_name(slot: usize) -> Ident {
    format_ident!("member_{slot}")
}

fn chain(
    mut parts: Vec<TokenStream>,
    operator: &TokenStream,
    if_empty: TokenStream,
) -> TokenStream {
    let join = |parts: &[TokenStream]| {
        let (first, rest) = (parts.first(), parts.iter().skip(1));
        quote!((#first #(#operator #rest)*))
    };
    while parts.len() > 1 {
        parts = parts.chunks(LONGEST_CHAIN).map(join).collect();
    }
    parts.pop().unwrap_or(if_empty)
}

fn any(parts: Vec<TokenStream>) -> TokenStream {
    chain(parts, &quote!(||), quote!(false))
}

fn all(parts: Vec<TokenStream>) -> TokenStream {
    chain(parts, &quote!(&&), quote!(true))
}

impl Emitter<'_> {
    pub(super) fn scalar_test(&self, test: &ScalarTest, subject: Subject) -> TokenStream {
        let formula = self.formula(&test.formula, subject);
        if test.shared.is_empty() {
            return formula;
        }
        let names = (0..test.shared.len()).map(|variable| format_ident!("part_{variable}"));
        let parts = test.shared.iter().map(|part| self.formula(part, subject));
        quote!(({ #(let #names = #parts;)* #formula }))
    }

    /// The result binds at least as tightly as `!` does.
    pub(super) fn formula(&self, formula: &Formula, subject: Subject) -> TokenStream {
        let each = |parts: &[Formula]| {
            parts.iter().map(|part| self.formula(part, subject)).collect::<Vec<_>>()
        };
        match formula {
            Formula::All(parts) => all(each(parts)),
            Formula::Any(parts) => any(each(parts)),
            Formula::One(parts) => {
                let sum = chain(
                    each(parts).into_iter().map(|part| quote!(u32::from(#part))).collect(),
                    &quote!(+),
                    quote!(0),
                );
                quote!((#sum == 1))
            }
            Formula::Not(inner) => {
                let inner = self.formula(inner, subject);
                quote!(!#inner)
            }
            Formula::If(parts) => {
                let [test, then, otherwise] =
                    parts.each_ref().map(|part| self.formula(part, subject));
                quote!((if #test { #then } else { #otherwise }))
            }
            Formula::Switch(place, cases) => {
                let place = match place {
                    TagPlace::Slot(slot) => quote::ToTokens::into_token_stream(slot_name(*slot)),
                    TagPlace::Path(keys) => quote!(r.find_path(at, &[#(#keys),*])),
                };
                let named = cases
                    .named
                    .iter()
                    .map(|(values, case)| (&values[..], self.formula(case, subject)))
                    .collect();
                let switch = match_tag(
                    &place,
                    named,
                    &self.formula(&cases.other, subject),
                    &self.formula(&cases.absent, subject),
                );
                quote!((#switch))
            }
            Formula::Shared(variable) => {
                quote::ToTokens::into_token_stream(format_ident!("part_{variable}"))
            }
            Formula::User(keyword) => user_keyword(keyword, subject),
            Formula::Leftovers(covers, check) => self.leftovers(covers, *check, subject),
            _ => self.scalar_rule(formula, subject).unwrap_or_else(|| container_rule(formula)),
        }
    }

    fn scalar_rule(&self, formula: &Formula, subject: Subject) -> Option<TokenStream> {
        let value = if subject == Subject::Key { quote!(key) } else { quote!(value) };
        let has_chars = |min: u64| {
            let min = Token::u64_unsuffixed(min);
            quote!(rt::has_chars(#value, #min))
        };
        Some(match formula {
            Formula::Values(values) => match values.first() {
                Some(Literal::String(_)) => {
                    is_among(&value, values.iter().filter_map(as_str).collect())
                }
                Some(Literal::Boolean(boolean)) => quote!((value == #boolean)),
                _ => {
                    let patterns = values.iter().map(scalar);
                    quote!(::core::matches!(rt::Scalar::from(value), #(#patterns)|*))
                }
            },
            Formula::Integer(Integer::ByValue) => quote!(value.is_integer()),
            Formula::Integer(Integer::BySpelling) => quote!(value.is_written_as_integer()),
            Formula::Bound(bound, limit) => {
                let limit = number(*limit);
                let operator = match bound {
                    Bound::AtLeast => quote!(>=),
                    Bound::Above => quote!(>),
                    Bound::AtMost => quote!(<=),
                    Bound::Below => quote!(<),
                };
                quote!((value #operator rt::Num::#limit))
            }
            Formula::MultipleOf(divisor) => {
                let Divisor { digits, exponent } = Divisor::of(*divisor);
                quote!(value.is_multiple_of(rt::Divisor { digits: #digits, exponent: #exponent }))
            }
            Formula::MinLength(min) => has_chars(*min),
            Formula::MaxLength(max) => {
                max.checked_add(1).map(has_chars).map_or(quote!(true), |over| quote!(!#over))
            }
            Formula::Pattern(pattern) => self.matches(*pattern, &value),
            Formula::Format(Format::Standard(format)) => {
                let function = ident(format.function());
                quote!(rt::format::#function(#value))
            }
            Formula::Format(Format::User { function, .. }) => {
                let function = rust_path(function);
                quote!(#function(#value))
            }
            _ => return None,
        })
    }

    fn leftovers(
        &self,
        covers: &[(Formula, Evaluated)],
        check: Check,
        subject: Subject,
    ) -> TokenStream {
        let flags: Vec<Ident> =
            (0..covers.len()).map(|cover| format_ident!("counts_{cover}")).collect();
        let guards = covers.iter().map(|(guard, _)| self.formula(guard, subject));
        let is_evaluated = any(covers
            .iter()
            .zip(&flags)
            .map(|((_, cover), flag)| all(vec![quote!(#flag), self.is_covered(cover)]))
            .collect());
        let call = check.call();
        let each = quote!(if #is_evaluated { r.skip(at) } else { #call });
        let pass = match subject {
            Subject::Value(Kind::Array) => {
                quote!(let mut position = 0usize; r.items(at, |r, at| { position += 1; #each }).is_some())
            }
            _ => quote!(r.members(at, |r, key, at| #each).is_some()),
        };
        quote!(({ #(let #flags = #guards;)* #pass }))
    }

    fn is_covered(&self, cover: &Evaluated) -> TokenStream {
        let (key, prefix) = (quote!(key), index(cover.prefix));
        let mut ways: Vec<TokenStream> =
            cover.everything.then(|| quote!(true)).into_iter().collect();
        ways.extend(
            (!cover.keys.is_empty())
                .then(|| is_among(&key, cover.keys.iter().map(String::as_str).collect())),
        );
        ways.extend(cover.patterns.iter().map(|pattern| self.matches(*pattern, &key)));
        ways.extend((cover.prefix > 0).then(|| quote!((position <= #prefix))));
        ways.extend(
            cover
                .contains
                .iter()
                .map(|check| container_rule(&Formula::Again(*check, Polarity::Mixed))),
        );
        any(ways)
    }
}

fn container_rule(formula: &Formula) -> TokenStream {
    match formula {
        Formula::MinItems(min) => quote!((count >= #min)),
        Formula::MinMembers(min) => quote!(r.has_members(at, count, #min)),
        Formula::Unique => quote!(r.unique(at)),
        Formula::Contains { check, min, max } => {
            let (check, max) = (check.function(), max.map_or(quote!(u64::MAX), |max| quote!(#max)));
            quote!(r.contains(at, #min, #max, #check))
        }
        Formula::Seen(bits) => {
            let words =
                group_by(bits.iter().map(|bit| bit_word(*bit))).into_iter().map(|(word, masks)| {
                    let mask =
                        Token::u64_unsuffixed(masks.into_iter().fold(0, |mask, bit| mask | bit));
                    quote!((#word & #mask == #mask))
                });
            all(words.collect())
        }
        Formula::Member(slot, check, polarity) => {
            let (slot, check) = (slot_name(*slot), check.function());
            if *polarity == Polarity::Positive {
                quote!(r.member(#slot, #check))
            } else {
                quote!(r.member_holds(#slot, #check))
            }
        }
        Formula::Again(check @ Check::Call(_), Polarity::Positive) => {
            let call = check.call();
            quote!(#call.is_some())
        }
        Formula::Again(check, _) => {
            let check = check.function();
            quote!(r.holds(at, #check))
        }
        // The other formulas are not about containers.
        _ => quote!(true),
    }
}

fn user_keyword(keyword: &UserKeyword, subject: Subject) -> TokenStream {
    let (function, argument) = (rust_path(&keyword.function), constant(&keyword.argument));
    let instance = if subject == Subject::Key {
        quote!(::schema_runtime::Value::from(key))
    } else {
        quote!(r.instance(at))
    };
    quote!(({
        static ARGUMENT: rt::Argument = rt::Argument::new(#argument);
        #function(&#instance, ARGUMENT.value()).is_ok()
    }))
}

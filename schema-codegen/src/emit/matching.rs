//! `match` expressions on strings and on other constants.

use super::syntax::{Binding, Expression};
use crate::graph::Literal;
use proc_macro2::{Literal as Token, TokenStream};
use quote::quote;
use schema_runtime::__private::{Scalar, bucket, bucket_by_ends};
use std::collections::BTreeMap;

/// rustc tells strings apart by length and then compares them in turn. Where more than this many
/// have one length, the code jumps on a hash first.
const MOST_OF_ONE_LENGTH: usize = 12;
/// Where the quick hash puts more strings than this in one bucket, the full one is used.
const MOST_IN_ONE_BUCKET: usize = 6;

/// The strings of each arm, and its expression.
pub(super) type TextArms<'a> = Vec<(Vec<&'a str>, TokenStream)>;

/// `rest` holds the arms for all other strings, ending in one for `_`.
pub(super) fn match_text(
    text: &TokenStream,
    arms: &TextArms<'_>,
    rest: &TokenStream,
) -> TokenStream {
    let strings = || arms.iter().flat_map(|(strings, _)| strings.iter().copied());
    if largest_group(strings().map(str::len)) <= MOST_OF_ONE_LENGTH {
        let arms = arms
            .iter()
            .filter(|(strings, _)| !strings.is_empty())
            .map(|(strings, body)| quote!(#(#strings)|* => #body,));
        return quote!(match #text { #(#arms)* #rest });
    }
    let (hash, bucket) = hash_for(&strings().collect::<Vec<_>>(), text);
    let mut hashed: Vec<_> = arms
        .iter()
        .flat_map(|(strings, body)| strings.iter().map(move |string| (*string, body)))
        .map(|(string, body)| (bucket(string), string, body))
        .collect();
    hashed.sort_by_key(|(bucket, ..)| *bucket);
    let arms = hashed.into_iter().map(|(bucket, string, body)| {
        let bucket = Token::u32_unsuffixed(bucket);
        quote!(#bucket if #text == #string => #body,)
    });
    quote!(match #hash { #(#arms)* #rest })
}

/// The hash that spreads these strings: as an expression over `text`, and as a function.
fn hash_for(strings: &[&str], text: &TokenStream) -> (TokenStream, impl Fn(&str) -> u32 + use<>) {
    let bits = strings.len().next_power_of_two().ilog2() + 1;
    let ends_suffice = largest_group(strings.iter().map(|string| bucket_by_ends(string, bits)))
        <= MOST_IN_ONE_BUCKET;
    let (name, hash): (_, fn(&str, u32) -> u32) = if ends_suffice {
        (quote!(bucket_by_ends), bucket_by_ends)
    } else {
        (quote!(bucket), bucket)
    };
    (quote!(rt::#name(#text, #bits)), move |string: &str| hash(string, bits))
}

/// Like [`pick_scalar`] with each arm's index, by a table. `None` unless the values are many strings.
fn pick_from_table(arms: &[&[Literal]]) -> Option<TokenStream> {
    let entries = arms.iter().zip(0..).flat_map(|(values, number)| {
        values.iter().map(move |value| Some((as_str(value)?, number)))
    });
    let entries: Vec<(&str, u32)> = entries.collect::<Option<_>>()?;
    let strings: Vec<&str> = entries.iter().map(|(string, _)| *string).collect();
    if largest_group(strings.iter().map(|string| string.len())) <= MOST_OF_ONE_LENGTH {
        return None;
    }
    let (hash, bucket) = hash_for(&strings, &quote!(text));
    let mut hashed: Vec<_> = entries
        .into_iter()
        .map(|(string, number)| (bucket(string) as usize, string, number))
        .collect();
    hashed.sort_unstable();
    let mut table = Vec::new();
    for (bucket, string, number) in hashed {
        table.resize(table.len().max(bucket), quote!(None));
        table.push(quote!(Some((#string, #number))));
    }
    Some(quote!(|value| match value {
        rt::Scalar::Str(text) => rt::look_up(&[#(#table),*], #hash, text),
        _ => None,
    }))
}

fn largest_group<T: Ord>(items: impl Iterator<Item = T>) -> usize {
    let mut counts: BTreeMap<T, usize> = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts.into_values().max().unwrap_or(0)
}

/// Whether `text` is one of the strings.
pub(super) fn is_among(text: &TokenStream, strings: Vec<&str>) -> Expression {
    match strings[..] {
        [] => Expression::call(quote!(false)),
        [only] => Expression(Binding::Comparison, quote!(#text == #only)),
        _ => {
            let arms = vec![(strings, quote!(true))];
            Expression(Binding::Block, match_text(text, &arms, &quote!(_ => false,)))
        }
    }
}

/// A closure from an `rt::Scalar` to `Some` of its arm's expression, or `None`.
pub(super) fn pick_scalar<'a>(
    arms: impl IntoIterator<Item = (&'a [Literal], TokenStream)>,
) -> TokenStream {
    let (mut strings, mut others): (TextArms<'_>, _) = (Vec::new(), TokenStream::new());
    for (values, body) in arms {
        let patterns: Vec<TokenStream> =
            values.iter().filter(|value| as_str(value).is_none()).map(scalar).collect();
        if !patterns.is_empty() {
            others.extend(quote!(#(#patterns)|* => Some(#body),));
        }
        if patterns.len() < values.len() {
            strings.push((values.iter().filter_map(as_str).collect(), quote!(Some(#body))));
        }
    }
    let lengths = strings.iter().flat_map(|(strings, _)| strings).map(|string| string.len());
    let strings = if largest_group(lengths) <= MOST_OF_ONE_LENGTH {
        let arms =
            strings.iter().map(|(strings, body)| quote!(rt::Scalar::Str(#(#strings)|*) => #body,));
        arms.collect()
    } else {
        let by_text = match_text(&quote!(text), &strings, &quote!(_ => None,));
        quote!(rt::Scalar::Str(text) => #by_text,)
    };
    quote!(|value| match value { #strings #others _ => None, })
}

/// Evaluates the arm of the tag at `place`, which must not borrow the reader.
pub(super) fn match_tag(
    place: &TokenStream,
    named: Vec<(&[Literal], TokenStream)>,
    other: &TokenStream,
    absent: &TokenStream,
) -> TokenStream {
    let numbers: Vec<Token> = (0..named.len()).map(Token::usize_unsuffixed).collect();
    let values: Vec<&[Literal]> = named.iter().map(|(values, _)| *values).collect();
    let by_match = || {
        pick_scalar(values.iter().zip(&numbers).map(|(values, number)| (*values, quote!(#number))))
    };
    let pick = pick_from_table(&values).unwrap_or_else(by_match);
    let bodies = named.iter().map(|(_, body)| body);
    quote!(match r.case(#place, #pick) {
        #(Some(#numbers) => #bodies,)*
        Some(_) => #other,
        None => #absent,
    })
}

pub(super) fn as_str(value: &Literal) -> Option<&str> {
    if let Literal::String(text) = value { Some(text) } else { None }
}

/// A scalar as an `rt::Scalar`, which serves as a pattern and as an expression.
pub(super) fn scalar(value: &Literal) -> TokenStream {
    let variant = match value {
        Literal::Boolean(boolean) => quote!(Bool(#boolean)),
        Literal::String(text) => quote!(Str(#text)),
        Literal::Number(number) => {
            let (variant, token) = match Scalar::from(*number) {
                Scalar::Int(whole) => (quote!(Int), Token::i128_unsuffixed(whole)),
                _ => (quote!(Float), Token::u64_unsuffixed(number.to_f64().to_bits())),
            };
            quote!(#variant(#token))
        }
        Literal::Null | Literal::Array(_) | Literal::Object(_) => quote!(Null),
    };
    quote!(rt::Scalar::#variant)
}

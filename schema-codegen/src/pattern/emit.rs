//! The body of a pattern's function. Text from the pattern appears only in escaped literals.

use proc_macro2::{Literal as Token, TokenStream};
use quote::{ToTokens, format_ident, quote};
use schema_runtime::__private::pattern::{Look, Op};

use super::compile::Compiled;
use super::dfa::Dfa;
use super::direct::{Direct, Literal, Tail};
use super::set::CharSet;

pub(super) fn direct(direct: &Direct<'_>) -> TokenStream {
    match direct {
        Direct::Always => quote! { true },
        Direct::Literals(all) => literals(all),
        Direct::Classes { head, tail } => classes(head, tail),
    }
}

fn literals(literals: &[Literal]) -> TokenStream {
    let (whole, searched): (Vec<_>, Vec<_>) =
        literals.iter().partition(|literal| literal.is_whole());
    let texts = whole.iter().map(|literal| &literal.text);
    let comparison = (!whole.is_empty()).then(|| quote! { matches!(text, #(#texts)|*) });
    let tests = comparison.into_iter().chain(searched.into_iter().map(search));
    quote! { #(#tests)||* }
}

fn search(Literal { at_start, at_end, text }: &Literal) -> TokenStream {
    let bytes = Token::byte_string(text.as_bytes());
    let mut chars = text.chars();
    match (chars.next(), chars.next()) {
        _ if *at_start => quote! { text.as_bytes().starts_with(#bytes) },
        _ if *at_end => quote! { text.as_bytes().ends_with(#bytes) },
        (Some(only), None) => quote! { text.contains(#only) },
        _ => quote! { text.contains(#text) },
    }
}

fn classes(head: &[&CharSet], tail: &Tail<'_>) -> TokenStream {
    let bytes = head.iter().map(|set| byte_pattern(set));
    let rest = (!matches!(tail, Tail::Nothing)).then(|| quote! { .. });
    let elements = bytes.chain(rest);
    let head_test = quote! { matches!(text.as_bytes(), [#(#elements),*]) };
    let Tail::Run(set, quantifier) = tail else { return head_test };

    let ascii = hexadecimal(set.ascii_mask());
    let (skip, min) = (number(head.len() as u32), number(quantifier.min));
    let max =
        quantifier.max.map(number).map_or_else(|| quote! { None }, |max| quote! { Some(#max) });
    let wide = ranges(set.wide());
    let run = quote! { rt::pattern::run::<#ascii>(text, #skip, #min, #max, #wide) };
    if head.is_empty() {
        run
    } else {
        quote! { #head_test && #run }
    }
}

/// `set` is ASCII.
fn byte_pattern(set: &CharSet) -> TokenStream {
    let ranges = set.ranges().iter().map(|&(first, last)| {
        let [low, high] = [first, last].map(number);
        if first == last {
            low
        } else {
            quote! { #low..=#high }
        }
    });
    quote! { #(#ranges)|* }
}

pub(super) fn dfa(Dfa { alphabet, rows }: &Dfa) -> TokenStream {
    let (narrow, wide) = alphabet.runs.split_at(alphabet.runs.partition_point(|run| run.0 < 128));
    let mut ascii = [0; 128];
    for &(first, class) in narrow {
        ascii[first as usize..].fill(class);
    }
    let wide: Vec<_> = wide
        .iter()
        .flat_map(|&(first, class)| (first << 8 | u32::from(class)).to_be_bytes())
        .collect();
    let width = if rows.len() <= 256 { 1 } else { 2 };
    let mut next = Vec::new();
    for class in 0..alphabet.samples.len() {
        rows.iter().for_each(|row| next.extend_from_slice(&row[class].to_le_bytes()[..width]));
    }
    let [ascii, wide, next] = [&ascii[..], &wide, &next].map(Token::byte_string);
    let [width, states] = [width, rows.len()].map(Token::usize_unsuffixed);
    quote! {
        rt::pattern::Dfa::<#width> { ascii: #ascii, wide: #wide, states: #states, next: #next }
            .is_match(text)
    }
}

/// Items that define `PROGRAM`.
pub(super) fn program(compiled: &Compiled) -> TokenStream {
    let program = compiled.borrow();
    let ops = program.ops.iter().copied().map(op);
    let ranges = ranges(program.ranges.iter().copied());
    let looks = program.looks.iter().map(|&Look { start, backward, negated }| {
        let start = number(start);
        quote! { rt::pattern::Look { start: #start, backward: #backward, negated: #negated } }
    });
    let registers = number(program.registers);
    quote! {
        use self::rt::pattern::Op;
        static PROGRAM: rt::pattern::Program<'static> = rt::pattern::Program {
            ops: &[#(#ops),*],
            ranges: #ranges,
            looks: &[#(#looks),*],
            registers: #registers,
        };
    }
}

fn op(op: Op) -> TokenStream {
    let tuple = |name: TokenStream, fields: &[u32]| {
        let fields = fields.iter().copied().map(number);
        quote! { Op::#name(#(#fields),*) }
    };
    match op {
        Op::Set(from, to) => tuple(quote!(Set), &[from, to]),
        Op::Split(first, second) => tuple(quote!(Split), &[first, second]),
        Op::Jump(target) => tuple(quote!(Jump), &[target]),
        Op::Look(index) => tuple(quote!(Look), &[index]),
        Op::Save(register) => tuple(quote!(Save), &[register]),
        Op::Clear(from, to) => tuple(quote!(Clear), &[from, to]),
        Op::Again(head) => tuple(quote!(Again), &[head]),
        Op::Match => quote! { Op::Match },
        Op::Assert(assertion) => {
            let name = format_ident!("{}", format!("{assertion:?}"));
            quote! { Op::Assert(rt::pattern::Assertion::#name) }
        }
        Op::Reference { register, fold } => {
            let register = number(register);
            quote! { Op::Reference { register: #register, fold: #fold } }
        }
        Op::Loop { counter, min, max, greedy, exit } => {
            let [counter, min, max, exit] = [counter, min, max, exit].map(number);
            quote! { Op::Loop { counter: #counter, min: #min, max: #max, greedy: #greedy, exit: #exit } }
        }
    }
}

fn ranges(ranges: impl Iterator<Item = (u32, u32)>) -> TokenStream {
    let pairs = ranges.map(|(first, last)| {
        let [first, last] = [first, last].map(number);
        quote! { (#first, #last) }
    });
    quote! { &[#(#pairs),*] }
}

fn number(value: u32) -> TokenStream {
    if value < 100_000 {
        Token::u32_unsuffixed(value).into_token_stream()
    } else {
        hexadecimal(value.into())
    }
}

/// A literal with its digits in groups, as clippy wants long ones.
fn hexadecimal(value: u128) -> TokenStream {
    let digits = format!("{value:x}");
    let mut text = String::from("0x");
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(4) {
            text.push('_');
        }
        text.push(digit);
    }
    syn::LitInt::new(&text, proc_macro2::Span::call_site()).into_token_stream()
}

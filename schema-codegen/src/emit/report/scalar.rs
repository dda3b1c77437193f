//! Keywords that have no subschema and apply to numbers, strings or any value.

use super::location::of_keyword;
use super::{Writer, count};
use crate::graph::{Format, Integer, Literal, Node, Types};
use proc_macro2::{Literal as Token, TokenStream};
use quote::{format_ident, quote};
use schema_runtime::__private::{Num, WHOLE, WRITTEN_WHOLE};

impl Writer<'_> {
    pub(super) fn write_scalar_rules(&mut self, node: &Node, out: &mut TokenStream) {
        if let Some(types) = node.types.filter(|_| !values_imply_type(node)) {
            out.extend(type_rule(&of_keyword(node, &["type"]), types));
        }
        if let Some(values) = &node.enumeration {
            out.extend(values_rule(&of_keyword(node, &["enum", "discriminator"]), values));
        }
        if let Some(value) = &node.constant {
            out.extend(values_rule(&of_keyword(node, &["const"]), std::slice::from_ref(value)));
        }
        write_number_rules(node, out);
        self.write_string_rules(node, out);
        for keyword in &node.user_keywords {
            let (name, at) = (&keyword.name, of_keyword(node, &[&keyword.name]));
            let (argument, function) = (constant(&keyword.argument), rust_path(&keyword.function));
            out.extend(quote!({
                static ARGUMENT: rt::Argument = rt::Argument::new(#argument);
                r.keyword(#at, #name, &ARGUMENT, #function);
            }));
        }
    }

    fn write_string_rules(&mut self, node: &Node, out: &mut TokenStream) {
        let rules = &node.string;
        write_limit(node, "min_length", "minLength", rules.min_length, out);
        write_limit(node, "max_length", "maxLength", rules.max_length, out);
        if let Some(id) = rules.pattern.filter(|id| !self.graph[*id].matches_everything()) {
            let (pattern, at) = (&self.graph[id], of_keyword(node, &["pattern"]));
            let method =
                if pattern.may_give_up() { quote!(limited_pattern) } else { quote!(pattern) };
            let (source, function) = (pattern.source(), self.pattern_function(id));
            out.extend(quote!(r.#method(#at, #source, #function);));
        }
        if let Some(format) = &rules.format {
            let (name, function) = match format {
                Format::Standard(standard) => {
                    let function = format_ident!("{}", standard.function());
                    (standard.name(), quote!(rt::format::#function))
                }
                Format::User { name, function } => (name.as_str(), rust_path(function)),
            };
            let at = of_keyword(node, &["format"]);
            out.extend(quote!(r.format(#at, #name, #function);));
        }
    }
}

fn write_number_rules(node: &Node, out: &mut TokenStream) {
    let rules = &node.number;
    let limits: [(_, &[&str], _); 5] = [
        ("minimum", &["minimum"], rules.minimum),
        ("above", &["exclusiveMinimum"], rules.exclusive_minimum),
        ("maximum", &["maximum"], rules.maximum),
        ("below", &["exclusiveMaximum"], rules.exclusive_maximum),
        ("multiple_of", &["multipleOf", "divisibleBy"], rules.multiple_of),
    ];
    for (method, spellings, limit) in limits {
        if let Some(limit) = limit {
            let (method, at, limit) =
                (format_ident!("{method}"), of_keyword(node, spellings), number(limit));
            out.extend(quote!(r.#method(#at, rt::Num::#limit);));
        }
    }
}

/// A bound on a length or a count.
pub(super) fn write_limit(
    node: &Node,
    method: &str,
    keyword: &str,
    limit: Option<u64>,
    out: &mut TokenStream,
) {
    if let Some(limit) = limit {
        let (method, at, limit) =
            (format_ident!("{method}"), of_keyword(node, &[keyword]), count(limit));
        out.extend(quote!(r.#method(#at, #limit);));
    }
}

pub(super) fn type_rule(at: &str, types: Types) -> TokenStream {
    let sole_kind = types.kinds.iter().next().filter(|_| types.kinds.len() == 1);
    let method = match (sole_kind, types.integer) {
        (Some(kind), None) => format_ident!("{}", kind.name()),
        (Some(_), Some(Integer::ByValue)) => format_ident!("integer"),
        (_, integer) => {
            let whole = match integer {
                None => 0,
                Some(Integer::ByValue) => WHOLE,
                Some(Integer::BySpelling) => WRITTEN_WHOLE,
            };
            let mask = Token::u8_unsuffixed(types.kinds.0 | whole);
            return quote!(r.types(#at, #mask););
        }
    };
    quote!(r.#method(#at);)
}

/// Whether `type` refuses nothing that `const` or `enum` allows.
pub(super) fn values_imply_type(node: &Node) -> bool {
    let Some(types) = node.types else { return true };
    let has_type = |value: &Literal| match (value, types.integer) {
        (Literal::Number(number), Some(integer)) => {
            integer == Integer::ByValue && number.is_integer()
        }
        _ => types.kinds.has(value.kind()),
    };
    node.constant.as_ref().is_some_and(has_type)
        || node.enumeration.as_ref().is_some_and(|values| values.iter().all(has_type))
}

pub(super) fn values_rule(at: &str, values: &[Literal]) -> TokenStream {
    let strings = values.iter().map(|value| match value {
        Literal::String(text) => Some(text),
        _ => None,
    });
    match strings.collect::<Option<Vec<_>>>() {
        Some(strings) => quote!(r.strings(#at, &[#(#strings),*]);),
        None => {
            let values = constants(values);
            quote!(r.values(#at, #values);)
        }
    }
}

pub(super) fn constants(values: &[Literal]) -> TokenStream {
    let values = values.iter().map(constant);
    quote!(&[#(#values),*])
}

pub(in crate::emit) fn constant(value: &Literal) -> TokenStream {
    let variant = match value {
        Literal::Null => quote!(Null),
        Literal::Boolean(boolean) => quote!(Bool(#boolean)),
        Literal::Number(value) => number(*value),
        Literal::String(text) => quote!(Str(#text)),
        Literal::Array(items) => {
            let items = constants(items);
            quote!(Array(#items))
        }
        Literal::Object(members) => {
            let (keys, values) = (members.keys(), members.values().map(constant));
            quote!(Object(&[#((#keys, #values)),*]))
        }
    };
    quote!(rt::Constant::#variant)
}

/// A variant that both `Num` and `Constant` have.
pub(in crate::emit) fn number(number: Num) -> TokenStream {
    let (variant, literal) = match number {
        Num::Int(int) => (quote!(Int), Token::i64_unsuffixed(int)),
        Num::Big(big) => (quote!(Big), Token::u64_unsuffixed(big)),
        Num::Float(float) => (quote!(Float), Token::f64_unsuffixed(float)),
    };
    quote!(#variant(#literal))
}

/// The options were checked to parse, so there is no error to lose.
pub(in crate::emit) fn rust_path(path: &str) -> TokenStream {
    path.parse().unwrap_or_default()
}

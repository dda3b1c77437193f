//! The report functions. Each rule is one call on `rt::Report`, which knows the current value.

use super::data::data_rule;
use super::literal::{constant, constants, number, rust_path};
use super::matching::as_str;
use super::syntax::parameter;
use super::{Emitter, ident, index};
use crate::analyze::Bound;
use crate::graph::{Format, Integer, Literal, PatternId, Types};
use crate::plan::report::{At, Bearing, Declared, ReportId, Rule, Rules, TagCases};
use proc_macro2::{Literal as Token, TokenStream};
use quote::{ToTokens, format_ident, quote};
use schema_runtime::__private::{Kind, Kinds, Occasion, WHOLE, WRITTEN_WHOLE};

impl Emitter<'_> {
    pub(super) fn report_functions(&self) -> TokenStream {
        let functions = self.program.reports.functions.iter().enumerate().map(|(id, function)| {
            self.report_function(
                &self.names.report(ReportId(id)).into_token_stream(),
                &function.rules,
            )
        });
        functions.collect()
    }

    pub(super) fn report_function(&self, name: &TokenStream, rules: &[Rule]) -> TokenStream {
        let (report, body) =
            (if rules.is_empty() { quote!(_) } else { quote!(r) }, self.rules(rules));
        // `inline` puts off code generation until something calls the function.
        quote!(#[inline] fn #name(#report: &mut rt::Report<'_>) { #body })
    }

    /// Statements, of which the last is an expression.
    fn rules(&self, rules: &[Rule]) -> TokenStream {
        let rules = rules.iter().map(|rule| self.rule(rule));
        quote!(#(#rules);*)
    }

    fn expression(&self, rules: &[Rule]) -> TokenStream {
        let body = self.rules(rules);
        match rules {
            [Rule::Condition { .. }] | [] | [_, _, ..] => quote!({ #body }),
            [_] => body,
        }
    }

    /// An expression of type `fn(&mut Report)`.
    fn applier(&self, rules: &[Rule]) -> TokenStream {
        match rules {
            [] => quote!(|_| {}),
            [Rule::Call(id)] => self.names.report(*id).into_token_stream(),
            _ => {
                let body = self.expression(rules);
                quote!(|r| #body)
            }
        }
    }

    /// One closure for a list of subschemas, which runs the one with the given index.
    fn by_index(&self, branches: &[Rules]) -> TokenStream {
        let mut bodies: Vec<TokenStream> = branches.iter().map(|it| self.expression(it)).collect();
        match bodies.pop().filter(|_| branches.iter().any(|rules| !rules.is_empty())) {
            None => quote!(|_, _| {}),
            Some(only) if bodies.is_empty() => quote!(|r, _| #only),
            Some(last) => {
                let indices = (0..bodies.len()).map(index);
                quote!(|r, index| match index { #(#indices => #bodies,)* _ => #last, })
            }
        }
    }

    fn rule(&self, rule: &Rule) -> TokenStream {
        let call = |method: &str, arguments: &[TokenStream]| {
            let method = ident(method);
            quote!(r.#method(#(#arguments),*))
        };
        let apply = |rules: &Rules| self.applier(rules);
        let at_count = |(at, limit): &(At, u64)| {
            let limit = count(*limit);
            quote!((#at, #limit))
        };
        match rule {
            Rule::Never(at) => quote!(r.never(#at)),
            Rule::Types(at, types) => type_rule(at, *types),
            Rule::Values(at, values) => values_rule(at, values),
            Rule::Bound(at, bound, limit) => {
                let limit = number(*limit);
                call(bound_method(*bound), &[quote!(#at), quote!(rt::Num::#limit)])
            }
            Rule::MultipleOf(at, divisor) => {
                let divisor = number(*divisor);
                quote!(r.multiple_of(#at, rt::Num::#divisor))
            }
            Rule::MinSize(at, kind, min) => {
                call(&size_method("min", *kind), &[quote!(#at), count(*min)])
            }
            Rule::MaxSize(at, kind, max) => {
                call(&size_method("max", *kind), &[quote!(#at), count(*max)])
            }
            Rule::Pattern(at, id) => {
                let (source, function) = (self.graph[*id].source(), self.pattern_function(*id));
                let method =
                    if self.graph[*id].may_give_up() { "limited_pattern" } else { "pattern" };
                call(method, &[quote!(#at, #source, #function)])
            }
            Rule::Format(at, Format::Standard(format)) => {
                let (name, function) = (format.name(), ident(format.function()));
                quote!(r.format(#at, #name, rt::format::#function))
            }
            Rule::Format(at, Format::User { name, function }) => {
                let function = rust_path(function);
                quote!(r.format(#at, #name, |text| rt::user_format(#function, text)))
            }
            Rule::Keyword(at, keyword) => {
                let (argument, function) =
                    (constant(&keyword.argument), rust_path(&keyword.function));
                let (name, argument) = (&keyword.name, quote!(rt::Argument::new(#argument)));
                let function =
                    quote!(|value, argument| rt::user_keyword(#function, value, argument));
                quote!(r.keyword(#at, #name, { static ARGUMENT: rt::Argument = #argument; &ARGUMENT }, #function))
            }
            Rule::Data(at, rule) => {
                let rule = data_rule(rule);
                quote!(r.data(#at, &#rule))
            }
            Rule::KeepTrail => quote!(r.keep_trail()),

            Rule::Prefix(items) => {
                call("prefix", &[count(items.len() as u64), self.by_index(items)])
            }
            Rule::Items(from, rules) => call("items", &[count(*from as u64), apply(rules)]),
            Rule::NoMoreItems(at, from) => {
                call("no_more_items", &[quote!(#at), count(*from as u64)])
            }
            Rule::Unique(at) => quote!(r.unique(#at)),
            Rule::Contains { min, max, evaluates, wanted, rules } => {
                let max = max.as_ref().map(at_count).map_or(quote!(None), |max| quote!(Some(#max)));
                call("contains", &[at_count(min), max, quote!(#evaluates, #wanted), apply(rules)])
            }
            Rule::UnevaluatedItems(rules) => call("unevaluated_items", &[apply(rules)]),

            Rule::Required(at, keys) => quote!(r.required(#at, &[#(#keys),*])),
            Rule::Requires(at, key, keys) => quote!(r.requires(#at, #key, &[#(#keys),*])),
            Rule::Property(key, rules) => call("property", &[quote!(#key), apply(rules)]),
            Rule::Members { named, patterns, rest } => {
                call("members", &[self.members(named, patterns, rest)])
            }
            Rule::Additional => quote!(r.additional()),
            Rule::Unevaluated => quote!(r.other()),
            Rule::Forbid(at, Declared { keys, patterns }) => {
                quote!(r.forbid(#at, #keys, &[#(#patterns),*]))
            }
            Rule::Names(rules) => call("names", &[apply(rules)]),
            Rule::UnevaluatedMembers(rules) => call("unevaluated_members", &[apply(rules)]),
            Rule::Track(rules) => call("track", &[apply(rules)]),

            Rule::Worded(at, messages, rules) => {
                let messages = messages.iter().map(|(it, text)| {
                    let it = occasion(it);
                    quote!((rt::Occasion::#it, #text))
                });
                call("worded", &[quote!(#at, &[#(#messages),*]), apply(rules)])
            }

            Rule::Not(at, demand, rules) => {
                let demand = demand.as_ref().map_or(quote!(None), |(kind, words)| {
                    let kind = ident(&format!("{kind:?}"));
                    quote!(Some((rt::Kind::#kind, #words)))
                });
                call("not", &[quote!(#at, #demand), apply(rules)])
            }
            Rule::Condition { test, then, otherwise } => {
                self.condition(&apply(test), then, otherwise)
            }
            Rule::Provided { test, then } => call("provided", &[apply(test), apply(then)]),
            Rule::Implies { premise, conclusion } => {
                call("implies", &[apply(premise), apply(conclusion)])
            }
            Rule::Bearing(bearing) => call("bearing", &[bearing_value(bearing)]),
            Rule::Dependent(key, rules) => self.guarded(&quote!(r.has(#key)), rules, true),
            Rule::Union { at, is_exclusive, names, tag, bearing, branches } => {
                let bearing = bearing
                    .as_ref()
                    .map(bearing_value)
                    .map_or(quote!(None), |it| quote!(Some(#it)));
                let tag = tag
                    .as_ref()
                    .map(tag_cases)
                    .map_or(quote!(None), |tag| quote!(Some((#tag, #bearing))));
                let method = if *is_exclusive { "one_of" } else { "any_of" };
                call(method, &[quote!(#at, &[#(#names),*], #tag), self.by_index(branches)])
            }
            Rule::Tag(at, path, values) => {
                call("tag", &[quote!(#at, &[#(#path),*]), constants(values)])
            }

            Rule::Call(id) => {
                let function = self.names.report(*id);
                quote!(#function(r))
            }
            Rule::Shared(id) => call("shared", &[self.names.report(*id).into_token_stream()]),
            Rule::Refer { from, to, rules } => call("refer", &[quote!(#from, #to), apply(rules)]),

            Rule::OfKind(kind, rules) => {
                let kind = format_ident!("{}", format!("{kind:?}"));
                self.guarded(&quote!(r.is(rt::Kind::#kind)), rules, false)
            }
            Rule::IfUnexplained(rules) => self.guarded(&quote!(r.is_unexplained()), rules, false),
            Rule::ByTag(tag, branches) => {
                call("by_tag", &[tag_cases(tag), self.by_index(branches)])
            }
            Rule::ByTest { tests, branches } => call(
                "by_test",
                &[count(tests.len() as u64), self.by_index(tests), self.by_index(branches)],
            ),
            Rule::Variant(id, index) => {
                let function = self.names.variant_report(*id, *index);
                quote!(#function(r))
            }
            Rule::Part(id) => {
                let name = self.type_name(*id);
                quote!(<#name as rt::Compiled>::report(r))
            }
        }
    }

    /// A test that `gives_a_reason` for the errors of the rules must be followed by `end`.
    fn guarded(&self, test: &TokenStream, rules: &[Rule], gives_a_reason: bool) -> TokenStream {
        let steps =
            rules.iter().map(|rule| self.rule(rule)).chain(gives_a_reason.then(|| quote!(r.end())));
        quote!(if #test { #(#steps);* })
    }

    fn condition(&self, test: &TokenStream, then: &[Rule], otherwise: &[Rule]) -> TokenStream {
        match (then, otherwise) {
            (_, []) => self.guarded(&quote!(r.when(#test)), then, true),
            ([], _) => self.guarded(&quote!(r.unless(#test)), otherwise, true),
            _ => {
                let (then, otherwise) = (self.rules(then), self.rules(otherwise));
                quote!(if r.either(#test) { #then } else { #otherwise } r.end())
            }
        }
    }

    fn members(
        &self,
        named: &[(String, Rules)],
        patterns: &[(At, PatternId, Rules)],
        rest: &[Rule],
    ) -> TokenStream {
        let (keys, bodies) =
            (named.iter().map(|(key, _)| key), named.iter().map(|(_, it)| self.expression(it)));
        let arms = quote!(#(#keys => #bodies,)*);
        let body = if patterns.is_empty() {
            let rest = self.expression(rest);
            if named.is_empty() { rest } else { quote!(match key { #arms _ => #rest, }) }
        } else {
            let start = match named {
                [] => quote!(let mut is_other = true;),
                _ => quote!(let mut is_other = false; match key { #arms _ => is_other = true, }),
            };
            let patterns = patterns.iter().map(|(at, id, rules)| {
                let (source, function) = (self.graph[*id].source(), self.pattern_function(*id));
                let matches = match self.graph[*id].may_give_up() {
                    true => quote!(r.key_matches(#at, #source, #function(key))),
                    false => quote!(#function(key)),
                };
                let body = self.rules(rules);
                quote!(if #matches { is_other = false; #body })
            });
            let rest = self.rules(rest);
            quote!({ #start #(#patterns)* if is_other { #rest } })
        };
        let key = if named.is_empty() && patterns.is_empty() { quote!(_) } else { quote!(key) };
        let report = if rest.is_empty() { parameter("r", &body) } else { quote!(r) };
        quote!(|#report, #key| #body)
    }
}

fn count(count: u64) -> TokenStream {
    Token::u64_unsuffixed(count).into_token_stream()
}

fn occasion(occasion: &Occasion<String>) -> TokenStream {
    match occasion {
        Occasion::Required(key) => quote!(Required(#key)),
        Occasion::Dependency(key) => quote!(Dependency(#key)),
        Occasion::Property(key) => quote!(Property(#key)),
        Occasion::Item(position) => quote!(Item(#position)),
        Occasion::Keyword(name) => quote!(Keyword(#name)),
        Occasion::Any => quote!(Any),
    }
}

fn bound_method(bound: Bound) -> &'static str {
    match bound {
        Bound::AtLeast => "minimum",
        Bound::Above => "above",
        Bound::AtMost => "maximum",
        Bound::Below => "below",
    }
}

fn size_method(side: &str, kind: Kind) -> String {
    match kind {
        Kind::Array => format!("{side}_items"),
        Kind::Object => format!("{side}_properties"),
        _ => format!("{side}_length"),
    }
}

fn tag_cases(TagCases { path, values }: &TagCases) -> TokenStream {
    let cases = values.iter().map(|values| constants(values));
    quote!(&[#(#path),*], &[#(#cases),*])
}

fn bearing_value(Bearing { is_only, members, always_required }: &Bearing) -> TokenStream {
    quote!(&(#is_only, &[#(#members),*], &[#(#always_required),*]))
}

fn type_rule(at: &str, types: Types) -> TokenStream {
    let sole_kind = Kind::ALL.into_iter().find(|kind| types.kinds == Kinds::only(*kind));
    let method = match (sole_kind, types.integer) {
        (Some(kind), None) => ident(kind.name()),
        (Some(_), Some(Integer::ByValue)) => ident("integer"),
        (_, integer) => {
            let whole = match integer {
                None => 0,
                Some(Integer::ByValue) => WHOLE,
                Some(Integer::BySpelling) => WRITTEN_WHOLE,
            };
            let mask = Token::u8_unsuffixed(types.kinds.0 | whole);
            return quote!(r.types(#at, #mask));
        }
    };
    quote!(r.#method(#at))
}

fn values_rule(at: &str, values: &[Literal]) -> TokenStream {
    match values.iter().map(as_str).collect::<Option<Vec<_>>>() {
        Some(strings) => quote!(r.strings(#at, &[#(#strings),*])),
        None => {
            let values = constants(values);
            quote!(r.values(#at, #values))
        }
    }
}

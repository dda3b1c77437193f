//! The validators: one function for each in the plan, generic over the reader.

mod formula;
mod notes;
mod pass;

use super::matching::match_tag;
use super::syntax::parameter;
use super::{Emitter, ident, index};
use crate::plan::{Body, Check, Function, FunctionId, Step};
use formula::Subject;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use schema_runtime::__private::{Kind, Kinds};

impl Check {
    /// The reader's own method for it, if there is one.
    fn method(self) -> Option<Ident> {
        let Check::Kinds(kinds) = self else {
            return (self == Check::Integer).then(|| ident("integer"));
        };
        match kinds.iter().collect::<Vec<_>>()[..] {
            _ if kinds == Kinds::ALL => Some(ident("skip")),
            [kind] if !kind.is_container() => Some(ident(kind.name())),
            _ => None,
        }
    }
}

/// A match arm for some JSON types.
pub(super) fn kinds_arm(kinds: Kinds, body: &TokenStream) -> TokenStream {
    let names = kinds.iter().map(|kind| ident(&format!("{kind:?}")));
    quote!(#(rt::Kind::#names)|* => #body,)
}

/// A `match` on the JSON type at `at`. The types without an arm fail.
pub(super) fn match_kind(arms: &[(Kinds, TokenStream)]) -> TokenStream {
    let covered = arms.iter().fold(Kinds::NONE, |covered, (kinds, _)| covered | *kinds);
    let rest = (covered != Kinds::ALL).then(|| quote!(_ => None,));
    let arms = arms
        .iter()
        .filter(|(kinds, _)| !kinds.is_empty())
        .map(|(kinds, body)| kinds_arm(*kinds, body));
    quote!(match r.kind(at) { #(#arms)* #rest })
}

/// A closure that takes `r` and `at`.
pub(super) fn closure(body: &TokenStream) -> TokenStream {
    let (reader, at) = (parameter("r", body), parameter("at", body));
    quote!(|#reader: &mut R, #at| #body)
}

/// A function that takes `r`, `at` and any `further` parameters.
pub(super) fn reading_function(
    name: &Ident,
    further: &TokenStream,
    body: &TokenStream,
) -> TokenStream {
    let (reader, at) = (parameter("r", body), parameter("at", body));
    quote!(fn #name<R: rt::Reader>(#reader: &mut R, #at: R::At #further) -> Option<R::End> { #body })
}

impl Emitter<'_> {
    /// An expression that runs a check on `r` and `at`.
    pub(super) fn call(&self, check: Check) -> TokenStream {
        match (check, check.method()) {
            (_, Some(method)) => quote!(r.#method(at)),
            (Check::Call(id), _) => {
                let function = self.names.check(id);
                quote!(#function(r, at))
            }
            (Check::Kinds(Kinds(bits @ 1..)), _) => {
                let bits = Literal::u8_unsuffixed(bits);
                quote!(r.of_kinds(at, #bits))
            }
            _ => quote!(None),
        }
    }

    /// The same as a function value.
    pub(super) fn function(&self, check: Check) -> TokenStream {
        match (check, check.method()) {
            (_, Some(method)) => quote!(R::#method),
            (Check::Call(id), _) => quote::ToTokens::into_token_stream(self.names.check(id)),
            _ => closure(&self.call(check)),
        }
    }

    pub(super) fn validators(&self) -> TokenStream {
        self.program
            .plan
            .functions
            .iter()
            .enumerate()
            .map(|(id, function)| self.validator(FunctionId(id), function))
            .collect()
    }

    fn validator(&self, id: FunctionId, function: &Function) -> TokenStream {
        let mut body = match &function.body {
            Body::Every(checks) => {
                let mut checks = checks.clone();
                let last = self.call(checks.pop().unwrap_or(Check::ANY));
                let calls = checks.into_iter().map(|check| self.call(check));
                quote!(#(let _: R::End = #calls?;)* #last)
            }
            Body::ByKind { free, steps } => match &steps[..] {
                // These steps fail by themselves on a value of another type.
                [(kind, step)] if free.is_empty() && *kind != Kind::Null => self.step(*kind, step),
                _ => {
                    let arms = steps.iter().map(|(kind, step)| {
                        let (body, is_expression) =
                            (self.step(*kind, step), matches!(step, Step::Scalar(_)));
                        (Kinds::only(*kind), if is_expression { body } else { quote!({ #body }) })
                    });
                    match_kind(&arms.chain([(*free, self.call(Check::ANY))]).collect::<Vec<_>>())
                }
            },
        };
        let is_scalar = matches!(&function.body, Body::ByKind { steps, .. } if steps.iter().all(|(kind, _)| !kind.is_container()));
        if function.leads_to_data && !is_scalar {
            body = super::data::within(&body);
        }
        if function.is_remembered {
            let id = index(id.0);
            let check = closure(&quote!({ #body }));
            body = quote!(r.remembered(#id, at, #check));
        }
        let function = reading_function(&self.names.check(id), &quote!(), &body);
        // `inline` gives local linkage, so that the optimizer can drop a reader that holds nothing.
        quote!(#[inline] #function)
    }

    fn step(&self, kind: Kind, step: &Step) -> TokenStream {
        match step {
            Step::Scalar(test) => {
                let test = self.scalar_test(test, Subject::Value(kind));
                let (reader, value) = (parameter("r", &test), parameter("value", &test));
                match kind {
                    Kind::Null => quote!(if #test { r.null(at) } else { None }),
                    Kind::Boolean => quote!(r.boolean_where(at, |#reader, #value| #test)),
                    Kind::Number => quote!(r.number_where(at, |#reader, #value| #test)),
                    _ => quote!(r.string_where(at, |#reader, #value| #test)),
                }
            }
            Step::Array(pass) => self.array_pass(pass),
            Step::Object(pass) => self.object_pass(pass),
            Step::FirstOf(checks) => {
                let calls = checks
                    .iter()
                    .filter(|check| **check != Check::NEVER)
                    .map(|check| self.call(*check));
                quote!(#(if let Some(end) = #calls { return Some(end); })* None)
            }
            Step::Dispatch(key, cases) => {
                let named = cases
                    .named
                    .iter()
                    .map(|(values, check)| (&values[..], self.call(*check)))
                    .collect();
                let (other, absent) = (self.call(cases.other), self.call(cases.absent));
                let cases = match_tag(&quote!(tag), named, &other, &absent);
                quote!(let tag = r.find(at, #key); #cases)
            }
        }
    }
}

//! The validators: one function for each in the plan, generic over the reader.

mod formula;
mod pass;

use super::matching::match_tag;
use super::{Emitter, ident, index};
use crate::plan::{Body, Check, Function, FunctionId, Step};
use formula::Subject;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use schema_runtime::__private::{Kind, Kinds};

fn function_name(id: FunctionId) -> Ident {
    format_ident!("check_{}", id.0)
}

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

    /// An expression that runs it on `r` and `at`.
    pub(super) fn call(self) -> TokenStream {
        match (self, self.method()) {
            (_, Some(method)) => quote!(r.#method(at)),
            (Check::Call(id), _) => {
                let function = function_name(id);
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
    pub(super) fn function(self) -> TokenStream {
        match (self, self.method()) {
            (_, Some(method)) => quote!(R::#method),
            (Check::Call(id), _) => {
                let function = function_name(id);
                quote!(#function)
            }
            _ => {
                let call = self.call();
                quote!(|r: &mut R, at| #call)
            }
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

impl Emitter<'_> {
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
                let mut calls: Vec<TokenStream> =
                    checks.iter().map(|check| check.function()).collect();
                let last = calls.pop().unwrap_or_else(|| Check::ANY.function());
                quote!(#((#calls)(r, at)?;)* (#last)(r, at))
            }
            Body::ByKind { free, steps } => match &steps[..] {
                // These steps fail by themselves on a value of another type.
                [(kind, step)] if free.is_empty() && *kind != Kind::Null => self.step(*kind, step),
                _ => {
                    let arms = steps.iter().map(|(kind, step)| {
                        let step = self.step(*kind, step);
                        (Kinds::only(*kind), quote!({ #step }))
                    });
                    match_kind(&arms.chain([(*free, Check::ANY.call())]).collect::<Vec<_>>())
                }
            },
        };
        if function.is_remembered {
            let id = index(id.0);
            body = quote!(r.remembered(#id, at, |r: &mut R, at| { #body }));
        }
        let name = function_name(id);
        // `inline` gives local linkage, so that the optimizer can drop a reader that holds nothing.
        quote!(#[inline] fn #name<R: rt::Reader>(r: &mut R, at: R::At) -> Option<R::End> { #body })
    }

    fn step(&self, kind: Kind, step: &Step) -> TokenStream {
        match step {
            Step::Scalar(test) => {
                let test = self.scalar_test(test, Subject::Value(kind));
                match kind {
                    Kind::Null => quote!(if #test { r.null(at) } else { None }),
                    Kind::Boolean => quote!(r.boolean_where(at, |r, value| #test)),
                    Kind::Number => quote!(r.number_where(at, |r, value| #test)),
                    _ => quote!(r.string_where(at, |r, value| #test)),
                }
            }
            Step::Array(pass) => self.array_pass(pass),
            Step::Object(pass) => self.object_pass(pass),
            Step::FirstOf(checks) => {
                let calls =
                    checks.iter().filter(|check| **check != Check::NEVER).map(|check| check.call());
                quote!(#(if let Some(end) = #calls { return Some(end); })* None)
            }
            Step::Dispatch(key, cases) => {
                let named =
                    cases.named.iter().map(|(values, check)| (&values[..], check.call())).collect();
                match_tag(
                    &quote!(r.find(at, #key)),
                    named,
                    &cases.other.call(),
                    &cases.absent.call(),
                )
            }
        }
    }
}

//! `Debug` for a type with secrets. It prints what the derive would, with `<hidden>` for those.

use crate::emit::{Emitter, ident};
use crate::lower::{Field, Payload, Role, Shape, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// How one field is printed.
#[derive(Clone, Copy)]
enum Shown {
    Plain,
    Hidden,
    /// Whether it is set is no secret.
    HiddenIfSome,
}

impl Emitter<'_> {
    /// `None` where it is derived.
    pub(super) fn debug_impl(&self, id: TypeId) -> Option<TokenStream> {
        let definition = Some(&self.model[id]).filter(|it| !it.api.hidden_slots.is_empty())?;
        let mut flags = (0..).map(|index| definition.api.hidden_slots.contains(&index));
        let mut arm = |path: TokenStream, name: &str, fields: Option<&[Field]>, count: usize| {
            let is_optional =
                |at: usize| fields.is_some_and(|it| matches!(it[at].role, Role::Optional(..)));
            let shown = (0..count)
                .zip(&mut flags)
                .map(|(at, is_hidden)| Shown::of(is_hidden, is_optional(at)));
            debug_arm(&path, name, fields, &shown.collect::<Vec<_>>())
        };
        let arms: TokenStream = match &definition.shape {
            Shape::Enum(shape) => (shape.variants.iter())
                .map(|variant| {
                    let (name, payload) = (ident(&variant.name), &variant.payload);
                    let fields =
                        if let Payload::Record(it) = payload { Some(&it.fields[..]) } else { None };
                    arm(quote!(Self::#name), &variant.name, fields, payload.slot_count())
                })
                .collect(),
            shape => {
                let fields = shape.records().first().map(|record| &record.fields[..]);
                arm(quote!(Self), &definition.name, fields, shape.slots().len())
            }
        };
        Some(debug(&self.type_name(id), &arms))
    }

    /// The same for the builder of a struct.
    pub(super) fn debug_of_builder(&self, id: TypeId, fields: &[Field]) -> Option<TokenStream> {
        let api = Some(&self.model[id].api).filter(|api| !api.hidden_slots.is_empty())?;
        let shown = (0..fields.len()).map(|at| Shown::of(api.hidden_slots.contains(&at), true));
        let name = api.builder.as_ref()?;
        Some(debug(
            &ident(name),
            &debug_arm(&quote!(Self), name, Some(fields), &Vec::from_iter(shown)),
        ))
    }
}

impl Shown {
    fn of(is_hidden: bool, is_optional: bool) -> Shown {
        match (is_hidden, is_optional) {
            (false, _) => Shown::Plain,
            (true, false) => Shown::Hidden,
            (true, true) => Shown::HiddenIfSome,
        }
    }
}

fn debug(name: &Ident, arms: &TokenStream) -> TokenStream {
    quote! {
        impl ::core::fmt::Debug for #name {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self { #arms }
            }
        }
    }
}

/// Without `fields`, the values have no names.
fn debug_arm(
    path: &TokenStream,
    name: &str,
    fields: Option<&[Field]>,
    shown: &[Shown],
) -> TokenStream {
    let (bindings, values): (Vec<_>, Vec<_>) = (shown.iter().enumerate())
        .map(|(at, shown)| match (shown, format_ident!("item_{at}")) {
            (Shown::Plain, local) => (quote!(#local), quote!(#local)),
            (Shown::Hidden, _) => (quote!(_), quote!(&rt::Hidden)),
            (Shown::HiddenIfSome, local) => {
                (quote!(#local), quote!(&#local.as_ref().map(|_| rt::Hidden)))
            }
        })
        .unzip();
    match fields {
        _ if shown.is_empty() => quote!(#path => formatter.write_str(#name),),
        None => {
            quote!(#path(#(#bindings),*) => formatter.debug_tuple(#name) #(.field(#values))* .finish(),)
        }
        Some(fields) => {
            let names = fields.iter().map(|field| ident(&field.name));
            let labels = fields.iter().map(|field| field.name.trim_start_matches("r#"));
            quote!(#path { #(#names: #bindings),* } => formatter.debug_struct(#name) #(.field(#labels, #values))* .finish(),)
        }
    }
}

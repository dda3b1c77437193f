//! `Data::read`: builds a typed value in the pass that checks it.

use super::local;
use crate::emit::matching::{TextArms, is_among, match_tag, match_text, pick_scalar, scalar};
use crate::emit::validator::match_kind;
use crate::emit::{Emitter, ident, index};
use crate::lower::{
    Choice, Enum, Field, Payload, Record, Role, Shape, Slot, Tuple, Ty, TypeId, Unknown,
};
use crate::plan::Check;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

fn variant_reader(index: usize) -> Ident {
    format_ident!("read_{index}")
}

impl Emitter<'_> {
    /// The body of `read`, and the impls that it calls.
    pub(super) fn read_body(&self, id: TypeId) -> (TokenStream, TokenStream) {
        let definition = &self.model[id];
        let (mut body, helpers) = match &definition.shape {
            Shape::Unit => (quote!(*slot = Some(Self); r.skip(at)), None),
            Shape::Newtype(slot) => (self.read_wrapped(slot, &quote!(Self)), None),
            Shape::Struct(record) => {
                (self.read_record(record, &quote!(Self), self.blank(record)), None)
            }
            Shape::Tuple(tuple) => (self.read_tuple(tuple), None),
            Shape::Enum(shape) => match shape.strings() {
                Some(strings) => {
                    (quote!(rt::read_key(r, at, slot)), Some(self.map_key(id, shape, strings)))
                }
                None => (self.choose(shape, &shape.choice), self.variant_readers(id, shape)),
            },
        };
        if let Some(schema) = definition.schema.filter(|_| definition.is_guarded) {
            let check = self.check_of(schema).function();
            body = quote!(r.checked(at, #check, |r: &mut R, at| { #body }));
        }
        (body, helpers.unwrap_or_default())
    }

    /// Reads the value at `at` into `place`, which is a `&mut Option<_>`.
    fn read_slot(&self, slot: &Slot, place: &TokenStream) -> TokenStream {
        let check = slot.is_guarded.then(|| self.check_of(slot.schema).function());
        match (check, slot.ty.is_foreign()) {
            (None, false) => quote!(r.read(at, #place)),
            (Some(check), false) => quote!(r.read_if(at, #check, #place)),
            (None, true) => quote!(rt::foreign(r, at, #place)),
            (Some(check), true) => {
                quote!(r.checked(at, #check, |r: &mut R, at| rt::foreign(r, at, #place)))
            }
        }
    }

    /// `None` where the runtime's plain way to read it is enough.
    fn special_reader(&self, slot: &Slot) -> Option<TokenStream> {
        let read = (slot.is_guarded || slot.ty.is_foreign())
            .then(|| self.read_slot(slot, &quote!(inner)))?;
        Some(quote!(|inner| #read))
    }

    fn read_wrapped(&self, slot: &Slot, wrapper: &TokenStream) -> TokenStream {
        match self.special_reader(slot) {
            Some(read) => quote!(rt::wrap::<R, _, _>(slot, #wrapper, #read)),
            None => quote!(r.read_as(at, slot, #wrapper)),
        }
    }

    /// A struct with stand-ins for what it needs, if each has one that costs nothing.
    fn blank(&self, record: &Record) -> Option<TokenStream> {
        let stand_in = |field: &Field| match (&field.role, &field.slot.ty) {
            (Role::Part, _) => None,
            (Role::Optional(..) | Role::Entries(_), _) => Some(quote!()),
            (_, Ty::Foreign(_) | Ty::Boxed(_)) => None,
            (_, Ty::Named(id)) => match &self.model[*id].shape {
                Shape::Enum(shape) if shape.is_fieldless() => {
                    let (name, first) =
                        (self.ty(&field.slot.ty), ident(&shape.variants.first()?.name));
                    Some(quote!(#name::#first,))
                }
                _ => None,
            },
            _ => Some(quote!(Default::default(),)),
        };
        let arguments: TokenStream = record.fields.iter().map(stand_in).collect::<Option<_>>()?;
        Some(quote!(Self::new(#arguments)))
    }

    /// With a `blank`, the optional fields are read in place, which saves copies, stack and code.
    fn read_record(
        &self,
        record: &Record,
        path: &TokenStream,
        blank: Option<TokenStream>,
    ) -> TokenStream {
        let (mut setup, mut rest, mut arms): (_, _, TextArms<'_>) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        let (mut needed, mut maps) = (Vec::new(), TokenStream::new());
        let mut otherwise = match record.unknown {
            Unknown::Refuse => Check::NEVER.call(),
            Unknown::Skip(schema) => self.check_of(schema).call(),
        };
        for (position, field) in record.fields.iter().enumerate() {
            let (local, ty) = (local(position), self.ty(&field.slot.ty));
            let name = ident(&field.name);
            let place = if blank.is_some() { quote!(&mut this.#name) } else { quote!(&mut #local) };
            match &field.role {
                Role::Optional(key, _) if blank.is_some() => {
                    arms.push((vec![key], self.read_slot(&field.slot, &place)))
                }
                Role::Required(key) | Role::Optional(key, _) => {
                    setup.extend(quote!(let mut #local: Option<#ty> = None;));
                    arms.push((vec![key], self.read_slot(&field.slot, &quote!(&mut #local))));
                    needed.extend(matches!(field.role, Role::Required(_)).then_some(local));
                }
                Role::Part => {
                    setup.extend(
                        quote!(let mut #local: Option<#ty> = None; r.read(at, &mut #local)?;),
                    );
                    rest.extend(quote!(_ if #local.as_ref()?.holds_key(key) => r.skip(at),));
                    needed.push(local);
                }
                Role::Entries(pattern) => {
                    let map = self.field_type(field);
                    setup.extend(
                        blank.is_none().then(|| quote!(let mut #local: #map = Default::default();)),
                    );
                    let read = match self.special_reader(&field.slot) {
                        Some(read) => quote!(rt::entry_with::<R, _>(key, #place, #read)),
                        None => quote!(rt::entry(r, key, at, #place)),
                    };
                    match pattern.map(|pattern| self.matches(pattern, &quote!(key))) {
                        Some(matches) => maps.extend(quote!(_ if #matches => #read,)),
                        None => otherwise = read,
                    }
                }
            }
        }
        for (position, (key, value)) in record.constants.iter().enumerate() {
            let (local, value) = (local(record.fields.len() + position), scalar(value));
            setup.extend(quote!(let mut #local = None;));
            arms.push((vec![key], quote!({ #local = r.constant(at, #value); #local })));
            needed.push(local);
        }
        arms.push((record.forbidden.iter().map(String::as_str).collect(), quote!(None)));
        let each = match_text(&quote!(key), &arms, &quote!(#rest #maps _ => #otherwise,));
        let (start, finish) = match blank {
            Some(blank) => (
                quote!(let this = rt::build(slot, || Some(#blank))?;),
                set_required(record, &needed),
            ),
            None => (quote!(), build_record(record, path, &needed)),
        };
        quote! {
            #start
            #setup
            let end = r.members(at, |r, key, at| #each)?;
            #finish
            Some(end)
        }
    }

    fn read_tuple(&self, tuple: &Tuple) -> TokenStream {
        let locals: Vec<Ident> = (0..tuple.positions.len()).map(local).collect();
        let arms = tuple
            .positions
            .iter()
            .zip(&locals)
            .map(|(slot, local)| self.read_slot(slot, &quote!(&mut #local)));
        let counts = (1..=locals.len()).map(index);
        let (declare_rest, read_rest, rest) =
            match tuple.rest.as_ref().map(|slot| self.special_reader(slot)) {
                None => (quote!(), quote!(None), quote!()),
                Some(None) => (
                    quote!(let mut rest = Vec::new();),
                    quote!(rt::item(r, at, &mut rest)),
                    quote!(rest),
                ),
                Some(Some(read)) => (
                    quote!(let mut rest = Vec::new();),
                    quote!(rt::item_with::<R, _>(&mut rest, #read)),
                    quote!(rest),
                ),
            };
        let unwrap = unwrap_all(&locals[..tuple.required]);
        quote! {
            #(let mut #locals = None;)*
            #declare_rest
            let mut count = 0usize;
            let end = r.items(at, |r, at| {
                count += 1;
                match count { #(#counts => #arms,)* _ => #read_rest }
            })?;
            #unwrap
            *slot = Some(Self(#(#locals,)* #rest));
            Some(end)
        }
    }

    fn choose(&self, shape: &Enum, choice: &Choice) -> TokenStream {
        match choice {
            Choice::Impossible => quote!(None),
            Choice::Variant(position) => {
                let (variant, reader) = (&shape.variants[*position], variant_reader(*position));
                let name = ident(&variant.name);
                if let Payload::Wrapped(slot) = &variant.payload {
                    self.read_wrapped(slot, &quote!(Self::#name))
                } else {
                    quote!(Self::#reader(r, at, slot))
                }
            }
            Choice::ByValue => {
                let pick = pick_scalar(shape.variants.iter().filter_map(|variant| {
                    let (Payload::Constant(value), name) = (&variant.payload, ident(&variant.name))
                    else {
                        return None;
                    };
                    Some((std::slice::from_ref(value), quote!(Self::#name)))
                }));
                quote!(rt::fill(slot, r.scalar(at, #pick)))
            }
            Choice::ByKind(arms) => {
                let (listed, others): (Vec<_>, Vec<_>) =
                    arms.iter().partition(|(_, choice)| matches!(choice, Choice::ByValue));
                let mut arms: Vec<_> = others
                    .iter()
                    .map(|(kinds, choice)| (*kinds, self.choose(shape, choice)))
                    .collect();
                let listed =
                    listed.iter().map(|(kinds, _)| *kinds).reduce(|left, right| left | right);
                arms.extend(listed.map(|kinds| (kinds, self.choose(shape, &Choice::ByValue))));
                match_kind(&arms)
            }
            Choice::ByTag { path, named, other, absent } => {
                let place = if let [key] = &path[..] {
                    quote!(r.find(at, #key))
                } else {
                    quote!(r.find_path(at, &[#(#path),*]))
                };
                let named = named
                    .iter()
                    .map(|(values, choice)| {
                        (&values[..], self.choose_checking_tag(shape, choice, path))
                    })
                    .collect();
                match_tag(
                    &place,
                    named,
                    &self.choose_checking_tag(shape, other, path),
                    &self.choose(shape, absent),
                )
            }
            Choice::FirstMatch(arms, last) => {
                let tests = arms.iter().map(|(schema, _)| self.check_of(*schema).function());
                let bodies = arms
                    .iter()
                    .map(|(_, position)| self.choose(shape, &Choice::Variant(*position)));
                let last = self.choose(shape, &Choice::Variant(*last));
                quote!(match () { #(() if r.holds(at, #tests) => #bodies,)* () => #last })
            }
        }
    }

    /// The look ahead saw the first of any duplicate tags. A variant with a constant checks the others.
    fn choose_checking_tag(&self, shape: &Enum, choice: &Choice, path: &[String]) -> TokenStream {
        let read = self.choose(shape, choice);
        let Choice::Variant(position) = choice else { return read };
        let records = match &shape.variants[*position].payload {
            Payload::Record(record) => vec![record],
            Payload::Wrapped(slot) => match slot.ty.leaf() {
                Ty::Named(id) => self.model[*id].shape.records(),
                _ => Vec::new(),
            },
            Payload::Constant(_) => Vec::new(),
        };
        let has_constant = matches!(records[..], [record] if record.constants.iter().any(|(key, _)| Some(key) == path.first()));
        if has_constant { read } else { quote!({ r.doubt(at); #read }) }
    }

    /// A function for each variant with fields keeps the stack frame of `read` small.
    fn variant_readers(&self, id: TypeId, shape: &Enum) -> Option<TokenStream> {
        let mut functions = TokenStream::new();
        for (position, variant) in shape.variants.iter().enumerate() {
            let Payload::Record(record) = &variant.payload else { continue };
            let (function, name) = (variant_reader(position), ident(&variant.name));
            let body = self.read_record(record, &quote!(Self::#name), None);
            functions.extend(quote!(fn #function<R: rt::Reader>(r: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End> { #body }));
        }
        if self.model[id].schema.is_none() {
            functions.extend(holds_key(shape));
        }
        let name = self.type_name(id);
        (!functions.is_empty()).then(|| quote!(impl #name { #functions }))
    }

    fn map_key(&self, id: TypeId, shape: &Enum, strings: Vec<&str>) -> TokenStream {
        let names = shape.variants.iter().map(|variant| ident(&variant.name));
        let arms = strings
            .into_iter()
            .zip(names)
            .map(|(text, name)| (vec![text], quote!(Some(Self::#name))))
            .collect();
        let (name, by_text) =
            (self.type_name(id), match_text(&quote!(key), &arms, &quote!(_ => None,)));
        quote! {
            impl rt::MapKey for #name {
                #[inline]
                fn from_key(key: &str) -> Option<Self> { #by_text }
                #[inline]
                fn as_key(&self) -> &str { self.as_str() }
            }
        }
    }
}

/// Replaces the stand-ins of a blank.
fn set_required(record: &Record, needed: &[Ident]) -> TokenStream {
    let fields = record.fields.iter().enumerate();
    let (names, locals): (Vec<_>, Vec<_>) = fields
        .filter(|(_, field)| matches!(field.role, Role::Required(_)))
        .map(|(position, field)| (ident(&field.name), local(position)))
        .unzip();
    let unwrap = unwrap_all(needed);
    quote!(#unwrap #(this.#names = #locals;)*)
}

/// The closure borrows the variables, so the frame that recurses holds each of them only once.
fn build_record(record: &Record, path: &TokenStream, needed: &[Ident]) -> TokenStream {
    let fields = record.fields.iter().enumerate().map(|(position, field)| {
        let (name, local) = (ident(&field.name), local(position));
        match field.role {
            Role::Required(_) | Role::Part => quote!(#name: #local),
            Role::Optional(..) => quote!(#name: #local.take()),
            Role::Entries(_) => quote!(#name: ::core::mem::take(&mut #local)),
        }
    });
    let unwrap = (!needed.is_empty())
        .then(|| quote!(let (#(Some(#needed),)*) = (#(#needed.take(),)*) else { return None };));
    quote!(rt::build(slot, || { #unwrap Some(#path { #(#fields),* }) })?;)
}

/// Fails the read unless each of these variables is filled.
fn unwrap_all(locals: &[Ident]) -> Option<TokenStream> {
    (!locals.is_empty())
        .then(|| quote!(let (#(Some(#locals),)*) = (#(#locals,)*) else { return None };))
}

/// Tells the record around a part which members the part has taken.
fn holds_key(shape: &Enum) -> TokenStream {
    let arms = shape.variants.iter().filter_map(|variant| {
        let Payload::Record(record) = &variant.payload else { return None };
        let fields = record.fields.iter().filter_map(|field| match &field.role {
            Role::Required(key) | Role::Optional(key, _) => Some(key.as_str()),
            Role::Part | Role::Entries(_) => None,
        });
        let own = is_among(
            &quote!(key),
            fields.chain(record.constants.iter().map(|(key, _)| key.as_str())).collect(),
        );
        let parts: Vec<Ident> = record
            .fields
            .iter()
            .filter(|field| matches!(field.role, Role::Part))
            .map(|field| ident(&field.name))
            .collect();
        let (name, locals): (_, Vec<Ident>) =
            (ident(&variant.name), (0..parts.len()).map(local).collect());
        Some(quote!(Self::#name { #(#parts: #locals,)* .. } => #own #(|| #locals.holds_key(key))*,))
    });
    quote! {
        #[inline]
        fn holds_key(&self, key: &str) -> bool {
            match self { #(#arms)* }
        }
    }
}

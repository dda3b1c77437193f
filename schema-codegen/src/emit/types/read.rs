//! `Data::read`: builds a typed value in the pass that checks it.

use crate::emit::matching::{TextArms, is_among, match_text, scalar};
use crate::emit::names::Scope;
use crate::emit::syntax::{Expression, in_parentheses, parameter, without_braces};
use crate::emit::validator::{closure, reading_function};
use crate::emit::{Emitter, ident, index};
use crate::lower::{
    Arguments, Enum, Field, Fill, Misfit, Payload, Record, Role, Shape, Slot, Tuple, Ty, TypeId,
    Unknown,
};
use crate::plan::Check;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

impl Emitter<'_> {
    /// The body of `read`, and the impls that it calls.
    pub(super) fn read_body(&self, id: TypeId) -> (TokenStream, TokenStream) {
        let definition = &self.model[id];
        let (mut body, helpers) = match &definition.shape {
            Shape::Unit => (quote!(*slot = Some(Self); r.skip(at)), None),
            Shape::Newtype(slot) => {
                let as_key = definition.api.is_map_key.then(|| {
                    let name = self.type_name(id);
                    quote!(self::rt::newtype_key_impls!(#name);)
                });
                (self.read_wrapped(slot, &quote!(Self)), as_key)
            }
            Shape::Struct(record) => {
                (self.read_record(id, record, &quote!(Self), self.blank(id, record)), None)
            }
            Shape::Tuple(tuple) => (self.read_tuple(tuple, None), None),
            Shape::Enum(shape) => match shape.strings() {
                Some(strings) => {
                    (quote!(rt::read_key(r, at, slot)), Some(self.map_key(id, shape, strings)))
                }
                None if definition.schema.is_none() => {
                    let read =
                        quote!(rt::Part::read_among(r, at, slot, &mut |r, _, at| r.skip(at)));
                    (read, self.variant_readers(id, shape))
                }
                None => {
                    let choice = self.choose(id, shape, &shape.choice);
                    (without_braces(&choice), self.variant_readers(id, shape))
                }
            },
        };
        if let Some(schema) = definition.schema.filter(|_| definition.is_guarded) {
            let check = self.function(self.check_of(schema));
            let read = closure(&quote!({ #body }));
            body = quote!(r.checked(at, #check, #read));
        }
        if self.program.has_data_rules {
            body = crate::emit::data::within(&body);
        }
        (body, helpers.unwrap_or_default())
    }

    /// Reads the value at `at` into `place`, which is a `&mut Option<_>`.
    fn read_slot(&self, slot: &Slot, place: &TokenStream) -> TokenStream {
        let check = slot.is_guarded.then(|| self.function(self.check_of(slot.schema)));
        match (check, self.codec(slot)) {
            (None, None) => quote!(r.read(at, #place)),
            (Some(check), None) => quote!(r.read_if(at, #check, #place)),
            (None, Some(codec)) => quote!(r.read_by::<#codec, _>(at, #place)),
            (Some(check), Some(codec)) => {
                quote!(r.checked(at, #check, |r: &mut R, at| r.read_by::<#codec, _>(at, #place)))
            }
        }
    }

    /// `None` where the runtime's plain way to read it is enough.
    fn special_reader(&self, slot: &Slot) -> Option<TokenStream> {
        let read = (slot.is_guarded || self.codec(slot).is_some())
            .then(|| self.read_slot(slot, &quote!(inner)))?;
        Some(quote!(|inner| #read))
    }

    pub(super) fn read_wrapped(&self, slot: &Slot, wrapper: &TokenStream) -> TokenStream {
        match self.special_reader(slot) {
            Some(read) => quote!(rt::wrap::<R, _, _>(slot, #wrapper, #read)),
            None => quote!(r.read_as(at, slot, #wrapper)),
        }
    }

    /// A struct with stand-ins for what it needs, if each has one that costs nothing.
    fn blank(&self, id: TypeId, record: &Record) -> Option<TokenStream> {
        let stand_in = |field: &Field| match &field.role {
            Role::Part => None,
            Role::Optional(..) => Some(quote!(None)),
            Role::Entries(_) => Some(quote!(Default::default())),
            Role::Required(_) => self.stand_in(&field.slot.ty),
        };
        let values: Vec<TokenStream> = record.fields.iter().map(stand_in).collect::<Option<_>>()?;
        // Where `new` is just this, it spares the code for the optional fields.
        if self.model[id].api.new == Some(Arguments::AsTheyAre) {
            let fields = record.fields.iter().zip(values);
            let arguments =
                fields.filter(|(field, _)| self.model.is_argument(field)).map(|(_, value)| value);
            return Some(quote!(Self::new(#(#arguments),*)));
        }
        if self.model[id].api.standard_derives.contains(&"Default") {
            return Some(quote!(<Self as Default>::default()));
        }
        let names = record.fields.iter().map(|field| ident(&field.name));
        Some(quote!(Self { #(#names: #values),* }))
    }

    fn stand_in(&self, ty: &Ty) -> Option<TokenStream> {
        match ty {
            Ty::Foreign(_) | Ty::Boxed(_) => None,
            Ty::Array(..)
                if matches!(ty.inline().0, Ty::Named(_) | Ty::Foreign(_) | Ty::Boxed(_)) =>
            {
                None
            }
            Ty::Named(id) => match (&self.model[*id].shape, self.ty(ty)) {
                (Shape::Enum(shape), name) if shape.is_of_values() => {
                    let first = ident(&shape.constants().next()?.0.name);
                    Some(quote!(#name::#first))
                }
                (Shape::Newtype(_), name) if self.model[*id].api.is_like_text => {
                    Some(quote!(#name(Default::default())))
                }
                _ => None,
            },
            _ => Some(quote!(Default::default())),
        }
    }

    /// Reads the member of a field. One that need not fit it is tried after all other keys.
    fn read_member<'m>(
        &self,
        field: &'m Field,
        place: &TokenStream,
        arms: &mut TextArms<'m>,
        later: &mut TokenStream,
    ) {
        let (key, read) = (field.key().unwrap_or_default(), self.read_slot(&field.slot, place));
        match field.misfit {
            Misfit::Invalid | Misfit::NullIsUnknown => arms.push((vec![key], read)),
            Misfit::NullIsAbsent => {
                arms.push((vec![key], quote!(rt::unless_null(r, at, #place).or_else(|| #read))))
            }
            Misfit::Unknown => {
                let fits = self.function(self.check_of(field.slot.schema));
                later.extend(quote!(_ if key == #key && r.holds(at, #fits) => #read,));
            }
        }
    }

    /// With a `blank`, the optional fields are read in place, which saves copies, stack and code.
    fn read_record(
        &self,
        id: TypeId,
        record: &Record,
        path: &TokenStream,
        blank: Option<TokenStream>,
    ) -> TokenStream {
        let (mut setup, mut rest, mut arms): (_, _, TextArms<'_>) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        let (mut needed, mut maps) = (Vec::new(), TokenStream::new());
        let mut otherwise = match record.unknown {
            _ if self.model[id].schema.is_none() => quote!(others(r, key, at)),
            Unknown::Refuse => self.call(Check::NEVER),
            Unknown::Skip(schema) => self.call(self.check_of(schema)),
        };
        let last_part = record.fields.iter().rfind(|field| matches!(field.role, Role::Part));
        for field in &record.fields {
            let (local, ty) = (self.local(field), self.ty(&field.slot.ty));
            let name = ident(&field.name);
            let place = if blank.is_some() { quote!(&mut this.#name) } else { quote!(&mut #local) };
            match &field.role {
                Role::Optional(..) if blank.is_some() => {
                    self.read_member(field, &place, &mut arms, &mut rest)
                }
                Role::Required(_) | Role::Optional(..) => {
                    setup.extend(quote!(let mut #local: Option<#ty> = None;));
                    self.read_member(field, &quote!(&mut #local), &mut arms, &mut rest);
                    needed.extend(matches!(field.role, Role::Required(_)).then_some(local));
                }
                Role::Part if last_part.is_some_and(|last| last.name == field.name) => {
                    setup.extend(quote!(let mut #local: Option<#ty> = None;));
                    needed.push(local);
                }
                Role::Part => {
                    setup.extend(
                        quote!(let mut #local: Option<#ty> = None; r.read(at, &mut #local)?;),
                    );
                    rest.extend(
                        quote!(_ if rt::Part::holds_key(#local.as_ref()?, key) => r.skip(at),),
                    );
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
        let (mut flags, mut scope) = (Vec::new(), Scope::default());
        for (key, value) in &record.constants {
            if matches!(self.model.tags.get(&(id, key.clone())), Some(Fill::With(tag)) if tag == value)
            {
                let value = scalar(value);
                arms.push((vec![key], quote!(r.constant(at, #value))));
                continue;
            }
            let (flag, value) =
                (ident(&scope.claim(&["has", &crate::emit::names::words(key)])), scalar(value));
            setup.extend(quote!(let mut #flag = false;));
            arms.push((vec![key], quote!({ #flag = true; r.constant(at, #value) })));
            flags.push(Expression::call(quote!(#flag)));
        }
        let lacks_constant = (!flags.is_empty()).then(|| Expression::all(flags).negated());
        let constants = lacks_constant.map(|lacks| quote!(if #lacks { return None; }));
        arms.push((record.forbidden.iter().map(String::as_str).collect(), quote!(None)));
        // Of two members with one key, one might go to the field and the other to the map.
        if record.fields.iter().any(|field| field.misfit == Misfit::Unknown) {
            setup.extend(quote!(r.doubt(at);));
        }
        let keep_null = record.fields.iter().filter(|field| field.misfit == Misfit::NullIsUnknown);
        let keep_null: Vec<&str> = keep_null.filter_map(Field::key).collect();
        if !keep_null.is_empty() || self.model[id].api.drops_tags {
            setup.extend(quote!(let object = at;));
        }
        if self.model[id].api.drops_tags {
            rest.extend(quote!(_ if rt::is_outer_tag(r, object, key) => r.skip(at),));
        }
        let mut each = match_text(&quote!(key), &arms, &quote!(#rest #maps _ => #otherwise,));
        if !keep_null.is_empty() {
            each = quote!(if r.kind(at) == rt::Kind::Null && matches!(key, #(#keep_null)|*) {
                r.doubt(object);
                #otherwise
            } else {
                #each
            });
        }
        let this = if record.fields.is_empty() { quote!(_) } else { quote!(this) };
        let (start, finish) = match blank {
            Some(blank) => (
                quote!(let #this = rt::build(slot, || Some(#blank))?;),
                self.set_required(record, &needed),
            ),
            None => (quote!(), self.build_record(record, path, &needed)),
        };
        let [reader, at] = ["r", "at"].map(|name| parameter(name, &each));
        // The last part makes the pass, and hands over the members that its variant does not hold.
        let pass = match last_part.map(|part| self.local(part)) {
            Some(part) => {
                quote!(rt::Part::read_among(r, at, &mut #part, &mut |#reader, key, #at| #each))
            }
            None => quote!(r.members(at, |#reader, key, #at| #each)),
        };
        let filled = record.fields.iter().filter(|field| field.is_filled()).map(|field| {
            let (local, value) = (self.local(field), self.unset(field));
            quote!(if #local.is_none() { rt::build(&mut #local, || Some(#value)); })
        });
        quote! {
            #start
            #setup
            let end = #pass?;
            #constants
            #(#filled)*
            #finish
            Some(end)
        }
    }

    /// Replaces the stand-ins of a blank.
    fn set_required(&self, record: &Record, needed: &[Ident]) -> TokenStream {
        let required = record.fields.iter().filter(|field| matches!(field.role, Role::Required(_)));
        let (names, unwrap) =
            (required.map(|field| ident(&field.name)), unwrap_all(needed, &quote!()));
        quote!(#unwrap #(this.#names = #needed;)*)
    }

    /// The closure borrows the variables, so the frame that recurses holds each of them only once.
    fn build_record(&self, record: &Record, path: &TokenStream, needed: &[Ident]) -> TokenStream {
        let fields = record.fields.iter().map(|field| {
            let (name, local) = (ident(&field.name), self.local(field));
            match field.role {
                Role::Required(_) | Role::Part => self.binding(field),
                Role::Optional(..) => quote!(#name: #local.take()),
                Role::Entries(_) => quote!(#name: ::core::mem::take(&mut #local)),
            }
        });
        let value = quote!(Some(#path { #(#fields),* }));
        let body = unwrap_all(needed, &quote!(.take()))
            .map_or(value.clone(), |unwrap| quote!({ #unwrap #value }));
        quote!(rt::build(slot, || #body)?;)
    }

    /// A `variant` stands for the first item, which has picked it.
    fn read_tuple(&self, tuple: &Tuple, variant: Option<TokenStream>) -> TokenStream {
        let locals: Vec<Ident> =
            (0..tuple.positions.len()).map(|position| format_ident!("item_{position}")).collect();
        let arms = tuple
            .positions
            .iter()
            .zip(&locals)
            .map(|(slot, local)| self.read_slot(slot, &quote!(&mut #local)));
        let arms = variant.iter().map(|_| quote!(r.skip(at))).chain(arms);
        let counts = (1..).map(index);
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
        let unwrap = unwrap_all(&locals[..tuple.required], &quote!());
        let fields = locals.iter().map(|local| quote!(#local));
        let fields = Vec::from_iter(fields.chain(tuple.rest.iter().map(|_| rest.clone())));
        let (path, fields) = (variant.clone().unwrap_or(quote!(Self)), in_parentheses(&fields));
        quote! {
            #(let mut #locals = None;)*
            #declare_rest
            let mut count = 0usize;
            let end = r.items(at, |r, at| {
                count += 1;
                match count { #(#counts => #arms,)* _ => #read_rest }
            })?;
            #unwrap
            *slot = Some(#path #fields);
            Some(end)
        }
    }

    /// A function for each variant with fields keeps the stack frame of `read` small.
    fn variant_readers(&self, id: TypeId, shape: &Enum) -> Option<TokenStream> {
        let (mut functions, name) = (TokenStream::new(), self.ty(&Ty::Named(id)));
        let is_part = self.model[id].schema.is_none();
        let others = is_part.then(|| quote!(, others: rt::Others<'_, R>));
        for (position, variant) in shape.variants.iter().enumerate() {
            let own = ident(&variant.name);
            let body = match &variant.payload {
                Payload::Record(record) => self.read_record(id, record, &quote!(#name::#own), None),
                Payload::Items(_, tuple) => self.read_tuple(tuple, Some(quote!(#name::#own))),
                Payload::Constant(_) | Payload::Wrapped(_) => continue,
            };
            let slot = quote!(, slot: &mut Option<#name> #others);
            functions.extend(reading_function(&self.names.reader(id, position), &slot, &body));
        }
        if is_part {
            let choice = without_braces(&self.choose(id, shape, &shape.choice));
            let slot = quote!(, slot: &mut Option<Self> #others);
            let read = reading_function(&ident("read_among"), &slot, &choice);
            let holds_key = self.holds_key(shape);
            functions.extend(quote!(impl rt::Part for #name { #read #holds_key }));
        }
        (!functions.is_empty()).then_some(functions)
    }

    /// Tells the record around a part which members the part has taken.
    fn holds_key(&self, shape: &Enum) -> TokenStream {
        let arms = shape.variants.iter().map(|variant| {
            let name = ident(&variant.name);
            let Payload::Record(record) = &variant.payload else {
                return quote!(Self::#name(_) => true,);
            };
            let fields = record.fields.iter().filter_map(|field| match &field.role {
                _ if field.misfit == Misfit::Unknown => None,
                Role::Required(key) | Role::Optional(key, _) => Some(key.as_str()),
                Role::Part | Role::Entries(_) => None,
            });
            let own = fields.chain(record.constants.iter().map(|(key, _)| key.as_str())).collect();
            // A member that does not fit its field is left to the record around.
            let parts = || {
                record
                    .fields
                    .iter()
                    .filter(|it| matches!(it.role, Role::Part) || it.misfit == Misfit::Unknown)
            };
            let inner = parts().map(|field| match (self.local(field), field.key()) {
                (local, Some(own)) => quote!(key == #own && #local.is_some()),
                (local, None) => quote!(rt::Part::holds_key(#local, key)),
            });
            let ways = [is_among(&quote!(key), own)].into_iter().chain(inner.map(Expression::call));
            let holds = Expression::any(ways.collect());
            let parts = parts().map(|part| self.binding(part));
            quote!(Self::#name { #(#parts,)* .. } => #holds,)
        });
        let body = quote!(match self { #(#arms)* });
        let key = parameter("key", &body);
        quote!(#[inline] fn holds_key(&self, #key: &str) -> bool { #body })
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

/// Fails the read unless each of these variables is filled. `take` follows each of them.
fn unwrap_all(locals: &[Ident], take: &TokenStream) -> Option<TokenStream> {
    match locals {
        [] => None,
        [only] => Some(quote!(let #only = #only #take?;)),
        _ => Some(quote!(let (#(Some(#locals)),*) = (#(#locals #take),*) else { return None };)),
    }
}

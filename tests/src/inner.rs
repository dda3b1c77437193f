//! Writes the probe's `Inner` impls for generated types, from their declarations.

use crate::Result;
use crate::surface::without_bodies;
use std::collections::BTreeMap;
use syn::{Fields, ImplItem, Item, ItemEnum, ItemStruct, Type, Visibility};

/// The impls for one generated file, and what its names stand for.
#[derive(Default)]
pub struct Impls {
    pub code: String,
    /// For a struct or an enum `None`, and for an alias the name that it leads to.
    declared: BTreeMap<String, Option<String>>,
}

impl Impls {
    /// `path` leads to the items of `code` from where the impls will stand.
    pub fn of(code: &str, path: &str) -> Result<Self> {
        let mut impls = Self::default();
        impls.add_module(&syn::parse_file(&without_bodies(code))?.items, path);
        Ok(impls)
    }

    /// Whether the name is a struct, an enum or an alias of one, and so has `Schema`.
    pub fn has_schema(&self, name: &str) -> bool {
        match self.declared.get(name) {
            Some(Some(target)) => self.has_schema(target),
            known => known.is_some(),
        }
    }

    fn add_module(&mut self, items: &[Item], path: &str) {
        let is_public = |visibility: &Visibility| matches!(visibility, Visibility::Public(_));
        for item in items {
            let (name, visit) = match item {
                Item::Struct(it) if is_public(&it.vis) => (&it.ident, visit_struct(it, items)),
                Item::Enum(it) if is_public(&it.vis) => (&it.ident, visit_enum(it)),
                Item::Type(it) if is_public(&it.vis) => {
                    let target = plain_name(&it.ty).map(Some);
                    self.declared.extend(target.map(|target| (it.ident.to_string(), target)));
                    continue;
                }
                Item::Mod(it) if is_public(&it.vis) => {
                    let inner = it.content.as_ref().map_or(&[][..], |(_, items)| items);
                    self.add_module(inner, &format!("{path}::{}", it.ident));
                    continue;
                }
                _ => continue,
            };
            let name = name.to_string();
            let has_default = impls_for(&name, items)
                .any(|it| it.trait_.as_ref().is_some_and(|(path, _)| path.is_ident("Default")));
            let default = if has_default { OWN_DEFAULT } else { "" };
            self.code += &format!(
                "#[allow(deprecated, unused_variables)]\n\
                 impl ::schema_probe::Inner for {path}::{name} {{\n\
                 fn visit(&self, walk: &mut ::schema_probe::Walk) {{\n\
                 let check = <Self as ::schema_runtime::Schema>::check(self);\n\
                 {visit}}}\n{default}}}\n"
            );
            self.declared.insert(name, None);
        }
    }
}

const OWN_DEFAULT: &str = "fn own_default() -> ::core::option::Option<::schema_runtime::Value> {
    ::schema_probe::json(&<Self as ::core::default::Default>::default()).into()
}\n";

fn plain_name(ty: &Type) -> Option<String> {
    let Type::Path(ty) = ty else { return None };
    ty.path.get_ident().map(ToString::to_string)
}

fn impls_for<'a>(name: &'a str, items: &'a [Item]) -> impl Iterator<Item = &'a syn::ItemImpl> {
    items.iter().filter_map(move |item| match item {
        Item::Impl(it) if plain_name(&it.self_ty).is_some_and(|it| it == name) => Some(it),
        _ => None,
    })
}

fn visit_struct(item: &ItemStruct, items: &[Item]) -> String {
    let name = item.ident.to_string();
    let mut body = format!("match self {{ {} }}\n", arm("Self", &name, &item.fields));
    let has_method = |method: &String| {
        let mut members = impls_for(&name, items).flat_map(|it| &it.items);
        members.any(|member| {
            matches!(member, ImplItem::Fn(it) if it.sig.ident == method && it.sig.receiver().is_some())
        })
    };
    for field in item.fields.iter().filter_map(|field| field.ident.as_ref()) {
        let names = [field.to_string(), format!("{field}_or_default")];
        if let Some(method) = names.into_iter().find(has_method) {
            body += &format!(
                "if self.{field}.is_none() {{ \
                 walk.accessor(\"{field}\", ::schema_probe::json(&self.{method}())); }}\n"
            );
        }
    }
    body
}

fn visit_enum(item: &ItemEnum) -> String {
    let arms = item.variants.iter().map(|variant| {
        let name = &variant.ident;
        arm(&format!("Self::{name}"), &format!("{}::{name}", item.ident), &variant.fields)
    });
    let arms: String = arms.collect();
    if arms.is_empty() { String::new() } else { format!("match self {{\n{arms}}}\n") }
}

/// A field's name stands for its key. A lone unnamed field is the value itself.
fn arm(path: &str, label: &str, fields: &Fields) -> String {
    let (mut bindings, mut steps) = (String::new(), String::new());
    for (index, field) in fields.iter().enumerate() {
        let name = field.ident.as_ref().map_or(index.to_string(), ToString::to_string);
        bindings += &format!("{name}: held_{index}, ");
        steps += &match field.ident {
            None if fields.len() == 1 => "::schema_probe::Inner::visit(held_0, walk); ".to_owned(),
            _ => format!("walk.step(\"{name}\", held_{index}); "),
        };
    }
    format!("{path} {{ {bindings}}} => {{ walk.checked(\"{label}\", check); {steps}}}\n")
}

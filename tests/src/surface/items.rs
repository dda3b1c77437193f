//! Sorts the items of a generated file into a [`Surface`].

use super::macros::Macros;
use super::spelling::{Names, imported};
use super::{Surface, Type};
use crate::Result;
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Fields, FnArg, ImplItem, Item, Signature, Stmt, Token, Visibility};

/// Attributes that change nothing for a user's program, and `derive`, which gives members.
const NOT_DECLARING: [&str; 7] =
    ["doc", "allow", "expect", "inline", "must_use", "rustfmt", "derive"];

pub(super) fn read(code: &str) -> Result<Surface> {
    let mut reader = Reader { macros: Macros::of_runtime()?, ..Reader::default() };
    let mut items = Vec::new();
    reader.flatten(syn::parse_file(code)?.items, Some(""), &mut items)?;
    for (module, item) in &items {
        reader.add(module.as_deref(), item)?;
    }
    Ok(reader.surface)
}

#[derive(Default)]
struct Reader {
    macros: Macros,
    names: Names,
    surface: Surface,
}

impl Reader {
    /// Opens modules, unnamed constants and macro calls, and learns the names in scope. Each item
    /// comes with the path of its module, or with `None` where users cannot reach it.
    fn flatten(
        &mut self,
        items: Vec<Item>,
        module: Option<&str>,
        flat: &mut Vec<(Option<String>, Item)>,
    ) -> Result<()> {
        for item in items {
            match item {
                Item::Mod(item) => {
                    // The module of the types is hidden from the docs, but programs name it.
                    let outer = module.filter(|_| is_public(&item.vis, &[]));
                    let path = outer.map(|outer| format!("{outer}{}::", item.ident));
                    self.surface.others.extend(path.iter().map(|path| format!("mod {path}")));
                    let inner = item.content.map(|(_, items)| items).unwrap_or_default();
                    self.flatten(inner, path.as_deref(), flat)?;
                }
                Item::Const(item) if item.ident == "_" => {
                    let Expr::Block(block) = *item.expr else { continue };
                    let inner = block.block.stmts.into_iter().filter_map(item_of);
                    self.flatten(inner.collect(), None, flat)?;
                }
                Item::Macro(item) => {
                    let expansion: syn::File = syn::parse2(self.macros.expand(&item.mac)?)?;
                    self.flatten(expansion.items, module, flat)?;
                }
                item => {
                    if let Item::Use(item) = &item {
                        self.names.imports.extend(imported(&item.tree));
                    }
                    self.names.declared.extend(module.and(public_type(&item)));
                    flat.push((module.map(str::to_owned), item));
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, module: Option<&str>, item: &Item) -> Result<()> {
        if let Item::Impl(item) = item {
            self.add_impl(item);
        }
        let Some(module) = module else { return Ok(()) };
        if let Some(name) = public_type(item) {
            return self.add_type(module, &name, item);
        }
        let others = match item {
            Item::Use(item) if is_public(&item.vis, &item.attrs) => {
                let line = |(name, path): (_, Vec<_>)| format!("use {} as {name}", path.join("::"));
                imported(&item.tree).into_iter().map(line).collect()
            }
            Item::Fn(item) if is_public(&item.vis, &item.attrs) => self.function(&item.sig, ""),
            Item::Const(item) if is_public(&item.vis, &item.attrs) => {
                vec![format!("const {}: {}", item.ident, self.names.spell(&item.ty, ""))]
            }
            _ => Vec::new(),
        };
        self.surface.others.extend(others.iter().map(|line| format!("{module}{line}")));
        Ok(())
    }

    fn add_type(&mut self, module: &str, name: &str, item: &Item) -> Result<()> {
        let (attributes, generics, head, parts) = match item {
            Item::Struct(item) => {
                let head = format!("struct{}", brackets(&item.fields, ""));
                (&item.attrs, &item.generics, head, self.fields(&item.fields, name))
            }
            Item::Enum(item) => {
                let variants = item.variants.iter().map(|variant| self.variant(variant, name));
                (&item.attrs, &item.generics, "enum".to_owned(), variants.collect())
            }
            Item::Type(item) => {
                let head = format!("type = {}", self.names.spell(&item.ty, name));
                (&item.attrs, &item.generics, head, Vec::new())
            }
            _ => return Ok(()),
        };
        let generics = self.names.spell(generics, name);
        let head = format!("{}{head}{generics} in {module}", self.attributes(attributes));
        let entry = self.surface.types.entry(name.to_owned()).or_default();
        entry.is_alias = matches!(item, Item::Type(_));
        entry.declaration.extend([head].into_iter().chain(parts));
        for derive in attributes.iter().filter(|it| it.path().is_ident("derive")) {
            let traits =
                derive.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated)?;
            let line = |path: &syn::Path| format!("impl {} for Self", self.names.spell(path, name));
            entry.members.extend(traits.iter().map(line));
        }
        Ok(())
    }

    fn variant(&self, variant: &syn::Variant, owner: &str) -> String {
        let fields = brackets(&variant.fields, &self.fields(&variant.fields, owner).join(", "));
        let value = variant.discriminant.as_ref().map(|(_, value)| self.names.spell(value, owner));
        let value = value.map(|value| format!(" = {value}")).unwrap_or_default();
        format!("{}{}{fields}{value}", self.attributes(&variant.attrs), variant.ident)
    }

    fn fields(&self, fields: &Fields, owner: &str) -> Vec<String> {
        let line = |(index, field): (usize, &syn::Field)| {
            let name = field.ident.as_ref().map_or(index.to_string(), ToString::to_string);
            let public = if is_public(&field.vis, &[]) { "pub " } else { "" };
            let ty = self.names.spell(&field.ty, owner);
            format!("{}{public}{name}: {ty}", self.attributes(&field.attrs))
        };
        fields.iter().enumerate().map(line).collect()
    }

    fn attributes(&self, attributes: &[Attribute]) -> String {
        let spell = |attribute: &Attribute| match attribute.path().segments.first() {
            Some(first) if NOT_DECLARING.iter().any(|it| first.ident == it) => String::new(),
            // Its note is documentation.
            Some(first) if first.ident == "deprecated" => "#[deprecated] ".to_owned(),
            _ => format!("#[{}] ", self.names.spell(&attribute.meta, "")),
        };
        attributes.iter().map(spell).collect()
    }

    /// An impl belongs to the first generated type that it names: `impl From<Gear> for i64` to `Gear`.
    fn add_impl(&mut self, item: &syn::ItemImpl) {
        let implemented = item.trait_.as_ref().map(|(path, _)| path);
        if implemented.is_some_and(|path| self.names.is_private(path)) {
            return;
        }
        let target = &item.self_ty;
        let Some(owner) = self.names.first_declared(quote!(#target, #implemented)) else { return };
        let members = match implemented {
            Some(path) => vec![self.trait_impl(item, path, &owner)],
            None => item.items.iter().flat_map(|member| self.member(member, &owner)).collect(),
        };
        let entry: &mut Type = self.surface.types.entry(owner).or_default();
        entry.members.extend(members);
    }

    fn trait_impl(&self, item: &syn::ItemImpl, path: &syn::Path, owner: &str) -> String {
        let spell = |tokens: &dyn ToTokens| self.names.spell(tokens, owner);
        let mut text =
            format!("impl{} {}", spell(&item.generics), spell(path)).replace("<'de>", "");
        text += &format!(" for {}", spell(&item.self_ty));
        for member in &item.items {
            if let ImplItem::Type(member) = member {
                text += &format!(", {} = {}", member.ident, spell(&member.ty));
            }
        }
        text
    }

    fn member(&self, member: &ImplItem, owner: &str) -> Vec<String> {
        match member {
            ImplItem::Fn(it) if is_public(&it.vis, &it.attrs) => self.function(&it.sig, owner),
            ImplItem::Const(it) if is_public(&it.vis, &it.attrs) => {
                vec![format!("const {}: {}", it.ident, self.names.spell(&it.ty, owner))]
            }
            _ => Vec::new(),
        }
    }

    /// Being `const` is a line of its own, so that a function can gain it.
    fn function(&self, signature: &Signature, owner: &str) -> Vec<String> {
        let spell = |tokens: &dyn ToTokens| self.names.spell(tokens, owner);
        let input = |input: &FnArg| match input {
            FnArg::Receiver(receiver) => spell(receiver).trim_start_matches("mut ").to_owned(),
            FnArg::Typed(typed) => spell(&typed.ty),
        };
        let inputs: Vec<String> = signature.inputs.iter().map(input).collect();
        let Signature { ident, generics, output, .. } = signature;
        let (parameters, bounds) = (spell(generics), spell(&generics.where_clause));
        let line =
            format!("fn {ident}{parameters}({}) {} {bounds}", inputs.join(", "), spell(output));
        let constant = signature.constness.as_ref().map(|_| format!("fn {ident} is const"));
        [line.trim_end().to_owned()].into_iter().chain(constant).collect()
    }
}

fn item_of(statement: Stmt) -> Option<Item> {
    match statement {
        Stmt::Item(item) => Some(item),
        Stmt::Macro(call) => syn::parse2(call.into_token_stream()).ok(),
        _ => None,
    }
}

fn brackets(fields: &Fields, inside: &str) -> String {
    match fields {
        Fields::Named(_) => format!(" {{{inside}}}"),
        Fields::Unnamed(_) => format!("({inside})"),
        Fields::Unit => String::new(),
    }
}

fn public_type(item: &Item) -> Option<String> {
    let (visibility, attributes, name) = match item {
        Item::Struct(item) => (&item.vis, &item.attrs, &item.ident),
        Item::Enum(item) => (&item.vis, &item.attrs, &item.ident),
        Item::Type(item) => (&item.vis, &item.attrs, &item.ident),
        _ => return None,
    };
    is_public(visibility, attributes).then(|| name.to_string())
}

fn is_public(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    let hides = |attribute: &Attribute| {
        attribute.path().is_ident("doc")
            && attribute.parse_args::<syn::Ident>().is_ok_and(|word| word == "hidden")
    };
    matches!(visibility, Visibility::Public(_)) && !attributes.iter().any(hides)
}

//! The option `rename` for variants and fields, and the check that each `rename` had an effect.

use super::{Field, Lowerer, Model, Payload, Shape};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::options::Key;
use rustc_hash::FxHashSet;

impl Lowerer<'_, '_> {
    /// Every path is looked up among the names as they were, so two members can swap theirs.
    pub(super) fn rename_members(&mut self) -> Result<(), Diagnostic> {
        if self.graph.renamed_members.is_empty() {
            return Ok(());
        }
        let before = member_paths(&self.model);
        let mut names = member_names(&mut self.model);
        for (path, name) in &self.graph.renamed_members {
            let path: String = path.split_whitespace().collect();
            let Some(position) = before.iter().position(|known| *known == path) else {
                let known = Vec::from_iter(before.iter().map(String::as_str));
                let error = Key::Rename.error(format!("there is no variant or field `{path}`"));
                return Err(error.help(did_you_mean(&path, &known)));
            };
            names[position].clone_from(name);
        }
        let mut seen = FxHashSet::default();
        match member_paths(&self.model).into_iter().find(|path| !seen.insert(path.clone())) {
            Some(path) => Err(Key::Rename
                .error(format!("two members would be `{path}`"))
                .help("choose another name")),
            None => Ok(()),
        }
    }

    pub(super) fn check_renames(&self) -> Result<(), Diagnostic> {
        let mut renamed = self
            .graph
            .nodes
            .iter()
            .filter_map(|node| Some((node, node.custom.rename.as_ref()?)))
            .peekable();
        if renamed.peek().is_none() {
            return Ok(());
        }
        let (model, members) = (&self.model, member_paths(&self.model));
        let types = model
            .order
            .iter()
            .map(|id| &*model[*id].name)
            .chain(model.aliases.iter().map(|alias| &*alias.name));
        let names: FxHashSet<&str> =
            types.chain(members.iter().filter_map(|path| path.rsplit("::").next())).collect();
        let is_unused =
            |name: &str| !names.contains(name) && !names.contains(&*self.speller.snake(name));
        let is_elsewhere =
            |document: &str| !self.options.extern_path.is_empty() && !document.is_empty();
        match renamed.find(|(node, name)| is_unused(name) && !is_elsewhere(&node.origin.document)) {
            Some((node, name)) => Err(Key::Rename
                .error(format!("nothing is named `{name}`, because this schema has no type of its own"))
                .at(node.origin.span, &node.origin.pointer)
                .help("select a variant or a field by its Rust name, as in `Type::Variant` or `Type::field`")),
            None => Ok(()),
        }
    }
}

/// `Type::field`, `Type::Variant` and `Type::Variant::field`.
fn member_paths(model: &Model) -> Vec<String> {
    let fields = |owner: &str, fields: &[Field]| {
        Vec::from_iter(fields.iter().map(|field| format!("{owner}::{}", field.name)))
    };
    let mut paths = Vec::new();
    for definition in used(model)
        .into_iter()
        .zip(&model.types)
        .filter_map(|(is_used, own)| is_used.then_some(own))
    {
        match &definition.shape {
            Shape::Struct(record) => paths.extend(fields(&definition.name, &record.fields)),
            Shape::Enum(shape) => {
                for variant in &shape.variants {
                    let path = format!("{}::{}", definition.name, variant.name);
                    paths.push(path.clone());
                    if let Payload::Record(record) = &variant.payload {
                        paths.extend(fields(&path, &record.fields));
                    }
                }
            }
            _ => {}
        }
    }
    paths
}

/// In the order of [`member_paths`].
fn member_names(model: &mut Model) -> Vec<&mut String> {
    let mut names = Vec::new();
    for definition in used(model)
        .into_iter()
        .zip(&mut model.types)
        .filter_map(|(is_used, own)| is_used.then_some(own))
    {
        match &mut definition.shape {
            Shape::Struct(record) => {
                names.extend(record.fields.iter_mut().map(|field| &mut field.name))
            }
            Shape::Enum(shape) => {
                for variant in &mut shape.variants {
                    names.push(&mut variant.name);
                    if let Payload::Record(record) = &mut variant.payload {
                        names.extend(record.fields.iter_mut().map(|field| &mut field.name));
                    }
                }
            }
            _ => {}
        }
    }
    names
}

fn used(model: &Model) -> Vec<bool> {
    let mut is_used = vec![false; model.types.len()];
    model.order.iter().for_each(|id| is_used[id.0] = true);
    is_used
}

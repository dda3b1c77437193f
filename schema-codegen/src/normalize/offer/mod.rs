//! What the root files offer to be generated, and which of it is wanted.

mod children;
mod fields;
mod generics;
mod nodes;
mod only;
mod pointers;
mod scoped;
#[cfg(test)]
mod tests;

pub(super) use only::ends_in_segments;

use super::operations::{Catalog, Part, foreign_note};
use crate::diagnostic::{Diagnostic, code};
use crate::load::{Document, Flavour, Json, Location, Registry, manifests, pointer};
use crate::options::{Change, Options};
use crate::source::Span;

/// Something that can get a type without being referred to.
struct Offer {
    /// Position in `Registry::documents`.
    document: usize,
    name: String,
    at: Location,
    kind: Kind,
    is_wanted: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// A whole file, or a version of a custom resource.
    Root,
    /// With the span of its key.
    Definition(Span),
    /// Positions in `Catalog::entries`, and in that entry's `parts`.
    Part(usize, usize),
    /// Any other schema, which `only` points at.
    Inner,
    /// One that `rename` points at. It is wanted if nothing else leads to it.
    Renamed,
}

pub(super) struct Offers {
    all: Vec<Offer>,
    catalog: Catalog,
    /// Of the operations that are wanted, and of the files that give no type.
    pub faults: Vec<Diagnostic>,
}

impl Offers {
    pub fn of(registry: &mut Registry, options: &Options) -> Result<Offers, Vec<Diagnostic>> {
        let wants_all = options.only.is_empty();
        // Whoever points at each schema of an AsyncAPI document gets just those, named by their paths.
        let is_by_pointer = !wants_all && pointers::all_lead_to_schemas(registry, &options.only);
        let is_listed = |document: &Document| match document.is_asyncapi {
            true => !is_by_pointer,
            false => document.is_openapi && (options.edition.types_for_operations || !wants_all),
        };
        let catalog = Catalog::of(registry, options, is_listed).map_err(|error| vec![error])?;
        let mut offers = Offers { all: Vec::new(), catalog, faults: Vec::new() };
        let roots = registry.documents.iter().cloned().enumerate().filter(|(_, it)| it.is_root);
        for (index, document) in Vec::from_iter(roots) {
            if !document.is_asyncapi || is_listed(&document) {
                let notes = offers.add_document(index, &document, registry);
                offers.faults.extend(notes.into_iter().filter(|_| wants_all));
            }
        }
        if !wants_all {
            let errors = offers.choose(registry, options);
            return if errors.is_empty() { Ok(offers) } else { Err(errors) };
        }
        offers.all.iter_mut().for_each(|offer| offer.is_wanted = true);
        offers
            .faults
            .extend(offers.catalog.entries.iter().flat_map(|it| it.faults.iter().cloned()));
        for selected in &options.selected {
            if matches!(selected.change, Change::Rename(_)) {
                offers.add_inner(registry, &selected.selector, Kind::Renamed);
            }
        }
        for (index, document) in registry.documents.iter().enumerate().filter(|(_, d)| d.is_root) {
            let is_empty = offers.all.iter().all(|offer| offer.document != index);
            offers.faults.extend(is_empty.then(|| no_types(document, options)));
            offers.faults.extend(versions_without_schema(document));
        }
        Ok(offers)
    }

    /// Gives a note for each definition that is not JSON Schema.
    fn add_document(
        &mut self,
        index: usize,
        document: &Document,
        registry: &mut Registry,
    ) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        let mut offer = |name: &str, pointer: String, json: &Json, kind: Kind| {
            let (name, at) = (name.to_owned(), registry.locate(document.resource, pointer, json));
            match registry.asyncapi_schema(at.clone(), None) {
                Ok(at) => {
                    self.all.push(Offer { document: index, name, at, kind, is_wanted: false })
                }
                Err(foreign) => notes.push(foreign_note(&foreign, &at)),
            }
        };
        if document.is_schema() {
            let title = document.root.text("title").filter(|it| it.contains(char::is_alphanumeric));
            offer(title.unwrap_or(document.stem()), String::new(), &document.root, Kind::Root);
        }
        for version in &document.versions {
            offer(&version.name, version.pointer.clone(), &version.schema, Kind::Root);
        }
        for container in document.containers() {
            let members = document.root.at(container).into_iter().flat_map(Json::members);
            // Notes such as `"$comment": "..."` stand among the definitions of real files.
            for member in members.filter(|member| member.value.may_be_schema()) {
                let (pointer, kind) =
                    (pointer::join(container, &member.key), Kind::Definition(member.key_span));
                offer(&member.key, pointer, &member.value, kind);
            }
        }
        for (position, entry) in self.catalog.entries.iter().enumerate() {
            let parts = entry.parts.iter().enumerate().filter(|_| entry.document == index);
            self.all.extend(parts.map(|(part, Part { name, at, .. })| {
                let (name, at, kind) = (name.clone(), at.clone(), Kind::Part(position, part));
                Offer { document: index, name, at, kind, is_wanted: false }
            }));
        }
        notes
    }
}

/// OpenAPI 3 documents without schemas have always compiled, so for them it is a warning.
fn no_types(document: &Document, options: &Options) -> Diagnostic {
    let container = document.containers().concat();
    let has_operations = ["paths", "webhooks"]
        .iter()
        .any(|key| document.root.get(key).is_some_and(|all| all.members().next().is_some()));
    let (others, help) = match options.edition.types_for_operations {
        _ if document.is_asyncapi => (
            " in JSON Schema, and no message has such a payload",
            "check that this is the whole description; Avro and other languages get no types",
        ),
        true => {
            (", and no operation has a body or a query", "check that this is the whole description")
        }
        false if has_operations => ("", "with `edition = 2`, its operations get types"),
        false => ("", "check that this is the whole description"),
    };
    let message = format!("this description gives no type: `{container}` has no schema{others}");
    let found = match document.dialect.flavour {
        Flavour::Swagger => Diagnostic::error(code::NO_TYPES, message),
        _ => Diagnostic::warning(code::NO_TYPES, message),
    };
    found.at(document.root.span, "").help(help)
}

fn versions_without_schema(document: &Document) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for (at, definition) in manifests::definitions(&document.root) {
        let mut versions = manifests::listed_versions(definition);
        versions.retain(|(_, path)| definition.at(path).is_none());
        found.extend(versions.into_iter().map(|(version, _)| {
            let name = format!("{} {version}", manifests::kind(definition));
            let message =
                format!("`{}` has no `{}` to give it a type", name.trim(), manifests::SCHEMA_KEY);
            (Diagnostic::warning(code::NO_TYPES, message).at(definition.span, &at)).help(
                "use the manifest that has the schemas; some projects also publish one without",
            )
        }));
    }
    found
}

//! Selectors that are JSON pointers.

use super::only::Picked;
use super::{Kind, Offer, Offers};
use crate::load::{
    COMPONENTS, Document, Holds, Location, Registry, asyncapi, manifests, openapi, pointer,
};
use crate::normalize::operations::Shape;

impl Offers {
    /// A schema, or else all that is offered inside what the pointer leads to.
    pub(super) fn pick_by_pointer(
        &mut self,
        registry: &mut Registry,
        selector: &str,
    ) -> Option<Picked> {
        let offers = self.add_inner(registry, selector, Kind::Inner);
        let mut picked = Picked { offers, entries: Vec::new() };
        if picked.offers.is_empty() {
            for (document, at) in targets(registry, selector, true) {
                let is_inside = |owner, inner: &str| {
                    owner == document && pointer::is_within(inner, &at.pointer)
                };
                let is_here = |offer: &Offer| {
                    offer.at.resource == at.resource || !matches!(offer.kind, Kind::Part(..))
                };
                let inside = self.those(
                    |offer| is_here(offer) && is_inside(offer.document, &offer.at.pointer),
                    |entry| is_inside(entry.document, &entry.pointer),
                );
                picked.offers.extend(inside.offers);
                picked.entries.extend(inside.entries);
            }
        }
        picked.if_any()
    }

    /// The positions of the schemas that a selector points at. Those not on offer are added.
    pub(super) fn add_inner(
        &mut self,
        registry: &mut Registry,
        selector: &str,
        kind: Kind,
    ) -> Vec<usize> {
        let mut positions = Vec::new();
        for (document, at) in targets(registry, selector, kind == Kind::Inner) {
            if !is_schema(registry, &at) {
                continue;
            }
            let Ok(at) = registry.asyncapi_schema(at, None) else { continue };
            let file = registry.document(at.resource);
            let is_same =
                |other: &Location| other.pointer == at.pointer && other.json.span == at.json.span;
            let known = self.all.iter().position(|offer| match offer.kind {
                Kind::Part(entry, part) => {
                    matches!(&self.catalog.entries[entry].parts[part].shape, Shape::Schema(it) if is_same(it))
                }
                _ => is_same(&offer.at),
            });
            positions.push(known.unwrap_or(self.all.len()));
            if known.is_none() {
                let is_root =
                    |offer: &&Offer| offer.kind == Kind::Root && offer.document == document;
                let mut roots = self.all.iter().filter(is_root).filter(|_| file.is_root);
                let root = roots.find(|root| pointer::is_within(&at.pointer, &root.at.pointer));
                let is_defined = file
                    .containers()
                    .iter()
                    .chain(&[COMPONENTS])
                    .any(|it| pointer::is_within(&at.pointer, it));
                let (outer, skipped) = match root {
                    _ if is_defined || file.is_openapi => ("", 0),
                    Some(root) => (root.name.as_str(), root.at.pointer.len()),
                    None => (file.stem(), 0),
                };
                let rest = self
                    .catalog
                    .name_by_path(&(at.json.span.file, at.pointer[skipped..].to_owned()));
                let name = format!("{outer} {rest}").trim().to_owned();
                self.all.push(Offer { document, name, at, kind, is_wanted: false });
            }
        }
        positions
    }

    pub(super) fn pointer_help(&self, registry: &mut Registry, selector: &str) -> String {
        let first = registry.documents[0].resource;
        let is_path =
            |label: &&String| label.split_once(' ').is_some_and(|(_, path)| path == selector);
        if let Some(label) = self.catalog.entries.iter().flat_map(|it| &it.labels).find(is_path) {
            return format!("did you mean `{label}`?");
        }
        match registry.resolve(first, &as_reference(selector)) {
            Ok(_) => "it leads to no schema, and to nothing that holds any".to_owned(),
            Err(error) => [Some(error.message), error.help]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join("; "),
        }
    }
}

pub(super) fn all_lead_to_schemas(registry: &mut Registry, selectors: &[String]) -> bool {
    selectors.iter().all(|selector| {
        targets(registry, selector, false).iter().any(|(_, at)| is_schema(registry, at))
    })
}

fn is_schema(registry: &Registry, at: &Location) -> bool {
    at.json.may_be_schema() && holds_a_schema(registry.document(at.resource), &at.pointer)
}

fn as_reference(selector: &str) -> String {
    if selector.starts_with('/') { format!("#{selector}") } else { selector.to_owned() }
}

/// What a selector leads to, each with the position of the root that it is generated with.
fn targets(registry: &mut Registry, selector: &str, may_load: bool) -> Vec<(usize, Location)> {
    let reference = as_reference(selector);
    let Some((file, fragment)) = reference.split_once('#') else { return Vec::new() };
    let is_meant = |it: &Document| it.is_root && [&it.label[..], &it.file_name, ""].contains(&file);
    let documents = registry.documents.iter().enumerate();
    let roots: Vec<_> =
        documents.filter(|(_, it)| is_meant(it)).map(|(at, it)| (at, it.resource)).collect();
    if roots.is_empty() && may_load {
        let first = registry.documents[0].resource;
        return Vec::from_iter(registry.resolve(first, &reference).ok().map(|at| (0, at)));
    }
    let local = format!("#{fragment}");
    let resolve = |(index, resource)| Some((index, registry.resolve(resource, &local).ok()?));
    roots.into_iter().filter_map(resolve).collect()
}

/// Whether the value at a pointer stands where a schema does.
fn holds_a_schema(document: &Document, path: &str) -> bool {
    if document.is_asyncapi {
        let starts_schema = |outer: &str| {
            outer.rsplit_once('/').is_some_and(|(container, key)| {
                let is_in_binding = container.contains("/bindings/");
                container == COMPONENTS
                    || asyncapi::SCHEMA_KEYS.contains(&key)
                    || key == "schema"
                    || is_in_binding
            })
        };
        return pointer::ancestors(path).any(starts_schema);
    }
    let starts_schema = |outer: &&str| match outer.rsplit_once('/') {
        _ if document.is_schema() => outer.is_empty(),
        Some((container, key)) => {
            document.containers().contains(&container)
                || document.is_openapi && openapi::SCHEMA_KEYS.contains(&key)
                || key == manifests::SCHEMA_KEY
        }
        None => false,
    };
    let Some(start) = pointer::ancestors(path).filter(starts_schema).last() else { return false };
    let mut names_follow = false;
    for segment in pointer::segments(&path[start.len()..]) {
        let holds = document.dialect.holds(&segment);
        let is_keyword = !names_follow && segment.parse::<usize>().is_err();
        // A plain file may keep its schemas under any key.
        if is_keyword && holds == Holds::Data && !document.is_schema() {
            return false;
        }
        names_follow = is_keyword && holds == Holds::NamedSchemas;
    }
    !names_follow
}

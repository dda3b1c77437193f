//! `$ref`, `$dynamicRef` and `$recursiveRef`.

use super::operations::foreign_note;
use super::reader::Reader;
use crate::diagnostic::{Diagnostic, code};
use crate::graph::Place;
use crate::load::{Document, Flavour, Holds, Location, Member, asyncapi, pointer, uri};
use crate::options::Draft;
use crate::source::Span;

impl Reader<'_, '_, '_> {
    pub fn reference(&mut self, member: &Member) {
        if !matches!(&*member.key, "$ref" | "$dynamicRef" | "$recursiveRef") {
            return;
        }
        let Some(text) = self.expect(member, "a string", member.value.as_str()) else { return };
        let Some(mut target) = self.resolve(text, member.value.span, self.pointer(member)) else {
            return;
        };
        if &*member.key != "$ref" {
            target = self.redirect(target, uri::decode(uri::split_fragment(text).1));
        }
        let id = self.pass.node_at(target, self.scope, None);
        self.node.references.push(id);
    }

    pub fn resolve(&mut self, reference: &str, span: Span, pointer: String) -> Option<Location> {
        let error = match self.pass.registry.resolve(self.at.resource, reference) {
            Ok(target) if target.json.may_be_schema() => return self.in_its_language(target),
            Ok(target) => Diagnostic::error(
                code::UNRESOLVED_REF,
                format!("`{reference}` leads to {}, which is no schema", target.json.describe()),
            ),
            Err(error) => error,
        };
        if let Some(target) = self.definition_meant(reference).filter(|_| error.span.is_none()) {
            let meant = format!("#{}", target.pointer);
            let message = format!(
                "`{reference}` leads nowhere from here, and is read as the document's `{meant}`"
            );
            let help = match meant == reference {
                true => "remove the `$id` around it".to_owned(),
                false => format!("write `{meant}`"),
            };
            self.fault(
                Diagnostic::warning(code::INVALID_KEYWORD, message).at(span, pointer).help(help),
            );
            return Some(target);
        }
        let loaded = self.pass.registry.documents.len();
        self.pass.loaded_at_first_miss.get_or_insert(loaded);
        self.fault(if error.span.is_some() { error } else { error.at(span, pointer) });
        None
    }

    /// A reference to a schema in Avro or the like accepts anything.
    fn in_its_language(&mut self, target: Location) -> Option<Location> {
        let schema = self.pass.registry.asyncapi_schema(target.clone(), None);
        schema.map_err(|foreign| self.fault(foreign_note(&foreign, &target))).ok()
    }

    /// In an API description, `Pet` and a pointer to where another version of OpenAPI keeps `Pet`
    /// can only mean that definition.
    fn definition_meant(&self, reference: &str) -> Option<Location> {
        let registry = &self.pass.registry;
        let document = Some(registry.document(self.at.resource)).filter(|it| it.is_openapi)?;
        let containers = ["#/definitions/", "#/components/schemas/", "#/$defs/"];
        let key = containers.iter().find_map(|it| reference.strip_prefix(it)).unwrap_or(reference);
        let pointer = format!("{}/{}", document.containers().first()?, uri::decode(key));
        let json =
            document.root.at(&pointer).filter(|json| json.may_be_schema() && !key.contains('/'))?;
        Some(registry.locate(document.resource, pointer, json))
    }

    /// `"$recursiveRef": "#"` in draft 2020-12, which has dropped it. It means the nearest schema
    /// around it with `$recursiveAnchor`, and else the outermost one.
    pub fn stray_recursive_ref(&mut self) {
        let (options, dialect) = (self.pass.options, self.dialect);
        let is_read =
            options.lenient || dialect.openapi && options.edition.recursive_ref_in_openapi;
        let member = self.at.json.as_object().and_then(|object| object.member("$recursiveRef"));
        let Some(member) = member.filter(|it| is_read && it.value.as_str() == Some("#")) else {
            return;
        };
        if dialect.draft != Draft::Draft2020 || dialect.asserts("$recursiveRef") {
            return;
        }
        let registry = &self.pass.registry;
        let (document, resource) =
            (registry.document(self.at.resource), &registry[self.at.resource].root);
        let is_meant = |outer: &&str| {
            let container = outer.rsplit_once('/').map_or("", |(container, _)| container);
            document.root.at(outer).is_some_and(|json| json.is_set("$recursiveAnchor"))
                || document.is_openapi && document.containers().contains(&container)
                || *outer == resource.pointer && (document.is_schema() || !outer.is_empty())
        };
        let Some(outer) = pointer::ancestors(&self.at.pointer).find(is_meant) else { return };
        let Some(json) = document.root.at(outer) else { return };
        let target = registry.locate(self.at.resource, outer.to_owned(), json);
        let message = format!(
            "draft 2020-12 has no `$recursiveRef`, so it is read as a reference to `#{outer}`"
        );
        let warning = Diagnostic::warning(code::INVALID_KEYWORD, message).help("write `$ref`");
        self.fault(warning.at(member.key_span, self.pointer(member)));
        let id = self.pass.node_at(target, self.scope, None);
        self.node.references.push(id);
    }

    /// A reference is dynamic only where its plain target declares the anchor as dynamic. It then
    /// goes to the outermost resource in scope that does so too.
    fn redirect(&mut self, target: Location, anchor: String) -> Location {
        let registry = &self.pass.registry;
        if !registry[target.resource].dynamic_anchors.contains_key(&anchor) {
            return target;
        }
        let outermost = self.pass.scopes.binding(self.scope, &anchor);
        let redirected =
            outermost.and_then(|id| registry[id].dynamic_anchors.get(&anchor)).cloned();
        self.pass.dynamic_references.push((self.id, anchor));
        redirected.unwrap_or(target)
    }
}

/// The place of a subschema whose parent is not compiled: the last key on its way that is a name
/// and not a keyword or an index.
pub(super) fn place_of_target(at: &Location, document: &Document) -> Place {
    if at.pointer.is_empty() {
        return Place::File(document.stem().to_owned());
    }
    let (mut name, mut names_follow, mut json) = (None, false, Some(&document.root));
    for segment in pointer::segments(&at.pointer) {
        // The `schema` of a multi-format schema has the name of the object around it.
        if !names_follow
            && json.is_some_and(asyncapi::is_multi_format)
            && document.dialect.flavour == Flavour::AsyncApi
        {
            json = json.and_then(|json| json.step(&segment));
            continue;
        }
        let in_array = json.is_some_and(|json| json.as_array().is_some());
        json = json.and_then(|json| json.step(&segment));
        let holds = if names_follow { Holds::Data } else { document.dialect.holds(&segment) };
        names_follow = holds == Holds::NamedSchemas || (!names_follow && segment == "schemas");
        if holds == Holds::Data && !in_array {
            name = Some(segment);
        }
    }
    Place::Definition(name.map_or_else(|| document.stem().to_owned(), Into::into))
}

//! `$ref`, `$dynamicRef` and `$recursiveRef`.

use super::reader::Reader;
use crate::diagnostic::{Diagnostic, code};
use crate::graph::Place;
use crate::load::{Document, Holds, Location, Member, pointer, uri};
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
            Ok(target) if target.json.as_object().is_some() || target.json.as_bool().is_some() => {
                return Some(target);
            }
            Ok(target) => Diagnostic::error(
                code::UNRESOLVED_REF,
                format!("`{reference}` leads to {}, which is no schema", target.json.describe()),
            ),
            Err(error) => error,
        };
        let loaded = self.pass.registry.documents.len();
        self.pass.loaded_at_first_miss.get_or_insert(loaded);
        self.fault(if error.span.is_some() { error } else { error.at(span, pointer) });
        None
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

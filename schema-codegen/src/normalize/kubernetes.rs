//! The keywords that Kubernetes adds to OpenAPI.

use super::reader::Reader;
use crate::graph::{Integer, Literal, Node, Types};
use crate::load::manifests::api_version;
use crate::load::{Flavour, Json};
use schema_runtime::__private::{Kind, Kinds};

/// The API server needs both members, so a new value gets them. They judge no document.
pub(super) fn note_resource(node: &mut Node, api_version: &str, kind: &str) {
    for (key, value) in [("apiVersion", api_version), ("kind", kind)] {
        node.notes.tags.push((key.to_owned(), vec![Literal::String(value.to_owned())]));
    }
}

impl Reader<'_, '_, '_> {
    pub fn kubernetes(&mut self) {
        let (json, is_lenient) = (&self.at.json, self.pass.options.lenient);
        if matches!(self.dialect.flavour, Flavour::Standard | Flavour::AsyncApi) && !is_lenient {
            return;
        }
        // Swagger has no unions, so Kubernetes writes `type: string` beside the format there.
        // Only `lenient` may overrule that `type`.
        let is_either = json.is_set("x-kubernetes-int-or-string")
            || json.text("format") == Some("int-or-string");
        if is_either && (is_lenient || self.dialect.flavour == Flavour::Kubernetes) {
            let null = self.node.types.map_or(Kinds::NONE, |it| it.kinds & Kinds::only(Kind::Null));
            let kinds = Kinds::only(Kind::Number) | Kinds::only(Kind::String) | null;
            self.node.types = Some(Types { kinds, integer: Some(Integer::ByValue) });
        }
        if let Some([only]) = json.get("x-kubernetes-group-version-kind").and_then(Json::as_array)
            && let [Some(group), Some(version), Some(kind)] =
                ["group", "version", "kind"].map(|key| only.text(key))
        {
            note_resource(&mut self.node, &api_version(group, version), kind);
        }
        // In the description of a cluster's own API, the others only say how to merge.
        if self.dialect.openapi && self.dialect.flavour != Flavour::Kubernetes {
            return;
        }
        self.node.array.unique |= json.text("x-kubernetes-list-type") == Some("set");
        if json.is_set("x-kubernetes-embedded-resource") {
            ["apiVersion", "kind"].into_iter().for_each(|name| self.require_text(name));
        }
    }

    fn require_text(&mut self, name: &str) {
        if self.node.object.properties.iter().all(|(declared, _)| declared != name) {
            let types = Some(Types { kinds: Kinds::only(Kind::String), integer: None });
            let text = self.pass.synthetic(self.id, Node { types, ..Node::default() });
            self.node.object.properties.push((name.to_owned(), text));
        }
        if self.node.object.required.iter().all(|required| required != name) {
            self.node.object.required.push(name.to_owned());
        }
    }
}

//! The schemas in a file of Kubernetes manifests.

use super::Json;
use std::collections::{HashMap, HashSet};

/// The member that holds the schema of a custom resource.
pub(crate) const SCHEMA_KEY: &str = "openAPIV3Schema";

/// One version of a custom resource.
#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub kind: String,
    pub api_version: String,
    /// The kind, with the group and the version as far as they tell it from another.
    pub name: String,
    /// That of its schema.
    pub pointer: String,
    pub schema: Json,
}

pub(crate) fn is_manifest(json: &Json) -> bool {
    json.text("apiVersion").is_some() && json.text("kind").is_some()
}

/// The CustomResourceDefinitions in a manifest, a `List` or an array of them, with their pointers.
pub(crate) fn definitions(root: &Json) -> Vec<(String, &Json)> {
    let (mut found, mut pending) = (Vec::new(), vec![(String::new(), root, false)]);
    while let Some((at, json, is_in_own_list)) = pending.pop() {
        let kind = json.text("kind").filter(|_| is_manifest(json));
        // The API server leaves the kind out of the items of a list of one kind.
        if kind == Some("CustomResourceDefinition") || is_in_own_list {
            found.push((at, json));
            continue;
        }
        let (at, list) = match json.get("items") {
            Some(items) if kind.is_some_and(|kind| kind.ends_with("List")) => {
                (at + "/items", items)
            }
            _ => (at, json),
        };
        let is_own_list = kind == Some("CustomResourceDefinitionList");
        let items = list.as_array().unwrap_or_default().iter().enumerate().rev();
        let items = items.filter(|(_, item)| item.as_object().is_some());
        pending.extend(items.map(|(index, item)| (format!("{at}/{index}"), item, is_own_list)));
    }
    found
}

/// Every version that has a schema, in the order of the text.
pub(super) fn versions(root: &Json) -> Vec<Version> {
    let definitions = definitions(root);
    let mut groups = HashMap::<_, HashSet<_>>::new();
    for (_, definition) in &definitions {
        groups.entry(kind(definition)).or_default().insert(group(definition));
    }
    let mut found = Vec::new();
    for (at, definition) in definitions {
        let kind = kind(definition);
        let group = if groups[kind].len() > 1 { group(definition) } else { "" };
        let listed = listed_versions(definition);
        for (version, path) in &listed {
            let Some(schema) = definition.at(path) else { continue };
            let api_version = api_version(self::group(definition), version);
            let version = if listed.len() > 1 { version } else { "" };
            let name = format!("{} {kind} {version}", group.replace('.', " ")).trim().to_owned();
            let (kind, pointer) = (kind.to_owned(), format!("{at}{path}"));
            found.push(Version { kind, api_version, name, pointer, schema: schema.clone() });
        }
    }
    found
}

/// Each version's name, and where in the definition its schema belongs. In `v1beta1`, the versions
/// without one of their own share `validation`.
pub(crate) fn listed_versions(definition: &Json) -> Vec<(&str, String)> {
    let shared = format!("/spec/validation/{SCHEMA_KEY}");
    let listed = definition.at("/spec/versions").and_then(Json::as_array).unwrap_or_default();
    if listed.is_empty() {
        return vec![(label(definition.at("/spec/version")), shared)];
    }
    let place = |(index, version): (usize, &Json)| {
        let own = format!("/spec/versions/{index}/schema/{SCHEMA_KEY}");
        let has_own = version.get("schema").and_then(|schema| schema.get(SCHEMA_KEY)).is_some();
        if has_own { own } else { shared.clone() }
    };
    let names = listed.iter().map(|version| label(version.get("name")));
    names.zip(listed.iter().enumerate().map(place)).collect()
}

pub(crate) fn kind(definition: &Json) -> &str {
    let kind = label(definition.at("/spec/names/kind"));
    if kind.is_empty() { "Resource" } else { kind }
}

/// The core group has no name.
pub(crate) fn api_version(group: &str, version: &str) -> String {
    if group.is_empty() { version.to_owned() } else { format!("{group}/{version}") }
}

fn group(definition: &Json) -> &str {
    label(definition.at("/spec/group"))
}

/// Kubernetes takes no longer name, and each version repeats those of its definition.
fn label(json: Option<&Json>) -> &str {
    json.and_then(Json::as_str).filter(|text| text.len() <= 253).unwrap_or_default()
}

//! What vendors' extensions say about the values of an enum.

use super::reader::Reader;
use crate::graph::{Literal, ValueNote};
use crate::load::Json;

/// Each is a list in the order of the values, or an object by value.
const NAMES: [&str; 3] = ["x-enum-varnames", "x-enumNames", "x-enum-names"];
const DESCRIPTIONS: [&str; 2] = ["x-enum-descriptions", "x-enumDescriptions"];

impl Reader<'_, '_, '_> {
    /// These are no keywords, so one that is malformed is left out like any unknown one.
    pub fn enum_notes(&mut self) {
        let (json, node) = (&self.at.json, &mut self.node);
        let extensible = json.get("x-extensible-enum").and_then(Json::as_array).unwrap_or_default();
        let of_microsoft = json.get("x-ms-enum");
        let described = of_microsoft
            .and_then(|extension| extension.get("values")?.as_array())
            .unwrap_or_default();
        node.notes.known_values.extend(
            extensible.iter().map(|entry| entry.get("value").unwrap_or(entry).to_literal()),
        );
        node.notes.value_notes.extend(described.iter().chain(extensible).filter_map(note_of_entry));

        let written = json
            .get("enum")
            .and_then(Json::as_array)
            .map(|values| values.iter().map(Json::to_literal).collect());
        let values: Vec<Literal> = written.unwrap_or_else(|| node.notes.known_values.clone());
        for (position, value) in values.into_iter().enumerate() {
            let text_under = |keywords: &[&str]| {
                let texts = keywords.iter().find_map(|keyword| json.get(keyword))?;
                let text = match (texts.as_array(), &value) {
                    (Some(list), _) => list.get(position),
                    (None, Literal::String(key)) => texts.get(key),
                    (None, other) => texts.get(&other.to_string()),
                };
                text?.as_str().filter(|text| !text.trim().is_empty()).map(str::to_owned)
            };
            let (name, description) = (text_under(&NAMES), text_under(&DESCRIPTIONS));
            if name.is_some() || description.is_some() {
                node.notes.value_notes.push(ValueNote { value, name, description });
            }
        }

        let Some(extension) = of_microsoft else { return };
        if let Some(name) = extension.get("name").and_then(Json::as_str) {
            node.notes.title.get_or_insert_with(|| name.to_owned());
        }
        if extension.get("modelAsString").and_then(Json::as_bool) == Some(true) {
            node.open_enumeration();
        }
    }
}

/// From `{"value": 1, "name": "Dry", "description": "..."}`.
fn note_of_entry(entry: &Json) -> Option<ValueNote> {
    let text = |key| entry.get(key)?.as_str().map(str::to_owned);
    Some(ValueNote {
        value: entry.get("value")?.to_literal(),
        name: text("name"),
        description: text("description"),
    })
}

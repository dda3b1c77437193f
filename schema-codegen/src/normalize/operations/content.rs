//! Request bodies and responses.

use super::names::status_name;
use super::{Lister, Operation, Part, Shape, words};
use crate::load::{Json, Location, Member};

/// The media types that get a type, the one that takes the plain name first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Media {
    Json,
    /// `application/problem+json`.
    BasedOnJson,
    /// `*/*`.
    Any,
    Form,
    Multipart,
}

impl Media {
    fn of(name: &str) -> Option<Media> {
        Some(match essence(name).as_str() {
            "application/json" => Media::Json,
            name if name.ends_with("+json") || name.ends_with("/json") => Media::BasedOnJson,
            "*/*" | "application/*" => Media::Any,
            "application/x-www-form-urlencoded" => Media::Form,
            "multipart/form-data" => Media::Multipart,
            _ => return None,
        })
    }

    /// `*/*` with the schema `{}` stands for raw bytes, and a closed form without fields for no body.
    fn holds_nothing(self, schema: &Json) -> bool {
        let is_blank = |member: &Member| match &*member.key {
            "type" | "additionalProperties" => true,
            key => key == "properties" && member.value.members().next().is_none(),
        };
        let is_closed = schema.get("additionalProperties").and_then(Json::as_bool) == Some(false);
        match self {
            Media::Json | Media::BasedOnJson => false,
            Media::Any => schema.members().next().is_none(),
            Media::Form | Media::Multipart => is_closed && schema.members().all(is_blank),
        }
    }
}

/// A media type without its parameters.
fn essence(name: &str) -> String {
    name.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

/// `star` for `application/vnd.github.v3.star+json`.
fn last_word(name: &str) -> String {
    words(essence(name).trim_end_matches("+json").rsplit(['/', '.']).next().unwrap_or_default())
}

fn is_a_file(schema: &Json) -> bool {
    schema.text("type") == Some("file") || schema.text("format") == Some("binary")
}

impl Lister<'_, '_> {
    /// The first success with a body is `XResponse`. The others have their status before `Response`.
    pub(super) fn responses(&mut self, operation: &Operation) {
        let Operation { name, label, at, .. } = operation;
        let mut responses = self.members(at, "responses");
        // `200` sorts before `2XX`, and that before `default`.
        responses.sort_by(|(a, _), (b, _)| a.cmp(b));
        let lists_success = responses.iter().any(|(status, _)| status.starts_with(['1', '2', '3']));
        let mut has_main = false;
        for (status, response) in responses {
            let is_success = status.starts_with('2') || status == "default" && !lists_success;
            let is_main = is_success && !has_main;
            let name = if is_main {
                format!("{name} Response")
            } else {
                format!("{name} {} Response", status_name(&status))
            };
            let status = words(&status);
            let about = format!("The `{status}` response of `{label}`.");
            has_main |= self.body(&name, &about, &response) && is_main;
        }
    }

    /// Adds the parts for a request body, a response or a parameter that is a whole body or query.
    /// Tells whether there are any.
    pub(super) fn body(&mut self, name: &str, about: &str, written: &Location) -> bool {
        let Some(body) = self.follow(written) else { return false };
        let schemas = match self.is_swagger {
            true => Vec::from_iter(self.child(&body, "schema").map(|it| (String::new(), it))),
            false => self.schemas_by_media_type(&body),
        };
        let before = self.entry.parts.len();
        for (suffix, schema) in schemas.into_iter().filter(|(_, it)| !is_a_file(&it.json)) {
            let name = format!("{name} {suffix}").trim_end().to_owned();
            let own = written.json.text("description").or(body.json.text("description"));
            let description =
                format!("{about}\n\n{}", own.unwrap_or_default()).trim_end().to_owned();
            self.bytes += name.len() + description.len();
            self.catalog.names.entry(schema.address()).or_insert_with(|| name.clone());
            let (at, shape) = (written.clone(), Shape::Schema(schema));
            self.entry.parts.push(Part { name, description, at, shape });
        }
        self.entry.parts.len() > before
    }

    /// The schemas under `content`, each with what its name ends in.
    fn schemas_by_media_type(&mut self, body: &Location) -> Vec<(String, Location)> {
        let (mut whole, mut items) = (Vec::new(), None);
        for (name, written) in self.members(body, "content") {
            let Some(media) = self.follow(&written) else { continue };
            items = items.or_else(|| self.child(&media, "itemSchema"));
            let Some((kind, schema)) = Media::of(&name).zip(self.child(&media, "schema")) else {
                continue;
            };
            if !kind.holds_nothing(&schema.json) {
                whole.push((kind, name, schema));
            }
        }
        whole.sort_by_key(|(kind, ..)| *kind);
        let (mut found, mut seen) = (Vec::new(), std::collections::HashSet::new());
        let has_several = whole.len() > 1;
        for (kind, name, schema) in whole {
            self.bytes += if has_several { schema.json.size() } else { 0 };
            let is_new =
                !has_several || !self.is_exhausted() && seen.insert(schema.json.to_literal());
            if found.is_empty() {
                found.push((String::new(), schema));
            } else if is_new && kind <= Media::BasedOnJson {
                found.push((last_word(&name), schema));
            }
        }
        found.extend(items.map(|schema| ("item".to_owned(), schema)));
        found
    }
}

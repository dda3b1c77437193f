//! Names for schemas that have none where they are written.

use super::Catalog;
use crate::load::{Address, pointer};

/// A longer text is no name, and would be repeated in every part of its operation.
const MOST_CHARACTERS: usize = 200;

pub(super) fn cut(text: &str) -> &str {
    &text[..text.char_indices().nth(MOST_CHARACTERS).map_or(text.len(), |(at, _)| at)]
}

/// `repos get` for `repos/get`. With a slash or a dot, only the end would count as the name.
pub(in crate::normalize) fn words(text: &str) -> String {
    let words = cut(text).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// `NotFound Response`, but not `ErrorResponse Response`.
pub(super) fn with_role(key: &str, role: &str) -> String {
    let name = words(key);
    let lower = name.to_lowercase();
    let is_said =
        [role, "RequestBody", "Request Body"].iter().any(|it| lower.ends_with(&it.to_lowercase()));
    if is_said { name } else { format!("{name} {role}") }
}

/// `Not Found` for `404`.
pub(super) fn status_name(status: &str) -> String {
    let name = match &*status.to_ascii_lowercase() {
        "200" => "Ok",
        "201" => "Created",
        "202" => "Accepted",
        "204" => "No Content",
        "206" => "Partial Content",
        "207" => "Multi Status",
        "301" => "Moved Permanently",
        "302" => "Found",
        "303" => "See Other",
        "304" => "Not Modified",
        "307" => "Temporary Redirect",
        "400" => "Bad Request",
        "401" => "Unauthorized",
        "402" => "Payment Required",
        "403" => "Forbidden",
        "404" => "Not Found",
        "405" => "Method Not Allowed",
        "406" => "Not Acceptable",
        "408" => "Request Timeout",
        "409" => "Conflict",
        "410" => "Gone",
        "412" => "Precondition Failed",
        "413" => "Too Large",
        "415" => "Unsupported Media Type",
        "422" => "Unprocessable",
        "429" => "Too Many Requests",
        "500" => "Internal Error",
        "501" => "Not Implemented",
        "502" => "Bad Gateway",
        "503" => "Unavailable",
        "504" => "Gateway Timeout",
        "2xx" => "Success",
        "3xx" => "Redirect",
        "4xx" => "Client Error",
        "5xx" => "Server Error",
        "default" => "Error",
        other => return format!("Status {}", words(other)),
    };
    name.to_owned()
}

impl Catalog {
    /// The name of a schema that a part or a parameter is made of.
    pub fn name(&self, address: &Address) -> Option<&str> {
        self.names.get(address).map(String::as_str)
    }

    /// A name for any schema: that of the nearest thing around it, and the keys from there.
    pub fn name_by_path(&self, (file, path): &Address) -> String {
        let named = |outer: &str| Some((self.name(&(*file, outer.to_owned()))?, outer.len()));
        let (outer, length) = pointer::ancestors(path).find_map(named).unwrap_or_default();
        let (mut name, mut before) = (outer.to_owned(), String::new());
        for segment in pointer::segments(&path[length..]) {
            let is_key = ["properties", "schemas", "definitions", "$defs"].contains(&&*before);
            let word = match &*segment {
                key if is_key => key,
                _ if before == "allOf" => "",
                "items" | "itemSchema" => "item",
                "additionalProperties" => "value",
                "anyOf" | "oneOf" => "variant",
                "requestBody" => "request",
                "responses" => "response",
                "properties" | "schemas" | "definitions" | "$defs" | "allOf" | "components"
                | "paths" | "content" | "schema" | "headers" => "",
                other => other,
            };
            name = format!("{name} {}", words(word)).trim().to_owned();
            before = if is_key { String::new() } else { segment.into_owned() };
        }
        name
    }
}

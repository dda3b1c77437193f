//! The frame of an OpenAPI or Swagger document.

use super::{Data, Dialect, Flavour, Json, Registry, pointer};
use crate::diagnostic::{Diagnostic, code};
use crate::options::Draft;

/// The members of a parameter, a header or a media type that hold a schema.
pub(crate) const SCHEMA_KEYS: [&str; 2] = ["schema", "itemSchema"];

impl Registry<'_> {
    /// `None` unless this is an OpenAPI or Swagger document.
    pub(super) fn openapi_dialect(&mut self, root: &Json, base: &str) -> Option<Dialect> {
        let is_schema = root.get("type").or(root.get("properties")).is_some();
        let field = root.get("openapi").or(root.get("swagger")).filter(|_| !is_schema)?;
        // YAML reads an unquoted `3.1` as a number.
        let number = || field.as_number().map(|number| number.to_string());
        let version = field.as_str().map(str::to_owned).or_else(number)?;
        if version.starts_with('2') {
            return Some(Dialect::like_openapi_3_0(Flavour::Swagger));
        }
        if !version.starts_with('3') {
            let message = format!("OpenAPI {version} is not supported");
            let error = Diagnostic::error(code::INVALID_SCHEMA, message).at(field.span, "");
            self.diagnostics.push(error.help("Swagger 2.0 and OpenAPI 3.0 to 3.2 are"));
        }
        let draft = if version.starts_with("3.0") { Draft::Draft4 } else { Draft::Draft2020 };
        let usual = Dialect { openapi: true, ..Dialect::of(draft) };
        Some(self.declared_dialect(root, "jsonSchemaDialect", "", base, usual))
    }
}

/// Visits every outermost schema of an OpenAPI 3 document, with its pointer.
pub(super) fn each_schema(root: &Json, visit: &mut impl FnMut(&Json, &mut String)) {
    for entry in root.at(super::COMPONENTS).into_iter().flat_map(Json::members) {
        visit(&entry.value, &mut pointer::join(super::COMPONENTS, &entry.key));
    }
    for key in ["paths", "webhooks", "components"] {
        root.get(key).into_iter().for_each(|json| search(json, &mut format!("/{key}"), visit));
    }
}

fn search(json: &Json, at: &mut String, visit: &mut impl FnMut(&Json, &mut String)) {
    let length = at.len();
    if let Data::Array(items) = &json.data {
        for (index, item) in items.iter().enumerate() {
            search(item, &mut format!("{at}/{index}"), visit);
        }
    }
    for member in json.members() {
        pointer::push(at, &member.key);
        match &*member.key {
            "schemas" | "example" | "examples" => {}
            key if SCHEMA_KEYS.contains(&key) => visit(&member.value, at),
            _ => search(&member.value, at, visit),
        }
        at.truncate(length);
    }
}

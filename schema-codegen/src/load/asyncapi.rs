//! The frame of an AsyncAPI document, and the languages that its schemas may be written in.

use super::{Dialect, Flavour, Json, Location, Registry, ResourceId, pointer};
use crate::options::Draft;
use std::collections::HashSet;

/// The members of a message that hold a schema.
pub(crate) const SCHEMA_KEYS: [&str; 2] = ["payload", "headers"];

/// A schema in a language that is not JSON Schema.
#[derive(Clone, Debug)]
pub(crate) struct Foreign {
    /// `Avro`, or else the `schemaFormat` in backticks.
    pub language: String,
}

/// The version of an AsyncAPI document. YAML reads an unquoted `3.0` as a number.
pub(crate) fn version(root: &Json) -> Option<String> {
    let is_schema = root.get("type").or(root.get("properties")).is_some();
    let field = root.get("asyncapi").filter(|_| !is_schema)?;
    field.as_str().map(str::to_owned).or(field.as_number().map(|number| number.to_string()))
}

/// AsyncAPI's own schemas are those of draft 7, with a `discriminator` as in Swagger.
pub(super) fn dialect(option: Option<Draft>) -> Dialect {
    Dialect { flavour: Flavour::AsyncApi, ..Dialect::of(option.unwrap_or(Draft::Draft7)) }
}

/// Whether it is a Multi Format Schema Object, which holds a `schema` and names its format.
pub(crate) fn is_multi_format(json: &Json) -> bool {
    let is_alone = || json.members().all(|it| &*it.key == "schema" || it.key.starts_with("x-"));
    json.get("schema").is_some() && (json.text("schemaFormat").is_some() || is_alone())
}

/// Visits every outermost schema, with its pointer.
pub(super) fn each_schema(json: &Json, at: &str, visit: &mut impl FnMut(&Json, &mut String)) {
    for (index, item) in json.as_array().unwrap_or_default().iter().enumerate() {
        each_schema(item, &format!("{at}/{index}"), visit);
    }
    for member in json.members().filter(|member| &*member.key != "examples") {
        let mut inner = pointer::join(at, &member.key);
        let is_name = at.ends_with("/messages") || at.ends_with("/channels");
        if at != super::COMPONENTS && (is_name || !SCHEMA_KEYS.contains(&&*member.key)) {
            each_schema(&member.value, &inner, visit);
        } else if let Some(schema) = member.value.get("schema") {
            visit(schema, &mut format!("{inner}/schema"));
        } else {
            visit(&member.value, &mut inner);
        }
    }
}

/// What a `schemaFormat` such as `application/schema+json;version=draft-07` names.
fn dialect_of_format(format: &str, usual: Dialect) -> Result<Dialect, Foreign> {
    let lower = format.to_ascii_lowercase();
    let (media, parameters) = lower.split_once(';').unwrap_or((&lower, ""));
    let version = parameters.split_once("version=").map_or("", |(_, version)| version.trim());
    let language = match media.trim().trim_end_matches("+json").trim_end_matches("+yaml") {
        "application/vnd.aai.asyncapi" => return Ok(usual),
        "application/schema" | "application/json" => {
            let uri = match version.trim_start_matches("draft").trim_start_matches(['-', '/']) {
                year if year.starts_with("20") => {
                    format!("http://json-schema.org/draft/{year}/schema")
                }
                number => format!("http://json-schema.org/draft-{number}/schema"),
            };
            // AsyncAPI's own schemas are a superset of their draft, and components serve both.
            let named = Dialect::well_known(&uri, usual).filter(|it| it.draft != usual.draft);
            return Ok(named.unwrap_or(usual));
        }
        "application/vnd.oai.openapi" => {
            let is_3_0 = version.is_empty() || version.starts_with("3.0");
            let draft = if is_3_0 { Draft::Draft4 } else { Draft::Draft2020 };
            return Ok(Dialect { openapi: true, ..Dialect::of(draft) });
        }
        "application/vnd.apache.avro" => "Avro".to_owned(),
        "application/vnd.google.protobuf" => "Protocol Buffers".to_owned(),
        "application/raml" => "RAML".to_owned(),
        _ => format!("`{format}`"),
    };
    Err(Foreign { language })
}

impl Registry<'_> {
    /// The JSON Schema that stands at a place in or behind an AsyncAPI document, in its own dialect.
    /// `format` is what an AsyncAPI 2 message says of its payload.
    pub fn asyncapi_schema(
        &mut self,
        mut at: Location,
        format: Option<&str>,
    ) -> Result<Location, Foreign> {
        let is_asyncapi = self[at.resource].dialect.flavour == Flavour::AsyncApi;
        if !is_asyncapi && !self.document(at.resource).is_asyncapi {
            return Ok(at);
        }
        if let Some(foreign) = self.foreign.get(&at.address()) {
            return Err(foreign.clone());
        }
        let (outer, mut format) = (at.json.clone(), format);
        if let Some(inner) = self.child(&at, "schema").filter(|_| is_multi_format(&outer)) {
            (at, format) = (inner, outer.text("schemaFormat").or(format));
        }
        let usual = dialect(self.options.draft);
        let declared = at.json.text("$schema").and_then(|uri| Dialect::well_known(uri, usual));
        let language = match format.map(|format| dialect_of_format(format, usual)) {
            Some(Err(foreign)) => Err(foreign),
            // AsyncAPI 2 has no way to name the format of a component.
            None if at.json.text("type") == Some("record") && at.json.get("fields").is_some() => {
                Err(Foreign { language: "Avro".to_owned() })
            }
            named => Ok(declared.or(named.and_then(Result::ok)).unwrap_or(usual)),
        };
        if language.as_ref().is_ok_and(|dialect| *dialect == usual) {
            return Ok(at);
        }
        self.mark(&at, &language);
        language.map(|_| self.locate(at.resource, at.pointer, &at.json))
    }

    /// A format also holds for the parts of the file that a schema refers to, unless they name one.
    fn mark(&mut self, start: &Location, language: &Result<Dialect, Foreign>) {
        let file = self.document(start.resource).resource;
        let (mut pending, mut references) = (vec![start.clone()], HashSet::new());
        while let Some(at) = pending.pop() {
            if is_multi_format(&at.json) || !self.formatted.insert(at.address()) {
                continue;
            }
            match language {
                Ok(dialect) => self.set_dialect(&at, file, *dialect),
                Err(foreign) => _ = self.foreign.insert(at.address(), foreign.clone()),
            }
            each_local_reference(&at.json, &mut |path| {
                if references.insert(path.to_owned()) {
                    pending.extend(self.find(file, &super::uri::decode(path)));
                }
            });
        }
    }

    /// The subschema becomes a resource with the URI and the root of the one around it, so that
    /// its references mean what they did.
    fn set_dialect(&mut self, at: &Location, file: ResourceId, dialect: Dialect) {
        if at.resource != file && self[at.resource].root.pointer == at.pointer {
            if at.json.get("$schema").is_none() {
                self.resources[at.resource.0].dialect = dialect;
            }
        } else {
            self.embedded.insert(at.address(), ResourceId(self.resources.len()));
            self.resources.push(self[at.resource].with_dialect(dialect));
        }
    }
}

fn each_local_reference(json: &Json, visit: &mut impl FnMut(&str)) {
    json.text("$ref").filter(|it| it.starts_with("#/")).into_iter().for_each(|it| visit(&it[1..]));
    let items = json.as_array().unwrap_or_default().iter();
    for inner in items.chain(json.members().map(|member| &member.value)) {
        each_local_reference(inner, visit);
    }
}

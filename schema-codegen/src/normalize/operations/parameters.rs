//! Parameters: those of a query, and those that make up a body in Swagger.

use super::{Field, Lister, Operation, Part, Shape, names, words};
use crate::load::{Json, Location, Member, pointer};
use std::collections::{HashMap, HashSet};

/// The members of a Swagger parameter that are not about its value.
const NO_KEYWORDS: [&str; 5] = ["name", "in", "required", "collectionFormat", "allowEmptyValue"];

struct Parameter {
    name: String,
    at: Location,
    /// Whether it was reached through a reference.
    is_shared: bool,
}

impl Lister<'_, '_> {
    /// `items` are the path items around the operation, whose parameters it inherits.
    pub(super) fn parameters(&mut self, operation: &Operation, items: &[Location]) {
        let Operation { name, label, at, .. } = operation;
        let (request, about_body) = (format!("{name} Request"), format!("The body of `{label}`."));
        let (query, about_query) = (format!("{name} Query"), format!("The query of `{label}`."));
        let (mut in_query, mut in_form) = (Vec::new(), Vec::new());
        for parameter in self.merged(items.iter().chain([at])) {
            match parameter.at.json.text("in") {
                Some("body") => _ = self.body(&request, &about_body, &parameter.at),
                Some("querystring") => _ = self.body(&query, &about_query, &parameter.at),
                Some("query") => in_query.extend(self.fields(name, &parameter)),
                Some("formData") => in_form.extend(self.fields(name, &parameter)),
                _ => _ = self.schema_of(name, &parameter),
            }
        }
        let list = self.child(at, "parameters");
        let list = list
            .unwrap_or(Location { pointer: format!("{}/parameters", at.pointer), ..at.clone() });
        let structs =
            [(query, about_query, list, in_query), (request, about_body, at.clone(), in_form)];
        for (name, description, at, mut fields) in structs {
            let mut keys = HashSet::new();
            fields.retain(|field: &Field| keys.insert(field.key.clone()));
            self.bytes +=
                fields.iter().map(|it| it.key.len() + it.description.len()).sum::<usize>();
            if !fields.is_empty() {
                self.entry.parts.push(Part { name, description, at, shape: Shape::Fields(fields) });
            }
        }
    }

    /// A later parameter takes the place of an earlier one with its name and location.
    fn merged<'l>(&mut self, owners: impl Iterator<Item = &'l Location>) -> Vec<Parameter> {
        let (mut found, mut positions) = (Vec::new(), HashMap::new());
        for owner in owners {
            let Some(list) = self.child(owner, "parameters") else { continue };
            for index in 0..list.json.as_array().map_or(0, <[_]>::len) {
                let Some(written) = self.child(&list, &index.to_string()) else { break };
                let Some(at) = self.follow(&written) else { continue };
                let place = at.json.text("in").map(|place| names::cut(place).to_owned());
                // An operation has one body, whatever it is called.
                let is_body = place.as_deref() == Some("body");
                let name =
                    if is_body { Some(String::new()) } else { at.json.get("name").map(key_of) };
                let Some(name) = name else { continue };
                self.bytes += name.len();
                let position = *positions.entry((name.clone(), place)).or_insert(found.len());
                let parameter =
                    Parameter { name, is_shared: at.address() != written.address(), at };
                match found.get_mut(position) {
                    Some(earlier) => *earlier = parameter,
                    None => found.push(parameter),
                }
            }
        }
        found
    }

    /// The schema of a parameter's value. It gets a name, for where something else refers to it.
    fn schema_of(&mut self, operation: &str, parameter: &Parameter) -> Option<Location> {
        let at = &parameter.at;
        let schema = match self.child(at, "schema") {
            None if self.is_swagger => {
                // Kubernetes writes `uniqueItems` on every parameter.
                let is_list = at.json.text("type") == Some("array");
                let is_keyword = |member: &&Member| {
                    !NO_KEYWORDS.contains(&&*member.key)
                        && (is_list || &*member.key != "uniqueItems")
                };
                let members: Vec<Member> = at.json.members().filter(is_keyword).cloned().collect();
                self.bytes += size_of_val(&members[..]);
                Location { json: Json::object(at.json.span, members), ..at.clone() }
            }
            schema => schema?,
        };
        let key = pointer::segments(&at.pointer).last().filter(|key| key.parse::<usize>().is_err());
        let own = words(&parameter.name);
        let name = match key {
            _ if !parameter.is_shared && operation.ends_with(&own) => {
                format!("{operation} Parameter")
            }
            _ if !parameter.is_shared => format!("{operation} {own}"),
            key => names::with_role(key.as_deref().unwrap_or(&own), "Parameter"),
        };
        self.catalog.names.entry(schema.address()).or_insert(name);
        Some(schema)
    }

    /// The keys that a parameter has in a query string, each with what stands after its `=`.
    fn fields(&mut self, operation: &str, parameter: &Parameter) -> Vec<Field> {
        let json = &parameter.at.json;
        let mut field = Field {
            key: parameter.name.clone(),
            is_required: json.is_set("required"),
            description: json.text("description").unwrap_or_default().to_owned(),
            schema: None,
            is_shared: false,
            says_null: false,
        };
        let Some(schema) = self.schema_of(operation, parameter) else { return vec![field] };
        // A broken reference is reported once the schema is read.
        let value = self.resolve_chain(&schema).unwrap_or_else(|_| schema.clone());
        let has_properties = value.json.get("properties").is_some();
        let is_object = has_properties || has_type(&value.json, "object");
        match self.separator(json) {
            Some(separator) if is_object || has_type(&value.json, "array") => {
                let about =
                    format!("{}\n\nThe values, separated by {separator}.", field.description);
                field.description = about.trim_start().to_owned();
            }
            None if is_object && value.json.get("oneOf").or(value.json.get("anyOf")).is_none() => {
                return self.spread(&field, json.text("style") == Some("deepObject"), &value);
            }
            _ => {
                let items = schema.json.get("items");
                let has_enum = schema.json.get("enum").or(items.and_then(|it| it.get("enum")));
                field.is_shared = parameter.is_shared && has_enum.is_some();
                field.says_null = says_null(&schema.json) || says_null(&value.json);
                field.schema = Some(schema);
            }
        }
        vec![field]
    }

    /// What stands between the items of a list that is sent as one text, as in `ids=1,2`.
    fn separator(&self, parameter: &Json) -> Option<&'static str> {
        let style = match self.is_swagger {
            true => parameter.text("collectionFormat").unwrap_or("csv"),
            false => parameter.text("style").unwrap_or("form"),
        };
        let explodes =
            parameter.get("explode").map_or(style == "form", |_| parameter.is_set("explode"));
        match style {
            _ if explodes => None,
            "form" | "csv" => Some("commas"),
            "spaceDelimited" | "ssv" => Some("spaces"),
            "pipeDelimited" | "pipes" => Some("`|`"),
            "tsv" => Some("tabs"),
            _ => None,
        }
    }

    /// An object is sent as a key for each property: `min=1`, or `size[min]=1` if it is deep.
    fn spread(&mut self, whole: &Field, is_deep: bool, object: &Location) -> Vec<Field> {
        /// How many schemas may make up the object.
        const MOST_PARTS: usize = 64;
        let (mut parts, mut next) = (vec![object.clone()], 0);
        while let Some(part) = parts.get(next).cloned() {
            next += 1;
            let Some(list) = self.child(&part, "allOf") else { continue };
            for index in 0..MOST_PARTS.saturating_sub(parts.len()) {
                let Some(inner) = self.child(&list, &index.to_string()) else { break };
                parts.extend(self.follow(&inner));
            }
        }
        let lists = parts.iter().filter_map(|part| part.json.get("required")?.as_array());
        let required: HashSet<&str> = lists.flatten().filter_map(Json::as_str).collect();
        self.bytes += size_of::<&str>() * required.len();
        let mut fields = Vec::new();
        for part in &parts {
            for (name, schema) in self.members(part, "properties") {
                self.bytes += whole.key.len();
                if self.is_exhausted() {
                    break;
                }
                fields.push(Field {
                    is_required: whole.is_required && required.contains(name.as_str()),
                    key: if is_deep { format!("{}[{name}]", whole.key) } else { name },
                    description: String::new(),
                    says_null: says_null(&schema.json),
                    schema: Some(schema),
                    is_shared: false,
                });
            }
        }
        fields
    }
}

/// YAML reads an unquoted name such as `2` as a number.
fn key_of(name: &Json) -> String {
    name.as_str().map_or_else(|| name.describe(), str::to_owned)
}

fn says_null(schema: &Json) -> bool {
    let branches = ["anyOf", "oneOf"].into_iter().filter_map(|key| schema.get(key)?.as_array());
    schema.is_set("nullable")
        || schema.is_set("x-nullable")
        || branches.flatten().chain([schema]).any(|it| has_type(it, "null"))
}

fn has_type(schema: &Json, name: &str) -> bool {
    schema.get("type").is_some_and(|types| {
        let types = types.as_array().unwrap_or(std::slice::from_ref(types));
        types.iter().any(|written| written.as_str() == Some(name))
    })
}

//! Parameters: those of a query, and those that make up a body in Swagger.

use super::outline::{Outline, Property};
use super::{Field, Keys, Lister, Operation, Part, Shape, names, words};
use crate::load::{Json, Location, Member, pointer};
use schema_runtime::__private::{Kind, Kinds};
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
            // Nothing tells which of two maps a key belongs to.
            if fields.iter().filter(|field: &&Field| field.keys == Keys::Others).count() > 1 {
                fields.retain(|field| field.keys != Keys::Others);
            }
            let mut keys = HashSet::new();
            fields.retain(|field| keys.insert(field.keys.clone()));
            if !fields.is_empty() {
                self.entry.parts.push(Part { name, description, at, shape: Shape::Fields(fields) });
            }
        }
    }

    /// A later parameter takes the place of an earlier one with its name and location.
    fn merged<'l>(&mut self, owners: impl Iterator<Item = &'l Location>) -> Vec<Parameter> {
        let (mut found, mut positions) = (Vec::new(), HashMap::new());
        for owner in owners {
            for written in self.items(owner, "parameters") {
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
            keys: Keys::One(parameter.name.clone()),
            is_required: json.is_set("required"),
            description: json.text("description").unwrap_or_default().to_owned(),
            schemas: Vec::new(),
            are_alternatives: false,
            is_shared: false,
            says_null: false,
        };
        self.bytes += field.description.len();
        let Some(schema) = self.schema_of(operation, parameter) else { return vec![field] };
        if self.is_exhausted() {
            return Vec::new();
        }
        let value = self.outlines.of(&schema, self.registry, self.options);
        self.bytes += value.cost;
        let is_deep = json.text("style") == Some("deepObject");
        match self.separator(json) {
            Some(separator) if value.kinds.iter().any(Kind::is_container) => {
                let about =
                    format!("{}\n\nThe values, separated by {separator}.", field.description);
                field.description = about.trim_start().to_owned();
            }
            None if has_a_key_for_each_property(&value, is_deep) => {
                return self.spread(field, &parameter.name, is_deep, value);
            }
            _ => {
                let items = schema.json.get("items");
                let has_enum = schema.json.get("enum").or(items.and_then(|it| it.get("enum")));
                field.is_shared = parameter.is_shared && has_enum.is_some();
                field.says_null = value.says_null;
                field.schemas = vec![schema];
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
    fn spread(&mut self, whole: Field, name: &str, is_deep: bool, object: Outline) -> Vec<Field> {
        let field = |keys: Keys, property: Property| Field {
            keys,
            is_required: whole.is_required && property.is_required,
            description: String::new(),
            schemas: property.schemas,
            are_alternatives: property.is_in_branches,
            is_shared: false,
            says_null: property.says_null,
        };
        self.bytes += name.len() * object.properties.len();
        if self.is_exhausted() {
            return Vec::new();
        }
        if object.properties.is_empty() {
            let map = match object.others {
                others if is_deep => {
                    field(Keys::Bracketed(name.into()), others.unwrap_or_default())
                }
                Some(others) => field(Keys::Others, others),
                None => return Vec::new(),
            };
            return vec![Field { description: whole.description, ..map }];
        }
        let spread = |property: Property| {
            let own = &property.name;
            field(Keys::One(if is_deep { format!("{name}[{own}]") } else { own.clone() }), property)
        };
        object.properties.into_iter().map(spread).collect()
    }
}

/// A union stays one field if it may be something else than an object. So does a deep one whose
/// properties are all in its branches, as the brackets keep those together.
fn has_a_key_for_each_property(value: &Outline, is_deep: bool) -> bool {
    match value.is_union {
        false => value.kinds.has(Kind::Object),
        true if is_deep && value.properties.iter().all(|it| it.is_in_branches) => false,
        true => value.kinds == Kinds::only(Kind::Object),
    }
}

/// YAML reads an unquoted name such as `2` as a number.
fn key_of(name: &Json) -> String {
    name.as_str().map_or_else(|| name.describe(), str::to_owned)
}

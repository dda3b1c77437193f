//! Finds the scalars of a document that its schema gives a `type`, an `enum` or a `const`.
//!
//! A branch applies unless its own `type`, `enum`, `const`, `required` or tags rule the value out.
//! So a few branches apply that a validator would refuse, which errs towards "has a type".

use crate::Result;
use regex_lite::Regex;
use schema_test_support::files;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A string, number or boolean in a document.
pub struct Scalar<'a> {
    pub pointer: String,
    pub value: &'a Value,
    pub has_type: bool,
}

/// A subschema.
#[derive(Clone)]
struct Place {
    file: Rc<(PathBuf, Value)>,
    pointer: String,
}

impl Place {
    fn schema(&self) -> &Value {
        self.file.1.pointer(&self.pointer).unwrap_or(&Value::Null)
    }

    fn child(&self, key: &str) -> Option<Self> {
        let pointer = format!("{}/{}", self.pointer, escape(key));
        self.file.1.pointer(&pointer)?;
        Some(Self { file: Rc::clone(&self.file), pointer })
    }

    /// The subschemas in the array or object under `keyword`, with their indices or keys.
    fn children(&self, keyword: &str) -> Vec<(String, Self)> {
        let Some(holder) = self.child(keyword) else { return Vec::new() };
        let keys: Vec<String> = match holder.schema() {
            Value::Array(items) => (0..items.len()).map(|index| index.to_string()).collect(),
            Value::Object(members) => members.keys().cloned().collect(),
            _ => Vec::new(),
        };
        keys.into_iter().filter_map(|key| holder.child(&key).map(|it| (key, it))).collect()
    }
}

#[derive(Default)]
pub struct Walker {
    files: BTreeMap<PathBuf, Rc<(PathBuf, Value)>>,
    patterns: BTreeMap<String, Option<Regex>>,
}

impl Walker {
    pub fn scalars<'a>(&mut self, schema: &Path, document: &'a Value) -> Result<Vec<Scalar<'a>>> {
        let root = self.open(schema)?;
        let mut found = Vec::new();
        self.walk(vec![root], document, String::new(), &mut found);
        Ok(found)
    }

    fn open(&mut self, path: &Path) -> Result<Place> {
        if !self.files.contains_key(path) {
            let schema = serde_json::from_str(&files::read(path)?)?;
            self.files.insert(path.to_owned(), Rc::new((path.to_owned(), schema)));
        }
        Ok(Place { file: Rc::clone(&self.files[path]), pointer: String::new() })
    }

    fn walk<'a>(
        &mut self,
        places: Vec<Place>,
        value: &'a Value,
        at: String,
        found: &mut Vec<Scalar<'a>>,
    ) {
        let places = self.applying(places, value);
        match value {
            Value::Null => {}
            Value::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    let inner = places.iter().filter_map(|it| item_schema(it, index)).collect();
                    self.walk(inner, item, format!("{at}/{index}"), found);
                }
            }
            Value::Object(members) => {
                for (key, member) in members {
                    let inner = places.iter().flat_map(|it| self.member_schemas(it, key)).collect();
                    self.walk(inner, member, format!("{at}/{}", escape(key)), found);
                }
            }
            _ => {
                let types = |schema: &Value| {
                    ["type", "enum", "const"].iter().any(|it| schema.get(it).is_some())
                };
                let has_type = places.iter().any(|place| types(place.schema()));
                found.push(Scalar { pointer: at, value, has_type });
            }
        }
    }

    /// `pending`, and all that they apply to the same value, without those that rule it out.
    fn applying(&mut self, mut pending: Vec<Place>, value: &Value) -> Vec<Place> {
        let mut places: Vec<Place> = Vec::new();
        while let Some(place) = pending.pop() {
            let is_same =
                |it: &Place| Rc::ptr_eq(&it.file, &place.file) && it.pointer == place.pointer;
            if places.iter().any(is_same) || !may_hold(place.schema(), value) {
                continue;
            }
            pending.extend(self.referent(&place));
            for keyword in ["allOf", "anyOf", "oneOf"] {
                pending.extend(place.children(keyword).into_iter().map(|(_, branch)| branch));
            }
            for keyword in ["dependencies", "dependentSchemas"] {
                let present =
                    place.children(keyword).into_iter().filter(|it| value.get(&it.0).is_some());
                pending.extend(present.map(|(_, schema)| schema));
            }
            if let Some(condition) = place.child("if") {
                let condition = self.referent(&condition).unwrap_or(condition);
                let holds = may_hold(condition.schema(), value);
                pending.extend(place.child(if holds { "then" } else { "else" }));
            }
            places.push(place);
        }
        places
    }

    /// The target of `$ref`: a pointer into this file or one beside it, or a declared name.
    fn referent(&mut self, place: &Place) -> Option<Place> {
        let reference = place.schema().get("$ref")?.as_str()?;
        let (uri, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let root = Place { file: Rc::clone(&place.file), pointer: String::new() };
        let base = if uri.is_empty() {
            root
        } else {
            let name = uri.rsplit('/').next()?.trim_end_matches(".json");
            let beside = place.file.0.with_file_name(format!("{name}.json"));
            declaring(&root, uri).or_else(|| self.open(&beside).ok())?
        };
        if !fragment.is_empty() && !fragment.starts_with('/') {
            return declaring(&base, fragment);
        }
        Some(Place { pointer: base.pointer + &percent_decode(fragment)?, file: base.file })
    }

    fn member_schemas(&mut self, place: &Place, key: &str) -> Vec<Place> {
        let mut schemas: Vec<_> =
            place.child("properties").and_then(|it| it.child(key)).into_iter().collect();
        for (pattern, schema) in place.children("patternProperties") {
            let regex = self.patterns.entry(pattern).or_insert_with_key(|it| Regex::new(it).ok());
            schemas.extend(regex.as_ref().is_some_and(|it| it.is_match(key)).then_some(schema));
        }
        if schemas.is_empty() {
            schemas.extend(place.child("additionalProperties"));
        }
        schemas
    }
}

fn item_schema(place: &Place, index: usize) -> Option<Place> {
    let is_old_tuple = place.schema()["items"].is_array();
    let (positions, rest) =
        if is_old_tuple { ("items", "additionalItems") } else { ("prefixItems", "items") };
    place.child(positions).and_then(|it| it.child(&index.to_string())).or_else(|| place.child(rest))
}

/// The definition whose identifier or anchor is `name`.
fn declaring(root: &Place, name: &str) -> Option<Place> {
    let declares = |place: &Place| {
        let names = ["$id", "id", "$anchor"].map(|keyword| place.schema()[keyword].as_str());
        names.into_iter().flatten().any(|it| it.trim_matches('#') == name)
    };
    let definitions = ["$defs", "definitions"].into_iter().flat_map(|it| root.children(it));
    definitions.map(|(_, place)| place).find(declares)
}

fn may_hold(schema: &Value, value: &Value) -> bool {
    let is_type = |name: &Value| match (name.as_str(), value) {
        (Some("integer"), _) => value.as_f64().is_some_and(|number| number.fract() == 0.0),
        (Some("null"), Value::Null)
        | (Some("boolean"), Value::Bool(_))
        | (Some("number"), Value::Number(_))
        | (Some("string"), Value::String(_))
        | (Some("array"), Value::Array(_))
        | (Some("object"), Value::Object(_)) => true,
        _ => false,
    };
    let equals =
        |other: &Value| other == value || (other.is_number() && other.as_f64() == value.as_f64());
    let has_members = |members: &serde_json::Map<String, Value>| {
        let mut required =
            schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
        required.all(|key| members.contains_key(key))
            && members.iter().all(|(key, member)| may_hold(&schema["properties"][key], member))
    };
    schema.is_null()
        || *schema != Value::Bool(false)
            && schema
                .get("type")
                .is_none_or(|it| it.as_array().map_or(is_type(it), |all| all.iter().any(is_type)))
            && schema.get("const").is_none_or(equals)
            && schema["enum"].as_array().is_none_or(|all| all.iter().any(equals))
            && value.as_object().is_none_or(has_members)
}

fn escape(key: &str) -> String {
    key.replace('~', "~0").replace('/', "~1")
}

fn percent_decode(text: &str) -> Option<String> {
    let mut parts = text.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (digits, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

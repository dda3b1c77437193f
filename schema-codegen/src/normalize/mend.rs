//! Malformed keywords that have one clear meaning. Each is read so, with a warning.

use super::assertions::TYPE_NAMES;
use super::reader::Reader;
use crate::diagnostic::{Diagnostic, code};
use crate::graph::Literal;
use crate::load::{Data, Dialect, Flavour, Holds, Json, Location, Member, pointer};
use crate::options::Draft;

/// What programming languages call the JSON types.
const TYPE_SYNONYMS: [(&str, &[&str]); 6] = [
    ("boolean", &["bool"]),
    ("integer", &["int", "int32", "int64", "long"]),
    ("number", &["float", "double", "decimal"]),
    ("string", &["str", "text", "file"]),
    ("array", &["list"]),
    ("object", &["dict", "map"]),
];

enum Meant {
    Nothing,
    Value(Data),
}

/// The schema with its malformed values replaced, if it has any. The warnings go to `found`.
pub(super) fn mend(
    at: &Location,
    dialect: Dialect,
    is_lenient: bool,
    found: &mut Vec<Diagnostic>,
) -> Option<Location> {
    let schema = &at.json;
    let only_ref = dialect.ref_hides_siblings() && schema.text("$ref").is_some();
    let meant = |member: &Member| {
        let is_read =
            dialect.asserts(&member.key) || dialect.nullable_keywords().contains(&&*member.key);
        // A schema of one's own can be corrected, and a vendor's description cannot.
        let is_quoted =
            member.value.as_str().is_some_and(|text| unquoted(&member.key, text.trim()).is_some());
        let may_mend = is_read && (dialect.openapi || is_lenient || !is_quoted);
        may_mend.then(|| meaning(member, schema, dialect))?
    };
    if only_ref || !schema.members().any(|member| meant(member).is_some()) {
        return None;
    }
    let mut members = Vec::new();
    for member in schema.members() {
        let (key, written) = (&member.key, member.value.describe());
        let (message, help) = match meant(member) {
            None => {
                members.push(member.clone());
                continue;
            }
            Some(Meant::Nothing) => {
                (format!("`{key}` cannot be {written}, and is read as absent"), "remove it".into())
            }
            Some(Meant::Value(data)) => {
                let value = Json { span: member.value.span, data };
                let shown = match value.as_array() {
                    Some([only]) if only.as_object().is_some() => "[{...}]".to_owned(),
                    _ => value.to_literal().to_string(),
                };
                members.push(Member { value, ..member.clone() });
                if dialect.flavour == Flavour::Swagger && member.value.as_str() == Some("file") {
                    continue;
                }
                let message = format!("`{key}` is malformed, and is read as `{shown}`");
                (message, format!("write `{shown}`"))
            }
        };
        let warning = Diagnostic::warning(code::INVALID_KEYWORD, message).help(help);
        found.push(warning.at(member.value.span, pointer::join(&at.pointer, key)));
    }
    Some(Location { json: Json::object(schema.span, members), ..at.clone() })
}

/// `None` for a value that is well formed, or that could mean several things.
fn meaning(member: &Member, schema: &Json, dialect: Dialect) -> Option<Meant> {
    let (key, value) = (&*member.key, &member.value);
    let list = |item: &Json| Data::Array([item.clone()].into());
    let data = match (key, &value.data) {
        ("const" | "format", _) => return None,
        ("type", _) if dialect.draft > Draft::Draft3 => return type_meant(value, schema, dialect),
        // Programs that write schemas put `null` for what they do not have.
        (_, Data::Null) => return Some(Meant::Nothing),
        ("required", Data::Array(names)) => Data::Array(quote_names(names, schema)?.into()),
        ("required", Data::Object(_)) if value.members().next().is_none() => {
            return Some(Meant::Nothing);
        }
        ("required", Data::String(name))
            if schema.get("properties").is_some_and(|all| all.get(name).is_some()) =>
        {
            list(value)
        }
        ("allOf" | "anyOf" | "oneOf", Data::Object(_))
            if value.members().any(|inner| dialect.asserts(&inner.key)) =>
        {
            list(value)
        }
        // PHP and Lua write an empty object as an empty list.
        (_, Data::Array(items)) if items.is_empty() && takes_an_object(key, dialect) => {
            return Some(Meant::Nothing);
        }
        (_, Data::String(text)) => unquoted(key, text.trim())?,
        _ => return None,
    };
    Some(Meant::Value(data))
}

fn takes_an_object(keyword: &str, dialect: Dialect) -> bool {
    dialect.holds(keyword) == Holds::NamedSchemas
        || matches!(keyword, "additionalProperties" | "additionalItems" | "dependentRequired")
}

/// The number or boolean in a string, where the keyword takes one.
fn unquoted(keyword: &str, text: &str) -> Option<Data> {
    let is_exclusive = keyword.starts_with("exclusive");
    let takes_number = is_exclusive
        || keyword.starts_with("min")
        || keyword.starts_with("max")
        || matches!(keyword, "multipleOf" | "divisibleBy");
    let takes_boolean = is_exclusive
        || keyword.starts_with("additional")
        || keyword.starts_with("unevaluated")
        || matches!(keyword, "uniqueItems" | "required" | "nullable" | "x-nullable");
    match Literal::unquoted(text)? {
        Literal::Boolean(boolean) if takes_boolean => Some(Data::Boolean(boolean)),
        Literal::Number(number) if takes_number => Some(Data::Number(number)),
        _ => None,
    }
}

/// YAML reads the `200` in `required: [200]` as a number, but as text in `properties`.
fn quote_names(names: &[Json], schema: &Json) -> Option<Vec<Json>> {
    let quoted = |name: &Json| {
        let is_scalar = matches!(name.data, Data::Number(_) | Data::Boolean(_) | Data::Null);
        let text = is_scalar.then(|| name.describe())?;
        schema.get("properties")?.get(&text)?;
        Some(Json { span: name.span, data: Data::String(text.into()) })
    };
    replace_some(names, quoted)
}

fn type_meant(value: &Json, schema: &Json, dialect: Dialect) -> Option<Meant> {
    let is_any = value.as_str().is_some_and(|name| name.eq_ignore_ascii_case("any"));
    // Alone, `type: null` is YAML without its quotes. Among other rules it is a blank.
    let has_other_rules = || schema.members().any(|m| &*m.key != "type" && dialect.asserts(&m.key));
    if is_any || matches!(value.data, Data::Null) && has_other_rules() {
        return Some(Meant::Nothing);
    }
    Some(Meant::Value(match value.as_array() {
        Some(names) => Data::Array(replace_some(names, type_name)?.into()),
        None => type_name(value)?.data,
    }))
}

fn type_name(written: &Json) -> Option<Json> {
    let name = match &written.data {
        Data::Null => "null",
        Data::String(name) if !TYPE_NAMES.contains(&&**name) => {
            let name = name.trim().to_ascii_lowercase();
            let synonym = TYPE_SYNONYMS.iter().find(|(_, words)| words.contains(&name.as_str()));
            synonym.map(|(meant, _)| *meant).or(TYPE_NAMES.into_iter().find(|it| *it == name))?
        }
        _ => return None,
    };
    Some(Json { span: written.span, data: Data::String(name.into()) })
}

/// `None` if no item is replaced.
fn replace_some(items: &[Json], replace: impl Fn(&Json) -> Option<Json>) -> Option<Vec<Json>> {
    let replaced = |item: &Json| replace(item).unwrap_or_else(|| item.clone());
    items.iter().any(|item| replace(item).is_some()).then(|| items.iter().map(replaced).collect())
}

impl Reader<'_, '_, '_> {
    /// Warns of a keyword that is written as another draft has it, and is read so.
    pub fn read_as_in(&mut self, other: &str, member: &Member, help: impl Into<String>) {
        let (key, written, dialect) = (&member.key, member.value.describe(), self.dialect.name());
        let message =
            format!("`{key}` cannot be {written} in {dialect}, and is read as in {other}");
        let warning = Diagnostic::warning(code::INVALID_KEYWORD, message).help(help);
        self.fault(warning.at(member.value.span, self.pointer(member)));
    }

    /// Requires the properties that say `"required": true` of themselves, as in draft 3.
    pub fn require_marked_properties(&mut self) {
        let ref_hides = self.dialect.ref_hides_siblings();
        let is_marked = |entry: &&Member| {
            entry.value.is_set("required") && !(ref_hides && entry.value.get("$ref").is_some())
        };
        let Some(properties) = self.sibling("properties") else { return };
        let mut marked = properties.value.members().filter(is_marked).peekable();
        if marked.peek().is_some() && self.dialect.asserts("required") {
            let required = &mut self.node.object.required;
            let listed: std::collections::HashSet<String> = required.iter().cloned().collect();
            required.extend(marked.map(|it| it.key.to_string()).filter(|it| !listed.contains(it)));
        }
    }
}

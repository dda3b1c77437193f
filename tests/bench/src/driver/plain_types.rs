//! The types with serde's derives that one would write by hand for a simple schema.

use serde_json::Value;

const DERIVE: &str = "#[derive(serde::Serialize, serde::Deserialize)]";

/// The items, with the alias `Root`. A `oneOf` is an enum with the tag `type`, by each `title`.
pub fn for_schema(schema: &Value) -> String {
    let mut items = Vec::new();
    let root = type_of(schema, &mut items);
    format!("pub type Root = {root};\n{}", items.concat())
}

fn type_of(schema: &Value, items: &mut Vec<String>) -> String {
    let listed = schema["type"].as_array().map_or(std::slice::from_ref(&schema["type"]), |it| it);
    let kinds: Vec<&str> = listed.iter().filter_map(Value::as_str).collect();
    let others: Vec<&str> = kinds.iter().copied().filter(|kind| *kind != "null").collect();
    let ty = match others[..] {
        [] if !kinds.is_empty() => return "()".to_owned(),
        ["string"] => "String".to_owned(),
        ["integer"] => "i64".to_owned(),
        ["number"] | ["integer", "number"] => "f64".to_owned(),
        ["boolean"] => "bool".to_owned(),
        ["array"] => format!("Vec<{}>", type_of(&schema["items"], items)),
        ["object"] if schema["properties"].is_object() => {
            declare("", "struct", &fields(schema, items), items)
        }
        ["object"] => {
            let values = type_of(&schema["additionalProperties"], items);
            format!("std::collections::BTreeMap<String, {values}>")
        }
        _ => match schema["oneOf"].as_array() {
            Some(cases) => {
                declare("#[serde(tag = \"type\")]", "enum", &variants(cases, items), items)
            }
            None => "serde_json::Value".to_owned(),
        },
    };
    if others.len() < kinds.len() { format!("Option<{ty}>") } else { ty }
}

fn declare(attribute: &str, keyword: &str, body: &str, items: &mut Vec<String>) -> String {
    let name = format!("Type{}", items.len());
    items.push(format!("{DERIVE} {attribute}\npub {keyword} {name} {{\n{body}}}\n"));
    name
}

fn variants(cases: &[Value], items: &mut Vec<String>) -> String {
    let variant = |(index, case): (usize, &Value)| {
        format!("#[serde(rename = {})] Case{index} {{\n{}}},\n", case["title"], fields(case, items))
    };
    cases.iter().enumerate().map(variant).collect()
}

fn fields(schema: &Value, items: &mut Vec<String>) -> String {
    let field = |(index, (key, member)): (usize, (&String, &Value))| {
        let ty = type_of(member, items);
        if schema["required"].as_array().is_some_and(|keys| keys.iter().any(|it| it == key)) {
            return format!("#[serde(rename = {key:?})] field_{index}: {ty},\n");
        }
        let skip = "skip_serializing_if = \"Option::is_none\"";
        format!("#[serde(rename = {key:?}, {skip})] field_{index}: Option<{ty}>,\n")
    };
    schema["properties"].as_object().into_iter().flatten().enumerate().map(field).collect()
}

/// The public types of our generated code, with serde's derives and without any impl.
pub fn of_generated(code: &str) -> String {
    let (mut types, mut is_inside) = (String::new(), false);
    // The types lie in one module.
    for line in code.lines().filter_map(|line| line.strip_prefix("    ")) {
        if line.starts_with("pub struct ") || line.starts_with("pub enum ") {
            types += DERIVE;
        }
        is_inside |= ["#[derive(", "pub type "].iter().any(|start| line.starts_with(start));
        if is_inside {
            types += &format!("{line}\n");
            is_inside = !(line == "}"
                || line.ends_with(';') && !line.trim().starts_with("//")
                || line.ends_with("{}"));
        }
    }
    format!("use serde_json::{{Map, Value}};\nuse std::collections::BTreeMap;\n{types}")
}

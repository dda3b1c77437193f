//! A list of events whose 12 cases are written with `if` and `then`.

use fastrand::Rng;
use serde_json::{Map, Value, json};

const CASES: [&str; 12] = [
    "click", "view", "scroll", "search", "login", "logout", "purchase", "refund", "share",
    "upload", "comment", "error",
];
const EVENTS: usize = 3000;
/// The key and the JSON type of each member that all cases have, besides the tag.
const COMMON: [(&str, &str); 3] = [("id", "integer"), ("time", "string"), ("user", "string")];
const OWN: [(&str, &str); 7] = [
    ("target", "string"),
    ("count", "integer"),
    ("enabled", "boolean"),
    ("label", "string"),
    ("amount", "number"),
    ("origin", "string"),
    ("position", "integer"),
];

/// The 2 to 7 members that only this case has.
fn own_members(case: usize) -> Vec<(String, &'static str)> {
    let members = OWN.iter().cycle().skip(case).take(2 + case % 6);
    members.map(|(key, kind)| (format!("{}_{key}", CASES[case]), *kind)).collect()
}

fn all_members(case: usize) -> Vec<(String, &'static str)> {
    COMMON.iter().map(|(key, kind)| (key.to_string(), *kind)).chain(own_members(case)).collect()
}

fn object_of<K: ToString>(members: &[(K, &str)]) -> Value {
    let typed = members.iter().map(|(key, kind)| (key.to_string(), json!({ "type": kind })));
    let properties: Map<String, Value> = typed.collect();
    json!({ "required": properties.keys().collect::<Vec<_>>(), "properties": properties })
}

/// The schema of the list.
pub fn schema() -> Value {
    let condition = |(case, tag)| {
        json!({
            "if": { "properties": { "type": { "const": tag } } },
            "then": object_of(&own_members(case)),
        })
    };
    let mut event = object_of(&[&[("type", "string")], &COMMON[..]].concat());
    event["type"] = "object".into();
    event["properties"]["type"]["enum"] = json!(CASES);
    event["allOf"] = CASES.iter().enumerate().map(condition).collect();
    json!({ "type": "array", "items": event })
}

/// The same as a schema of one `oneOf`, from which the peers' tagged enum is written.
pub fn schema_as_union() -> Value {
    let case = |(case, tag)| {
        let mut object = object_of(&all_members(case));
        (object["type"], object["title"]) = (json!("object"), json!(tag));
        object
    };
    let cases: Vec<Value> = CASES.iter().enumerate().map(case).collect();
    json!({ "type": "array", "items": { "oneOf": cases } })
}

/// The list, with each event's tag as its first or its last member.
pub fn document(is_tag_first: bool) -> String {
    let mut rng = Rng::with_seed(3);
    let event = |_| {
        let case = rng.usize(..CASES.len());
        let member = |(key, kind): (String, &str)| {
            let value = match kind {
                "integer" => json!(rng.u32(..1_000_000)),
                "number" => json!(f64::from(rng.u32(..100_000)) / 100.0),
                "boolean" => json!(rng.bool()),
                _ => json!((0..rng.usize(4..24)).map(|_| rng.alphanumeric()).collect::<String>()),
            };
            format!("\"{key}\":{value}")
        };
        let mut members: Vec<String> = all_members(case).into_iter().map(member).collect();
        let place = if is_tag_first { 0 } else { members.len() };
        members.insert(place, format!("\"type\":\"{}\"", CASES[case]));
        format!("{{{}}}", members.join(","))
    };
    format!("[{}]", (0..EVENTS).map(event).collect::<Vec<_>>().join(","))
}

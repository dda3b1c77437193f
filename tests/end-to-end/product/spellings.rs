//! One rule gives the same types, however it is written.

use crate::{declarations, inline};
use serde_json::{Value, json};

/// A rule with two cases on a required tag: each value, and what it asks of the object.
struct Rule {
    tag: Value,
    cases: [(Value, Value); 2],
}

impl Rule {
    fn spellings(&self) -> Vec<(&'static str, Value)> {
        let [(a, then_a), (b, then_b)] = &self.cases;
        let [is_a, is_b] = [a, b].map(|value| json!({"properties": {"role": {"const": value}}}));
        let [whole_a, whole_b] = [(a, then_a), (b, then_b)].map(|(value, then)| {
            let mut branch = then.clone();
            branch["properties"]["role"] = json!({"const": value});
            branch
        });
        let (if_a, if_b) =
            (json!({"if": is_a, "then": then_a}), json!({"if": is_b, "then": then_b}));
        let only = |is, then| json!({"if": is, "then": then, "else": false});
        let implies = |is, then| json!({"anyOf": [{"not": is}, then]});
        vec![
            ("oneOf", json!({"oneOf": [whole_a, whole_b]})),
            ("anyOf", json!({"anyOf": [whole_a, whole_b]})),
            ("if, then, else", json!({"if": is_a, "then": then_a, "else": then_b})),
            ("else-if", json!({"if": is_a, "then": then_a, "else": if_b})),
            ("allOf of ifs", json!({"allOf": [if_a, if_b]})),
            ("implications", json!({"allOf": [implies(&is_a, then_a), implies(&is_b, then_b)]})),
            ("oneOf of ifs", json!({"oneOf": [only(&is_a, then_a), only(&is_b, then_b)]})),
        ]
    }

    #[track_caller]
    fn assert_all_give(&self, expected: &str) {
        for (name, mut schema) in self.spellings() {
            schema["title"] = json!("User");
            schema["type"] = json!("object");
            schema["properties"] = json!({"name": {"type": "string"}, "role": self.tag});
            schema["required"] = json!(["name", "role"]);
            let user = "pub struct User {
    pub name: String,
    pub role: UserRole,
    pub extra: Map<String, Value>,
}
";
            assert_eq!(declarations(&inline(&schema)), format!("{user}{expected}"), "{name}");
        }
    }
}

fn rule(tag: Value, first: Value, second: Value) -> Rule {
    let needs = json!({"properties": {"level": {"type": "integer"}}, "required": ["level"]});
    let allows = json!({"properties": {"expires": {"type": "string"}}});
    Rule { tag, cases: [(first, needs), (second, allows)] }
}

fn role(first: &str, second: &str) -> String {
    format!(
        "pub enum UserRole {{
    {first} {{ level: i64 }},
    {second} {{ expires: Option<String> }},
}}
"
    )
}

#[test]
fn a_string_tag() {
    rule(json!({"enum": ["admin", "guest"]}), json!("admin"), json!("guest"))
        .assert_all_give(&role("Admin", "Guest"));
}

#[test]
fn an_integer_tag() {
    rule(json!({"enum": [1, 2]}), json!(1), json!(2)).assert_all_give(&role("Role1", "Role2"));
}

#[test]
fn a_boolean_tag() {
    rule(json!({"type": "boolean"}), json!(true), json!(false))
        .assert_all_give(&role("Role", "NotRole"));
}

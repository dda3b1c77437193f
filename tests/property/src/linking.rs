//! Moves some definitions of a schema to a second file, for a module of their own.

use serde_json::{Map, Value, json};

/// The keyword and value on a definition that moves. What it refers to moves with it.
pub const MARK: (&str, &str) = ("$comment", "common");
/// The second file.
pub const COMMON: &str = "common.json";

/// The schema and the second file, unless the schema would not refer to it.
pub fn split(whole: &Value) -> Option<(Value, Value)> {
    let mut schema = whole.clone();
    let definitions = schema.get_mut("$defs")?.as_object_mut()?;
    let marked = definitions.iter().filter(|(_, it)| it[MARK.0] == MARK.1);
    let (mut pending, mut moved) = (Vec::from_iter(marked.map(|it| it.0.clone())), Map::new());
    while let Some(name) = pending.pop() {
        let Some(mut definition) = definitions.remove(&name) else { continue };
        each_reference(&mut definition, &mut |it| pending.push(target(it).to_owned()));
        moved.insert(name, definition);
    }
    let mut is_used = false;
    each_reference(&mut schema, &mut |reference| {
        if moved.contains_key(target(reference)) {
            reference.insert_str(0, COMMON);
            is_used = true;
        }
    });
    is_used.then(|| (schema, json!({ "$schema": whole["$schema"], "$defs": moved })))
}

fn target(reference: &str) -> &str {
    reference.trim_start_matches("#/$defs/")
}

fn each_reference(value: &mut Value, act: &mut impl FnMut(&mut String)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each_reference(item, act)),
        Value::Object(members) => {
            for (key, member) in members {
                match member {
                    Value::String(reference) if key == "$ref" => act(reference),
                    _ => each_reference(member, act),
                }
            }
        }
        _ => {}
    }
}

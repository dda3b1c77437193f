//! Small seeded changes to a document, of the kinds that people make by mistake.

use fastrand::Rng;
use serde_json::{Map, Value, json};

/// The JSON pointer of every value in `document`, parents first.
pub fn pointers(document: &Value) -> Vec<String> {
    let mut found = Vec::new();
    collect_pointers(document, String::new(), &mut found);
    found
}

fn collect_pointers(value: &Value, pointer: String, found: &mut Vec<String>) {
    found.push(pointer.clone());
    match value {
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                collect_pointers(item, format!("{pointer}/{index}"), found);
            }
        }
        Value::Object(members) => {
            for (key, member) in members {
                let token = key.replace('~', "~0").replace('/', "~1");
                collect_pointers(member, format!("{pointer}/{token}"), found);
            }
        }
        _ => {}
    }
}

/// `document` with one value changed. The root keeps its JSON type unless it has no parts.
pub fn mutate(document: &Value, rng: &mut Rng) -> Value {
    let places = pointers(document);
    let donor = rng.choice(&places).and_then(|place| document.pointer(place)).cloned();
    let place = rng.choice(&places).map_or("", String::as_str);
    let keeps_type = place.is_empty() && places.len() > 1;
    let mut mutant = document.clone();
    if let Some(value) = mutant.pointer_mut(place) {
        match (rng.u8(..8), donor) {
            (0 | 1, _) if !keeps_type => *value = any_value(rng),
            (2, Some(donor)) if !keeps_type => *value = donor,
            _ => change_within_type(value, rng),
        }
    }
    mutant
}

/// A small value of any JSON type.
pub fn any_value(rng: &mut Rng) -> Value {
    match rng.u8(..12) {
        0 => Value::Null,
        1 => json!(rng.bool()),
        2 | 3 => json!(rng.i64(-2..12)),
        4 => json!(f64::from(rng.i8(-4..12)) / 2.0),
        5 => json!(""),
        6 | 7 => json!(rng.choice(["a", "b", "abc", "é😀", "line\n\"two\""])),
        8 => json!([]),
        9 => json!([any_value(rng)]),
        10 => json!({}),
        _ => json!({ "a": any_value(rng) }),
    }
}

fn change_within_type(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Null => *value = any_value(rng),
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => {
            let old = number.as_f64().unwrap_or_default();
            *value = json!(rng.choice([old + 1.0, old - 1.0, old + 0.5, -old, old, 1e9]));
        }
        Value::String(text) => match rng.u8(..4) {
            0 => text.clear(),
            1 => drop(text.pop()),
            2 => *text = text.to_uppercase(),
            _ => text.push_str(" ?"),
        },
        Value::Array(items) => change_array(items, rng),
        Value::Object(members) => change_object(members, rng),
    }
}

fn change_array(items: &mut Vec<Value>, rng: &mut Rng) {
    match (rng.u8(..5), rng.choice(0..items.len())) {
        (0, Some(index)) => drop(items.remove(index)),
        (1, Some(index)) => items.push(items[index].clone()),
        (2, Some(_)) => items.reverse(),
        (3, Some(_)) => items.clear(),
        _ => items.push(any_value(rng)),
    }
}

fn change_object(members: &mut Map<String, Value>, rng: &mut Rng) {
    let key = rng.choice(members.keys()).cloned();
    match (rng.u8(..4), key) {
        (0 | 1, Some(key)) => members.retain(|other, _| *other != key),
        (2, Some(key)) => {
            let member = members.remove(&key).unwrap_or_default();
            members.insert(format!("{key}x"), member);
        }
        _ => drop(members.insert("unexpected".to_owned(), any_value(rng))),
    }
}

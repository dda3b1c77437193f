//! Following a help mends the schema. helps.txt has the cases.

use super::advice::Case;
use super::manual::examples;
use super::variations::with_draft;
use super::{check_with, summary};
use crate::diagnostic::Level;
use crate::interpret::Interpreter;
use crate::lint::CODES;
use crate::load::pointer;
use crate::normalize::Front;
use crate::options::{Key, Options};
use serde_json::Value;

/// A line of helps.txt that is not indented, and the lines below it. Each is a word and the rest.
type Line = (&'static str, &'static str);

fn cases() -> Vec<(Line, Vec<Line>)> {
    let mut cases: Vec<(Line, Vec<Line>)> = Vec::new();
    for line in
        include_str!("helps.txt").lines().filter(|it| !it.is_empty() && !it.starts_with('#'))
    {
        let words = line.trim().split_once(' ').unwrap_or((line, ""));
        match cases.last_mut().filter(|_| line.starts_with(' ')) {
            Some((_, steps)) => steps.push(words),
            None => cases.push((words, Vec::new())),
        }
    }
    cases
}

/// The place that a pointer names. Missing objects on the way are made.
fn entry<'v>(json: &'v mut Value, at: &str) -> &'v mut Value {
    pointer::segments(at).fold(json, |json, step| match json {
        Value::Array(items) => {
            let index: usize = step.parse().unwrap();
            items.resize(items.len().max(index + 1), Value::Null);
            &mut items[index]
        }
        other => &mut other[&*step],
    })
}

fn remove(json: &mut Value, at: &str) -> Value {
    let (outer, last) = at.rsplit_once('/').unwrap();
    match entry(json, outer) {
        Value::Array(items) => items.remove(last.parse().unwrap()),
        other => other.as_object_mut().and_then(|members| members.remove(last)).expect(at),
    }
}

/// That of the root, or else of the first definition. `None` if the schema has an error.
fn verdict(schema: &str, options: &Options, document: &str) -> Option<bool> {
    let front = Front::of(schema, options);
    let graph = front.graph.filter(|_| !front.diagnostics.iter().any(|it| it.is_error()))?;
    let root = &graph.roots[0];
    let node = root.node.or(root.definitions.first().copied())?;
    Some(Interpreter::new(&graph).is_valid(node, document))
}

fn follow((code, source): Line, steps: &[Line]) -> Result<(), String> {
    let (wrong, options) = match source {
        "" => examples()
            .into_iter()
            .find(|it| it.code == code)
            .map(|it| (it.wrong, it.options))
            .unwrap(),
        _ if source.contains('{') => (with_draft(source), Options::default()),
        name => Case::named(name).into_schema(),
    };
    let (mut json, mut later): (Value, _) =
        (serde_json::from_str(&wrong).unwrap(), options.clone());
    let before = check_with(&wrong, &options);
    for (verb, rest) in steps {
        let (at, argument) = rest.split_once(' ').unwrap_or((rest, ""));
        match *verb {
            "help" => {
                let helps = before.iter().filter(|it| it.code == code);
                let helps: Vec<&String> = helps.flat_map(|it| &it.help).collect();
                if !helps.iter().any(|help| help.contains(rest)) {
                    return Err(format!("the helps are {helps:?}"));
                }
            }
            "option" => later.set(Key::named(rest).unwrap(), "true").unwrap(),
            "set" => *entry(&mut json, at) = serde_json::from_str(argument).unwrap(),
            "move" => {
                let moved = remove(&mut json, at);
                *entry(&mut json, argument) = moved;
            }
            "remove" => _ = remove(&mut json, at),
            "accepts" | "rejects" | "keeps" => {
                let (old, new) =
                    (verdict(&wrong, &options, rest), verdict(&json.to_string(), &later, rest));
                if old == Some(*verb == "accepts") || new != Some(*verb != "rejects") {
                    return Err(format!("{rest} was {old:?}, and is {new:?}"));
                }
            }
            other => panic!("unknown step {other}"),
        }
    }
    let mut left = check_with(&json.to_string(), &later);
    left.retain(|found| found.code == code || found.level > Level::Note);
    if left.is_empty() { Ok(()) } else { Err(format!("left are {:?}", summary(&left))) }
}

#[test]
fn following_a_help_mends_the_schema() {
    let failure = |(head, steps): (Line, Vec<Line>)| {
        Some(format!("{head:?}: {}", follow(head, &steps).err()?))
    };
    let failures: Vec<String> = cases().into_iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_help_of_every_lint_is_followed() {
    let cases = cases();
    for code in CODES {
        assert!(cases.iter().any(|((it, _), _)| it == code), "add a case for {code} to helps.txt");
    }
}

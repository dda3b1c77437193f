//! JSON that keeps the order of its keys, and whose references get their spelling last.

use crate::graph::{Literal, NodeId};

#[derive(Debug)]
pub(super) enum Output {
    Literal(Literal),
    List(Vec<Output>),
    Object(Vec<(String, Output)>),
    /// The value of a `$ref`.
    Target(NodeId),
}

/// Gives the JSON text for the value of a `$ref`.
type Reference<'a> = &'a dyn Fn(NodeId) -> String;

impl Output {
    pub fn text(text: &str) -> Output {
        Output::Literal(Literal::String(text.to_owned()))
    }

    pub fn compact(&self, reference: Reference<'_>) -> String {
        let mut text = String::new();
        self.write(&mut text, None, reference);
        text
    }

    pub fn indented(&self, reference: Reference<'_>) -> String {
        let mut text = String::new();
        self.write(&mut text, Some(0), reference);
        text + "\n"
    }

    /// How many arrays and objects are inside each other.
    pub fn depth(&self) -> usize {
        fn of_literal(value: &Literal) -> usize {
            match value {
                Literal::Array(items) => 1 + items.iter().map(of_literal).max().unwrap_or(0),
                Literal::Object(members) => 1 + members.values().map(of_literal).max().unwrap_or(0),
                _ => 0,
            }
        }
        match self {
            Output::Literal(value) => of_literal(value),
            Output::Target(_) => 0,
            _ => 1 + self.children().iter().map(|(_, it)| it.depth()).max().unwrap_or(0),
        }
    }

    fn children(&self) -> Vec<(Option<&str>, &Output)> {
        match self {
            Output::List(items) => items.iter().map(|item| (None, item)).collect(),
            Output::Object(members) => members.iter().map(|(key, it)| (Some(&**key), it)).collect(),
            Output::Literal(_) | Output::Target(_) => Vec::new(),
        }
    }

    fn write(&self, text: &mut String, indent: Option<usize>, reference: Reference<'_>) {
        let (open, close) = match self {
            Output::Literal(value) => return text.push_str(&value.to_string()),
            Output::Target(id) => return text.push_str(&reference(*id)),
            Output::List(_) => ('[', ']'),
            Output::Object(_) => ('{', '}'),
        };
        let children = self.children();
        let is_short = |(key, it): &(Option<&str>, &Output)| {
            key.is_none() && matches!(it, Output::Literal(value) if !value.kind().is_container())
        };
        let lines = indent.filter(|_| !children.iter().all(is_short));
        let space = if indent.is_some() { " " } else { "" };
        let new_line = |text: &mut String, levels: usize| {
            text.push('\n');
            text.push_str(&"  ".repeat(levels));
        };
        text.push(open);
        for (index, (key, child)) in children.into_iter().enumerate() {
            text.push_str(if index > 0 { "," } else { "" });
            match lines {
                Some(levels) => new_line(text, levels + 1),
                None => text.push_str(if index > 0 { space } else { "" }),
            }
            if let Some(key) = key {
                text.push_str(&format!("{}:{space}", serde_json::Value::from(key)));
            }
            child.write(text, indent.map(|levels| levels + 1), reference);
        }
        if let Some(levels) = lines {
            new_line(text, levels);
        }
        text.push(close);
    }
}

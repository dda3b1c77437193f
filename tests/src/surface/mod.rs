//! The surface of generated code: all that a user's program can name, and nothing else.
//!
//! Docs, lint attributes, function bodies, parameter names and private items are left out. It
//! makes no difference whether an impl is derived, written out, or comes from a runtime macro.

mod items;
mod macros;
mod spelling;

use crate::Result;
use std::collections::{BTreeMap, BTreeSet};

/// The public items of one generated file.
#[derive(Debug, Default, PartialEq)]
pub struct Surface {
    /// Modules, re-exports, and whatever else is not a type.
    pub others: BTreeSet<String>,
    pub types: BTreeMap<String, Type>,
}

/// A struct, an enum or an alias. In its texts, its own name is `Self`.
#[derive(Debug, Default, PartialEq)]
pub struct Type {
    pub is_alias: bool,
    /// The head, such as `struct {}`, then a line for each field or variant.
    pub declaration: Vec<String>,
    /// Its impls and public methods, such as `impl Default for Self`.
    pub members: BTreeSet<String>,
}

impl Surface {
    /// Reads the text that the generator wrote.
    pub fn of(code: &str) -> Result<Self> {
        items::read(&without_bodies(code))
    }

    /// What only `self` has, marked `-`, and what only `new` has, marked `+`.
    pub fn difference(&self, new: &Self) -> Vec<String> {
        let (before, after) = (self.lines(), new.lines());
        let removed = before.difference(&after).map(|line| format!("- {line}"));
        let added = after.difference(&before).map(|line| format!("+ {line}"));
        let mut lines: Vec<String> = removed.chain(added).collect();
        for (name, old) in &self.types {
            let Some(new) = new.types.get(name) else { continue };
            if !old.shared_with(new).eq(new.shared_with(old)) {
                lines.push(format!("~ {name}: the order differs"));
            }
        }
        lines.sort_by(|a, b| a[1..].cmp(&b[1..]));
        lines
    }

    fn lines(&self) -> BTreeSet<String> {
        let mut lines = self.others.clone();
        for (name, Type { declaration, members, .. }) in &self.types {
            lines.extend(declaration.iter().chain(members).map(|line| format!("{name}: {line}")));
        }
        lines
    }
}

impl Type {
    fn shared_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a String> {
        self.declaration.iter().filter(|line| other.declaration.contains(line))
    }
}

/// Drops comments and the lines inside functions. They are most of the text, and parsing is slow.
pub(crate) fn without_bodies(code: &str) -> String {
    let (mut kept, mut inside) = (String::new(), None);
    for line in code.lines() {
        if inside.as_ref().is_some_and(|indent: &String| line.starts_with(indent)) {
            continue;
        }
        let text = line.trim_ascii_start();
        let opens = (text.starts_with("fn ") || text.starts_with("pub fn ")) && text.ends_with('{');
        inside = opens.then(|| " ".repeat(line.len() - text.len() + 1));
        if !text.starts_with("//") {
            kept.extend([text, "\n"]);
        }
    }
    kept
}

//! One simple test in English.

use super::Describer;
use super::markdown::{code, key, list};
use super::words::any_of;
use crate::analyze::{Atom, Bound, SchemaId};
use crate::graph::Format;
use schema_runtime::__private::Kind;

pub(super) const NO_KEY: &str = "there is no key";

impl Describer<'_, '_> {
    pub(super) fn atom(&mut self, atom: &Atom, kind: Kind) -> Option<String> {
        let graph = self.logic.graph;
        Some(match *atom {
            Atom::Values(ref values) => any_of(values)?,
            Atom::Integer(_) => "an integer".to_owned(),
            Atom::Bound(Bound::AtLeast, limit) => format!("at least {limit}"),
            Atom::Bound(Bound::Above, limit) => format!("more than {limit}"),
            Atom::Bound(Bound::AtMost, limit) => format!("at most {limit}"),
            Atom::Bound(Bound::Below, limit) => format!("less than {limit}"),
            Atom::MultipleOf(divisor) => format!("a multiple of {divisor}"),
            Atom::MinSize(count) => size("at least", count, kind),
            Atom::MaxSize(count) => size("at most", count, kind),
            Atom::Pattern(id) => format!("matching {}", code(graph[id].source())),
            Atom::Format(Format::Standard(format)) => format!("in the format `{}`", format.name()),
            Atom::Format(Format::User { ref name, .. }) => format!("in the format {}", code(name)),
            Atom::User(ref keyword) => {
                format!("held to {}", code(&format!("{}: {}", keyword.name, keyword.argument)))
            }
            Atom::Data(ref rule) => {
                format!(
                    "held to `{}` with the value at {}",
                    rule.keyword.name(),
                    key(&rule.pointer())
                )
            }
            Atom::Item(index, schema) => {
                format!("with item {index}, if any, {}", self.value(schema)?)
            }
            Atom::Items(0, schema) => format!("with each item {}", self.value(schema)?),
            Atom::Items(from, SchemaId::NEVER) => size("at most", from as u64, kind),
            Atom::Items(from, schema) => {
                format!("with each item after the first {from} {}", self.value(schema)?)
            }
            Atom::Unique => "without equal items".to_owned(),
            Atom::Contains { schema, min, max } => {
                let count = match max {
                    Some(max) if max == min => format!("exactly {min}"),
                    Some(max) => format!("{min} to {max}"),
                    None => format!("at least {min}"),
                };
                let items = if max.unwrap_or(min) == 1 { "item that is" } else { "items that are" };
                format!("with {count} {items} {}", self.value(schema)?)
            }
            Atom::Has(name) => format!("{} is present", self.key(name)),
            Atom::Property(name, schema) => self.member(name, schema, false)?,
            Atom::Matching(pattern, schema) => {
                let pattern = code(graph[pattern].source());
                format!("each member whose key matches {pattern} is {}", self.value(schema)?)
            }
            Atom::Others(ref cover, schema) => {
                let keys = cover.keys.iter().map(|name| self.key(*name));
                let patterns = cover.patterns.iter().map(|id| code(graph[*id].source()));
                let known = keys.chain(patterns.map(|it| format!("those matching {it}")));
                let but = list(known.collect(), "and").map(|it| format!(" other than {it}"));
                match (schema, but.unwrap_or_default()) {
                    (SchemaId::NEVER, but) => format!("{NO_KEY}{but}"),
                    (_, but) => format!("each member{but} is {}", self.value(schema)?),
                }
            }
            Atom::Names(names) => {
                let names = self.logic.term(names, Kind::String);
                format!("each key is {}", self.nested(names, Kind::String)?)
            }
            Atom::Unevaluated(_, SchemaId::NEVER) if kind == Kind::Object => {
                "each key is declared by a case that applies".to_owned()
            }
            Atom::Unevaluated(..) => return None,
        })
    }
}

pub(super) fn size(bound: &str, count: u64, kind: Kind) -> String {
    let plural = if count == 1 { "" } else { "s" };
    match kind {
        Kind::String => format!("{bound} {count} character{plural} long"),
        Kind::Array => format!("{bound} {count} item{plural} long"),
        _ => format!("it has {bound} {count} member{plural}"),
    }
}

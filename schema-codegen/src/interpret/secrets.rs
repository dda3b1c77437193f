//! The guide to the secrets of a document. `emit/guide.rs` prints the same.

use super::Interpreter;
use super::statics::text;
use crate::graph::NodeId;
use crate::plan::guide::{Way, secrets_of_node};
use schema_runtime::__private as rt;

impl Interpreter<'_> {
    /// It is kept for the rest of the process, so only the commands ask for it.
    pub fn secrets(&self, node: NodeId) -> rt::Guide<'_> {
        let stops = *self.secrets.borrow_mut().entry(node).or_insert_with(|| {
            let stops = secrets_of_node(self.graph, node).into_iter();
            let ways = |ways: Vec<Way>| &*Vec::from_iter(ways.iter().filter_map(way)).leak();
            Vec::from_iter(stops.map(ways)).leak()
        });
        let starts: &[usize] = if stops.is_empty() { &[] } else { &[rt::NOWHERE + 1] };
        rt::Guide { stops, starts, matches: &*self.key_patterns, ..rt::Guide::NONE }
    }
}

fn way(way: &Way) -> Option<rt::Way> {
    Some(match way {
        Way::Secret => rt::Way::Secret,
        Way::Also(stop) => rt::Way::Also(*stop),
        Way::Key(key, stop) => rt::Way::Key(text(key), *stop),
        Way::Pattern(id, stop) => rt::Way::Pattern(id.0 as usize, *stop),
        Way::OtherKeys(stop) => rt::Way::OtherKeys(*stop),
        Way::Item(position, stop) => rt::Way::Item(*position, *stop),
        Way::ItemsFrom(first, stop) => rt::Way::ItemsFrom(*first, *stop),
        Way::Valid(_) | Way::Default(..) | Way::If(..) | Way::Has(..) | Way::Branches(_) => {
            return None;
        }
    })
}

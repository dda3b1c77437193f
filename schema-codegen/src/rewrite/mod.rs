//! The options that change what a schema means. No later stage knows of them.
//!
//! `patch` rewrites JSON, before anything is looked up in it. The others rewrite the graph. What
//! `lenient` says about text that would not reach the graph, such as a broken keyword or a pattern
//! of another dialect, is done where `normalize` reads that text.

mod branches;
mod closed;
mod cluster;
mod direction;
mod enums;
mod forward_compatible;
mod nullable;
mod one_of;
mod parts;
mod patch;
#[cfg(test)]
mod tests;

pub(crate) use patch::patch;

use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::normalize::Raw;
use crate::options::Options;
use parts::Parts;

/// Runs the rewrites from graph to graph. Each keeps the graph's invariants, and only adds nodes.
/// `raw` is what each node that is already there was made from.
pub(crate) fn rewrite(
    graph: &mut Graph,
    raw: &[Option<Raw>],
    options: &Options,
) -> Result<(), Diagnostic> {
    let mut parts = Parts::default();
    direction::unbind_one_way_properties(graph, raw, options, &mut parts)?;
    if options.lenient {
        enums::fit_values_to_their_type(graph);
        one_of::let_branches_overlap(graph);
        if options.edition.lenient_mends_branches {
            branches::read_bare_nullable_as_null(graph, raw);
            branches::admit_keys_beside_unions(graph, &mut parts)?;
        }
        closed::close_merged_objects(graph, &mut parts)?;
        cluster::allow_for_pruning_and_defaults(graph, raw);
        nullable::admit_null(graph, raw, &mut parts)?;
    }
    if options.forward_compatible {
        forward_compatible::leave_room_to_grow(graph);
    }
    Ok(())
}

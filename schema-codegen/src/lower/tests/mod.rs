mod invariants;
mod respelling;
mod thresholds;

use super::{Model, Shape, TypeDef};
use crate::analyze::Logic;
use crate::edition::Edition;
use crate::normalize::Front;
use crate::options::Options;

/// `None` for a schema with errors.
fn lowered(schema: &str, edition: Edition) -> Option<Model> {
    let options = Options { edition, ..Options::default() };
    let run = || {
        let front = Front::of(schema, &options);
        let graph =
            front.graph.filter(|_| !front.diagnostics.iter().any(|found| found.is_error()))?;
        Some(super::lower(&mut Logic::new(&graph), &options).unwrap())
    };
    let thread = std::thread::Builder::new().stack_size(512 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, run).unwrap().join().unwrap())
}

fn used(model: &Model) -> impl Iterator<Item = &TypeDef> {
    model.order.iter().map(|id| &model[*id])
}

fn enums(model: &Model) -> impl Iterator<Item = &super::Enum> {
    used(model).filter_map(|definition| {
        if let Shape::Enum(shape) = &definition.shape { Some(shape) } else { None }
    })
}

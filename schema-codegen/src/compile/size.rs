//! The limit on generated code. It is estimated before any is written, while refusing is cheap.

use crate::diagnostic::{Diagnostic, code};
use crate::graph::{Graph, NodeId};
use crate::limits;
use crate::lower::{Shape, TypeDef};
use crate::plan::{Body, Function, Program, Step};

/// About how many bytes of formatted code each of these becomes.
const TYPE: usize = 1800;
const SLOT: usize = 450;
const VARIANT: usize = 200;
const FUNCTION: usize = 450;
const KEY: usize = 80;
const NODE: usize = 130;

pub(super) fn check(program: &Program, graph: &Graph) -> Result<(), Diagnostic> {
    let types = program.model.order.iter().map(|id| of_type(&program.model[*id], graph));
    let functions = program.plan.functions.iter().map(of_function);
    let bytes = types.chain(functions).sum::<usize>() + NODE * graph.nodes.len();
    if bytes <= limits::OUTPUT_BYTES {
        return Ok(());
    }
    let (megabytes, limit) = (bytes >> 20, limits::OUTPUT_BYTES >> 20);
    let message = format!("the code would take about {megabytes} MB, past the limit of {limit} MB");
    let error = Diagnostic::error(code::LIMIT, message)
        .help("split the schema, use `replace` for large parts, or turn `types` off");
    Err(Diagnostic { span: graph.nodes.first().map(|node| node.origin.span), ..error })
}

fn of_type(definition: &TypeDef, graph: &Graph) -> usize {
    // One description is repeated on every field that it applies to.
    let docs = |nodes: &[NodeId]| {
        nodes.iter().find_map(|id| graph[*id].notes.description.as_ref()).map_or(0, String::len)
    };
    let slots: usize = definition.shape.slots().iter().map(|slot| SLOT + docs(&slot.nodes)).sum();
    let variants =
        if let Shape::Enum(shape) = &definition.shape { shape.variants.len() } else { 0 };
    TYPE + docs(&definition.nodes) + slots + VARIANT * variants
}

fn of_function(function: &Function) -> usize {
    let of_step = |step: &Step| match step {
        Step::Object(pass) => pass.named.iter().map(|(keys, _)| keys.len()).sum(),
        Step::Array(pass) => pass.prefix.len(),
        Step::Dispatch(_, cases) => cases.named.len(),
        Step::FirstOf(checks) => checks.len(),
        Step::Scalar(_) => 0,
    };
    let keys = match &function.body {
        Body::ByKind { steps, .. } => steps.iter().map(|(_, step)| of_step(step)).sum(),
        Body::Every(checks) => checks.len(),
    };
    FUNCTION + KEY * keys
}

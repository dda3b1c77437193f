//! From the graph to code.

use crate::analyze::{Logic, SchemaId};
use crate::bundle;
use crate::describe::describe;
use crate::diagnostic::{Diagnostic, code};
use crate::graph::Graph;
use crate::lower::{Misfit, Shape, TypeDef, Unknown, lower};
use crate::options::Options;
use crate::plan::guide::plan_defaults;
use crate::plan::{Planner, Program};

/// Runs on a thread of its own, so it must not touch `proc_macro2` or `syn`.
pub(crate) fn build(graph: &Graph, options: &Options) -> Result<Program, Diagnostic> {
    let mut logic = Logic::new(graph);
    let model = lower(&mut logic, options)?;
    let defaults = plan_defaults(&mut logic, &model);
    let mut planner = Planner::new(&mut logic);
    let schemas = model.order.iter().flat_map(|id| schemas_to_run(&model[*id]));
    let schemas = schemas.chain(defaults.tests.iter().copied());
    let checks = schemas.map(|schema| (schema, planner.check(schema))).collect();
    let plan = planner.finish();
    let mut program = Program::new(&mut logic, model, plan, checks, defaults);

    if logic.is_exhausted() {
        let error = Diagnostic::error(
            code::LIMIT,
            "the schema combines into more cases and members than can be compiled",
        );
        let error =
            error.help("split the schema, use `replace` for large parts, or turn `types` off");
        return Err(Diagnostic { span: graph.nodes.first().map(|node| node.origin.span), ..error });
    }
    program.embedded = bundle::embed(&mut logic, &mut program.model, options)?;
    program.docs = describe(&mut logic, &program.model);
    Ok(program)
}

fn schemas_to_run(definition: &TypeDef) -> Vec<SchemaId> {
    let mut schemas: Vec<SchemaId> = definition.schema.into_iter().collect();
    schemas.extend(
        definition.shape.slots().iter().filter(|slot| slot.is_guarded).map(|slot| slot.schema),
    );
    for record in definition.shape.records() {
        let may_not_fit = record.fields.iter().filter(|field| field.misfit == Misfit::Unknown);
        schemas.extend(may_not_fit.map(|field| field.slot.schema));
        if let Unknown::Skip(schema) = record.unknown {
            schemas.push(schema);
        }
    }
    if let Shape::Enum(shape) = &definition.shape {
        for choice in shape.choice.flatten() {
            schemas.extend(choice.tests());
        }
    }
    schemas
}

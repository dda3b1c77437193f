//! The interpreter for the project's own tests, which compare it with generated code.

use crate::diagnostic::render_errors;
use crate::interpret::Interpreter;
use crate::normalize::select_one;
use schema_runtime::Errors;
use std::collections::HashMap;

/// What `validate` makes of one document.
pub struct Replayed {
    pub errors: Option<Errors>,
    /// Whether every check was made.
    pub is_complete: bool,
}

/// Judges documents, each with its `--type`, by the files and options that `generate` would take.
pub fn replay(arguments: &[String], documents: &[(&str, String)]) -> Result<Vec<Replayed>, String> {
    let Some((first, _)) = documents.first() else { return Ok(Vec::new()) };
    let words =
        ["schema-codegen", "generate"].into_iter().chain(arguments.iter().map(String::as_str));
    let matches =
        super::arguments::command().try_get_matches_from(words).map_err(|it| it.to_string())?;
    let job = super::job(matches.subcommand().map_or(&matches, |(_, inner)| inner))
        .map_err(|it| it.message)?;
    let outcome = job.load(Some(first), |schema| {
        let (interpreter, mut nodes) = (Interpreter::new(&schema.graph), HashMap::new());
        let judge = |(selector, json): &(&str, String)| {
            let select = || select_one(&schema.graph, selector, &schema.documents);
            let node = nodes.entry(selector.to_string()).or_insert_with(select).clone()?;
            let judgement = interpreter.judge(node, json);
            Ok(Replayed { errors: judgement.errors, is_complete: judgement.unchecked.is_empty() })
        };
        documents.iter().map(judge).collect()
    });
    outcome.product.ok_or_else(|| render_errors(&outcome.findings))
}

//! Gives a case the documents that `sample` makes, to hold generated code to the interpreter.

use schema_codegen::{Sample, Sampling};
use schema_tests::Result;
use schema_tests::case::{Case, Test};
use schema_tests::json::Json;
use schema_tests::runner::Plan;

/// The types of a description refer to each other, so each gets only this many of a kind.
const FOR_ONE_OF_MANY: usize = 6;

/// Replaces the case's documents. The error says why it has none.
pub fn use_in(case: &mut Case, plan: &Plan) -> Result<()> {
    let limit = (case.types.len() > 1).then_some(FOR_ONE_OF_MANY);
    let both = |name: &String| {
        let sampling = limit.into_iter().fold(Sampling::new().of_type(name), Sampling::count);
        [sampling.clone(), sampling.invalid(true)]
    };
    let samplings: Vec<_> = case.types.iter().flat_map(both).collect();
    let results = plan.input(&case.input).builder().sample_each(&samplings);
    let results = results.map_err(|_| "no selector picks the schema of its type")?;
    case.tests.clear();
    for (index, samples) in results.iter().enumerate() {
        // What only a user's function checks has no known verdict.
        let samples = samples.iter().filter(|it| it.unchecked().is_empty());
        for sample in samples.flat_map(|it| it.documents()) {
            case.tests.push(Test { subject: index / 2, ..test(sample)? });
        }
    }
    if case.tests.is_empty() {
        Err("it has no samples with a known verdict".into())
    } else {
        Ok(())
    }
}

fn test(sample: &Sample) -> Result<Test> {
    let description = match sample.error() {
        Some(error) => format!("a sample that breaks {}", error.schema_path()),
        None => "a sample".to_owned(),
    };
    Ok(Test::new(description, Json::parse(sample.json())?, sample.error().is_none()))
}

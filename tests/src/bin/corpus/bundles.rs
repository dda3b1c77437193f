//! Gives a case its bundle for a schema, to hold the code generated from that to the same verdicts.

use schema_test_support::files;
use schema_tests::case::{Case, Input, ROOT};
use schema_tests::runner::Plan;
use schema_tests::{Result, scratch};

/// Keeps only the options that change no verdict. What the types should look like is not asked.
pub fn use_in(case: &mut Case, plan: &Plan) -> Result<()> {
    let bundle = plan.input(&case.input).builder().bundle_each(&case.types)?.concat();
    let schema = scratch().join("bundles").join(&case.name).join("bundle.json");
    files::write_if_changed(&schema, &bundle)?;
    let mut options = case.input.options.clone();
    options.retain(|(name, _)| ["edition", "types", "exact_types"].contains(&name.as_str()));
    case.input = Input {
        schema,
        name: Some(ROOT.to_owned()),
        assert_formats: Some(bundle.contains("The format is asserted")),
        exact_types: case.input.exact_types,
        options,
        ..Input::default()
    };
    (case.types, case.wants_enum) = (vec![ROOT.to_owned()], false);
    case.tests.iter_mut().for_each(|test| test.holds = None);
    Ok(())
}

//! Documents for a user's tests, from the builder and from the program.

use schema_codegen::{Builder, Error, Sample, Samples, Sampling, Unreached};
use std::process::Command;

#[test]
fn from_the_builder() {
    let builder = Builder::inline("a.json", r#"{"enum": ["a", "bb"], "maxLength": 1}"#);
    let samples: Samples = builder.sample(&Sampling::default()).unwrap();
    let sample: &Sample = &samples.documents()[0];
    assert!(sample.json() == r#""a""# && sample.to_string() == sample.json());
    assert_eq!((samples.variants_reached(), samples.variants()), (1usize, 2usize));
    let unreached: &Unreached = &samples.unreached()[0];
    assert!(unreached.location() == "#/enum" && unreached.to_string().contains("bb"));
    let unchecked: &[String] = samples.unchecked();
    assert!(unchecked.is_empty() && !samples.is_cut_short());

    let sampling: Sampling = Sampling::new().of_type("a").invalid(true).count(1).seed(7);
    let each: Vec<Result<Samples, Error>> = builder.sample_each(&[sampling]).unwrap();
    let error: Option<&schema_runtime::Error> = each[0].as_ref().unwrap().documents()[0].error();
    assert!(error.is_some());
    let error = Builder::inline("a.json", "false").sample(&Sampling::new()).unwrap_err();
    assert_eq!(error.findings()[0].code(), "no-sample");
}

#[test]
fn from_the_program() {
    let arguments = "sample schemas/vendor/money.json --type # --invalid --count 1 --seed 7";
    let mut program = Command::new(env!("CARGO_BIN_EXE_compat-schema-codegen"));
    let output = program.args(arguments.split_whitespace()).output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(String::from_utf8(output.stdout).unwrap().lines().count(), 1);
}

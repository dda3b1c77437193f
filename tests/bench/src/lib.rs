//! The measuring half of the benchmark. The `schema-bench` binary writes programs that link
//! generated code and hand it to this library.

mod chart;
pub mod derives;
mod documents;
pub mod events;
pub mod options;
mod report;
pub mod rows;
pub mod scaling;
pub mod speed;
mod timing;
pub mod union;

pub use schema_test_support::Result;

/// Ends a program: prints the error, if there is one.
pub fn exit_code(result: Result<()>) -> std::process::ExitCode {
    match result {
        Ok(()) => std::process::ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            std::process::ExitCode::FAILURE
        }
    }
}

/// The geometric mean of positive numbers.
pub fn geometric_mean(numbers: &[f64]) -> f64 {
    (numbers.iter().map(|number| number.ln()).sum::<f64>() / numbers.len() as f64).exp()
}

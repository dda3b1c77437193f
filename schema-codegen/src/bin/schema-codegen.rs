//! The `schema-codegen` program.

fn main() -> std::process::ExitCode {
    schema_codegen::__private::main()
}

//! Our generated code, made by the command line of this checkout.

use super::workspace::{self, Workspace, local_dependency};
use schema_bench::Result;
use schema_bench::rows::Side;
use schema_test_support::{files, process};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub struct Generator {
    pub program: PathBuf,
}

impl Generator {
    /// Builds the command line, unoptimized since that is quickest over all. `SCHEMA_CODEGEN` may
    /// name one that is built already.
    pub fn build() -> Result<Self> {
        Self::build_in("dev", "debug")
    }

    /// The same as `cargo install` builds it, for when it is itself measured.
    pub fn build_optimized() -> Result<Self> {
        Self::build_in("release", "release")
    }

    fn build_in(profile: &str, folder: &str) -> Result<Self> {
        if let Some(program) = std::env::var_os("SCHEMA_CODEGEN") {
            return Ok(Self { program: program.into() });
        }
        let target = workspace::target();
        let mut cargo = process::cargo();
        cargo.current_dir(files::checkout()).env("CARGO_TARGET_DIR", &target);
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "false");
        cargo.args(["build", "-p", "schema-codegen", "--features", "cli", "--profile", profile]);
        process::run(&mut cargo)?;
        Ok(Self { program: target.join(folder).join("schema-codegen") })
    }

    /// The code for `schema`, whose root type is `Root`.
    pub fn generate(&self, schema: &Path, options: &[&str]) -> Result<String> {
        let mut command = Command::new(&self.program);
        command.arg("generate").arg(schema).args(["--name", "Root", "--formats", "ignore"]);
        process::output_within(command.args(options), Duration::from_secs(300))
    }
}

pub fn dependencies() -> String {
    local_dependency("schema-runtime", "schema-runtime") + "serde_json = \"1\"\n"
}

/// The function through which a side calls our code. Generic code is compiled where it is called,
/// so these keep that work in each set's own crate, and leave out what no chosen row needs.
fn entry_function(side: Side) -> Option<String> {
    let (text, value) = ("&str", "&serde_json::Value");
    let (name, input, call) = match side {
        Side::IsValidJson => ("is_valid_json", text, "Root::is_valid_json(input)"),
        Side::IsValid => ("is_valid", value, "Root::is_valid(input)"),
        Side::Validate => ("validate", value, "keep(Root::validate(input)).is_ok()"),
        Side::FromJson | Side::FromJsonIgnore => {
            ("from_json", text, "keep(Root::from_json(input)).is_ok()")
        }
        Side::Deserialize => {
            ("deserialize", text, "keep(serde_json::from_str::<Root>(input)).is_ok()")
        }
        Side::ThreeStepsOurTypes => ("from_value", value, "keep(Root::from_value(input)).is_ok()"),
        _ => return None,
    };
    Some(format!("#[inline(never)]\npub fn {name}(input: {input}) -> bool {{ {call} }}\n"))
}

/// Writes the crate `name` with our part of `sides`. False if we have no part in them.
pub fn write_crate(
    workspace: &Workspace,
    name: &str,
    sides: &BTreeSet<Side>,
    generate: impl FnOnce() -> Result<String>,
) -> Result<bool> {
    let functions: String = sides.iter().copied().filter_map(entry_function).collect();
    if functions.is_empty() {
        return Ok(false);
    }
    files::write_if_changed(&workspace.root.join(name).join("src/generated.rs"), &generate()?)?;
    let code = format!(
        "#![allow(warnings)]\nmod generated;\nuse generated::Root;\n\
         use schema_runtime::Schema;\nuse std::hint::black_box as keep;\n{functions}"
    );
    workspace.write_crate(name, &dependencies(), "lib.rs", &code)?;
    Ok(true)
}

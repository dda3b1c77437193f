//! Generates each schema in a process of its own, so that a crash or a hang costs only that
//! schema, and its peak memory can be read.

use crate::case::{Case, Input};
use crate::{Result, fingerprint, scratch};
use schema_codegen::Builder;
use schema_test_support::{files, process};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

const CHILD_FLAG: &str = "--generate-one";
const TIME_LIMIT: Duration = Duration::from_secs(180);

/// One schema's generated code.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Code {
    pub path: PathBuf,
    pub bytes: usize,
    pub fingerprint: u64,
    /// The time that generating and formatting took.
    pub seconds: f64,
    /// The generating process's peak memory, where the system tells it.
    pub megabytes: Option<f64>,
}

pub(crate) fn in_child(case: &Case) -> Result<Code> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args([CHILD_FLAG, &serde_json::to_string(&case.input)?]);
    command.arg(scratch().join("code").join(format!("{}.rs", case.name)));
    let output = process::output_within(command.env("RUST_BACKTRACE", "0"), TIME_LIMIT)?;
    Ok(serde_json::from_str(&output)?)
}

pub(crate) fn serve_if_asked() -> Option<Result<bool>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [flag, input, path] = &arguments[..] else { return None };
    (flag == CHILD_FLAG).then(|| {
        let code = measure(&serde_json::from_str(input)?, Path::new(path))?;
        println!("{}", serde_json::to_string(&code)?);
        Ok(true)
    })
}

fn measure(input: &Input, path: &Path) -> Result<Code> {
    let start = Instant::now();
    let text = generate(input)?;
    let (seconds, megabytes) = (start.elapsed().as_secs_f64(), process::peak_megabytes());
    files::write_if_changed(path, &text)?;
    // Each hash map has its own seed, so a second run shows any dependence on their order.
    if generate(input)? != text {
        return Err("law 6: a second run gives other code".into());
    }
    if input.schema.parent().and_then(Path::to_str).is_some_and(|folder| text.contains(folder)) {
        return Err("law 6: the code holds a path of this machine".into());
    }
    let (bytes, fingerprint) = (text.len(), fingerprint(&text));
    Ok(Code { path: path.to_owned(), bytes, fingerprint, seconds, megabytes })
}

fn generate(input: &Input) -> Result<String> {
    let mut builder = Builder::new(&input.schema);
    builder.name("Root").exact_types(input.exact_types);
    if let Some(draft) = &input.draft {
        builder.draft(draft);
    }
    if let Some(assert) = input.assert_formats {
        builder.formats(if assert { "assert" } else { "ignore" });
    }
    for (prefix, folder) in &input.map {
        builder.map(prefix, folder);
    }
    Ok(builder.generate_quietly()?.code().to_owned())
}

/// Whether the code has a public enum with a variant, other than a catch-all, that holds data.
pub(crate) fn has_data_enum(code: &Code) -> Result<bool> {
    fn is_or_holds_one(item: &syn::Item) -> bool {
        match item {
            syn::Item::Enum(item) => {
                matches!(item.vis, syn::Visibility::Public(_))
                    && item.variants.iter().any(|it| !it.fields.is_empty() && it.ident != "Other")
            }
            syn::Item::Mod(item) => item.content.iter().flat_map(|it| &it.1).any(is_or_holds_one),
            _ => false,
        }
    }
    Ok(syn::parse_file(&files::read(&code.path)?)?.items.iter().any(is_or_holds_one))
}

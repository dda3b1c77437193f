//! Generates each schema in a process of its own, so that a crash or a hang costs only that
//! schema, and its peak memory can be read.

use crate::case::{Case, Entries, Input};
use crate::runner::Plan;
use crate::{Result, fingerprint, scratch};
use schema_test_support::{files, process};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

const CHILD_FLAG: &str = "--generate-one";
pub(crate) const TIME_LIMIT: Duration = Duration::from_secs(600);
/// More code than this is generated only once, for its cost.
const REPEATED_BYTES: usize = 10_000_000;

/// One schema's generated code.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Code {
    pub path: PathBuf,
    /// Items for the root of the crate that includes it.
    pub beside: Option<PathBuf>,
    /// For each type that reads documents: the probe's function for it, and its name.
    pub subjects: Vec<(String, String)>,
    pub bytes: usize,
    pub fingerprint: u64,
    /// The time that generating and formatting took.
    pub seconds: f64,
    /// The generating process's peak memory, where the system tells it.
    pub megabytes: Option<f64>,
}

pub(crate) fn in_child(case: &Case, plan: &Plan) -> Result<Code> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args([CHILD_FLAG, &serde_json::to_string(&plan.input(&case.input))?]);
    command.arg(scratch().join("code").join(format!("{}.rs", case.name)));
    let output = process::output_within(command.env("RUST_BACKTRACE", "0"), TIME_LIMIT)?;
    let code: Code = serde_json::from_str(&output)?;
    let function = match case.entries {
        Entries::Validators => "validators",
        Entries::All if !plan.typed_share => "subject",
        Entries::All | Entries::AllAndDebug => "subject_with_debug",
    };
    let subjects: Vec<_> = case.types.iter().map(|it| (function.to_owned(), it.clone())).collect();
    Ok(Code { fingerprint: fingerprint((code.fingerprint, &subjects)), subjects, ..code })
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
    if text.len() <= REPEATED_BYTES && generate(input)? != text {
        return Err("law 6: a second run gives other code".into());
    }
    if input.schema.parent().and_then(Path::to_str).is_some_and(|folder| text.contains(folder)) {
        return Err("law 6: the code holds a path of this machine".into());
    }
    let items = items_beside(input)?;
    let beside = (!items.is_empty()).then(|| path.with_extension("beside.rs"));
    beside.iter().try_for_each(|path| files::write_if_changed(path, &items))?;
    let (bytes, fingerprint, subjects) = (text.len(), fingerprint((&text, &items)), Vec::new());
    Ok(Code { path: path.to_owned(), beside, subjects, bytes, fingerprint, seconds, megabytes })
}

fn generate(input: &Input) -> Result<String> {
    Ok(input.builder().generate_quietly()?.code().to_owned())
}

fn items_beside(input: &Input) -> Result<String> {
    let mut items = input.user_code.as_deref().map(files::read).transpose()?.unwrap_or_default();
    for (name, schema) in &input.modules {
        let options = input.options.iter().filter(|(name, _)| name == "edition").cloned().collect();
        let code = generate(&Input { schema: schema.clone(), options, ..Input::default() })?;
        items += &format!("pub mod {name} {{\n{code}}}\n");
    }
    Ok(items)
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

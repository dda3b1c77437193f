//! Generates each schema in a process of its own, so that a crash or a hang costs only that
//! schema, and its peak memory can be read.

use crate::case::{Case, Entries, Input};
use crate::inner::Impls;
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

/// The options of a case that its other modules get too.
const SHARED_OPTIONS: [&str; 4] =
    ["edition", "lenient", "forward_compatible", "__guard_everything"];

/// One schema's generated code.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Code {
    pub path: PathBuf,
    /// Items for the root of the crate that includes it.
    pub beside: Option<PathBuf>,
    /// The names of the modules among those items.
    pub modules: Vec<String>,
    /// The probe's `Inner` impls, for the module that includes the code.
    pub walk: Option<PathBuf>,
    /// One for each of the case's types, or `None` where it is left out.
    pub subjects: Vec<Option<Subject>>,
    pub bytes: usize,
    pub fingerprint: u64,
    /// The time that generating and formatting took.
    pub seconds: f64,
    /// The generating process's peak memory, where the system tells it.
    pub megabytes: Option<f64>,
}

/// A type that reads documents.
#[derive(Clone, Debug, Hash, Serialize, Deserialize)]
pub struct Subject {
    /// The probe's function that gives its entry points.
    pub function: String,
    pub name: String,
}

pub(crate) fn in_child(case: &Case, plan: &Plan) -> Result<Code> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args([CHILD_FLAG, &serde_json::to_string(&plan.input(&case.input))?]);
    command.arg(scratch().join("code").join(format!("{}.rs", case.name)));
    let output = process::output_within(command.env("RUST_BACKTRACE", "0"), TIME_LIMIT)?;
    let mut code: Code = serde_json::from_str(&output)?;
    let each = |function: &str| {
        let subject = |name| Some(Subject { function: function.to_owned(), name });
        case.types.iter().cloned().map(subject).collect()
    };
    code.subjects = match case.entries {
        Entries::Validators => each("validators"),
        Entries::All if !plan.typed_share => each("subject"),
        Entries::All | Entries::AllAndDebug => each("subject_with_debug"),
        Entries::AllAndInner => add_walk(&mut code, &case.types)?,
    };
    Ok(Code { fingerprint: fingerprint((code.fingerprint, &code.subjects)), ..code })
}

/// Writes the impls for a walk, and gives the subjects that use them.
fn add_walk(code: &mut Code, types: &[String]) -> Result<Vec<Option<Subject>>> {
    let own = Impls::of(&files::read(&code.path)?, "self")?;
    let beside = code.beside.as_deref().map(files::read).transpose()?.unwrap_or_default();
    let text = Impls::of(&beside, "crate")?.code + &own.code;
    code.fingerprint = fingerprint((code.fingerprint, &text));
    files::write_if_changed(code.walk.insert(code.path.with_extension("walk.rs")), &text)?;
    let subject = |(index, name): (usize, &String)| {
        let function = if index == 0 { "subject_with_walk" } else { "definition" }.to_owned();
        (index == 0 || own.has_schema(name)).then(|| Subject { function, name: name.clone() })
    };
    Ok(types.iter().enumerate().map(subject).collect())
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
    Ok(Code {
        path: path.to_owned(),
        beside,
        modules: input.modules.keys().cloned().collect(),
        walk: None,
        subjects,
        bytes,
        fingerprint,
        seconds,
        megabytes,
    })
}

fn generate(input: &Input) -> Result<String> {
    Ok(input.builder().generate_quietly()?.code().to_owned())
}

fn items_beside(input: &Input) -> Result<String> {
    let mut items = input.user_code.as_deref().map(files::read).transpose()?.unwrap_or_default();
    for (name, schema) in &input.modules {
        let is_shared = |(name, _): &&(String, String)| SHARED_OPTIONS.contains(&name.as_str());
        let options = input.options.iter().filter(is_shared).cloned().collect();
        let (schema, exact_types) = (schema.clone(), input.exact_types);
        let code = generate(&Input { schema, exact_types, options, ..Input::default() })?;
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

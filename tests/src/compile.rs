//! Compiles many schemas' code in one call of rustc. A shard is kept under the fingerprint of all
//! that went into it, so it is never compiled twice.

use crate::generate::{Code, Subject};
use crate::runner::Plan;
use crate::shard::Handle;
use crate::{Result, fingerprint, scratch};
use schema_test_support::{files, process};
use serde_json::Value;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::SystemTime;

/// The shards that stay on disk.
const KEPT_SHARDS: usize = 400;

/// What compiling made of one schema's code.
#[derive(Clone, Debug, Default)]
pub struct Compiled {
    /// Errors and warnings, as rustc shows them.
    pub diagnostics: Vec<String>,
    /// Absent after an error, and when only checking.
    pub handle: Option<Handle>,
}

pub struct Compiler {
    arguments: Vec<String>,
    /// The fingerprint of the libraries that shards link.
    libraries: u64,
    check_only: bool,
}

impl Compiler {
    /// Has Cargo build the runtime and the probe.
    pub fn new(plan: &Plan) -> Result<Self> {
        let target = files::target(&files::checkout());
        let mut cargo = process::cargo();
        cargo.current_dir(files::checkout()).env("CARGO_TARGET_DIR", &target);
        cargo.args(["build", "-q", "-p", "schema-probe", "--features", &plan.features.join(",")]);
        let output = cargo.arg("--message-format=json").stderr(Stdio::inherit()).output()?;
        if !output.status.success() {
            return Err("`cargo build -p schema-probe` failed".into());
        }
        let mut arguments = vec![
            format!("--edition={}", plan.rust_edition),
            format!("--emit={}", if plan.check_only { "metadata" } else { "link" }),
            format!("-Ldependency={}", target.join("debug/deps").display()),
        ];
        let mut libraries = Vec::new();
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            let record: Value = serde_json::from_str(line)?;
            let artifact = (record["target"]["name"].as_str(), record["filenames"][0].as_str());
            if let (Some(name @ ("schema_probe" | "schema_runtime" | "indexmap")), Some(file)) =
                artifact
            {
                arguments.push(format!("--extern={name}={file}"));
                libraries.push(fingerprint(fs::read(file)?));
            }
        }
        let (libraries, check_only) = (fingerprint(libraries), plan.check_only);
        Ok(Self { arguments, libraries, check_only })
    }

    /// Compiles the modules together. Those with errors are dropped, and the rest tried again.
    pub fn compile(&self, modules: &[&Code]) -> Result<Vec<Compiled>> {
        if modules.is_empty() {
            return Ok(Vec::new());
        }
        let (folder, succeeded) = self.run_rustc(modules)?;
        let mut results = vec![Compiled::default(); modules.len()];
        let mut is_broken = vec![false; modules.len()];
        let log = files::read(&folder.join("log"))?;
        for diagnostic in log.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()) {
            let Some(index) = culprit(&diagnostic["spans"], modules) else { continue };
            is_broken[index] |= diagnostic["level"] == "error";
            results[index].diagnostics.extend(diagnostic["rendered"].as_str().map(str::to_owned));
        }
        if succeeded {
            let mut first_subject = 0;
            for (code, result) in modules.iter().zip(&mut results).filter(|_| !self.check_only) {
                result.handle = Some(Handle { program: folder.join("shard"), first_subject });
                first_subject += code.subjects.len();
            }
        } else if is_broken.contains(&true) {
            let rest: Vec<usize> = (0..modules.len()).filter(|&index| !is_broken[index]).collect();
            let retried = self.compile(&rest.iter().map(|&it| modules[it]).collect::<Vec<_>>())?;
            rest.into_iter().zip(retried).for_each(|(index, result)| results[index] = result);
        } else if modules.len() > 1 {
            let (left, right) = modules.split_at(modules.len() / 2);
            results = [self.compile(left)?, self.compile(right)?].concat();
        } else {
            results[0].diagnostics.push(format!("rustc failed:\n{log}"));
        }
        Ok(results)
    }

    /// The shard's folder, which holds rustc's `log`, and whether rustc succeeded.
    fn run_rustc(&self, modules: &[&Code]) -> Result<(PathBuf, bool)> {
        let source = source(modules);
        let contents: Vec<u64> = modules.iter().map(|code| code.fingerprint).collect();
        let key = fingerprint((&source, contents, self.libraries, &self.arguments));
        let folder = scratch().join(format!("shards/{key:016x}"));
        let exit_code = match files::read(&folder.join("exit-code")) {
            // Any other code tells of the machine, such as a kill or a full disk, and not of the shard.
            Ok(code) if code == "0" || code == "1" => code,
            _ => {
                files::write_if_changed(&folder.join("main.rs"), &source)?;
                let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
                rustc.current_dir(&folder).args(["main.rs", "-o", "shard", "--error-format=json"]);
                let output = rustc.args(&self.arguments).arg("-Cstrip=symbols").output()?;
                fs::write(folder.join("log"), output.stderr)?;
                output.status.code().unwrap_or(-1).to_string()
            }
        };
        // Also written when unchanged: its time tells when the shard was last used.
        fs::write(folder.join("exit-code"), &exit_code)?;
        Ok((folder, exit_code == "0"))
    }
}

/// Line `n + 1` holds all that concerns module `n`.
fn source(modules: &[&Code]) -> String {
    let (mut source, mut all) = (String::new(), String::new());
    for (index, code) in modules.iter().enumerate() {
        source.extend(code.beside.iter().map(|path| format!("include!({path:?}); ")));
        let files = [Some(&code.path), code.walk.as_ref()].into_iter().flatten();
        let includes: String = files.map(|path| format!("include!({path:?}); ")).collect();
        source += &format!("mod m{index} {{ {includes}}}");
        for (place, subject) in code.subjects.iter().enumerate() {
            let function = match subject {
                Some(Subject { function, name }) => format!("{function}::<m{index}::{name}>"),
                None => "Subject::default".to_owned(),
            };
            source += &format!(
                " #[allow(deprecated)] const S{index}_{place}: fn() -> schema_probe::Subject = \
                 schema_probe::{function};"
            );
            all += &format!("S{index}_{place}, ");
        }
        source.push('\n');
    }
    format!("{source}fn main() -> std::io::Result<()> {{ schema_probe::serve(&[{all}]) }}\n")
}

/// The module that a diagnostic's spans point to, directly or through macro calls.
fn culprit(spans: &Value, modules: &[&Code]) -> Option<usize> {
    let of_span = |span: &Value| match span["file_name"].as_str()? {
        "main.rs" => {
            let line = usize::try_from(span["line_start"].as_u64()?).ok()?;
            line.checked_sub(1).filter(|&index| index < modules.len())
        }
        file => modules.iter().position(|code| {
            [Some(&code.path), code.beside.as_ref(), code.walk.as_ref()]
                .contains(&Some(&file.into()))
        }),
    };
    spans.as_array()?.iter().find_map(|span| {
        std::iter::successors(Some(span), |span| span["expansion"].get("span")).find_map(of_span)
    })
}

/// Deletes all but the shards that were used last.
pub fn prune() -> Result<()> {
    let mut shards = files::entries(&scratch().join("shards")).unwrap_or_default();
    let last_used = |folder: &PathBuf| {
        let time = folder.join("exit-code").metadata().or_else(|_| folder.metadata());
        time.and_then(|file| file.modified()).unwrap_or_else(|_| SystemTime::now())
    };
    shards.sort_by_cached_key(|folder| std::cmp::Reverse(last_used(folder)));
    Ok(shards.iter().skip(KEPT_SHARDS).try_for_each(fs::remove_dir_all)?)
}

//! The way in from a build script.

mod bundle;
mod cargo;
pub(crate) mod output;
mod result;
mod sample;

pub use result::{Error, Generated};

use crate::compile::{Built, Job, Outcome};
use crate::diagnostic::{Diagnostic, Finding};
use crate::load::Input;
use crate::options::Key;
use std::path::Path;

/// Compiles schemas from a build script.
///
/// ```no_run
/// # fn main() -> Result<(), schema_codegen::Error> {
/// schema_codegen::Builder::new("user.json").name("User").generate()?.write_to_out_dir("user.rs")?;
/// # Ok(()) }
/// ```
///
/// The crate then has `include!(concat!(env!("OUT_DIR"), "/user.rs"));`. Relative paths start from
/// the working directory, which in a build script holds the crate's `Cargo.toml`.
///
/// The options under `[package.metadata.schema-codegen]` in that file apply too, unless a setter
/// says otherwise.
///
/// Each setter has the name of its option in the macro and on the command line. A wrong value is
/// reported by [`generate`](Self::generate). A *selector* is the name of a definition or a root,
/// or a JSON pointer such as `/properties/id` or `common.json#/$defs/id`.
#[derive(Clone, Debug)]
pub struct Builder {
    job: Job,
    wrong_options: Vec<Diagnostic>,
}

impl Builder {
    /// Starts from a schema, an OpenAPI or Swagger document, or CustomResourceDefinitions, in JSON
    /// or YAML.
    pub fn new(path: impl AsRef<Path>) -> Builder {
        Builder::of(Input::File(path.as_ref().to_owned()))
    }

    /// Starts from text, as if it were in the file `path`. That file is not read.
    pub fn inline(path: impl AsRef<Path>, text: impl AsRef<[u8]>) -> Builder {
        let name = path.as_ref().display().to_string();
        Builder::of(Input::Text { name, bytes: text.as_ref().to_owned() })
    }

    fn of(input: Input) -> Builder {
        Builder { job: Job { inputs: vec![input], ..Job::default() }, wrong_options: Vec::new() }
    }

    /// Adds another root. What the roots share is generated once.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Builder {
        self.job.inputs.push(Input::File(path.as_ref().to_owned()));
        self
    }

    /// Sets any option from its name and its text, as in `option("rename", "pet=Animal")`.
    pub fn option(&mut self, name: impl AsRef<str>, value: impl AsRef<str>) -> &mut Builder {
        // For the project's own tests, which compare reading with and without its proofs.
        if name.as_ref() == "__guard_everything" {
            self.job.options.guards_everything = value.as_ref() == "true";
            return self;
        }
        match Key::named(name.as_ref()) {
            Ok(key) => return self.set(key, value.as_ref()),
            Err(error) => self.wrong_options.push(error),
        }
        self
    }

    /// Names the first root's type. The default is its `title`, else the file's stem.
    pub fn name(&mut self, name: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Name, name.as_ref())
    }

    /// The draft of files without `$schema`: `3`, `4`, `6`, `7`, `2019-09` or `2020-12`.
    pub fn draft(&mut self, draft: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Draft, draft.as_ref())
    }

    /// Whether `format` is checked: `assert` or `ignore`. The default depends on the draft.
    pub fn formats(&mut self, mode: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Formats, mode.as_ref())
    }

    /// Says where the URIs that start with `prefix` are on disk. Repeatable.
    pub fn map(&mut self, prefix: impl AsRef<str>, directory: impl AsRef<Path>) -> &mut Builder {
        let result = self.job.options.add_map(prefix.as_ref(), directory.as_ref());
        self.wrong_options.extend(result.err());
        self
    }

    /// Gives a schema without `type` a Rust type that holds every value it accepts.
    pub fn exact_types(&mut self, exact: bool) -> &mut Builder {
        self.set(Key::ExactTypes, &exact.to_string())
    }

    /// Whether keys that the schema does not name are stored: `keep`, the default, or `ignore`.
    pub fn unknown_fields(&mut self, mode: impl AsRef<str>) -> &mut Builder {
        self.set(Key::UnknownFields, mode.as_ref())
    }

    /// With `fill`, reading fills in defaults, so their fields are no `Option`s. With `keep`, the
    /// default, an absent member stays absent.
    pub fn defaults(&mut self, mode: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Defaults, mode.as_ref())
    }

    /// With `false`, generates only validators, on a unit struct.
    pub fn types(&mut self, types: bool) -> &mut Builder {
        self.set(Key::Types, &types.to_string())
    }

    /// Silences the lint with this code, or all `warnings`. Repeatable.
    pub fn allow(&mut self, code: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Allow, code.as_ref())
    }

    /// Makes an error of the lint with this code, or of all `warnings`. Repeatable.
    pub fn deny(&mut self, code: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Deny, code.as_ref())
    }

    /// Adds derives to every type (`Eq, Hash`) or to one (`SELECTOR=Eq, Hash`). Repeatable.
    pub fn derive(&mut self, derives: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Derive, derives.as_ref())
    }

    /// Adds an attribute to every type (`#[non_exhaustive]`) or to one
    /// (`SELECTOR=#[non_exhaustive]`). Repeatable.
    pub fn attribute(&mut self, attribute: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Attribute, attribute.as_ref())
    }

    /// The visibility of what is generated: `pub`, the default, `pub(crate)`, `private` and so on.
    pub fn visibility(&mut self, visibility: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Visibility, visibility.as_ref())
    }

    /// Names the selected type. Repeatable.
    pub fn rename(&mut self, selector: impl AsRef<str>, name: impl AsRef<str>) -> &mut Builder {
        self.set_pair(Key::Rename, selector.as_ref(), name.as_ref())
    }

    /// Uses an existing Rust type for the selected schema, which is still enforced. Repeatable.
    pub fn replace(
        &mut self,
        selector: impl AsRef<str>,
        rust_type: impl AsRef<str>,
    ) -> &mut Builder {
        self.set_pair(Key::Replace, selector.as_ref(), rust_type.as_ref())
    }

    /// Uses a Rust type for every value with this `format`. Repeatable.
    pub fn format_type(
        &mut self,
        format: impl AsRef<str>,
        rust_type: impl AsRef<str>,
    ) -> &mut Builder {
        self.set_pair(Key::FormatType, format.as_ref(), rust_type.as_ref())
    }

    /// Checks a `format` with the `fn(&str) -> bool` at this path. Repeatable.
    pub fn format(&mut self, format: impl AsRef<str>, function: impl AsRef<str>) -> &mut Builder {
        self.set_pair(Key::Format, format.as_ref(), function.as_ref())
    }

    /// Checks a keyword with the `fn(instance: &Value, argument: &Value) -> Result<(), String>` at
    /// this path. Repeatable.
    pub fn keyword(&mut self, keyword: impl AsRef<str>, function: impl AsRef<str>) -> &mut Builder {
        self.set_pair(Key::Keyword, keyword.as_ref(), function.as_ref())
    }

    /// Picks the names and shapes of generated types: `1`, the default, `2` or `3`.
    pub fn edition(&mut self, edition: u32) -> &mut Builder {
        self.set(Key::Edition, &edition.to_string())
    }

    /// Reads a description as its authors meant it, where they wrote something else.
    pub fn lenient(&mut self, on: bool) -> &mut Builder {
        self.set(Key::Lenient, &on.to_string())
    }

    /// Accepts enum values, tags and keys that a later version of the schema may add.
    pub fn forward_compatible(&mut self, on: bool) -> &mut Builder {
        self.set(Key::ForwardCompatible, &on.to_string())
    }

    /// Reads Ajv's `{"$data": pointer}`, which takes a keyword's value from the document.
    pub fn data_references(&mut self, on: bool) -> &mut Builder {
        self.set(Key::DataReferences, &on.to_string())
    }

    /// `request` or `response`: decides where `readOnly` and `writeOnly` properties are required.
    pub fn direction(&mut self, direction: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Direction, direction.as_ref())
    }

    /// Applies a JSON Merge Patch, in JSON or YAML, to the first root. Repeatable.
    pub fn patch(&mut self, path: impl AsRef<Path>) -> &mut Builder {
        self.job.options.patch.push(path.as_ref().to_owned());
        self
    }

    /// Generates just what is selected, and what that refers to. It also takes an `operationId`,
    /// `tag:NAME` and `*`. Repeatable.
    pub fn only(&mut self, selector: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Only, selector.as_ref())
    }

    /// Says that the types of a file exist already, in the module at this path. Repeatable.
    pub fn extern_path(&mut self, file: impl AsRef<str>, module: impl AsRef<str>) -> &mut Builder {
        self.set_pair(Key::ExternPath, file.as_ref(), module.as_ref())
    }

    /// Makes an optional, nullable property an `Option<T>`. A `null` there is not written back.
    pub fn null_as_absent(&mut self, on: bool) -> &mut Builder {
        self.set(Key::NullAsAbsent, &on.to_string())
    }

    /// Adds a builder to the selected struct, or with `*` to every struct. Repeatable.
    pub fn builders(&mut self, selector: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Builders, selector.as_ref())
    }

    /// Gives the selected type, or with `*` every type, its schema as `T::schema()`. Repeatable.
    pub fn embed_schema(&mut self, selector: impl AsRef<str>) -> &mut Builder {
        self.set(Key::EmbedSchema, selector.as_ref())
    }

    /// Uses another generic map, such as `indexmap::IndexMap`.
    pub fn map_type(&mut self, path: impl AsRef<str>) -> &mut Builder {
        self.set(Key::MapType, path.as_ref())
    }

    /// Says where generated code finds `schema-runtime`, if it is renamed or re-exported.
    pub fn runtime(&mut self, path: impl AsRef<str>) -> &mut Builder {
        self.set(Key::Runtime, path.as_ref())
    }

    /// Takes the options under `[package.metadata.schema-codegen]` from this `Cargo.toml`, and not
    /// from that of the crate that Cargo is building or running.
    pub fn manifest_path(&mut self, path: impl AsRef<Path>) -> &mut Builder {
        self.job.options.manifest_path = Some(path.as_ref().to_owned());
        self
    }

    /// Generates the code. Tells Cargo which files to watch, and shows up to three warnings of each
    /// code through it.
    ///
    /// # Errors
    /// If an option or a schema is wrong, or a denied lint is found.
    pub fn generate(&self) -> Result<Generated, Error> {
        let job = self.job();
        let outcome = self.run(&job, |built| built.code(&job.options));
        let watched = Vec::from_iter(outcome.files.iter().chain(job.manifest_file()).cloned());
        for line in cargo::instructions(&watched, &outcome.absent, &outcome.findings) {
            println!("{line}");
        }
        finish(outcome)
    }

    /// Like [`generate`](Self::generate), but prints nothing: for use outside a build script.
    ///
    /// # Errors
    /// If an option or a schema is wrong, or a denied lint is found.
    pub fn generate_quietly(&self) -> Result<Generated, Error> {
        let job = self.job();
        finish(self.run(&job, |built| built.code(&job.options)))
    }

    /// Tells what each part of the schema becomes and why, as `schema-codegen explain` does.
    ///
    /// # Errors
    ///
    /// As for [`Builder::generate`].
    pub fn explain(&self) -> Result<String, Error> {
        let job = self.job();
        let Outcome { product, findings, .. } =
            self.run(&job, |built| Ok(built.explain(&job.options)));
        product.ok_or(Error { findings })
    }

    /// With the options of the crate.
    /// For the project's own tests. `documents` has the name of a type, and a JSON text for it.
    #[cfg(feature = "__audit")]
    #[doc(hidden)]
    pub fn __audit(&self, documents: &[(String, String)]) -> Result<crate::audit::Audit, Error> {
        let job = self.job();
        let Outcome { product, findings, .. } =
            job.run(|built| built.audit(&job.options, documents));
        product.ok_or(Error { findings })
    }

    fn job(&self) -> Job {
        let mut job = self.job.clone();
        job.inherit_from_crate();
        job
    }

    fn run<T: Send>(
        &self,
        job: &Job,
        finish: impl FnOnce(Built) -> Result<T, Diagnostic> + Send,
    ) -> Outcome<T> {
        if self.wrong_options.is_empty() {
            return job.run(finish);
        }
        let findings = self.wrong_options.iter().cloned().map(Finding::from).collect();
        Outcome::failed(findings)
    }

    fn set(&mut self, key: Key, value: &str) -> &mut Builder {
        self.wrong_options.extend(self.job.options.set(key, value).err());
        self
    }

    fn set_pair(&mut self, key: Key, left: &str, right: &str) -> &mut Builder {
        self.wrong_options.extend(self.job.options.set_pair(key, left, right).err());
        self
    }
}

/// For the project's tests: a line for each name that is numbered, or false of a place that it serves.
///
/// # Errors
/// As for [`Builder::generate`].
#[cfg(feature = "cli")]
pub fn name_faults(builder: &Builder) -> Result<Vec<String>, Error> {
    let outcome = builder.run(&builder.job(), |built| Ok(built.name_faults()));
    outcome.product.ok_or(Error { findings: outcome.findings })
}

fn finish(Outcome { product, findings, files, .. }: Outcome<String>) -> Result<Generated, Error> {
    match product {
        Some(code) => Ok(Generated { code, findings, files }),
        None => Err(Error { findings }),
    }
}

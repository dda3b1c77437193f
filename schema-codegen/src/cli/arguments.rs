//! The command line's grammar.

use crate::diagnostic::Diagnostic;
use crate::documents::Syntax;
use crate::options::{Arity, Key, Options};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  schema-codegen generate user.json -o src/user.rs
  schema-codegen generate user.json -o src/user.rs --check
  schema-codegen generate openapi.yaml --format-type uuid=uuid::Uuid
  schema-codegen generate openapi.yaml --edition 2 --lenient --only tag:pets
  schema-codegen check schemas/*.json --map https://example.com/=schemas
  cat user.json | schema-codegen explain - --name User
  schema-codegen validate user.json alice.yaml users.jsonl --why
  schema-codegen test openapi.yaml cases.json --type Pet
  schema-codegen sample user.json --count 10 --seed 7
  schema-codegen bundle openapi.yaml --type Pet

A SELECTOR is the name of a definition or a root, or a JSON pointer.
Exit status: 0 success; 1 errors, stale output, warnings from `check`, an invalid document or a
failed test; 2 wrong usage.
Set NO_COLOR to turn colour off.";

pub(super) fn command() -> Command {
    let switch = |name| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let output = Arg::new("output").short('o').long("output").value_name("OUT");
    Command::new("schema-codegen")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Compiles JSON Schema into Rust types and validators")
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([
            subcommand("generate", "Write formatted Rust")
                .arg(
                    output
                        .value_parser(value_parser!(PathBuf))
                        .help("Write here, not to standard output"),
                )
                .arg(
                    switch("check").requires("output").help("Write nothing; fail if OUT is stale"),
                ),
            subcommand("check", "Report errors and likely mistakes in schemas")
                .arg(switch("json").help("Print the findings as one JSON array")),
            subcommand("explain", "Show what each part of a schema became, and why"),
            judging("validate", "Validate documents, as generated code would")
                .mut_arg("documents", |documents| {
                    documents.help("JSON, JSON Lines, YAML or TOML; - for standard input")
                })
                .arg(switch("why").help("Explain why each valid document passes"))
                .arg(switch("json").help("Print one JSON array, with an entry for each document")),
            judging("test", "Run lists of documents that should pass or fail").mut_arg(
                "documents",
                |documents| {
                    documents
                        .value_name("CASES")
                        .help("Files with `tests`, each with `data` and `valid`")
                },
            ),
            sample(),
            subcommand("bundle", "Print one self-contained schema in draft 2020-12").arg(
                Arg::new("type")
                    .long("type")
                    .value_name("SELECTOR")
                    .help("Bundle this schema, not the root"),
            ),
        ])
}

fn sample() -> Command {
    let number = |name| Arg::new(name).long(name).value_name("N");
    subcommand("sample", "Print documents that a schema accepts, as JSON Lines").args([
        Arg::new("type")
            .long("type")
            .value_name("SELECTOR")
            .help("Sample this schema, not the root"),
        Arg::new("invalid")
            .long("invalid")
            .action(ArgAction::SetTrue)
            .help("Print near misses that each break one rule, and say which on standard error"),
        number("count")
            .value_parser(value_parser!(usize))
            .help("How many [default: enough to use every variant and optional member]"),
        number("seed")
            .value_parser(value_parser!(u64))
            .help("The same seed gives the same documents [default: 0]"),
    ])
}

/// A command that tries documents on one schema.
fn judging(name: &'static str, about: &'static str) -> Command {
    let path = |name, value| Arg::new(name).value_name(value).value_parser(value_parser!(PathBuf));
    let option = |name, value| Arg::new(name).long(name).value_name(value);
    Command::new(name)
        .about(about)
        .after_help(EXAMPLES)
        .arg(
            path("schema", "SCHEMA")
                .required(true)
                .help("A schema, an OpenAPI or Swagger document, or a CRD"),
        )
        .arg(path("documents", "DOCUMENT").required(true).num_args(1..))
        .arg(option("type", "SELECTOR").help("Use this part of the schema, not its root"))
        .arg(
            option("syntax", "SYNTAX").value_parser(Syntax::NAMES).help(
                "How the documents are written [default: by extension, or else by their text]",
            ),
        )
        .defer(with_options)
}

fn subcommand(name: &'static str, about: &'static str) -> Command {
    let files = Arg::new("files").value_name("FILE").required(true).num_args(1..);
    let files = files.value_parser(value_parser!(PathBuf));
    Command::new(name)
        .about(about)
        .after_help(EXAMPLES)
        .arg(files.help(
            "Schemas, OpenAPI or Swagger documents, or CRDs, in JSON or YAML; - for standard input",
        ))
        .defer(with_options)
}

/// Only the command that is run gets them, which is a good part of the time for a small schema.
fn with_options(command: Command) -> Command {
    command.args(Key::all().map(flag))
}

fn flag(key: Key) -> Arg {
    let (long, value, help) = match key {
        Key::Name => {
            ("name", "NAME", "The first root's type [default: its title, or the file's stem]")
        }
        Key::ManifestPath => (
            "manifest-path",
            "FILE",
            "Also take the options under [package.metadata.schema-codegen] in this Cargo.toml",
        ),
        Key::Draft => {
            ("draft", "DRAFT", "For files without $schema: 3, 4, 6, 7, 2019-09 or 2020-12")
        }
        Key::Formats => {
            ("formats", "assert|ignore", "Whether `format` is checked [default: by draft]")
        }
        Key::Map => ("map", "URI=DIR", "Where a URI prefix is on disk"),
        Key::ExactTypes => ("exact-types", "", "Infer no `type` that the schema leaves out"),
        Key::UnknownFields => {
            ("unknown-fields", "keep|ignore", "Whether other keys are stored [default: keep]")
        }
        Key::Defaults => {
            ("defaults", "keep|fill", "Whether reading fills in defaults [default: keep]")
        }
        Key::Types => ("no-types", "", "Generate only validators"),
        Key::Allow => ("allow", "CODE", "Silence a lint, or all `warnings`"),
        Key::Deny => ("deny", "CODE", "Make an error of a lint, or of all `warnings`"),
        Key::Derive => ("derive", "[SELECTOR=]TRAITS", "Add derives to all types, or to one"),
        Key::Attribute => {
            ("attribute", "[SELECTOR=]ATTR", "Add an attribute to all types, or to one")
        }
        Key::Visibility => ("visibility", "VIS", "Such as pub(crate) or private [default: pub]"),
        Key::Rename => ("rename", "SELECTOR=NAME", "Name a type"),
        Key::Replace => ("replace", "SELECTOR=TYPE", "Use an existing Rust type for a schema"),
        Key::FormatType => ("format-type", "FORMAT=TYPE", "Use a Rust type for a format"),
        Key::Format => ("format", "FORMAT=FN", "Check a format with your own function"),
        Key::Keyword => ("keyword", "KEYWORD=FN", "Check a keyword with your own function"),
        Key::Edition => {
            ("edition", "1|2|3", "The names and shapes of generated types [default: 1]")
        }
        Key::Lenient => ("lenient", "", "Read a description as its authors meant it"),
        Key::DataReferences => ("data-references", "", "Read Ajv's `$data`: rules across fields"),
        Key::ForwardCompatible => {
            ("forward-compatible", "", "Accept enum values, tags and keys that are added later")
        }
        Key::Direction => (
            "direction",
            "request|response",
            "Decides where readOnly and writeOnly properties are required",
        ),
        Key::Patch => ("patch", "FILE", "A JSON Merge Patch for the first file"),
        Key::Only => ("only", "SELECTOR", "Generate just this; also an operationId, tag:NAME or *"),
        Key::ExternPath => {
            ("extern-path", "FILE=MODULE", "The types of a file exist already, in that module")
        }
        Key::NullAsAbsent => ("null-as-absent", "", "Read null in an optional property as None"),
        Key::Builders => ("builders", "SELECTOR|*", "Add a builder to one struct, or to all"),
        Key::EmbedSchema => ("embed-schema", "SELECTOR|*", "Give one type, or all, `T::schema()`"),
        Key::MapType => ("map-type", "PATH", "Another map, such as indexmap::IndexMap"),
        Key::Runtime => ("runtime", "PATH", "Where generated code finds schema-runtime"),
    };
    let flag = Arg::new(key.name()).long(long).help(help).help_heading("Schema options");
    match key.arity() {
        Arity::Switch => flag.action(ArgAction::SetTrue),
        Arity::One => flag.value_name(value),
        Arity::Many => flag.value_name(value).action(ArgAction::Append),
    }
}

pub(super) fn options(matches: &ArgMatches) -> Result<Options, Diagnostic> {
    let mut options = Options::default();
    for key in Key::all() {
        if key.arity() != Arity::Switch {
            let mut values = matches.get_many::<String>(key.name()).into_iter().flatten();
            values.try_for_each(|value| options.set(key, value))?;
        } else if matches.get_flag(key.name()) {
            options.set(key, if key == Key::Types { "false" } else { "true" })?;
        }
    }
    Ok(options)
}

//! The derives of other crates that describe a type's JSON.
//!
//! Such a derive reads the declaration and its serde attributes. Generated types have no such
//! attributes, so it would describe their Rust layout. Those of schemars and utoipa are replaced
//! by impls, and the others get a diagnostic.

use crate::analyze::distinct;
use crate::diagnostic::{Diagnostic, Level, code};
use crate::graph::Graph;
use crate::lower::TypeDef;
use crate::options::{Key, Options};

/// Each macro with its crates.
const DESCRIBING: [(&str, &[&str]); 12] = [
    ("JsonSchema", &["schemars", "schemars_derive", "okapi", "rocket_okapi", "kube"]),
    ("JsonSchema_repr", &["schemars"]),
    ("ToSchema", &["utoipa", "utoipa_gen", "salvo", "salvo_oapi"]),
    ("IntoParams", &["utoipa"]),
    ("TS", &["ts_rs"]),
    ("Type", &["specta"]),
    ("Tsify", &["tsify", "tsify_next"]),
    ("TypeDef", &["typescript_type_def"]),
    ("TypeScriptify", &["typescript_definitions"]),
    ("Apiv2Schema", &["paperclip"]),
    ("OaSchema", &["oasgen"]),
    ("OpenapiType", &["openapi_type"]),
];
/// Too many crates have a macro of this name to guess where a bare one is from.
const COMMON_NAMES: [&str; 2] = ["Type", "TypeDef"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Library {
    Schemars,
    Utoipa,
}

/// What the options ask of one type.
#[derive(Default)]
pub(super) struct Replaced {
    /// Each with the path of its crate.
    pub libraries: Vec<(Library, String)>,
    /// The derives that are named without a path, and so are imported by the caller.
    pub imported: Vec<String>,
    /// Attributes that only the replaced derives would have read. rustc would not know them.
    pub idle_attributes: Vec<String>,
}

fn segments(path: &str) -> Vec<&str> {
    path.split("::").map(str::trim).collect()
}

/// The library of a derive, and the path of its crate, which may be renamed or re-exported.
fn library_of(path: &str) -> Option<(Library, String)> {
    let segments = segments(path);
    let (library, name) = match *segments.last()? {
        "JsonSchema" => (Library::Schemars, "schemars"),
        "ToSchema" => (Library::Utoipa, "utoipa"),
        _ => return None,
    };
    match segments[..segments.len() - 1] {
        // The derives themselves expect their crate under its own name.
        [] | [.., "schemars_derive" | "utoipa_gen"] => Some((library, name.to_owned())),
        ref module @ [.., last] if last.starts_with(name) => Some((library, module.join("::"))),
        _ => None,
    }
}

fn describes_json(path: &str) -> bool {
    let segments = segments(path);
    let first = segments.iter().find(|segment| !segment.is_empty());
    DESCRIBING.iter().any(|(name, crates)| {
        segments.last() == Some(name)
            && (!COMMON_NAMES.contains(name) && (segments.len() == 1 || first == Some(&"crate"))
                || segments.iter().any(|segment| crates.contains(segment)))
    })
}

fn attributes<'a>(definition: &TypeDef, graph: &'a Graph, options: &'a Options) -> Vec<&'a String> {
    let selected = definition.sources.iter().flat_map(|node| &graph[*node].custom.attributes);
    distinct(options.attribute.iter().chain(selected))
}

fn name_of(attribute: &str) -> &str {
    attribute.split(['(', '=']).next().unwrap_or_default().trim()
}

/// The paths in each `derive(...)` of an attribute, also inside a `cfg_attr`.
fn derived_by(attribute: &str) -> impl Iterator<Item = &str> {
    let has_derives = matches!(name_of(attribute), "derive" | "cfg_attr");
    let lists = attribute.split("derive").skip(1).filter(move |_| has_derives);
    let lists = lists.filter_map(|rest| rest.trim_start().strip_prefix('(')?.split(')').next());
    lists.flat_map(|list| list.split(',')).map(str::trim)
}

/// Takes the derives of schemars and utoipa off a type.
pub(super) fn replace(definition: &mut TypeDef, graph: &Graph, options: &Options) -> Replaced {
    let mut replaced = Replaced::default();
    let attributes = attributes(definition, graph, options);
    definition.api.derives.retain(|path| {
        let Some(found) = library_of(path) else { return true };
        if !replaced.libraries.contains(&found) {
            replaced.libraries.push(found);
        }
        replaced.imported.extend((!path.contains("::")).then(|| path.clone()));
        false
    });
    if replaced.libraries.is_empty() {
        return replaced;
    }
    let derives = definition.api.derives.iter().map(String::as_str);
    let mut derives = derives.chain(attributes.iter().flat_map(|it| derived_by(it)));
    let reads_serde = derives.any(describes_json);
    let has = |wanted| replaced.libraries.iter().any(|(library, _)| *library == wanted);
    let reads =
        |name: &str| definition.api.derives.iter().any(|path| path.to_lowercase().contains(name));
    let is_idle = |attribute: &&String| match name_of(attribute) {
        "schemars" => has(Library::Schemars),
        "schema" => has(Library::Utoipa),
        "serde" => !reads_serde,
        "validate" | "garde" => has(Library::Schemars) && !reads("validate"),
        _ => false,
    };
    replaced.idle_attributes = attributes.into_iter().filter(is_idle).cloned().collect();
    let given = replaced.idle_attributes.iter().filter(|it| name_of(it) == "schemars");
    if let Some(given) = given.filter_map(|it| crate_in(it)).next() {
        let of_schemars = replaced.libraries.iter_mut().filter(|it| it.0 == Library::Schemars);
        of_schemars.for_each(|(_, path)| path.clone_from(&given));
    }
    replaced.libraries.dedup();
    replaced
}

/// The path in `schemars(crate = "rmcp::schemars")`.
fn crate_in(attribute: &str) -> Option<String> {
    let value = attribute.split_once("crate")?.1.trim_start().strip_prefix('=')?;
    let path: String = value.trim_start().strip_prefix('"')?.split('"').next()?.to_owned();
    let is_word = |word: &&str| {
        word.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
            && word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
    };
    segments(path.trim_start_matches("::")).iter().all(is_word).then_some(path)
}

/// For each derive that is left on a type and describes its JSON, and each attribute without effect.
pub(super) fn diagnose(
    definition: &TypeDef,
    replaced: &Replaced,
    graph: &Graph,
    options: &Options,
) -> Vec<Diagnostic> {
    let level = if options.edition.newer_lints_warn { Level::Warning } else { Level::Note };
    let finding = |key: Key, problem: String, help: &str| Diagnostic {
        level,
        code: code::MISLEADING_DERIVE,
        ..key.error(problem).help(help)
    };
    let attributes = attributes(definition, graph, options);
    let derives = definition.api.derives.iter().map(|path| (Key::Derive, path.as_str()));
    let in_attributes = attributes.iter().flat_map(|it| derived_by(it));
    let all = derives.chain(in_attributes.map(|path| (Key::Attribute, path)));
    let derives = all.filter(|(_, path)| describes_json(path)).map(|(key, path)| {
        let path = segments(path).join("::");
        let help = match segments(&path).last().copied() {
            Some("JsonSchema" | "ToSchema") => {
                "`derive = [schemars::JsonSchema]` and `derive = [utoipa::ToSchema]` give true impls"
            }
            _ => "work from the schema instead, as `schema-codegen bundle` or `embed_schema` gives it",
        };
        let problem = format!(
            "`{path}` describes the Rust layout of a generated type, which differs from its JSON"
        );
        finding(key, problem, help)
    });
    let idle = replaced.idle_attributes.iter();
    let idle = idle.filter(|it| crate_in(it).is_none() || it.contains(',')).map(|attribute| {
        let problem = format!("`{attribute}` has no effect, since the impl comes from the schema");
        finding(Key::Attribute, problem, "remove it, and change the schema with `patch` instead")
    });
    derives.chain(idle).collect()
}

//! Published descriptions of APIs, with their vendors' examples.
//!
//! An example names its schema by a pointer. To get that schema's type without knowing its name,
//! the generator is given one more root, `{"$ref": "description.json#/the/pointer"}`.

use super::Schema;
use crate::case::{Case, Entries, Holds, Input, Test, option};
use crate::json::Json;
use crate::{Result, read_json, scratch};
use schema_test_support::files;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// The description whose examples are also read through each union that lists their schema.
const THROUGH_UNIONS: &str = "apis/mcp";

/// An entry of `tests/cases/apis/exceptions.json`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Exception {
    case: String,
    examples: Vec<usize>,
    /// The pointer of the union, if it is the reading through one that fails.
    through: Option<String>,
    cause: String,
}

/// Each description, with the options that its types are judged under.
pub fn descriptions(root: &Path) -> Result<Vec<Schema>> {
    #[derive(Deserialize)]
    struct Head {
        schema: PathBuf,
    }
    let mut schemas = Vec::new();
    for folder in files::entries(root)?.iter().filter(|it| it.is_dir()) {
        let schema = folder.join(read_json::<Head>(&folder.join("case.json"))?.schema);
        let options = vec![option("edition", "2"), option("lenient", "true")];
        let input = Input { schema, assert_formats: Some(false), options, ..Input::default() };
        schemas.push(Schema { name: format!("apis/{}", files::name(folder)), input });
    }
    Ok(schemas)
}

/// Two cases for each description, the smallest description first.
pub fn cases(root: &Path) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for description in descriptions(root)? {
        let file = description.input.schema.with_file_name("case.json");
        let file = Json::parse(&files::read(&file)?)?;
        let examples = file.get("examples").map_or(&[][..], Json::items);
        cases.extend([lenient(&description, examples)?, strict(&description, examples)?]);
    }
    for exception in read_json::<Vec<Exception>>(&files::cases("apis").join("exceptions.json"))? {
        excuse(&mut cases, &exception)?;
    }
    cases.sort_by_key(|case| case.input.schema_bytes());
    Ok(cases)
}

/// The examples that are right as their authors meant must be read, and written back.
fn lenient(description: &Schema, examples: &[Json]) -> Result<Case> {
    let mut case = empty(description, "lenient");
    let mut unions = Vec::new();
    if description.name == THROUGH_UNIONS {
        case.entries = Entries::AllAndDebug;
        find_unions(&read_json(&description.input.schema)?, "", &mut unions);
    }
    let mut pointers = Vec::new();
    for (index, example) in examples.iter().enumerate() {
        let (test, at) = test(index, example, "lenient")?;
        if !test.valid {
            continue;
        }
        let subject = place(&mut pointers, &at);
        case.tests.push(Test { subject, ..test.clone() });
        for (union, _) in unions.iter().filter(|(_, member)| *member == at) {
            let (description, holds) = (label(index, Some(union)), Some(Holds::ValueOf(subject)));
            let subject = place(&mut pointers, union);
            case.tests.push(Test { description, subject, holds, ..test.clone() });
        }
    }
    with_roots(case, &pointers)
}

/// Without `lenient` only the verdicts count, so no types are generated.
fn strict(description: &Schema, examples: &[Json]) -> Result<Case> {
    let mut case = Case { entries: Entries::Validators, ..empty(description, "strict") };
    case.input.options = vec![option("edition", "2"), option("types", "false")];
    let mut pointers = Vec::new();
    for (index, example) in examples.iter().enumerate() {
        let (test, at) = test(index, example, "strict")?;
        case.tests.push(Test { subject: place(&mut pointers, &at), ..test });
    }
    with_roots(case, &pointers)
}

fn empty(description: &Schema, half: &str) -> Case {
    let case = Case::new(format!("{}/{half}", description.name), PathBuf::new(), Vec::new());
    Case { input: description.input.clone(), types: Vec::new(), ..case }
}

/// An example with one of its verdicts, and the pointer of its schema.
fn test(index: usize, example: &Json, verdict: &str) -> Result<(Test, String)> {
    let document = example.get("data").ok_or("an example has no `data`")?.clone();
    let valid = example.read(verdict).ok_or("an example lacks a verdict")?;
    let at: String = example.read("at").ok_or("an example has no `at`")?;
    Ok((Test::new(format!("{} at {at:?}", label(index, None)), document, valid), at))
}

fn label(index: usize, union: Option<&String>) -> String {
    match union {
        Some(union) => format!("example {index} through {union:?}"),
        None => format!("example {index}"),
    }
}

fn place(pointers: &mut Vec<String>, pointer: &str) -> usize {
    pointers.iter().position(|it| it == pointer).unwrap_or_else(|| {
        pointers.push(pointer.to_owned());
        pointers.len() - 1
    })
}

fn with_roots(mut case: Case, pointers: &[String]) -> Result<Case> {
    for (index, pointer) in pointers.iter().enumerate() {
        let name = format!("Probe{index}");
        let path = scratch().join("schemas").join(&case.name).join(format!("{name}.json"));
        let root = json!({"$ref": reference(&case.input.schema, pointer)});
        files::write_if_changed(&path, &root.to_string())?;
        case.input.more_roots.push(path);
        case.types.push(name);
    }
    Ok(case)
}

/// The URI of a part of a file.
pub fn reference(file: &Path, pointer: &str) -> String {
    let file = in_uri(&file.to_string_lossy().replace('\\', "/"));
    format!("file:///{}#{}", file.trim_start_matches('/'), in_uri(pointer))
}

fn in_uri(text: &str) -> String {
    let escape = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/~$-_.:".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(escape).collect()
}

/// Collects the pointer of each union together with that of each schema that it lists by `$ref`.
fn find_unions(value: &Value, pointer: &str, found: &mut Vec<(String, String)>) {
    let branches = ["anyOf", "oneOf"].into_iter().filter_map(|key| value.get(key)?.as_array());
    let members = branches.flatten().filter_map(|it| it["$ref"].as_str()?.strip_prefix('#'));
    found.extend(members.map(|member| (pointer.to_owned(), member.to_owned())));
    for (key, member) in value.as_object().into_iter().flatten() {
        let key = key.replace('~', "~0").replace('/', "~1");
        find_unions(member, &format!("{pointer}/{key}"), found);
    }
    for (index, item) in value.as_array().into_iter().flatten().enumerate() {
        find_unions(item, &format!("{pointer}/{index}"), found);
    }
}

fn excuse(cases: &mut [Case], exception: &Exception) -> Result<()> {
    let Exception { case: name, examples, through, cause } = exception;
    if cause.trim().is_empty() {
        return Err(format!("exceptions.json gives no cause for {name}").into());
    }
    for index in examples {
        let label = label(*index, through.as_ref());
        let mut tests = cases.iter_mut().filter(|it| it.name == *name).flat_map(|it| &mut it.tests);
        let test = tests.find(|test| test.description.split(" at \"").next() == Some(&label));
        let unknown = || format!("exceptions.json lists {label} of {name}, which is no test");
        test.ok_or_else(unknown)?.is_known_to_fail = true;
    }
    Ok(())
}

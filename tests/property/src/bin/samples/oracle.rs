//! The `jsonschema` crate, for a schema in JSON or YAML, or for parts of one.

use jsonschema::{Draft, Retrieve, Uri, Validator};
use schema_test_support::files;
use schema_tests::Result;
use schema_tests::case::Input;
use schema_tests::suites::reference;
use serde_json::{Map, Value, json};
use std::path::{Path, PathBuf};

pub struct Oracle(Validator);

/// Finds a file as the generator does: by `map`, by its path, or beside the schema.
struct Files {
    schema: PathBuf,
    map: Vec<(String, PathBuf)>,
}

impl Retrieve for Files {
    fn retrieve(&self, uri: &Uri<String>) -> Result<Value> {
        let path = uri.path().decode().to_string_lossy();
        let mapped = self
            .map
            .iter()
            .filter_map(|(prefix, it)| Some(it.join(uri.as_str().strip_prefix(prefix)?)));
        let local = (uri.scheme().as_str() == "file").then(|| PathBuf::from(&*path));
        let endings = path.rmatch_indices('/').map(|(index, _)| &path[index + 1..]);
        let beside = self
            .schema
            .ancestors()
            .skip(1)
            .take(3)
            .flat_map(|folder| endings.clone().map(|it| folder.join(it)));
        let mut candidates = mapped
            .chain(local)
            .chain(beside)
            .flat_map(|it| [format!("{}.json", it.display()).into(), it]);
        read(
            &candidates
                .find(|it: &PathBuf| it.is_file())
                .ok_or_else(|| format!("no file for {uri}"))?,
        )
    }
}

pub fn read(path: &Path) -> Result<Value> {
    let text = files::read(path)?;
    let mut schema = serde_json::from_str(&text).or_else(|_| yaml_serde::from_str(&text))?;
    each_object(&mut schema, &|members| {
        // Generators write `#/definitions/List<(A|B)>`, which is no URI.
        if let Some(Value::String(target)) = members.get_mut("$ref") {
            for character in "<>|[]\" ".chars() {
                *target = target.replace(character, &format!("%{:02X}", u32::from(character)));
            }
        }
    });
    Ok(schema)
}

pub fn each_object(value: &mut Value, change: &impl Fn(&mut Map<String, Value>)) {
    match value {
        Value::Object(members) => {
            change(members);
            members.values_mut().for_each(|member| each_object(member, change));
        }
        Value::Array(items) => items.iter_mut().for_each(|item| each_object(item, change)),
        _ => {}
    }
}

/// A schema with a property for each of these parts of a file, under the part's pointer.
pub fn holder(file: &Path, pointers: &[&str]) -> Value {
    let property =
        |pointer: &&str| (pointer.to_string(), json!({"$ref": reference(file, pointer)}));
    json!({"type": "object", "properties": Map::from_iter(pointers.iter().map(property))})
}

impl Oracle {
    /// For the root, or else for the schemas at `pointers`.
    pub fn new(input: &Input, pointers: &[&str]) -> Result<Self> {
        let schema = if pointers.is_empty() {
            read(&input.schema)?
        } else {
            holder(&input.schema, pointers)
        };
        let files = Files { schema: input.schema.clone(), map: input.map.clone() };
        let mut options = jsonschema::options().with_retriever(files);
        if pointers.is_empty() {
            options = options
                .with_base_uri(reference(&input.schema, "").trim_end_matches('#').to_owned());
        }
        if let Some(asserts) = input.assert_formats {
            options = options.should_validate_formats(asserts);
        }
        options = match input.draft.as_deref() {
            Some("3") => return Err("it does not know draft 3".into()),
            Some("4") => options.with_draft(Draft::Draft4),
            Some("6") => options.with_draft(Draft::Draft6),
            Some("7") => options.with_draft(Draft::Draft7),
            Some("2019-09") => options.with_draft(Draft::Draft201909),
            _ => options,
        };
        Ok(Self(options.build(&schema).map_err(|error| error.to_string())?))
    }

    /// The first error of a document for the root, or for the schema at `pointer`.
    pub fn validate(&self, text: &str, pointer: Option<&str>) -> Result<()> {
        let document: Value = serde_json::from_str(text)?;
        let document = pointer.into_iter().fold(document, |it, pointer| json!({pointer: it}));
        let error = self.0.validate(&document).err();
        error.map_or(Ok(()), |it| Err(format!("{}: {it}", it.instance_path()).into()))
    }
}

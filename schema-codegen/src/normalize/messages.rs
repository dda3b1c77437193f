//! `errorMessage`, as ajv-errors has it, and VS Code's `patternErrorMessage`.

use crate::load::{Json, Member};
use schema_runtime::__private::Occasion;

/// One message, or what stands where one should.
pub(crate) struct Written<'j> {
    /// The keys and indices from the schema to it.
    pub path: Vec<String>,
    pub occasion: Occasion<String>,
    pub value: &'j Json,
}

/// The messages of a schema, those for the narrowest occasions first.
pub(crate) fn written_messages(schema: &Json) -> Vec<Written<'_>> {
    let mut found = Vec::new();
    let mut add = |path: &[&str], occasion, value| {
        let path = path.iter().map(|step| (*step).to_owned()).collect();
        found.push(Written { path, occasion, value });
    };
    match schema.get("errorMessage") {
        Some(all) if all.as_object().is_none() => add(&["errorMessage"], Occasion::Any, all),
        _ => {}
    }
    for Member { key, value, .. } in schema.get("errorMessage").into_iter().flat_map(Json::members)
    {
        let by_name: Option<fn(String) -> Occasion<String>> = match &**key {
            "required" => Some(Occasion::Required),
            "properties" => Some(Occasion::Property),
            "dependencies" | "dependentRequired" => Some(Occasion::Dependency),
            _ => None,
        };
        match (by_name.filter(|_| value.as_object().is_some()), value.as_array()) {
            (Some(occasion), _) => value.members().for_each(|it| {
                add(&["errorMessage", key, &it.key], occasion(it.key.to_string()), &it.value);
            }),
            (_, Some(items)) if matches!(&**key, "items" | "prefixItems") => {
                for (index, item) in items.iter().enumerate() {
                    add(&["errorMessage", key, &index.to_string()], Occasion::Item(index), item);
                }
            }
            _ if &**key == "_" => add(&["errorMessage", key], Occasion::Any, value),
            _ => add(&["errorMessage", key], Occasion::Keyword(key.to_string()), value),
        }
    }
    if let Some(value) = schema.get("patternErrorMessage") {
        add(&["patternErrorMessage"], Occasion::Keyword("pattern".to_owned()), value);
    }
    found.sort_by_key(|message| match &message.occasion {
        Occasion::Keyword(name) if name == "type" => 1,
        Occasion::Keyword(_) => 2,
        Occasion::Any => 3,
        _ => 0,
    });
    found
}

/// Those that are text. A lint names the others.
pub(super) fn messages(schema: &Json) -> Vec<(Occasion<String>, String)> {
    let texts = written_messages(schema).into_iter().filter_map(|message| {
        let text = message.value.as_str().filter(|text| !text.trim().is_empty())?;
        Some((message.occasion, text.to_owned()))
    });
    texts.collect()
}

//! The option `data_references`. `cases.json` holds Ajv's verdicts on the definitions of `rules.json`.

mod alone;
mod errors;
mod findings;
mod limits;
mod options;
mod recorded;

use schema_runtime::serde::{Serialize, de::DeserializeOwned};
use schema_runtime::{Schema, ToJson, Value, serde_json};

mod first {
    schema_macros::include_schema!(
        "end-to-end/data/rules.json",
        data_references,
        formats = "assert",
        allow = "warnings"
    );
}

mod second {
    schema_macros::include_schema!(
        "end-to-end/data/rules.json",
        data_references,
        formats = "assert",
        allow = "warnings",
        edition = 2
    );
}

/// A generated type.
trait Subject: Schema + ToJson + Serialize + DeserializeOwned {}
impl<T: Schema + ToJson + Serialize + DeserializeOwned> Subject for T {}

/// Asserts that every entry point gives this verdict, with the same errors or without a loss.
#[track_caller]
fn agrees<T: Subject>(text: &str, valid: bool) {
    let value: Value = serde_json::from_str(text).unwrap();
    let messages =
        |errors: schema_runtime::Errors| Vec::from_iter(errors.iter().map(|it| it.message()));
    let errors = T::validate(&value).err().map(messages);
    assert_eq!(
        [T::is_valid(&value), T::is_valid_json(text), errors.is_none()],
        [valid; 3],
        "{text}"
    );
    assert!(!errors.iter().flatten().any(|it| it.contains("does not match the schema")), "{text}");
    assert_eq!(T::validate_json(text).err().map(messages), errors, "{text}");
    let typed =
        [T::from_json(text).ok(), T::from_value(&value).ok(), serde_json::from_str(text).ok()];
    for typed in typed {
        assert_eq!(typed.is_some(), valid, "{text}");
        let written = typed.map(|typed| (typed.check().is_ok(), typed.to_json().unwrap()));
        let Some((is_checked, written)) = written else { continue };
        assert!(is_checked && serde_json::from_str::<Value>(&written).unwrap() == value, "{text}");
    }
}

//! What `schema-runtime` exports.

use schema_runtime::serde_json::{self, json, Number};
use schema_runtime::{
    AllowedValues, Error, ErrorKind, Errors, InstancePath, Schema, SchemaPath, Segment, Value,
};

schema_macros::include_schema!({
    "title": "Lists",
    "type": "object",
    "additionalProperties": { "type": "array", "items": { "enum": ["a", "b"] } }
});

fn verdicts<T: Schema>(value: &Value) -> [bool; 7] {
    let text = value.to_string();
    [
        T::is_valid(value),
        T::is_valid_json(text.as_str()),
        T::validate(value).is_ok(),
        T::validate_json(text.as_bytes()).is_ok(),
        T::from_value(value).is_ok(),
        T::from_json(&text).is_ok(),
        T::from_json(text.into_bytes()).and_then(|typed| typed.check()).is_ok(),
    ]
}

#[test]
fn entry_points() {
    assert_eq!(verdicts::<Lists>(&json!({"k": ["a"]})), [true; 7]);
    assert_eq!(verdicts::<Lists>(&json!({"k": ["c"]})), [false; 7]);
    const { assert!(schema_runtime::MAX_DEPTH >= 128 && Errors::LIMIT >= 100) };
}

#[test]
fn errors() {
    fn is_error<T: std::error::Error + Clone + PartialEq + Send + Sync + 'static>(_: &T) {}
    fn is_key<T: Clone + Ord + std::hash::Hash + std::fmt::Debug>(_: &T) {}

    let errors: Errors = Lists::validate_json(r#"{"k": ["c"]}"#).unwrap_err();
    assert_eq!((errors.len(), errors.is_truncated()), (1usize, false));
    let error: &Error = errors.iter().next().unwrap();
    assert!((&errors).into_iter().eq([error]) && errors.clone().into_iter().eq([error.clone()]));
    is_error(&errors);
    is_error(error);

    let (place, rule): (&InstancePath, &SchemaPath) = (error.instance_path(), error.schema_path());
    assert_eq!(place.segments(), [Segment::Key("k".to_owned()), Segment::Index(0)]);
    assert_eq!(place.to_string(), "/k/0");
    assert_eq!(rule.to_string(), "/additionalProperties/items/enum");
    assert_eq!(rule.document(), None::<&str>);
    is_key(&(place.clone(), rule.clone(), place.segments().to_vec()));
    assert_eq!((error.line(), error.column()), (Some(1usize), Some(8usize)));
    assert!(error.to_string().contains(&error.message()));
    assert_eq!(figures(error.kind()), json!(["a", "b"]));

    let unit = json!({
        "valid": false, "keywordLocation": rule.to_string(), "instanceLocation": "/k/0",
        "error": error.message()
    });
    assert_eq!(serde_json::to_value(error).unwrap(), unit);
    assert_eq!(serde_json::to_value(&errors).unwrap()["errors"], json!([unit]));
}

/// Names every kind, and every field with its type.
fn figures(kind: &ErrorKind) -> Value {
    use ErrorKind as K;
    match kind.clone() {
        K::Invalid | K::Never | K::Not => Value::Null,
        K::Syntax { message, .. } | K::Conversion { message, .. } => Value::String(message),
        K::TooDeep { limit, .. } => json!(limit + 1usize),
        K::PatternLimit { pattern, .. } => json!(pattern.unwrap_or("")),
        K::NumberOutOfRange { number, rust_type, .. } => Value::String(number + rust_type),
        K::InferredType { found: text, .. }
        | K::Pattern { pattern: text, .. }
        | K::Format { format: text, .. }
        | K::Required { property: text, .. } => json!(<&'static str>::to_owned(&text)),
        K::Type { expected, .. } => json!(Vec::<&'static str>::len(&expected)),
        K::Enum { allowed, .. } => Value::Array(AllowedValues::iter(&allowed).collect()),
        K::Minimum { limit, exclusive, .. } | K::Maximum { limit, exclusive, .. } => {
            json!([Value::Number(limit), Value::Bool(exclusive)])
        }
        K::MultipleOf { divisor, .. } => json!(Number::as_f64(&divisor)),
        K::MinLength { limit, found, .. }
        | K::MaxLength { limit, found, .. }
        | K::MinItems { limit, found, .. }
        | K::MaxItems { limit, found, .. }
        | K::MinContains { limit, found, .. }
        | K::MaxContains { limit, found, .. }
        | K::MinProperties { limit, found, .. }
        | K::MaxProperties { limit, found, .. } => json!(u64::abs_diff(limit, found)),
        K::UniqueItems { first, second, .. } => json!(usize::abs_diff(first, second)),
        K::Forbidden { property, .. } => Value::String(property),
        K::Conflict { properties, .. } => json!(Vec::<String>::len(&properties)),
        K::NoMatch { alternatives, .. } => json!(Vec::<Vec<Error>>::len(&alternatives)),
        K::MultipleMatches { first, second, .. } => json!(first.to_owned() + second),
        K::Custom { keyword, message, .. } => Value::String(message + keyword),
        _ => Value::Null,
    }
}

#[test]
fn writing_and_the_types_for_formats() {
    use schema_runtime::{Base64, FromStrings, Quoted, ToJson};

    let FromStrings(lists): FromStrings<Lists> = serde_json::from_str(r#"{"k": "a"}"#).unwrap();
    let written: Result<String, Errors> = lists.to_json();
    assert_eq!(written.unwrap(), r#"{"k":["a"]}"#);
    let bytes: &Vec<u8> = &"aGk=".parse::<Base64>().unwrap();
    assert_eq!(json!([Base64(bytes.clone()), Quoted(*Quoted::from(5i64))]), json!(["aGk=", "5"]));
    let errors = Lists::validate(&json!(1)).unwrap_err();
    assert_eq!(errors.iter().next().map(Error::keyword_location), Some("/type"));
}

#[test]
fn a_to_json_of_ones_own_is_not_ambiguous() {
    trait Json {
        fn to_json(&self) -> u8 {
            7
        }
    }
    impl Json for Lists {}
    assert_eq!(Lists::default().to_json(), 7);
}

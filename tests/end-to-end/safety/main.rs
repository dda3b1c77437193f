//! Hostile documents through every entry point, and hostile text in schemas.

mod duplicates;
mod effort;
mod nesting;
mod schema_text;
mod stack;
mod text;

use schema_runtime::serde::de::DeserializeOwned;
use schema_runtime::{Error, ErrorKind, Errors, Schema, Value, serde_json};

/// A generated type.
trait Subject: Schema + DeserializeOwned {}
impl<T: Schema + DeserializeOwned> Subject for T {}

/// Asserts the verdict of every entry point, and gives the typed value of a valid text.
#[track_caller]
fn verdict<T: Subject>(text: &str, valid: bool) -> Option<T> {
    let value: Value = serde_json::from_str(text).expect("a test's document is JSON");
    let typed = T::from_json(text).ok();
    let verdicts = [
        T::is_valid_json(text),
        T::validate_json(text).is_ok(),
        typed.is_some(),
        serde_json::from_str::<T>(text).is_ok(),
        T::is_valid(&value),
        T::validate(&value).is_ok(),
        T::from_value(&value).is_ok(),
    ];
    assert_eq!(verdicts, [valid; 7], "{text}");
    assert!(typed.as_ref().is_none_or(|typed| typed.check().is_ok()), "{text}");
    typed
}

/// Asserts that each text entry point refuses, with one and the same error.
#[track_caller]
fn text_error<T: Subject>(text: impl AsRef<[u8]>) -> Error {
    assert!(!T::is_valid_json(&text));
    let error = only(T::validate_json(&text));
    assert_eq!(only(T::from_json(&text)), error);
    error
}

/// Asserts that each way to hand over a `Value` refuses, with one error of the expected kind.
#[track_caller]
fn refuses_value<T: Subject>(value: &Value, is_expected: fn(&ErrorKind) -> bool, words: &str) {
    assert!(!T::is_valid(value));
    for error in [only(T::validate(value)), only(T::from_value(value))] {
        assert!(is_expected(error.kind()), "{error}");
    }
    let error = T::deserialize(value).err().expect("the value is refused").to_string();
    assert!(error.contains(words), "{error}");
}

#[track_caller]
fn only<T>(result: Result<T, Errors>) -> Error {
    let errors = result.err().expect("the document is refused");
    assert_eq!(errors.len(), 1, "{errors}");
    errors.into_iter().next().unwrap()
}

fn is_too_deep(kind: &ErrorKind) -> bool {
    matches!(kind, ErrorKind::TooDeep { .. })
}

/// `levels` times `open`, the leaf, and as many times `close`.
fn nest(open: &str, leaf: &str, close: &str, levels: usize) -> String {
    open.repeat(levels) + leaf + &close.repeat(levels)
}

/// Runs a test on a stack of 1 MB, like the main thread on Windows, whatever `RUST_MIN_STACK` says.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

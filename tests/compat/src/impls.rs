//! The traits that the exported types implement.

use schema_runtime::serde::{de::DeserializeOwned, Serialize};
use schema_runtime::serde_json::{self, json};
use schema_runtime::{
    AllowedValues, Base64, Error, ErrorKind, Errors, FromStrings, InstancePath, Quoted, Schema,
    SchemaPath, Segment,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

fn is_plain<T: Clone + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
fn is_key<T: Clone + Debug + Ord + Hash + Send + Sync>() {}
fn is_text<T: Default + Display + FromStr + Serialize + DeserializeOwned>() {}
fn is_copy<T: Copy + Eq>() {}

const _: fn() = || {
    is_plain::<(Errors, Error, ErrorKind, AllowedValues, InstancePath, SchemaPath, Segment)>();
    is_plain::<(schema_codegen::Finding, FromStrings<u8>)>();
    is_key::<(Base64, Quoted<i64>, schema_codegen::Level)>();
    is_text::<Base64>();
    is_text::<Quoted<i64>>();
    is_copy::<(Quoted<i64>, FromStrings<u8>, schema_codegen::Level)>();
    let _: fn(&Errors) -> std::slice::Iter<'_, Error> = Errors::iter;
    let _: fn(&schema_codegen::Finding) -> &dyn Display = |finding| finding;
};

#[test]
fn bytes_and_quoted_numbers() {
    let mut bytes = Base64::from(b"h");
    bytes.push(b'i');
    assert_eq!(
        [Base64::from(&b"hi"[..]), Base64::from(b"hi".to_vec())],
        [bytes.clone(), bytes.clone()]
    );
    assert_eq!((AsRef::<[u8]>::as_ref(&bytes), bytes.to_string()), (&b"hi"[..], "aGk=".to_owned()));
    assert_eq!(Vec::<u8>::from(bytes), b"hi");
    let mut number: Quoted<i64> = serde_json::from_str(r#""5""#).unwrap();
    *number += 1;
    assert_eq!("6".parse(), Ok(number));
}

#[test]
fn a_data_reference_that_gives_no_operand() {
    schema_macros::include_schema!(
        { "properties": { "low": {}, "high": { "minimum": { "$data": "1/low" } } } },
        name = Span,
        data_references,
    );
    let errors = Span::validate(&json!({"low": "a", "high": 1})).unwrap_err();
    let Some(ErrorKind::DataReference { keyword, source, .. }) =
        errors.iter().next().map(Error::kind)
    else {
        panic!("{errors}");
    };
    let (keyword, source): (&'static str, &InstancePath) = (keyword, source);
    assert_eq!((keyword, source.to_string()), ("minimum", "/low".to_owned()));
    let (Segment::Key(_) | Segment::Index(_)) = &source.segments()[0];
}

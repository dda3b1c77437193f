//! Nesting at the limit and past it.

use crate::{Subject, is_too_deep, nest, on_small_stack, only, refuses_value, text_error, verdict};
use schema_macros::include_schema;
use schema_runtime::serde::de::value::{Error, SeqDeserializer};
use schema_runtime::serde::de::{Deserialize, Deserializer, IntoDeserializer, Visitor};
use schema_runtime::serde::forward_to_deserialize_any;
use schema_runtime::{MAX_DEPTH, Schema, Value};
use std::mem::ManuallyDrop;

include_schema!({ "type": "array", "items": { "$ref": "#" } }, name = "Lists");
include_schema!({ "type": "object", "properties": { "next": { "$ref": "#" } } }, name = "Chain");
include_schema!({ "type": "array", "uniqueItems": true }, name = "Unique");
include_schema!({
    "not": { "$ref": "#/$defs/lists" },
    "$defs": { "lists": { "type": "array", "items": { "$ref": "#/$defs/lists" } } }
}, name = "NoLists", types = false);
include_schema!({}, name = "Anything");

const MESSAGE: &str = "nested more than 128 levels deep";
const VERY_DEEP: usize = 100_000;

/// Never dropped, since serde_json does that by recursion.
fn deep(levels: usize, wrap: fn(Value) -> Value) -> ManuallyDrop<Value> {
    ManuallyDrop::new((1..levels).fold(wrap(Value::Null), |inner, _| wrap(inner)))
}

fn list(inner: Value) -> Value {
    Value::from_iter(Some(inner).filter(|inner| !inner.is_null()))
}

fn link(inner: Value) -> Value {
    Value::from_iter(Some(("next", inner)).filter(|(_, inner)| !inner.is_null()))
}

fn holds_the_limit<T: Subject>(wrap: fn(Value) -> Value) {
    verdict::<T>(&deep(MAX_DEPTH - 1, wrap).to_string(), true);
    // serde_json's own parser stops one level earlier.
    let value = deep(MAX_DEPTH, wrap);
    let text = value.to_string();
    assert!(T::is_valid_json(&text) && T::is_valid(&value));
    assert!(T::validate_json(&text).is_ok() && T::validate(&value).is_ok());
    assert!(T::from_value(&value).is_ok() && T::deserialize(&*value).is_ok());
    T::from_json(&text).unwrap().check().unwrap();
}

#[test]
fn the_limit_itself_is_accepted() {
    on_small_stack(|| {
        holds_the_limit::<Lists>(list);
        holds_the_limit::<Chain>(link);
        holds_the_limit::<Unique>(list);
        holds_the_limit::<Anything>(link);
    });
}

#[test]
fn deeper_text_is_refused_wherever_it_is() {
    on_small_stack(|| {
        for levels in [MAX_DEPTH + 1, VERY_DEEP] {
            let lists = nest("[", "", "]", levels);
            let errors = [
                text_error::<Lists>(&lists),
                text_error::<Lists>("[".repeat(levels)),
                text_error::<Unique>(&lists),
                text_error::<NoLists>(&lists),
                text_error::<Anything>(&lists),
                text_error::<Chain>(nest(r#"{"next":"#, "{}", "}", levels - 1)),
                text_error::<Chain>(format!(r#"{{"unknown":{}}}"#, nest("[", "", "]", levels - 1))),
                text_error::<Chain>(format!(r#"{{"next":{lists},"next":{{}}}}"#)),
            ];
            for error in errors {
                assert!(
                    is_too_deep(error.kind()) && error.to_string().contains(MESSAGE),
                    "{error}"
                );
            }
        }
    });
}

#[test]
fn a_deeper_value_is_refused() {
    on_small_stack(|| {
        for levels in [MAX_DEPTH + 1, VERY_DEEP] {
            refuses_value::<Lists>(&deep(levels, list), is_too_deep, MESSAGE);
            let twins = [list, list].map(|wrap| ManuallyDrop::into_inner(deep(levels - 1, wrap)));
            refuses_value::<Unique>(
                &ManuallyDrop::new(Value::from_iter(twins)),
                is_too_deep,
                MESSAGE,
            );
            refuses_value::<NoLists>(&deep(levels, list), is_too_deep, MESSAGE);
            refuses_value::<Chain>(&deep(levels, link), is_too_deep, MESSAGE);
        }
    });
}

#[test]
fn a_deep_part_that_no_rule_looks_at_is_valid_but_never_copied() {
    on_small_stack(|| {
        let value = deep(VERY_DEEP, list);
        assert!(Anything::is_valid(&value) && Anything::validate(&value).is_ok());
        assert!(is_too_deep(only(Anything::from_value(&value)).kind()));
    });
}

/// A format without a limit of its own, whose data never ends.
#[derive(Clone, Copy)]
enum Endless {
    Lists,
    Options,
    Newtypes,
}

impl<'de> Deserializer<'de> for Endless {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Endless::Lists => visitor.visit_seq(SeqDeserializer::new(std::iter::once(self))),
            Endless::Options => visitor.visit_some(self),
            Endless::Newtypes => visitor.visit_newtype_struct(self),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_> for Endless {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

#[test]
fn an_endless_deserializer_is_refused() {
    on_small_stack(|| {
        for endless in [Endless::Lists, Endless::Options, Endless::Newtypes] {
            assert_eq!(Lists::deserialize(endless).unwrap_err().to_string(), MESSAGE);
        }
    });
}

#[test]
fn check_refuses_a_deeper_value_that_was_built_in_rust() {
    on_small_stack(|| {
        for levels in [MAX_DEPTH + 1, VERY_DEEP] {
            let wrap = |inner, _| Chain { next: Some(Box::new(inner)), ..Chain::default() };
            let chain = ManuallyDrop::new((1..levels).fold(Chain::default(), wrap));
            assert_eq!(only(chain.check()).to_string(), MESSAGE);

            let mut holder = ManuallyDrop::new(Chain::default());
            holder.extra.insert("key".into(), ManuallyDrop::into_inner(deep(levels - 1, list)));
            assert_eq!(only(holder.check()).to_string(), MESSAGE);
        }
    });
}

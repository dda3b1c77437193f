//! How often, and on which thread, the user's own types and functions are called.

use crate::{nest, on_small_stack, value};
use schema_macros::include_schema;
use schema_runtime::serde::{Deserialize, Deserializer, Serialize, Serializer};
use schema_runtime::{MAX_DEPTH, Schema, Value, serde_json};
use std::cell::Cell;
use std::rc::Rc;

thread_local! {
    static READS: Cell<usize> = const { Cell::new(0) };
    static TENANT: Cell<&'static str> = const { Cell::new("") };
}

#[derive(Debug, Clone, PartialEq)]
pub struct Shared(Rc<Post>);

impl Serialize for Shared {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Post::serialize(&self.0, serializer)
    }
}

impl<'de> Deserialize<'de> for Shared {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        READS.set(READS.get() + 1);
        Post::deserialize(deserializer).map(|post| Shared(Rc::new(post)))
    }
}

include_schema!({
    "type": "object",
    "properties": { "likes": { "type": "integer" }, "reply": { "$ref": "#/$defs/reply" } },
    "$defs": { "reply": { "$ref": "#" } }
}, edition = 2, name = Post, replace = { "reply": crate::own_code::Shared });

#[test]
fn a_type_that_refuses_is_asked_once() {
    const LEVELS: usize = 14;
    let text = nest("reply", r#"{"likes": 1e30}"#, LEVELS);
    let ways: [&dyn Fn() -> String; 3] = [
        &|| Post::from_json(&text).unwrap_err().to_string(),
        &|| Post::from_value(&value(&text)).unwrap_err().to_string(),
        &|| serde_json::from_str::<Post>(&text).unwrap_err().to_string(),
    ];
    for read in ways {
        READS.set(0);
        assert!(read().contains("i64"));
        assert_eq!(READS.get(), LEVELS);
    }
}

#[test]
fn calls_through_a_type_of_the_users_share_one_stack() {
    on_small_stack(|| {
        Post::from_json(nest("reply", "{}", 30)).unwrap().check().unwrap();
        // How far it gets depends on the build.
        match Post::from_json(nest("reply", "{}", MAX_DEPTH - 2)) {
            Ok(post) => post.check().unwrap(),
            Err(errors) => assert!(errors.to_string().contains("nested"), "{errors}"),
        }
    });
}

pub fn is_ours(text: &str) -> bool {
    assert_ne!(text, "panic");
    text.starts_with(TENANT.get())
}

pub fn owned(instance: &Value, _: &Value) -> Result<(), String> {
    instance.as_str().is_some_and(is_ours).then_some(()).ok_or_else(|| "of another tenant".into())
}

include_schema!(
    "end-to-end/typed/schemas/tenants.json",
    edition = 2,
    name = Link,
    formats = assert,
    format = { "tenant": crate::own_code::is_ours },
    keyword = { "x-owned": crate::own_code::owned },
    allow = "warnings",
);

/// Enough levels of `Link` to need a larger stack in a debug build.
const DEEP: usize = 60;

#[test]
fn functions_run_on_the_callers_thread_however_deep_the_document() {
    on_small_stack(|| {
        TENANT.set("north-");
        for (key, tenant) in [("key", "north"), ("key", "south"), ("id", "north"), ("id", "south")]
        {
            let text = nest("next", &format!(r#"{{"{key}": "{tenant}-1"}}"#), DEEP);
            let verdicts = [
                Link::is_valid_json(&text),
                Link::is_valid(&value(&text)),
                Link::validate_json(&text).is_ok(),
            ];
            assert_eq!(verdicts, [tenant == "north"; 3], "{key}");
        }
    });
}

#[test]
fn a_panic_in_a_function_reaches_the_caller() {
    on_small_stack(|| {
        let text = nest("next", r#"{"key": "panic"}"#, DEEP);
        assert!(std::panic::catch_unwind(|| Link::is_valid_json(&text)).is_err());
    });
}

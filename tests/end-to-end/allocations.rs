//! `is_valid` and `is_valid_json` allocate nothing on ordinary valid documents, from the first call.
//! Explaining an invalid text takes less than twice its size.

use schema_macros::include_schema;
use schema_runtime::{Schema, Value, serde_json};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });
thread_local!(static HELD_BYTES: Cell<isize> = const { Cell::new(0) });
thread_local!(static PEAK_BYTES: Cell<isize> = const { Cell::new(0) });

fn hold(more: isize) {
    HELD_BYTES.set(HELD_BYTES.get() + more);
    PEAK_BYTES.set(PEAK_BYTES.get().max(HELD_BYTES.get()));
}

struct Counting;

// SAFETY: every request goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        hold(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        hold(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        hold(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The allocations of a call that must say "valid".
#[track_caller]
fn allocations(is_valid: impl FnOnce() -> bool) -> usize {
    let before = ALLOCATIONS.get();
    assert!(is_valid());
    ALLOCATIONS.get() - before
}

#[track_caller]
fn allocates_nothing<T: Schema>(text: &str) {
    let value: Value = serde_json::from_str(text).unwrap();
    assert_eq!(allocations(|| T::is_valid_json(text)), 0, "is_valid_json");
    assert_eq!(allocations(|| T::is_valid(&value)), 0, "is_valid");
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocations(|| *std::hint::black_box(Box::new(true))), 1);
}

include_schema!({
    "prefixItems": [
        { "pattern": "^[a-z]+$" },
        { "pattern": "^(ab|c\\d{2,4})+(\\.\\p{L}+)?$" },
        { "pattern": "^(?!x)(?=.*\\d)\\w+\\b" },
        { "pattern": "a[ab]{24}c" },
        { "patternProperties": { "^x-": { "minLength": 2 } }, "additionalProperties": false }
    ]
}, name = "Patterns", types = false);

#[test]
fn patterns() {
    allocates_nothing::<Patterns>(
        r#"["abc", "abc123.é", "a1", "aababababababababababababc", {"x-\u00e9": "éé"}]"#,
    );
}

include_schema!({
    "prefixItems": [
        { "format": "date-time" }, { "format": "duration" }, { "format": "email" },
        { "format": "hostname" }, { "format": "ipv4" }, { "format": "ipv6" }, { "format": "uri" },
        { "format": "iri-reference" }, { "format": "uri-template" }, { "format": "uuid" },
        { "format": "json-pointer" }
    ]
}, name = "Formats", formats = "assert", types = false);

#[test]
fn formats() {
    allocates_nothing::<Formats>(
        r#"["2020-02-29T23:59:59.5+01:00", "P1DT2H", "a.b@example.com", "www.example.com",
            "192.0.2.1", "2001:db8::1", "https:\/\/example.com/a?b=%20#c", "../é", "/{a,b}",
            "123e4567-e89b-12d3-a456-426614174000", "/a~1b"]"#,
    );
}

include_schema!({
    "properties": {
        "text": { "minLength": 3, "maxLength": 500 },
        "choice": { "enum": ["a\nb", { "a": [1, 2] }] },
        "numbers": { "items": { "minimum": -1e30, "multipleOf": 0.01 } },
        "floats": { "items": { "type": "number", "exclusiveMaximum": 1e300 } }
    },
    "minProperties": 2
}, name = "Scalars", types = false);

#[test]
fn escapes_and_floats() {
    allocates_nothing::<Scalars>(
        r#"{"t\u0065xt": "line\n\"two\" \ud83d\ude00", "choice": "a\nb", "ignored": ["\t", 1e-7],
            "numbers": [0.07, 19.99, 1e3, -0.0, 18446744073709551615],
            "floats": [0.1234567890123456789, 6.02e23, -122.41941550000001]}"#,
    );
    allocates_nothing::<Scalars>(r#"{"choice": {"a": [1.0, 2]}, "other": null}"#);
}

include_schema!({ "uniqueItems": true }, name = "Unique", types = false);

#[test]
fn unique_items() {
    allocates_nothing::<Unique>(
        r#"[1, 1.5, "1", "\n", [1], [[1]], {"a": 1}, {"a": 2}, {}, [], null, true, false, 0, ""]"#,
    );
    let objects = (0..1000).map(|id| serde_json::json!({ "id": id, "at": [id % 7, id % 11] }));
    allocates_nothing::<Unique>(&Value::from_iter(objects).to_string());
}

include_schema!({
    "properties": { "children": { "items": { "$ref": "#" } } },
    "oneOf": [
        { "properties": { "kind": { "const": "a" }, "a": { "type": "integer" } }, "required": ["kind"] },
        { "properties": { "kind": { "const": "b" }, "b": { "contains": { "const": 1 } } }, "required": ["kind"] }
    ],
    "anyOf": [
        { "properties": { "next": { "$ref": "#" } }, "required": ["a"] },
        { "properties": { "next": { "$ref": "#" } }, "maxProperties": 4 }
    ],
    "if": { "required": ["b"] },
    "then": { "properties": { "note": { "type": "string" } } },
    "not": { "properties": { "a": { "const": 0 } }, "required": ["a"] },
    "unevaluatedProperties": false
}, name = "Conditions", types = false, allow = "warnings");

#[test]
fn unions_conditions_and_unevaluated_properties() {
    let child = r#"{"b": [0, 1], "note": "", "next": {"a": 1, "kind": "a"}, "kind": "b"}"#;
    let children = vec![child; 2000].join(",");
    allocates_nothing::<Conditions>(&format!(r#"{{"children": [{children}], "kind": "a"}}"#));
}

#[track_caller]
fn explains_within_twice_the_text<T: Schema>(text: &str) {
    HELD_BYTES.set(0);
    PEAK_BYTES.set(0);
    assert!(T::validate_json(text).is_err());
    assert!(PEAK_BYTES.get() < 2 * text.len() as isize, "{} for {}", PEAK_BYTES.get(), text.len());
}

fn many(count: usize, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(",")
}

include_schema!({
    "items": { "properties": { "id": { "minimum": 0 } } },
    "additionalProperties": { "minimum": 0 }
}, name = "Records", types = false, allow = "warnings");

#[test]
fn an_invalid_text_is_explained_in_little_memory() {
    let records = many(30_000, |id| format!(r#"{{"id":{id}}}"#));
    for last in [r#"{"id":-1}"#, r#"{"id":1,"id":-1}"#, "{]"] {
        explains_within_twice_the_text::<Records>(&format!("[{records},{last}]"));
    }
    for members in
        [many(30_000, |key| format!(r#""{key}":10"#)), many(60_000, |_| r#""":0"#.into())]
    {
        explains_within_twice_the_text::<Records>(&format!(r#"{{"a":0,{members},"a":-1}}"#));
    }
    explains_within_twice_the_text::<Unique>(&format!(r#"[{records},{{"id":7}}]"#));
    explains_within_twice_the_text::<Unique>(&format!("[{}]", many(200_000, |_| "1".into())));
}

#[test]
fn check_allocates_only_its_buffer() {
    include_schema!({ "items": { "properties": { "id": { "type": "string" } } } }, name = "Rows");
    let rows = Rows::from_json(format!("[{}]", many(5000, |id| format!(r#"{{"id":"{id}"}}"#))));
    let rows = rows.unwrap();
    assert!(allocations(|| rows.check().is_ok()) < 12);
}

//! Formats whose scalars are all strings.

use crate::message;
use schema_macros::include_schema;
use schema_runtime::FromStrings;
use serde::Deserialize;
use serde_json::{Value, json, to_value};

include_schema!({
    "title": "Search",
    "type": "object",
    "properties": {
        "q": { "type": "string" },
        "page": { "type": "integer", "minimum": 1 },
        "exact": { "type": "boolean" },
        "ids": { "type": "array", "items": { "type": "integer" } },
        "tags": { "type": "array", "items": { "type": "string" } },
        "gear": { "enum": [1, 4] },
        "at": { "type": ["string", "array"], "items": { "type": "string" } }
    },
    "if": { "properties": { "exact": { "const": true } }, "required": ["exact"] },
    "then": { "properties": { "depth": { "type": "integer" } }, "required": ["depth"] }
});

#[track_caller]
fn query(text: &str) -> Value {
    let search: Search = serde_urlencoded::from_str(text).unwrap();
    to_value(search).unwrap()
}

#[test]
fn a_string_becomes_what_the_schema_asks_for() {
    assert_eq!(query("q=5&page=2&gear=4&x=7"), json!({"q": "5", "page": 2, "gear": 4, "x": "7"}));
    assert_eq!(query("depth=3&exact=true"), json!({"exact": true, "depth": 3}));
    assert_eq!(query("page=%2B007&q=true"), json!({"page": 7, "q": "true"}));
}

#[test]
fn lists_repeat_their_key_or_have_one_item() {
    assert_eq!(query("ids=1&tags=a,b"), json!({"ids": [1], "tags": ["a,b"]}));
    assert_eq!(query("ids=1&q=x&ids=2"), json!({"ids": [1, 2], "q": "x"}));
    assert_eq!(query("ids=1,2&at=a"), json!({"ids": [1, 2], "at": "a"}));
    assert_eq!(query("at=a&at=b&page=1&page=2"), json!({"at": ["a", "b"], "page": 2}));
    let many = Vec::from_iter((0..5000).map(|id| format!("ids={id}"))).join("&");
    assert_eq!(query(&many), json!({"ids": Vec::from_iter(0..5000)}));
}

#[test]
fn the_result_is_validated() {
    let refusal = |text| message(serde_urlencoded::from_str::<Search>(text));
    assert_eq!(refusal("page=0"), "/page: expected at least 1, found 0");
    assert_eq!(refusal("page=two"), r#"/page: expected an integer, found "two""#);
    assert_eq!(refusal("page=1.5"), "/page: expected an integer, found 1.5");
    assert_eq!(refusal("page=NaN"), r#"/page: expected an integer, found "NaN""#);
    assert_eq!(refusal("exact=true"), r#""depth" is required because "exact" is true"#);
}

#[test]
fn formats_with_types_still_refuse_a_string() {
    for document in [json!({"page": "5"}), json!({"exact": "false"}), json!({"tags": "a"})] {
        let refusals = [
            message(serde_json::from_str::<Search>(&document.to_string())),
            message(Search::deserialize(&document)),
            message(toml::from_str::<Search>(&toml::to_string(&document).unwrap())),
            message(yaml_serde::from_str::<Search>(&document.to_string())),
            message(rmp_serde::from_slice::<Search>(&rmp_serde::to_vec(&document).unwrap())),
        ];
        assert!(refusals.iter().all(|it| it.contains(": expected a")), "{refusals:?}");
    }
}

#[test]
fn other_crates_for_query_strings() {
    let expected = json!({"page": 2, "ids": [1, 2], "tags": ["a"], "q": "5"});
    let form: Search = serde_html_form::from_str("page=2&ids=1&ids=2&tags=a&q=5").unwrap();
    let nested: Search = serde_qs::from_str("page=2&ids[0]=1&ids[1]=2&tags=a&q=5").unwrap();
    assert_eq!([to_value(form).unwrap(), to_value(nested).unwrap()], [expected.clone(), expected]);
}

#[test]
fn a_generated_field_of_a_derived_struct() {
    #[derive(Deserialize)]
    struct Ride {
        gear: SearchGear,
        name: String,
    }
    let by_query: Ride = serde_urlencoded::from_str("gear=4&name=a").unwrap();
    let by_csv: Ride = rows("gear,name\n4,a").remove(0).unwrap();
    for ride in [by_query, by_csv] {
        assert_eq!((ride.gear, &*ride.name), (SearchGear::N4, "a"));
    }
}

#[test]
fn generated_types_inside_a_row() {
    #[derive(Deserialize)]
    struct Row {
        at: SearchAt,
        #[serde(flatten)]
        search: Search,
    }
    let row: Row = rows("at,page,q\nhere,2,a").remove(0).unwrap();
    assert_eq!(json!([row.at, row.search]), json!(["here", {"page": 2, "q": "a"}]));
}

#[test]
fn environment_variables_split_lists_at_commas() {
    let variables = [("APP_PAGE", "3"), ("APP_TAGS", "a,b"), ("APP_IDS", ""), ("PATH", "/bin")];
    let variables = variables.map(|(name, value)| (name.to_owned(), value.to_owned()));
    let search: Search = envy::prefixed("APP_").from_iter(variables).unwrap();
    assert_eq!(to_value(search).unwrap(), json!({"page": 3, "tags": ["a", "b"], "ids": []}));
}

fn rows<T: serde::de::DeserializeOwned>(text: &str) -> Vec<csv::Result<T>> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().collect()
}

#[test]
fn an_empty_cell_is_absent_or_null_or_empty() {
    include_schema!({
        "title": "Row",
        "type": "object",
        "properties": {
            "optional": { "type": "integer" },
            "nullable": { "type": ["number", "null"] },
            "text": { "type": "string" },
            "count": { "type": "integer" }
        },
        "required": ["nullable", "text", "count"]
    });
    let mut rows = rows::<Row>("optional,nullable,text,count\n,,,1\n2,1e3,1e3,3\n,,,\n");
    assert!(message(rows.pop().unwrap()).ends_with(r#"/count: expected an integer, found """#));
    assert_eq!(
        json!(Vec::from_iter(rows.into_iter().map(Result::unwrap))),
        json!([
            {"nullable": null, "text": "", "count": 1},
            {"optional": 2, "nullable": 1000, "text": "1e3", "count": 3}
        ])
    );
}

#[test]
fn any_other_source_of_strings_takes_the_wrapper() {
    let strings = json!({"page": "2", "ids": "7", "q": "5", "exact": false});
    let FromStrings(search) = FromStrings::<Search>::deserialize(&strings).unwrap();
    assert_eq!(to_value(search).unwrap(), json!({"page": 2, "ids": [7], "q": "5", "exact": false}));
    assert!(FromStrings::<Search>::deserialize(&json!({"page": "0"})).is_err());
}

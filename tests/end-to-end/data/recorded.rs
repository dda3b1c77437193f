//! Every entry point of both editions gives Ajv's verdict.

use crate::{agrees, first, second};
use schema_runtime::{Value, serde_json};

fn cases() -> Value {
    serde_json::from_str(include_str!("cases.json")).unwrap()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn both_editions_agree(definition: &str, text: &str, valid: bool) {
    macro_rules! by_name {
        ($($type:ident)*) => {
            $(if stringify!($type).eq_ignore_ascii_case(definition) {
                agrees::<first::$type>(text, valid);
                return agrees::<second::$type>(text, valid);
            })*
        };
    }
    by_name!(Keywords Steps Names Table Choice Conditions Evaluated Plan Tree Twins Patterns);
    panic!("no type is listed for {definition}");
}

#[test]
fn each_keyword_on_each_pair_of_values_in_either_order() {
    let cases = cases();
    let (keywords, values) = (cases["keywords"].as_object().unwrap(), items(&cases["values"]));
    assert_eq!(keywords.len(), 17);
    for (keyword, rows) in keywords {
        assert_eq!(items(rows).len(), values.len());
        for (operand, row) in values.iter().zip(items(rows)) {
            for (value, mark) in values.iter().zip(row.as_str().unwrap().chars()) {
                let (operand, tested) =
                    (format!(r#""operand":{operand}"#), format!(r#""{keyword}":{value}"#));
                agrees::<first::Keywords>(&format!("{{{operand},{tested}}}"), mark == '+');
                agrees::<second::Keywords>(&format!("{{{tested},{operand}}}"), mark == '+');
            }
        }
        for value in values {
            both_editions_agree("keywords", &format!(r#"{{"{keyword}":{value}}}"#), true);
        }
    }
}

#[test]
fn pointers_in_lists_maps_unions_conditions_and_references() {
    for (definition, texts) in cases()["documents"].as_object().unwrap() {
        for (list, valid) in [("valid", true), ("invalid", false)] {
            assert!(!items(&texts[list]).is_empty(), "{definition}");
            for text in items(&texts[list]) {
                both_editions_agree(definition, text.as_str().unwrap(), valid);
            }
        }
    }
}

#[test]
fn a_rule_picks_the_variant() {
    use schema_runtime::Schema;
    let text =
        r#"{"bids": [{"price": 5, "backer": "x"}, {"price": 6, "backer": "x"}], "limit": 5}"#;
    let variants = |shown: String| {
        assert!(shown.find("Low").unwrap() < shown.find("High").unwrap(), "{shown}");
    };
    variants(format!("{:?}", first::Choice::from_json(text).unwrap()));
    variants(format!("{:?}", second::Choice::from_json(text).unwrap()));
}

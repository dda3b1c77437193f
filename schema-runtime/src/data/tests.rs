//! Counts the work of rules that each item of a list applies to one far value.

use super::{DataKeyword, DataRule, Formats, Start, within};
use crate::reader::{Pass, Reader, Text, Tree};
use serde_json::{Value, json};

const fn rule(
    keyword: DataKeyword,
    start: Start,
    path: &'static [(&'static str, Option<usize>)],
) -> DataRule {
    DataRule { keyword, start, path, formats: Formats::NONE }
}

/// For the items of [`document`]. Each has an operand that is large, or far, or both.
static RULES: [DataRule; 5] = [
    rule(DataKeyword::Maximum, Start::Root, &[("most", None)]),
    rule(DataKeyword::Maximum, Start::Up(2), &[("list", None), ("length", None)]),
    rule(DataKeyword::Enum, Start::Root, &[("offered", None)]),
    rule(DataKeyword::Const, Start::NameUp(0), &[]),
    rule(DataKeyword::Minimum, Start::Up(1), &[("0", Some(0))]),
];

fn document(items: u32) -> Value {
    let list: Vec<u32> = (0..items).collect();
    json!({"list": list, "most": items, "offered": list})
}

/// Reads as generated code does, and gives the bytes or values that the reader went over.
fn work<R: Reader>(mut reader: R, root: R::At, rule: &'static DataRule) -> usize {
    let item = |r: &mut R, at| r.number_where(at, |r, _| rule.holds(r, at));
    let member = |r: &mut R, key: &str, at| match key {
        "list" => within(r, at, |r, at| r.items(at, item)),
        _ => r.skip(at),
    };
    assert!(within(&mut reader, root, |r, at| r.members(at, member)).is_some());
    reader.state().work
}

#[test]
fn a_hundred_thousand_items_cost_a_few_passes() {
    for items in [1_000, 100_000] {
        let value = document(items);
        let text = value.to_string();
        for rule in &RULES {
            let (reader, tree) = (Text::new(text.as_bytes()), Tree::<true>::new(&value));
            let (root, values) = (reader.root(), tree.size());
            let passes = [work(reader, root, rule) / text.len(), work(tree, &value, rule) / values];
            assert!(passes.iter().all(|it| *it <= 3), "{:?}, {items}: {passes:?}", rule.keyword);
        }
    }
}

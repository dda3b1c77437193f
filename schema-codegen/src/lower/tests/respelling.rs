//! Law 11: a random table of cases gives the same types, however its conditions are written.

use super::{lowered, used};
use crate::analyze::Logic;
use crate::edition::Edition;
use crate::graph::Literal;
use crate::lower::{Model, Payload, Record, Role, Shape, Ty};
use crate::normalize::Front;
use crate::options::Options;
use serde_json::{Map, Value, json};
use std::collections::BTreeSet;

const TABLES: u64 = 120;
const DOCUMENTS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spelling {
    OneOf,
    AnyOf,
    ListOfIfs,
    ChainOfIfs,
    Implications,
    OtherValuesOr,
    NeverBoth,
    DependentSchemas,
    RuleForEachMember,
}

use Spelling::*;
const SPELLINGS: [Spelling; 9] = [
    OneOf,
    AnyOf,
    ListOfIfs,
    ChainOfIfs,
    Implications,
    OtherValuesOr,
    NeverBoth,
    DependentSchemas,
    RuleForEachMember,
];

struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn shuffled<T>(&mut self, mut items: Vec<T>) -> Vec<T> {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
        items
    }
}

/// What a case says of a member: its schema, where `false` forbids it, and whether it is required.
type Cell = (String, Value, bool);

struct Decider {
    tag: &'static str,
    is_optional: bool,
    /// The cells for each value, and for `None` those of an object without the tag.
    columns: Vec<(Option<&'static str>, Vec<Cell>)>,
}

struct Table {
    deciders: Vec<Decider>,
    is_closed: bool,
    /// A member that a flag requires, whichever decider gives its type.
    flagged: Option<String>,
    has_exclusive_keys: bool,
}

fn member_types() -> [Value; 7] {
    [
        json!({"type": "string"}),
        json!({"type": "string", "maxLength": 3}),
        json!({"type": "integer"}),
        json!({"enum": ["low", "high"]}),
        json!({"type": "array", "items": {"type": "integer"}}),
        json!({"type": "object", "properties": {"depth": {"type": "integer"}}, "required": ["depth"]}),
        json!({"$ref": "#/$defs/spot"}),
    ]
}

impl Decider {
    fn random(dice: &mut Dice, tag: &'static str, members: [&str; 3]) -> Decider {
        let is_optional = dice.one_in(3);
        let values = ["air", "rail", "road", "sea"][..2 + dice.below(3)].iter().copied().map(Some);
        let usual = members.map(|_| dice.below(7));
        let column = |value| {
            let mut cells = Vec::new();
            for (member, usual) in members.iter().zip(usual) {
                let schema =
                    member_types()[if dice.one_in(4) { dice.below(7) } else { usual }].clone();
                match dice.below(6) {
                    0 => cells.push((member.to_string(), json!(false), false)),
                    1 => {}
                    roll => cells.push((member.to_string(), schema, roll > 3)),
                }
            }
            (value, cells)
        };
        Decider {
            tag,
            is_optional,
            columns: values.chain(is_optional.then_some(None)).map(column).collect(),
        }
    }

    fn test(&self, value: Option<&str>) -> Value {
        match value {
            Some(value) => {
                json!({"properties": {self.tag: {"const": value}}, "required": [self.tag]})
            }
            None => json!({"not": {"required": [self.tag]}}),
        }
    }

    fn rules(&self, spelling: Spelling, dice: &mut Dice) -> Vec<Value> {
        let columns = dice.shuffled(self.columns.clone());
        let pairs = columns.iter().map(|(value, cells)| (self.test(*value), demands(cells)));
        let branch = |(test, then): (Value, Value)| json!({"allOf": [test, then]});
        let condition = |(test, then)| json!({"if": test, "then": then});
        match spelling {
            OneOf => vec![json!({"oneOf": Vec::from_iter(pairs.map(branch))})],
            AnyOf => vec![json!({"anyOf": Vec::from_iter(pairs.map(branch))})],
            ListOfIfs => pairs.map(condition).collect(),
            ChainOfIfs => {
                let mut pairs = Vec::from_iter(pairs);
                let last = pairs.pop().unwrap().1;
                vec![pairs.into_iter().fold(last, |rest, (test, then)| json!({"if": test, "then": then, "else": rest}))]
            }
            Implications => pairs.map(|(test, then)| json!({"anyOf": [{"not": test}, then]})).collect(),
            OtherValuesOr => Vec::from_iter(columns.iter().map(|(value, cells)| match value {
                Some(value) => json!({"anyOf": [{"properties": {self.tag: {"not": {"const": value}}}}, demands(cells)]}),
                None => json!({"anyOf": [{"required": [self.tag]}, demands(cells)]}),
            })),
            NeverBoth => pairs.map(|(test, then)| json!({"not": {"allOf": [test, {"not": then}]}})).collect(),
            DependentSchemas => {
                let (absent, present): (Vec<_>, Vec<_>) = pairs.partition(|(test, _)| test.get("not").is_some());
                let cases = json!({"oneOf": Vec::from_iter(present.into_iter().map(branch))});
                absent.into_iter().map(condition).chain([json!({"dependentSchemas": {self.tag: cases}})]).collect()
            }
            RuleForEachMember => {
                let mut rules = Vec::new();
                for (value, cells) in &columns {
                    for (key, schema, is_required) in cells {
                        rules.push(condition((self.test(*value), json!({"properties": {key: schema}}))));
                        rules.extend(is_required.then(|| condition((self.test(*value), json!({"required": [key]})))));
                    }
                }
                rules
            }
        }
    }
}

fn demands(cells: &[Cell]) -> Value {
    let properties =
        Map::from_iter(cells.iter().map(|(key, schema, _)| (key.clone(), schema.clone())));
    let required = Vec::from_iter(cells.iter().filter(|cell| cell.2).map(|cell| &cell.0));
    json!({"properties": properties, "required": required})
}

impl Table {
    fn random(dice: &mut Dice) -> Table {
        let mut deciders = vec![Decider::random(dice, "way", ["fare", "gate", "seat"])];
        deciders
            .extend(dice.one_in(3).then(|| Decider::random(dice, "leg", ["dock", "lane", "pier"])));
        let flagged = dice.one_in(3).then(|| ["fare", "gate"][dice.below(2)].to_owned());
        Table { deciders, is_closed: dice.one_in(3), flagged, has_exclusive_keys: dice.one_in(4) }
    }

    /// What a failed or negated subschema declares is not evaluated, so some spellings cannot be closed.
    fn has(&self, spelling: Spelling) -> bool {
        !(self.is_closed && matches!(spelling, Implications | OtherValuesOr | NeverBoth))
    }

    fn schema(&self, spelling: Spelling, dice: &mut Dice) -> String {
        let mut properties = json!({"id": {"type": "string"}, "gift": {"type": "boolean"}, "cash": {"type": "integer"}, "card": {"type": "string"}});
        let (mut required, mut rules) = (vec!["id"], Vec::new());
        for decider in &self.deciders {
            properties[decider.tag] =
                json!({"enum": Vec::from_iter(decider.columns.iter().filter_map(|it| it.0))});
            required.extend((!decider.is_optional).then_some(decider.tag));
            rules.extend(decider.rules(spelling, dice));
        }
        let gift = json!({"properties": {"gift": {"const": true}}, "required": ["gift"]});
        rules.extend(self.flagged.iter().map(|key| match spelling {
            Implications | AnyOf => json!({"anyOf": [{"not": gift}, {"required": [key]}]}),
            _ => json!({"if": gift, "then": {"required": [key]}}),
        }));
        let [cash, card] = ["cash", "card"].map(|key| json!({"required": [key]}));
        rules.extend(self.has_exclusive_keys.then(|| match spelling {
            OneOf => json!({"oneOf": dice.shuffled(vec![cash, card])}),
            ListOfIfs | ChainOfIfs => json!({"if": cash, "then": {"not": card}, "else": card}),
            DependentSchemas => {
                json!({"dependentSchemas": {"card": {"not": cash}}, "anyOf": [cash, card]})
            }
            _ => json!({"anyOf": [card, cash], "not": {"required": ["cash", "card"]}}),
        }));
        let spot = json!({"type": "object", "properties": {"row": {"type": "integer"}}});
        let mut schema = json!({"title": "Trip", "type": "object", "properties": properties, "required": required, "$defs": {"spot": spot}});
        rules.push(json!({}));
        schema["allOf"] = dice.shuffled(rules).into();
        if self.is_closed {
            schema["unevaluatedProperties"] = false.into();
        }
        schema.to_string()
    }

    /// Most have the members of one of the cases.
    fn document(&self, dice: &mut Dice) -> Literal {
        let values = [json!("low"), json!("longer"), json!(1), json!([1]), json!({"depth": 1})];
        let mut members = json!({"id": "a", "cash": 1, "gift": dice.one_in(4)});
        for decider in &self.deciders {
            let (value, cells) = &decider.columns[dice.below(decider.columns.len())];
            value.iter().for_each(|value| members[decider.tag] = json!(value));
            for (key, schema, is_required) in cells {
                let fitting = member_types()
                    .iter()
                    .position(|it| it == schema)
                    .map(|it| [1, 0, 2, 0, 3, 4, 4][it]);
                if let Some(index) = fitting.filter(|_| *is_required || dice.one_in(2)) {
                    members[key] = values[index].clone();
                }
            }
        }
        if dice.one_in(2) {
            members[["fare", "gate", "seat", "dock", "card"][dice.below(5)]] =
                values[dice.below(5)].clone();
        }
        crate::load::parse_json(Default::default(), &members.to_string()).unwrap().to_literal()
    }
}

fn verdicts(schema: &str, documents: &[Literal]) -> Vec<Option<bool>> {
    let graph = Front::of(schema, &Options::default()).graph.unwrap();
    let mut logic = Logic::new(&graph);
    let root = logic.node(graph.roots[0].node.unwrap());
    documents.iter().map(|document| logic.accepts(root, document)).collect()
}

/// The declarations, without the order of their fields and variants.
fn declarations(model: &Model) -> BTreeSet<String> {
    fn shown(model: &Model, ty: &Ty) -> String {
        match ty {
            Ty::Named(id) => model[*id].name.clone(),
            Ty::List(item) => format!("Vec<{}>", shown(model, item)),
            Ty::Any(_) => "Value".to_owned(),
            plain => format!("{plain:?}"),
        }
    }
    let fields = |record: &Record| {
        let fields = record.fields.iter().map(|field| {
            let mark = if matches!(field.role, Role::Optional(..)) { "?" } else { "" };
            format!("{}{mark}: {}", field.name, shown(model, &field.slot.ty))
        });
        Vec::from_iter(BTreeSet::from_iter(fields)).join(", ")
    };
    let mut lines = BTreeSet::new();
    for definition in used(model) {
        match &definition.shape {
            Shape::Struct(record) => {
                lines.extend([format!("{} {{ {} }}", definition.name, fields(record))])
            }
            Shape::Enum(shape) => lines.extend(shape.variants.iter().map(|variant| {
                let payload = match &variant.payload {
                    Payload::Record(record) => format!(" {{ {} }}", fields(record)),
                    Payload::Wrapped(slot) => format!("({})", shown(model, &slot.ty)),
                    _ => String::new(),
                };
                format!("{}::{}{payload}", definition.name, variant.name)
            })),
            _ => {}
        }
    }
    lines
}

#[test]
fn conditions_that_mean_the_same_give_the_same_types() {
    let tables = std::env::var("RESPELLED_TABLES").map_or(TABLES, |count| count.parse().unwrap());
    let (mut failures, mut valid, mut with_cases) = (Vec::new(), 0, 0);
    for seed in 0..tables {
        let dice = &mut Dice(seed);
        let table = Table::random(dice);
        let documents = Vec::from_iter((0..DOCUMENTS).map(|_| table.document(dice)));
        let first = table.schema(ListOfIfs, dice);
        let (expected, types) =
            (verdicts(&first, &documents), declarations(&lowered(&first, Edition::THIRD).unwrap()));
        valid += expected.iter().filter(|verdict| **verdict == Some(true)).count();
        with_cases +=
            u64::from(types.iter().any(|line| line.contains("::") && line.contains(": ")));
        for spelling in SPELLINGS.into_iter().filter(|spelling| table.has(*spelling)) {
            let schema = table.schema(spelling, dice);
            assert_eq!(
                verdicts(&schema, &documents),
                expected,
                "seed {seed}: {spelling:?} means something else"
            );
            let ours = declarations(&lowered(&schema, Edition::THIRD).unwrap());
            if ours != types {
                let [lost, new] =
                    [types.difference(&ours), ours.difference(&types)].map(Vec::from_iter);
                failures.push(format!(
                    "seed {seed}, {spelling:?}\n- {lost:?}\n+ {new:?}\n{first}\n{schema}"
                ));
                break;
            }
        }
    }
    assert!(
        failures.is_empty(),
        "{} tables differ:\n{}",
        failures.len(),
        failures[..failures.len().min(4)].join("\n\n")
    );
    assert!(
        valid * 4 > tables as usize * DOCUMENTS && with_cases * 4 > tables * 3,
        "{valid}, {with_cases}"
    );
}

//! The `explain` command: a tree of what each part of a schema became, and why.

mod choice;
#[cfg(feature = "cli")]
mod outline;
mod rules;
mod table;

#[cfg(feature = "cli")]
pub(crate) use outline::{Outline, outline};

use crate::edition::Edition;
use crate::graph::{Graph, NodeId};
use crate::lower::{
    Enum, Field, Model, Payload, Reason, Record, Role, Shape, Slot, Tuple, Ty, TypeId,
};
use crate::plan::Program;
use crate::source::Sources;

pub(crate) fn explain(
    program: &Program,
    graph: &Graph,
    sources: &Sources,
    edition: &Edition,
) -> String {
    let explainer = Explainer {
        model: &program.model,
        graph,
        sources,
        shows_tables: edition.objects_are_tables,
    };
    let mut text = String::new();
    for id in &program.model.order {
        explainer.definition(*id).write(&mut text, "", "");
        text.push('\n');
    }
    for alias in &program.model.aliases {
        text += &format!("type {} = {}\n", alias.name, explainer.ty(&alias.ty));
    }
    text.trim_end().to_owned() + "\n"
}

struct Tree {
    line: String,
    children: Vec<Tree>,
}

impl Tree {
    fn leaf(line: String) -> Tree {
        Tree { line, children: Vec::new() }
    }

    fn write(&self, text: &mut String, first: &str, later: &str) {
        *text += &format!("{first}{}\n", self.line);
        for (index, child) in self.children.iter().enumerate() {
            let (branch, trunk) = if index + 1 == self.children.len() {
                ("└─ ", "   ")
            } else {
                ("├─ ", "│  ")
            };
            child.write(text, &format!("{later}{branch}"), &format!("{later}{trunk}"));
        }
    }
}

struct Explainer<'p> {
    model: &'p Model,
    graph: &'p Graph,
    sources: &'p Sources,
    /// Whether the enums of cases come from tables.
    shows_tables: bool,
}

impl Explainer<'_> {
    fn definition(&self, id: TypeId) -> Tree {
        let definition = &self.model[id];
        let name = &definition.name;
        let (line, mut children) = match &definition.shape {
            Shape::Unit => (format!("struct {name}, validators only"), Vec::new()),
            Shape::Newtype(slot) => (
                format!("struct {name}({})", self.ty(&slot.ty)),
                self.fallback(&slot.ty).into_iter().collect(),
            ),
            Shape::Struct(record) => (format!("struct {name}"), self.record(record)),
            Shape::Tuple(tuple) => (format!("struct {name}, a tuple"), self.tuple(tuple)),
            Shape::Enum(shape) => (
                format!("enum {name}, chosen by {}", choice::summary(&shape.choice)),
                self.table(shape)
                    .into_iter()
                    .filter(|_| self.shows_tables)
                    .chain(self.variants(shape))
                    .collect(),
            ),
        };
        children.extend(
            self.validator_rules(&definition.nodes, matches!(definition.shape, Shape::Newtype(_))),
        );
        let tags = self.model.tags.iter().filter(|((owner, _), _)| *owner == id);
        children.extend(tags.map(|((_, key), fill)| Tree::leaf(format!("{key:?} is {fill}"))));
        Tree { line: line + &self.position(definition.nodes.first().copied()), children }
    }

    fn position(&self, node: Option<NodeId>) -> String {
        node.map_or(String::new(), |node| {
            format!("  ({})", self.sources.describe(self.graph[node].origin.span))
        })
    }

    fn record(&self, record: &Record) -> Vec<Tree> {
        let constants = record
            .constants
            .iter()
            .map(|(key, value)| Tree::leaf(format!("{key:?} is always {value}: no field")));
        let rules = record.validator_rules.iter().map(|rule| {
            let keys: Vec<String> = rule.keys.iter().map(|key| format!("{key:?}")).collect();
            let subject =
                if keys.is_empty() { "the whole object".to_owned() } else { keys.join(", ") };
            let why =
                rule.why.map_or(String::new(), |why| format!(", because {}", rules::reason(why)));
            Tree::leaf(format!("validator only: a condition on {subject}{why}"))
        });
        constants.chain(record.fields.iter().map(|field| self.field(field))).chain(rules).collect()
    }

    fn field(&self, field: &Field) -> Tree {
        let (name, ty) = (&field.name, self.ty(field.slot.shown()));
        let from =
            |key: &String| if key == name { String::new() } else { format!(", from {key:?}") };
        let line = match &field.role {
            Role::Required(key) => format!("{name}: {ty}{}", from(key)),
            Role::Optional(key, _) => format!("{name}: Option<{ty}>{}", from(key)),
            Role::Part => {
                return Tree::leaf(format!(
                    "{name}: {ty}, whose cases hold members of this object"
                ));
            }
            Role::Entries(pattern) => {
                let map = self.ty(&Ty::Map(None, Box::new(field.slot.ty.clone())));
                let keys = pattern.map_or("all other keys".to_owned(), |pattern| {
                    format!("the keys that match {:?}", self.graph[pattern].source())
                });
                let tree = self.slot(format!("{name}: {map}, for {keys}"), &field.slot);
                return if field.slot.nodes.is_empty() { Tree::leaf(tree.line) } else { tree };
            }
        };
        let mut tree = self.slot(line, &field.slot);
        tree.children.extend(field.fill.iter().map(|fill| Tree::leaf(fill.to_string())));
        tree
    }

    fn slot(&self, line: String, slot: &Slot) -> Tree {
        let rules = if matches!(slot.ty, Ty::Named(_)) {
            Vec::new()
        } else {
            self.validator_rules(&slot.nodes, true)
        };
        Tree { line, children: self.fallback(&slot.ty).into_iter().chain(rules).collect() }
    }

    fn fallback(&self, ty: &Ty) -> Option<Tree> {
        let Ty::Any(fallback) = ty.leaf() else { return None };
        let reason = match fallback.reason {
            Reason::Anything => "the schema allows any value here",
            Reason::NoType => "the schema has no `type` here, and its keywords suggest none",
            Reason::Nothing => "no value is valid here",
            Reason::ListsContainers => "`enum` or `const` lists arrays or objects",
            Reason::NotInferred => {
                "`exact_types` keeps the values that the keywords do not speak of"
            }
            Reason::TooDeep => "a type here would nest deeper than rustc allows",
            Reason::TooComplex => "the schema combines into too many types",
        };
        Some(Tree::leaf(format!("Value, because {reason}{}", self.position(fallback.node))))
    }

    fn tuple(&self, tuple: &Tuple) -> Vec<Tree> {
        let positions = tuple.positions.iter().enumerate().map(|(position, slot)| {
            let ty = self.ty(&slot.ty);
            self.slot(
                if position < tuple.required {
                    format!("{position}: {ty}")
                } else {
                    format!("{position}: Option<{ty}>")
                },
                slot,
            )
        });
        let rest = tuple.rest.iter().map(|slot| {
            self.slot(
                format!(
                    "{}: Vec<{}>, for the other items",
                    tuple.positions.len(),
                    self.ty(&slot.ty)
                ),
                slot,
            )
        });
        positions.chain(rest).collect()
    }

    fn variants(&self, shape: &Enum) -> Vec<Tree> {
        let conditions = choice::conditions(shape);
        let variants = shape.variants.iter().zip(conditions).map(|(variant, when)| {
            let (name, place) = (&variant.name, self.position(variant.node));
            match &variant.payload {
                Payload::Constant(value) => Tree::leaf(format!("{name} = {value}")),
                Payload::Wrapped(slot) => {
                    self.slot(format!("{name}({}), {when}{place}", self.ty(slot.shown())), slot)
                }
                Payload::Items(tag, tuple) => {
                    let line = format!("{name}, where the first item is {tag}{place}");
                    Tree { line, children: self.tuple(tuple) }
                }
                Payload::Record(record) => {
                    Tree { line: format!("{name}, {when}{place}"), children: self.record(record) }
                }
            }
        });
        variants.collect()
    }

    fn ty(&self, ty: &Ty) -> String {
        match ty {
            Ty::Any(_) => "Value".to_owned(),
            Ty::Null => "()".to_owned(),
            Ty::Bool => "bool".to_owned(),
            Ty::Integer(name) => (*name).to_owned(),
            Ty::Float => "f64".to_owned(),
            Ty::String => "String".to_owned(),
            Ty::List(item) => format!("Vec<{}>", self.ty(item)),
            Ty::Array(item, length) => format!("[{}; {length}]", self.ty(item)),
            Ty::Map(None, item) if matches!(**item, Ty::Any(_)) => "Map<String, Value>".to_owned(),
            Ty::Map(key, item) => format!(
                "BTreeMap<{}, {}>",
                self.ty(&key.map_or(Ty::String, Ty::Named)),
                self.ty(item)
            ),
            Ty::Nullable(inner) => format!("Option<{}>", self.ty(inner)),
            Ty::Boxed(inner) => format!("Box<{}>", self.ty(inner)),
            Ty::Named(id) => self.model[*id].name.clone(),
            Ty::Foreign(path) => self.model.externs.get(path).map_or(path, |it| &it.path).clone(),
        }
    }
}

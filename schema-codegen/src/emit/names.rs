//! Names the private functions after what they check, such as `check_user_permissions`.
//!
//! Equal validators are one function, which has the name of its first use.

use super::ident;
use crate::graph::{Graph, NodeId, PatternId, Place};
use crate::lower::{Role, Shape, TypeId};
use crate::options::Options;
use crate::plan::report::ReportId;
use crate::plan::{Body, Check, Formula, FunctionId, Program, Step};
use heck::ToSnakeCase;
use proc_macro2::Ident;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// How much of a key or a type's name goes into the name of a function or a variable.
const MOST_CHARACTERS: usize = 48;

/// Any text as lower-case ASCII words between single underscores. It may be empty.
pub(super) fn words(text: &str) -> String {
    let start: String = text.chars().take(2 * MOST_CHARACTERS).collect();
    let mut words = deunicode::deunicode(&start).to_snake_case();
    while words.len() > MOST_CHARACTERS {
        words.truncate(words.rfind('_').unwrap_or(MOST_CHARACTERS));
    }
    words
}

/// Hands out names, each once.
#[derive(Default)]
pub(super) struct Scope {
    /// How often each name has been asked for.
    taken: FxHashMap<String, usize>,
}

impl Scope {
    /// The parts must be [`words`], and the first must start with a letter.
    pub fn claim(&mut self, parts: &[&str]) -> String {
        let wanted =
            parts.iter().copied().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_");
        let mut name = wanted.clone();
        while self.taken.contains_key(&name) {
            let count = self.taken.entry(wanted.clone()).or_default();
            *count += 1;
            name = format!("{wanted}_{count}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}

pub(super) struct Names {
    checks: Vec<String>,
    reports: Vec<String>,
    patterns: Vec<String>,
    /// By the enum and the index of the variant.
    readers: FxHashMap<(TypeId, usize), String>,
    variant_reports: FxHashMap<(TypeId, usize), String>,
}

impl Names {
    pub fn new(program: &Program, graph: &Graph, options: &Options) -> Names {
        // A function of the user's must stay in sight, though its path be only a name.
        let users = options.format.values().chain(options.keyword.values());
        let mut scope = Scope { taken: users.map(|path| (path.trim().to_owned(), 1)).collect() };
        let (mut readers, mut variant_reports) = (FxHashMap::default(), FxHashMap::default());
        for id in &program.model.order {
            let Shape::Enum(shape) = &program.model[*id].shape else { continue };
            let owner = words(&program.model[*id].name);
            for (index, variant) in
                shape.variants.iter().enumerate().filter(|_| !shape.is_fieldless())
            {
                let (place, variant) = ((*id, index), words(&variant.name));
                readers.insert(place, scope.claim(&["read", &owner, &variant]));
                if program.reports.of_variant.contains_key(&place) {
                    variant_reports.insert(place, scope.claim(&["report", &owner, &variant]));
                }
            }
        }
        let of_node =
            |node: Option<NodeId>| node.map_or("rule".to_owned(), |it| node_words(graph, it));
        let reports = program.reports.functions.iter().map(|function| of_node(function.node));
        Names {
            reports: reports.map(|words| scope.claim(&["report", &words])).collect(),
            patterns: pattern_users(graph)
                .into_iter()
                .map(|it| scope.claim(&["matches", &of_node(it)]))
                .collect(),
            checks: check_words(program)
                .iter()
                .map(|words| scope.claim(&["check", words]))
                .collect(),
            readers,
            variant_reports,
        }
    }

    pub fn check(&self, id: FunctionId) -> Ident {
        ident(&self.checks[id.0])
    }

    pub fn report(&self, id: ReportId) -> Ident {
        ident(&self.reports[id.0])
    }

    pub fn pattern(&self, id: PatternId) -> Ident {
        ident(&self.patterns[id.0 as usize])
    }

    pub fn variant_report(&self, id: TypeId, variant: usize) -> Ident {
        ident(self.variant_reports.get(&(id, variant)).map_or("report", String::as_str))
    }

    /// The function that reads a variant with fields.
    pub fn reader(&self, id: TypeId, variant: usize) -> Ident {
        ident(self.readers.get(&(id, variant)).map_or("read", String::as_str))
    }
}

/// The definition that a node lies in, and the nearest property on the way to it.
fn node_words(graph: &Graph, mut id: NodeId) -> String {
    let (mut key, mut suffix) = (None, "");
    loop {
        id = match &graph[id].origin.place {
            Place::File(owner) | Place::Definition(owner) => {
                let owner = graph
                    .roots
                    .iter()
                    .find(|root| root.node == Some(id))
                    .map_or(owner, |it| &it.name);
                return joined(&joined(&words(owner), &words(key.unwrap_or_default())), suffix);
            }
            Place::Synthetic => return joined(&words(key.unwrap_or_default()), "case"),
            Place::Property(parent, name) => (key = key.or(Some(name.as_str())), *parent).1,
            Place::Items(parent) if key.is_none() => (suffix = "item", *parent).1,
            Place::Values(parent) if key.is_none() => (suffix = "value", *parent).1,
            Place::Items(parent)
            | Place::Values(parent)
            | Place::Conjunct(parent)
            | Place::Other(parent) => *parent,
        };
    }
}

fn joined(first: &str, second: &str) -> String {
    format!("{first}_{second}").trim_matches('_').to_owned()
}

/// For each pattern, the first node that has it.
fn pattern_users(graph: &Graph) -> Vec<Option<NodeId>> {
    let mut users = vec![None; graph.patterns.len()];
    for id in graph.ids() {
        let of_keys = graph[id].object.patterns.iter().map(|(pattern, _)| *pattern);
        for pattern in graph[id].string.pattern.into_iter().chain(of_keys) {
            users[pattern.0 as usize].get_or_insert(id);
        }
    }
    users
}

/// A use of a validator.
struct Use {
    check: Check,
    /// The type, and the way from there to the value.
    owner: String,
    path: String,
    /// The case or the branch of that value, if the validator is only for one.
    case: String,
}

/// How the value that a callee gets lies to its caller's.
enum Turn {
    Inside(String),
    Case(String),
}

/// For each validator: the type that it belongs to, and the member or case that it is about.
fn check_words(program: &Program) -> Vec<String> {
    let (model, functions) = (&program.model, &program.plan.functions);
    let use_of = |id: &TypeId, schema, path| {
        let (check, owner) = (program.check_of(schema), words(&model[*id].name));
        Use { check, owner, path, case: String::new() }
    };
    let (mut pending, mut of_fields, mut of_others) = (VecDeque::new(), Vec::new(), Vec::new());
    for id in &model.order {
        pending.extend(model[*id].schema.map(|schema| use_of(id, schema, String::new())));
        for field in model[*id].shape.records().into_iter().flat_map(|record| &record.fields) {
            let suffix = if matches!(field.role, Role::Entries(_)) { "value" } else { "" };
            of_fields.push(use_of(id, field.slot.schema, joined(&words(&field.name), suffix)));
        }
        let slots = model[*id].shape.slots().into_iter();
        of_others.extend(slots.map(|slot| use_of(id, slot.schema, "value".to_owned())));
    }
    pending.extend(of_fields);
    let (mut named, mut of_others) = (vec![None; functions.len()], of_others.into_iter());
    while let Some(Use { check, owner, path, case }) =
        pending.pop_front().or_else(|| of_others.next())
    {
        let Check::Call(FunctionId(id)) = check else { continue };
        if named[id].is_some() {
            continue;
        }
        named[id] = Some(joined(&joined(&owner, &path), &case));
        for (check, turn) in callees(&functions[id].body) {
            let (path, case) = match turn {
                Turn::Case(case) => (path.clone(), case),
                // A long way loses its start, or names would grow with the depth.
                Turn::Inside(step) if path.len() + step.len() > MOST_CHARACTERS => {
                    (step, String::new())
                }
                Turn::Inside(step) => (joined(&path, &step), String::new()),
            };
            pending.push_back(Use { check, owner: owner.clone(), path, case });
        }
    }
    named.into_iter().map(|words| words.unwrap_or_else(|| "branch".to_owned())).collect()
}

/// What a validator calls, each with words for the part of the value that it gets.
fn callees(body: &Body) -> Vec<(Check, Turn)> {
    let called = |word: &'static str| move |check: &Check| (*check, Turn::Inside(word.to_owned()));
    let case = |word: &'static str| move |check: &Check| (*check, Turn::Case(word.to_owned()));
    let steps = match body {
        Body::Every(checks) => return checks.iter().map(case("part")).collect(),
        Body::ByKind { steps, .. } => steps,
    };
    let mut found = Vec::new();
    for (_, step) in steps {
        match step {
            Step::Scalar(_) => {}
            Step::FirstOf(checks) => found.extend(checks.iter().map(case("branch"))),
            Step::Array(pass) => {
                found.extend(pass.prefix.iter().chain([&pass.rest]).map(called("item")));
                add_formula_callees(&pass.after, &[], &mut found);
            }
            Step::Object(pass) => {
                let first =
                    |keys: &[String]| keys.first().map(|key| words(key)).unwrap_or_default();
                found.extend(
                    pass.named.iter().map(|(keys, visit)| (visit.check, Turn::Inside(first(keys)))),
                );
                let unnamed =
                    pass.patterns.iter().map(|it| &it.1).chain(pass.others.iter().map(|it| &it.1));
                found.extend(unnamed.map(called("value")));
                add_formula_callees(&pass.after, &pass.bookmarks, &mut found);
            }
            Step::Dispatch(key, cases) => {
                for (values, check) in &cases.named {
                    let value = values.first().map(ToString::to_string).unwrap_or_default();
                    found.push((*check, Turn::Case(joined("as", &words(&value)))));
                }
                found.push((cases.other, Turn::Case(joined("with_other", &words(key)))));
                found.push((cases.absent, Turn::Case(joined("without", &words(key)))));
            }
        }
    }
    found
}

fn add_formula_callees(formula: &Formula, bookmarks: &[String], found: &mut Vec<(Check, Turn)>) {
    match formula {
        Formula::Member(bookmark, check, _) => {
            found.push((*check, Turn::Inside(words(&bookmarks[*bookmark]))))
        }
        Formula::Contains { check, .. } => found.push((*check, Turn::Inside("match".to_owned()))),
        Formula::Again(check, _) => found.push((*check, Turn::Case("rule".to_owned()))),
        Formula::Leftovers(_, check) => found.push((*check, Turn::Inside("leftover".to_owned()))),
        _ => {}
    }
    formula.parts().into_iter().for_each(|part| add_formula_callees(part, bookmarks, found));
}

//! The operations of an API description, and the types that they get.
//!
//! Listing them adds nothing to the graph. Their schemas become nodes in `offer`, if they are wanted.

mod content;
#[cfg(test)]
mod message_tests;
mod messages;
mod names;
mod outline;
mod parameters;
mod walk;

pub(super) use messages::foreign_note;
pub(super) use names::words;

use crate::diagnostic::{Diagnostic, code};
use crate::limits;
use crate::load::{Address, Document, Flavour, Json, Location, Registry, pointer};
use crate::options::Options;
use heck::ToUpperCamelCase;
use std::collections::{HashMap, HashSet};

const METHODS: [&str; 9] =
    ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
/// How many references may lead to one parameter, body, response or path.
const REFERENCE_CHAIN: usize = 32;

/// Every operation of the root documents.
#[derive(Default)]
pub(super) struct Catalog {
    pub entries: Vec<Entry>,
    /// The name of each schema that a part is made of, from the first part that has it. Operations
    /// are here too, to name whatever else is in them.
    names: HashMap<Address, String>,
}

/// An operation or a channel, or a body, response or message under `components`.
#[derive(Default)]
pub(super) struct Entry {
    /// Position in `Registry::documents`.
    pub document: usize,
    /// Where the root document has it, or would have it without `$ref`.
    pub pointer: String,
    /// Its `operationId` and `GET /pets`. A callback also has those of its operation.
    pub labels: Vec<String>,
    pub tags: Option<Json>,
    pub parts: Vec<Part>,
    /// They count only if the entry is wanted.
    pub faults: Vec<Diagnostic>,
}

/// What gets one type.
pub(super) struct Part {
    /// Words, such as `createPlant Request`.
    pub name: String,
    pub description: String,
    /// The body, response or list of parameters that it stands for.
    pub at: Location,
    pub shape: Shape,
}

impl Part {
    pub fn is_definition(&self) -> bool {
        matches!(self.shape, Shape::Definition(_))
    }
}

pub(super) enum Shape {
    Schema(Location),
    /// One that has the part's name already, and so needs no other type.
    Definition(Location),
    /// An object with a property for each parameter.
    Fields(Vec<Field>),
}

/// The keys of a query string that a field stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Keys {
    One(String),
    /// `labels[a]`, `labels[b]` and so on, for a map named `labels`.
    Bracketed(String),
    /// All that no other field has.
    Others,
}

pub(super) struct Field {
    pub keys: Keys,
    pub is_required: bool,
    pub description: String,
    /// Empty for one that is text in a query string, whatever its schema says.
    pub schemas: Vec<Location>,
    /// Whether one of the schemas must hold, and not all.
    pub are_alternatives: bool,
    /// Whether several operations share its type, which is then not named after one of them.
    pub is_shared: bool,
    /// Whether its schema says that it may be `null`, which a query string cannot hold.
    pub says_null: bool,
}

impl Catalog {
    pub fn of(
        registry: &mut Registry,
        options: &Options,
        is_listed: impl Fn(&Document) -> bool,
    ) -> Result<Catalog, Diagnostic> {
        let mut catalog = Catalog::default();
        let roots = registry.documents.iter().take_while(|it| it.is_root).cloned().enumerate();
        for (index, document) in roots.filter(|(_, it)| is_listed(it)).collect::<Vec<_>>() {
            let mut lister = Lister {
                registry,
                options,
                catalog: &mut catalog,
                entry: Entry::default(),
                document: index,
                is_swagger: document.dialect.flavour == Flavour::Swagger,
                outlines: outline::Outlines::default(),
                traits_override: false,
                taken: HashSet::new(),
                bytes: 0,
            };
            lister.document(&document);
            if lister.is_exhausted() {
                let limit = limits::COPIED_BYTES >> 20;
                let message = format!("the operations take more than the limit of {limit} MB");
                return Err(Diagnostic::error(code::LIMIT, message).at(document.root.span, ""));
            }
        }
        Ok(catalog)
    }
}

struct Lister<'a, 'o> {
    registry: &'a mut Registry<'o>,
    options: &'a Options,
    catalog: &'a mut Catalog,
    /// The one being listed.
    entry: Entry,
    document: usize,
    is_swagger: bool,
    outlines: outline::Outlines,
    /// Whether an AsyncAPI trait wins over the object that has it.
    traits_override: bool,
    /// The names of the operations or payloads so far, in Rust's case.
    taken: HashSet<String>,
    /// References can multiply a small file's operations, so all that is looked at is counted.
    bytes: usize,
}

/// An entry of `paths`, `webhooks` or `callbacks`.
struct Route<'a> {
    /// `/pets/{id}`, or the name of a webhook or callback.
    key: &'a str,
    is_path: bool,
    pointer: String,
    /// For a callback, the operation that it belongs to.
    caller: Option<&'a Caller>,
}

struct Caller {
    name: String,
    labels: Vec<String>,
    tags: Option<Json>,
    /// The callbacks that lead here, which must not lead to themselves.
    trail: Vec<Address>,
}

impl Lister<'_, '_> {
    fn document(&mut self, document: &Document) {
        let root = self.registry[document.resource].root.clone();
        if document.is_asyncapi {
            return self.messages(&root);
        }
        // These come first, so that what is shared is not named after one of its users.
        let shared =
            if self.is_swagger { Some(root.clone()) } else { self.child(&root, "components") };
        if let Some(shared) = shared {
            self.components(&shared);
        }
        for container in ["paths", "webhooks", "x-webhooks"] {
            for (key, item) in self.members(&root, container) {
                let (is_path, pointer) = (container == "paths", item.pointer.clone());
                self.route(&Route { key: &key, is_path, pointer, caller: None }, item);
            }
        }
    }

    fn components(&mut self, shared: &Location) {
        for (container, role) in [("requestBodies", "Request"), ("responses", "Response")] {
            for (key, at) in self.members(shared, container) {
                let kind = role.to_lowercase();
                self.body(&names::with_role(&key, role), &format!("The {kind} `{key}`."), &at);
                self.finish_entry(at.pointer);
            }
        }
        for (key, at) in self
            .members(shared, "parameters")
            .into_iter()
            .filter(|_| self.is_swagger)
            .collect::<Vec<_>>()
        {
            if at.json.text("in") == Some("body") {
                self.body(
                    &names::with_role(&key, "Request"),
                    &format!("The request `{key}`."),
                    &at,
                );
                self.finish_entry(at.pointer);
            }
        }
    }

    fn route(&mut self, route: &Route, written: Location) {
        // A path item may have operations of its own beside its `$ref`.
        let referred = written.json.get("$ref").and_then(|_| self.follow(&written));
        self.finish_entry(route.pointer.clone());
        let items: Vec<Location> = referred.into_iter().chain([written]).collect();
        let mut operations = Vec::new();
        for item in &items {
            let methods = item.json.members().filter(|member| METHODS.contains(&&*member.key));
            for method in methods.map(|member| member.key.to_string()) {
                operations.extend(self.child(item, &method).map(|at| (method, at, "")));
            }
            let others = self.members(item, "additionalOperations").into_iter();
            operations.extend(others.map(|(method, at)| (method, at, "/additionalOperations")));
        }
        let is_alone = operations.len() == 1;
        for (method, at, container) in operations {
            let fallback = match route.caller {
                _ if route.is_path || !is_alone && route.caller.is_none() => {
                    format!("{method} {}", route.key)
                }
                Some(caller) if is_alone => format!("{} {}", caller.name, route.key),
                Some(caller) => format!("{} {} {method}", caller.name, route.key),
                None => route.key.to_owned(),
            };
            let name = self.distinct_name(at.json.text("operationId"), &fallback);
            let pointer = pointer::join(&format!("{}{container}", route.pointer), &method);
            let label = format!("{} {}", method.to_uppercase(), names::cut(route.key));
            self.operation(Operation { name, label, pointer, at }, &items, route.caller);
        }
    }

    fn operation(&mut self, operation: Operation, items: &[Location], caller: Option<&Caller>) {
        let Operation { name, label, at, .. } = &operation;
        self.catalog.names.entry(at.address()).or_insert_with(|| name.clone());
        self.parameters(&operation, items);
        if let Some(body) = self.child(at, "requestBody") {
            self.body(&format!("{name} Request"), &format!("The body of `{label}`."), &body);
        }
        self.responses(&operation);

        let id = at.json.text("operationId").map(|id| names::cut(id).to_owned());
        let inherited = caller.into_iter().flat_map(|caller| caller.labels.iter().cloned());
        let labels: Vec<String> = id.into_iter().chain([label.clone()]).chain(inherited).collect();
        let tags = at.json.get("tags").cloned().or(caller.and_then(|caller| caller.tags.clone()));
        let mut callbacks = self.members(at, "callbacks");
        callbacks
            .retain_mut(|(_, callback)| self.follow(callback).map(|to| *callback = to).is_some());
        (self.entry.labels, self.entry.tags) = (labels.clone(), tags.clone());
        self.finish_entry(operation.pointer.clone());

        let trail = caller.map_or(&[][..], |caller| &caller.trail);
        for (key, callback) in callbacks {
            if trail.len() == REFERENCE_CHAIN || trail.contains(&callback.address()) {
                continue;
            }
            let (name, labels, tags) = (name.clone(), labels.clone(), tags.clone());
            let caller =
                Caller { name, labels, tags, trail: [trail, &[callback.address()]].concat() };
            let outer = pointer::join(&format!("{}/callbacks", operation.pointer), &key);
            for (expression, item) in self.entries(&callback) {
                let pointer = pointer::join(&outer, &expression);
                self.route(
                    &Route { key: &key, is_path: false, pointer, caller: Some(&caller) },
                    item,
                );
            }
        }
    }

    /// Where two operations have one id, the later one also gets its method and path.
    fn distinct_name(&mut self, id: Option<&str>, fallback: &str) -> String {
        let id = id.filter(|id| id.contains(char::is_alphanumeric));
        let name = words(id.unwrap_or(fallback));
        if self.taken.insert(name.to_upper_camel_case()) || id.is_none() {
            return name;
        }
        format!("{name} {}", words(fallback))
    }

    fn finish_entry(&mut self, pointer: String) {
        let entry = Entry { document: self.document, pointer, ..std::mem::take(&mut self.entry) };
        self.bytes += entry.pointer.len() + entry.labels.iter().map(String::len).sum::<usize>();
        if !(entry.parts.is_empty() && entry.faults.is_empty() && entry.labels.is_empty()) {
            self.catalog.entries.push(entry);
        }
    }
}

struct Operation {
    name: String,
    /// `GET /pets`.
    label: String,
    pointer: String,
    at: Location,
}

//! Reading one schema object into its node.

use super::scope::ScopeId;
use super::{Pass, mend};
use crate::diagnostic::{Diagnostic, code};
use crate::graph::{Node, NodeId, Notes, Origin, PatternId, Place, UserKeyword};
use crate::limits;
use crate::load::{Data, Dialect, Flavour, Holds, Json, Location, Member, pointer};
use crate::options::Draft;
use crate::pattern::{Pattern, respell};
use crate::source::Span;

pub(super) struct Reader<'p, 'a, 'o> {
    pub pass: &'p mut Pass<'a, 'o>,
    pub id: NodeId,
    pub at: &'p Location,
    pub scope: ScopeId,
    pub dialect: Dialect,
    /// Without its origin, which stays in the graph.
    pub node: Node,
}

pub(super) fn read(pass: &mut Pass, id: NodeId, at: &Location, scope: ScopeId) {
    let dialect = pass.registry[at.resource].dialect;
    pass.copied += copied_size(&at.json, dialect);
    if pass.copied > limits::COPIED_BYTES {
        return;
    }
    let mut warnings = Vec::new();
    let mended = mend::mend(at, dialect, pass.options.lenient, &mut warnings);
    pass.faults.extend(warnings.into_iter().map(|warning| (id, warning)));
    let at = mended.as_ref().unwrap_or(at);
    let is_blank =
        matches!(at.json.data, Data::Null) || at.json.as_array().is_some_and(<[_]>::is_empty);
    let is_keyword = || {
        pointer::segments(&at.pointer)
            .last()
            .is_none_or(|key| dialect.asserts(&key) && key != "type" && key != "format")
    };
    let mut reader = Reader { pass, id, at, scope, dialect, node: Node::default() };
    match at.json.data {
        Data::Boolean(accepts) => reader.node.never = !accepts,
        Data::Object(_) => reader.keywords(),
        // YAML reads `name:` without a value as `null`. A keyword here has slipped a level.
        _ if is_blank && !is_keyword() => {
            let message = format!("{} is no schema, and is read as `{{}}`", at.json.describe());
            let warning = Diagnostic::warning(code::INVALID_KEYWORD, message);
            let help = "say what the value is, or write `{}` for any value";
            reader.fault(warning.at(at.json.span, &at.pointer).help(help));
        }
        _ => {
            let message =
                format!("a schema must be an object or a boolean, not {}", at.json.describe());
            let error =
                Diagnostic::error(code::INVALID_SCHEMA, message).at(at.json.span, &at.pointer);
            reader.fault(Diagnostic { help: schema_meant(&at.json), ..error });
        }
    }
    let node = reader.node;
    let slot = pass.node_mut(id);
    let origin: Origin = std::mem::take(&mut slot.origin);
    *slot = Node { origin, ..node };
}

/// About how many bytes a node takes over from its JSON. The same text can be in many nodes, through
/// dynamic scopes and through references into values.
fn copied_size(schema: &Json, dialect: Dialect) -> usize {
    let size = |member: &Member| match dialect.holds(&member.key) {
        Holds::Data => member.value.size(),
        Holds::Schemas => member.value.as_array().map_or(0, size_of_val),
        Holds::NamedSchemas => member
            .value
            .members()
            .map(|entry| match entry.value.as_array() {
                Some(_) => entry.key.len() + entry.value.size(),
                None => entry.key.len() + size_of::<Json>(),
            })
            .sum(),
    };
    schema.members().map(|member| member.key.len() + size(member)).sum()
}

fn schema_meant(json: &Json) -> Option<String> {
    match json.as_str() {
        Some(name) if super::assertions::TYPE_NAMES.contains(&name) => {
            Some(format!("write `{{\"type\": \"{name}\"}}`"))
        }
        Some(reference) if reference.starts_with('#') => {
            Some("put a reference under `$ref`".into())
        }
        _ if json.as_array().is_some() => None,
        _ => Some("to require one value, put it under `const`".into()),
    }
}

impl<'p> Reader<'p, '_, '_> {
    fn keywords(&mut self) {
        let json = &self.at.json;
        let only_ref = self.dialect.ref_hides_siblings() && json.get("$ref").is_some();
        for member in json.members() {
            if let Some(function) = self.pass.options.keyword.get(&*member.key) {
                let (name, function) = (member.key.to_string(), function.clone());
                let argument = member.value.to_literal();
                self.node.user_keywords.push(UserKeyword { name, function, argument });
            }
            let is_asserted =
                self.dialect.asserts(&member.key) && (!only_ref || &*member.key == "$ref");
            if let Some(keyword) = self.data_keyword(member) {
                if is_asserted {
                    self.data_rule(keyword, member);
                }
                continue;
            }
            self.annotation(member);
            if is_asserted {
                self.reference(member);
                self.applicator(member);
                self.assertion(member);
            }
        }
        let notes = &mut self.node.notes;
        notes.messages = super::messages::messages(json);
        if only_ref {
            return;
        }
        let date_type =
            self.pass.options.format_type.get("date-time").map(|it| it.replace(' ', ""));
        notes.has_unfit_format_type = notes.format.as_deref() == Some("date-time")
            && date_type.is_some_and(|it| it.trim_start_matches("::").starts_with("time::"));
        let is_unchecked = notes.format.is_some() && self.node.string.format.is_none();
        notes.is_format_unchecked = is_unchecked
            && self.pass.options.formats.is_none()
            && self.dialect.flavour != Flavour::Kubernetes;
        if self.pass.options.edition.enum_extensions {
            self.enum_notes();
        }
        if self.dialect.draft > Draft::Draft3 {
            self.require_marked_properties();
        }
        self.stray_recursive_ref();
        self.kubernetes();
        if self.dialect.is_of_description() || self.pass.options.lenient {
            self.discriminator();
        }
        self.nullable();
    }

    /// A malformed annotation changes no verdict, so it is only a warning.
    fn annotation(&mut self, member: &Member) {
        let Notes { title, description, default, examples, format, deprecated, .. } =
            &mut self.node.notes;
        let value = &member.value;
        let text = match &*member.key {
            "title" => title,
            "description" => description,
            "format" => format,
            "$id" => return self.node.notes.id = value.as_str().map(str::to_owned),
            "contentEncoding" => {
                return self.node.notes.content_encoding = value.as_str().map(str::to_owned);
            }
            "contentMediaType" => {
                return self.node.notes.content_media_type = value.as_str().map(str::to_owned);
            }
            "deprecated" => return *deprecated = value.as_bool() == Some(true),
            "$comment" => return self.node.notes.comment = value.as_str().map(str::to_owned),
            "readOnly" => return self.node.notes.read_only = self.at.json.is_set("readOnly"),
            "writeOnly" => return self.node.notes.write_only = self.at.json.is_set("writeOnly"),
            "default" => return *default = Some(value.to_literal()),
            "example" if self.dialect.openapi => return examples.push(value.to_literal()),
            "examples" => match value.as_array() {
                Some(items) => return examples.extend(items.iter().map(Json::to_literal)),
                None if self.dialect.draft < Draft::Draft6 || self.dialect.openapi => return,
                None => return self.ignore(member, "an array"),
            },
            _ => return,
        };
        *text = value.as_str().map(str::to_owned);
        if text.is_none() {
            self.ignore(member, "a string");
        }
    }

    fn ignore(&mut self, member: &Member, expected: &str) {
        // Programs that write schemas put `null` for what they do not have.
        if matches!(member.value.data, Data::Null) {
            return;
        }
        let message =
            format!("`{}` is ignored, because it is {}", member.key, member.value.describe());
        let warning = Diagnostic::warning(code::INVALID_ANNOTATION, message);
        self.fault(
            warning.at(member.value.span, self.pointer(member)).help(format!("make it {expected}")),
        );
    }

    /// Another keyword of this schema, if the dialect has it.
    pub fn sibling(&self, keyword: &str) -> Option<&'p Member> {
        self.at.json.as_object()?.member(keyword).filter(|_| self.dialect.asserts(keyword))
    }

    pub fn pointer(&self, member: &Member) -> String {
        pointer::join(&self.at.pointer, &member.key)
    }

    pub fn subschema(&mut self, pointer: String, json: &Json, place: Place) -> NodeId {
        let at = self.pass.registry.locate(self.at.resource, pointer, json);
        self.pass.node_at(at, self.scope, Some(place))
    }

    pub fn pattern(&mut self, text: &str, span: Span, pointer: &str) -> Option<PatternId> {
        // Kubernetes runs patterns in Go.
        let takes_any = self.pass.options.lenient || self.dialect.flavour == Flavour::Kubernetes;
        let respelled = if takes_any { respell(text) } else { None };
        let text = respelled.as_deref().unwrap_or(text);
        if let Some(known) = self.pass.patterns.get(text) {
            return Some(*known);
        }
        match Pattern::parse(text) {
            Ok(pattern) => {
                let id = PatternId(self.pass.graph.patterns.len() as u32);
                self.pass.graph.patterns.push(pattern);
                self.pass.patterns.insert(text.to_owned(), id);
                Some(id)
            }
            Err(error) => {
                let place =
                    text.char_indices().take_while(|(at, _)| *at < error.offset).count() + 1;
                let message =
                    format!("invalid pattern: {}, at its character {place}", error.message);
                let error = Diagnostic::error(code::INVALID_PATTERN, message).at(span, pointer);
                let is_foreign = respell(text).is_some_and(|it| Pattern::parse(&it).is_ok());
                self.fault(error.help(match is_foreign {
                    true => {
                        "this is not ECMA-262 but another dialect, which the option `lenient` reads"
                    }
                    false => "patterns are ECMA-262 regular expressions, as in JavaScript",
                }));
                None
            }
        }
    }

    pub fn fault(&mut self, diagnostic: Diagnostic) {
        self.pass.faults.push((self.id, diagnostic));
    }

    /// The error for a keyword whose value is not what it must be.
    pub fn wrong(&self, member: &Member, expected: &str) -> Diagnostic {
        let message =
            format!("`{}` must be {expected}, not {}", member.key, member.value.describe());
        Diagnostic::error(code::INVALID_KEYWORD, message)
            .at(member.value.span, self.pointer(member))
    }

    /// Passes `found` on, and reports the keyword if that is `None`.
    pub fn expect<T>(&mut self, member: &Member, expected: &str, found: Option<T>) -> Option<T> {
        if found.is_none() {
            self.fault(self.wrong(member, expected));
        }
        found
    }
}

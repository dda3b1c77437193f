//! The keywords that test a value directly.

use super::reader::Reader;
use crate::diagnostic::{Diagnostic, code, did_you_mean};
use crate::graph::{Format, Integer, Node, NodeId, Place, Types};
use crate::load::{Data, Flavour, Json, Member};
use crate::options::{Draft, Formats};
use schema_runtime::__private::format::Standard;
use schema_runtime::__private::{Kind, Kinds, Num};
use std::collections::HashSet;

pub(super) const TYPE_NAMES: [&str; 7] =
    ["null", "boolean", "integer", "number", "string", "array", "object"];

impl Reader<'_, '_, '_> {
    pub fn assertion(&mut self, member: &Member) {
        let value = &member.value;
        match &*member.key {
            "type" => self.types(member),
            "disallow" => self.disallow(member),
            "const" => self.node.constant = Some(value.to_literal()),
            "enum" => {
                let items = self.expect(member, "an array", value.as_array());
                self.node.enumeration = items.map(|items| {
                    let mut seen = std::collections::BTreeSet::new();
                    items.iter().map(Json::to_literal).filter(|v| seen.insert(v.clone())).collect()
                });
            }
            "minimum" | "maximum" => self.bound(member),
            "exclusiveMinimum" | "exclusiveMaximum" => self.exclusive_bound(member),
            "multipleOf" | "divisibleBy" => {
                let divisor = value.as_number().filter(|number| *number > Num::Int(0));
                self.node.number.multiple_of = self.expect(member, "a number above 0", divisor);
            }
            "minLength" => self.node.string.min_length = self.count(member),
            "maxLength" => self.node.string.max_length = self.count(member),
            "pattern" => {
                let (text, at) =
                    (self.expect(member, "a string", value.as_str()), self.pointer(member));
                self.node.string.pattern =
                    text.and_then(|text| self.pattern(text, value.span, &at));
            }
            "format" => self.node.string.format = value.as_str().and_then(|name| self.format(name)),
            "minItems" => self.node.array.min_items = self.count(member),
            "maxItems" => self.node.array.max_items = self.count(member),
            "uniqueItems" => {
                self.node.array.unique =
                    self.expect(member, "a boolean", value.as_bool()) == Some(true);
            }
            "minProperties" => self.node.object.min_properties = self.count(member),
            "maxProperties" => self.node.object.max_properties = self.count(member),
            "required" => self.required(member),
            _ => {}
        }
    }

    pub fn count(&mut self, member: &Member) -> Option<u64> {
        let number = member.value.as_number().filter(|n| n.is_integer() && *n >= Num::Int(0));
        let count = number.map(|n| n.whole().and_then(|n| n.try_into().ok()).unwrap_or(u64::MAX));
        self.expect(member, "an integer of 0 or more", count)
    }

    fn takes_boolean_bounds(&self) -> bool {
        self.dialect.draft <= Draft::Draft4 || self.dialect.assumed
    }

    fn bound(&mut self, member: &Member) {
        let bound = self.expect(member, "a number", member.value.as_number());
        let is_lower = &*member.key == "minimum";
        let flag = self.sibling(if is_lower { "exclusiveMinimum" } else { "exclusiveMaximum" });
        let is_exclusive = flag.and_then(|flag| flag.value.as_bool()) == Some(true);
        let rules = &mut self.node.number;
        *match (is_lower, is_exclusive) {
            (true, false) => &mut rules.minimum,
            (true, true) => &mut rules.exclusive_minimum,
            (false, false) => &mut rules.maximum,
            (false, true) => &mut rules.exclusive_maximum,
        } = bound;
    }

    fn exclusive_bound(&mut self, member: &Member) {
        let is_lower = &*member.key == "exclusiveMinimum";
        let plain = if is_lower { "minimum" } else { "maximum" };
        match member.value.data {
            Data::Boolean(_) if self.takes_boolean_bounds() => {}
            Data::Boolean(_) => {
                let help = format!("give it the bound itself, in place of `{plain}`");
                self.read_as_in("draft 4", member, help);
            }
            Data::Number(bound) => {
                if self.dialect.draft <= Draft::Draft4 {
                    let help = format!("put the bound in `{plain}`, and `true` here");
                    self.read_as_in("later drafts", member, help);
                }
                let rules = &mut self.node.number;
                *if is_lower {
                    &mut rules.exclusive_minimum
                } else {
                    &mut rules.exclusive_maximum
                } = Some(bound);
            }
            _ if self.dialect.draft <= Draft::Draft4 => {
                let help =
                    format!("up to draft 4 and in OpenAPI 3.0, the bound itself is `{plain}`");
                self.fault(self.wrong(member, "a boolean").help(help));
            }
            _ => {
                let help =
                    format!("from draft 6 on, it holds the bound itself, in place of `{plain}`");
                self.fault(self.wrong(member, "a number").help(help));
            }
        }
    }

    pub fn format(&self, name: &str) -> Option<Format> {
        let options = self.pass.options;
        if let Some(function) = options.format.get(name) {
            return Some(Format::User { name: name.to_owned(), function: function.clone() });
        }
        if self.dialect.flavour == Flavour::Kubernetes && options.lenient {
            // A cluster ignores the hyphens in a format's name, and the formats that it lacks.
            let is_meant = |known: &&str| known.replace('-', "") == name.replace('-', "");
            let name = Standard::names(Standard::KUBERNETES).find(is_meant)?;
            let is_checked = options.formats != Some(Formats::Ignore);
            return Standard::named(name, Standard::KUBERNETES)
                .filter(|_| is_checked)
                .map(Format::Standard);
        }
        // To Kubernetes, a duration is `1h30m`.
        if self.dialect.flavour == Flavour::Kubernetes && name == "duration" {
            return None;
        }
        let later_too = match options.formats {
            Some(Formats::Assert) => true,
            None if options.edition.typed_formats_are_checked
                && options.format_type.contains_key(name) =>
            {
                true
            }
            None if self.dialect.vocabularies.format_assertion => self.dialect.openapi,
            _ => return None,
        };
        let later = || Standard::named(name, Draft::Draft2020.number()).filter(|_| later_too);
        Standard::named(name, self.dialect.draft.number()).or_else(later).map(Format::Standard)
    }

    /// Whether a property may mark itself as required, as in draft 3.
    pub fn takes_boolean_required(&self) -> bool {
        self.dialect.draft == Draft::Draft3
    }

    fn required(&mut self, member: &Member) {
        if self.takes_boolean_required() {
            self.expect(member, "a boolean in draft 3", member.value.as_bool());
        } else if member.value.as_bool().is_some() {
            let help = "list the property's name in the `required` of the object that holds it";
            self.read_as_in("draft 3", member, help);
        } else {
            self.node.object.required =
                self.names("required", &member.value, &self.pointer(member));
        }
    }

    /// An array of property names, each once.
    pub fn names(&mut self, keyword: &str, list: &Json, at: &str) -> Vec<String> {
        let mut wrong = |json: &Json, at: String, expected: &str| {
            let message = format!("`{keyword}` must list {expected}, not {}", json.describe());
            self.fault(Diagnostic::error(code::INVALID_KEYWORD, message).at(json.span, at));
        };
        let Some(items) = list.as_array() else {
            wrong(list, at.to_owned(), "property names in an array");
            return Vec::new();
        };
        let (mut names, mut seen) = (Vec::new(), HashSet::new());
        for (index, item) in items.iter().enumerate() {
            match item.as_str() {
                Some(name) => names.extend(seen.insert(name).then(|| name.to_owned())),
                None => wrong(item, format!("{at}/{index}"), "property names as strings"),
            }
        }
        names
    }

    fn types(&mut self, member: &Member) {
        let Some((types, schemas)) = self.type_union(member) else { return };
        let is_3_0 = self.dialect.is_openapi_3_0() && self.dialect.flavour != Flavour::Swagger;
        if is_3_0 && member.value.as_array().is_some() {
            self.read_as_in(
                "JSON Schema",
                member,
                "write one type, with `nullable` or `anyOf` for the others",
            );
        }
        if types.kinds == Kinds::ALL
            && types.integer.is_none()
            && self.dialect.draft == Draft::Draft3
        {
            return;
        }
        if schemas.is_empty() {
            self.node.types = Some(types);
        } else {
            self.node.any_of = Some(self.branches(types, schemas));
        }
    }

    fn disallow(&mut self, member: &Member) {
        let Some((types, schemas)) = self.type_union(member) else { return };
        let any_of = Some(self.branches(types, schemas)).filter(|branches| !branches.is_empty());
        if any_of.is_some() {
            self.node.not = Some(self.pass.synthetic(self.id, Node { any_of, ..Node::default() }));
        }
    }

    fn branches(&mut self, types: Types, mut schemas: Vec<NodeId>) -> Vec<NodeId> {
        if !types.kinds.is_empty() {
            let named = Node { types: Some(types), ..Node::default() };
            schemas.insert(0, self.pass.synthetic(self.id, named));
        }
        schemas
    }

    /// The named types, and the schemas that draft 3 allows among them. `None` after a fault.
    fn type_union(&mut self, member: &Member) -> Option<(Types, Vec<NodeId>)> {
        let is_draft3 = self.dialect.draft == Draft::Draft3;
        let list = member.value.as_array().filter(|items| is_draft3 || !items.is_empty());
        let (mut kinds, mut has_integer, mut schemas) = (Kinds::NONE, false, Vec::new());
        for (index, item) in list.unwrap_or(std::slice::from_ref(&member.value)).iter().enumerate()
        {
            let at = |reader: &Self| match list {
                Some(_) => format!("{}/{index}", reader.pointer(member)),
                None => reader.pointer(member),
            };
            let name = item.as_str();
            match Kind::ALL.into_iter().find(|kind| Some(kind.name()) == name) {
                Some(kind) => kinds = kinds | Kinds::only(kind),
                None if name == Some("integer") => has_integer = true,
                // Draft 3 lets any value pass a type name that it does not define.
                None if is_draft3
                    && (name == Some("any") || name.is_some() && &*member.key == "type") =>
                {
                    kinds = Kinds::ALL;
                }
                None if is_draft3 && name.is_some() => {}
                None if is_draft3 => {
                    schemas.push(self.subschema(at(self), item, Place::Other(self.id)))
                }
                None => {
                    self.fault(unknown_type(item).at(item.span, at(self)));
                    return None;
                }
            }
        }
        let by_spelling = self.dialect.draft <= Draft::Draft4 && !self.dialect.openapi;
        let integer = (has_integer && !kinds.has(Kind::Number)).then_some(if by_spelling {
            Integer::BySpelling
        } else {
            Integer::ByValue
        });
        let kinds = if has_integer { kinds | Kinds::only(Kind::Number) } else { kinds };
        Some((Types { kinds, integer }, schemas))
    }

    /// OpenAPI 3.0's way to allow `null`. It widens `type`; on a schema that only combines others
    /// the first edition adds `null` as an alternative, as the authors of such schemas mean.
    pub fn nullable(&mut self) {
        let mut keywords = self.dialect.nullable_keywords().iter();
        let Some(member) = keywords.find_map(|it| self.at.json.as_object()?.member(it)) else {
            return;
        };
        if self.expect(member, "a boolean", member.value.as_bool()) != Some(true) {
            return;
        }
        let null = Kinds::only(Kind::Null);
        let node = &mut self.node;
        if let Some(types) = &mut node.types {
            types.kinds = types.kinds | null;
        } else if !self.pass.options.edition.nullable_needs_a_type
            && (!node.all_of.is_empty() || node.any_of.is_some() || node.one_of.is_some())
        {
            let notes = std::mem::take(&mut node.notes);
            let rest = std::mem::replace(node, Node { notes, ..Node::default() });
            let rest = self.pass.synthetic(self.id, rest);
            let types = Types { kinds: null, integer: None };
            let null = self.pass.synthetic(self.id, Node { types: Some(types), ..Node::default() });
            self.node.any_of = Some(vec![rest, null]);
            if let Some(own) = self.pass.discriminators.last_mut().filter(|d| d.node == self.id) {
                own.node = rest;
            }
        }
    }
}

fn unknown_type(item: &Json) -> Diagnostic {
    let help = match (&item.data, item.as_str()) {
        (Data::Null, _) => "put it in quotes: `\"null\"`".to_owned(),
        (Data::Object(_), _) => "list alternative schemas under `anyOf`".to_owned(),
        (_, name) => did_you_mean(name.unwrap_or_default(), &TYPE_NAMES),
    };
    let message = format!("`type` must name a JSON type, not {}", item.describe());
    Diagnostic::error(code::INVALID_KEYWORD, message).help(help)
}

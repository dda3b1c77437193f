//! The keywords that hold subschemas.

use super::reader::Reader;
use crate::graph::{Condition, Contains, NodeId, Place};
use crate::load::{Json, Member, pointer};
use crate::options::Draft;

impl Reader<'_, '_, '_> {
    pub fn applicator(&mut self, member: &Member) {
        let id = self.id;
        match &*member.key {
            "extends" if member.value.as_array().is_none() => {
                self.node.all_of = vec![self.one(member, Place::Conjunct(id))];
            }
            "allOf" | "extends" => {
                self.node.all_of = self.list(member, Place::Conjunct(id)).unwrap_or_default();
            }
            "anyOf" => self.node.any_of = self.list(member, Place::Other(id)),
            "oneOf" => self.node.one_of = self.list(member, Place::Other(id)),
            "not" => self.node.not = Some(self.one(member, Place::Other(id))),
            "if" => {
                let test = self.one(member, Place::Other(id));
                let then = self.sibling("then").map(|then| self.one(then, Place::Other(id)));
                let otherwise = self.sibling("else").map(|other| self.one(other, Place::Other(id)));
                self.node.condition = Some(Condition { test, then, otherwise });
            }
            "prefixItems" => {
                self.node.array.prefix = self.list(member, Place::Other(id)).unwrap_or_default();
            }
            "items" => self.items(member),
            "contains" => self.contains(member),
            "unevaluatedItems" => {
                self.node.array.unevaluated = Some(self.one(member, Place::Other(id)));
            }
            "properties" => self.properties(member),
            "patternProperties" => self.pattern_properties(member),
            "additionalProperties" => {
                self.node.object.additional = Some(self.one(member, Place::Values(id)));
            }
            "propertyNames" => self.node.object.names = Some(self.one(member, Place::Other(id))),
            "unevaluatedProperties" => {
                self.node.object.unevaluated = Some(self.one(member, Place::Other(id)));
            }
            "dependencies" | "dependentSchemas" | "dependentRequired" => self.dependencies(member),
            _ => {}
        }
    }

    fn one(&mut self, member: &Member, place: Place) -> NodeId {
        self.subschema(self.pointer(member), &member.value, place)
    }

    fn list(&mut self, member: &Member, place: Place) -> Option<Vec<NodeId>> {
        // An empty list of alternatives is a mistake with two readings; the others have just one.
        let may_be_empty = !matches!(&*member.key, "anyOf" | "oneOf");
        let items = member.value.as_array().filter(|items| may_be_empty || !items.is_empty());
        let items = self.expect(member, "an array of one or more schemas", items)?;
        let at = self.pointer(member);
        let read = |(index, item)| self.subschema(format!("{at}/{index}"), item, place.clone());
        Some(items.iter().enumerate().map(read).collect())
    }

    /// The members of a keyword's object, each with its pointer.
    fn entries<'m>(&mut self, member: &'m Member) -> Vec<(&'m Member, String)> {
        self.expect(member, "an object", member.value.as_object());
        let at = self.pointer(member);
        member.value.members().map(|entry| (entry, pointer::join(&at, &entry.key))).collect()
    }

    fn items(&mut self, member: &Member) {
        let place = Place::Items(self.id);
        if member.value.as_array().is_none() {
            self.node.array.items = Some(self.one(member, place));
        } else if self.sibling("prefixItems").is_none() {
            if !self.dialect.asserts("additionalItems") {
                let help = "write `prefixItems` for fixed positions, or one schema for all items";
                self.read_as_in("draft 2019-09", member, help);
            }
            self.node.array.prefix = self.list(member, Place::Other(self.id)).unwrap_or_default();
            let rest = self.at.json.as_object().and_then(|it| it.member("additionalItems"));
            self.node.array.items = rest.map(|rest| self.one(rest, place));
        } else {
            let help = "from draft 2020-12 on, the schemas for fixed positions go in `prefixItems`";
            self.fault(self.wrong(member, "one schema").help(help));
        }
    }

    fn contains(&mut self, member: &Member) {
        let schema = self.one(member, Place::Other(self.id));
        let min = self.sibling("minContains").and_then(|min| self.count(min)).unwrap_or(1);
        let max = self.sibling("maxContains").and_then(|max| self.count(max));
        let evaluates = self.dialect.draft >= Draft::Draft2020;
        self.node.array.contains = Some(Contains { schema, min, max, evaluates });
    }

    fn properties(&mut self, member: &Member) {
        for (entry, at) in self.entries(member) {
            let name = str::to_owned(&entry.key);
            let is_marked = self.takes_boolean_required()
                && entry.value.get("required").and_then(Json::as_bool) == Some(true);
            if is_marked {
                self.node.object.required.push(name.clone());
            }
            let id = self.subschema(at, &entry.value, Place::Property(self.id, name.clone()));
            self.node.object.properties.push((name, id));
        }
    }

    fn pattern_properties(&mut self, member: &Member) {
        for (entry, at) in self.entries(member) {
            let pattern = self.pattern(&entry.key, entry.key_span, &at);
            let id = self.subschema(at, &entry.value, Place::Values(self.id));
            self.node.object.patterns.extend(pattern.map(|pattern| (pattern, id)));
        }
    }

    fn dependencies(&mut self, member: &Member) {
        for (entry, at) in self.entries(member) {
            let key = str::to_owned(&entry.key);
            let takes_names = match &*member.key {
                "dependencies" => {
                    entry.value.as_array().is_some() || entry.value.as_str().is_some()
                }
                keyword => keyword == "dependentRequired",
            };
            if !takes_names {
                let id = self.subschema(at, &entry.value, Place::Other(self.id));
                self.node.object.dependent_schemas.push((key, id));
                continue;
            }
            let names = match entry.value.as_str() {
                Some(name) if self.dialect.draft == Draft::Draft3 => vec![name.to_owned()],
                _ => self.names(&member.key, &entry.value, &at),
            };
            self.node.object.dependent_required.push((key, names));
        }
    }
}

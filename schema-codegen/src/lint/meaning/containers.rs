//! Lints on arrays and objects that ask for contents which they cannot have.

use super::Linter;
use super::uses::Edge;
use crate::analyze::Schema;
use crate::graph::{Literal, NodeId};
use crate::lint::words::{self, quoted};
use crate::lint::{Code, Finding};
use schema_runtime::__private::{Kind, Kinds};

impl Linter<'_> {
    pub(super) fn check_items(&mut self, id: NodeId) {
        let rules = &self.node(id).array;
        let Some(items) = rules.items.filter(|_| rules.prefix.is_empty()) else { return };
        let items = self.logic.node(items);
        if let Some(contains) = rules.contains.filter(|contains| contains.min > 0) {
            let wanted = self.logic.node(contains.schema);
            let both = self.logic.all_schemas([items, wanted]);
            if self.is_impossible(both) && !self.has_explained_part(contains.schema) {
                let message =
                    "no array is valid here: nothing that `items` allows matches `contains`";
                let spot = self.spot(id).join("contains");
                self.report(Finding::new(
                    Code::Unsatisfiable,
                    spot,
                    message,
                    "widen `items`, or correct `contains`",
                ));
            }
        }
        if let Some(min) = rules.min_items.filter(|min| rules.unique && *min > 1) {
            let terms = self.logic.terms_of(items);
            let choices = self.logic.finite_values(terms).map(|values| values.len() as u64);
            if let Some(choices) = choices.filter(|choices| *choices < min) {
                let message = format!(
                    "no array is valid here: it needs {min} different items, and `items` allows {choices}"
                );
                let spot = self.spot(id).join("minItems");
                self.report(Finding::new(
                    Code::Unsatisfiable,
                    spot,
                    message,
                    "lower it, or allow more values",
                ));
            }
        }
    }

    pub(super) fn check_property_names(&mut self, id: NodeId) {
        let rules = &self.node(id).object;
        let Some(names) = rules.names.filter(|names| !self.node(*names).never) else { return };
        let (names, spot) = (self.logic.node(names), self.spot(id).join("propertyNames"));
        let kinds = self.logic.kinds(names);
        if !kinds.has(Kind::String) && !kinds.is_empty() {
            let message = format!(
                "no key is allowed: keys are strings, and this asks for {}",
                words::kinds(kinds)
            );
            return self.report(Finding::new(
                Code::Unsatisfiable,
                spot,
                message,
                "describe the keys with `pattern` or a string `enum`",
            ));
        }
        let declared = rules.properties.iter().filter(|(_, schema)| !self.graph[*schema].never);
        let rejected: Vec<&str> = declared
            .filter(|(name, _)| {
                self.logic.accepts(names, &Literal::String(name.clone())) == Some(false)
            })
            .map(|(name, _)| name.as_str())
            .collect();
        if !rejected.is_empty() {
            let message = format!(
                "`propertyNames` also applies to declared names, and rejects {}",
                words::names(&rejected)
            );
            self.report(Finding::new(
                Code::ConflictingProperty,
                spot,
                message,
                "allow these names too",
            ));
        }
    }

    /// An object that must hold another like itself would have to nest for ever.
    pub(super) fn check_endless(&mut self, id: NodeId) {
        const MAX_VISITED: usize = 24;
        if !self.uses.of(id).iter().any(|step| step.edge == Edge::Reference) {
            return;
        }
        let start = self.facts(id);
        let (mut visited, mut next) = (vec![(start, None)], 0);
        while let Some(&(schema, first_key)) = visited.get(next).filter(|_| next < MAX_VISITED) {
            next += 1;
            if self.logic.kinds(schema) != Kinds::only(Kind::Object) {
                continue;
            }
            let term = self.logic.term(schema, Kind::Object);
            let members = self.members(term);
            for key in
                members.keys.iter().filter(|key| members.required.contains(key)).take(MAX_VISITED)
            {
                let Some(declared) = members.declared.get(key).and_then(|all| all.first()) else {
                    continue;
                };
                let Schema::Node(member) = *self.logic.schema(*declared) else { continue };
                let (facts, first_key) = (self.facts(member), first_key.unwrap_or(*key));
                if facts == start {
                    let name = quoted(self.logic.name(first_key));
                    let message = format!(
                        "no value is valid here: the required {name} leads back to this schema without end"
                    );
                    let spot = self.spot(id).join("required");
                    return self.report(Finding::new(
                        Code::Unsatisfiable,
                        spot,
                        message,
                        "make it optional, or allow null",
                    ));
                }
                visited.push((facts, Some(first_key)));
            }
        }
    }
}

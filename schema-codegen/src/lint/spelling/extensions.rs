//! Lints on the keywords of OpenAPI and Kubernetes, where they do less than their authors meant.

use super::Text;
use crate::analyze::Logic;
use crate::graph::{NodeId, Place};
use crate::lint::words::quoted;
use crate::lint::{Code, Finding, or_lenient};
use crate::load::{Flavour, Json};
use schema_runtime::__private::Kind;

/// OpenAPI 3.0 has no type `null`, and `nullable` counts only beside a `type`.
pub(super) const NULL_BRANCH: &str = "put the rest under `anyOf`, beside the branch `{\"type\": \"object\", \"nullable\": true, \"enum\": [null]}`";

fn accepts(logic: &mut Logic, id: NodeId, kind: Kind) -> bool {
    let schema = logic.node(id);
    let kinds = logic.kinds(schema);
    kinds.has(kind) || kinds.is_empty()
}

impl Text<'_> {
    pub(super) fn check_extensions(&mut self, logic: &mut Logic) {
        if let Some(keyword) = self.front.raw(self.id).and_then(|raw| raw.nullable_keyword()) {
            self.check_nullable(keyword, logic);
        }
        self.check_kubernetes(logic);
        if self.json.at("/discriminator/propertyName").is_some()
            && !self.front.raw(self.id).is_some_and(|raw| raw.has_discriminator)
        {
            let message = "`discriminator` is ignored outside OpenAPI";
            let help = or_lenient("fix the tag with `const` in each alternative");
            let spot = self.spot("discriminator");
            self.report(Finding::new(Code::NonstandardKeyword, spot, message, help).note_if(true));
        }
    }

    fn check_nullable(&mut self, keyword: &str, logic: &mut Logic) {
        let is_heeded = self.dialect.nullable_keywords().contains(&keyword);
        if !accepts(logic, self.id, Kind::Null) {
            // The lints on `$ref` and on `type` name the other cases.
            let is_named = self.json.get("$ref").is_some() || self.json.get("type").is_some();
            if !is_heeded {
                let status = match keyword {
                    "nullable" => "is ignored outside OpenAPI 3.0",
                    _ => "is a part of no specification",
                };
                let message = format!("`{keyword}` {status}, so it does not allow null");
                let help = match self.dialect.flavour {
                    Flavour::Swagger => "move to OpenAPI 3, since Swagger has no null",
                    _ if self.dialect.is_openapi_3_0() => "write `nullable`",
                    _ => "add \"null\" to `type`, or as a branch of `anyOf`",
                };
                self.warn(Code::NonstandardKeyword, keyword, message, or_lenient(help));
            } else if !is_named {
                let help = match self.node.enumeration {
                    Some(_) => "add null to the `enum`",
                    None => NULL_BRANCH,
                };
                let message = format!("null is rejected: `{keyword}` only adds it to a `type`");
                self.warn(Code::NullRejected, keyword, message, or_lenient(help));
            }
            return;
        }
        let graph = logic.graph;
        let whole = |part: NodeId| {
            let outer = |id: &NodeId| {
                if let Place::Conjunct(outer) = graph[*id].origin.place {
                    Some(outer)
                } else {
                    None
                }
            };
            std::iter::successors(Some(part), outer).last().unwrap_or(part)
        };
        let (message, help) = match &self.node.origin.place {
            Place::Conjunct(_) if !accepts(logic, whole(self.id), Kind::Null) => (
                format!(
                    "null is rejected: `{keyword}` counts for this entry of `allOf`, and not for the others"
                ),
                "allow null in the schema that holds the `allOf`",
            ),
            Place::Property(object, name) if graph[whole(*object)].conjuncts().next().is_some() => {
                let (term, key) = (logic.node_term(whole(*object), Kind::Object), logic.key(name));
                let members = self.members.entry(term).or_insert_with(|| logic.members(term));
                let (schema, _) = logic.member_schema(members, key);
                let kinds = logic.kinds(schema);
                if kinds.has(Kind::Null) || kinds.is_empty() {
                    return;
                }
                (
                    format!(
                        "null is rejected: another part of this schema declares {} without it",
                        quoted(name)
                    ),
                    "allow null in that declaration too",
                )
            }
            _ => return,
        };
        self.warn(Code::NullRejected, keyword, message, or_lenient(help));
    }

    fn check_kubernetes(&mut self, logic: &mut Logic) {
        let json = self.json;
        let flag = Some("x-kubernetes-int-or-string").filter(|flag| json.is_set(flag));
        let format = Some("format").filter(|key| json.text(key) == Some("int-or-string"));
        if let Some(keyword) = flag.or(format)
            && json.get("$ref").is_none()
            && (accepts(logic, self.id, Kind::Array) || !accepts(logic, self.id, Kind::Number))
        {
            let message =
                "`int-or-string` is ignored outside a CustomResourceDefinition".to_owned();
            let help = or_lenient("write `anyOf` with an integer and a string");
            self.warn(Code::NonstandardKeyword, keyword, message, help);
        }
        if self.dialect.openapi && self.dialect.flavour != Flavour::Kubernetes {
            return;
        }
        let is_set = json.text("x-kubernetes-list-type") == Some("set") && !self.node.array.unique;
        let is_embedded = json.is_set("x-kubernetes-embedded-resource")
            && !self.node.object.required.iter().any(|name| name == "kind");
        let has_rules = json.get("x-kubernetes-validations").and_then(Json::as_array).is_some()
            && self.node.user_keywords.is_empty();
        let (keyword, effect, help) = if is_set {
            (
                "x-kubernetes-list-type",
                "is ignored outside a CustomResourceDefinition",
                or_lenient("write `uniqueItems`"),
            )
        } else if is_embedded {
            (
                "x-kubernetes-embedded-resource",
                "is ignored outside a CustomResourceDefinition",
                or_lenient("require `apiVersion` and `kind`"),
            )
        } else if has_rules && !std::mem::replace(self.has_named_rules, true) {
            (
                "x-kubernetes-validations",
                "is checked by the cluster only, here and wherever else it stands",
                "to check it too, give it a function with the `keyword` option".to_owned(),
            )
        } else {
            return;
        };
        let finding = Finding::new(
            Code::NonstandardKeyword,
            self.spot(keyword),
            format!("`{keyword}` {effect}"),
            help,
        );
        self.report(finding.note_if(true));
    }
}

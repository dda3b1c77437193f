//! Lints on keywords that `$ref` hides, and on references where no schema can stand.

use super::extensions::NULL_BRANCH;
use super::{Text, vocabulary};
use crate::analyze::Logic;
use crate::graph::{Graph, Place};
use crate::lint::finding::Spot;
use crate::lint::words::{self, quoted};
use crate::lint::{Code, Finding, UNDER_ITEMS, or_lenient};
use crate::load::{Json, Member};
use crate::options::Draft;
use schema_runtime::__private::{DataKeyword, Kind, Kinds};

/// For `"enum": {"$ref": ...}`, and any other keyword whose value is no schema.
pub(in crate::lint) fn reference_help(keyword: &str, value: &Json, root: &Json) -> Option<String> {
    let reference = value.text("$ref")?;
    DataKeyword::named(keyword)?;
    let in_schema = format!(
        "`$ref` stands only for a whole schema: put `{keyword}` in a definition, and refer to that"
    );
    let Some(pointer) = reference.strip_prefix('#') else { return Some(in_schema) };
    let steps: Vec<&str> = pointer.split('/').skip(1).collect();
    let is_definition = matches!(steps.first(), Some(&("$defs" | "definitions" | "components")));
    let is_declaration =
        steps.len().is_multiple_of(2) && steps.iter().step_by(2).all(|it| *it == "properties");
    let pointer = match root.at(pointer) {
        _ if is_declaration => {
            steps.iter().skip(1).step_by(2).map(|key| format!("/{key}")).collect()
        }
        None if !is_definition => pointer.to_owned(),
        _ => return Some(in_schema),
    };
    Some(format!(
        "`$ref` leads into the schema; to take the value from the document, write `{{\"$data\": {}}}` and set the option `data_references`",
        quoted(&pointer)
    ))
}

impl Text<'_> {
    /// Draft 3 reads `"required": true` only in the entry of `properties` itself.
    pub(super) fn check_required_behind_ref(&mut self, graph: &Graph) {
        let Place::Property(_, name) = &self.node.origin.place else { return };
        if self.dialect.draft != Draft::Draft3 || self.json.get("required").is_some() {
            return;
        }
        let targets =
            std::iter::successors(Some(self.id), |id| graph[*id].references.first().copied());
        // A property that is required in its own object may lend its schema to an optional one.
        let mut definitions = targets.skip(1).take_while(|id| graph[*id].is_named());
        let is_required =
            |id: &_| self.front.raw(*id).is_some_and(|raw| raw.json.is_set("required"));
        let Some(target) = definitions.find(is_required) else { return };
        let name = quoted(name);
        let message = format!("`required` has no effect behind a reference, so {name} is optional");
        let help = format!("write `\"required\": true` beside the `$ref` of {name}");
        let spot = Spot::of(&graph[target]).join("required");
        self.report(Finding::new(Code::IneffectiveRule, spot, message, help).newer());
    }

    pub(super) fn check_beside_ref(&mut self, logic: &mut Logic) {
        let schema = logic.node(self.id);
        let rejects_null = !logic.kinds(schema).has(Kind::Null);
        let is_hidden = |member: &&Member| match &*member.key {
            "$ref" => false,
            // Draft 3 reads it from the object that holds the property.
            "required" if self.dialect.draft == Draft::Draft3 => false,
            key if self.dialect.nullable_keywords().contains(&key) => {
                rejects_null && self.json.is_set(key)
            }
            key => self.dialect.asserts(key),
        };
        let hidden: Vec<&Member> = self.json.members().filter(is_hidden).collect();
        let lost: Vec<&Member> =
            hidden.iter().copied().filter(|member| !self.repeats_target(member, logic)).collect();
        let named = if lost.is_empty() { &hidden } else { &lost };
        let Some(first) = named.iter().find(|member| &*member.key != "type").or(named.first())
        else {
            return;
        };
        let keywords = words::list(named.iter().map(|member| format!("`{}`", member.key)), "and");
        let verb = if named.len() == 1 { "is" } else { "are" };
        let message = format!(
            "{keywords} {verb} ignored: before draft 2019-09, `$ref` hides the keywords beside it"
        );
        let (kinds, written) = (logic.kinds(schema), self.written_kinds());
        let is_list = written == Some(Kinds::only(Kind::Array)) && !kinds.has(Kind::Array);
        let (keyword, help) = match is_list && self.json.get("items").is_none() {
            true => ("$ref", UNDER_ITEMS.to_owned()),
            false => (&*first.key, self.help_beside_ref(&lost, logic)),
        };
        let finding = Finding::new(Code::KeywordBesideRef, self.spot(keyword), message, help);
        self.report(finding.note_if(lost.is_empty()));
    }

    /// Inside `allOf`, the target and the keywords must both hold. That mends only a schema whose
    /// keywords narrow the target.
    fn help_beside_ref(&self, lost: &[&Member], logic: &mut Logic) -> String {
        let schema = logic.node(self.id);
        let (kinds, object) = (logic.kinds(schema), logic.term(schema, Kind::Object));
        let target = logic.members(object);
        let written = self.written_kinds().unwrap_or(kinds);
        let get = |keyword: &str| lost.iter().find(|it| &*it.key == keyword).map(|it| &it.value);
        let is_for_another_type = |member: &&Member| {
            vocabulary::constrained_kind(&member.key).is_some_and(|kind| !kinds.has(kind))
        };
        let own = || get("properties").into_iter().flat_map(Json::members);
        let adds_names = own().any(|it| !target.declared.contains_key(&logic.key(&it.key)));
        let lacks_names = (target.declared.keys()).any(|key| {
            self.json.get("properties").is_none_or(|it| it.get(logic.name(*key)).is_none())
        });
        let listed = get("enum").and_then(Json::as_array).unwrap_or_default();
        let mut listed = listed.iter().chain(get("const"));
        let help = if lost.iter().any(|member| member.key.ends_with("nullable")) {
            return or_lenient(NULL_BRANCH);
        } else if !(written & !kinds).is_empty() && !kinds.is_empty() {
            return format!(
                "the target allows only {}: to allow {} too, list the reference and that type under `anyOf`",
                words::kinds(kinds),
                words::kinds(written & !kinds)
            );
        } else if lost.is_empty() {
            "the target says the same, so nothing is lost by removing it"
        } else if lost.iter().any(is_for_another_type) {
            "it is also for another type than the target's: correct it, and move the reference into `allOf`"
        } else if listed.any(|value| logic.accepts(schema, &value.to_literal()) == Some(false)) {
            "the target rejects a value of it: to allow both, list the reference and the values under `anyOf`"
        } else if adds_names && target.is_closed() {
            "the target allows no other properties, even inside `allOf`: declare them in the target"
        } else if get("additionalProperties").is_some() && lacks_names {
            "move the reference into `allOf`, and repeat the target's property names here, since `additionalProperties` does not see them"
        } else {
            "move the reference into `\"allOf\": [{\"$ref\": ...}]`"
        };
        help.to_owned()
    }

    /// What a hidden `type` names.
    fn written_kinds(&self) -> Option<Kinds> {
        let value = self.json.get("type")?;
        let names = value.as_array().unwrap_or(std::slice::from_ref(value));
        let is_named = |kind: &Kind| {
            let mut names = names.iter().filter_map(Json::as_str);
            names.any(|name| name == kind.name() || name == "integer" && *kind == Kind::Number)
        };
        Some(Kind::ALL.into_iter().filter(is_named).collect())
    }

    /// Whether a keyword beside `$ref` would add nothing to the target.
    fn repeats_target(&self, member: &Member, logic: &mut Logic) -> bool {
        let graph = logic.graph;
        let mut targets =
            std::iter::successors(Some(self.id), |id| graph[*id].references.first().copied())
                .skip(1);
        let value = &member.value;
        let is_empty = value.as_object().is_some() && value.members().next().is_none();
        match &*member.key {
            "additionalProperties" | "additionalItems" | "items" | "properties"
                if is_empty || value.as_bool() == Some(true) =>
            {
                true
            }
            "type" if value.as_str() != Some("integer") => {
                let written = self.written_kinds().unwrap_or(Kinds::NONE);
                let schema = logic.node(self.id);
                let is_nullable =
                    self.front.raw(self.id).is_some_and(|it| it.nullable_keyword().is_some());
                logic
                    .kinds(schema)
                    .iter()
                    .all(|kind| written.has(kind) || is_nullable && kind == Kind::Null)
            }
            key => targets.any(|id| {
                let same = self.front.raw(id).and_then(|raw| raw.json.get(key));
                same.is_some_and(|same| same.to_literal() == value.to_literal())
            }),
        }
    }
}

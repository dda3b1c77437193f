//! Lints on keywords and properties that are one level too deep or too high.

use super::Text;
use super::vocabulary::{Shape, is_keyword, looks_like_schema, rule_shape};
use crate::graph::Place;
use crate::lint::words::quoted;
use crate::lint::{Code, Finding};
use crate::load::{Json, Member};

impl Text<'_> {
    /// An unknown key that holds a schema is a property without its `properties`.
    pub(super) fn check_unwrapped(&mut self, member: &Member) {
        let (key, value) = (&*member.key, &member.value);
        let has_no_keywords = !self.json.members().any(|member| rule_shape(&member.key).is_some());
        let names_a_type = Shape::TypeNames.fits(value)
            && value.as_str().is_some()
            && !key.to_ascii_lowercase().contains("type")
            && self.json.get("type").and_then(Json::as_str) == Some("object")
            && self.json.get("properties").is_none();
        let is_test = has_no_keywords
            && self.node.origin.pointer.ends_with("/if")
            && matches!(self.node.origin.place, Place::Other(_));
        if !(looks_like_schema(value) || names_a_type || is_test)
            || has_no_keywords && self.is_group_of_definitions()
        {
            return;
        }
        let is_doubled = matches!(&self.node.origin.place, Place::Property(_, name) if name == "properties")
            && has_no_keywords;
        let help = if is_doubled {
            "`properties` is written twice around it: remove one"
        } else if is_test && !looks_like_schema(value) {
            "test it with `\"properties\": {name: {\"const\": ...}}` and `required`"
        } else {
            "if it is a property, put it inside `properties`"
        };
        let message = format!("{} is no keyword, so it checks nothing", quoted(key));
        self.warn(Code::MissingProperties, key, message, help);
    }

    fn is_group_of_definitions(&self) -> bool {
        let is_referred_to =
            || self.json.members().any(|member| self.is_referred_to(&member.value));
        matches!(self.node.origin.place, Place::Definition(_) | Place::File(_)) && is_referred_to()
    }

    /// A keyword inside `properties` only describes a property of that name. Where its value is
    /// no schema, loading has failed already.
    pub(super) fn check_properties(&mut self) {
        let Some(properties) = self.get("properties") else { return };
        for Member { key, .. } in properties.members().filter(|member| is_pattern(&member.key)) {
            let message =
                format!("{} is matched as one literal name, not as a pattern", quoted(key));
            let spot = self.spot("properties").join(key);
            self.report(Finding::new(
                Code::PatternAsName,
                spot,
                message,
                "move it to `patternProperties`",
            ));
        }
        let suspects: Vec<&Member> =
            properties.members().filter(|member| reads_as_keyword(member, properties)).collect();
        if suspects.is_empty() || describes_schemas(properties, &suspects) {
            return;
        }
        for Member { key, .. } in suspects {
            let message =
                format!("inside `properties`, `{key}` is the name of a property and not a keyword");
            let help = format!("move `{key}` up one level, beside `properties`");
            let spot = self.spot("properties").join(key);
            self.report(Finding::new(Code::KeywordInsideProperties, spot, message, help));
        }
    }
}

fn is_pattern(name: &str) -> bool {
    let repeats = [".*", ".+", "]+", "]*", "\\d", "\\w"].iter().any(|part| name.contains(part));
    name.len() > 2 && name.starts_with('^') && (name.ends_with('$') || repeats)
        || matches!(name, ".*" | ".+")
        || name.starts_with('[') && (name.ends_with("]+") || name.ends_with("]*"))
}

fn reads_as_keyword(member: &Member, properties: &Json) -> bool {
    let value = &member.value;
    let is_bare_rule = |value: &Json| {
        let has = |keyword| value.get(keyword).is_some();
        (has("required") || has("properties")) && !has("description") && !has("title")
    };
    let is_map =
        || value.members().next().is_some() && !value.members().any(|m| is_keyword(&m.key));
    match &*member.key {
        "additionalProperties" | "unevaluatedProperties" | "propertyNames" => {
            Shape::Schema.fits(value) && value.get("description").is_none()
        }
        "patternProperties" | "dependencies" | "dependentRequired" | "dependentSchemas" => is_map(),
        "if" => is_bare_rule(value) && properties.get("then").or(properties.get("else")).is_some(),
        "then" | "else" if properties.get("if").is_some() => false,
        "then" | "else" | "not" => is_bare_rule(value) && value.get("type").is_none(),
        _ => false,
    }
}

/// A schema of schemas has keywords for properties on purpose.
fn describes_schemas(properties: &Json, suspects: &[&Member]) -> bool {
    let is_telling = |member: &&Member| {
        rule_shape(&member.key).is_some()
            && !matches!(&*member.key, "type" | "format" | "items")
            && Shape::Schema.fits(&member.value)
            && suspects.iter().all(|suspect| suspect.key != member.key)
    };
    properties.members().filter(is_telling).count() >= 2 || properties.get("properties").is_some()
}

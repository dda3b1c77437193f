//! Lints on keywords and properties that are one level too deep or too high.

use super::Text;
use super::vocabulary::{
    Shape, constrained_kind, is_keyword, looks_like_schema, near_rule, rule_shape,
};
use crate::graph::Place;
use crate::lint::words::{self, quoted};
use crate::lint::{Code, Finding};
use crate::load::{Data, Json, Member, pointer};
use schema_runtime::__private::Kind;

/// The keywords whose keys are names, and what each of those stands for.
const CONTAINERS: [(&str, &str); 7] = [
    ("properties", "a property"),
    ("patternProperties", "a pattern"),
    ("dependencies", "a property"),
    ("dependentRequired", "a property"),
    ("dependentSchemas", "a property"),
    ("definitions", "a definition"),
    ("$defs", "a definition"),
];

pub(in crate::lint) fn names_in(keyword: &str) -> Option<&'static str> {
    CONTAINERS.iter().find(|(container, _)| *container == keyword).map(|(_, entry)| *entry)
}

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
        let inner = value.members().filter(|member| rule_shape(&member.key).is_some());
        let inner: Vec<String> = inner.map(|member| format!("`{}`", member.key)).collect();
        let help = if is_doubled {
            "`properties` is written twice around it: remove one".to_owned()
        } else if let Some((container, keyword)) = self.as_slipped_keyword() {
            slip_help(&container, &keyword)
        } else if is_test && !looks_like_schema(value) {
            "test it with `\"properties\": {name: {\"const\": ...}}` and `required`".to_owned()
        } else {
            self.unwrapping_help(key, value)
        };
        let effect = match inner.len() {
            0 => "it checks nothing".to_owned(),
            1 => format!("the {} inside it is ignored", words::list(inner, "and")),
            _ => format!("the {} inside it are ignored", words::list(inner, "and")),
        };
        let message = format!("{} is no keyword, so {effect}", quoted(key));
        self.warn(Code::MissingProperties, key, message, help);
    }

    /// `properties` would check nothing on a value that is no object.
    fn unwrapping_help(&self, key: &str, value: &Json) -> String {
        const AS_PROPERTY: &str = "if it is a property, put it inside `properties`";
        let move_up = format!("move its keywords up one level, in place of {}", quoted(key));
        let is_for_objects = |it: &Member| constrained_kind(&it.key) == Some(Kind::Object);
        match self.node.types.map(|types| types.kinds) {
            Some(kinds) if kinds.has(Kind::Object) => AS_PROPERTY.to_owned(),
            Some(kinds) if kinds.has(Kind::Array) && self.json.get("items").is_none() => {
                format!("if it describes the items, name it `items`; otherwise {move_up}")
            }
            Some(_) => move_up,
            None if self.json.members().any(is_for_objects) => AS_PROPERTY.to_owned(),
            None => match near_rule(key).filter(|_| value.as_object().is_some()) {
                Some(meant) => format!("{move_up}; `{meant}`, which it resembles, takes no schema"),
                None if matches!(self.node.origin.place, Place::Property(..) | Place::Items(_)) => {
                    format!("{AS_PROPERTY}; otherwise {move_up}")
                }
                None => AS_PROPERTY.to_owned(),
            },
        }
    }

    /// The container and the keyword, if this schema is really the value of a misplaced keyword.
    fn as_slipped_keyword(&self) -> Option<(String, String)> {
        let path: Vec<_> = pointer::segments(&self.node.origin.pointer).collect();
        let [.., container, keyword] = &path[..] else { return None };
        names_in(container)?;
        has_slipped(container, keyword, self.json)
            .then(|| (container.to_string(), keyword.to_string()))
    }

    /// Like `properties`, the other keywords whose keys are names take any word for one.
    pub(super) fn check_slipped_keywords(&mut self) {
        let properties = self.json.get("properties");
        if properties.is_some_and(|properties| describes_schemas(properties, &[])) {
            return;
        }
        for (container, entry) in CONTAINERS {
            for Member { key, value, .. } in
                self.json.get(container).into_iter().flat_map(Json::members)
            {
                let is_meant = match container {
                    "properties" => !matches!(&**key, "definitions" | "$defs"),
                    "definitions" | "$defs" => {
                        value.members().any(|it| self.is_referred_to(&it.value))
                    }
                    _ => properties.is_some_and(|properties| properties.get(key).is_some()),
                };
                if !is_meant && has_slipped(container, key, value) {
                    let message = format!(
                        "inside `{container}`, `{key}` is {} and not a keyword",
                        match entry {
                            "a pattern" => entry.to_owned(),
                            _ => format!("the name of {entry}"),
                        }
                    );
                    let (spot, help) = (self.spot(container).join(key), slip_help(container, key));
                    self.report(
                        Finding::new(Code::KeywordInsideProperties, spot, message, help).newer(),
                    );
                }
            }
        }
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
            let help = slip_help("properties", key);
            let spot = self.spot("properties").join(key);
            self.report(Finding::new(Code::KeywordInsideProperties, spot, message, help));
        }
    }
}

fn slip_help(container: &str, keyword: &str) -> String {
    match keyword {
        "not" if container.starts_with("depend") => {
            "for a rule that applies when a key is absent, \
            write `\"if\": {\"not\": {\"required\": [...]}}` and `then`"
                .to_owned()
        }
        _ => format!("move `{keyword}` up one level, beside `{container}`"),
    }
}

/// Whether an entry of a container reads far better as a keyword beside it.
fn has_slipped(container: &str, key: &str, value: &Json) -> bool {
    let is_map = || {
        value.members().any(|member| looks_like_schema(&member.value))
            && !value.members().any(|it| is_keyword(&it.key) && !looks_like_schema(&it.value))
            && value.members().any(|member| !is_keyword(&member.key))
    };
    let fits = rule_shape(key).is_some_and(|shape| shape.fits(value));
    match (key, &value.data) {
        ("properties" | "patternProperties" | "definitions" | "$defs", _) => {
            key != container && is_map()
        }
        ("additionalProperties" | "unevaluatedProperties", Data::Boolean(_)) => true,
        (_, Data::Object(_) | Data::Boolean(_)) if container.contains("def") => false,
        _ if container.contains("def") => fits,
        ("additionalProperties" | "unevaluatedProperties" | "propertyNames", _) => fits,
        ("not" | "if" | "then" | "else" | "required", _) if container.starts_with("depend") => fits,
        _ => false,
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

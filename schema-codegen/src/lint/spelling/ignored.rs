//! Lints on words that the schema's draft does not know.

use super::Text;
use super::vocabulary::{self, Shape, TYPE_NAMES, is_annotation, rule_shape};
use crate::diagnostic::nearest_slip;
use crate::lint::words::quoted;
use crate::lint::{Code, Finding};
use crate::load::{Dialect, Flavour, Json, Member};
use crate::options::Draft;
use schema_runtime::__private::DataKeyword;
use schema_runtime::__private::format::Standard;

const FORMATS: [&str; 19] = [
    "date-time",
    "date",
    "time",
    "duration",
    "email",
    "idn-email",
    "hostname",
    "idn-hostname",
    "ipv4",
    "ipv6",
    "uri",
    "uri-reference",
    "iri",
    "iri-reference",
    "uri-template",
    "uuid",
    "json-pointer",
    "relative-json-pointer",
    "regex",
];

/// `{"$data": "1/other"}`, which stands for another part of the document in Ajv.
pub(in crate::lint) fn is_data_reference(value: &Json) -> bool {
    value.get("$data").is_some_and(|pointer| pointer.as_str().is_some())
}

/// What to do about a `$data` that is not read, as the value of this keyword.
pub(in crate::lint) fn data_help(keyword: &str) -> &'static str {
    match DataKeyword::named(keyword) {
        Some(_) => "`$data` is an extension of Ajv: set the option `data_references`",
        None => {
            "the option `data_references` reads `$data` only as the whole value of a keyword for \
             which Ajv allows it, such as `const`, `enum` or `minimum`"
        }
    }
}

impl Text<'_> {
    pub(super) fn check_keys(&mut self) {
        for member in self.json.members() {
            let key = &*member.key;
            if self.dialect.asserts(key) || is_annotation(key) || vocabulary::is_vendor(key) {
                continue;
            }
            if self.node.user_keywords.iter().any(|keyword| keyword.name == key)
                || self.is_referred_to(&member.value)
            {
                continue;
            }
            match rule_shape(key) {
                Some(shape) if shape.fits(&member.value) || key == "disallow" => {
                    self.check_draft(member)
                }
                Some(_) => {}
                None => self.check_unknown(member),
            }
        }
    }

    fn check_draft(&mut self, member: &Member) {
        let (key, draft) = (&*member.key, self.dialect.draft);
        let is_switched_off = Dialect::of(draft).asserts(key);
        let follows_if = matches!(key, "then" | "else") && self.json.get("if").is_some();
        let follows_list = key == "additionalItems"
            && !self.node.array.prefix.is_empty()
            && self.json.get("prefixItems").is_none();
        if is_switched_off || follows_if || follows_list {
            return;
        }
        let help = match key {
            "additionalItems" => "beside `prefixItems`, the schema for the other items is `items`",
            "prefixItems" => "write the list as `items`, or name draft 2020-12 in `$schema`",
            "const" => "write `enum` with one value, or name a later draft in `$schema`",
            "dependentRequired" | "dependentSchemas" => {
                "write `dependencies`, or name a later draft in `$schema`"
            }
            "extends" => "write `allOf`",
            "disallow" => "write `not`",
            "divisibleBy" => "write `multipleOf`",
            "$recursiveRef" if draft == Draft::Draft2020 => {
                "write `$dynamicRef`, or set the option `lenient`"
            }
            _ if self.dialect.flavour == Flavour::Kubernetes => {
                "write a rule in `x-kubernetes-validations`"
            }
            _ if self.dialect.openapi => "use a later version of OpenAPI",
            _ => "name a later draft in `$schema`",
        };
        let name = self.dialect.name();
        let message = format!("`{key}` is ignored: {name} has no such keyword");
        let asks_nothing = member.value.as_bool() == Some(true) && key != "const";
        let finding = Finding::new(Code::KeywordOfAnotherDraft, self.spot(key), message, help);
        self.report(finding.note_if(asks_nothing));
    }

    fn check_unknown(&mut self, member: &Member) {
        let (key, value) = (&*member.key, &member.value);
        if key == "nullable" {
            return;
        }
        let meant = vocabulary::synonym(key, value)
            .or_else(|| nearest_slip(key, vocabulary::keywords_for(value)));
        // A property named `item` or `constant` is no misspelling of a keyword that takes any value.
        let is_property = vocabulary::looks_like_schema(value)
            && meant.is_none_or(|meant| {
                !matches!(rule_shape(meant), Some(Shape::Schema | Shape::Schemas | Shape::Object))
            });
        if let Some(help) =
            vocabulary::extension(key, value).filter(|_| !is_property || key.starts_with('$'))
        {
            let message = format!("`{key}` is ignored: it is no part of JSON Schema");
            self.warn(Code::NonstandardKeyword, key, message, help);
        } else if let Some(meant) = meant.filter(|_| !is_property) {
            self.report_misspelt(key, meant);
        } else {
            self.check_unwrapped(member);
        }
    }

    fn report_misspelt(&mut self, key: &str, meant: &str) {
        // `comment` and `$title` are deliberate notes, which no tool is expected to read.
        let is_own_note = is_annotation(meant)
            && (key.starts_with('$') != meant.starts_with('$') || meant == "example");
        // `tsAdditionalProperties` is some tool's own.
        let prefix = key.len().checked_sub(meant.len()).filter(|length| *length > 1);
        let rest = prefix.and_then(|length| key.get(length..));
        let is_prefixed =
            rest.is_some_and(|rest| rest != meant && rest.eq_ignore_ascii_case(meant));
        if is_own_note || is_prefixed || self.json.get(meant).is_some() && is_annotation(meant) {
            return;
        }
        let message = format!("{} is no keyword, so it is ignored", quoted(key));
        let meant = match (meant, self.json.get("type").and_then(Json::as_str)) {
            ("minimum", Some("string")) => "minLength",
            ("maximum", Some("string")) => "maxLength",
            ("minimum", Some("array")) => "minItems",
            ("maximum", Some("array")) => "maxItems",
            _ => meant,
        };
        let finding = Finding::new(
            Code::MisspeltKeyword,
            self.spot(key),
            message,
            format!("did you mean `{meant}`?"),
        );
        self.report(
            finding.note_if(is_annotation(meant) && !matches!(meant, "description" | "default")),
        );
    }

    pub(super) fn check_data_references(&mut self) {
        let listed = self.get("enum").and_then(Json::as_array).unwrap_or_default();
        let (spot, keyword) = match listed.iter().position(is_data_reference) {
            Some(index) => (self.spot("enum").join(index), ""),
            None if self.node.constant.is_some()
                && self.get("const").is_some_and(is_data_reference) =>
            {
                (self.spot("const"), "const")
            }
            None if is_data_reference(self.json) => (self.spot("$data"), ""),
            None => return,
        };
        let message = "`$data` is no part of JSON Schema, so this does not refer to another value";
        self.report(Finding::new(Code::NonstandardKeyword, spot, message, data_help(keyword)));
    }

    /// An unknown format passes every string, and in draft 3 an unknown type passes every value.
    pub(super) fn check_names(&mut self) {
        if let Some(name) = self.get("format").and_then(Json::as_str)
            && self.node.string.format.is_none()
            && !FORMATS.contains(&name)
            && Standard::named(name, self.dialect.draft.number()).is_none()
        {
            let is_other_word = matches!(name, "url" | "guid");
            let meant = match name {
                "url" => Some("uri"),
                "guid" => Some("uuid"),
                "ip-address" => Some("ipv4"),
                _ => nearest_slip(name, FORMATS),
            };
            if let Some(meant) = meant {
                let message =
                    format!("{} is no standard format, so every string passes it", quoted(name));
                let finding = Finding::new(
                    Code::MisspeltName,
                    self.spot("format"),
                    message,
                    format!("did you mean \"{meant}\"?"),
                );
                self.report(finding.note_if(is_other_word));
            }
        }
        if let Some(name) = self.get("type").and_then(Json::as_str)
            && self.dialect.draft == Draft::Draft3
            && !TYPE_NAMES.contains(&name)
            && let Some(meant) = nearest_slip(name, TYPE_NAMES)
        {
            let message =
                format!("{} is no type, so in draft 3 every value passes it", quoted(name));
            self.warn(Code::MisspeltName, "type", message, format!("did you mean \"{meant}\"?"));
        }
    }
}

//! The option `data_references`: keywords whose value is Ajv's `{"$data": pointer}`.

use super::reader::Reader;
use crate::diagnostic::{Diagnostic, code};
use crate::graph::{DataRule, Format, KnownFormats};
use crate::load::{Member, pointer};
use crate::options::Draft;
use schema_runtime::__private::format::Standard;
use schema_runtime::__private::{DataKeyword, Start};
use std::collections::BTreeSet;

/// What ajv-formats knows beyond the standard. As in a schema, nothing is checked for them.
const UNCHECKED_FORMATS: &[&str] = &[
    "binary",
    "byte",
    "double",
    "float",
    "int32",
    "int64",
    "iso-date-time",
    "iso-time",
    "json-pointer-uri-fragment",
    "password",
    "url",
];

impl Reader<'_, '_, '_> {
    /// The keyword, if it is to be read by [`Reader::data_rule`] and in no other way.
    pub fn data_keyword(&self, member: &Member) -> Option<DataKeyword> {
        let refers = self.pass.options.data_references && member.value.get("$data").is_some();
        refers.then(|| DataKeyword::named(&member.key))?
    }

    pub fn data_rule(&mut self, keyword: DataKeyword, member: &Member) {
        let (start, path) = match pointer_of(member) {
            Ok(pointer) => pointer,
            Err((message, help)) => {
                let span = member.value.get("$data").map_or(member.value.span, |it| it.span);
                let error = Diagnostic::error(code::INVALID_KEYWORD, message).help(help);
                return self.fault(error.at(span, pointer::join(&self.pointer(member), "$data")));
            }
        };
        let is_set = |flag| self.sibling(flag).and_then(|it| it.value.as_bool()) == Some(true);
        let keyword = match keyword {
            DataKeyword::Minimum if is_set("exclusiveMinimum") => DataKeyword::ExclusiveMinimum,
            DataKeyword::Maximum if is_set("exclusiveMaximum") => DataKeyword::ExclusiveMaximum,
            keyword => keyword,
        };
        let is_exclusive_by_flag = keyword.name() != &*member.key;
        let formats = (keyword == DataKeyword::Format).then(|| self.known_formats());
        if formats.as_ref().is_none_or(|formats| !formats.asserted.is_empty()) {
            self.node.data_rules.push(DataRule {
                keyword,
                is_exclusive_by_flag,
                start,
                path,
                formats,
            });
        }
    }

    /// Each name means what it would mean if the schema had it in this place.
    fn known_formats(&self) -> KnownFormats {
        let latest = Draft::Draft2020.number();
        let standard = Standard::names(self.dialect.draft.number()).chain(Standard::names(latest));
        let mut names: BTreeSet<&str> = standard.collect();
        names.extend(self.pass.options.format.keys().map(String::as_str));
        let is_standard = |format: &Format| matches!(format, Format::Standard(_));
        let asserts = names.iter().filter_map(|name| self.format(name)).any(|it| is_standard(&it));
        // Ajv has the formats of later drafts in every draft.
        let later = |name| Standard::named(name, latest).filter(|_| asserts).map(Format::Standard);
        // Those behind a feature would make every user of `$data` compile it. Ajv lacks them too.
        let is_built_in =
            |it: &Format| !matches!(it, Format::Standard(it) if it.feature().is_some());
        let formats =
            names.into_iter().filter_map(|name| self.format(name).or_else(|| later(name)));
        KnownFormats {
            asserted: formats.filter(is_built_in).collect(),
            unchecked: asserts.then_some(UNCHECKED_FORMATS),
        }
    }
}

/// Fails with a message and a help.
fn pointer_of(member: &Member) -> Result<(Start, Vec<String>), (String, String)> {
    let examples =
        "write a relative JSON pointer, such as `1/start` for a sibling, or an absolute one";
    if let Some(other) = member.value.members().find(|it| &*it.key != "$data") {
        let message = format!("`$data` must stand alone, but has `{}` beside it", other.key);
        return Err((message, "remove the other keys".to_owned()));
    }
    let Some(text) = member.value.text("$data") else {
        return Err(("`$data` must be a string".to_owned(), examples.to_owned()));
    };
    parse(text).ok_or_else(|| {
        let help = match text.strip_prefix('#') {
            Some(rest) if rest.starts_with('/') => format!("leave out the `#`: `{rest}`"),
            _ if text.contains('~') => "write `~0` for `~`, and `~1` for `/`".to_owned(),
            _ => examples.to_owned(),
        };
        (format!("`$data` must be a JSON pointer, not {text:?}"), help)
    })
}

/// `2/a/b`, `0#` or `/a/b`. Ajv passes over empty steps.
fn parse(text: &str) -> Option<(Start, Vec<String>)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    // No document is as deep as the largest of these numbers.
    let levels = digits.parse::<u16>().unwrap_or(u16::MAX).into();
    let start = match (digits, rest) {
        ("", _) => Start::Root,
        _ if digits.len() > 1 && digits.starts_with('0') => return None,
        (_, "#") => return Some((Start::NameUp(levels), Vec::new())),
        _ => Start::Up(levels),
    };
    let steps = pointer::segments(rest).filter(|step| !step.is_empty()).map(Into::into);
    schema_runtime::format::json_pointer(rest).then(|| (start, steps.collect()))
}

//! Tags, and the types of scalars.

use crate::files::tree::{Content, decimal};
use saphyr_parser::{ScalarStyle, Tag};

/// What a node's tag says of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tagged {
    Not,
    Text,
    /// `!!null`, `!!bool`, `!!int` or `!!float`.
    Typed,
    Collection,
    Merge,
    /// One of YAML's own that JSON has nothing for, such as `!!set`.
    Foreign,
    /// Some program's own, such as `!include`.
    Private,
}

impl Tagged {
    pub fn of(tag: Option<&Tag>) -> Tagged {
        let Some(tag) = tag else { return Tagged::Not };
        match spelled(tag).as_str() {
            "" | "!" | "!!" | "!!str" | "!!timestamp" | "!!binary" | "!!value" => Tagged::Text,
            "!!null" | "!!bool" | "!!int" | "!!float" => Tagged::Typed,
            "!!map" | "!!seq" => Tagged::Collection,
            "!!merge" => Tagged::Merge,
            name if name.starts_with("!!") => Tagged::Foreign,
            _ => Tagged::Private,
        }
    }
}

/// `!!str`, however its prefix was written.
pub(super) fn spelled(tag: &Tag) -> String {
    format!("{}{}", tag.handle, tag.suffix).replacen("tag:yaml.org,2002:", "!!", 1)
}

/// Types a scalar by YAML 1.2's core schema, in which `yes` and `no` are strings.
pub(super) fn value(text: &str, style: ScalarStyle, tagged: Tagged) -> Result<Content, String> {
    let is_text = match tagged {
        Tagged::Not => style != ScalarStyle::Plain,
        tagged => tagged != Tagged::Typed,
    };
    Ok(match text {
        _ if is_text => Content::String(text.into()),
        "" | "~" | "null" | "Null" | "NULL" => Content::Null,
        "true" | "True" | "TRUE" => Content::Boolean(true),
        "false" | "False" | "FALSE" => Content::Boolean(false),
        _ => number(text)?.unwrap_or_else(|| Content::String(text.into())),
    })
}

fn number(text: &str) -> Result<Option<Content>, String> {
    let beyond = || format!("JSON has no number `{text}`");
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        let digits = text.strip_prefix(prefix).unwrap_or_default();
        if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
            let value = u64::from_str_radix(digits, radix).map_err(|_| beyond())?;
            return Ok(Some(Content::Number(value.to_string().into())));
        }
    }
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if matches!(unsigned, ".inf" | ".Inf" | ".INF" | ".nan" | ".NaN" | ".NAN") {
        return Err(beyond());
    }
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return Ok(None);
    }
    match text.parse::<f64>() {
        Ok(_) => decimal(text).map(Some).ok_or_else(beyond),
        Err(_) => Ok(None),
    }
}

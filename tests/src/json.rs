//! JSON as it was written. A `serde_json::Value` would lose the spelling of numbers and strings,
//! the order of keys, and duplicate keys, all of which the text entry points must see.

use crate::Result;
use serde::de::{DeserializeOwned, IgnoredAny};
use std::collections::BTreeMap;
use std::fmt;

/// A JSON value whose scalars and keys are their source text.
#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    Scalar(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    /// Parses text that follows JSON's grammar.
    pub fn parse(text: &str) -> Result<Self> {
        serde_json::from_str::<IgnoredAny>(text)?;
        Ok(Tokens(text).value().ok_or("no JSON value")?)
    }

    /// The member named `key`, which must be spelled without escapes.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(members) = self else { return None };
        let quoted = format!("\"{key}\"");
        members.iter().rev().find(|(name, _)| *name == quoted).map(|(_, member)| member)
    }

    /// The member named `key`, as a Rust value.
    pub fn read<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        serde_json::from_str(&self.get(key)?.to_string()).ok()
    }

    /// The items, if this is an array.
    pub fn items(&self) -> &[Self] {
        if let Self::Array(items) = self { items } else { &[] }
    }

    /// Whether this is `original` written back: equal as JSON, and without duplicate keys.
    pub fn is_copy_of(&self, original: &Self) -> bool {
        match (self, original) {
            (Self::Scalar(copy), Self::Scalar(original)) => same_scalar(copy, original),
            (Self::Array(copy), Self::Array(original)) => {
                copy.len() == original.len()
                    && copy.iter().zip(original).all(|(copy, original)| copy.is_copy_of(original))
            }
            (Self::Object(members), Self::Object(original)) => {
                let (copy, original) = (last_by_key(members), last_by_key(original));
                copy.len() == members.len()
                    && copy.keys().eq(original.keys())
                    && copy.values().zip(original.values()).all(|(a, b)| a.is_copy_of(b))
            }
            _ => false,
        }
    }

    /// Whether this is a copy of `original`, but for further members of its objects.
    pub fn extends(&self, original: &Self) -> bool {
        match (self, original) {
            (Self::Array(copy), Self::Array(original)) => {
                copy.len() == original.len()
                    && copy.iter().zip(original).all(|(copy, original)| copy.extends(original))
            }
            (Self::Object(members), Self::Object(original)) => {
                let copy = last_by_key(members);
                let is_kept =
                    |(key, it): (String, &Self)| copy.get(&key).is_some_and(|own| own.extends(it));
                copy.len() == members.len() && last_by_key(original).into_iter().all(is_kept)
            }
            _ => self.is_copy_of(original),
        }
    }

    /// Whether it holds a number that two right parsers may read as different floats.
    pub fn has_long_float(&self) -> bool {
        match self {
            Self::Scalar(token) => is_long_float(token),
            Self::Array(items) => items.iter().any(Self::has_long_float),
            Self::Object(members) => members.iter().any(|(_, member)| member.has_long_float()),
        }
    }

    /// The text with white space around every token, of all four kinds.
    pub fn pretty(&self) -> String {
        let mut text = " ".to_owned();
        self.write(&mut text, Some(0));
        text + "\t\r\n"
    }

    fn write(&self, text: &mut String, depth: Option<usize>) {
        let (brackets, parts): (_, Vec<(Option<&String>, &Self)>) = match self {
            Self::Scalar(token) => return text.push_str(token),
            Self::Array(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
            Self::Object(members) => {
                (['{', '}'], members.iter().map(|(key, member)| (Some(key), member)).collect())
            }
        };
        let inner = depth.map(|depth| depth + 1);
        text.push(brackets[0]);
        for (index, (key, part)) in parts.into_iter().enumerate() {
            // Every other member has a space before its punctuation too.
            let gap = if depth.is_some() && index % 2 == 1 { " " } else { "" };
            if index > 0 {
                text.extend([gap, ","]);
            }
            new_line(text, inner);
            if let Some(key) = key {
                text.extend([key.as_str(), gap, if depth.is_some() { ": " } else { ":" }]);
            }
            part.write(text, inner);
        }
        new_line(text, depth);
        text.push(brackets[1]);
    }
}

/// The text without white space.
impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text, None);
        f.pad(&text)
    }
}

fn new_line(text: &mut String, depth: Option<usize>) {
    if let Some(depth) = depth {
        text.push('\n');
        text.push_str(&"  ".repeat(depth));
    }
}

fn last_by_key(members: &[(String, Json)]) -> BTreeMap<String, &Json> {
    let decode = |key: &String| serde_json::from_str(key).unwrap_or_else(|_| key.clone());
    members.iter().map(|(key, member)| (decode(key), member)).collect()
}

#[derive(PartialEq)]
enum Number {
    Integer(i128),
    Float(f64),
}

impl Number {
    fn parse(token: &str) -> Option<Self> {
        let integer = token.parse::<i64>().map(i128::from).or(token.parse::<u64>().map(i128::from));
        integer.map(Self::Integer).ok().or_else(|| token.parse().ok().map(Self::from_float))
    }

    fn from_float(float: f64) -> Self {
        let is_integer = float.fract() == 0.0 && float.abs() < 1e30;
        if is_integer { Self::Integer(float as i128) } else { Self::Float(float) }
    }
}

/// Whether serde_json, without `float_roundtrip`, may round this number to a neighbouring float.
fn is_long_float(token: &str) -> bool {
    let (digits, exponent) = token.split_once(['e', 'E']).unwrap_or((token, ""));
    let count = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    token.parse::<f64>().is_ok()
        && token.parse::<i64>().is_err()
        && token.parse::<u64>().is_err()
        && (count(digits) > 15 || count(exponent) > 1)
}

fn same_scalar(copy: &str, original: &str) -> bool {
    let text = |token| serde_json::from_str::<String>(token).ok();
    match (copy.parse::<f64>(), original.parse::<f64>()) {
        _ if copy == original => true,
        (Ok(a), Ok(b)) if is_long_float(original) => a.to_bits().abs_diff(b.to_bits()) <= 2,
        (Ok(_), Ok(_)) => Number::parse(copy) == Number::parse(original),
        _ => text(copy).is_some() && text(copy) == text(original),
    }
}

/// The rest of a text whose grammar is already checked, so commas and colons carry no meaning.
struct Tokens<'a>(&'a str);

impl Tokens<'_> {
    fn next(&mut self) -> &str {
        let text = self.0.trim_start_matches([' ', '\t', '\r', '\n', ',', ':']);
        let length = match text.as_bytes().first() {
            Some(b'[' | b']' | b'{' | b'}') => 1,
            Some(b'"') => string_length(text.as_bytes()),
            _ => text.find([' ', '\t', '\r', '\n', ',', ']', '}']).unwrap_or(text.len()),
        };
        let (token, rest) = text.split_at(length);
        self.0 = rest;
        token
    }

    /// The next value, or `None` at the end of a container.
    fn value(&mut self) -> Option<Json> {
        match self.next() {
            "]" | "}" | "" => None,
            "[" => Some(Json::Array(std::iter::from_fn(|| self.value()).collect())),
            "{" => Some(Json::Object(std::iter::from_fn(|| self.member()).collect())),
            token => Some(Json::Scalar(token.to_owned())),
        }
    }

    fn member(&mut self) -> Option<(String, Json)> {
        let Json::Scalar(key) = self.value()? else { return None };
        Some((key, self.value()?))
    }
}

fn string_length(text: &[u8]) -> usize {
    let mut index = 1;
    while let Some(&byte) = text.get(index).filter(|&&byte| byte != b'"') {
        index += if byte == b'\\' { 2 } else { 1 };
    }
    index + 1
}

#[cfg(test)]
mod tests {
    use super::Json;

    fn is_copy(copy: &str, original: &str) -> bool {
        Json::parse(copy).unwrap().is_copy_of(&Json::parse(original).unwrap())
    }

    #[test]
    fn keeps_spelling_order_and_duplicates() {
        let text = r#"{"b":1.0,"a":[1e2,"\u0041\"]",{}],"b":12345678901234567890123}"#;
        let json = Json::parse(text).unwrap();
        assert_eq!(json.to_string(), text);
        assert_eq!(Json::parse(&json.pretty()).unwrap(), json);
    }

    #[test]
    fn a_copy_may_respell() {
        assert!(is_copy(r#"{"a":3,"b":"A"}"#, r#"{"b":"\u0041","a":null,"\u0061":3.0}"#));
    }

    #[test]
    fn a_copy_may_not_change_anything() {
        assert!(!is_copy("9007199254740992.0", "9007199254740993"));
        assert!(!is_copy("{}", r#"{"a":null}"#));
        assert!(!is_copy(r#"{"a":1,"a":1}"#, r#"{"a":1}"#));
        assert!(!is_copy("\"1\"", "1"));
        assert!(!is_copy("[1]", "[1,1]"));
        assert!(!is_copy("0.30000000000000004", "0.3"));
    }
}

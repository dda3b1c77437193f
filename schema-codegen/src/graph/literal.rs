//! JSON values that a schema quotes: in `const`, `enum`, `default` and `examples`.

use schema_runtime::__private::{Kind, Num};
use std::collections::BTreeMap;
use std::fmt;

/// A JSON value with JSON Schema's equality, and the same order whatever serde_json's features are.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Literal {
    Null,
    Boolean(bool),
    Number(Num),
    String(String),
    Array(Vec<Literal>),
    Object(BTreeMap<String, Literal>),
}

impl Literal {
    /// The number or the boolean that a string spells, as `"1"` and `"true"` do.
    pub fn unquoted(text: &str) -> Option<Literal> {
        let as_json = serde_json::from_str(text).ok().and_then(|number| Num::of(&number));
        let number = as_json.or_else(|| text.parse().ok().map(Num::Int)).map(Literal::Number);
        number.or_else(|| text.to_ascii_lowercase().parse().ok().map(Literal::Boolean))
    }

    /// The value of another JSON type that is written the same, but for the quotes.
    pub fn respelled_as(&self, kind: Kind) -> Option<Literal> {
        match (self, kind) {
            (Literal::Boolean(_) | Literal::Number(_), Kind::String) => {
                Some(Literal::String(self.to_string()))
            }
            (Literal::String(text), _) => Literal::unquoted(text).filter(|it| it.kind() == kind),
            _ => None,
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Literal::Null => Kind::Null,
            Literal::Boolean(_) => Kind::Boolean,
            Literal::Number(_) => Kind::Number,
            Literal::String(_) => Kind::String,
            Literal::Array(_) => Kind::Array,
            Literal::Object(_) => Kind::Object,
        }
    }
}

/// Compact JSON.
impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let quoted = |text: &str| serde_json::Value::from(text);
        let comma = |index: usize| if index == 0 { "" } else { "," };
        match self {
            Literal::Null => f.write_str("null"),
            Literal::Boolean(boolean) => boolean.fmt(f),
            Literal::Number(number) => number.fmt(f),
            Literal::String(text) => quoted(text).fmt(f),
            Literal::Array(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_str("]")
            }
            Literal::Object(members) => {
                f.write_str("{")?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{}:{value}", comma(index), quoted(key))?;
                }
                f.write_str("}")
            }
        }
    }
}

//! What the option `defaults = "fill"` has made of a member with a default.

use super::Field;
use crate::graph::Literal;
use std::fmt;

#[derive(Clone, Debug)]
pub(crate) enum Fill {
    /// Reading supplies this value for an absent member.
    With(Literal),
    Withheld(Withheld),
}

/// Why a default is not filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Withheld {
    Invalid,
    /// A document could come to break this rule.
    Rule(&'static str),
    Varies,
    Variant,
    NullIsNone,
    Unwritable,
    Endless,
}

impl Fill {
    pub fn is_with(&self) -> bool {
        matches!(self, Fill::With(_))
    }
}

impl Field {
    /// Whether its role is `Required` although a document may leave the member out.
    pub fn is_filled(&self) -> bool {
        self.fill.as_ref().is_some_and(Fill::is_with)
    }
}

/// As `explain` says it.
impl fmt::Display for Fill {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self {
            Fill::With(Literal::Object(members)) if members.is_empty() => {
                return f.write_str("filled with the defaults inside it where it is absent");
            }
            Fill::With(value) => return write!(f, "filled with {value} where it is absent"),
            Fill::Withheld(Withheld::Rule(rule)) => {
                &format!("the default could make a document invalid, by {rule}")
            }
            Fill::Withheld(Withheld::Invalid) => "the default is invalid here",
            Fill::Withheld(Withheld::Varies) => {
                "the default depends on a condition; `with_defaults` follows that"
            }
            Fill::Withheld(Withheld::Variant) => "the default would stand for another variant",
            Fill::Withheld(Withheld::NullIsNone) => "`None` also stands for `null` here",
            Fill::Withheld(Withheld::Unwritable) => {
                "the default cannot be written as a value of its Rust type; `with_defaults` reads it"
            }
            Fill::Withheld(Withheld::Endless) => {
                "the defaults inside it have no end, or are too many"
            }
        };
        write!(f, "not filled, because {reason}")
    }
}

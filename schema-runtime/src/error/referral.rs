//! The wording of a broken `$data` rule, which names both places and both values.

use super::found::{Printable, Quoted, SHOWN};
use super::message::{CHARACTERS, ITEMS, PROPERTIES, with_article};
use super::path::Readable;
use super::{Found, InstancePath};
use crate::data::{DataKeyword, Fault};
use crate::document::Node;
use crate::kind::Kind;
use std::fmt::{self, Display, Formatter};

/// How many items or members of a container a message shows.
const LISTED: usize = 8;

/// What a pointer found, and why the value under test does not fit it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Referral {
    pub keyword: DataKeyword,
    pub source: InstancePath,
    /// Whether it is the key or index of `source` that counts.
    pub is_name: bool,
    /// What is there, and the value under test, each as [`excerpt`] gives it.
    pub quoted: String,
    pub subject: String,
    pub fault: Fault,
    /// For `uniqueItems`, the indices of two equal items.
    pub repeat: Option<(usize, usize)>,
}

/// A value in short: `[1, "a", […], {…}]`.
pub(crate) fn excerpt(node: Node<'_>) -> String {
    let shallow = |node: Node<'_>| match node.kind() {
        Kind::Array => "[…]".to_owned(),
        Kind::Object => "{…}".to_owned(),
        _ => Found::of(node).to_string(),
    };
    let mut parts: Vec<String> =
        node.items().into_iter().flatten().take(LISTED + 1).map(shallow).collect();
    if let Some(members) = node.members() {
        members.visit(|_, key, value| {
            parts.push(format!("{}: {}", shallow(key), shallow(value)));
            parts.len() <= LISTED
        });
    }
    if let Some(surplus) = parts.get_mut(LISTED) {
        *surplus = "…".to_owned();
    }
    match node.kind() {
        Kind::Array => format!("[{}]", parts.join(", ")),
        Kind::Object => format!("{{{}}}", parts.join(", ")),
        _ => shallow(node),
    }
}

impl Display for Referral {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Referral { keyword, quoted, subject, .. } = self;
        let from = match self.source.segments() {
            [] => "(from the whole document)".to_owned(),
            path if self.is_name => format!("(from the name of {})", Readable(path)),
            path => format!("(from {})", Readable(path)),
        };
        match &self.fault {
            Fault::WrongType => {
                let wanted = match (keyword, keyword.takes().iter().next()) {
                    (DataKeyword::Required, _) => "an array of keys",
                    (_, kind) => with_article(kind.map_or("a value", Kind::name)),
                };
                let name = keyword.name();
                write!(f, "cannot check {subject}: \"{name}\" needs {wanted}, not {quoted} {from}")
            }
            Fault::InvalidPattern(why) => {
                let why = Printable(why, 2 * SHOWN);
                write!(f, "cannot check {subject}: {quoted} {from} is no pattern: {why}")
            }
            Fault::UnsupportedPattern => write!(
                f,
                "cannot check {subject}: the pattern {quoted} {from} uses \\p or ignores case, \
                 which only a pattern in the schema can"
            ),
            Fault::StepLimit => {
                write!(f, "the pattern {quoted} {from} reached its step limit on {subject}")
            }
            Fault::UnknownFormat => {
                write!(f, "cannot check {subject}: {quoted} {from} is no known format")
            }
            Fault::Missing(key, 0) => write!(f, "{} is required {from}", Quoted(key)),
            Fault::Missing(key, more) => {
                write!(f, "{} and {more} more are required {from}", Quoted(key))
            }
            Fault::Size(size) => {
                use DataKeyword as K;
                let (bound, (one, many)) = match keyword {
                    K::MinLength => ("at least", CHARACTERS),
                    K::MaxLength => ("at most", CHARACTERS),
                    K::MinItems => ("at least", ITEMS),
                    K::MaxItems => ("at most", ITEMS),
                    K::MinProperties => ("at least", PROPERTIES),
                    _ => ("at most", PROPERTIES),
                };
                let noun = if quoted == "1" { one } else { many };
                write!(f, "expected {bound} {quoted} {noun} {from}, found {size}")
            }
            Fault::Mismatch => self.write_mismatch(f, &from),
        }
    }
}

impl Referral {
    fn write_mismatch(&self, f: &mut Formatter<'_>, from: &str) -> fmt::Result {
        let Referral { quoted, subject, .. } = self;
        if let Some((first, second)) = self.repeat {
            return write!(f, "items must be unique {from}, but {first} and {second} are equal");
        }
        let relation = match self.keyword {
            DataKeyword::Enum => "one of ",
            DataKeyword::Minimum => "at least ",
            DataKeyword::ExclusiveMinimum => "more than ",
            DataKeyword::Maximum => "at most ",
            DataKeyword::ExclusiveMaximum => "less than ",
            DataKeyword::MultipleOf => "a multiple of ",
            DataKeyword::Pattern => "a match of the pattern ",
            DataKeyword::Format => "the format ",
            _ => "",
        };
        write!(f, "expected {relation}{quoted} {from}, found {subject}")
    }
}

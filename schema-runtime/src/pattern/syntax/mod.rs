//! The syntax of ECMA-262 patterns, read as code points.

mod class;
mod parser;

use super::{Assertion, Ranges};

/// The characters of `\w`.
pub const WORD: Ranges<'_> = &[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
/// The line terminators.
pub const LINE: Ranges<'_> = &[(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];

/// How much beyond the main grammar of ECMA-262 is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Only escaped punctuation, which is valid without the `u` flag.
    Strict,
    /// Also what Annex B allows, and flags without a group, such as `(?i)`.
    Lenient,
}

/// A parsed pattern.
#[derive(Debug)]
pub struct Syntax<'a> {
    /// The pattern.
    pub tree: Tree,
    /// What each [`Tree::Class`] stands for.
    pub classes: Vec<Class<'a>>,
    /// The name of each group, or `None`.
    pub groups: Vec<Option<String>>,
    /// What each [`Tree::Reference`] stands for.
    pub references: Vec<Reference>,
}

/// A part of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// One character of a class.
    Class(usize),
    /// A test that consumes nothing.
    Assert(Assertion),
    /// Parts in a row.
    Sequence(Vec<Tree>),
    /// Two or more alternatives.
    Choice(Vec<Tree>),
    /// A part with a quantifier.
    Repeat(Box<Tree>, Quantifier),
    /// A capturing group, counted from 0.
    Group(usize, Box<Tree>),
    /// A look-around.
    Look {
        /// What is looked for.
        body: Box<Tree>,
        /// Whether it ends, rather than starts, here.
        behind: bool,
        /// Whether it must be absent.
        negated: bool,
    },
    /// A back-reference.
    Reference(usize),
}

/// How often a part repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quantifier {
    /// The fewest times.
    pub min: u32,
    /// The most times, where there is a bound.
    pub max: Option<u32>,
    /// Whether more is preferred.
    pub greedy: bool,
}

/// A set of characters, as written.
#[derive(Debug)]
pub struct Class<'a> {
    /// The union of these.
    pub items: Vec<Item<'a>>,
    /// Whether the set is the complement of the union.
    pub negated: bool,
    /// Whether case is ignored.
    pub fold: bool,
}

/// A member of a class.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// An inclusive range of code points.
    Range(u32, u32),
    /// A built-in set, such as `\d`.
    Set(Ranges<'static>),
    /// The complement of a built-in set.
    Complement(Ranges<'static>),
    /// `\p{name}` or `\P{name}`.
    Property {
        /// What is between the braces; it has not been looked up.
        name: &'a str,
        /// Whether it is `\P`.
        negated: bool,
        /// The byte offset of the backslash.
        offset: usize,
    },
}

/// A back-reference to a group that exists.
#[derive(Debug)]
pub struct Reference {
    /// The group.
    pub target: Target,
    /// Whether case is ignored.
    pub fold: bool,
    offset: usize,
}

/// How a back-reference names its group.
#[derive(Debug)]
pub enum Target {
    /// Counted from 0.
    Index(usize),
    /// Groups in different alternatives may share a name.
    Name(String),
}

/// Why a text is not a pattern.
#[derive(Debug)]
pub struct SyntaxError {
    /// What is wrong.
    pub message: &'static str,
    /// The byte offset of the fault.
    pub offset: usize,
}

/// Parses a pattern.
pub fn parse(source: &str, dialect: Dialect) -> Result<Syntax<'_>, SyntaxError> {
    parser::Parser::new(source, dialect).parse()
}

fn fail<T>(message: &'static str, offset: usize) -> Result<T, SyntaxError> {
    Err(SyntaxError { message, offset })
}

//! The form of a pattern that has no deterministic automaton.

use super::{Ranges, contains};

/// A pattern as a graph of operations that starts at the first one.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// The pattern, then the body of each look-around; each ends in [`Op::Match`].
    pub ops: &'a [Op],
    /// The ranges of all sets, end to end.
    pub ranges: Ranges<'a>,
    /// The look-arounds, each before those that it holds.
    pub looks: &'a [Look],
    /// How many registers the operations use.
    pub registers: u32,
}

/// One operation. Unless it says otherwise, the next one follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Consumes a character of `ranges[.0...1]`.
    Set(u32, u32),
    /// Goes on at either operation, preferring the first.
    Split(u32, u32),
    /// Goes on at an operation.
    Jump(u32),
    /// Tests the neighbouring characters.
    Assert(Assertion),
    /// Tests a look-around.
    Look(u32),
    /// Succeeds.
    Match,
    /// Stores the position in a register. From here on, operations are for backtracking only.
    Save(u32),
    /// Unsets the registers `.0...1`.
    Clear(u32, u32),
    /// Consumes the text between the positions in a register and the next one.
    Reference {
        /// The first of the two.
        register: u32,
        /// Whether case is ignored.
        fold: bool,
    },
    /// Decides whether to enter the counted loop that follows.
    Loop {
        /// The register with the number of finished rounds; unset means none.
        counter: u32,
        /// The fewest rounds.
        min: u32,
        /// The most rounds.
        max: u32,
        /// Whether another round is preferred to leaving.
        greedy: bool,
        /// The operation after the loop.
        exit: u32,
    },
    /// Ends a round of the [`Op::Loop`] at this operation. The register after its counter
    /// holds where the round began.
    Again(u32),
}

/// A look-ahead or look-behind.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    /// The first operation of its body.
    pub start: u32,
    /// Whether the body reads from right to left.
    pub backward: bool,
    /// Whether the body must not match.
    pub negated: bool,
}

/// A test of the characters on both sides of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion {
    /// `^`
    Start,
    /// `$`
    End,
    /// `^` under the `m` flag.
    LineStart,
    /// `$` under the `m` flag.
    LineEnd,
    /// `\b`
    Boundary,
    /// `\B`
    NoBoundary,
}

/// What assertions can tell about one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The start or end of the text.
    Edge,
    /// A character of `\w`.
    Word,
    /// A line terminator.
    Line,
    /// Any other character.
    Other,
}

impl Side {
    /// The side that holds `c`, or nothing.
    pub fn of(c: Option<char>) -> Side {
        match c {
            None => Side::Edge,
            Some('0'..='9' | 'A'..='Z' | '_' | 'a'..='z') => Side::Word,
            Some('\n' | '\r' | '\u{2028}' | '\u{2029}') => Side::Line,
            Some(_) => Side::Other,
        }
    }
}

impl Assertion {
    /// Whether it holds between two sides.
    pub fn holds(self, before: Side, after: Side) -> bool {
        match self {
            Assertion::Start => before == Side::Edge,
            Assertion::End => after == Side::Edge,
            Assertion::LineStart => matches!(before, Side::Edge | Side::Line),
            Assertion::LineEnd => matches!(after, Side::Edge | Side::Line),
            Assertion::Boundary => (before == Side::Word) != (after == Side::Word),
            Assertion::NoBoundary => (before == Side::Word) == (after == Side::Word),
        }
    }

    pub(super) fn holds_at(self, text: &str, at: usize) -> bool {
        let side = |backward| Side::of(read(text, at, backward).map(|(c, _)| c));
        self.holds(side(true), side(false))
    }
}

impl Program<'_> {
    /// Whether the set of an [`Op::Set`] holds `c`.
    pub fn set_holds(&self, from: u32, to: u32, c: char) -> bool {
        contains(&self.ranges[from as usize..to as usize], c.into())
    }

    /// Whether a match can only begin at the start of the text.
    pub(super) fn is_anchored(&self) -> bool {
        self.ops.first() == Some(&Op::Assert(Assertion::Start))
    }
}

/// The character next to `at`, and the position on its far side.
#[inline]
pub(super) fn read(text: &str, at: usize, backward: bool) -> Option<(char, usize)> {
    if backward {
        text.get(..at)?.chars().next_back().map(|c| (c, at - c.len_utf8()))
    } else {
        text.get(at..)?.chars().next().map(|c| (c, at + c.len_utf8()))
    }
}

//! How close a value comes to a schema, for choosing among the branches of a union.

use std::cmp::Reverse;

/// A keyword that says much about which values are meant, from the least telling to the most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Selector {
    #[default]
    None,
    Pattern,
    Enum,
    Const,
    Type,
    Never,
}

/// What the keywords of an object's schema make of one member.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Declared,
    Additional,
    Unevaluated,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    /// The declared keys that are present, by their position modulo 64.
    known_keys: u64,
    pub faults: u8,
    /// How many keys are missing or forbidden.
    pub wrong_keys: u8,
    /// Members that look like tags and agree, less those that do not.
    hints: i8,
    /// How far below the value its deepest fault lies.
    depth: u8,
    pub accepted_by: Selector,
    pub refused_by: Selector,
    pub has_required_key: bool,
    tag_agrees: bool,
    pub tag_differs: bool,
    pub role: Role,
}

/// The lower, the closer. Fields are compared in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance {
    pub grounds: Grounds,
    evidence: Reverse<i32>,
    faults: u8,
    depth: Reverse<u8>,
}

/// What speaks for a branch at first sight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grounds {
    TagAndKeys,
    Tag,
    Keys,
    Type,
    /// The value is of another type, or none of those listed.
    Nothing,
    Impossible,
}

impl Fit {
    pub fn passes(&self) -> bool {
        self.faults == 0
    }

    /// Adds what another check found on the same value.
    #[inline]
    pub fn join(&mut self, other: &Fit) {
        self.known_keys |= other.known_keys;
        self.faults = self.faults.saturating_add(other.faults);
        self.wrong_keys = self.wrong_keys.saturating_add(other.wrong_keys);
        self.hints = self.hints.saturating_add(other.hints);
        self.depth = self.depth.max(other.depth);
        self.accepted_by = self.accepted_by.max(other.accepted_by);
        self.refused_by = self.refused_by.max(other.refused_by);
        self.has_required_key |= other.has_required_key;
        self.tag_agrees |= other.tag_agrees;
        self.tag_differs |= other.tag_differs;
    }

    pub fn add_failed_child(&mut self, child: &Fit) {
        self.faults = self.faults.saturating_add(1);
        if child.refused_by == Selector::Never {
            self.add_wrong_key();
        } else {
            self.depth = self.depth.max(child.depth.saturating_add(1));
        }
    }

    pub fn add_wrong_key(&mut self) {
        self.wrong_keys = self.wrong_keys.saturating_add(1);
    }

    /// Weighs a member or an item that the schema names, and that may therefore be a tag.
    pub fn add_declared(&mut self, position: usize, child: &Fit) {
        if child.refused_by == Selector::Never {
            return;
        }
        self.known_keys |= 1 << (position % 64);
        let (selector, holds_tag, sign) = if child.passes() {
            (child.accepted_by, child.tag_agrees, 1)
        } else {
            (child.refused_by, child.tag_differs, -1)
        };
        if selector == Selector::Const {
            self.tag_agrees |= child.passes();
            self.tag_differs |= !child.passes();
        } else if holds_tag || matches!(selector, Selector::Pattern | Selector::Enum) {
            self.hints = self.hints.saturating_add(sign);
        }
    }

    pub fn distance(&self) -> Distance {
        let grounds = match self.refused_by {
            Selector::Never => Grounds::Impossible,
            Selector::Type | Selector::Const | Selector::Enum => Grounds::Nothing,
            _ if self.tag_differs => Grounds::Type,
            _ => match (self.tag_agrees, self.has_required_key && self.wrong_keys == 0) {
                (true, true) => Grounds::TagAndKeys,
                (true, false) => Grounds::Tag,
                (false, true) => Grounds::Keys,
                (false, false) => Grounds::Type,
            },
        };
        if grounds >= Grounds::Nothing {
            return Distance { grounds, evidence: Reverse(0), faults: 0, depth: Reverse(0) };
        }
        let evidence = 2 * (self.known_keys.count_ones() as i32 + i32::from(self.hints))
            - 3 * i32::from(self.wrong_keys)
            - 4 * i32::from(self.tag_differs);
        let (faults, depth) = (self.faults, Reverse(self.depth));
        Distance { grounds, evidence: Reverse(evidence), faults, depth }
    }
}

//! How close a value comes to a schema, for choosing among the branches of a union.

use std::cmp::Reverse;

/// How many members of an object are compared across branches.
pub(super) const WEIGHED_MEMBERS: usize = u32::BITS as usize;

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
    /// By position, the declared members whose JSON type is right, and those where it is wrong.
    fitting_keys: u32,
    mistyped_keys: u32,
    /// By position, the keys that are close to a missing one.
    pub near_keys: u32,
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
    /// The keys would be right but for a misspelling.
    NearKeys,
    Type,
    /// The value is of another type, or none of those listed.
    Nothing,
    Impossible,
}

/// What the branches of a union together make of an object's members, by position.
#[derive(Clone, Copy, Default)]
pub(super) struct Survey {
    known: u32,
    near: u32,
    /// Those that a branch with the right tag declares with their JSON type.
    fitting: u32,
    mistyped: u32,
    /// Those whose JSON type at least one branch allows, and at least two.
    allowed_once: u32,
    allowed_twice: u32,
    /// The two highest counts of members that look like tags and agree.
    best_hints: [i8; 2],
}

impl Survey {
    pub fn add(&mut self, fit: &Fit) {
        self.known |= fit.known_keys as u32;
        if fit.refused_by < Selector::Enum && !fit.tag_differs {
            self.near |= fit.near_keys;
            self.fitting |= fit.fitting_keys;
            self.mistyped |= fit.mistyped_keys;
            self.allowed_twice |= self.allowed_once & !fit.mistyped_keys;
            self.allowed_once |= !fit.mistyped_keys;
            let [best, second] = self.best_hints;
            self.best_hints = [best.max(fit.hints), second.max(best.min(fit.hints))];
        }
    }

    /// The keys that no branch declares, and that are close to one which a branch lacks.
    pub fn slips(&self) -> u32 {
        self.near & !self.known
    }

    /// Whether it could make another branch the closest.
    pub fn casts_doubt_on(&self, closest: &Fit) -> bool {
        self.slips() != 0 || self.contradicts(closest)
    }

    /// A member whose JSON type is right in another branch works like a tag, unless a real tag, or
    /// a pattern or list of values that no other branch meets, speaks for this one.
    fn contradicts(&self, fit: &Fit) -> bool {
        fit.mistyped_keys & self.fitting != 0 && !fit.tag_agrees && fit.hints <= self.best_hints[1]
    }

    /// The position of a member whose JSON type only this branch allows.
    pub fn decider(&self, fit: &Fit) -> Option<u32> {
        let deciding = fit.fitting_keys & self.mistyped & !self.allowed_twice;
        (deciding != 0 && !fit.tag_differs).then(|| deciding.trailing_zeros())
    }
}

impl Fit {
    pub fn passes(&self) -> bool {
        self.faults == 0
    }

    /// Adds what another check found on the same value.
    #[inline]
    pub fn join(&mut self, other: &Fit) {
        self.known_keys |= other.known_keys;
        self.mistyped_keys |= other.mistyped_keys;
        self.fitting_keys = (self.fitting_keys | other.fitting_keys) & !self.mistyped_keys;
        self.near_keys |= other.near_keys;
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
        let bit = if position < WEIGHED_MEMBERS { 1 << position } else { 0 };
        match child.refused_by {
            Selector::Type => self.mistyped_keys |= bit,
            Selector::None | Selector::Pattern => self.fitting_keys |= bit,
            _ => {}
        }
        self.fitting_keys &= !self.mistyped_keys;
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

    pub fn distance(&self, survey: &Survey) -> Distance {
        let tag_differs = self.tag_differs || survey.contradicts(self);
        let slips = (self.near_keys & survey.slips()).count_ones() as i32;
        // In a closed object a slip makes two wrong keys: one is missing, and one is forbidden.
        let is_only_misspelt = slips > 0 && i32::from(self.wrong_keys) <= 2 * slips;
        let grounds = match self.refused_by {
            Selector::Never => Grounds::Impossible,
            Selector::Type | Selector::Const | Selector::Enum => Grounds::Nothing,
            _ if tag_differs => Grounds::Type,
            _ => match (self.tag_agrees, self.has_required_key && self.wrong_keys == 0) {
                (true, true) => Grounds::TagAndKeys,
                (true, false) => Grounds::Tag,
                (false, true) => Grounds::Keys,
                (false, false) if is_only_misspelt => Grounds::NearKeys,
                (false, false) => Grounds::Type,
            },
        };
        if grounds >= Grounds::Nothing {
            return Distance { grounds, evidence: Reverse(0), faults: 0, depth: Reverse(0) };
        }
        let evidence = 2 * (self.known_keys.count_ones() as i32 + i32::from(self.hints))
            - 3 * i32::from(self.wrong_keys)
            - 4 * i32::from(tag_differs)
            + 5 * slips;
        let (faults, depth) = (self.faults, Reverse(self.depth));
        Distance { grounds, evidence: Reverse(evidence), faults, depth }
    }
}

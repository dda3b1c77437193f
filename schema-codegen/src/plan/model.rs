//! The validators, as data for the emitter. Equal functions are one function.

use crate::analyze::Bound;
use crate::graph::{DataRule, Format, Integer, Literal, PatternId, UserKeyword};
use schema_runtime::__private::{Kind, Kinds, Num};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FunctionId(pub usize);

#[derive(Debug, Default)]
pub(crate) struct Plan {
    pub functions: Vec<Function>,
}

impl Plan {
    /// The JSON types that pass whatever their value.
    pub fn free_kinds(&self, check: Check) -> Kinds {
        match check {
            Check::Kinds(kinds) => kinds,
            Check::Call(id) => match self.functions[id.0].body {
                Body::ByKind { free, .. } => free,
                Body::Every(_) => Kinds::NONE,
            },
            Check::Integer => Kinds::NONE,
        }
    }

    pub fn is_bounded(&self, check: Check) -> bool {
        !matches!(check, Check::Call(id) if !self.functions[id.0].is_bounded)
    }
}

#[derive(Debug)]
pub(crate) struct Function {
    pub body: Body,
    /// Whether it could take exponential time without remembering its results.
    pub is_remembered: bool,
    /// Whether all that it calls is shallow, without a cycle and without remembered results.
    pub is_bounded: bool,
    /// Whether it leads to a `$data` rule, whose pointer may start at its value.
    pub leads_to_data: bool,
}

/// How one value is validated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Check {
    /// Any value of these types.
    Kinds(Kinds),
    Integer,
    Call(FunctionId),
}

impl Check {
    pub const ANY: Check = Check::Kinds(Kinds::ALL);
    pub const NEVER: Check = Check::Kinds(Kinds::NONE);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Body {
    /// The types in `free` pass, those with a step must pass it, and the others fail.
    ByKind { free: Kinds, steps: Vec<(Kind, Step)> },
    /// One after the other, where merging them would make too many functions.
    Every(Vec<Check>),
}

/// How a value of one JSON type is validated.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Scalar(ScalarTest),
    Array(ArrayPass),
    Object(Box<ObjectPass>),
    /// The first that passes is enough.
    FirstOf(Vec<Check>),
    /// Looks ahead for a tag, then makes the one pass that its case needs.
    Dispatch(String, Cases<Check>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cases<T> {
    pub named: Vec<(Vec<Literal>, T)>,
    pub other: T,
    pub absent: T,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScalarTest {
    /// Parts that occur many times and are evaluated once, in order.
    pub shared: Vec<Formula>,
    pub formula: Formula,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ArrayPass {
    pub prefix: Vec<Check>,
    pub rest: Check,
    pub counts: bool,
    pub after: Formula,
}

/// One visit to each member, and then a formula over what was noted on the way.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ObjectPass {
    pub named: Vec<(Vec<String>, Visit)>,
    /// For the keys that are not named.
    pub patterns: Vec<(PatternId, Check)>,
    /// For the keys that are not named and match none of the patterns beside the check.
    pub others: Vec<(Vec<PatternId>, Check)>,
    pub names: Option<ScalarTest>,
    /// Whether `names` must run on the named keys too.
    pub tests_every_name: bool,
    /// The keys whose presence is noted, by their bit.
    pub bits: Vec<String>,
    /// The keys whose place is noted, by their bookmark.
    pub bookmarks: Vec<String>,
    pub counts: bool,
    pub after: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Visit {
    pub check: Check,
    /// Notes that the key is there.
    pub bit: Option<usize>,
    /// Notes where its value is.
    pub bookmark: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    All(Vec<Formula>),
    Any(Vec<Formula>),
    One(Vec<Formula>),
    Not(Box<Formula>),
    If(Box<[Formula; 3]>),
    Switch(TagPlace, Box<Cases<Formula>>),
    Shared(usize),
    Values(Vec<Literal>),
    Integer(Integer),
    Bound(Bound, Num),
    MultipleOf(Num),
    MinLength(u64),
    MaxLength(u64),
    Pattern(PatternId),
    Format(Format),
    User(UserKeyword),
    Data(DataRule),
    MinItems(u64),
    MinMembers(u64),
    Unique,
    Contains {
        check: Check,
        min: u64,
        max: Option<u64>,
    },
    /// All these bits are set.
    Seen(Vec<usize>),
    /// The bookmarked member passes, or is absent.
    Member(usize, Check, Polarity),
    /// Another pass over the same value.
    Again(Check, Polarity),
    /// A last pass, over the members or items that nothing evaluated.
    Leftovers(Vec<(Formula, Evaluated)>, Check),
}

/// Whether the failure of a part can make the whole pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Polarity {
    Positive,
    Mixed,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TagPlace {
    Bookmark(usize),
    Path(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Evaluated {
    pub everything: bool,
    pub keys: Vec<String>,
    pub patterns: Vec<PatternId>,
    pub prefix: usize,
    pub contains: Vec<Check>,
}

impl Formula {
    pub const TRUE: Formula = Formula::All(Vec::new());
    pub const FALSE: Formula = Formula::Any(Vec::new());

    /// The formulas directly inside this one.
    pub fn parts(&self) -> Vec<&Formula> {
        match self {
            Formula::All(parts) | Formula::Any(parts) | Formula::One(parts) => {
                parts.iter().collect()
            }
            Formula::Not(inner) => vec![inner],
            Formula::If(parts) => parts.iter().collect(),
            Formula::Switch(_, cases) => cases
                .named
                .iter()
                .map(|(_, case)| case)
                .chain([&cases.other, &cases.absent])
                .collect(),
            Formula::Leftovers(covers, _) => covers.iter().map(|(guard, _)| guard).collect(),
            _ => Vec::new(),
        }
    }

    /// Puts the tests of bits first, as one mask.
    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let (mut bits, mut kept) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                part if part == Formula::FALSE => return part,
                Formula::All(inner) => kept.extend(inner),
                Formula::Seen(more) => bits.extend(more),
                part => kept.push(part),
            }
        }
        if !bits.is_empty() {
            kept.insert(0, Formula::Seen(bits));
        }
        if kept.len() == 1 { kept.remove(0) } else { Formula::All(kept) }
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut kept: Vec<Formula> =
            parts.into_iter().filter(|part| *part != Formula::FALSE).collect();
        if kept.contains(&Formula::TRUE) {
            return Formula::TRUE;
        }
        if kept.len() == 1 { kept.remove(0) } else { Formula::Any(kept) }
    }

    pub fn negated(self) -> Formula {
        match self {
            Formula::Not(inner) => *inner,
            formula if formula == Formula::TRUE => Formula::FALSE,
            formula if formula == Formula::FALSE => Formula::TRUE,
            formula => Formula::Not(Box::new(formula)),
        }
    }

    pub fn condition(test: Formula, then: Formula, otherwise: Formula) -> Formula {
        if test == Formula::TRUE || then == otherwise {
            then
        } else if test == Formula::FALSE {
            otherwise
        } else if otherwise == Formula::TRUE {
            Formula::any([test.negated(), then])
        } else if otherwise == Formula::FALSE {
            Formula::all([test, then])
        } else if then == Formula::TRUE {
            Formula::any([test, otherwise])
        } else if then == Formula::FALSE {
            Formula::all([test.negated(), otherwise])
        } else {
            Formula::If(Box::new([test, then, otherwise]))
        }
    }
}

//! The report functions, as data for the emitter. Each rule is one call on the runtime's `Report`.

use crate::analyze::Bound;
use crate::graph::{DataRule, Format, Literal, NodeId, PatternId, Types, UserKeyword};
use crate::lower::TypeId;
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Num, Occasion};

/// Where a keyword is written: `document#pointer`.
pub(crate) type At = String;
pub(crate) type Rules = Vec<Rule>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ReportId(pub usize);

#[derive(Debug, Default)]
pub(crate) struct Reports {
    pub functions: Vec<ReportFunction>,
    pub of_type: FxHashMap<TypeId, Rules>,
    /// For the enum of an object's cases, the rules of each variant's fields.
    pub of_variant: FxHashMap<(TypeId, usize), Rules>,
}

#[derive(Debug)]
pub(crate) struct ReportFunction {
    /// The schema that it applies, unless that is written nowhere.
    pub node: Option<NodeId>,
    pub rules: Rules,
}

#[derive(Clone, Debug)]
pub(crate) enum Rule {
    Never(At),
    Types(At, Types),
    Values(At, Vec<Literal>),
    Bound(At, Bound, Num),
    MultipleOf(At, Num),
    /// The least length of a string, or the fewest items or members.
    MinSize(At, Kind, u64),
    MaxSize(At, Kind, u64),
    Pattern(At, PatternId),
    Format(At, Format),
    Keyword(At, UserKeyword),
    Data(At, DataRule),
    /// Has the report note the containers that `$data` pointers start from.
    KeepTrail,

    Prefix(Vec<Rules>),
    /// The items from this index on.
    Items(usize, Rules),
    NoMoreItems(At, usize),
    Unique(At),
    Contains {
        min: (At, u64),
        max: Option<(At, u64)>,
        evaluates: bool,
        /// The items that count, in words. Empty where none are found.
        wanted: String,
        rules: Rules,
    },
    UnevaluatedItems(Rules),

    Required(At, Vec<String>),
    /// The keys that one key requires.
    Requires(At, String, Vec<String>),
    Property(String, Rules),
    /// One pass over the members. `rest` is for those that have no name or pattern here.
    Members {
        named: Vec<(String, Rules)>,
        patterns: Vec<(At, PatternId, Rules)>,
        rest: Rules,
    },
    /// Says that the member falls under a rule for all the rest.
    Additional,
    /// Says that no keyword evaluates the member.
    Unevaluated,
    /// Refuses the member.
    Forbid(At, Declared),
    Names(Rules),
    UnevaluatedMembers(Rules),
    /// Notes what the rules evaluate.
    Track(Rules),
    /// The rules of a schema that has messages of its own.
    Worded(At, Vec<(Occasion<String>, String)>, Rules),

    /// With what it asks of the values of one JSON type, in words.
    Not(At, Option<(Kind, String)>, Rules),
    Condition {
        test: Rules,
        then: Rules,
        otherwise: Rules,
    },
    /// A condition whose test must hold.
    Provided {
        test: Rules,
        then: Rules,
    },
    Implies {
        premise: Rules,
        conclusion: Rules,
    },
    /// Stands first among the rules of a `then` or an `else`.
    Bearing(Bearing),
    /// Rules that apply if a key is present.
    Dependent(String, Rules),
    Union {
        at: At,
        is_exclusive: bool,
        names: Vec<String>,
        tag: Option<TagCases>,
        /// That of the tag.
        bearing: Option<Bearing>,
        branches: Vec<Rules>,
    },
    /// The values that the tag at a path may have.
    Tag(At, Vec<String>, Vec<Literal>),

    Call(ReportId),
    /// A call that one value may reach in several ways.
    Shared(ReportId),
    /// Rules that a reference at `from` leads to.
    Refer {
        from: At,
        to: At,
        rules: Rules,
    },

    OfKind(Kind, Rules),
    /// Rules that apply only if those before have found nothing.
    IfUnexplained(Rules),
    /// A branch for each case, one for other values and one for an absent tag.
    ByTag(TagCases, Vec<Rules>),
    /// A branch for each test, and one for when none holds.
    ByTest {
        tests: Vec<Rules>,
        branches: Vec<Rules>,
    },
    /// The rules of the enum that holds some members of this object.
    Part(TypeId),
    /// Those of the fields of one of its variants.
    Variant(TypeId, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct TagCases {
    pub path: Vec<String>,
    /// For each branch the values that it allows. With none listed, it may allow any.
    pub values: Vec<Vec<Literal>>,
}

/// The keys that a closed object takes.
#[derive(Clone, Debug)]
pub(crate) struct Declared {
    /// Between spaces, and without those that have one.
    pub keys: String,
    pub patterns: Vec<String>,
}

/// The members that a tag or a condition makes a difference to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bearing {
    /// Whether `members` are the only such ones, or the only exceptions.
    pub is_only: bool,
    pub members: Vec<String>,
    /// The keys that every case requires.
    pub always_required: Vec<String>,
}

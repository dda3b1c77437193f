//! The lints, by their stable codes. docs/lints.md describes each.

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(super) enum Code {
            $($variant,)*
        }

        /// What the options `allow` and `deny` take.
        pub(crate) const CODES: &[&str] = &[$($name,)*];
    };
}

codes! {
    NotASchema = "not-a-schema",
    DuplicateKey = "duplicate-key",
    DuplicateValue = "duplicate-value",
    MisspeltKeyword = "misspelt-keyword",
    MisspeltName = "misspelt-name",
    KeywordOfAnotherDraft = "keyword-of-another-draft",
    NonstandardKeyword = "nonstandard-keyword",
    KeywordBesideRef = "keyword-beside-ref",
    KeywordInsideProperties = "keyword-inside-properties",
    MissingProperties = "missing-properties",
    PatternAsName = "pattern-as-name",
    IncompleteKeyword = "incomplete-keyword",
    SchemaAsValue = "schema-as-value",
    InapplicableKeyword = "inapplicable-keyword",
    MissingType = "missing-type",
    IneffectiveRule = "ineffective-rule",
    SingleItemTuple = "single-item-tuple",
    OptionalPositions = "optional-positions",
    IfWithoutRequired = "if-without-required",
    NotWithoutRequired = "not-without-required",
    BooleanAsConst = "boolean-as-const",
    ConstantCondition = "constant-condition",
    NotRequiredTogether = "not-required-together",
    IfInUnion = "if-in-union",
    OverlappingOneOf = "overlapping-one-of",
    VacuousAnyOf = "vacuous-any-of",
    CatchAllBranch = "catch-all-branch",
    TagWithoutBranch = "tag-without-branch",
    UnlinkedTag = "unlinked-tag",
    PartialKeyGroup = "partial-key-group",
    DeadBranch = "dead-branch",
    WrongLevel = "wrong-level",
    UndeclaredProperty = "undeclared-property",
    ClosedObjectBlind = "closed-object-blind",
    CountIncludesOthers = "count-includes-others",
    RequiredButForbidden = "required-but-forbidden",
    ConflictingProperty = "conflicting-property",
    Unsatisfiable = "unsatisfiable",
    EmptyRange = "empty-range",
    ImpossibleValue = "impossible-value",
    NullRejected = "null-rejected",
    PatternMatchesEverything = "pattern-matches-everything",
    HalfAnchoredPattern = "half-anchored-pattern",
    MalformedPattern = "malformed-pattern",
    UnanchoredPattern = "unanchored-pattern",
    DanglingPointer = "dangling-pointer",
    PointerToWrongType = "pointer-to-wrong-type",
    InvalidDefault = "invalid-default",
    InvalidExample = "invalid-example",
    InvalidErrorMessage = "invalid-error-message",
    UnusedDefinition = "unused-definition",
}

impl Code {
    pub fn name(self) -> &'static str {
        CODES[self as usize]
    }

    /// Whether it came after edition 2, so that no build of that time can have denied it.
    pub fn is_newer(self) -> bool {
        use Code::{IneffectiveRule, MissingType, OptionalPositions, PartialKeyGroup, UnlinkedTag};
        matches!(
            self,
            MissingType | IneffectiveRule | OptionalPositions | UnlinkedTag | PartialKeyGroup
        ) || self == Code::InvalidErrorMessage
    }

    /// Whether all its findings are notes.
    pub fn is_note(self) -> bool {
        matches!(
            self,
            Code::OptionalPositions
                | Code::VacuousAnyOf
                | Code::UnlinkedTag
                | Code::PartialKeyGroup
                | Code::UnanchoredPattern
        )
    }
}

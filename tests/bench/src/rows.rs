//! What is compared with what.

/// One way to do a row's work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    /// Our `is_valid_json`.
    IsValidJson,
    /// Our `is_valid`.
    IsValid,
    /// Our `validate`.
    Validate,
    /// Our `from_json`.
    FromJson,
    /// Our `from_json`, with `unknown_fields = ignore`.
    FromJsonIgnore,
    /// Our types through `serde_json::from_str`.
    Deserialize,
    /// Corvus's `validate_json`.
    CorvusText,
    /// Corvus's `is_valid`.
    CorvusValue,
    /// The `jsonschema` macro's `is_valid`.
    MacroValue,
    /// The `jsonschema` macro's `iter_errors`.
    MacroErrors,
    /// typify's types through `serde_json::from_str`.
    Typify,
    /// Parse a `Value`, validate it with Corvus, and read typify's types from it.
    ThreeSteps,
    /// Parse a `Value`, validate it with Corvus, and call our `from_value`, which checks again.
    ThreeStepsOurTypes,
}

/// The documents that a row runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// Every document of the set.
    Valid,
    /// The documents that are objects and that the peer can read.
    Typed,
    /// Seeded mutations that the `jsonschema` macro refuses.
    Invalid,
    /// Each of the two unions reads documents of all its own cases.
    Union,
    /// Both unions read the documents of the small one.
    SmallUnion,
}

impl Input {
    pub fn is_union(self) -> bool {
        matches!(self, Input::Union | Input::SmallUnion)
    }
}

/// One comparison.
#[derive(Debug)]
pub struct Row {
    /// The name that `--rows` takes.
    pub name: &'static str,
    /// What is compared.
    pub title: &'static str,
    /// Our side.
    pub ours: Side,
    /// The peers; for each set, the fastest counts.
    pub peers: &'static [Side],
    /// The documents.
    pub input: Input,
    /// The least geometric mean of the peer's time over ours that meets the goal.
    pub goal: f64,
    /// The least ratio that any one set may have.
    pub floor: Option<f64>,
}

impl Row {
    /// Our side, then the peers.
    pub fn sides(&self) -> impl Iterator<Item = Side> + Clone {
        std::iter::once(self.ours).chain(self.peers.iter().copied())
    }
}

/// Every comparison.
pub const ROWS: &[Row] = &[
    Row {
        name: "text",
        title: "`is_valid_json` against Corvus `validate_json`",
        ours: Side::IsValidJson,
        peers: &[Side::CorvusText],
        input: Input::Valid,
        goal: 1.5,
        floor: Some(1.0),
    },
    Row {
        name: "value",
        title: "`is_valid` against the faster of the `jsonschema` macro and Corvus",
        ours: Side::IsValid,
        peers: &[Side::MacroValue, Side::CorvusValue],
        input: Input::Valid,
        goal: 1.25,
        floor: Some(0.85),
    },
    Row {
        name: "ignore",
        title: "`from_json`, unknown fields ignored, against typify's types, not validated",
        ours: Side::FromJsonIgnore,
        peers: &[Side::Typify],
        input: Input::Typed,
        goal: 1.0,
        floor: None,
    },
    Row {
        name: "lossless",
        title: "`from_json` against a `Value`, Corvus, then `from_value` into typify's types",
        ours: Side::FromJson,
        peers: &[Side::ThreeSteps],
        input: Input::Typed,
        goal: 2.0,
        floor: None,
    },
    Row {
        name: "serde",
        title: "`Deserialize` against a `Value`, Corvus, then `from_value` into typify's types",
        ours: Side::Deserialize,
        peers: &[Side::ThreeSteps],
        input: Input::Typed,
        goal: 1.2,
        floor: None,
    },
    Row {
        name: "lossless-own",
        title: "`from_json` against a `Value`, Corvus, then our own `from_value`",
        ours: Side::FromJson,
        peers: &[Side::ThreeStepsOurTypes],
        input: Input::Typed,
        goal: 2.0,
        floor: None,
    },
    Row {
        name: "serde-own",
        title: "`Deserialize` against a `Value`, Corvus, then our own `from_value`",
        ours: Side::Deserialize,
        peers: &[Side::ThreeStepsOurTypes],
        input: Input::Typed,
        goal: 1.2,
        floor: None,
    },
    Row {
        name: "errors",
        title: "`validate` on invalid documents against the `jsonschema` macro's `iter_errors`",
        ours: Side::Validate,
        peers: &[Side::MacroErrors],
        input: Input::Invalid,
        goal: 1.0,
        floor: None,
    },
    Row {
        name: "dispatch-text",
        title: "`is_valid_json` on a union of 500 tags against one of 5, on the same documents",
        ours: Side::IsValidJson,
        peers: &[],
        input: Input::SmallUnion,
        goal: 1.0 / 1.5,
        floor: None,
    },
    Row {
        name: "dispatch-value",
        title: "`is_valid` on a union of 500 tags against one of 5, on the same documents",
        ours: Side::IsValid,
        peers: &[],
        input: Input::SmallUnion,
        goal: 1.0 / 1.5,
        floor: None,
    },
    Row {
        name: "union-text",
        title: "`is_valid_json` on a union of 500 tags against one of 5, all cases in turn",
        ours: Side::IsValidJson,
        peers: &[],
        input: Input::Union,
        goal: 1.0 / 1.5,
        floor: None,
    },
    Row {
        name: "union-value",
        title: "`is_valid` on a union of 500 tags against one of 5, all cases in turn",
        ours: Side::IsValid,
        peers: &[],
        input: Input::Union,
        goal: 1.0 / 1.5,
        floor: None,
    },
];

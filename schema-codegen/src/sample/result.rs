//! What is asked of the sampler, and what it gives back.

use std::fmt;

/// Which documents [`Builder::sample`](crate::Builder::sample) makes.
///
/// The default is a few valid documents for the root, which together use every variant and every
/// optional member.
#[derive(Clone, Debug, Default)]
pub struct Sampling {
    pub(crate) selector: Option<String>,
    pub(crate) invalid: bool,
    pub(crate) count: Option<usize>,
    pub(crate) seed: u64,
}

impl Sampling {
    /// The default.
    pub fn new() -> Sampling {
        Sampling::default()
    }

    /// Samples the selected schema in place of the root, as `--type` does.
    #[must_use]
    pub fn of_type(self, selector: impl Into<String>) -> Sampling {
        Sampling { selector: Some(selector.into()), ..self }
    }

    /// Makes invalid documents, which each break one rule.
    #[must_use]
    pub fn invalid(self, invalid: bool) -> Sampling {
        Sampling { invalid, ..self }
    }

    /// Makes this many: the first of the usual documents, and then random ones. There are fewer if
    /// no more can be found that differ.
    #[must_use]
    pub fn count(self, count: usize) -> Sampling {
        Sampling { count: Some(count), ..self }
    }

    /// The same seed gives the same documents on any machine. The default is 0.
    #[must_use]
    pub fn seed(self, seed: u64) -> Sampling {
        Sampling { seed, ..self }
    }
}

/// Documents that have been validated against their schema.
#[derive(Clone, Debug)]
pub struct Samples {
    pub(super) documents: Vec<Sample>,
    pub(super) unreached: Vec<Unreached>,
    pub(super) variants: Share,
    pub(super) unchecked: Vec<String>,
    pub(super) is_cut_short: bool,
    /// Whether the search ended before it had tried to reach everything.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) has_untried: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Share {
    pub reached: usize,
    pub total: usize,
}

impl Samples {
    /// No two are the same.
    pub fn documents(&self) -> &[Sample] {
        &self.documents
    }

    /// The variants and members that no document uses, without those inside them. For invalid
    /// documents, the rules that none breaks alone.
    pub fn unreached(&self) -> &[Unreached] {
        &self.unreached
    }

    /// How many variants the schema has: branches of `oneOf` and `anyOf`, outcomes of an `if`,
    /// dependent schemas, and the entries of an `enum` or a `type` that has several.
    pub fn variants(&self) -> usize {
        self.variants.total
    }

    /// How many of those a valid document uses.
    pub fn variants_reached(&self) -> usize {
        self.variants.reached
    }

    /// The formats and keywords that apply to a document, and that only your own functions check.
    pub fn unchecked(&self) -> &[String] {
        &self.unchecked
    }

    /// Whether the search ended at its limit of effort.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }
}

/// One document. It displays as its JSON.
#[derive(Clone, Debug)]
pub struct Sample {
    pub(super) json: String,
    pub(super) error: Option<schema_runtime::Error>,
}

impl Sample {
    /// The document, on one line.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// The one error of an invalid document.
    pub fn error(&self) -> Option<&schema_runtime::Error> {
        self.error.as_ref()
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.json)
    }
}

/// A part of the schema for which no document was found. There may still be one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreached {
    pub(super) location: String,
    pub(super) what: String,
}

impl Unreached {
    /// As in an error: the file, unless it is the first, then `#` and a JSON pointer.
    pub fn location(&self) -> &str {
        &self.location
    }
}

impl fmt::Display for Unreached {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.what)
    }
}

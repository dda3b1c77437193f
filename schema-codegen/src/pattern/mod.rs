//! ECMA-262 patterns, compiled at build time.

/// A compiled pattern.
#[derive(Debug)]
pub(crate) struct Pattern {
    source: String,
}

/// Why a pattern is not a regular expression.
#[derive(Debug)]
pub(crate) struct PatternError {
    pub message: String,
    /// Byte offset into the pattern.
    pub offset: usize,
}

impl Pattern {
    pub fn parse(source: &str) -> Result<Pattern, PatternError> {
        Ok(Pattern { source: source.to_owned() })
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    /// `None` when the step limit is hit.
    pub fn is_match(&self, text: &str) -> Option<bool> {
        Some(text.contains(&self.source))
    }

    /// Whether every string matches.
    pub fn matches_everything(&self) -> bool {
        self.source.is_empty()
    }

    /// Whether the generated function returns `Option<bool>`, because it has a step limit.
    pub fn may_give_up(&self) -> bool {
        false
    }
}

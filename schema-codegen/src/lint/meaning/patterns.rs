//! Lints on regular expressions.

use super::Linter;
use super::scene::Scene;
use crate::graph::{NodeId, PatternId};
use crate::lint::finding::Spot;
use crate::lint::words::quoted;
use crate::lint::{Code, Finding};

impl Linter<'_> {
    pub(super) fn check_patterns(&mut self, id: NodeId) {
        let node = self.node(id);
        if let Some(pattern) = node.string.pattern {
            self.check_pattern(id, pattern, self.spot(id).join("pattern"));
        }
        for (pattern, schema) in &node.object.patterns {
            self.check_pattern(id, *pattern, self.spot(*schema));
        }
    }

    fn check_pattern(&mut self, id: NodeId, pattern: PatternId, spot: Spot) {
        let pattern = &self.graph[pattern];
        let source = pattern.source();
        let (shown, options) = (quoted(source), alternatives(source));
        let starts = |option: &&str| option.trim_start_matches(['(', '?', ':']).starts_with('^');
        let ends = |option: &&str| option.trim_end_matches(')').ends_with('$');
        // `.*` and its like say "anything" on purpose.
        let is_wildcard = source.chars().all(|c| ".*+?^$()".contains(c))
            || source.contains("\\s\\S")
            || source.contains("\\S\\s");
        let finding = if source.contains('\u{8}') {
            let message =
                "this pattern holds a backspace character, which is what \"\\b\" means in JSON";
            Finding::new(
                Code::MalformedPattern,
                spot,
                message,
                "for a word boundary, write \"\\\\b\"",
            )
        } else if source.starts_with("/^")
            || source.starts_with('/')
                && source.trim_end_matches(['g', 'i', 'm', 'u']).ends_with("$/")
        {
            let message =
                format!("the slashes around {shown} are matched as text, so it never matches");
            Finding::new(
                Code::MalformedPattern,
                spot,
                message,
                "write the pattern without delimiters and flags",
            )
        } else if is_wildcard {
            return;
        } else if !source.contains(".*")
            && ["", "\u{1}", "\u{1}a Z0 é\u{1}"]
                .iter()
                .all(|text| pattern.is_match(text) == Some(true))
            && !source.contains("(?!")
            && !source.contains("[^")
        {
            let message =
                format!("{shown} matches every string, since it can match an empty part of it");
            Finding::new(
                Code::PatternMatchesEverything,
                spot,
                message,
                "anchor it as `^...$`, and use `+` where one character is needed",
            )
        } else if let [first, .., last] = &options[..]
            && starts(first)
            && !ends(first)
            && ends(last)
            && !starts(last)
            && !first.ends_with(".*")
        {
            let message =
                format!("in {shown}, `^` anchors only the first alternative and `$` only the last");
            Finding::new(
                Code::HalfAnchoredPattern,
                spot,
                message,
                "group the alternatives: `^(a|b)$`",
            )
        } else if self.wants_notes && !options.iter().any(|option| starts(option) || ends(option)) {
            if source.starts_with(".*")
                || source == "\\S"
                || self.scenes(id).iter().all(Scene::is_in_test)
            {
                return;
            }
            let message = format!(
                "{shown} is not anchored, so it matches every string that contains a match"
            );
            Finding::new(
                Code::UnanchoredPattern,
                spot,
                message,
                "to match the whole string, write `^...$`",
            )
        } else {
            return;
        };
        self.report(finding);
    }
}

/// The parts of a pattern between the bars that are outside all groups and classes.
fn alternatives(source: &str) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    let (mut depth, mut in_class, mut escaped) = (0_usize, false, false);
    for (at, c) in source.char_indices() {
        match c {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '[' | ']' => in_class = c == '[',
            _ if in_class => {}
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            '|' if depth == 0 => {
                parts.push(&source[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    parts.push(&source[start..]);
    parts
}

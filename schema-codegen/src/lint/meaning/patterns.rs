//! Lints on regular expressions.

use super::Linter;
use super::scene::Scene;
use crate::graph::NodeId;
use crate::lint::words::quoted;
use crate::lint::{Code, Finding};
use crate::pattern::{Pattern, respell};

impl Linter<'_> {
    pub(super) fn check_patterns(&mut self, id: NodeId) {
        let node = self.node(id);
        let own = node.string.pattern.map(|pattern| (pattern, self.spot(id).join("pattern")));
        let keys =
            node.object.patterns.iter().map(|(pattern, schema)| (*pattern, self.spot(*schema)));
        for (pattern, spot) in own.into_iter().chain(keys).collect::<Vec<_>>() {
            let pattern = &self.graph[pattern];
            let Some((code, message, help)) =
                malformed(pattern.source()).or_else(|| too_wide(pattern))
            else {
                continue;
            };
            // A test often looks for a part of a string.
            if !code.is_note() || self.wants_notes && !self.scenes(id).iter().all(Scene::is_in_test)
            {
                self.report(Finding::new(
                    code,
                    spot,
                    format!("{} {message}", quoted(pattern.source())),
                    help,
                ));
            }
        }
    }
}

/// The code, what the pattern does, and the fix.
type Fault = (Code, &'static str, &'static str);

fn malformed(source: &str) -> Option<Fault> {
    let ends_with_delimiter = source.trim_end_matches(['g', 'i', 'm', 'u']).ends_with("$/");
    if source.contains('\u{8}') {
        let message = "holds a backspace, which is what \"\\b\" means in JSON";
        Some((Code::MalformedPattern, message, "for a word boundary, write \"\\\\b\""))
    } else if source.starts_with("/^") || source.starts_with('/') && ends_with_delimiter {
        let message = "never matches, since the slashes around it are matched as text";
        Some((Code::MalformedPattern, message, "write the pattern without delimiters and flags"))
    } else if respell(source).is_some() {
        let message =
            "has an anchor or a class of another dialect, which ECMA-262 reads as plain letters";
        Some((
            Code::MalformedPattern,
            message,
            "write `^`, `$` and ranges; or set the option `lenient`, which reads that dialect",
        ))
    } else {
        None
    }
}

fn too_wide(pattern: &Pattern) -> Option<Fault> {
    let source = pattern.source();
    // These say "anything" or "somewhere" on purpose.
    if source.chars().all(|c| ".*+?^$()".contains(c))
        || source.trim_start_matches(['^', '(']).starts_with(".*")
        || source.contains("\\s\\S")
        || source.contains("\\S\\s")
        || source == "\\S"
    {
        return None;
    }
    let starts = |option: &&str| option.trim_start_matches(['(', '?', ':']).starts_with('^');
    let ends = |option: &&str| option.trim_end_matches(')').ends_with('$');
    let repeats_last =
        source.ends_with(['+', '*', '}']) && !source.ends_with(".*") && !source.ends_with(".+");
    match &alternatives(source)[..] {
        _ if pattern.matches_everything() => Some((
            Code::PatternMatchesEverything,
            "matches every string, since it can match an empty part of it",
            "anchor it as `^...$`, and use `+` where one character is needed",
        )),
        [first, .., last]
            if starts(first)
                && !ends(first)
                && ends(last)
                && !starts(last)
                && !first.ends_with(".*") =>
        {
            Some((
                Code::HalfAnchoredPattern,
                "anchors only its first alternative at the start, and only its last at the end",
                "group the alternatives: `^(a|b)$`",
            ))
        }
        options if !options.iter().any(ends) && (repeats_last || !options.iter().any(starts)) => {
            Some((
                Code::UnanchoredPattern,
                "is not anchored at both ends, so it also matches a part of a longer string",
                "to match the whole string, write `^...$`",
            ))
        }
        _ => None,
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

//! Patterns in the dialects of Java, Python, Ruby, Go and PCRE, respelled in ECMA-262.

const POSIX_CLASSES: [(&str, &str); 14] = [
    ("alnum", "0-9A-Za-z"),
    ("alpha", "A-Za-z"),
    ("ascii", r"\x00-\x7F"),
    ("blank", r"\t\x20"),
    ("cntrl", r"\x00-\x1F\x7F"),
    ("digit", "0-9"),
    ("graph", "!-~"),
    ("lower", "a-z"),
    ("print", r"\x20-~"),
    ("punct", r"!-/:-@\[-`\{-~"),
    ("space", r"\t-\r\x20"),
    ("upper", "A-Z"),
    ("word", r"0-9A-Z_a-z"),
    ("xdigit", "0-9A-Fa-f"),
];

/// Java's names for POSIX classes, where Unicode has no property of that name.
const JAVA_CLASSES: [&str; 5] = ["Alnum", "Blank", "Graph", "Print", "XDigit"];

/// The ECMA-262 spelling of a pattern. `None` if it has nothing of another dialect.
///
/// A possessive quantifier or an atomic group becomes a plain one, which matches at least as much.
pub(crate) fn respell(source: &str) -> Option<String> {
    let is_multiline = source
        .split("(?")
        .skip(1)
        .any(|after| after.chars().take_while(char::is_ascii_lowercase).any(|flag| flag == 'm'));
    let mut scan = Scan { rest: source, is_multiline, ..Scan::default() };
    while let Some(first) = scan.rest.chars().next() {
        let was_quantifier = std::mem::take(&mut scan.after_quantifier);
        if was_quantifier && scan.eat("+") || scan.foreign().is_some() {
            continue;
        }
        scan.copy(first);
    }
    (scan.out != source).then_some(scan.out)
}

#[derive(Default)]
struct Scan<'a> {
    rest: &'a str,
    out: String,
    is_multiline: bool,
    in_class: bool,
    after_quantifier: bool,
}

impl<'a> Scan<'a> {
    /// Respells the construct that starts here, if it is of another dialect.
    fn foreign(&mut self) -> Option<()> {
        let spelling = if let Some(ranges) = self.named_class() {
            if self.in_class { ranges } else { format!("[{ranges}]") }
        } else if let Some(digits) = self.enclosed(r"\x{", "}") {
            format!(r"\u{{{digits}}}")
        } else if self.eat(r"\Q") {
            let (quoted, rest) = self.rest.split_once(r"\E").unwrap_or((self.rest, ""));
            self.rest = rest;
            let escape = |c: char| c.is_ascii_punctuation().then_some('\\').into_iter().chain([c]);
            quoted.chars().flat_map(escape).collect()
        } else if self.in_class {
            return None;
        } else if self.eat(r"\A") {
            self.anchor('^')
        } else if self.eat(r"\Z") || self.eat(r"\z") {
            self.anchor('$')
        } else if self.eat("(?P<") {
            "(?<".to_owned()
        } else if self.eat("(?>") {
            "(?:".to_owned()
        } else if let Some(name) = self.enclosed("(?P=", ")") {
            format!(r"\k<{name}>")
        } else {
            self.enclosed("(?#", ")").map(|_| String::new())?
        };
        self.out += &spelling;
        Some(())
    }

    /// The ranges of `[:alpha:]`, `[:^alpha:]` or `\p{Alnum}`.
    fn named_class(&mut self) -> Option<String> {
        let ranges = |name: &str| {
            let found = POSIX_CLASSES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
            found.map(|(_, ranges)| (*ranges).to_owned())
        };
        let start = self.rest;
        let found = if let Some(name) = self.enclosed(r"\p{", "}") {
            ranges(name).filter(|_| JAVA_CLASSES.contains(&name))
        } else {
            let name = self.enclosed("[:", ":]").filter(|_| self.in_class);
            name.and_then(|name| match name {
                "^digit" => Some(r"\D".to_owned()),
                "^space" => Some(r"\S".to_owned()),
                "^word" => Some(r"\W".to_owned()),
                _ => ranges(name),
            })
        };
        if found.is_none() {
            self.rest = start;
        }
        found
    }

    fn anchor(&self, sign: char) -> String {
        if self.is_multiline { format!("(?-m:{sign})") } else { sign.to_string() }
    }

    fn copy(&mut self, first: char) {
        let is_count = |inner: &str| inner.bytes().all(|b| b.is_ascii_digit() || b == b',');
        let start = self.rest;
        if [r"\p{", r"\P{", r"\u{"].iter().any(|open| self.enclosed(open, "}").is_some()) {
            // Its braces are no quantifier.
        } else if first == '\\' {
            self.rest = &start[1 + start[1..].chars().next().map_or(0, char::len_utf8)..];
        } else if self.in_class || !self.eat("(?") {
            let count = self.enclosed("{", "}").is_some_and(|n| !n.is_empty() && is_count(n));
            if !count {
                self.rest = &start[first.len_utf8()..];
            }
            self.after_quantifier = !self.in_class && (count || matches!(first, '*' | '+' | '?'));
            self.in_class = if self.in_class { first != ']' } else { first == '[' };
        }
        self.out += &start[..start.len() - self.rest.len()];
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Reads a short text between two marks. A search to the end from every mark would be quadratic.
    fn enclosed(&mut self, open: &str, close: &str) -> Option<&'a str> {
        const LONGEST: usize = 200;
        let after = self.rest.strip_prefix(open)?;
        let mut starts = after.char_indices().take(LONGEST).map(|(at, _)| at);
        let end = starts.find(|at| after[*at..].starts_with(close))?;
        self.rest = &after[end + close.len()..];
        Some(&after[..end])
    }
}

#[cfg(test)]
mod tests {
    use super::respell;
    use crate::pattern::Pattern;

    #[test]
    fn other_dialects_match_what_they_match_at_home() {
        let cases = [
            (r"\A[0-9]{3}\z", "123", "A123z"),
            (r"(?m)\Aa$", "a\nb", "b\na"),
            (r"^[-a-z]+\Z", "my-post", "my-postZ"),
            (r"^[a-z]++([-_]?+[a-z]{1,2}+)*+$", "ab-cd", "-"),
            (r"^[[:alpha:][:punct:]]+$", "a[`{~", "a1"),
            (r"^[^[:^digit:]]\p{XDigit}$", "1f", "af"),
            (r"^(?P<x>a|b)(?#twice)(?P=x)$", "bb", "ab"),
            (r"^(?>\Qa.*\E)\x{e9}$", "a.*é", "abcé"),
        ];
        for (source, matching, other) in cases {
            let pattern = Pattern::parse(&respell(source).unwrap()).unwrap();
            assert_eq!(pattern.is_match(matching), Some(true), "{source}");
            assert_eq!(pattern.is_match(other), Some(false), "{source}");
        }
    }

    #[test]
    fn ecma_262_is_left_alone() {
        let patterns =
            [r"\\A\++", r"[*+][?+]+", r"\p{L}+\u{61}+", r"[\A(?P<]", "[:alpha:]", "a{b}+", "é\\"];
        assert_eq!(patterns.map(respell), [const { None }; 7]);
    }
}

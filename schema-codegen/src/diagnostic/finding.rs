//! A diagnostic with its place worked out, and how it is printed.

use super::{Diagnostic, Level};
use crate::source::{Excerpt, Position, Sources, Span, is_unprintable};
use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::ops::Range;

/// Messages quote schema text, which may be of any length.
const MAX_MESSAGE: usize = 2000;

/// An error, warning or note about a schema or an option.
///
/// `Display` gives the message with its file, line, column, an excerpt and the help.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    level: Level,
    code: &'static str,
    message: String,
    help: Option<String>,
    pointer: String,
    place: Option<Place>,
    loses_alternative: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    file: String,
    position: Position,
    excerpt: Excerpt,
}

impl Place {
    fn of(span: Span, sources: &Sources, hidden: &[Range<usize>]) -> Place {
        let file = sources[span.file].name.clone();
        Place { file, position: sources.position(span), excerpt: sources.excerpt(span, hidden) }
    }
}

impl Finding {
    pub(crate) fn new(diagnostic: Diagnostic, sources: &Sources) -> Finding {
        Finding::hiding(diagnostic, sources, &[])
    }

    /// Its excerpt shows nothing of the `hidden` ranges of the file.
    pub(crate) fn hiding(
        diagnostic: Diagnostic,
        sources: &Sources,
        hidden: &[Range<usize>],
    ) -> Finding {
        Finding {
            level: diagnostic.level,
            code: diagnostic.code,
            message: one_line(&diagnostic.message),
            help: diagnostic.help.as_deref().map(one_line),
            pointer: diagnostic.pointer,
            loses_alternative: diagnostic.loses_alternative,
            place: diagnostic.span.map(|span| Place::of(span, sources, hidden)),
        }
    }

    pub(crate) fn place_unless_placed(&mut self, span: Span, sources: &Sources) {
        self.place.get_or_insert_with(|| Place::of(span, sources, &[]));
    }

    /// How serious it is, after the `deny` option.
    pub fn level(&self) -> Level {
        self.level
    }

    /// A stable name for its kind, such as `unresolved-ref`.
    pub fn code(&self) -> &str {
        self.code
    }

    /// What is wrong, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to mend it, on one line.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The file at fault. `None` for a wrong option.
    pub fn file(&self) -> Option<&str> {
        self.place.as_ref().map(|place| place.file.as_str())
    }

    /// The line in [`file`](Self::file), from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.position.line)
    }

    /// The column in [`line`](Self::line), in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.position.column)
    }

    /// The JSON pointer of the part at fault, from the root of its file.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// The whole text. With `colour`, it holds ANSI escapes.
    pub(crate) fn render(&self, colour: bool) -> String {
        let label = format!("{}[{}]", self.level, self.code);
        let (label, message) =
            (paint(&label, self.tint(), colour), paint(&self.message, 1, colour));
        format!("{label}: {message}{}", self.details(colour))
    }

    /// The whole text without the level, for when rustc or Cargo prints that.
    pub(crate) fn plain(&self) -> String {
        format!("{} [{}]{}", self.message, self.code, self.details(false))
    }

    /// The lines under the message, each after a line break.
    fn details(&self, colour: bool) -> String {
        let frame = |text: &str| paint(text, BLUE, colour);
        let number = self.line().map(|line| line.to_string()).unwrap_or_default();
        let pad = " ".repeat(number.len().max(1));
        let mut out = String::new();
        // Writing to a `String` cannot fail.
        if let Some(Place { file, position, excerpt }) = &self.place {
            let (arrow, bar, file) = (frame("-->"), frame("|"), one_line(file));
            let marks = paint(&"^".repeat(excerpt.width()), self.tint(), colour);
            let _ = write!(out, "\n{pad}{arrow} {file}:{number}:{}", position.column);
            if !excerpt.text.is_empty() {
                let _ = write!(out, "\n{pad} {bar}\n{} {bar} {}", frame(&number), excerpt.text);
                let _ = write!(out, "\n{pad} {bar} {}{marks}", " ".repeat(excerpt.indent()));
            }
        }
        if let Some(help) = &self.help {
            out += &self.remark("help", help, colour);
        }
        out
    }

    /// One more line under the excerpt, after a line break.
    pub(crate) fn remark(&self, label: &str, text: &str, colour: bool) -> String {
        let pad = " ".repeat(self.line().map_or(1, |line| line.to_string().len()));
        format!("\n{pad} {} {label}: {text}", paint("=", BLUE, colour))
    }

    fn tint(&self) -> u8 {
        match self.level {
            Level::Error => RED,
            Level::Warning => YELLOW,
            Level::Note => GREEN,
        }
    }
}

/// For a diagnostic that has no place in a file.
impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Finding {
        Finding::new(Diagnostic { span: None, ..diagnostic }, &Sources::default())
    }
}

/// The warnings that a build shows: a few of each code, and after them a count of the rest.
pub(crate) fn digest(findings: &[Finding]) -> Vec<Finding> {
    const SHOWN: usize = 3;
    let mut warnings: Vec<_> = findings.iter().filter(|f| f.level == Level::Warning).collect();
    warnings.sort_by_key(|warning| !warning.loses_alternative);
    let (mut shown, mut by_code) = (Vec::new(), BTreeMap::<_, Vec<&Finding>>::new());
    for warning in warnings {
        let same = by_code.entry(warning.code).or_default();
        same.push(warning);
        shown.extend((same.len() <= SHOWN).then(|| warning.clone()));
    }
    for (code, same) in by_code.into_iter().filter(|(_, same)| same.len() > SHOWN) {
        let rest = &same[SHOWN..];
        let mut message = format!("{} more of this code, {} in all", rest.len(), same.len());
        let lost = rest.iter().filter(|warning| warning.loses_alternative);
        let lost: Vec<_> = (lost.filter_map(|warning| warning.place.as_ref()))
            .map(|at| format!("{}:{}:{}", at.file, at.position.line, at.position.column))
            .collect();
        if !lost.is_empty() {
            message += &format!("; an alternative is lost at {}", lost.join(", "));
        }
        let help = format!("`schema-codegen check` lists all, and `allow = \"{code}\"` hides them");
        shown.push(Diagnostic::warning(code, message).help(help).into());
    }
    shown
}

/// The errors among `findings` as one text, to follow the word "error" of a compiler.
pub(crate) fn render_errors(findings: &[Finding]) -> String {
    const SHOWN: usize = 20;
    let errors: Vec<_> = findings.iter().filter(|finding| finding.level == Level::Error).collect();
    let mut blocks: Vec<_> = errors.iter().take(SHOWN).map(|error| error.plain()).collect();
    if errors.len() > SHOWN {
        blocks.push(format!("and {} more; `schema-codegen check` lists all", errors.len() - SHOWN));
    }
    blocks.join("\n\n")
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

const RED: u8 = 31;
const GREEN: u8 = 32;
const YELLOW: u8 = 33;
const BLUE: u8 = 34;

fn paint(text: &str, tint: u8, colour: bool) -> String {
    if colour { format!("\x1b[1;{tint}m{text}\x1b[0m") } else { text.to_owned() }
}

/// Escapes whatever could end a `cargo:` line or drive a terminal.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len().min(MAX_MESSAGE));
    for c in text.chars() {
        if line.len() >= MAX_MESSAGE {
            return line + "...";
        }
        if is_unprintable(c) { line.extend(c.escape_default()) } else { line.push(c) }
    }
    line
}

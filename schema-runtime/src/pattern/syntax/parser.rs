//! Alternatives, groups, quantifiers and references.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Assertion, Tree, fail};
use super::{Class, Dialect, Item, LINE, Quantifier, Reference, Syntax, SyntaxError, Target};

/// Every walk over a tree recurses, so its depth is bounded.
const MAX_NESTING: usize = 100;

#[derive(Clone, Copy, Default)]
struct Flags {
    fold: bool,
    multiline: bool,
    dot_all: bool,
}

pub(super) struct Parser<'a> {
    source: &'a str,
    pub(super) at: usize,
    pub(super) lenient: bool,
    /// Whether the whole pattern has a named group, which decides what `\k` means.
    pub(super) has_names: bool,
    /// The groups in the whole pattern, which decide what `\12` means.
    group_count: usize,
    flags: Flags,
    /// For each open choice, the bytes of its finished alternatives.
    finished: Vec<Range<usize>>,
    /// Where each name was last given.
    names: BTreeMap<String, usize>,
    syntax: Syntax<'a>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a str, dialect: Dialect) -> Self {
        let (group_count, has_names) = count_groups(source.as_bytes());
        Parser {
            source,
            at: 0,
            lenient: dialect == Dialect::Lenient,
            has_names,
            group_count,
            flags: Flags::default(),
            finished: Vec::new(),
            names: BTreeMap::new(),
            syntax: Syntax {
                tree: Tree::Sequence(Vec::new()),
                classes: Vec::new(),
                groups: Vec::new(),
                references: Vec::new(),
            },
        }
    }

    pub(super) fn parse(mut self) -> Result<Syntax<'a>, SyntaxError> {
        self.syntax.tree = self.choice()?;
        if self.peek().is_some() {
            return fail("this `)` closes no group", self.at);
        }
        for reference in &self.syntax.references {
            if matches!(&reference.target, Target::Name(name) if !self.names.contains_key(name)) {
                return fail("no group has this name", reference.offset);
            }
        }
        Ok(self.syntax)
    }

    pub(super) fn rest(&self) -> &'a str {
        self.source.get(self.at..).unwrap_or_default()
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    /// Reads one to `most` digits. A number that is too large becomes the largest.
    pub(super) fn number(&mut self, radix: u32, most: usize) -> Option<u32> {
        let mut value = None;
        for digit in self.rest().chars().take(most).map_while(|c| c.to_digit(radix)) {
            value = Some(value.unwrap_or(0u32).saturating_mul(radix).saturating_add(digit));
            self.at += 1;
        }
        value
    }

    /// Consumes nothing unless `read` succeeds.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let result = read(self);
        if result.is_none() {
            self.at = start;
        }
        result
    }

    fn choice(&mut self) -> Result<Tree, SyntaxError> {
        let start = self.at;
        let mut branches = Vec::new();
        loop {
            self.finished.push(start..self.at);
            let branch = self.sequence()?;
            self.finished.pop();
            let more = self.eat("|");
            if !more && branches.is_empty() {
                return Ok(branch);
            }
            branches.push(branch);
            if !more {
                return Ok(Tree::Choice(branches));
            }
        }
    }

    fn sequence(&mut self) -> Result<Tree, SyntaxError> {
        let mut parts = Vec::new();
        while let Some(first) = self.peek().filter(|c| !matches!(c, '|' | ')')) {
            if first != '(' || !self.bare_flags() {
                parts.push(self.term(first)?);
            }
        }
        Ok(Tree::Sequence(parts))
    }

    fn term(&mut self, first: char) -> Result<Tree, SyntaxError> {
        let atom = self.atom(first)?;
        let start = self.at;
        let Some((min, max)) = self.bounds() else { return Ok(atom) };
        match atom {
            Tree::Look { behind: false, .. } if self.lenient => {}
            Tree::Assert(_) | Tree::Look { .. } => {
                return fail("an assertion cannot repeat", start);
            }
            _ => {}
        }
        if max.is_some_and(|max| max < min) {
            return fail("the bounds of this quantifier are out of order", start);
        }
        Ok(Tree::Repeat(Box::new(atom), Quantifier { min, max, greedy: !self.eat("?") }))
    }

    fn bounds(&mut self) -> Option<(u32, Option<u32>)> {
        self.attempt(|parser| match parser.bump()? {
            '*' => Some((0, None)),
            '+' => Some((1, None)),
            '?' => Some((0, Some(1))),
            '{' => {
                let min = parser.number(10, usize::MAX)?;
                let max = if parser.eat(",") { parser.number(10, usize::MAX) } else { Some(min) };
                parser.eat("}").then_some((min, max))
            }
            _ => None,
        })
    }

    fn atom(&mut self, first: char) -> Result<Tree, SyntaxError> {
        let start = self.at;
        if self.bounds().is_some() {
            return fail("this quantifier has nothing to repeat", start);
        }
        self.bump();
        Ok(match first {
            '^' if self.flags.multiline => Tree::Assert(Assertion::LineStart),
            '$' if self.flags.multiline => Tree::Assert(Assertion::LineEnd),
            '^' => Tree::Assert(Assertion::Start),
            '$' => Tree::Assert(Assertion::End),
            '.' if self.flags.dot_all => self.class(Vec::new(), true),
            '.' => self.class(vec![Item::Set(LINE)], true),
            '(' => self.group(start)?,
            '[' => {
                let negated = self.eat("^");
                let items = self.class_items(start)?;
                self.class(items, negated)
            }
            '\\' => self.atom_escape(start)?,
            ']' | '{' | '}' if !self.lenient => return fail("this needs a backslash", start),
            c => self.class(vec![Item::Range(c.into(), c.into())], false),
        })
    }

    fn class(&mut self, items: Vec<Item<'a>>, negated: bool) -> Tree {
        self.syntax.classes.push(Class { items, negated, fold: self.flags.fold });
        Tree::Class(self.syntax.classes.len() - 1)
    }

    fn atom_escape(&mut self, start: usize) -> Result<Tree, SyntaxError> {
        let target = if self.eat("b") {
            return Ok(Tree::Assert(Assertion::Boundary));
        } else if self.eat("B") {
            return Ok(Tree::Assert(Assertion::NoBoundary));
        } else if self.has_names && self.eat("k<") {
            Target::Name(self.name()?)
        } else if let Some(index) = self.attempt(Self::group_number) {
            Target::Index(index)
        } else {
            let item = self.escape(start, false)?;
            return Ok(self.class(vec![item], false));
        };
        self.syntax.references.push(Reference { target, fold: self.flags.fold, offset: start });
        Ok(Tree::Reference(self.syntax.references.len() - 1))
    }

    fn group_number(&mut self) -> Option<usize> {
        self.peek().filter(|&c| c != '0')?;
        let number = self.number(10, usize::MAX)? as usize;
        number.checked_sub(1).filter(|&index| index < self.group_count)
    }

    fn group(&mut self, start: usize) -> Result<Tree, SyntaxError> {
        if self.finished.len() > MAX_NESTING {
            return fail("groups nest more than 100 deep", start);
        }
        let looks =
            [("?=", false, false), ("?!", false, true), ("?<=", true, false), ("?<!", true, true)];
        if let Some((_, behind, negated)) = looks.into_iter().find(|look| self.eat(look.0)) {
            let body = Box::new(self.group_body(start, self.flags)?);
            return Ok(Tree::Look { body, behind, negated });
        }
        let name = if self.eat("?<") {
            Some(self.new_name()?)
        } else if self.eat("?") {
            return match self.flags_until(":") {
                Some(flags) => self.group_body(start, flags),
                None => fail("ECMA-262 has no such kind of group", start),
            };
        } else {
            None
        };
        let index = self.syntax.groups.len();
        self.syntax.groups.push(name);
        Ok(Tree::Group(index, Box::new(self.group_body(start, self.flags)?)))
    }

    fn group_body(&mut self, start: usize, flags: Flags) -> Result<Tree, SyntaxError> {
        let outer = std::mem::replace(&mut self.flags, flags);
        let body = self.choice()?;
        self.flags = outer;
        if self.eat(")") { Ok(body) } else { fail("this group is never closed", start) }
    }

    /// Reads `(?i)`, which holds to the end of the enclosing group.
    fn bare_flags(&mut self) -> bool {
        let flags = self.attempt(|parser| {
            let opened = parser.lenient && parser.eat("(?") && parser.peek() != Some(')');
            if opened { parser.flags_until(")") } else { None }
        });
        self.flags = flags.unwrap_or(self.flags);
        flags.is_some()
    }

    fn flags_until(&mut self, end: &str) -> Option<Flags> {
        let mut flags = self.flags;
        let mut seen = String::new();
        while !self.eat(end) {
            let letter = self.bump().filter(|&letter| !seen.contains(letter))?;
            let on = !seen.contains('-');
            match letter {
                'i' => flags.fold = on,
                'm' => flags.multiline = on,
                's' => flags.dot_all = on,
                '-' => {}
                _ => return None,
            }
            seen.push(letter);
        }
        (seen != "-").then_some(flags)
    }

    fn new_name(&mut self) -> Result<String, SyntaxError> {
        let start = self.at;
        let name = self.name()?;
        match self.names.insert(name.clone(), start) {
            Some(earlier) if !self.finished.iter().any(|bytes| bytes.contains(&earlier)) => {
                fail("another group has this name", start)
            }
            _ => Ok(name),
        }
    }

    /// Reads a group's name and its `>`.
    fn name(&mut self) -> Result<String, SyntaxError> {
        let start = self.at;
        let mut name = String::new();
        while name.is_empty() || !self.eat(">") {
            let next =
                if self.eat("\\u") { self.unicode().and_then(char::from_u32) } else { self.bump() };
            let starts = |c: char| c.is_alphabetic() || matches!(c, '$' | '_');
            let continues = |c: char| c.is_numeric() || matches!(c, '\u{200C}' | '\u{200D}');
            match next {
                Some(c) if starts(c) || !name.is_empty() && continues(c) => name.push(c),
                _ => return fail("a group's name must be an identifier, closed by `>`", start),
            }
        }
        Ok(name)
    }
}

/// The number of capturing groups, and whether one has a name.
fn count_groups(mut rest: &[u8]) -> (usize, bool) {
    let (mut count, mut has_names, mut in_class) = (0, false, false);
    while let [first, after @ ..] = rest {
        rest = after;
        match (first, after) {
            (b'\\', [_, after @ ..]) => rest = after,
            (b'[' | b']', _) => in_class = *first == b'[',
            _ if in_class => {}
            (b'(', [b'?', b'<', next, ..]) if !matches!(next, b'=' | b'!') => {
                count += 1;
                has_names = true;
            }
            (b'(', [b'?', ..]) => {}
            (b'(', _) => count += 1,
            _ => {}
        }
    }
    (count, has_names)
}

//! Classes and escapes.

use super::parser::Parser;
use super::{Item, Ranges, SyntaxError, WORD, fail};

const DIGIT: Ranges<'_> = &[(0x30, 0x39)];
const SPACE: Ranges<'_> = &[
    (0x09, 0x0D),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x2000, 0x200A),
    (0x2028, 0x2029),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
    (0xFEFF, 0xFEFF),
];

fn single(point: impl Into<u32>) -> Item<'static> {
    let point = point.into();
    Item::Range(point, point)
}

impl<'a> Parser<'a> {
    /// Reads the members of the class that opened at `start`, and its `]`.
    pub(super) fn class_items(&mut self, start: usize) -> Result<Vec<Item<'a>>, SyntaxError> {
        let mut items = Vec::new();
        while !self.eat("]") {
            let offset = self.at;
            let first = self.class_atom(start)?;
            if self.rest().starts_with("-]") || !self.eat("-") {
                items.push(first);
                continue;
            }
            match (first, self.class_atom(start)?) {
                (Item::Range(low, _), Item::Range(high, _)) if low > high => {
                    return fail("the ends of this range are out of order", offset);
                }
                (Item::Range(low, _), Item::Range(high, _)) => items.push(Item::Range(low, high)),
                (_, last) if self.lenient => items.extend([first, single('-'), last]),
                _ => return fail("a range must run between two characters", offset),
            }
        }
        Ok(items)
    }

    fn class_atom(&mut self, class_start: usize) -> Result<Item<'a>, SyntaxError> {
        let start = self.at;
        match self.bump() {
            None => fail("this class is never closed", class_start),
            Some('\\') => self.escape(start, true),
            Some(c) => Ok(single(c)),
        }
    }

    /// Reads what follows the backslash at `start`.
    pub(super) fn escape(&mut self, start: usize, in_class: bool) -> Result<Item<'a>, SyntaxError> {
        if let Some(point) = self.attempt(Self::character_escape) {
            return Ok(single(point));
        }
        let Some(letter) = self.bump() else {
            return fail("the pattern ends in a backslash", start);
        };
        Ok(match letter {
            'd' => Item::Set(DIGIT),
            'D' => Item::Complement(DIGIT),
            's' => Item::Set(SPACE),
            'S' => Item::Complement(SPACE),
            'w' => Item::Set(WORD),
            'W' => Item::Complement(WORD),
            'b' => single('\u{8}'),
            'p' | 'P' if self.eat("{") => self.property(start, letter == 'P')?,
            'k' if self.has_names => return fail("`\\k` needs a group's name in `<>`", start),
            'u' if self.peek() == Some('{') => return fail("this is not a code point", start),
            _ if !letter.is_alphanumeric() && letter != '_' => single(letter),
            _ if self.lenient => single(self.legacy_escape(letter, in_class)),
            _ => return fail("ECMA-262 has no such escape", start),
        })
    }

    fn character_escape(&mut self) -> Option<u32> {
        match self.bump()? {
            't' => Some(0x09),
            'n' => Some(0x0A),
            'v' => Some(0x0B),
            'f' => Some(0x0C),
            'r' => Some(0x0D),
            'c' => self.bump().filter(char::is_ascii_alphabetic).map(|c| u32::from(c) % 32),
            '0' if !self.peek().is_some_and(|c| c.is_ascii_digit()) => Some(0),
            'x' => self.hex(2),
            'u' => self.unicode(),
            _ => None,
        }
    }

    /// What Annex B makes of an escaped letter or digit that means nothing else.
    fn legacy_escape(&mut self, letter: char, in_class: bool) -> u32 {
        match (letter, self.peek()) {
            ('0'..='7', _) => {
                self.at -= 1;
                self.number(8, if letter < '4' { 3 } else { 2 }).unwrap_or(0)
            }
            ('c', Some(next @ ('0'..='9' | '_'))) if in_class => {
                self.at += 1;
                u32::from(next) % 32
            }
            ('c', _) => {
                self.at -= 1;
                '\\'.into()
            }
            _ => letter.into(),
        }
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        let end = self.at + digits;
        self.number(16, digits).filter(|_| self.at == end)
    }

    /// Reads what follows `\u`. A pair of surrogates is one code point.
    pub(super) fn unicode(&mut self) -> Option<u32> {
        if self.eat("{") {
            return self
                .number(16, usize::MAX)
                .filter(|&point| point <= 0x10_FFFF && self.eat("}"));
        }
        let lead = self.hex(4)?;
        let trail = self.attempt(|parser| {
            let follows = (0xD800..0xDC00).contains(&lead) && parser.eat("\\u");
            parser.hex(4).filter(|trail| follows && (0xDC00..0xE000).contains(trail))
        });
        Some(trail.map_or(lead, |trail| 0x1_0000 + ((lead - 0xD800) << 10) + (trail - 0xDC00)))
    }

    fn property(&mut self, offset: usize, negated: bool) -> Result<Item<'a>, SyntaxError> {
        let is_word = |word: &str| {
            !word.is_empty() && word.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
        };
        match self.rest().split_once('}') {
            Some((name, _)) if name.splitn(2, '=').all(is_word) => {
                self.at += name.len() + 1;
                Ok(Item::Property { name, negated, offset })
            }
            _ => fail("expected the name of a Unicode property, closed by `}`", offset),
        }
    }
}

//! Finds a string for which some facts are true.

use super::{Fact, Solver};
use crate::analyze::Atom;
use crate::graph::{Format, Literal, PatternId};
use crate::pattern::Spelling;
use crate::sample::random::Random;
use crate::sample::words::{self, Hints};

/// How many texts are written from the patterns.
const ATTEMPTS: usize = 96;
/// The first of them keep to the letters of a word.
const TAME_ATTEMPTS: usize = 16;
/// How many examples of one pattern are tried.
const KNOWN_MATCHES: usize = 8;
/// For where a pattern or a format must not match.
const ODD_TEXTS: [&str; 9] = ["not valid!", "Example", "0", "x", "", "-", " ", "(%\\", "\n"];

impl Solver<'_> {
    pub(super) fn string(
        &mut self,
        facts: &[Fact],
        hints: &Hints,
        random: &mut Random,
    ) -> Option<Literal> {
        let (min, max) = self.sizes(facts)?;
        let (mut patterns, mut texts, mut excluded) = (Vec::new(), Vec::new(), 0);
        for (term, holds) in facts {
            match (self.logic.as_atom(*term)?, holds) {
                (Atom::Pattern(pattern), true) => patterns.push(*pattern),
                (Atom::Format(format), true) => {
                    texts.extend(random.rotated(words::of_format(match format {
                        Format::Standard(format) => format.name(),
                        Format::User { name, .. } => name,
                    })))
                }
                (Atom::Values(values), false) => excluded += values.len(),
                _ => {}
            }
        }
        let known = patterns.iter().filter_map(|pattern| self.known_matches.get(pattern));
        let known = known.flat_map(|texts| texts.iter().take(KNOWN_MATCHES));
        let mut apt: Vec<&str> = hints.texts(random);
        apt.extend(texts.into_iter().chain(known));
        let plain =
            if hints.name.is_some() { random.rotated(words::PLAIN) } else { vec!["example"] };
        for texts in [apt, plain] {
            let Some(word) = texts.first().copied() else { continue };
            let numbers = (excluded.max(2)..).take(if excluded > 0 { 3 } else { 0 });
            let numbered = numbers.flat_map(|number| numbered(word, number, min, max));
            let fitted = word.chars().all(char::is_alphabetic).then(|| resized(word, min, max));
            let texts = texts.into_iter().map(str::to_owned).chain(fitted).chain(numbered);
            if let Some(found) = self.first_fitting(facts, texts) {
                return Some(found);
            }
        }
        // Texts that an earlier call gave may be excluded now, so these must be other ones.
        let mut random = Random::new((random.below(1 << 30) + excluded) as u64);
        for attempt in 0..if patterns.is_empty() { 0 } else { ATTEMPTS } {
            let texts = self.written_from(&patterns, attempt, (min, max), &mut random);
            match self.first_fitting(facts, texts) {
                None if !self.must_stop() => {}
                found => return found,
            }
        }
        let others = words::PLAIN.iter().chain(&ODD_TEXTS).map(|text| resized(text, min, max));
        let letters =
            ('a'..='z').chain('0'..='9').map(|letter| letter.to_string().repeat(min.max(1)));
        self.first_fitting(facts, others.chain(letters))
    }

    fn first_fitting(
        &mut self,
        facts: &[Fact],
        texts: impl IntoIterator<Item = String>,
    ) -> Option<Literal> {
        texts.into_iter().find_map(|text| {
            self.logic.spend(4 + text.len() / 8);
            Some(Literal::String(text)).filter(|value| self.fits(facts, value))
        })
    }

    /// A text for one of the patterns, and for patterns without anchors also padded and joined ones.
    fn written_from(
        &mut self,
        patterns: &[PatternId],
        attempt: usize,
        (min, max): (usize, usize),
        random: &mut Random,
    ) -> Vec<String> {
        let word = words::PLAIN[random.below(words::PLAIN.len())];
        let (stretch, length) = match attempt % 4 {
            0 | 1 => ((word.len() - 1).max(min), max.min(min + 40)),
            2 => (min.max(2), min.max(max.min(8))),
            _ => (random.below(min + 3), max),
        };
        let mut texts = Vec::new();
        for pattern in random.rotated(patterns) {
            let (is_wild, choose) = (attempt >= TAME_ATTEMPTS, &mut |limit| random.below(limit));
            let spelling = Spelling { word, stretch, length, is_wild, choose };
            let (text, work) = self.logic.graph[*pattern].example(spelling);
            self.logic.spend(2 * work);
            texts.push(text);
            if self.must_stop() {
                return Vec::new();
            }
        }
        let joined = texts.concat();
        let room = word.len().min(max.saturating_sub(joined.chars().count()));
        let padding = resized(word, min.saturating_sub(joined.chars().count()), room.max(min));
        let padded =
            [format!("{joined}{padding}"), format!("{padding}{joined}"), texts.join(&padding)];
        texts.truncate(1);
        // `^x-` reads better as `x-example`.
        let is_stub = |text: &String| !text.ends_with(char::is_alphanumeric);
        let position = if texts.iter().all(is_stub) { 0 } else { texts.len() };
        texts.splice(position..position, padded);
        texts.push(joined);
        texts
    }
}

/// Cut, or repeated, to a length in the range.
fn resized(text: &str, min: usize, max: usize) -> String {
    text.chars().cycle().take(text.chars().count().max(min).min(max)).collect()
}

/// `example2` and `2example`, or `ada2@example.com`.
fn numbered(word: &str, number: usize, min: usize, max: usize) -> [String; 2] {
    let number = number.to_string();
    let word = resized(word, min.saturating_sub(number.len()), max.saturating_sub(number.len()));
    let (name, domain) = word.split_at(word.find('@').unwrap_or(word.len()));
    [format!("{name}{number}{domain}"), format!("{number}{word}")]
}

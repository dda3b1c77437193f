//! Texts that are likely to match a pattern.

use schema_runtime::__private::pattern::syntax::Tree;

use super::Pattern;
use super::set::CharSet;

/// The most parts of a pattern that are visited for one text.
const MAX_VISITS: usize = 100_000;
/// The groups of characters that read best, in order.
const READABLE: [&str; 4] =
    ["abcdefghijklmnopqrstuvwxyz", "1234567890", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "-_./:@+!#*= "];

/// How to fill in what a pattern leaves open.
pub(crate) struct Spelling<'a> {
    /// Its characters are used in turn, wherever a class has them.
    pub word: &'a str,
    /// How many optional characters each repetition takes, at most.
    pub stretch: usize,
    /// The length from which repetitions take no more than they must.
    pub length: usize,
    /// Whether to take any character of a class, and to write out look-arounds at times.
    pub is_wild: bool,
    /// Gives a number below its argument.
    pub choose: &'a mut dyn FnMut(usize) -> usize,
}

impl Pattern {
    /// A text of the pattern's form, and the work that it took. Assertions are not looked at, so
    /// the caller has to try the text.
    pub fn example(&self, spelling: Spelling<'_>) -> (String, usize) {
        let mut writer = Writer {
            pattern: self,
            word: spelling.word.chars().collect(),
            spelling,
            text: Vec::new(),
            groups: vec![0..0; self.group_count],
            letters_used: 0,
            visits: 0,
        };
        writer.write(&self.tree);
        (writer.text.into_iter().collect(), writer.visits)
    }
}

struct Writer<'p, 'a> {
    pattern: &'p Pattern,
    spelling: Spelling<'a>,
    word: Vec<char>,
    text: Vec<char>,
    groups: Vec<std::ops::Range<usize>>,
    letters_used: usize,
    visits: usize,
}

impl Writer<'_, '_> {
    fn write(&mut self, tree: &Tree) {
        self.visits += 1;
        if self.visits > MAX_VISITS {
            return;
        }
        match tree {
            Tree::Class(set) => {
                let character = self.character(&self.pattern.sets[*set]);
                self.text.extend(character);
            }
            Tree::Sequence(parts) => parts.iter().for_each(|part| self.write(part)),
            Tree::Choice(branches) => {
                let chosen = (self.spelling.choose)(branches.len());
                branches.get(chosen).into_iter().for_each(|branch| self.write(branch));
            }
            Tree::Repeat(body, quantifier) => self.repeat(body, quantifier.min, quantifier.max),
            Tree::Group(index, body) => {
                let start = self.text.len();
                self.write(body);
                self.groups[*index] = start..self.text.len();
            }
            // Written one after the other, `(?=.*[A-Z])(?=.*\d)` satisfy each other too.
            Tree::Look { body, negated: false, .. } if self.is_wild_now() => self.write(body),
            Tree::Look { .. } | Tree::Assert(_) => {}
            Tree::Reference(index) => {
                for group in &self.pattern.references[*index].groups {
                    self.visits += self.groups[*group].len();
                    self.text.extend_from_within(self.groups[*group].clone());
                }
            }
        }
    }

    fn repeat(&mut self, body: &Tree, min: u32, max: Option<u32>) {
        for _ in 0..(min as usize).min(MAX_VISITS.saturating_sub(self.visits)) {
            self.write(body);
        }
        let Spelling { stretch, length, .. } = self.spelling;
        let room = max.map_or(stretch, |max| stretch.min(max.saturating_sub(min) as usize));
        let is_run = matches!(body, Tree::Class(set) if self.pattern.sets[*set].single().is_none());
        let is_plain_run = is_run && !self.spelling.is_wild;
        let optional = if is_plain_run { room } else { (self.spelling.choose)(room + 1) };
        let end = length.min(self.text.len() + stretch);
        for _ in 0..optional {
            if self.text.len() >= end || self.visits > MAX_VISITS {
                break;
            }
            self.write(body);
        }
    }

    fn is_wild_now(&mut self) -> bool {
        self.spelling.is_wild && (self.spelling.choose)(3) > 0
    }

    fn character(&mut self, set: &CharSet) -> Option<char> {
        if let Some(only) = set.single() {
            return Some(only);
        }
        let ascii = set.ascii_mask();
        let has = |c: &char| c.is_ascii() && ascii >> u32::from(*c) & 1 == 1;
        let is_wild = self.is_wild_now();
        let letter = self.word.get(self.letters_used % self.word.len().max(1));
        let cases = letter.into_iter().flat_map(|letter| [*letter, letter.to_ascii_uppercase()]);
        let is_hexadecimal = has(&'0') && !has(&'z') && !has(&'Z');
        if let Some(letter) = cases.filter(|_| !is_wild && !is_hexadecimal).find(has) {
            self.letters_used += 1;
            return Some(letter);
        }
        let groups = READABLE.iter().map(|group| group.chars().filter(has).collect::<Vec<_>>());
        let mut groups: Vec<Vec<char>> = groups.filter(|group| !group.is_empty()).collect();
        let punctuation = ('!'..='~').filter(|it| is_wild && it.is_ascii_punctuation() && has(it));
        groups.extend(Some(Vec::from_iter(punctuation)).filter(|group| !group.is_empty()));
        if groups.is_empty() {
            return self.any_character(set);
        }
        let among = if is_wild { groups.len() } else { 1 + usize::from(is_hexadecimal) };
        let group = groups.swap_remove((self.spelling.choose)(among.min(groups.len())));
        group.get((self.spelling.choose)(group.len())).copied()
    }

    /// Control characters come last.
    fn any_character(&mut self, set: &CharSet) -> Option<char> {
        let ranges = set.ranges();
        let ranges = ranges.iter().cycle().skip((self.spelling.choose)(ranges.len().min(4)));
        let offset = (self.spelling.choose)(16);
        let characters = ranges.take(4).flat_map(|&(first, last)| {
            let start = first + offset as u32 % (last - first + 1);
            [start, first, last].into_iter().filter_map(char::from_u32)
        });
        characters.min_by_key(|character| character.is_control())
    }
}

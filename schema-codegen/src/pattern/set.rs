//! Sets of code points.

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};
use schema_runtime::__private::pattern::syntax::{Class, Item};

use super::PatternError;

const LAST: u32 = char::MAX as u32;

/// Sorted inclusive ranges that do not touch. Surrogates may be among them, though no text has one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CharSet(Vec<(u32, u32)>);

impl CharSet {
    pub fn resolve(class: &Class<'_>) -> Result<CharSet, PatternError> {
        let fold = |set: CharSet| if class.fold { set.with_other_cases() } else { set };
        let mut ranges = Vec::new();
        // These are folded before they are complemented: afterwards it would be wrong, and slow.
        let mut complements = Vec::new();
        for item in &class.items {
            match *item {
                Item::Range(first, last) => ranges.push((first, last)),
                Item::Set(set) => ranges.extend_from_slice(set),
                Item::Complement(set) => {
                    complements.extend(fold(CharSet(set.into())).complement().0)
                }
                Item::Property { name, negated, offset } => {
                    let set = CharSet::property(name).ok_or_else(|| PatternError {
                        message: format!("`{name}` is not a known Unicode property"),
                        offset,
                    })?;
                    ranges.extend(if negated { set.complement().0 } else { set.0 });
                }
            }
        }
        let mut set = fold(CharSet::union(ranges));
        if !complements.is_empty() {
            complements.extend(set.0);
            set = CharSet::union(complements);
        }
        Ok(if class.negated { set.complement() } else { set })
    }

    fn union(mut ranges: Vec<(u32, u32)>) -> CharSet {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        CharSet(ranges)
    }

    /// `name` holds only word characters and `=`.
    fn property(name: &str) -> Option<CharSet> {
        let value = name.strip_prefix("gc=").or(name.strip_prefix("General_Category="));
        if matches!(value.unwrap_or(name), "Cs" | "Surrogate") {
            return Some(CharSet(vec![(0xD800, 0xDFFF)]));
        }
        match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.into_kind() {
            HirKind::Class(hir::Class::Unicode(class)) => {
                Some(CharSet::union(points(&class).collect()))
            }
            HirKind::Literal(literal) => {
                let only = u32::from(str::from_utf8(&literal.0).ok()?.chars().next()?);
                Some(CharSet(vec![(only, only)]))
            }
            _ => None,
        }
    }

    fn with_other_cases(mut self) -> CharSet {
        let mut class = ClassUnicode::new(self.0.iter().filter_map(|&(first, last)| {
            let first = char::from_u32(first).unwrap_or('\u{E000}');
            let last = char::from_u32(last).unwrap_or('\u{D7FF}');
            (first <= last).then(|| ClassUnicodeRange::new(first, last))
        }));
        class.case_fold_simple();
        self.0.extend(points(&class));
        CharSet::union(self.0)
    }

    fn complement(&self) -> CharSet {
        let mut gaps = Vec::with_capacity(self.0.len() + 1);
        let mut next = 0;
        for &(first, last) in &self.0 {
            if first > next {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        if next <= LAST {
            gaps.push((next, LAST));
        }
        CharSet(gaps)
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn is_everything(&self) -> bool {
        self.0 == [(0, LAST)]
    }

    /// Whether it has members, and all are ASCII.
    pub fn is_ascii(&self) -> bool {
        self.0.last().is_some_and(|&(_, last)| last < 128)
    }

    /// Its only member.
    pub fn single(&self) -> Option<char> {
        match self.0[..] {
            [(first, last)] if first == last => char::from_u32(first),
            _ => None,
        }
    }

    /// Bit `n` is set where code point `n` is a member.
    pub fn ascii_mask(&self) -> u128 {
        let members = self.0.iter().flat_map(|&(first, last)| first..=last.min(127));
        members.fold(0, |mask, point| mask | 1 << point)
    }

    /// The members beyond ASCII.
    pub fn wide(&self) -> impl Iterator<Item = (u32, u32)> {
        self.0.iter().filter(|range| range.1 >= 128).map(|&(first, last)| (first.max(128), last))
    }
}

fn points(class: &ClassUnicode) -> impl Iterator<Item = (u32, u32)> {
    class.iter().map(|range| (range.start().into(), range.end().into()))
}

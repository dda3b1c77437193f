//! Formulas. `emit/validator/formula.rs` prints the same calls.

use super::validator::{case_of, is_among};
use super::{Run, Unchecked};
use crate::analyze::Bound;
use crate::graph::Integer;
use crate::plan::{Check, Evaluated, Formula, Polarity, ScalarTest, TagPlace};
use schema_runtime::__private::{Divisor, Num, Reader, Scalar, has_chars};

/// What a formula is about.
#[derive(Clone, Copy)]
pub(super) enum Subject<'t> {
    Null,
    Boolean(bool),
    Number(Num),
    String(&'t str),
    Key(&'t str),
    Array,
    Object,
}

/// What was found out before a formula runs.
pub(super) struct Notes<At> {
    /// For an object, which keys it has. For a scalar, which shared parts hold.
    pub flags: Vec<bool>,
    pub places: Vec<Option<At>>,
    pub count: u64,
}

impl<At: Copy> Notes<At> {
    pub fn new(flags: usize, places: usize) -> Self {
        Notes { flags: vec![false; flags], places: vec![None; places], count: 0 }
    }
}

impl Run<'_, '_> {
    pub(super) fn scalar_test<R: Reader>(
        &self,
        test: &ScalarTest,
        subject: Subject<'_>,
        r: &mut R,
        at: R::At,
    ) -> bool {
        let mut notes = Notes::new(0, 0);
        for part in &test.shared {
            let holds = self.holds(part, subject, &notes, r, at);
            notes.flags.push(holds);
        }
        self.holds(&test.formula, subject, &notes, r, at)
    }

    pub(super) fn holds<R: Reader>(
        &self,
        formula: &Formula,
        subject: Subject<'_>,
        notes: &Notes<R::At>,
        r: &mut R,
        at: R::At,
    ) -> bool {
        let inner = |part: &Formula, r: &mut R| self.holds(part, subject, notes, r, at);
        let function = |check: Check| move |r: &mut R, at: R::At| self.check(check, r, at);
        let (text, number) = match subject {
            Subject::String(text) | Subject::Key(text) => (Some(text), None),
            Subject::Number(number) => (None, Some(number)),
            _ => (None, None),
        };
        match formula {
            Formula::All(parts) => parts.iter().all(|part| inner(part, r)),
            Formula::Any(parts) => parts.iter().any(|part| inner(part, r)),
            Formula::One(parts) => parts.iter().filter(|part| inner(part, r)).count() == 1,
            Formula::Not(part) => !inner(part, r),
            Formula::If(parts) => inner(&parts[if inner(&parts[0], r) { 1 } else { 2 }], r),
            Formula::Switch(place, cases) => {
                let tag = match place {
                    TagPlace::Bookmark(bookmark) => notes.places[*bookmark],
                    TagPlace::Path(keys) => {
                        r.find_path(at, &keys.iter().map(String::as_str).collect::<Vec<_>>())
                    }
                };
                inner(case_of(cases, r, tag), r)
            }
            Formula::Shared(part) => notes.flags[*part],
            Formula::Seen(bits) => bits.iter().all(|bit| notes.flags[*bit]),

            Formula::Values(values) => scalar(subject).is_some_and(|it| is_among(it, values)),
            Formula::Integer(Integer::ByValue) => number.is_some_and(Num::is_integer),
            Formula::Integer(Integer::BySpelling) => number.is_some_and(Num::is_written_as_integer),
            Formula::Bound(bound, limit) => number.is_some_and(|number| match bound {
                Bound::AtLeast => number >= *limit,
                Bound::Above => number > *limit,
                Bound::AtMost => number <= *limit,
                Bound::Below => number < *limit,
            }),
            Formula::MultipleOf(of) => number.is_some_and(|it| it.is_multiple_of(Divisor::of(*of))),
            Formula::MinLength(min) => text.is_some_and(|text| has_chars(text, *min)),
            Formula::MaxLength(max) => {
                text.zip(max.checked_add(1)).is_none_or(|(text, over)| !has_chars(text, over))
            }
            Formula::Pattern(pattern) => text.is_some_and(|text| self.matches(*pattern, text, r)),
            Formula::Format(format) => text.is_some_and(self.format_test(format)),
            Formula::User(keyword) => self.assume(Unchecked::Keyword(keyword.clone())),
            Formula::Data(rule) if !self.is_whole => self.assume(Unchecked::Data(rule.clone())),
            Formula::Data(rule) => match subject {
                Subject::Key(key) => self.data_rule(rule).holds_for_key(r, key),
                _ => self.data_rule(rule).holds(r, at),
            },

            Formula::MinItems(min) => notes.count >= *min,
            Formula::MinMembers(min) => r.has_members(at, notes.count, *min),
            Formula::Unique => r.unique(at),
            Formula::Contains { check, min, max } => {
                r.contains(at, *min, max.unwrap_or(u64::MAX), function(*check))
            }
            Formula::Member(bookmark, check, Polarity::Positive) => {
                r.member(notes.places[*bookmark], function(*check))
            }
            Formula::Member(bookmark, check, Polarity::Mixed) => {
                r.member_holds(notes.places[*bookmark], function(*check))
            }
            Formula::Again(check @ Check::Call(_), Polarity::Positive) => {
                self.check(*check, r, at).is_some()
            }
            Formula::Again(check, _) => r.holds(at, function(*check)),
            Formula::Leftovers(covers, check) => {
                let covers = covers.iter().filter(|(guard, _)| inner(guard, r));
                let covers: Vec<&Evaluated> = covers.map(|(_, cover)| cover).collect();
                self.leftovers(&covers, *check, subject, r, at).is_some()
            }
        }
    }

    /// Checks the members or items that nothing evaluated.
    fn leftovers<R: Reader>(
        &self,
        covers: &[&Evaluated],
        check: Check,
        subject: Subject<'_>,
        r: &mut R,
        at: R::At,
    ) -> Option<R::End> {
        let mut position = 0;
        let mut each = |r: &mut R, key: Option<&str>, at: R::At| {
            position += 1;
            let is_evaluated = covers.iter().any(|cover| {
                let holds =
                    |it: &Check, r: &mut R| r.holds(at, |r: &mut R, at| self.check(*it, r, at));
                cover.everything
                    || match key {
                        Some(key) => {
                            cover.keys.iter().any(|named| named == key)
                                || cover.patterns.iter().any(|it| self.matches(*it, key, r))
                        }
                        None => {
                            position <= cover.prefix || cover.contains.iter().any(|it| holds(it, r))
                        }
                    }
            });
            if is_evaluated { r.skip(at) } else { self.check(check, r, at) }
        };
        match subject {
            Subject::Array => r.items(at, |r, at| each(r, None, at)),
            _ => r.members(at, |r, key, at| each(r, Some(key), at)),
        }
    }
}

fn scalar(subject: Subject<'_>) -> Option<Scalar<'_>> {
    match subject {
        Subject::Null => Some(Scalar::Null),
        Subject::Boolean(boolean) => Some(Scalar::Bool(boolean)),
        Subject::Number(number) => Some(Scalar::from(number)),
        Subject::String(text) | Subject::Key(text) => Some(Scalar::Str(text)),
        Subject::Array | Subject::Object => None,
    }
}

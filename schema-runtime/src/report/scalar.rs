//! Keywords that look at one value and have no subschema.

use super::fit::Selector;
use super::{Report, Step};
use crate::constant::{Argument, Constant};
use crate::document::Compared;
use crate::error::{Allowed, AllowedValues, Detail, ErrorKind, Segment};
use crate::format::cause;
use crate::kind::{Kind, Kinds};
use crate::number::{Divisor, Num};
use serde_json::{Number, Value};
use std::borrow::Cow;
use std::cmp::Ordering;

/// In the mask of [`Report::types`], beside the bits of [`Kinds`]: numbers must be whole.
pub const WHOLE: u8 = 1 << 6;
/// The same, and they must be written without a fraction.
pub const WRITTEN_WHOLE: u8 = 1 << 7;

const BYTES_PER_STEP: usize = 16;

macro_rules! single_types {
    ($($name:ident: $mask:expr),*) => {$(
        /// `type` with this one name.
        pub fn $name(&mut self, at: &'static str) {
            self.types(at, $mask);
        }
    )*};
}

impl<'v> Report<'v> {
    single_types! {
        null: Kinds::only(Kind::Null).0,
        boolean: Kinds::only(Kind::Boolean).0,
        number: Kinds::only(Kind::Number).0,
        integer: Kinds::only(Kind::Number).0 | WHOLE,
        string: Kinds::only(Kind::String).0,
        array: Kinds::only(Kind::Array).0,
        object: Kinds::only(Kind::Object).0
    }

    /// `type`.
    #[inline]
    pub fn types(&mut self, at: &'static str, mask: u8) {
        let is_whole = |number: Num| match mask & WRITTEN_WHOLE {
            0 => number.is_integer(),
            _ => number.is_written_as_integer(),
        };
        let holds = Kinds(mask).has(self.subject.node.kind())
            && (mask & (WHOLE | WRITTEN_WHOLE) == 0 || self.numeric().is_none_or(is_whole));
        if !holds {
            self.refuse_type(at, mask);
        }
    }

    fn refuse_type(&mut self, at: &'static str, mask: u8) {
        if self.refuse(Selector::Type) {
            let name = |kind: Kind| match kind {
                Kind::Number if mask & (WHOLE | WRITTEN_WHOLE) != 0 => "integer",
                _ => kind.name(),
            };
            let mut expected: Vec<_> = Kinds(mask).iter().map(name).collect();
            put_null_last(&mut expected);
            self.add(ErrorKind::Type { expected }, at);
        }
    }

    /// The schema `false`. For a member, it forbids the key.
    pub fn never(&mut self, at: &'static str) {
        if self.refuse(Selector::Never) {
            self.add_never(at, Detail::None);
        }
    }

    /// `additionalProperties: false`, with the declared keys between spaces, and the patterns.
    pub fn forbid(
        &mut self,
        at: &'static str,
        keys: &'static str,
        patterns: &'static [&'static str],
    ) {
        if self.refuse(Selector::Never) {
            self.add_never(at, Detail::Declared { keys, patterns });
        }
    }

    fn add_never(&mut self, at: &'static str, detail: Detail) {
        let mut error = self.error(ErrorKind::Never, at);
        let is_member = matches!(self.path.last(), Some(Step::Key(_))) && !self.is_conditional();
        if error.key.is_none()
            && is_member
            && let Some(Segment::Key(key)) = error.instance_path.0.pop()
        {
            error.key = Some(key);
        }
        if let Some(key) = &error.key {
            error.kind = ErrorKind::Forbidden { property: key.clone() };
            error.detail = detail;
        }
        self.record(error);
    }

    /// `enum` or `const` with only strings.
    pub fn strings(&mut self, at: &'static str, allowed: &'static [&'static str]) {
        let holds = self.subject.node.text().is_some_and(|text| allowed.contains(&&*text));
        if self.select(holds, allowed.len()) {
            self.add(ErrorKind::Enum { allowed: AllowedValues(Allowed::Strings(allowed)) }, at);
        }
    }

    /// Any other `enum` or `const`.
    pub fn values(&mut self, at: &'static str, allowed: &'static [Constant]) {
        let holds = Compared::new(self.subject.node).is_among(allowed);
        if self.select(holds, allowed.len()) {
            self.add(ErrorKind::Enum { allowed: AllowedValues(Allowed::Constants(allowed)) }, at);
        }
    }

    /// Returns whether an error is wanted.
    fn select(&mut self, holds: bool, choices: usize) -> bool {
        let selector = if choices == 1 { Selector::Const } else { Selector::Enum };
        if holds {
            self.fit.accepted_by = self.fit.accepted_by.max(selector);
            self.note_rule_on_container();
        }
        !holds && self.refuse(selector)
    }

    pub(super) fn note_rule_on_container(&mut self) {
        if !self.stopped && self.subject.node.kind().is_container() {
            self.note_rule();
        }
    }

    /// The subject as a number, if it is one and the check still runs.
    fn numeric(&mut self) -> Option<Num> {
        if self.stopped || self.subject.node.kind() != Kind::Number {
            return None;
        }
        let number = self.subject.node.number();
        if number.is_none() {
            self.abort(ErrorKind::Syntax { message: "number out of range".to_owned() }, "#");
        }
        number
    }

    /// `minimum`.
    pub fn minimum(&mut self, at: &'static str, limit: Num) {
        self.bound(at, limit, Ordering::Less, false);
    }

    /// `exclusiveMinimum`.
    pub fn above(&mut self, at: &'static str, limit: Num) {
        self.bound(at, limit, Ordering::Less, true);
    }

    /// `maximum`.
    pub fn maximum(&mut self, at: &'static str, limit: Num) {
        self.bound(at, limit, Ordering::Greater, false);
    }

    /// `exclusiveMaximum`.
    pub fn below(&mut self, at: &'static str, limit: Num) {
        self.bound(at, limit, Ordering::Greater, true);
    }

    fn bound(&mut self, at: &'static str, limit: Num, beyond: Ordering, exclusive: bool) {
        let Some(side) = self.numeric().map(|number| number.cmp(&limit)) else { return };
        if (side == beyond || exclusive && side.is_eq()) && self.fault() {
            let limit = to_number(limit);
            match beyond {
                Ordering::Less => self.add(ErrorKind::Minimum { limit, exclusive }, at),
                _ => self.add(ErrorKind::Maximum { limit, exclusive }, at),
            }
        }
    }

    /// `multipleOf`.
    pub fn multiple_of(&mut self, at: &'static str, divisor: Num) {
        let fails = |number: Num| !number.is_multiple_of(Divisor::of(divisor));
        if self.numeric().is_some_and(fails) && self.fault() {
            self.add(ErrorKind::MultipleOf { divisor: to_number(divisor) }, at);
        }
    }

    /// The subject as a string, if it is one and the check still runs.
    fn text(&mut self) -> Option<Cow<'v, str>> {
        let text = self.subject.node.text().filter(|_| !self.stopped)?;
        self.steps += text.len() / BYTES_PER_STEP;
        Some(text)
    }

    /// `minLength`.
    pub fn min_length(&mut self, at: &'static str, limit: u64) {
        // A character has at most four bytes.
        let Some(text) = self.text().filter(|text| (text.len() as u64) / 4 < limit) else { return };
        let found = text.chars().count() as u64;
        if found < limit {
            self.fail(ErrorKind::MinLength { limit, found }, at);
        }
    }

    /// `maxLength`.
    pub fn max_length(&mut self, at: &'static str, limit: u64) {
        let Some(text) = self.text().filter(|text| text.len() as u64 > limit) else { return };
        let found = text.chars().count() as u64;
        if found > limit {
            self.fail(ErrorKind::MaxLength { limit, found }, at);
        }
    }

    /// `pattern`.
    pub fn pattern(&mut self, at: &'static str, pattern: &'static str, test: fn(&str) -> bool) {
        if let Some(text) = self.text() {
            self.pattern_verdict(at, pattern, test(&text));
        }
    }

    /// A `pattern` that has a step limit.
    pub fn limited_pattern(
        &mut self,
        at: &'static str,
        pattern: &'static str,
        test: fn(&str) -> Option<bool>,
    ) {
        match self.text().map(|text| test(&text)) {
            Some(Some(holds)) => self.pattern_verdict(at, pattern, holds),
            Some(None) => self.abort(ErrorKind::PatternLimit { pattern: Some(pattern) }, at),
            None => {}
        }
    }

    fn pattern_verdict(&mut self, at: &'static str, pattern: &'static str, holds: bool) {
        if holds {
            self.fit.accepted_by = self.fit.accepted_by.max(Selector::Pattern);
        } else if self.refuse(Selector::Pattern) {
            self.add(ErrorKind::Pattern { pattern }, at);
        }
    }

    /// An asserted `format`.
    pub fn format(&mut self, at: &'static str, format: &'static str, test: fn(&str) -> bool) {
        if let Some(text) = self.text().filter(|text| !test(text))
            && self.fault()
        {
            let cause = cause(format, &text, test).map_or(Detail::None, Detail::Words);
            self.add_with(ErrorKind::Format { format }, at, cause);
        }
    }

    /// A keyword that the user gave a function.
    pub fn keyword(
        &mut self,
        at: &'static str,
        keyword: &'static str,
        argument: &Argument,
        test: fn(&Value, &Value) -> Result<(), String>,
    ) {
        if self.stopped {
            return;
        }
        match test(&self.subject.node.value(), argument.value()) {
            Ok(()) => self.note_rule_on_container(),
            Err(message) => self.fail(ErrorKind::Custom { keyword, message }, at),
        }
    }
}

/// Spells a whole limit without a fraction.
fn to_number(number: Num) -> Number {
    let whole = number.whole().and_then(Number::from_i128);
    whole.or_else(|| Number::from_f64(number.to_f64())).unwrap_or_else(|| 0.into())
}

/// People say "a string or null". No name may occur twice.
pub(super) fn put_null_last(types: &mut [&str]) {
    if let Some(null) = types.iter().position(|name| *name == "null") {
        types[null..].rotate_left(1);
    }
}

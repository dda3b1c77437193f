//! What a pointer has found, in the form that tests any number of subjects at the cost of each.

use super::{DataKeyword, DataRule, FormatTest, Formats, View};
use crate::kind::Kind;
use crate::number::{Divisor, Num};
use crate::pattern::{Late, Unusable};
use std::collections::{HashMap, HashSet};

pub(super) enum Operand {
    /// Every subject passes, as when the pointer finds nothing.
    Lax,
    /// Every subject fails.
    Unusable(Fault),
    Limit(Num),
    Divisor(Divisor),
    Spelling(Vec<u8>),
    Spellings(HashSet<Vec<u8>>),
    Pattern(Box<Late>),
    Format(FormatTest),
    Distinct,
    /// Each key once, in order, and the position of each.
    Keys(Vec<String>, HashMap<String, usize>),
}

/// Why a subject fails.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fault {
    /// The operand has a type that the keyword does not take.
    WrongType,
    InvalidPattern(&'static str),
    /// The pattern needs tables that the runtime does not have.
    UnsupportedPattern,
    StepLimit,
    UnknownFormat,
    /// The subject does not fit the operand.
    Mismatch,
    /// The subject's characters, items or members.
    Size(u64),
    /// The first key that is missing, and how many others are.
    Missing(String, usize),
}

impl Fault {
    /// Whether the whole document is refused, even under `not`.
    pub fn leaves_no_verdict(&self) -> bool {
        matches!(self, Fault::UnsupportedPattern | Fault::StepLimit)
    }
}

impl Operand {
    pub fn of<V: View>(rule: &DataRule, view: &mut V, at: V::Place) -> Operand {
        if !rule.keyword.takes().has(view.kind_of(at)) {
            return Operand::Unusable(Fault::WrongType);
        }
        let operand = match rule.keyword {
            DataKeyword::Const => Some(Operand::Spelling(spelling(view, at))),
            DataKeyword::Enum => {
                let mut all = HashSet::new();
                view.children(at, |view, _, item| _ = all.insert(spelling(view, item)));
                Some(Operand::Spellings(all))
            }
            DataKeyword::MultipleOf => view.number_at(at).map(|number| match number {
                _ if number == Num::Int(0) => Operand::Unusable(Fault::Mismatch),
                _ => Operand::Divisor(Divisor::of(number)),
            }),
            DataKeyword::Pattern => view.with_text(at, pattern),
            DataKeyword::Format => view.with_text(at, |name| format(&rule.formats, name)),
            DataKeyword::UniqueItems if view.is_true(at) => Some(Operand::Distinct),
            DataKeyword::UniqueItems => Some(Operand::Lax),
            DataKeyword::Required => keys(view, at),
            _ => view.number_at(at).map(Operand::Limit),
        };
        operand.unwrap_or(Operand::Unusable(Fault::WrongType))
    }

    /// The keyword must apply to the subject's type. `scratch` only saves allocations.
    pub fn test<V: View>(
        &self,
        keyword: DataKeyword,
        view: &mut V,
        at: V::Place,
        scratch: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        if let Operand::Spelling(_) | Operand::Spellings(_) = self {
            scratch.clear();
            view.spell(at, scratch);
        }
        let holds = match self {
            Operand::Lax => true,
            Operand::Unusable(fault) => return Err(fault.clone()),
            Operand::Limit(limit) => return within_limit(keyword, *limit, view, at),
            Operand::Divisor(by) => view.number_at(at).is_some_and(|it| it.is_multiple_of(*by)),
            Operand::Spelling(spelling) => spelling == scratch,
            Operand::Spellings(all) => all.contains(scratch),
            Operand::Pattern(pattern) => {
                let verdict = view.with_text(at, |text| pattern.is_match(text));
                verdict.unwrap_or(Some(false)).ok_or(Fault::StepLimit)?
            }
            Operand::Format(test) => view.with_text(at, test) != Some(false),
            Operand::Distinct => view.has_distinct_items(at),
            Operand::Keys(keys, positions) => return has_keys(keys, positions, view, at),
        };
        if holds { Ok(()) } else { Err(Fault::Mismatch) }
    }
}

fn spelling<V: View>(view: &mut V, at: V::Place) -> Vec<u8> {
    let mut spelling = Vec::new();
    view.spell(at, &mut spelling);
    spelling
}

fn pattern(source: &str) -> Operand {
    match Late::compile(source) {
        Ok(pattern) => Operand::Pattern(Box::new(pattern)),
        Err(Unusable::Invalid(why)) => Operand::Unusable(Fault::InvalidPattern(why)),
        Err(Unusable::TooLong) => Operand::Unusable(Fault::StepLimit),
        Err(Unusable::NeedsTables) => Operand::Unusable(Fault::UnsupportedPattern),
    }
}

fn format(formats: &Formats, name: &str) -> Operand {
    match formats.known.iter().find(|(known, _)| *known == name) {
        Some((_, test)) => Operand::Format(*test),
        None if formats.allows_others || name.is_empty() => Operand::Lax,
        None => Operand::Unusable(Fault::UnknownFormat),
    }
}

/// As in JavaScript, any scalar is a key: `1` stands for `"1"`. `None` for a container among them.
fn keys<V: View>(view: &mut V, list: V::Place) -> Option<Operand> {
    let (mut keys, mut positions, mut has_container) = (Vec::new(), HashMap::new(), false);
    view.children(list, |view, _, item| {
        let key = match view.kind_of(item) {
            Kind::Null => Some("null".to_owned()),
            Kind::Boolean => Some(view.is_true(item).to_string()),
            Kind::Number => (view.number_at(item))
                .map(|number| number.whole().map_or(number.to_string(), |it| it.to_string())),
            _ => view.with_text(item, str::to_owned),
        };
        let Some(key) = key else { return has_container = true };
        positions.entry(key).or_insert_with_key(|key| {
            keys.push(key.clone());
            keys.len() - 1
        });
    });
    (!has_container).then_some(Operand::Keys(keys, positions))
}

/// Goes through the object and not through the keys, which may be many more.
fn has_keys<V: View>(
    keys: &[String],
    positions: &HashMap<String, usize>,
    view: &mut V,
    object: V::Place,
) -> Result<(), Fault> {
    let mut present: Vec<usize> = Vec::new();
    view.children(object, |_, key, _| present.extend(key.and_then(|key| positions.get(key))));
    present.sort_unstable();
    present.dedup();
    let first_gap = present.iter().zip(0..).take_while(|(found, wanted)| *found == wanted).count();
    match keys.get(first_gap) {
        Some(key) => {
            let shown = key.chars().take(crate::error::SHOWN + 1).collect();
            Err(Fault::Missing(shown, keys.len() - present.len() - 1))
        }
        None => Ok(()),
    }
}

fn within_limit<V: View>(
    keyword: DataKeyword,
    limit: Num,
    view: &mut V,
    at: V::Place,
) -> Result<(), Fault> {
    use DataKeyword as K;
    let size = match view.kind_of(at) {
        Kind::Number => None,
        Kind::String => view.with_text(at, |text| text.chars().count() as u64),
        _ => Some(view.count(at)),
    };
    let measure = size.map(Num::from_u64).or_else(|| view.number_at(at));
    let holds = measure.is_some_and(|measure| match keyword {
        K::ExclusiveMinimum => measure > limit,
        K::ExclusiveMaximum => measure < limit,
        K::Minimum | K::MinLength | K::MinItems | K::MinProperties => measure >= limit,
        _ => measure <= limit,
    });
    if holds { Ok(()) } else { Err(size.map_or(Fault::Mismatch, Fault::Size)) }
}

//! `with_defaults`.
//!
//! It works on the JSON of a value, so it does not matter which type, variant or map holds a member.

mod fill;
mod offers;

use crate::document::Places;
use crate::entry::{tape, value};
use crate::kind::Kind;
use crate::number::Num;
use crate::reader::Tape;
use crate::schema::Compiled;
use serde_json::Value;

/// Filling in the defaults of a schema. Every named generated type implements it.
pub trait WithDefaults {
    /// A copy in which each absent member has its `default`, at every depth and by the case that
    /// the value is in.
    ///
    /// An absent object without a default of its own stays absent. A default that would make a
    /// valid value invalid is left out, and a second call changes nothing.
    #[must_use]
    fn with_defaults(&self) -> Self;
}

impl<T: Compiled + Clone> WithDefaults for T {
    fn with_defaults(&self) -> T {
        filled(self).unwrap_or_else(|| self.clone())
    }
}

/// `None` if there is nothing to fill in.
fn filled<T: Compiled>(typed: &T) -> Option<T> {
    let guide = Some(T::defaults()).filter(|guide| !guide.is_empty() && T::HOLDS_DATA)?;
    let before = tape::written(typed).ok()?;
    let given = Places::value(&before, 0);
    // A `Value` would lose the order of keys, and the digits of a decimal type.
    let read = |json: &Value| {
        let mut after = Tape::with_capacity(before.len());
        merge(&mut after, &before, 0, json);
        tape::read_unchecked::<T>(&after).ok()
    };
    let fill = |accepts: &dyn Fn(&Value) -> bool| {
        let mut json = given.clone();
        fill::fill(guide, &mut json, accepts);
        Some(json).filter(|json| *json != given)
    };
    let is_valid = |json: &Value| value::judge::<T>(json).is_ok();
    // A valid default may still not fit its Rust type, and that must not cost the others.
    let typed = match read(&fill(&is_valid)?) {
        Some(typed) => typed,
        None => read(&fill(&|json| is_valid(json) && read(json).is_some())?)?,
    };
    // A type need not be able to hold an invalid value, and must not lose a part of one.
    let kept = Places::value(&tape::written(&typed).ok()?, 0);
    (kept != given && includes(&kept, &given)).then_some(typed)
}

/// Copies the value at `at`, with the members that `filled` has beyond it.
fn merge(to: &mut Tape, from: &Tape, at: usize, filled: &Value) {
    match from.kind(at) {
        Kind::Array => {
            let start = to.open_array();
            from.children(at)
                .enumerate()
                .for_each(|(index, item)| merge(to, from, item, &filled[index]));
            to.close(start);
        }
        Kind::Object => {
            let (start, mut given) = (to.open_object(), std::collections::HashSet::new());
            for (key, member) in from.entries(at) {
                given.insert(key);
                to.push_str(key);
                merge(to, from, member, &filled[key]);
            }
            let members = filled.as_object().into_iter().flatten();
            push_members(to, members.filter(|(key, _)| !given.contains(key.as_str())));
            to.close(start);
        }
        _ => to.push_scalar_of(from, at),
    }
}

fn push_members<'v>(to: &mut Tape, members: impl Iterator<Item = (&'v String, &'v Value)>) {
    for (key, member) in members {
        to.push_str(key);
        push(to, member);
    }
}

fn push(to: &mut Tape, value: &Value) {
    match value {
        Value::Null => to.push_null(),
        Value::Bool(boolean) => to.push_bool(*boolean),
        Value::Number(number) => to.push_number(Num::of(number).unwrap_or(Num::Int(0))),
        Value::String(text) => to.push_str(text),
        Value::Array(items) => {
            let start = to.open_array();
            items.iter().for_each(|item| push(to, item));
            to.close(start);
        }
        Value::Object(members) => {
            let start = to.open_object();
            push_members(to, members.iter());
            to.close(start);
        }
    }
}

/// Whether `whole` is `part`, but for further members of its objects.
fn includes(whole: &Value, part: &Value) -> bool {
    match (whole, part) {
        (Value::Object(whole), Value::Object(part)) => {
            part.iter().all(|(key, part)| whole.get(key).is_some_and(|it| includes(it, part)))
        }
        (Value::Array(whole), Value::Array(part)) => {
            whole.len() == part.len() && whole.iter().zip(part).all(|(it, part)| includes(it, part))
        }
        (Value::Number(whole), Value::Number(part)) => Num::of(whole) == Num::of(part),
        _ => whole == part,
    }
}

//! Parts of the plan as the constants that the runtime takes, which live for ever.
//!
//! Each is made once for the whole process. So an editor that expands the macro again and again
//! does not grow.

use super::unchecked;
use crate::graph::{DataRule, Literal};
use crate::plan::report::Bearing;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schema_runtime::__private::{self as rt, Constant, Num, Occasion};
use std::borrow::Borrow;
use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

struct Pool<K, V: ?Sized + 'static>(Mutex<FxHashMap<K, &'static V>>);

impl<K: Eq + Hash, V: ?Sized> Pool<K, V> {
    const fn new() -> Self {
        Pool(Mutex::new(FxHashMap::with_hasher(FxBuildHasher)))
    }

    fn get<Q>(&self, key: &Q, make: impl FnOnce() -> Box<V>) -> &'static V
    where
        Q: ?Sized + Eq + Hash + ToOwned<Owned = K>,
        K: Borrow<Q>,
    {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().get(key).copied();
        known.unwrap_or_else(|| {
            // Making a nested value comes back to this pool, so the lock is not held meanwhile.
            let made = Box::leak(make());
            lock().entry(key.to_owned()).or_insert(made)
        })
    }
}

pub(super) fn text(text: &str) -> &'static str {
    static POOL: Pool<String, str> = Pool::new();
    POOL.get(text, || text.into())
}

pub(super) fn texts(texts: &[String]) -> &'static [&'static str] {
    static POOL: Pool<Vec<String>, [&str]> = Pool::new();
    POOL.get(texts, || texts.iter().map(|it| text(it)).collect())
}

/// `None` unless all values are strings.
pub(super) fn strings(values: &[Literal]) -> Option<&'static [&'static str]> {
    static POOL: Pool<Vec<Literal>, [&str]> = Pool::new();
    let string =
        |value: &Literal| if let Literal::String(it) = value { Some(text(it)) } else { None };
    let are_strings = values.iter().all(|value| matches!(value, Literal::String(_)));
    are_strings.then(|| POOL.get(values, || values.iter().filter_map(string).collect()))
}

pub(super) fn constants(values: &[Literal]) -> &'static [Constant] {
    // As literals `1` and `1.0` are equal, but a message quotes them as they are written.
    static POOL: Pool<String, [Constant]> = Pool::new();
    POOL.get(&format!("{values:?}"), || values.iter().map(constant).collect())
}

pub(super) fn cases(cases: &[Vec<Literal>]) -> &'static [&'static [Constant]] {
    static POOL: Pool<Vec<Vec<Literal>>, [&[Constant]]> = Pool::new();
    POOL.get(cases, || cases.iter().map(|values| constants(values)).collect())
}

type Texts = &'static [&'static str];

pub(super) fn bearing(bearing: &Bearing) -> &'static (bool, Texts, Texts) {
    static POOL: Pool<Bearing, (bool, Texts, Texts)> = Pool::new();
    let Bearing { is_only, members, always_required } = bearing;
    POOL.get(bearing, || Box::new((*is_only, texts(members), texts(always_required))))
}

pub(super) fn messages(messages: &[(Occasion<String>, String)]) -> rt::Messages {
    type Written = Vec<(Occasion<String>, String)>;
    static POOL: Pool<Written, [(Occasion, &str)]> = Pool::new();
    let occasion = |occasion: &Occasion<String>| match occasion {
        Occasion::Required(key) => Occasion::Required(text(key)),
        Occasion::Dependency(key) => Occasion::Dependency(text(key)),
        Occasion::Property(key) => Occasion::Property(text(key)),
        Occasion::Item(position) => Occasion::Item(*position),
        Occasion::Keyword(name) => Occasion::Keyword(text(name)),
        Occasion::Any => Occasion::Any,
    };
    POOL.get(messages, || messages.iter().map(|(it, words)| (occasion(it), text(words))).collect())
}

fn constant(value: &Literal) -> Constant {
    match value {
        Literal::Null => Constant::Null,
        Literal::Boolean(boolean) => Constant::Bool(*boolean),
        Literal::Number(Num::Int(int)) => Constant::Int(*int),
        Literal::Number(Num::Big(big)) => Constant::Big(*big),
        Literal::Number(Num::Float(float)) => Constant::Float(*float),
        Literal::String(string) => Constant::Str(text(string)),
        Literal::Array(items) => Constant::Array(constants(items)),
        Literal::Object(members) => Constant::Object(
            members.iter().map(|(key, it)| (text(key), constant(it))).collect::<Vec<_>>().leak(),
        ),
    }
}

/// A format that needs a user's function accepts every string.
pub(super) fn data_rule(rule: &DataRule) -> &'static rt::DataRule {
    static POOL: Pool<DataRule, rt::DataRule> = Pool::new();
    POOL.get(rule, || {
        let formats = rule.formats.as_ref().map_or(rt::Formats::NONE, |formats| {
            let anything: fn(&str) -> bool = rt::format::anything;
            let asserted = formats.asserted.iter().map(|format| {
                (text(unchecked::name(format)), unchecked::own_test(format).unwrap_or(anything))
            });
            let others = formats.unchecked.unwrap_or_default().iter().map(|name| (*name, anything));
            let known = asserted.chain(others).collect::<Vec<_>>().leak();
            rt::Formats { known, allows_others: formats.unchecked.is_none() }
        });
        let path = rule.path.iter().map(|step| (text(step), DataRule::index(step)));
        let path = path.collect::<Vec<_>>().leak();
        Box::new(rt::DataRule { keyword: rule.keyword, start: rule.start, path, formats })
    })
}

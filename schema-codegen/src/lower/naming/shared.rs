//! Names that are true of several places: what their own names share, or the shape of their type.
//!
//! | places | name |
//! |---|---|
//! | `OrderBillingAddress`, `OrderShippingAddress` | `OrderAddress` |
//! | `PushSender`, `StarSender` | `Sender` |
//! | the replies 401 and 404 | `ErrorResponse` |
//! | `BoxLid`, `BoxFragile` | `BooleanOrString` |
//! | `IssueState`, `PullState`, where most states are others | `OpenOrClosedState` |

use super::places::{LINKING_WORDS, WEAK_STEPS};
use super::singular::singular;
use super::types::is_reserved;
use super::words::{legal_type, push_word, words_of};
use crate::edition::{JOINED_LABELS, NAME_LETTERS};
use crate::graph::Literal;
use crate::lower::{Enum, Model, Payload, Rank, Record, Shape, Ty, TypeId};
use rustc_hash::FxHashSet;

/// Words that say nothing by themselves.
const EMPTY_WORDS: &str = "Type Kind Data Info Map List Request Response Query Body Parameters Schema \
    Config Options Settings Properties Id Name At As Is Get Post Put Patch Delete Create Update Set";

/// One of the places that a type may serve.
#[derive(Clone)]
pub(in crate::lower) struct Site {
    pub id: TypeId,
    pub path: Vec<String>,
    pub words: Vec<String>,
    pub title: Option<String>,
    /// Whether it is the reply of an operation that has failed.
    pub is_error: bool,
}

impl Site {
    pub fn last_words(&self, count: usize) -> Vec<String> {
        let last_strong = self.words.iter().rposition(|word| !WEAK_STEPS.contains(&word.as_str()));
        self.words[last_strong.map_or(0, |at| (at + 1).saturating_sub(count))..].to_vec()
    }

    /// The words of its key.
    pub fn last_step(&self) -> Vec<String> {
        let key = self.path[1..].iter().rfind(|step| !WEAK_STEPS.contains(&step.as_str()));
        self.last_words(key.map_or(2, |key| words_of(key).len()))
    }
}

/// A name to try, with the words that it takes from the start and the end of the places.
pub(in crate::lower) struct SharedName {
    pub text: String,
    pub start: Vec<String>,
    pub end: Vec<String>,
}

impl SharedName {
    /// `Status` is true of two places that end in it, but misleads if ten others do too.
    pub fn suits(&self, places: usize, rivals: impl FnOnce() -> usize) -> bool {
        let words = self.start.len() + self.end.len();
        self.end.is_empty() || rivals() < places * words.min(3)
    }
}

/// The names that types and aliases have, or will get from their places.
pub(in crate::lower) struct Vocabulary {
    names: FxHashSet<String>,
    /// Those that no type in place can give up.
    firm: FxHashSet<String>,
}

impl Vocabulary {
    pub fn of(model: &Model) -> Vocabulary {
        let types = model.order.iter().map(|id| &model[*id].naming);
        let namings = types.chain(model.aliases.iter().map(|alias| &alias.naming));
        let firm =
            namings.clone().filter(|it| it.rank < Rank::Operation).map(|it| it.path.concat());
        Vocabulary { names: namings.map(|it| it.path.concat()).collect(), firm: firm.collect() }
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.names.contains(name) && !is_reserved(name)
    }

    /// The same, for a name that must also say something.
    pub fn is_free_noun(&self, name: &str) -> bool {
        let words = words_of(name);
        self.is_free(name) && words.iter().any(|word| is_telling(word)) && !is_linking(words[0])
    }

    pub fn is_shared(&self, name: &str) -> bool {
        self.firm.contains(name) || is_reserved(name)
    }

    pub fn take(&mut self, name: &str) {
        self.names.insert(name.to_owned());
        self.firm.insert(name.to_owned());
    }
}

/// `Plan`, `Jobs`, `Item` has the words `Plan` and `Job`.
pub(in crate::lower) fn words_of_path(path: &[String]) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for step in path {
        match words.last_mut().filter(|_| step == "Item").and_then(|it| Some((singular(it)?, it))) {
            Some((one, many)) => *many = one,
            None => words.extend(words_of(step).into_iter().map(str::to_owned)),
        }
    }
    words
}

pub(in crate::lower) fn common_end<W: AsRef<[String]>>(names: &[W]) -> &[String] {
    let first = names[0].as_ref();
    let mut ends = (0..first.len()).map(|start| &first[start..]);
    ends.find(|end| names.iter().all(|name| name.as_ref().ends_with(end))).unwrap_or_default()
}

fn is_linking(word: &str) -> bool {
    LINKING_WORDS.contains(&word)
}

fn is_telling(word: &str) -> bool {
    !(WEAK_STEPS.contains(&word)
        || is_linking(word)
        || EMPTY_WORDS.split_whitespace().any(|it| it == word))
        && word.starts_with(|first: char| first.is_ascii_uppercase())
        && word.len() > 1
}

/// Best first. The title of one place is true of the others only if the type `is_large`.
pub(in crate::lower) fn shared_names(
    model: &Model,
    places: &[Site],
    is_large: bool,
) -> Vec<SharedName> {
    let titles = Vec::from_iter(places.iter().filter_map(|place| place.title.clone()));
    let title = titles.first().filter(|first| {
        titles.iter().all(|title| title == *first) && (is_large || titles.len() == places.len())
    });
    let (start, end) = shared_words(places);
    let mut names = Vec::new();
    let mut add = |start: &[String], middle: &str, end: &[String], is_contested: bool| {
        let mut text = String::new();
        let words =
            start.iter().map(String::as_str).chain([middle]).chain(end.iter().map(String::as_str));
        words.for_each(|word| push_word(&mut text, word));
        let end = if is_contested { end.to_vec() } else { Vec::new() };
        names.push(SharedName { text: legal_type(text), start: start.to_vec(), end });
    };
    title.iter().for_each(|title| add(&[], title, &[], false));
    let owner = words_of(&places[0].path[0]).len();
    let is_firm_start = start.len() >= owner.min(2);
    let says_something = |words: &[String]| words.iter().any(|word| is_telling(word));
    let are_errors = places.iter().all(|place| place.is_error);
    if are_errors && !says_something(end) {
        let start = if is_firm_start { start } else { &[] };
        [start, &[]].into_iter().for_each(|start| add(start, "ErrorResponse", &[], false));
    }
    if !end.is_empty() {
        if is_firm_start {
            add(start, "", end, true);
            add(&start[..owner.min(start.len())], "", end, true);
        }
        // A long end may leave out its first words.
        let ends = (0..end.len())
            .map(|from| &end[from..])
            .filter(|it| says_something(it) && !is_linking(&it[0]));
        ends.filter(|it| it.concat().len() <= NAME_LETTERS)
            .take(1)
            .for_each(|end| add(&[], "", end, true));
        if says_something(start) {
            add(start, "", end, true);
        }
    }
    if let Some(title) = title.filter(|_| !start.is_empty()) {
        add(start, title, &[], false);
    }
    let key = places[0].last_step();
    let key =
        if are_errors { vec!["Error".to_owned()] } else { common_end(&[end, &key[..]]).to_vec() };
    let key = if key.iter().all(|word| WEAK_STEPS.contains(&word.as_str()) || is_linking(word)) {
        &[]
    } else {
        &key[..]
    };
    match &model[places[0].id].shape {
        Shape::Enum(shape) => {
            let joined = joined_variants(model, shape);
            if let Some(joined) = joined.as_ref().filter(|_| !shape.is_fieldless()) {
                add(&[], joined, &[], false);
            }
            if let Some(joined) = joined.filter(|_| !key.is_empty() || shape.variants.len() > 1) {
                add(&[], &joined, key, false);
            }
        }
        Shape::Struct(record) => match joined_fields(record) {
            Some(joined) if joined.is_empty() => add(&[], "EmptyObject", &[], false),
            Some(joined) if !key.is_empty() => add(key, &format!("With{joined}"), &[], false),
            _ => {}
        },
        Shape::Newtype(slot) => {
            plain_label(model, &slot.ty).iter().for_each(|it| add(&[], it, key, false))
        }
        _ => {}
    }
    names.retain(|name| name.text.len() <= NAME_LETTERS);
    names
}

/// The words that all places start with, and those that they end in. No word is in both.
fn shared_words(places: &[Site]) -> (&[String], &[String]) {
    let (first, all) = (&places[0].words, Vec::from_iter(places.iter().map(|it| &it.words[..])));
    let mut end = &first[first.len() - common_end(&all).len()..];
    let room = all.iter().map(|words| words.len() - end.len()).min().unwrap_or(0);
    let length =
        (0..room).take_while(|at| all.iter().all(|words| words[*at] == first[*at])).count();
    let mut start = &first[..length];
    while let [rest @ .., last] = start
        && is_linking(last)
    {
        start = rest;
    }
    while let [first, rest @ ..] = end
        && (is_linking(first) || WEAK_STEPS.contains(&first.as_str()) || first == "At")
    {
        end = rest;
    }
    (start, end)
}

/// `ReadOrWrite`, `IntegerOrString` or `StringOrCustomer`, for an enum of a few variants.
fn joined_variants(model: &Model, shape: &Enum) -> Option<String> {
    let labels = shape.variants.iter().map(|variant| match &variant.payload {
        Payload::Constant(Literal::Number(_)) | Payload::Record(_) | Payload::Items(..) => None,
        Payload::Constant(_) => Some(variant.name.clone()),
        Payload::Wrapped(slot) => plain_label(model, &slot.ty),
    });
    let most = JOINED_LABELS + usize::from(!shape.is_fieldless());
    (shape.variants.len() <= most)
        .then(|| labels.collect::<Option<Vec<_>>>())?
        .map(|it| it.join("Or"))
}

/// `IdAndName`, for a struct of a few fields.
fn joined_fields(record: &Record) -> Option<String> {
    let fields = record.fields.iter().filter(|field| field.name != "extra");
    let names =
        Vec::from_iter(fields.map(|it| heck::ToUpperCamelCase::to_upper_camel_case(&*it.name)));
    (names.len() <= JOINED_LABELS && record.constants.is_empty()).then(|| names.join("And"))
}

/// `None` for a type in place, whose name is not known yet.
fn plain_label(model: &Model, ty: &Ty) -> Option<String> {
    Some(match ty {
        Ty::Any(_) => "Any".to_owned(),
        Ty::Null => "Null".to_owned(),
        Ty::Bool => "Boolean".to_owned(),
        Ty::Integer(_) => "Integer".to_owned(),
        Ty::Float => "Number".to_owned(),
        Ty::String => "String".to_owned(),
        Ty::List(item) | Ty::Array(item, _) => {
            plain_label(model, item).unwrap_or_default() + "List"
        }
        Ty::Map(_, value) if matches!(**value, Ty::Any(_)) => "Object".to_owned(),
        Ty::Map(_, value) => plain_label(model, value).unwrap_or_default() + "Map",
        Ty::Nullable(inner) | Ty::Boxed(inner) => plain_label(model, inner)?,
        Ty::Named(id) if model[*id].naming.rank < Rank::Operation => model[*id].name.clone(),
        Ty::Named(id) if matches!(model[*id].shape, Shape::Struct(_)) => "Object".to_owned(),
        Ty::Named(_) | Ty::Foreign(_) => return None,
    })
}

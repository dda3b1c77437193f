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
use super::shapes::names_of_shape;
use super::singular::singular;
use super::types::is_reserved;
use super::words::{legal_type, push_word, words_of};
use crate::edition::{JOINED_LABELS, NAME_LETTERS};
use crate::lower::{Model, Rank, Shape, TypeId};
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
    /// A name that no other type can contest.
    fn of(parts: &[&str]) -> SharedName {
        let mut text = String::new();
        parts.iter().for_each(|part| push_word(&mut text, part));
        SharedName { text: legal_type(text), start: Vec::new(), end: Vec::new() }
    }

    fn between(start: &[String], end: &[String]) -> SharedName {
        let words = Vec::from_iter(start.iter().chain(end).map(String::as_str));
        SharedName { start: start.to_vec(), end: end.to_vec(), ..SharedName::of(&words) }
    }

    /// `Status` is true of two places that end in it, but misleads if ten others do too.
    pub fn suits(&self, places: usize, rivals: impl FnOnce() -> usize) -> bool {
        let words = self.start.iter().chain(&self.end).filter(|word| is_telling(word)).count();
        self.end.is_empty() || rivals() * 2 < places * (2 * words).clamp(1, 6)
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

    pub fn is_firm(&self, name: &str) -> bool {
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

fn says_something(words: &[String]) -> bool {
    words.iter().any(|word| is_telling(word))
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
    sites: &[Site],
    is_large: bool,
) -> Vec<SharedName> {
    let titles = Vec::from_iter(sites.iter().filter_map(|site| site.title.as_deref()));
    let title = titles.first().filter(|first| {
        titles.iter().all(|title| title == *first) && (is_large || titles.len() == sites.len())
    });
    let (start, end) = shared_words(sites);
    let owner = &start[..start.len().min(words_of(&sites[0].path[0]).len())];
    let is_firm_start = start.len() > 1 || !owner.is_empty() && owner[0] == sites[0].path[0];
    let mut names = Vec::from_iter(title.map(|title| SharedName::of(&[title])));
    let are_errors = sites.iter().all(|site| site.is_error);
    if are_errors && !says_something(end) {
        names.extend(is_firm_start.then(|| SharedName::of(&[&start.concat(), "ErrorResponse"])));
        names.push(SharedName::of(&["ErrorResponse"]));
    }
    let last_key = sites[0].last_step();
    let shape = &model[sites[0].id].shape;
    let is_constant = matches!(shape, Shape::Enum(shape) if shape.variants.len() == 1);
    let key = match &sites[0].path[..] {
        [_, .., last] if is_constant && sites.iter().all(|it| it.path.last() == Some(last)) => {
            last.clone()
        }
        _ if are_errors => "Error".to_owned(),
        [_] => end.last().cloned().unwrap_or_default(),
        _ => common_end(&[end, &last_key[..]]).concat(),
    };
    let of_shape = names_of_shape(model, shape, &key).into_iter().map(|it| SharedName::of(&[&it]));
    let mut of_words = Vec::new();
    if !end.is_empty() {
        let firm = [start, owner].into_iter().filter(|_| is_firm_start);
        of_words.extend(firm.map(|start| SharedName::between(start, end)));
        of_words.extend(says_something(end).then(|| SharedName::between(&[], end)));
        // `PatchQuery` is a name for many, and `GetResponse` none for two.
        let may_start = says_something(start) || !start.is_empty() && sites.len() > JOINED_LABELS;
        of_words.extend(may_start.then(|| SharedName::between(start, end)));
    }
    of_words.extend(
        title.filter(|_| !start.is_empty()).map(|it| SharedName::of(&[&start.concat(), it])),
    );
    if is_constant {
        names.extend(of_shape.chain(of_words));
    } else {
        names.extend(of_words.into_iter().chain(of_shape));
    }
    names.retain(|name| name.text.len() <= NAME_LETTERS);
    names
}

/// The words that all places start with, and those that they end in. No word is in both.
fn shared_words(sites: &[Site]) -> (&[String], &[String]) {
    let (first, all) = (&sites[0].words, Vec::from_iter(sites.iter().map(|it| &it.words[..])));
    // The end has whole keys, or else a part of the last one, and no part of the name before them.
    let shared = common_end(&all).len();
    let path = &sites[0].path;
    let keys = (1..path.len())
        .map(|from| first.len() - words_of_path(&path[..from]).len().min(first.len()));
    let whole = keys.filter(|length| (sites[0].last_step().len()..=shared).contains(length)).max();
    let mut end = &first[first.len() - whole.unwrap_or(shared)..];
    let room = all.iter().map(|words| words.len() - end.len()).min().unwrap_or(0);
    let length =
        (0..room).take_while(|at| all.iter().all(|words| words[*at] == first[*at])).count();
    let mut start = &first[..length];
    while let [rest @ .., last] = start
        && is_linking(last)
    {
        start = rest;
    }
    let is_weak = |word: &String| is_linking(word) || WEAK_STEPS.contains(&word.as_str());
    while let [first, rest @ ..] = end
        && (end.iter().all(is_weak) || whole.is_none() && (is_linking(first) || first == "At"))
    {
        end = rest;
    }
    (start, end)
}

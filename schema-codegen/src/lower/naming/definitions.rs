//! Short names for roots and definitions, and the titles that are no names.
//!
//! | written | name |
//! |---|---|
//! | `io.k8s.api.apps.v1.Deployment` | `Deployment` |
//! | `core.v1.Event` and `events.v1.Event` | `CoreV1Event` and `EventsV1Event` |
//! | `sarif-schema-2.1.0.json`, with a sentence for its title | `Sarif` |

use super::Name;
use super::types::is_reserved;
use super::words::Speller;
use crate::analyze::group_by;
use crate::edition::{self, Edition};
use crate::graph::{Graph, NodeId, Place, Root};
use crate::lower::Lowerer;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// Words of a file's name or a title that say nothing about what it describes.
const FILLERS: &str = "schema schemas json yaml jsonschema openapi swagger spec api stdin inline \
    version a an the for of";
/// Titles that only repeat `type`.
const TYPE_NAMES: &str = "array boolean integer null number object string schema";

fn is_among(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed.eq_ignore_ascii_case(word))
}

/// Empty in an edition that takes keys and titles as they are.
#[derive(Default)]
pub(in crate::lower) struct ShortNames {
    definitions: FxHashMap<NodeId, String>,
    ignored_titles: FxHashSet<NodeId>,
    /// What [`Lowerer::name_at`] has found.
    pub(super) of_nodes: RefCell<FxHashMap<NodeId, Option<Name>>>,
}

impl ShortNames {
    pub fn of(graph: &Graph, edition: &Edition, speller: Speller) -> ShortNames {
        let mut names = ShortNames::default();
        if edition.short_type_names {
            names.definitions = ends_of_keys(graph, edition, speller);
        }
        if edition.plain_case_names {
            names.ignored_titles = useless_titles(graph);
        }
        names
    }

    pub(super) fn of_definition(&self, id: NodeId) -> Option<&str> {
        self.definitions.get(&id).map(String::as_str)
    }

    pub(super) fn ignores_title_of(&self, id: NodeId) -> bool {
        self.ignored_titles.contains(&id)
    }
}

/// Each dotted key takes one more segment for as long as its name is also that of another key.
fn ends_of_keys(graph: &Graph, edition: &Edition, speller: Speller) -> FxHashMap<NodeId, String> {
    let keys = graph.ids().filter_map(|id| match &graph[id].origin.place {
        Place::Definition(key) if !graph[id].origin.is_named_after_operation => {
            Some((key.as_str(), id))
        }
        _ => None,
    });
    let by_key = group_by(keys);
    // Counting the definitions that `only` left out keeps a name the same whatever is selected.
    let unread = graph.roots.iter().flat_map(|root| &root.keys).map(String::as_str);
    let all = crate::analyze::distinct(by_key.iter().map(|(key, _)| *key).chain(unread));
    let respelled = edition.more_sources_of_names.then(|| respelled_keys(graph, &all));
    let all = respelled.as_ref().map_or(all, |keys| keys.iter().map(String::as_str).collect());
    let endings: Vec<Vec<String>> = all.iter().map(|key| endings(key, speller)).collect();
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    endings.iter().flatten().for_each(|ending| *uses.entry(ending).or_default() += 1);
    let mut names = FxHashMap::default();
    for ((_, ids), endings) in by_key.iter().zip(&endings) {
        let is_its_own = |ending: &&String| uses[ending.as_str()] == 1 && !is_reserved(ending);
        let name = endings.iter().find(is_its_own).or(endings.last());
        names.extend(ids.iter().filter_map(|id| Some((*id, name?.clone()))));
    }
    names
}

/// `Reply<Item[]>` is `Reply<Item Array>`. Of two versions of one URI, `.../1.0.0/seat.json` is
/// `.../seat_V1`, and the version that the root belongs to keeps its plain name.
fn respelled_keys(graph: &Graph, keys: &[&str]) -> Vec<String> {
    let split = |uri: &str| {
        let (folders, file) = uri.rsplit_once('/').filter(|_| uri.contains("://"))?;
        let (versions, rest): (Vec<_>, Vec<_>) = folders.split('/').partition(|it| is_version(it));
        let stem = file.trim_end_matches(".json").trim_end_matches(".schema");
        Some((format!("{}/{stem}", rest.join("/")), version_word(versions.last()?)?))
    };
    let root = graph.roots.first().and_then(|root| graph[root.node?].notes.id.as_deref());
    let own_version = root.and_then(split).map(|(_, version)| version);
    let mut versions: FxHashMap<String, usize> = FxHashMap::default();
    keys.iter()
        .filter_map(|key| split(key))
        .for_each(|(uri, _)| *versions.entry(uri).or_default() += 1);
    let respell = |key: &&str| match split(key) {
        Some((uri, version)) if versions[&uri] == 1 || Some(&version) == own_version.as_ref() => {
            uri
        }
        Some((uri, version)) => format!("{uri}_{version}"),
        None => key.replace("[]", "[Array]"),
    };
    keys.iter().map(respell).collect()
}

/// `V1` for `1.0.0` or `v1`, and `V2_1` for `2.1`.
pub(super) fn version_word(word: &str) -> Option<String> {
    let mut number = word.strip_prefix(['v', 'V']).unwrap_or(word);
    while let Some(shorter) = number.strip_suffix(".0") {
        number = shorter;
    }
    is_version(word).then(|| format!("V{}", number.replace('.', "_")))
}

/// The names that a key may have, shortest first. The last is made of the whole key.
fn endings(key: &str, speller: Speller) -> Vec<String> {
    let is_uri = key.contains("://") || key.starts_with("urn:");
    let extension =
        [".schema.json", ".json", ".yaml", ".yml"].into_iter().find(|end| key.ends_with(end));
    let key = match extension {
        Some(end) if is_uri || key.contains('/') => &key[..key.len() - end.len()],
        _ => key,
    };
    // `Page<a.B>` is one name, and so is `package.json`.
    let is_whole =
        key.contains(['<', '[', '(', '«', ' ']) || extension.is_some_and(|end| key.ends_with(end));
    let cuts = key.rmatch_indices(|letter| letter == '.' || is_uri && "/#:".contains(letter));
    let ends = cuts.filter(|_| !is_whole).map(|(at, _)| &key[at + 1..]);
    let names_something = |end: &&str| end.starts_with(char::is_alphabetic) && !is_version(end);
    let ends = ends.filter(names_something).take(edition::KEY_SEGMENTS).chain([key]);
    crate::analyze::distinct(ends.map(|end| speller.type_word(end)))
}

/// `2.1.0`, `v1` or `v2beta1`.
fn is_version(word: &str) -> bool {
    let number =
        word.strip_prefix(['v', 'V']).unwrap_or(word).replace("alpha", "").replace("beta", "");
    number.starts_with(|first: char| first.is_ascii_digit())
        && number.chars().all(|letter| letter.is_ascii_digit() || letter == '.')
}

/// Those that repeat `type`, that two branches of one union share, or that a copy took along.
fn useless_titles(graph: &Graph) -> FxHashSet<NodeId> {
    let title = |id: NodeId| graph[id].notes.title.as_deref();
    let mut useless: FxHashSet<NodeId> = (graph.ids())
        .filter(|id| {
            title(*id).is_some_and(|title| {
                is_among(TYPE_NAMES, title.trim()) || graph[*id].origin.place == Place::Synthetic
            })
        })
        .collect();
    for branches in graph.nodes.iter().filter_map(|node| node.branches()) {
        let titled = branches.iter().filter_map(|id| Some((title(*id)?, *id)));
        let repeated = group_by(titled).into_iter().filter(|(_, ids)| ids.len() > 1);
        useless.extend(repeated.flat_map(|(_, ids)| ids));
    }
    useless
}

impl Lowerer<'_, '_> {
    /// `None` where neither the title nor the file's name says what the schema is about.
    pub(super) fn short_root_name(&self, root: &Root) -> Option<String> {
        if root.name_is_given {
            return Some(root.name.clone());
        }
        let node = root.node.map(|id| (id, &self.graph[id]));
        let stem = match node.map(|(_, node)| &node.origin.place) {
            Some(Place::File(stem)) => stem,
            // A version of a custom resource.
            Some(_) => return Some(self.speller.type_word(&root.name)),
            None => &root.name,
        };
        let title = node.and_then(|(_, node)| node.notes.title.as_deref()).unwrap_or_default();
        let acronym = title.split_once('(').and_then(|(_, rest)| rest.split_once(')'));
        let acronym = acronym
            .map(|(inside, _)| inside)
            .filter(|inside| inside.chars().all(char::is_uppercase));
        let named = node.and_then(|(id, _)| self.title(id));
        named.or_else(|| {
            let texts = [stem, acronym.unwrap_or_default(), title];
            texts.into_iter().find_map(|text| Some(self.speller.type_word(&telling_words(text)?)))
        })
    }
}

fn telling_words(text: &str) -> Option<String> {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    let is_telling = |word: &&str| {
        let bare = word.trim_end_matches(|last: char| last.is_ascii_digit());
        !(bare.is_empty() || is_among(FILLERS, bare) || is_version(word))
    };
    let words: Vec<&str> = words.filter(is_telling).take(edition::TITLE_WORDS).collect();
    (!words.is_empty()).then(|| words.join(" "))
}

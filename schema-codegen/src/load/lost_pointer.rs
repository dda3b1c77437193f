//! Advice for a reference whose file is found, but not the place in it. Each reference that is
//! suggested leads somewhere from where the broken one stands.

use super::{Json, Registry, ResourceId, pointer, uri};
use crate::diagnostic::nearest;
use std::collections::HashMap;

/// Suggesting a name for every one of very many broken references would take quadratic time.
const MAX_COMPARISONS: usize = 200_000;
const MOST_SUGGESTIONS: usize = 3;
/// The keys of the objects that hold definitions.
const CONTAINERS: [&str; 3] = ["$defs", "definitions", "schemas"];

/// The pointers of a file's definitions, at any depth, by their keys.
pub(super) type Definitions = HashMap<String, Vec<String>>;

impl Registry<'_> {
    /// The reference stands in `from`. Its `address` leads to `resource`, which lacks `fragment`.
    pub(super) fn pointer_help(
        &mut self,
        from: ResourceId,
        address: &str,
        resource: ResourceId,
        fragment: &str,
    ) -> Option<String> {
        let is_anchor = !fragment.starts_with('/');
        let path = if is_anchor { format!("/{fragment}") } else { fragment.to_owned() };
        if is_anchor && self[resource].root.json.at(&path).is_some() {
            return Some(format!("a JSON pointer starts with a slash: `{address}#{path}`"));
        }
        if let Some(help) = self.rebased(from, address, resource, fragment) {
            return Some(help);
        }
        let mut meant = self.same_name_elsewhere(from, address, resource, &path);
        if meant.is_empty() {
            let anchors = self[resource].anchors.keys().map(String::as_str);
            let anchor = is_anchor.then(|| self.nearest(fragment, anchors)).flatten();
            let near = anchor.map(str::to_owned);
            let near = near.or_else(|| self.respelled(&self[resource].root.json, &path))?;
            meant.push(format!("{address}#{near}"));
        }
        Some(format!("did you mean `{}`?", meant.join("` or `")))
    }

    /// Explains a pointer that would have worked but for an `$id` around the reference.
    fn rebased(
        &self,
        from: ResourceId,
        address: &str,
        resource: ResourceId,
        fragment: &str,
    ) -> Option<String> {
        let file = self.document(resource).resource;
        self.find(file, fragment).ok()?;
        let whole = self.address_of(file, from).map(|file| format!("{file}#{fragment}"));
        if !address.is_empty() {
            return Some(format!("did you mean `{}`?", whole?));
        }
        Some(format!(
            "the `$id` at `{}` makes `#` mean that subschema and not the file; remove that `$id`{}",
            self[resource].root.pointer,
            whole.map(|whole| format!(", or write `{whole}`")).unwrap_or_default()
        ))
    }

    /// References to definitions that have a name from the path: in the same file if it has any,
    /// and else in the other files.
    pub(super) fn same_name_elsewhere(
        &mut self,
        from: ResourceId,
        address: &str,
        resource: ResourceId,
        path: &str,
    ) -> Vec<String> {
        let own = self[resource].document;
        let others = (0..self.documents.len()).filter(|it| *it != own);
        for index in [own].into_iter().chain(others) {
            let (root, file) = (self.documents[index].root.clone(), self.documents[index].resource);
            if self.documents[index].is_built_in && index != own || self.weigh(1).is_none() {
                continue;
            }
            let definitions = self.definitions.entry(index).or_insert_with(|| definitions(&root));
            let named = pointer::ancestors(path).filter_map(|outer| {
                let name = pointer::segments(outer).last()?;
                let (places, rest) = (definitions.get(&*name)?, &path[outer.len()..]);
                Some(places.iter().take(MOST_SUGGESTIONS).map(move |at| format!("{at}{rest}")))
            });
            let found: Vec<String> = named.flatten().filter(|it| root.at(it).is_some()).collect();
            let outer = &self[resource].root.pointer;
            let spell = |at: &String| match index == own && pointer::is_within(at, outer) {
                true => Some(format!("{address}#{}", &at[outer.len()..])),
                false => Some(format!("{}#{at}", self.address_of(file, from)?)),
            };
            let references = Vec::from_iter(found.iter().filter_map(spell).take(MOST_SUGGESTIONS));
            if !references.is_empty() {
                return references;
            }
        }
        Vec::new()
    }

    /// How a reference in `from` can name a whole file. Inline text without an `$id` has no name.
    fn address_of(&self, file: ResourceId, from: ResourceId) -> Option<String> {
        if !self[file].uri.starts_with("file:") {
            return Some(self[file].uri.clone());
        }
        let [here, there] = [from, file].map(|it| self.document(it).file);
        self.files.sources[there].path.as_ref()?;
        Some(uri::relative(&self.files.uri(here), &self.files.uri(there)))
    }

    /// The path with each wrong key corrected: a slip of the hand, or a `/` that was not escaped.
    fn respelled(&self, root: &Json, path: &str) -> Option<String> {
        let (mut json, mut meant, mut rest) = (root, String::new(), path);
        while let Some(written) = pointer::segments(rest).next() {
            let mut length = rest[1..].find('/').map_or(rest.len(), |slash| slash + 1);
            let keys = || json.members().map(|member| &*member.key);
            let key = match json.step(&written) {
                Some(_) => &written,
                None => {
                    self.weigh(keys().count())?;
                    let is_start = |key: &&str| pointer::is_within(&rest[1..], key);
                    let with_slash = keys().filter(is_start).max_by_key(|key| key.len());
                    length = with_slash.map_or(length, |key| key.len() + 1);
                    let is_container = |key: &&str| CONTAINERS.contains(key);
                    let other = || keys().find(is_container).filter(|_| is_container(&&*written));
                    with_slash.or_else(other).or_else(|| self.nearest(&written, keys()))?
                }
            };
            pointer::push(&mut meant, key);
            (json, rest) = (json.step(key)?, &rest[length..]);
        }
        Some(meant)
    }

    pub(super) fn nearest<'a>(
        &self,
        word: &str,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Option<&'a str> {
        nearest(word, candidates.take_while(|_| self.weigh(1).is_some()))
    }

    /// Counts the work that goes into suggestions. `None` once it is too much.
    pub(super) fn weigh(&self, count: usize) -> Option<()> {
        self.comparisons.set(self.comparisons.get().saturating_add(count));
        (self.comparisons.get() <= MAX_COMPARISONS).then_some(())
    }
}

fn definitions(root: &Json) -> Definitions {
    fn search(json: &Json, at: &str, is_container: bool, found: &mut Definitions) {
        for (index, item) in json.as_array().unwrap_or_default().iter().enumerate() {
            search(item, &format!("{at}/{index}"), false, found);
        }
        for member in json.members() {
            let at = pointer::join(at, &member.key);
            search(&member.value, &at, !is_container && CONTAINERS.contains(&&*member.key), found);
            if is_container && member.value.may_be_schema() {
                found.entry(member.key.to_string()).or_default().push(at);
            }
        }
    }
    let mut found = Definitions::new();
    search(root, "", false, &mut found);
    found
}

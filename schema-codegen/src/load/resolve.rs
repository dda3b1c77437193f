//! From a reference to the value that it names.

use super::{Location, Registry, ResourceId, pointer, uri};
use crate::diagnostic::{Diagnostic, code, nearest};

/// Searching for a suggestion in every one of a file's many broken references would be quadratic.
const MAX_CANDIDATES: usize = 500;

impl Registry<'_> {
    /// An error has a span only where the fault is inside the file referred to.
    pub fn resolve(&mut self, from: ResourceId, reference: &str) -> Result<Location, Diagnostic> {
        let (address, fragment) = uri::split_fragment(reference);
        let resource = if address.is_empty() { from } else { self.retrieve(from, address)? };
        let decoded = uri::decode(fragment);
        self.find(resource, &decoded)
            // Some files leave a `%` in a key unescaped.
            .or_else(|problem| self.find(resource, fragment).map_err(|_| problem))
            .map_err(|(problem, help)| {
                let message = format!("cannot resolve `{reference}`: {problem}");
                let help = self.rebased(resource, &decoded).or(help);
                Diagnostic { help, ..Diagnostic::error(code::UNRESOLVED_REF, message) }
            })
    }

    /// Fails with the problem and the help.
    fn find(&self, id: ResourceId, fragment: &str) -> Result<Location, (String, Option<String>)> {
        let resource = &self[id];
        if !fragment.is_empty() && !fragment.starts_with('/') {
            return resource.anchors.get(fragment).cloned().ok_or_else(|| {
                let help = match self.find(id, &format!("/{fragment}")) {
                    Ok(_) => Some(format!("a JSON pointer starts with a slash: `#/{fragment}`")),
                    Err(_) => suggest(fragment, resource.anchors.keys().map(String::as_str)),
                };
                (format!("there is no anchor `{fragment}`"), help)
            });
        }
        let mut at = resource.root.clone();
        for segment in pointer::segments(fragment) {
            at = match at.json.step(&segment) {
                Some(next) => self.locate(at.resource, pointer::join(&at.pointer, &segment), next),
                // `#/` is a common way to write `#`.
                None if fragment == "/" => at,
                None => return Err(missing_key(&at, &segment)),
            };
        }
        Ok(at)
    }

    /// Explains a pointer that would have worked but for an `$id` around the reference.
    fn rebased(&self, id: ResourceId, fragment: &str) -> Option<String> {
        self.find(self.document(id).resource, fragment).ok()?;
        Some(format!(
            "the `$id` at `{}` makes `#` mean that subschema and not the file; remove that `$id`, \
             or put the file's own `$id` before the `#`",
            self[id].root.pointer
        ))
    }
}

fn missing_key(at: &Location, key: &str) -> (String, Option<String>) {
    let other_spelling = match key {
        "$defs" => at.json.get("definitions").map(|_| "did you mean `definitions`?".to_owned()),
        "definitions" => at.json.get("$defs").map(|_| "did you mean `$defs`?".to_owned()),
        _ => None,
    };
    let help =
        other_spelling.or_else(|| suggest(key, at.json.members().map(|member| &*member.key)));
    (format!("`#{}` has no `{key}`", at.pointer), help)
}

fn suggest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    nearest(word, candidates.take(MAX_CANDIDATES)).map(|near| format!("did you mean `{near}`?"))
}

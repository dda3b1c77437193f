//! From a reference to the value that it names.

use super::{Location, Registry, ResourceId, pointer, uri};
use crate::diagnostic::{Diagnostic, code, nearest};

/// Suggesting a name for every one of very many broken references would take quadratic time.
const MAX_COMPARISONS: usize = 200_000;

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
                    Err(_) => self.suggest(fragment, resource.anchors.keys().map(String::as_str)),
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
                None => return Err(self.missing_key(&at, &segment)),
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

    fn missing_key(&self, at: &Location, key: &str) -> (String, Option<String>) {
        let other_spelling = match key {
            "$defs" => at.json.get("definitions").map(|_| "did you mean `definitions`?".to_owned()),
            "definitions" => at.json.get("$defs").map(|_| "did you mean `$defs`?".to_owned()),
            _ => None,
        };
        let help = other_spelling.or_else(|| self.suggest(key, at.json.members().map(|m| &*m.key)));
        (format!("`#{}` has no `{key}`", at.pointer), help)
    }

    fn suggest<'a>(&self, word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
        let left = MAX_COMPARISONS.saturating_sub(self.comparisons.get());
        let counted = candidates.take(left).inspect(|_| self.comparisons.update(|count| count + 1));
        nearest(word, counted).map(|near| format!("did you mean `{near}`?"))
    }
}

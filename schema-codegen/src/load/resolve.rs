//! From a reference to the value that it names.

use super::{Location, Registry, ResourceId, pointer, uri};
use crate::diagnostic::{Diagnostic, code};

impl Registry<'_> {
    /// An error has a span only where the fault is inside the file referred to.
    pub fn resolve(&mut self, from: ResourceId, reference: &str) -> Result<Location, Diagnostic> {
        let (address, fragment) = uri::split_fragment(reference);
        let resource = if address.is_empty() { from } else { self.retrieve(from, address)? };
        let (decoded, document) = (uri::decode(fragment), self.document(resource));
        let found = (self.find(resource, &decoded))
            // Some files leave a `%` in a key unescaped.
            .or_else(|problem| self.find(resource, fragment).map_err(|_| problem))
            // AsyncAPI follows JSON Reference, where `#` is the file whatever `$id` is around it.
            .or_else(|problem| match document.is_asyncapi {
                true => self.find(document.resource, &decoded).map_err(|_| problem),
                false => Err(problem),
            });
        found.map_err(|problem| {
            let message = format!("cannot resolve `{reference}`: {problem}");
            let help = self.pointer_help(from, address, resource, &decoded);
            Diagnostic { help, ..Diagnostic::error(code::UNRESOLVED_REF, message) }
        })
    }

    /// Fails with what is missing.
    pub(super) fn find(&self, id: ResourceId, fragment: &str) -> Result<Location, String> {
        let resource = &self[id];
        if !fragment.is_empty() && !fragment.starts_with('/') {
            let further_out = || self[resource.around?].anchors.get(fragment);
            let anchor = resource.anchors.get(fragment).or_else(further_out).cloned();
            return anchor.ok_or_else(|| format!("there is no anchor `{fragment}`"));
        }
        let mut at = resource.root.clone();
        for segment in pointer::segments(fragment) {
            at = match at.json.step(&segment) {
                Some(next) => self.locate(at.resource, pointer::join(&at.pointer, &segment), next),
                // `#/` is a common way to write `#`.
                None if fragment == "/" => at,
                None => return Err(format!("`#{}` has no `{segment}`", at.pointer)),
            };
        }
        Ok(at)
    }
}

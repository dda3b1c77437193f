//! Moving through the parts of a description that are no schemas, while counting the work.

use super::{Lister, REFERENCE_CHAIN};
use crate::diagnostic::{Diagnostic, code};
use crate::limits;
use crate::load::{Location, pointer};

impl Lister<'_, '_> {
    /// What a parameter, body, response, message or the like stands for, if it is a reference.
    pub(super) fn follow(&mut self, start: &Location) -> Option<Location> {
        self.resolve_chain(start).map_err(|fault| self.entry.faults.push(fault)).ok()
    }

    pub(super) fn resolve_chain(&mut self, start: &Location) -> Result<Location, Diagnostic> {
        let mut at = start.clone();
        for _ in 0..REFERENCE_CHAIN {
            let Some(written) = at.json.get("$ref") else { return Ok(at) };
            let Some(reference) = written.as_str() else { return Ok(at) };
            let (span, pointer) = (written.span, pointer::join(&at.pointer, "$ref"));
            self.bytes += pointer.len() + reference.len();
            at = self.registry.resolve(at.resource, reference).map_err(|error| {
                if error.span.is_some() { error } else { error.at(span, pointer) }
            })?;
        }
        let error = Diagnostic::error(code::REF_CYCLE, "these references never end");
        Err(error
            .at(start.json.span, &start.pointer)
            .help("let one of them lead to the thing itself"))
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.bytes > limits::COPIED_BYTES
    }

    pub(super) fn child(&mut self, parent: &Location, key: &str) -> Option<Location> {
        /// About what is kept for a value, apart from its pointer.
        const OVERHEAD: usize = 256;
        if self.is_exhausted() {
            return None;
        }
        let child = self.registry.child(parent, key)?;
        self.bytes += OVERHEAD + child.pointer.len();
        Some(child)
    }

    /// The items of the array under `key`.
    pub(super) fn items(&mut self, parent: &Location, key: &str) -> Vec<Location> {
        let Some(list) = self.child(parent, key) else { return Vec::new() };
        let length = list.json.as_array().map_or(0, <[_]>::len);
        (0..length).map_while(|index| self.child(&list, &index.to_string())).collect()
    }

    /// The entries of the object under `key`.
    pub(super) fn members(&mut self, parent: &Location, key: &str) -> Vec<(String, Location)> {
        self.child(parent, key).map(|object| self.entries(&object)).unwrap_or_default()
    }

    /// The members that are objects. Extensions are none of the paths, responses or callbacks.
    pub(super) fn entries(&mut self, object: &Location) -> Vec<(String, Location)> {
        let has_extensions = ["/paths", "/responses"].iter().any(|it| object.pointer.ends_with(it))
            && object.pointer != "/components/responses";
        let members = object.json.members().filter(|member| member.value.as_object().is_some());
        (members.filter(|member| !(has_extensions && member.key.starts_with("x-"))))
            .map_while(|member| Some((member.key.to_string(), self.child(object, &member.key)?)))
            .collect()
    }
}

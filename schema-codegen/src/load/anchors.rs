//! A `$dynamicAnchor` that several schemas of one resource bind.
//!
//! The specification leaves that undefined. It is how generics are often written in OpenAPI, where
//! an `$id` would break every `#/components/schemas/...` below it.

use super::{Json, Registry, Resource, ResourceId, pointer};
use crate::diagnostic::{Diagnostic, Level, code};
use crate::options::Draft;

const KEYWORD: &str = "$dynamicAnchor";

impl Registry<'_> {
    /// With `lenient`, a schema whose `$defs` bind an anchor is a dynamic scope, as if it had an
    /// `$id`. Its references still start from the resource around it.
    pub(super) fn scope_of_anchors(
        &mut self,
        json: &Json,
        outer: ResourceId,
        at: &str,
    ) -> ResourceId {
        let Resource { uri, dialect, root, document, around, .. } = &self[outer];
        let mut definitions = json.get("$defs").into_iter().flat_map(Json::members);
        let is_scope = self.options.lenient
            && self.options.edition.lenient_binds_anchors
            && dialect.openapi
            && dialect.draft >= Draft::Draft2020
            && definitions.any(|definition| definition.value.text(KEYWORD).is_some());
        if !is_scope {
            return outer;
        }
        let scope = Resource::new(uri.clone(), *dialect, root.clone(), *document);
        let id = ResourceId(self.resources.len());
        self.resources.push(Resource { around: around.or(Some(outer)), ..scope });
        self.embedded.insert((json.span.file, at.to_owned()), id);
        id
    }

    pub(super) fn warn_of_repeated_anchor(&mut self, json: &Json, id: ResourceId, at: &str) {
        let Some(written) = json.get(KEYWORD) else { return };
        let Some(name) = written.as_str() else { return };
        let first = self[id].dynamic_anchors.get(name).filter(|first| first.pointer != at);
        let Some(first) = first.filter(|_| self[id].dialect.draft >= Draft::Draft2020) else {
            return;
        };
        let message = format!(
            "the anchor `{name}` is ignored here, because `#{}` has it too and no `$id` sets them apart",
            first.pointer
        );
        let edition = self.options.edition;
        let mut help = "give an `$id` to each schema that binds it".to_owned();
        if edition.lenient_binds_anchors && self[id].dialect.openapi && !self.options.lenient {
            help += ", or use the option `lenient`";
        }
        let level = if edition.newer_lints_warn { Level::Warning } else { Level::Note };
        let finding = Diagnostic::new(level, code::INVALID_KEYWORD, message).help(help);
        let finding = finding.at(written.span, pointer::join(at, KEYWORD));
        self.diagnostics.push(Diagnostic { stays_a_note: !edition.newer_lints_warn, ..finding });
    }
}

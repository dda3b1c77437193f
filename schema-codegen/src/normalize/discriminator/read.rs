//! Reads the keyword `discriminator`: OpenAPI's object, or Swagger's string.

use super::{Discriminator, Mapped};
use crate::diagnostic::{Diagnostic, Level, code};
use crate::graph::NodeId;
use crate::load::{COMPONENTS, Json, Location, pointer};
use crate::normalize::reader::Reader;

/// Where a `mapping` finds a schema by name. A file that is only referred to may have any of them.
const CONTAINERS: [&str; 3] = [COMPONENTS, "/definitions", "/$defs"];

impl Reader<'_, '_, '_> {
    pub fn discriminator(&mut self) {
        let object = self.at.json.as_object();
        let Some(member) = object.and_then(|object| object.member("discriminator")) else { return };
        let Some(tag) = member.value.get("propertyName").unwrap_or(&member.value).as_str() else {
            let error = self.wrong(member, "an object with a `propertyName`");
            let message = format!("{}, so it is ignored", error.message);
            return self.fault(Diagnostic {
                level: Level::Warning,
                code: code::INVALID_ANNOTATION,
                message,
                ..error
            });
        };
        let at = self.pointer(member);
        let mut mapping = Vec::new();
        for entry in member.value.get("mapping").into_iter().flat_map(Json::members) {
            let pointer = pointer::join(&format!("{at}/mapping"), &entry.key);
            let target = self.mapping_target(&entry.value, &pointer);
            mapping.extend(target.map(|target| Mapped {
                key: entry.key.to_string(),
                target,
                span: entry.key_span,
                pointer,
            }));
        }
        let default = member.value.get("defaultMapping");
        let default =
            default.and_then(|target| self.mapping_target(target, &format!("{at}/defaultMapping")));
        self.pass.discriminators.push(Discriminator {
            node: self.id,
            tag: tag.to_owned(),
            mapping,
            default,
        });
    }

    fn mapping_target(&mut self, target: &Json, at: &str) -> Option<NodeId> {
        // For a nested union pydantic repeats its schema here, whose members fix the tag themselves.
        let target_text = target.as_str().or_else(|| target.get("$ref")?.as_str())?;
        let earlier_faults = self.pass.faults.len();
        let found = self.named_schema(target_text).or_else(|| {
            // An unknown name gets the message and the suggestion of a broken pointer.
            let is_name = !target_text.contains(['/', '#', '.']);
            let reference =
                if is_name { format!("#{COMPONENTS}/{target_text}") } else { target_text.into() };
            self.resolve(&reference, target.span, at.to_owned())
        });
        for (_, fault) in &mut self.pass.faults[earlier_faults..] {
            (fault.level, fault.code) = (Level::Warning, code::UNFIT_MAPPING);
            fault.message = format!("this mapping is ignored: {}", fault.message);
        }
        Some(self.pass.node_at(found?, self.scope, None))
    }

    /// A name means a schema of this document, or else of one that the user gave.
    fn named_schema(&self, name: &str) -> Option<Location> {
        let registry = &self.pass.registry;
        let roots = registry.documents.iter().take_while(|document| document.is_root);
        [registry.document(self.at.resource)].into_iter().chain(roots).find_map(|document| {
            CONTAINERS.into_iter().find_map(|container| {
                let schemas = pointer::segments(container)
                    .try_fold(&document.root, |json, key| json.get(&key))?;
                Some(registry.locate(
                    document.resource,
                    pointer::join(container, name),
                    schemas.get(name)?,
                ))
            })
        })
    }
}

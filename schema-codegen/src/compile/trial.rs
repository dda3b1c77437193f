//! For tests: a loaded schema, and its verdicts without generating code.

use crate::analyze::Logic;
use crate::graph::{NodeId, Place};
use crate::lint;
use crate::load::Input;
use crate::normalize::Front;
use crate::options::{Key, Options};
use heck::ToUpperCamelCase;
use std::path::Path;

pub(crate) struct Trial(pub Front);

impl Trial {
    /// `settings` are options, such as `edition=2; lenient`. The lints' findings are added.
    pub fn of(yaml: &str, settings: &str) -> Trial {
        let mut options = Options::default();
        for setting in settings.split(';').map(str::trim).filter(|it| !it.is_empty()) {
            let (name, value) = setting.split_once('=').unwrap_or((setting, "true"));
            options.set(Key::named(name).unwrap(), value).unwrap();
        }
        let input = Input::Text { name: "test.yaml".into(), bytes: yaml.into() };
        let mut front = super::front(&[input], Path::new(""), &options);
        lint::advise(&mut front);
        front.diagnostics.extend(lint::lint(&front, options.edition, true));
        Trial(front)
    }

    /// An API description of this version, with these definitions and nothing else.
    pub fn of_schemas(version: &str, schemas: &str, settings: &str) -> Trial {
        let (frame, container) = match version {
            "2.0" => (format!("{{swagger: '2.0', definitions: {{{schemas}}}}}"), "#/definitions/"),
            _ => (
                format!("{{openapi: {version}, components: {{schemas: {{{schemas}}}}}}}"),
                "#/components/schemas/",
            ),
        };
        Trial::of(&frame.replace('@', container), settings)
    }

    /// The roots and the definitions that are generated, by their names in Rust's case.
    pub fn named(&self) -> Vec<(String, NodeId)> {
        let graph = self.0.graph.as_ref().unwrap_or_else(|| panic!("{:?}", self.0.diagnostics));
        let mut named = Vec::new();
        for root in &graph.roots {
            named.extend(root.node.map(|id| (root.name.to_upper_camel_case(), id)));
            named.extend(root.definitions.iter().map(|id| match &graph[*id].origin.place {
                Place::Definition(name) => (name.to_upper_camel_case(), *id),
                other => panic!("a definition is at {other:?}"),
            }));
        }
        named
    }

    pub fn names(&self) -> String {
        self.named().into_iter().map(|(name, _)| name).collect::<Vec<_>>().join(" ")
    }

    /// `warning invalid-keyword`, for each finding.
    pub fn findings(&self) -> Vec<String> {
        self.0.diagnostics.iter().map(|found| format!("{} {}", found.level, found.code)).collect()
    }

    pub fn helps(&self) -> String {
        self.0.diagnostics.iter().filter_map(|found| found.help.as_deref()).collect()
    }

    /// `valid` and `invalid` are lists of documents in YAML, without their brackets.
    #[track_caller]
    pub fn judges(&self, name: &str, valid: &str, invalid: &str) {
        assert!(!self.0.diagnostics.iter().any(|it| it.is_error()), "{:?}", self.0.diagnostics);
        let named = self.named();
        let (_, id) = named.iter().find(|(it, _)| it == name).expect(name);
        let mut logic = Logic::new(self.0.graph.as_ref().unwrap());
        let schema = logic.node(*id);
        for (documents, verdict) in [(valid, true), (invalid, false)] {
            let list = Trial::of(&format!("[{documents}]"), "").0.documents[0].root.clone();
            for document in list.as_array().unwrap().iter().map(|it| it.to_literal()) {
                assert_eq!(logic.accepts(schema, &document), Some(verdict), "{name}: {document}");
            }
        }
    }
}

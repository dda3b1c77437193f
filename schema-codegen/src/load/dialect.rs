//! Which keywords a schema has, and what they mean.

use super::json::Json;
use super::metaschemas;
use crate::options::Draft;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    pub draft: Draft,
    /// Neither `$schema` nor the `draft` option named it, so older spellings are read as meant.
    pub assumed: bool,
    /// With `draft`, tells OpenAPI 3.0 (draft 4) from 3.1 and later.
    pub openapi: bool,
    pub flavour: Flavour,
    pub vocabularies: Vocabularies,
}

/// The formats that add a few keywords. Swagger and Kubernetes otherwise count as OpenAPI 3.0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flavour {
    Standard,
    Swagger,
    /// The schema of a CustomResourceDefinition.
    Kubernetes,
    AsyncApi,
}

/// The vocabularies that change verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vocabularies {
    pub applicator: bool,
    pub unevaluated: bool,
    pub validation: bool,
    pub format_assertion: bool,
}

/// What the value of a keyword holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// One schema, or an array of them.
    Schemas,
    /// An object whose values are schemas.
    NamedSchemas,
    Data,
}

impl Dialect {
    pub fn of(draft: Draft) -> Dialect {
        let format_assertion = draft <= Draft::Draft7;
        let vocabularies = Vocabularies {
            applicator: true,
            unevaluated: true,
            validation: true,
            format_assertion,
        };
        Dialect { draft, assumed: false, openapi: false, flavour: Flavour::Standard, vocabularies }
    }

    pub(super) fn like_openapi_3_0(flavour: Flavour) -> Dialect {
        Dialect { openapi: true, flavour, ..Dialect::of(Draft::Draft4) }
    }

    /// What messages call it.
    pub fn name(self) -> String {
        match self.flavour {
            Flavour::Swagger => "Swagger 2.0".to_owned(),
            Flavour::Kubernetes => "a CustomResourceDefinition".to_owned(),
            Flavour::AsyncApi => format!("AsyncAPI's {}", self.draft),
            Flavour::Standard if self.is_openapi_3_0() => "OpenAPI 3.0".to_owned(),
            Flavour::Standard => self.draft.to_string(),
        }
    }

    /// For a file without `$schema`.
    pub fn fallback(option: Option<Draft>) -> Dialect {
        Dialect { assumed: option.is_none(), ..Dialect::of(option.unwrap_or(Draft::Draft2020)) }
    }

    /// The dialect of a `$schema` that needs no file to be understood.
    pub(super) fn well_known(uri: &str, fallback: Dialect) -> Option<Dialect> {
        if uri.starts_with("https://spec.openapis.org/oas/3.") && uri.contains("/dialect/") {
            return Some(Dialect { openapi: true, ..Dialect::of(Draft::Draft2020) });
        }
        match metaschemas::official_path(uri)? {
            "schema" | "hyper-schema" => Some(fallback),
            path => metaschemas::draft(path).map(Dialect::of),
        }
    }

    /// Narrows it to a metaschema's `$vocabulary`. Fails with one that is required and unknown.
    pub(super) fn with_vocabularies(mut self, listed: &Json) -> Result<Dialect, String> {
        let on = &mut self.vocabularies;
        (on.applicator, on.unevaluated, on.validation) = (false, false, false);
        for member in listed.members() {
            let required = member.value.as_bool() == Some(true);
            let path = metaschemas::official_path(&member.key);
            match path.and_then(|path| path.split_once("/vocab/")) {
                Some(("draft/2019-09", "applicator")) => {
                    (on.applicator, on.unevaluated) = (true, true)
                }
                Some((_, "applicator")) => on.applicator = true,
                Some((_, "unevaluated")) => on.unevaluated = true,
                Some((_, "validation")) => on.validation = true,
                Some((_, "format")) => on.format_assertion |= required,
                Some((_, "format-assertion")) => on.format_assertion = true,
                Some((_, "core" | "content" | "meta-data" | "format-annotation")) => {}
                _ if member.key.starts_with("https://spec.openapis.org/oas/") => {
                    self.openapi = true
                }
                _ if required => return Err(member.key.to_string()),
                _ => {}
            }
        }
        Ok(self)
    }

    /// Whether it is that of an API description, where `discriminator` is a keyword.
    pub fn is_of_description(self) -> bool {
        self.openapi || self.flavour == Flavour::AsyncApi
    }

    pub fn is_openapi_3_0(self) -> bool {
        self.openapi && self.draft == Draft::Draft4
    }

    /// The keywords that add `null` to a `type`.
    pub fn nullable_keywords(self) -> &'static [&'static str] {
        match self.flavour {
            // Its specification has no null. Both spellings are conventions, which `lenient` reads.
            Flavour::Swagger => &[],
            _ if self.is_openapi_3_0() => &["nullable"],
            _ => &[],
        }
    }

    /// Whether a `$ref` hides the keywords beside it.
    pub fn ref_hides_siblings(self) -> bool {
        self.draft <= Draft::Draft7
    }

    /// Whether `keyword` can change a verdict here.
    pub fn asserts(self, keyword: &str) -> bool {
        use Draft::{Draft3, Draft4, Draft6, Draft7, Draft2019, Draft2020};
        let Vocabularies { applicator, unevaluated, validation, .. } = self.vocabularies;
        let (vocabulary, first, last) = match keyword {
            "$ref" | "format" => (true, Draft3, Draft2020),
            "$recursiveRef" => (true, Draft2019, self.until(Draft2019)),
            "$dynamicRef" => (true, Draft2020, Draft2020),
            // The later metaschemas still reserve `dependencies` for its old meaning.
            "properties"
            | "patternProperties"
            | "additionalProperties"
            | "items"
            | "dependencies" => (applicator, Draft3, Draft2020),
            "additionalItems" => (applicator, Draft3, self.until(Draft2019)),
            "extends" | "disallow" | "divisibleBy" => (true, Draft3, Draft3),
            "allOf" | "anyOf" | "oneOf" | "not" => (applicator, Draft4, Draft2020),
            "contains" | "propertyNames" => (applicator, Draft6, Draft2020),
            "if" | "then" | "else" => (applicator, Draft7, Draft2020),
            "dependentSchemas" => (applicator, Draft2019, Draft2020),
            "prefixItems" => (applicator, Draft2020, Draft2020),
            "unevaluatedItems" | "unevaluatedProperties" => (unevaluated, Draft2019, Draft2020),
            "type" | "enum" | "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum"
            | "minLength" | "maxLength" | "pattern" | "minItems" | "maxItems" | "uniqueItems"
            | "required" => (validation, Draft3, Draft2020),
            "multipleOf" | "minProperties" | "maxProperties" => (validation, Draft4, Draft2020),
            "const" => (validation, Draft6, Draft2020),
            "dependentRequired" | "minContains" | "maxContains" => {
                (validation, Draft2019, Draft2020)
            }
            _ => return false,
        };
        vocabulary && first <= self.draft && self.draft <= last
    }

    fn until(self, last: Draft) -> Draft {
        if self.assumed { self.draft } else { last }
    }

    /// Both spellings of the definitions count in every draft, since files mix them.
    pub fn holds(self, keyword: &str) -> Holds {
        let holds = match keyword {
            "$defs" | "definitions" => return Holds::NamedSchemas,
            "contentSchema" if self.draft >= Draft::Draft2019 => return Holds::Schemas,
            "properties" | "patternProperties" | "dependencies" | "dependentSchemas" => {
                Holds::NamedSchemas
            }
            "type" if self.draft == Draft::Draft3 => Holds::Schemas,
            "additionalProperties"
            | "items"
            | "additionalItems"
            | "prefixItems"
            | "extends"
            | "disallow"
            | "allOf"
            | "anyOf"
            | "oneOf"
            | "not"
            | "contains"
            | "propertyNames"
            | "if"
            | "then"
            | "else"
            | "unevaluatedItems"
            | "unevaluatedProperties" => Holds::Schemas,
            _ => return Holds::Data,
        };
        if self.asserts(keyword) { holds } else { Holds::Data }
    }
}

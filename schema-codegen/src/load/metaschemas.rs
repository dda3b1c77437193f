//! The metaschemas of draft 4 and later, which the `referencing` crate carries.

use crate::options::Draft;

/// What follows the host in a URI of json-schema.org, however its start and end are spelled.
pub(super) fn official_path(uri: &str) -> Option<&str> {
    let uri = uri.trim();
    let rest = uri.strip_prefix("https://").or(uri.strip_prefix("http://")).unwrap_or(uri);
    let path = rest.strip_prefix("www.").unwrap_or(rest).strip_prefix("json-schema.org/")?;
    let path = path.trim_end_matches(['#', '/']);
    Some(path.strip_suffix(".json").unwrap_or(path))
}

/// The draft that an official path names: `draft-07/schema`, `draft/7/schema`, `draft-2020-12`.
pub(super) fn draft(path: &str) -> Option<Draft> {
    let version = path.strip_prefix("draft")?.trim_start_matches(['-', '/', '0']);
    let (version, rest) = version.split_once('/').unwrap_or((version, "schema"));
    match version {
        _ if rest != "schema" && rest != "hyper-schema" => None,
        "3" => Some(Draft::Draft3),
        // Draft 5 changed no keyword, and has no metaschema of its own.
        "4" | "5" => Some(Draft::Draft4),
        "6" => Some(Draft::Draft6),
        "7" => Some(Draft::Draft7),
        "2019-09" => Some(Draft::Draft2019),
        "2020-12" => Some(Draft::Draft2020),
        _ => None,
    }
}

#[cfg(not(feature = "metaschemas"))]
pub(super) fn text(_path: &str) -> Option<String> {
    None
}

#[cfg(feature = "metaschemas")]
pub(super) fn text(path: &str) -> Option<String> {
    use referencing::meta;
    let schema = match path {
        "draft-04/schema" => &meta::DRAFT4,
        "draft-06/schema" => &meta::DRAFT6,
        "draft-07/schema" => &meta::DRAFT7,
        "draft/2019-09/schema" => &meta::DRAFT201909,
        "draft/2019-09/meta/applicator" => &meta::DRAFT201909_APPLICATOR,
        "draft/2019-09/meta/content" => &meta::DRAFT201909_CONTENT,
        "draft/2019-09/meta/core" => &meta::DRAFT201909_CORE,
        "draft/2019-09/meta/format" => &meta::DRAFT201909_FORMAT,
        "draft/2019-09/meta/meta-data" => &meta::DRAFT201909_META_DATA,
        "draft/2019-09/meta/validation" => &meta::DRAFT201909_VALIDATION,
        "draft/2020-12/schema" | "schema" => &meta::DRAFT202012,
        "draft/2020-12/meta/applicator" => &meta::DRAFT202012_APPLICATOR,
        "draft/2020-12/meta/content" => &meta::DRAFT202012_CONTENT,
        "draft/2020-12/meta/core" => &meta::DRAFT202012_CORE,
        "draft/2020-12/meta/format-annotation" => &meta::DRAFT202012_FORMAT_ANNOTATION,
        "draft/2020-12/meta/format-assertion" => &meta::DRAFT202012_FORMAT_ASSERTION,
        "draft/2020-12/meta/meta-data" => &meta::DRAFT202012_META_DATA,
        "draft/2020-12/meta/unevaluated" => &meta::DRAFT202012_UNEVALUATED,
        "draft/2020-12/meta/validation" => &meta::DRAFT202012_VALIDATION,
        _ => return None,
    };
    let mut schema = serde_json::Value::clone(schema);
    // The order of keys must not depend on serde_json's `preserve_order`.
    schema.sort_all_objects();
    Some(format!("{schema:#}"))
}

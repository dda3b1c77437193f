//! The likely cause of a keyword that did not load, which shows only in the text around it.

use super::spelling::{data_help, is_data_reference, is_keyword, names_in, reference_help};
use crate::diagnostic::{Diagnostic, code};
use crate::load::{Data, Json, manifests, pointer};
use crate::normalize::{Front, can_be_left_out};

/// Gives the errors about malformed keywords the fix that their author most likely needs.
pub(crate) fn advise(front: &mut Front) {
    let codes = [
        code::INVALID_SCHEMA,
        code::INVALID_KEYWORD,
        code::INVALID_ANNOTATION,
        code::BROKEN_DEFINITION,
        code::BROKEN_KEYWORD,
    ];
    let is_mended = |fault: &Diagnostic| fault.code == code::INVALID_KEYWORD && !fault.is_error();
    for fault in
        front.diagnostics.iter_mut().filter(|it| codes.contains(&it.code) && !is_mended(it))
    {
        let file = fault.span.map(|span| span.file);
        if let Some(document) =
            front.documents.iter().find(|it| it.files().any(|own| Some(own) == file))
        {
            advise_on(fault, &document.root);
        }
    }
    for fault in &mut front.diagnostics {
        let way_out = "the option `lenient` leaves it out";
        fault.help = match fault.help.take() {
            help if !(can_be_left_out(fault) || fault.code == code::BROKEN_DEFINITION) => help,
            Some(help) if help.contains("`lenient`") => Some(help),
            Some(help) if help.ends_with('?') => Some(format!("{help} If not, {way_out}")),
            Some(help) => Some(format!("{help}; {way_out}")),
            None => Some(way_out.to_owned()),
        };
    }
}

fn advise_on(fault: &mut Diagnostic, root: &Json) -> Option<()> {
    let path: Vec<String> = pointer::segments(&fault.pointer).map(Into::into).collect();
    let value = root.at(&fault.pointer)?;
    if path.is_empty() && value.as_array().is_some_and(|all| all.iter().any(manifests::is_manifest))
    {
        "none of these Kubernetes manifests is a CustomResourceDefinition with a schema"
            .clone_into(&mut fault.message);
        fault.help = Some("name the file that has the definitions".to_owned());
    }
    let (key, outer) = path.split_last()?;
    if let [.., container, keyword] = outer
        && container.starts_with("dependen")
        && matches!(&**keyword, "allOf" | "anyOf" | "oneOf")
        && fault.message.contains("property names")
    {
        fault.help = Some(format!("move `{keyword}` up one level, beside `{container}`"));
        return Some(());
    }
    (fault.code != code::BROKEN_KEYWORD || is_data_reference(value)).then_some(())?;
    let is_entry = fault.message.contains("a schema must be");
    let container = outer.last().and_then(|outer| Some((outer, names_in(outer)?)));
    let container = container.filter(|(name, _)| is_entry || name.starts_with("depend"));
    let help = if let Some((container, entry)) = container.filter(|_| is_keyword(key)) {
        let names_a_type =
            key != "type" && fault.help.as_ref().is_some_and(|help| help.contains("\"type\""));
        if names_a_type {
            return None;
        }
        fault.message = format!(
            "`{key}` is inside `{container}`, where it names {entry}, and {} is no {}",
            value.describe(),
            if is_entry { "schema" } else { "dependency" }
        );
        format!("move `{key}` up one level, beside `{container}`")
    } else if is_data_reference(value) {
        data_help(key).to_owned()
    } else if !is_entry && value.get("type").or(value.get("$ref")).is_some() && is_common_name(key)
    {
        format!("to declare a property named \"{key}\", put it inside `properties`")
    } else if let Some(help) = reference_help(key, value, root).filter(|_| !is_entry) {
        help
    } else if fault.help.is_none() {
        fix(key, value)?
    } else {
        return None;
    };
    fault.help = Some(help);
    Some(())
}

fn is_common_name(key: &str) -> bool {
    matches!(key, "type" | "title" | "description" | "format" | "pattern" | "required")
}

fn fix(keyword: &str, value: &Json) -> Option<String> {
    let help = match (keyword, &value.data) {
        ("enum", _) => "put the values in brackets, or write one value as `const`",
        ("required", _) => "write the names as a list: `[\"name\"]`",
        ("allOf" | "anyOf" | "oneOf" | "prefixItems", Data::Object(_)) => {
            "put the schemas in brackets"
        }
        ("anyOf" | "oneOf", Data::Array(_)) => "add a branch, or remove the keyword",
        ("properties" | "patternProperties", Data::Array(_)) => {
            "write one object that maps each name to its schema"
        }
        (_, Data::Array(_)) => "to combine several schemas, put them under `anyOf` or `allOf`",
        _ => return None,
    };
    Some(help.to_owned())
}

//! The option `patch`: JSON Merge Patch, RFC 7396.
//!
//! A value from a patch keeps its span, so findings point into the file that holds the text. Its
//! pointer is the same there, since a patch has the shape of what it changes.

use crate::diagnostic::{Diagnostic, code, did_you_mean, nearest_slip};
use crate::load::{Data, Json, Member, pointer};
use std::collections::HashSet;

/// Weighing the keys of a large object for each of very many new ones would take quadratic time.
const MOST_COMPARISONS: usize = 200_000;

/// `target` with the patch merged into it. The warnings go to `found`.
pub(crate) fn patch(
    target: &Json,
    patch: &Json,
    found: &mut Vec<Diagnostic>,
) -> Result<Json, Diagnostic> {
    let refuse = |message: &str, help: &str| {
        Err(Diagnostic::error(code::INVALID_PATCH, message).at(patch.span, "").help(help))
    };
    let shape =
        "write the keys that lead to each change, with the new value or `null` to remove it";
    let steps = patch.as_array().unwrap_or_default();
    if steps.iter().any(|step| step.get("op").is_some()) {
        return refuse("this is a JSON Patch (RFC 6902), and not a JSON Merge Patch", shape);
    } else if patch.get("overlay").is_some() && patch.get("actions").is_some() {
        return refuse("this is an OpenAPI Overlay, and not a JSON Merge Patch", shape);
    } else if patch.as_object().is_none() {
        return refuse(&format!("a patch must be an object, not {}", patch.describe()), shape);
    } else if target.as_array().is_some() {
        return refuse(
            "the patch would replace a whole list of documents",
            "put the one to patch in a file of its own",
        );
    }
    let merged = Merge { found, comparisons: 0 }.merge(Some(target), patch, "")?;
    Ok(Json { span: target.span, ..merged })
}

struct Merge<'a> {
    found: &'a mut Vec<Diagnostic>,
    comparisons: usize,
}

impl Merge<'_> {
    fn merge(&mut self, target: Option<&Json>, patch: &Json, at: &str) -> Result<Json, Diagnostic> {
        let Some(changes) = patch.as_object() else { return Ok(patch.clone()) };
        let is_index = |member: &Member| member.key.parse::<usize>().is_ok();
        if target.is_some_and(|it| it.as_array().is_some()) && changes.iter().any(is_index) {
            let error = Diagnostic::error(
                code::INVALID_PATCH,
                "a merge patch cannot change one item of a list",
            );
            return Err(error.at(patch.span, at).help("write the whole list as it should be"));
        }
        let old = target.and_then(Json::as_object);
        let (mut members, mut merged) = (Vec::new(), HashSet::new());
        for member in old.into_iter().flat_map(|old| old.written()) {
            match changes.member(&member.key) {
                None => members.push(member.clone()),
                Some(change) if member.shadowed || matches!(change.value.data, Data::Null) => {}
                Some(change) => {
                    let at = pointer::join(at, &change.key);
                    let value = self.merge(Some(&member.value), &change.value, &at)?;
                    let is_replaced = value.span != member.value.span;
                    members.push(Member {
                        value,
                        ..(if is_replaced { change } else { member }).clone()
                    });
                }
            }
            merged.insert(&member.key);
        }
        for change in changes.iter().filter(|change| !merged.contains(&change.key)) {
            let at = pointer::join(at, &change.key);
            self.check_new(change, target, &at);
            if !matches!(change.value.data, Data::Null) {
                members.push(Member {
                    value: self.merge(None, &change.value, &at)?,
                    ..change.clone()
                });
            }
        }
        let kept = target.filter(|_| old.is_some());
        Ok(Json::object(kept.unwrap_or(patch).span, members))
    }

    /// A key that the target lacks is often misspelt, or gone from the vendor's latest file.
    fn check_new(&mut self, change: &Member, target: Option<&Json>, at: &str) {
        let (key, value) = (&change.key, &change.value);
        let left = MOST_COMPARISONS.saturating_sub(self.comparisons);
        let keys: Vec<&str> =
            target.into_iter().flat_map(Json::members).take(left).map(|it| &*it.key).collect();
        self.comparisons += keys.len();
        let is_whole = ["type", "$ref", "allOf", "anyOf", "oneOf", "enum"]
            .iter()
            .any(|it| value.get(it).is_some());
        let (message, help) = match value.data {
            Data::Null if matches!(&**key, "const" | "default") => (
                format!("`null` removes `{key}` in a patch, and there is none to remove"),
                "a merge patch cannot set a value to `null`; for `const`, write `enum: [null]`"
                    .to_owned(),
            ),
            Data::Null => (
                format!("there is no `{key}` here for the patch to remove"),
                did_you_mean(key, &keys),
            ),
            Data::Object(_) if !is_whole => {
                let Some(near) = nearest_slip(key, keys).filter(|_| key.parse::<usize>().is_err())
                else {
                    return;
                };
                (
                    format!("the patch adds `{key}`, and leaves `{near}` as it is"),
                    format!("did you mean `{near}`?"),
                )
            }
            _ => return,
        };
        self.found.push(
            Diagnostic::warning(code::PATCH_MISMATCH, message).at(change.key_span, at).help(help),
        );
    }
}

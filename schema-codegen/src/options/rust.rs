//! Checks on the Rust text in options, so that emitting it cannot fail.
//!
//! Inside a macro, tokens exist only on the compiler's own thread, so these must run there.

use syn::parse::Parse;

fn checked<T: Parse>(text: &str, what: &str) -> Result<String, String> {
    match syn::parse_str::<T>(text) {
        Ok(_) => Ok(text.trim().to_owned()),
        Err(_) => Err(format!("`{text}` is not {what}")),
    }
}

pub(super) fn identifier(text: &str) -> Result<String, String> {
    let is_word = text.trim().chars().all(|c| c == '_' || c.is_alphanumeric());
    // syn does not know that edition 2024 reserves `gen`.
    if !is_word || text.trim() == "gen" {
        return Err(format!("`{text}` is not a Rust identifier"));
    }
    checked::<syn::Ident>(text, "a Rust identifier")
}

pub(super) fn type_name(text: &str) -> Result<String, String> {
    checked::<syn::Type>(text, "a Rust type")
}

pub(super) fn function(text: &str) -> Result<String, String> {
    checked::<syn::ExprPath>(text, "the path of a Rust function")
}

/// A path without generic arguments, so that more can be appended to it.
pub(super) fn path(text: &str) -> Result<String, String> {
    let is_plain = syn::parse::Parser::parse_str(syn::Path::parse_mod_style, text).is_ok();
    if !is_plain {
        return Err(format!("`{text}` is not a Rust path without generic arguments"));
    }
    Ok(text.split_whitespace().collect())
}

pub(super) fn visibility(text: &str) -> Result<String, String> {
    let text = if text.trim() == "private" { "" } else { text };
    checked::<syn::Visibility>(text, "a visibility such as `pub`, `pub(crate)` or `private`")
}

pub(super) fn derives(list: &str) -> Result<Vec<String>, String> {
    let path = |text: &str| checked::<syn::Path>(text.trim(), "the path of a derive macro");
    list.trim().trim_end_matches(',').split(',').map(path).collect()
}

/// Takes it with or without `#[` and `]`, and gives it without.
pub(super) fn attribute(text: &str) -> Result<String, String> {
    let inner = text.trim().strip_prefix("#[").and_then(|rest| rest.strip_suffix(']'));
    checked::<syn::Meta>(inner.unwrap_or(text), "one Rust attribute")
}

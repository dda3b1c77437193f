//! Text from a schema as Markdown that shows it unchanged.

const LONGEST_QUOTE: usize = 240;
const MOST_LISTED: usize = 12;

/// Control characters, and those that turn the direction of text, which rustc refuses in comments.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub(super) fn code(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars().take(LONGEST_QUOTE) {
        match is_unprintable(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown.extend(text.chars().nth(LONGEST_QUOTE).map(|_| '…'));
    match shown.split(|it| it != '`').map(str::len).max() {
        _ if shown.is_empty() => "nothing".to_owned(),
        Some(0) | None => format!("`{shown}`"),
        Some(run) => format!("{fence} {shown} {fence}", fence = "`".repeat(run + 1)),
    }
}

/// In quotes only where its ends would not be seen.
pub(super) fn key(name: &str) -> String {
    match name.is_empty() || name.trim() != name {
        true => code(&serde_json::Value::from(name).to_string()),
        false => code(name),
    }
}

/// `a, b or c`. `None` for no parts.
pub(super) fn list(mut parts: Vec<String>, conjunction: &str) -> Option<String> {
    if parts.len() > MOST_LISTED + 1 {
        let more = parts.split_off(MOST_LISTED).len();
        parts.push(format!("{more} others"));
    }
    let last = parts.pop()?;
    Some(if parts.is_empty() { last } else { format!("{} {conjunction} {last}", parts.join(", ")) })
}

pub(super) fn sentence(mut text: String) -> String {
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text + "."
}

#[test]
fn a_quote_cannot_end_its_span() {
    assert_eq!(code("a``b`\n\u{202e}"), r"``` a``b`\n\u{202e} ```");
    assert_eq!([key("a"), key(""), key(" a")], ["`a`", "`\"\"`", "`\" a\"`"]);
}

//! JSON pointers.

use super::split_digits;

/// RFC 6901.
pub fn json_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/'))
        && text.split('~').skip(1).all(|escaped| escaped.starts_with(['0', '1']))
}

/// A number of levels, then `#` or a pointer.
pub fn relative_json_pointer(text: &str) -> bool {
    after_number(text).is_some_and(is_target)
}

/// As [`relative_json_pointer`], with the optional `+n` or `-n` of 2020-12 after the levels.
pub fn shifting_json_pointer(text: &str) -> bool {
    after_number(text)
        .and_then(|rest| rest.strip_prefix(['+', '-']).map_or(Some(rest), after_number))
        .is_some_and(is_target)
}

fn is_target(text: &str) -> bool {
    text == "#" || json_pointer(text)
}

fn after_number(text: &str) -> Option<&str> {
    let (digits, rest) = split_digits(text);
    matches!(digits.as_bytes(), [b'0'] | [b'1'..=b'9', ..]).then_some(rest)
}

//! International labels, as in IDNA2008 (RFC 5890 to 5893).
//!
//! The rules are the same with and without the `idn` feature. Without it, what they ask about a
//! character is estimated, always in the label's favour.

#[cfg(not(feature = "idn"))]
mod estimates;
mod punycode;
#[cfg(feature = "idn")]
mod tables;

#[cfg(not(feature = "idn"))]
use estimates as unicode;
#[cfg(feature = "idn")]
use tables as unicode;
#[cfg(feature = "idn")]
pub(super) use tables::normalized;

/// The most bytes of a label and of a name, in their ASCII form.
pub(super) const MAX_LABEL: usize = 63;
pub(super) const MAX_NAME: usize = 253;
const PREFIX: &str = "xn--";

/// The scripts that a rule asks for.
#[derive(Clone, Copy)]
enum Writing {
    Greek,
    Hebrew,
    Japanese,
}

/// What the rule for right-to-left text needs to know of a label.
struct Direction {
    has_right_to_left: bool,
    /// Whether the label may be part of a name that has such text.
    is_orderly: bool,
}

/// What follows the `xn--` of a label.
pub(super) fn encoded_part(label: &str) -> Option<&str> {
    let (prefix, rest) = label.split_at_checked(PREFIX.len())?;
    prefix.eq_ignore_ascii_case(PREFIX).then_some(rest)
}

/// Whether `labels` make a name. Those in ASCII are known to be letters, digits and hyphens.
pub(super) fn is_name<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    let mut length_with_dots = 0;
    let (mut has_right_to_left, mut is_orderly) = (false, true);
    for text in labels {
        let mut buffer = ['\0'; MAX_LABEL];
        let Some((label, length)) = read_label(text, &mut buffer) else { return false };
        length_with_dots += length + 1;
        if length > MAX_LABEL || length_with_dots > MAX_NAME + 1 {
            return false;
        }
        let direction = unicode::direction(label);
        has_right_to_left |= direction.has_right_to_left;
        is_orderly &= direction.is_orderly;
    }
    is_orderly || !has_right_to_left
}

/// The characters of a valid label, and the length of its ASCII form.
fn read_label<'a>(text: &str, buffer: &'a mut [char; MAX_LABEL]) -> Option<(&'a [char], usize)> {
    if let Some(encoded) = encoded_part(text) {
        let label = punycode::decode(encoded, buffer)?;
        let is_valid = !label.iter().all(char::is_ascii) && is_international(label);
        return is_valid.then_some((label, text.len()));
    }
    let mut count = 0;
    for c in text.chars() {
        *buffer.get_mut(count)? = c;
        count += 1;
    }
    let label = &buffer[..count];
    if text.is_ascii() {
        return Some((label, count));
    }
    is_international(label).then(|| (label, PREFIX.len() + punycode::encoded_length(label)))
}

/// RFC 5891, section 4.2.
fn is_international(label: &[char]) -> bool {
    !matches!(label, ['-', ..] | [.., '-'] | [_, _, '-', '-', ..])
        && label.first().is_some_and(|&first| !unicode::is_mark(first))
        && (0..label.len())
            .all(|index| is_allowed(&label[..index], label[index], &label[index + 1..]))
        && unicode::is_normalized(label)
}

/// RFC 5892: the rules of Appendix A, then the exceptions of section 2.6, then the general rule.
fn is_allowed(before: &[char], c: char, after: &[char]) -> bool {
    let (previous, next) = (before.last().copied(), after.first().copied());
    let mut others = before.iter().chain(after).copied();
    match c {
        '\u{200C}' => {
            previous.is_some_and(unicode::is_virama) || unicode::would_join(before, after)
        }
        '\u{200D}' => previous.is_some_and(unicode::is_virama),
        '\u{B7}' => previous == Some('l') && next == Some('l'),
        '\u{375}' => next.is_some_and(|c| unicode::is_written_in(c, Writing::Greek)),
        '\u{5F3}' | '\u{5F4}' => {
            previous.is_some_and(|c| unicode::is_written_in(c, Writing::Hebrew))
        }
        '\u{30FB}' => others.any(|c| unicode::is_written_in(c, Writing::Japanese)),
        '\u{660}'..='\u{669}' => !others.any(|c| matches!(c, '\u{6F0}'..='\u{6F9}')),
        '\u{6F0}'..='\u{6F9}' => !others.any(|c| matches!(c, '\u{660}'..='\u{669}')),
        '\u{DF}' | '\u{3C2}' | '\u{6FD}' | '\u{6FE}' | '\u{F0B}' | '\u{3007}' => true,
        '\u{640}' | '\u{7FA}' | '\u{302E}' | '\u{302F}' | '\u{3031}'..='\u{3035}' | '\u{303B}' => {
            false
        }
        // Marks for symbols, musical notation, and the old Hangul letters.
        '\u{20D0}'..='\u{20FF}' | '\u{1D100}'..='\u{1D24F}' => false,
        '\u{1100}'..='\u{11FF}' | '\u{A960}'..='\u{A97F}' | '\u{D7B0}'..='\u{D7FF}' => false,
        '\0'..='\u{7F}' => matches!(c, 'a'..='z' | '0'..='9' | '-'),
        _ => unicode::is_stable_letter_or_digit(c),
    }
}

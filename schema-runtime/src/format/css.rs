//! Draft 3's formats from CSS 2.1.

use super::split_digits;

const COLOR_NAMES: &str = "aqua black blue fuchsia gray green lime maroon navy olive orange purple \
    red silver teal white yellow \
    ActiveBorder ActiveCaption AppWorkspace Background ButtonFace ButtonHighlight ButtonShadow \
    ButtonText CaptionText GrayText Highlight HighlightText InactiveBorder InactiveCaption \
    InactiveCaptionText InfoBackground InfoText Menu MenuText Scrollbar ThreeDDarkShadow \
    ThreeDFace ThreeDHighlight ThreeDLightShadow ThreeDShadow Window WindowFrame WindowText";

/// A colour's name, `#rgb`, `#rrggbb` or `rgb(r, g, b)`.
pub fn color(text: &str) -> bool {
    if let Some(digits) = text.strip_prefix('#') {
        return matches!(digits.len(), 3 | 6) && digits.bytes().all(|b| b.is_ascii_hexdigit());
    }
    match text.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some((function, arguments)) => {
            let channels = || arguments.split(',').map(str::trim_ascii).map(unsigned);
            function.eq_ignore_ascii_case("rgb")
                && channels().count() == 3
                && (channels().all(is_integer) || channels().all(is_percentage))
        }
        None => COLOR_NAMES.split(' ').any(|name| name.eq_ignore_ascii_case(text)),
    }
}

fn unsigned(number: &str) -> &str {
    number.strip_prefix(['+', '-']).unwrap_or(number)
}

fn is_integer(text: &str) -> bool {
    !text.is_empty() && split_digits(text).1.is_empty()
}

fn is_percentage(text: &str) -> bool {
    text.strip_suffix('%').is_some_and(|number| {
        is_integer(split_digits(number).1.strip_prefix('.').unwrap_or(number))
    })
}

/// `name: value` declarations between semicolons. Values need only close what they open.
pub fn style(text: &str) -> bool {
    let mut nesting = Nesting::default();
    text.split(|c| nesting.ends_declaration(c)).all(is_declaration)
        && nesting.depth == 0
        && nesting.quote.is_none()
}

fn is_declaration(text: &str) -> bool {
    let in_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_') || !c.is_ascii();
    match text.split_once(':').map(|(name, value)| (name.trim_ascii(), value.trim_ascii())) {
        Some(("", _) | (_, "")) => false,
        Some((name, _)) => name.chars().all(in_name) && split_digits(name).0.is_empty(),
        None => text.trim_ascii().is_empty(),
    }
}

#[derive(Default)]
struct Nesting {
    depth: isize,
    quote: Option<char>,
    escaped: bool,
}

impl Nesting {
    fn ends_declaration(&mut self, c: char) -> bool {
        match c {
            _ if self.escaped => self.escaped = false,
            '\\' => self.escaped = true,
            _ if self.quote.is_some() => self.quote = self.quote.filter(|&quote| quote != c),
            '"' | '\'' => self.quote = Some(c),
            // Once below zero, the depth stays there.
            '(' if self.depth >= 0 => self.depth += 1,
            ')' => self.depth -= 1,
            _ => return c == ';' && self.depth == 0,
        }
        false
    }
}

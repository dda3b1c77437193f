//! URIs (RFC 3986), IRIs (RFC 3987) and URI templates (RFC 6570).

use super::{ipv6, split_digits};

/// A set of ASCII characters, by byte.
type Ascii = [bool; 256];

/// Letters, digits and `others`.
const fn alphanumeric_and(mut others: &[u8]) -> Ascii {
    let mut set = [false; 256];
    let mut index = 0;
    while index < 128 {
        set[index] = (index as u8).is_ascii_alphanumeric();
        index += 1;
    }
    while let [byte, rest @ ..] = others {
        set[*byte as usize] = true;
        others = rest;
    }
    set
}

static SCHEME: Ascii = alphanumeric_and(b"+-.");
static HOST: Ascii = alphanumeric_and(b"-._~!$&'()*+,;=");
static USER: Ascii = alphanumeric_and(b"-._~!$&'()*+,;=:");
static PATH: Ascii = alphanumeric_and(b"-._~!$&'()*+,;=:@/");
static QUERY: Ascii = alphanumeric_and(b"-._~!$&'()*+,;=:@/?");
static TEMPLATE_TEXT: Ascii = alphanumeric_and(b"-._~!$&'()*+,;=:@/?#[]");
static VARIABLE: Ascii = alphanumeric_and(b"_");

/// Which characters beyond ASCII may stand unescaped.
#[derive(Clone, Copy, PartialEq)]
enum Wide {
    None,
    Public,
    PublicAndPrivate,
}

impl Wide {
    fn allows(self, c: char) -> bool {
        let point = u32::from(c);
        match point {
            _ if self == Wide::None || point & 0xFFFE == 0xFFFE => false,
            0xA0..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFEF => true,
            0x1_0000..=0xD_FFFF | 0xE_1000..=0xE_FFFF => true,
            0xE000..=0xF8FF | 0xF_0000.. => self == Wide::PublicAndPrivate,
            _ => false,
        }
    }
}

/// A URI, with a scheme.
pub fn uri(text: &str) -> bool {
    after_scheme(text).is_some_and(|rest| is_hierarchy(rest, Wide::None))
}

/// A URI or a relative reference.
pub fn uri_reference(text: &str) -> bool {
    is_reference(text, Wide::None)
}

/// An IRI, with a scheme.
pub fn iri(text: &str) -> bool {
    after_scheme(text).is_some_and(|rest| is_hierarchy(rest, Wide::Public))
}

/// An IRI or a relative reference.
pub fn iri_reference(text: &str) -> bool {
    is_reference(text, Wide::Public)
}

fn is_reference(text: &str, wide: Wide) -> bool {
    // Without a scheme, a colon in the first segment would be read as the end of one.
    let first_delimiter = || text.bytes().find(|byte| matches!(byte, b':' | b'/' | b'?' | b'#'));
    match after_scheme(text) {
        Some(rest) => is_hierarchy(rest, wide),
        None => first_delimiter() != Some(b':') && is_hierarchy(text, wide),
    }
}

fn after_scheme(text: &str) -> Option<&str> {
    text.bytes().next().filter(u8::is_ascii_alphabetic)?;
    skip_plain(text, &SCHEME).strip_prefix(':')
}

/// An optional authority, a path, an optional query and an optional fragment.
fn is_hierarchy(mut text: &str, wide: Wide) -> bool {
    if let Some(authority) = text.strip_prefix("//") {
        match after_authority(authority, wide) {
            Some(rest) if rest.is_empty() || rest.starts_with(['/', '?', '#']) => text = rest,
            _ => return false,
        }
    }
    text = skip(text, &PATH, wide);
    if let Some(query) = text.strip_prefix('?') {
        text = skip(query, &QUERY, if wide == Wide::None { wide } else { Wide::PublicAndPrivate });
    }
    text.strip_prefix('#').map_or(text, |fragment| skip(fragment, &QUERY, wide)).is_empty()
}

fn after_authority(text: &str, wide: Wide) -> Option<&str> {
    let host = skip(text, &USER, wide).strip_prefix('@').unwrap_or(text);
    let rest = match host.strip_prefix('[') {
        Some(literal) => literal.split_once(']').filter(|(address, _)| is_ip_literal(address))?.1,
        None => skip(host, &HOST, wide),
    };
    Some(rest.strip_prefix(':').map_or(rest, |port| split_digits(port).1))
}

fn is_ip_literal(text: &str) -> bool {
    match text.strip_prefix(['v', 'V']).and_then(|future| future.split_once('.')) {
        Some(("", _) | (_, "")) => false,
        Some((version, address)) => {
            version.bytes().all(|b| b.is_ascii_hexdigit()) && skip_plain(address, &USER).is_empty()
        }
        None => ipv6(text),
    }
}

fn skip_plain<'a>(text: &'a str, set: &Ascii) -> &'a str {
    &text[text.bytes().take_while(|&byte| set[usize::from(byte)]).count()..]
}

/// What follows the characters of `set`, of `wide` and percent escapes.
fn skip<'a>(mut text: &'a str, set: &Ascii, wide: Wide) -> &'a str {
    loop {
        text = skip_plain(text, set);
        let length = match (text.as_bytes(), text.chars().next()) {
            ([b'%', high, low, ..], _) if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 3,
            (_, Some(c)) if wide.allows(c) => c.len_utf8(),
            _ => return text,
        };
        text = &text[length..];
    }
}

/// A URI template of any level. The operators reserved for later are refused.
pub fn uri_template(mut text: &str) -> bool {
    loop {
        text = skip(text, &TEMPLATE_TEXT, Wide::PublicAndPrivate);
        let Some((expression, rest)) = text.strip_prefix('{').and_then(|open| open.split_once('}'))
        else {
            return text.is_empty();
        };
        let list =
            expression.strip_prefix(['+', '#', '.', '/', ';', '?', '&']).unwrap_or(expression);
        if !list.split(',').all(is_variable) {
            return false;
        }
        text = rest;
    }
}

fn is_variable(text: &str) -> bool {
    let name = match text.split_once(':').map(|(name, length)| (name, split_digits(length))) {
        Some((name, (digits, "")))
            if (1..=4).contains(&digits.len()) && !digits.starts_with('0') =>
        {
            name
        }
        Some(_) => return false,
        None => text.strip_suffix('*').unwrap_or(text),
    };
    name.split('.').all(|part| !part.is_empty() && skip(part, &VARIABLE, Wide::None).is_empty())
}

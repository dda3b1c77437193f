//! Email addresses.

use super::{ipv6, plain_hostname, split_digits};

/// RFC 5322, section 3.4.1, without comments, folded lines and obsolete forms.
pub fn addr_spec(text: &str) -> bool {
    let is_spaced = |c: char| c.is_ascii_graphic() || matches!(c, ' ' | '\t');
    after_local_part(text, is_spaced).is_some_and(|domain| match bracketed(domain) {
        Some(literal) => literal.chars().all(|c| is_spaced(c) && !matches!(c, '[' | ']' | '\\')),
        None => is_dotted_atoms(domain, is_spaced),
    })
}

/// RFC 5321, section 4.1.2.
pub fn mailbox(text: &str) -> bool {
    after_local_part(text, |c| matches!(c, ' '..='~'))
        .is_some_and(|domain| bracketed(domain).map_or_else(|| plain_hostname(domain), is_address))
}

/// RFC 6531, section 3.3. The domain is normalized first, as it is for a lookup.
#[cfg(feature = "idn")]
pub fn idn_email(text: &str) -> bool {
    after_local_part(text, |c| !c.is_ascii_control()).is_some_and(|domain| {
        match bracketed(domain) {
            Some(literal) => is_address(literal),
            None if domain.is_ascii() => plain_hostname(domain),
            None => {
                super::idna::normalized(domain).is_some_and(|domain| super::idn_hostname(&domain))
            }
        }
    })
}

/// The domain, if what precedes it is a local part of `allowed` characters and `@`.
fn after_local_part(text: &str, allowed: impl Fn(char) -> bool) -> Option<&str> {
    let Some(quoted) = text.strip_prefix('"') else {
        let (local, domain) = text.split_once('@')?;
        return is_dotted_atoms(local, allowed).then_some(domain);
    };
    let mut chars = quoted.chars();
    loop {
        match chars.next().filter(|&c| allowed(c))? {
            '"' => return chars.as_str().strip_prefix('@'),
            '\\' => _ = chars.next().filter(|&c| c.is_ascii() && allowed(c))?,
            _ => {}
        }
    }
}

fn is_dotted_atoms(text: &str, allowed: impl Fn(char) -> bool) -> bool {
    let is_special = |c| {
        matches!(c, ' ' | '\t' | '"' | '(' | ')' | ',' | ':' | ';' | '<' | '>' | '@' | '['..=']')
    };
    text.split('.')
        .all(|atom| !atom.is_empty() && atom.chars().all(|c| allowed(c) && !is_special(c)))
}

fn bracketed(domain: &str) -> Option<&str> {
    domain.strip_prefix('[')?.strip_suffix(']')
}

/// `IPv6` is the only registered tag. Unlike in the `ipv4` format, bytes may have leading zeros.
fn is_address(literal: &str) -> bool {
    let is_byte = |text: &str| {
        text.len() <= 3 && split_digits(text).1.is_empty() && text.parse::<u8>().is_ok()
    };
    match literal.split_once(':') {
        Some((tag, address)) => tag.eq_ignore_ascii_case("IPv6") && ipv6(address),
        None => literal.split('.').count() == 4 && literal.split('.').all(is_byte),
    }
}

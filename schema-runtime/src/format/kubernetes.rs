//! The formats that Kubernetes defines in its own way, mostly by what Go's library parses.

use super::{addr_spec, ipv6, split_digits};

/// An absolute URI or an absolute path, as in the first line of an HTTP request.
pub fn request_uri(text: &str) -> bool {
    let is_scheme = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
    };
    let before_query = text.split('?').next().unwrap_or_default();
    let fits = match before_query.split_once(':').filter(|(scheme, _)| is_scheme(scheme)) {
        Some((_, rest)) if !rest.starts_with('/') => true,
        Some((_, rest)) => {
            let authority = rest.strip_prefix("//").and_then(|rest| rest.split('/').next());
            authority.is_none_or(is_authority) && has_whole_escapes(rest)
        }
        None => text == "*" || text.starts_with('/') && has_whole_escapes(before_query),
    };
    fits && !text.bytes().any(|byte| byte.is_ascii_control())
}

fn is_authority(text: &str) -> bool {
    let host = text.rsplit('@').next().unwrap_or_default();
    let port = host.rsplit(']').next().and_then(|end| end.rsplit_once(':'));
    !text.contains(' ') && port.is_none_or(|(_, port)| split_digits(port).1.is_empty())
}

fn has_whole_escapes(text: &str) -> bool {
    text.split('%').skip(1).all(|rest| rest.get(..2).is_some_and(is_hex))
}

fn is_hex(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// An address that may have a name, as in `Ann <ann@example.com>` or `ann@example.com (Ann)`.
pub fn named_address(text: &str) -> bool {
    let is_address = |text: &str| addr_spec(&text.trim().replace(|it: char| !it.is_ascii(), "a"));
    let text = text.trim();
    let uncommented = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let text = uncommented.map_or(text, |(before, _)| before.trim_end());
    let bracketed = text.strip_suffix('>').and_then(|rest| rest.rsplit_once('<'));
    is_address(bracketed.map_or(text, |(_, address)| address))
}

/// A host name whose labels may also hold what is not ASCII.
pub fn wide_hostname(text: &str) -> bool {
    let is_label = |label: &str| {
        (1..=63).contains(&label.len())
            && label.chars().all(|it| !it.is_ascii() || it.is_ascii_alphanumeric() || it == '-')
            && !(label.starts_with('-') || label.ends_with('-'))
    };
    text.len() <= 255 && text.split('.').all(is_label)
}

/// Four decimal bytes, which may have leading zeros or end an IPv6 address.
pub fn padded_ipv4(text: &str) -> bool {
    is_dotted_quad(text) || text.contains('.') && ipv6(text)
}

fn is_dotted_quad(text: &str) -> bool {
    text.split('.').count() == 4 && text.split('.').all(|part| byte(part).is_some())
}

fn byte(text: &str) -> Option<u8> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// An IP address and the length of its network prefix: `192.0.2.0/24`.
pub fn cidr(text: &str) -> bool {
    let Some((address, length)) = text.split_once('/') else { return false };
    byte(length)
        .is_some_and(|bits| bits <= 32 && is_dotted_quad(address) || bits <= 128 && ipv6(address))
}

/// A hardware address of 6, 8 or 20 bytes: `00:00:5e:00:53:01`, with hyphens, or `0000.5e00.5301`.
pub fn mac(text: &str) -> bool {
    [(':', 2), ('-', 2), ('.', 4)].into_iter().any(|(separator, digits)| {
        text.split(separator).all(|group| group.len() == digits && is_hex(group))
            && [6, 8, 20].contains(&(text.split(separator).count() * digits / 2))
    })
}

/// A UUID in which any hyphen may be left out.
pub fn loose_uuid(text: &str) -> bool {
    let after_group = |rest, length| {
        let (group, rest) = str::split_at_checked(rest, length)?;
        is_hex(group).then(|| rest.strip_prefix('-').unwrap_or(rest))
    };
    let last = [8, 4, 4, 4].into_iter().try_fold(text, after_group);
    last.is_some_and(|last| last.len() == 12 && is_hex(last))
}

/// Base64 with padding. Line breaks are skipped.
pub fn base64(text: &str) -> bool {
    let significant = || text.bytes().filter(|byte| !b"\r\n".contains(byte));
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/".contains(byte);
    let padding = || significant().skip_while(is_digit);
    significant().count().is_multiple_of(4)
        && padding().count() <= 2
        && padding().all(|byte| byte == b'=')
}

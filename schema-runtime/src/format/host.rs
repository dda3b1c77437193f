//! Host names and IP addresses.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::idna::{self, MAX_LABEL, MAX_NAME};

/// Four decimal bytes, without leading zeros.
pub fn ipv4(text: &str) -> bool {
    text.parse::<Ipv4Addr>().is_ok()
}

/// RFC 4291, section 2.2.
pub fn ipv6(text: &str) -> bool {
    text.parse::<Ipv6Addr>().is_ok()
}

/// RFC 1123, section 2.1.
pub fn plain_hostname(text: &str) -> bool {
    text.len() <= MAX_NAME && text.split('.').all(is_plain_label)
}

/// As [`plain_hostname`], and each `xn--` label must encode a valid international one.
pub fn hostname(text: &str) -> bool {
    plain_hostname(text)
        && (!text.split('.').any(|label| idna::encoded_part(label).is_some())
            || idna::is_name(text.split('.')))
}

/// RFC 5890, section 2.3.2.3, with the full stops of RFC 3490.
#[cfg(feature = "idn")]
pub fn idn_hostname(text: &str) -> bool {
    let labels = text.split(['.', '\u{3002}', '\u{FF0E}', '\u{FF61}']);
    let is_reserved =
        |label: &str| label.get(2..4) == Some("--") && idna::encoded_part(label).is_none();
    labels.clone().all(|label| !label.is_ascii() || is_plain_label(label) && !is_reserved(label))
        && idna::is_name(labels)
}

fn is_plain_label(label: &str) -> bool {
    (1..=MAX_LABEL).contains(&label.len())
        && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        && !label.starts_with('-')
        && !label.ends_with('-')
}

//! The standard formats. Each is a `fn(&str) -> bool` that takes time linear in the text.

mod calendar;
mod cause;
mod css;
mod host;
mod idna;
mod kubernetes;
mod mail;
mod pointer;
mod standard;
#[cfg(test)]
mod tests;
mod uri;

pub use calendar::{date, date_time, duration, local_time, time};
pub(crate) use cause::cause;
pub use css::{color, style};
pub use host::{hostname, ipv4, ipv6, plain_hostname};
pub use kubernetes::{
    base64, cidr, loose_uuid, mac, named_address, padded_ipv4, request_uri, wide_hostname,
};
pub use mail::{addr_spec, mailbox};
pub use pointer::{json_pointer, relative_json_pointer, shifting_json_pointer};
pub use standard::Standard;
pub use uri::{iri, iri_reference, uri, uri_reference, uri_template};
#[cfg(feature = "idn")]
pub use {host::idn_hostname, mail::idn_email};

use crate::pattern::syntax::{self, Dialect};

/// Fails the build unless the `idn` feature is on. Stands where an item or a statement can.
#[cfg(feature = "idn")]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_idn {
    () => {};
}

/// Fails the build unless the `idn` feature is on. Stands where an item or a statement can.
#[cfg(not(feature = "idn"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __require_idn {
    () => {
        ::core::compile_error!(
            "this schema asserts the format `idn-hostname` or `idn-email`, which needs the `idn` \
             feature of schema-runtime: add `features = [\"idn\"]` to that dependency"
        );
    };
}

/// A UUID in the hyphenated form of RFC 4122, of any version.
pub fn uuid(text: &str) -> bool {
    text.len() == 36
        && text.bytes().enumerate().all(|(index, byte)| match index {
            8 | 13 | 18 | 23 => byte == b'-',
            _ => byte.is_ascii_hexdigit(),
        })
}

/// An ECMA-262 pattern, without the extensions of Annex B.
pub fn regex(text: &str) -> bool {
    syntax::parse(text, Dialect::Strict).is_ok()
}

/// For the formats of draft 3 that demand nothing of a string.
pub fn anything(_: &str) -> bool {
    true
}

/// Splits off the ASCII digits that `text` starts with.
fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

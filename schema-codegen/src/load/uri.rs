//! URIs as real schemas write them, and the paths that they stand for.
//!
//! A strict parser would not do. `fluent-uri` 0.4.1 refuses the references `my dir/a.json`,
//! `dir\a.json`, `100%.json` and `a[1].json`, and resolves no relative one against an `$id` such as
//! `urn:x:y`. With the code to get around that, it would replace only `Parts` and `remove_dots`, and
//! add four crates to a build without the feature `metaschemas`.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

/// The part before `#`, and the part after it.
pub(crate) fn split_fragment(reference: &str) -> (&str, &str) {
    reference.split_once('#').unwrap_or((reference, ""))
}

pub(crate) fn has_scheme(reference: &str) -> bool {
    reference.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

/// Resolves a reference without a fragment as RFC 3986 does, to a normal form. Spaces and other
/// characters that a URI may not hold are taken as their escapes.
pub(crate) fn resolve(base: &str, reference: &str) -> String {
    let reference = normalize_escapes(&reference.replace('\\', "/"));
    let (base, mut target) = (Parts::of(base), Parts::of(&reference));
    let mut path = target.path.to_owned();
    if target.scheme.is_empty() && target.authority.is_empty() {
        target.authority = base.authority;
        if path.is_empty() {
            path = base.path.to_owned();
            target.query = if target.query.is_empty() { base.query } else { target.query };
        } else if !path.starts_with('/') {
            // A base such as `urn:a:b` has no directory, and serves as one.
            let directory = base.path.rsplit_once('/').map_or(base.path, |(start, _)| start);
            path = format!("{directory}/{path}");
        }
    }
    let scheme = if target.scheme.is_empty() { base.scheme } else { target.scheme };
    let origin = format!("{scheme}{}", target.authority).to_ascii_lowercase();
    origin + &remove_dots(&path) + target.query
}

/// Each part keeps its punctuation, and is empty where it is absent.
struct Parts<'a> {
    scheme: &'a str,
    authority: &'a str,
    path: &'a str,
    query: &'a str,
}

impl<'a> Parts<'a> {
    fn of(uri: &'a str) -> Parts<'a> {
        let colon = uri.find(':').filter(|_| has_scheme(uri));
        let (scheme, rest) = uri.split_at(colon.map_or(0, |colon| colon + 1));
        let (rest, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
        let host = rest.strip_prefix("//");
        let length = host.map_or(0, |host| 2 + host.find('/').unwrap_or(host.len()));
        let (authority, path) = rest.split_at(length);
        Parts { scheme, authority, path, query }
    }
}

fn remove_dots(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/') {
        match segment {
            ".." if kept.len() > 1 => drop(kept.pop()),
            "." | ".." => {}
            _ => kept.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        kept.push("");
    }
    kept.join("/")
}

/// Gives each character one spelling, while an escaped `/` or `?` stays apart from a plain one.
fn normalize_escapes(text: &str) -> String {
    let piece = |piece: &str| {
        let (name, sign) = piece.split_at(piece.trim_end_matches(['/', '?']).len());
        encode(&decode(name), b":@[]") + sign
    };
    text.split_inclusive(['/', '?']).map(piece).collect()
}

fn encode(text: &str, kept: &[u8]) -> String {
    let mut encoded = String::with_capacity(text.len());
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric()
            || b"-._~!$&'()*+,;=".contains(&byte)
            || kept.contains(&byte)
        {
            encoded.push(char::from(byte));
        } else {
            // Writing to a `String` cannot fail.
            let _ = write!(encoded, "%{byte:02X}");
        }
    }
    encoded
}

/// Undoes percent-encoding, and keeps a `%` that starts no escape.
pub(crate) fn decode(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let digits = part.get(..2).filter(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()));
        let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend_from_slice(&part.as_bytes()[if byte.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}

/// The `file:` URI of an absolute path.
pub(crate) fn of_path(path: &Path) -> String {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", encode(path.trim_start_matches('/'), b"/:@[]"))
}

/// The path of a `file:` URI on this machine. One that names a host has none.
pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    let path = decode(uri.strip_prefix("file:///")?);
    if path.starts_with(['/', '\\']) {
        return None;
    }
    Some(if cfg!(windows) { path.into() } else { format!("/{path}").into() })
}

/// The relative path that leads from the directory of `base` to `target`, both split at `/`.
pub(crate) fn relative(base: &str, target: &str) -> String {
    let mut from: Vec<_> = base.split('/').collect();
    from.pop();
    let to: Vec<_> = target.split('/').collect();
    let shared = from.iter().zip(&to[..to.len() - 1]).take_while(|(a, b)| a == b).count();
    "../".repeat(from.len() - shared) + &to[shared..].join("/")
}

/// Removes `.` and `..` as a URI does, without asking the file system.
pub(crate) fn clean(path: &Path) -> PathBuf {
    let mut cleaned = PathBuf::new();
    for component in path.components() {
        match (component, cleaned.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(cleaned.pop()),
            _ => cleaned.push(component),
        }
    }
    cleaned
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resolves_what_people_write() {
        let base = "https://Example.com/a/b.json";
        assert_eq!(resolve(base, "../c d.json"), "https://example.com/c%20d.json");
        assert_eq!(resolve(base, "urn:x:y"), "urn:x:y");
        assert_eq!(resolve("urn:x:y", "c.json"), "urn:x:y/c.json");
        assert_eq!(decode("caf%C3%A9 100%"), "café 100%");
        assert_eq!(relative("file:///a/b/c.json", "file:///a/d/e.json"), "../d/e.json");
    }

    #[test]
    fn resolves_as_the_standard_says() {
        let cases = [
            ("", "http://h/x/y/z?q"),
            ("?r", "http://h/x/y/z?r"),
            ("./w", "http://h/x/y/w"),
            ("..", "http://h/x/"),
            ("../../../../w", "http://h/w"),
            ("/a/./b/../w/", "http://h/a/w/"),
            ("//other/w", "http://other/w"),
            ("%7ea%2fb", "http://h/x/y/~a%2Fb"),
        ];
        for (reference, expected) in cases {
            assert_eq!(resolve("http://h/x/y/z?q", reference), expected);
        }
        assert_eq!(resolve("http://h", "w"), "http://h/w");
    }

    #[test]
    fn a_file_uri_never_names_another_host() {
        assert_eq!(to_path("file://host/share/a.json"), None);
        assert_eq!(to_path("file:////host/share/a.json"), None);
    }
}

//! A short text that tells whether a later [`Surface`] keeps all of an earlier one.
//!
//! `Xq3k_9aB:B.DmT4` is a hash of all declarations, then a part for each type in the order of their
//! names. A part has one letter for the [`BUNDLES`] that the type has whole, and three for each of
//! its other members. Declarations must stay equal, while members must only still be there.

use crate::surface::{Surface, Type};
use std::collections::BTreeSet;

const DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+_";
const MEMBER_DIGITS: usize = 3;

/// Impls that mostly come together. Each group is one bit.
const BUNDLES: [&[&str]; 6] = [
    &[
        "impl Debug for Self",
        "impl Clone for Self",
        "impl PartialEq for Self",
        "impl Serialize for Self",
        "impl Deserialize for Self",
    ],
    &["impl Default for Self"],
    &["impl Eq for Self", "impl PartialOrd for Self", "impl Ord for Self", "impl Hash for Self"],
    &["impl Copy for Self", "impl Display for Self", "impl FromStr for Self, Err = Errors"],
    &["fn as_str(self) ->&'static str", "fn as_str is const"],
    &["fn new() ->Self"],
];

/// The fingerprint of a surface.
pub fn of(surface: &Surface) -> String {
    let parts: Vec<String> = surface.types.values().map(part).collect();
    format!("{}:{}", declarations(surface), parts.join("."))
}

/// What `surface` lacks of the one that gave `fingerprint`. Empty if it keeps all.
pub fn losses(fingerprint: &str, surface: &Surface) -> Vec<String> {
    let (hash, parts) = fingerprint.split_once(':').unwrap_or_default();
    if hash != declarations(surface) {
        return vec!["a type, field, variant, alias, module or re-export has changed".to_owned()];
    }
    let parts: Vec<&str> = parts.split_terminator('.').collect();
    if parts.len() != surface.types.len() {
        return vec!["the fingerprint is malformed".to_owned()];
    }
    let types = surface.types.iter().zip(parts);
    let lacking = types.filter(|((_, ty), part)| keeps(ty, part) != Some(true));
    lacking
        .map(|((name, _), _)| format!("`{name}` has lost or changed an impl or a method"))
        .collect()
}

fn declarations(surface: &Surface) -> String {
    let types = surface.types.iter();
    let lines = types.flat_map(|(name, ty)| std::iter::once(name).chain(&ty.declaration));
    hash(&surface.others.iter().chain(lines).fold(String::new(), |all, it| all + it + "\n"), 8)
}

fn part(ty: &Type) -> String {
    let bits = bundles(ty);
    let is_bundled = |member: &str| {
        BUNDLES.iter().enumerate().any(|(bit, it)| bits >> bit & 1 == 1 && it.contains(&member))
    };
    let others = ty.members.iter().filter(|member| !is_bundled(member));
    others.fold(DIGITS[bits..=bits].to_owned(), |part, it| part + &hash(it, MEMBER_DIGITS))
}

fn keeps(ty: &Type, part: &str) -> Option<bool> {
    let (bits, others) = part.split_at_checked(1)?;
    let present: BTreeSet<Vec<u8>> =
        ty.members.iter().map(|member| hash(member, MEMBER_DIGITS).into_bytes()).collect();
    let has_others = others.as_bytes().chunks(MEMBER_DIGITS).all(|it| present.contains(it));
    Some(DIGITS.find(bits)? & !bundles(ty) == 0 && has_others)
}

fn bundles(ty: &Type) -> usize {
    let is_whole = |bundle: &[&str]| bundle.iter().all(|member| ty.members.contains(*member));
    BUNDLES.iter().enumerate().map(|(bit, bundle)| usize::from(is_whole(bundle)) << bit).sum()
}

/// FNV-1a, mixed once more. The standard library's hash may change with the compiler.
fn hash(text: &str, digits: usize) -> String {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, step);
    let hash = (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let digit = |place| char::from(DIGITS.as_bytes()[(hash >> (58 - 6 * place) & 63) as usize]);
    (0..digits).map(digit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CODE: &str = "
        pub use pet_types::{Pet, *};
        pub mod pet_types {
            use ::schema_runtime::{Map, Value, __private::{self as rt}};
            /// A pet.
            #[derive(Debug, Clone, PartialEq, Default)]
            pub struct Pet { pub name: Name, pub extra: Map<String, Value> }
            impl Pet {
                pub fn new(name: Name) -> Self {
                    body()
                }
                fn read_0() {}
            }
            #[derive(Debug)]
            pub struct Name(pub String);
            self::rt::newtype_impls!(Name, String);
            pub enum Kind { Cat, Dog }
            impl Kind { pub const fn as_str(self) -> &'static str {} }
            self::rt::text_impls!(Kind by as_str);
            pub enum Id { Number(i64), Other { text: String } }
            impl From<i64> for Id {}
            impl Default for Id {}
            pub type Animal = Pet;
            self::rt::serde_impls!(Pet);
            impl rt::Data for Pet {}
            fn check_1() {}
        }";

    fn losses_after(from: &str, to: &str) -> Vec<String> {
        assert!(CODE.contains(from), "{from}");
        let changed = Surface::of(&CODE.replace(from, to)).unwrap();
        losses(&of(&Surface::of(CODE).unwrap()), &changed)
    }

    #[test]
    fn every_removal_and_change_is_a_loss() {
        let edits = [
            ("pet_types", "types"),
            ("{Pet, *}", "{*}"),
            ("{Pet, *}", "{Pet}"),
            ("pub name: Name,", ""),
            ("pub name", "name"),
            ("pub name", "pub title"),
            ("Map<String, Value>", "Value"),
            ("use ::schema_runtime::{Map,", "use indexmap::Map; use ::schema_runtime::{"),
            ("Cat, Dog", "Dog, Cat"),
            ("Cat, Dog", "Cat, Dog, Eel"),
            ("Cat, Dog", "Cat = 4, Dog"),
            ("text: String", "text: Name"),
            ("pub enum Id", "#[non_exhaustive] pub enum Id"),
            ("Animal = Pet", "Animal = Id"),
            ("pub type Animal = Pet;", ""),
            ("Debug, Clone,", "Debug,"),
            (", Default)]", ")]"),
            ("#[derive(Debug)]", ""),
            ("pub fn new", "fn new"),
            ("new(name: Name)", "new(name: impl Into<Name>)"),
            ("pub const fn", "pub fn"),
            ("From<i64>", "From<i32>"),
            ("impl Default for Id {}", ""),
            ("self::rt::newtype_impls!(Name, String);", ""),
            ("self::rt::text_impls!(Kind by as_str);", ""),
            ("self::rt::serde_impls!(Pet);", ""),
        ];
        for (from, to) in edits {
            assert_eq!(losses_after(from, to).len(), 1, "{from} to {to}");
        }
    }

    #[test]
    fn added_members_and_private_changes_are_none() {
        let written_out = "const _: () = {
            impl ::core::fmt::Display for Kind {}
            impl ::std::str::FromStr for Kind { type Err = ::schema_runtime::Errors; }
        };";
        let edits = [
            ("/// A pet.", "#[allow(dead_code)]"),
            (
                "#[derive(Debug)]",
                "#[derive(Hash, Eq, Ord, PartialOrd, Default, ::std::fmt::Debug)]",
            ),
            ("fn read_0() {}", "pub fn name(&self) -> &Name {}"),
            ("pub fn new(name: Name) -> Self", "pub const fn new(given: self::Name,) -> Pet"),
            ("Map<String, Value>", "::schema_runtime::Map<::std::string::String, Value,>"),
            ("fn check_1() {}", "impl From<Name> for Id {} impl From<Kind> for i64 {}"),
            ("impl rt::Data for Pet {}", "mod private { pub struct Seen; }"),
            ("self::rt::text_impls!(Kind by as_str);", written_out),
        ];
        for (from, to) in edits {
            assert_eq!(losses_after(from, to), [""; 0], "{from} to {to}");
        }
    }

    #[test]
    fn a_difference_names_what_changed() {
        let changed = CODE.replace("pub name", "pub title").replace("Cat, Dog", "Dog, Cat");
        let lines = Surface::of(CODE).unwrap().difference(&Surface::of(&changed).unwrap());
        let expected =
            ["~ Kind: the order differs", "- Pet: pub name: Name", "+ Pet: pub title: Name"];
        assert_eq!(lines, expected);
    }

    #[test]
    fn each_bundle_is_spelled_as_the_surface_spells_it() {
        let code = CODE.replace("new(name: Name)", "new()");
        let code = code
            .replace("pub enum Kind", "#[derive(Copy, Eq, PartialOrd, Ord, Hash)] pub enum Kind");
        let types = Surface::of(&code).unwrap().types;
        assert_eq!(bundles(&types["Pet"]) | bundles(&types["Kind"]), 63);
    }
}

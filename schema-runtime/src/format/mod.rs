//! The standard formats.

/// A standard format, as one draft defines it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Standard {
    Uuid,
}

impl Standard {
    /// `draft` is 3, 4, 6, 7, 2019 or 2020. `None` where that draft has no such format.
    pub fn named(name: &str, draft: u16) -> Option<Standard> {
        (name == "uuid" && draft >= 2019).then_some(Standard::Uuid)
    }

    /// The name in a schema.
    pub fn name(self) -> &'static str {
        "uuid"
    }

    /// The name of its `fn(&str) -> bool` in this module.
    pub fn function(self) -> &'static str {
        "uuid"
    }

    /// The feature of this crate that its function needs.
    pub fn feature(self) -> Option<&'static str> {
        None
    }

    /// `None` where its feature is off.
    pub fn accepts(self, text: &str) -> Option<bool> {
        Some(text.len() == 36)
    }
}

//! How an enum picks its variant.

use crate::analyze::SchemaId;
use crate::graph::Literal;
use schema_runtime::__private::Kinds;

/// How the variant of a valid value is found. Numbers are indices of variants.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Choice {
    Variant(usize),
    Impossible,
    /// The variant whose constant equals the value.
    ByValue,
    /// The same, and this one for any other value.
    ByValueElse(usize),
    ByKind(Vec<(Kinds, Choice)>),
    ByTag {
        path: Vec<String>,
        named: Vec<(Vec<Literal>, Choice)>,
        other: Box<Choice>,
        absent: Box<Choice>,
        /// For each of `named` and then `other`, whether reading refuses a second member with the
        /// tag's key and another value. Empty until `proof` has run.
        checked: Vec<bool>,
    },
    /// The first whose schema holds, or else the last one.
    FirstMatch(Vec<(SchemaId, usize)>, usize),
    /// Of those whose schema holds, the one that knows the most keys of the object, or else the first.
    BestFit(Vec<Fit>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fit {
    pub schema: SchemaId,
    pub variant: usize,
    /// The keys that it knows and that some other does not.
    pub keys: Vec<String>,
}

impl Choice {
    pub fn by_tag(
        path: Vec<String>,
        named: Vec<(Vec<Literal>, Choice)>,
        other: Choice,
        absent: Choice,
    ) -> Choice {
        let (other, absent) = (Box::new(other), Box::new(absent));
        Choice::ByTag { path, named, other, absent, checked: Vec::new() }
    }

    /// The schemas that it tests values against, without the choices inside it.
    pub fn tests(&self) -> Vec<SchemaId> {
        match self {
            Choice::FirstMatch(arms, _) => arms.iter().map(|(schema, _)| *schema).collect(),
            Choice::BestFit(fits) => fits.iter().map(|fit| fit.schema).collect(),
            _ => Vec::new(),
        }
    }

    /// The variants that it can end in.
    pub fn variants(&self) -> Vec<usize> {
        let own = |choice: &Choice| match choice {
            Choice::Variant(index) | Choice::ByValueElse(index) => vec![*index],
            Choice::FirstMatch(arms, last) => {
                arms.iter().map(|(_, index)| *index).chain([*last]).collect()
            }
            Choice::BestFit(fits) => fits.iter().map(|fit| fit.variant).collect(),
            _ => Vec::new(),
        };
        self.flatten().into_iter().flat_map(own).collect()
    }

    /// The choice and all that are inside it.
    pub fn flatten(&self) -> Vec<&Choice> {
        let inner: Vec<&Choice> = match self {
            Choice::ByKind(arms) => arms.iter().map(|(_, choice)| choice).collect(),
            Choice::ByTag { named, other, absent, .. } => {
                named.iter().map(|(_, choice)| choice).chain([&**other, absent]).collect()
            }
            _ => Vec::new(),
        };
        std::iter::once(self).chain(inner.into_iter().flat_map(Choice::flatten)).collect()
    }
}

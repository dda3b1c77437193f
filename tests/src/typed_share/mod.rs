//! Measures how many scalars land in typed fields, without asking the generator.
//!
//! A walk of the raw schema tells which strings, numbers and booleans of a document have a type.
//! The `{:#?}` output of the typed value tells which sit in a `serde_json::Value`: those print on
//! one line, as in `String("a")`, where a derived variant of that name takes three. Scalars are
//! matched by their value. Nulls are not counted, since `Null` prints alike in both.

mod walk;

use crate::Result;
use crate::json::Json;
use crate::shard::Observation;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;
use walk::{Scalar, Walker};

/// The counts for one schema's documents.
#[derive(Debug, Default)]
pub struct Share {
    /// The scalars that the schema gives a type.
    pub total: usize,
    /// Those of them in a `Value`, taking equal scalars without a type to be there first.
    pub missed: usize,
    /// The same, taking the scalars with a type to be there first.
    pub at_most: usize,
    /// The pointer of one that is missed.
    pub example: Option<String>,
}

pub struct Meter<'a> {
    schema: &'a Path,
    walker: Walker,
    pub share: Share,
}

impl<'a> Meter<'a> {
    pub fn new(schema: &'a Path) -> Self {
        Self { schema, walker: Walker::default(), share: Share::default() }
    }

    /// Counts a valid document. If it was not read into its type, all its scalars are missed.
    pub fn add(&mut self, document: &Json, observation: &Observation) -> Result<()> {
        let document: Value = serde_json::from_str(&document.to_string())?;
        let scalars = self.walker.scalars(self.schema, &document)?;
        self.share.add(&scalars, observation.debug());
        Ok(())
    }
}

impl Share {
    fn add(&mut self, scalars: &[Scalar], debug: Option<&str>) {
        let mut by_text: BTreeMap<String, Vec<&Scalar>> = BTreeMap::new();
        for scalar in scalars {
            by_text.entry(format!("{:?}", scalar.value)).or_default().push(scalar);
        }
        let mut in_values: BTreeMap<&str, usize> = BTreeMap::new();
        for line in debug.unwrap_or_default().lines() {
            let line = line.trim().trim_end_matches(',');
            let starts = line.match_indices(": ").map(|(index, _)| index + 2);
            let mut ends = std::iter::once(0).chain(starts).map(|start| &line[start..]);
            if let Some(text) = ends.find(|text| by_text.contains_key(*text)) {
                *in_values.entry(text).or_default() += 1;
            }
        }
        for (text, equals) in &by_text {
            let in_value = debug.map_or(equals.len(), |_| *in_values.get(&**text).unwrap_or(&0));
            let typed: Vec<_> = equals.iter().filter(|scalar| scalar.has_type).collect();
            let missed = in_value.saturating_sub(equals.len() - typed.len()).min(typed.len());
            self.total += typed.len();
            self.missed += missed;
            self.at_most += in_value.min(typed.len());
            if missed > 0 && (self.example.is_none() || missed == typed.len()) {
                self.example = Some(typed[0].pointer.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn a_value_differs_from_a_variant_of_the_same_name() {
        #[derive(Debug)]
        #[expect(dead_code, reason = "only printed")]
        enum Union {
            String(&'static str),
        }
        let (a, b, two) = (json!("a"), json!("b: c"), json!(2));
        let debug = format!("{:#?}", (Union::String("a"), json!({ "k": "b: c", "n": [2] })));
        let scalar = |value, has_type| Scalar { pointer: String::new(), value, has_type };
        let mut share = Share::default();
        share.add(&[scalar(&a, true), scalar(&b, true), scalar(&two, false)], Some(&debug));
        assert_eq!((share.total, share.missed, share.at_most), (2, 1, 1));
    }
}

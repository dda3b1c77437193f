//! What makes a document read as one variant of an enum.

use super::Describer;
use super::markdown::{key, list};
use super::words::{any_of, noun};
use crate::analyze::{SchemaId, TermId, distinct};
use crate::lower::{Choice, Enum};
use schema_runtime::__private::Kind;

/// The tags that are members of the object itself.
pub(super) fn tags(choice: &Choice) -> Vec<&String> {
    let tags = choice.flatten().into_iter().filter_map(|choice| match choice {
        Choice::ByTag { path, .. } if path.len() == 1 => path.first(),
        _ => None,
    });
    distinct(tags)
}

/// A sentence on the values of an enum, or on its tags.
pub(super) fn summary(shape: &Enum) -> Option<String> {
    if shape.is_of_values() {
        let values = any_of(&Vec::from_iter(shape.constants().map(|(_, value)| value.clone())))?;
        let others = if shape.is_fieldless() { "" } else { ", or another value" };
        return Some(format!("In JSON: {values}{others}."));
    }
    let tags = shape.choice.flatten().into_iter().filter_map(|choice| match choice {
        Choice::ByTag { path, .. } => Some(tag(path)),
        _ => None,
    });
    list(distinct(tags), "and").map(|tags| format!("The variant depends on {tags}."))
}

fn tag(path: &[String]) -> String {
    key(&path.join("."))
}

impl Describer<'_, '_> {
    /// For each variant, a sentence that says when it is read.
    pub(super) fn selections(&mut self, shape: &Enum) -> Vec<Option<String>> {
        let mut ways = vec![Vec::new(); shape.variants.len()];
        self.collect(&shape.choice, &[], &mut ways);
        let sentence = |ways: Vec<String>| {
            (!ways.is_empty()).then(|| format!("Read when {}.", distinct(ways).join(", or when ")))
        };
        ways.into_iter().map(sentence).collect()
    }

    fn collect(&mut self, choice: &Choice, so_far: &[String], ways: &mut [Vec<String>]) {
        let mut branches: Vec<(&Choice, String)> = Vec::new();
        let mut ends: Vec<(usize, String)> = Vec::new();
        match choice {
            Choice::Impossible | Choice::ByValue => {}
            Choice::Variant(index) => ways[*index].extend(list(so_far.to_vec(), "and")),
            Choice::ByValueElse(index) => {
                ends.push((*index, "no other variant has the value".into()))
            }
            Choice::ByKind(arms) => branches.extend(arms.iter().filter_map(|(kinds, inner)| {
                let nouns = list(kinds.iter().map(|kind| noun(kind).to_owned()).collect(), "or")?;
                Some((inner, format!("the value is {nouns}")))
            })),
            Choice::ByTag { path, named, other, absent, .. } => {
                let tag = tag(path);
                branches.extend(named.iter().filter_map(|(values, inner)| {
                    Some((inner, format!("{tag} is {}", any_of(values)?)))
                }));
                branches.push((other, format!("{tag} has any other value")));
                branches.push((absent, format!("{tag} is absent")));
            }
            Choice::FirstMatch(arms, last) => {
                for (position, (schema, index)) in arms.iter().enumerate() {
                    let earlier = if position == 0 {
                        ""
                    } else {
                        ", and no variant that is tried first fits"
                    };
                    ends.push((*index, self.test(*schema) + earlier));
                }
                ends.push((*last, "no other variant fits".to_owned()));
            }
            Choice::BestFit(fits) => {
                for fit in fits {
                    let best = ", and no other variant that fits declares more of the keys";
                    ends.push((fit.variant, self.test(fit.schema) + best));
                }
            }
        }
        for (inner, condition) in branches {
            self.collect(inner, &[so_far, &[condition]].concat(), ways);
        }
        for (index, condition) in ends {
            ways[index].extend(list([so_far, &[condition]].concat(), "and"));
        }
    }

    /// A clause for what a value is tested against.
    fn test(&mut self, schema: SchemaId) -> String {
        const SHORT: usize = 160;
        let terms = self.logic.terms_of(schema);
        let mut kinds = terms.kinds().iter().filter(|kind| terms[*kind] != TermId::TRUE);
        let words = match (kinds.next(), kinds.next()) {
            (Some(Kind::Object), None) => self.exactly(terms[Kind::Object], Kind::Object),
            (Some(kind), None) => {
                let words = self.exactly(terms[kind], kind);
                words.map(|it| {
                    format!("it is {}{it}", if it.starts_with("with") { "one " } else { "" })
                })
            }
            _ => None,
        };
        words.filter(|words| words.len() <= SHORT).unwrap_or_else(|| {
            let members = self.logic.members(terms[Kind::Object]);
            let required = members.keys.iter().filter(|it| members.required.contains(it));
            let required = list(required.map(|it| key(self.logic.name(*it))).collect(), "and");
            let needs = required.map(|keys| format!(", which needs {keys}"));
            format!("the value is valid for this variant{}", needs.unwrap_or_default())
        })
    }
}

//! What chooses an enum's variant, in words.

use crate::lower::{Choice, Enum};

pub(super) fn summary(choice: &Choice) -> String {
    let ways = choice.flatten().into_iter().filter_map(|choice| match choice {
        Choice::BestFit(_) => Some("the case that holds and knows the most keys".to_owned()),
        Choice::ByValue | Choice::ByValueElse(_) => Some("its value".to_owned()),
        Choice::ByKind(_) => Some("JSON type".to_owned()),
        Choice::ByTag { path, .. } => Some(format!("the tag {}", tag_name(path))),
        Choice::FirstMatch(..) => Some("the first case that holds".to_owned()),
        Choice::Variant(_) | Choice::Impossible => None,
    });
    crate::analyze::distinct(ways).join(", then ")
}

fn tag_name(path: &[String]) -> String {
    if let [key] = path {
        format!("{key:?}")
    } else {
        format!("{:?}", format!("/{}", path.join("/")))
    }
}

/// For each variant, when it is taken.
pub(super) fn conditions(shape: &Enum) -> Vec<String> {
    let mut ways = vec![Vec::new(); shape.variants.len()];
    collect(&shape.choice, &[], &mut ways);
    ways.into_iter()
        .map(|ways| format!("where {}", crate::analyze::distinct(ways).join(", or ")))
        .collect()
}

fn collect(choice: &Choice, so_far: &[String], ways: &mut [Vec<String>]) {
    let mut descend =
        |inner: &Choice, condition: String| collect(inner, &[so_far, &[condition]].concat(), ways);
    match choice {
        Choice::Impossible | Choice::ByValue => {}
        Choice::Variant(index) => ways[*index].push(so_far.join(" and ")),
        Choice::ByValueElse(index) => {
            descend(&Choice::Variant(*index), "the value is not listed".to_owned())
        }
        Choice::BestFit(fits) => {
            fits.iter()
                .for_each(|fit| descend(&Choice::Variant(fit.variant), "it fits best".to_owned()));
        }
        Choice::ByKind(arms) => {
            for (kinds, inner) in arms {
                descend(
                    inner,
                    format!(
                        "the type is {}",
                        kinds.iter().map(|kind| kind.name()).collect::<Vec<_>>().join(" or ")
                    ),
                );
            }
        }
        Choice::ByTag { path, named, other, absent, .. } => {
            let tag = tag_name(path);
            for (values, inner) in named {
                descend(
                    inner,
                    format!(
                        "{tag} is {}",
                        values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" or ")
                    ),
                );
            }
            descend(other, format!("{tag} has any other value"));
            descend(absent, format!("{tag} is absent"));
        }
        Choice::FirstMatch(arms, last) => {
            arms.iter().for_each(|(_, index)| {
                descend(&Choice::Variant(*index), "its rules hold".to_owned())
            });
            descend(&Choice::Variant(*last), "no earlier case holds".to_owned());
        }
    }
}

//! What the form of a pattern says about its matches.

use schema_runtime::__private::pattern::Assertion;
use schema_runtime::__private::pattern::syntax::{Quantifier, Tree};

use super::set::CharSet;
use super::simplify::parts;

/// Whether the tree matches the empty text at every position.
pub(super) fn can_be_skipped(tree: &Tree) -> bool {
    match tree {
        Tree::Sequence(parts) => parts.iter().all(can_be_skipped),
        Tree::Choice(branches) => branches.iter().any(can_be_skipped),
        Tree::Repeat(body, quantifier) => quantifier.min == 0 || can_be_skipped(body),
        Tree::Group(_, body) => can_be_skipped(body),
        Tree::Class(_) | Tree::Assert(_) | Tree::Look { .. } | Tree::Reference(_) => false,
    }
}

/// `search` is simplified.
pub(super) fn matches_everything(search: &Tree, sets: &[CharSet]) -> bool {
    use Assertion::{End, Start};
    match parts(search) {
        [] | [Tree::Assert(Start | End)] => true,
        [Tree::Choice(branches)] => branches.iter().any(|branch| matches_everything(branch, sets)),
        [Tree::Assert(Start), Tree::Repeat(body, quantifier), Tree::Assert(End)] => {
            matches!(quantifier, Quantifier { min: 0, max: None, .. })
                && matches!(**body, Tree::Class(set) if sets[set].is_everything())
        }
        _ => false,
    }
}

/// `search` is simplified.
pub(super) fn matches_ordinary_texts(search: &Tree, sets: &[CharSet]) -> bool {
    use Assertion::{End, Start};
    let is_dot = |tree: &Tree| {
        let has = |set: usize, first, last| {
            sets[set].ranges().iter().any(|range| range.0 <= first && last <= range.1)
        };
        matches!(tree, Tree::Class(set) if has(*set, 0x20, 0x2027) && has(*set, 0xE000, 0x10FFFF))
    };
    match parts(search) {
        [any] | [Tree::Assert(Start), any] | [any, Tree::Assert(End)] if is_dot(any) => true,
        [Tree::Assert(Start), Tree::Repeat(any, times), Tree::Assert(End)] => {
            is_dot(any) && times.min <= 1 && times.max.is_none()
        }
        _ => matches_everything(search, sets),
    }
}

/// A longer list is a range such as `^[a-z][0-9]$`, and no list of names.
const MOST_TEXTS: usize = 64;

/// `search` is simplified.
pub(super) fn listed_texts(search: &Tree, sets: &[CharSet]) -> Option<Vec<String>> {
    let texts = match parts(search) {
        [Tree::Assert(Assertion::Start), inner @ .., Tree::Assert(Assertion::End)] => {
            texts_in_a_row(inner, sets)?
        }
        [Tree::Choice(branches)] => {
            let texts = branches.iter().map(|branch| listed_texts(branch, sets));
            texts.collect::<Option<Vec<_>>>()?.concat()
        }
        _ => return None,
    };
    (texts.len() <= MOST_TEXTS).then_some(texts)
}

fn texts_in_a_row(parts: &[Tree], sets: &[CharSet]) -> Option<Vec<String>> {
    parts.iter().try_fold(vec![String::new()], |starts, part| {
        let ends = texts_of(part, sets).filter(|it| it.len() * starts.len() <= MOST_TEXTS)?;
        Some(
            starts
                .iter()
                .flat_map(|start| ends.iter().map(move |end| start.clone() + end))
                .collect(),
        )
    })
}

fn texts_of(tree: &Tree, sets: &[CharSet]) -> Option<Vec<String>> {
    match tree {
        Tree::Class(set) => Some(vec![sets[*set].single()?.to_string()]),
        Tree::Sequence(parts) => texts_in_a_row(parts, sets),
        Tree::Group(_, body) => texts_of(body, sets),
        Tree::Choice(branches) => {
            let texts = branches.iter().map(|branch| texts_of(branch, sets));
            Some(texts.collect::<Option<Vec<_>>>()?.concat())
        }
        Tree::Repeat(body, Quantifier { min: 0, max: Some(1), .. }) => {
            Some([vec![String::new()], texts_of(body, sets)?].concat())
        }
        _ => None,
    }
}

/// Literal runs of letters and digits that every match holds, in order.
pub(super) fn required_words(tree: &Tree, sets: &[CharSet]) -> Vec<String> {
    let mut outline = String::new();
    write_outline(tree, sets, &mut outline);
    outline.split_whitespace().map(str::to_owned).collect()
}

/// Writes the required letters and digits, with a space wherever anything else may stand.
fn write_outline(tree: &Tree, sets: &[CharSet], outline: &mut String) {
    match tree {
        Tree::Class(set) => {
            outline.push(sets[*set].single().filter(|c| c.is_alphanumeric()).unwrap_or(' '));
        }
        Tree::Sequence(parts) => parts.iter().for_each(|part| write_outline(part, sets, outline)),
        Tree::Group(_, body) => write_outline(body, sets, outline),
        Tree::Repeat(body, quantifier) if quantifier.min > 0 => {
            write_outline(body, sets, outline);
            if quantifier.max != Some(1) {
                outline.push(' ');
            }
        }
        Tree::Choice(branches) => {
            let words = branches.iter().map(|branch| required_words(branch, sets));
            let common = words.reduce(|mut common, other| {
                common.retain(|word| other.iter().any(|longer| longer.contains(word)));
                common
            });
            *outline += &format!(" {} ", common.unwrap_or_default().join(" "));
        }
        Tree::Repeat(..) | Tree::Reference(_) => outline.push(' '),
        Tree::Assert(_) | Tree::Look { .. } => {}
    }
}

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

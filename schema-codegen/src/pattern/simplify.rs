//! Rewrites that keep whether a pattern without back-references matches, but not where.

use schema_runtime::__private::pattern::syntax::{Quantifier, Tree};

use super::facts::can_be_skipped;

/// A tree without groups or nested sequences, and without what is optional at its ends.
pub(super) fn for_search(tree: &Tree) -> Tree {
    trim(trim(flatten(tree), End::Front), End::Back)
}

/// The parts of a sequence, or else the tree itself.
pub(super) fn parts(tree: &Tree) -> &[Tree] {
    match tree {
        Tree::Sequence(parts) => parts,
        other => std::slice::from_ref(other),
    }
}

fn flatten(tree: &Tree) -> Tree {
    match tree {
        Tree::Group(_, body) => flatten(body),
        Tree::Sequence(parts) => sequence(parts.iter().map(flatten)),
        Tree::Choice(branches) => Tree::Choice(branches.iter().map(flatten).collect()),
        Tree::Repeat(body, quantifier) => repeat(flatten(body), *quantifier),
        &Tree::Look { ref body, behind, negated } => {
            let far_end = if behind { End::Front } else { End::Back };
            Tree::Look { body: Box::new(trim(flatten(body), far_end)), behind, negated }
        }
        Tree::Class(_) | Tree::Assert(_) | Tree::Reference(_) => tree.clone(),
    }
}

fn sequence(parts: impl IntoIterator<Item = Tree>) -> Tree {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Tree::Sequence(inner) => flat.extend(inner),
            other => flat.push(other),
        }
    }
    <[Tree; 1]>::try_from(flat).map_or_else(Tree::Sequence, |[only]| only)
}

fn repeat(body: Tree, quantifier: Quantifier) -> Tree {
    match (quantifier.min, quantifier.max) {
        (_, Some(0)) => Tree::Sequence(Vec::new()),
        (1, Some(1)) => body,
        _ if parts(&body).is_empty() => body,
        _ => Tree::Repeat(Box::new(body), quantifier),
    }
}

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

/// A match may begin and end anywhere, so at either end the least that is needed will do.
fn trim(tree: Tree, end: End) -> Tree {
    match tree {
        _ if can_be_skipped(&tree) => Tree::Sequence(Vec::new()),
        Tree::Sequence(mut parts) => {
            let face_the_end = |parts: &mut [Tree]| {
                if matches!(end, End::Front) {
                    parts.reverse();
                }
            };
            face_the_end(&mut parts);
            while parts.pop_if(|part| can_be_skipped(part)).is_some() {}
            let outermost = parts.pop().map(|part| trim(part, end));
            parts.extend(outermost);
            face_the_end(&mut parts);
            sequence(parts)
        }
        Tree::Choice(branches) => {
            Tree::Choice(branches.into_iter().map(|branch| trim(branch, end)).collect())
        }
        Tree::Repeat(body, Quantifier { min: 1, .. }) => trim(*body, end),
        Tree::Repeat(body, quantifier) => {
            repeat(*body, Quantifier { max: Some(quantifier.min), ..quantifier })
        }
        other => other,
    }
}

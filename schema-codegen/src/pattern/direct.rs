//! Patterns that need no engine.

use schema_runtime::__private::pattern::Assertion;
use schema_runtime::__private::pattern::syntax::{Quantifier, Tree};

use super::Pattern;
use super::set::CharSet;
use super::simplify::parts;

/// How many whole texts are compared, and how many prefixes, suffixes and infixes are searched.
const MAX_WHOLE: usize = 256;
const MAX_SEARCHED: usize = 4;
/// How many single characters are tested before a run.
const MAX_HEAD: usize = 40;
/// The time rustc takes over a slice pattern grows with the product of its alternatives.
const MAX_HEAD_COMBINATIONS: usize = 16;
/// A class with more ranges is smaller as part of an automaton.
const MAX_RANGES: usize = 16;

pub(super) enum Direct<'a> {
    Always,
    /// Any of these, of which there is at least one.
    Literals(Vec<Literal>),
    /// From the start of the text, one ASCII character of each set, and then the tail.
    Classes {
        head: Vec<&'a CharSet>,
        tail: Tail<'a>,
    },
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal {
    pub at_start: bool,
    pub at_end: bool,
    pub text: String,
}

pub(super) enum Tail<'a> {
    Anything,
    Nothing,
    /// A repeated class, up to the end of the text.
    Run(&'a CharSet, Quantifier),
}

impl Direct<'_> {
    pub fn find(pattern: &Pattern) -> Option<Direct<'_>> {
        if pattern.matches_everything() {
            return Some(Direct::Always);
        }
        let (tree, sets) = (&pattern.search, &pattern.sets);
        literals(tree, sets).or_else(|| classes(tree, sets))
    }
}

impl Literal {
    pub fn is_whole(&self) -> bool {
        self.at_start && self.at_end
    }
}

fn literals<'a>(tree: &Tree, sets: &[CharSet]) -> Option<Direct<'a>> {
    let mut literals = extend(vec![Literal::default()], tree, sets)?;
    literals.sort();
    literals.dedup();
    if literals.iter().any(|literal| literal.text.is_empty() && !literal.is_whole()) {
        return Some(Direct::Always);
    }
    let searched = literals.iter().filter(|literal| !literal.is_whole()).count();
    (searched <= MAX_SEARCHED).then_some(Direct::Literals(literals))
}

/// Each of `literals` followed by each text that `tree` matches, if those are few.
fn extend(mut literals: Vec<Literal>, tree: &Tree, sets: &[CharSet]) -> Option<Vec<Literal>> {
    match tree {
        Tree::Class(set) if literals.iter().all(|literal| !literal.at_end) => {
            let c = sets[*set].single()?;
            literals.iter_mut().for_each(|literal| literal.text.push(c));
        }
        Tree::Assert(Assertion::Start)
            if literals.iter().all(|literal| literal.text.is_empty()) =>
        {
            literals.iter_mut().for_each(|literal| literal.at_start = true);
        }
        Tree::Assert(Assertion::End) => {
            literals.iter_mut().for_each(|literal| literal.at_end = true)
        }
        Tree::Sequence(parts) => {
            return parts.iter().try_fold(literals, |literals, part| extend(literals, part, sets));
        }
        Tree::Choice(branches) => {
            let before = std::mem::take(&mut literals);
            for branch in branches {
                literals.extend(extend(before.clone(), branch, sets)?);
                if literals.len() > MAX_WHOLE {
                    return None;
                }
            }
        }
        Tree::Repeat(body, Quantifier { min: 0, max: Some(1), .. }) => {
            literals.extend(extend(literals.clone(), body, sets)?);
        }
        _ => return None,
    }
    (literals.len() <= MAX_WHOLE).then_some(literals)
}

fn classes<'a>(tree: &Tree, sets: &'a [CharSet]) -> Option<Direct<'a>> {
    let [Tree::Assert(Assertion::Start), rest @ ..] = parts(tree) else { return None };
    let (fixed, tail) = match rest {
        [fixed @ .., Tree::Repeat(body, quantifier), Tree::Assert(Assertion::End)] => {
            let Tree::Class(set) = **body else { return None };
            (sets[set].wide().count() <= MAX_RANGES).then_some(())?;
            (fixed, Tail::Run(&sets[set], *quantifier))
        }
        [fixed @ .., Tree::Assert(Assertion::End)] => (fixed, Tail::Nothing),
        fixed => (fixed, Tail::Anything),
    };
    let mut head = Vec::new();
    for part in fixed {
        let (class, count) = match part {
            Tree::Repeat(body, Quantifier { min, max, .. }) if *max == Some(*min) => {
                (&**body, *min)
            }
            other => (other, 1),
        };
        let &Tree::Class(set) = class else { return None };
        if !sets[set].is_ascii() || count as usize > MAX_HEAD - head.len() {
            return None;
        }
        head.extend(std::iter::repeat_n(&sets[set], count as usize));
    }
    let combinations = head.iter().map(|set| set.ranges().len()).fold(1, usize::saturating_mul);
    (combinations <= MAX_HEAD_COMBINATIONS).then_some(Direct::Classes { head, tail })
}

//! ECMA-262 patterns, compiled at build time.
//!
//! A pattern gets the first engine that can run it: direct code, a deterministic automaton,
//! a simulation of all paths at once, and last backtracking.

mod alphabet;
mod compile;
mod dfa;
mod direct;
mod emit;
mod example;
mod facts;
mod foreign;
mod set;
mod simplify;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use schema_runtime::__private::pattern::syntax::{self, Dialect, Target, Tree};

pub(crate) use example::Spelling;
pub(crate) use foreign::respell;

use compile::{Compiled, Engine};
use direct::Direct;
use set::CharSet;

/// Beyond this many operations, counted repetitions are not written out.
const MAX_UNROLLED: usize = 5_000;

/// A compiled pattern.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    source: String,
    /// As written.
    tree: Tree,
    /// Matches in the same texts as `tree`, with less work.
    search: Tree,
    sets: Vec<CharSet>,
    group_count: usize,
    references: Vec<Reference>,
    /// Whether the program for this pattern is one for backtracking.
    backtracks: bool,
    program: OnceLock<Compiled>,
}

/// A back-reference. At most one of its groups has matched at any time.
#[derive(Clone, Debug)]
struct Reference {
    groups: Vec<usize>,
    fold: bool,
}

/// Why a pattern is not a regular expression.
#[derive(Debug)]
pub(crate) struct PatternError {
    pub message: String,
    /// Byte offset into the pattern.
    pub offset: usize,
}

impl Pattern {
    pub fn parse(source: &str) -> Result<Pattern, PatternError> {
        let syntax = syntax::parse(source, Dialect::Lenient).map_err(|error| PatternError {
            message: error.message.into(),
            offset: error.offset,
        })?;
        let sets = syntax.classes.iter().map(CharSet::resolve).collect::<Result<_, _>>()?;
        let references: Vec<_> = syntax
            .references
            .iter()
            .map(|found| Reference::resolve(found, &syntax.groups))
            .collect();
        let search = if references.is_empty() {
            simplify::for_search(&syntax.tree)
        } else {
            syntax.tree.clone()
        };
        // A pattern that is merely long needs no counters.
        let too_large = compile::unrolled_size(&search) > MAX_UNROLLED.max(4 * source.len());
        Ok(Pattern {
            source: source.to_owned(),
            backtracks: too_large || !references.is_empty(),
            tree: syntax.tree,
            search,
            sets,
            group_count: syntax.groups.len(),
            references,
            program: OnceLock::new(),
        })
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    /// `None` when the step limit is hit.
    pub fn is_match(&self, text: &str) -> Option<bool> {
        let program = self.program().borrow();
        if self.backtracks { program.backtrack(text) } else { Some(program.simulate(text)) }
    }

    /// Whether [`Pattern::is_match`] can give `None`.
    pub fn has_step_limit(&self) -> bool {
        self.backtracks
    }

    /// Whether every string matches. `false` where that is not plain from the pattern's form.
    pub fn matches_everything(&self) -> bool {
        facts::matches_everything(&self.search, &self.sets)
    }

    /// Whether it is like `.+` or `^.*$`, which miss only the empty text or one with a line break.
    pub fn matches_ordinary_texts(&self) -> bool {
        facts::matches_ordinary_texts(&self.search, &self.sets)
    }

    /// All that it matches, if it is like `^(get|put)$` and those are few.
    pub fn listed_texts(&self) -> Option<Vec<String>> {
        facts::listed_texts(&self.search, &self.sets)
    }

    /// Whether the generated function returns `Option<bool>`, because it has a step limit.
    pub fn may_give_up(&self) -> bool {
        self.backtracks && Direct::find(self).is_none()
    }

    /// The longest literal run of letters and digits that every match holds; the first of equals.
    pub fn literal_words(&self) -> Option<String> {
        let words = facts::required_words(&self.tree, &self.sets);
        words.into_iter().rev().max_by_key(|word| word.chars().count())
    }

    /// The function `name(text: &str)`, which returns `bool` unless the pattern may give up.
    pub fn emit(&self, name: &Ident) -> TokenStream {
        let body = if let Some(direct) = Direct::find(self) {
            if matches!(direct, Direct::Always) {
                return quote! { #[inline] fn #name(_: &str) -> bool { true } };
            }
            emit::direct(&direct)
        } else if self.backtracks {
            let program = emit::program(self.program());
            return quote! {
                #[inline] fn #name(text: &str) -> Option<bool> { #program PROGRAM.backtrack(text) }
            };
        } else if let Some(dfa) = dfa::build(&compile::compile(self, Engine::Dfa)) {
            emit::dfa(&dfa)
        } else {
            let program = emit::program(self.program());
            quote! { #program PROGRAM.simulate(text) }
        };
        quote! { #[inline] fn #name(text: &str) -> bool { #body } }
    }

    fn program(&self) -> &Compiled {
        let engine = if self.backtracks { Engine::Backtrack } else { Engine::Simulate };
        self.program.get_or_init(|| compile::compile(self, engine))
    }
}

impl Reference {
    fn resolve(reference: &syntax::Reference, names: &[Option<String>]) -> Reference {
        let groups = match &reference.target {
            Target::Index(index) => vec![*index],
            Target::Name(name) => {
                (0..names.len()).filter(|&index| names[index].as_ref() == Some(name)).collect()
            }
        };
        Reference { groups, fold: reference.fold }
    }
}

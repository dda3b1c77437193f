//! What a reader keeps while it runs.

use super::Reader;
use crate::data::Trail;
use crate::{MAX_DEPTH, stack};
use std::collections::HashMap;

/// The work that any document may cost before its size is looked at.
const FREE_WORK: usize = 1 << 16;
/// How many passes over the document are ordinary. Each level of nesting counts as one.
const FREE_PASSES: usize = 32;
const WORK_PER_CALL: usize = 8;
/// Past this many results, only the costly ones are remembered, or memory would outgrow the document.
const FEW_RESULTS: usize = 1 << 12;
const COSTLY_WORK: usize = 1 << 10;
/// The depth from which the stack is watched. Optimized frames are too small to fill it earlier.
const WATCHED_DEPTH: usize = if cfg!(debug_assertions) { 0 } else { 16 };

/// Why a document is refused whatever the validators say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    TooDeep {
        address: usize,
    },
    /// The stack is used up, `depth` containers down.
    NoStack {
        depth: usize,
    },
    PatternLimit,
}

/// Why a valid value does not fit its Rust type.
#[derive(Debug)]
pub(crate) enum Refusal {
    Kind,
    Range(&'static str),
    Conversion(String),
}

pub struct State<End, At = usize> {
    depth: usize,
    pub(crate) work: usize,
    budget: usize,
    pub(crate) stop: Option<Stop>,
    /// Whether the value being read has been validated.
    pub(crate) trusted: bool,
    /// Tells apart the modules whose types are read, each of which numbers its own validators.
    pub(crate) module: usize,
    rare: Option<Box<Rare<End, At>>>,
}

/// What most valid documents never need.
struct Rare<End, At> {
    results: HashMap<(usize, u32, usize), Option<End>>,
    refusal: Option<(usize, Refusal)>,
    /// The members that the variants being read stand for, each with the address of its object.
    outer_tags: Vec<(usize, &'static str)>,
    /// Only a schema with `$data` keeps one.
    trail: Option<Box<Trail<At>>>,
}

impl<End: Copy, At> State<End, At> {
    #[inline]
    pub(super) fn new() -> Self {
        State {
            depth: 0,
            work: 0,
            budget: FREE_WORK,
            stop: None,
            trusted: false,
            module: 0,
            rare: None,
        }
    }

    pub(crate) fn outer_tags(&mut self) -> &mut Vec<(usize, &'static str)> {
        &mut self.rare().outer_tags
    }

    #[inline]
    pub(crate) fn has_outer_tag(&self, address: usize, key: &str) -> bool {
        let tags = self.rare.iter().flat_map(|rare| rare.outer_tags.iter().rev());
        tags.take_while(|(object, _)| *object == address).any(|(_, tag)| *tag == key)
    }

    pub(crate) fn trail(&mut self) -> &mut Option<Box<Trail<At>>> {
        &mut self.rare().trail
    }

    /// For a look at another part of the document. Returns the depth to come back to.
    pub(crate) fn replace_depth(&mut self, depth: usize) -> usize {
        std::mem::replace(&mut self.depth, depth.min(MAX_DEPTH))
    }

    pub(super) fn at_depth(depth: usize) -> Self {
        State { depth, ..State::new() }
    }

    #[inline]
    pub(super) fn enter(&mut self, address: usize) -> Option<()> {
        if self.depth + 1 > WATCHED_DEPTH {
            self.may_go_deeper(address)?;
        }
        self.depth += 1;
        Some(())
    }

    /// A reader lives in the frame of its entry point, so its address is where the call began.
    #[cold]
    #[inline(never)]
    fn may_go_deeper(&mut self, address: usize) -> Option<()> {
        if self.depth >= MAX_DEPTH {
            self.stop = Some(Stop::TooDeep { address });
        } else if stack::is_used_up(std::ptr::from_ref(self).addr()) {
            self.stop.get_or_insert(Stop::NoStack { depth: self.depth });
        } else {
            return Some(());
        }
        None
    }

    #[inline]
    pub(super) fn leave(&mut self, work: usize) {
        self.depth -= 1;
        self.work = self.work.wrapping_add(work);
    }

    /// How many more containers may open.
    #[inline]
    pub(super) fn room(&self) -> usize {
        MAX_DEPTH - self.depth
    }

    #[inline]
    pub(super) fn charge_call(&mut self) -> bool {
        self.work = self.work.wrapping_add(WORK_PER_CALL);
        self.work > self.budget
    }

    pub(super) fn limited(&mut self, pattern: fn(&str) -> Option<bool>, text: &str) -> bool {
        let verdict = if self.stop.is_some() { None } else { pattern(text) };
        verdict.unwrap_or_else(|| {
            self.stop.get_or_insert(Stop::PatternLimit);
            false
        })
    }

    fn rare(&mut self) -> &mut Rare<End, At> {
        self.rare.get_or_insert_with(|| {
            Box::new(Rare {
                results: HashMap::new(),
                refusal: None,
                outer_tags: Vec::new(),
                trail: None,
            })
        })
    }

    #[cold]
    pub(super) fn recall(&mut self, id: u32, address: usize) -> Option<Option<End>> {
        let key = (self.module, id, address);
        self.rare().results.get(&key).copied()
    }

    /// `work` is how much had been done when the validator began.
    #[cold]
    pub(super) fn remember(&mut self, id: u32, address: usize, end: Option<End>, work: usize) {
        if self.rare().results.len() < FEW_RESULTS || self.work.wrapping_sub(work) > COSTLY_WORK {
            let key = (self.module, id, address);
            self.rare().results.insert(key, end);
            // The callers will not pay for this part again, so it does not make them costly.
            self.work = work;
        }
    }

    /// Keeps the first refusal, which is the innermost.
    #[cold]
    pub(crate) fn refuse(&mut self, address: usize, refusal: Refusal) {
        self.rare().refusal.get_or_insert((address, refusal));
    }

    pub(crate) fn is_refused_by_user_type(&self) -> bool {
        let refusal = self.rare.as_ref().and_then(|rare| rare.refusal.as_ref());
        self.stop.is_none() && matches!(refusal, Some((_, Refusal::Conversion(_))))
    }

    pub(crate) fn take_refusal(&mut self) -> Option<(usize, Refusal)> {
        self.rare.as_mut()?.refusal.take()
    }
}

/// Measuring a `Value` takes a walk, so that waits until the free work is used up.
#[cold]
pub(super) fn is_over_budget<R: Reader>(reader: &mut R) -> bool {
    if reader.state().budget == FREE_WORK {
        reader.state().budget =
            reader.size().saturating_mul(FREE_PASSES).saturating_add(FREE_WORK + 1);
    }
    reader.state().work > reader.state().budget
}

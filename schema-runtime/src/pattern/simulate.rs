//! Follows every path through a program at once, in time linear in the text.
//!
//! A look-around costs one more pass. Its body is compiled and run against its own direction,
//! starting everywhere, so the pass ends a match at exactly the positions where the body holds.

use super::program::{Op, Program, read};

/// Programs and texts that need no more words than this are matched without allocating.
const STACK_WORDS: usize = 1024;

impl Program<'_> {
    /// Whether a program without backtracking operations matches somewhere in `text`.
    pub fn simulate(&self, text: &str) -> bool {
        let size = self.ops.len();
        let row = text.len() / 32 + 1;
        let words = 4 * size + row * self.looks.len();
        let (mut stack, mut heap) = ([0; STACK_WORDS], Vec::new());
        let memory = stack.get_mut(..words).unwrap_or_else(|| {
            heap.resize(words, 0);
            &mut heap
        });
        let (lists, found) = memory.split_at_mut(4 * size);
        let mut simulation = Simulation { program: self, text, found, row };
        for (index, look) in self.looks.iter().enumerate().rev() {
            simulation.scan(lists, look.start, look.backward, Some(index));
        }
        simulation.scan(lists, 0, false, None)
    }
}

struct Simulation<'a> {
    program: &'a Program<'a>,
    text: &'a str,
    /// For each look-around, `row` words with a bit for each position where its body matches.
    found: &'a mut [u32],
    row: usize,
}

impl Simulation<'_> {
    /// Runs from `start` at every position. Records all matches of a `look`; else stops at the first.
    fn scan(&mut self, lists: &mut [u32], start: u32, backward: bool, look: Option<usize>) -> bool {
        let (first, second) = lists.split_at_mut(lists.len() / 2);
        let (mut current, mut next) = (Threads::new(first), Threads::new(second));
        let anchored = look.is_none() && self.program.is_anchored();
        let mut at = if backward { self.text.len() } else { 0 };
        loop {
            current.insert(start);
            let ahead = read(self.text, at, backward);
            if self.advance(&mut current, &mut next, at, ahead.map(|(c, _)| c)) {
                let Some(look) = look else { return true };
                self.found[look * self.row + at / 32] |= 1 << (at % 32);
            }
            match ahead {
                Some((_, after)) if next.len > 0 || !anchored => at = after,
                _ => return false,
            }
            std::mem::swap(&mut current, &mut next);
            next.len = 0;
        }
    }

    /// Moves the threads over `ahead`, and tells whether one has matched at `at`.
    fn advance(
        &self,
        current: &mut Threads<'_>,
        next: &mut Threads<'_>,
        at: usize,
        ahead: Option<char>,
    ) -> bool {
        let mut matched = false;
        let mut index = 0;
        while index < current.len {
            let pc = current.dense[index];
            index += 1;
            match self.program.ops[pc as usize] {
                Op::Set(from, to) if ahead.is_some_and(|c| self.program.set_holds(from, to, c)) => {
                    next.insert(pc + 1);
                }
                Op::Split(first, second) => {
                    current.insert(first);
                    current.insert(second);
                }
                Op::Jump(target) => current.insert(target),
                Op::Assert(assertion) if assertion.holds_at(self.text, at) => {
                    current.insert(pc + 1)
                }
                Op::Look(look) if self.look_holds(look as usize, at) => current.insert(pc + 1),
                Op::Match => matched = true,
                _ => {}
            }
        }
        matched
    }

    fn look_holds(&self, look: usize, at: usize) -> bool {
        let found = self.found[look * self.row + at / 32] >> (at % 32) & 1 == 1;
        found != self.program.looks[look].negated
    }
}

/// A set of operations that keeps its order and is emptied in constant time.
struct Threads<'a> {
    dense: &'a mut [u32],
    /// Where in `dense` an operation is, if it is there at all.
    places: &'a mut [u32],
    len: usize,
}

impl<'a> Threads<'a> {
    fn new(memory: &'a mut [u32]) -> Self {
        let (dense, places) = memory.split_at_mut(memory.len() / 2);
        Threads { dense, places, len: 0 }
    }

    fn insert(&mut self, pc: u32) {
        let place = self.places[pc as usize] as usize;
        if place >= self.len || self.dense[place] != pc {
            self.dense[self.len] = pc;
            self.places[pc as usize] = self.len as u32;
            self.len += 1;
        }
    }
}

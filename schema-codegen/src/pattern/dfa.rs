//! Subset construction, with look-ahead.
//!
//! A state is a set of threads. A thread that passes a look-ahead carries a condition: the state
//! of the look-ahead's body, which reads along until it accepts or rejects.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::rc::Rc;

use schema_runtime::__private::pattern::{Op, Program, Side};

use super::alphabet::Alphabet;
use super::compile::Compiled;

/// Bounds the time spent, unoptimized, on an automaton that may be given up.
const MAX_WORK: usize = 600_000;
/// The work of finding a state, relative to that of moving one thread.
const LOOKUP_WORK: usize = 8;
/// Bounds the size of the generated table.
const MAX_TRANSITIONS: usize = 32_768;

const REJECT: usize = 0;
const ACCEPT: usize = 1;
const START: usize = 2;
/// The empty list of conditions.
const UNCONDITIONAL: usize = 0;

/// The tables of the runtime's `Dfa`.
pub(super) struct Dfa {
    pub alphabet: Alphabet,
    /// For each state, the next state for each class.
    pub rows: Vec<Vec<usize>>,
}

/// `None` where the automaton is too large, or the pattern looks behind.
pub(super) fn build(compiled: &Compiled) -> Option<Dfa> {
    let program = compiled.borrow();
    if program.looks.iter().any(|look| look.backward) {
        return None;
    }
    let alphabet = Alphabet::of(&program)?;
    let rows = Builder::new(program, &alphabet).explore()?;
    Some(Dfa { alphabet, rows: decide_early(&rows) })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    pc: u32,
    conditions: usize,
}

#[derive(PartialEq, Eq, Hash)]
enum State {
    Decided(bool),
    Open {
        before: Side,
        /// Whether a match may begin at every position: the pattern's may, a look-ahead's not.
        restarts: bool,
        threads: Vec<Thread>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Condition {
    state: usize,
    negated: bool,
}

/// Numbers values in the order in which they are first seen.
struct Interner<T> {
    values: Vec<Rc<T>>,
    numbers: HashMap<Rc<T>, usize>,
}

impl<T: Eq + Hash> Interner<T> {
    fn new(first: impl IntoIterator<Item = T>) -> Self {
        let mut interner = Interner { values: Vec::new(), numbers: HashMap::new() };
        first.into_iter().for_each(|value| _ = interner.number(value));
        interner
    }

    fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(Rc::new(value)).or_insert_with_key(|value| {
            self.values.push(Rc::clone(value));
            self.values.len() - 1
        })
    }
}

struct Builder<'a> {
    program: Program<'a>,
    alphabet: &'a Alphabet,
    states: Interner<State>,
    conditions: Interner<Vec<Condition>>,
    /// The known steps of look-aheads, by state and class.
    look_steps: HashMap<(usize, usize), usize>,
    /// For each operation, the last step in which a thread without conditions reached it.
    reached: Vec<usize>,
    work: usize,
}

impl<'a> Builder<'a> {
    fn new(program: Program<'a>, alphabet: &'a Alphabet) -> Self {
        let start = State::Open { before: Side::Edge, restarts: true, threads: Vec::new() };
        Builder {
            program,
            alphabet,
            states: Interner::new([State::Decided(false), State::Decided(true), start]),
            conditions: Interner::new([Vec::new()]),
            look_steps: HashMap::new(),
            reached: vec![0; program.ops.len()],
            work: 0,
        }
    }

    /// The rows of the states that the start leads to, numbered without those of look-aheads.
    fn explore(mut self) -> Option<Vec<Vec<usize>>> {
        let classes = self.alphabet.samples.len();
        let mut found = vec![REJECT, ACCEPT, START];
        let mut numbers: Vec<_> = found.iter().copied().map(Some).collect();
        let mut rows = Vec::new();
        while let Some(&state) = found.get(rows.len()) {
            let mut row = Vec::with_capacity(classes);
            for class in 0..classes {
                let next = self.step(state, class)?;
                numbers.resize(self.states.values.len(), None);
                row.push(*numbers[next].get_or_insert_with(|| {
                    found.push(next);
                    found.len() - 1
                }));
            }
            rows.push(row);
            if found.len() * classes > MAX_TRANSITIONS {
                return None;
            }
        }
        Some(rows)
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work;
        (self.work <= MAX_WORK).then_some(())
    }

    fn step(&mut self, number: usize, class: usize) -> Option<usize> {
        let state = Rc::clone(&self.states.values[number]);
        let State::Open { before, restarts, ref threads } = *state else { return Some(number) };
        self.spend(LOOKUP_WORK)?;
        let mut pending = Vec::with_capacity(threads.len() + 1);
        if restarts {
            pending.push(Thread { pc: 0, conditions: UNCONDITIONAL });
        }
        for &thread in threads {
            if thread.conditions == UNCONDITIONAL {
                pending.push(thread);
            } else {
                let unread = Rc::clone(&self.conditions.values[thread.conditions]);
                pending.extend(self.carry(thread.pc, Vec::new(), &unread, class)?);
            }
        }
        let sample = self.alphabet.samples[class];
        let Advanced::Threads(mut threads) = self.advance(pending, before, class)? else {
            return Some(ACCEPT);
        };
        if sample.is_none() || threads.is_empty() && !restarts {
            return Some(REJECT);
        }
        threads.sort_unstable();
        let before = self.alphabet.side_after(sample);
        Some(self.states.number(State::Open { before, restarts, threads }))
    }

    /// The threads after a character of `class`. One at `Match` waits there for its conditions.
    fn advance(
        &mut self,
        mut pending: Vec<Thread>,
        before: Side,
        class: usize,
    ) -> Option<Advanced> {
        let sample = self.alphabet.samples[class];
        // The work only grows, so it tells this step from all others.
        let stamp = self.work;
        let mut seen = HashSet::new();
        let mut next = Vec::new();
        while let Some(thread @ Thread { pc, conditions }) = pending.pop() {
            let is_new = if conditions == UNCONDITIONAL {
                self.spend(1)?;
                std::mem::replace(&mut self.reached[pc as usize], stamp) != stamp
            } else {
                self.spend(LOOKUP_WORK / 2)?;
                seen.insert(thread)
            };
            let at = |pc| Thread { pc, conditions };
            match self.program.ops[pc as usize] {
                _ if !is_new => {}
                Op::Set(from, to)
                    if sample.is_some_and(|c| self.program.set_holds(from, to, c)) =>
                {
                    next.push(at(pc + 1));
                }
                Op::Split(first, second) => pending.extend([at(first), at(second)]),
                Op::Jump(target) => pending.push(at(target)),
                Op::Assert(assertion) if assertion.holds(before, Side::of(sample)) => {
                    pending.push(at(pc + 1));
                }
                Op::Look(look) => {
                    let condition = self.start_look(look, before);
                    let read = self.conditions.values[conditions].to_vec();
                    pending.extend(self.carry(pc + 1, read, &[condition], class)?);
                }
                Op::Match if conditions == UNCONDITIONAL => return Some(Advanced::Matched),
                Op::Match => next.push(thread),
                _ => {}
            }
        }
        Some(Advanced::Threads(next))
    }

    fn start_look(&mut self, index: u32, before: Side) -> Condition {
        let look = self.program.looks[index as usize];
        let threads = vec![Thread { pc: look.start, conditions: UNCONDITIONAL }];
        let state = self.states.number(State::Open { before, restarts: false, threads });
        Condition { state, negated: look.negated }
    }

    /// A thread at `pc` with the conditions `read`, and with `unread` moved over `class`.
    /// The inner `None` is a condition that failed.
    fn carry(
        &mut self,
        pc: u32,
        mut read: Vec<Condition>,
        unread: &[Condition],
        class: usize,
    ) -> Option<Option<Thread>> {
        self.spend(LOOKUP_WORK * (1 + unread.len()) + read.len())?;
        for &Condition { state, negated } in unread {
            let next = match self.look_steps.get(&(state, class)) {
                Some(&known) => known,
                None => self.step(state, class)?,
            };
            self.look_steps.insert((state, class), next);
            if next >= START {
                read.push(Condition { state: next, negated });
            } else if (next == ACCEPT) == negated {
                return Some(None);
            }
        }
        read.sort_unstable();
        read.dedup();
        Some(Some(Thread { pc, conditions: self.conditions.number(read) }))
    }
}

/// The result of moving threads over one character.
enum Advanced {
    Matched,
    Threads(Vec<Thread>),
}

/// Drops the states that can reach only one verdict, so that matching stops on the way to them.
fn decide_early(rows: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); rows.len()];
    for (state, row) in rows.iter().enumerate() {
        row.iter().for_each(|&next| sources[next].push(state));
    }
    let [may_reject, may_accept] = [REJECT, ACCEPT].map(|verdict| {
        let mut reaches = vec![false; rows.len()];
        let mut pending = vec![verdict];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut reaches[state], true) {
                pending.extend(&sources[state]);
            }
        }
        reaches
    });
    let is_kept = |&state: &usize| state <= START || may_reject[state] && may_accept[state];
    let kept: Vec<_> = (0..rows.len()).filter(is_kept).collect();
    let mut numbers: Vec<_> =
        may_accept.iter().map(|&may| if may { ACCEPT } else { REJECT }).collect();
    for (number, &state) in kept.iter().enumerate() {
        numbers[state] = number;
    }
    kept.iter().map(|&state| rows[state].iter().map(|&next| numbers[next]).collect()).collect()
}

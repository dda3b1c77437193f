//! Tries one path through a program after another, in ECMA-262's order, up to a limit.

use super::program::{Op, Program, read};

/// The steps, and the open choices, that any text is allowed.
const BASE_LIMIT: usize = 250_000;
/// The further steps that each byte of text is allowed.
const STEPS_PER_BYTE: usize = 500;
/// The further open choices that each byte of text is allowed. This bounds the memory.
const FRAMES_PER_BYTE: usize = 16;
const UNSET: usize = usize::MAX;

impl Program<'_> {
    /// Whether the program matches somewhere in `text`; `None` at the step limit.
    pub fn backtrack(&self, text: &str) -> Option<bool> {
        let limit = |per_byte| text.len().saturating_mul(per_byte).saturating_add(BASE_LIMIT);
        let mut search = Search {
            program: self,
            text,
            registers: vec![UNSET; self.registers as usize],
            frames: Vec::new(),
            steps_left: limit(STEPS_PER_BYTE),
            max_frames: limit(FRAMES_PER_BYTE),
        };
        let mut at = 0;
        while !search.run(0, at, false)? {
            match read(text, at, false) {
                Some((_, next)) if !self.is_anchored() => at = next,
                _ => return Some(false),
            }
        }
        Some(true)
    }
}

/// What to do when the current path fails.
#[derive(Clone, Copy)]
enum Frame {
    Resume { pc: u32, at: usize },
    Restore { register: u32, value: usize },
}

/// The result of one operation.
enum Step {
    To(u32, usize),
    Failed,
    Matched,
}

struct Search<'a> {
    program: &'a Program<'a>,
    text: &'a str,
    registers: Vec<usize>,
    frames: Vec<Frame>,
    steps_left: usize,
    max_frames: usize,
}

impl Search<'_> {
    /// Recurses only into look-arounds, whose nesting the parser limits.
    fn run(&mut self, mut pc: u32, mut at: usize, backward: bool) -> Option<bool> {
        let floor = self.frames.len();
        loop {
            self.spend(1)?;
            (pc, at) = match self.step(pc, at, backward)? {
                Step::To(pc, at) => (pc, at),
                Step::Matched => return Some(true),
                Step::Failed => match self.unwind(floor) {
                    Some(choice) => choice,
                    None => return Some(false),
                },
            };
        }
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        (self.frames.len() <= self.max_frames).then_some(())
    }

    fn step(&mut self, pc: u32, at: usize, backward: bool) -> Option<Step> {
        let reached = match self.program.ops[pc as usize] {
            Op::Set(from, to) => read(self.text, at, backward)
                .filter(|&(c, _)| self.program.set_holds(from, to, c))
                .map(|(_, after)| after),
            Op::Split(first, second) => return Some(self.choose(first, second, at)),
            Op::Jump(target) => return Some(Step::To(target, at)),
            Op::Assert(assertion) => assertion.holds_at(self.text, at).then_some(at),
            Op::Look(look) => self.look(look, at)?.then_some(at),
            Op::Match => return Some(Step::Matched),
            Op::Save(register) => {
                self.set(register, at);
                Some(at)
            }
            Op::Clear(from, to) => {
                self.spend((to - from) as usize)?;
                (from..to).for_each(|register| self.set(register, UNSET));
                Some(at)
            }
            Op::Reference { register, fold } => {
                let (compared, reached) = self.reference(register as usize, fold, at, backward);
                self.spend(compared)?;
                reached
            }
            Op::Loop { counter, min, max, greedy, exit } => {
                return Some(match self.rounds(counter) {
                    rounds if rounds < min as usize => Step::To(pc + 1, at),
                    rounds if rounds >= max as usize => Step::To(exit, at),
                    _ if greedy => self.choose(pc + 1, exit, at),
                    _ => self.choose(exit, pc + 1, at),
                });
            }
            Op::Again(head) => return Some(self.end_round(head, at)),
        };
        Some(reached.map_or(Step::Failed, |at| Step::To(pc + 1, at)))
    }

    fn choose(&mut self, first: u32, second: u32, at: usize) -> Step {
        self.frames.push(Frame::Resume { pc: second, at });
        Step::To(first, at)
    }

    fn set(&mut self, register: u32, value: usize) {
        let old = std::mem::replace(&mut self.registers[register as usize], value);
        if old != value {
            self.frames.push(Frame::Restore { register, value: old });
        }
    }

    /// Goes back to the latest open choice above `floor`.
    fn unwind(&mut self, floor: usize) -> Option<(u32, usize)> {
        while self.frames.len() > floor {
            match self.frames.pop()? {
                Frame::Resume { pc, at } => return Some((pc, at)),
                Frame::Restore { register, value } => self.registers[register as usize] = value,
            }
        }
        None
    }

    fn rounds(&self, counter: u32) -> usize {
        match self.registers[counter as usize] {
            UNSET => 0,
            rounds => rounds,
        }
    }

    /// An optional round that consumed nothing fails.
    fn end_round(&mut self, head: u32, at: usize) -> Step {
        let Op::Loop { counter, min, .. } = self.program.ops[head as usize] else {
            return Step::Failed;
        };
        let rounds = self.rounds(counter);
        if rounds >= min as usize && self.registers[counter as usize + 1] == at {
            return Step::Failed;
        }
        self.set(counter, rounds + 1);
        Step::To(head, at)
    }

    /// A look-around keeps its captures, but is never entered again for another match.
    fn look(&mut self, index: u32, at: usize) -> Option<bool> {
        let look = self.program.looks[index as usize];
        let floor = self.frames.len();
        let matched = self.run(look.start, at, look.backward)?;
        let mut kept = floor;
        for index in floor..self.frames.len() {
            if let frame @ Frame::Restore { .. } = self.frames[index] {
                self.frames[kept] = frame;
                kept += 1;
            }
        }
        self.frames.truncate(kept);
        Some(matched != look.negated)
    }

    /// How many characters were equal, and the position after them if all were.
    /// A group that has not matched counts as empty.
    fn reference(
        &self,
        register: usize,
        fold: bool,
        mut at: usize,
        backward: bool,
    ) -> (usize, Option<usize>) {
        let span = self.registers[register]..self.registers[register + 1];
        let mut captured = self.text.get(span).unwrap_or_default().chars();
        let mut compared = 0;
        while let Some(wanted) = if backward { captured.next_back() } else { captured.next() } {
            match read(self.text, at, backward) {
                Some((c, after)) if c == wanted || fold && folded(c) == folded(wanted) => {
                    at = after
                }
                _ => return (compared, None),
            }
            compared += 1;
        }
        (compared, Some(at))
    }
}

/// One character for all that differ from `c` only in case.
fn folded(c: char) -> char {
    fn only(mut chars: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if chars.len() == 1 { chars.next() } else { None }
    }
    // The dotless i has the capital I, yet folds to itself.
    let upper = only(c.to_uppercase()).filter(|_| c != 'ı').unwrap_or(c);
    only(upper.to_lowercase()).unwrap_or(upper)
}

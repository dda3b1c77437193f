//! From a tree to a program.

use std::collections::BTreeMap;
use std::ops::Range;

use schema_runtime::__private::pattern::syntax::{Quantifier, Tree};
use schema_runtime::__private::pattern::{Look, Op, Program};

use super::Pattern;
use super::set::CharSet;

/// What a program is compiled for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Engine {
    Dfa,
    /// Look-arounds are compiled against their direction.
    Simulate,
    /// Groups capture, and repetitions count instead of being written out.
    Backtrack,
}

/// An owned [`Program`].
#[derive(Clone, Debug, Default)]
pub(super) struct Compiled {
    ops: Vec<Op>,
    ranges: Vec<(u32, u32)>,
    looks: Vec<Look>,
    registers: u32,
}

impl Compiled {
    pub fn borrow(&self) -> Program<'_> {
        let Compiled { ops, ranges, looks, registers } = self;
        Program { ops, ranges, looks, registers: *registers }
    }
}

/// At least the number of operations that `tree` needs without counters.
pub(super) fn unrolled_size(tree: &Tree) -> usize {
    let sum = |trees: &[Tree]| trees.iter().map(unrolled_size).fold(0, usize::saturating_add);
    match tree {
        Tree::Class(_) | Tree::Assert(_) | Tree::Reference(_) => 1,
        Tree::Sequence(parts) => sum(parts),
        Tree::Choice(branches) => sum(branches).saturating_add(2 * branches.len()),
        Tree::Group(_, body) | Tree::Look { body, .. } => unrolled_size(body).saturating_add(2),
        Tree::Repeat(body, Quantifier { min, max, .. }) => {
            let copies = max.unwrap_or(*min).max(1) as usize;
            unrolled_size(body).saturating_add(1).saturating_mul(copies).saturating_add(1)
        }
    }
}

pub(super) fn compile(pattern: &Pattern, engine: Engine) -> Compiled {
    let captures = if pattern.references.is_empty() { 0 } else { pattern.group_count };
    let mut compiler = Compiler {
        pattern,
        engine,
        backward: false,
        out: Compiled { registers: 2 * captures as u32, ..Compiled::default() },
        sets: BTreeMap::new(),
        look_bodies: Vec::new(),
    };
    compiler.tree(&pattern.search);
    compiler.push(Op::Match);
    let mut index = 0;
    while let Some(&body) = compiler.look_bodies.get(index) {
        compiler.out.looks[index].start = compiler.here();
        compiler.backward = compiler.out.looks[index].backward;
        compiler.tree(body);
        compiler.push(Op::Match);
        index += 1;
    }
    compiler.out
}

struct Compiler<'a> {
    pattern: &'a Pattern,
    engine: Engine,
    backward: bool,
    out: Compiled,
    /// Equal sets share their ranges.
    sets: BTreeMap<&'a CharSet, Op>,
    look_bodies: Vec<&'a Tree>,
}

impl<'a> Compiler<'a> {
    fn here(&self) -> u32 {
        self.out.ops.len() as u32
    }

    fn push(&mut self, op: Op) {
        self.out.ops.push(op);
    }

    /// Keeps a place for an operation whose target is not known yet.
    fn reserve(&mut self) -> u32 {
        self.push(Op::Match);
        self.here() - 1
    }

    fn fill(&mut self, place: u32, op: Op) {
        self.out.ops[place as usize] = op;
    }

    fn tree(&mut self, tree: &'a Tree) {
        match tree {
            Tree::Class(set) => self.set(&self.pattern.sets[*set]),
            Tree::Assert(assertion) => self.push(Op::Assert(*assertion)),
            Tree::Sequence(parts) if self.backward => {
                parts.iter().rev().for_each(|part| self.tree(part))
            }
            Tree::Sequence(parts) => parts.iter().for_each(|part| self.tree(part)),
            Tree::Choice(branches) => self.choice(branches),
            Tree::Repeat(body, quantifier) if self.needs_counter(body, *quantifier) => {
                self.counted(body, *quantifier);
            }
            Tree::Repeat(body, quantifier) => self.unrolled(body, *quantifier),
            Tree::Group(index, body) => {
                let start = 2 * *index as u32;
                self.push(Op::Save(start + u32::from(self.backward)));
                self.tree(body);
                self.push(Op::Save(start + u32::from(!self.backward)));
            }
            &Tree::Look { ref body, behind, negated } => {
                let backward = behind != (self.engine == Engine::Simulate);
                self.push(Op::Look(self.out.looks.len() as u32));
                self.out.looks.push(Look { start: 0, backward, negated });
                self.look_bodies.push(body);
            }
            Tree::Reference(index) => {
                let reference = &self.pattern.references[*index];
                for &group in &reference.groups {
                    self.push(Op::Reference { register: 2 * group as u32, fold: reference.fold });
                }
            }
        }
    }

    fn set(&mut self, set: &'a CharSet) {
        let ranges = &mut self.out.ranges;
        let op = *self.sets.entry(set).or_insert_with(|| {
            let from = ranges.len() as u32;
            ranges.extend_from_slice(set.ranges());
            Op::Set(from, ranges.len() as u32)
        });
        self.push(op);
    }

    fn choice(&mut self, branches: &'a [Tree]) {
        let Some((last, others)) = branches.split_last() else { return };
        let mut exits = Vec::new();
        for branch in others {
            let split = self.reserve();
            self.tree(branch);
            exits.push(self.reserve());
            self.fill(split, Op::Split(split + 1, self.here()));
        }
        self.tree(last);
        for exit in exits {
            self.fill(exit, Op::Jump(self.here()));
        }
    }

    /// One class under `?`, `*` or `+` always consumes and never captures, so plain choices do.
    fn needs_counter(&self, body: &Tree, Quantifier { min, max, .. }: Quantifier) -> bool {
        let is_plain = matches!(body, Tree::Class(_)) && min <= 1 && max.is_none_or(|max| max == 1);
        self.engine == Engine::Backtrack && !is_plain
    }

    fn unrolled(&mut self, body: &'a Tree, Quantifier { min, max, greedy }: Quantifier) {
        let split = |more, exit| if greedy { Op::Split(more, exit) } else { Op::Split(exit, more) };
        let mut last_copy = self.here();
        for _ in 0..min {
            last_copy = self.here();
            self.tree(body);
        }
        let mut entries = Vec::new();
        for _ in min..max.unwrap_or(1) {
            entries.push(self.reserve());
            last_copy = self.here();
            self.tree(body);
        }
        if max.is_none() {
            self.push(split(last_copy, self.here() + 1));
        }
        for entry in entries {
            self.fill(entry, split(entry + 1, self.here()));
        }
    }

    fn counted(&mut self, body: &'a Tree, Quantifier { min, max, greedy }: Quantifier) {
        let counter = self.out.registers;
        self.out.registers += 2;
        self.push(Op::Clear(counter, counter + 1));
        let head = self.reserve();
        self.push(Op::Save(counter + 1));
        // Each round forgets what the round before it captured.
        if let Some(groups) = groups_in(body) {
            self.push(Op::Clear(2 * groups.start as u32, 2 * groups.end as u32));
        }
        self.tree(body);
        self.push(Op::Again(head));
        let max = max.unwrap_or(u32::MAX);
        self.fill(head, Op::Loop { counter, min, max, greedy, exit: self.here() });
    }
}

fn groups_in(tree: &Tree) -> Option<Range<usize>> {
    match tree {
        Tree::Group(index, body) => {
            Some(*index..groups_in(body).map_or(index + 1, |inner| inner.end))
        }
        Tree::Sequence(trees) | Tree::Choice(trees) => {
            trees.iter().filter_map(groups_in).reduce(|first, last| first.start..last.end)
        }
        Tree::Repeat(body, _) | Tree::Look { body, .. } => groups_in(body),
        Tree::Class(_) | Tree::Assert(_) | Tree::Reference(_) => None,
    }
}

//! A pattern that is known only at run time, because a document holds it. It always backtracks,
//! under the step limit, and its program grows no faster than its text.

use super::syntax::{self, Class, Dialect, Item, Syntax, Target, Tree};
use super::{Look, Op, Program};
use std::ops::Range;

/// In bytes. Each match starts by clearing registers, of which a longer pattern could have too many.
const LONGEST: usize = 1 << 15;

#[derive(Default)]
pub(crate) struct Late {
    ops: Vec<Op>,
    ranges: Vec<(u32, u32)>,
    looks: Vec<Look>,
    registers: u32,
}

pub(crate) enum Unusable {
    Invalid(&'static str),
    /// It has `\p{…}` or ignores case, which takes the Unicode tables that only the generator has.
    NeedsTables,
    TooLong,
}

impl Late {
    pub fn compile(source: &str) -> Result<Late, Unusable> {
        if source.len() > LONGEST {
            return Err(Unusable::TooLong);
        }
        let syntax = syntax::parse(source, Dialect::Strict)
            .map_err(|error| Unusable::Invalid(error.message))?;
        let captures = if syntax.references.is_empty() { 0 } else { syntax.groups.len() };
        let mut late = Late { registers: 2 * captures as u32, ..Late::default() };
        late.add(&syntax, &syntax.tree, false)?;
        late.ops.push(Op::Match);
        Ok(late)
    }

    /// `None` at the step limit.
    pub fn is_match(&self, text: &str) -> Option<bool> {
        let Late { ops, ranges, looks, registers } = self;
        Program { ops, ranges, looks, registers: *registers }.backtrack(text)
    }

    fn next(&self) -> u32 {
        self.ops.len() as u32
    }

    /// Adds an operation that `close` replaces, once its target is known.
    fn open(&mut self) -> u32 {
        self.ops.push(Op::Match);
        self.next() - 1
    }

    fn close(&mut self, place: u32, op: impl FnOnce(u32) -> Op) {
        self.ops[place as usize] = op(self.next());
    }

    /// Returns the registers of the groups in the tree.
    fn add(&mut self, syntax: &Syntax, tree: &Tree, backward: bool) -> Result<Groups, Unusable> {
        let mut groups = Groups::default();
        match tree {
            Tree::Class(class) => {
                let from = self.ranges.len() as u32;
                self.ranges.extend(ranges_of(&syntax.classes[*class])?);
                self.ops.push(Op::Set(from, self.ranges.len() as u32));
            }
            Tree::Assert(assertion) => self.ops.push(Op::Assert(*assertion)),
            Tree::Sequence(parts) => {
                for turn in 0..parts.len() {
                    let part = &parts[if backward { parts.len() - 1 - turn } else { turn }];
                    groups.include(self.add(syntax, part, backward)?);
                }
            }
            Tree::Choice(branches) => {
                let mut exits = Vec::new();
                for branch in branches {
                    let split = self.open();
                    groups.include(self.add(syntax, branch, backward)?);
                    exits.push(self.open());
                    self.close(split, |next| Op::Split(split + 1, next));
                }
                // No branch is left, and the empty set fails.
                self.ops.push(Op::Set(0, 0));
                exits.into_iter().for_each(|exit| self.close(exit, Op::Jump));
            }
            Tree::Repeat(body, times) => {
                let counter = self.registers;
                self.registers += 2;
                self.ops.push(Op::Clear(counter, counter + 1));
                let head = self.open();
                self.ops.push(Op::Save(counter + 1));
                let forget = self.open();
                groups = self.add(syntax, body, backward)?;
                self.close(forget, |_| Op::Clear(groups.0.start, groups.0.end));
                self.ops.push(Op::Again(head));
                let (min, max, greedy) = (times.min, times.max.unwrap_or(u32::MAX), times.greedy);
                self.close(head, |exit| Op::Loop { counter, min, max, greedy, exit });
            }
            Tree::Group(_, body) if syntax.references.is_empty() => {
                return self.add(syntax, body, backward);
            }
            Tree::Group(index, body) => {
                let first = 2 * *index as u32;
                self.ops.push(Op::Save(first + u32::from(backward)));
                groups = self.add(syntax, body, backward)?;
                groups.include(Groups(first..first + 2));
                self.ops.push(Op::Save(first + u32::from(!backward)));
            }
            Tree::Look { body, behind, negated } => {
                self.ops.push(Op::Look(self.looks.len() as u32));
                let past_body = self.open();
                self.looks.push(Look { start: self.next(), backward: *behind, negated: *negated });
                groups = self.add(syntax, body, *behind)?;
                self.ops.push(Op::Match);
                self.close(past_body, Op::Jump);
            }
            Tree::Reference(index) => {
                let reference = &syntax.references[*index];
                let group = match &reference.target {
                    Target::Index(group) => *group,
                    Target::Name(name) => sole_group(syntax, name)?,
                };
                self.ops.push(Op::Reference { register: 2 * group as u32, fold: reference.fold });
            }
        }
        Ok(groups)
    }
}

/// The registers of consecutive groups.
#[derive(Default)]
struct Groups(Range<u32>);

impl Groups {
    fn include(&mut self, Groups(other): Groups) {
        if self.0.is_empty() {
            self.0 = other;
        } else if !other.is_empty() {
            self.0 = self.0.start.min(other.start)..self.0.end.max(other.end);
        }
    }
}

fn sole_group(syntax: &Syntax, name: &str) -> Result<usize, Unusable> {
    let mut named = (0..).zip(&syntax.groups).filter(|(_, it)| it.as_deref() == Some(name));
    match (named.next(), named.next()) {
        (Some((group, _)), None) => Ok(group),
        _ => Err(Unusable::Invalid("several groups have this name")),
    }
}

fn ranges_of(class: &Class<'_>) -> Result<Vec<(u32, u32)>, Unusable> {
    let mut ranges = Vec::new();
    for item in &class.items {
        match *item {
            _ if class.fold => return Err(Unusable::NeedsTables),
            Item::Property { .. } => return Err(Unusable::NeedsTables),
            Item::Range(first, last) => ranges.push((first, last)),
            Item::Set(set) => ranges.extend(set),
            Item::Complement(set) => ranges.extend(gaps(set)),
        }
    }
    ranges.sort_unstable();
    let outside = gaps(&ranges);
    Ok(if class.negated { outside } else { gaps(&outside) })
}

/// The code points in none of these ranges, which are sorted and may overlap.
fn gaps(ranges: &[(u32, u32)]) -> Vec<(u32, u32)> {
    let (past_all, mut uncovered) = (u32::from(char::MAX) + 1, 0);
    let gap_before = |&(first, last): &(u32, u32)| {
        let gap = (uncovered < first).then(|| (uncovered, first - 1));
        uncovered = uncovered.max(last + 1);
        gap
    };
    ranges.iter().chain([&(past_all, past_all)]).filter_map(gap_before).collect()
}

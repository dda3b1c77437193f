//! The classes of characters that a program cannot tell apart.

use std::collections::{BTreeMap, BTreeSet};

use schema_runtime::__private::pattern::syntax::{LINE, WORD};
use schema_runtime::__private::pattern::{Assertion, Op, Program, Ranges, Side};

/// A class is a byte, and one is the end of the text.
const MAX_CLASSES: usize = 256;
/// Bounds the time that a pattern with very many different sets takes.
const MAX_WORK: usize = 1_000_000;

pub(super) struct Alphabet {
    /// The first code point and the class of each run of characters. One starts at 0, one at 128.
    pub runs: Vec<(u32, u8)>,
    /// A character of each class. The first, `None`, is the end of the text.
    pub samples: Vec<Option<char>>,
    /// Whether an assertion looks at what kind of character stands before it.
    sides_matter: bool,
}

impl Alphabet {
    /// `None` where there are too many classes.
    pub fn of(program: &Program<'_>) -> Option<Alphabet> {
        let mut sets = BTreeSet::new();
        let mut sides_matter = false;
        for op in program.ops {
            match *op {
                Op::Set(from, to) => _ = sets.insert((from as usize, to as usize)),
                Op::Assert(Assertion::Start | Assertion::End) => {}
                Op::Assert(_) => sides_matter = true,
                _ => {}
            }
        }
        let mut sets: Vec<_> =
            sets.into_iter().map(|(from, to)| &program.ranges[from..to]).collect();
        if sides_matter {
            sets.extend([WORD, LINE]);
        }

        let mut alphabet = Alphabet { runs: Vec::new(), samples: vec![None], sides_matter };
        let mut classes = BTreeMap::new();
        for (first, memberships) in split(&sets)? {
            let class = *classes.entry(memberships).or_insert_with(|| {
                alphabet.samples.push(Some(first));
                alphabet.samples.len() - 1
            });
            if class >= MAX_CLASSES {
                return None;
            }
            if first == '\u{80}' || alphabet.runs.last().is_none_or(|run| run.1 != class as u8) {
                alphabet.runs.push((first.into(), class as u8));
            }
        }
        Some(alphabet)
    }

    /// What a state must remember of the character that led to it.
    pub fn side_after(&self, sample: Option<char>) -> Side {
        if self.sides_matter { Side::of(sample) } else { Side::Other }
    }
}

/// Cuts the characters wherever a set begins or ends: the first of each piece, and its sets.
fn split(sets: &[Ranges<'_>]) -> Option<Vec<(char, Vec<usize>)>> {
    let edges = sets.iter().copied().flatten().flat_map(|&(first, last)| [first, last + 1]);
    let mut cuts: Vec<_> = edges.chain([0, 0x80, 0xE000]).filter_map(char::from_u32).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mut pieces: Vec<_> = cuts.into_iter().map(|first| (first, Vec::new())).collect();
    let mut work_left = MAX_WORK;
    for (index, set) in sets.iter().enumerate() {
        for &(first, last) in *set {
            let start = pieces.partition_point(|piece| u32::from(piece.0) < first);
            for piece in pieces[start..].iter_mut().take_while(|piece| u32::from(piece.0) <= last) {
                work_left = work_left.checked_sub(1)?;
                piece.1.push(index);
            }
        }
    }
    Some(pieces)
}

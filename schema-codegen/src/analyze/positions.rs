//! What the plain facts of an array term say about each position, with its rules left aside.

use super::{Atom, Logic, SchemaId, TermId};

#[derive(Debug)]
pub(crate) struct Positions {
    pub prefix: Vec<SchemaId>,
    /// For the items after `prefix`.
    pub items: SchemaId,
    /// The conjuncts that are about no position.
    pub rest: Vec<TermId>,
}

impl Logic<'_> {
    pub fn positions(&mut self, term: TermId) -> Positions {
        let (mut spans, mut rest, mut length) = (Vec::new(), Vec::new(), 0);
        for conjunct in self.conjuncts(term) {
            match self.as_atom(conjunct) {
                Some(&Atom::Item(index, schema)) => {
                    length = length.max(index + 1);
                    spans.push((index..index + 1, schema));
                }
                Some(&Atom::Items(from, schema)) => {
                    length = length.max(from);
                    spans.push((from..usize::MAX, schema));
                }
                _ => rest.push(conjunct),
            }
        }
        let mut at = |index| {
            self.all_schemas(
                spans.iter().filter(|(span, _)| span.contains(&index)).map(|(_, schema)| *schema),
            )
        };
        Positions { prefix: (0..length).map(&mut at).collect(), items: at(length), rest }
    }
}

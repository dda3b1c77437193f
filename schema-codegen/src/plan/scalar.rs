//! A scalar is read once, and its whole term is one expression.

use super::{Formula, Planner, ScalarTest};
use crate::analyze::{Atom, Term, TermId};
use rustc_hash::FxHashMap;

/// A part that is larger than this and occurs twice gets a variable.
const SHARED_SIZE: usize = 12;

#[derive(Default)]
struct Sharing {
    uses: FxHashMap<TermId, usize>,
    variables: FxHashMap<TermId, usize>,
    shared: Vec<Formula>,
}

impl Planner<'_, '_> {
    pub(super) fn plan_scalar(&mut self, term: TermId) -> ScalarTest {
        let mut sharing = Sharing::default();
        for part in self.logic.subterms(&[term]) {
            self.logic
                .peek(part)
                .children()
                .iter()
                .for_each(|child| *sharing.uses.entry(*child).or_default() += 1);
        }
        let formula = self.scalar_formula(term, &mut sharing);
        ScalarTest { shared: sharing.shared, formula }
    }

    fn scalar_formula(&mut self, term: TermId, sharing: &mut Sharing) -> Formula {
        if let Some(variable) = sharing.variables.get(&term) {
            return Formula::Shared(*variable);
        }
        let shape = self.logic.get(term);
        self.current.has_data |= matches!(*shape, Term::Atom(Atom::Data(_)));
        let formula = match &*shape {
            Term::Atom(atom) => scalar_atom(atom),
            _ => Formula::join(
                &shape,
                shape.children().iter().map(|part| self.scalar_formula(*part, sharing)).collect(),
            ),
        };
        if sharing.uses.get(&term).is_none_or(|uses| *uses < 2) || self.size(term) <= SHARED_SIZE {
            return formula;
        }
        sharing.variables.insert(term, sharing.shared.len());
        sharing.shared.push(formula);
        Formula::Shared(sharing.shared.len() - 1)
    }
}

fn scalar_atom(atom: &Atom) -> Formula {
    match atom {
        Atom::Values(values) => Formula::Values(values.clone()),
        Atom::Integer(integer) => Formula::Integer(*integer),
        Atom::Bound(bound, limit) => Formula::Bound(*bound, *limit),
        Atom::MultipleOf(divisor) => Formula::MultipleOf(*divisor),
        Atom::MinSize(min) => Formula::MinLength(*min),
        Atom::MaxSize(max) => Formula::MaxLength(*max),
        Atom::Pattern(pattern) => Formula::Pattern(*pattern),
        Atom::Format(format) => Formula::Format(format.clone()),
        Atom::User(keyword) => Formula::User(keyword.clone()),
        Atom::Data(rule) => Formula::Data(rule.clone()),
        // The rules of arrays and objects say nothing about a scalar.
        Atom::Item(..) | Atom::Items(..) | Atom::Unique | Atom::Contains { .. } => Formula::TRUE,
        Atom::Has(_) | Atom::Property(..) | Atom::Matching(..) | Atom::Names(_) => Formula::TRUE,
        Atom::Others(..) | Atom::Unevaluated(..) => Formula::TRUE,
    }
}

//! Proofs that may let a check be left out. A "no" only means that none was found.
//!
//! Two schemas are compared rule by rule, to any depth. A pair that comes up again inside its own
//! proof counts as proved: it is then about a smaller value, and documents are finite.

use super::{Atom, Cover, Logic, Members, SchemaId, Term, TermId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;

/// How many pairs of terms one question may compare.
const STEPS: usize = 20_000;

/// What has been found out about pairs of schemas.
#[derive(Default)]
pub(super) struct Entailments {
    verdicts: FxHashMap<(SchemaId, SchemaId), bool>,
    /// The pairs that count as proved, oldest first. One that fails takes the later ones with it.
    proved: Vec<(SchemaId, SchemaId)>,
}

impl Logic<'_> {
    /// Whether every value that satisfies `known` satisfies `wanted`.
    pub fn entails(&mut self, known: Terms, wanted: Terms) -> bool {
        Prover { logic: self, steps: STEPS }.terms(known, wanted)
    }

    pub fn schema_entails(&mut self, known: SchemaId, wanted: SchemaId) -> bool {
        Prover { logic: self, steps: STEPS }.schema(known, wanted)
    }
}

struct Prover<'l, 'g> {
    logic: &'l mut Logic<'g>,
    steps: usize,
}

impl Prover<'_, '_> {
    fn schema(&mut self, known: SchemaId, wanted: SchemaId) -> bool {
        if known == wanted || known == SchemaId::NEVER || wanted == SchemaId::ANY {
            return true;
        }
        let (pair, found) = ((known, wanted), &mut self.logic.entailments);
        if let Some(verdict) = found.verdicts.get(&pair) {
            return *verdict;
        }
        let position = found.proved.len();
        found.verdicts.insert(pair, true);
        found.proved.push(pair);
        let (known, wanted) = (self.logic.terms_of(known), self.logic.terms_of(wanted));
        let holds = self.terms(known, wanted);
        if !holds {
            let Entailments { verdicts, proved } = &mut self.logic.entailments;
            proved.drain(position..).for_each(|later| _ = verdicts.remove(&later));
            verdicts.insert(pair, false);
        }
        holds
    }

    fn terms(&mut self, known: Terms, wanted: Terms) -> bool {
        Kind::ALL.into_iter().all(|kind| self.term(known[kind], wanted[kind], kind))
    }

    fn term(&mut self, known: TermId, wanted: TermId, kind: Kind) -> bool {
        if known == wanted || known == TermId::FALSE || wanted == TermId::TRUE {
            return true;
        }
        if wanted == TermId::FALSE || !self.may_go_on() {
            return false;
        }
        if let Some(values) = self.logic.as_values(known).map(<[_]>::to_vec) {
            return self.logic.holds_for_all(wanted, &values);
        }
        let (facts, mut open) = (self.logic.conjuncts(known), self.logic.conjuncts(wanted));
        let given: FxHashSet<TermId> = facts.iter().copied().collect();
        open.retain(|part| !given.contains(part));
        let members = (kind == Kind::Object && !open.is_empty()).then(|| self.logic.members(known));
        open.into_iter().all(|part| self.conjunct(known, &facts, members.as_ref(), part, kind))
    }

    fn may_go_on(&mut self) -> bool {
        self.steps = self.steps.saturating_sub(1);
        self.steps > 0
    }

    /// `facts` are the conjuncts of `known`.
    fn conjunct(
        &mut self,
        known: TermId,
        facts: &[TermId],
        members: Option<&Members>,
        wanted: TermId,
        kind: Kind,
    ) -> bool {
        let shape = self.logic.get(wanted);
        if let (Term::Atom(Atom::Property(key, schema)), Some(members)) = (&*shape, members) {
            let (applying, _) = self.logic.member_schema(members, *key);
            return self.schema(applying, *schema);
        }
        facts.iter().any(|fact| self.rule(*fact, wanted, kind))
            || matches!(&*shape, Term::Any(branches)
                if branches.iter().any(|branch| self.term(known, *branch, kind)))
    }

    /// Compares two rules of one form.
    fn rule(&mut self, known: TermId, wanted: TermId, kind: Kind) -> bool {
        match (&*self.logic.get(known), &*self.logic.get(wanted)) {
            (Term::Atom(known), Term::Atom(wanted)) => self.atom(known, wanted, kind),
            (Term::Not(known), Term::Not(wanted)) => self.term(*wanted, *known, kind),
            (Term::Any(known) | Term::One(known), Term::Any(wanted)) => {
                known.iter().enumerate().all(|(index, branch)| {
                    let mut likeliest_first = wanted.get(index).into_iter().chain(wanted);
                    likeliest_first.any(|other| self.term(*branch, *other, kind))
                })
            }
            (Term::One(known), Term::One(wanted)) => {
                known.len() == wanted.len()
                    && known.iter().zip(wanted).all(|(left, right)| self.same(*left, *right, kind))
            }
            (Term::If(known), Term::If(wanted)) => {
                self.same(known[0], wanted[0], kind)
                    && self.term(known[1], wanted[1], kind)
                    && self.term(known[2], wanted[2], kind)
            }
            _ => false,
        }
    }

    fn same(&mut self, left: TermId, right: TermId, kind: Kind) -> bool {
        self.term(left, right, kind) && self.term(right, left, kind)
    }

    fn same_schema(&mut self, left: SchemaId, right: SchemaId) -> bool {
        self.schema(left, right) && self.schema(right, left)
    }

    fn atom(&mut self, known: &Atom, wanted: &Atom, kind: Kind) -> bool {
        let (is_about_the_same, known, wanted) = match (known, wanted) {
            (Atom::Item(at, known), Atom::Item(index, wanted)) => (at == index, known, wanted),
            (Atom::Items(start, known), Atom::Items(from, wanted) | Atom::Item(from, wanted)) => {
                (start <= from, known, wanted)
            }
            (Atom::Matching(ours, known), Atom::Matching(theirs, wanted)) => {
                (ours == theirs, known, wanted)
            }
            (Atom::Others(ours, known), Atom::Others(theirs, wanted)) => {
                (ours == theirs, known, wanted)
            }
            (Atom::Names(known), Atom::Names(wanted)) => (true, known, wanted),
            (Atom::Unevaluated(ours, known), Atom::Unevaluated(theirs, wanted)) => {
                (self.same_covers(ours, theirs, kind), known, wanted)
            }
            (
                Atom::Contains { schema: known, min, max },
                Atom::Contains { schema: wanted, min: least, max: most },
            ) => return (min, max) == (least, most) && self.same_schema(*known, *wanted),
            _ => return known.is_tighter_than(wanted),
        };
        is_about_the_same && self.schema(*known, *wanted)
    }

    fn same_covers(
        &mut self,
        ours: &[(TermId, Cover)],
        theirs: &[(TermId, Cover)],
        kind: Kind,
    ) -> bool {
        ours.len() == theirs.len()
            && (ours.iter().zip(theirs))
                .all(|(ours, theirs)| ours.1 == theirs.1 && self.same(ours.0, theirs.0, kind))
    }
}

//! Decides the choices of a term one after the other, and goes back where one leads nowhere.

use super::assumptions::{Assumptions, Choice, Rank};
use super::cost::{Cost, Costs};
use super::{Fact, Shape, Solution, Solver, weight};
use crate::analyze::{Atom, Cover, Term, TermId};
use crate::sample::random::Random;
use crate::sample::words::Hints;
use schema_runtime::__private::Kind;

/// Choices inside each other, which bounds the stack.
const MAX_DECISIONS: usize = 20_000;
/// How many branches are tried in pairs, to break a `oneOf` by matching two.
const MAX_PAIRED: usize = 8;

/// One way to decide a choice.
enum Way {
    Assume(Vec<Fact>),
    /// This branch of the choice's `oneOf`, and no other.
    Only(TermId),
}

struct Search<'s, 'g> {
    solver: &'s mut Solver<'g>,
    assumptions: Assumptions,
    /// The choice that last had no way. It is tried first until it has one, which skips the
    /// decisions that are not to blame.
    stuck: Option<Choice>,
    decisions: usize,
}

impl Solver<'_> {
    pub(super) fn search(&mut self, term: TermId, kind: Kind) -> Option<Solution> {
        let assumptions = Assumptions::new(kind);
        let mut search = Search { solver: self, assumptions, stuck: None, decisions: 0 };
        if search.assume(&[(term, true)]) { search.decide_next() } else { None }
    }

    /// What is evaluated by the covers whose guard is sure to hold, or else may hold.
    pub(super) fn evaluated(
        &mut self,
        assumptions: &Assumptions,
        covers: &[(TermId, Cover)],
        surely: bool,
    ) -> Cover {
        let (mut costs, mut evaluated) = (Costs::new(self, assumptions), Cover::default());
        for (guard, cover) in covers {
            if (costs.of(*guard, surely) == Cost::FREE) == surely {
                evaluated.add(cover);
            }
        }
        evaluated
    }
}

impl Costs<'_, '_> {
    fn way(&mut self, facts: Vec<Fact>) -> (Cost, Way) {
        let each = facts.iter().map(|(term, holds)| self.of(*term, *holds));
        (each.fold(Cost::FREE, Cost::and), Way::Assume(facts))
    }
}

impl Search<'_, '_> {
    fn decide_next(&mut self) -> Option<Solution> {
        let open = &self.assumptions.open;
        let next = self.stuck.filter(|it| open.contains(it)).or_else(|| open.first().copied());
        let Some(choice) = next else { return self.build() };
        if self.solver.must_stop() || self.decisions > MAX_DECISIONS {
            return None;
        }
        self.assumptions.open.remove(&choice);
        self.decisions += 1;
        let mark = self.assumptions.mark();
        for way in self.ways(choice) {
            if self.take(choice, way) {
                self.stuck.take_if(|stuck| *stuck == choice);
                if let Some(solution) = self.decide_next() {
                    return Some(solution);
                }
            }
            self.assumptions.undo(&self.solver.logic, mark);
            if self.solver.must_stop() {
                break;
            }
        }
        self.decisions -= 1;
        self.assumptions.open.insert(choice);
        self.stuck = self.stuck.filter(|it| self.assumptions.open.contains(it)).or(Some(choice));
        None
    }

    /// The cheapest first. One that assumes nothing new is the only one worth trying.
    fn ways(&mut self, Choice { rank, term, holds, .. }: Choice) -> Vec<Way> {
        let shape = self.solver.logic.get(term);
        if let (Term::Atom(Atom::Contains { schema, min, max }), false) = (&*shape, holds) {
            let fewer = min.checked_sub(1).map(|max| (0, Some(max)));
            let more = max.and_then(|max| Some((max.checked_add(1)?, None)));
            let atom = |(min, max)| Atom::Contains { schema: *schema, min, max };
            let terms = fewer.into_iter().chain(more).map(|it| self.solver.logic.atom(atom(it)));
            return terms.map(|term| Way::Assume(vec![(term, true)])).collect();
        }
        let is_needed = rank == Rank::Guard && self.is_needed_guard(term);
        let mut costs = Costs::new(self.solver, &self.assumptions);
        let mut ways: Vec<(Cost, Way)> = match (&*shape, holds) {
            _ if rank == Rank::Guard => {
                let (cost, way) = costs.way(vec![(term, true)]);
                let mut ways = vec![way, Way::Assume(Vec::new())];
                match cost {
                    Cost::FREE | Cost::IMPOSSIBLE => drop(ways.remove(0)),
                    _ if !is_needed => ways.reverse(),
                    _ => {}
                }
                return ways;
            }
            (Term::One(parts), true) => {
                parts.iter().map(|part| (costs.of(*part, true), Way::Only(*part))).collect()
            }
            (Term::One(parts), false) => {
                let paired = &parts[..parts.len().min(MAX_PAIRED)];
                let pairs = paired.iter().enumerate().flat_map(|(index, first)| {
                    paired[..index].iter().map(|second| vec![(*first, true), (*second, true)])
                });
                let none = parts.iter().map(|part| (*part, false)).collect();
                [none].into_iter().chain(pairs).map(|facts| costs.way(facts)).collect()
            }
            (Term::If([test, then, otherwise]), _) => {
                // Going by the test alone fixes a tag at the first `if`, which decides the others.
                let way = |(outcome, arm): (bool, &TermId)| match costs
                    .way(vec![(*test, outcome), (*arm, holds)])
                {
                    settled @ (Cost::FREE | Cost::IMPOSSIBLE, _) => settled,
                    (_, way) => (costs.of(*test, outcome).and(Cost::SMALL), way),
                };
                [(false, otherwise), (true, then)].map(way).into()
            }
            (other, _) if costs.of_any(other.children(), holds) == Cost::FREE => {
                return vec![Way::Assume(Vec::new())];
            }
            (other, _) => other.children().iter().map(|it| costs.way(vec![(*it, holds)])).collect(),
        };
        ways.retain(|(cost, _)| *cost != Cost::IMPOSSIBLE);
        ways.sort_by_key(|(cost, _)| *cost);
        if let Some((Cost::FREE, way)) = ways.first_mut() {
            if let Way::Assume(facts) = way {
                facts.clear();
            }
            ways.truncate(1);
        }
        ways.into_iter().map(|(_, way)| way).collect()
    }

    /// Whether the guard evaluates something that the value must have.
    fn is_needed_guard(&self, guard: TermId) -> bool {
        let Assumptions { facts, required, .. } = &self.assumptions;
        self.solver.logic.spend(facts.len());
        let covers = facts.iter().filter_map(|(term, _)| match self.solver.logic.as_atom(*term) {
            Some(Atom::Unevaluated(covers, _)) => Some(covers),
            _ => None,
        });
        covers.flatten().filter(|(own, _)| *own == guard).any(|(_, cover)| {
            cover.keys.is_empty()
                || required.iter().any(|key| cover.keys.binary_search(key).is_ok())
        })
    }

    fn take(&mut self, choice: Choice, way: Way) -> bool {
        match way {
            Way::Assume(facts) => self.assume(&facts),
            Way::Only(branch) => {
                let branches = self.solver.logic.branches(choice.term).into_iter();
                let others = branches.filter(|other| *other != branch).map(|other| (other, false));
                self.assume(&Vec::from_iter([(branch, true)].into_iter().chain(others)))
            }
        }
    }

    /// False if no value can have these facts beside the earlier ones.
    fn assume(&mut self, facts: &[Fact]) -> bool {
        let Search { solver, assumptions, .. } = self;
        let known = assumptions.facts.len();
        if !facts.iter().all(|(term, holds)| assumptions.assume(&mut solver.logic, *term, *holds)) {
            return false;
        }
        // With no choice left, building the value tells.
        if assumptions.facts.len() == known || assumptions.open.is_empty() {
            return true;
        }
        match assumptions.kind {
            Kind::Object => solver.can_have_members(assumptions, known),
            Kind::Array => solver.array(assumptions, false).is_some(),
            _ => self.build().is_some(),
        }
    }

    fn build(&mut self) -> Option<Solution> {
        let Assumptions { kind, facts, .. } = &self.assumptions;
        match kind {
            Kind::Object => self.solver.object(&self.assumptions),
            Kind::Array => self.solver.array(&self.assumptions, true),
            _ => {
                let value = self.solver.scalar(*kind, facts, &Hints::NONE, &mut Random::new(0))?;
                Some(Solution {
                    weight: weight(&value),
                    value,
                    shape: Shape::Scalar(facts.clone()),
                })
            }
        }
    }
}

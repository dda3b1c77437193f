//! The validators. `emit/validator` prints the same calls.

use super::Run;
use super::formula::{Notes, Subject};
use crate::graph::{Literal, PatternId};
use crate::plan::{ArrayPass, Body, Cases, Check, FunctionId, ObjectPass, Step, Visit};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Reader, Scalar, within};

/// A function of the plan, ready to run.
pub(super) struct Validator {
    body: Body,
    /// Its callees are not planned yet, so it is remembered even if none of them revisits too.
    is_remembered: bool,
    /// The named keys of its pass over an object.
    visits: FxHashMap<String, Visit>,
}

impl Validator {
    pub fn new(body: Body, is_remembered: bool) -> Validator {
        let mut visits = FxHashMap::default();
        if let Body::ByKind { steps, .. } = &body
            && let Some((_, Step::Object(pass))) =
                steps.iter().find(|(kind, _)| *kind == Kind::Object)
        {
            for (keys, visit) in &pass.named {
                visits.extend(keys.iter().map(|key| (key.clone(), *visit)));
            }
        }
        Validator { body, is_remembered, visits }
    }
}

impl Run<'_, '_> {
    pub(super) fn check<R: Reader>(&self, check: Check, r: &mut R, at: R::At) -> Option<R::End> {
        match check {
            Check::Kinds(kinds) => r.of_kinds(at, kinds.0),
            Check::Integer => r.integer(at),
            Check::Call(id) => self.call(id, r, at),
        }
    }

    fn call<R: Reader>(&self, id: FunctionId, r: &mut R, at: R::At) -> Option<R::End> {
        let validator = &*self.interpreter.validator(id);
        let run = |r: &mut R, at| match self.interpreter.has_data_rules {
            true => within(r, at, |r, at| self.body(validator, r, at)),
            false => self.body(validator, r, at),
        };
        if validator.is_remembered { r.remembered(id.0 as u32, at, run) } else { run(r, at) }
    }

    fn body<R: Reader>(&self, validator: &Validator, r: &mut R, at: R::At) -> Option<R::End> {
        let (free, steps) = match &validator.body {
            Body::ByKind { free, steps } => (free, steps),
            Body::Every(checks) => return self.every(checks.iter().copied(), r, at),
        };
        let kind = r.kind(at);
        let Some((_, step)) = steps.iter().find(|(own, _)| *own == kind) else {
            return r.of_kinds(at, free.0);
        };
        match step {
            Step::Scalar(test) => {
                let holds =
                    |r: &mut R, subject: Subject<'_>| self.scalar_test(test, subject, r, at);
                match kind {
                    Kind::Null => r.null(at).filter(|_| holds(r, Subject::Null)),
                    Kind::Boolean => r.boolean_where(at, |r, it| holds(r, Subject::Boolean(it))),
                    Kind::Number => r.number_where(at, |r, it| holds(r, Subject::Number(it))),
                    _ => r.string_where(at, |r, it| holds(r, Subject::String(it))),
                }
            }
            Step::Array(pass) => self.array_pass(pass, r, at),
            Step::Object(pass) => self.object_pass(pass, &validator.visits, r, at),
            Step::FirstOf(checks) => checks.iter().find_map(|check| self.check(*check, r, at)),
            Step::Dispatch(key, cases) => {
                let tag = r.find(at, key);
                self.check(*case_of(cases, r, tag), r, at)
            }
        }
    }

    fn every<R: Reader>(
        &self,
        checks: impl Iterator<Item = Check>,
        r: &mut R,
        at: R::At,
    ) -> Option<R::End> {
        let mut end = None;
        for check in checks {
            end = Some(self.check(check, r, at)?);
        }
        end.or_else(|| r.skip(at))
    }

    fn array_pass<R: Reader>(&self, pass: &ArrayPass, r: &mut R, at: R::At) -> Option<R::End> {
        let mut notes = Notes::new(0, 0);
        let end = r.items(at, |r, at| {
            let check = pass.prefix.get(notes.count as usize).unwrap_or(&pass.rest);
            notes.count += 1;
            self.check(*check, r, at)
        })?;
        self.holds(&pass.after, Subject::Array, &notes, r, at).then_some(end)
    }

    fn object_pass<R: Reader>(
        &self,
        pass: &ObjectPass,
        visits: &FxHashMap<String, Visit>,
        r: &mut R,
        at: R::At,
    ) -> Option<R::End> {
        let mut notes = Notes::new(pass.bits.len(), pass.bookmarks.len());
        let end = r.members(at, |r, key, at| {
            notes.count += 1;
            let visit = visits.get(key);
            let names = pass.names.as_ref().filter(|_| pass.tests_every_name || visit.is_none());
            if names.is_some_and(|test| !self.scalar_test(test, Subject::Key(key), r, at)) {
                return None;
            }
            let Some(visit) = visit else { return self.unnamed_member(pass, key, r, at) };
            visit.bit.into_iter().for_each(|bit| notes.flags[bit] = true);
            visit.bookmark.into_iter().for_each(|bookmark| notes.places[bookmark] = Some(at));
            self.check(visit.check, r, at)
        })?;
        self.holds(&pass.after, Subject::Object, &notes, r, at).then_some(end)
    }

    fn unnamed_member<R: Reader>(
        &self,
        pass: &ObjectPass,
        key: &str,
        r: &mut R,
        at: R::At,
    ) -> Option<R::End> {
        let unless = pass.others.iter().flat_map(|(unless, _)| unless);
        let mut verdicts: Vec<(PatternId, bool)> = Vec::new();
        for pattern in pass.patterns.iter().map(|(pattern, _)| pattern).chain(unless) {
            if verdicts.iter().all(|(known, _)| known != pattern) {
                verdicts.push((*pattern, self.matches(*pattern, key, r)));
            }
        }
        let matches = |pattern: &PatternId| verdicts.contains(&(*pattern, true));
        let matching = pass.patterns.iter().filter(|(pattern, _)| matches(pattern)).map(|it| it.1);
        let others = pass.others.iter().filter(|(unless, _)| !unless.iter().any(matches));
        self.every(matching.chain(others.map(|it| it.1)), r, at)
    }

    pub(super) fn matches(&self, pattern: PatternId, text: &str, r: &mut impl Reader) -> bool {
        let pattern = &self.graph[pattern];
        // Once a limit is hit the document is refused, so no further pattern may spend time on it.
        if pattern.has_step_limit() && !r.limited(|_| Some(true), text) {
            return false;
        }
        pattern.is_match(text).unwrap_or_else(|| r.limited(|_| None, text))
    }
}

/// The case that the tag at `place` picks.
pub(super) fn case_of<'c, T, R: Reader>(
    cases: &'c Cases<T>,
    r: &mut R,
    place: Option<R::At>,
) -> &'c T {
    let pick = |tag: Scalar<'_>| {
        cases.named.iter().position(|(values, _)| is_among(tag, values)).map(|case| case as u32)
    };
    match r.case(place, pick) {
        Some(case) => cases.named.get(case as usize).map_or(&cases.other, |(_, case)| case),
        None => &cases.absent,
    }
}

pub(super) fn is_among(found: Scalar<'_>, values: &[Literal]) -> bool {
    values.iter().any(|value| match value {
        Literal::Null => found == Scalar::Null,
        Literal::Boolean(boolean) => found == Scalar::Bool(*boolean),
        Literal::Number(number) => found == Scalar::from(*number),
        Literal::String(text) => found == Scalar::Str(text),
        Literal::Array(_) | Literal::Object(_) => false,
    })
}

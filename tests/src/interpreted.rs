//! Checks that `schema-codegen validate` gives the verdicts and the errors of generated code.

use crate::case::Case;
use crate::laws::{self, Fault};
use crate::runner::Plan;
use crate::shard::Observation;
use schema_codegen::__private::{Replayed, replay};
use schema_probe::protocol::{Entry, Problem, Reply};

/// The entry point that the interpreter stands for.
const ENTRY: Entry = Entry::ValidateJson { pretty: true };

/// What the interpreter says of each test of a case, or why it says nothing.
pub(crate) struct Interpreted {
    replayed: Result<Vec<Replayed>, String>,
    /// Features of serde_json change the order of errors and how numbers are quoted.
    compares_errors: bool,
}

impl Interpreted {
    pub fn of(case: &Case, plan: &Plan) -> Self {
        let tests = case.tests.iter();
        let documents: Vec<_> =
            tests.map(|test| (case.types[test.subject].as_str(), test.document.pretty())).collect();
        let mut input = plan.input(&case.input);
        // The command line lacks the hidden options, and they change no verdict.
        input.options.retain(|(name, _)| !name.starts_with("__"));
        let arguments = input.arguments();
        let run = || replay(&arguments, &documents);
        Self {
            replayed: std::panic::catch_unwind(run).unwrap_or_else(|_| Err("it panics".to_owned())),
            compares_errors: !plan.features.iter().any(|it| it.contains("serde_json/")),
        }
    }

    /// How it differs from generated code on the test with this index. Where a check needs a user's
    /// function, it must only accept what generated code accepts.
    pub fn fault(&self, index: usize, observation: &Observation) -> Option<Fault> {
        let fault = |message| Some(Fault { entry: ENTRY, message });
        let (_, reply) = observation.replies.iter().find(|(entry, _)| *entry == ENTRY)?;
        if matches!(reply, Reply::NotCompiled) {
            return None;
        }
        let replayed = match &self.replayed {
            Ok(all) => &all[index],
            Err(error) => return fault(format!("the interpreter does not run: {error}")),
        };
        let generated: &[Problem] = match reply {
            Reply::Refused(_) if !replayed.is_complete => return None,
            Reply::Refused(_) if !self.compares_errors && replayed.errors.is_some() => {
                return None;
            }
            Reply::Refused(problems) => problems,
            _ => &[],
        };
        let ours = replayed.errors.as_ref().map(schema_probe::problems).unwrap_or_default();
        let same = ours.iter().zip(generated).take_while(|(left, right)| left == right).count();
        let [ours, generated] = [&ours[same..], &generated[same..]];
        if ours.is_empty() && generated.is_empty() {
            return None;
        }
        let describe = |rest: &[Problem]| match rest.first() {
            Some(first) => format!("{} [{}]", laws::describe(&rest[..1]), first.rule),
            None => "none".to_owned(),
        };
        fault(format!(
            "the interpreter differs: error {same} is {}, but the interpreter's is {}",
            describe(generated),
            describe(ours)
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use schema_test_support::files;

    #[test]
    fn another_verdict_message_or_rule_is_a_fault() {
        let folder = files::cases("idioms").join("oneof-unanchored-pattern-tag");
        let case = Case::from_folder("idioms", &folder).unwrap();
        let plan = Plan::parse(&mut pico_args::Arguments::from_vec(Vec::new())).unwrap();
        let interpreted = Interpreted::of(&case, &plan);
        let index = case.tests.iter().position(|test| !test.valid).unwrap();
        let errors = interpreted.replayed.as_ref().unwrap()[index].errors.as_ref().unwrap();
        let agrees = |reply| {
            let observation =
                Observation { replies: vec![(ENTRY, reply)], ..Observation::default() };
            interpreted.fault(index, &observation).is_none()
        };
        let changed = |change: fn(&mut Problem)| {
            let mut problems = schema_probe::problems(errors);
            problems.iter_mut().for_each(change);
            Reply::Refused(problems)
        };
        assert!(agrees(changed(|_| {})) && !agrees(Reply::Accepted));
        assert!(
            !agrees(changed(|it| it.message.push('!'))) && !agrees(changed(|it| it.rule.clear()))
        );
    }
}

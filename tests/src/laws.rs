//! Judges what the entry points did with a document by laws 1 to 3: exact, typed means valid, and
//! lossless.

use crate::json::Json;
use crate::shard::Observation;
use schema_probe::protocol::{Entry, Inside, Problem, ProblemKind, Reply};
use std::collections::BTreeMap;

/// One of law 2's two exceptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exception {
    InferredType,
    Number,
}

/// A broken law.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub entry: Entry,
    pub message: String,
}

/// The judgement on one document.
#[derive(Clone, Debug, Default)]
pub struct Judgement {
    pub faults: Vec<Fault>,
    /// Why typed reading was allowed to refuse this valid document.
    pub exception: Option<Exception>,
}

/// What is known of a document beforehand.
#[derive(Clone, Copy)]
pub struct Expectation<'a> {
    pub document: &'a Json,
    pub valid: bool,
    pub exact_types: bool,
    /// Whether reading fills in defaults, which is an exception to law 3.
    pub fills: bool,
    /// As in [`Test::defaults`](crate::case::Test::defaults).
    pub defaults: &'a BTreeMap<String, Vec<Json>>,
}

/// Compares what happened with what the laws demand.
pub fn judge(expected: Expectation, observation: &Observation) -> Judgement {
    let mut judge = Judge { expected, excused: Vec::new(), has_read: false, exception: None };
    let mut faults = Vec::new();
    for (entry, reply) in &observation.replies {
        faults.extend(judge.fault(*entry, reply).map(|message| Fault { entry: *entry, message }));
    }
    faults.extend(crate::respelled::faults(expected.document, observation));
    faults.extend(observation.crash.clone().map(|(entry, message)| Fault { entry, message }));
    Judgement { faults, exception: judge.exception }
}

struct Judge<'a> {
    expected: Expectation<'a>,
    /// The messages of the errors that were exceptions. `Deserialize` may repeat them.
    excused: Vec<&'a str>,
    has_read: bool,
    exception: Option<Exception>,
}

impl<'a> Judge<'a> {
    fn fault(&mut self, entry: Entry, reply: &'a Reply) -> Option<String> {
        match (reply, self.expected.valid) {
            (Reply::NoValue | Reply::NotCompiled, _) | (Reply::Accepted, true) => None,
            (Reply::Accepted | Reply::Read { .. }, false) => {
                Some("accepts an invalid document".to_owned())
            }
            (Reply::Refused(_), true) if entry.is_verdict() => {
                Some("refuses a valid document".to_owned())
            }
            (Reply::Refused(problems), true) => {
                let is_excused = !entry.is_validation()
                    && !problems.is_empty()
                    && problems.iter().all(|problem| self.excuse(problem));
                (!is_excused).then(|| format!("refuses a valid document: {}", describe(problems)))
            }
            (Reply::Refused(problems), false) => refusal_fault(entry, problems),
            (Reply::Read { written, check, inside, defaulted, .. }, true) => {
                let fault = self.reading_fault(written, check).or_else(|| self.inner_fault(inside));
                fault.or_else(|| self.defaults_fault(defaulted))
            }
        }
    }

    fn excuse(&mut self, problem: &'a Problem) -> bool {
        let may_infer = !self.expected.exact_types && problem.message.contains("exact_types");
        self.exception = Some(match problem.kind {
            ProblemKind::InferredType if may_infer => Exception::InferredType,
            ProblemKind::NumberOutOfRange => Exception::Number,
            ProblemKind::Serde => {
                return self.excused.iter().any(|it| problem.message.contains(it));
            }
            _ => return false,
        });
        self.excused.push(&problem.message);
        true
    }

    fn reading_fault(
        &mut self,
        written: &Result<String, String>,
        check: &Result<(), String>,
    ) -> Option<String> {
        let is_second = std::mem::replace(&mut self.has_read, true);
        let is_copy =
            |text| Json::parse(text).is_ok_and(|it| self.is_alike(&it, self.expected.document));
        match (written, check) {
            (Err(error), _) => Some(format!("its value cannot be serialized: {error}")),
            (Ok(text), _) if !is_copy(text) => Some(format!("its value is written as {text:.600}")),
            (_, Err(error)) => Some(format!("its value fails check(): {error}")),
            _ if is_second && !self.expected.document.has_long_float() => {
                Some("its value is not equal to the first one read".to_owned())
            }
            _ => None,
        }
    }

    fn is_alike(&self, written: &Json, original: &Json) -> bool {
        if self.expected.fills { written.extends(original) } else { written.is_copy_of(original) }
    }

    fn defaults_fault(&self, defaulted: &Result<String, String>) -> Option<String> {
        match defaulted {
            Ok(text) if Json::parse(text).is_ok_and(|it| it.extends(self.expected.document)) => {
                None
            }
            Ok(text) => Some(format!("with_defaults changes what was there: {text:.600}")),
            Err(error) => Some(format!("with_defaults breaks a promise: {error:.600}")),
        }
    }

    fn inner_fault(&self, inside: &Inside) -> Option<String> {
        if let Some(refusal) = inside.refusals.first() {
            return Some(format!("a value inside it fails check(): {refusal}"));
        }
        inside.defaults.iter().find_map(|(pointer, given)| {
            let (own, given) = (self.expected.defaults.get(pointer)?, given.to_string());
            let is_own =
                Json::parse(&given).is_ok_and(|it| own.iter().any(|own| self.is_alike(&it, own)));
            let own = own.first().map_or("none".to_owned(), Json::to_string);
            (!is_own).then(|| {
                format!("a default is wrong: {pointer} is {given}, and the schema has {own}")
            })
        })
    }
}

/// A refusal of an invalid document must say what is wrong with it.
fn refusal_fault(entry: Entry, problems: &[Problem]) -> Option<String> {
    let names_no_rule = |problem: &Problem| match problem.kind {
        ProblemKind::Unexplained => true,
        ProblemKind::InferredType | ProblemKind::NumberOutOfRange => entry.is_validation(),
        ProblemKind::Serde | ProblemKind::Other => false,
    };
    (!entry.is_verdict() && problems.iter().all(names_no_rule))
        .then(|| format!("refuses rightly, but names no broken rule: {}", describe(problems)))
}

/// The first few errors, on one line.
pub fn describe(problems: &[Problem]) -> String {
    let line = |problem: &Problem| match problem.kind {
        ProblemKind::Serde => problem.message.clone(),
        _ => format!("at {:?}: {}", problem.pointer, problem.message),
    };
    problems.iter().take(3).map(line).collect::<Vec<_>>().join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn judged(valid: bool, exact_types: bool, entry: Entry, reply: Reply) -> Judgement {
        let document = &Json::parse(r#"{"a":null}"#).unwrap();
        let observation = Observation { replies: vec![(entry, reply)], crash: None };
        let defaults = &BTreeMap::from([("/b".to_owned(), vec![Json::parse("1.0").unwrap()])]);
        judge(Expectation { document, valid, exact_types, fills: false, defaults }, &observation)
    }

    fn refusal(kind: ProblemKind, message: &str) -> Reply {
        Reply::Refused(vec![Problem {
            pointer: String::new(),
            message: message.into(),
            rule: String::new(),
            position: None,
            kind,
        }])
    }

    fn read(text: &str, inside: Inside) -> Reply {
        Reply::Read {
            written: Ok(text.into()),
            check: Ok(()),
            debug: None,
            inside,
            defaulted: Ok(text.into()),
        }
    }

    #[test]
    fn a_failed_inner_check_and_a_foreign_default_are_faults() {
        let faults = |inside| {
            judged(true, false, Entry::FromValue, read(r#"{"a":null}"#, inside)).faults.len()
        };
        let giving = |pointer: &str, value: u8| Inside {
            defaults: vec![(pointer.to_owned(), value.into())],
            ..Inside::default()
        };
        assert_eq!([giving("/b", 1), giving("/b", 2), giving("/c", 2)].map(faults), [0, 1, 0]);
        assert_eq!(faults(Inside { refusals: vec!["A".to_owned()], ..Inside::default() }), 1);
    }

    #[test]
    fn wrong_verdicts_are_faults() {
        assert_eq!(judged(false, false, Entry::IsValid, Reply::Accepted).faults.len(), 1);
        assert_eq!(judged(true, false, Entry::IsValid, Reply::Refused(vec![])).faults.len(), 1);
        assert_eq!(judged(false, false, Entry::IsValid, Reply::Refused(vec![])).faults, []);
    }

    #[test]
    fn an_inferred_type_excuses_only_typed_reading_without_exact_types() {
        let inferred = || refusal(ProblemKind::InferredType, "see exact_types");
        let excused = judged(true, false, Entry::FromValue, inferred());
        assert_eq!((excused.faults, excused.exception), (vec![], Some(Exception::InferredType)));
        assert_eq!(judged(true, true, Entry::FromValue, inferred()).faults.len(), 1);
        assert_eq!(judged(true, false, Entry::Validate, inferred()).faults.len(), 1);
    }

    #[test]
    fn a_lost_null_is_a_fault() {
        let read = |text| read(text, Inside::default());
        assert_eq!(judged(true, false, Entry::FromValue, read("{}")).faults.len(), 1);
        assert_eq!(judged(true, false, Entry::FromValue, read(r#"{"a":null}"#)).faults, []);
    }
}

//! Linked with generated code, this calls every entry point on the documents that the corpus
//! runner sends, and reports what happened. The runner does the judging.

pub mod protocol;

use protocol::{Entry, Problem, ProblemKind, Reply, Request};
use schema_runtime::{ErrorKind, Errors, Schema};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::any::Any;
use std::fmt::Debug;
use std::io;

/// Generated code must get by on a thread's default stack, unoptimized.
const STACK_BYTES: usize = 2 << 20;

trait Typed: Any {
    fn written(&self) -> serde_json::Result<String>;
    fn checked(&self) -> Result<(), Errors>;
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Schema + Serialize + PartialEq + 'static> Typed for T {
    fn written(&self) -> serde_json::Result<String> {
        serde_json::to_string(self)
    }

    fn checked(&self) -> Result<(), Errors> {
        self.check()
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

type Read<E> = Result<Box<dyn Typed>, E>;

/// A generated type's entry points. Only this table is compiled for each type.
pub struct Subject {
    is_valid: fn(&Value) -> bool,
    is_valid_json: fn(&str) -> bool,
    validate: fn(&Value) -> Result<(), Errors>,
    validate_json: fn(&str) -> Result<(), Errors>,
    readers: Option<Readers>,
}

struct Readers {
    from_value: fn(&Value) -> Read<Errors>,
    from_json: fn(&str) -> Read<Errors>,
    deserialize_value: fn(&Value) -> Read<serde_json::Error>,
    deserialize_text: fn(&str) -> Read<serde_json::Error>,
    debug: fn(&dyn Any) -> Option<String>,
}

/// What every generated type implements.
pub trait Generated: Schema + Serialize + DeserializeOwned + Debug + Clone + PartialEq {}
impl<T: Schema + Serialize + DeserializeOwned + Debug + Clone + PartialEq> Generated for T {}

/// The four validators of `T`.
pub fn validators<T: Schema>() -> Subject {
    Subject {
        is_valid: T::is_valid,
        is_valid_json: |text| T::is_valid_json(text),
        validate: T::validate,
        validate_json: |text| T::validate_json(text),
        readers: None,
    }
}

/// The entry points of `T`.
pub fn subject<T: Generated + 'static>() -> Subject {
    with_readers::<T>(|_| None)
}

/// The entry points of `T`, and its `Debug` output, which takes longer to compile.
pub fn subject_with_debug<T: Generated + 'static>() -> Subject {
    with_readers::<T>(|typed| Some(format!("{:#?}", typed.downcast_ref::<T>()?)))
}

fn with_readers<T: Generated + 'static>(debug: fn(&dyn Any) -> Option<String>) -> Subject {
    let readers = Readers {
        from_value: |value| Ok(Box::new(T::from_value(value)?)),
        from_json: |text| Ok(Box::new(T::from_json(text)?)),
        deserialize_value: |value| Ok(Box::new(T::deserialize(value)?)),
        deserialize_text: |text| Ok(Box::new(serde_json::from_str::<T>(text)?)),
        debug,
    };
    Subject { readers: Some(readers), ..validators::<T>() }
}

/// Answers each [`Request`] line on standard input with a [`Reply`] line for each of
/// [`Entry::ALL`]. If the process dies, the first missing line tells where.
pub fn serve(subjects: &'static [fn() -> Subject]) -> io::Result<()> {
    let answer_all = move || {
        for line in io::stdin().lines() {
            let request: Request = serde_json::from_str(&line?)?;
            let subject = subjects.get(request.subject).ok_or(io::ErrorKind::InvalidInput)?;
            let mut session = Session { subject: subject(), first_read: None };
            let value = serde_json::from_str(&request.compact).ok();
            for entry in Entry::ALL {
                let text = if entry.is_pretty() { &request.pretty } else { &request.compact };
                println!("{}", serde_json::to_string(&session.call(entry, text, value.as_ref()))?);
            }
        }
        Ok(())
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(answer_all)?;
    thread.join().unwrap_or_else(|_| Err(io::Error::other("panicked")))
}

/// The calls on one document.
struct Session {
    subject: Subject,
    first_read: Option<Box<dyn Typed>>,
}

impl Session {
    fn call(&mut self, entry: Entry, text: &str, value: Option<&Value>) -> Reply {
        let subject = &self.subject;
        match (entry, value, &subject.readers) {
            (Entry::IsValidJson { .. }, ..) => verdict((subject.is_valid_json)(text)),
            (Entry::ValidateJson { .. }, ..) => validation((subject.validate_json)(text)),
            (Entry::IsValid, Some(value), _) => verdict((subject.is_valid)(value)),
            (Entry::Validate, Some(value), _) => validation((subject.validate)(value)),
            (Entry::FromJson { .. }, _, Some(it)) => self.read((it.from_json)(text), problems),
            (Entry::DeserializeText { .. }, _, Some(it)) => {
                self.read((it.deserialize_text)(text), serde_problem)
            }
            (Entry::FromValue, Some(value), Some(it)) => {
                self.read((it.from_value)(value), problems)
            }
            (Entry::DeserializeValue, Some(value), Some(it)) => {
                self.read((it.deserialize_value)(value), serde_problem)
            }
            (_, None, _) => Reply::NoValue,
            (_, _, None) => Reply::NotCompiled,
        }
    }

    fn read<E>(&mut self, result: Read<E>, describe: fn(&E) -> Vec<Problem>) -> Reply {
        let typed = match result {
            Ok(typed) => typed,
            Err(error) => return Reply::Refused(describe(&error)),
        };
        if self.first_read.as_ref().is_some_and(|first| typed.equals(&**first)) {
            return Reply::Accepted;
        }
        let reply = Reply::Read {
            written: typed.written().map_err(|error| error.to_string()),
            check: typed.checked().map_err(|errors| errors.to_string()),
            debug: self.subject.readers.as_ref().and_then(|it| (it.debug)(&*typed)),
        };
        self.first_read.get_or_insert(typed);
        reply
    }
}

fn verdict(is_valid: bool) -> Reply {
    if is_valid { Reply::Accepted } else { Reply::Refused(Vec::new()) }
}

fn validation(result: Result<(), Errors>) -> Reply {
    result.map_or_else(|errors| Reply::Refused(problems(&errors)), |()| Reply::Accepted)
}

fn problems(errors: &Errors) -> Vec<Problem> {
    let problem = |error: &schema_runtime::Error| Problem {
        pointer: error.instance_path().to_string(),
        message: error.message(),
        kind: match error.kind() {
            ErrorKind::InferredType { .. } => ProblemKind::InferredType,
            ErrorKind::NumberOutOfRange { .. } => ProblemKind::NumberOutOfRange,
            ErrorKind::Invalid => ProblemKind::Unexplained,
            _ => ProblemKind::Other,
        },
    };
    errors.iter().map(problem).collect()
}

fn serde_problem(error: &serde_json::Error) -> Vec<Problem> {
    vec![Problem { pointer: String::new(), message: error.to_string(), kind: ProblemKind::Serde }]
}

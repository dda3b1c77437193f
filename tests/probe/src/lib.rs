//! Linked with generated code, this calls every entry point on the documents that the corpus
//! runner sends, and reports what happened. The runner does the judging.

mod inner;
pub mod protocol;

pub use inner::{Inner, Walk, json};

use protocol::{Entry, Inside, Problem, ProblemKind, Reply, Request};
use schema_runtime::prelude::*;
use schema_runtime::{ErrorKind, Errors};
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
    fn defaulted(&self) -> Result<String, String>;
}

impl<T: Generated + 'static> Typed for T {
    fn defaulted(&self) -> Result<String, String> {
        let filled = self.with_defaults();
        let json = filled.written().map_err(|error| error.to_string())?;
        match filled.check() {
            Err(errors) => Err(format!("it gives an invalid value: {errors}")),
            Ok(()) if filled.with_defaults() != filled => {
                Err(format!("a second call changes {json}"))
            }
            Ok(()) => Ok(json),
        }
    }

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

type Validator<I> = Option<fn(&I) -> Result<(), Errors>>;
type Reader<I, E> = Option<fn(&I) -> Read<E>>;
type View<T> = Option<fn(&dyn Any) -> Option<T>>;

/// A generated type's entry points. Only those in this table are compiled.
#[derive(Default)]
pub struct Subject {
    is_valid: Option<fn(&Value) -> bool>,
    is_valid_json: Option<fn(&str) -> bool>,
    validate: Validator<Value>,
    validate_json: Validator<str>,
    from_value: Reader<Value, Errors>,
    from_json: Reader<str, Errors>,
    from_yaml: Reader<str, Errors>,
    from_toml: Reader<str, Errors>,
    deserialize_value: Reader<Value, serde_json::Error>,
    deserialize_text: Reader<str, serde_json::Error>,
    debug: View<String>,
    inside: View<Inside>,
}

/// What every generated type implements.
pub trait Generated:
    Schema + FromFile + WithDefaults + Serialize + DeserializeOwned + Debug + Clone + PartialEq
{
}
impl<T: Schema + FromFile + WithDefaults + Serialize + DeserializeOwned + Debug + Clone + PartialEq>
    Generated for T
{
}

/// The four validators of `T`.
pub fn validators<T: Schema>() -> Subject {
    Subject {
        is_valid: Some(T::is_valid),
        is_valid_json: Some(|text| T::is_valid_json(text)),
        validate: Some(T::validate),
        validate_json: Some(|text| T::validate_json(text)),
        ..Subject::default()
    }
}

/// The entry points of `T`.
pub fn subject<T: Generated + 'static>() -> Subject {
    Subject {
        from_value: Some(|value| Ok(Box::new(T::from_value(value)?))),
        from_json: Some(from_json::<T>),
        from_yaml: Some(|text| Ok(Box::new(T::from_yaml(text)?))),
        from_toml: Some(|text| Ok(Box::new(T::from_toml(text)?))),
        deserialize_value: Some(|value| Ok(Box::new(T::deserialize(value)?))),
        deserialize_text: Some(|text| Ok(Box::new(serde_json::from_str::<T>(text)?))),
        ..validators::<T>()
    }
}

/// The entry points of `T`, and its `Debug` output, which takes longer to compile.
pub fn subject_with_debug<T: Generated + 'static>() -> Subject {
    let debug = |typed: &dyn Any| Some(format!("{:#?}", typed.downcast_ref::<T>()?));
    Subject { debug: Some(debug), ..subject::<T>() }
}

/// The entry points of `T`, and a walk through each value that it reads.
pub fn subject_with_walk<T: Generated + Inner + 'static>() -> Subject {
    Subject { inside: Some(inside::<T>), ..subject::<T>() }
}

/// One validator and one reader of `T`, and the walk. It costs little beside the type's users.
pub fn definition<T: Generated + Inner + 'static>() -> Subject {
    Subject {
        is_valid_json: Some(|text| T::is_valid_json(text)),
        from_json: Some(from_json::<T>),
        inside: Some(inside::<T>),
        ..Subject::default()
    }
}

fn from_json<T: Generated + 'static>(text: &str) -> Read<Errors> {
    Ok(Box::new(T::from_json(text)?))
}

fn inside<T: Inner + 'static>(typed: &dyn Any) -> Option<Inside> {
    typed.downcast_ref::<T>().map(Walk::through)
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
                let text = match entry {
                    Entry::FromYaml => request.yaml.as_ref(),
                    Entry::FromToml => request.toml.as_ref(),
                    _ => Some(if entry.is_pretty() { &request.pretty } else { &request.compact }),
                };
                let reply = text.map(|text| session.call(entry, text, value.as_ref()));
                println!("{}", serde_json::to_string(&reply.unwrap_or(Reply::NoValue))?);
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
        let it = &self.subject;
        let reply = match (entry, value) {
            (Entry::IsValidJson { .. }, _) => it.is_valid_json.map(|call| verdict(call(text))),
            (Entry::ValidateJson { .. }, _) => it.validate_json.map(|call| validation(call(text))),
            (Entry::FromJson { .. }, _) => it.from_json.map(|call| self.read(call(text), problems)),
            (Entry::DeserializeText { .. }, _) => {
                it.deserialize_text.map(|call| self.read(call(text), serde_problem))
            }
            (Entry::FromYaml, _) => it.from_yaml.map(|call| self.read(call(text), problems)),
            (Entry::FromToml, _) => it.from_toml.map(|call| self.read(call(text), problems)),
            (_, None) => Some(Reply::NoValue),
            (Entry::IsValid, Some(value)) => it.is_valid.map(|call| verdict(call(value))),
            (Entry::Validate, Some(value)) => it.validate.map(|call| validation(call(value))),
            (Entry::FromValue, Some(value)) => {
                it.from_value.map(|call| self.read(call(value), problems))
            }
            (Entry::DeserializeValue, Some(value)) => {
                it.deserialize_value.map(|call| self.read(call(value), serde_problem))
            }
        };
        reply.unwrap_or(Reply::NotCompiled)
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
            defaulted: typed.defaulted(),
            debug: self.subject.debug.and_then(|debug| debug(&*typed)),
            inside: self.subject.inside.and_then(|inside| inside(&*typed)).unwrap_or_default(),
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

/// Errors as the runner gets them.
pub fn problems(errors: &Errors) -> Vec<Problem> {
    let problem = |error: &schema_runtime::Error| Problem {
        pointer: error.instance_path().to_string(),
        message: error.message(),
        rule: format!("{:?} by {}", error.schema_path(), error.keyword_location()),
        position: error.line().zip(error.offset()),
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
    vec![Problem {
        pointer: String::new(),
        message: error.to_string(),
        rule: String::new(),
        position: None,
        kind: ProblemKind::Serde,
    }]
}

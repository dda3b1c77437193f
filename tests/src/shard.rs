//! Talks to a compiled shard, and starts it again after a crash or a hang.

use crate::Result;
use crate::json::Json;
use crate::respelled::Respelled;
use schema_probe::protocol::{Entry, Reply, Request};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

const TIME_LIMIT: Duration = Duration::from_secs(20);

/// Where one schema's compiled code is.
#[derive(Clone, Debug)]
pub struct Handle {
    pub(crate) program: PathBuf,
    /// The index, in the shard, of the first of its types.
    pub(crate) first_subject: usize,
}

/// What the entry points did with one document.
#[derive(Debug, Default)]
pub struct Observation {
    pub replies: Vec<(Entry, Reply)>,
    /// The call that never returned, and why.
    pub crash: Option<(Entry, String)>,
}

impl Observation {
    /// The `{:#?}` output of the first value that was read, if that was compiled.
    pub fn debug(&self) -> Option<&str> {
        self.replies.iter().find_map(|(_, reply)| match reply {
            Reply::Read { debug, .. } => debug.as_deref(),
            _ => None,
        })
    }
}

/// A connection to one schema's compiled code.
pub struct Connection<'a> {
    handle: &'a Handle,
    process: Option<Process>,
}

impl<'a> Connection<'a> {
    /// The process starts with the first document.
    pub fn new(handle: &'a Handle) -> Self {
        Self { handle, process: None }
    }

    /// Calls every entry point of one of the case's types on the document.
    pub fn observe(&mut self, subject: usize, document: &Json) -> Result<Observation> {
        let mut process = self.process.take().map_or_else(|| Process::start(self.handle), Ok)?;
        let (compact, pretty) = (document.to_string(), document.pretty());
        let [yaml, toml] =
            [Respelled::yaml(document), Respelled::toml(document)].map(|it| Some(it?.text));
        let subject = self.handle.first_subject + subject;
        let request = Request { subject, compact, pretty, yaml, toml };
        let input = process.child.stdin.as_mut().ok_or("the shard has no input")?;
        input.write_all((serde_json::to_string(&request)? + "\n").as_bytes())?;
        let mut observation = Observation::default();
        for entry in Entry::ALL {
            match process.lines.recv_timeout(TIME_LIMIT) {
                Ok(line) => observation.replies.push((entry, serde_json::from_str(&line)?)),
                Err(error) => {
                    observation.crash = Some((entry, process.cause_of(error)?));
                    return Ok(observation);
                }
            }
        }
        self.process = Some(process);
        Ok(observation)
    }
}

struct Process {
    child: Child,
    lines: Receiver<String>,
}

impl Process {
    fn start(handle: &Handle) -> Result<Self> {
        let mut command = Command::new(&handle.program);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.env("RUST_BACKTRACE", "0").spawn()?;
        let output = BufReader::new(child.stdout.take().ok_or("the shard has no output")?);
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            output.lines().map_while(std::io::Result::ok).try_for_each(|line| sender.send(line))
        });
        Ok(Self { child, lines })
    }

    fn cause_of(&mut self, error: RecvTimeoutError) -> Result<String> {
        if error == RecvTimeoutError::Timeout {
            return Ok(format!("hangs for {TIME_LIMIT:?}"));
        }
        let mut message = String::new();
        if let Some(errors) = &mut self.child.stderr {
            errors.read_to_string(&mut message)?;
        }
        Ok(format!("dies with {}: {}", self.child.wait()?, message.trim()))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Both fail only if the process has already ended.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

//! Guards the public declarations of both editions, on every corpus. Nothing is compiled.

mod print;
mod store;

use crate::Result;
use crate::case::Input;
use crate::report::Tally;
use crate::runner::in_parallel;
use crate::suites::{Schema, Suite};
use crate::surface::Surface;
use schema_test_support::process;
use std::path::Path;
use std::process::Command;
use store::{Correction, Pins, REFUSED};

/// The options that the release lacks. Edition 1 is pinned without them.
const UNRELEASED: &str = "edition lenient forward_compatible direction patch only extern_path \
    null_as_absent builders map_type runtime data_references";

/// A set of generated names and shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    First,
    Second,
}

impl Edition {
    /// The value of the option `edition`.
    pub fn number(self) -> &'static str {
        match self {
            Self::First => "1",
            Self::Second => "2",
        }
    }

    fn input(self, schema: &Schema) -> Input {
        let mut input = schema.input.clone();
        match self {
            Self::First => {
                input.options.retain(|(name, _)| UNRELEASED.split(' ').all(|it| it != name));
            }
            Self::Second => input.options.push(("edition".to_owned(), "2".to_owned())),
        }
        input
    }

    /// The surface that this checkout gives. The inner error tells why there is no code.
    fn surface(self, schema: &Schema) -> Result<Result<Surface>> {
        match self.input(schema).builder().generate_quietly() {
            Ok(generated) => Surface::of(generated.code()).map(Ok),
            Err(error) => Ok(Err(format!("does not generate: {error}").into())),
        }
    }

    /// The fingerprints in force for a suite.
    fn pins(self, suite: Suite) -> Result<Pins> {
        let mut pins = store::read(self)?;
        if self == Self::First {
            for (name, correction) in store::read_corrections()? {
                let unknown = || format!("corrected.json lists {name}, which is not pinned");
                *pins.get_mut(&name).ok_or_else(unknown)? = correction.fingerprint;
            }
        }
        pins.retain(|name, _| suite.holds(name));
        Ok(pins)
    }
}

/// The schemas of one suite that a command is about.
pub struct Selection {
    pub suite: Suite,
    pub schemas: Vec<Schema>,
    /// Whether these are all of them.
    pub is_whole: bool,
    pub jobs: usize,
}

/// The names of the schemas that the release was run on.
pub fn released_names(suite: Suite) -> Result<Vec<String>> {
    Ok(Edition::First.pins(suite)?.into_keys().collect())
}

impl Selection {
    /// Prints each schema that has lost something. `None` if the suite has no fingerprints.
    pub fn check(&self, edition: Edition) -> Result<Option<Tally>> {
        let mut pins = edition.pins(self.suite)?;
        if pins.is_empty() {
            return Ok(None);
        }
        let mut results = self.each(|schema| {
            Ok(match pins.get(&schema.name).map(String::as_str) {
                None if edition == Edition::Second => Some(vec!["not blessed yet".to_owned()]),
                None | Some(REFUSED) => None,
                Some(pin) => Some(match edition.surface(schema)? {
                    Ok(surface) => print::losses(pin, &surface),
                    Err(error) => error.to_string().lines().map(str::to_owned).collect(),
                }),
            })
        })?;
        pins.retain(|name, _| self.is_whole && self.schemas.iter().all(|it| it.name != *name));
        let gone = || Some(vec!["is pinned, but not in the corpus".to_owned()]);
        results.extend(pins.into_keys().map(|name| (name, gone())));
        let mut tally = Tally::default();
        for (name, losses) in results {
            let Some(losses) = losses else { continue };
            tally.count(losses.is_empty());
            if !losses.is_empty() {
                let shown = losses[..losses.len().min(5)].join("\n  ");
                println!("FAIL {name}, edition {}\n  {shown}", edition.number());
            }
        }
        Ok(Some(tally))
    }

    /// Pins edition 2 as this checkout generates it.
    pub fn bless(&self) -> Result<()> {
        let mut pins = store::read(Edition::Second)?;
        pins.retain(|name, _| !(self.is_whole && self.suite.holds(name)));
        pins.extend(self.each(|schema| Ok(pin(schema, Edition::Second.surface(schema)?)))?);
        store::write(Edition::Second, &pins)
    }

    /// Pins edition 1 as the released program generates it, for the schemas that have no pin.
    pub fn record(mut self, program: &Path) -> Result<()> {
        let mut pins = store::read(Edition::First)?;
        self.schemas.retain(|schema| !pins.contains_key(&schema.name));
        pins.extend(self.each(|schema| Ok(pin(schema, released(program, schema)?)))?);
        store::write(Edition::First, &pins)
    }

    /// Lists the schemas that fail in edition 1 as corrected, with what this checkout gives.
    pub fn correct(&self, reason: &str) -> Result<()> {
        let (pins, mut corrections) =
            (Edition::First.pins(self.suite)?, store::read_corrections()?);
        let changed = self.each(|schema| {
            let Some(old) = pins.get(&schema.name).filter(|pin| *pin != REFUSED) else {
                return Ok(None);
            };
            let surface = Edition::First.surface(schema)?;
            let is_kept = surface.as_ref().is_ok_and(|it| print::losses(old, it).is_empty());
            Ok((!is_kept).then(|| pin(schema, surface)))
        })?;
        for (name, fingerprint) in changed {
            let Some(fingerprint) = fingerprint else { continue };
            println!("corrected: {name}");
            corrections.insert(name, Correction { reason: reason.to_owned(), fingerprint });
        }
        store::write_corrections(&corrections)
    }

    /// Prints how edition 1 differs from what the released program gives, where more than members
    /// were added.
    pub fn show_differences(&self, program: &Path) -> Result<Tally> {
        let differences = self.each(|schema| {
            let Ok(old) = released(program, schema)? else { return Ok(Vec::new()) };
            Ok(match Edition::First.surface(schema)? {
                Ok(new) if print::losses(&print::of(&old), &new).is_empty() => Vec::new(),
                Ok(new) => old.difference(&new),
                Err(error) => vec![error.to_string()],
            })
        })?;
        for (name, lines) in differences.iter().filter(|(_, lines)| !lines.is_empty()) {
            println!("{name}\n  {}", lines.join("\n  "));
        }
        Ok(differences.iter().map(|(_, lines)| lines.is_empty()).collect())
    }

    fn each<T: Send>(
        &self,
        work: impl Fn(&Schema) -> Result<T> + Sync,
    ) -> Result<Vec<(String, T)>> {
        let named = |schema: &Schema| match work(schema) {
            Ok(result) => Ok((schema.name.clone(), result)),
            Err(error) => Err(format!("{}: {error}", schema.name).into()),
        };
        in_parallel(self.suite.name(), &self.schemas, self.jobs, named).into_iter().collect()
    }
}

fn pin(schema: &Schema, surface: Result<Surface>) -> String {
    surface.map(|surface| print::of(&surface)).unwrap_or_else(|error| {
        let error = error.to_string();
        println!("nothing to pin in {}: {:.150}", schema.name, error.replace('\n', " "));
        REFUSED.to_owned()
    })
}

/// The surface that a `schema-codegen` program gives. The inner error is its refusal.
fn released(program: &Path, schema: &Schema) -> Result<Result<Surface>> {
    let mut command = Command::new(program);
    command.arg("generate").args(Edition::First.input(schema).arguments());
    match process::output_within(&mut command, crate::generate::TIME_LIMIT) {
        Ok(code) => Surface::of(&code).map(Ok),
        Err(error) if error.to_string().contains("error[") => Ok(Err(error)),
        Err(error) => Err(format!("{}: {error}", program.display()).into()),
    }
}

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

/// A set of generated names and shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    First,
    Second,
}

impl Edition {
    /// The editions that are released.
    pub const ALL: [Self; 2] = [Self::First, Self::Second];

    /// The value of the option `edition`.
    pub fn number(self) -> &'static str {
        match self {
            Self::First => "1",
            Self::Second => "2",
        }
    }

    fn input(self, schema: &Schema) -> Input {
        schema.input.in_edition(self.number())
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
        for (name, correction) in store::read_corrections(self)? {
            let unknown = || format!("{name} has a correction, but is not pinned");
            *pins.get_mut(&name).ok_or_else(unknown)? = correction.fingerprint;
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

/// The names of the schemas that are pinned.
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
                None => Some(vec!["is not pinned yet: run with --bless".to_owned()]),
                Some(REFUSED) => None,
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

    /// Pins the schemas that have no pin, as a released `program` or this checkout generates them.
    /// Returns how many they are.
    pub fn add_pins(&self, edition: Edition, program: Option<&Path>) -> Result<usize> {
        let mut pins = store::read(edition)?;
        let added = self.each(|schema| {
            let surface = match program {
                _ if pins.contains_key(&schema.name) => return Ok(None),
                Some(program) => released(program, &edition.input(schema))?,
                None => edition.surface(schema)?,
            };
            Ok(Some(pin(schema, surface)))
        })?;
        let before = pins.len();
        pins.extend(added.into_iter().filter_map(|(name, pin)| Some((name, pin?))));
        store::write(edition, &pins)?;
        Ok(pins.len() - before)
    }

    /// Lists the schemas that fail as corrected, with what this checkout gives. Returns how many
    /// they are.
    pub fn correct(&self, edition: Edition, reason: &str) -> Result<usize> {
        let (pins, mut corrections) =
            (edition.pins(self.suite)?, store::read_corrections(edition)?);
        let changed = self.each(|schema| {
            let Some(old) = pins.get(&schema.name).filter(|pin| *pin != REFUSED) else {
                return Ok(None);
            };
            let surface = edition.surface(schema)?;
            let is_kept = surface.as_ref().is_ok_and(|it| print::losses(old, it).is_empty());
            Ok((!is_kept).then(|| pin(schema, surface)))
        })?;
        let mut count = 0;
        for (name, fingerprint) in changed {
            let Some(fingerprint) = fingerprint else { continue };
            println!("corrected in edition {}: {name}", edition.number());
            let mut reasons = corrections.remove(&name).map(|it| it.reasons).unwrap_or_default();
            reasons.push(reason.to_owned());
            reasons.dedup();
            corrections.insert(name, Correction { reasons, fingerprint });
            count += 1;
        }
        store::write_corrections(edition, &corrections)?;
        Ok(count)
    }

    /// Prints how an edition differs from what the released program gives, where more than members
    /// were added.
    pub fn show_differences(&self, edition: Edition, program: &Path) -> Result<Tally> {
        let differences = self.each(|schema| {
            let Ok(old) = released(program, &edition.input(schema))? else { return Ok(Vec::new()) };
            Ok(match edition.surface(schema)? {
                Ok(new) if print::losses(&print::of(&old), &new).is_empty() => Vec::new(),
                Ok(new) => old.difference(&new),
                Err(error) => vec![error.to_string()],
            })
        })?;
        for (name, lines) in differences.iter().filter(|(_, lines)| !lines.is_empty()) {
            println!("{name}, edition {}\n  {}", edition.number(), lines.join("\n  "));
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
fn released(program: &Path, input: &Input) -> Result<Result<Surface>> {
    let mut command = Command::new(program);
    command.arg("generate").args(input.arguments());
    match process::output_within(&mut command, crate::generate::TIME_LIMIT) {
        Ok(code) => Surface::of(&code).map(Ok),
        Err(error) if error.to_string().contains("error[") => Ok(Err(error)),
        Err(error) => Err(format!("{}: {error}", program.display()).into()),
    }
}

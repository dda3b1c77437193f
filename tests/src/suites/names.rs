//! How the names and declarations of generated types read, in figures. Nothing is compiled.

use super::Schema;
use crate::Result;
use crate::report::Tally;
use crate::runner::{Plan, in_parallel};
use crate::surface::Surface;
use std::collections::BTreeSet;

const SHORT_LETTERS: usize = 48;

#[derive(Debug, Default, PartialEq)]
struct Counts {
    /// Of structs, enums and aliases.
    names: usize,
    short: usize,
    numbered: usize,
    /// Structs and enums.
    types: usize,
    short_types: usize,
    /// Those whose fields or variants an earlier one has too.
    repeated: usize,
}

impl Counts {
    fn of(surface: &Surface) -> Self {
        let names = || surface.types.keys();
        let declarations =
            surface.types.values().filter(|ty| !ty.is_alias).map(|ty| &ty.declaration);
        let types = declarations.clone().count();
        let short = || names().filter(|name| name.chars().count() <= SHORT_LETTERS);
        Self {
            names: names().count(),
            short: short().count(),
            short_types: short().filter(|name| !surface.types[*name].is_alias).count(),
            numbered: names().filter(|name| is_numbered(name, surface)).count(),
            types,
            repeated: types - declarations.collect::<BTreeSet<_>>().len(),
        }
    }

    fn add(&mut self, other: &Self) {
        self.names += other.names;
        self.short += other.short;
        self.numbered += other.numbered;
        self.types += other.types;
        self.short_types += other.short_types;
        self.repeated += other.repeated;
    }

    /// Of types with short names, the same with aliases, numbered names and repeated declarations.
    fn percents(&self) -> [f64; 4] {
        let Self { names, types, .. } = *self;
        [
            (self.short_types, types),
            (self.short, names),
            (self.numbered, names),
            (self.repeated, types),
        ]
        .map(|(part, all)| 100.0 * part as f64 / all.max(1) as f64)
    }

    fn row(&self, name: &str) -> String {
        let percents = self.percents().map(|percent| format!("{percent:.1}%")).join(" | ");
        format!("| {name} | {} | {} | {percents} |", self.types, self.names - self.types)
    }
}

/// `Pet2` is numbered where there is a `Pet`, and `Pet3` where `Pet2` is. `Int32` is not.
fn is_numbered(name: &str, surface: &Surface) -> bool {
    let exists = |name: &str| surface.types.contains_key(name);
    let is_numbered_from = |digit: usize| {
        let (stem, number) = name.split_at(digit);
        let number = number.parse::<usize>().ok().filter(|it| *it >= 2 && !number.starts_with('0'));
        number.is_some_and(|number| {
            (exists(stem) || exists(stem.trim_end_matches('_')))
                && (2..number).all(|earlier| exists(&format!("{stem}{earlier}")))
        })
    };
    (name.trim_end_matches(|it: char| it.is_ascii_digit()).len()..name.len()).any(is_numbered_from)
}

/// Prints each name that is not true, in the last edition unless the plan has one. A schema passes
/// if it has none. One that gives no code is left out.
pub fn check(schemas: &[Schema], plan: &Plan) -> Tally {
    let faults = |schema: &Schema| {
        let input = plan.input(&schema.input.in_edition("3"));
        schema_codegen::__private::name_faults(&input.builder()).ok()
    };
    let results = in_parallel("generated", schemas, plan.jobs, faults);
    let mut tally = Tally::default();
    for (schema, faults) in schemas.iter().zip(results) {
        let Some(faults) = faults else { continue };
        faults.iter().for_each(|fault| println!("{}: {fault}", schema.name));
        tally.count(faults.is_empty());
    }
    tally
}

/// What [`table`] found.
pub struct Verdict {
    pub all_generate: bool,
    pub meets_goals: bool,
}

/// Prints a row for each schema, and one for all.
pub fn table(schemas: &[Schema], plan: &Plan) -> Verdict {
    let count = |schema: &Schema| -> Result<Counts> {
        let generated = plan.input(&schema.input).builder().generate_quietly()?;
        Ok(Counts::of(&Surface::of(generated.code())?))
    };
    let results = in_parallel("generated", schemas, plan.jobs, count);
    println!(
        "| schema | types | aliases | within {SHORT_LETTERS} letters | with aliases | numbered | repeated |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let mut total = Counts::default();
    for (Schema { name, .. }, result) in schemas.iter().zip(&results) {
        match result {
            Ok(counts) => {
                total.add(counts);
                println!("{}", counts.row(name));
            }
            Err(error) => {
                println!("| {name} | {} |", error.to_string().lines().next().unwrap_or_default());
            }
        }
    }
    println!("{}", total.row("all"));
    let [short, _, numbered, repeated] = total.percents();
    let meets_goals = short >= 95.0 && numbered < 1.0 && repeated < 10.0;
    Verdict { all_generate: results.iter().all(Result::is_ok), meets_goals }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_long_numbered_and_repeated() {
        let long = "L".repeat(49);
        let code = format!(
            "pub struct Pet(pub u8); pub struct Pet2(pub u8); pub struct Pet3(pub i8);
             pub enum Int {{ A }} pub enum Int32 {{ B }} pub enum Int322 {{ C }}
             pub enum V2 {{ D }} pub type {long} = Pet;"
        );
        let expected =
            Counts { names: 8, short: 7, numbered: 3, types: 7, short_types: 7, repeated: 1 };
        assert_eq!(Counts::of(&Surface::of(&code).unwrap()), expected);
    }
}

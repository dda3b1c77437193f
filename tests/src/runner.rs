//! Takes cases through generating, compiling and running.

use crate::case::{Case, Entries, Holds, Input, Test, option};
use crate::compile::{self, Compiled, Compiler};
use crate::generate::{self, Code};
use crate::interpreted::Interpreted;
use crate::laws::{self, Expectation, Fault, Judgement};
use crate::shard::{Connection, Handle, Observation};
use crate::typed_share::{Meter, Share};
use crate::{Result, fingerprint};
use schema_probe::protocol::{Entry, Reply};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// The generated code in one shard: enough to outweigh starting rustc and linking, and little
/// enough to keep every core busy.
const SHARD_BYTES: usize = 500_000;

/// How to run cases.
#[derive(Clone, Debug)]
pub struct Plan {
    /// Compile and run only every n-th case; 0 for none.
    pub sample: usize,
    /// Stop after type checking.
    pub check_only: bool,
    /// Measure the share of scalars that land in typed fields.
    pub typed_share: bool,
    /// Features for the runtime and serde_json, such as `serde_json/preserve_order`.
    pub features: Vec<String>,
    /// Options for the generator, which override a case's own.
    pub options: Vec<(String, String)>,
    pub rust_edition: u16,
    pub jobs: usize,
}

impl Plan {
    /// Reads the options that every program over the runner has.
    pub fn parse(arguments: &mut pico_args::Arguments) -> Result<Self> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let pair = |text: &String| {
            let (name, value) = text.split_once('=').unwrap_or((text, "true"));
            option(name, value)
        };
        let mut options: Vec<_> = arguments.values_from_str("--option")?.iter().map(pair).collect();
        match arguments.opt_value_from_str::<_, String>("--edition")?.as_deref() {
            Some(edition @ ("1" | "2" | "3")) => options.push(option("edition", edition)),
            Some(_) => return Err("--edition is 1, 2 or 3; Rust's is --rust-edition".into()),
            None => {}
        }
        Ok(Self {
            options,
            sample: usize::from(!arguments.contains("--generate-only")),
            check_only: arguments.contains("--check-only"),
            typed_share: false,
            features: arguments.values_from_str("--features")?,
            rust_edition: arguments.opt_value_from_str("--rust-edition")?.unwrap_or(2024),
            jobs: arguments.opt_value_from_str("--jobs")?.unwrap_or(cores).max(1),
        })
    }

    /// A case's input, with this plan's options.
    pub fn input(&self, own: &Input) -> Input {
        // The command line takes only one edition.
        let has_edition = self.options.iter().any(|(name, _)| name == "edition");
        let kept = own.options.iter().filter(|(name, _)| !has_edition || name != "edition");
        Input { options: kept.chain(&self.options).cloned().collect(), ..own.clone() }
    }
}

/// What became of one case.
#[derive(Debug, Default)]
pub struct Outcome {
    pub code: Option<Code>,
    /// What is wrong with the generated code, or why there is none.
    pub faults: Vec<String>,
    /// Whether the code went to the compiler.
    pub compiled: bool,
    pub handle: Option<Handle>,
    /// One for each test, or none if the code did not run.
    pub tests: Vec<TestOutcome>,
    pub(crate) share: Share,
}

/// What became of one document.
#[derive(Debug)]
pub struct TestOutcome {
    pub judgement: Judgement,
    /// The verdict is wrong, but every entry point gives it, and no other law is broken.
    pub only_verdict_differs: bool,
    /// It failed, as its listed exception says. The faults are dropped.
    pub failed_as_known: bool,
    /// The errors, if any is not at the test's `error_at`.
    pub misplaced: Option<String>,
    /// Kept for [`Entries::AllAndInner`], so that two runs can be compared.
    pub observation: Option<Observation>,
}

impl TestOutcome {
    /// False for a document of a type that was left out.
    pub fn was_run(&self) -> bool {
        let is_left_out = |it: &Observation| {
            it.crash.is_none() && it.replies.iter().all(|(_, it)| matches!(it, Reply::NotCompiled))
        };
        !self.observation.as_ref().is_some_and(is_left_out)
    }
}

/// Runs the cases. The error is for faults of the machinery; those of the product are outcomes.
pub fn run(cases: &[Case], plan: &Plan) -> Result<Vec<Outcome>> {
    let mut outcomes = in_parallel("generated", cases, plan.jobs, |case| generate_case(case, plan));
    if plan.sample == 0 {
        return Ok(outcomes);
    }
    compile::prune()?;
    let sample = outcomes.iter().step_by(plan.sample).filter_map(|outcome| outcome.code.as_ref());
    let compiled = compile_distinct(sample, plan)?;
    for outcome in outcomes.iter_mut().step_by(plan.sample) {
        let Some(result) = outcome.code.as_ref().map(|code| &compiled[&code.fingerprint]) else {
            continue;
        };
        outcome.compiled = true;
        outcome.faults.extend(result.diagnostics.iter().cloned());
        outcome.handle.clone_from(&result.handle);
    }
    let pairs: Vec<_> = cases.iter().zip(&outcomes).collect();
    let results = in_parallel("ran", &pairs, plan.jobs, |(case, outcome)| {
        outcome.handle.as_ref().map(|handle| run_tests(case, handle, plan))
    });
    for (outcome, result) in outcomes.iter_mut().zip(results) {
        (outcome.tests, outcome.share) = result.transpose()?.unwrap_or_default();
    }
    Ok(outcomes)
}

fn generate_case(case: &Case, plan: &Plan) -> Outcome {
    let mut outcome = Outcome::default();
    match generate::in_child(case, plan) {
        Ok(code) => outcome.code = Some(code),
        Err(error) => outcome.faults.push(format!("does not generate: {error}")),
    }
    match outcome.code.as_ref().filter(|_| case.wants_enum).map(generate::has_data_enum) {
        Some(Ok(false)) => outcome.faults.push("gives no enum that carries data".to_owned()),
        Some(Err(error)) => outcome.faults.push(format!("does not parse: {error}")),
        Some(Ok(true)) | None => {}
    }
    outcome
}

/// Compiles equal code only once. The results are by fingerprint.
fn compile_distinct<'a>(
    codes: impl Iterator<Item = &'a Code>,
    plan: &Plan,
) -> Result<BTreeMap<u64, Compiled>> {
    let compiler = Compiler::new(plan)?;
    let mut seen = BTreeSet::new();
    let mut shards = into_shards(codes.filter(|code| seen.insert(code.fingerprint)));
    shards.sort_by_key(|shard| std::cmp::Reverse(shard.iter().map(|it| it.bytes).sum::<usize>()));
    let results = in_parallel("compiled shards", &shards, plan.jobs, |it| compiler.compile(it));
    let mut compiled = BTreeMap::new();
    for (shard, result) in shards.iter().zip(results) {
        compiled.extend(shard.iter().map(|code| code.fingerprint).zip(result?));
    }
    Ok(compiled)
}

/// Shards end early at certain names, so that one schema's growth does not shift all later shards.
/// Two cases that have a module of one name cannot share a crate.
fn into_shards<'a>(codes: impl Iterator<Item = &'a Code>) -> Vec<Vec<&'a Code>> {
    let (mut shards, mut shard, mut bytes) = (Vec::new(), Vec::new(), 0);
    for code in codes {
        let is_rival = |other: &&Code| other.modules.iter().any(|it| code.modules.contains(it));
        if shard.iter().any(is_rival) {
            shards.push(std::mem::take(&mut shard));
            bytes = 0;
        }
        shard.push(code);
        bytes += code.bytes;
        let may_end = bytes >= SHARD_BYTES / 2 && fingerprint(&code.path).is_multiple_of(16);
        if may_end || bytes >= SHARD_BYTES {
            shards.push(std::mem::take(&mut shard));
            bytes = 0;
        }
    }
    shards.push(shard);
    shards
}

fn run_tests(own: &Case, handle: &Handle, plan: &Plan) -> Result<(Vec<TestOutcome>, Share)> {
    let case = &Case { input: plan.input(&own.input), ..own.clone() };
    let mut connection = Connection::new(handle);
    let mut meter = Meter::new(&case.input.schema);
    let mut outcomes = Vec::new();
    let interpreted = Interpreted::of(own, plan);
    for (index, test) in case.tests.iter().enumerate() {
        let observation = connection.observe(test.subject, &test.document)?;
        if plan.typed_share && test.valid {
            meter.add(&test.document, &observation)?;
        }
        let mut outcome = judge_test(case, test, &observation);
        let faults = &mut outcome.judgement.faults;
        let fault = |message| Fault { entry: Entry::FromJson { pretty: false }, message };
        if faults.is_empty() {
            faults.extend(wrong_content(test, &observation, &mut connection)?.map(fault));
        }
        if test.is_known_to_fail {
            outcome.failed_as_known = !std::mem::take(faults).is_empty();
            let stale = "passes, but is listed as an exception".to_owned();
            faults.extend((!outcome.failed_as_known).then(|| fault(stale)));
        }
        if let Some(fault) = interpreted.fault(index, &observation) {
            outcome.judgement.faults.push(fault);
            outcome.only_verdict_differs = false;
        }
        outcome.observation = Some(observation).filter(|_| case.entries == Entries::AllAndInner);
        outcomes.push(outcome);
    }
    Ok((outcomes, meter.share))
}

/// Applies the laws to what the entry points did with one document.
pub fn judge_test(case: &Case, test: &Test, observation: &Observation) -> TestOutcome {
    let (document, exact_types) = (&test.document, case.input.exact_types);
    let fills = case.input.options.contains(&option("defaults", "fill"));
    let expect =
        |valid| Expectation { document, valid, exact_types, fills, defaults: &test.defaults };
    let judge = |valid| laws::judge(expect(valid), observation);
    let judgement = judge(test.valid);
    let only_verdict_differs = !judgement.faults.is_empty() && judge(!test.valid).faults.is_empty();
    let misplaced = test.error_at.as_ref().and_then(|pointer| misplaced(pointer, observation));
    TestOutcome {
        judgement,
        only_verdict_differs,
        failed_as_known: false,
        misplaced,
        observation: None,
    }
}

/// How the typed value differs from what the test says that it holds.
fn wrong_content(
    test: &Test,
    observation: &Observation,
    connection: &mut Connection,
) -> Result<Option<String>> {
    let found = observation.debug().unwrap_or("nothing");
    let (wanted, is_held) = match &test.holds {
        None => return Ok(None),
        Some(Holds::Text(text)) => (text.clone(), on_one_line(found).contains(text)),
        Some(Holds::ValueOf(subject)) => {
            let own = connection.observe(*subject, &test.document)?;
            let own = own.debug().map(unwrapped);
            (own.clone().unwrap_or_default(), own == Some(unwrapped(found)))
        }
    };
    Ok((!is_held).then(|| format!("its value lacks `{wanted:.80}`: {:.300}", on_one_line(found))))
}

fn on_one_line(debug: &str) -> String {
    debug.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

/// The `{:#?}` output of a value, without the tuple variants and newtypes around it.
fn unwrapped(debug: &str) -> String {
    let lines: Vec<&str> = debug.lines().collect();
    let depth = lines.iter().take_while(|line| line.ends_with('(')).count();
    let inner = lines.get(depth..lines.len() - depth).unwrap_or_default();
    on_one_line(&inner.join("\n")).trim_end_matches(',').to_owned()
}

fn misplaced(pointer: &str, observation: &Observation) -> Option<String> {
    if observation.crash.is_some() {
        return Some("a crash".to_owned());
    }
    let mut validations = observation.replies.iter().filter(|(entry, _)| entry.is_validation());
    validations.find_map(|(_, reply)| match reply {
        Reply::Refused(problems) if problems.iter().all(|it| it.pointer == pointer) => None,
        Reply::Refused(problems) => Some(laws::describe(problems)),
        _ => Some("no error".to_owned()),
    })
}

/// Maps `items` on several threads, with a line of progress now and then.
pub fn in_parallel<T: Sync, R: Send>(
    label: &str,
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let (next, start) = (AtomicUsize::new(0), Instant::now());
    let done = Mutex::new((BTreeMap::new(), start));
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for (index, item) in indices.map_while(|index| Some((index, items.get(index)?))) {
            let result = work(item);
            let (results, last_line) = &mut *done.lock().unwrap_or_else(PoisonError::into_inner);
            results.insert(index, result);
            if results.len() == items.len() || last_line.elapsed().as_secs() >= 30 {
                eprintln!(
                    "  {label}: {}/{} in {:.1?}",
                    results.len(),
                    items.len(),
                    start.elapsed()
                );
                *last_line = Instant::now();
            }
        }
    };
    std::thread::scope(|scope| (0..jobs).for_each(|_| drop(scope.spawn(worker))));
    done.into_inner().unwrap_or_else(PoisonError::into_inner).0.into_values().collect()
}

//! Interleaved timing. Noise only ever adds time, so each side's fastest round counts.

use crate::documents::{Document, run_passes};
use crate::speed::Work;
use std::time::{Duration, Instant};

const LEAST_ROUNDS: usize = 9;
/// Long enough for the clock, and short enough to often fit between two interruptions.
const ROUND_SECONDS: f64 = 0.0005;

/// One side of a row, with its documents.
pub struct Contender<'a> {
    pub work: &'a Work,
    pub documents: Vec<Document>,
}

impl Contender<'_> {
    fn seconds_per_pass(&self, passes: usize) -> f64 {
        let start = Instant::now();
        run_passes(self.work, &self.documents, passes);
        start.elapsed().as_secs_f64() / passes as f64
    }
}

/// Each contender's best time for one document, in nanoseconds.
pub fn race(contenders: &[Contender], budget: Duration) -> Vec<f64> {
    let mut best: Vec<f64> = contenders.iter().map(|it| it.seconds_per_pass(1)).collect();
    let fastest = best.iter().copied().fold(f64::INFINITY, f64::min);
    let passes = ((ROUND_SECONDS / fastest) as usize).clamp(1, 1000);
    let start = Instant::now();
    let mut round = 0;
    while round < LEAST_ROUNDS || start.elapsed() < budget {
        for (contender, best) in contenders.iter().zip(&mut best) {
            *best = best.min(contender.seconds_per_pass(passes));
        }
        round += 1;
    }
    let per_document = |(it, best): (&Contender, f64)| best * 1e9 / it.documents.len() as f64;
    contenders.iter().zip(best).map(per_document).collect()
}

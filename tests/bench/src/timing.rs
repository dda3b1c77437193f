//! Interleaved timing. Noise only ever adds time, so the fastest round counts. A pass over a set is
//! often too long to escape interruption, so it is timed in stretches, each with its own best time.

use crate::documents::{Document, run_passes};
use crate::speed::Work;
use std::rc::Rc;
use std::time::{Duration, Instant};

const LEAST_ROUNDS: usize = 7;
/// The passes in a side's turn. The first also brings its code and data back into the caches.
const PASSES_PER_TURN: usize = 2;
/// A stretch of the fastest side: far longer than reading the clock, far shorter than a time slice.
const STRETCH_SECONDS: f64 = 50e-6;

/// One side of a row, with its documents.
pub struct Contender<'a> {
    pub work: &'a Work,
    /// Sides share them: where a copy lies in memory changes the time by more than a tenth.
    pub documents: Rc<[Document]>,
}

/// A contender's best time for each stretch of its documents.
struct Record<'a> {
    contender: &'a Contender<'a>,
    stretch: usize,
    best: Vec<Duration>,
}

impl<'a> Record<'a> {
    fn new(contender: &'a Contender<'a>, stretch: usize) -> Self {
        let best = vec![Duration::MAX; contender.documents.len().div_ceil(stretch)];
        Self { contender, stretch, best }
    }

    fn take_turn(&mut self) {
        for _ in 0..PASSES_PER_TURN {
            let stretches = self.contender.documents.chunks(self.stretch);
            for (documents, best) in stretches.zip(&mut self.best) {
                let start = Instant::now();
                run_passes(self.contender.work, documents, 1);
                *best = start.elapsed().min(*best);
            }
        }
    }

    fn seconds_per_document(&self) -> f64 {
        self.best.iter().sum::<Duration>().as_secs_f64() / self.contender.documents.len() as f64
    }
}

/// Each contender's best time for one document, in nanoseconds.
pub fn race(contenders: &[Contender], budget: Duration) -> Vec<f64> {
    let estimate = |contender| {
        let mut record = Record::new(contender, 32);
        record.take_turn();
        record.seconds_per_document()
    };
    let fastest = contenders.iter().map(estimate).fold(f64::INFINITY, f64::min);
    let stretch = (STRETCH_SECONDS / fastest).ceil().max(1.0) as usize;
    let mut records: Vec<_> = contenders.iter().map(|it| Record::new(it, stretch)).collect();
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < LEAST_ROUNDS || start.elapsed() < budget {
        records.iter_mut().for_each(Record::take_turn);
        rounds += 1;
    }
    records.iter().map(|record| record.seconds_per_document() * 1e9).collect()
}

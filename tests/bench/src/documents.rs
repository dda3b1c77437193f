//! The documents of a row, and the work done on them.

use crate::Result;
use crate::speed::Work;
use fastrand::Rng;
use schema_test_support::{files, mutate::mutate};
use serde_json::Value;
use std::hint::black_box;
use std::path::Path;

const MUTATION_ATTEMPTS: usize = 10;

/// One document, in both forms.
#[derive(Clone)]
pub struct Document {
    pub text: String,
    pub value: Value,
}

pub fn load(folder: &Path) -> Result<Vec<Document>> {
    let parse = |line: &str| Ok(Document { text: line.into(), value: serde_json::from_str(line)? });
    files::read(&folder.join("instances.jsonl"))?.lines().map(parse).collect()
}

/// For each document, the first of a few seeded mutations that `judge` refuses.
pub fn invalid_mutants(documents: &[Document], judge: &Work) -> Vec<Document> {
    let mut rng = Rng::with_seed(0);
    let mut mutant_of = |document: &Document| {
        let values = (0..MUTATION_ATTEMPTS).map(|_| mutate(&document.value, &mut rng));
        let mut mutants = values.map(|value| Document { text: value.to_string(), value });
        mutants.find(|mutant| !accepts(judge, mutant))
    };
    documents.iter().filter_map(&mut mutant_of).collect()
}

pub fn accepts(work: &Work, document: &Document) -> bool {
    match work {
        Work::Text(work) => work(black_box(&document.text)),
        Work::Value(work) => work(black_box(&document.value)),
    }
}

/// Does the work `passes` times over. Callgrind finds this function by its name.
#[inline(never)]
pub fn run_passes(work: &Work, documents: &[Document], passes: usize) {
    for _ in 0..passes {
        for document in documents {
            black_box(accepts(work, document));
        }
    }
}

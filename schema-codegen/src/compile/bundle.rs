//! The stages up to a bundle.

use super::{Job, Outcome, levels};
use crate::bundle::bundle;
use crate::diagnostic::{Finding, Level};

impl Job {
    /// The JSON of a bundle for each selector, or for the root. Its notes join the findings.
    pub fn bundles(&self, selectors: &[Option<&str>]) -> Outcome<Vec<String>> {
        let Outcome { product, mut findings, files, absent } =
            self.load_each(selectors, |loaded, nodes| {
                let (mut texts, mut notes) = (Vec::new(), Vec::new());
                for made in nodes.into_iter().map(|node| bundle(&loaded.graph, node)) {
                    texts.push(made.json);
                    notes.extend(made.notes);
                }
                levels::weigh(&mut notes, &self.options);
                super::arrange(&mut notes);
                let notes = notes.into_iter().map(|note| Finding::new(note, &loaded.sources));
                Ok((texts, Vec::from_iter(notes)))
            });
        let (texts, notes) = product.unzip();
        findings.extend(notes.into_iter().flatten());
        let product = texts.filter(|_| findings.iter().all(|it| it.level() != Level::Error));
        Outcome { product, findings, files, absent }
    }
}

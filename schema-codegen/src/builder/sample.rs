//! Documents for a user's tests.

use super::{Builder, Error};
use crate::compile::Outcome;
use crate::diagnostic::Finding;
use crate::sample::{Samples, Sampling, Source};

impl Builder {
    /// Makes documents for the schema, as `schema-codegen sample` does. It generates no code.
    ///
    /// ```
    /// use schema_codegen::{Builder, Sampling};
    ///
    /// let builder = Builder::inline("size.json", r#"{"enum": ["small", "large"]}"#);
    /// let samples = builder.sample(&Sampling::new())?;
    /// let documents: Vec<&str> = samples.documents().iter().map(|it| it.json()).collect();
    /// assert_eq!(documents, [r#""small""#, r#""large""#]);
    /// # Ok::<(), schema_codegen::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an option or the schema is wrong, or if no document is found.
    pub fn sample(&self, sampling: &Sampling) -> Result<Samples, Error> {
        self.sample_each(std::slice::from_ref(sampling))?.remove(0)
    }

    /// Like [`sample`](Self::sample) for each of several, but reads the schema only once.
    ///
    /// # Errors
    /// If an option, a selector or the schema is wrong. An inner error says that no document was found.
    pub fn sample_each(
        &self,
        samplings: &[Sampling],
    ) -> Result<Vec<Result<Samples, Error>>, Error> {
        if !self.wrong_options.is_empty() {
            let findings = self.wrong_options.iter().cloned().map(Finding::from).collect();
            return Err(Error { findings });
        }
        if samplings.is_empty() {
            return Ok(Vec::new());
        }
        let selectors: Vec<_> = samplings.iter().map(|it| it.selector.as_deref()).collect();
        let Outcome { product, findings, .. } =
            self.job().load_each(&selectors, |loaded, nodes| {
                let source = Source::new(&loaded.graph);
                let failed = |error| Error { findings: vec![Finding::new(error, &loaded.sources)] };
                let sample = |(node, sampling)| source.sample(node, sampling).map_err(failed);
                Ok(nodes.into_iter().zip(samplings).map(sample).collect())
            });
        product.ok_or(Error { findings })
    }
}

//! The schema as one document, for other tools.

use super::{Builder, Error};
use crate::compile::Outcome;
use crate::diagnostic::Finding;

impl Builder {
    /// Gives the root as one self-contained schema in draft 2020-12, as `schema-codegen bundle`
    /// does. It generates no code.
    ///
    /// ```
    /// use schema_codegen::Builder;
    ///
    /// let schema = r#"{"$schema": "http://json-schema.org/draft-07/schema#", "items": [{}]}"#;
    /// assert!(Builder::inline("pair.json", schema).bundle()?.contains("prefixItems"));
    /// # Ok::<(), schema_codegen::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an option or the schema is wrong.
    pub fn bundle(&self) -> Result<String, Error> {
        Ok(self.bundles(&[None])?.concat())
    }

    /// Like [`bundle`](Self::bundle) for each selected schema, but reads the files only once.
    ///
    /// # Errors
    /// If an option, a selector or the schema is wrong.
    pub fn bundle_each(&self, selectors: &[impl AsRef<str>]) -> Result<Vec<String>, Error> {
        self.bundles(&Vec::from_iter(selectors.iter().map(|it| Some(it.as_ref()))))
    }

    fn bundles(&self, selectors: &[Option<&str>]) -> Result<Vec<String>, Error> {
        if !self.wrong_options.is_empty() {
            let findings = self.wrong_options.iter().cloned().map(Finding::from).collect();
            return Err(Error { findings });
        }
        if selectors.is_empty() {
            return Ok(Vec::new());
        }
        let Outcome { product, findings, .. } = self.job.bundles(selectors);
        product.ok_or(Error { findings })
    }
}

//! Errors as diagnostics of miette.
//!
//! The source that miette gets is the excerpt alone, so that no line around it can show a secret.

use super::path::Readable;
use super::{Error, Errors};
use miette::{
    Diagnostic, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};
use std::fmt::Display;

/// Each error is a related diagnostic.
impl Diagnostic for Errors {
    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn Diagnostic> + 'a>> {
        Some(Box::new(self.iter().map(|error| error as &dyn Diagnostic)))
    }
}

/// An error from a file has its line as the source, and one label.
impl Diagnostic for Error {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.kind.code()))
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.source.as_ref()?.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.shown().map(|_| self as &dyn SourceCode)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let (start, excerpt) = self.shown()?;
        let path = Readable(self.instance_path.segments()).to_string();
        let label = if path.is_empty() { "here".to_owned() } else { path };
        let span = start + excerpt.marked.start..start + excerpt.marked.end;
        Some(Box::new(std::iter::once(LabeledSpan::new_primary_with_span(Some(label), span))))
    }
}

impl Error {
    /// The excerpt, and the offset at which it puts its mark where the error is in the file.
    fn shown(&self) -> Option<(usize, &super::Excerpt)> {
        let source = self.source.as_ref()?;
        let excerpt = source.excerpt.as_ref()?;
        Some((source.span.as_ref()?.start.saturating_sub(excerpt.marked.start), excerpt))
    }
}

#[doc(hidden)]
impl SourceCode for Error {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (start, excerpt) = self.shown().ok_or(MietteError::OutOfBounds)?;
        let (text, span) = (excerpt.text.as_bytes(), (start, excerpt.text.len()).into());
        let [line, column] = [self.line(), self.column()].map(|it| it.unwrap_or(1) - 1);
        Ok(Box::new(match self.printable_file() {
            Some(name) => MietteSpanContents::new_named(name, text, span, line, column, 1),
            None => MietteSpanContents::new(text, span, line, column, 1),
        }))
    }
}

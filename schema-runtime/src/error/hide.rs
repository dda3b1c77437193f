//! Takes values out of errors: those of secrets, or all of them.

use super::found::HIDDEN;
use super::wording::Piece;
use super::{Error, ErrorKind, Errors, Fact, Found, Segment, State};
use crate::data::Fault;
use crate::document::Node;
use crate::guide::Guide;
use crate::kind::Kind;
use crate::secrets::{Secrecy, Secrets};

/// In place of what a type or a function of the user's said.
const WITHHELD: &str =
    "the value was refused, for a reason that is hidden as it may quote the value";

/// Says how secret the value at a path is.
type Judge<'j> = &'j dyn Fn(&[Segment]) -> Secrecy;

impl Errors {
    /// A copy that quotes no value of the document, for logs. It keeps paths, keys, positions and
    /// what the schema asks for, and has no excerpts.
    #[must_use]
    pub fn masked(&self) -> Errors {
        let mut masked = self.clone();
        masked.iter_mut().for_each(Error::mask);
        masked
    }

    /// Without the `root` of the document, the message of a custom keyword stays as it is.
    pub(crate) fn without_secrets(mut self, guide: Guide<'_>, root: Option<Node<'_>>) -> Errors {
        self.iter_mut().for_each(|error| error.hide_secrets(guide, root));
        self
    }
}

impl Error {
    fn mask(&mut self) {
        self.hide(&|_| Secrecy::Whole, &|_, _| WITHHELD.to_owned());
        self.hide_quotes_of_syntax();
        if let Some(source) = &mut self.source {
            source.excerpt = None;
        }
    }

    pub(crate) fn hide_secrets(&mut self, guide: Guide<'_>, root: Option<Node<'_>>) {
        if guide.is_empty() {
            return;
        }
        let secrets = Secrets::of_document(guide);
        self.hide(&|path| secrets.at(path).secrecy(), &|path, message| {
            let mut values = Vec::new();
            if let Some(node) = root.and_then(|root| root.at_segments(path)) {
                secrets.at(path).values_in(node, path.len(), &mut values);
            }
            without_values(message, values)
        });
    }

    /// For an error whose value is a secret's, which a YAML alias has put in another place too.
    pub(crate) fn hide_own_value(&mut self) {
        let own = self.instance_path.0.clone();
        let judge =
            |path: &[Segment]| if path.starts_with(&own) { Secrecy::Whole } else { Secrecy::None };
        self.hide(&judge, &|_, _| WITHHELD.to_owned());
    }

    pub(crate) fn hide_quotes_of_syntax(&mut self) {
        if let ErrorKind::Syntax { message } = &mut self.kind {
            *message = without_quotes(message);
        }
    }

    /// `clean` rewrites the message of a custom keyword at a path.
    fn hide(&mut self, judge: Judge<'_>, clean: &dyn Fn(&[Segment], &str) -> String) {
        let path = self.instance_path.segments();
        let secrecy = judge(path);
        let is_about_a_key = self.key.is_some()
            && !matches!(self.kind, ErrorKind::Forbidden { .. } | ErrorKind::Not);
        if secrecy == Secrecy::Whole && !is_about_a_key {
            self.found.hide();
        }
        self.because.iter_mut().for_each(|fact| fact.hide(path, judge));
        for piece in self.wording.iter_mut().flat_map(|wording| &mut wording.0) {
            match piece {
                Piece::Value(path, found) if judge(path) == Secrecy::Whole => found.hide(),
                _ => {}
            }
        }
        if let Some(referral) = &mut self.referral {
            let source = judge(referral.source.segments());
            let may_show = |secrecy, text: &str| {
                secrecy == Secrecy::Whole
                    || secrecy == Secrecy::Inside && text.starts_with(['[', '{'])
            };
            // A value that is compared with a secret is nearly one itself.
            if may_show(secrecy, &referral.subject) || may_show(source, &referral.quoted) {
                (referral.subject, referral.quoted) = (HIDDEN.to_owned(), HIDDEN.to_owned());
            }
            if let (Fault::Missing(key, _), Secrecy::Whole) = (&mut referral.fault, source) {
                *key = HIDDEN.to_owned();
            }
        }
        match &mut self.kind {
            ErrorKind::NoMatch { alternatives } => {
                alternatives.iter_mut().flatten().for_each(|inner| inner.hide(judge, clean));
            }
            _ if secrecy == Secrecy::None => {}
            ErrorKind::NumberOutOfRange { number, .. } if secrecy == Secrecy::Whole => {
                (*number, self.found) = (HIDDEN.to_owned(), Found::Hidden(Kind::Number));
            }
            ErrorKind::Conversion { message } => *message = WITHHELD.to_owned(),
            ErrorKind::Custom { message, .. } => *message = clean(path, message),
            _ => {}
        }
    }
}

impl Fact {
    /// `path` leads to the value that the fact is told of.
    pub(crate) fn hide(&mut self, path: &[Segment], judge: Judge<'_>) {
        if let State::Is(found) = &mut self.state {
            let whole = path.iter().take(self.depth).chain(&self.path);
            if judge(&whole.cloned().collect::<Vec<_>>()) == Secrecy::Whole {
                found.hide();
            }
        }
    }
}

/// A parser's message without what it quotes, which is in backticks.
pub fn without_quotes(message: &str) -> String {
    let is_punctuation = |text: &str| text.len() <= 3 && !text.contains(char::is_alphanumeric);
    let parts = message.split('`').enumerate();
    let shown = parts.map(|(at, it)| if at % 2 == 0 || is_punctuation(it) { it } else { HIDDEN });
    shown.collect::<Vec<_>>().join("`")
}

/// Takes each value out, as it is and as JSON or Rust would escape it.
fn without_values(message: &str, values: Vec<String>) -> String {
    let spellings = values.into_iter().filter(|value| !value.is_empty()).flat_map(|value| {
        let quoted = [serde_json::Value::from(&*value).to_string(), format!("{value:?}")];
        quoted.map(|text| text[1..text.len() - 1].to_owned()).into_iter().chain([value])
    });
    let mut is_hidden = vec![false; message.len()];
    for spelling in spellings {
        for (at, found) in message.match_indices(&spelling) {
            is_hidden[at..at + found.len()].fill(true);
        }
    }
    let mut clean = String::new();
    for (at, c) in message.char_indices() {
        match is_hidden[at] {
            false => clean.push(c),
            true if at == 0 || !is_hidden[at - 1] => clean += HIDDEN,
            true => {}
        }
    }
    clean
}

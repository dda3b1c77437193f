//! One error for a union where no single branch is to blame.

use super::union::Union;
use super::{Mode, Outcome, Report};
use crate::constant::Constant;
use crate::document::{Compared, Node};
use crate::error::{Allowed, AllowedValues, Detail, Error, ErrorKind, Found, Segment};
use crate::kind::Kind;
use std::mem;

/// How many branches one tie may look into, with those of the ties within it.
const MOST_LISTS: usize = 64;
/// How many errors are kept for each alternative.
const MOST_PER_ALTERNATIVE: usize = 8;

impl<'v> Report<'v> {
    /// The values of a tag that a chain of `if` and `else` has a case for.
    pub fn tag(&mut self, at: &'static str, keys: &[&str], values: &'static [Constant]) {
        if let Some(tag) = self.subject.node.at_path(keys)
            && !Compared::new(tag).is_among(values)
            && self.mode == Mode::Collect
            && self.fault()
        {
            self.add_unknown_tag(at, keys, tag, values.to_vec());
        }
    }

    #[cold]
    pub(super) fn report_unknown_tag(&mut self, union: &Union<'v>) {
        match (union.tag, &union.tag_value) {
            (Some((keys, cases, _)), Some(tag)) => {
                self.add_unknown_tag(union.at, keys, tag.node, cases.concat())
            }
            _ => self.add(ErrorKind::Never, union.at),
        }
    }

    fn add_unknown_tag(
        &mut self,
        at: &'static str,
        keys: &[&str],
        tag: Node<'v>,
        values: Vec<Constant>,
    ) {
        let mut error = self.error(listing(values), at);
        error.instance_path.0.extend(keys.iter().map(|key| Segment::Key((*key).to_owned())));
        error.found = Found::of(tag);
        self.record(error);
        self.mark_everything();
    }

    /// If the closest branch lacks its tag, then it is only a guess, and the tag is the one error.
    #[cold]
    pub(super) fn report_missing_tag(&mut self, union: &Union<'v>, index: usize) -> bool {
        let Some((keys, ..)) = union.tag else { return false };
        if union.tag_value.is_some()
            || self.subject.node.kind() != Kind::Object
            || !self.has_lists_for(1)
        {
            return false;
        }
        let depth = self.path.len();
        let is_tag = |error: &Error| {
            let below = error.instance_path.segments().get(depth..).unwrap_or_default();
            let leads_there = (below.iter().zip(keys))
                .all(|(segment, key)| matches!(segment, Segment::Key(name) if name == key));
            leads_there
                && matches!(error.kind, ErrorKind::Required { property } if keys.get(below.len()) == Some(&property))
        };
        let Some(error) = self.errors_of(union, index).into_iter().find(is_tag) else {
            return false;
        };
        self.record(error);
        self.mark_everything();
        true
    }

    /// Reports on several equally close branches. Returns false if there are none, or too many.
    #[cold]
    pub(super) fn report_tie(&mut self, union: &Union<'v>, first: usize, rest: &[usize]) -> bool {
        if rest.is_empty() || !self.has_lists_for(1 + rest.len()) {
            return false;
        }
        let mut lists = vec![self.errors_of(union, first)];
        for index in rest {
            lists.push(self.errors_of(union, *index));
        }
        self.record_alternatives(union, lists);
        self.mark_everything();
        true
    }

    /// Bounds the work on ties within ties, which would grow exponentially.
    fn has_lists_for(&mut self, count: usize) -> bool {
        if self.list == 0 {
            self.last_list = self.lists + count + MOST_LISTS;
        }
        self.lists + count <= self.last_list
    }

    /// The errors of one branch, as if it were the whole schema.
    fn errors_of(&mut self, union: &Union<'v>, index: usize) -> Vec<Error> {
        self.lists += 1;
        self.apart(self.lists, |report| (union.branches)(report, index)).0
    }

    /// Collects the errors of a check in a list of their own.
    pub(super) fn apart(
        &mut self,
        list: usize,
        check: impl FnOnce(&mut Self),
    ) -> (Vec<Error>, Outcome) {
        let list = mem::replace(&mut self.list, list);
        let (errors, causes) = (mem::take(&mut self.errors), mem::take(&mut self.causes));
        let (closest, truncated, stopped) = (self.closest.take(), self.truncated, self.stopped);
        let worded = mem::take(&mut self.worded);
        let outcome = self.attempt(self.mode, check);
        self.worded = worded;
        (self.list, self.causes, self.closest) = (list, causes, closest);
        (self.truncated, self.stopped) = (truncated, stopped || self.fatal.is_some());
        (mem::replace(&mut self.errors, errors), outcome)
    }

    fn record_alternatives(&mut self, union: &Union<'v>, lists: Vec<Vec<Error>>) {
        let common = common_errors(&lists);
        if !common.is_empty() {
            // These need mending whichever branch was meant.
            let is_full = common.len() == crate::Errors::LIMIT && self.surplus.is_none();
            common.into_iter().for_each(|error| self.record(error));
            self.truncated |= is_full;
            self.stopped |= is_full;
            return;
        }
        let alternatives: Vec<Vec<Error>> = lists.into_iter().flat_map(flatten).collect();
        let mut error = self.error(ErrorKind::Never, union.at);
        if let Some([first]) = alternatives.first().map(Vec::as_slice)
            && alternatives
                .iter()
                .all(|list| matches!(&list[..], [e] if is_at_same_value(e, first)))
        {
            error.instance_path = first.instance_path.clone();
            error.found = first.found.clone();
        }
        error.kind = merged(&alternatives, &error).unwrap_or(ErrorKind::NoMatch { alternatives });
        self.record(error);
    }
}

fn is_at_same_value(left: &Error, right: &Error) -> bool {
    left.instance_path == right.instance_path && left.found == right.found && left.key == right.key
}

fn common_errors(lists: &[Vec<Error>]) -> Vec<Error> {
    let Some((first, rest)) = lists.split_first() else { return Vec::new() };
    let is_common = |error: &&Error| {
        let is_same = |other: &Error| {
            let is_worded = matches!(
                (&error.detail, &other.detail),
                (Detail::Words(_), _) | (_, Detail::Words(_))
            );
            other.kind == error.kind
                && (!is_worded || other.detail == error.detail)
                && is_at_same_value(other, error)
        };
        rest.iter().all(|list| list.iter().any(is_same))
    };
    first.iter().filter(is_common).cloned().collect()
}

/// The alternatives of a union within a union are alternatives of the outer one.
fn flatten(mut list: Vec<Error>) -> Vec<Vec<Error>> {
    list.truncate(MOST_PER_ALTERNATIVE);
    match list.as_mut_slice() {
        [Error { kind: ErrorKind::NoMatch { alternatives }, wording: None, .. }] => {
            mem::take(alternatives)
        }
        _ => vec![list],
    }
}

/// One `type` or `enum` error in place of several on the same value.
fn merged(alternatives: &[Vec<Error>], whole: &Error) -> Option<ErrorKind> {
    let (mut names, mut values) = (Vec::new(), Vec::new());
    for list in alternatives {
        match list.as_slice() {
            [error] if is_at_same_value(error, whole) && error.wording.is_none() => {
                match &error.kind {
                    ErrorKind::Type { expected } => {
                        names.retain(|name| !expected.contains(name));
                        names.extend(expected);
                    }
                    ErrorKind::Enum { allowed } => values.extend(allowed.constants()),
                    _ => return None,
                }
            }
            _ => return None,
        }
    }
    super::scalar::put_null_last(&mut names);
    if names.contains(&"number") {
        names.retain(|name| *name != "integer");
    }
    match (names.is_empty(), values.is_empty()) {
        (true, _) => Some(listing(values)),
        (_, true) => Some(ErrorKind::Type { expected: names }),
        _ => None,
    }
}

fn listing(values: Vec<Constant>) -> ErrorKind {
    ErrorKind::Enum { allowed: AllowedValues(Allowed::Merged(values)) }
}

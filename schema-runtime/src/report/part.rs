//! Rules of a type that stands for no schema as written, such as the enum of an object's cases.

use super::Report;
use super::condition::Reason;
use super::union::Branches;
use crate::constant::Constant;
use crate::document::Compared;
use crate::kind::Kind;

impl Report<'_> {
    /// Whether the subject is of this JSON type.
    pub fn is(&self, kind: Kind) -> bool {
        self.subject.node.kind() == kind
    }

    /// Whether the rules so far have found no fault.
    pub fn is_unexplained(&self) -> bool {
        self.fit.passes()
    }

    /// Applies the branch of the case that lists the tag's value. After those branches comes one
    /// for any other value, and one for an absent tag.
    pub fn by_tag(
        &mut self,
        keys: &'static [&'static str],
        cases: &[&[Constant]],
        branches: Branches,
    ) {
        let tag = self.subject.node.at_path(keys).map(Compared::new);
        match tag.map(|tag| cases.iter().position(|case| tag.is_among(case))) {
            Some(Some(case)) => {
                self.begin(Reason::Tag(keys));
                branches(self, case);
                self.end();
            }
            Some(None) => branches(self, cases.len()),
            None => branches(self, cases.len() + 1),
        }
    }

    /// Applies the branch of the first of `count` tests that holds, or else the one after those.
    pub fn by_test(&mut self, count: usize, tests: Branches, branches: Branches) {
        let holds = |index: &usize| self.test(|report| tests(report, *index)).fit.passes();
        let index = (0..count).find(holds).unwrap_or(count);
        branches(self, index);
    }
}

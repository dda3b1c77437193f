//! Keywords with `$data`.

use super::{Report, Step};
use crate::MAX_DEPTH;
use crate::data::{DataKeyword, DataRule, Fault, Nodes, Start, Subject, View};
use crate::document::Node;
use crate::error::{ErrorKind, InstancePath, Referral, excerpt};

impl<'v> Report<'v> {
    /// Comes first in a schema with `$data`, whose pointers need the containers around a value.
    pub fn keep_trail(&mut self) {
        self.trail.get_or_insert_default();
    }

    /// Notes the subject as the parent of what is checked next.
    #[inline]
    pub(super) fn enter_subject(&mut self) {
        if let Some(trail) = &mut self.trail {
            trail.enter(self.subject.node, self.subject.node.address());
        }
    }

    #[inline]
    pub(super) fn leave_subject(&mut self) {
        if let Some(trail) = &mut self.trail {
            trail.leave();
        }
    }

    /// Tells subjects apart. The empty keys of a `Value` share one address, but not one parent.
    pub(super) fn subject_address(&self) -> usize {
        let parent = self.trail.as_ref().and_then(|trail| trail.innermost());
        match (self.subject.node, parent) {
            (Node::Key(""), Some(parent)) => parent + 1,
            (node, _) => node.address(),
        }
    }

    /// A keyword with `$data`.
    pub fn data(&mut self, at: &'static str, rule: &'static DataRule) {
        let node = self.subject.node;
        if self.stopped || !rule.keyword.applies_to(node.kind()) {
            return;
        }
        let key = self.subject.is_key.then(|| node.text()).flatten();
        let subject = key.as_deref().map_or(Subject::Value(node), Subject::Key);
        let mut view = Nodes::default();
        view.move_to_depth(self.path.len());
        match self.trail.get_or_insert_default().judge(&mut view, rule, subject) {
            _ if view.met_depth_limit => self.abort(ErrorKind::TooDeep { limit: MAX_DEPTH }, "#"),
            Ok(()) => self.note_rule_on_container(),
            Err(fault) if fault.leaves_no_verdict() => {
                let referral = self.referral(rule, subject, fault);
                self.abort(ErrorKind::PatternLimit { pattern: None }, at);
                self.fatal.iter_mut().for_each(|error| error.referral = referral.clone());
            }
            Err(fault) => {
                if self.fault()
                    && let Some(referral) = self.referral(rule, subject, fault)
                {
                    let (keyword, source) = (rule.keyword.name(), referral.source.clone());
                    let mut error = self.error(ErrorKind::DataReference { keyword, source }, at);
                    error.referral = Some(referral);
                    self.record(error);
                }
            }
        }
    }

    fn referral(
        &mut self,
        rule: &'static DataRule,
        subject: Subject<'_, Node<'v>>,
        fault: Fault,
    ) -> Option<Box<Referral>> {
        let Report { subject: super::Subject { node, is_key }, path, trail, .. } = self;
        let way = path.iter().copied().chain(is_key.then_some(Step::Key(*node)));
        let start = rule.start.depth(path.len() + usize::from(*is_key))?;
        let (quoted, steps) = trail.as_mut()?.quote(rule, subject)?;
        let source = way.take(start).map(Step::to_segment).chain(steps).collect();
        let has_repeat = rule.keyword == DataKeyword::UniqueItems && fault == Fault::Mismatch;
        Some(Box::new(Referral {
            keyword: rule.keyword,
            source: InstancePath(source),
            is_name: matches!(rule.start, Start::NameUp(_)),
            quoted,
            subject: excerpt(*node),
            fault,
            repeat: has_repeat.then(|| node.first_repeat(path.len()).ok()?).flatten(),
        }))
    }
}

//! Keywords with `$data`.

use super::Report;
use crate::MAX_DEPTH;
use crate::data::{DataKeyword, DataRule, Fault, Nodes, Start, Subject, Target, Trail, View};
use crate::document::Node;
use crate::error::{ErrorKind, InstancePath, Referral, Segment, excerpt};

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

    /// A keyword with `$data`.
    pub fn data(&mut self, at: &'static str, rule: &'static DataRule) {
        let node = self.subject.node;
        if self.stopped || !rule.keyword.applies_to(node.kind()) {
            return;
        }
        let key = self.subject.is_key.then(|| node.text()).flatten();
        let subject = key.as_deref().map_or(Subject::Value(node), Subject::Key);
        let (mut trail, mut view) = (self.trail.take().unwrap_or_default(), Nodes::default());
        view.move_to_depth(self.path.len());
        match trail.judge(&mut view, rule, subject) {
            _ if view.met_depth_limit => self.abort(ErrorKind::TooDeep { limit: MAX_DEPTH }, "#"),
            Ok(()) => self.note_rule_on_container(),
            Err(fault) if fault.leaves_no_verdict() => {
                let referral = self.referral(&mut trail, rule, subject, fault);
                self.abort(ErrorKind::PatternLimit { pattern: None }, at);
                self.fatal.iter_mut().for_each(|error| error.referral = referral.clone());
            }
            Err(fault) => {
                if self.fault()
                    && let Some(referral) = self.referral(&mut trail, rule, subject, fault)
                {
                    let (keyword, source) = (rule.keyword.name(), referral.source.clone());
                    let mut error = self.error(ErrorKind::DataReference { keyword, source }, at);
                    error.referral = Some(referral);
                    self.record(error);
                }
            }
        }
        self.trail = Some(trail);
    }

    fn referral(
        &self,
        trail: &mut Trail<Node<'v>>,
        rule: &'static DataRule,
        subject: Subject<'_, Node<'v>>,
        fault: Fault,
    ) -> Option<Box<Referral>> {
        let (target, taken) = trail.find(&mut Nodes::default(), rule, subject)?;
        let quoted = match &target {
            Target::Place(node) => excerpt(*node),
            Target::Derived(value) => excerpt(Node::Value(value)),
        };
        let start = rule.start.depth(self.path.len() + usize::from(self.subject.is_key))?;
        let mut source: Vec<Segment> =
            self.path.iter().take(start).map(|step| step.to_segment()).collect();
        source.extend(
            (start > self.path.len()).then(|| super::Step::Key(self.subject.node).to_segment()),
        );
        source.extend(rule.path[..taken].iter().map(|(key, index)| {
            index.map_or_else(|| Segment::Key((*key).to_owned()), Segment::Index)
        }));
        let repeat = (rule.keyword == DataKeyword::UniqueItems)
            .then(|| self.subject.node.first_repeat(self.path.len()).ok().flatten());
        Some(Box::new(Referral {
            keyword: rule.keyword,
            source: InstancePath(source),
            is_name: matches!(rule.start, Start::NameUp(_)),
            quoted,
            subject: excerpt(self.subject.node),
            fault,
            repeat: repeat.flatten(),
        }))
    }
}

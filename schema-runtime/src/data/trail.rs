//! The containers around the value that is being looked at, each with what was looked up in it.

use super::operand::Operand;
use super::pointer::{Listener, Target, follow, follow_scalar};
use super::{DataRule, Fault, Nodes, Start, View};
use crate::document::Node;
use crate::error::{Segment, excerpt};
use serde_json::Value;

/// What a rule tests.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'k, At> {
    Value(At),
    /// A key of the innermost container, under `propertyNames`.
    Key(&'k str),
}

pub(crate) struct Trail<At> {
    /// The root first. Those past `open` were left, and serve again if their container is next.
    frames: Vec<Frame<At>>,
    open: usize,
    scratch: Vec<u8>,
}

struct Frame<At> {
    at: At,
    address: usize,
    /// For the rules whose pointers start here. A list of items thus looks each up once.
    operands: Vec<(&'static DataRule, Operand)>,
    /// The same for the messages of those that have failed.
    quotes: Vec<(&'static DataRule, Quote)>,
    /// The key or index of each child, sorted by address. Filled when a `#` first asks.
    names: Vec<(usize, Value)>,
}

/// What a pointer finds, in short, and the steps from its start to there.
pub(crate) type Quote = (String, Vec<Segment>);

impl<At> Default for Trail<At> {
    fn default() -> Self {
        Trail { frames: Vec::new(), open: 0, scratch: Vec::new() }
    }
}

impl<At: Copy> Trail<At> {
    /// Returns false if the container is the innermost already, and so must not be left.
    pub fn enter(&mut self, at: At, address: usize) -> bool {
        if self.innermost() == Some(address) {
            return false;
        }
        match self.frames.get_mut(self.open) {
            Some(frame) if frame.address == address => {}
            Some(frame) => {
                (frame.at, frame.address) = (at, address);
                frame.operands.clear();
                frame.quotes.clear();
                frame.names.clear();
            }
            None => self.frames.push(Frame {
                at,
                address,
                operands: vec![],
                quotes: vec![],
                names: vec![],
            }),
        }
        self.open += 1;
        true
    }

    pub fn leave(&mut self) {
        self.open -= 1;
    }

    /// Leaves all but the outermost `depth` containers, and returns those that it left.
    pub fn leave_to(&mut self, depth: usize) -> Vec<At> {
        let depth = depth.min(self.open);
        let left = depth..std::mem::replace(&mut self.open, depth);
        self.frames[left].iter().map(|frame| frame.at).collect()
    }

    /// The address of the container that was entered last.
    pub fn innermost(&self) -> Option<usize> {
        self.frames[..self.open].last().map(|frame| frame.address)
    }

    /// How many containers lie around the subject. It may have been entered itself.
    fn depth_of<V: View<Place = At>>(&self, subject: Subject<'_, At>) -> usize {
        let is_entered =
            matches!(subject, Subject::Value(at) if self.innermost() == Some(V::address_of(at)));
        self.open - usize::from(is_entered)
    }

    pub fn judge<V: View<Place = At>>(
        &mut self,
        view: &mut V,
        rule: &'static DataRule,
        subject: Subject<'_, At>,
    ) -> Result<(), Fault> {
        let depth = self.depth_of::<V>(subject);
        let Some(start) = rule.start.depth(depth) else { return Ok(()) };
        let own;
        let operand = if start == depth {
            own = self.operand(view, rule, subject);
            &own
        } else {
            let kept = &self.frames[start].operands;
            let next = kept.len();
            let position = kept.iter().position(|(known, _)| std::ptr::eq(*known, rule));
            if position.is_none() {
                let operand = self.operand(view, rule, subject);
                self.frames[start].operands.push((rule, operand));
            }
            &self.frames[start].operands[position.unwrap_or(next)].1
        };
        match subject {
            Subject::Value(at) => operand.test(rule.keyword, view, at, &mut self.scratch),
            Subject::Key(key) => {
                operand.test(rule.keyword, &mut Nodes::default(), Node::Key(key), &mut self.scratch)
            }
        }
    }

    fn operand<V: View<Place = At>>(
        &mut self,
        view: &mut V,
        rule: &DataRule,
        subject: Subject<'_, At>,
    ) -> Operand {
        let depth = view.move_to_depth(0);
        let operand = match self.find(view, rule, subject, &mut |_, _| {}) {
            Some(Target::Place(at)) => Operand::of(rule, view, at),
            Some(Target::Derived(value)) => {
                Operand::of(rule, &mut Nodes::default(), Node::Value(&value))
            }
            None => Operand::Lax,
        };
        view.move_to_depth(depth);
        operand
    }

    /// What the rule's pointer finds. It moves the view's depth.
    fn find<V: View<Place = At>>(
        &mut self,
        view: &mut V,
        rule: &DataRule,
        subject: Subject<'_, At>,
        listener: Listener<'_>,
    ) -> Option<Target<At>> {
        let depth = self.depth_of::<V>(subject);
        let (start, wants_name) =
            (rule.start.depth(depth)?, matches!(rule.start, Start::NameUp(_)));
        let at = match subject {
            _ if start < depth => self.frames[start].at,
            Subject::Value(at) => at,
            Subject::Key(_) if wants_name => return None,
            Subject::Key(key) => return follow_scalar(Node::Key(key), rule.path, listener),
        };
        if !wants_name {
            return follow(view, at, start, rule.path, listener);
        }
        let parent = start.checked_sub(1)?;
        view.move_to_depth(parent);
        self.frames[parent].name_of(view, at).map(Target::Derived)
    }
}

impl<'v> Trail<Node<'v>> {
    pub fn quote(
        &mut self,
        rule: &'static DataRule,
        subject: Subject<'_, Node<'v>>,
    ) -> Option<Quote> {
        let depth = self.depth_of::<Nodes<'v>>(subject);
        let start = rule.start.depth(depth)?;
        let mut kept = self.frames[..depth].get(start).into_iter().flat_map(|frame| &frame.quotes);
        if let Some((_, quote)) = kept.find(|(known, _)| std::ptr::eq(*known, rule)) {
            return Some(quote.clone());
        }
        let mut steps = Vec::new();
        let mut note = |key: &str, index: Option<usize>| {
            steps.push(index.map_or_else(|| Segment::Key(key.to_owned()), Segment::Index));
        };
        let quote = match self.find(&mut Nodes::default(), rule, subject, &mut note)? {
            Target::Place(node) => (excerpt(node), steps),
            Target::Derived(value) => (excerpt(Node::Value(&value)), steps),
        };
        if let Some(frame) = self.frames[..depth].get_mut(start) {
            frame.quotes.push((rule, quote.clone()));
        }
        Some(quote)
    }
}

impl<At: Copy> Frame<At> {
    fn name_of<V: View<Place = At>>(&mut self, view: &mut V, child: At) -> Option<Value> {
        let names = &mut self.names;
        if names.is_empty() {
            view.children(self.at, |_, key, at| {
                names.push((V::address_of(at), key.map_or(names.len().into(), Value::from)));
            });
            names.sort_unstable_by_key(|(address, _)| *address);
        }
        let position = names.binary_search_by_key(&V::address_of(child), |(address, _)| *address);
        position.ok().map(|position| names[position].1.clone())
    }
}

impl Start {
    /// The depth of the value where the pointer starts, given the subject's. `None` above the root.
    pub(crate) fn depth(self, of_subject: usize) -> Option<usize> {
        match self {
            Start::Root => Some(0),
            Start::Up(levels) | Start::NameUp(levels) => of_subject.checked_sub(levels),
        }
    }
}

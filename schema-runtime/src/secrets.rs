//! Which values of a document are secret: those whose schema is `writeOnly` or a `password`.
//!
//! In an invalid document nobody knows which case was meant, so a value is secret if any is.

use crate::document::Node;
use crate::error::Segment;
use crate::guide::{Child, Guide, NOWHERE, Way};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Secrecy {
    None,
    /// Some value inside it may be secret.
    Inside,
    Whole,
}

/// What `Debug` of a generated type prints for a secret.
#[derive(Clone, Copy)]
pub struct Hidden;

impl std::fmt::Debug for Hidden {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(crate::error::HIDDEN)
    }
}

/// What the schema says of one place in a document.
#[derive(Clone)]
pub(crate) struct Secrets<'g> {
    guide: Guide<'g>,
    stops: BTreeSet<usize>,
    is_whole: bool,
}

impl<'g> Secrets<'g> {
    pub fn of_document(guide: Guide<'g>) -> Self {
        Secrets::at_stops(guide, guide.starts.to_vec())
    }

    fn at_stops(guide: Guide<'g>, mut pending: Vec<usize>) -> Self {
        let mut secrets = Secrets { guide, stops: BTreeSet::new(), is_whole: false };
        while let Some(stop) = pending.pop() {
            if secrets.stops.insert(stop) {
                for way in guide.ways(stop) {
                    match way {
                        Way::Secret => secrets.is_whole = true,
                        Way::Also(next) => pending.push(*next),
                        _ => {}
                    }
                }
            }
        }
        secrets
    }

    pub fn secrecy(&self) -> Secrecy {
        match (self.is_whole, self.stops.is_empty()) {
            (true, _) => Secrecy::Whole,
            (false, false) => Secrecy::Inside,
            (false, true) => Secrecy::None,
        }
    }

    pub fn of_child(&self, child: Child<'_>) -> Self {
        if self.is_whole {
            return self.clone();
        }
        let mut next = Vec::new();
        self.stops.iter().for_each(|stop| self.guide.step(*stop, child, |it| next.push(it)));
        Secrets::at_stops(self.guide, next)
    }

    pub fn at<'p>(&self, path: impl IntoIterator<Item = &'p Segment>) -> Self {
        path.into_iter().fold(self.clone(), |outer, segment| outer.of_child(Child::of(segment)))
    }

    /// The secret strings and numbers in the value at this place, which lies `depth` containers down.
    pub fn values_in(&self, node: Node<'_>, depth: usize, found: &mut Vec<String>) {
        if self.secrecy() == Secrecy::None || depth > crate::MAX_DEPTH {
            return;
        }
        if self.is_whole {
            found.extend(node.text().map(Into::into));
            found.extend(node.number().map(|_| node.value().to_string()));
        }
        for (index, item) in node.items().into_iter().flatten().enumerate() {
            self.of_child(Child::Item(index)).values_in(item, depth + 1, found);
        }
        node.members().inspect(|members| {
            members.visit(|_, key, value| {
                let inner = self.of_child(Child::Member(&key.text().unwrap_or_default()));
                inner.values_in(value, depth + 1, found);
                true
            });
        });
    }
}

/// What is known of secrets where a document has no structure to go by, or not the right one.
pub(crate) struct SecretKeys {
    /// The last declared key on the way to each secret.
    pub names: Vec<&'static str>,
    /// The same for the patterns that keys match.
    pub patterns: Vec<usize>,
    /// Whether there is a secret with no declared key on the way to it.
    pub has_nameless: bool,
}

impl SecretKeys {
    pub fn of(guide: Guide<'_>) -> SecretKeys {
        // The stops that lead to a secret without passing a declared key.
        let mut is_near = vec![false; guide.stops.len()];
        let leads_on = |way: &Way, is_near: &[bool]| match *way {
            Way::Secret => true,
            Way::Also(next)
            | Way::OtherKeys(next)
            | Way::Item(_, next)
            | Way::ItemsFrom(_, next) => is_near[next],
            _ => false,
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (stop, ways) in guide.stops.iter().enumerate().rev() {
                if !is_near[stop] && ways.iter().any(|way| leads_on(way, &is_near)) {
                    (is_near[stop], has_grown) = (true, true);
                }
            }
        }
        let names = guide.stops.iter().copied().flatten().filter_map(|way| match *way {
            Way::Key(key, next) if next != NOWHERE && is_near[next] => Some(key),
            _ => None,
        });
        let patterns = guide.stops.iter().copied().flatten().filter_map(|way| match *way {
            Way::Pattern(id, next) if is_near[next] => Some(id),
            _ => None,
        });
        SecretKeys {
            patterns: patterns.collect(),
            names: names.collect(),
            has_nameless: guide.starts.iter().any(|start| is_near[*start]),
        }
    }
}

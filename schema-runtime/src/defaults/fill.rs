//! Puts defaults into a document, and takes back those that make it invalid.
//!
//! They go in by waves, since one default can decide which others apply. A wave that the schema
//! refuses is halved until the defaults at fault are found.

use super::offers::{Gap, Reached, gaps};
use crate::constant::Constant;
use crate::error::Segment;
use crate::guide::{Guide, Way};
use serde_json::{Map, Value};
use std::collections::HashSet;

/// Defaults that bring each other back only under conditions could go on until memory is full.
const MOST_WAVES: usize = 1024;
const MOST_ADDED: usize = 1 << 22;
/// How many waves may follow a default that is not valid by itself.
const MOST_CONSEQUENCES: usize = 4;
/// How many defaults of such a wave are each tried alone.
const MOST_TRIED_ALONE: usize = 32;

#[derive(Clone)]
struct Addition {
    object: Vec<Segment>,
    key: &'static str,
    value: Constant,
}

/// Additions that are valid only together.
type Group = Vec<Addition>;

/// A value with what its schema says of it.
struct Scope<'s> {
    guide: Guide<'s>,
    value: &'s mut Value,
    stops: &'s [Reached],
    is_valid: &'s dyn Fn(&Value) -> bool,
}

/// It ends only when no default can be added, so a second run adds none.
pub(super) fn fill(guide: Guide<'_>, value: &mut Value, is_valid: &dyn Fn(&Value) -> bool) {
    let stops: Vec<Reached> = guide.starts.iter().map(|stop| (*stop, 0)).collect();
    let mut document = Scope { guide, value, stops: &stops, is_valid };
    let (mut refused, mut may_retry, mut added) = (HashSet::new(), false, 0);
    for _ in 0..MOST_WAVES {
        let mut gaps = gaps(guide, document.value, &stops);
        for gap in gaps.iter_mut().filter(|_| !refused.is_empty()) {
            gap.offers.retain(|offer| !refused.contains(&(gap.path.clone(), offer.key)));
        }
        let wave = first_wave(gaps);
        if wave.is_empty() && !std::mem::take(&mut may_retry) || added > MOST_ADDED {
            return;
        }
        if wave.is_empty() {
            // What was added since may have made room for them.
            refused.clear();
            continue;
        }
        let kept = document.add_wave(&wave);
        added += kept;
        let left_out = additions(&wave).filter(|it| !document.has(it));
        refused.extend(left_out.map(|it| (it.object, it.key)));
        may_retry |= kept > 0 && !refused.is_empty();
    }
}

fn first_wave(mut gaps: Vec<Gap>) -> Vec<Gap> {
    let turn = gaps.iter().flat_map(|gap| &gap.offers).map(|offer| offer.turn()).min();
    gaps.iter_mut().for_each(|gap| gap.offers.retain(|offer| Some(offer.turn()) == turn));
    gaps.retain(|gap| !gap.offers.is_empty());
    gaps
}

fn additions(gaps: &[Gap]) -> impl Iterator<Item = Addition> {
    gaps.iter().flat_map(|gap| {
        let offers = gap.offers.iter();
        offers.map(|offer| Addition {
            object: gap.path.clone(),
            key: offer.key,
            value: offer.value,
        })
    })
}

fn inside<'v>(value: &'v mut Value, path: &[Segment]) -> Option<&'v mut Value> {
    path.iter().try_fold(value, |value, segment| match segment {
        Segment::Key(key) => value.get_mut(key),
        Segment::Index(index) => value.get_mut(index),
    })
}

impl Scope<'_> {
    /// Gives how many members it has added.
    fn add_wave(&mut self, wave: &[Gap]) -> usize {
        let was_valid = (self.is_valid)(self.value);
        let all = self.add(additions(wave));
        if (self.is_valid)(self.value) {
            return all.len();
        }
        self.take_back(&all);
        // Most defaults are refused by their own object, which is much quicker to judge.
        let groups: Vec<Group> = wave.iter().flat_map(|gap| self.fitting(gap)).collect();
        match was_valid {
            true => self.sift(&groups).iter().map(Vec::len).sum(),
            false => self.add(groups.into_iter().flatten()).len(),
        }
    }

    /// What the object of a gap accepts, whatever lies around it. Nothing is added yet.
    fn fitting(&mut self, gap: &Gap) -> Vec<Group> {
        let guide = self.guide;
        let Some(value) = inside(self.value, &gap.path) else { return Vec::new() };
        let ways = gap.stops.iter().flat_map(|(stop, _)| guide.ways(*stop));
        let tests =
            ways.filter_map(|way| if let Way::Valid(test) = way { Some(*test) } else { None });
        let passed: Vec<usize> = tests.filter(|test| (guide.passes)(*test, value)).collect();
        let is_valid = |value: &Value| passed.iter().all(|test| (guide.passes)(*test, value));
        let mut object = Scope { guide, value, stops: &gap.stops, is_valid: &is_valid };

        let own = additions(std::slice::from_ref(gap));
        let singles: Vec<Group> =
            own.map(|it| vec![Addition { object: Vec::new(), ..it }]).collect();
        let mut groups = object.sift(&singles);
        object.take_back(&groups.concat());
        for addition in groups.iter_mut().flatten() {
            addition.object.splice(..0, gap.path.iter().cloned());
        }
        groups
    }

    /// Adds the groups that leave the value valid, and gives them.
    fn sift(&mut self, groups: &[Group]) -> Vec<Group> {
        let mut added = self.add(groups.iter().flatten().cloned());
        if (self.is_valid)(self.value) {
            return groups.to_vec();
        }
        if groups.len() == 1 && self.complete(&mut added) {
            return vec![added];
        }
        self.take_back(&added);
        if groups.len() <= 1 {
            return Vec::new();
        }
        let (first, second) = groups.split_at(groups.len() / 2);
        let mut kept = self.sift(first);
        kept.extend(self.sift(second));
        kept
    }

    /// Adds further defaults until the value is valid again. A tag's case may require a member that
    /// has a default, and so may a default that is an object.
    fn complete(&mut self, added: &mut Group) -> bool {
        let Some(around) = added.first().map(|first| first.object.clone()) else { return false };
        for _ in 0..MOST_CONSEQUENCES {
            let mut gaps = gaps(self.guide, self.value, self.stops);
            gaps.retain(|gap| gap.path.starts_with(&around) || around.starts_with(&gap.path));
            let next: Vec<Addition> = additions(&gaps).collect();
            // One of them may be what is needed, and another refused for a reason of its own.
            let singles = next.chunks(1).take(MOST_TRIED_ALONE);
            for tried in singles.chain((next.len() > 1).then_some(&next[..])) {
                let more = self.add(tried.iter().cloned());
                if !more.is_empty() && (self.is_valid)(self.value) {
                    added.extend(more);
                    return true;
                }
                self.take_back(&more);
            }
            let more = self.add(additions(&first_wave(gaps)));
            if more.is_empty() {
                break;
            }
            added.extend(more);
        }
        false
    }

    fn object(&mut self, addition: &Addition) -> Option<&mut Map<String, Value>> {
        inside(self.value, &addition.object)?.as_object_mut()
    }

    fn has(&mut self, addition: &Addition) -> bool {
        self.object(addition).is_some_and(|object| object.contains_key(addition.key))
    }

    /// Gives those whose member was absent.
    fn add(&mut self, additions: impl Iterator<Item = Addition>) -> Group {
        let is_added = |addition: &Addition| {
            let object = self.object(addition).filter(|object| !object.contains_key(addition.key));
            object.map(|it| it.insert(addition.key.to_owned(), addition.value.to_value())).is_some()
        };
        additions.filter(is_added).collect()
    }

    fn take_back(&mut self, added: &[Addition]) {
        for addition in added.iter().rev() {
            self.object(addition).and_then(|object| object.remove(addition.key));
        }
    }
}

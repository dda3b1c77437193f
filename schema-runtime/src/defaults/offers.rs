//! The defaults that a schema offers for the absent members of a document, as it now stands.

use crate::constant::Constant;
use crate::error::Segment;
use crate::guide::{Branch, Child, Guide, NOWHERE, Standing, Way};
use serde_json::Value;
use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

/// A default is left out if the defaults inside it, and inside those, come to more values.
const MOST_EXPANDED: usize = 10_000;

/// A stop of the guide, and how many conditions lie on the way to it.
pub(super) type Reached = (usize, usize);

#[derive(Clone)]
pub(super) struct Offer {
    pub key: &'static str,
    pub value: Constant,
    standing: Standing,
    conditions: usize,
    /// The stop that has it.
    stop: usize,
}

impl Offer {
    /// What decides a condition is filled in before what that condition brings.
    pub fn turn(&self) -> (usize, bool) {
        (self.conditions, self.standing == Standing::Plain)
    }

    /// The default of a case goes before that of the object, unless it is the tag of that case.
    fn goes_before(&self, other: &Offer) -> bool {
        match (self.standing, other.standing) {
            (Standing::OwnTag, Standing::OwnTag) => self.conditions < other.conditions,
            (Standing::OwnTag, _) => false,
            (_, Standing::OwnTag) => true,
            _ => self.conditions > other.conditions,
        }
    }
}

/// An object that lacks members with defaults.
pub(super) struct Gap {
    pub path: Vec<Segment>,
    /// The stops that its container has for it.
    pub stops: Vec<Reached>,
    pub offers: Vec<Offer>,
}

/// The gaps in a value, outermost first.
pub(super) fn gaps(guide: Guide<'_>, value: &Value, stops: &[Reached]) -> Vec<Gap> {
    let mut gaps = Vec::new();
    visit(guide, value, stops, &mut Vec::new(), &mut |path, stops, applying, mut offers| {
        offers.retain(|offer| {
            let mut budget = MOST_EXPANDED;
            ends(guide, offer, applying, &mut Vec::new(), &mut budget)
        });
        if !offers.is_empty() {
            gaps.push(Gap { path: path.to_vec(), stops: stops.to_vec(), offers });
        }
    });
    gaps
}

/// Takes the path of an object, its stops, all that apply through those, and what they offer.
type Found<'f> = &'f mut dyn FnMut(&[Segment], &[Reached], &[Reached], Vec<Offer>);

fn visit(
    guide: Guide<'_>,
    value: &Value,
    stops: &[Reached],
    path: &mut Vec<Segment>,
    found: Found<'_>,
) {
    if path.len() >= crate::MAX_DEPTH {
        return;
    }
    let applying = applying(guide, value, stops);
    if value.is_object() {
        found(path, stops, &applying, offers(guide, value, &applying));
    }
    let members = value.as_object().into_iter().flatten().map(|(key, it)| (Child::Member(key), it));
    let items = value.as_array().into_iter().flatten().enumerate();
    for (child, inner) in members.chain(items.map(|(index, it)| (Child::Item(index), it))) {
        let is_container = inner.is_object() || inner.is_array();
        let stops = if is_container { of_child(guide, &applying, child) } else { Vec::new() };
        if !stops.is_empty() {
            path.push(match child {
                Child::Member(key) => Segment::Key(key.to_owned()),
                Child::Item(index) => Segment::Index(index),
            });
            visit(guide, inner, &stops, path, found);
            path.pop();
        }
    }
}

fn of_child(guide: Guide<'_>, applying: &[Reached], child: Child<'_>) -> Vec<Reached> {
    let mut stops = Vec::new();
    for (stop, conditions) in applying {
        guide.step(*stop, child, |next| stops.push((next, *conditions)));
    }
    stops
}

/// These stops and all that apply to the same value through them, outermost first.
fn applying(guide: Guide<'_>, value: &Value, stops: &[Reached]) -> Vec<Reached> {
    let (mut found, mut pending) = (Vec::new(), VecDeque::from(stops.to_vec()));
    let mut seen = std::collections::BTreeSet::from([NOWHERE]);
    while let Some((stop, conditions)) = pending.pop_front() {
        if !seen.insert(stop) {
            continue;
        }
        found.push((stop, conditions));
        pending.extend(guide.ways(stop).iter().filter_map(|way| {
            let next = match *way {
                Way::Also(next) => return Some((next, conditions)),
                Way::If(test, then, _) if (guide.passes)(test, value) => then,
                Way::If(_, _, otherwise) => otherwise,
                Way::Has(key, next) => value.get(key).map(|_| next)?,
                Way::Branches(branches) => branch(guide, value, branches)?,
                _ => return None,
            };
            Some((next, conditions + 1))
        }));
    }
    found
}

/// The branch that the value is read as. Without a tag, that is the one whose tag has a default.
fn branch(guide: Guide<'_>, value: &Value, branches: &[Branch]) -> Option<usize> {
    let fit = |branch: &&Branch| {
        let known = branch.keys.iter().filter(|key| value.get(**key).is_some()).count();
        let supplies_tag = branch.own_tags.iter().any(|key| value.get(*key).is_none());
        Reverse((known, supplies_tag))
    };
    let passing = branches.iter().filter(|branch| (guide.passes)(branch.test, value));
    passing.min_by_key(fit).map(|branch| branch.stop)
}

fn offers(guide: Guide<'_>, object: &Value, applying: &[Reached]) -> Vec<Offer> {
    let (mut offers, mut positions) = (Vec::<Offer>::new(), BTreeMap::new());
    for &(stop, conditions) in applying {
        for way in guide.ways(stop) {
            let Way::Default(key, value, standing) = *way else { continue };
            if object.get(key).is_some() {
                continue;
            }
            let offer = Offer { key, value, standing, conditions, stop };
            let position = *positions.entry(key).or_insert(offers.len());
            match offers.get_mut(position) {
                Some(other) if offer.goes_before(other) => *other = offer,
                Some(_) => {}
                None => offers.push(offer),
            }
        }
    }
    offers
}

/// False for a default that brings itself back, as `{"parent": {"$ref": "#", "default": {}}}` does,
/// and for one that grows past the budget. `open` holds the defaults around it.
fn ends(
    guide: Guide<'_>,
    offer: &Offer,
    applying: &[Reached],
    open: &mut Vec<(usize, &'static str)>,
    budget: &mut usize,
) -> bool {
    *budget = budget.saturating_sub(1);
    if let Some(position) = open.iter().position(|outer| *outer == (offer.stop, offer.key)) {
        // A cycle further in is left out when its own turn comes.
        return position > 0;
    }
    if *budget == 0 || open.len() >= crate::MAX_DEPTH / 4 {
        return false;
    }
    if !offer.value.kind().is_container() {
        return true;
    }
    let (stops, mut has_end) = (of_child(guide, applying, Child::Member(offer.key)), true);
    open.push((offer.stop, offer.key));
    visit(guide, &offer.value.to_value(), &stops, &mut Vec::new(), &mut |_, _, applying, inner| {
        has_end = has_end && inner.iter().all(|offer| ends(guide, offer, applying, open, budget));
    });
    open.pop();
    has_end
}

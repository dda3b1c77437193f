//! Deciders by which keys are there: groups of keys, of which an object has at most one.
//!
//! They are found by what the rules allow. So `oneOf: [{required: [a]}, {required: [b]}]` gives the
//! same as `if: {required: [a]}, then: {not: {required: [b]}}, else: {required: [b]}`.

use super::Scope;
use super::cells::{Presence, View};
use super::deciders::{By, Column, Decider, Outcome};
use crate::analyze::{Atom, Key, SchemaId, Term, TermId, distinct, group_by};
use crate::edition;
use crate::lower::Lowerer;

impl Lowerer<'_, '_> {
    /// `untagged` are those of the rules that ask about no tag.
    pub(super) fn key_deciders(
        &mut self,
        view: &View,
        rules: &[TermId],
        untagged: &[TermId],
        scope: &Scope,
    ) -> Vec<Decider> {
        let takes_one = self.takes_one_more_key(view);
        let (all, few) = (
            self.excludable_keys(view, rules, takes_one, scope),
            self.excludable_keys(view, untagged, takes_one, scope),
        );
        let mut deciders = Vec::new();
        // The cases of a tag make keys exclude each other too, which can blur the groups.
        for (keys, most) in [(&all, edition::SEARCHED_KEYS), (&few, edition::PRESENCE_KEYS)] {
            if deciders.is_empty()
                && keys.len() <= most
                && (few != all || most == edition::PRESENCE_KEYS)
            {
                deciders = self.deciders_among(view, keys, takes_one, *keys == few);
            }
        }
        deciders.retain(|decider| !scope.decided.contains(&decider.by));
        deciders
    }

    fn deciders_among(
        &mut self,
        view: &View,
        keys: &[Key],
        takes_one: bool,
        may_mark: bool,
    ) -> Vec<Decider> {
        let rivals = self.rivals(view, keys);
        let (mut deciders, mut is_placed) = (Vec::new(), vec![false; keys.len()]);
        for start in 0..keys.len() {
            let near = rivals[start].iter().flat_map(|rival| rivals[*rival].iter().chain([rival]));
            let mut all = distinct(near.copied().chain([start]));
            all.sort_unstable();
            if all.iter().any(|it| std::mem::replace(&mut is_placed[*it], true)) {
                continue;
            }
            // Keys with the same rivals are one group, and each must exclude every other group.
            let groups = group_by(all.iter().map(|index| (&rivals[*index], keys[*index])));
            let is_clean = |(rivals, own): &(&Vec<usize>, Vec<Key>)| {
                rivals.len() + own.len() == all.len() && rivals.iter().all(|it| all.contains(it))
            };
            if groups.iter().all(is_clean) && (groups.len() > 1 || takes_one) {
                let groups = Vec::from_iter(groups.into_iter().map(|(_, keys)| keys));
                deciders.extend(self.key_decider(view, &groups));
            } else if may_mark {
                deciders.extend(self.marker_decider(view, keys, &all, &rivals));
            }
        }
        deciders
    }

    /// Where the keys at the positions `all` form no groups, some that all exclude each other decide:
    /// those of which an object needs one, or else those that have a part in every exclusion.
    fn marker_decider(
        &mut self,
        view: &View,
        keys: &[Key],
        all: &[usize],
        rivals: &[Vec<usize>],
    ) -> Option<Decider> {
        let mut strongest = all.to_vec();
        strongest.sort_by_key(|key| std::cmp::Reverse(rivals[*key].len()));
        let around = |first: &usize| {
            let mut markers = vec![*first];
            for key in &strongest {
                markers.extend(
                    markers.iter().all(|marker| rivals[*key].contains(marker)).then_some(*key),
                );
            }
            markers.sort_unstable();
            markers
        };
        let mut choices = distinct(strongest.iter().take(edition::COMPARED_BRANCHES).map(around));
        choices.retain(|markers| markers.len() > 1);
        let is_needed = |markers: &&Vec<usize>| {
            markers
                .iter()
                .try_fold(view.term, |term, it| self.with_presence(term, keys[*it], false))
                .is_none()
        };
        let explains_all = |markers: &&Vec<usize>| {
            all.iter().all(|key| {
                markers.contains(key) || rivals[*key].iter().all(|it| markers.contains(it))
            })
        };
        let markers = choices.iter().find(is_needed).or(choices.iter().find(explains_all))?;
        self.key_decider(view, &Vec::from_iter(markers.iter().map(|it| vec![keys[*it]])))
    }

    /// The term with each rule that asks for nothing but keys, and repeats their types, cut down to that.
    pub(super) fn without_repeated_types(&mut self, term: TermId) -> TermId {
        let (view, mut parts) = (self.view(term), self.logic.conjuncts(term));
        for rule in parts.iter_mut().filter(|part| view.rules.contains(part)) {
            let keys = self.logic.declared_keys(&[*rule]);
            if keys.iter().all(|key| view.declared.contains(key))
                && !view.broad_rules.contains(rule)
            {
                let bare = self.logic.without_known_members(*rule, &view.facts);
                *rule = if self.logic.is_about_presence(bare) { bare } else { *rule };
            }
        }
        self.logic.all(parts)
    }

    /// Whether `maxProperties` leaves room for just one key beside the required ones.
    pub(super) fn takes_one_more_key(&self, view: &View) -> bool {
        let most = Atom::MaxSize(view.facts.required.len() as u64 + 1);
        view.facts.rest.iter().any(|fact| self.logic.as_atom(*fact) == Some(&most))
    }

    /// In the order in which they are declared, and else by name: that of the rules must not count.
    fn excludable_keys(
        &mut self,
        view: &View,
        rules: &[TermId],
        takes_one: bool,
        scope: &Scope,
    ) -> Vec<Key> {
        let can_exclude = |part: TermId| {
            !matches!(
                self.logic.peek(part),
                Term::All(_)
                    | Term::Any(_)
                    | Term::If(_)
                    | Term::Atom(Atom::Has(_) | Atom::Property(..))
            )
        };
        let mut keys = match () {
            () if takes_one => view.keys.clone(),
            () if !self.logic.subterms(rules).into_iter().any(can_exclude) => return Vec::new(),
            () if rules.iter().any(|rule| view.broad_rules.contains(rule)) => view.keys.clone(),
            () => self.logic.mentioned_keys(rules),
        };
        keys.retain(|key| scope.has(*key) && !view.facts.required.contains(key));
        if keys.len() <= edition::PRESENCE_KEYS {
            keys.retain(|key| {
                matches!(
                    self.rough_cell(view, *key).presence,
                    Presence::Optional | Presence::Unknown
                )
            });
            keys.sort_by_cached_key(|key| {
                let declared = view.facts.keys.iter().position(|it| it == key);
                (declared.unwrap_or(usize::MAX), self.logic.name(*key).to_owned())
            });
        }
        keys
    }

    /// For each key, the positions of those that cannot be there with it.
    fn rivals(&mut self, view: &View, keys: &[Key]) -> Vec<Vec<usize>> {
        let mut rivals = vec![Vec::new(); keys.len()];
        for (index, key) in keys.iter().enumerate() {
            let Some(term) = self.with_presence(view.term, *key, true) else { continue };
            let view = self.view(term);
            for (position, other) in keys.iter().enumerate().filter(|(_, other)| *other != key) {
                let is_searched = keys.len() <= edition::SEARCHED_KEYS && position > index;
                if self.rough_cell(&view, *other).presence == Presence::Forbidden
                    || is_searched
                        && !self
                            .with_presence(term, *other, true)
                            .is_some_and(|both| self.can_be_met(both, keys))
                {
                    rivals[index].push(position);
                    rivals[position].push(index);
                }
            }
        }
        for own in &mut rivals {
            own.sort_unstable();
            own.dedup();
        }
        rivals
    }

    fn with_presence(&mut self, term: TermId, key: Key, is_present: bool) -> Option<TermId> {
        let fact = if is_present { self.logic.has(key) } else { self.logic.lacks(key) };
        let term = self.logic.all([term, fact]);
        self.if_possible(term)
    }

    /// Whether some choice of these keys leaves the term possible.
    fn can_be_met(&mut self, term: TermId, keys: &[Key]) -> bool {
        let view = self.view(term);
        let is_open =
            |key: &Key| view.rules_by_key.contains_key(key) && !view.facts.required.contains(key);
        let Some(index) = keys.iter().position(is_open).filter(|_| !self.logic.is_exhausted())
        else {
            return true;
        };
        [false, true].into_iter().any(|is_present| {
            let term = self.with_presence(term, keys[index], is_present);
            term.is_some_and(|term| self.can_be_met(term, &keys[index + 1..]))
        })
    }

    /// A column for each group, and one for an object with none. `None` where they have no names.
    fn key_decider(&mut self, view: &View, groups: &[Vec<Key>]) -> Option<Decider> {
        let (keys, mut tested) = (groups.concat(), Vec::new());
        let (mut columns, mut nameless, mut named) = (Vec::new(), 0, Vec::<Key>::new());
        for group in groups {
            let present = Vec::from_iter(group.iter().map(|key| self.logic.has(*key)));
            let test = self.logic.any(present);
            let others = keys.iter().filter(|key| !group.contains(key));
            let mut known = vec![view.term, test];
            known.extend(others.map(|key| self.logic.lacks(*key)));
            let Some(column) = self.column(Outcome::Passes(test), &known, String::new()) else {
                continue;
            };
            let in_order = self.view(column.term).keys.clone();
            let is_needed = |key: &&Key| {
                !self.with_presence(column.term, **key, false).is_some_and(|it| {
                    self.can_be_met(it, &group[..group.len().min(edition::SEARCHED_KEYS)])
                })
            };
            let words = match in_order.iter().filter(|key| group.contains(key)).find(is_needed) {
                Some(needed) => vec![*needed],
                None if group.len() == 2 => group.clone(),
                None => {
                    nameless += 1;
                    continue;
                }
            };
            let needed = Vec::from_iter(words.iter().map(|key| self.logic.has(*key)));
            let test = self.logic.any(needed);
            let label = Vec::from_iter(words.iter().map(|key| self.key_word(*key))).join("Or");
            columns.extend(self.column(Outcome::Passes(test), &[column.term, test], label));
            named.extend(group);
            tested.extend(words);
        }
        // A group without a name is no case of its own: it is what is left.
        let mut known = vec![view.term];
        known.extend(named.iter().map(|key| self.logic.lacks(*key)));
        if let Some(rest) = self.column(Outcome::Passes(TermId::TRUE), &known, String::new()) {
            let view = self.view(rest.term);
            let is_map =
                self.takes_one_more_key(&view) && self.unnamed_members(&view) != SchemaId::NEVER;
            let label = match &columns[..] {
                _ if is_map => "Other".to_owned(),
                [only] => format!("No{}", only.label),
                _ if nameless > 0 => "Other".to_owned(),
                [_, _] => "Neither".to_owned(),
                _ => "Unspecified".to_owned(),
            };
            columns.push(Column { label, ..rest });
        }
        let on_keys = keys.iter().filter_map(|key| view.rules_by_key.get(key)).flatten();
        let rules = distinct(on_keys.chain(&view.broad_rules).copied());
        let is_sharp = rules.iter().all(|rule| self.leaves_one_branch(*rule, &columns));
        let labels = distinct(columns.iter().map(|column| &column.label));
        (nameless <= 1 && columns.len() > 1 && labels.len() == columns.len())
            .then(|| Decider { is_sharp, ..Decider::new(By::Keys(tested), rules, columns) })
    }

    fn leaves_one_branch(&mut self, rule: TermId, columns: &[Column]) -> bool {
        let branches = self.logic.branches(rule);
        branches.len() > edition::COMPARED_BRANCHES
            || columns.iter().all(|column| {
                let is_left = |branch: &&TermId| {
                    let both = self.logic.all([column.term, **branch]);
                    self.if_possible(both).is_some()
                };
                branches.iter().filter(is_left).count() <= 1
            })
    }
}

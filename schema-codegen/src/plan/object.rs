//! The pass over an object.

use super::formula::Notes;
use super::{Check, Formula, ObjectPass, Planner, ScalarTest, Step, Visit};
use crate::analyze::{Key, Members, SchemaId, TermId, distinct, group_by};
use crate::graph::PatternId;
use schema_runtime::__private::Kind;

impl Planner<'_, '_> {
    pub(super) fn plan_object(&mut self, term: TermId, known: &[Vec<Key>]) -> Option<Step> {
        let members = self.logic.members(term);
        let groups = self.logic.tag_groups_without(&members.rest, known);
        let shortcut = match &groups[..] {
            [] => self.plan_first_of(term, Kind::Object),
            [group] => self.plan_dispatch(term, group, known),
            _ => None,
        };
        if shortcut.is_some() {
            return shortcut;
        }
        let mut notes = Notes::new(Kind::Object);
        let required = members.keys.iter().filter(|key| members.required.contains(key));
        let mut after: Vec<Formula> =
            required.map(|key| Formula::Seen(vec![notes.bits.number(*key)])).collect();
        let mut rules = members.rest.clone();
        for group in &groups {
            if let Some(switch) = self.plan_switch(group, known, &mut notes) {
                rules.retain(|rule| !group.rules.contains(rule));
                after.push(switch);
            }
        }
        after.extend(rules.iter().map(|rule| self.rule_formula(*rule, &mut notes)));
        let pass = self.plan_pass(&members, &notes, Formula::all(after));
        let checks_members =
            !(pass.named.is_empty() && pass.patterns.is_empty() && pass.others.is_empty());
        (checks_members || pass.names.is_some() || pass.after != Formula::TRUE)
            .then(|| Step::Object(Box::new(pass)))
    }

    fn plan_pass(&mut self, members: &Members, notes: &Notes, after: Formula) -> ObjectPass {
        let patterns: Vec<(PatternId, Check)> = members
            .matching
            .iter()
            .map(|(pattern, schema)| (*pattern, self.check_now(*schema)))
            .collect();
        let patterns = distinct(patterns.into_iter().filter(|(_, check)| *check != Check::ANY));
        let mut others = Vec::new();
        for (unless, schemas) in
            group_by(members.others.iter().map(|(cover, schema)| (cover.patterns.clone(), *schema)))
        {
            let schema = self.logic.all_schemas(schemas);
            others.extend(
                Some((unless, self.check_now(schema))).filter(|(_, check)| *check != Check::ANY),
            );
        }
        self.current.revisits |= patterns.len() + others.len() > 1;

        let names = self.logic.all_schemas(members.names.iter().copied());
        let covered = members.others.iter().flat_map(|(cover, _)| &cover.keys);
        let keys = distinct(
            members
                .keys
                .iter()
                .chain(covered)
                .chain(&notes.bits.keys)
                .chain(&notes.bookmarks.keys)
                .copied(),
        );
        let (mut visits, mut tests_every_name) = (Vec::new(), false);
        for key in keys {
            let (schema, certain) = self.logic.member_schema(members, key);
            tests_every_name |= !certain;
            let visit = Visit {
                check: self.check(schema),
                bit: notes.bits.get(key),
                bookmark: notes.bookmarks.get(key),
            };
            visits.push((visit, self.logic.name(key).to_owned()));
        }
        let names = self.plan_names(names, members, tests_every_name);
        if patterns.is_empty() && others.is_empty() {
            visits.retain(|(visit, _)| {
                *visit != Visit { check: Check::ANY, bit: None, bookmark: None }
            });
        }
        let spelled =
            |keys: &[Key]| keys.iter().map(|key| self.logic.name(*key).to_owned()).collect();
        ObjectPass {
            named: group_by(visits).into_iter().map(|(visit, keys)| (keys, visit)).collect(),
            patterns,
            others,
            tests_every_name: tests_every_name && names.is_some(),
            names,
            bits: spelled(&notes.bits.keys),
            bookmarks: spelled(&notes.bookmarks.keys),
            counts: notes.counts,
            after,
        }
    }

    fn plan_names(
        &mut self,
        names: SchemaId,
        members: &Members,
        has_undecided_key: bool,
    ) -> Option<ScalarTest> {
        let term = self.logic.term(names, Kind::String);
        let mut test = self.plan_scalar(term);
        if has_undecided_key {
            // A pattern that gave up on a named key will do so again, and that refuses the document.
            let patterns = members.others.iter().flat_map(|(cover, _)| &cover.patterns);
            let patterns = patterns.chain(members.matching.iter().map(|(pattern, _)| pattern));
            let runs = patterns.filter(|pattern| self.logic.graph[**pattern].may_give_up());
            let runs = runs.map(|pattern| {
                Formula::Any(vec![Formula::Pattern(*pattern), Formula::Pattern(*pattern).negated()])
            });
            test.formula = Formula::all(runs.chain([test.formula]));
        }
        (test.formula != Formula::TRUE).then_some(test)
    }
}

//! The report. `emit/report.rs` prints the same calls.

use super::statics::{self, text, texts};
use super::{Run, Unchecked, unchecked};
use crate::analyze::Bound;
use crate::graph::{Integer, PatternId};
use crate::plan::report::{At, Declared, Rule, Rules};
use schema_runtime::__private::{
    Argument, Constant, Frame, Guide, Kind, Report, Script, Subschema, WHOLE, WRITTEN_WHOLE,
};

/// What the runtime may call back for.
#[derive(Clone, Copy)]
pub(super) enum Running<'i> {
    One(&'i Rules),
    Two(&'i Rules, &'i Rules),
    Branches(&'i [Rules]),
    Members(&'i [(String, Rules)], &'i [(At, PatternId, Rules)], &'i Rules),
}

pub(super) fn first(r: &mut Report<'_>) {
    r.call_back(Subschema::Nth(0));
}

fn second(r: &mut Report<'_>) {
    r.call_back(Subschema::Nth(1));
}

fn nth(r: &mut Report<'_>, index: usize) {
    r.call_back(Subschema::Nth(index));
}

impl Script for Run<'_, '_> {
    /// What a schema quotes, and so a part without its document, is no secret.
    fn secrets(&self) -> Guide<'_> {
        #[cfg(feature = "cli")]
        if self.is_whole {
            return self.interpreter.secrets(self.node);
        }
        Guide::NONE
    }

    fn run(&self, r: &mut Report<'_>, rule: usize, part: Subschema<'_>) {
        let running = self.frames.borrow()[rule];
        match (running, part) {
            (Running::One(rules), _)
            | (Running::Two(rules, _), Subschema::Nth(0))
            | (Running::Two(_, rules), _) => self.rules(rules, r),
            (Running::Branches(branches), Subschema::Nth(index)) => self.rules(&branches[index], r),
            (Running::Members(named, patterns, rest), Subschema::Member(key)) => {
                self.member(named, patterns, rest, key, r);
            }
            (Running::Branches(_) | Running::Members(..), _) => {}
        }
    }
}

impl<'i> Run<'i, '_> {
    pub(super) fn rules(&self, rules: &'i [Rule], r: &mut Report<'_>) {
        rules.iter().for_each(|rule| self.rule(rule, r));
    }

    /// Makes a call on the report, during which `first`, `second` and `nth` stand for these rules.
    pub(super) fn with<'v, T>(
        &self,
        running: Running<'i>,
        r: &mut Report<'v>,
        call: impl FnOnce(&mut Report<'v>) -> T,
    ) -> T {
        let identity = match running {
            Running::One(rules) => Some(std::ptr::from_ref(rules).addr()),
            _ => None,
        };
        let rule = self.frames.borrow().len();
        self.frames.borrow_mut().push(running);
        let result = r.in_frame(Frame { rule, identity }, call);
        self.frames.borrow_mut().pop();
        result
    }

    /// A lone call stands for its function, so that all ways to it share what is remembered.
    pub(super) fn one(&self, rules: &'i Rules) -> Running<'i> {
        Running::One(match rules[..] {
            [Rule::Call(id)] => self.interpreter.function(id),
            _ => rules,
        })
    }

    fn rule(&self, rule: &'i Rule, r: &mut Report<'_>) {
        let one = |rules| self.one(rules);
        match rule {
            Rule::Never(at) => r.never(text(at)),
            Rule::Types(at, types) => {
                let whole = match types.integer {
                    None => 0,
                    Some(Integer::ByValue) => WHOLE,
                    Some(Integer::BySpelling) => WRITTEN_WHOLE,
                };
                r.types(text(at), types.kinds.0 | whole);
            }
            Rule::Values(at, values) => match statics::strings(values) {
                Some(strings) => r.strings(text(at), strings),
                None => r.values(text(at), statics::constants(values)),
            },
            Rule::Bound(at, Bound::AtLeast, limit) => r.minimum(text(at), *limit),
            Rule::Bound(at, Bound::Above, limit) => r.above(text(at), *limit),
            Rule::Bound(at, Bound::AtMost, limit) => r.maximum(text(at), *limit),
            Rule::Bound(at, Bound::Below, limit) => r.below(text(at), *limit),
            Rule::MultipleOf(at, divisor) => r.multiple_of(text(at), *divisor),
            Rule::MinSize(at, Kind::Array, min) => r.min_items(text(at), *min),
            Rule::MinSize(at, Kind::Object, min) => r.min_properties(text(at), *min),
            Rule::MinSize(at, _, min) => r.min_length(text(at), *min),
            Rule::MaxSize(at, Kind::Array, max) => r.max_items(text(at), *max),
            Rule::MaxSize(at, Kind::Object, max) => r.max_properties(text(at), *max),
            Rule::MaxSize(at, _, max) => r.max_length(text(at), *max),
            Rule::Pattern(at, id) => {
                let Some(subject) = r.current_text() else { return };
                let verdict: fn(&str) -> Option<bool> = match self.graph[*id].is_match(&subject) {
                    Some(true) => |_| Some(true),
                    Some(false) => |_| Some(false),
                    None => |_| None,
                };
                r.limited_pattern(text(at), text(self.graph[*id].source()), verdict);
            }
            Rule::Format(_, _) if !r.is(Kind::String) => {}
            Rule::Format(at, format) => {
                r.format(text(at), text(unchecked::name(format)), self.format_test(format));
            }
            Rule::Keyword(at, keyword) => {
                self.assumed(at, &keyword.name, Unchecked::Keyword(keyword.clone()), r);
            }
            Rule::Data(at, rule) if !self.is_whole => {
                self.assumed(at, rule.written_name(), Unchecked::Data(rule.clone()), r);
            }
            Rule::Data(at, rule) => r.data(text(at), self.data_rule(rule)),
            Rule::KeepTrail => r.keep_trail(),

            Rule::Prefix(items) => {
                self.with(Running::Branches(items), r, |r| r.prefix(items.len(), nth))
            }
            Rule::Items(from, rules) => self.with(one(rules), r, |r| r.items(*from, first)),
            Rule::NoMoreItems(at, from) => r.no_more_items(text(at), *from as u64),
            Rule::Unique(at) => r.unique(text(at)),
            Rule::Contains { min, max, evaluates, wanted, rules } => {
                let bound = |(at, limit): &(At, u64)| (text(at), *limit);
                let (min, max) = (bound(min), max.as_ref().map(bound));
                self.with(one(rules), r, |r| r.contains(min, max, *evaluates, text(wanted), first));
            }
            Rule::UnevaluatedItems(rules) => {
                self.with(one(rules), r, |r| r.unevaluated_items(first))
            }

            Rule::Required(at, keys) => r.required(text(at), texts(keys)),
            Rule::Requires(at, key, keys) => r.requires(text(at), text(key), texts(keys)),
            Rule::Property(key, rules) => {
                self.with(Running::One(rules), r, |r| r.property(text(key), first));
            }
            Rule::Members { named, patterns, rest } => {
                let members = Running::Members(named, patterns, rest);
                self.with(members, r, |r| r.members(|r, key| r.call_back(Subschema::Member(key))));
            }
            Rule::Additional => r.additional(),
            Rule::Unevaluated => r.other(),
            Rule::Forbid(at, Declared { keys, patterns }) => {
                r.forbid(text(at), text(keys), texts(patterns))
            }
            Rule::Names(rules) => self.with(one(rules), r, |r| r.names(first)),
            Rule::UnevaluatedMembers(rules) => {
                self.with(one(rules), r, |r| r.unevaluated_members(first))
            }
            Rule::Track(rules) => self.with(one(rules), r, |r| r.track(first)),

            Rule::Worded(at, messages, rules) => {
                let messages = statics::messages(messages);
                self.with(one(rules), r, |r| r.worded(text(at), messages, first));
            }

            Rule::Not(at, demand, rules) => {
                let demand = demand.as_ref().map(|(kind, words)| (*kind, text(words)));
                self.with(one(rules), r, |r| r.not(text(at), demand, first));
            }
            Rule::Condition { test, then, otherwise } => {
                self.with(one(test), r, |r| self.condition(then, otherwise, r));
            }
            Rule::Provided { test, then } => {
                self.with(Running::Two(test, then), r, |r| r.provided(first, second));
            }
            Rule::Implies { premise, conclusion } => {
                self.with(Running::Two(premise, conclusion), r, |r| r.implies(first, second));
            }
            Rule::Bearing(bearing) => r.bearing(statics::bearing(bearing)),
            Rule::Dependent(key, rules) => {
                if r.has(text(key)) {
                    self.rules(rules, r);
                    r.end();
                }
            }
            Rule::Union { at, is_exclusive, names, tag, bearing, branches } => {
                let bearing = bearing.as_ref().map(statics::bearing);
                let tag = tag
                    .as_ref()
                    .map(|tag| (texts(&tag.path), statics::cases(&tag.values), bearing));
                self.with(Running::Branches(branches), r, |r| match is_exclusive {
                    true => r.one_of(text(at), texts(names), tag, nth),
                    false => r.any_of(text(at), texts(names), tag, nth),
                });
            }
            Rule::Tag(at, path, values) => r.tag(text(at), texts(path), statics::constants(values)),

            Rule::Call(id) => self.rules(self.interpreter.function(*id), r),
            Rule::Shared(id) => {
                self.with(Running::One(self.interpreter.function(*id)), r, |r| r.shared(first));
            }
            Rule::Refer { from, to, rules } => {
                self.with(one(rules), r, |r| r.refer(text(from), text(to), first));
            }
            // Only the report of a Rust type has these, and here every report is that of a node.
            Rule::OfKind(..)
            | Rule::IfUnexplained(_)
            | Rule::ByTag(..)
            | Rule::ByTest { .. }
            | Rule::Part(_)
            | Rule::Variant(..) => {}
        }
    }

    fn assumed(&self, at: &str, keyword: &str, check: Unchecked, r: &mut Report<'_>) {
        let verdict: fn(&_, &_) -> _ = match self.assume(check) {
            true => |_, _| Ok(()),
            false => |_, _| Err("it is taken to fail".to_owned()),
        };
        r.keyword(text(at), text(keyword), &Argument::new(Constant::Null), verdict);
    }

    /// The test is the running rule.
    fn condition(&self, then: &'i [Rule], otherwise: &'i [Rule], r: &mut Report<'_>) {
        let applying = match (then, otherwise) {
            (_, []) => r.when(first).then_some(then),
            ([], _) => r.unless(first).then_some(otherwise),
            _ => Some(if r.either(first) { then } else { otherwise }),
        };
        if let Some(rules) = applying {
            self.rules(rules, r);
            r.end();
        }
    }

    fn member(
        &self,
        named: &'i [(String, Rules)],
        patterns: &'i [(At, PatternId, Rules)],
        rest: &'i Rules,
        key: &str,
        r: &mut Report<'_>,
    ) {
        let own = named.iter().find(|(name, _)| name == key);
        own.into_iter().for_each(|(_, rules)| self.rules(rules, r));
        let mut is_other = own.is_none();
        for (at, id, rules) in patterns {
            let pattern = &self.graph[*id];
            if r.key_matches(text(at), text(pattern.source()), pattern.is_match(key)) {
                is_other = false;
                self.rules(rules, r);
            }
        }
        if is_other {
            self.rules(rest, r);
        }
    }
}

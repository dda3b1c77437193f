//! Which branches of a union match, and why the others do not.

use super::coverage::Case;
use super::words::{agree, brief, list, quoted, so};
use super::{Place, Scene, Walk};
use crate::analyze::group_by;
use crate::graph::{Node, NodeId};
use schema_runtime::__private::{Kind, Report};

/// How many sentences one union gets for the branches that fail.
const MOST_FAILURES: usize = 6;

/// The unions of a node, each with its keyword as it is written.
pub(super) fn unions_of(node: &Node) -> impl Iterator<Item = (&'static str, &[NodeId])> {
    let written = |spellings: &[&'static str]| {
        let found = spellings.iter().find(|name| node.origin.keyword(name).is_some());
        found.copied().unwrap_or(spellings[0])
    };
    let any_of = node
        .any_of
        .as_deref()
        .map(|it| (written(&["anyOf", "oneOf", "discriminator", "type"]), it));
    any_of
        .into_iter()
        .chain(node.one_of.as_deref().map(|it| (written(&["oneOf", "discriminator"]), it)))
}

impl Walk<'_, '_, '_> {
    /// Gives the branches that match.
    pub(super) fn unions(
        &mut self,
        id: NodeId,
        scene: &mut Scene,
        report: &mut Report<'_>,
    ) -> Vec<NodeId> {
        let (node, mut taken) = (&self.graph[id], Vec::new());
        for (keyword, branches) in unions_of(node) {
            let (matching, failing): (Vec<usize>, Vec<usize>) =
                (0..branches.len()).partition(|index| self.probe.passes(branches[*index], report));
            matching.iter().for_each(|index| self.reach(Case::Branch(id, keyword, *index)));
            taken.extend(matching.iter().map(|index| branches[*index]));
            let Some(first) = matching.first().filter(|_| self.explains) else { continue };
            let names = self.tracer.interpreter.branch_names(branches);
            let matches = list(matching.iter().map(|index| names[*index].clone()), "and");
            let union = Place::of_keyword(node, &[keyword]);
            match matching.len() {
                1 => self.say(
                    format!("the \"{keyword}\" takes {matches}"),
                    Place::of(&self.graph[branches[*first]]),
                ),
                _ => self.say(
                    format!("the \"{keyword}\" takes {matches}, which all match"),
                    union.clone(),
                ),
            }
            for index in &matching {
                self.absent_tags(branches[*index], &names[*index], report);
            }
            let failing: Vec<_> =
                failing.into_iter().map(|index| (branches[index], names[index].clone())).collect();
            self.failing_branches(&failing, union, report);
            scene.idle.extend(failing);
        }
        taken
    }

    /// A branch that wants one value for a key is also taken by an object without that key.
    fn absent_tags(&mut self, branch: NodeId, name: &str, report: &Report<'_>) {
        let graph = self.graph;
        let parts = graph.with_conjuncts([branch]);
        for (key, schema) in parts.iter().flat_map(|part| &graph[*part].object.properties) {
            if let Some([value]) = graph[*schema].listed()
                && report.is(Kind::Object)
                && !report.has_key(key)
            {
                let (key, value) = (quoted(key), brief(value));
                let message =
                    format!("{key} is absent, so {name} does not check that it is {value}");
                self.say(message, Place::of(&graph[*schema]));
            }
        }
    }

    /// Branches that fail for one reason, as most do in a union with a tag, share a sentence.
    fn failing_branches(
        &mut self,
        failing: &[(NodeId, String)],
        union: Place,
        report: &mut Report<'_>,
    ) {
        let reasons = failing.iter().enumerate().map(|(index, branch)| {
            let reason = self.probe.facts(branch.0, report).join(" and ");
            let alone = (reason.is_empty() || failing.len() <= 2).then_some(index);
            ((reason, alone), branch)
        });
        let mut groups = group_by(reasons);
        let rest = groups.split_off(groups.len().min(MOST_FAILURES));
        let unnamed =
            ((String::new(), None), rest.into_iter().flat_map(|(_, group)| group).collect());
        for ((reason, _), group) in groups.into_iter().chain([unnamed]) {
            let names = list(group.iter().map(|(_, name)| name.clone()), "and");
            let outcome = format!("{names} {} not match", agree(group.len(), "does", "do"));
            match group[..] {
                [] => {}
                [(only, _)] => match self.first_error(*only, report) {
                    Some((error, place)) => self.say(format!("{outcome}: {error}"), place),
                    None => self.say(so(&reason, &outcome), Place::of(&self.graph[*only])),
                },
                _ => self.say(so(&reason, &outcome), union.clone()),
            }
        }
    }

    /// What the current value would be told if the node applied to it, and by which rule.
    pub(super) fn first_error(
        &self,
        id: NodeId,
        report: &mut Report<'_>,
    ) -> Option<(String, Place)> {
        let errors = self.probe.errors(id, report);
        let error = errors.first()?;
        let is_here = error.instance_path().to_string() == self.pointer;
        let message = if is_here { error.message() } else { error.to_string() };
        let place = self.tracer.places.of_rule(error.schema_path());
        Some((message, place.unwrap_or_else(|| Place::of(&self.graph[id]))))
    }
}

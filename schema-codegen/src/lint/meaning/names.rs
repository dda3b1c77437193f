//! Lints on property names that are tested or required, but not declared where they are used.

use super::Linter;
use super::family::{Family, Relatives};
use super::scene::Scene;
use super::uses::Edge;
use crate::diagnostic::nearest_slip;
use crate::graph::NodeId;
use crate::lint::finding::Spot;
use crate::lint::words::quoted;
use crate::lint::{Code, Finding};
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;
use std::collections::VecDeque;
use std::rc::Rc;

/// How many properties, and how many objects deep, are searched for a name or for one near it.
const MAX_SEARCHED: usize = 100;
const MAX_DEPTH: usize = 3;

pub(super) const REACH_BOTH: &str =
    "move the cases up to the schema that holds both, and reach each through `properties`";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Required,
    /// An entry of `properties` in a test.
    Tested,
    /// An entry of `properties` in a case, which gives no type and so only adds to a declaration.
    Refined(NodeId),
}

struct Mention<'g> {
    owner: NodeId,
    name: &'g str,
    usage: Use,
    spot: Spot,
}

/// Keys, and `None` for the items of an array.
type Path<'g> = Vec<Option<&'g str>>;

/// Where a name that is missing here can be found.
enum Lead<'g> {
    /// In the property at this path.
    Inside(Path<'g>),
    /// In an object around this one. Less likely to be meant where this one declares nothing.
    Outside {
        is_likely: bool,
    },
    /// In this property of an object around this one. Without that lead, the name would be no
    /// finding if it `is_known` to the author.
    Beside {
        sibling: &'g str,
        is_known: bool,
    },
    /// The name is a path or a list that starts with this property.
    Joined(&'g str),
    Near(&'g str),
    None,
}

impl<'g> Linter<'g> {
    pub(super) fn check_names(&mut self, id: NodeId) {
        if self.explained.contains(&id) {
            return;
        }
        for mention in self.tested_names(id).into_iter().chain(self.required_names(id)) {
            let scenes = self.scenes(id);
            let leads: Option<Vec<Lead>> =
                scenes.iter().map(|scene| self.lead(&mention, scene)).collect();
            if let Some((lead, scene)) = leads.iter().flatten().zip(scenes.iter()).next() {
                let finding = self.describe_undeclared(mention, lead, scene);
                self.findings.extend(finding);
            }
        }
    }

    fn tested_names(&mut self, owner: NodeId) -> Vec<Mention<'g>> {
        let properties = &self.node(owner).object.properties;
        if properties.is_empty() {
            return Vec::new();
        }
        let scenes = self.scenes(owner);
        let is_test =
            scenes.iter().all(|scene| scene.steps.iter().any(|step| step.edge == Edge::If));
        let is_outcome =
            scenes.iter().all(|scene| scene.choice().is_some_and(|step| step.edge.is_outcome()));
        let mention = |(name, id): &'g (String, NodeId)| {
            let node = self.node(*id);
            let only_refines = node.types.is_none()
                && node.references.is_empty()
                && node.notes.description.is_none();
            let usage = if is_test { Use::Tested } else { Use::Refined(*id) };
            (is_test || is_outcome && only_refines).then(|| Mention {
                owner,
                name,
                usage,
                spot: self.spot(*id),
            })
        };
        properties.iter().filter_map(mention).collect()
    }

    /// Those that the node does not declare itself.
    fn required_names(&self, owner: NodeId) -> Vec<Mention<'g>> {
        let node = self.node(owner);
        let rules = &node.object;
        if rules.required.is_empty() && rules.dependent_required.is_empty() {
            return Vec::new();
        }
        let own: FxHashSet<&str> = rules.properties.iter().map(|(name, _)| name.as_str()).collect();
        let mut mentions = Vec::new();
        let mut add = |name: &'g String, keyword: &str, entry: &dyn std::fmt::Display| {
            if !own.contains(name.as_str()) {
                let spot = self.spot(owner).join(keyword).join(entry);
                mentions.push(Mention { owner, name, usage: Use::Required, spot });
            }
        };
        rules.required.iter().enumerate().for_each(|(index, name)| add(name, "required", &index));
        let keyword =
            node.origin.keyword("dependencies").map_or("dependentRequired", |_| "dependencies");
        for (trigger, needed) in &rules.dependent_required {
            needed.iter().chain([trigger]).for_each(|name| add(name, keyword, trigger));
        }
        mentions
    }

    /// `None` if the name is declared, or if nothing is that would make its absence stand out.
    fn lead(&mut self, mention: &Mention, scene: &Scene<'g>) -> Option<Lead<'g>> {
        let Mention { owner, name, usage, .. } = *mention;
        let [own, outer] = self.relatives(owner, scene)?;
        let mut patterns = own.0.iter().flat_map(|family| &family.patterns);
        let is_declared = own.declarations(name).any(|found| usage != Use::Refined(found))
            || patterns.any(|pattern| self.graph[*pattern].is_match(name) != Some(false));
        let names: Vec<&str> = own.names().take(MAX_SEARCHED).collect();
        if is_declared || !self.given_kinds(scene).has(Kind::Object) || !self.spend(4 * names.len())
        {
            return None;
        }
        if names.is_empty() {
            return outer.declares(name).then_some(Lead::Outside { is_likely: scene.is_in_test() });
        }
        let required = &self.node(owner).object.required;
        let unused =
            names.iter().copied().filter(|other| !required.iter().any(|name| name == other));
        let head = name.split(['.', ',', '/']).next();
        // A tag that several conditions test, or that is required too, is known to the author.
        let mentions = |family: &Rc<Family>| {
            family.tested.get(name).map_or(0, Vec::len)
                + usize::from(family.required.contains_key(name))
        };
        let is_known = usage == Use::Tested && own.0.iter().map(mentions).sum::<usize>() > 1;
        if let Some(near) = nearest_slip(name, unused).filter(|_| !matches!(usage, Use::Refined(_)))
        {
            Some(Lead::Near(near))
        } else if let Some(head) =
            names.iter().find(|other| Some(**other) == head && **other != name)
        {
            Some(Lead::Joined(head))
        } else if let Some(path) = self.path_to_declaration(&own, mention) {
            Some(Lead::Inside(path))
        } else if outer.declares(name) {
            Some(Lead::Outside { is_likely: true })
        } else {
            let is_known = is_known || own.0.iter().any(|family| family.is_map);
            match (usage == Use::Tested).then(|| self.sibling_with(&outer, name)).flatten() {
                Some(sibling) => Some(Lead::Beside { sibling, is_known }),
                None => (!is_known).then_some(Lead::None),
            }
        }
    }

    /// The one property of the objects around that has one of this name.
    fn sibling_with(&mut self, outer: &Relatives<'g>, name: &str) -> Option<&'g str> {
        let properties = outer.0.iter().flat_map(|family| &family.declared).take(MAX_SEARCHED);
        let mut siblings = properties.filter(|(_, schemas)| {
            self.families_of(schemas).is_some_and(|inner| inner.declares(name))
        });
        siblings.next().map(|(key, _)| *key).filter(|_| siblings.next().is_none())
    }

    /// The nearest property that has one of this name.
    fn path_to_declaration(&mut self, own: &Relatives<'g>, mention: &Mention) -> Option<Path<'g>> {
        let mut pending: VecDeque<_> =
            own.0.iter().map(|family| (Vec::new(), Rc::clone(family))).collect();
        let mut searched = 0;
        while let Some((path, family)) = pending.pop_front() {
            for (key, schemas) in &family.declared {
                searched += 1;
                if searched > MAX_SEARCHED || !self.spend(1) {
                    return None;
                }
                let (mut path, mut inner) =
                    ([&path[..], &[Some(*key)]].concat(), self.family(*schemas.first()?)?);
                if let Some(&items) = inner.items.first().filter(|_| inner.declared.is_empty()) {
                    path.push(None);
                    inner = self.family(items)?;
                }
                // In a recursive schema, a declaration is also found inside itself.
                let found = inner.declared.get(mention.name);
                if found
                    .is_some_and(|found| found.iter().all(|id| mention.usage != Use::Refined(*id)))
                {
                    return Some(path);
                }
                pending.extend((path.len() < MAX_DEPTH).then_some((path, inner)));
            }
        }
        None
    }

    fn describe_undeclared(&self, mention: Mention, lead: &Lead, scene: &Scene) -> Option<Finding> {
        let Mention { owner, name, usage, spot } = mention;
        let (rules, shown) = (&self.node(owner).object, quoted(name));
        let is_refined = matches!(usage, Use::Refined(_));
        let verb = match usage {
            _ if scene.is_in_test() => "tested",
            Use::Refined(_) => "constrained",
            _ => "required",
        };
        let misplaced = |place: String, help: String| {
            let message =
                format!("{shown} is {verb} on this object, but it is a property of {place}");
            Finding::new(Code::WrongLevel, spot.clone(), message, help)
        };
        let undeclared = |help: String| {
            let message = format!("{shown} is {verb}, but the object declares no such property");
            Finding::new(Code::UndeclaredProperty, spot.clone(), message, help)
        };
        Some(match lead {
            Lead::Inside(path) => {
                let place: Vec<&str> = path.iter().map(|key| key.unwrap_or("*")).collect();
                misplaced(
                    quoted(&place.join(".")),
                    format!("wrap the rule in `{}`", wrappers(path)),
                )
            }
            Lead::Outside { is_likely } => {
                // To forbid a key that belongs further out is a fair thing to want.
                let is_forbidden =
                    is_refined || scene.choice().is_some_and(|step| step.edge == Edge::Not);
                let help = "move the rule up to the schema that declares the property";
                misplaced("one around it".into(), help.into()).note_if(is_forbidden || !is_likely)
            }
            Lead::Beside { sibling, is_known: true } => {
                misplaced(quoted(sibling), REACH_BOTH.to_owned()).newer()
            }
            Lead::Beside { sibling, is_known: false } => {
                undeclared(format!("if it is the one in {}, {REACH_BOTH}", quoted(sibling)))
                    .note_if(rules.required.iter().any(|other| other == name))
            }
            Lead::Joined(head) => undeclared(format!(
                "a name is one key, not a path or a list: write {} and the rest apart",
                quoted(head)
            )),
            Lead::Near(near) => undeclared(format!("did you mean {}?", quoted(near))),
            // A case often requires a key and leaves its value open.
            Lead::None
                if is_refined
                    || usage == Use::Required
                        && scene.choice().is_some_and(|step| step.edge != Edge::If) =>
            {
                return None;
            }
            Lead::None => {
                undeclared("correct the name, or declare it in the object's `properties`".into())
                    .note_if(
                        usage == Use::Required || rules.required.iter().any(|other| other == name),
                    )
            }
        })
    }
}

/// The keywords that lead down a path.
fn wrappers(path: &Path) -> String {
    path.iter().rev().fold("...".to_owned(), |inner, key| match key {
        Some(key) => format!("\"properties\": {{{}: {{{inner}}}}}", quoted(key)),
        None => format!("\"items\": {{{inner}}}"),
    })
}

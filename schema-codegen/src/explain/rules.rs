//! The keywords that no Rust type expresses.

use super::{Explainer, Tree};
use crate::graph::{Node, NodeId};
use crate::lower::WhyLeft;

const BOUNDS: &str = "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf divisibleBy minLength maxLength pattern minItems \
    maxItems uniqueItems contains minContains maxContains minProperties maxProperties propertyNames";
const CONDITIONS: &str = "if not anyOf oneOf dependencies dependentRequired dependentSchemas";

impl Explainer<'_> {
    /// A struct or an enum lists its conditions itself. A plain type has none that it expresses,
    /// and takes along the rules of its items.
    pub(super) fn validator_rules(&self, nodes: &[NodeId], is_plain: bool) -> Vec<Tree> {
        let items =
            nodes.iter().filter(|_| is_plain).filter_map(|node| self.graph[*node].array.items);
        let items = items
            .filter(|item| self.graph[*item].object.properties.is_empty())
            .map(|item| (item, " on each item"));
        let lines =
            nodes.iter().map(|node| (*node, "")).chain(items).filter_map(|(id, subject)| {
                let node = &self.graph[id];
                let is_listed = |list: &str, keyword: &str| {
                    list.split_ascii_whitespace().any(|listed| listed == keyword)
                };
                let keywords = node.origin.keywords.iter().map(|(keyword, _)| keyword.as_str());
                let kept: Vec<&str> = keywords
                    .filter(|keyword| {
                        is_listed(BOUNDS, keyword)
                            || is_plain && subject.is_empty() && is_listed(CONDITIONS, keyword)
                            || is_asserted(node, keyword)
                    })
                    .collect();
                (!kept.is_empty()).then(|| {
                    Tree::leaf(format!(
                        "validator only: {}{subject}{}",
                        kept.join(", "),
                        self.position(Some(id))
                    ))
                })
            });
        lines.collect()
    }
}

pub(super) fn reason(why: WhyLeft) -> &'static str {
    match why {
        WhyLeft::NoDecider => "no tag, JSON type or choice of keys decides it",
        WhyLeft::OnlyKeys => "it only says which keys go together",
        WhyLeft::SameFields => "its cases have the same fields",
        WhyLeft::HeldElsewhere => "another condition decides the same members",
        WhyLeft::TooManyCopies => "most of its cases would repeat the same fields",
    }
}

fn is_asserted(node: &Node, keyword: &str) -> bool {
    keyword == "format" && node.string.format.is_some()
        || node.data_rules.iter().any(|rule| rule.written_name() == keyword)
        || node.user_keywords.iter().any(|user| user.name == keyword)
}

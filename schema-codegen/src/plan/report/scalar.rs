//! Keywords that have no subschema and apply to numbers, strings or any value.

use super::{Planner, Rule, Rules};
use crate::analyze::Bound;
use crate::graph::{Integer, Literal, Node, Spelled};
use schema_runtime::__private::Kind;

impl Planner<'_, '_> {
    pub(super) fn add_scalar_rules(&self, node: &Node, rules: &mut Rules) {
        let (number, string) = (&node.number, &node.string);
        let types = node.types.filter(|_| !values_imply_type(node));
        rules.extend(types.map(|types| Rule::Types(node.location_of("type"), types)));
        let listed = node.enumeration.clone();
        rules.extend(listed.map(|values| Rule::Values(node.location_as(Spelled::Enum), values)));
        let constant = node.constant.clone();
        rules.extend(constant.map(|value| Rule::Values(node.location_of("const"), vec![value])));

        let bounds = [
            ("minimum", Bound::AtLeast, number.minimum),
            ("exclusiveMinimum", Bound::Above, number.exclusive_minimum),
            ("maximum", Bound::AtMost, number.maximum),
            ("exclusiveMaximum", Bound::Below, number.exclusive_maximum),
        ];
        for (keyword, bound, limit) in bounds {
            rules.extend(limit.map(|limit| Rule::Bound(node.location_of(keyword), bound, limit)));
        }
        let multiple = |divisor| Rule::MultipleOf(node.location_as(Spelled::MultipleOf), divisor);
        rules.extend(number.multiple_of.map(multiple));

        add_sizes(node, (Kind::String, "Length"), [string.min_length, string.max_length], rules);
        let pattern = string.pattern.filter(|id| !self.graph[*id].matches_everything());
        rules.extend(pattern.map(|id| Rule::Pattern(node.location_of("pattern"), id)));
        let format = string.format.clone();
        rules.extend(format.map(|format| Rule::Format(node.location_of("format"), format)));
        for rule in &node.data_rules {
            rules.push(Rule::Data(node.location_of(rule.written_name()), rule.clone()));
        }
        for keyword in &node.user_keywords {
            rules.push(Rule::Keyword(node.location_of(&keyword.name), keyword.clone()));
        }
    }
}

/// `noun` is what follows `min` and `max` in the keywords.
pub(super) fn add_sizes(
    node: &Node,
    (kind, noun): (Kind, &str),
    [min, max]: [Option<u64>; 2],
    rules: &mut Rules,
) {
    let at = |side: &str| node.location_of(&format!("{side}{noun}"));
    rules.extend(min.map(|min| Rule::MinSize(at("min"), kind, min)));
    rules.extend(max.map(|max| Rule::MaxSize(at("max"), kind, max)));
}

/// Whether `type` refuses nothing that `const` or `enum` allows.
pub(super) fn values_imply_type(node: &Node) -> bool {
    let Some(types) = node.types else { return true };
    let has_type = |value: &Literal| match (value, types.integer) {
        (Literal::Number(number), Some(integer)) => {
            integer == Integer::ByValue && number.is_integer()
        }
        _ => types.kinds.has(value.kind()),
    };
    node.constant.as_ref().is_some_and(has_type)
        || node.enumeration.as_ref().is_some_and(|values| values.iter().all(has_type))
}

//! What two schemas must agree in to share a type.

use super::Class;
use crate::graph::{
    DataRule, Format, Integer, Literal, Node, NodeId, PatternId, StringRules, UserKeyword,
    ValueNote,
};
use crate::lower::Lowerer;
use schema_runtime::__private::{Kind, Kinds, Num};

/// All of a node that decides its type.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Signature {
    flags: [bool; 5],
    types: Option<(Kinds, Option<Integer>)>,
    values: [Option<Vec<Literal>>; 4],
    value_notes: Vec<ValueNote>,
    tags: Vec<(String, Vec<Literal>)>,
    bounds: [Option<Num>; 5],
    sizes: [Option<u64>; 8],
    patterns: (Option<PatternId>, Vec<PatternId>),
    formats: (Option<Format>, Option<String>),
    user_keywords: Vec<UserKeyword>,
    data_rules: Vec<DataRule>,
    /// Those of `properties` and of `dependentSchemas`, and the required ones.
    keys: [Vec<String>; 3],
    dependent_required: Vec<(String, Vec<String>)>,
    /// For each keyword in turn.
    subschemas: Vec<Option<Vec<Class>>>,
    /// Titles name variants.
    branch_titles: Vec<Option<String>>,
}

impl Lowerer<'_, '_> {
    /// `is_as_field` is set for a schema inside the one that is compared.
    pub(super) fn signature(&mut self, node: &Node, is_as_field: bool) -> Signature {
        let bare = without_idle_rules(node);
        let node = bare.as_ref().unwrap_or(node);
        let never_null = (!is_as_field).then(|| self.without_null_branches(node)).flatten();
        let node = never_null.as_ref().unwrap_or(node);
        let Node { notes, number, string, array, object, .. } = node;
        let counts = |value: &&Literal| is_as_field || **value != Literal::Null;
        let values = |values: &[Literal]| values.iter().filter(counts).cloned().collect();
        let keys = |pairs: &[(String, NodeId)]| pairs.iter().map(|(key, _)| key.clone()).collect();
        let mut required = object.required.clone();
        required.sort_unstable();
        let titles = node.branches().unwrap_or_default().iter().map(|branch| self.title(*branch));
        Signature {
            branch_titles: titles.collect(),
            flags: [
                node.never,
                array.unique,
                array.contains.is_some_and(|contains| contains.evaluates),
                is_as_field && notes.deprecated,
                is_as_field && notes.null_means_absent,
            ],
            types: node.types.map(|types| {
                (
                    if is_as_field { types.kinds } else { types.kinds.without(Kind::Null) },
                    types.integer,
                )
            }),
            values: [
                node.constant.as_ref().map(std::slice::from_ref).map(values),
                node.enumeration.as_deref().map(values),
                Some(values(&notes.known_values)),
                is_as_field.then(|| values(notes.default.as_slice())),
            ],
            value_notes: notes.value_notes.clone(),
            tags: notes.tags.clone(),
            bounds: [
                number.minimum,
                number.exclusive_minimum,
                number.maximum,
                number.exclusive_maximum,
                number.multiple_of,
            ],
            sizes: [
                string.min_length,
                string.max_length,
                array.min_items,
                array.max_items,
                object.min_properties,
                object.max_properties,
                array.contains.map(|contains| contains.min),
                array.contains.and_then(|contains| contains.max),
            ],
            patterns: (
                string.pattern,
                object.patterns.iter().map(|(pattern, _)| *pattern).collect(),
            ),
            formats: (
                string.format.clone(),
                notes.format.clone().filter(|name| self.picks_a_type(name)),
            ),
            user_keywords: node.user_keywords.clone(),
            data_rules: node.data_rules.clone(),
            keys: [keys(&object.properties), keys(&object.dependent_schemas), required],
            dependent_required: object.dependent_required.clone(),
            subschemas: (subschemas(node).into_iter())
                .map(|ids| Some(ids?.into_iter().map(|id| self.class(id, true)).collect()))
                .collect(),
        }
    }

    /// `None` where it has no such branch.
    fn without_null_branches(&self, node: &Node) -> Option<Node> {
        let branches = self.real_branches(node);
        (branches.len() < node.branches()?.len()).then(|| match (&node.any_of, &node.one_of) {
            (Some(_), None) => Node { any_of: Some(branches), ..node.clone() },
            (None, Some(_)) => Node { one_of: Some(branches), ..node.clone() },
            _ => node.clone(),
        })
    }
}

/// An `enum` of strings without the `type` and the `maxLength` that all its values satisfy.
fn without_idle_rules(node: &Node) -> Option<Node> {
    let is_allowed = |value: &Literal| {
        let is_short =
            |text: &String| node.string.max_length.is_none_or(|most| text.len() as u64 <= most);
        node.types.is_none_or(|types| types.kinds.has(value.kind()))
            && (*value == Literal::Null || matches!(value, Literal::String(text) if is_short(text)))
    };
    node.enumeration.as_ref()?.iter().all(is_allowed).then(|| {
        let string = StringRules { max_length: None, ..node.string.clone() };
        Node { types: None, string, ..node.clone() }
    })
}

fn subschemas(node: &Node) -> Vec<Option<Vec<NodeId>>> {
    let Node { array, object, condition, .. } = node;
    let of_pairs = |pairs: &[(String, NodeId)]| pairs.iter().map(|(_, id)| *id).collect();
    let lists = [
        node.references.clone(),
        node.all_of.clone(),
        array.prefix.clone(),
        of_pairs(&object.properties),
        of_pairs(&object.dependent_schemas),
        object.patterns.iter().map(|(_, id)| *id).collect(),
    ];
    let singles = [
        node.not,
        condition.map(|condition| condition.test),
        condition.and_then(|condition| condition.then),
        condition.and_then(|condition| condition.otherwise),
        array.items,
        array.contains.map(|contains| contains.schema),
        array.unevaluated,
        object.additional,
        object.names,
        object.unevaluated,
    ];
    (lists.into_iter().map(Some))
        .chain([node.any_of.clone(), node.one_of.clone()])
        .chain(singles.map(|single| single.map(|id| vec![id])))
        .collect()
}

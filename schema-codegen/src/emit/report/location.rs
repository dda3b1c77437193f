//! Where a keyword is written, as the runtime's `SchemaPath` holds it: `document#pointer`.

use crate::graph::Node;

pub(super) fn of_node(node: &Node) -> String {
    format!("{}#{}", node.origin.document.replace('#', "%23"), node.origin.pointer)
}

/// The first of a keyword's spellings that the node has. If it has none, the rule stands for
/// another construct, and the node itself is the nearest place that exists.
pub(super) fn of_keyword(node: &Node, spellings: &[&str]) -> String {
    match spellings.iter().find(|name| node.origin.keyword(name).is_some()) {
        Some(name) => below(&of_node(node), name),
        None => of_node(node),
    }
}

pub(super) fn below(location: &str, key: &str) -> String {
    format!("{location}/{}", key.replace('~', "~0").replace('/', "~1"))
}

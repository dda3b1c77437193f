//! Unions with a branch that takes anything. Their terms are those of `true`, and their types are not.

use super::inference::Typing;
use super::written::is_only_null;
use super::{Lowerer, Reason};
use crate::analyze::SchemaId;
use schema_runtime::__private::Kind;

impl Lowerer<'_, '_> {
    /// The typing of a union that has both a branch that takes anything and a typed object or definition.
    pub(super) fn catch_all_typing(&mut self, schema: SchemaId, reason: Reason) -> Option<Typing> {
        let is_open = matches!(reason, Reason::Anything | Reason::NoType);
        if !(is_open && self.edition.alternatives_stay_whole && self.has_catch_all(schema)) {
            return None;
        }
        let nodes = self.sure_nodes(schema);
        let mut branches =
            nodes.iter().flat_map(|node| self.graph[*node].branches().unwrap_or_default());
        let kinds = self.logic.kinds(schema);
        let is_nullable =
            kinds.has(Kind::Null) && branches.any(|branch| is_only_null(&self.graph[*branch]));
        Some(Typing {
            kinds: if is_nullable { kinds.without(Kind::Null) } else { kinds },
            is_nullable,
        })
    }

    pub(super) fn has_catch_all(&mut self, schema: SchemaId) -> bool {
        if let Some(known) = self.written.catch_alls.get(&schema) {
            return *known;
        }
        let union = self.sure_nodes(schema).into_iter().find(|node| self.is_union(*node));
        let branches = union.and_then(|node| self.graph[node].any_of.clone()).unwrap_or_default();
        let (mut is_open, mut is_typed) = (false, false);
        for branch in branches {
            let own = self.logic.node(branch);
            if self.says_no_type(own) {
                is_open = true;
                is_typed |= self.has_catch_all(own);
            } else {
                let nodes = self.possible_nodes(own);
                is_typed |=
                    nodes.iter().any(|node| !self.graph[*node].object.properties.is_empty());
            }
        }
        self.written.catch_alls.insert(schema, is_open && is_typed);
        is_open && is_typed
    }
}

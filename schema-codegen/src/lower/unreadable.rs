//! Finds the variants that no document reads as, because an earlier one accepts the same documents.

use super::dispatch::Rival;
use crate::analyze::{TermId, group_by};
use crate::diagnostic::{Diagnostic, Level, code};
use crate::edition;
use crate::lower::{Lowerer, Variant};
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    pub(super) fn warn_of_unreadable_variants(&mut self, rivals: &[Rival], variants: &[Variant]) {
        let objects = rivals.iter().filter(|it| it.terms.kinds() == Kinds::only(Kind::Object));
        let by_keys = group_by(objects.filter_map(|rival| {
            let term = rival.terms[Kind::Object];
            let mut keys = self.logic.mentioned_keys(&[term]);
            keys.sort_unstable();
            Some((keys, (term, rival.variant, rival.branch?)))
        }));
        for (_, alike) in by_keys {
            for (position, (term, index, branch)) in alike.iter().enumerate() {
                let mut earlier = alike[..position].iter().take(edition::COMPARED_BRANCHES);
                let equal = earlier.find(|(other, ..)| self.accept_the_same(*term, *other));
                let Some((_, winner, _)) = equal.filter(|(_, winner, _)| winner != index) else {
                    continue;
                };
                let [ours, theirs] = [index, winner].map(|index| &variants[*index].name);
                let message = format!(
                    "no document reads as the variant `{ours}`, since `{theirs}` accepts the same ones"
                );
                let origin = &self.graph[*branch].origin;
                let warning = Diagnostic::new(Level::Warning, code::UNREADABLE_VARIANT, message)
                    .at(origin.span, &origin.pointer)
                    .help("if a member beside the union says which is meant, go by that member");
                self.model.warnings.push(Diagnostic { loses_alternative: true, ..warning });
            }
        }
    }

    fn accept_the_same(&mut self, left: TermId, right: TermId) -> bool {
        self.logic.implies(left, right, Kind::Object)
            && self.logic.implies(right, left, Kind::Object)
    }
}

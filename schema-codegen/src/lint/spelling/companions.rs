//! Lints on keywords that do nothing without another one beside them.

use super::Text;
use crate::graph::Place;
use crate::lint::{Code, Finding};
use crate::load::Json;

impl Text<'_> {
    pub(super) fn check_companions(&mut self) {
        self.check_condition();
        self.check_additional_items();
        for keyword in ["minContains", "maxContains"] {
            if self.get(keyword).is_some() && self.get("contains").is_none() {
                let help = "add `contains`, or count all items with `minItems` and `maxItems`";
                self.report(self.alone(keyword, "`contains`", help));
            }
        }
        for (flag, bound) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
            if self.get(flag).and_then(Json::as_bool) == Some(true) && self.get(bound).is_none() {
                self.report(self.alone(
                    flag,
                    &format!("`{bound}`"),
                    "add the bound that it makes exclusive",
                ));
            }
        }
    }

    fn alone(&self, keyword: &str, companion: &str, help: &str) -> Finding {
        let message = format!("`{keyword}` does nothing without {companion} beside it");
        Finding::new(Code::IncompleteKeyword, self.spot(keyword), message, help)
    }

    fn check_condition(&mut self) {
        let outcome = ["then", "else"].into_iter().find(|keyword| self.get(keyword).is_some());
        match (self.get("if"), outcome) {
            (None, Some(outcome)) => {
                let origin = &self.node.origin;
                let is_nested = matches!(origin.place, Place::Other(_))
                    && (origin.pointer.ends_with("/if") || origin.pointer.ends_with("/then"));
                let help = match is_nested {
                    true => "move it up one level, beside the `if`",
                    false => "put it in the same object as its `if`",
                };
                self.report(self.alone(outcome, "`if`", help));
            }
            // A `then` that slipped inside is reported there.
            (Some(test), None) if test.get("then").is_none() || test.get("if").is_some() => {
                let finding = self.alone("if", "`then` or `else`", "add `then` in the same object");
                // Its properties still count as evaluated.
                self.report(finding.note_if(
                    self.get("unevaluatedProperties").or(self.get("unevaluatedItems")).is_some(),
                ));
            }
            _ => {}
        }
    }

    fn check_additional_items(&mut self) {
        let Some(rest) = self.get("additionalItems") else { return };
        let items = self.get("items");
        if rest.as_bool() == Some(true)
            || items.is_some_and(|items| items.as_array().is_some())
                && self.get("prefixItems").is_none()
        {
            return;
        }
        let help = match items {
            _ if self.get("prefixItems").is_some() => {
                "beside `prefixItems`, the schema for the other items is `items`"
            }
            Some(_) => "remove it: `items` already applies to every item",
            None => "to describe every item, write `items`",
        };
        // With one schema for all items, there are no others that could slip through.
        let loses_nothing = items.is_some() && rest.as_bool() == Some(false);
        self.report(
            self.alone("additionalItems", "a list in `items`", help).note_if(loses_nothing),
        );
    }
}

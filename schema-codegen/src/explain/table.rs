//! The table of an enum of cases: a column for each variant, and a row for each member.

use super::{Explainer, Tree};
use crate::analyze::distinct;
use crate::lower::{Enum, Misfit, Payload, Record, Role, Shape, Variant};

/// More would not fit on a screen. The list of variants has them all.
const MOST_COLUMNS: usize = 6;

impl Explainer<'_> {
    /// Empty unless several variants have members.
    pub(super) fn table(&self, shape: &Enum) -> Vec<Tree> {
        let columns = shape.variants.iter().filter_map(|it| Some((it, self.cells(it)?)));
        let columns = Vec::from_iter(columns);
        let has_own_fields = columns.iter().any(|(it, _)| matches!(it.payload, Payload::Record(_)));
        if columns.len() < 2 || !has_own_fields {
            return Vec::new();
        }
        columns
            .chunks(MOST_COLUMNS)
            .map(|columns| {
                let keys =
                    distinct(columns.iter().flat_map(|(_, cells)| cells.iter().map(|it| &it.0)));
                let mut rows = vec![Vec::from_iter(
                    [String::new()].into_iter().chain(columns.iter().map(|it| it.0.name.clone())),
                )];
                for key in keys {
                    let cell = |(_, cells): &(_, Vec<(String, String)>)| {
                        cells
                            .iter()
                            .find(|it| it.0 == *key)
                            .map_or("-".to_owned(), |it| it.1.clone())
                    };
                    rows.push(
                        [format!("{key:?}")].into_iter().chain(columns.iter().map(cell)).collect(),
                    );
                }
                Tree {
                    line: "table".to_owned(),
                    children: aligned(&rows).into_iter().map(Tree::leaf).collect(),
                }
            })
            .collect()
    }

    /// What a variant says of each key. `None` if it holds no object with members.
    fn cells(&self, variant: &Variant) -> Option<Vec<(String, String)>> {
        let record = match &variant.payload {
            Payload::Record(record) => record,
            Payload::Wrapped(slot) => match &self.model[slot.ty.generated()?].shape {
                Shape::Struct(record) => record,
                _ => return None,
            },
            _ => return None,
        };
        let tags = variant.tags.iter().map(|(key, value)| (key.clone(), value.to_string()));
        Some(tags.chain(self.cells_of(record)).collect())
    }

    fn cells_of(&self, record: &Record) -> Vec<(String, String)> {
        let mut cells = Vec::from_iter(
            record.constants.iter().map(|(key, value)| (key.clone(), value.to_string())),
        );
        for field in &record.fields {
            let ty = self.ty(field.slot.shown());
            match (&field.role, field.slot.ty.generated()) {
                (Role::Required(key), _) => cells.push((key.clone(), format!("required {ty}"))),
                (Role::Optional(key, _), _) if field.misfit == Misfit::Unknown => {
                    cells.push((key.clone(), format!("optional {ty}, or untyped")))
                }
                (Role::Optional(key, _), _) => cells.push((key.clone(), format!("optional {ty}"))),
                (Role::Part, Some(id)) => {
                    let inner =
                        self.model[id].shape.records().into_iter().flat_map(|it| self.cells_of(it));
                    cells.extend(
                        distinct(inner.map(|it| it.0))
                            .into_iter()
                            .map(|key| (key, format!("see {ty}"))),
                    );
                }
                _ => {}
            }
        }
        cells.extend(record.forbidden.iter().map(|key| (key.clone(), "forbidden".to_owned())));
        cells
    }
}

fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().enumerate().map(|(column, text)| format!("{text:<0$}", width(column)));
        Vec::from_iter(cells).join(" | ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

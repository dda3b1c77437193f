//! The results, as Markdown.

use crate::geometric_mean;
use crate::rows::{Input, Row};

/// One row on one set.
pub struct Cell {
    pub set: String,
    pub documents: usize,
    /// The time for one document: ours, then each peer's.
    pub nanoseconds: Vec<f64>,
}

impl Cell {
    /// The fastest peer's time over ours.
    pub fn ratio(&self) -> f64 {
        self.nanoseconds[1..].iter().copied().fold(f64::INFINITY, f64::min) / self.nanoseconds[0]
    }
}

pub struct RowResult {
    pub row: &'static Row,
    pub cells: Vec<Cell>,
    pub left_out: Vec<String>,
    pub faults: Vec<String>,
}

impl RowResult {
    /// Whether it has figures for sets of the corpus.
    pub fn has_sets(&self) -> bool {
        !self.row.input.is_union() && !self.cells.is_empty()
    }

    pub fn mean(&self) -> f64 {
        geometric_mean(&self.cells.iter().map(Cell::ratio).collect::<Vec<_>>())
    }
}

/// One row's times and ratios for each set.
pub fn row_table(result: &RowResult) -> String {
    let row = result.row;
    let sides: Vec<String> = match row.input {
        Input::Union | Input::SmallUnion => vec!["500 tags".into(), "5 tags".into()],
        _ => row.sides().map(|side| format!("{side:?}")).collect(),
    };
    let mut text = format!("### {}: {}\n\n| {:24} | documents |", row.name, row.title, "set");
    text.extend(sides.iter().map(|side| format!(" {:>22} |", format!("{side}, ns"))));
    text += &format!(" speed-up |\n|---|{}\n", "--:|".repeat(sides.len() + 2));
    for cell in &result.cells {
        text += &format!("| {:24} | {:9} |", cell.set, cell.documents);
        text.extend(cell.nanoseconds.iter().map(|time| format!(" {time:22.0} |")));
        text += &format!(" {:8.2} |\n", cell.ratio());
    }
    if !result.cells.is_empty() {
        text += &format!("\nGeometric mean: {:.2}x.\n", result.mean());
    }
    if !result.left_out.is_empty() {
        text += &format!("\nLeft out: {}.\n", result.left_out.join(", "));
    }
    text.extend(result.faults.iter().map(|fault| format!("\nWRONG VERDICT {fault}\n")));
    text
}

/// Each row's geometric mean beside its goal.
pub fn summary(results: &[RowResult]) -> String {
    let mut text = "| row | work | sets | speed-up | slowest set | goal | met |\n".to_owned();
    text += "|---|---|--:|--:|---|---|---|\n";
    for result in results {
        let row = result.row;
        let slowest = result.cells.iter().min_by(|a, b| a.ratio().total_cmp(&b.ratio()));
        let Some(slowest) = slowest else { continue };
        let floor = row.floor.map(|floor| format!(", no set under {floor:.2}x"));
        let is_met = result.faults.is_empty()
            && result.mean() >= row.goal
            && row.floor.is_none_or(|floor| slowest.ratio() >= floor);
        text += &format!("| {} | {} | {} ", row.name, row.title, result.cells.len());
        text += &format!("| {:.2}x | {} {:.2}x ", result.mean(), slowest.set, slowest.ratio());
        text += &format!("| {:.2}x{} ", row.goal, floor.unwrap_or_default());
        text += if is_met { "| yes |\n" } else { "| no |\n" };
    }
    text
}

/// The summary, then one table of every set's ratio in every row.
pub fn page(results: &[RowResult]) -> String {
    let by_set: Vec<_> = results.iter().filter(|it| it.has_sets()).collect();
    let mut sets: Vec<_> = by_set.iter().flat_map(|it| &it.cells).map(|cell| &cell.set).collect();
    sets.sort();
    sets.dedup();
    let mut text = format!("{}\n| set |", summary(results));
    text.extend(by_set.iter().map(|result| format!(" {} |", result.row.name)));
    text += &format!("\n|---|{}\n", "--:|".repeat(by_set.len()));
    for set in sets {
        text += &format!("| {set} |");
        for result in &by_set {
            let cell = result.cells.iter().find(|cell| cell.set == *set);
            text += &cell.map_or(" |".to_owned(), |cell| format!(" {:.2} |", cell.ratio()));
        }
        text.push('\n');
    }
    text += "| **geometric mean** |";
    text.extend(by_set.iter().map(|result| format!(" **{:.2}** |", result.mean())));
    text + "\n"
}

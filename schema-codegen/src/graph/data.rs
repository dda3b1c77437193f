//! Keywords whose value is `{"$data": pointer}`.

use super::{Format, Graph};
use schema_runtime::__private::{DataKeyword, Start};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DataRule {
    pub keyword: DataKeyword,
    /// Whether `exclusiveMinimum: true` or its like stands beside the keyword.
    pub is_exclusive_by_flag: bool,
    pub start: Start,
    /// The steps down from the start, without escapes.
    pub path: Vec<String>,
    /// For `format`.
    pub formats: Option<KnownFormats>,
}

/// The formats that a document may name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct KnownFormats {
    pub asserted: Vec<Format>,
    /// Names that are no mistake, though nothing is checked for them. `None` where that is any name.
    pub unchecked: Option<&'static [&'static str]>,
}

impl DataRule {
    /// The array index that a step spells, if any. `01` is only a key.
    pub fn index(step: &str) -> Option<usize> {
        step.parse::<u32>().ok().filter(|it| it.to_string() == step).map(|it| it as usize)
    }

    /// As it is written under `$data`.
    pub fn pointer(&self) -> String {
        let start = match self.start {
            Start::Root => String::new(),
            Start::Up(levels) => levels.to_string(),
            Start::NameUp(levels) => format!("{levels}#"),
        };
        self.path.iter().fold(start, |so_far, step| crate::load::pointer::join(&so_far, step))
    }

    /// The key under which the rule is written. Up to draft 4, an exclusive bound is under `minimum`.
    pub fn written_name(&self) -> &'static str {
        match self.keyword {
            DataKeyword::ExclusiveMinimum if self.is_exclusive_by_flag => "minimum",
            DataKeyword::ExclusiveMaximum if self.is_exclusive_by_flag => "maximum",
            keyword => keyword.name(),
        }
    }
}

impl Graph {
    pub fn has_data_rules(&self) -> bool {
        self.nodes.iter().any(|node| !node.data_rules.is_empty())
    }
}

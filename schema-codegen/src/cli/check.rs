//! `schema-codegen check`.

use crate::compile::Job;
use crate::diagnostic::{Finding, Level, code};
use serde_json::Value;
use std::collections::HashSet;

/// The files are checked together, as `generate` would take them. An error in one can hide the
/// lints of the others, and many can pass a limit, so then each is also checked alone.
pub(super) fn findings(job: &Job) -> Vec<Finding> {
    let mut together = job.run(|built| Ok(built.outline()));
    together.findings.extend(
        together.product.as_ref().and_then(|outline| super::next_edition::note(job, outline)),
    );
    if together.product.is_some() || job.inputs.len() == 1 {
        return together.findings;
    }
    let too_large = together.findings.iter().any(|finding| finding.code() == code::LIMIT);
    let mut findings = if too_large { Vec::new() } else { together.findings };
    for (index, input) in job.inputs.iter().enumerate() {
        let mut options = job.options.clone();
        options.patch.retain(|_| index == 0);
        let alone = Job { inputs: vec![input.clone()], options, ..job.clone() }.run(|_| Ok(()));
        // Alone, a file may lack an `$id` or a selected name that another one has.
        let needs_others = [
            code::UNRESOLVED_REF,
            code::INVALID_OPTION,
            code::BROKEN_DEFINITION,
            code::BROKEN_KEYWORD,
        ];
        let stands = |finding: &Finding| too_large || !needs_others.contains(&finding.code());
        findings.extend(alone.findings.into_iter().filter(stands));
    }
    let mut seen = HashSet::new();
    findings.retain(|finding| seen.insert(finding.to_string()));
    findings
}

pub(super) fn as_text(findings: &[Finding], colour: bool) -> String {
    let counts =
        [Level::Error, Level::Warning, Level::Note].into_iter().filter_map(|level| match findings
            .iter()
            .filter(|finding| finding.level() == level)
            .count()
        {
            0 => None,
            1 => Some(format!("1 {level}")),
            count => Some(format!("{count} {level}s")),
        });
    let summary = counts.collect::<Vec<_>>().join(", ");
    let blocks: String = findings.iter().map(|finding| finding.render(colour) + "\n\n").collect();
    if findings.is_empty() { blocks } else { format!("{blocks}{summary}\n") }
}

/// One finding to a line, with the keys in a fixed order.
pub(super) fn as_json(findings: &[Finding]) -> String {
    let object = |finding: &Finding| {
        let fields: [(&str, Value); 8] = [
            ("level", finding.level().to_string().into()),
            ("code", finding.code().into()),
            ("message", finding.message().into()),
            ("help", finding.help().into()),
            ("file", finding.file().into()),
            ("line", finding.line().into()),
            ("column", finding.column().into()),
            ("pointer", finding.pointer().into()),
        ];
        format!("\n  {{{}}}", fields.map(|(key, value)| format!("\"{key}\": {value}")).join(", "))
    };
    match findings {
        [] => "[]\n".to_owned(),
        _ => format!("[{}\n]\n", findings.iter().map(object).collect::<Vec<_>>().join(",")),
    }
}

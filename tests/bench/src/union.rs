//! Two tagged unions that differ only in their number of cases.

use fastrand::Rng;
use serde_json::{Value, json};

/// The numbers of cases: the measured union, then the one that it is compared with.
pub const SIZES: [usize; 2] = [500, 5];

/// The name of the set with this many cases.
pub fn set_name(cases: usize) -> String {
    format!("union-{cases}")
}

/// Words of 6 to 10 letters. Lengths cycle, so both unions' documents have the same size.
/// The small union's tags are spread over those of the large one.
fn tags(cases: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(1);
    let all = (0..SIZES[0]).map(|case| (0..6 + case % 5).map(|_| rng.lowercase()).collect());
    all.step_by(if cases == SIZES[0] { 1 } else { SIZES[0] / cases + 1 }).collect()
}

/// A `oneOf` whose every case has a tag, two shared properties and one of its own.
pub fn schema(cases: usize) -> Value {
    let case = |tag: &String| {
        json!({
            "type": "object",
            "properties": {
                "kind": { "const": tag },
                "id": { "type": "integer", "minimum": 0 },
                "note": { "type": "string" },
                format!("{tag}_name"): { "type": "string", "minLength": 1 },
            },
            "required": ["kind", "id", format!("{tag}_name")],
        })
    };
    json!({ "oneOf": tags(cases).iter().map(case).collect::<Vec<_>>() })
}

/// A thousand valid documents, one a line, that use all cases equally in a shuffled order.
pub fn documents(cases: usize) -> String {
    let line = |(id, tag): (usize, &String)| {
        format!(r#"{{"kind":"{tag}","id":{id},"{tag}_name":"some name","note":"a short note"}}"#)
    };
    let mut lines: Vec<_> = tags(cases).iter().cycle().take(1000).enumerate().map(line).collect();
    Rng::with_seed(2).shuffle(&mut lines);
    lines.join("\n")
}

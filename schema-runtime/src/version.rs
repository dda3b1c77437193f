//! Generated code uses this crate's private items, so the two versions must be equal.

/// Generated code asserts this in a constant. Its name and signature never change.
pub const fn is_version(generator: &str) -> bool {
    let (ours, theirs) = (env!("CARGO_PKG_VERSION").as_bytes(), generator.as_bytes());
    let mut same = 0;
    while same < ours.len() && same < theirs.len() && ours[same] == theirs[same] {
        same += 1;
    }
    same == ours.len() && same == theirs.len()
}

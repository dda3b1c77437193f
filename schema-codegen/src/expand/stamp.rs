//! Keeps a crate stale while a file that its schema refers to is missing.
//!
//! Stable Rust lets a macro watch only a file that it includes, and so none that is missing. But
//! Cargo compiles a crate again if an included file changed after the last compilation began.

use std::ffi::OsString;
use std::fs::File;
use std::path::PathBuf;
use std::time::SystemTime;

/// Renews an empty file among the compiler's output, for the crate to include. `None` in an editor,
/// or wherever else the compiler was not told of such a directory.
pub(super) fn touch() -> Option<PathBuf> {
    let mut name = argument("--crate-name")?;
    name.push(".awaits-schema");
    let path = std::path::absolute(PathBuf::from(argument("--out-dir")?).join(name)).ok()?;
    File::create(&path).and_then(|file| file.set_modified(SystemTime::now())).ok()?;
    Some(path)
}

fn argument(flag: &str) -> Option<OsString> {
    std::env::args_os().skip_while(|argument| argument != flag).nth(1)
}

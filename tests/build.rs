//! Makes doctests of the Rust in the READMEs and in every page of docs/.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

/// For the blocks that show generated declarations.
const IMPORTS: &str = "use {schema_runtime::{Map, Value}, std::collections::BTreeMap};";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=../docs");
    let mut pages = Vec::new();
    for entry in fs::read_dir("../docs")? {
        pages.push(entry?.path());
    }
    let folders = ["..", "../schema-codegen", "../schema-macros", "../schema-runtime"];
    pages.extend(folders.map(|folder| Path::new(folder).join("README.md")));
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|it| it == "md"));
    pages.sort();

    let mut modules = String::new();
    for page in pages {
        println!("cargo:rerun-if-changed={}", page.display());
        let path = page.strip_prefix("..")?.to_string_lossy().to_lowercase();
        let name = path.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
        let text = for_rustdoc(&fs::read_to_string(&page)?.replace('\r', ""));
        modules += &format!("#[doc = {text:?}] mod {name} {{}}\n");
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("manual.rs"), modules)?)
}

/// Adds what rustdoc needs and a reader does not.
fn for_rustdoc(page: &str) -> String {
    let parts = page.split("```").map(|part| match part.strip_prefix("rust\n") {
        // Rustdoc merges doctests into one crate, where such a path would mean another item.
        Some(code) if code.contains("crate::") => format!("rust,standalone_crate\n{code}"),
        Some(code) if code.starts_with("pub ") => format!("rust\n{IMPORTS} {code}"),
        _ => part.to_owned(),
    });
    parts.collect::<Vec<_>>().join("```")
}

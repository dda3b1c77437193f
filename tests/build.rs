//! Makes doctests of the Rust in the READMEs and in every page of docs/.

use std::error::Error;
use std::path::{Path, PathBuf};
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

    let (out, mut modules) = (PathBuf::from(env::var("OUT_DIR")?), String::new());
    for page in pages {
        println!("cargo:rerun-if-changed={}", page.display());
        let path = page.strip_prefix("..")?.to_string_lossy().to_lowercase();
        let name = path.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
        let text = fs::read_to_string(&page)?.replace('\r', "");
        let text = for_rustdoc(&with_shown_file(text, &out.join(&name))?);
        modules += &format!("#[doc = {text:?}] mod {name} {{}}\n");
    }
    Ok(fs::write(out.join("manual.rs"), modules)?)
}

/// A page that shows `user.json` gets that file in `folder`, and its macro calls read it there.
/// So they do with a `Cargo.toml` that has options.
fn with_shown_file(page: String, folder: &Path) -> Result<String, Box<dyn Error>> {
    let shown = page.split_once("`user.json`").and_then(|(_, rest)| rest.split_once("```json\n"));
    let Some((schema, _)) = shown.and_then(|(_, rest)| rest.split_once("```")) else {
        return Ok(page);
    };
    let file = folder.join("user.json");
    fs::create_dir_all(folder)?;
    fs::write(&file, schema)?;
    let mut call = format!("include_schema!({file:?}");
    let mut blocks = page.split("```").filter_map(|block| block.strip_prefix("toml\n"));
    if let Some(shown) = blocks.find(|block| block.contains("[package.metadata.schema-codegen]")) {
        let manifest = folder.join("Cargo.toml");
        fs::write(&manifest, shown)?;
        call += &format!(", manifest_path = {manifest:?}");
    }
    Ok(page.replace(r#"include_schema!("user.json""#, &call))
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

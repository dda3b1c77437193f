//! Generates a module for every fifth idiom, and a function that tries the documents of all.

use schema_codegen::Builder;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let idioms = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cases/idioms");
    let folders = fs::read_dir(idioms)?.map(|entry| Ok(entry?.path()));
    let mut folders = folders.collect::<std::io::Result<Vec<PathBuf>>>()?;
    folders.sort();
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, folder) in (0..).zip(folders.iter().step_by(5)) {
        let mut builder = Builder::new(folder.join("schema.json"));
        builder.edition(1 + index % 2).name("Root").formats("ignore").allow("warnings");
        let generated = builder.exact_types(true).generate()?;
        modules += &format!("mod idiom_{index} {{\n{generated}}}\n");
        let case = folder.join("case.json");
        calls += &format!("try_case::<idiom_{index}::Root>(include_str!({case:?})),\n");
    }
    let code = format!("{modules}fn idioms() -> usize {{ [{calls}].iter().sum() }}\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("idioms.rs"), code)?)
}

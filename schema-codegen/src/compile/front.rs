//! From the files to the graph.

use super::modules;
use crate::load::{Input, Json, Registry};
use crate::normalize::{Front, normalize};
use crate::options::Options;
use crate::rewrite;
use std::path::Path;

/// Relative paths start from `directory`.
pub(crate) fn front(inputs: &[Input], directory: &Path, options: &Options) -> Front {
    let mut front = read(inputs, directory, options);
    if let Some(graph) = &mut front.graph {
        modules::add(graph, &front.sources, directory, options);
    }
    rewritten(front, options)
}

/// The same without a look at the modules of `extern_path`, which may lead back here.
pub(super) fn without_modules(inputs: &[Input], directory: &Path, options: &Options) -> Front {
    rewritten(read(inputs, directory, options), options)
}

fn read(inputs: &[Input], directory: &Path, options: &Options) -> Front {
    let mut registry = Registry::new(options, directory);
    for (index, input) in inputs.iter().enumerate() {
        let Some(root) = registry.read(input) else { continue };
        match if index == 0 {
            patched(root, &mut registry, options)
        } else {
            Some((root, Vec::new()))
        } {
            Some((root, patches)) => registry.add_root(root, patches),
            // Without its patch, a file would give errors that the patch is there to mend.
            None => break,
        }
    }
    normalize(registry, options)
}

fn rewritten(mut front: Front, options: &Options) -> Front {
    if let Some(Err(error)) =
        front.graph.as_mut().map(|it| rewrite::rewrite(it, &front.raw, options))
    {
        front.diagnostics.push(error);
        front.graph = None;
    }
    front
}

/// The root with every patch merged into it, and those patches. `None` after an error.
fn patched(
    mut root: Json,
    registry: &mut Registry,
    options: &Options,
) -> Option<(Json, Vec<Json>)> {
    let mut patches = Vec::new();
    for path in &options.patch {
        let patch = registry.read(&Input::File(path.clone()));
        let found = &mut registry.diagnostics;
        if let (None, Some(error)) = (&patch, found.last_mut()) {
            let help = "a patch is a file with one object in JSON or YAML; `{}` changes nothing";
            error.help.take_if(|_| error.message.ends_with("is empty"));
            error.help.get_or_insert_with(|| help.to_owned());
        }
        let patch = patch?;
        root = rewrite::patch(&root, &patch, found).map_err(|error| found.push(error)).ok()?;
        patches.push(patch);
    }
    Some((root, patches))
}

#[cfg(test)]
impl Front {
    /// Compiles inline text as the file `test.json`.
    pub fn of(text: &str, options: &Options) -> Front {
        let input = Input::Text { name: "test.json".into(), bytes: text.into() };
        front(&[input], Path::new(""), options)
    }
}

//! The schema files in the folders around a reference that was not found.

use super::files::Files;
use super::uri;
use std::collections::{HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const EXTENSIONS: [&str; 4] = ["json", "jsonc", "yaml", "yml"];
/// Folders that tools fill, and that may be huge.
const SKIPPED: [&str; 2] = ["target", "node_modules"];
/// How many folders and files are searched for a suggestion.
const MOST_FOLDERS: usize = 200;
const MOST_FILES: usize = 1_000;

/// Its paths are absolute, or relative to the working directory, as those of the roots are.
#[derive(Default)]
pub(super) struct Nearby {
    /// Apart from the files that are compiled: their faults and their size do not count.
    files: Files,
    folders: HashMap<PathBuf, Rc<Folder>>,
    ids: HashMap<PathBuf, Option<String>>,
}

/// Sorted, so that no result depends on the file system's order.
#[derive(Default)]
pub(super) struct Folder {
    pub files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

impl Nearby {
    pub fn new(directory: &Path) -> Nearby {
        Nearby { files: Files::new(directory), ..Nearby::default() }
    }

    pub fn folder(&mut self, path: &Path) -> Rc<Folder> {
        let list = || {
            let mut folder = Folder::default();
            let entries = self.files.directory.join(path).read_dir();
            for entry in entries.into_iter().flatten().flatten() {
                let Ok(name) = entry.file_name().into_string() else { continue };
                let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
                if !entry.file_type().is_ok_and(|it| it.is_dir()) {
                    folder.files.extend(EXTENSIONS.contains(&extension).then(|| path.join(&name)));
                } else if !name.starts_with('.') && !SKIPPED.contains(&name.as_str()) {
                    folder.folders.push(path.join(name));
                }
            }
            folder.files.sort();
            folder.folders.sort();
            Rc::new(folder)
        };
        self.folders.entry(path.to_owned()).or_insert_with(list).clone()
    }

    /// The files in a folder and below it, and then those of the folders above it, as far up as
    /// the working directory.
    pub fn around(&mut self, start: &Path) -> Vec<PathBuf> {
        let directory = self.files.directory.clone();
        let is_inside = |it: &&Path| uri::clean(&directory.join(it)).starts_with(&directory);
        let above = start.ancestors().skip(1).take_while(is_inside);
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        for top in [start].into_iter().chain(above) {
            let mut pending = VecDeque::from([top.to_owned()]);
            while let Some(path) = pending.pop_front().filter(|_| seen.len() < MOST_FOLDERS) {
                if seen.insert(path.clone()) {
                    let folder = self.folder(&path);
                    found.extend(folder.files.iter().take(MOST_FILES - found.len()).cloned());
                    pending.extend(folder.folders.iter().cloned());
                }
            }
        }
        found
    }

    /// The `$id` at the top of a file, without its fragment.
    pub fn id(&mut self, path: &Path) -> Option<&str> {
        if !self.ids.contains_key(path) {
            let root = (!self.files.is_full()).then(|| self.files.read(path).ok()).flatten();
            let id = root.as_ref().and_then(super::index::written_id).map(str::to_owned);
            self.ids.insert(path.to_owned(), id);
        }
        self.ids.get(path)?.as_deref()
    }
}

//! A generated Cargo workspace. It lives under the target folder, so its paths, and with them the
//! peers' compiled code, are the same from every checkout that shares that folder.

use schema_bench::Result;
use schema_test_support::{files, process};
use std::path::{Path, PathBuf};
use std::process::Command;

const LOCK: &str = include_str!("../../Cargo.lock");

pub fn target() -> PathBuf {
    files::target(Path::new(env!("CARGO_MANIFEST_DIR")))
}

/// A dependency line for the crate in this checkout's `folder`.
pub fn local_dependency(package: &str, folder: &str) -> String {
    format!("{package} = {{ path = {:?} }}\n", files::checkout().join(folder))
}

pub struct Workspace {
    pub root: PathBuf,
    pub target: PathBuf,
}

impl Workspace {
    pub fn new(name: &str) -> Self {
        Self { root: target().join("generated").join(name), target: target() }
    }

    /// Writes the crate `name`, whose only source file is `src/{file}`.
    pub fn write_crate(
        &self,
        name: &str,
        dependencies: &str,
        file: &str,
        code: &str,
    ) -> Result<()> {
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[dependencies]\n{dependencies}"
        );
        files::write_if_changed(&self.root.join(name).join("Cargo.toml"), &manifest)?;
        files::write_if_changed(&self.root.join(name).join("src").join(file), code)
    }

    /// Makes these crates the members. Versions start from the benchmark's own lock file.
    pub fn set_members(&self, members: &[String]) -> Result<()> {
        let manifest = format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n");
        files::write_if_changed(&self.root.join("Cargo.toml"), &manifest)?;
        files::write_if_changed(&self.root.join("Cargo.lock"), LOCK)
    }

    pub fn cargo(&self, arguments: &[&str]) -> Command {
        let mut command = process::cargo();
        command.current_dir(&self.root).env("CARGO_TARGET_DIR", &self.target).args(arguments);
        command
    }

    /// Builds the program `name` for release, and returns its path.
    pub fn build_program(&self, name: &str) -> Result<PathBuf> {
        self.set_members(&[name.to_owned()])?;
        process::run(&mut self.cargo(&["build", "--release", "--keep-going", "-p", name]))?;
        Ok(self.target.join("release").join(name))
    }
}

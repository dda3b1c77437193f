//! Fetches the public corpora with git, and lays them out as the suites read them.

use crate::json::Json;
use crate::suites::Suite;
use crate::{Result, fingerprints};
use schema_test_support::{files, process};
use std::fs;
use std::path::Path;
use std::process::Command;

/// A corpus in a public repository.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The folder that it gets.
    pub name: &'a str,
    pub repository: &'a str,
    pub commit: &'a str,
    /// How the result differs from the corpus that the published figures come from.
    pub caveat: &'a str,
    /// From the clone to the corpus.
    lay_out: fn(&Path, &Path) -> Result<()>,
}

/// The file in each fetched folder that tells its origin and its caveat.
pub(crate) const NOTE: &str = "FETCHED";

/// Every corpus that can be fetched.
pub const SOURCES: [Source; 4] = [
    Source {
        name: "test-suite",
        repository: "json-schema-org/JSON-Schema-Test-Suite",
        commit: "44401e0",
        caveat: "The metaschema of draft 3 is not in the repository. The tests that refer to it \
                 are not run until http://json-schema.org/draft-03/schema is saved as draft-03/schema.",
        lay_out: test_suite,
    },
    Source {
        name: "benchmark",
        repository: "sourcemeta-research/jsonschema-benchmark",
        commit: "862e479",
        caveat: "The measured copy has a few host names, paths and sample secrets replaced.",
        lay_out: benchmark,
    },
    Source {
        name: "classic",
        repository: "serde-rs/json-benchmark",
        commit: "17b13dd",
        caveat: "Only the documents. The repository has no schemas, so the suite is not run until \
                 each folder has a schema.json.",
        lay_out: classic,
    },
    Source {
        name: "schemastore",
        repository: "SchemaStore/schemastore",
        commit: "3b6446a",
        caveat: "The same schemas, with every JSON document as its contributors labelled it. The \
                 measured copy also has the YAML and TOML documents, keeps only labels that the \
                 jsonschema crate agrees with when formats are ignored, and has a few strings \
                 replaced. So some documents and fingerprints may fail here.",
        lay_out: schemastore,
    },
];

impl Source<'_> {
    /// Puts the corpus into `corpora`, unless its folder is there, and tells which it was.
    /// The repository's URL is `host`, a slash and its name. A failure leaves no folder behind.
    pub fn fetch(&self, host: &str, corpora: &Path) -> Result<bool> {
        let (folder, work) = (corpora.join(self.name), corpora.join(format!(".{}", self.name)));
        if folder.exists() {
            return Ok(false);
        }
        if work.exists() {
            fs::remove_dir_all(&work)?;
        }
        fs::create_dir_all(&work)?;
        let url = format!("{}/{}", host.trim_end_matches('/'), self.repository);
        let result = self.build(&url, &work.join("clone"), &work.join("corpus"));
        let result = result.and_then(|()| Ok(fs::rename(work.join("corpus"), folder)?));
        fs::remove_dir_all(&work)?;
        result.map(|()| true)
    }

    fn build(&self, url: &str, clone: &Path, corpus: &Path) -> Result<()> {
        // An abbreviated commit cannot be asked for, so this takes the history without its files.
        let options = ["--quiet", "--filter=blob:none", "--no-checkout", "-ccore.autocrlf=false"];
        process::run(Command::new("git").arg("clone").args(options).args(["--", url]).arg(clone))?;
        let checkout = ["checkout", "--quiet", "--detach", self.commit, "--"];
        process::run(Command::new("git").current_dir(clone).args(checkout))?;
        (self.lay_out)(clone, corpus)?;
        for file in files::entries(clone)? {
            let name = files::name(&file);
            if name.starts_with("LICENSE") || name == "NOTICE" {
                copy(&file, &corpus.join(name))?;
            }
        }
        let note = format!("{} at {}\n{}\n", self.repository, self.commit, self.caveat);
        files::write_if_changed(&corpus.join(NOTE), &note)
    }
}

/// Copies a file or a folder, without symbolic links.
fn copy(from: &Path, to: &Path) -> Result<()> {
    if from.is_symlink() {
        return Ok(());
    }
    if from.is_dir() {
        return files::entries(from)?.iter().try_for_each(|it| copy(it, &to.join(files::name(it))));
    }
    to.parent().map(fs::create_dir_all).transpose()?;
    fs::copy(from, to).map_err(|error| format!("{}: {error}", from.display()))?;
    Ok(())
}

/// The schemas of a suite that the project measures, which are those with a fingerprint.
fn selected(suite: Suite) -> Result<Vec<String>> {
    let names = fingerprints::released_names(suite)?;
    let plain = names.iter().filter(|name| !name.ends_with("+exact"));
    Ok(plain.map(|name| files::name(Path::new(name))).collect())
}

fn test_suite(clone: &Path, corpus: &Path) -> Result<()> {
    ["tests", "remotes"].iter().try_for_each(|it| copy(&clone.join(it), &corpus.join(it)))
}

fn benchmark(clone: &Path, corpus: &Path) -> Result<()> {
    for name in selected(Suite::Benchmark)? {
        let (from, to) = (clone.join("schemas").join(&name), corpus.join(&name));
        let parts = ["schema.json", "instances.jsonl"];
        if parts.iter().all(|part| from.join(part).is_file()) {
            parts.iter().try_for_each(|part| copy(&from.join(part), &to.join(part)))?;
        } else {
            println!("not fetched: benchmark/{name}: the repository lacks its files");
        }
    }
    Ok(())
}

fn classic(clone: &Path, corpus: &Path) -> Result<()> {
    ["canada", "citm_catalog", "twitter"].iter().try_for_each(|name| {
        copy(&clone.join(format!("data/{name}.json")), &corpus.join(name).join("document.json"))
    })
}

fn schemastore(clone: &Path, corpus: &Path) -> Result<()> {
    copy(&clone.join("src/schemas/json"), &corpus.join("schemas"))?;
    for name in selected(Suite::SchemaStore)? {
        if !corpus.join(format!("schemas/{name}.json")).is_file() {
            println!("not fetched: schemastore/{name}: the repository lacks it");
            continue;
        }
        let mut tests = Vec::new();
        for (folder, valid) in [("src/test", true), ("src/negative_test", false)] {
            for file in files::entries(&clone.join(folder).join(&name)).unwrap_or_default() {
                let is_json = file.extension().is_some_and(|it| it == "json");
                let data = is_json.then(|| Json::parse(&files::read(&file).ok()?).ok()).flatten();
                let title = serde_json::to_string(&files::name(&file))?;
                tests.extend(data.map(|data| {
                    format!(r#"{{"description":{title},"data":{data},"valid":{valid}}}"#)
                }));
            }
        }
        let text = format!(r#"{{"tests":[{}]}}"#, tests.join(","));
        files::write_if_changed(&corpus.join(format!("tests/{name}.json")), &text)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::PathBuf;
    use std::time::Duration;

    /// A folder with a repository of these files, and their commit. A later commit removes them.
    fn host(test: &str, source: &Source, contents: &[(&str, &str)]) -> (PathBuf, String) {
        let host = crate::scratch().join("fetch").join(test);
        if host.exists() {
            fs::remove_dir_all(&host).unwrap();
        }
        let repository = host.join(source.repository);
        for (path, text) in contents {
            files::write_if_changed(&repository.join(path), text).unwrap();
        }
        let git = |arguments: &str| {
            let settings =
                "-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false";
            let mut git = Command::new("git");
            git.current_dir(&repository).args(settings.split(' ').chain(arguments.split(' ')));
            process::output_within(&mut git, Duration::MAX).unwrap()
        };
        let outputs = [
            "init",
            "config uploadpack.allowFilter true",
            "add .",
            "commit -m pinned",
            "rev-parse --short HEAD",
            "rm -r .",
            "commit -m later",
        ]
        .map(git);
        (host, outputs[4].trim().to_owned())
    }

    fn fetched(source: Source, contents: &[(&str, &str)]) -> PathBuf {
        let (host, commit) = host(source.name, &source, contents);
        let (url, corpora) = (format!("file://{}", host.display()), host.join("corpora"));
        let source = Source { commit: &commit, ..source };
        assert!(source.fetch(&url, &corpora).unwrap());
        assert!(!source.fetch(&url, &corpora).unwrap(), "it is fetched only once");
        assert_eq!(files::entries(&corpora).unwrap(), [corpora.join(source.name)]);
        corpora
    }

    fn verdicts(suite: Suite, corpora: &Path) -> Vec<bool> {
        let cases = suite.load_from(Some(corpora)).unwrap().unwrap();
        assert!(cases.iter().all(|case| case.input.schema.is_file()));
        cases.iter().flat_map(|case| &case.tests).map(|test| test.valid).collect()
    }

    #[test]
    fn the_official_suite_loads_without_the_tests_that_need_draft_3() {
        let groups = r#"[{"schema": {}, "tests": [{"data": 1, "valid": true}]},
            {"schema": {"$ref": "http://json-schema.org/draft-03/schema#"},
             "tests": [{"data": 1, "valid": false}]}]"#;
        let drafts = ["3", "4", "6", "7", "2019-09", "2020-12"];
        let paths = drafts.map(|draft| format!("tests/draft{draft}/ref.json"));
        let mut contents = vec![("remotes/a.json", "{}"), ("LICENSE", "MIT")];
        contents.extend(paths.iter().map(|path| (path.as_str(), groups)));
        let corpora = fetched(SOURCES[0], &contents);
        assert_eq!(verdicts(Suite::Required, &corpora), [true; 12]);
        assert!(
            ["remotes/a.json", "LICENSE"]
                .iter()
                .all(|it| corpora.join("test-suite").join(it).is_file())
        );
    }

    #[test]
    fn the_benchmark_has_only_the_measured_sets() {
        let contents = [
            ("schemas/lerna/schema.json", "{}"),
            ("schemas/lerna/instances.jsonl", "{}\n{}\n"),
            ("schemas/other/schema.json", "{}"),
            ("schemas/other/instances.jsonl", "{}\n"),
        ];
        assert_eq!(verdicts(Suite::Benchmark, &fetched(SOURCES[1], &contents)), [true; 2]);
    }

    #[test]
    fn classic_has_documents_and_is_not_run() {
        let paths = ["data/canada.json", "data/citm_catalog.json", "data/twitter.json"];
        let corpora = fetched(SOURCES[2], &paths.map(|path| (path, "[1]")));
        assert_eq!(files::read(&corpora.join("classic/twitter/document.json")).unwrap(), "[1]");
        assert!(Suite::Classic.load_from(Some(&corpora)).unwrap().is_none());
    }

    #[test]
    fn schemastore_has_the_labelled_json_documents() {
        let name = &selected(Suite::SchemaStore).unwrap()[0];
        let paths = [
            format!("src/schemas/json/{name}.json"),
            format!("src/test/{name}/good.json"),
            format!("src/test/{name}/good.yaml"),
            format!("src/negative_test/{name}/bad.json"),
        ];
        let corpora = fetched(SOURCES[3], &paths.each_ref().map(|path| (path.as_str(), "{}")));
        assert_eq!(verdicts(Suite::SchemaStore, &corpora), [true, false]);
    }

    #[test]
    fn a_repository_without_the_commit_leaves_nothing() {
        let (host, _) = host("other-commit", &SOURCES[0], &[("tests/a.json", "[]")]);
        let (url, corpora) = (format!("file://{}", host.display()), host.join("corpora"));
        assert!(SOURCES[0].fetch(&url, &corpora).unwrap_err().to_string().contains("44401e0"));
        assert!(files::entries(&corpora).unwrap().is_empty());
    }
}

//! The option `only`.

use super::{Kind, Offer, Offers};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::load::{Json, Registry};
use crate::normalize::operations::Entry;
use crate::options::{Change, Key, Options};
use heck::ToUpperCamelCase;
use std::collections::BTreeSet;

/// What a selector picks: positions in `Offers::all`, and in `Catalog::entries`.
#[derive(Default)]
pub(super) struct Picked {
    pub offers: Vec<usize>,
    pub entries: Vec<usize>,
}

impl Picked {
    pub fn if_any(self) -> Option<Picked> {
        Some(self).filter(|picked| !(picked.offers.is_empty() && picked.entries.is_empty()))
    }
}

impl Offers {
    /// Marks what is selected as wanted. Gives an error for each selector that picks nothing.
    pub(super) fn choose(&mut self, registry: &mut Registry, options: &Options) -> Vec<Diagnostic> {
        let (mut errors, mut entries) = (Vec::new(), BTreeSet::new());
        for selector in &options.only {
            let is_given_name =
                |change: &Change| matches!(change, Change::Rename(name) if name == selector);
            let renamed = options.selected.iter().find(|it| is_given_name(&it.change));
            let picked = (self.pick(registry, selector))
                .or_else(|| self.pick(registry, &renamed?.selector))
                .or_else(|| {
                    (options.name.as_ref() == Some(selector)).then(|| self.first_root())?
                });
            match picked {
                Some(picked) => {
                    picked.offers.iter().for_each(|index| self.all[*index].is_wanted = true);
                    entries.extend(picked.entries);
                }
                None => errors.push(self.selects_nothing(registry, selector)),
            }
        }
        for offer in &mut self.all {
            offer.is_wanted |=
                matches!(offer.kind, Kind::Part(entry, _) if entries.contains(&entry));
        }
        let faults = entries.iter().flat_map(|entry| &self.catalog.entries[*entry].faults);
        self.faults.extend(faults.cloned());
        if errors.is_empty() && !self.all.iter().any(|offer| offer.is_wanted) {
            let error =
                Key::Only.error("what it selects has no body, response or query with a schema");
            let error = placed(error.help("select something that has a type"), registry);
            errors = if self.faults.is_empty() { vec![error] } else { self.faults.clone() };
        }
        errors
    }

    fn first_root(&self) -> Option<Picked> {
        self.all.first().filter(|offer| offer.kind == Kind::Root)?;
        Some(Picked { offers: vec![0], entries: Vec::new() })
    }

    /// Tries the names as they are written, then in Rust's case, then the ends of dotted ones.
    fn pick(&mut self, registry: &mut Registry, selector: &str) -> Option<Picked> {
        if let Some(tag) = selector.strip_prefix("tag:") {
            let has_tag = |entry: &Entry| tags(entry).any(|written| written == tag.trim());
            return self.those(|_| false, has_tag).if_any();
        }
        let by_name = |test: &dyn Fn(&str) -> bool| {
            let is_named = |offer: &Offer| test(&offer.name) || aliases(offer, registry).any(test);
            self.those(is_named, |entry| entry.labels.iter().any(|label| test(label))).if_any()
        };
        if selector.starts_with('/') || selector.contains('#') {
            return by_name(&|name| name == selector)
                .or_else(|| self.pick_by_pointer(registry, selector));
        }
        let is_real = |offer: &Offer| !matches!(offer.kind, Kind::Part(..));
        let is_in_rust = |name: &str| name.to_upper_camel_case() == selector;
        if selector.contains('*') {
            let fits = |name: &str| {
                matches(selector, name) || matches(selector, &name.to_upper_camel_case())
            };
            return by_name(&fits);
        }
        by_name(&|name| name == selector)
            .or_else(|| {
                self.those(|offer| is_real(offer) && is_in_rust(&offer.name), |_| false).if_any()
            })
            .or_else(|| {
                by_name(&|name| {
                    is_in_rust(name) || name.contains(" /") && name.eq_ignore_ascii_case(selector)
                })
            })
            .or_else(|| {
                self.those(
                    |offer| is_real(offer) && ends_in_segments(&offer.name, selector),
                    |_| false,
                )
                .if_any()
            })
    }

    pub(super) fn those(
        &self,
        offer: impl Fn(&Offer) -> bool,
        entry: impl Fn(&Entry) -> bool,
    ) -> Picked {
        let entries = &self.catalog.entries;
        Picked {
            offers: (0..self.all.len()).filter(|index| offer(&self.all[*index])).collect(),
            entries: (0..entries.len()).filter(|index| entry(&entries[*index])).collect(),
        }
    }

    fn selects_nothing(&self, registry: &mut Registry, selector: &str) -> Diagnostic {
        let entries = || self.catalog.entries.iter();
        let tags: BTreeSet<String> =
            entries().flat_map(tags).map(|tag| format!("tag:{tag}")).collect();
        let help = if selector.starts_with('/') || selector.contains('#') {
            self.pointer_help(registry, selector)
        } else if tags.contains(&format!("tag:{selector}")) {
            format!("did you mean `tag:{selector}`?")
        } else if selector.starts_with("tag:") {
            did_you_mean(selector, &Vec::from_iter(tags.iter().map(String::as_str)))
        } else {
            let real = self.all.iter().filter(|offer| !matches!(offer.kind, Kind::Part(..)));
            let operations = entries().filter_map(|entry| entry.labels.first());
            let names: Vec<&str> =
                real.map(|it| &it.name).chain(operations).map(String::as_str).collect();
            let ends: Vec<&str> =
                names.iter().filter_map(|name| Some(name.rsplit_once('.')?.1)).collect();
            did_you_mean(selector, &[names, ends].concat())
        };
        placed(Key::Only.error(format!("`{selector}` selects nothing")).help(help), registry)
    }
}

/// The place of an option's error is the file that lacks what it asks for.
fn placed(error: Diagnostic, registry: &Registry) -> Diagnostic {
    Diagnostic { span: registry.documents.first().map(|document| document.root.span), ..error }
}

fn tags(entry: &Entry) -> impl Iterator<Item = &str> {
    // In AsyncAPI, a tag is an object.
    let tags = entry.tags.iter().filter_map(Json::as_array).flatten();
    tags.filter_map(|tag| tag.as_str().or(tag.text("name")))
}

/// A root also answers to the name of its file, and a version of a resource to its kind.
fn aliases<'r>(offer: &Offer, registry: &'r Registry) -> impl Iterator<Item = &'r str> {
    let document = Some(&registry.documents[offer.document]).filter(|_| offer.kind == Kind::Root);
    let version = document.and_then(|it| it.versions.iter().find(|it| it.name == offer.name));
    let file = document.filter(|it| it.is_schema()).map(|it| [it.stem(), &it.file_name]);
    file.into_iter().flatten().chain(version.map(|version| version.kind.as_str()))
}

/// Whether `Pod`, `v1.Pod` or `V1Pod` is the end of a key such as `io.k8s.api.core.v1.Pod`.
pub(in crate::normalize) fn ends_in_segments(key: &str, selector: &str) -> bool {
    /// No longer end is tried, which bounds the work.
    const MOST: usize = 8;
    let mut ends = key.rmatch_indices(['.', '/', ':']).take(MOST).map(|(at, _)| &key[at + 1..]);
    ends.any(|end| end == selector || end.to_upper_camel_case() == selector)
}

/// Each `*` stands for any text.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let found = between.and_then(|between| {
        middle.split('*').try_fold(between, |rest, piece| Some(rest.split_once(piece)?.1))
    });
    found.is_some()
}

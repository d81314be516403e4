//! A small ecosystem, with the situations `old` and `new`.
//!
//! A release is one line: `NAME VERSION; WORD WORD...`. The word `only:new` limits it to a situation, and any other is a
//! need: `NAME:FROM-TO`, and then perhaps `:old` or `:new` for a situation, `:if` for one that takes the release's
//! extra, or `:with` to ask for the other's extra. Names that start with `n` nest, and so take no slot.

use std::{cmp::Ordering, sync::Arc};

use jibyard_ecosystems::{
    Claim, Description, Ecosystem, Files, Need, Outside, Profile, Reader, Release, Role, Unreadable,
};
use jibyard_meta::{MetaError, Record};
use jibyard_resolver::native::{Graph, Member};

pub(crate) const SITUATIONS: [&str; 2] = ["old", "new"];

pub(crate) struct Toy;

pub(crate) fn release(line: &str) -> Release {
    let (head, words) = line.split_once(';').unwrap_or((line, ""));
    let (name, version) = head.trim().split_once(' ').unwrap();
    Release { name: name.into(), version: version.into(), file_name: words.into(), ..Release::default() }
}

pub(crate) fn record(line: &str) -> Arc<Record> {
    let Release { name, version, .. } = release(line);
    Arc::new(crate::record(&format!("toy-{name} {version}")))
}

pub(crate) fn graph(lines: &[&str]) -> Graph {
    let mut graph = Graph::new(vec![None], |name| name.as_str() == "toy-public");
    graph.add(lines.iter().map(|line| Member::new(record(line), &Toy, release(line)).unwrap()).collect());
    graph
}

fn need(word: &str) -> Need {
    let parts: Vec<_> = word.split(':').collect();
    let note = parts.get(2).copied();
    Need {
        name: parts[0].into(),
        range: parts[1].into(),
        extras: note.filter(|note| *note == "with").map(String::from).into_iter().collect(),
        role: if note == Some("if") { Role::Suggested } else { Role::Run },
        condition: note.filter(|note| *note != "with").map(String::from),
        written: format!("{} {}", parts[0], parts[1]),
        ..Need::default()
    }
}

impl Ecosystem for Toy {
    fn profile(&self) -> &'static Profile {
        &Profile { prefix: "toy", public_registry: "the toy shop", ..Profile::PLAIN }
    }

    fn normal_name(&self, name: &str) -> Result<String, String> {
        Ok(name.to_owned())
    }

    fn compare(&self, a: &str, b: &str) -> Ordering {
        a.cmp(b)
    }

    fn is_prerelease(&self, _: &str) -> bool {
        false
    }

    fn needs(&self, release: &Release) -> Result<Vec<Need>, Unreadable> {
        Ok(release.file_name.split_whitespace().filter(|word| !word.starts_with("only:")).map(need).collect())
    }

    fn situations(&self) -> Vec<String> {
        SITUATIONS.map(String::from).into()
    }

    fn fits(&self, release: &Release, situation: &str) -> bool {
        release.file_name.split_whitespace().filter_map(|word| word.strip_prefix("only:")).all(|only| only == situation)
    }

    fn required_needs(
        &self,
        release: &Release,
        situation: &str,
        extras: Option<&[String]>,
    ) -> Result<Vec<Need>, Unreadable> {
        let mut needs = self.needs(release)?;
        needs.retain(|need| match need.condition.as_deref() {
            Some("if") => extras.is_some_and(|extras| !extras.is_empty()),
            Some(condition) => condition == situation,
            None => true,
        });
        Ok(needs)
    }

    fn admits(&self, need: &Need, release: &Release) -> bool {
        let (from, to) = need.range.split_once('-').unwrap();
        (from..=to).contains(&release.version.as_str())
    }

    fn slots(&self, release: &Release) -> Vec<String> {
        if release.name.starts_with('n') { Vec::new() } else { vec![release.name.clone()] }
    }

    fn install_command(&self, _: &Release, _: &str) -> Vec<String> {
        Vec::new()
    }
}

impl Reader for Toy {
    fn read_manifest(&self, files: &dyn Files, manifest: &str) -> Result<Description, MetaError> {
        Err(files.error(manifest, None, "a toy has no files"))
    }

    fn claim(&self, _: &dyn Files, _: &Outside<'_>) -> Option<Claim> {
        None
    }

    fn read_release(&self, files: &dyn Files, outside: &Outside<'_>) -> Result<Description, MetaError> {
        self.read_manifest(files, outside.file_name)
    }
}

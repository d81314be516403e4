//! A graph is one line a package: `NAME VERSION; Key: item, item; ...`.

#![expect(clippy::unwrap_used, reason = "a test fails by panicking")]

mod archives;
mod failures;
mod native;
mod negotiation;
mod preferences;
mod random;
mod sparing;
mod toy;

use std::cell::RefCell;

use jibyard_meta::{Digest, Metadata, PackageName, ReadOptions, Record};
use jibyard_resolver::{AnyHost, Archive, Host, LookupError, Request, resolve};

fn record(line: &str) -> Record {
    let mut parts = line.split(';').map(str::trim);
    let (name, version) = parts.next().unwrap().split_once(' ').unwrap();
    let (mut text, mut yanked) = (format!("Name: {name}\nVersion: {version}\n"), None);
    for (key, value) in parts.map(|part| part.split_once(": ").unwrap()) {
        match key {
            "Yanked" => yanked = Some(value.to_owned()),
            "Authority" | "Platform" => text += &format!("{key}: {value}\n"),
            _ => text += &format!("{key}: {:?}\n", value.split(", ").collect::<Vec<_>>()),
        }
    }
    let (metadata, _) = Metadata::from_meta_info(text.as_bytes(), line, &ReadOptions::default()).unwrap();
    let (location, digest) = (metadata.pool_path(), Digest::of(line.as_bytes()));
    let mut record = Record::new(metadata, location, 0, digest, digest, jiff::Timestamp::UNIX_EPOCH);
    record.yanked = yanked;
    record
}

fn records(graph: &str) -> Vec<Record> {
    graph.lines().map(str::trim).filter(|line| !line.is_empty()).map(record).collect()
}

/// An archive that remembers each batch of names whose records were asked for.
struct Shelf(Vec<Record>, RefCell<Vec<String>>);

fn shelf(graph: &str) -> Shelf {
    Shelf(records(graph), RefCell::default())
}

impl Archive for Shelf {
    fn records(&self, names: &[PackageName]) -> Result<Vec<Vec<Record>>, LookupError> {
        self.1.borrow_mut().push(names.iter().map(PackageName::as_str).collect::<Vec<_>>().join(" "));
        Ok(names
            .iter()
            .map(|name| self.0.iter().filter(|one| one.metadata.name() == name).cloned().collect())
            .collect())
    }

    fn providers(&self, names: &[PackageName]) -> Result<Vec<Vec<PackageName>>, LookupError> {
        let providers = |name| {
            let all = self.0.iter().filter(|one| one.metadata.provides().any(|(other, _)| other == name));
            all.map(|one| one.metadata.name().clone()).collect()
        };
        Ok(names.iter().map(providers).collect())
    }

    fn similar(&self, name: &PackageName) -> Vec<PackageName> {
        self.0.iter().map(|one| one.metadata.name().clone()).filter(|other| other.key().contains(&name.key())).collect()
    }
}

fn request<'a>(shelf: &'a Shelf, wanted: &str) -> Request<'a> {
    let mut request = Request::default();
    request.archives = vec![shelf];
    request.wanted = wanted.split(", ").map(|relation| relation.parse().unwrap()).collect();
    request
}

/// The plan in order, or the failure.
fn answer_on(request: &Request<'_>, host: &dyn Host) -> String {
    let label = |record: &Record| record.metadata.identity().to_string().replace("-local", "");
    match resolve(request, host) {
        Ok(plan) => plan.steps.iter().map(|step| label(&step.record)).collect::<Vec<_>>().join(" "),
        Err(error) => error.to_string(),
    }
}

fn answer(graph: &str, wanted: &str) -> String {
    answer_on(&request(&shelf(graph), wanted), &AnyHost)
}

fn sorted(plan: String) -> String {
    let mut words: Vec<_> = plan.split(' ').collect();
    words.sort_unstable();
    words.join(" ")
}

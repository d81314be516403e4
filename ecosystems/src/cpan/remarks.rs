//! Warnings for a publisher whose modules do not lead where they may think.

use std::{collections::BTreeMap, io::Read};

use flate2::read::MultiGzDecoder;
use jibyard_text::quote;

use super::{
    Distribution,
    file_name::{Label, spelled},
    modules::some_of,
    offers::{is_indexed, path_of},
    version::compare,
};
use crate::{Release, Revision};

/// The path of the release that the index names for each module.
type Holders<'a> = BTreeMap<&'a str, &'a str>;

/// What happens to a module. Modules with the same fate share a warning.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fate<'a> {
    /// It goes from one distribution to another.
    Moves { from: &'a str, to: &'a str },
    /// A new release has it, and the index names another.
    Outranked { holder: &'a str, arrival: &'a str },
    /// A new release no longer has it, so it stays with an older one.
    Dropped { holder: &'a str, arrival: &'a str },
}

pub(super) fn on_packages(revision: &Revision<'_>) -> Vec<String> {
    let old_text = revision.before.map(inflate).unwrap_or_default();
    let new_text = inflate(revision.after);
    let before = holders(&old_text);
    let after = holders(&new_text);

    let mut fates = BTreeMap::<Fate<'_>, Vec<String>>::new();
    for (module, to) in &after {
        if let Some(from) = before.get(module).filter(|from| *from != to && name_of(from) != name_of(to)) {
            fates.entry(Fate::Moves { from, to }).or_default().push((*module).to_owned());
        }
    }

    let old_releases = by_distribution(&before);
    let new_releases = by_distribution(&after);
    for (name, release) in latest_arrivals(revision.arrivals) {
        let held = new_releases.get(name.as_str()).map(Vec::as_slice).unwrap_or_default();
        // Whoever adds an old release does not expect clients to get it.
        if held.iter().any(|(_, label)| compare(label.version, &release.version).is_gt()) {
            continue;
        }

        let arrival = path_of(release);
        let modules = Distribution::of(release).unwrap_or_default().modules;
        for module in modules.keys() {
            if let Some(holder) = after.get(module.as_str()).filter(|holder| **holder != arrival) {
                fates.entry(Fate::Outranked { holder, arrival }).or_default().push(module.clone());
            }
        }

        // What stayed behind an earlier release was told of then.
        let formerly_held = old_releases.get(name.as_str()).into_iter().flatten();
        let previous = formerly_held.map(|(_, label)| label.version).max_by(|a, b| compare(a, b));
        for (module, label) in held.iter().filter(|(module, _)| !modules.contains_key(*module)) {
            if previous.is_none_or(|previous| compare(label.version, previous).is_ge()) {
                fates.entry(Fate::Dropped { holder: after[module], arrival }).or_default().push((*module).to_owned());
            }
        }
    }

    fates.iter().map(|(fate, modules)| fate.warning(&some_of(modules))).collect()
}

impl Fate<'_> {
    fn warning(&self, modules: &str) -> String {
        let file = |path: &str| quote(path.rsplit('/').next().unwrap_or(path));
        match self {
            Self::Moves { from, to } => format!(
                "the CPAN index moves {modules} to another distribution: cpanm now installs {}, not {}\n\
                 hint: if that is not meant, yank the release that took over",
                file(to),
                file(from)
            ),
            Self::Outranked { holder, arrival } => format!(
                "for {modules} cpanm installs {}, not the new {}\n\
                 hint: the index names the release with a module's own file and its highest `$VERSION`",
                file(holder),
                file(arrival)
            ),
            Self::Dropped { holder, arrival } => format!(
                "{} no longer has {modules}, for which cpanm installs the older {}\n\
                 hint: yank the older release to take that out of the index",
                file(arrival),
                file(holder)
            ),
        }
    }
}

/// A file that is damaged names no modules. It is about to be replaced.
fn inflate(file: &[u8]) -> String {
    let mut text = String::new();
    MultiGzDecoder::new(file).read_to_string(&mut text).map(|_| text).unwrap_or_default()
}

fn holders(index: &str) -> Holders<'_> {
    let (_header, body) = index.split_once("\n\n").unwrap_or_default();
    body.lines().filter_map(|line| Some((line.split(' ').next()?, line.rsplit(' ').next()?))).collect()
}

fn name_of(path: &str) -> Option<&str> {
    Label::of_file(path).map(|label| label.name)
}

/// The modules of each distribution, each with the label of the release that holds it.
fn by_distribution<'a>(holders: &Holders<'a>) -> BTreeMap<&'a str, Vec<(&'a str, Label<'a>)>> {
    // A release holds many modules, and its name is taken apart once.
    let mut labels = BTreeMap::new();
    let mut distributions = BTreeMap::<_, Vec<_>>::new();
    for (module, path) in holders {
        if let Some(label) = *labels.entry(*path).or_insert_with(|| Label::of_file(path)) {
            distributions.entry(label.name).or_default().push((*module, label));
        }
    }
    distributions
}

/// The highest new release of each distribution, by the name in its file's name.
fn latest_arrivals<'a>(arrivals: &[&'a Release]) -> BTreeMap<String, &'a Release> {
    let mut latest = BTreeMap::new();
    for release in arrivals.iter().copied().filter(|release| is_indexed(release)) {
        let known = latest.entry(spelled(&release.name.replace("::", "-"))).or_insert(release);
        if compare(&release.version, &known.version).is_gt() {
            *known = release;
        }
    }
    latest
}

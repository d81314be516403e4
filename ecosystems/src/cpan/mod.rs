//! Perl distributions, as the CPAN's metadata specifications 1.0 to 1.4 and 2 describe them, and as cpanm installs them.
//!
//! A release is one version of a *distribution*, which holds *modules*. Each module has a version of its own. Needs name
//! modules, and the index leads from each module to one release.

pub(crate) mod document;
mod file_name;
mod index;
mod install;
mod modules;
mod needs;
mod offers;
mod read;
mod remarks;
pub mod version;

use std::{
    cmp::Ordering,
    collections::{BTreeMap, BTreeSet},
};

use jibyard_text::quote;
use serde::{Deserialize, Serialize};

pub use self::needs::{Prerequisite, Purpose};
use self::version::{ModuleVersion, Range};
use crate::{Ecosystem, Index, Install, Need, PathKind, Phase, Placing, Profile, Release, Unreadable};

const MANIFESTS: &[&str] = &["META.json", "META.yml"];
const BUILD_SCRIPTS: [&str; 2] = ["Makefile.PL", "Build.PL"];
/// Clients look for releases nowhere else.
const AUTHORS: &str = "cpan/authors/id/";

static PROFILE: Profile = Profile {
    prefix: "p5",
    title: "Perl",
    client: "cpanm",
    packer: "make dist",
    public_registry: "the CPAN",
    manifests: MANIFESTS,
    endings: file_name::ENDINGS,
    litter: &["/blib/"],
    tool_folders: &["blib"],
    pool_folder: Some("cpan/authors/id"),
    ..Profile::PLAIN
};

/// The ecosystem.
pub struct Cpan;

/// The details of a release.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Distribution {
    /// Each module that it offers, with its version as written if it has one.
    pub modules: BTreeMap<String, Option<String>>,
    /// Those of them that have no file of their own.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub inner: BTreeSet<String>,
    /// `None` if they were stored only as the relations of its record.
    pub prerequisites: Option<Vec<Prerequisite>>,
}

impl Distribution {
    fn of(release: &Release) -> Result<Self, Unreadable> {
        Ok(release.details::<Option<Self>>()?.unwrap_or_default())
    }
}

/// The name of a distribution or a module, in Perl or in Raku, with `-` for `::`.
pub fn dashed(name: &str) -> Result<String, String> {
    let dashed = name.replace("::", "-");
    if dashed.chars().all(|c| c.is_alphanumeric() || "_-.+'".contains(c)) {
        return Ok(dashed);
    }
    Err(format!("{} is not a name: it must be letters and digits, joined by `::`, `-`, `_` or `.`", quote(name)))
}

impl Ecosystem for Cpan {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn normal_name(&self, name: &str) -> Result<String, String> {
        dashed(name)
    }

    fn compare(&self, a: &str, b: &str) -> Ordering {
        version::compare(a, b)
    }

    fn is_prerelease(&self, version: &str) -> bool {
        version::is_trial(version)
    }

    fn needs(&self, release: &Release) -> Result<Vec<Need>, Unreadable> {
        Ok(Distribution::of(release)?.prerequisites.iter().flatten().map(Prerequisite::need).collect())
    }

    fn admits(&self, need: &Need, release: &Release) -> bool {
        let Ok(distribution) = Distribution::of(release) else { return false };
        let Some(written) = distribution.modules.get(&need.name) else { return false };

        let version = written.as_deref().and_then(|written| ModuleVersion::parse(written).ok()).unwrap_or_default();
        Range::parse(&need.range).is_ok_and(|range| range.admits(&version))
    }

    fn choices(&self, need: &Need, candidates: &[&Release]) -> Vec<usize> {
        // If the release in the index will not do, cpanm fails. It does not look for an older one.
        offers::holder(&need.name, candidates)
            .filter(|index| self.admits(need, candidates[*index]))
            .into_iter()
            .collect()
    }

    fn install(&self) -> &dyn Install {
        self
    }

    fn index(&self) -> Option<&dyn Index> {
        Some(self)
    }

    fn location(&self, release: &Placing<'_>) -> Option<String> {
        let id = author_id(release.author);
        Some(format!("{AUTHORS}{}/{}/{id}/{}", &id[..1], &id[..2], release.file_name))
    }

    fn kind_of_path(&self, path: &str) -> Option<PathKind> {
        if path == index::PACKAGES {
            return Some(PathKind { phase: Phase::EntryPoint, ..PathKind::default() });
        }

        // `CHECKSUMS` and the `.info` files lie beside the releases, and do change.
        let is_release = path.starts_with(AUTHORS) && file_name::without_ending(path).is_some();
        is_release.then(|| PathKind { is_immutable: true, ..PathKind::default() })
    }

    fn install_command(&self, release: &Release, address: &str) -> Vec<String> {
        // `AUTHOR/FILE` names this very release, where a module's name would give the latest.
        let path = offers::path_of(release).splitn(3, '/').last().unwrap_or_default();
        ["cpanm", "--mirror", &format!("{address}/cpan"), "--mirror-only", path].map(str::to_owned).into()
    }
}

/// Clients take only capitals, digits and `-`, and want two letters first.
fn author_id(author: &str) -> String {
    let id = author.to_ascii_uppercase().replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    let letters = id.bytes().take_while(u8::is_ascii_alphabetic).count();
    if letters < 2 { format!("XX-{id}") } else { id }
}

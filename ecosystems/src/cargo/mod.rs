//! Cargo: `Cargo.toml`, the `.crate` files that `cargo package` makes, and a sparse index.

mod check;
mod features;
mod index;
mod moves;
mod needs;
mod read;
mod version;
mod workspace;

use std::{cmp::Ordering, collections::BTreeMap};

use jibyard_text::quote;
use serde::{Deserialize, Serialize};

pub use self::needs::{Dependency, Kind, dependencies};
use crate::{Ecosystem, Index, Need, PathKind, Placing, Profile, Release, Unreadable, semantic};

const MANIFEST: &str = "Cargo.toml";
const ENDING: &str = ".crate";
/// The index's folder in an archive.
const FOLDER: &str = "cargo/";
/// What cargo calls crates.io, whichever protocol it uses.
const CRATES_IO: &str = "https://github.com/rust-lang/crates.io-index";

const PROFILE: Profile = Profile {
    prefix: "rs",
    title: "Cargo",
    client: "cargo",
    packer: "cargo package",
    public_registry: "crates.io",
    manifests: &[MANIFEST],
    endings: &[ENDING],
    litter: &["/target/"],
    tool_folders: &["target"],
    needs_base_url: true,
    pool_folder: Some("pool/cargo"),
    ..Profile::PLAIN
};

/// The ecosystem.
pub struct Cargo;

/// What is stored of a crate.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct Details {
    deps: Vec<Dependency>,
    /// What each feature turns on.
    features: BTreeMap<String, Vec<String>>,
    /// The native library that it links, which no other crate of a build may.
    links: Option<String>,
    rust_version: Option<String>,
}

impl Ecosystem for Cargo {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn normal_name(&self, name: &str) -> Result<String, String> {
        let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        if !starts_well || !name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) {
            let rule = "use ASCII letters, digits, `-` and `_`, and start with a letter";
            return Err(format!("{} is not a name for a crate in a registry: {rule}", quote(name)));
        }
        Ok(name.replace('_', "-").to_ascii_lowercase())
    }

    fn compare(&self, a: &str, b: &str) -> Ordering {
        semantic::compare(a, b)
    }

    fn is_prerelease(&self, version: &str) -> bool {
        semantic::is_prerelease(version)
    }

    fn needs(&self, release: &Release) -> Result<Vec<Need>, Unreadable> {
        Ok(needs::all(&release.details()?))
    }

    fn required_needs(&self, release: &Release, _: &str, extras: Option<&[String]>) -> Result<Vec<Need>, Unreadable> {
        let default = [features::DEFAULT.to_owned()];
        Ok(needs::required(&release.details()?, extras.unwrap_or(&default)))
    }

    fn admits(&self, need: &Need, release: &Release) -> bool {
        version::matches(&need.range, &release.version)
    }

    /// Cargo also passes over a version that spells its name otherwise, or that lacks a feature which is asked of it.
    fn choices(&self, need: &Need, candidates: &[&Release]) -> Vec<usize> {
        let has_features = |release: &Release| {
            need.extras.iter().all(|feature| feature == features::DEFAULT)
                || release.details().is_ok_and(|details| features::has_all(&details, &need.extras))
        };
        let is_choice = |release: &Release| {
            release.yanked.is_none() && release.name == need.name && self.admits(need, release) && has_features(release)
        };
        (0..candidates.len()).rev().filter(|index| is_choice(candidates[*index])).collect()
    }

    fn slots(&self, release: &Release) -> Vec<String> {
        let mut slots = vec![format!("{} {}", release.name, version::compatibility_class(&release.version))];
        if let Ok(Details { links: Some(library), .. }) = release.details() {
            slots.push(format!("links = {library}"));
        }
        slots
    }

    fn index(&self) -> Option<&dyn Index> {
        Some(&index::Sparse)
    }

    /// Cargo makes the address from a template, in which `{version}` may hold the `+` that S3 reads as a space.
    fn location(&self, release: &Placing<'_>) -> Option<String> {
        Some(format!("pool/cargo/{}.crate", release.sha256))
    }

    fn kind_of_path(&self, path: &str) -> Option<PathKind> {
        let is_crate = path.to_ascii_lowercase().ends_with(ENDING);
        let is_immutable = path.starts_with("pool/");
        is_crate.then(|| PathKind { media_type: Some("application/gzip"), is_immutable, ..PathKind::default() })
    }

    fn install_command(&self, release: &Release, address: &str) -> Vec<String> {
        let spec = format!("{}@{}", release.name, semantic::without_build(&release.version));
        ["cargo", "add", "--config", &index_setting(address), "--registry", "jib", &spec].map(String::from).into()
    }

    fn install_note(&self, address: &str) -> Option<(&'static str, String)> {
        Some(("Every later cargo command needs this as the first line of .cargo/config.toml:", index_setting(address)))
    }
}

fn index_setting(address: &str) -> String {
    format!("registries.jib.index='sparse+{address}/{FOLDER}'")
}

/// The `base-url` of the archive that has this index, if it is laid out as an archive's is.
fn archive_of(index: &str) -> Option<&str> {
    index.strip_prefix("sparse+")?.trim_end_matches('/').strip_suffix("/cargo")
}

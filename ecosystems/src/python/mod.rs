//! Python: wheels and sdists, as pip and uv judge them.

mod core_metadata;
mod file_name;
mod index;
mod install;
mod interpreter;
mod marker;
mod needs;
mod project;
mod pyproject;
mod range;
mod read;
mod requirement;
mod sdist;
mod situations;
mod tags;
mod version;
mod wheel;

use std::cmp::Ordering;

use jibyard_text::quote;
use serde::{Deserialize, Serialize};

pub use self::{
    range::{Clause, Range},
    requirement::Requirement,
    version::{Number, Pep440, Segment, Stage},
};
use crate::{Ecosystem, Index, Install, Need, PathKind, Profile, Release, Runtime, Unreadable};

/// The key of a record that holds its requirements, as they were written.
pub const REQUIRES_DIST: &str = "Requires-Dist";
const REQUIRES_PYTHON: &str = "Requires-Python";
/// A wheel has this key if its metadata is served beside it.
const METADATA_SHA256: &str = "Metadata-SHA256";

const PYPROJECT: &str = "pyproject.toml";
const PKG_INFO: &str = "PKG-INFO";
const WHEEL_ENDING: &str = ".whl";
const METADATA_ENDING: &str = ".metadata";

const PROFILE: Profile = Profile {
    prefix: "py",
    title: "Python",
    client: "pip",
    packer: "python -m build",
    public_registry: "PyPI",
    manifests: &[PYPROJECT, PKG_INFO],
    endings: &[WHEEL_ENDING, ".tar.gz", ".zip", ".tgz", ".tar.bz2", ".tbz", ".tar.xz", ".txz", ".tar", ".egg"],
    litter: &[".venv", "__pycache__/", "*.egg-info/", "/dist/*.whl", "/dist/*.tar.gz"],
    tool_folders: &["__pycache__", "site-packages", "*.egg-info", "*/pyvenv.cfg"],
    normalizes_names: true,
    has_several_files: true,
    fields: &[REQUIRES_DIST, REQUIRES_PYTHON, METADATA_SHA256],
    has_bulky_details: true,
    ..Profile::PLAIN
};

/// What is noted of a wheel. An sdist has no details.
#[derive(Serialize, Deserialize)]
struct WheelDetails {
    /// The text of its `METADATA`.
    metadata: String,
}

/// The ecosystem.
pub struct Python;

impl Ecosystem for Python {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn normal_name(&self, name: &str) -> Result<String, String> {
        normal_name(name)
    }

    fn compare(&self, a: &str, b: &str) -> Ordering {
        Pep440::parse(a).ok().cmp(&Pep440::parse(b).ok())
    }

    fn is_prerelease(&self, version: &str) -> bool {
        Pep440::parse(version).is_ok_and(|version| version.is_prerelease())
    }

    fn needs(&self, release: &Release) -> Result<Vec<Need>, Unreadable> {
        Ok(needs::all(&release.name, release.texts(REQUIRES_DIST)))
    }

    fn situations(&self) -> Vec<String> {
        situations::names()
    }

    fn fits(&self, release: &Release, situation: &str) -> bool {
        situations::interpreter(situation).fits(release)
    }

    fn required_needs(
        &self,
        release: &Release,
        situation: &str,
        extras: Option<&[String]>,
    ) -> Result<Vec<Need>, Unreadable> {
        Ok(situations::interpreter(situation).required_needs(release, extras.unwrap_or_default()))
    }

    fn admits(&self, need: &Need, release: &Release) -> bool {
        needs::admits(need, release)
    }

    fn choices(&self, need: &Need, candidates: &[&Release]) -> Vec<usize> {
        needs::choices(need, candidates)
    }

    fn index(&self) -> Option<&dyn Index> {
        Some(&index::Simple)
    }

    fn install(&self) -> &dyn Install {
        self
    }

    fn kind_of_path(&self, path: &str) -> Option<PathKind> {
        index::kind_of_path(path)
    }

    fn install_command(&self, release: &Release, address: &str) -> Vec<String> {
        let index = format!("{}/simple/", address.trim_end_matches('/'));
        let pin = format!("{}=={}", fold_name(&release.name), release.version);
        vec!["pip".into(), "install".into(), "--index-url".into(), index, pin]
    }
}

fn is_separator(c: char) -> bool {
    matches!(c, '-' | '_' | '.')
}

/// The one spelling that all equal names of projects (PEP 503) or of extras (PEP 685) have.
fn fold_name(name: &str) -> String {
    let words: Vec<_> = name.split(is_separator).filter(|word| !word.is_empty()).collect();
    words.join("-").to_ascii_lowercase()
}

/// [`fold_name`], for a name that must be valid.
fn normal_name(name: &str) -> Result<String, String> {
    let is_bare = !name.is_empty() && name.trim_matches(is_separator) == name;
    if is_bare && name.chars().all(|c| c.is_ascii_alphanumeric() || is_separator(c)) {
        return Ok(fold_name(name));
    }
    Err(format!("{} is not a Python project's name: ASCII letters and digits, joined by `-`, `_` or `.`", quote(name)))
}

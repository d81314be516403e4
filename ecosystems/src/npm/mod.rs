//! npm: `package.json`, the tarballs that `npm pack` makes, and a registry that npm, pnpm and Yarn 1 read.

mod index;
mod install;
mod needs;
mod range;
mod read;
mod served;
mod tags;
mod version;

use std::cmp::Ordering;

use jibyard_text::quote;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub use self::needs::{Dependency, dependencies};
use crate::{Ecosystem, Index, Install, Need, PathKind, Phase, Placing, Profile, Release, Unreadable, semantic};

const MANIFEST: &str = "package.json";
/// The registry's folder in an archive.
const FOLDER: &str = "npm/";
/// A package's document, in its folder. A static host gives this file to a client that asks for the folder.
const DOCUMENT: &str = "index.html";

const PROFILE: Profile = Profile {
    prefix: "js",
    title: "npm",
    client: "npm",
    packer: "npm pack",
    public_registry: "npmjs.com",
    manifests: &[MANIFEST],
    endings: &[".tgz"],
    litter: &["node_modules"],
    tool_folders: &["node_modules"],
    sigil: Some('@'),
    needs_base_url: true,
    pool_folder: Some("pool/npm"),
    case_sensitive_folder: Some(FOLDER),
    ..Profile::PLAIN
};

/// The ecosystem.
pub struct Npm;

/// What is stored of a tarball.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct Details {
    /// The keys of `package.json` that clients get. Most are only passed on, so they may have any shape.
    manifest: Map<String, Value>,
    /// The tarball's SHA-512, as `sha512-BASE64`.
    integrity: String,
    /// Its SHA-1, in hex.
    #[serde(skip_serializing_if = "Option::is_none")]
    shasum: Option<String>,
    /// Its `publishConfig.tag`.
    tag: Option<String>,
}

impl Ecosystem for Npm {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn normal_name(&self, name: &str) -> Result<String, String> {
        let is_valid = match name.strip_prefix('@').and_then(|rest| rest.split_once('/')) {
            Some((scope, base)) => is_part_of_name(scope) && is_part_of_name(base),
            None => is_part_of_name(name) && !name.starts_with(['.', '_']),
        };
        if !is_valid {
            return Err(format!("{} is not a name that npm takes, such as `left-pad` or `@acme/tool`", quote(name)));
        }
        Ok(name.to_owned())
    }

    fn compare(&self, a: &str, b: &str) -> Ordering {
        semantic::compare(a, b)
    }

    fn is_prerelease(&self, version: &str) -> bool {
        semantic::is_prerelease(version)
    }

    fn needs(&self, release: &Release) -> Result<Vec<Need>, Unreadable> {
        let details: Details = release.details()?;
        Ok(needs::declared(&details.manifest).iter().map(Dependency::need).collect())
    }

    fn required_needs(&self, release: &Release, _: &str, _: Option<&[String]>) -> Result<Vec<Need>, Unreadable> {
        let details: Details = release.details()?;
        Ok(needs::required(&details.manifest))
    }

    fn admits(&self, need: &Need, release: &Release) -> bool {
        tags::admits(&need.range, release)
    }

    fn choices(&self, need: &Need, candidates: &[&Release]) -> Vec<usize> {
        tags::choices(&need.range, candidates)
    }

    /// npm nests a second version below the package that needs it.
    fn slots(&self, _: &Release) -> Vec<String> {
        Vec::new()
    }

    fn install(&self) -> &dyn Install {
        self
    }

    fn index(&self) -> Option<&dyn Index> {
        Some(&index::Registry)
    }

    /// Stored names and versions differ in more than letter case wherever npm's differ. S3 reads `+` as a space.
    fn location(&self, release: &Placing<'_>) -> Option<String> {
        Some(format!("pool/npm/{}/{}.tgz", release.stored_name, release.stored_version).replace('+', "~"))
    }

    fn kind_of_path(&self, path: &str) -> Option<PathKind> {
        let (name, below) = split_name(path.strip_prefix(FOLDER)?);
        let json = PathKind { media_type: Some("application/json"), ..PathKind::default() };
        match below {
            // The address that clients ask for. It is called as its package is, such as `chart.js`.
            None => Some(json),
            Some(DOCUMENT) => Some(PathKind { twin: Some(format!("{FOLDER}{name}")), ..json }),
            Some(below) if below.starts_with("-/") && below.ends_with(".tgz") => Some(PathKind {
                media_type: Some("application/gzip"),
                is_immutable: true,
                is_alias: true,
                phase: Phase::Content,
                twin: None,
            }),
            Some(_) => None,
        }
    }

    fn install_command(&self, release: &Release, address: &str) -> Vec<String> {
        let registry = format!("{address}/{FOLDER}");
        let spec = format!("{}@{}", release.name, release.version);
        ["npm", "install", "--registry", &registry, &spec].map(String::from).into()
    }
}

fn is_part_of_name(part: &str) -> bool {
    !matches!(part, "" | "." | "..") && is_safe_in_address(part)
}

/// Whether JavaScript's `encodeURIComponent` leaves `text` as it is, which npm asks of names and tags.
fn is_safe_in_address(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.!~*'()".contains(c))
}

/// A name without its scope.
fn base_name(name: &str) -> &str {
    name.rsplit_once('/').map_or(name, |(_, base)| base)
}

/// The name that `path` starts with, and what lies below it. The name is read from the left, because a package may
/// itself be called `index.html` or `-`.
fn split_name(path: &str) -> (&str, Option<&str>) {
    let slashes_in_name = usize::from(path.starts_with('@'));
    match path.match_indices('/').nth(slashes_in_name) {
        Some((index, _)) => (&path[..index], Some(&path[index + 1..])),
        None => (path, None),
    }
}

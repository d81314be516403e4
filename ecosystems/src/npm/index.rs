//! `npm/`: a folder for each name, with its document and its tarballs, laid out as the public registry is.
//!
//! Lock files ask for a tarball by that layout, and pnpm and Yarn send credentials only below the registry's address.

use serde_json::{Map, Value, json};

use super::{DOCUMENT, Details, FOLDER, base_name, served, tags};
use crate::{Content, File, Holdings, Hosting, Index, Part, Release, Row, Unreadable};

/// The longest name that file systems take for a file.
const MAX_FILE_NAME_BYTES: usize = 255;

pub(super) struct Registry;

impl Index for Registry {
    fn name(&self) -> &'static str {
        "npm"
    }

    fn recipe(&self, hosting: &Hosting<'_>) -> String {
        hosting.base_url.map_or_else(|| "3".to_owned(), |address| format!("3 {address}"))
    }

    fn release_files(&self, release: &Release, hosting: &Hosting<'_>) -> Result<Vec<File>, Unreadable> {
        let path = hosting.base_url.and_then(|_| alias_path(release));
        Ok(path.map(|path| File { path, content: Content::Alias }).into_iter().collect())
    }

    fn part(&self, releases: &[Release], _: &Holdings, hosting: &Hosting<'_>) -> Result<Part, Unreadable> {
        let (Some(address), Some(first)) = (hosting.base_url, releases.first()) else { return Ok(Part::default()) };
        let document = document(&first.name, releases, address)?;
        let file = File::new(format!("{FOLDER}{}/{DOCUMENT}", first.name), format!("{document}\n"));
        Ok(Part { files: vec![file], ..Part::default() })
    }

    fn list_files(&self, _: &str, _: &[Row], _: &Hosting<'_>) -> Result<Vec<File>, Unreadable> {
        Ok(Vec::new())
    }
}

/// Where the public registry would have the tarball. `None` if no file can have so long a name.
fn alias_path(release: &Release) -> Option<String> {
    let file_name = format!("{}-{}.tgz", base_name(&release.name), release.version);
    (file_name.len() <= MAX_FILE_NAME_BYTES).then(|| format!("{FOLDER}{}/-/{file_name}", release.name))
}

fn document(name: &str, releases: &[Release], address: &str) -> Result<Value, Unreadable> {
    let mut detailed = Vec::new();
    for release in releases {
        detailed.push((release, release.details::<Details>()?));
    }

    let mut dist_tags = Map::new();
    for (tag, index) in tags::dist_tags(&detailed) {
        dist_tags.insert(tag, releases[index].version.as_str().into());
    }
    let mut versions = Map::new();
    for (release, details) in detailed {
        versions.insert(release.version.clone(), entry(release, details, address));
    }
    Ok(json!({"name": name, "dist-tags": dist_tags, "versions": versions, "time": times(releases)}))
}

fn entry(release: &Release, details: Details, address: &str) -> Value {
    let mut entry = json!({"name": release.name, "version": release.version});
    for (key, value) in served::mended(details.manifest) {
        entry[key] = value;
    }

    let path = alias_path(release).unwrap_or_else(|| release.location.clone());
    entry["dist"] = json!({"tarball": format!("{address}/{path}"), "integrity": details.integrity});
    if let Some(shasum) = details.shasum {
        entry["dist"]["shasum"] = shasum.into();
    }

    match release.yanked.as_deref() {
        // To npm, an empty message means that the version is not deprecated.
        Some("") => entry["deprecated"] = "yanked".into(),
        Some(reason) => entry["deprecated"] = reason.into(),
        None => {}
    }
    entry
}

/// When each version was published, and the first and last of those times.
fn times(releases: &[Release]) -> Map<String, Value> {
    let mut times: Vec<_> = releases.iter().map(|release| (release.version.as_str(), release.published)).collect();
    let published = || releases.iter().map(|release| release.published);
    times.extend(published().min().map(|time| ("created", time)));
    times.extend(published().max().map(|time| ("modified", time)));
    times.into_iter().map(|(key, time)| (key.to_owned(), format!("{time:.3}").into())).collect()
}

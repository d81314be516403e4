//! Twins. A bucket serves no `index.html` for a folder, so a page that clients ask for by its folder's address is
//! stored under that key as well. Nothing above the store sees the twin.
//!
//! A twin is written and deleted before its page. So after a crash, a page that is right has a twin that is right, and
//! the recovery that mends a page mends its twin.

use std::{
    collections::{HashMap, HashSet},
    sync::Mutex,
};

use bytes::Bytes;
use jibyard_ecosystems::kind_of_path;
use jibyard_meta::RelativePath;

use super::{
    headers,
    requests::{Bucket, Key, Object, present},
    tenure::Tenure,
};
use crate::{
    SCRATCH_FOLDER, StoreError,
    address::Service,
    http::{CONNECTIONS, lock},
    in_parallel,
};

const PAGE: &str = "/index.html";
const PROBE: &[u8] = b"This file tests whether the store can hold a folder's key.\n";
/// The largest page that is copied to mend its twin.
const MAX_PAGE_BYTES: u64 = 1 << 30;

/// The key that clients ask for in place of `page`, if its ecosystem names one.
fn twin_of(page: &RelativePath) -> Option<Key> {
    let twin = kind_of_path(page.as_str()).twin?;
    let path = RelativePath::new(twin.trim_end_matches('/')).ok()?;
    Some(Key { path, has_slash: twin.ends_with('/'), attributes: headers::of(page) })
}

/// The folders whose pages have twins, each with whether those end in a slash. An index is called as its folder is.
fn folders_with_twins() -> impl Iterator<Item = (&'static str, bool)> {
    let folders = jibyard_ecosystems::ALL.iter().filter_map(|ecosystem| Some(ecosystem.index()?.name()));
    folders.filter_map(|folder| Some((folder, kind_of_path(&format!("{folder}/name{PAGE}")).twin?.ends_with('/'))))
}

pub(super) struct Twins {
    bucket: Bucket,
    are_wanted: bool,
    /// Whether the store can hold twins with a final slash, and without.
    probed: Mutex<HashMap<bool, bool>>,
}

impl Twins {
    pub(super) fn new(bucket: &Bucket) -> Self {
        // An account with real folders has no such keys, and Azure's web sites serve `index.html` themselves.
        let are_wanted = bucket.service() != Service::Azure;
        Self { bucket: bucket.clone(), are_wanted, probed: Mutex::default() }
    }

    fn key_of(&self, page: &RelativePath) -> Option<Key> {
        twin_of(page).filter(|_| self.are_wanted)
    }

    /// The twin that must change when `page` does.
    pub(super) fn to_write(&self, page: &RelativePath, tenure: Option<&Tenure>) -> Result<Option<Key>, StoreError> {
        let Some(twin) = self.key_of(page) else { return Ok(None) };
        let mut probed = lock(&self.probed);
        let can_hold = match probed.get(&twin.has_slash) {
            Some(known) => *known,
            None => self.probe(twin.has_slash, tenure)?,
        };
        probed.insert(twin.has_slash, can_hold);
        Ok(can_hold.then_some(twin))
    }

    /// A store that keeps real folders drops the content of such a key, or files it under another name.
    fn probe(&self, has_slash: bool, tenure: Option<&Tenure>) -> Result<bool, StoreError> {
        let (page, twin) = self.probe_keys(has_slash)?;
        if self.holds_probe(&twin)? == Some(true) {
            return Ok(true);
        }
        let content = Bytes::from_static(PROBE);
        self.bucket.put(&page, &content, None, tenure)?;
        let can_hold = match self.holds_probe(&twin)? {
            // The folder that the page made answers for the key.
            Some(is_whole) => is_whole,
            None => self.bucket.offer(&twin, &content, tenure)? && self.holds_probe(&twin)? == Some(true),
        };
        if !can_hold {
            tracing::warn!(
                "{} cannot hold a page under its folder's key, so its clients need a server that serves index.html",
                self.bucket.address
            );
        }
        Ok(can_hold)
    }

    fn probe_keys(&self, has_slash: bool) -> Result<(Key, Key), StoreError> {
        let folder = format!("{SCRATCH_FOLDER}/twin-{}", if has_slash { "with-slash" } else { "bare" });
        let page = Key::of(&self.bucket.path(format!("{folder}{PAGE}"))?);
        let twin = Key { has_slash, ..Key::of(&self.bucket.path(folder)?) };
        Ok((page, twin))
    }

    /// Whether `key` has the probe's content, if it is there.
    fn holds_probe(&self, key: &Key) -> Result<Option<bool>, StoreError> {
        Ok(self.bucket.find(key, PROBE.len() as u64)?.map(|(bytes, _)| bytes == PROBE))
    }

    /// Takes the twins out of a listing, in which they have lost their final slash.
    pub(super) fn hide(&self, objects: &mut Vec<Object>) {
        let twins = objects.iter().filter_map(|object| self.key_of(&object.entry.path));
        let twins: HashSet<_> = twins.map(|twin| twin.path).collect();
        objects.retain(|object| !twins.contains(&object.entry.path));
    }

    /// The pages whose twin is absent or differs.
    pub(super) fn stale(&self) -> Result<Vec<RelativePath>, StoreError> {
        let mut stale = Vec::new();
        for (folder, has_slash) in folders_with_twins().filter(|_| self.are_wanted) {
            // An earlier writer's probe shows that this store can have none.
            let (probe_page, probe_twin) = self.probe_keys(has_slash)?;
            if self.holds_probe(&probe_page)?.is_some() && self.holds_probe(&probe_twin)? != Some(true) {
                continue;
            }

            let objects = self.bucket.list(Some(&self.bucket.path(folder.into())?))?;
            let tags: HashMap<_, _> = objects.iter().map(|object| (&object.entry.path, &object.e_tag)).collect();
            let mut doubtful = Vec::new();
            for Object { entry, e_tag } in &objects {
                let Some(twin) = twin_of(&entry.path) else { continue };
                // Equal tags mean equal bytes. Unequal ones may come from encryption.
                if e_tag.is_none() || tags.get(&twin.path) != Some(&e_tag) {
                    doubtful.push((entry, twin));
                }
            }
            let differing = in_parallel(CONNECTIONS, &doubtful, |(page, twin)| {
                let read = |key: &Key| self.bucket.find(key, page.size).map(|found| found.map(|(bytes, _)| bytes));
                let differs = read(twin)? != read(&Key::of(&page.path))?;
                Ok::<_, StoreError>(differs.then(|| page.path.clone()))
            })?;
            stale.extend(differing.into_iter().flatten());
        }
        stale.sort_unstable();
        Ok(stale)
    }

    /// What the twin of `page` should hold, unless the page has gone.
    pub(super) fn content(&self, page: &RelativePath) -> Result<Option<Vec<u8>>, StoreError> {
        Ok(present(self.bucket.get(&Key::of(page), MAX_PAGE_BYTES))?.map(|(bytes, _)| bytes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn twin(page: &str) -> Option<String> {
        twin_of(&page.parse().unwrap()).map(|key| key.to_string())
    }

    #[test]
    fn only_the_pages_that_an_ecosystem_names_have_twins() {
        assert_eq!(twin("simple/index.html").unwrap(), "simple/");
        assert_eq!(twin("simple/acme/index.html").unwrap(), "simple/acme/");
        assert_eq!(twin("npm/@team/a/index.html").unwrap(), "npm/@team/a");
        for page in ["index.html", "simpler/index.html", "simple/acme/myindex.html", "site/simple/index.html"] {
            assert_eq!(twin(page), None, "{page}");
        }
        assert_eq!(folders_with_twins().collect::<Vec<_>>(), [("npm", false), ("simple", true)]);
    }
}

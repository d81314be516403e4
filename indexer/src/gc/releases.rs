//! The numbered snapshot and targets files. Each signing, also one that only renews, adds a pair: a *release*.

use std::collections::{BTreeMap, HashMap, HashSet};

use jibyard_catalog::{ObjectRef, layout};
use jibyard_meta::Digest;
use jibyard_signer::tuf;
use jibyard_store::{Entry, StoreError, WriteStore, in_parallel};

pub(super) struct Releases {
    files: BTreeMap<u64, Vec<Entry>>,
    /// For each head, the versions that point to it, in order. They are not verified: the history is.
    versions: HashMap<Digest, Vec<u64>>,
    live: u64,
}

/// What [`Releases::sort`] decides.
pub(super) struct Sorted {
    pub(super) doomed: Vec<Entry>,
    /// The heads that the releases which stay point to.
    pub(super) named: HashSet<Digest>,
}

impl Releases {
    pub(super) fn read(store: &dyn WriteStore, live: u64) -> Result<Self, StoreError> {
        let mut files = BTreeMap::<u64, Vec<Entry>>::new();
        for file in store.list(Some(&layout::fixed("trust")))? {
            if let Some(version) = layout::release_version(&file.path) {
                files.entry(version).or_default().push(file);
            }
        }

        let numbers: Vec<_> = files.keys().copied().collect();
        let heads = in_parallel(store.concurrency(), &numbers, |version| head_of(store, *version))?;
        let mut versions = HashMap::<_, Vec<_>>::new();
        for (version, head) in numbers.into_iter().zip(heads) {
            if let Some(head) = head {
                versions.entry(head).or_default().push(version);
            }
        }
        Ok(Self { files, versions, live })
    }

    /// The files of each committed release that points to `head`, oldest first.
    pub(super) fn naming(&self, head: &ObjectRef) -> impl Iterator<Item = &[Entry]> {
        let versions = self.versions.get(&head.digest).into_iter().flatten();
        versions.filter(|version| **version <= self.live).filter_map(|version| Some(&self.files.get(version)?[..]))
    }

    /// Dooms those that a later version replaced long ago, and those that were never committed.
    pub(super) fn sort(mut self, is_old: impl Fn(&Entry) -> bool) -> Sorted {
        let is_settled = |files: &[Entry]| files.iter().all(&is_old);
        let latest_settled = self.files.range(..=self.live).rev().find(|(_, files)| is_settled(files));
        let oldest_needed = latest_settled.map_or(0, |(version, _)| *version);

        let is_doomed =
            |version: u64, files: &[Entry]| version < oldest_needed || (version > self.live && is_settled(files));
        let doomed = self.files.extract_if(.., |version, files| is_doomed(*version, files));
        let doomed = doomed.flat_map(|(_, files)| files).collect();

        self.versions.retain(|_, versions| versions.iter().any(|version| self.files.contains_key(version)));
        Sorted { doomed, named: self.versions.into_keys().collect() }
    }
}

fn head_of(store: &dyn WriteStore, version: u64) -> Result<Option<Digest>, StoreError> {
    let bytes = match store.get(&layout::trust_path(&format!("{version}.targets.json")), tuf::MAX_FILE) {
        Err(StoreError::NotFound { .. } | StoreError::TooLarge { .. }) => return Ok(None),
        bytes => bytes?,
    };
    let json: serde_json::Value = serde_json::from_slice(&bytes).unwrap_or_default();
    Ok(json["signed"]["targets"]["catalog.json"]["hashes"]["sha256"].as_str().and_then(|hash| hash.parse().ok()))
}

//! Signs a generation, and any new root.
//!
//! A *release* is one signing: a targets file, a snapshot and a timestamp, under one number.

use std::collections::BTreeMap;

use jibyard_catalog::{Catalog, Generation, ObjectRef, layout};
use jibyard_meta::RelativePath;
use jibyard_signer::{
    PublicKey, SigningKey,
    tuf::{self, Expiry, Policy, Role, State, Target, Trusted},
};
use jiff::Timestamp;

use super::{Past, Transaction};
use crate::{IndexError, landing::Landing};

/// The two numbered files of a release.
const RELEASE_FILES: [&str; 2] = ["targets", "snapshot"];

/// A new root, and what it takes to reach it with no moment at which clients are refused.
pub(crate) struct Succession {
    /// It lands after the commit.
    root: tuf::File,
    pub(super) version: u64,
    /// A root that lands before the commit, and accepts the old publishing keys and the new.
    bridge: Option<tuf::File>,
    /// Old publishing keys that sign this one release too.
    pub(crate) outgoing: Vec<SigningKey>,
    /// For the history: the keys that gain a role, and those that lose it.
    pub(crate) added: Vec<PublicKey>,
    pub(crate) retired: Vec<PublicKey>,
}

/// A client that is shown new trust files before they are stored, so that we never commit what a real one would refuse.
struct TrialClient {
    files: BTreeMap<String, Vec<u8>>,
    state: State,
    now: Timestamp,
}

impl TrialClient {
    /// One that has seen `live`, if there is such a generation.
    fn new(live: Option<&Catalog>, now: Timestamp) -> Self {
        Self { files: BTreeMap::new(), state: live.map(|live| live.state().clone()).unwrap_or_default(), now }
    }

    fn show<'f>(&mut self, files: impl IntoIterator<Item = &'f tuf::File>) {
        self.files.extend(files.into_iter().map(|file| (file.name.clone(), file.bytes.clone())));
    }

    fn update(&mut self) -> Result<Trusted, IndexError> {
        let policy = Policy { now: self.now, expiry: Expiry::Ignore };
        let trusted = tuf::update(&self.files, None, &mut self.state, &policy);
        trusted.map_err(|cause| IndexError::Unacceptable(Box::new(cause)))
    }
}

impl Transaction<'_> {
    fn live(&self) -> Option<&Catalog> {
        match &self.past {
            Past::Live { catalog, .. } => Some(catalog),
            Past::Nothing(_) => None,
        }
    }

    /// Signs the root that gives the archive these roles, after one whose publishing role is `bridge`, if any.
    pub(crate) fn succeed(
        &self,
        [root, publishing]: [&Role; 2],
        bridge: Option<&Role>,
        signers: &[SigningKey],
    ) -> Result<Succession, IndexError> {
        let live = self.trusted()?;
        let signers: Vec<_> = signers.iter().collect();
        let expires = self.clock.expiry(self.settings.root_expires);
        let sign_after = |previous: &tuf::Root, root: &Role, publishing: &Role| {
            tuf::sign_root(previous.version() + 1, root, publishing, expires, &signers, Some(previous))
        };
        let bridge = match bridge {
            Some(both) => Some(sign_after(live.root(), live.root().root_role(), both)?),
            None => None,
        };

        // This also proves that the live release still verifies under the bridge.
        let mut client = TrialClient::new(self.live(), self.now);
        client.files.extend(live.files().into_iter().map(|(name, bytes)| (name, bytes.to_vec())));
        client.show(&bridge);
        let bridged = client.update()?;

        Ok(Succession {
            root: sign_after(bridged.root(), root, publishing)?,
            version: bridged.root().version() + 1,
            bridge,
            outgoing: Vec::new(),
            added: Vec::new(),
            retired: Vec::new(),
        })
    }

    /// Adds the catalog and its signatures to `landing`, and proves that a client will accept them.
    pub(super) fn sign(&self, next: &Generation, landing: &mut Landing) -> Result<(Trusted, State), IndexError> {
        let mut client = TrialClient::new(self.live(), self.now);
        match &self.past {
            Past::Live { tag, .. } => landing.replaces = Some(tag.clone()),
            Past::Nothing(founding) => {
                landing.objects.push((layout::trust_path(&founding.root.name), founding.root.bytes[..].into()));
                client.show([&founding.root]);
            }
        }

        let head = self.add_catalog(next, landing)?;
        let release = self.sign_release(head, landing)?;
        client.show([&release.targets, &release.snapshot, &release.timestamp]);
        landing.timestamp = release.timestamp.bytes;
        landing.claims = vec![release.targets, release.snapshot];
        if let Some(succession) = &self.succession {
            landing.bridge.clone_from(&succession.bridge);
            landing.roots = vec![succession.root.clone()];
        }

        // A crash may come before the new root, so the release must verify both without it and with it.
        client.show(&landing.bridge);
        let mut trusted = client.update()?;
        if !landing.roots.is_empty() {
            client.show(&landing.roots);
            trusted = client.update()?;
        }
        Ok((trusted, client.state))
    }

    /// Adds the objects that only `next` has, and gives its head.
    fn add_catalog(&self, next: &Generation, landing: &mut Landing) -> Result<ObjectRef, IndexError> {
        if let Some(live) = self.live().filter(|_| !self.report.changed) {
            return Ok(live.head());
        }
        for object in next.objects_beyond(&self.base)? {
            landing.objects.push((object.path(), next.source().stored(&object)?));
        }

        let bytes = next.head_bytes()?;
        let head = ObjectRef::of(&bytes);
        landing.objects.push((layout::head_path(&head.digest), bytes[..].into()));
        Ok(head)
    }

    fn sign_release(&self, head: ObjectRef, landing: &mut Landing) -> Result<tuf::Release, IndexError> {
        let last = self.live().map_or(0, |live| live.trusted().version());
        let version = self.free_version(last)?;
        landing.deleted.extend(self.uncommitted_files(last, version));

        let outgoing = self.succession.iter().flat_map(|succession| &succession.outgoing);
        let signers: Vec<_> = self.signers.iter().chain(outgoing).collect();
        let expires = self.clock.expiry(self.settings.expires);
        self.clock.explain(self.settings.expires, self.archive.observer.as_ref());
        Ok(tuf::sign_release(version, Target { digest: head.digest, size: head.size }, expires, &signers)?)
    }

    /// Numbered files never change, so the numbers that interrupted writers have used are skipped.
    fn free_version(&self, last: u64) -> Result<u64, IndexError> {
        let mut version = last.saturating_add(1);
        while self.is_taken(version)? {
            version = version.saturating_add(1);
        }
        Ok(version)
    }

    fn is_taken(&self, version: u64) -> Result<bool, IndexError> {
        for path in release_paths(version) {
            if self.archive.store.stat(&path)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The files of the numbers that were skipped. Left in place, they would make `gc` think that the release before
    /// them had been replaced sooner than it was.
    fn uncommitted_files(&self, last: u64, version: u64) -> Vec<RelativePath> {
        let skipped_now = (last.saturating_add(1)..version).flat_map(release_paths);
        let journaled = self.inherited.iter().flat_map(|journal| &journal.derived);
        let skipped_before = journaled.filter(|path| layout::release_version(path).is_some_and(|it| it < last));
        skipped_now.chain(skipped_before.cloned()).collect()
    }
}

fn release_paths(version: u64) -> [RelativePath; 2] {
    RELEASE_FILES.map(|kind| layout::trust_path(&format!("{version}.{kind}.json")))
}

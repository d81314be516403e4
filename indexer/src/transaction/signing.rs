//! Signs a generation, and any new root.

use std::collections::BTreeMap;

use jibyard_catalog::{Generation, ObjectRef, layout};
use jibyard_signer::{
    PublicKey, SigningKey,
    tuf::{self, Expiry, Policy, Role, State, Target, Trusted},
};

use super::{Past, Transaction};
use crate::{IndexError, landing::Landing};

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

impl Transaction<'_> {
    /// Signs the root that gives the archive these roles, after one whose publishing role is `bridge`, if any.
    pub(crate) fn succeed(
        &self,
        [root, publishing]: [&Role; 2],
        bridge: Option<&Role>,
        signers: &[SigningKey],
    ) -> Result<Succession, IndexError> {
        let signers: Vec<_> = signers.iter().collect();
        let expires = self.clock.expiry(self.settings.root_expires);
        let sign = |previous: &tuf::Root, root: &Role, publishing: &Role| {
            tuf::sign_root(previous.version() + 1, root, publishing, expires, &signers, Some(previous))
        };
        let Past::Live { catalog, .. } = &self.past else {
            return Err(IndexError::NoArchive { address: self.archive.address() });
        };
        let live = catalog.trusted();
        let bridge = bridge.map(|role| sign(live.root(), live.root().root_role(), role)).transpose()?;
        // This also proves that the live release still verifies under the bridge.
        let mut files = live.files().into_iter().map(|(name, bytes)| (name, bytes.to_vec())).collect();
        let bridged = self.accept(&mut files, &mut catalog.state().clone(), &bridge)?;
        let (root, version) = (sign(bridged.root(), root, publishing)?, bridged.root().version() + 1);
        Ok(Succession { root, version, bridge, outgoing: Vec::new(), added: Vec::new(), retired: Vec::new() })
    }

    /// Adds the catalog and its signatures to `landing`, and proves that a client will accept them.
    pub(super) fn sign(&self, next: &Generation, landing: &mut Landing) -> Result<(Trusted, State), IndexError> {
        let mut files = BTreeMap::new();
        let (mut state, last_version) = match &self.past {
            Past::Live { catalog, tag } => {
                landing.replaces = Some(tag.clone());
                (catalog.state().clone(), catalog.trusted().version())
            }
            Past::Nothing(founding) => {
                let tuf::File { name, bytes } = founding.root.clone();
                landing.objects.push((layout::trust_path(&name), bytes[..].into()));
                files.insert(name, bytes);
                (State::default(), 0)
            }
        };
        let head = match &self.past {
            Past::Live { catalog, .. } if !self.report.changed => catalog.head(),
            _ => {
                for object in next.objects_beyond(&self.base)? {
                    landing.objects.push((object.path(), next.source().stored(&object)?));
                }
                let bytes = next.head_bytes()?;
                let head = ObjectRef::of(&bytes);
                landing.objects.push((layout::head_path(&head.digest), bytes[..].into()));
                head
            }
        };
        let target = Target { digest: head.digest, size: head.size };
        let expires = self.clock.expiry(self.settings.expires);
        self.clock.explain(self.settings.expires, self.archive.observer.as_ref());
        let outgoing = self.succession.iter().flat_map(|succession| &succession.outgoing);
        let signers: Vec<_> = self.signers.iter().chain(outgoing).collect();
        let version = self.free_version(last_version)?;
        // Left in place, the files of a skipped number would make `gc` think the last release replaced too soon.
        let skipped = (last_version.saturating_add(1)..version)
            .flat_map(|skipped| ["targets", "snapshot"].map(|kind| format!("{skipped}.{kind}.json")));
        landing.deleted.extend(skipped.map(|name| layout::trust_path(&name)));
        let undeleted = self.inherited.iter().flat_map(|journal| &journal.derived);
        let undeleted =
            undeleted.filter(|path| layout::release_version(path).is_some_and(|skipped| skipped < last_version));
        landing.deleted.extend(undeleted.cloned());
        let release = tuf::sign_release(version, target, expires, &signers)?;
        landing.timestamp.clone_from(&release.timestamp.bytes);
        landing.claims = vec![release.targets, release.snapshot];
        files.extend(landing.claims.iter().cloned().chain([release.timestamp]).map(|file| (file.name, file.bytes)));
        if let Some(succession) = &self.succession {
            (landing.bridge, landing.roots) = (succession.bridge.clone(), vec![succession.root.clone()]);
        }
        // A crash may come before the new root, so the release must verify both without it and with it.
        let mut trusted = self.accept(&mut files, &mut state, &landing.bridge)?;
        if !landing.roots.is_empty() {
            trusted = self.accept(&mut files, &mut state, &landing.roots)?;
        }
        Ok((trusted, state))
    }

    /// Runs a client's checks on `files`, once `roots` have joined them.
    fn accept<'r>(
        &self,
        files: &mut BTreeMap<String, Vec<u8>>,
        state: &mut State,
        roots: impl IntoIterator<Item = &'r tuf::File>,
    ) -> Result<Trusted, IndexError> {
        files.extend(roots.into_iter().map(|root| (root.name.clone(), root.bytes.clone())));
        let trusted = tuf::update(files, None, state, &Policy { now: self.now, expiry: Expiry::Ignore });
        trusted.map_err(|cause| IndexError::Unacceptable(Box::new(cause)))
    }

    /// Numbered files never change, so the numbers that interrupted writers have used are skipped.
    fn free_version(&self, last: u64) -> Result<u64, IndexError> {
        let is_taken = |version: u64, kind: &str| {
            self.archive.store.stat(&layout::trust_path(&format!("{version}.{kind}.json"))).map(|file| file.is_some())
        };
        let mut version = last.saturating_add(1);
        while is_taken(version, "targets")? || is_taken(version, "snapshot")? {
            version = version.saturating_add(1);
        }
        Ok(version)
    }
}

//! What only an archive's first transaction does.

use jibyard_catalog::{Generation, Settings, Source, layout};
use jibyard_meta::{Digest, RelativePath};
use jibyard_signer::{Fingerprint, tuf};
use jibyard_store::WriteStore;
use jiff::Timestamp;

use super::clock::Clock;
use crate::{Archive, IndexError, journal::Journal, keys::Founders};

/// The folders that belong to an archive alone.
fn own_folders() -> impl Iterator<Item = &'static str> {
    ["trust", "catalog"].into_iter().chain(layout::pool_folders()).chain(["dists"])
}

/// The keys and the first root of an archive that does not exist yet.
pub(super) struct Founding {
    pub(super) keys: Founders,
    pub(super) root: tuf::File,
}

impl Founding {
    pub(super) fn new(
        archive: &Archive,
        inherited: Option<&Journal>,
        settings: &Settings,
        clock: &Clock,
    ) -> Result<Self, IndexError> {
        if archive.options.trust.is_some() {
            return Err(IndexError::NoArchive { address: archive.address() });
        }
        if !inherited.is_some_and(|journal| journal.founding) {
            demand_vacant(archive.store.as_ref())?;
        }
        let keys = archive.keys.founders()?;

        // Whoever fixes the clock wants the same bytes again.
        let salt = archive.options.time.is_none().then(unique_salt);
        let expires = clock.expiry(settings.root_expires);
        let root = tuf::sign_first_root(&keys.root, keys.publishing.public(), expires, salt.as_deref())?;
        Ok(Self { keys, root })
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        Fingerprint::new(Digest::of(&self.root.bytes))
    }

    pub(super) fn base(&self, archive: &Archive) -> Generation {
        Generation::empty(Source::uncached(archive.store.clone()), self.fingerprint().digest())
    }

    /// Keeps the keys, and drops the pin of any archive that was once at this address.
    pub(super) fn prepare(&self, archive: &Archive) -> Result<(), IndexError> {
        self.keys.save(archive.observer.as_ref())?;
        let address = archive.address();
        if archive.options.pins.as_ref().map(|pins| pins.forget(&address)).transpose()? == Some(true) {
            archive.observer.warn(&format!(
                "{address} held an archive before; this is a new one, and its clients must trust it anew"
            ));
        }
        Ok(())
    }
}

pub(super) fn is_in_own_folder(path: &RelativePath) -> bool {
    own_folders().any(|folder| layout::is_below(path, folder))
}

fn unique_salt() -> String {
    let moment = format!("{} {}", Timestamp::now(), std::process::id());
    format!("{:.32}", Digest::of(moment.as_bytes()))
}

/// An archive that has lost its timestamp, or another tool's, must not be taken for an empty place.
pub(crate) fn demand_vacant(store: &dyn WriteStore) -> Result<(), IndexError> {
    for folder in own_folders() {
        if let Some(path) = store.list(Some(&layout::fixed(folder)))?.into_iter().map(|entry| entry.path).min() {
            let hint = "name an empty place; if this was an archive, restore its trust/timestamp.json from a copy";
            return Err(IndexError::Occupied { address: store.address().to_owned(), path, hint });
        }
    }
    Ok(())
}

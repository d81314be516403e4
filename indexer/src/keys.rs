//! Which keys sign a change.

use std::path::{Path, PathBuf};

use jibyard_signer::{KeyError, Keyring, PublicKey, SigningKey, tuf::Role};

use crate::{IndexError, Observer};

type Unlock = dyn Fn(&Path) -> Result<SigningKey, KeyError> + Send + Sync;

/// The keys at hand: those that the user named or, if there are none, those in the keyring.
pub struct Keys {
    named: Vec<SigningKey>,
    root: Option<SigningKey>,
    keyring: Keyring,
    unlock: Box<Unlock>,
}

/// The keys of a new archive.
pub(crate) struct Founders {
    pub(crate) root: SigningKey,
    pub(crate) publishing: SigningKey,
    /// Those that were made for it, and where they will be kept.
    unsaved: Vec<(SigningKey, PathBuf)>,
}

impl Keys {
    /// `unlock` reads a key of the keyring once it is known to be needed.
    pub fn new(
        named: Vec<SigningKey>,
        keyring: Keyring,
        unlock: impl Fn(&Path) -> Result<SigningKey, KeyError> + Send + Sync + 'static,
    ) -> Self {
        Self { named, root: None, keyring, unlock: Box::new(unlock) }
    }

    /// Names the root key of an archive that does not exist yet.
    #[must_use]
    pub fn with_root(self, root: Option<SigningKey>) -> Self {
        Self { root, ..self }
    }

    pub(crate) fn named(&self) -> &[SigningKey] {
        &self.named
    }

    /// The public half of every key at hand.
    pub(crate) fn public(&self) -> Vec<PublicKey> {
        match self.named.is_empty() {
            true => self.keyring.list().into_iter().map(|(key, _)| key).collect(),
            false => self.named.iter().map(|key| key.public().clone()).collect(),
        }
    }

    /// Keys that together may sign for `role`, which messages call `name`.
    pub(crate) fn for_role(&self, name: &'static str, role: &Role) -> Result<Vec<SigningKey>, IndexError> {
        let mut keys: Vec<_> = self.named.iter().filter(|key| role.keys.contains(key.public())).cloned().collect();
        if self.named.is_empty() {
            let files = self.keyring.find(&role.keys).into_iter().take(role.threshold as usize);
            keys = files.map(|(_, path)| (self.unlock)(&path)).collect::<Result<_, _>>()?;
        }
        keys.sort_by(|a, b| a.public().cmp(b.public()));
        keys.dedup_by(|a, b| a.public() == b.public());
        if !role.is_met_by(keys.iter().map(SigningKey::public)) {
            let listed = role.keys.iter().map(PublicKey::fingerprint).collect();
            return Err(IndexError::MissingKeys {
                role: name,
                needed: role.threshold,
                found: keys.len(),
                keys: listed,
            });
        }
        Ok(keys)
    }

    pub(crate) fn founders(&self) -> Result<Founders, IndexError> {
        let mut unsaved = Vec::new();
        let mut from_keyring = |name: &str| {
            let path = self.keyring.usable_path(name);
            if path.exists() {
                return (self.unlock)(&path);
            }
            SigningKey::generate(&format!("jib {name}")).inspect(|key| unsaved.push((key.clone(), path)))
        };
        let publishing = self.named.first().cloned().map_or_else(|| from_keyring(Keyring::PUBLISH), Ok)?;
        let root =
            self.root.as_ref().or(self.named.first()).cloned().map_or_else(|| from_keyring(Keyring::ROOT), Ok)?;
        Ok(Founders { root, publishing, unsaved })
    }
}

impl Founders {
    /// Keeps the new keys. This comes before anything that they signed is written.
    pub(crate) fn save(&self, observer: &dyn Observer) -> Result<(), IndexError> {
        for (key, path) in &self.unsaved {
            key.save(path, None)?;
            observer.note(&match key.public() == self.root.public() {
                true => format!("made the root key `{}`; back it up, since only it can replace keys", path.display()),
                false => format!("made the publishing key `{}`", path.display()),
            });
        }
        if self.root.public() == self.publishing.public() {
            observer.warn(
                "one key is both the root key and the publishing key, so the archive cannot recover if it is lost \
                 or stolen\nhint: `--root-key` on a first publish names a root key of its own",
            );
        }
        Ok(())
    }
}

//! Which keys sign a change.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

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

    /// Names a root key: that of a new archive, or one for a change that signs a root.
    #[must_use]
    pub fn with_root(self, root: Option<SigningKey>) -> Self {
        Self { root, ..self }
    }

    pub(crate) fn named(&self) -> &[SigningKey] {
        &self.named
    }

    pub(crate) fn keyring(&self) -> &Keyring {
        &self.keyring
    }

    /// The public half of every key at hand.
    pub(crate) fn public(&self) -> Vec<PublicKey> {
        let kept = if self.named.is_empty() { self.keyring.list() } else { Vec::new() };
        let named = self.named.iter().chain(&self.root).map(|key| key.public().clone());
        named.chain(kept.into_iter().map(|(key, _)| key)).collect()
    }

    /// Keys at hand that together may sign for `role`, which messages call `name`.
    pub(crate) fn for_role(&self, name: &'static str, role: &Role) -> Result<Vec<SigningKey>, IndexError> {
        demand(name, role, self.at_hand(role)?)
    }

    /// The keys at hand that count toward `role`, which may be too few.
    pub(crate) fn at_hand(&self, role: &Role) -> Result<Vec<SigningKey>, IndexError> {
        if self.named.is_empty() { self.top_up(role, Vec::new()) } else { Ok(among(role, &self.named)) }
    }

    /// Like [`Self::at_hand`], but from everywhere: `extra`, the named keys, the root key, and then the keyring. A
    /// change that signs a root needs keys of two roles, and those are seldom kept in one place.
    pub(crate) fn anywhere(&self, role: &Role, extra: &[SigningKey]) -> Result<Vec<SigningKey>, IndexError> {
        self.top_up(role, among(role, extra.iter().chain(&self.named).chain(&self.root)))
    }

    /// Unlocks no more keys of the keyring than the threshold needs.
    fn top_up(&self, role: &Role, mut keys: Vec<SigningKey>) -> Result<Vec<SigningKey>, IndexError> {
        let lacking = (role.threshold as usize).saturating_sub(keys.len());
        let mut files = self.keyring.find(&role.keys);
        files.retain(|(public, _)| keys.iter().all(|key| key.public() != public));
        for (_, path) in files.iter().take(lacking) {
            keys.push((self.unlock)(path)?);
        }
        Ok(among(role, &keys))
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

/// Those of `keys` that `role` lists, once each and in order.
fn among<'a>(role: &Role, keys: impl IntoIterator<Item = &'a SigningKey>) -> Vec<SigningKey> {
    let listed = keys.into_iter().filter(|key| role.keys.contains(key.public()));
    listed.map(|key| (key.public(), key)).collect::<BTreeMap<_, _>>().into_values().cloned().collect()
}

/// Passes on `keys` if they meet `role`, which messages call `name`.
pub(crate) fn demand(name: &'static str, role: &Role, keys: Vec<SigningKey>) -> Result<Vec<SigningKey>, IndexError> {
    if role.is_met_by(keys.iter().map(SigningKey::public)) {
        return Ok(keys);
    }
    let listed = role.keys.iter().map(PublicKey::fingerprint).collect();
    Err(IndexError::MissingKeys { role: name, needed: role.threshold, found: keys.len(), keys: listed })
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
                 or stolen\nhint: `--root-key` on a first publish, or `jib key rotate --role root`, gives it a root key of its own",
            );
        }
        Ok(())
    }
}

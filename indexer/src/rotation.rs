//! Changes the keys of a role.
//!
//! The commit is signed by the old publishing keys and the new, and the new root follows it. If the old keys cannot
//! sign, a *bridge* comes first: a root that accepts either set. At every step the live files verify.

use std::{cell::RefCell, collections::BTreeSet, path::PathBuf};

use jibyard_signer::{Keyring, PublicKey, SigningKey, tuf::Role};

use crate::{
    Archive, IndexError, Report,
    keys::demand,
    transaction::{Purpose, Start, Transaction},
};

/// One of an archive's two sets of keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyRole {
    /// The keys that sign each generation.
    #[default]
    Publishing,
    /// The keys that sign the list of keys.
    Root,
}

impl KeyRole {
    /// What messages call it.
    pub fn name(self) -> &'static str {
        if self == Self::Root { "root" } else { "publishing" }
    }

    fn file_name(self) -> &'static str {
        if self == Self::Root { Keyring::ROOT } else { Keyring::PUBLISH }
    }
}

/// How to change a role. `default()` replaces the publishing keys with one that is made for the purpose.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Rotation {
    /// The role to change.
    pub role: KeyRole,
    /// Keys that take the place of all that the role has.
    pub replace_with: Vec<PublicKey>,
    /// Keys to add.
    pub add: Vec<PublicKey>,
    /// The fingerprints of keys to remove.
    pub remove: Vec<String>,
    /// How many keys must sign from now on.
    pub threshold: Option<u32>,
    /// The private halves of new keys, as far as the new threshold needs them.
    pub signers: Vec<SigningKey>,
    /// Encrypts a key that is made.
    pub passphrase: Option<String>,
}

/// What [`rotate`] did or, in a dry run, would do.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rotated {
    /// The commit.
    pub report: Report,
    /// The role as it now is.
    pub role: Role,
    /// The keys that it gained.
    pub added: Vec<PublicKey>,
    /// The keys that it lost.
    pub retired: Vec<PublicKey>,
    /// Where the key that was made is kept.
    pub key_file: Option<PathBuf>,
}

/// What one attempt has worked out.
struct Plan {
    before: Role,
    after: Role,
    /// The keys that the archive once had, and will have in no role.
    obsolete: Vec<PublicKey>,
    warnings: Vec<String>,
}

/// Changes the keys or the threshold of one role. Clients follow by themselves.
pub fn rotate(archive: &Archive, rotation: &Rotation) -> Result<Rotated, IndexError> {
    let (mut rotation, keyring) = (rotation.clone(), archive.keys.keyring());
    let name = rotation.role.file_name();
    let made = rotation.makes_a_key().then(|| SigningKey::generate(&format!("jib {name}"))).transpose()?;
    rotation.replace_with.extend(made.iter().map(|key| key.public().clone()));
    rotation.signers.extend(made.clone());

    let (last_plan, key_file) = (RefCell::new(None), RefCell::new(None));
    let action = if rotation.role == KeyRole::Root { "key rotate --role root" } else { "key rotate" };
    let report = archive.transact(&Start { purpose: Purpose::Rotation, ..Start::change(action) }, |transaction| {
        last_plan.replace(Some(rotation.prepare(transaction)?));
        if let Some(key) = made.as_ref().filter(|_| !archive.options.dry_run && key_file.borrow().is_none()) {
            let path = keyring.free_path(name);
            key.save(&path, rotation.passphrase.as_deref())?;
            key_file.replace(Some(path));
        }
        Ok(())
    })?;
    let plan = last_plan.into_inner().ok_or_else(|| IndexError::NoArchive { address: archive.address() })?;
    plan.warnings.iter().for_each(|warning| archive.observer.warn(warning));
    let mut key_file = key_file.into_inner();
    if !archive.options.dry_run {
        tidy_keyring(archive, &plan.obsolete, name, &mut key_file);
    }
    let (added, retired) = (beyond(&plan.after, &plan.before), beyond(&plan.before, &plan.after));
    Ok(Rotated { report, role: plan.after, added, retired, key_file })
}

/// Keys are found by their public half under any name, so a failure here breaks nothing.
fn tidy_keyring(archive: &Archive, obsolete: &[PublicKey], name: &str, key_file: &mut Option<PathBuf>) {
    let (keyring, observer) = (archive.keys.keyring(), &archive.observer);
    let tidied = keyring.retire(obsolete).and_then(|moved| {
        for path in moved {
            observer.note(&format!("the old key is now `{}`, where other archives still find it", path.display()));
        }
        key_file.iter_mut().try_for_each(|path| keyring.promote(path, name).map(|place| *path = place))
    });
    if let Err(cause) = tidied {
        observer.warn(&format!("the rotation is done, but the key files keep their names: {cause}"));
    }
}

impl Rotation {
    /// Whether it names no change, and so asks for a new key.
    pub fn makes_a_key(&self) -> bool {
        self.replace_with.is_empty() && self.add.is_empty() && self.remove.is_empty() && self.threshold.is_none()
    }

    /// Gives `transaction` its signers and, if the role differs, its new root.
    fn prepare(&self, transaction: &mut Transaction<'_>) -> Result<Plan, IndexError> {
        let (keys, live) = (&transaction.archive.keys, transaction.trusted()?.clone());
        let (old_root, old_publishing) = (live.root().root_role(), live.root().publishing_role());
        let before = if self.role == KeyRole::Root { old_root } else { old_publishing };
        let mut obsolete = live.retired_keys();
        let after = self.apply(before, &obsolete)?;
        let [root, publishing] = if self.role == KeyRole::Root { [&after, old_publishing] } else { [old_root, &after] };

        // A key that was unlocked for one role is not asked for again.
        let mut unlocked = self.signers.clone();
        let mut find = |role: &Role| keys.anywhere(role, &unlocked).inspect(|found| unlocked.extend(found.clone()));
        if after != *before {
            let mut root_signers = demand("root", old_root, find(old_root)?)?;
            root_signers.extend(find(root)?);
            let outgoing = find(old_publishing)?;
            let needs_bridge =
                self.role == KeyRole::Publishing && !before.is_met_by(outgoing.iter().map(SigningKey::public));
            let bridge = needs_bridge.then(|| either(before, &after));
            if root.keys.len() >= root.threshold as usize {
                demand("new root", root, find(root)?)?;
            }
            let mut succession = transaction.succeed([root, publishing], bridge.as_ref(), &root_signers)?;
            succession.outgoing = outgoing;
            (succession.added, succession.retired) = (beyond(&after, before), beyond(before, &after));
            transaction.succession = Some(succession);
        }
        let name = if publishing == old_publishing { "publishing" } else { "new publishing" };
        transaction.signers = demand(name, publishing, find(publishing)?)?;

        let (lost, has_role) =
            (beyond(before, &after), |key: &PublicKey| root.keys.contains(key) || publishing.keys.contains(key));
        let mut warnings = Vec::new();
        for key in &lost {
            let fingerprint = key.fingerprint();
            if has_role(key) {
                let (role, option) =
                    if self.role == KeyRole::Root { ("publishing", "") } else { ("root", " --role root") };
                warnings.push(format!(
                    "{fingerprint} is still a {role} key\nhint: if it leaked, run `jib key rotate{option}` too"
                ));
            }
            let authorities = transaction.settings.authorities.iter().filter(|(_, keys)| keys.contains(key));
            warnings.extend(authorities.map(|(authority, _)| {
                format!("{fingerprint} still signs for `{authority}`\nhint: `jib config authorities.{authority}=FILE` changes that")
            }));
        }
        obsolete.extend(lost);
        obsolete.retain(|key| !has_role(key));
        Ok(Plan { before: before.clone(), after, obsolete, warnings })
    }

    /// A key that is `retired` already may be removed again, so that a rerun succeeds.
    fn apply(&self, role: &Role, retired: &[PublicKey]) -> Result<Role, IndexError> {
        let is_known = |given: &&String| role.keys.iter().chain(retired).any(|key| key.fingerprint() == **given);
        if let Some(key) = self.remove.iter().find(|given| !is_known(given)) {
            return Err(IndexError::NoSuchKey { role: self.role.name(), key: key.clone() });
        }
        let kept = if self.replace_with.is_empty() { &role.keys } else { &self.replace_with };
        let keys = kept.iter().chain(&self.add).filter(|key| !self.remove.contains(&key.fingerprint()));
        Ok(Role { keys: in_order(keys), threshold: self.threshold.unwrap_or(role.threshold) })
    }
}

/// The role that whatever meets `a` or `b` meets too.
fn either(a: &Role, b: &Role) -> Role {
    Role { keys: in_order(a.keys.iter().chain(&b.keys)), threshold: a.threshold.min(b.threshold) }
}

fn in_order<'a>(keys: impl Iterator<Item = &'a PublicKey>) -> Vec<PublicKey> {
    keys.collect::<BTreeSet<_>>().into_iter().cloned().collect()
}

/// The keys that `role` has and `other` lacks.
fn beyond(role: &Role, other: &Role) -> Vec<PublicKey> {
    role.keys.iter().filter(|key| !other.keys.contains(key)).cloned().collect()
}

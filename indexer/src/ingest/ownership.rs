//! Who may publish what: the `authorities` and `names` settings.

use std::{
    collections::{BTreeSet, HashMap},
    sync::{Mutex, PoisonError},
};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use jibyard_archive::Package;
use jibyard_catalog::{SettingError, layout};
use jibyard_meta::{Authority, Metadata};
use jibyard_signer::{PublicKey, SigningKey, tuf::Role};

use crate::{IndexError, transaction::Transaction};

/// A pattern, and the authorities that it is bound to.
type Binding<'a> = (&'a String, &'a BTreeSet<Authority>);

pub(super) struct Ownership<'a> {
    transaction: &'a Transaction<'a>,
    bindings: Vec<Binding<'a>>,
    /// In the order of `bindings`.
    patterns: GlobSet,
    /// The maintainer's key at hand for each authority met so far. The lock lets one thread ask for a passphrase.
    unlocked: Mutex<HashMap<Authority, Option<SigningKey>>>,
}

impl<'a> Ownership<'a> {
    pub(super) fn new(transaction: &'a Transaction<'a>) -> Result<Self, IndexError> {
        let invalid = |cause: globset::Error| SettingError::Invalid { key: "names".into(), cause: cause.to_string() };
        let (bindings, mut patterns): (Vec<_>, _) =
            (transaction.settings.names.iter().collect(), GlobSetBuilder::new());
        for (pattern, _) in &bindings {
            patterns.add(GlobBuilder::new(&pattern.to_ascii_lowercase()).build().map_err(invalid)?);
        }
        Ok(Self { transaction, bindings, patterns: patterns.build().map_err(invalid)?, unlocked: Mutex::default() })
    }

    /// The key that signs a folder: a maintainer's if its authority has any and one is at hand, else the usual one.
    pub(super) fn key_for(&self, metadata: &Metadata) -> Result<Option<SigningKey>, IndexError> {
        let (authority, usual) = (metadata.identity().authority(), || self.transaction.package_key().cloned());
        let Some(maintainers) = self.transaction.settings.authorities.get(authority) else { return Ok(usual()) };
        if let Some(key) = self.transaction.signers.iter().find(|key| maintainers.contains(key.public())) {
            return Ok(Some(key.clone()));
        }
        let mut unlocked = self.unlocked.lock().unwrap_or_else(PoisonError::into_inner);
        if !unlocked.contains_key(authority) {
            let role = Role { keys: maintainers.iter().cloned().collect(), threshold: 1 };
            unlocked.insert(authority.clone(), self.transaction.archive.keys.at_hand(&role)?.into_iter().next());
        }
        Ok(unlocked.get(authority).cloned().flatten().or_else(usual))
    }

    /// Why `package` may not be published, if there is a reason.
    pub(super) fn objection(&self, package: &Package) -> Result<Option<String>, IndexError> {
        let Package { metadata, signer, .. } = package;
        let (name, authority) = (metadata.name(), metadata.identity().authority());
        if let Some(maintainers) = self.transaction.settings.authorities.get(authority)
            && !signer.as_ref().is_some_and(|signer| maintainers.contains(signer))
        {
            let signed =
                signer.as_ref().map_or("is unsigned".into(), |key| format!("is signed by {}", key.fingerprint()));
            let hint = match metadata.identity().native_file() {
                Some(_) => {
                    "a release cannot carry a signature; publish it under an authority that has no keys, or publish its source folder with `--key`"
                }
                None => "pack it with `--key` and one of those keys",
            };
            return Ok(Some(format!(
                "`{name}` claims the authority `{authority}`, which needs a maintainer's signature, and it {signed}\n  \
                 maintainers' keys: {}\nhint: {hint}",
                or_none(maintainers.iter().map(PublicKey::fingerprint))
            )));
        }
        if self.bindings.is_empty() {
            return Ok(None);
        }
        let refusal = |verb: &str, claimed: &str, (pattern, owners): Binding<'_>| {
            format!(
                "the authority `{authority}` may not {verb} `{claimed}`\n  `{pattern}` is reserved for: {}\n\
                 hint: choose another name, or ask the archive's maintainer",
                or_none(owners.iter().map(Authority::to_string))
            )
        };
        let provided = metadata.provides().map(|(name, _)| ("provide", name.as_str()));
        let shown = metadata.shown_name();
        for (verb, claimed) in [("publish", name.as_str()), ("publish", &shown)].into_iter().chain(provided) {
            if let Some(binding) = self.barring(&claimed.to_ascii_lowercase(), authority) {
                return Ok(Some(refusal(verb, claimed, binding)));
            }
        }
        // Every package provides `<name>-<authority>`. `a-*` matches that of any `a`, so it counts only where the
        // result is a name in its own right.
        let implied = format!("{name}-{authority}").to_ascii_lowercase();
        let Some(binding) = self.barring(&implied, authority) else { return Ok(None) };
        let is_published = !self.transaction.base.table(layout::RECORDS).lines_of(&[&implied])?.concat().is_empty();
        Ok((is_published || binding.0.eq_ignore_ascii_case(&implied)).then(|| refusal("provide", &implied, binding)))
    }

    /// The binding that keeps `authority` from the name `key`. Of the patterns that match, those with the most plain
    /// characters decide, and each of them must allow it.
    fn barring(&self, key: &str, authority: &Authority) -> Option<Binding<'a>> {
        let weight = |(pattern, _): &Binding<'_>| pattern.chars().filter(|c| !"*?".contains(*c)).count();
        let matching: Vec<_> = self.patterns.matches(key).into_iter().map(|index| self.bindings[index]).collect();
        let most = matching.iter().map(weight).max()?;
        matching.into_iter().find(|binding| weight(binding) == most && !binding.1.contains(authority))
    }
}

fn or_none(items: impl Iterator<Item = String>) -> String {
    Some(items.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty()).unwrap_or_else(|| "none".into())
}

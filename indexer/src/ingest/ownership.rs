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

/// A pattern of names, and the authorities that it is reserved for.
#[derive(Clone, Copy)]
struct Binding<'a> {
    pattern: &'a str,
    owners: &'a BTreeSet<Authority>,
}

impl Binding<'_> {
    /// How many of its characters are no wildcards.
    fn weight(self) -> usize {
        self.pattern.chars().filter(|character| !matches!(character, '*' | '?')).count()
    }

    fn refusal(self, authority: &Authority, verb: &str, name: &str) -> String {
        format!(
            "the authority `{authority}` may not {verb} `{name}`\n  `{}` is reserved for: {}\n\
             hint: choose another name, or ask the archive's maintainer",
            self.pattern,
            or_none(self.owners.iter().map(Authority::to_string))
        )
    }
}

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
        let mut bindings = Vec::new();
        let mut patterns = GlobSetBuilder::new();
        for (pattern, owners) in &transaction.settings.names {
            bindings.push(Binding { pattern, owners });
            patterns.add(GlobBuilder::new(&pattern.to_ascii_lowercase()).build().map_err(invalid)?);
        }
        Ok(Self { transaction, bindings, patterns: patterns.build().map_err(invalid)?, unlocked: Mutex::default() })
    }

    /// The key that signs a folder: a maintainer's if its authority has any and one is at hand, else the usual one.
    pub(super) fn key_for(&self, metadata: &Metadata) -> Result<Option<SigningKey>, IndexError> {
        let maintainer_key = self.maintainer_key(metadata.authority())?;
        Ok(maintainer_key.or_else(|| self.transaction.package_key().cloned()))
    }

    fn maintainer_key(&self, authority: &Authority) -> Result<Option<SigningKey>, IndexError> {
        let Some(maintainers) = self.transaction.settings.authorities.get(authority) else { return Ok(None) };
        if let Some(key) = self.transaction.signers.iter().find(|key| maintainers.contains(key.public())) {
            return Ok(Some(key.clone()));
        }

        let mut unlocked = self.unlocked.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(key) = unlocked.get(authority) {
            return Ok(key.clone());
        }
        let role = Role { keys: maintainers.iter().cloned().collect(), threshold: 1 };
        let key = self.transaction.archive.keys.at_hand(&role)?.into_iter().next();
        unlocked.insert(authority.clone(), key.clone());
        Ok(key)
    }

    /// Why `package` may not be published, if there is a reason.
    pub(super) fn objection(&self, package: &Package) -> Result<Option<String>, IndexError> {
        match self.missing_signature(package) {
            Some(objection) => Ok(Some(objection)),
            None => self.reserved_name(&package.metadata),
        }
    }

    fn missing_signature(&self, package: &Package) -> Option<String> {
        let authority = package.metadata.authority();
        let maintainers = self.transaction.settings.authorities.get(authority)?;
        let state = match &package.signer {
            Some(signer) if maintainers.contains(signer) => return None,
            Some(signer) => format!("is signed by {}", signer.fingerprint()),
            None => "is unsigned".to_owned(),
        };

        let hint = if package.metadata.identity().native_file().is_some() {
            "a release cannot carry a signature; publish it under an authority that has no keys, or publish its source \
             folder with `--key`"
        } else {
            "pack it with `--key` and one of those keys"
        };
        Some(format!(
            "`{}` claims the authority `{authority}`, which needs a maintainer's signature, and it {state}\n  \
             maintainers' keys: {}\nhint: {hint}",
            package.metadata.name(),
            or_none(maintainers.iter().map(PublicKey::fingerprint))
        ))
    }

    fn reserved_name(&self, metadata: &Metadata) -> Result<Option<String>, IndexError> {
        if self.bindings.is_empty() {
            return Ok(None);
        }
        let authority = metadata.authority();
        let shown_name = metadata.shown_name();
        let mut claims = vec![("publish", metadata.name().as_str()), ("publish", &shown_name)];
        claims.extend(metadata.provides().map(|(name, _)| ("provide", name.as_str())));
        for (verb, name) in claims {
            if let Some(binding) = self.barring(&name.to_ascii_lowercase(), authority) {
                return Ok(Some(binding.refusal(authority, verb, name)));
            }
        }

        // Every package provides `<name>-<authority>`. `a-*` matches that of any `a`, so it counts only where the
        // result is a name in its own right.
        let implied = format!("{}-{authority}", metadata.name()).to_ascii_lowercase();
        let Some(binding) = self.barring(&implied, authority) else { return Ok(None) };
        let records = self.transaction.base.table(layout::RECORDS).lines_of(&[&implied])?.concat();
        let is_real_name = !records.is_empty() || binding.pattern.eq_ignore_ascii_case(&implied);
        Ok(is_real_name.then(|| binding.refusal(authority, "provide", &implied)))
    }

    /// The binding that keeps `authority` from the name `key`. Of the patterns that match, those with the most plain
    /// characters decide, and each of them must allow it.
    fn barring(&self, key: &str, authority: &Authority) -> Option<Binding<'a>> {
        let matching: Vec<_> = self.patterns.matches(key).into_iter().map(|index| self.bindings[index]).collect();
        let most = matching.iter().map(|binding| binding.weight()).max()?;
        matching.into_iter().find(|binding| binding.weight() == most && !binding.owners.contains(authority))
    }
}

fn or_none(items: impl Iterator<Item = String>) -> String {
    let items: Vec<_> = items.collect();
    if items.is_empty() { "none".to_owned() } else { items.join(", ") }
}

//! From an address or a remote's name to an archive, with what the user has pinned or demands of it.

use std::{path::Path, sync::Arc};

use jibyard_catalog::{Access, Catalog, OpenError, Period, Remote, layout};
use jibyard_meta::Digest;
use jibyard_signer::{
    Fingerprint,
    tuf::{self, Expiry, TrustError},
};
use jibyard_store::{Address, Options, Store, StoreError};

use super::subscription::Subscription;
use crate::{
    failure::{Failure, Outcome},
    home::home,
    ui,
};

/// An archive that is yet to be opened.
pub(crate) struct Target {
    pub(crate) address: Address,
    pub(crate) origin: Arc<dyn Store>,
    pub(crate) mirrors: Vec<Arc<dyn Store>>,
    pub(crate) access: Access,
    /// Its name, if it is a remote.
    remote: Option<String>,
}

impl Target {
    /// The archive at an address, or the remote of that name.
    pub(crate) fn named(repo: &str) -> Outcome<Self> {
        let address: Address = repo.parse()?;
        if address.is_local() && Path::new(repo).is_dir() {
            return Self::folder_or_remote(repo, address);
        }
        let plain = Self::new(address, &[], false)?;
        let remotes = home()?.remotes().load()?;
        if let Some(remote) = remotes.iter().find(|remote| remote.name == repo) {
            return Self::of_remote(remote);
        }
        let is_same = |remote: &&Remote| {
            let address = remote.addresses.first().and_then(|address| address.parse::<Address>().ok());
            address.is_some_and(|address| address.to_string() == plain.address.to_string())
        };
        remotes.iter().find(is_same).map(Self::of_remote).unwrap_or(Ok(plain))
    }

    /// A folder vouches for itself, so one that happens to have a remote's name must not pass for that remote.
    fn folder_or_remote(name: &str, folder: Address) -> Outcome<Self> {
        let mut target = Self::new(folder, &[], false)?;
        let home = home().ok().filter(|_| !name.contains('/'));
        let remotes = home.map(|home| home.remotes().load()).transpose()?.unwrap_or_default();
        let Some(remote) = remotes.iter().find(|remote| remote.name == name) else { return Ok(target) };
        match target.origin.get(&layout::first_root(), tuf::MAX_FILE) {
            Err(StoreError::NotFound { .. }) => Self::of_remote(remote),
            Ok(root) if Digest::of(&root) != remote.fingerprint.digest() => Err(Failure::no(format_args!(
                "the folder `{name}` and the remote `{name}` are different archives\n\
                 hint: write `./{name}` for the folder, or the remote's address"
            ))),
            _ => {
                target.trust(Some(remote.fingerprint.clone()));
                Ok(target)
            }
        }
    }

    pub(crate) fn of_remote(remote: &Remote) -> Outcome<Self> {
        let addresses = remote.addresses.iter().map(|address| address.parse()).collect::<Result<Vec<Address>, _>>()?;
        let (origin, mirrors) = addresses
            .split_first()
            .ok_or_else(|| Failure::error(format_args!("the remote `{}` has no address", remote.name)))?;
        let mut target = Self::new(origin.clone(), mirrors, true)?;
        target.trust(Some(remote.fingerprint.clone()));
        target.allow(remote.grace);
        target.remote = Some(remote.name.clone());
        Ok(target)
    }

    /// An archive that another names. If the user has it as a remote, that is used. Otherwise its pin is kept apart,
    /// so that no archive can change what the user trusts at an address.
    pub(crate) fn of_companion(address: &str, fingerprint: &Fingerprint) -> Outcome<Self> {
        let home = home()?;
        let remotes = home.remotes().load()?;
        let address: Address = address.parse()?;
        let is_there =
            |other: &String| other.parse::<Address>().is_ok_and(|other| other.to_string() == address.to_string());
        let is_it = |remote: &&Remote| {
            remote.fingerprint.digest() == fingerprint.digest() && remote.addresses.iter().any(is_there)
        };
        let mut target = match remotes.iter().find(is_it) {
            Some(remote) => Self::of_remote(remote)?,
            None => {
                let mut target = Self::new(address, &[], false)?;
                target.access.pins = target.access.pins.map(|_| home.companion_pins(fingerprint));
                target
            }
        };
        target.trust(Some(fingerprint.clone()));
        Ok(target)
    }

    /// A folder that is no remote is checked against its own root, and nothing of it is remembered.
    pub(crate) fn new(address: Address, mirrors: &[Address], is_remote: bool) -> Outcome<Self> {
        let options = Options::from_env();
        let open = |address: &Address| jibyard_store::open(address, &options);
        let mut access = Access::default();
        access.accept_unknown = address.is_local() && mirrors.iter().all(Address::is_local);
        if is_remote || !address.is_local() {
            let home = home()?;
            (access.pins, access.cache) = (Some(home.pins()), Some(home.catalog_cache()));
        }
        Ok(Self {
            origin: open(&address)?,
            mirrors: mirrors.iter().map(open).collect::<Result<_, _>>()?,
            address,
            access,
            remote: None,
        })
    }

    /// Demands `fingerprint`, if there is one. A root version that was demanded before still holds.
    pub(crate) fn trust(&mut self, fingerprint: Option<Fingerprint>) {
        let is_weaker = |new: &Fingerprint| {
            let old = self.access.trust.as_ref();
            old.is_some_and(|old| old.digest() == new.digest() && old.min_root_version() > new.min_root_version())
        };
        // Another archive at a remote's address does not speak for that remote.
        if fingerprint.iter().zip(&self.access.trust).any(|(new, old)| new.digest() != old.digest()) {
            self.remote = None;
        }
        self.access.trust = fingerprint.filter(|new| !is_weaker(new)).or(self.access.trust.take());
    }

    /// Demands a fingerprint that a location gives. A package may have written that, so it never replaces a pin.
    pub(crate) fn trust_for_now(&mut self, fingerprint: &Fingerprint) -> Outcome {
        let pinned = self.access.pins.as_ref().map(|pins| pins.load(self.origin.address())).transpose()?;
        let known = self.access.trust.clone().or_else(|| pinned?.fingerprint());
        match known {
            Some(known) if known.digest() != fingerprint.digest() => {
                return Err(Failure::no(format_args!(
                    "{} is trusted as {known}, and the location demands {fingerprint}\n\
                     hint: if the archive was replaced, run `jib remote forget` or `jib remote remove`",
                    self.address
                )));
            }
            None if self.access.pins.is_some() => self.access.pins = Some(home()?.companion_pins(fingerprint)),
            _ => {}
        }
        self.trust(Some(fingerprint.clone()));
        Ok(())
    }

    /// Accepts signatures for `grace` past their expiry.
    pub(crate) fn allow(&mut self, grace: Period) {
        self.access.expiry = Expiry::Enforce { grace: grace.duration() };
    }

    pub(crate) fn open(&mut self) -> Outcome<Catalog> {
        let catalog =
            self.with_trust(|target| Catalog::open(target.origin.clone(), &target.mirrors, &target.access))?;
        if let Some(remote) = &self.remote {
            Subscription::to(remote)?.follow(&catalog)?;
        }
        Ok(catalog)
    }

    /// Runs `job`. If the archive is not trusted yet, it asks the user at a terminal, and runs it again.
    pub(crate) fn with_trust<T>(&mut self, job: impl Fn(&Self) -> Result<T, OpenError>) -> Outcome<T> {
        let result = match job(self) {
            Err(OpenError::Untrusted { address, fingerprint }) if ui::can_ask() => {
                ui::note(format_args!(
                    "{address} is new to this machine. It says that its fingerprint is\n  {fingerprint}"
                ));
                if !ui::confirm("Does its maintainer confirm that, so that you trust it?")? {
                    return Err(Failure::error(format_args!("{address} is not trusted")));
                }
                self.trust(Some(fingerprint));
                job(self)
            }
            result => result,
        };
        result.map_err(|error| self.misnamed(&error).unwrap_or_else(|| error.into()))
    }

    /// A word that is no folder was meant as a remote's name, or as a host.
    fn misnamed(&self, error: &OpenError) -> Option<Failure> {
        let typed = self.address.to_string();
        let is_missing = matches!(error, OpenError::Trust { cause, .. } if matches!(**cause, TrustError::Missing));
        let first = typed.split('/').next().filter(|first| !first.is_empty() && !Path::new(first).exists())?;
        if !is_missing || !self.address.is_local() {
            return None;
        }
        let remotes = home().ok()?.remotes().load().ok()?;
        let names: Vec<_> = remotes.iter().map(|remote| format!("`{}`", remote.name)).collect();
        let hint = match names.as_slice() {
            _ if first.contains(['.', ':']) => "a web address starts with `http://` or `https://`".to_owned(),
            [] => "there are no remotes yet; `jib remote add` adds one".to_owned(),
            names => format!("the remotes are {}", names.join(", ")),
        };
        let message = format!("there is no signed archive at `{typed}`: it is no folder and no remote\nhint: {hint}");
        Some(Failure::error(message))
    }

    pub(crate) fn claimed_fingerprint(&self) -> Outcome<Fingerprint> {
        let mut access = self.access.clone();
        access.accept_unknown = true;
        Ok(Catalog::open(self.origin.clone(), &self.mirrors, &access)?.trusted().fingerprint())
    }
}

//! The client workflow. Step numbers are those of the TUF specification, section 5.

use std::{collections::BTreeMap, error::Error, time::Duration};

use jiff::Timestamp;

use super::{
    MAX_FILE, State, TIMESTAMP, Target, TrustError, Trusted,
    document::Kind,
    release::{Link, Signed},
    root::{Chain, check_fingerprint},
    state::Remembered,
};
use crate::Fingerprint;

/// Reads files from an archive's `trust/` folder.
pub trait Fetch {
    /// The file, or `None` if it is absent. More than `limit` bytes are an error.
    fn fetch(&self, name: &str, limit: u64) -> Result<Option<Vec<u8>>, Box<dyn Error + Send + Sync>>;
}

/// Files in memory, by name.
impl Fetch for BTreeMap<String, Vec<u8>> {
    fn fetch(&self, name: &str, limit: u64) -> Result<Option<Vec<u8>>, Box<dyn Error + Send + Sync>> {
        match self.get(name) {
            Some(bytes) if bytes.len() as u64 > limit => {
                Err(format!("trust/{name} has more than {limit} bytes").into())
            }
            bytes => Ok(bytes.cloned()),
        }
    }
}

/// How to judge time. `now` is fixed for the whole update (5.1).
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    pub now: Timestamp,
    pub expiry: Expiry,
}

/// What to make of expired metadata. Signatures and versions are checked either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expiry {
    /// Refuse it once `grace` has passed too.
    Enforce { grace: Duration },
    /// Accept it, as a writer must in order to renew it.
    Ignore,
}

impl Policy {
    fn check(&self, file: &str, expires: Timestamp) -> Result<(), TrustError> {
        match (self.expiry, Duration::try_from(self.now.duration_since(expires))) {
            (Expiry::Enforce { grace }, Ok(late)) if late >= grace => {
                Err(TrustError::Expired { file: file.into(), expires, now: self.now })
            }
            _ => Ok(()),
        }
    }

    fn fresh<T>(&self, file: Signed<T>) -> Result<Signed<T>, TrustError> {
        self.check(&file.document.file, file.header.expires).map(|()| file)
    }
}

/// Verifies the archive's current metadata. An empty `state` starts from `1.root.json`, which must match `expected`
/// if that is given; any other state must itself match it.
///
/// `state` keeps each verified step even when a later one fails, so store it whatever the result. Files that it
/// already holds are not fetched again: to check every file of a copy, pass an empty one.
pub fn update(
    fetch: &dyn Fetch,
    expected: Option<&Fingerprint>,
    state: &mut State,
    policy: &Policy,
) -> Result<Trusted, TrustError> {
    let mut client = Client { fetch, state, policy };
    let mut chain = client.load_root(expected)?;
    client.update_root(&mut chain)?;
    let timestamp = loop {
        check_latest_root(&chain, expected, policy)?;
        let bytes = client.download(TIMESTAMP)?; // 5.4.1
        match Signed::link(&chain, Kind::Timestamp, TIMESTAMP, &bytes) {
            Ok(timestamp) => break timestamp, // 5.4.2
            // A rotation may have landed since we asked for the next root.
            Err(_) if client.update_root(&mut chain)? => {}
            Err(error) => return Err(error),
        }
    };
    let old = client.state.release(&chain).map_err(TrustError::in_state)?;
    let timestamp = client.update_timestamp(timestamp, old.timestamp)?;
    let snapshot = client.update_snapshot(&chain, timestamp.next, old.snapshot)?;
    let targets = client.update_targets(&chain, snapshot.next, old.targets)?;
    Ok(Trusted { chain, timestamp, snapshot, targets })
}

/// Verifies again what `state` remembers, expiry included, and fetches nothing.
pub fn offline(state: &State, expected: Option<&Fingerprint>, policy: &Policy) -> Result<Trusted, TrustError> {
    let chain = state.chain()?.ok_or(TrustError::NotRemembered)?;
    check_fingerprint(&chain.fingerprint, expected)?;
    check_latest_root(&chain, expected, policy)?;
    match state.release(&chain).map_err(TrustError::in_state)? {
        Remembered { timestamp: Some(timestamp), snapshot: Some(snapshot), targets: Some(targets) }
            if timestamp.next.leads_to(&snapshot) && snapshot.next.leads_to(&targets) =>
        {
            let (timestamp, snapshot) = (policy.fresh(timestamp)?, policy.fresh(snapshot)?);
            Ok(Trusted { chain, timestamp, snapshot, targets: policy.fresh(targets)? })
        }
        _ => Err(TrustError::NotRemembered),
    }
}

/// The fingerprint's `@N`, then step 5.3.10.
fn check_latest_root(chain: &Chain, expected: Option<&Fingerprint>, policy: &Policy) -> Result<(), TrustError> {
    let (found, needed) = (chain.latest.version(), expected.map_or(1, Fingerprint::min_root_version));
    if found < needed {
        return Err(TrustError::HiddenRotation { found, needed });
    }
    policy.check(&chain.latest.document.file, chain.latest.expires())
}

struct Client<'a> {
    fetch: &'a dyn Fetch,
    state: &'a mut State,
    policy: &'a Policy,
}

impl Client<'_> {
    /// Step 5.2.
    fn load_root(&mut self, expected: Option<&Fingerprint>) -> Result<Chain, TrustError> {
        if let Some(chain) = self.state.chain()? {
            return check_fingerprint(&chain.fingerprint, expected).map(|()| chain);
        }
        let chain = Chain::start(&self.download(&Kind::Root.file(1))?, expected)?;
        self.state.roots.push(chain.latest.document.text.clone());
        Ok(chain)
    }

    /// Steps 5.3.2 to 5.3.9, and 5.3.11. Says whether there was a new root.
    fn update_root(&mut self, chain: &mut Chain) -> Result<bool, TrustError> {
        let before = chain.latest.version();
        while let Some(bytes) = self.get(&chain.next_file())?.filter(|bytes| !is_web_page(bytes)) {
            chain.push(&bytes)?;
            self.state.roots.push(chain.latest.document.text.clone());
            // 5.3.11: forget version numbers that a stolen key may have driven up. This is done with each root, so
            // that a failure further on cannot skip it. A release that the new keys vouch for too is no such
            // forgery, and stays as the floor against rollback.
            if self.state.release(chain).is_err() {
                self.state.forget_release();
            }
        }
        Ok(chain.latest.version() > before)
    }

    /// Steps 5.4.3 to 5.4.5.
    fn update_timestamp(&mut self, new: Signed<Link>, old: Option<Signed<Link>>) -> Result<Signed<Link>, TrustError> {
        if let Some(old) = old {
            check_rollback(TIMESTAMP, new.header.version, old.header.version)?;
            // The specification keeps the old file in silence, but a writer would then build on a lost generation.
            if new.header.version == old.header.version && new.document.message != old.document.message {
                return Err(TrustError::Rewritten { version: new.header.version });
            }
            check_rollback(TIMESTAMP, new.next.version(), old.next.version())?;
        }
        let new = self.policy.fresh(new)?;
        self.state.timestamp = Some(new.document.text.clone());
        Ok(new)
    }

    /// Step 5.5.
    fn update_snapshot(
        &mut self,
        chain: &Chain,
        link: Link,
        old: Option<Signed<Link>>,
    ) -> Result<Signed<Link>, TrustError> {
        let floor = old.as_ref().map_or(0, |old| old.next.version());
        if let Some(current) = old.filter(|old| link.leads_to(old)) {
            return self.policy.fresh(current);
        }
        let file = Kind::Snapshot.file(link.version());
        let bytes = self.download(&file)?; // 5.5.1
        link.check_bytes(&file, &bytes)?; // 5.5.2
        let new = Signed::link(chain, Kind::Snapshot, &file, &bytes)?; // 5.5.3
        link.check_version(&new)?; // 5.5.4
        check_rollback(&file, new.next.version(), floor)?; // 5.5.5
        let new = self.policy.fresh(new)?; // 5.5.6
        self.state.snapshot = Some(new.document.text.clone()); // 5.5.7
        Ok(new)
    }

    /// Step 5.6.
    fn update_targets(
        &mut self,
        chain: &Chain,
        link: Link,
        old: Option<Signed<Target>>,
    ) -> Result<Signed<Target>, TrustError> {
        if let Some(current) = old.filter(|old| link.leads_to(old)) {
            return self.policy.fresh(current);
        }
        let file = Kind::Targets.file(link.version());
        let bytes = self.download(&file)?; // 5.6.1
        link.check_bytes(&file, &bytes)?; // 5.6.2
        let new = Signed::targets(chain, &file, &bytes)?; // 5.6.3
        link.check_version(&new)?; // 5.6.4
        let new = self.policy.fresh(new)?; // 5.6.5
        self.state.targets = Some(new.document.text.clone()); // 5.6.6
        Ok(new)
    }

    /// A file that must exist.
    fn download(&self, file: &str) -> Result<Vec<u8>, TrustError> {
        let first_root = Kind::Root.file(1);
        match self.get(file)? {
            Some(bytes) if is_web_page(&bytes) => Err(TrustError::WebPage { file: file.into() }),
            Some(bytes) => Ok(bytes),
            None if file == TIMESTAMP && self.get(&first_root)?.is_none() => Err(TrustError::Missing),
            None if file == first_root && self.get(TIMESTAMP)?.is_none() => Err(TrustError::Missing),
            None => Err(TrustError::Incomplete { file: file.into() }),
        }
    }

    fn get(&self, file: &str) -> Result<Option<Vec<u8>>, TrustError> {
        self.fetch.fetch(file, MAX_FILE).map_err(TrustError::Fetch)
    }
}

fn check_rollback(file: &str, found: u64, seen: u64) -> Result<(), TrustError> {
    if found < seen { Err(TrustError::RolledBack { file: file.into(), found, seen }) } else { Ok(()) }
}

/// Demands the start of a tag, which no single changed byte makes of our JSON: a damaged root is never "absent".
fn is_web_page(bytes: &[u8]) -> bool {
    let start = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    matches!(start, [b'<', b'!' | b'?' | b'a'..=b'z' | b'A'..=b'Z', ..])
}

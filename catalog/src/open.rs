//! From an address to a verified generation.

use std::{error::Error, path::PathBuf, sync::Arc, time::Duration};

use jibyard_signer::{
    Fingerprint,
    tuf::{self, Expiry, Fetch, Policy, State, TrustError, Trusted},
};
use jibyard_store::{Store, StoreError};
use jiff::Timestamp;

use crate::{CatalogError, Generation, ObjectRef, Pins, Source, StateError, cache::Cache, layout};

/// On what terms an archive is read. Start from `default()`, which remembers nothing and trusts no remote archive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Access {
    /// What the archive must be. It replaces a pin of another archive.
    pub trust: Option<Fingerprint>,
    /// Whether an archive may be taken at its word when there is neither `trust` nor a pin.
    pub accept_unknown: bool,
    /// Where to remember what was seen.
    pub pins: Option<Pins>,
    /// Where to keep verified files of remote archives.
    pub cache: Option<PathBuf>,
    /// Sends no request, and answers from the pin and the cache.
    pub offline: bool,
    /// What to make of expired signatures.
    pub expiry: Expiry,
}

impl Default for Access {
    fn default() -> Self {
        let expiry = Expiry::Enforce { grace: Duration::ZERO };
        Self { trust: None, accept_unknown: false, pins: None, cache: None, offline: false, expiry }
    }
}

/// An archive could not be opened.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// Nothing says that this is the archive that the user means.
    #[error(
        "{address} is not trusted yet; it says that its fingerprint is\n  {fingerprint}\n\
         hint: if its maintainer confirms that, pass `--trust {fingerprint}` once"
    )]
    Untrusted { address: String, fingerprint: Fingerprint },
    /// Its trust metadata was not accepted.
    #[error("{address}: {cause}{}", hint.iter().flat_map(|hint| ["\nhint: ", hint]).collect::<String>())]
    Trust { address: String, cause: Box<TrustError>, hint: Option<String> },
    /// The signed catalog is that of another archive.
    #[error("{address} holds the catalog of another archive, sha256:{found}\nhint: this copy was tampered with")]
    Foreign { address: String, found: jibyard_meta::Digest },
    /// Its catalog could not be read.
    #[error(transparent)]
    Catalog(#[from] CatalogError),
    /// The pin could not be read.
    #[error(transparent)]
    State(#[from] StateError),
}

impl OpenError {
    /// Whether verification said no, as opposed to failing to run.
    pub fn is_verdict(&self) -> bool {
        match self {
            Self::Trust { cause, .. } => match cause.as_ref() {
                TrustError::Fetch(cause) => matches!(cause.downcast_ref(), Some(StoreError::TooLarge { .. })),
                cause => cause.is_verdict(),
            },
            Self::Foreign { .. } => true,
            Self::Catalog(cause) => cause.is_verdict(),
            Self::Untrusted { .. } | Self::State(_) => false,
        }
    }
}

/// The live generation of an archive, and the signatures that vouch for it.
pub struct Catalog {
    trusted: Trusted,
    generation: Generation,
    state: State,
    was_known: bool,
}

impl Catalog {
    /// Finds and verifies the newest generation that `origin` or any of its `mirrors` has. The pin is that of
    /// `origin`'s address. An archive that was accepted unknown is not pinned.
    pub fn open(origin: Arc<dyn Store>, mirrors: &[Arc<dyn Store>], access: &Access) -> Result<Self, OpenError> {
        let address = origin.address().to_owned();
        let mut pinned = access.pins.as_ref().map(|pins| pins.load(&address)).transpose()?.unwrap_or_default();
        if access.trust.as_ref().zip(pinned.fingerprint()).is_some_and(|(given, pin)| given.digest() != pin.digest()) {
            pinned = State::default();
        }
        let was_known = access.trust.is_some() || pinned.fingerprint().is_some();
        let stores: Vec<_> = [&origin].into_iter().chain(mirrors).cloned().collect();
        let policy = Policy { now: Timestamp::now(), expiry: access.expiry };
        let mut survey = Survey { state: pinned.clone(), passed_over: Vec::new() };
        let is_offline = access.offline && stores.iter().any(|store| store.directory().is_none());
        let trusted = match is_offline {
            true => tuf::offline(&pinned, access.trust.as_ref(), &policy).map_err(|cause| refusal(&*origin, cause)),
            false => survey.newest(&stores, access.trust.as_ref(), &policy),
        };
        // A new root is remembered even if the rest failed, so that no retired key is accepted again.
        let is_pin_worthy = trusted.is_ok() || pinned.fingerprint().is_some();
        let pins = access.pins.as_ref().filter(|_| was_known && is_pin_worthy && survey.state != pinned);
        let unsaved = pins.and_then(|pins| pins.save(&address, &survey.state).err());
        let trusted = trusted?;
        let fingerprint = trusted.fingerprint();
        if !was_known && !access.accept_unknown {
            return Err(OpenError::Untrusted { address, fingerprint });
        }

        let cache = access.cache.as_ref().filter(|_| origin.directory().is_none());
        let cache = cache.map(|folder| Cache::new(folder.join(format!("{:.32}", fingerprint.digest()))));
        let usable = stores.into_iter().filter(|store| !is_offline || store.directory().is_some());
        let source = Source::new(address.clone(), usable.collect(), cache);
        survey.passed_over.iter().for_each(|(mirror, cause)| source.pass_over(mirror, cause));
        unsaved.iter().for_each(|cause| source.warn("pin", format!("this archive's state is not remembered: {cause}")));
        let head = ObjectRef { digest: trusted.catalog().digest, size: trusted.catalog().size };
        let generation = Generation::load(Arc::new(source), &head)?;
        if generation.archive() != fingerprint.digest() {
            return Err(OpenError::Foreign { address, found: generation.archive() });
        }
        Ok(Self { trusted, generation, state: survey.state, was_known })
    }

    /// The live generation.
    pub fn generation(&self) -> &Generation {
        &self.generation
    }

    /// The metadata that vouches for it.
    pub fn trusted(&self) -> &Trusted {
        &self.trusted
    }

    /// The reference to its head.
    pub fn head(&self) -> ObjectRef {
        ObjectRef { digest: self.trusted.catalog().digest, size: self.trusted.catalog().size }
    }

    /// What a pin of it holds.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Whether a fingerprint or a pin vouched for it.
    pub fn was_known(&self) -> bool {
        self.was_known
    }
}

/// What asking every mirror has shown.
struct Survey {
    state: State,
    passed_over: Vec<(String, String)>,
}

impl Survey {
    fn newest(
        &mut self,
        stores: &[Arc<dyn Store>],
        expected: Option<&Fingerprint>,
        policy: &Policy,
    ) -> Result<Trusted, OpenError> {
        let root_version = |state: &State| state.root().map_or(0, |root| root.version());
        let (mut answers, mut failures) = (Vec::new(), Vec::new());
        for store in stores {
            let mut state = self.state.clone();
            match tuf::update(&TrustFolder(store.as_ref()), expected, &mut state, policy) {
                Ok(trusted) => {
                    answers.push((store.address(), trusted));
                    self.state = state;
                }
                Err(cause) => {
                    // A half-copied release must not outdate the mirrors that are whole, but a new root must.
                    if root_version(&state) > root_version(&self.state) {
                        self.state = state;
                    }
                    self.passed_over.push((store.address().to_owned(), cause.to_string()));
                    failures.push(refusal(store.as_ref(), cause));
                }
            }
        }
        if answers.last().is_some_and(|(_, last)| last.root().version() < root_version(&self.state)) {
            // A broken mirror has shown a new root, under which the answers of the others may still hold.
            self.passed_over.clear();
            return self.newest(stores, expected, policy);
        }
        let Some((_, newest)) = answers.pop() else {
            let telling = failures.into_iter().min_by_key(|failure| !failure.is_verdict());
            return Err(telling.unwrap_or_else(|| CatalogError::NotCached { archive: String::new() }.into()));
        };
        for (address, older) in answers.into_iter().filter(|(_, other)| other.version() != newest.version()) {
            let cause = format!("it is stale, at version {} of {}", older.version(), newest.version());
            self.passed_over.push((address.to_owned(), cause));
        }
        Ok(newest)
    }
}

fn refusal(store: &dyn Store, cause: TrustError) -> OpenError {
    let hint = match cause {
        TrustError::Missing | TrustError::Incomplete { .. } => store.absence_hint(),
        _ => None,
    };
    OpenError::Trust { address: store.address().to_owned(), cause: Box::new(cause), hint }
}

struct TrustFolder<'a>(&'a dyn Store);

impl Fetch for TrustFolder<'_> {
    fn fetch(&self, name: &str, limit: u64) -> Result<Option<Vec<u8>>, Box<dyn Error + Send + Sync>> {
        let path = layout::trust_path(name);
        // The timestamp changes, and the next root appears.
        let may_change = name == tuf::TIMESTAMP || name.ends_with(".root.json");
        match if may_change { self.0.get_fresh(&path, limit) } else { self.0.get(&path, limit) } {
            Ok(bytes) => Ok(Some(bytes)),
            Err(StoreError::NotFound { .. }) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }
}

//! What the destination holds, and whether the origin's generation may follow it.

use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
};

use jibyard_catalog::{Access, Catalog, Generation, Source, layout};
use jibyard_meta::Digest;
use jibyard_signer::tuf::{self, Expiry, Policy};
use jibyard_store::{Tag, WriteStore};
use jiff::Timestamp;

use super::{partial::Holding, plan::Plan};
use crate::{
    IndexError, Observer, foreign, journal::Journal, landing::Landing, stage::Stage, transaction::demand_vacant,
};

const EMPTY_PLACE: &str = "name an empty place, or a mirror of this archive";
const NEWER_ORIGIN: &str = "mirror from an origin that is up to date, or to an empty place";

pub(super) struct Copy {
    pub(super) store: Arc<dyn WriteStore>,
    pub(super) source: Arc<Source>,
    /// Absent until a first sync has ended.
    pub(super) timestamp: Option<(Vec<u8>, Tag)>,
    /// The live generation, if there is one and it verifies.
    pub(super) catalog: Option<Catalog>,
    /// The journal of a sync that has not ended.
    pub(super) journal: Option<Journal>,
    /// `None` for a full mirror.
    pub(super) holding: Option<Holding>,
    /// Whether any file may be wrong.
    pub(super) is_in_doubt: bool,
}

impl Copy {
    /// Refuses a place that holds anything but a copy of `origin`.
    pub(super) fn read(store: &Arc<dyn WriteStore>, origin: &Catalog, repair: bool) -> Result<Self, IndexError> {
        let journal = Journal::read(store.as_ref())?;
        let mut copy = Self {
            store: store.clone(),
            source: Source::uncached(store.clone()),
            timestamp: store.get_tagged(&layout::fixed(layout::TIMESTAMP), tuf::MAX_FILE)?,
            catalog: None,
            holding: Holding::read(store.as_ref())?,
            is_in_doubt: repair || journal.as_ref().is_some_and(|journal| journal.everything),
            journal,
        };
        if store.address() == origin.generation().source().address() {
            return Err(copy.refusal("is the origin itself", "name the origin first, and then the mirror"));
        }
        let first_root = store.get_tagged(&layout::first_root(), tuf::MAX_FILE)?;
        let found = first_root.map(|(bytes, _)| Digest::of(&bytes));
        if let Some(found) = found.filter(|found| *found != origin.trusted().fingerprint().digest()) {
            // A power cut can tear the first root of a first sync.
            let is_torn = copy.timestamp.is_none() && copy.journal.as_ref().is_some_and(|journal| journal.mirroring);
            if !is_torn {
                return Err(copy.refusal(format!("holds another archive, sha256:{found}"), EMPTY_PLACE));
            }
        }
        if copy.timestamp.is_none() {
            if !(copy.journal.as_ref().is_some_and(|journal| journal.founding) || (repair && found.is_some())) {
                demand_vacant(store.as_ref())?;
            }
            return Ok(copy);
        }
        let mut access = Access::default();
        (access.trust, access.expiry) = (Some(origin.trusted().fingerprint()), Expiry::Ignore);
        match Catalog::open(store.clone(), &[], &access) {
            Ok(catalog) => copy.catalog = Some(catalog),
            Err(cause) if found.is_none() => {
                let cause = cause.to_string();
                let hint = "name an empty place; if this is a mirror, copy the origin's trust/1.root.json to it";
                let cause = cause.lines().next().unwrap_or_default();
                return Err(copy.refusal(format!("does not say which archive it holds ({cause})"), hint));
            }
            // A sync may have stopped between the timestamp and the root that it needs.
            Err(_) if repair || copy.journal.as_ref().is_some_and(|journal| journal.mirroring) => {
                copy.is_in_doubt = true;
            }
            Err(cause) => return Err(copy.damage(&cause)),
        }
        Ok(copy)
    }

    fn refusal(&self, problem: impl Into<String>, hint: &'static str) -> IndexError {
        IndexError::NoMirror { address: self.store.address().to_owned(), problem: problem.into(), hint }
    }

    pub(super) fn damage(&self, cause: &dyn std::error::Error) -> IndexError {
        let problem = format!("cannot be built on: {}", cause.to_string().lines().next().unwrap_or_default());
        self.refusal(problem, "`--repair` checks every file, and copies the damaged ones again")
    }

    /// A landing with the trust files and the head that the copy lacks, and the roots that can go before it.
    pub(super) fn trust_files(&self, origin: &Catalog) -> Result<(Vec<tuf::File>, Landing), IndexError> {
        let owned = |catalog: &Catalog| -> Vec<_> {
            catalog.trusted().files().into_iter().map(|(name, bytes)| (name, bytes.to_vec())).collect()
        };
        let (theirs, mut ours) = (owned(origin), BTreeMap::from_iter(self.catalog.iter().flat_map(owned)));
        self.demand_not_ahead(origin, &theirs.iter().cloned().collect(), &ours)?;
        let mut landing =
            Landing { replaces: self.timestamp.as_ref().map(|(_, tag)| tag.clone()), ..Landing::default() };
        let mut early_roots = Vec::new();
        for (name, bytes) in theirs {
            if name == tuf::TIMESTAMP {
                landing.timestamp = bytes;
            } else if let Some(live) = self.catalog.as_ref().filter(|_| is_root(&name) && !ours.contains_key(&name)) {
                // A root goes first if the copy's old release verifies under it, so that clients are never refused.
                ours.insert(name.clone(), bytes.clone());
                let is_early = landing.roots.is_empty() && follows(&ours, live).is_ok();
                (if is_early { &mut early_roots } else { &mut landing.roots }).push(tuf::File { name, bytes });
            } else if ours.get(&name) != Some(&bytes) {
                landing.objects.push((layout::trust_path(&name), bytes[..].into()));
            }
        }
        // The head comes last, since `gc` counts the previous generation's grace from its time.
        let (head, path) = (origin.head(), layout::head_path(&origin.head().digest));
        if self.catalog.as_ref().is_none_or(|live| live.head() != head) {
            landing.objects.push((path.clone(), origin.generation().source().fetch(&path, &head)?[..].into()));
        }
        Ok((early_roots, landing))
    }

    /// Whoever has read the copy must accept what comes next.
    fn demand_not_ahead(&self, origin: &Catalog, theirs: &Files, ours: &Files) -> Result<(), IndexError> {
        let Some(live) = &self.catalog else {
            let timestamp = self.timestamp.as_ref().and_then(|(bytes, _)| serde_json::from_slice(bytes).ok());
            let claimed = timestamp.and_then(|json: serde_json::Value| json["signed"]["version"].as_u64());
            return match claimed > Some(origin.trusted().version()) {
                true => Err(self.refusal("has a newer timestamp than the origin", NEWER_ORIGIN)),
                false => Ok(()),
            };
        };
        let (here, there) = (live.generation().number(), origin.generation().number());
        let has_other_root = ours.iter().any(|(name, bytes)| is_root(name) && theirs.get(name) != Some(bytes));
        let problem = match follows(theirs, live) {
            Ok(()) if !has_other_root => return Ok(()),
            _ if here > there => format!("has generation {here}, which is newer than the origin's {there}"),
            Err(tuf::TrustError::RolledBack { .. }) => "has newer signatures than the origin".to_owned(),
            _ if has_other_root => "has a root that the origin lacks".to_owned(),
            _ => "has a history that differs from the origin's".to_owned(),
        };
        Err(self.refusal(problem, NEWER_ORIGIN))
    }

    pub(super) fn demand_no_foreign_file(
        &self,
        next: &Generation,
        plan: &Plan,
        observer: &dyn Observer,
    ) -> Result<(), IndexError> {
        if self.is_in_doubt {
            return Ok(());
        }
        let journaled: HashSet<_> = self.journal.iter().flat_map(|journal| &journal.derived).collect();
        let paths = plan.derived.iter().map(|file| &file.path);
        let new = paths.filter(|path| !journaled.contains(path) && !plan.lost.contains(path)).collect();
        let held = self.catalog.as_ref().map_or(0, |live| live.generation().package_count());

        let found = foreign::find(self.store.as_ref(), &self.source, next, new, held)?;
        foreign::refuse(found, self.store.as_ref(), observer, |_| "move it away, or name another place")
    }

    /// Stores a journal that names all that `plan` may touch.
    pub(super) fn announce(&mut self, plan: &Plan, stage: &Stage) -> Result<(), IndexError> {
        let journal = self.journal.get_or_insert_default();
        (journal.founding, journal.mirroring) = (self.timestamp.is_none(), true);
        // Between losing its list and the commit, a partial mirror passes for a full one of its old generation.
        journal.everything |= self.is_in_doubt || (self.holding.is_some() && plan.holding.is_none());
        let pool = plan.immutable.iter().map(|file| &file.path).filter(|path| !path.as_str().starts_with("catalog/"));
        journal.pool.extend(pool.cloned());
        journal.derived.extend(plan.derived.iter().map(|file| &file.path).chain(&plan.deleted).cloned());
        for paths in [&mut journal.pool, &mut journal.derived] {
            paths.sort_unstable();
            paths.dedup();
        }
        journal.store(self.store.as_ref(), stage)
    }
}

type Files = BTreeMap<String, Vec<u8>>;

fn is_root(name: &str) -> bool {
    name.ends_with(".root.json")
}

/// Whether a client that has seen `live` accepts `files`.
fn follows(files: &Files, live: &Catalog) -> Result<(), tuf::TrustError> {
    let policy = Policy { now: Timestamp::now(), expiry: Expiry::Ignore };
    tuf::update(files, None, &mut live.state().clone(), &policy).map(drop)
}

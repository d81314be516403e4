//! Checks every file of an archive's live generation against its signatures.

use std::{
    collections::{BTreeMap, HashSet},
    convert::Infallible,
    sync::Arc,
};

use jibyard_catalog::{Access, Catalog, CatalogError, DerivedFile, Generation, ObjectRef, OpenError, Walk, layout};
use jibyard_meta::RelativePath;
use jibyard_signer::{
    Fingerprint,
    tuf::{self, Expiry, Policy},
};
use jibyard_store::{Barrier, LocalArchive, Store, StoreError, WriteStore, in_parallel};
use jiff::Timestamp;

use crate::{
    IndexError, Observer,
    error::first_line,
    journal::Journal,
    mirror::{aliases::is_alias, partial::Holding},
    rights,
    transaction::expiry,
};

/// An archive is seldom in the page cache, and a disk gives small files faster if it is asked for many at once.
const LEAST_READERS: usize = 12;

/// What [`verify`] has found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verification {
    /// What the archive is.
    pub fingerprint: Fingerprint,
    /// The generation that was checked.
    pub generation: u64,
    /// How many records it has.
    pub packages: u64,
    /// How many files were checked.
    pub files: usize,
    /// When its signatures expire.
    pub expires: Timestamp,
    /// What is wrong, in order of path.
    pub faults: Vec<Fault>,
    /// Whether a change was under way, or had been interrupted.
    pub is_unsettled: bool,
    /// Set if it is a partial mirror. The pool files that it leaves out were not looked for.
    pub partial: Option<Partial>,
}

/// What a partial mirror says that it holds. Nothing signs that.
#[derive(Debug)]
#[non_exhaustive]
pub struct Partial {
    /// How its packages were chosen.
    pub only: String,
    /// How many of the generation's pool files it lists.
    pub held: u64,
}

/// A file that is not as it was signed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fault {
    /// Where it is, from the archive's root.
    pub path: String,
    /// What is wrong with it.
    pub problem: String,
}

impl Fault {
    fn of(path: &RelativePath, error: &CatalogError) -> Self {
        let problem = match error {
            error if error.is_absent() => "it is missing".into(),
            error if error.is_verdict() => "it does not match its signed hash".into(),
            error => first_line(error),
        };
        Self { path: path.to_string(), problem }
    }
}

/// Reads the whole live generation from `store`, never from a cache. With a `listing` of the same archive, it also
/// warns of files that are not signed. It fails only if there is no signed generation to check against.
pub fn verify(
    store: &Arc<dyn Store>,
    listing: Option<&dyn WriteStore>,
    access: &Access,
    observer: &dyn Observer,
) -> Result<Verification, OpenError> {
    let mut terms = access.clone();
    (terms.cache, terms.offline, terms.expiry) = (None, false, Expiry::Ignore);
    let mut catalog = Catalog::open(store.clone(), &[], &terms)?;
    if terms.pins.take().is_some() {
        // What a pin holds is not fetched again.
        terms.trust = Some(catalog.trusted().fingerprint().at(catalog.trusted().root().version()));
        let seen = catalog.trusted().version();
        catalog = Catalog::open(store.clone(), &[], &terms)?;
        let found = catalog.trusted().version();
        if found < seen {
            let cause = Box::new(tuf::TrustError::RolledBack { file: tuf::TIMESTAMP.into(), found, seen });
            return Err(OpenError::Trust { address: store.address().to_owned(), cause, hint: None });
        }
    }
    let (trusted, generation) = (catalog.trusted(), catalog.generation());
    let trust_fault =
        |(file, problem): (String, String)| Fault { path: layout::trust_path(&file).to_string(), problem };
    let mut faults: Vec<_> = trusted.audit().into_iter().map(trust_fault).collect();
    match tuf::offline(catalog.state(), None, &Policy { now: Timestamp::now(), expiry: access.expiry }) {
        Err(tuf::TrustError::Expired { file, expires, .. }) => {
            let command = if file.ends_with("root.json") { "jib refresh --root-key FILE" } else { "jib refresh" };
            faults.push(trust_fault((file, format!("it expired at {expires}; `{command}` renews it"))));
        }
        _ => expiry::warnings(trusted, generation.settings()).iter().for_each(|warning| observer.warn(warning)),
    }

    let local = store.directory().and_then(|root| LocalArchive::at(root).ok()?);
    let mut check = Check {
        store: store.as_ref(),
        generation,
        observer,
        faults,
        files: 0,
        signed: HashSet::new(),
        local,
        barriers: BTreeMap::new(),
    };
    let mut walk = Walk::default();
    let partial = check.all(&mut walk);
    let trust_files = trusted.files().into_iter().map(|(name, _)| layout::trust_path(&name));
    let catalog_files = walk.nodes.iter().map(ObjectRef::path).chain([layout::head_path(&catalog.head().digest)]);
    check.look_for_barriers(trust_files.chain(catalog_files).collect::<Vec<_>>().iter());
    check.report_barriers();
    let Check { mut faults, files, signed, .. } = check;
    faults.extend(walk.failures.iter().map(|(node, error)| Fault::of(&node.path(), error)));
    faults.sort_by(|a, b| a.path.cmp(&b.path));
    if let Some(listing) = listing.filter(|_| walk.failures.is_empty()) {
        warn_of_unsigned_files(listing, generation, &signed, observer)?;
        for page in listing.stale_twins().map_err(CatalogError::from)? {
            observer.warn(&format!("`{page}` is not served at its folder's address\nhint: `--repair` mends that"));
        }
    }

    let timestamp = store.get_fresh(&layout::fixed(layout::TIMESTAMP), tuf::MAX_FILE).ok();
    let has_moved = trusted.files().last().map(|(_, bytes)| *bytes) != timestamp.as_deref();
    let has_journal = matches!(store.get_fresh(&Journal::path(), 0), Ok(_) | Err(StoreError::TooLarge { .. }));
    Ok(Verification {
        fingerprint: trusted.current_fingerprint(),
        generation: generation.number(),
        packages: generation.package_count(),
        files: files + walk.nodes.len() + trusted.files().len() + 1,
        expires: trusted.expires().min(trusted.root().expires()),
        faults,
        is_unsettled: has_moved || has_journal,
        partial,
    })
}

/// Drops the pool files that a partial mirror does not list.
fn leave_out_unheld(store: &dyn Store, files: &mut Vec<DerivedFile>, observer: &dyn Observer) -> Option<Partial> {
    // Without a list, every file is demanded. Some servers refuse all names that start with a dot.
    let holding = Holding::read(store).inspect_err(|error| {
        if matches!(error, IndexError::Newer { .. }) {
            observer.warn(&error.to_string());
        }
    });
    let holding = holding.ok()?.filter(|holding| !holding.is_damaged())?;
    let left_out = files.extract_if(.., |file| !holding.pool.contains(&file.path)).count();
    (left_out > 0).then_some(Partial { only: holding.only, held: files.len() as u64 })
}

/// Checks the files that the tables list, one table at a time.
struct Check<'a> {
    store: &'a dyn Store,
    generation: &'a Generation,
    observer: &'a dyn Observer,
    faults: Vec<Fault>,
    files: usize,
    /// Those that are in a folder where no other file belongs.
    signed: HashSet<RelativePath>,
    local: Option<LocalArchive>,
    /// By path, since files of many tables share a folder.
    barriers: BTreeMap<String, Barrier>,
}

impl Check<'_> {
    fn look_for_barriers<'p>(&mut self, files: impl Iterator<Item = &'p RelativePath>) {
        if let Some(local) = &self.local {
            self.barriers.extend(local.barriers(files).into_iter().map(|barrier| (barrier.path.clone(), barrier)));
        }
    }

    /// What a web server cannot read is as good as missing. What only stops the next writer harms no client.
    fn report_barriers(&mut self) {
        for barrier in self.barriers.values() {
            let problem = rights::problem(barrier);
            if barrier.stops_readers {
                self.faults.push(Fault { path: barrier.path.clone(), problem });
            } else {
                self.observer.warn(&format!(
                    "`{}`: {problem}\nhint: as its owner or as root, run `jib publish --repair`",
                    barrier.path
                ));
            }
        }
    }

    fn all(&mut self, walk: &mut Walk) -> Option<Partial> {
        let generation = self.generation;
        let pool_file = |line: &str| {
            let record = generation.parse_record(line)?;
            Ok(DerivedFile { content: ObjectRef::of_record(&record), path: record.location })
        };
        self.observer.step("reading the catalog", None);
        // Records come first, since a leaf that two tables share is read once.
        let mut pool = walk.over(&generation.table(layout::RECORDS), |leaf| leaf.lines().map(pool_file).collect());
        let partial = leave_out_unheld(self.store, &mut pool, self.observer);
        // A partial mirror has an alias only with its pool file.
        let held: Option<HashSet<_>> = partial.as_ref().map(|_| pool.iter().map(|file| file.content).collect());
        self.files("packages", pool);
        for name in generation.table_names() {
            let output = name.strip_prefix(&layout::files_table(""));
            let mut listed = walk.over(&generation.table(name), |leaf| {
                let lines = leaf.lines().filter(|_| output.is_some());
                lines.map(|line| DerivedFile::from_line(line, generation.source())).collect()
            });
            if let Some(held) = &held {
                listed.retain(|file| held.contains(&file.content) || !is_alias(&file.path));
            }
            self.files(output.unwrap_or_default(), listed);
        }
        let long_values = walk.long_values.iter().map(|object| DerivedFile { path: object.path(), content: *object });
        self.files("texts", long_values.collect());
        partial
    }

    fn files(&mut self, what: &str, files: Vec<DerivedFile>) {
        if files.is_empty() {
            return;
        }
        self.observer.step(&format!("checking {what}"), Some(files.len()));
        let readers = self.store.concurrency().max(LEAST_READERS);
        let Ok(results) = in_parallel(readers, &files, |DerivedFile { path, content }| {
            self.observer.advance();
            let error = self.generation.source().check(path, content).err();
            Ok::<_, Infallible>(error.map(|error| Box::new(Fault::of(path, &error))))
        });
        self.faults.extend(results.into_iter().flatten().map(|fault| *fault));
        self.files += files.len();
        self.look_for_barriers(files.iter().map(|file| &file.path));
        let is_guarded = |path: &RelativePath| guarded_folders().any(|folder| path.as_str().starts_with(folder));
        self.signed.extend(files.into_iter().map(|file| file.path).filter(is_guarded));
    }
}

fn guarded_folders() -> impl Iterator<Item = &'static str> {
    layout::pool_folders().chain(["dists"])
}

/// Clients never use such a file, but a browser or another tool might.
fn warn_of_unsigned_files(
    store: &dyn WriteStore,
    generation: &Generation,
    signed: &HashSet<RelativePath>,
    observer: &dyn Observer,
) -> Result<(), CatalogError> {
    let mut others = Vec::new();
    for folder in guarded_folders() {
        let entries = store.list(Some(&layout::fixed(folder)))?.into_iter();
        others.extend(entries.map(|entry| entry.path).filter(|path| !signed.contains(path)));
    }
    others.sort_unstable();
    let keys: Vec<_> = others.iter().map(DerivedFile::key).collect();
    for (path, removed) in others.iter().zip(generation.table(layout::TEXTS).lines_of(&keys)?) {
        if removed.is_empty() {
            observer.warn(&format!("`{path}` is not part of the signed archive"));
        }
    }
    Ok(())
}

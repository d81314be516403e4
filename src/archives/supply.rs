//! The archives that a plan draws on: those named, then the complements and prerequisites that they name.

use jibyard_catalog::{Catalog, Companion, Generation};
use jibyard_meta::{PackageName, Record, Relation, native::Spec};
use jibyard_resolver::{Archive, Follow, Request, Settings};
use jibyard_store::Address;

use crate::{
    archives::{Archives, Target},
    failure::{Failure, Outcome},
    options::system::SystemSpec,
};

const MAX_ARCHIVES: usize = 100;

/// Open archives, in the order in which they own names.
pub(crate) struct Supply {
    archives: Archives,
    /// How many of them a user can ask for packages from. The rest are prerequisites.
    requestable: usize,
    follow: Follow,
    settings: Settings,
}

impl Supply {
    pub(crate) fn around(mut archives: Archives, offline: bool, follow: Follow, settings: Settings) -> Outcome<Self> {
        add_companions(&mut archives, None, offline, false)?;
        let requestable = archives.0.len();
        add_companions(&mut archives, None, offline, true)?;
        Ok(Self { archives, requestable, follow, settings })
    }

    /// A request for nothing yet.
    pub(crate) fn request(&self) -> Request<'_> {
        let mut request = Request::default();
        request.archives = self.archives.0.iter().map(|catalog| catalog.generation() as &dyn Archive).collect();
        request.prerequisites = request.archives.split_off(self.requestable);
        request.follow = self.follow;
        request.settings.clone_from(&self.settings);
        request
    }

    /// Adds `specs` to `request`. One that starts with `?` picks an alternative, and `sys:` leaves a name to the system.
    pub(crate) fn ask(&self, request: &mut Request<'_>, specs: &[impl AsRef<str>]) -> Outcome {
        for text in specs.iter().map(AsRef::as_ref) {
            if let Some(system) = SystemSpec::read(text) {
                system.map_err(|cause| Failure::error(format_args!("`{text}`: {cause}")))?.add_to(request);
                continue;
            }
            match text.strip_prefix('?') {
                Some(picked) => request.picked.extend(self.spec(picked, &request.installed)?.dependencies().cloned()),
                None => request.wanted.push(self.spec(text, &request.installed)?),
            }
        }
        Ok(())
    }

    /// Reads a `SPEC` about these archives and what is `installed`.
    pub(crate) fn spec(&self, text: &str, installed: &[Record]) -> Outcome<Relation> {
        spec(text, |name| {
            installed.iter().any(|record| record.metadata.name() == name)
                || self.generations().any(|archive| archive.records(name).is_ok_and(|records| !records.is_empty()))
        })
    }

    /// The archive that `Origin::Archive(index)` means.
    pub(crate) fn catalog(&self, index: usize) -> &Catalog {
        &self.archives.0[index]
    }

    pub(crate) fn generations(&self) -> impl Iterator<Item = &Generation> {
        self.archives.0.iter().map(Catalog::generation)
    }
}

/// Every archive that `generation`, which may be a draft, counts on.
pub(crate) fn companions_of(generation: &Generation, offline: bool) -> Outcome<Archives> {
    let mut archives = Archives(Vec::new());
    add_companions(&mut archives, Some(generation), offline, false)?;
    add_companions(&mut archives, Some(generation), offline, true)?;
    Ok(archives)
}

/// Appends what `first` and `archives` name, and what those name in turn, each once.
fn add_companions(
    archives: &mut Archives,
    first: Option<&Generation>,
    offline: bool,
    with_prerequisites: bool,
) -> Outcome {
    let mut index = 0;
    let listed = |archives: &Archives, index| {
        first.into_iter().chain(archives.0.iter().map(Catalog::generation)).nth(index).cloned()
    };
    while let Some(generation) = listed(archives, index) {
        index += 1;
        let settings = generation.settings();
        for companion in settings.complements.iter().chain(settings.prerequisites.iter().filter(|_| with_prerequisites))
        {
            let address = companion.address_from(generation.source().address()).parse::<Address>()?.to_string();
            let is_it = |other: &Generation| {
                other.archive() == companion.fingerprint.digest() && other.source().address() == address
            };
            let mut known = first.into_iter().chain(archives.0.iter().map(Catalog::generation));
            if known.any(is_it) {
                continue;
            }
            if archives.0.len() >= MAX_ARCHIVES {
                return Err(Failure::error(format_args!(
                    "complements and prerequisites lead to over {MAX_ARCHIVES} archives"
                )));
            }
            let catalog = open_companion(&generation, companion, offline)?;
            if archives.0.iter().all(|other| other.head() != catalog.head()) {
                archives.0.push(catalog);
            }
        }
    }
    Ok(())
}

fn open_companion(by: &Generation, companion: &Companion, offline: bool) -> Outcome<Catalog> {
    let base = by.source().address();
    let opened = Target::of_companion(&companion.address_from(base), &companion.fingerprint).and_then(|mut target| {
        target.access.offline = offline;
        target.open()
    });
    opened.map_err(|failure| failure.within(format_args!("{base} counts on {}", companion.location)))
}

/// Reads a `SPEC`.
pub(crate) fn spec(text: &str, is_known: impl Fn(&PackageName) -> bool) -> Outcome<Relation> {
    let relation = Spec::relation(text, is_known)?;
    if relation.dependencies().filter_map(|one| one.constraint.as_ref()).any(|one| one.mentions_dependent()) {
        return Err(Failure::error(format_args!(
            "`{text}`: `$` stands for a package's own version, so only a package can use it"
        )));
    }
    Ok(relation)
}

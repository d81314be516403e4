//! From a location as a package writes it to the package that is meant, by way of the lock, swaps and redirects.

use std::{
    collections::{BTreeSet, HashMap},
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use jibyard_meta::{Relation, native::Spec};

use super::{
    Context,
    error::{Result, WorkspaceError, invalid},
    package::{Package, parse, plain_name},
    pak::{self, Folders, Reading},
    parameters::{self, Given, Values, expand, validate},
    top::Top,
};
use crate::{
    Location, Lock,
    location::decode,
    lock::Pin,
    pakfile::Instance,
    paths::{between, or_dot, tidy},
    sources::{Resolved, SourceError, vcs::with_revision},
};

pub(super) const MAX_REDIRECTS: usize = 20;

/// A package's place in [`Finder::packages`]. The top's is 0.
pub(super) type Id = usize;

pub(super) struct Finder<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) top: &'a Top,
    pub(super) lock: Option<&'a Lock>,
    pub(super) packages: Vec<Rc<Package>>,
    /// The later of two with one name counts.
    pub(super) swaps: &'a [(String, Location)],
    pub(super) used_swaps: BTreeSet<String>,
    keys: HashMap<String, Id>,
    opened: HashMap<(Location, Reading), Found>,
}

/// What a location leads to.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) package: Id,
    /// As the user would write it.
    pub(super) shown: String,
    pub(super) given: Given,
    /// Whether `given` may hold more than the package declares.
    pub(super) is_lenient: bool,
    /// The part of the package's result that is meant.
    pub(super) subfolder: Option<PathBuf>,
    /// What the lock needs to get here again.
    pub(super) pins: Vec<(String, Pin)>,
    /// What its pakfile states, if it has one or is plain.
    pub(super) instance: Option<Arc<Instance>>,
}

pub(super) enum Target {
    Found(Found),
    /// Left to the resolver.
    Named(Relation, Given),
}

impl<'a> Finder<'a> {
    pub(super) fn new(context: &'a Context<'a>, top: &'a Top, package: Package) -> Self {
        let mut finder = Self {
            context,
            top,
            lock: None,
            packages: Vec::new(),
            swaps: &[],
            used_swaps: BTreeSet::new(),
            keys: HashMap::new(),
            opened: HashMap::new(),
        };
        if let Some(root) = &top.root {
            let home = tidy(&root.join(top.package.as_deref().unwrap_or_default()));
            finder.keys.insert(Location::of_path(&home).to_string(), 0);
        }
        finder.keys.insert(package.key(), 0);
        finder.packages.push(package.into());
        finder
    }

    pub(super) fn add(&mut self, package: Package) -> Id {
        *self.keys.entry(package.key()).or_insert_with(|| {
            self.packages.push(package.into());
            self.packages.len() - 1
        })
    }

    /// What `by` means by `location`, which it calls `label`.
    pub(super) fn locate(&mut self, by: Id, label: &str, location: Location, reading: Reading) -> Result<Target> {
        if location.subfolder().is_none()
            && let Some(swap) = self.swap(label, &location.params())?
        {
            return Ok(swap);
        }
        let target = self.follow(Some(by), label, location, reading)?;
        let Target::Found(original) = &target else { return Ok(target) };
        let name =
            if self.swap_for(label).is_some() { label.into() } else { self.packages[original.package].name.clone() };
        Ok(match self.swap(&name, &original.given)? {
            Some(Target::Found(swap)) => Target::Found(Found { subfolder: original.subfolder.clone(), ..swap }),
            swap => swap.unwrap_or(target),
        })
    }

    pub(super) fn swap_for(&self, name: &str) -> Option<&'a (String, Location)> {
        self.swaps.iter().rfind(|(swapped, _)| swapped.eq_ignore_ascii_case(name))
    }

    /// What the user has put in the place of `name`. It gets those of the parameters `given` that it declares.
    pub(super) fn swap(&mut self, name: &str, given: &Given) -> Result<Option<Target>> {
        let Some((name, location)) = self.swap_for(name) else { return Ok(None) };
        self.used_swaps.insert(name.to_ascii_lowercase());
        let within = |error: WorkspaceError| error.within(format_args!("the swap for `{name}`"));
        Ok(Some(match self.follow(None, name, location.clone(), Reading::Usual).map_err(within)? {
            Target::Found(found) if found.instance.is_some() => Target::Found(Found { pins: Vec::new(), ..found }),
            Target::Found(found) => {
                let package = &self.packages[found.package];
                let own: Vec<_> = package.layout.parameters.iter().cloned().map(optional).collect();
                validate(&package.name, &own, &found.given, found.is_lenient).map_err(within)?;
                let given = given.iter().chain(&found.given).cloned().collect();
                Target::Found(Found { given, is_lenient: true, pins: Vec::new(), ..found })
            }
            named => named,
        }))
    }

    /// Follows redirects from `written`, which `by` names or, without that, the user.
    pub(super) fn follow(
        &mut self,
        mut by: Option<Id>,
        label: &str,
        mut written: Location,
        mut reading: Reading,
    ) -> Result<Target> {
        let (is_swap, mut seen, mut pins, mut passed) = (by.is_none(), Vec::new(), Vec::new(), Given::new());
        let mut subfolder = None;
        loop {
            if written.scheme() == Some("jib") {
                return Ok(Target::Named(wanted(&written)?, [passed, written.params()].concat()));
            }
            let mut found = self.open(by, label, &written, is_swap, reading)?;
            found.given.splice(..0, passed);
            pins.append(&mut found.pins);
            subfolder = subfolder.or(found.subfolder.take());
            let package = &self.packages[found.package];
            let Some(next) = redirection(package, &found.given, found.is_lenient)? else {
                return Ok(Target::Found(Found { pins, subfolder, ..found }));
            };
            check_redirect(&mut seen, package)?;
            (by, (written, passed)) = (Some(found.package), next);
            reading = Reading::Usual;
        }
    }

    fn open(
        &mut self,
        by: Option<Id>,
        label: &str,
        written: &Location,
        is_swap: bool,
        reading: Reading,
    ) -> Result<Found> {
        let context = self.context;
        let written = &if written.is_relative() { written.clone() } else { with_revision(written)? };
        let mut trail = Trail { finder: self, label, is_swap, found: Vec::new() };
        let opened = pak::open(context, &mut trail, by, written, reading)?;
        let pins = trail.found.iter().flat_map(|found| found.pins.clone()).collect();
        let last = trail.found.pop().ok_or_else(|| invalid(format_args!("`{written}` leads to no folder")))?;
        let subfolder = opened.fragment.or(last.subfolder);
        Ok(Found { pins, subfolder, instance: opened.instance, ..last })
    }

    fn open_folder(
        &mut self,
        by: Option<Id>,
        label: &str,
        written: &Location,
        is_swap: bool,
        reading: Reading,
    ) -> Result<Found> {
        let at = by.map_or_else(|| Ok(written.clone()), |by| self.meaning(by, written))?;
        let at = with_revision(&at)?;
        if let Some(found) = self.opened.get(&(at.clone(), reading)) {
            return Ok(found.clone());
        }
        let is_near = by.is_some_and(|by| self.packages[by].is_near) && written.is_relative();
        let portable = if is_near { self.portable(&at) } else { at.clone() };
        let key = pin_key(&portable);
        let pin = self.lock.and_then(|lock| lock.pin(&key)).filter(|_| !is_swap && at.param("sha256").is_none());
        let (resolved, subfolder) = self.resolve(&at, pin, reading)?;
        let exact = &resolved.exact.location;
        let sha256 = exact.param("sha256");
        let is_pinned_by_base =
            written.is_relative() && at.version() == exact.version() && at.param("sha256") == sha256;
        let pin = Pin { revision: exact.version().map(str::to_owned), sha256 };
        let pins = Vec::from_iter((resolved.exact.revision.is_some() && !is_pinned_by_base).then_some((key, pin)));
        let mut package = match reading {
            Reading::Usual => Package::new(label, resolved)?,
            Reading::ByPakfile => Package::new(&plain_name(&resolved), resolved)?,
            Reading::Files => Package::of_files(resolved)?,
        };
        (package.is_near, package.is_swap) = (is_near, is_swap);
        if let (Some(home), Some(root)) = (package.local_home(), &self.top.root)
            && self.top.is_fetched
            && at.local_path().is_some_and(|path| path.starts_with(root) && !home.starts_with(root))
        {
            return Err(SourceError::refused(written, "it is a link that leaves the source").into());
        }
        let is_lenient = package.has_free_query();
        let (package, shown) = (self.add(package), portable.to_string());
        let found =
            Found { package, shown, given: parameters::given(&at), is_lenient, subfolder, pins, instance: None };
        self.opened.insert((at, reading), found.clone());
        Ok(found)
    }

    /// The package at `at` as it is pinned and, if the subfolder is no package, that part of its result.
    fn resolve(&self, at: &Location, pin: Option<&Pin>, reading: Reading) -> Result<(Resolved, Option<PathBuf>)> {
        let sources = self.context.sources;
        let mut pinned = at.with_version(pin.and_then(|pin| pin.revision.as_deref()).or(at.version()));
        if let Some(sha256) = pin.and_then(|pin| pin.sha256.as_ref()) {
            pinned = pinned.with_param("sha256", sha256);
        }
        let resolved = match reading {
            Reading::Files => pak::resolve_folder(self.context, &pinned),
            _ => sources.resolve(&pinned).map_err(WorkspaceError::from),
        };
        let mut resolved = resolved.map_err(|error| match pin {
            Some(_) => error.within("as jib.lock pins it (`--refresh` pins anew)"),
            None => error,
        })?;
        if pin.is_some() {
            resolved.exact.named = at.clone();
        }
        if let Some(subfolder) = at.subfolder().filter(|_| resolved.metadata.is_none() && reading != Reading::Files) {
            let mut whole = resolved.exact.clone();
            (whole.named, whole.location) = (whole.named.with_subfolder(None), whole.location.with_subfolder(None));
            let whole = sources.resolve_exact(whole)?;
            // The top cannot need a part of its own result, so this is a plain folder of its source.
            let is_known = Package::new("", whole.clone()).is_ok_and(|it| self.keys.get(&it.key()) == Some(&0));
            if whole.metadata.is_some() && !is_known {
                return Ok((whole, Some(subfolder.into())));
            }
        }
        Ok((resolved, None))
    }

    /// What lies among the top's files is used where it is. What lies beyond them is beside the top's origin.
    fn meaning(&self, by: Id, written: &Location) -> Result<Location> {
        let (sources, base) = (self.context.sources, &self.packages[by]);
        let (Some(root), Some(origin)) = (&self.top.root, &self.top.origin) else {
            return Ok(sources.relative(&base.resolved, written)?);
        };
        let own = root.join(self.top.package.as_deref().unwrap_or_default());
        let home = if by == 0 { Some(own) } else { base.local_home() };
        let Some(inner) = home.as_ref().and_then(|home| home.strip_prefix(root).ok()) else {
            return Ok(sources.relative(&base.resolved, written)?);
        };
        match written.local_path().filter(|path| path.is_relative()).map(|path| tidy(&inner.join(path))) {
            Some(path) if !path.starts_with("..") => Ok(written.with_path(&root.join(path))),
            None if !self.top.is_fetched => Ok(written.clone()),
            _ => Ok(sources.relative(&Resolved { exact: origin.at(inner), metadata: None }, written)?),
        }
    }

    /// `at`, if it is on this machine, as a path from the top.
    fn portable(&self, at: &Location) -> Location {
        let path_of = |at: &Location| match at.local_path() {
            Some(path) => Some(path.to_owned()),
            None => Some(PathBuf::from(decode(at.address().split_once("+file://")?.1))),
        };
        let (Some(path), Some(root)) = (path_of(at), self.top.root.as_deref()) else { return at.clone() };
        let origin = self.top.origin.as_ref().filter(|_| !path.starts_with(root));
        let from = origin.and_then(|origin| Some(path_of(&origin.location)?.join(&origin.root)));
        at.with_path(&or_dot(between(from.as_deref().unwrap_or(root), Path::new(&path))))
    }
}

/// The folders that are opened on the way to one dependency.
struct Trail<'t, 'a> {
    finder: &'t mut Finder<'a>,
    label: &'t str,
    is_swap: bool,
    found: Vec<Found>,
}

impl Folders for Trail<'_, '_> {
    fn meaning(&self, by: Option<Id>, written: &Location) -> Result<Location> {
        by.map_or_else(|| Ok(written.clone()), |by| self.finder.meaning(by, written))
    }

    fn open(&mut self, by: Option<Id>, written: &Location, reading: Reading) -> Result<Id> {
        let found = self.finder.open_folder(by, self.label, written, self.is_swap, reading)?;
        let id = found.package;
        self.found.push(found);
        Ok(id)
    }

    fn package(&self, id: Id) -> &Package {
        &self.finder.packages[id]
    }
}

/// What the lock calls a source. Only a web server reads parameters, and only in an archive is `#` a name.
fn pin_key(at: &Location) -> String {
    let scheme = at.scheme().unwrap_or_default();
    let mut at = if scheme.starts_with("http") { at.clone() } else { at.without_params() };
    if let Some(path) = at.local_path().and_then(|path| path.strip_prefix(std::env::home_dir()?).ok()) {
        at = at.with_path(&Path::new("~").join(path));
    }
    at.with_subfolder(at.subfolder().filter(|_| scheme.starts_with("jib"))).to_string()
}

fn optional(mut parameter: jibyard_meta::Parameter) -> jibyard_meta::Parameter {
    parameter.is_optional = true;
    parameter
}

/// Where `package` redirects to, and the parameters to pass on: all, unless it declares its own.
pub(super) fn redirection(package: &Package, given: &Given, is_lenient: bool) -> Result<Option<(Location, Given)>> {
    let (Some(text), declared) = (&package.layout.redirect, &package.layout.parameters) else { return Ok(None) };
    let (values, passed) = match declared.as_slice() {
        [] => (Values::new(), given.iter().filter(|_| !is_lenient).cloned().collect()),
        _ => (validate(&package.name, declared, given, is_lenient)?, Given::new()),
    };
    let location = expand(text, declared, &values).and_then(|text| parse(&text));
    Ok(Some((location.map_err(|it| it.within(format_args!("`{}`: Workspace: Redirect", package.label())))?, passed)))
}

/// Adds `package` to the redirects that were `seen`.
pub(super) fn check_redirect(seen: &mut Vec<(String, String)>, package: &Package) -> Result {
    let is_loop = seen.iter().any(|(key, _)| *key == package.key());
    seen.push((package.key(), package.label()));
    if !is_loop && seen.len() <= MAX_REDIRECTS {
        return Ok(());
    }
    let chain = seen.iter().map(|(_, label)| label.as_str()).collect::<Vec<_>>().join(" -> ");
    let fault = if is_loop { "redirect loop".into() } else { format!("more than {MAX_REDIRECTS} redirects") };
    Err(invalid(format_args!("{fault}: {chain}")))
}

/// What `jib:NAME@VERSION` asks the resolver for. The version may be a constraint.
pub(super) fn wanted(at: &Location) -> Result<Relation> {
    let address = at.address();
    let (name, version) = (decode(address.trim_start_matches("jib:")), at.version().unwrap_or_default());
    let operator = if version.starts_with(char::is_alphanumeric) { "== " } else { "" };
    Spec::relation(format!("{name} {operator}{}", version.trim_start_matches('v')).trim(), |_| true).map_err(invalid)
}

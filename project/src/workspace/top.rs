//! Finds the top package, and the workspace that it makes.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use jibyard_resolver::{Follow, Origin as Supplied, resolve};
use jibyard_store::real_path;

use super::{
    Context,
    error::{Result, invalid},
    locate::{check_redirect, redirection, wanted},
    map::short_name,
    package::{Package, plain_name},
    pak::{self, Loose, Reading},
    parameters::{self, Given},
    state::{Origin, State},
};
use crate::{Location, pakfile::Instance, paths::between, sources::Exact};

/// Where the top package is, and where it goes.
pub(super) struct Top {
    /// Absolute, and without links. It may not exist yet.
    pub(super) workspace: PathBuf,
    /// Where the top's files can be read now: in the workspace or in their source. `None` if they were not fetched.
    pub(super) root: Option<PathBuf>,
    /// Whether the files are to be copied to the workspace.
    pub(super) is_fetched: bool,
    pub(super) origin: Option<Origin>,
    /// The top's `_jib`, from the root, if it is below it.
    pub(super) package: Option<String>,
    /// What its pakfile states, if it has one or is plain.
    pub(super) instance: Option<Arc<Instance>>,
    /// That pakfile, from the root, if it is below it.
    pub(super) pakfile: Option<String>,
    pub(super) given: Given,
    pub(super) is_lenient: bool,
    pub(super) state: State,
}

#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    Describe,
    /// With the folder that the user has chosen, if any.
    Get(Option<&'a Path>),
}

pub(super) fn find(context: &Context<'_>, at: &Location, purpose: Purpose<'_>) -> Result<(Top, Package)> {
    let at = &crate::sources::vcs::with_revision(at)?;
    let Followed { mut package, given, instance, pakfile } = follow(context, at)?;
    let is_lenient = package.has_free_query();
    let local = package.local_source().map(|_| package.content(context, None)).transpose()?;
    let workspace = match (purpose, &local) {
        (Purpose::Get(Some(into)), _) => real_path(into)?,
        (_, Some(content)) => content.root.clone(),
        (_, None) => real_path(short_name(&package).as_ref())?,
    };
    let is_fetched = local.as_ref().is_none_or(|content| content.root != workspace);
    let mut top = Top {
        workspace,
        root: None,
        is_fetched,
        origin: None,
        package: None,
        instance,
        pakfile,
        given,
        is_lenient,
        state: State::default(),
    };
    if is_fetched && matches!(purpose, Purpose::Describe) {
        return Ok((top, package));
    }
    top.state = State::read(&top.workspace)?;
    top.origin.clone_from(&top.state.origin);
    if is_fetched {
        let newest = package.resolved.exact.location.clone();
        package = as_before(context, at, package, &top)?;
        let exact = package.resolved.exact.clone();
        if top.instance.is_some() && exact.location != newest {
            // The pakfile must be of the same commit as the files.
            let earlier = follow(context, &at.with_version(exact.location.version()))?;
            (package, top.instance, top.pakfile) = (earlier.package, earlier.instance, earlier.pakfile);
            package.resolved.exact.named = exact.named;
        }
    }
    let content = package.content(context, None)?;
    let inner = content.home.strip_prefix(&content.root).ok().and_then(Path::to_str);
    top.package = inner.filter(|inner| !inner.is_empty()).map(str::to_owned);
    if is_fetched {
        let Exact { named, location, .. } = package.resolved.exact.clone();
        let root = content.root.strip_prefix(&content.limit).unwrap_or(Path::new("")).to_owned();
        top.origin = Some(Origin { named, location, root });
    }
    top.root = Some(content.root);
    package.is_near = true;
    Ok((top, package))
}

struct Followed {
    package: Package,
    given: Given,
    instance: Option<Arc<Instance>>,
    pakfile: Option<String>,
}

/// The package at `at` or, in the end, where it redirects to.
fn follow(context: &Context<'_>, at: &Location) -> Result<Followed> {
    let (mut at, mut seen) = (with_remembered_pakfile(at)?, Vec::new());
    loop {
        let mut loose = Loose { context, open, packages: Vec::new() };
        let opened = pak::open(context, &mut loose, None, &at, Reading::Usual)?;
        let pakfile = match &opened.pakfile {
            Some((folder, name)) => {
                way_to_pakfile(context, &loose.packages[opened.package], &loose.packages[*folder], name)?
            }
            None => None,
        };
        let package = loose.packages.swap_remove(opened.package);
        let Some((written, given)) = redirection(&package, &parameters::given(&at), true)? else {
            return Ok(Followed { package, given: parameters::given(&at), instance: opened.instance, pakfile });
        };
        check_redirect(&mut seen, &package)?;
        at =
            given.iter().fold(context.sources.relative(&package.resolved, &written)?, |at, (name, value)| match name {
                Some(name) => at.with_param(name, value),
                None => at.with_fields(value),
            });
    }
}

/// A workspace's folder stands for the pakfile that it was made from.
fn with_remembered_pakfile(at: &Location) -> Result<Location> {
    let folder = at.local_path().filter(|path| path.is_dir() && at.version().is_none() && at.subfolder().is_none());
    let Some(folder) = folder else { return Ok(at.clone()) };
    let pakfile = State::read(folder)?.package.map(|inner| folder.join(inner)).filter(|path| path.is_file());
    Ok(pakfile.map_or_else(|| at.clone(), |path| at.with_path(&path)))
}

/// The way from `root` to the file `name` in `folder`, if it leads down.
fn way_to_pakfile(context: &Context<'_>, root: &Package, folder: &Package, name: &str) -> Result<Option<String>> {
    let way = between(&root.content(context, None)?.root, &folder.content(context, None)?.root).join(name);
    Ok(way.to_str().filter(|_| !way.starts_with("..")).map(str::to_owned))
}

fn open(context: &Context<'_>, at: &Location) -> Result<Package> {
    if at.scheme() == Some("jib") {
        let mut request = context.request.clone();
        (request.wanted, request.follow) = (vec![wanted(at)?], Follow::None);
        let step = resolve(&request, context.host)?.steps.pop();
        return match step.map(|step| (step.origin, step.record)) {
            Some((Supplied::Archive(archive), record)) => Package::of_record(archive, &record),
            _ => Err(invalid(format_args!("`{at}` is part of the system, and has no files to fetch"))),
        };
    }
    let mut at = at.clone();
    let folder = at.local_path().filter(|path| path.is_dir() && at.version().is_none()).map(real_path).transpose()?;
    if let Some(folder) = folder.as_ref().filter(|_| at.subfolder().is_none()) {
        let inner = State::read(folder)?.package;
        at = at.with_subfolder(inner.as_deref().filter(|inner| folder.join(inner).is_dir()));
    }
    let is_folder = |found: Vec<Exact>| found.len() != 1 || found[0].source == "path";
    let resolved = match folder {
        // The folder itself is meant, even if it holds packages.
        Some(folder) if is_folder(context.sources.query(&at)?) => {
            let location = at.with_path(&folder);
            context.sources.resolve_exact(Exact { named: at.clone(), location, revision: None, source: "path" })?
        }
        _ => context.sources.resolve(&at)?,
    };
    Package::new(&plain_name(&resolved), resolved)
}

/// The top at the commit that the workspace has, if it is named as it was then.
fn as_before(context: &Context<'_>, at: &Location, package: Package, top: &Top) -> Result<Package> {
    let exact = &package.resolved.exact;
    let Some(old) = &top.state.origin else {
        if top.workspace.symlink_metadata().is_ok() && !top.workspace.read_dir().is_ok_and(|it| it.count() == 0) {
            let path = top.workspace.display();
            return Err(invalid(format_args!(
                "`{path}` already exists, and was not fetched by `jib get`\nhint: name another folder with `--into`"
            )));
        }
        return Ok(package);
    };
    let source = |at: &Location| at.without_params().with_version(None);
    // An archive's name often holds its version.
    if source(&old.location) != source(&exact.location) && exact.location.param("sha256").is_none() {
        let (path, named) = (top.workspace.display(), &old.named);
        return Err(invalid(format_args!("`{path}` holds `{named}`\nhint: name another folder with `--into`")));
    }
    if package.record.is_some() && at.version().is_none() && !context.refresh {
        return open(context, &old.location);
    }
    let is_same_name = old.named.without_params() == exact.named.without_params();
    if context.refresh || package.record.is_some() || !is_same_name || old.location == exact.location {
        return Ok(package);
    }
    let mut resolved = context.sources.resolve(&old.location)?;
    resolved.exact.named = exact.named.clone();
    Package::new(&package.name, resolved)
}

//! Finds the top package, and the workspace that it makes.

use std::path::{Path, PathBuf};

use jibyard_resolver::{Follow, Origin as Supplied, resolve};
use jibyard_store::real_path;

use super::{
    Context,
    error::{Result, invalid},
    locate::{check_redirect, redirection, wanted},
    map::short_name,
    package::Package,
    parameters::{self, Given},
    state::{Origin, State},
};
use crate::{
    Location,
    sources::{Exact, Resolved},
};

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
    let (mut package, given) = follow(context, at)?;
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
        package = as_before(context, at, package, &top)?;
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

/// The package at `at` or, in the end, where it redirects to.
fn follow(context: &Context<'_>, at: &Location) -> Result<(Package, Given)> {
    let (mut at, mut seen) = (at.clone(), Vec::new());
    loop {
        let package = open(context, &at)?;
        let Some((written, given)) = redirection(&package, &parameters::given(&at), true)? else {
            return Ok((package, parameters::given(&at)));
        };
        check_redirect(&mut seen, &package)?;
        at =
            given.iter().fold(context.sources.relative(&package.resolved, &written)?, |at, (name, value)| match name {
                Some(name) => at.with_param(name, value),
                None => at.with_fields(value),
            });
    }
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
        at = at.with_subfolder(State::read(folder)?.package.as_deref());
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

/// What `git clone` would call it.
fn plain_name(resolved: &Resolved) -> String {
    let location = &resolved.exact.location;
    let path = location.subfolder().map_or_else(|| location.address(), str::to_owned);
    let name = path.trim_end_matches('/').rsplit(['/', ':']).next().unwrap_or_default();
    let endings = [".git", ".gz", ".xz", ".zst", ".tar", ".tgz", ".txz", ".tzst", ".zip"];
    endings.iter().fold(name, |name, ending| name.strip_suffix(ending).unwrap_or(name)).to_owned()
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

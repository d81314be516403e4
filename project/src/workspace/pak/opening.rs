//! From a location to the pakfile that it names, and on to that pakfile's root.

use std::{path::PathBuf, sync::Arc};

use jibyard_archive::is_package_folder;

use super::{
    files::{self, resolve_folder},
    naming::{DEFAULT_NAME, PLAIN, is_pakfile, is_pakfile_name, is_perforce, parse, split_fragment, split_name},
};
use crate::{
    Location,
    pakfile::Instance,
    workspace::{
        Context,
        error::{Result, WorkspaceError, invalid},
        locate::{Id, MAX_REDIRECTS},
        package::Package,
    },
};

/// How a folder is taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::workspace) enum Reading {
    /// As metadata and users mean it.
    Usual,
    /// As a pakfile means it: with no metadata and no pakfile, it is plain and nothing builds it.
    ByPakfile,
    /// As files alone, whatever metadata is among them.
    Files,
}

/// Opens folders, and numbers them.
pub(in crate::workspace) trait Folders {
    /// What the folder `by` or, without that, the user means by `written`.
    fn meaning(&self, by: Option<Id>, written: &Location) -> Result<Location>;

    fn open(&mut self, by: Option<Id>, written: &Location, reading: Reading) -> Result<Id>;

    fn package(&self, id: Id) -> &Package;
}

/// What a location leads to. Its package is the one that was opened last.
pub(in crate::workspace) struct Opened {
    pub(in crate::workspace) package: Id,
    pub(in crate::workspace) instance: Option<Arc<Instance>>,
    /// The part of the result that is meant.
    pub(in crate::workspace) fragment: Option<PathBuf>,
    /// The folder of the pakfile, and its name there.
    pub(in crate::workspace) pakfile: Option<(Id, String)>,
}

enum Described {
    /// By metadata or, failing that, by its kind.
    Otherwise,
    Plain,
    By(String),
}

/// Opens `written`, whether it names a pakfile or not.
pub(in crate::workspace) fn open(
    context: &Context<'_>,
    folders: &mut impl Folders,
    mut by: Option<Id>,
    written: &Location,
    mut reading: Reading,
) -> Result<Opened> {
    let mut written = written.clone();
    let mut seen: Vec<String> = Vec::new();
    let mut fragment: Option<PathBuf> = None;
    loop {
        let (package, described, part) = find(context, folders, by, &written, reading)?;
        fragment = match (part.map(PathBuf::from), fragment) {
            (Some(inner), Some(outer)) => Some(inner.join(outer)),
            (inner, outer) => inner.or(outer),
        };
        let name = match described {
            Described::Otherwise => return Ok(Opened { package, instance: None, fragment, pakfile: None }),
            Described::Plain => {
                let instance = Instance::plain(fragment.as_deref().and_then(|it| it.to_str()));
                return Ok(Opened { package, instance: Some(instance.into()), fragment, pakfile: None });
            }
            Described::By(name) => name,
        };

        let folder = folders.package(package).resolved.clone();
        let file = files::read(context, &folder, &name)?;
        let query = written.without_param("sha256").without_param("trust");
        let instance = context.pakfiles.run(&file, query.query(), &files::reader(context))?;
        let within = |key: &str, error: WorkspaceError| error.within(format_args!("`{}`: {key}", instance.uri));
        let Some(redirect) = &instance.redirect else {
            let root = match instance.root.as_str() {
                "." | "./" | "" => Ok(package),
                root => parse(root, &folder).and_then(|root| folders.open(Some(package), &root, Reading::Files)),
            };
            let root = root.map_err(|error| within("root", error))?;
            return Ok(Opened { package: root, instance: Some(instance), fragment, pakfile: Some((package, name)) });
        };

        let is_loop = seen.contains(&instance.uri);
        seen.push(instance.uri.clone());
        if is_loop || seen.len() > MAX_REDIRECTS {
            let fault = if is_loop { "redirect loop".into() } else { format!("more than {MAX_REDIRECTS} redirects") };
            return Err(invalid(format_args!("{fault}: {}", seen.join(" -> "))));
        }
        // With only a query, a redirect names the same pakfile.
        let redirect = if redirect.starts_with('?') { format!("./{name}{redirect}") } else { redirect.clone() };
        written = parse(&redirect, &folder).map_err(|error| within("redir", error))?;
        by = Some(package);
        reading = Reading::ByPakfile;
    }
}

/// The folder that `written` names or lies in, what describes it, and the fragment.
fn find<'a>(
    context: &Context<'_>,
    folders: &mut impl Folders,
    by: Option<Id>,
    written: &'a Location,
    reading: Reading,
) -> Result<(Id, Described, Option<&'a str>)> {
    let (whole, fragment) = split_fragment(written);
    let split = split_name(&whole);
    let at = folders.meaning(by, &whole)?;
    if let Some((folder, _)) = split.as_ref().filter(|(_, name)| name == PLAIN) {
        // Perforce can fetch one part of a large tree by itself.
        if is_perforce(&at) && at.subfolder().is_none() && fragment.is_some() {
            return Ok((folders.open(by, written, Reading::Files)?, Described::Plain, None));
        }
        return Ok((folders.open(by, folder, Reading::Files)?, Described::Plain, fragment));
    }

    let local = at.local_path().filter(|_| at.version().is_none() && at.subfolder().is_none());
    let is_by_pakfile = reading == Reading::ByPakfile;
    if let Some(path) = local {
        if let Some((folder, name)) = split.as_ref().filter(|_| is_pakfile(path)) {
            return Ok((folders.open(by, folder, Reading::Files)?, Described::By(name.clone()), fragment));
        }
        let has_pakfile = path.join(DEFAULT_NAME).is_file();
        if has_pakfile && (is_by_pakfile || (fragment.is_none() && !is_package_folder(path))) {
            return Ok((folders.open(by, &whole, Reading::Files)?, Described::By(DEFAULT_NAME.into()), fragment));
        }
        if is_by_pakfile && path.is_dir() && !is_package_folder(path) {
            return Ok((folders.open(by, &whole, Reading::Files)?, Described::Plain, fragment));
        }
    }

    // Elsewhere, only the source can tell a file from a folder, so the likelier is tried first.
    let split = split.filter(|_| local.is_none());
    let is_likely_file = split.as_ref().is_some_and(|(_, name)| is_pakfile_name(name));
    if is_likely_file && let Some((id, name)) = open_around(context, folders, by, split.as_ref()) {
        return Ok((id, Described::By(name), fragment));
    }
    let (folder, part) = if is_by_pakfile { (&whole, fragment) } else { (written, None) };
    let id = match folders.open(by, folder, reading) {
        Ok(id) => id,
        Err(error) => {
            let may_be_file = !is_likely_file && (is_by_pakfile || is_perforce(&at));
            let found = open_around(context, folders, by, split.as_ref().filter(|_| may_be_file));
            return found.map(|(id, name)| (id, Described::By(name), fragment)).ok_or(error);
        }
    };
    let package = folders.package(id);
    if package.metadata().is_some() {
        return Ok((id, Described::Otherwise, part));
    }
    if context.sources.folder(&package.resolved).is_ok_and(|folder| folder.join(DEFAULT_NAME).is_file()) {
        return Ok((id, Described::By(DEFAULT_NAME.into()), part));
    }
    Ok((id, if is_by_pakfile { Described::Plain } else { Described::Otherwise }, part))
}

/// The folder, if the name is that of a pakfile in it. An error is left for the location as a whole to give.
fn open_around(
    context: &Context<'_>,
    folders: &mut impl Folders,
    by: Option<Id>,
    split: Option<&(Location, String)>,
) -> Option<(Id, String)> {
    let (folder, name) = split?;
    let id = folders.open(by, folder, Reading::Files).ok()?;
    let path = context.sources.folder(&folders.package(id).resolved).ok()?;
    is_pakfile(&path.join(name)).then(|| (id, name.clone()))
}

/// The folders on the way to the top, for which there is no lock yet.
pub(in crate::workspace) struct Loose<'a> {
    pub(in crate::workspace) context: &'a Context<'a>,
    /// Opens a location that is not taken as files alone.
    pub(in crate::workspace) open: fn(&Context<'_>, &Location) -> Result<Package>,
    pub(in crate::workspace) packages: Vec<Package>,
}

impl Folders for Loose<'_> {
    fn meaning(&self, by: Option<Id>, written: &Location) -> Result<Location> {
        let Some(by) = by else { return Ok(written.clone()) };
        Ok(self.context.sources.relative(&self.packages[by].resolved, written)?)
    }

    fn open(&mut self, by: Option<Id>, written: &Location, reading: Reading) -> Result<Id> {
        let at = self.meaning(by, written)?;
        self.packages.push(match reading {
            Reading::Files => Package::of_files(resolve_folder(self.context, &at)?)?,
            _ => (self.open)(self.context, &at)?,
        });
        Ok(self.packages.len() - 1)
    }

    fn package(&self, id: Id) -> &Package {
        &self.packages[id]
    }
}

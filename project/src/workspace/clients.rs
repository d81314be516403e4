//! Packages that live in a Perforce client. All are mapped and checked before any view or file changes.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

use super::{
    Context,
    error::{Result, WorkspaceError, invalid},
    locate::{Finder, Id},
    package::Package,
    settings::Settings,
    state::Origin,
    top::{self, Purpose, Top},
    visit::{Graph, visit},
};
use crate::{
    Location,
    sources::{
        Exact, PerforceOptions, SourceError, Sources,
        vcs::perforce::{self, Client, Part},
    },
};

/// What has been done to the views of Perforce clients.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Mapped {
    /// Each package's folder in the depot, such as `//depot/lib`, and on this machine.
    pub folders: Vec<(String, PathBuf)>,
    /// One line for each change.
    pub notes: Vec<String>,
    /// What may not be as the user expects.
    pub warnings: Vec<String>,
}

/// The packages of a graph that belong in clients.
pub(super) struct Clients {
    clients: Vec<Client>,
    members: Vec<Member>,
    pub(super) mapped: Mapped,
}

struct Member {
    id: Id,
    client: usize,
    part: Part,
    /// The package's root on this machine.
    folder: PathBuf,
}

/// Adds to the clients' views what they lack of the graph at `at`, and syncs nothing. The sources must be set to sync.
pub fn map_clients(context: &Context<'_>, at: &Location) -> Result<Mapped> {
    context.pakfiles.begin(true)?;
    let (mut top, package) = top::find(context, at, Purpose::Describe)?;
    find_origin(context.sources, &mut top)?;
    Ok(map_graph(context, &top, package)?.mapped)
}

fn map_graph(context: &Context<'_>, top: &Top, package: Package) -> Result<Clients> {
    let settings = Settings::read(context, top)?;
    let mut finder = settings.finder(context, top, package);
    let graph = visit(&mut finder)?;
    Clients::map(&finder, &graph)
}

/// A top that has been synced, so that the workspace can be made in its folder.
pub(super) struct Entered {
    pub(super) local: Location,
    pub(super) origin: Origin,
    pub(super) mapped: Mapped,
}

/// Syncs the top, if it is in Perforce and belongs in a client.
pub(super) fn enter(context: &Context<'_>, at: &Location) -> Result<Option<Entered>> {
    let sources = context.sources;
    let at = &in_depot(sources, at)?;
    if at.scheme() != Some(perforce::NAME) || !sources.perforce().sync {
        return Ok(None);
    }
    let (top, package) = top::find(context, at, Purpose::Describe)?;
    if !sources.is_synced(&package.resolved.exact) {
        return Ok(None);
    }
    let Exact { named, location, .. } = package.resolved.exact.clone();
    let content = package.content(context, None)?;
    let mut clients = map_graph(context, &top, package)?;
    // The others wait for the top's own lock.
    clients.sync(sources, |id, _| id == 0)?;

    let folder = clients.folders().remove(&0).unwrap_or_default();
    let outside =
        || invalid(format_args!("`{named}` lies outside its root\nhint: pass `--into`, and the top will be copied"));
    let inner = content.home.strip_prefix(&content.root).map_err(|_| outside())?;
    let described_by = match &top.instance {
        Some(instance) if instance.object.is_some() => folder.join(top.pakfile.as_ref().ok_or_else(outside)?),
        Some(_) => folder.join("..."),
        None => folder,
    };
    let local = at.with_path(&described_by).with_version(None).with_subfolder(inner.to_str());
    let root = content.root.strip_prefix(&content.limit).unwrap_or(Path::new("")).to_owned();
    // The whole graph is mapped once more, with the same warnings.
    clients.mapped.warnings.retain(|warning| warning.starts_with("p4 sync"));
    Ok(Some(Entered { local, origin: Origin { named, location, root }, mapped: clients.mapped }))
}

/// A local top that is in the client's view has its neighbours in the depot.
pub(super) fn find_origin(sources: &Sources, top: &mut Top) -> Result {
    if top.is_fetched || top.origin.is_some() || !sources.perforce().sync {
        return Ok(());
    }
    let origin = |at: Location| Origin { named: at.clone(), location: at, root: PathBuf::new() };
    top.origin = location_of(sources, &top.workspace)?.map(origin);
    Ok(())
}

/// A version after a folder of the client, as in `.@1200`, is one of the depot's.
fn in_depot(sources: &Sources, at: &Location) -> Result<Location> {
    let folder = at.local_path().filter(|path| sources.perforce().sync && at.version().is_some() && path.is_dir());
    let Some(folder) = folder else { return Ok(at.clone()) };
    let found = location_of(sources, &fs_err::canonicalize(folder)?)?;
    Ok(found.map_or_else(|| at.clone(), |found| at.with_address(found.address())))
}

/// What the view of the user's own client puts in `folder`.
fn location_of(sources: &Sources, folder: &Path) -> Result<Option<Location>> {
    match Client::of(sources, &"p4:///depot".parse().map_err(SourceError::from)?) {
        Ok(client) => Ok(client.location_of(folder)),
        // With no client, the folder is in none. A package that needs one will say so.
        Err(SourceError::MissingProgram { .. } | SourceError::NotFound { .. }) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

impl Clients {
    pub(super) fn map(finder: &Finder<'_>, graph: &Graph) -> Result<Self> {
        let sources = finder.context.sources;
        let mut ids: BTreeSet<_> = graph.variants.iter().map(|variant| variant.package).collect();
        ids.retain(|id| sources.is_synced(&finder.packages[*id].resolved.exact));
        if finder.top.root.is_some() {
            ids.remove(&0);
        }
        let mut parts = Vec::new();
        for id in ids {
            parts.push((id, part_of(finder.context, &finder.packages[id])?));
        }
        // An outer folder goes first, so that one line serves all that is in it.
        parts.sort_by(|(_, (one, _)), (_, (other, _))| one.root.cmp(&other.root));

        let mut all = Self { clients: Vec::new(), members: Vec::new(), mapped: Mapped::default() };
        for (id, (part, inner)) in parts {
            let client = all.client_for(sources, &part.at)?;
            all.check_against_earlier(finder, id, client, &part)?;
            let options = sources.perforce();
            let places = || places(options, &part.root);
            let root = all.clients[client].map(&part, options.force, places, &mut all.mapped.warnings)?;
            all.mapped.folders.push((format!("/{}", part.root), root.clone()));
            all.members.push(Member { id, client, part, folder: root.join(inner).components().collect() });
        }
        all.mapped.folders.dedup();
        for client in &mut all.clients {
            let lines = client.save()?;
            all.mapped.notes.extend(lines.iter().map(|line| format!("added to the view of {}: {line}", client.name)));
        }
        Ok(all)
    }

    fn client_for(&mut self, sources: &Sources, at: &Location) -> Result<usize> {
        let client = Client::of(sources, at)?;
        if let Some(known) = self.clients.iter().position(|known| known.is_same(&client)) {
            return Ok(known);
        }
        if let Some(other) = self.clients.iter().find(|other| other.overlaps(&client)) {
            return Err(invalid(format_args!(
                "the roots of the clients {:?} and {:?} overlap, so one could overwrite the other's files\n\
                 hint: give each a folder of its own with `p4 client`",
                other.name, client.name
            )));
        }
        self.clients.push(client);
        Ok(self.clients.len() - 1)
    }

    fn check_against_earlier(&mut self, finder: &Finder<'_>, id: Id, client: usize, part: &Part) -> Result {
        let holds_it = |outer: &&Member| outer.client == client && Path::new(&part.root).starts_with(&outer.part.root);
        for outer in self.members.iter().filter(holds_it) {
            if let Some(files) = self.clients[client].clash(&outer.part, part)? {
                let want = |id: Id, part: &Part| {
                    format!("{} needs {files}@{}", finder.packages[id].label(), part.at.version().unwrap_or_default())
                };
                let wants = vec![want(outer.id, &outer.part), want(id, part)];
                return Err(WorkspaceError::Conflict { name: finder.packages[id].name.clone(), wants });
            }
            if outer.part.root != part.root && outer.part.at.address() != part.at.address() {
                let (inner, outer) = (&part.root, &outer.part.root);
                self.mapped.warnings.push(format!("nested roots: /{inner} lies in /{outer}, and is mapped with it"));
            }
        }
        Ok(())
    }

    /// Syncs the packages that `is_due` picks by their ids and folders.
    pub(super) fn sync(&mut self, sources: &Sources, is_due: impl Fn(Id, &Path) -> bool) -> Result {
        for Member { client, part, .. } in self.members.iter().filter(|it| is_due(it.id, &it.folder)) {
            let changed = self.clients[*client].sync(sources, part, &mut self.mapped.warnings)?;
            if changed > 0 {
                let files = if changed == 1 { "file" } else { "files" };
                let version = part.at.version().unwrap_or_default();
                let verb = if sources.perforce().sync_flags.contains('n') { "would sync" } else { "synced" };
                self.mapped.notes.push(format!("{verb} /{}@{version}: {changed} {files}", part.root));
            }
        }
        Ok(())
    }

    pub(super) fn folders(&self) -> BTreeMap<Id, PathBuf> {
        self.members.iter().map(|member| (member.id, member.folder.clone())).collect()
    }
}

fn places(options: &PerforceOptions, root: &str) -> Result<Vec<String>, String> {
    let chosen = options.mapping.as_ref().map(|mapping| mapping(root)).transpose()?;
    Ok(chosen.flatten().unwrap_or_else(|| PerforceOptions::map_long(root)))
}

/// What is synced of `package`, and the way from the folder that is mapped to the package's root.
fn part_of(context: &Context<'_>, package: &Package) -> Result<(Part, PathBuf)> {
    let at = package.resolved.exact.location.clone();
    let (_, path) = perforce::split(&at);
    let content = package.content(context, None)?;
    let inner = content.root.strip_prefix(&content.limit).unwrap_or(Path::new(""));

    // In `folder/...#part` the whole folder is mapped, so that packages which take other parts agree on it.
    if let Some(subfolder) = at.subfolder().filter(|_| at.address().ends_with("/...")) {
        let globs = vec![format!("{subfolder}/**")];
        return Ok((Part { root: path, globs, at: at.clone() }, inner.to_owned()));
    }
    let layout = &package.layout;
    let mut globs = layout.files.clone();
    if !globs.is_empty() {
        globs.extend(layout.exports.iter().cloned());
        globs.extend(layout.glue.iter().map(|(_, template)| template.to_string()));
        let control = content.home.join("_jib");
        let control = control.strip_prefix(&content.root).ok().filter(|_| control.is_dir());
        globs.extend(control.map(|folder| format!("{}/**", folder.display())));
    }
    let root = format!("{path}/{}", inner.display()).trim_end_matches('/').to_owned();
    Ok((Part { at, root, globs }, PathBuf::new()))
}

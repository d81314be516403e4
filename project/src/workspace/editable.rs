//! `.jib/editable.json`: the dependencies that are real checkouts. `get` makes a checkout once, and never changes or
//! removes it.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    path::{Path, PathBuf},
};

use jibyard_meta::{FormatError, RelativePath, read_versioned};
use serde::{Deserialize, Serialize};

use super::{
    error::{Result, WorkspaceError, invalid},
    generated::hide_from_git,
    locate::Finder,
    map::short_name,
    package::Package,
    visit::Graph,
};
use crate::sources::{Sources, vcs::perforce};

pub(super) const FILE: &str = ".jib/editable.json";
const FOLDER: &str = "checkouts";
const FORMAT: u64 = 1;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Editables {
    format: u64,
    /// Whether all that comes from Perforce is synced into clients.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) p4_sync: bool,
    /// By the repository's address.
    checkouts: BTreeMap<String, Checkout>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Checkout {
    /// What the user has called it.
    names: BTreeSet<String>,
    /// From the workspace. In Perforce there is none, since the client's view says where it is.
    folder: Option<RelativePath>,
    /// What the last `get` pinned.
    version: String,
    /// False once the user has gone back to a copy. The folder is then still kept out of packages.
    in_use: bool,
}

impl Editables {
    /// Without the checkouts that the user has deleted.
    pub(super) fn read(workspace: &Path) -> Result<Self> {
        let path = workspace.join(FILE);
        if !path.exists() {
            return Ok(Self::default());
        }
        let mut editables: Self = read_versioned(&fs_err::read(&path)?, FORMAT).map_err(|error| {
            let cause = match error {
                FormatError::Damaged(cause) => format!("{cause}\nhint: delete it; the checkouts will stay"),
                newer => format!("it {newer}"),
            };
            WorkspaceError::Unreadable { path, cause }
        })?;
        editables.checkouts.retain(|_, it| it.folder.as_ref().is_none_or(|folder| workspace.join(folder).is_dir()));
        Ok(editables)
    }

    /// `None` if the workspace has never had anything to remember.
    pub(super) fn encode(&self) -> io::Result<Option<Vec<u8>>> {
        let text = serde_json::to_string_pretty(&Self { format: FORMAT, ..self.clone() })?;
        Ok((self.format > 0 || self.p4_sync || !self.checkouts.is_empty()).then(|| (text + "\n").into_bytes()))
    }

    /// Has `sources` read from the checkouts.
    pub(super) fn lend_to(&self, sources: &Sources, workspace: &Path) {
        let used = self.checkouts.iter().filter(|(_, checkout)| checkout.in_use);
        let folder = |checkout: &Checkout| checkout.folder.as_ref().map(|folder| workspace.join(folder));
        let folders = used.map(|(address, checkout)| (address.clone(), folder(checkout)));
        sources.use_checkouts(folders.collect(), self.p4_sync);
    }

    pub(super) fn folders(&self) -> impl Iterator<Item = PathBuf> {
        self.checkouts.values().filter_map(|checkout| Some(checkout.folder.as_ref()?.as_str().into()))
    }

    /// Goes back to a copy of `name`, and says so.
    pub(super) fn release(&mut self, name: &str) -> Result<String> {
        let mut checkouts = self.checkouts.values_mut();
        let Some(checkout) = checkouts.find(|it| it.names.contains(&name.to_ascii_lowercase())) else {
            let known: Vec<_> =
                self.checkouts.values().filter(|it| it.in_use).flat_map(|it| it.names.clone()).collect();
            let known = if known.is_empty() { "none".into() } else { known.join(", ") };
            return Err(invalid(format_args!("`{name}` is not editable\nhint: the workspace has {known}")));
        };
        checkout.in_use = false;
        let place = checkout.folder.as_ref().map_or("the client", RelativePath::as_str);
        Ok(format!("{name} is no longer editable; its checkout stays in {place}"))
    }

    /// Makes the dependency with this name or label editable. Gives its address, unless it was editable before.
    pub(super) fn add(&mut self, finder: &Finder<'_>, graph: &Graph, name: &str) -> Result<Option<String>> {
        let package = named(finder, graph, name)?;
        let exact = &package.resolved.exact;
        let address = exact.location.address();
        if package.local_source().is_some() || address == finder.packages[0].resolved.exact.location.address() {
            return Err(invalid(format_args!("`{name}` is a local folder or a part of the top, so edit it there")));
        }
        let names = [name, &package.name].map(str::to_ascii_lowercase);
        if let Some(checkout) = self.checkouts.get_mut(&address) {
            checkout.names.extend(names);
            checkout.in_use = true;
            return Ok(None);
        }

        let workspace = &finder.top.workspace;
        let folder = (exact.source != perforce::NAME).then(|| free_folder(workspace, package)).transpose()?;
        if let Some(folder) = &folder {
            finder.context.sources.check_out(exact, &workspace.join(folder))?;
        }
        let version = exact.location.version().unwrap_or_default().to_owned();
        self.checkouts.insert(address.clone(), Checkout { names: names.into(), folder, version, in_use: true });
        Ok(Some(address))
    }

    /// Says where each checkout is. Warns of one that is not needed, and once of one whose pin has moved.
    pub(super) fn report(
        &mut self,
        finder: &Finder<'_>,
        graph: &Graph,
        notes: &mut Vec<String>,
        warnings: &mut Vec<String>,
    ) {
        for (address, checkout) in self.checkouts.iter_mut().filter(|(_, checkout)| checkout.in_use) {
            let place = checkout.folder.as_ref().map_or("the client", RelativePath::as_str);
            let packages = graph.variants.iter().map(|variant| &finder.packages[variant.package]);
            let served: Vec<_> = packages.filter(|it| it.resolved.exact.location.address() == *address).collect();
            let asked_for = served.iter().find(|it| checkout.names.contains(&it.name.to_ascii_lowercase()));
            let Some(name) = asked_for.or(served.last()).map(|package| &package.name) else {
                warnings.push(format!("no dependency comes from `{address}` now; its checkout stays in {place}"));
                continue;
            };
            notes.push(format!("{name} is editable in {place}"));
            let versions: Vec<_> = served.iter().filter_map(|it| it.resolved.exact.location.version()).collect();
            if let Some(pinned) = versions.first().filter(|_| !versions.contains(&checkout.version.as_str())) {
                warnings.push(format!(
                    "{name} is now pinned to {pinned}; if its checkout lacks that, it is yours to update"
                ));
                checkout.version = (*pinned).to_owned();
            }
        }
    }

    /// Keeps the glue in each checkout from being committed.
    pub(super) fn hide_glue(&self, workspace: &Path, generated: &BTreeSet<PathBuf>) -> io::Result<()> {
        for folder in self.folders().filter(|folder| workspace.join(folder).join(".git").exists()) {
            let inside = generated.iter().filter_map(|path| path.strip_prefix(&folder).ok());
            let inside = inside.filter(|path| path.file_name().is_some()).map(Path::to_owned);
            hide_from_git(&workspace.join(&folder), &inside.collect())?;
        }
        Ok(())
    }
}

fn named<'a>(finder: &'a Finder<'_>, graph: &Graph, name: &str) -> Result<&'a Package> {
    let edges = || graph.variants.iter().flat_map(|variant| &variant.edges);
    let package = |variant: usize| &*finder.packages[graph.variants[variant].package];
    let by_name = edges().find(|edge| package(edge.variant).name.eq_ignore_ascii_case(name));
    let found = by_name.or_else(|| edges().find(|edge| edge.label.eq_ignore_ascii_case(name)));
    found.map(|edge| package(edge.variant)).ok_or_else(|| {
        invalid(format_args!("no dependency has the name or label `{name}`\nhint: `jib describe` lists them"))
    })
}

fn free_folder(workspace: &Path, package: &Package) -> Result<RelativePath> {
    if workspace.join(FOLDER).symlink_metadata().is_ok_and(|found| !found.is_dir()) {
        return Err(WorkspaceError::InTheWay(vec![format!("{FOLDER}: a file or link, where a folder belongs")]));
    }
    let best = format!("{FOLDER}/{}", short_name(package));
    let mut folder = best.clone();
    let mut number = 1;
    while workspace.join(&folder).symlink_metadata().is_ok() {
        number += 1;
        folder = format!("{best}-{number}");
    }
    RelativePath::new(&folder).map_err(invalid)
}

//! One package of a graph, wherever it is, and how to get at its files.

use std::{
    cell::OnceCell,
    path::{Path, PathBuf},
    sync::Arc,
};

use jibyard_archive::is_package_folder;
use jibyard_catalog::Downloads;
use jibyard_meta::{Layout, Metadata, Record};
use tempfile::TempDir;

use super::{
    Context,
    error::{Result, invalid},
};
use crate::{
    Location,
    paths::tidy,
    sources::{Exact, Resolved},
};

pub(super) const ARCHIVE: &str = "archive";

pub(super) struct Package {
    /// For plain files, the label by which they were first named.
    pub(super) name: String,
    pub(super) resolved: Resolved,
    pub(super) layout: Layout,
    /// Its archive and its record, if the resolver chose it.
    pub(super) record: Option<(usize, Arc<Record>)>,
    /// Whether only relative locations lead from the top to it.
    pub(super) is_near: bool,
    /// Whether the user put it in the place of another.
    pub(super) is_swap: bool,
    /// Whether its folder has metadata that plays no part.
    hides_metadata: bool,
    unpacked: OnceCell<TempDir>,
}

/// Where a package's files can be read. The paths hold no links.
pub(super) struct Content {
    /// What it may not reach beyond.
    pub(super) limit: PathBuf,
    pub(super) root: PathBuf,
    /// The folder that holds `_jib`.
    pub(super) home: PathBuf,
}

impl Package {
    pub(super) fn new(label: &str, resolved: Resolved) -> Result<Self> {
        let metadata = resolved.metadata.as_ref();
        let name = metadata.map_or(label, |it| it.name().as_str()).to_owned();
        let layout = metadata.map(|it| it.layout(&format!("the META.info of `{name}`"))).transpose()?;
        let mut layout = layout.unwrap_or_default();
        if metadata.is_some_and(|it| it.identity().platform().is_some()) {
            // It holds a result, and none of the source that these describe.
            (layout.result, layout.root, layout.clean, layout.files, layout.glue) = Default::default();
        }
        Ok(Self {
            name,
            resolved,
            layout,
            record: None,
            is_near: false,
            is_swap: false,
            hides_metadata: false,
            unpacked: OnceCell::new(),
        })
    }

    /// A folder as plain files, whatever is in it.
    pub(super) fn of_files(resolved: Resolved) -> Result<Self> {
        let has_metadata = resolved.metadata.is_some();
        let package = Self::new(&plain_name(&resolved), Resolved { metadata: None, ..resolved })?;
        let hides_metadata = has_metadata || package.local_home().is_some_and(|home| is_package_folder(&home));
        Ok(Self { hides_metadata, ..package })
    }

    pub(super) fn of_record(archive: usize, record: &Arc<Record>) -> Result<Self> {
        let (name, version) = (record.metadata.name(), record.metadata.version());
        let named = parse(&format!("jib:{name}"))?.with_version(version.as_str());
        let exact =
            Exact { location: named.clone(), named, revision: Some(record.sha256.to_string()), source: ARCHIVE };
        let package = Self::new(name.as_str(), Resolved { exact, metadata: Some(record.metadata.clone()) })?;
        Ok(Self { record: Some((archive, record.clone())), ..package })
    }

    pub(super) fn metadata(&self) -> Option<&Metadata> {
        self.resolved.metadata.as_ref()
    }

    /// Its name and version, for messages.
    pub(super) fn label(&self) -> String {
        self.metadata().map_or_else(|| self.name.clone(), Metadata::label)
    }

    /// The top of its source, if that is a folder on this machine.
    pub(super) fn local_source(&self) -> Option<&Path> {
        self.resolved.exact.location.local_path().filter(|_| self.resolved.exact.source == "path")
    }

    /// The folder that holds its `_jib`, if its source is a folder on this machine.
    pub(super) fn local_home(&self) -> Option<PathBuf> {
        Some(tidy(&self.local_source()?.join(self.resolved.exact.location.subfolder().unwrap_or_default())))
    }

    /// Whether its location may hold fields that are for a server, and no parameters.
    pub(super) fn has_free_query(&self) -> bool {
        self.resolved.exact.source == "web"
    }

    /// The same for two packages if they have the same content.
    pub(super) fn key(&self) -> String {
        let Exact { location, revision, .. } = &self.resolved.exact;
        let key = match (self.local_home(), revision) {
            (Some(home), _) => Location::of_path(&home).to_string(),
            // A hash tells content apart whatever the address; a revision's number does not.
            (None, Some(hash)) if hash.len() >= 32 => format!("{hash}#{}", location.subfolder().unwrap_or_default()),
            _ => location.without_params().to_string(),
        };
        if self.hides_metadata { key + "/..." } else { key }
    }

    /// Fetches it, if need be, but not into the workspace. All that lies in `top` counts as one source.
    pub(super) fn content(&self, context: &Context<'_>, top: Option<&Path>) -> Result<Content> {
        let (source, home) = match &self.record {
            Some((archive, record)) => self.unpack(context, *archive, record).map(|it| (it.clone(), it))?,
            None => (context.sources.content(&self.resolved)?, context.sources.folder(&self.resolved)?),
        };
        let (source, home) = (fs_err::canonicalize(source)?, fs_err::canonicalize(home)?);
        let limit = top.filter(|top| source.starts_with(top)).map_or(source, Path::to_owned);
        let Some(stated) = &self.layout.root else { return Ok(Content { limit, root: home.clone(), home }) };
        let refuse = |cause: &str| invalid(format_args!("`{}`: Workspace: Root: `{stated}` {cause}", self.label()));
        let root = tidy(&home.join(stated));
        let real = root.canonicalize().ok().filter(|root| root.is_dir());
        if !real.as_ref().unwrap_or(&root).starts_with(&limit) {
            return Err(refuse("leaves the source\nhint: name the folder above, and the package after `#`: `..#pkg`"));
        }
        Ok(Content { root: real.ok_or_else(|| refuse("is not a folder"))?, limit, home })
    }

    fn unpack(&self, context: &Context<'_>, archive: usize, record: &Record) -> Result<PathBuf> {
        if let Some(done) = self.unpacked.get() {
            return Ok(done.path().into());
        }
        let archive = context.archives.get(archive).ok_or_else(|| invalid("the request names an unknown archive"))?;
        let folder = tempfile::tempdir()?;
        for file in Downloads::new(&context.downloads).fetch(&[(archive, record)], &|_| {})? {
            if record.metadata.identity().native_file().is_some() {
                jibyard_archive::unpack_foreign(&file, folder.path())?;
            } else {
                jibyard_archive::unpack(&file, folder.path(), Some(&folder.path().join("_jib")))?;
            }
        }
        Ok(self.unpacked.get_or_init(|| folder).path().into())
    }
}

/// Reads a location whose meaning does not depend on what is in the current folder.
pub(super) fn parse(text: &str) -> Result<Location> {
    serde_json::from_value(text.into()).map_err(invalid)
}

/// What `git clone` would call it.
pub(super) fn plain_name(resolved: &Resolved) -> String {
    let location = &resolved.exact.location;
    let path = location.subfolder().map_or_else(|| location.address(), str::to_owned);
    let name = path.trim_end_matches('/').rsplit(['/', ':']).next().unwrap_or_default();
    let endings = [".git", ".gz", ".xz", ".zst", ".tar", ".tgz", ".txz", ".tzst", ".zip"];
    endings.iter().fold(name, |name, ending| name.strip_suffix(ending).unwrap_or(name)).to_owned()
}

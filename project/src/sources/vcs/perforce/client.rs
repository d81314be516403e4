//! A client: the user's own folder of a depot. Its view only ever gains lines, and none that hides another.

use std::path::{Path, PathBuf};

use jibyard_meta::RelativePath;

use super::{
    check_settled, depot_folder, hash_of_revisions, label_and_hash,
    marshal::Record,
    revision_of,
    server::{Server, one_line},
    view::{Mapping, View, escape, unescape},
};
use crate::{
    Location,
    location::encode_path,
    sources::{SourceError, Sources},
};

/// The last of the suffixes `-2`, `-3` and so on that is tried.
const MAX_SUFFIX: usize = 99;
/// Files that one `p4 sync` is given.
const BATCH: usize = 100;

pub(crate) struct Client {
    server: Server,
    pub(crate) name: String,
    root: PathBuf,
    form: Record,
    view: View,
    /// The lines that are not saved yet.
    added: Vec<String>,
}

/// The files of one package that are to be synced.
pub(crate) struct Part {
    /// Its exact location.
    pub(crate) at: Location,
    /// Its folder in the depot, such as `/depot/lib`.
    pub(crate) root: String,
    /// Globs from there, each of which also takes in a folder that it matches. None means all files.
    pub(crate) globs: Vec<String>,
}

impl Client {
    /// The client that the command for `at` uses.
    pub(crate) fn of(sources: &Sources, at: &Location) -> Result<Self, SourceError> {
        if sources.options.offline {
            return Err(SourceError::refused(at, "a client's view is on the server\nhint: run without `--offline`"));
        }
        let server = Server::of(sources, at)?;
        let mut form = server.records(&["client", "-o"])?.into_iter().next().unwrap_or_default();
        form.0.retain(|(key, _)| key != "code");
        let name = form.text("Client").ok_or_else(|| server.odd("the client has no name"))?.to_owned();
        // For a client that does not exist, the server proposes a form with no dates.
        if form.bytes("Update").is_none() && form.bytes("Access").is_none() {
            let problem =
                format!("the client {name:?} does not exist\nhint: make it with `p4 client`, or set P4CLIENT");
            return Err(SourceError::not_found(at, problem));
        }

        let roots = ["Root", "AltRoots0", "AltRoots1"].into_iter().filter_map(|key| form.text(key));
        let roots: Vec<_> = roots.map(Path::new).filter(|root| root.is_absolute()).collect();
        let root = roots.iter().find(|root| root.is_dir()).or(roots.first());
        let root = root.ok_or_else(|| SourceError::refused(at, format!("{name:?} has no root on this machine")))?;
        let root = jibyard_store::real_path(root)?;

        let mut view = View::new(server.info.ignores_case);
        for line in (0..).map_while(|index| form.bytes(&format!("View{index}"))) {
            let line = String::from_utf8_lossy(line);
            view.push(&line).ok_or_else(|| server.odd(format!("the view has the line {line:?}")))?;
        }
        Ok(Self { server, name, root, form, view, added: Vec::new() })
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.name == other.name && self.server.info.address == other.server.info.address
    }

    /// Whether a sync of one could overwrite the files of the other.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.root.starts_with(&other.root) || other.root.starts_with(&self.root)
    }

    /// Where the view puts `root`, a folder such as `/depot/lib`.
    pub(super) fn folder_for(&self, root: &str) -> Option<PathBuf> {
        match self.view.mapping(&depot_folder(root)) {
            Mapping::Whole(folder) | Mapping::Partial { folder: Some(folder), .. } => self.local(&folder),
            _ => None,
        }
    }

    /// The location of a folder on this machine, if the view puts something there.
    pub(crate) fn location_of(&self, folder: &Path) -> Option<Location> {
        let inner = folder.strip_prefix(&self.root).ok()?.to_str()?;
        let inner = if inner.is_empty() { String::new() } else { format!("{}/", escape(inner)) };
        let depot = unescape(&self.view.source_of(&format!("//{}/{inner}", self.name))?);
        format!("p4:/{}", encode_path(Path::new(&depot))).parse().ok()
    }

    fn local(&self, folder: &str) -> Option<PathBuf> {
        let (_, inner) = folder.strip_prefix("//")?.split_once('/')?;
        match unescape(inner.trim_end_matches('/')).as_str() {
            "" => Some(self.root.clone()),
            inner => Some(self.root.join(RelativePath::new(inner).ok()?)),
        }
    }

    /// The folder of `part` on this machine. If the view lacks it, it gains the first free one of `places`.
    pub(crate) fn map(
        &mut self,
        part: &Part,
        force: bool,
        places: impl FnOnce() -> Result<Vec<String>, String>,
        warnings: &mut Vec<String>,
    ) -> Result<PathBuf, SourceError> {
        let depot = depot_folder(&part.root);
        let refuse = |problem: String| SourceError::refused(&part.at, problem);
        let folder = match self.view.mapping(&depot) {
            Mapping::Whole(folder) => folder,
            Mapping::Absent => places().and_then(|places| self.add(&depot, &places)).map_err(refuse)?,
            Mapping::Partial { folder: Some(folder), lines } if force => {
                warnings.push(format!("the view maps only a part of {depot}..., because of{}", listed(&lines)));
                folder
            }
            Mapping::Partial { folder, lines } => {
                let or_force = if folder.is_some() { ", or pass `--force`" } else { "" };
                return Err(refuse(format!(
                    "the view of {:?} maps only a part of {depot}..., because of{}\n\
                     hint: map all of it to one folder with `p4 client`{or_force}",
                    self.name,
                    listed(&lines)
                )));
            }
        };
        self.local(&folder).ok_or_else(|| self.server.odd(format!("{folder:?} is not below the client's root")))
    }

    fn add(&mut self, depot: &str, places: &[String]) -> Result<String, String> {
        if self.form.bytes("Stream").is_some() {
            return Err(format!("the stream of {:?} lacks it\nhint: import it in the stream", self.name));
        }
        let is_path = |place: &str| place.strip_prefix('/').is_some_and(|it| RelativePath::new(it).is_ok());
        let is_fit = |place: &&String| is_path(place) && !place.contains("...") && !place.contains('"');
        if let Some(place) = places.iter().find(|place| !is_fit(place)) {
            return Err(format!("its mapping rule gives {place:?}, where a path such as `/pkg/lib` is needed"));
        }
        let best = places.first().ok_or("its mapping rule gives no place")?;
        let in_client = |place: &str| format!("//{}{}/", self.name, escape(place));

        let numbered = (2..=MAX_SUFFIX).map(|number| format!("{best}-{number}"));
        let mut folders = places.iter().cloned().chain(numbered).map(|place| in_client(&place));
        let Some(folder) = folders.find(|folder| self.view.users_of(folder).is_empty()) else {
            return Err(format!(
                "the view of {:?} has no free place for it, because of{}\n\
                 hint: with `p4 client`, map it yourself or make room at {}...",
                self.name,
                listed(&self.view.users_of(&in_client(best))),
                in_client(best)
            ));
        };
        let line = View::line(depot, &folder);
        self.view.push(&line).filter(|()| !depot.contains('"')).ok_or("a view cannot hold its name")?;
        self.added.push(line);
        Ok(folder)
    }

    /// Stores the view if it has gained lines, and gives those.
    pub(crate) fn save(&mut self) -> Result<Vec<String>, SourceError> {
        let count = (0..).take_while(|index| self.form.bytes(&format!("View{index}")).is_some()).count();
        for (index, line) in self.added.iter().enumerate() {
            self.form.0.push((format!("View{}", count + index), line.clone().into_bytes()));
        }
        if !self.added.is_empty() {
            self.server.run(&["client", "-i"], Some(&self.form), |_| Ok(()))?;
        }
        Ok(std::mem::take(&mut self.added))
    }

    /// A pattern for files that both parts need, at different revisions. A client can hold only one of those.
    pub(crate) fn clash(&self, one: &Part, other: &Part) -> Result<Option<String>, SourceError> {
        if one.at.version() == other.at.version() {
            return Ok(None);
        }
        let others = other.patterns();
        for own in one.patterns() {
            for shared in others.iter().filter_map(|theirs| narrower(&own, theirs)) {
                let hash = |part: &Part| hash_of_revisions(&self.server, shared, part.revision());
                if hash(one)? != hash(other)? {
                    return Ok(Some(shared.to_owned()));
                }
            }
        }
        Ok(None)
    }

    /// Gives the number of files that changed.
    pub(crate) fn sync(
        &self,
        sources: &Sources,
        part: &Part,
        warnings: &mut Vec<String>,
    ) -> Result<usize, SourceError> {
        // The cache may hold what the label named before it was moved.
        if part.at.version().and_then(label_and_hash).is_some() {
            check_settled(sources, &self.server, &part.at)?;
        }
        let letters = &sources.perforce().sync_flags;
        if !letters.chars().all(|letter| letter.is_ascii_alphabetic()) {
            return Err(SourceError::refused(&part.at, format!("the flags of `p4 sync` are letters, not {letters:?}")));
        }
        // `-s` spares a file that was changed without `p4 edit`. It goes with few other flags.
        let letters = if letters.is_empty() { "s" } else { letters };
        let flags: Vec<_> = letters.chars().map(|letter| format!("-{letter}")).collect();
        let files: Vec<_> = part.patterns().iter().map(|files| format!("{files}@{}", part.revision())).collect();

        let mut changed = 0;
        for batch in files.chunks(BATCH) {
            let arguments: Vec<_> = ["sync"].into_iter().chain(flags.iter().chain(batch).map(String::as_str)).collect();
            self.server.run(&arguments, None, |record| {
                match record.bytes("data") {
                    Some(message) => warnings.push(format!("p4 sync: {}", one_line(message))),
                    None => changed += usize::from(record.bytes("depotFile").is_some()),
                }
                Ok(())
            })?;
        }
        Ok(changed)
    }
}

impl Part {
    fn revision(&self) -> &str {
        revision_of(self.at.version().unwrap_or_default())
    }

    /// Its globs as Perforce writes them. Where it has no such wildcard, the pattern takes in more.
    pub(super) fn patterns(&self) -> Vec<String> {
        let folder = depot_folder(&self.root);
        if self.globs.is_empty() {
            return vec![format!("{folder}...")];
        }
        let mut patterns = Vec::new();
        for glob in &self.globs {
            // This is how a pakfile's `...` within a name has become a glob.
            let glob = glob.replace("{*,*/**/*}", "**");
            let plain = &glob[..glob.find(['?', '[', '{', '\\']).unwrap_or(glob.len())];
            let starred = plain.split('*').map(escape).collect::<Vec<_>>().join("*");
            let pattern = starred.replace("**/*", "...").replace("**/", "...").replace("**", "...");
            if pattern.ends_with("...") {
                patterns.push(format!("{folder}{pattern}"));
            } else if plain.len() < glob.len() {
                patterns.push(format!("{folder}{}...", pattern.trim_end_matches(['*', '.'])));
            } else {
                patterns.extend([format!("{folder}{pattern}"), format!("{folder}{pattern}/...")]);
            }
        }
        patterns
    }
}

/// The one of two patterns that the other takes in.
fn narrower<'a>(one: &'a str, other: &'a str) -> Option<&'a str> {
    let covers = |wide: &str, narrow: &str| wide.strip_suffix("...").is_some_and(|start| narrow.starts_with(start));
    if one == other || covers(other, one) { Some(one) } else { covers(one, other).then_some(other) }
}

fn listed(lines: &[impl AsRef<str>]) -> String {
    lines.iter().map(|line| format!("\n  {}", one_line(line.as_ref().as_bytes()))).collect()
}

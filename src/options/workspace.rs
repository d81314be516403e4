//! What the commands that visit a workspace's graph share.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use jibyard_installer::{Machine, Scripts};
use jibyard_meta::ReadOptions;
use jibyard_project::{
    Location,
    sources::PerforceOptions,
    workspace::{self, Context, GetOptions, Gotten, WorkspaceError},
};
use jibyard_resolver::{Follow, ResolveError};

use crate::{
    archives::supply::Supply,
    failure::{Failure, Outcome},
    home::home,
    locations::{by_name, location, refuse_name},
    machine::machine,
    options::{
        kinds::KindArgs,
        pakfiles::{self, PakfileArgs},
        prefix::note_waiting,
        resolve::ResolveArgs,
        sources::SourceArgs,
    },
    ui,
};

#[derive(clap::Args)]
pub(crate) struct GraphArgs {
    /// A package's folder, a published name with a constraint if need be, or a location such as git+https://host/app.git@v1.2.0
    #[arg(value_name = "LOCATION", default_value = ".")]
    location: PathBuf,
    /// Use this for a dependency, by its name or label: greet=../greet
    #[arg(long = "swap", value_name = "NAME=LOCATION", value_parser = swap)]
    swaps: Vec<(String, Location)>,
    #[command(flatten)]
    fetch: SourceArgs,
    #[command(flatten)]
    pub(crate) resolve: ResolveArgs,
    #[command(flatten)]
    pub(crate) kinds: KindArgs,
    #[command(flatten)]
    pakfiles: PakfileArgs,
}

#[derive(clap::Args)]
pub(crate) struct GetArgs {
    #[command(flatten)]
    pub(crate) graph: GraphArgs,
    /// The workspace [default: a local package's own folder, else ./NAME]
    #[arg(long, value_name = "DIR")]
    into: Option<PathBuf>,
    /// Use local dependencies where they are, and copy none
    #[arg(long)]
    reference: bool,
    /// Fail if jib.lock would change
    #[arg(long)]
    locked: bool,
    /// Make this dependency a real checkout to edit and commit from, now and in later runs
    #[arg(long, value_name = "NAME")]
    editable: Vec<String>,
    /// Go back to a copy of this dependency, and leave its checkout where it is
    #[arg(long, value_name = "NAME")]
    no_editable: Vec<String>,
    /// Sync p4:// packages into the client's view, now and in later runs; FLAGS such as `np` go to `p4 sync`
    #[arg(long, value_name = "FLAGS", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    p4_sync: Vec<String>,
    /// Go back to copies of p4:// packages
    #[arg(long, conflicts_with = "p4_sync")]
    no_p4_sync: bool,
    #[command(flatten)]
    client: ClientArgs,
}

/// How packages are added to the view of a Perforce client.
#[derive(clap::Args)]
pub(crate) struct ClientArgs {
    /// Put what the Perforce view lacks at pkg/NAME, and not at pakman/DEPOT/PATH
    #[arg(long)]
    mapshort: bool,
    /// Go on if the Perforce view leaves out or moves a part of a package
    #[arg(long)]
    force: bool,
}

impl ClientArgs {
    /// With `sync_flags`, even empty ones, packages belong in the client.
    pub(crate) fn options(&self, sync_flags: Option<&str>) -> PerforceOptions {
        let mut options = PerforceOptions::default();
        options.sync = sync_flags.is_some();
        options.sync_flags = sync_flags.unwrap_or_default().to_owned();
        options.force = self.force;
        if self.mapshort {
            options.mapping = Some(Arc::new(|root| Ok(Some(PerforceOptions::map_short(root)))));
        }
        options
    }
}

fn swap(text: &str) -> Result<(String, Location), String> {
    let parts = text.split_once('=').filter(|(name, at)| !name.is_empty() && !at.is_empty());
    let (name, at) = parts.ok_or("write it as NAME=LOCATION")?;
    Ok((name.to_owned(), at.parse::<Location>().map_err(|cause| cause.to_string())?))
}

impl GraphArgs {
    fn top(&self) -> Outcome<Location> {
        if !self.resolve.names_archives() && home()?.remotes().load()?.is_empty() {
            refuse_name(&self.location, |_| "for a published package, pass `--repo`, or run `jib remote add`".into())?;
        }
        by_name(&self.location)?.map_or_else(|| location(&self.location), Ok)
    }

    /// Does `job`. The archives are opened only once the locations have proved not to be enough.
    pub(crate) fn visit<T>(
        &self,
        scripts: Scripts,
        job: impl Fn(&Context<'_>, &Location) -> Result<T, WorkspaceError>,
    ) -> Outcome<T> {
        self.visit_with(&PerforceOptions::default(), scripts, job)
    }

    /// The same, with what the command line says about Perforce clients.
    pub(crate) fn visit_with<T>(
        &self,
        perforce: &PerforceOptions,
        scripts: Scripts,
        job: impl Fn(&Context<'_>, &Location) -> Result<T, WorkspaceError>,
    ) -> Outcome<T> {
        let pakfiles = self.pakfiles.load(scripts)?;
        let mut perforce = perforce.clone();
        pakfiles.configure(&mut perforce);
        let sources = self.fetch.sources_with(self.resolve.is_offline(), &ReadOptions::default(), perforce)?;
        let (at, kinds) = (self.top()?, self.kinds.load()?);
        let downloads = home()?.cache.join("packages");
        let attempt = |supply: &Supply, host: &Machine| {
            let mut context = Context::new(&sources, host, &kinds, downloads.clone());
            (context.request, context.archives) = (supply.request(), supply.generations().collect());
            (context.swaps, context.refresh) = (&self.swaps, self.fetch.refresh);
            context.waiting = &|holder| note_waiting("workspace", holder);
            context.pakfiles = pakfiles.clone();
            let done = job(&context, &at);
            pakfiles::report(&pakfiles);
            done
        };
        let is_unmet = |error: &WorkspaceError| matches!(error, WorkspaceError::Resolve(ResolveError::NoPlan { .. }));
        if self.resolve.follow() <= Follow::Depends && !self.resolve.names_archives() {
            match attempt(&self.resolve.without_archives()?, &machine(&[])?) {
                Err(error) if is_unmet(&error) => {}
                done => return Ok(done?),
            }
        }
        let supply = self.resolve.open_if_any()?;
        attempt(&supply, &machine(&[])?).map_err(|error| match supply.generations().next() {
            None if is_unmet(&error) => Failure::no(format_args!(
                "{error}\nhint: there is no archive to look in; pass `--repo`, or name a place under `Locations`"
            )),
            _ => error.into(),
        })
    }
}

impl GetArgs {
    /// Makes the workspace, and says what changed.
    pub(crate) fn get(&self, scripts: Scripts) -> Outcome<Gotten> {
        let mut options = GetOptions::default();
        (options.into, options.reference) = (self.into.clone(), self.reference);
        (options.locked, options.no_scripts) = (self.locked, matches!(scripts, Scripts::Skip));
        options.no_p4_sync = self.no_p4_sync;
        options.editable.clone_from(&self.editable);
        options.no_editable.clone_from(&self.no_editable);
        let sync_flags = (!self.p4_sync.is_empty()).then(|| self.p4_sync.concat());
        let perforce = self.client.options(sync_flags.as_deref());
        let gotten = self.graph.visit_with(&perforce, scripts, |context, at| workspace::get(context, at, &options))?;
        for (package, folder) in &gotten.fetched {
            ui::note(format_args!("fetched {package} into {}", from_here(&gotten.workspace.join(folder))));
        }
        for folder in &gotten.removed {
            ui::note(format_args!("removed {}", from_here(&gotten.workspace.join(folder))));
        }
        gotten.warnings.iter().for_each(ui::warning);
        gotten.messages.iter().for_each(ui::note);
        Ok(gotten)
    }
}

/// `path` as short as the current folder allows.
pub(crate) fn from_here(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let text = path.strip_prefix(here).unwrap_or(path).components().as_path().display().to_string();
    if text.is_empty() { ".".into() } else { text }
}

//! What the commands that visit a workspace's graph share.

use std::path::{Path, PathBuf};

use jibyard_installer::{Machine, Scripts};
use jibyard_meta::ReadOptions;
use jibyard_project::{
    Location,
    workspace::{self, Context, GetOptions, Gotten, WorkspaceError},
};
use jibyard_resolver::{Follow, ResolveError};

use crate::{
    archives::supply::Supply,
    failure::{Failure, Outcome},
    home::home,
    locations::{by_name, location, refuse_name},
    machine::machine,
    options::{kinds::KindArgs, prefix::note_waiting, resolve::ResolveArgs, sources::SourceArgs},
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
    kinds: KindArgs,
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
    pub(crate) fn visit<T>(&self, job: impl Fn(&Context<'_>, &Location) -> Result<T, WorkspaceError>) -> Outcome<T> {
        let sources = self.fetch.sources(self.resolve.is_offline(), &ReadOptions::default())?;
        let (at, kinds) = (self.top()?, self.kinds.load()?);
        let downloads = home()?.cache.join("packages");
        let attempt = |supply: &Supply, host: &Machine| {
            let mut context = Context::new(&sources, host, &kinds, downloads.clone());
            (context.request, context.archives) = (supply.request(), supply.generations().collect());
            (context.swaps, context.refresh) = (&self.swaps, self.fetch.refresh);
            context.waiting = &|holder| note_waiting("workspace", holder);
            job(&context, &at)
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
        let gotten = self.graph.visit(|context, at| workspace::get(context, at, &options))?;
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

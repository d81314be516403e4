//! `jib publish`: add packages to an archive.

mod gather;
mod invitation;

use std::path::{Path, PathBuf};

use jibyard_indexer::{IndexError, PublishOptions, Report, publish};
use jibyard_project::Location;

use self::gather::Gathering;
use crate::{
    failure::Outcome,
    fetching::Fetcher,
    locations::{elsewhere, location},
    options::{pack::PackArgs, settings::SettingArgs, sources::SourceArgs, write::CheckedWriteArgs},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Source folders, .jib files, releases such as wheels and crates, folders to search for them, and
    /// locations such as git+https://host/lib.git@v1.2.0
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    checked: CheckedWriteArgs,
    /// The root key of a new archive [default: --key, else keys/root in JIB_HOME]
    #[arg(long, value_name = "FILE")]
    root_key: Option<PathBuf>,
    /// Publish every release tag of each SOURCE
    #[arg(long)]
    all_tags: bool,
    #[command(flatten)]
    fetch: SourceArgs,
    /// Publish the good packages even if some are refused
    #[arg(long)]
    skip_invalid: bool,
    /// Write again every damaged index, and every damaged pool file that is among the sources; mend modes and owners
    #[arg(long)]
    repair: bool,
    #[command(flatten)]
    pack: PackArgs,
    #[command(flatten)]
    settings: SettingArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    let mut publishing = Publishing::new(&args)?;
    let mut locations = Vec::new();
    for typed in &args.sources {
        match location_of(typed, &args)? {
            Some(location) => locations.push(location),
            None => publishing.paths.push(typed.clone()),
        }
    }
    publishing.fetch(&locations)?;
    let report = publishing.finish()?;

    report.left_out.iter().for_each(|left_out| ui::warning(format_args!("left out {left_out}")));
    report.skipped.iter().for_each(|rejection| ui::warning(format_args!("skipped {rejection}")));
    if args.sources.is_empty() && jibyard_archive::is_package_folder(".".as_ref()) {
        ui::note("no SOURCE was named, so the package in this folder is left out\nhint: `jib publish .` publishes it");
    }
    args.checked.write.print(&report)?;
    if args.checked.write.json || args.checked.write.dry_run {
        Ok(())
    } else {
        invitation::print(&report, &args.checked.write)
    }
}

/// The location that `typed` is, unless it is a path that can be published as it stands.
fn location_of(typed: &Path, args: &Args) -> Outcome<Option<Location>> {
    if args.all_tags {
        return location(typed).map(Some);
    }
    // A file is not opened here, since the archive may know it by its hash. And a copy that a repair draws on need not
    // be whole or current.
    if typed.is_file() || (args.repair && typed.is_dir()) {
        return Ok(None);
    }
    elsewhere(typed)
}

/// One run's sources, as they are brought to hand.
struct Publishing<'a> {
    args: &'a Args,
    /// Its `provenance` lists what was fetched.
    options: PublishOptions,
    /// The sources that needed no fetching.
    paths: Vec<PathBuf>,
    /// These hold the fetched files.
    fetchers: Vec<Fetcher>,
}

impl<'a> Publishing<'a> {
    fn new(args: &'a Args) -> Outcome<Self> {
        let mut options = PublishOptions::default();
        options.pack = args.pack.options();
        options.settings = args.settings.changes()?;
        options.templates = args.settings.templates()?;
        options.skip_invalid = args.skip_invalid;
        options.repair = args.repair;
        options.check = Some(|package| jibyard_project::workspace::check(package).map_err(|cause| cause.to_string()));
        options.hands_back_packed_folders = true;
        Ok(Self { args, options, paths: Vec::new(), fetchers: Vec::new() })
    }

    fn fetch(&mut self, locations: &[Location]) -> Outcome {
        if locations.is_empty() {
            return Ok(());
        }
        let read = &self.options.pack.read;
        let fetcher = Fetcher::new(self.args.fetch.sources(false, read)?)?;
        let mut gathering =
            Gathering { fetcher: &fetcher, read, all_tags: self.args.all_tags, found: &mut self.options.provenance };
        locations.iter().try_for_each(|at| gathering.add(at))?;
        self.fetchers.push(fetcher);
        Ok(())
    }

    /// Publishes all. Files that turn out to be tarballs of source folders are unpacked, and then it is tried again.
    fn finish(mut self) -> Outcome<Report> {
        loop {
            let fetched = self.options.provenance.keys();
            let sources: Vec<_> = self.paths.iter().chain(fetched).cloned().collect();
            let attempt = self.args.checked.change(self.args.root_key.as_ref(), |archive| {
                match publish(archive, &sources, &self.options) {
                    Err(IndexError::PackedFolders(files)) => Ok(Err(files)),
                    outcome => outcome.map(Ok),
                }
            })?;
            let tarballs = match attempt {
                Ok(report) => return Ok(report),
                Err(tarballs) => tarballs,
            };

            // So this is the last round but one.
            self.options.hands_back_packed_folders = false;
            self.paths.retain(|path| !tarballs.contains(path));
            let locations: Vec<_> = tarballs.iter().map(|file| Location::of_path(file)).collect();
            self.fetch(&locations)?;
        }
    }
}

//! `jib publish`: add packages to an archive.

mod gather;
mod invitation;

use std::path::PathBuf;

use jibyard_indexer::{PublishOptions, publish};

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
    let mut options = PublishOptions::default();
    (options.pack, options.settings) = (args.pack.options(), args.settings.changes()?);
    (options.skip_invalid, options.repair) = (args.skip_invalid, args.repair);
    options.templates = args.settings.templates()?;
    options.check = Some(|package| jibyard_project::workspace::check(package).map_err(|cause| cause.to_string()));
    // Telling a tarball of a package folder from a release takes a look inside.
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let places = jibyard_store::in_parallel(cores, &args.sources, |typed| match typed {
        _ if args.all_tags => location(typed).map(Some),
        // A copy that a repair draws on need not be whole or current.
        _ if args.repair && typed.is_dir() => Ok(None),
        _ => elsewhere(typed),
    })?;
    let mut paths: Vec<_> =
        args.sources.iter().zip(&places).filter(|(_, at)| at.is_none()).map(|it| it.0.clone()).collect();
    let locations: Vec<_> = places.into_iter().flatten().collect();
    let read = &options.pack.read;
    let fetcher = (!locations.is_empty()).then(|| Fetcher::new(args.fetch.sources(false, read)?)).transpose()?;
    if let Some(fetcher) = &fetcher {
        let mut gathering = Gathering { fetcher, read, all_tags: args.all_tags, found: &mut options.provenance };
        locations.iter().try_for_each(|at| gathering.add(at))?;
    }
    paths.extend(options.provenance.keys().cloned());
    let report = args.checked.change(args.root_key.as_ref(), |archive| publish(archive, &paths, &options))?;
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

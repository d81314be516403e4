//! `jib install`: put packages, and what they need, into a prefix.

use std::{
    collections::HashSet,
    env,
    path::{Path, PathBuf},
};

use jibyard_archive::{Folder, PackOptions, is_package_folder};
use jibyard_catalog::read_file;
use jibyard_installer::{Installed, Prefixes};
use jibyard_meta::{Record, RelationKind};
use jibyard_resolver::{Origin, Plan, Supplier};

use crate::{
    failure::Outcome,
    fetching::Fetcher,
    locations::{elsewhere, is_address, is_path},
    options::{
        change::ChangeArgs, kinds::KindArgs, lock::LockArgs, resolve::ResolveArgs, sources::SourceArgs,
        system::SystemSpec,
    },
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A name with an optional constraint, a .jib file or release, a source folder such as ./foo, or a location
    #[arg(value_name = "SPEC", required_unless_present = "locked")]
    specs: Vec<String>,
    #[command(flatten)]
    change: ChangeArgs,
    #[command(flatten)]
    resolve: ResolveArgs,
    #[command(flatten)]
    lock: LockArgs,
    #[command(flatten)]
    fetch: SourceArgs,
    #[command(flatten)]
    kinds: KindArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    args.change.prefix.required()?;
    let (paths, names): (Vec<_>, Vec<_>) =
        args.specs.iter().partition(|text| !SystemSpec::is_one(text) && (is_path(text) || is_address(text)));
    let scratch = tempfile::tempdir()?;
    let (mut files, mut fetcher) = (Vec::new(), None);
    for (index, typed) in paths.iter().map(Path::new).enumerate() {
        let path = match (elsewhere(typed)?, &fetcher) {
            (None, _) => typed.to_owned(),
            (Some(at), Some(fetcher)) => Fetcher::package(fetcher, &at)?,
            (Some(at), None) => fetcher
                .insert(Fetcher::new(args.fetch.sources(args.resolve.is_offline(), &Default::default())?)?)
                .package(&at)?,
        };
        files.push(packed(&path, scratch.path(), index)?);
    }
    let records: Vec<_> = files.iter().map(|file| read_file(file)).collect::<Result<_, _>>()?;
    let wants_archives = !names.is_empty() || args.lock.locked || args.resolve.names_archives();
    let supply = match wants_archives || records.iter().any(has_needs) {
        true => args.resolve.open_if_any(),
        // A remote that is down need not be in the way.
        false => args.resolve.without_archives(),
    }?;
    let machine = args.change.machine()?;
    let mut request = supply.request();
    request.files = records;

    let mut change = args.change.begin(&machine)?;
    request.files.iter().try_for_each(|record| change.check_content(record))?;
    Installed::declare(change.packages(), &mut request);
    supply.ask(&mut request, &names)?;
    let (plan, lock) = args.lock.resolve(&mut request, &machine).inspect_err(|_| {
        if let Some(folder) = names.iter().find(|name| is_package_folder(name.as_ref())) {
            ui::warning(format_args!("`{folder}` is read as a name; for the folder, write ./{folder}"));
        } else if request.archives.is_empty() {
            ui::warning("there is no archive to look in\nhint: pass `--repo`, or run `jib remote add`");
        }
    })?;
    change.install(&plan)?;
    for supplier in plan.requested.iter().flatten() {
        match supplier {
            Supplier::Step(place) if matches!(plan.steps[*place].origin, Origin::Installed(_)) => {
                let it = &plan.steps[*place].record.metadata;
                ui::note(format_args!("{} is already installed", it.label()));
            }
            Supplier::Step(_) => {}
            Supplier::System(dependency, place) if place.is_empty() => {
                ui::note(format_args!("the system has {dependency}"))
            }
            Supplier::System(dependency, place) => ui::note(format_args!("the system has {dependency}: {place}")),
        }
    }
    let prefix = args.change.prefix.required()?.swap_remove(0);
    let had_commands = prefix.join("bin").exists();
    args.change.finish(change, Some(&supply), &files, &args.kinds)?;
    if !args.change.dry_run {
        lock.save()?;
        note_inactive(&plan, &args.change.prefix.open()?);
    }
    if !had_commands {
        point_at_commands(&prefix);
    }
    Ok(())
}

fn has_needs(record: &Record) -> bool {
    let kinds = [RelationKind::Depends, RelationKind::BuildDepends, RelationKind::Recommends, RelationKind::Suggests];
    kinds.into_iter().any(|kind| !record.metadata.relations(kind).is_empty())
}

/// Whoever asks for an older version expects its commands.
fn note_inactive(plan: &Plan, prefixes: &Prefixes) {
    let requested = plan.requested.iter().flatten().filter_map(|supplier| match supplier {
        Supplier::Step(place) => Some(plan.steps[*place].record.metadata.identity()),
        Supplier::System(..) => None,
    });
    let requested: HashSet<_> = requested.collect();
    for package in prefixes.installed().iter().filter(|it| it.layer == 0 && !it.is_active && !it.offers.is_empty()) {
        let it = package.metadata();
        if requested.contains(it.identity()) {
            let spec = format!("{} == {}", it.shown_name(), it.shown_version());
            ui::note(format_args!(
                "the commands lead to another version than {}\nhint: `jib alternatives --pin {}` changes that",
                it.label(),
                ui::quote(&spec)
            ));
        }
    }
}

fn point_at_commands(prefix: &Path) {
    let Ok(bin) = prefix.join("bin").canonicalize() else { return };
    if !env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|it| it.canonicalize().is_ok_and(|it| it == bin))
    {
        ui::note(format_args!(
            "`{}` is not on PATH\nhint: `eval \"$(jib env --prefix {})\"` puts it there",
            bin.display(),
            ui::quote(&prefix.to_string_lossy())
        ));
    }
}

/// `path` itself, or for a source folder a file in `scratch`.
fn packed(path: &Path, scratch: &Path, index: usize) -> Outcome<PathBuf> {
    if !path.is_dir() {
        return Ok(path.to_owned());
    }
    let folder = Folder::scan(path, &PackOptions::default())?;
    folder.warnings().iter().for_each(ui::warning);
    let packed = scratch.join(format!("{index}.jib"));
    let mut file = fs_err::File::options().read(true).write(true).create_new(true).open(&packed)?;
    folder.write(file.file_mut(), None)?;
    Ok(packed)
}

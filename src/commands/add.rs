//! `jib add`: record a dependency in a package's `META.info`.

use std::path::{Path, PathBuf};

use jibyard_archive::{Folder, PackOptions};
use jibyard_installer::Machine;
use jibyard_meta::{
    Constraint, Dependency, ReadOptions, Relation, RelationKind, Version,
    scan::{set_location, set_relation},
};
use jibyard_project::{Location, path_between};
use jibyard_resolver::{Follow, Supplier, resolve};
use jibyard_store::replace_file;

use crate::{
    archives::{Archives, supply::Supply},
    failure::{Failure, Outcome},
    locations::{is_address, is_path, location},
    machine::machine,
    options::{read::ReadArgs, sources::SourceArgs},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A name with an optional constraint, or a location such as ../foo
    #[arg(value_name = "SPEC", required = true)]
    specs: Vec<String>,
    /// The folder of the package that needs it
    #[arg(long, value_name = "DIR", default_value = ".")]
    to: PathBuf,
    /// It is needed only for building
    #[arg(long)]
    build: bool,
    /// The label of a location [default: the name of its package]
    #[arg(long)]
    label: Option<String>,
    /// Record it as it is typed, without looking for it
    #[arg(long)]
    unchecked: bool,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    fetch: SourceArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    let (located, named): (Vec<_>, Vec<_>) = args.specs.iter().partition(|text| is_path(text) || is_address(text));
    if args.label.is_some() && located.len() != 1 {
        return Err(Failure::error("`--label` is for exactly one location"));
    }
    if args.build && !located.is_empty() {
        return Err(Failure::error("`--build` is for names: every location is needed for building"));
    }
    let folder = Folder::scan(&args.to, &PackOptions::default())?;
    if folder.is_native() {
        // A key in META.info would replace the manifest's whole list, and then go stale.
        return Err(Failure::error(format_args!(
            "`{}` has a manifest of its own\nhint: add the dependency there",
            args.to.display()
        )));
    }

    let path = folder.meta_info_path();
    let origin = path.to_string_lossy();
    let old = fs_err::read(path)?;
    let mut new = old.clone();
    let mut recorded = Vec::new();
    for relation in relations(&args, &named)? {
        if relation.dependencies().any(|dependency| &dependency.name == folder.metadata().name()) {
            return Err(Failure::error(format_args!("`{relation}` names the package itself")));
        }
        let kind = if args.build { RelationKind::BuildDepends } else { RelationKind::Depends };
        new = set_relation(&new, &origin, kind, &relation)?;
        recorded.push(format!("`{relation}` under {}", kind.key()));
    }
    for typed in located {
        let (label, written) = entry(&args, typed)?;
        new = set_location(&new, &origin, &label, &written)?;
        recorded.push(format!("`{label}: {written}` under Locations"));
    }

    if new != old {
        replace_file(path, &new, 0o666)
            .map_err(|cause| Failure::error(format_args!("cannot write `{origin}`: {cause}")))?;
    }
    let has = if new == old { "already has" } else { "now has" };
    ui::note(format_args!("`{origin}` {has} {}", recorded.join(", ")));
    Ok(())
}

/// What to record for each of `specs`.
fn relations(args: &Args, specs: &[&String]) -> Outcome<Vec<Relation>> {
    let archives = if args.unchecked || specs.is_empty() { Archives(Vec::new()) } else { args.read.open_if_any()? };
    let has_archives = !archives.0.is_empty();
    let supply = Supply::around(archives, args.read.offline, Follow::None, Default::default())?;
    let machine = has_archives.then(|| machine(&[])).transpose()?;
    let mut relations = Vec::new();
    for spec in specs {
        let typed = supply.spec(spec, &[])?;
        if !has_archives && !args.unchecked {
            ui::warning(format_args!("there is no archive to look `{typed}` up in, so it is recorded as it is typed"));
        }
        relations.push(match &machine {
            Some(machine) => looked_up(&supply, machine, typed)?,
            None => typed,
        });
    }
    Ok(relations)
}

/// Fails if nothing meets `typed`. A bare name gets a constraint, from the version that would be installed now.
fn looked_up(supply: &Supply, machine: &Machine, typed: Relation) -> Outcome<Relation> {
    let mut request = supply.request();
    request.wanted.push(typed.clone());
    let plan = resolve(&request, machine).map_err(|cause| match Failure::from(cause) {
        Failure::No(cause) => Failure::no(format_args!("{cause}\nhint: `--unchecked` records it all the same")),
        failure => failure,
    })?;

    let Relation::One(Dependency { name, constraint: None, .. }) = &typed else { return Ok(typed) };
    let Some(Supplier::Step(step)) = plan.requested.iter().flatten().next() else { return Ok(typed) };
    let chosen = &plan.steps[*step].record.metadata;
    // The version of a package that only provides the name says nothing of that name's.
    let constraint = compatible_with(chosen.version()).filter(|_| chosen.name() == name);
    Ok(Relation::One(Dependency::new(name.clone(), constraint)))
}

/// `^VERSION` or, for a version of a form that has no such range, `>= VERSION`.
fn compatible_with(version: &Version) -> Option<Constraint> {
    let spellings = [format!("^{version}"), format!(">= {version}")];
    spellings.iter().filter_map(|text| text.parse::<Constraint>().ok()).find(|constraint| constraint.matches(version))
}

/// The label of the location `typed`, and how the package must spell it.
fn entry(args: &Args, typed: &str) -> Outcome<(String, String)> {
    let at = location(Path::new(typed))?;
    let mut label = args.label.clone();
    if !args.unchecked {
        let found = args.fetch.sources(args.read.offline, &ReadOptions::default())?.resolve(&at)?;
        label = label.or(found.metadata.map(|metadata| metadata.name().to_string()));
    }
    let label = label.ok_or_else(|| {
        Failure::error(format_args!("the name of a package at `{at}` is not known\nhint: choose one with `--label`"))
    })?;
    if label.is_empty() || !label.chars().all(|c| c.is_ascii_alphanumeric() || "-_.+".contains(c)) {
        return Err(Failure::error("a label has only letters, digits and `-_.+`"));
    }
    Ok((label, seen_from(&args.to, &at)?))
}

/// A relative path is typed from the current folder, and read from the package's. A location shows no credentials.
fn seen_from(package: &Path, at: &Location) -> Outcome<String> {
    let text = at.to_string();
    let Some(path) = at.local_path().filter(|path| path.is_relative()) else { return Ok(text) };
    let package = fs_err::canonicalize(package)?;
    let here = fs_err::canonicalize(".")?;
    if package == here {
        return Ok(text);
    }

    let mut relative = path_between(&package, &fs_err::canonicalize(path)?);
    if !relative.starts_with("..") {
        relative = Path::new(".").join(relative);
    }
    let typed_path = Location::of_path(path).to_string();
    Ok(text.replacen(&typed_path, &Location::of_path(&relative).to_string(), 1))
}

//! `jib env`: prints the search paths that lead to installed packages.

use std::{cmp::Reverse, collections::HashSet, env};

use jibyard_installer::{Installed, Machine, Prefixes};
use jibyard_meta::native::Spec;
use jibyard_project::{BuildError, Surroundings};
use jibyard_resolver::meets;
use serde_json::Map;

use crate::{
    failure::{Failure, Outcome},
    machine::machine,
    options::prefix::{PrefixArgs, wanted},
    ui::{self, Out},
};

#[derive(clap::Args)]
#[command(after_help = "To use it: eval \"$(jib env --prefix DIR)\"")]
pub(crate) struct Args {
    /// Only these packages, and what they use [default: one version of every name]
    #[arg(value_name = "SPEC")]
    specs: Vec<Spec>,
    #[command(flatten)]
    prefixes: PrefixArgs,
    /// Print a line of JSON with the value of each variable
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let prefixes = args.prefixes.open()?;
    let mut packages = ranked(&prefixes, &machine(&args.prefixes.paths())?)?;
    if !args.specs.is_empty() {
        let specs = wanted(&args.specs, prefixes.installed());
        let find = |spec| {
            let found = packages.iter().find(|package| meets(package.metadata(), spec));
            found
                .copied()
                .ok_or_else(|| Failure::no(format_args!("`{spec}` is not installed, or the policy refuses it")))
        };
        let roots = specs.iter().map(find).collect::<Outcome<Vec<_>>>()?;
        packages = roots.iter().copied().chain(roots.iter().flat_map(|root| prefixes.closure(root))).collect();
    }
    let (mut surroundings, mut names) = (Surroundings::default(), HashSet::new());
    for package in packages.iter().filter(|package| names.insert(package.metadata().name())) {
        surroundings.add_package(package.metadata(), &package.folder);
    }
    if let Some((folder, separator)) = surroundings.unlistable() {
        return Err(BuildError::Unlistable(folder.to_owned(), separator).into());
    }

    let mut values = Map::new();
    for mut path in surroundings.search_paths() {
        // A prefix's own links follow the alternatives, and give each command the versions that it was installed with.
        let linked: &[&str] = match path.variable {
            "PATH" if args.specs.is_empty() => &["bin"],
            "MANPATH" if args.specs.is_empty() => &["share/man", "man"],
            _ => &[],
        };
        let linked = prefixes.roots().flat_map(|root| linked.iter().map(|inner| root.join(inner)));
        let linked: Vec<_> = linked.filter(|folder| folder.is_dir()).collect();
        if !linked.is_empty() {
            path.folders = &linked;
        }
        let value = path.before(env::var_os(path.variable).as_deref()).into_string();
        let value =
            value.map_err(|_| Failure::error(format_args!("{} has a folder that is not UTF-8", path.variable)))?;
        values.insert(path.variable.into(), value.into());
    }
    let mut out = Out::new();
    if args.json {
        out.json(&values)?;
    } else {
        for (variable, value) in &values {
            out.line(format_args!("export {variable}={}", ui::quote(value.as_str().unwrap_or_default())))?;
        }
    }
    out.finish()
}

/// The packages that the policy admits, the first to be searched first.
fn ranked<'a>(prefixes: &'a Prefixes, machine: &Machine) -> Outcome<Vec<&'a Installed>> {
    let mut found = Vec::new();
    for package in prefixes.installed() {
        let (metadata, standing) = (package.metadata(), machine.standing(package.metadata())?);
        // Names go backwards, so that Foo-Bar, and not Foo, supplies a Foo::Bar that both hold.
        let choice = (package.layer, !package.is_pinned, Reverse(standing.preference), Reverse(metadata.name()));
        let version = (!package.is_active, metadata.version().is_prerelease(), Reverse(metadata.version()));
        found.extend(standing.veto.is_none().then_some(((choice, version), package)));
    }
    found.sort_by_key(|(rank, _)| *rank);
    Ok(found.into_iter().map(|(_, package)| package).collect())
}

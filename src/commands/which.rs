//! `jib which`: says which installed package supplies a module.

use std::{cmp::Reverse, path::PathBuf};

use jibyard_installer::Installed;
use jibyard_meta::Dependency;
use jibyard_meta::native::Spec;
use jibyard_resolver::meets;

use crate::{
    failure::{Failure, Outcome},
    machine::machine,
    options::prefix::{PrefixArgs, wanted},
    ui::Out,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A module, header or command, such as Foo::Bar
    module: String,
    /// Look only in this package: a name, with or without its prefix, and an optional constraint
    #[arg(long, value_name = "PACKAGE")]
    from: Option<Spec>,
    #[command(flatten)]
    prefixes: PrefixArgs,
    /// Print a line of JSON for the package: its record, with `Folder` and `Path`
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let (prefixes, machine) = (args.prefixes.open()?, machine(&args.prefixes.paths())?);
    let (module, mut found, mut refused) = (args.module.trim(), Vec::new(), String::new());
    let namesake = module.replace("::", "-");
    let from = wanted(args.from.as_slice(), prefixes.installed()).pop();
    for package in prefixes.installed().iter().filter(|it| from.as_ref().is_none_or(|from| is_named(it, from))) {
        let (metadata, file) = (package.metadata(), file_of(package, module));
        if file.is_none() && !metadata.values("Contains").contains(&module) {
            continue;
        }
        let standing = machine.standing(metadata)?;
        if let Some(veto) = standing.veto {
            refused += &format!("\n  {} {veto}", package.label());
            continue;
        }
        let place = (!metadata.module().eq_ignore_ascii_case(&namesake), package.layer);
        let version = (!package.is_active, metadata.version().is_prerelease(), Reverse(metadata.version()));
        found.push(Supplier { package, file, place, preference: standing.preference, version });
    }
    found.sort_by_key(|it| (it.place, !it.package.is_pinned, Reverse(it.preference), it.version));
    let mut names = std::collections::HashSet::new();
    found.retain(|it| names.insert(it.package.metadata().name()));
    found.sort_by_key(Supplier::rank);
    match found.as_slice() {
        [] => {
            let from = args.from.map(|from| format!(" called `{from}`")).unwrap_or_default();
            let usable = if refused.is_empty() { "installed" } else { "usable" };
            Err(Failure::no(format_args!("no {usable} package{from} supplies `{module}`{refused}")))
        }
        [best, next, ..] if best.rank() == next.rank() => {
            let tied = found.iter().take_while(|it| it.rank() == best.rank());
            let tied: String = tied.map(|it| format!("\n  {}", it.package.label())).collect();
            Err(Failure::error(format_args!(
                "`{module}` is ambiguous: these packages supply it{tied}\nhint: choose one with `--from PACKAGE`, or \
                 `prefer` one in the policy"
            )))
        }
        [best, ..] => print(best, args.json),
    }
}

struct Supplier<'a> {
    package: &'a Installed,
    file: Option<PathBuf>,
    /// Whether it is named after something else, and its prefix's place in the stack.
    place: (bool, usize),
    preference: i64,
    /// Its rank among the versions of its name.
    version: (bool, bool, Reverse<&'a jibyard_meta::Version>),
}

impl Supplier<'_> {
    /// Among packages of different names, the lowest wins.
    fn rank(&self) -> ((bool, usize), Reverse<i64>) {
        (self.place, Reverse(self.preference))
    }
}

fn is_named(package: &Installed, from: &Dependency) -> bool {
    let metadata = package.metadata();
    let is_called = |name: &str| name.eq_ignore_ascii_case(from.name.as_str());
    meets(metadata, from)
        || ((is_called(metadata.module()) || is_called(&package.key()))
            && from.constraint.as_ref().is_none_or(|wanted| wanted.admits(metadata)))
}

fn file_of(package: &Installed, module: &str) -> Option<PathBuf> {
    let path = module.replace("::", "/");
    if path.split('/').any(|part| matches!(part, "" | "." | "..")) {
        return None;
    }
    let stems = [path.clone(), path.replace('.', "/")];
    let sources =
        stems.iter().flat_map(|stem| jibyard_ecosystems::code::MODULE_ENDINGS.map(|ending| format!("{stem}{ending}")));
    let libraries = sources.flat_map(|file| ["lib", "lib/perl5", "lib/node_modules"].map(|it| format!("{it}/{file}")));
    let plain = ["lib", "include", "bin"].map(|folder| format!("{folder}/{path}"));
    libraries.chain(plain).map(|file| package.folder.join(file)).find(|file| file.is_file())
}

fn print(Supplier { package, file, .. }: &Supplier, as_json: bool) -> Outcome {
    let mut out = Out::new();
    if as_json {
        let mut fields = package.record.to_fields();
        fields.insert("Folder".into(), package.folder.to_string_lossy().into());
        fields.extend(file.as_ref().map(|file| ("Path".into(), file.to_string_lossy().into())));
        out.json(&fields)?;
    } else {
        out.line(format_args!("{}\t{}", package.key(), file.as_ref().unwrap_or(&package.folder).display()))?;
    }
    out.finish()
}

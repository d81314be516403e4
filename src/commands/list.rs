//! `jib list`: what is installed.

use std::path::PathBuf;

use jibyard_installer::{Damage, Installed, Prefixes};
use jibyard_meta::native::Spec;
use serde_json::{Value, json};

use crate::{
    failure::{Failure, Outcome},
    options::prefix::{PrefixArgs, select, wanted},
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only the packages that are or provide one of these
    #[arg(value_name = "SPEC")]
    specs: Vec<Spec>,
    /// Show each package's files, and the links that lead to it
    #[arg(long)]
    files: bool,
    /// Show the files and links that have changed or gone, and exit 1 if there is one
    #[arg(long, conflicts_with = "files")]
    verify: bool,
    /// Print a line of JSON for each package: its record, with its state
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    prefix: PrefixArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    let prefixes = args.prefix.open()?;
    let packages = select(&prefixes, &wanted(&args.specs, prefixes.installed()))?;
    let (mut out, mut rows, mut damaged) = (Out::new(), Vec::new(), 0);
    for package in &packages {
        let root = prefixes.roots().nth(package.layer).map(PathBuf::from).unwrap_or_default();
        let links: Vec<_> = prefixes.links(package).into_iter().map(|link| root.join(link)).collect();
        let files = if args.files { prefixes.files(package)? } else { Vec::new() };
        let damage = if args.verify { prefixes.verify(package)? } else { Vec::new() };
        damaged += damage.len();
        if args.json {
            let mut fields = package.record.to_fields();
            let mut add = |key: &str, value: Value| fields.insert(key.into(), value);
            add("Folder", json!(package.folder));
            add("Requested", json!(package.is_requested));
            add("Active", json!(package.is_active));
            add("Pinned", json!(package.is_pinned));
            add("Uses", json!(package.uses));
            add("Links", json!(links));
            args.files.then(|| add("Files", json!(files)));
            let entry = |(path, kind): &(PathBuf, Damage)| json!({"Path": path, "State": word(*kind)});
            args.verify.then(|| add("Damage", damage.iter().map(entry).collect()));
            out.json(&fields)?;
        } else if args.verify {
            damage.iter().try_for_each(|(path, kind)| out.line(format_args!("{} {}", word(*kind), path.display())))?;
        } else if args.files {
            out.line(package.key())?;
            files.iter().try_for_each(|file| out.line(format_args!("  {}", file.display())))?;
            links.iter().try_for_each(|link| out.line(format_args!("  {} (link)", link.display())))?;
        } else {
            rows.push(row(&prefixes, package));
        }
    }
    if !rows.is_empty() {
        out.table(["NAME", "VERSION", "AUTHORITY", "STATE", "COMMANDS"], &rows)?;
    }
    out.finish()?;
    if damaged > 0 {
        return Err(Failure::no(format_args!("found {} changed or missing", ui::count(damaged, "file"))));
    }
    if packages.is_empty() {
        ui::note("nothing is installed");
    } else if args.verify {
        ui::note(format_args!("{} intact", ui::count(packages.len(), "package")));
    }
    Ok(())
}

fn word(damage: Damage) -> &'static str {
    match damage {
        Damage::Missing => "missing",
        Damage::Changed => "changed",
    }
}

fn row(prefixes: &Prefixes, package: &Installed) -> [String; 5] {
    let mut state = vec![if package.is_requested { "requested" } else { "dependency" }.to_owned()];
    state.extend(package.is_pinned.then(|| "pinned".into()));
    state.extend((!package.is_active).then(|| "inactive".into()));
    state.extend((package.layer > 0).then(|| format!("prefix {}", package.layer + 1)));
    let links = prefixes.links(package);
    let commands: Vec<_> = links.iter().filter_map(|link| link.as_str().strip_prefix("bin/")).collect();
    let it = package.metadata();
    [
        it.shown_name().into_owned(),
        it.shown_version().to_owned(),
        it.authority().to_string(),
        state.join(", "),
        commands.join(" "),
    ]
}

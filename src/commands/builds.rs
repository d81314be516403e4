//! `jib builds`: which configurations of a build farm a package selects.

use std::path::{Path, PathBuf};

use jibyard_meta::{
    Metadata, ReadOptions,
    builds::{read_configurations, selections},
    native::Spec,
};

use crate::{
    archives::matches::Matches,
    failure::{Failure, Outcome},
    input, metadata,
    options::read::ReadArgs,
    ui::Out,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A package's folder, manifest or file, or a published name with a constraint if need be
    package: String,
    /// The configurations to choose from: a build2 buildtab, or a YAML list of name, target and classes
    #[arg(long, value_name = "FILE")]
    configs: PathBuf,
    #[command(flatten)]
    read: ReadArgs,
    /// The version of a package at hand whose manifest leaves it open
    #[arg(long)]
    version: Option<String>,
    /// Print a line of JSON for each configuration
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
#[serde(rename_all = "PascalCase")]
struct Verdict<'a> {
    config: &'a str,
    name: &'a str,
    target: &'a str,
    selected: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

pub(crate) fn run(args: Args) -> Outcome {
    let farm = read_configurations(&input::read(&args.configs)?, &args.configs.to_string_lossy())?;
    let package = package(&args)?;
    let selections = selections(&package.build_rules()).map_err(|error| Failure::from(error).within(&args.package))?;
    let mut verdicts = Vec::new();
    for (config, selection) in &selections {
        verdicts.extend(farm.iter().map(|it| {
            let reason = selection.exclusion(it);
            Verdict { config, name: it.name(), target: it.target(), selected: reason.is_none(), reason }
        }));
    }
    let mut out = Out::new();
    if args.json {
        verdicts.iter().try_for_each(|verdict| out.json(verdict))?;
    } else if selections.len() > 1 {
        out.table(["CONFIG", "NAME", "TARGET", "RESULT"], &verdicts.iter().map(Verdict::row).collect::<Vec<_>>())?;
    } else {
        let rows: Vec<_> = verdicts.iter().map(Verdict::row).map(|[_, rest @ ..]| rest).collect();
        out.table(["NAME", "TARGET", "RESULT"], &rows)?;
    }
    out.finish()?;
    if verdicts.iter().any(|verdict| verdict.selected) {
        return Ok(());
    }
    Err(Failure::no(format_args!("`{}` selects no configuration of {}", args.package, args.configs.display())))
}

fn package(args: &Args) -> Outcome<Metadata> {
    let path = Path::new(&args.package);
    if args.package.contains('/') || (path.exists() && !args.read.names_archives()) {
        let mut options = ReadOptions::default();
        (options.version, options.is_preview) = (args.version.clone(), true);
        return Ok(metadata::read(path, &options)?.0);
    }
    if args.version.is_some() {
        return Err(Failure::error("`--version` is for a package at hand\nhint: write 'NAME == VERSION'"));
    }
    let no_file = |failure: Failure| failure.within(format_args!("`{}` is taken as a published name", args.package));
    let spec: Spec = args.package.parse().map_err(|error| no_file(Failure::error(error)))?;
    let archives = args.read.open().map_err(no_file)?;
    Ok(Matches::find(&archives, &spec)?.best.metadata)
}

impl Verdict<'_> {
    fn row(&self) -> [String; 4] {
        let result = match self.reason {
            None => "selected".into(),
            Some(reason) if reason.starts_with("excluded by ") => reason.into(),
            Some(reason) => format!("excluded: {}", reason.replace('\n', " ")),
        };
        [self.config.into(), self.name.into(), self.target.into(), result]
    }
}

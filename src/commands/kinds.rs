//! `jib kinds`: the known kinds, and which of them a folder is of.

use std::path::{Path, PathBuf};

use jibyard_project::kinds::{Kind, Kinds};
use serde_json::json;

use crate::{
    failure::{Failure, Outcome},
    options::kinds::{KindArgs, named},
    ui::Out,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Say which kinds this folder is of, and why
    dir: Option<PathBuf>,
    /// Only this kind; with DIR, also say why it does not match
    #[arg(long, value_name = "NAME")]
    kind: Option<String>,
    /// Print the definitions, with all that they inherit
    #[arg(long, conflicts_with = "json")]
    dump: bool,
    #[command(flatten)]
    kinds: KindArgs,
    /// Print a line of JSON for each kind
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let (kinds, mut out) = (args.kinds.load()?, Out::new());
    args.dir.iter().try_for_each(|dir| fs_err::read_dir(dir).map(drop))?;
    let matching: Vec<_> = args.dir.iter().flat_map(|dir| kinds.matching(dir)).collect();
    let shown = match (&args.kind, &args.dir) {
        (Some(name), _) => vec![named(&kinds, name)?],
        (None, Some(_)) => matching.clone(),
        (None, None) => kinds.all().iter().collect(),
    };
    match &args.dir {
        _ if args.dump => shown.iter().try_for_each(|kind| out.line(format_args!("{kind}\n")))?,
        dir if args.json => shown.iter().try_for_each(|kind| out.json(&fields(&kinds, kind, dir.as_deref())))?,
        Some(dir) => shown.iter().try_for_each(|kind| explain(&mut out, &kinds, kind, dir))?,
        None => {
            let row = |kind: &&Kind| {
                [kind.name().into(), kind.predicates().collect::<Vec<_>>().join(", "), action_names(kind)]
            };
            out.table(["KIND", "PREDICATES", "ACTIONS"], &shown.iter().map(row).collect::<Vec<_>>())?;
        }
    }
    out.finish()?;
    match &args.dir {
        Some(dir) if !matching.iter().any(|kind| shown.iter().any(|other| other.name() == kind.name())) => {
            let dir = dir.display();
            Err(Failure::no(match args.kind {
                Some(name) => format!("the folder `{dir}` is not of the kind `{name}`"),
                None => format!(
                    "no kind matches the folder `{dir}`, so it is built only if its META.info has a `Build`\n\
                     hint: `jib kinds` lists what each kind looks for"
                ),
            }))
        }
        _ => Ok(()),
    }
}

fn action_names(kind: &Kind) -> String {
    kind.actions().keys().map(String::as_str).collect::<Vec<_>>().join(" ")
}

fn explain(out: &mut Out, kinds: &Kinds, kind: &Kind, dir: &Path) -> Outcome {
    out.line(format_args!("{} ({})", kind.name(), kind.place()))?;
    for (predicate, holds) in kinds.findings(kind, dir) {
        out.line(format_args!("  {} {predicate}", if holds { "yes" } else { "no " }))?;
    }
    out.line(format_args!("  actions: {}", action_names(kind)))
}

fn fields(kinds: &Kinds, kind: &Kind, dir: Option<&Path>) -> serde_json::Value {
    let predicates: Vec<_> = kind.predicates().collect();
    let mut fields =
        json!({"Kind": kind.name(), "Place": kind.place(), "Predicates": predicates, "Actions": kind.actions()});
    if let Some(dir) = dir {
        fields["Unmet"] =
            kinds.findings(kind, dir).into_iter().filter(|(_, holds)| !holds).map(|(text, _)| text).collect();
    }
    fields
}

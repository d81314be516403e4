//! `jib show`: all that an archive says of a package.

use jibyard_meta::native::Spec;
use serde_json::json;

use crate::{
    archives::matches::Matches,
    failure::{Failure, Outcome},
    options::read::ReadArgs,
    ui::{Out, fields},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A package's name, with a constraint if need be: 'p5-Foo < 2'
    #[arg(value_name = "SPEC")]
    spec: Spec,
    #[command(flatten)]
    read: ReadArgs,
    /// List the package's files
    #[arg(long, group = "form")]
    files: bool,
    /// Print the package's README
    #[arg(long, group = "form")]
    readme: bool,
    /// Print a line of JSON for each matching version, the best first; or for each file, or the README
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let archives = args.read.open()?;
    let Matches { generation, best, others, versions } = Matches::find(&archives, &args.spec)?;
    let mut out = Out::new();
    if args.files {
        let files = generation.texts(&best)?.files;
        if args.json {
            files.into_iter().try_for_each(|(path, size)| out.json(&json!({"Path": path, "Size": size})))?;
        } else {
            let rows: Vec<_> = files.into_iter().map(|(path, size)| [size.to_string(), path]).collect();
            out.table(["SIZE", "PATH"], &rows)?;
        }
    } else if args.readme {
        let missing = || Failure::no(format_args!("`{}` has no README", best.metadata.identity()));
        let text = generation.texts(&best)?.readme.ok_or_else(missing)?.text;
        if args.json { out.json(&json!({"Text": text})) } else { out.line(text.trim_end()) }?;
    } else if args.json {
        std::iter::once(&best).chain(&others).try_for_each(|record| out.json(record))?;
    } else {
        let mut fields = best.to_fields();
        fields::respell_relations(&mut fields, &best.metadata);
        fields::mark_conditions(&mut fields, &best.metadata);
        fields::shorten_build_values(&mut fields);
        if versions.len() > 1 {
            fields.insert("All versions".into(), versions.join(", ").into());
        }
        fields::print(&mut out, &fields)?;
    }
    out.finish()
}

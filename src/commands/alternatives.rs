//! `jib alternatives`: show and choose the version that a command or man page leads to.

use jibyard_installer::{Installed, Scripts};
use jibyard_meta::native::Spec;
use serde_json::json;

use crate::{
    failure::Outcome,
    machine::machine,
    options::{
        prefix::begin,
        prefix::{PrefixArgs, select, wanted},
    },
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Only the links of these packages
    #[arg(value_name = "NAME")]
    names: Vec<Spec>,
    /// Pin the active version, such as 'foo == 1.2'
    #[arg(long, value_name = "SPEC")]
    pin: Vec<Spec>,
    /// Leave the choice for this package to the policy again
    #[arg(long, value_name = "NAME")]
    unpin: Vec<Spec>,
    /// Print a line of JSON for each link
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    prefix: PrefixArgs,
}

pub(crate) fn run(args: Args) -> Outcome {
    if !args.pin.is_empty() || !args.unpin.is_empty() {
        let paths = args.prefix.required()?;
        let machine = machine(&paths)?;
        let mut change = begin(&paths, &machine)?;
        wanted(&args.unpin, change.packages()).iter().try_for_each(|spec| change.unpin(&spec.name))?;
        wanted(&args.pin, change.packages()).iter().try_for_each(|spec| change.pin(spec))?;
        change.commit(&[], Scripts::Skip)?;
    }
    let prefixes = args.prefix.open()?;
    let specs = wanted(&args.names, prefixes.installed());
    let (mut out, mut rows) = (Out::new(), Vec::new());
    for package in select(&prefixes, &specs)? {
        let mode = if package.is_pinned { "pinned" } else { "auto" };
        for link in prefixes.links(package) {
            let is_rival = |other: &&Installed| {
                other.layer == package.layer && other.folder != package.folder && other.offers.contains_key(link)
            };
            let others: Vec<_> = prefixes.installed().iter().filter(is_rival).map(Installed::key).collect();
            if args.json {
                let link = prefixes.roots().nth(package.layer).map(|root| root.join(link));
                out.json(
                    &json!({"Link": link, "Package": package.key(), "Pinned": package.is_pinned, "Others": others}),
                )?;
            } else {
                rows.push([link.to_string(), package.key(), mode.to_owned(), others.join(" ")]);
            }
        }
    }
    if !rows.is_empty() {
        out.table(["LINK", "ACTIVE", "MODE", "OTHERS"], &rows)?;
    } else if !args.json {
        ui::note("there are no links to commands or man pages");
    }
    out.finish()
}

//! `jib pull`: copy a location's content into a folder.

use std::path::{Path, PathBuf};

use jibyard_meta::{Metadata, ReadOptions};
use jibyard_project::sources::Resolved;

use crate::{
    failure::Outcome,
    locations::{location, published_hint, refuse_name},
    options::sources::{FetchArgs, exact_to_json},
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A path or address, such as git+https://host/lib.git@v1.2.0
    location: PathBuf,
    /// A new or empty folder [default: the package's name]
    dir: Option<PathBuf>,
    /// Copy nothing, and print where the content is: in place, or in the cache
    #[arg(long)]
    reference: bool,
    #[command(flatten)]
    fetch: FetchArgs,
    /// Print the result as a line of JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(Args { location: typed, dir, reference, fetch, json }: Args) -> Outcome {
    refuse_name(&typed, published_hint)?;
    let mut read = ReadOptions::default();
    read.is_preview = true;
    let sources = fetch.sources(&read)?;
    let package = sources.resolve(&location(&typed)?)?;
    let folder = if reference {
        dir.inspect(|dir| ui::note(format_args!("with `--reference`, nothing is written to `{}`", dir.display())));
        sources.folder(&package)?
    } else {
        let dir = dir.unwrap_or_else(|| default_folder(&package));
        sources.pull(&package, &dir)?;
        ui::note(format_args!("pulled {}", package.exact.location));
        dir
    };
    let mut out = Out::new();
    if json {
        let mut fields = exact_to_json(&package.exact);
        fields["Path"] = folder.to_string_lossy().into();
        fields["Metadata"] = package.metadata.as_ref().map(Metadata::to_fields).into();
        out.json(&fields)?;
    } else {
        out.line(folder.display())?;
    }
    out.finish()
}

/// The package's name or, for plain files, the last part of their location.
fn default_folder(Resolved { exact, metadata }: &Resolved) -> PathBuf {
    if let Some(metadata) = metadata {
        return metadata.name().as_str().into();
    }
    let path = exact.location.subfolder().map_or_else(|| exact.location.address(), str::to_owned);
    let last = path.trim_end_matches('/').rsplit(['/', ':']).next().unwrap_or_default();
    let has_ending = last.ends_with(".git") || jibyard_project::sources::has_archive_name(last);
    let stem = Path::new(last).file_stem().and_then(|stem| stem.to_str()).filter(|_| has_ending).unwrap_or(last);
    Some(stem.trim_end_matches(".tar").trim_start_matches('.')).filter(|it| !it.is_empty()).unwrap_or("source").into()
}

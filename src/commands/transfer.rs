//! `jib query`, `jib pull` and `jib push`: a source's own operations.

use std::path::{Path, PathBuf};

use jibyard_meta::{Metadata, ReadOptions};
use jibyard_project::sources::{Exact, Resolved};
use serde_json::{Value, json};

use crate::{
    failure::{Failure, Outcome},
    sources::{SourceArgs, location},
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct QueryArgs {
    /// A path or address, such as git+https://host/lib.git@v1.2.0 or github:OWNER
    location: PathBuf,
    /// List every release
    #[arg(long)]
    all_tags: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
pub(crate) struct PullArgs {
    /// A path or address, such as git+https://host/lib.git@v1.2.0
    location: PathBuf,
    /// A new or empty folder [default: the package's name]
    dir: Option<PathBuf>,
    /// Copy nothing, and print where the content is: in place, or in the cache
    #[arg(long)]
    reference: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
pub(crate) struct PushArgs {
    /// The folder to store
    folder: PathBuf,
    /// A new folder or archive file, or a folder of packages
    location: PathBuf,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
struct Common {
    #[command(flatten)]
    sources: SourceArgs,
    /// Send no request, and answer from the cache
    #[arg(long)]
    offline: bool,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

pub(crate) fn query(QueryArgs { location: typed, all_tags, common }: QueryArgs) -> Outcome {
    let (at, sources) = (location(&typed)?, common.sources.sources(common.offline, &ReadOptions::default())?);
    let found = if all_tags { sources.releases(&at) } else { sources.query(&at) }?;
    sources.take_left_out().iter().for_each(|it| ui::note(format_args!("left out {it}")));
    if found.is_empty() {
        return Err(Failure::no(format_args!("`{at}` has no {}", if all_tags { "releases" } else { "packages" })));
    }
    let mut out = Out::new();
    for exact in &found {
        match exact.named.version().filter(|name| Some(*name) != exact.location.version()) {
            _ if common.json => out.json(&to_json(exact)),
            Some(name) if all_tags => out.line(format_args!("{}  {name}", exact.location)),
            _ => out.line(&exact.location),
        }?;
    }
    out.finish()
}

pub(crate) fn pull(PullArgs { location: typed, dir, reference, common }: PullArgs) -> Outcome {
    let mut read = ReadOptions::default();
    read.is_preview = true;
    let sources = common.sources.sources(common.offline, &read)?;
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
    if common.json {
        let mut fields = to_json(&package.exact);
        fields["Path"] = folder.to_string_lossy().into();
        fields["Metadata"] = package.metadata.as_ref().map(Metadata::to_fields).into();
        out.json(&fields)?;
    } else {
        out.line(folder.display())?;
    }
    out.finish()
}

pub(crate) fn push(PushArgs { folder, location: typed, json }: PushArgs) -> Outcome {
    let exact = SourceArgs::default().sources(false, &ReadOptions::default())?.push(&folder, &location(&typed)?)?;
    let mut out = Out::new();
    if json { out.json(&to_json(&exact)) } else { out.line(&exact.location) }?;
    out.finish()
}

fn to_json(exact: &Exact) -> Value {
    json!({"Location": exact.location, "Named": exact.named, "Revision": exact.revision, "Source": exact.source})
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

//! `jib info`: the metadata of a package that is at hand.

use std::path::{Path, PathBuf};

use jibyard_archive::{UpstreamName, inspect, is_upstream_tarball, read_list, read_locations};
use jibyard_meta::{
    Metadata, ReadOptions,
    native::bpkg::{List, Listed},
};

use crate::{
    failure::Outcome,
    fetching::Fetcher,
    locations::{elsewhere, refuse_name},
    metadata::{Fields, read},
    options::{pack::MetadataArgs, sources::FetchArgs},
    ui::{Out, fields},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A package folder, a META.info or other manifest, a packages.manifest, a .jib file or release, the .info file
    /// beside a published package, or a location
    #[arg(default_value = ".")]
    path: PathBuf,
    #[command(flatten)]
    metadata: MetadataArgs,
    #[command(flatten)]
    fetch: FetchArgs,
    /// Print a line of JSON for each package
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(Args { path, metadata, fetch, json }: Args) -> Outcome {
    refuse_name(&path, |name| format!("`jib show {name}` shows a published package"))?;
    let mut options = metadata.options();
    options.is_preview = true;
    let at = if path.exists() && !is_upstream(&path, &options) { None } else { elsewhere(&path)? };
    let fetcher = at.as_ref().map(|_| Fetcher::new(fetch.sources(&options)?)).transpose()?;
    let path = at.zip(fetcher.as_ref()).map_or(Ok(path), |(at, fetcher)| fetcher.package(&at))?;
    let (mut out, mut is_first) = (Out::new(), true);
    each_package(&path, &options, |metadata, mut fields| {
        if json {
            return out.json(&fields);
        }
        if !std::mem::take(&mut is_first) {
            out.line("")?;
        }
        fields::respell_relations(&mut fields, &metadata);
        fields::print(&mut out, &fields)
    })?;
    out.finish()
}

/// Whether `path` is a tarball that only its file name describes.
fn is_upstream(path: &Path, options: &ReadOptions) -> bool {
    UpstreamName::of(path).is_some() && inspect(path, options).is_err_and(|error| is_upstream_tarball(path, &error))
}

/// Visits the package at `path` or, if that is a list, each package that it names.
fn each_package(path: &Path, options: &ReadOptions, mut visit: impl FnMut(Metadata, Fields) -> Outcome) -> Outcome {
    let paths = match if path.is_file() { read_list(path, options)? } else { None } {
        Some(List::Packages(packages)) => {
            return packages.into_iter().try_for_each(|Listed { metadata, location, sha256, yanked, .. }| {
                let mut fields = metadata.to_fields();
                fields.insert("Location".into(), location.as_str().into());
                fields.extend(sha256.map(|sum| ("SHA256".into(), sum.to_string().into())));
                fields.extend(yanked.map(|reason| ("Yanked".into(), reason.into())));
                visit(metadata, fields)
            });
        }
        Some(_) => read_locations(path)?.unwrap_or_default(),
        None => vec![path.to_owned()],
    };
    paths.iter().try_for_each(|path| read(path, options).and_then(|(metadata, fields)| visit(metadata, fields)))
}

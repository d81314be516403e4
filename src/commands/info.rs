//! `jib info`: the metadata of a package that is at hand.

use std::path::{Path, PathBuf};

use jibyard_archive::{read_list, read_locations};
use jibyard_meta::{
    Authority, ReadOptions,
    native::bpkg::{List, Listed},
};

use crate::{
    failure::Outcome,
    fetching::Fetcher,
    locations::elsewhere,
    metadata::read,
    options::sources::SourceArgs,
    ui::{Out, fields},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A package folder, a META.info or other manifest, a packages.manifest, a .jib file or release, the .info file beside a published package, or a location
    path: PathBuf,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    /// The authority of a package that names none, such as cpan+KANE [default: local]
    #[arg(long)]
    authority: Option<Authority>,
    /// The version of a package whose manifest states none, or to use in place of the manifest's
    #[arg(long)]
    version: Option<String>,
}

pub(crate) fn run(Args { path, json, authority, version }: Args) -> Outcome {
    let mut options = ReadOptions::default();
    (options.authority, options.version, options.is_preview) = (authority, version, true);
    let at = if path.exists() { None } else { elsewhere(&path)? };
    let fetcher = at.as_ref().map(|_| Fetcher::new(&SourceArgs::default(), false, &options)).transpose()?;
    let path = at.zip(fetcher.as_ref()).map_or(Ok(path), |(at, fetcher)| fetcher.package(&at))?;
    if path.is_file()
        && let Some(list) = read_list(&path, &options)?
    {
        return print_list(&path, list, &options);
    }
    let (metadata, mut fields) = read(&path, &options)?;
    if !json {
        fields::respell_relations(&mut fields, &metadata);
    }
    let mut out = Out::new();
    if json { out.json(&fields) } else { fields::print(&mut out, &fields) }?;
    out.finish()
}

/// One line of JSON for each package.
fn print_list(path: &Path, list: List, options: &ReadOptions) -> Outcome {
    let mut out = Out::new();
    if let List::Packages(packages) = list {
        for Listed { metadata, location, sha256, yanked, .. } in packages {
            let mut fields = metadata.to_fields();
            fields.insert("Location".into(), location.as_str().into());
            fields.extend(sha256.map(|sum| ("SHA256".into(), sum.to_string().into())));
            fields.extend(yanked.map(|reason| ("Yanked".into(), reason.into())));
            out.json(&fields)?;
        }
    } else {
        for folder in read_locations(path)?.unwrap_or_default() {
            out.json(&read(&folder, options)?.1)?;
        }
    }
    out.finish()
}

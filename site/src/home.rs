//! The files that stand for the whole archive: the home page, the feed and the 404 page.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use jibyard_catalog::layout;
use jibyard_indexer::IndexError;
use jibyard_meta::Digest;
use jiff::Timestamp;
use serde::Serialize;

use crate::{
    Job,
    browse::Facet,
    fault,
    listing::{Entry, Listing, Stream, row},
    name::{self, Name},
    paths,
};

const RECENT: &str = "recent";
const RELEASES_A_SEGMENT: u32 = 256;
const ON_HOME_PAGE: usize = 10;
const IN_FEED: usize = 50;

#[derive(Serialize)]
struct Release {
    name: String,
    version: String,
    summary: String,
    href: String,
    /// In RFC 3339 form.
    published: String,
    date: String,
    id: String,
}

#[derive(Serialize)]
struct HomePage<'a> {
    names: u64,
    packages: u64,
    packages_href: String,
    recent: &'a [Release],
    facets: Vec<Facet>,
}

#[derive(Serialize)]
struct Feed<'a> {
    id: String,
    updated: String,
    releases: &'a [Release],
}

#[derive(Serialize)]
struct NotFoundPage {
    /// The page is served at any depth, so only a full address leads anywhere.
    home: Option<String>,
}

/// A key for each version that is not yanked. It sorts the newest first, and says where the record is.
pub(crate) fn entries(name: &Name) -> Vec<Entry> {
    let live = name.records.iter().rev().enumerate().filter(|(_, record)| record.yanked.is_none());
    let keys = live.map(|(rank, record)| {
        let age = Timestamp::MAX.as_millisecond() - record.published.as_millisecond();
        format!("{age:015} {} {rank}", name.key)
    });
    keys.map(|key| (key.into(), row([]))).collect()
}

pub(crate) fn update(job: Job<'_>, edits: Stream, facets: Vec<Facet>) -> Result<(), IndexError> {
    let generation = job.change.after;
    let recent = Listing::stream(job.files, RECENT.into(), RELEASES_A_SEGMENT, edits)?;
    let releases = recent.first(IN_FEED)?.iter().map(|(key, _)| release(job, key)).collect::<Result<Vec<_>, _>>()?;
    let home = HomePage {
        names: generation.name_count(),
        packages: generation.package_count(),
        packages_href: paths::page(&crate::browse::stem(""), "", "html"),
        recent: &releases[..releases.len().min(ON_HOME_PAGE)],
        facets,
    };
    job.write("index.html", "index.html", &home)?;
    let updated = releases.first().map_or_else(|| Timestamp::UNIX_EPOCH.to_string(), |last| last.published.clone());
    job.write("feed.xml", "feed.xml", &Feed { id: id(&generation.archive()), updated, releases: &releases })?;
    let home = generation.settings().base_url.as_ref().map(|base| format!("{base}/index.html"));
    job.write("404.html", "404.html", &NotFoundPage { home })?;
    job.files.put(layout::fixed(".nojekyll"), b"")
}

fn release(job: Job<'_>, entry: &str) -> Result<Release, IndexError> {
    let (generation, stray) = (job.change.after, || fault(format_args!("the release `{entry}` has no record")));
    let (key, rank) = entry.split_once(' ').and_then(|(_, rest)| rest.split_once(' ')).ok_or_else(stray)?;
    let lines = generation.table(layout::RECORDS).lines_of(&[key])?.concat();
    let line = rank.parse().ok().and_then(|rank| lines.lines().nth_back(rank)).ok_or_else(stray)?;
    let record = generation.parse_record(line)?;
    Ok(Release {
        name: name::title(&record).into_owned(),
        version: name::version(&record).to_owned(),
        summary: name::summary(&record),
        href: paths::href(&paths::package(key)),
        published: format!("{:.0}", record.published),
        date: record.published.strftime("%F").to_string(),
        id: id(&record.sha256),
    })
}

/// Names a thing by its hash, as RFC 6920 does, so that a feed keeps its identity when the archive moves.
fn id(digest: &Digest) -> String {
    format!("ni:///sha-256;{}", URL_SAFE_NO_PAD.encode(digest.as_bytes()))
}

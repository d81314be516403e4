//! The sitemap: an index at the top, and parts that list the packages' pages. It needs the archive's address.

use jibyard_indexer::IndexError;
use serde::Serialize;

use crate::{
    Job,
    listing::{Entry, Listing, Stream, row},
    name::Name,
    paths,
};

const LISTING: &str = "sitemap";
/// A sitemap may list only what is in its own folder or below.
const STEM: &str = "site/sitemap";
const NAMES_A_SEGMENT: u32 = 512;

#[derive(Serialize)]
struct Sitemap {
    is_index: bool,
    links: Vec<Link>,
}

#[derive(Serialize)]
struct Link {
    href: String,
    date: Option<Box<str>>,
}

pub(crate) fn entries(job: Job<'_>, name: &Name) -> Vec<Entry> {
    let latest = name.records.iter().map(|record| record.published).max().filter(|_| is_wanted(job));
    let entry = latest.map(|time| (name.key.as_str().into(), row([&time.strftime("%F").to_string()])));
    entry.into_iter().collect()
}

fn is_wanted(job: Job<'_>) -> bool {
    job.change.after.settings().base_url.is_some()
}

pub(crate) fn update(job: Job<'_>, edits: Stream) -> Result<(), IndexError> {
    if !is_wanted(job) {
        return Ok(());
    }
    let names = Listing::stream(job.files, LISTING.into(), NAMES_A_SEGMENT, edits)?;
    let link = |path: String, date| Link { href: paths::href(&path), date };
    names.write_pages((STEM, "xml"), 0, |index, path| {
        let all = (index == 0).then(|| link(paths::page(&crate::browse::stem(""), "", "html"), None));
        let entries = names.entries(&names.pages[index])?;
        let packages = entries.iter().map(|(key, row)| link(paths::package(key), row.first().cloned()));
        job.write("sitemap.xml", path, &Sitemap { is_index: false, links: all.into_iter().chain(packages).collect() })
    })?;
    let links = names.pages.iter().map(|page| link(paths::page(STEM, &page.start, "xml"), None)).collect();
    job.write("sitemap.xml", "sitemap.xml", &Sitemap { is_index: true, links })
}

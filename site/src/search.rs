//! The data that the search page reads: a listing of every name in gzip pages, and a directory of those pages.
//!
//! The listing is in order of module, so the page that a typed name belongs in can be fetched first. Each page opens
//! with a *stamp* of its content, which the directory repeats, so a reader notices a mix of old and new files.

use std::{collections::BTreeMap, sync::Mutex};

use jibyard_archive::gzip::{self, Piece};
use jibyard_catalog::{facets, layout};
use jibyard_indexer::IndexError;
use jibyard_meta::Digest;
use serde_json::{Value, json};

use crate::{
    Job, fault,
    listing::{Entry, Listing, Stream, row},
    name::Name,
    paths,
};

const FORMAT: u32 = 1;
const STEM: &str = "site/search/names";
const DIRECTORY: &str = "site/search/directory.json";
const LISTING: &str = "search";
/// The note that holds each page's stamp, by the page's first key.
const STAMPS: &str = "search-stamps";
const NAMES_A_SEGMENT: u32 = 512;
const GZIP_LEVEL: u32 = 5;
/// What bare words and result rows need of a record.
const KEYS: [&str; 8] =
    ["prefix", "name", "version", "upstream-name", "upstream-version", "description", "contains", "yanked"];

/// A name's records, cut down to [`KEYS`], as JSON Lines.
pub(crate) fn entries(name: &Name) -> Vec<Entry> {
    let mut modules = BTreeMap::<String, String>::new();
    // A browser has no SHA-256 over plain HTTP, so it cannot work out a file name that ends in a hash.
    let href = Some(paths::package(&name.key)).filter(|path| path.contains("~~")).map(|path| paths::href(&path));
    for record in &name.records {
        let mut fields = record.fields_among(&KEYS);
        fields.extend(href.as_deref().map(|href| ("@href".to_owned(), href.into())));
        let lines = modules.entry(record.metadata.module().to_ascii_lowercase()).or_default();
        *lines += &format!("{}\n", Value::Object(fields));
    }
    let entry = |(module, lines): (String, String)| (format!("{module} {}", name.key).into(), row([&lines]));
    modules.into_iter().map(entry).collect()
}

/// Writes the pages that `edits` touch, and the directory.
pub(crate) fn update(job: Job<'_>, edits: Stream) -> Result<(), IndexError> {
    let names = Listing::stream(job.files, LISTING.into(), NAMES_A_SEGMENT, edits)?;
    let stamps = job.files.state(STAMPS)?.map(|json| serde_json::from_str(&json)).transpose().map_err(fault)?;
    let stamps = Mutex::<BTreeMap<Box<str>, String>>::new(stamps.unwrap_or_default());
    names.write_pages((STEM, "gz"), 0, |index, path| {
        let page = &names.pages[index];
        let lines: String = names.entries(page)?.iter().map(|(_, row)| &*row[0]).collect();
        let stamp = format!("{:.12}", Digest::of(lines.as_bytes()));
        let text = format!("{}\n{lines}", json!({ "stamp": stamp }));
        stamps.lock().map_err(fault)?.insert(page.start.clone(), stamp);
        let bytes = Piece::deflate(text.as_bytes(), &[], GZIP_LEVEL).and_then(|piece| gzip::join(&[piece]));
        job.files.put(path.parse().map_err(fault)?, &bytes.map_err(fault)?)
    })?;
    let mut stamps = stamps.into_inner().map_err(fault)?;
    stamps.retain(|start, _| names.pages.binary_search_by(|page| page.start.cmp(start)).is_ok());
    job.files.set_state(STAMPS.into(), Some(&json!(stamps).to_string()))?;
    job.files.put(DIRECTORY.parse().map_err(fault)?, format!("{}\n", directory(job, &stamps)).as_bytes())
}

fn directory(job: Job<'_>, stamps: &BTreeMap<Box<str>, String>) -> Value {
    let settings = job.change.after.settings();
    let page = |(start, stamp): (&str, &str)| json!({ "start": start, "href": paths::href(&paths::page(STEM, start, "gz")), "stamp": stamp });
    json!({
        "format": FORMAT,
        "keys": KEYS,
        // A module's index is spelled as the module is, which a search cannot know.
        "facets": settings.facets.iter().filter(|key| *key != facets::MODULE).collect::<Vec<_>>(),
        "depth": if settings.without.contains(layout::FACETS_OUTPUT) { 0 } else { settings.depth() },
        "pages": stamps.iter().map(|(start, stamp)| page((start, stamp))).collect::<Vec<_>>(),
    })
}

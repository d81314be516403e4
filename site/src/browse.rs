//! The facet pages, which mirror `dists/`.
//!
//! A *place* is a path of facet keys and values, such as `/author/kane`; the empty place holds every name. Each place
//! has a listing of its names and, for each facet that it can be narrowed by, a listing of that facet's values. The
//! `module` facet needs neither: a package's own page stands for it.

use std::collections::BTreeMap;

use jibyard_catalog::{Generation, Settings, facets, layout};
use jibyard_indexer::IndexError;
use rayon::prelude::*;
use serde::Serialize;

use crate::{
    Job, fault,
    listing::{Edit, Edits, Entry, Listing, Pager, Row, row},
    name::{self, Name},
    paths,
};

const NAMES_A_SEGMENT: u32 = 48;
const VALUES_A_SEGMENT: u32 = 128;
/// How many values of a facet a page offers, and among how many it looks for the commonest.
const TOP_VALUES: usize = 12;
const MAX_COMPARED: usize = 20_000;
/// A name with very many values is listed under each, but under only this many of their combinations.
const MAX_PLACES: usize = 2000;

pub(crate) fn keys(settings: &Settings) -> impl Iterator<Item = &str> {
    settings.facets.iter().map(String::as_str).filter(|key| *key != facets::MODULE)
}

fn steps(place: &str) -> Vec<(&str, &str)> {
    let parts: Vec<_> = place.split('/').skip(1).collect();
    parts.chunks_exact(2).map(|step| (step[0], step[1])).collect()
}

/// The facets by which `place` can be narrowed.
fn further<'a>(settings: &'a Settings, place: &str) -> Vec<&'a str> {
    let steps = steps(place);
    keys(settings)
        .filter(|key| steps.len() < settings.depth().max(1) && steps.iter().all(|step| step.0 != *key))
        .collect()
}

pub(crate) fn stem(place: &str) -> String {
    format!("site/dists{place}")
}

/// A place, after a number that sorts the narrowest first.
fn turn(place: &str) -> String {
    format!("{:03}{place}", 999_usize.saturating_sub(place.matches('/').count()))
}

/// A name's row in each of its places: its name, version and summary, then each value of the place as it is spelled.
pub(crate) fn entries(generation: &Generation, name: &Name) -> Vec<(String, Entry)> {
    let (settings, shown, mut places) = (generation.settings(), name.shown(), BTreeMap::new());
    let facet_keys: Vec<_> = keys(settings).collect();
    for record in name.records.iter().rev() {
        let fields = record.fields_among(&facet_keys);
        let mut open = std::collections::VecDeque::from([(String::new(), Vec::new())]);
        while let Some((place, labels)) = open.pop_front() {
            for key in further(settings, &place) {
                for value in facets::values(&fields, key).into_iter().filter(|value| !value.is_empty()) {
                    if labels.is_empty() || places.len() + open.len() < MAX_PLACES {
                        let place = format!("{place}/{key}/{}", facets::segment(&value));
                        open.push_back((place, [labels.as_slice(), &[Box::<str>::from(value)]].concat()));
                    }
                }
            }
            places.entry(place).or_insert(labels);
        }
    }
    let cells = [&*name::title(shown), name::version(shown), &name::summary(shown)].map(Box::<str>::from);
    let entry = |labels: Vec<Box<str>>| (name.key.as_str().into(), Row::from([&cells[..], &labels].concat()));
    places.into_iter().map(|(place, labels)| (turn(&place), entry(labels))).collect()
}

#[derive(Serialize)]
struct Package {
    name: Box<str>,
    version: Box<str>,
    summary: Box<str>,
    href: String,
}

#[derive(Clone, Serialize)]
struct Value {
    label: Box<str>,
    count: usize,
    href: String,
}

/// A facet's commonest values at some place.
#[derive(Clone, Serialize)]
pub(crate) struct Facet {
    key: String,
    total: usize,
    top: Vec<Value>,
    href: String,
}

#[derive(Serialize)]
struct Crumb<'a> {
    key: &'a str,
    key_href: String,
    label: &'a str,
    href: String,
}

#[derive(Serialize)]
struct NamesPage<'a> {
    crumbs: &'a [Crumb<'a>],
    packages: Vec<Package>,
    /// On the first page only.
    facets: &'a [Facet],
    index_href: Option<String>,
    pager: Pager,
}

#[derive(Serialize)]
struct ValuesPage<'a> {
    crumbs: &'a [Crumb<'a>],
    key: &'a str,
    values: Vec<Value>,
    index_href: Option<String>,
    pager: Pager,
}

/// Updates every place that `edits` touch, the narrowest first, and gives the facets of the whole archive.
pub(crate) fn update(job: Job<'_>, edits: Edits) -> Result<Vec<Facet>, IndexError> {
    edits.touch(&turn(""))?;
    let (mut counts, mut facets) = (BTreeMap::<String, Vec<Edit>>::new(), Vec::new());
    edits.drain(|mut batch| {
        for level in batch.chunk_by_mut(|a, b| a.0[..3] == b.0[..3]) {
            let update = |(turn, edits): &mut (String, Vec<Edit>)| {
                Ok((update_place(job, &turn[3..], std::mem::take(edits), &counts)?, turn.split_off(3)))
            };
            for ((count, narrowing), place) in
                level.par_iter_mut().map(update).collect::<Result<Vec<_>, IndexError>>()?
            {
                match place.rsplit_once('/') {
                    Some((values, last)) => {
                        counts.entry(values.to_owned()).or_default().push(Edit::new(last, count.as_ref())?)
                    }
                    None => facets = narrowing,
                }
            }
        }
        Ok(())
    })?;
    Ok(facets)
}

/// Gives the place's row among its facet's values, and the facets that narrow it.
fn update_place(
    job: Job<'_>,
    place: &str,
    edits: Vec<Edit>,
    counts: &BTreeMap<String, Vec<Edit>>,
) -> Result<(Option<Row>, Vec<Facet>), IndexError> {
    let names = Listing::edit(job.files, format!("names{place}"), NAMES_A_SEGMENT, edits)?;
    let first = names.first(1)?;
    let labels = |entries: &[Entry]| entries.first().map(|(_, row)| row[3..].to_vec()).unwrap_or_default();
    let (first_labels, index_href) = (labels(&first), index_href(job, place)?);
    let mut facets = Vec::new();
    for key in further(job.change.after.settings(), place) {
        let path = format!("{place}/{key}");
        let values = Listing::edit(
            job.files,
            format!("values{path}"),
            VALUES_A_SEGMENT,
            counts.get(&path).cloned().unwrap_or_default(),
        )?;
        let value = |(segment, row): Entry| {
            let href = paths::href(&format!("{}/{segment}.html", stem(&path)));
            Value { label: row[0].clone(), count: row[1].parse().unwrap_or(0), href }
        };
        values.write_pages((&stem(&path), "html"), 1, |index, file| {
            // A later page is not written when the first name's spelling changes, so it cannot depend on that.
            let crumbs = crumbs(place, if index == 0 { &first_labels } else { &[] });
            let (pager, values) = (values.pager(&stem(&path), index), values.entries(&values.pages[index])?);
            let values = values.into_iter().map(value).collect();
            job.write(
                "values.html",
                file,
                &ValuesPage { crumbs: &crumbs, key, values, index_href: index_href.clone(), pager },
            )
        })?;
        let mut top: Vec<_> = values.first(MAX_COMPARED)?.into_iter().map(value).collect();
        top.sort_by_key(|value| std::cmp::Reverse(value.count));
        top.truncate(TOP_VALUES);
        let href = paths::href(&format!("{}.html", stem(&path)));
        facets.extend((!top.is_empty()).then(|| Facet { key: key.to_owned(), total: values.len(), top, href }));
    }
    names.write_pages((&stem(place), "html"), usize::from(!place.is_empty()), |index, file| {
        let entries = names.entries(&names.pages[index])?;
        let labels = labels(&entries);
        let package = |(key, row): Entry| {
            let href = paths::href(&paths::package(&key));
            Package { name: row[0].clone(), version: row[1].clone(), summary: row[2].clone(), href }
        };
        let page = NamesPage {
            crumbs: &crumbs(place, &labels),
            packages: entries.into_iter().map(package).collect(),
            facets: if index == 0 { &facets } else { &[] },
            index_href: index_href.clone(),
            pager: names.pager(&stem(place), index),
        };
        job.write("packages.html", file, &page)
    })?;
    Ok((first_labels.last().map(|label| row([label, &names.len().to_string()])), facets))
}

fn crumbs<'a>(place: &'a str, labels: &'a [Box<str>]) -> Vec<Crumb<'a>> {
    let mut path = stem("");
    let crumb = |(index, (key, segment)): (usize, (&'a str, &'a str))| {
        let key_href = paths::href(&format!("{path}/{key}.html"));
        path = format!("{path}/{key}/{segment}");
        Crumb {
            key,
            key_href,
            label: labels.get(index).map_or(segment, |label| label),
            href: paths::href(&format!("{path}.html")),
        }
    };
    steps(place).into_iter().enumerate().map(crumb).collect()
}

/// The place's index file, if the archive has it.
fn index_href(job: Job<'_>, place: &str) -> Result<Option<String>, IndexError> {
    if place.is_empty() {
        return Ok(Some(layout::INDEX.into()));
    }
    let path = facets::index_path(steps(place)).map_err(fault)?;
    Ok(job.change.after.derived_file(layout::FACETS_OUTPUT, &path)?.map(|file| paths::href(file.path.as_str())))
}

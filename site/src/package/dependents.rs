//! Who depends on a name.

use std::collections::BTreeMap;

use jibyard_indexer::IndexError;
use jibyard_meta::{PackageName, Relation, RelationKind, native::with_upstream_names};
use jibyard_resolver::{is_system_name, native::heading};
use serde::Serialize;

use crate::{
    Job,
    listing::{Edit, Entry, Listing, Pager, row},
    name::{self, Name},
    paths,
};

/// The relations whose names are links, and so have pages. The strongest comes first.
pub(crate) const LINKED: [RelationKind; 4] =
    [RelationKind::Depends, RelationKind::BuildDepends, RelationKind::Recommends, RelationKind::Suggests];
/// How many a name's own page shows. More than that get pages of their own.
const SHOWN: usize = 20;
const NAMES_A_SEGMENT: u32 = 96;

#[derive(Serialize)]
pub(crate) struct Dependents {
    pub(crate) total: usize,
    pub(crate) first: Vec<Dependent>,
    /// The first page of them all, if `first` is not all.
    pub(crate) href: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Dependent {
    pub(crate) name: Box<str>,
    pub(crate) version: Box<str>,
    /// The key of its strongest relation to the name.
    pub(crate) kind: Box<str>,
    /// When that applies. It is empty if it always does.
    pub(crate) condition: Box<str>,
    pub(crate) href: String,
}

#[derive(Serialize)]
struct DependentsPage<'a> {
    /// In lower case, so that no page changes when the name is respelled.
    name: &'a str,
    href: String,
    dependents: Vec<Dependent>,
    pager: Pager,
}

/// A name's row among the dependents of each name that its page links to.
pub(crate) fn entries(name: &Name) -> Vec<(String, Entry)> {
    let shown = name.shown();
    let title = name::title(shown);
    let mut entries = BTreeMap::new();
    let mut add = |needed: &PackageName, kind: &str, condition: &str| {
        let entry = || (name.key.as_str().into(), row([&title, name::version(shown), kind, condition]));
        entries.entry(needed.key()).or_insert_with(entry);
    };

    if let Some(needs) = &name.needs {
        for one in needs {
            if let Some(page) = &one.page {
                add(page, heading(one.need.role), one.need.condition.as_deref().unwrap_or_default());
            }
        }
    } else {
        for kind in LINKED {
            let needed = shown.metadata.relations(kind).iter().flat_map(Relation::dependencies);
            for dependency in needed.filter(|dependency| !is_system_name(&dependency.name)) {
                add(&dependency.name, kind.key(), "");
            }
        }
    }
    entries.into_iter().collect()
}

/// Applies `edits` to the dependents of the name `key`, and writes the pages that this touches.
pub(super) fn update(job: Job<'_>, key: &str, edits: Vec<Edit>) -> Result<Dependents, IndexError> {
    let (stem, is_edited) = (paths::dependents(key), !edits.is_empty());
    let listing = Listing::edit(job.files, format!("dependents/{key}"), NAMES_A_SEGMENT, edits)?;
    if is_edited {
        listing.write_pages((&stem, "html"), SHOWN + 1, |index, path| {
            let dependents = listing.entries(&listing.pages[index])?.into_iter().map(dependent).collect();
            let (href, pager) = (paths::href(&paths::package(key)), listing.pager(&stem, index));
            job.write(
                "dependents.html",
                path,
                &DependentsPage { name: &with_upstream_names(key), href, dependents, pager },
            )
        })?;
    }
    Ok(Dependents {
        total: listing.len(),
        first: listing.first(SHOWN)?.into_iter().map(dependent).collect(),
        href: (listing.len() > SHOWN).then(|| paths::href(&paths::page(&stem, "", "html"))),
    })
}

fn dependent((key, row): Entry) -> Dependent {
    let href = paths::href(&paths::package(&key));
    Dependent { name: row[0].clone(), version: row[1].clone(), kind: row[2].clone(), condition: row[3].clone(), href }
}

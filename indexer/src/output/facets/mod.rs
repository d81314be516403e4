//! The facet indexes in `dists/`.
//!
//! An *index* holds the records that have one value of each of some facets. It has a path for every order of those
//! facets. Indexes that involve a module are few and small, and are made anew whenever the module changes, since
//! its spelling is in their paths. The others may be huge, and are edited piece by piece.

mod address;
mod pieces;

use std::{borrow::Cow, collections::BTreeMap};

use jibyard_catalog::{Generation, Settings, chunks::Edit, facets, layout};
use jibyard_meta::RelativePath;
use jibyard_store::Kept;
use rayon::prelude::*;

use self::address::{Address, Layout, Values};
use super::{Change, Files, KeptName, Output, names::BATCH};
use crate::IndexError;

const NAME: &str = layout::FACETS_OUTPUT;

pub(super) struct Facets;

/// The edits that a change makes to each index, in order of name.
type Edits<'a> = BTreeMap<Address, Vec<Edit<'a>>>;

/// An edit that waits for its index's turn: a name, and its lines there unless they are all of its lines.
struct Due<'a>(&'a KeptName, Option<Box<str>>);

fn read<'a>(due: &'a [Due<'a>]) -> Result<Vec<Edit<'a>>, IndexError> {
    let edit = |Due(name, lines): &'a Due<'a>| {
        Ok((name.key.as_ref().into(), lines.as_deref().map_or_else(|| name.after.text(), |lines| Ok(lines.into()))?))
    };
    due.iter().map(edit).collect()
}

impl Output for Facets {
    fn name(&self) -> &'static str {
        NAME
    }

    fn recipe(&self, generation: &Generation) -> Option<String> {
        let settings = generation.settings();
        (settings.depth() > 0).then(|| format!("1 {} {}", settings.facets.join(","), settings.depth()))
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let layout = Layout::new(change.after.settings());
        let mut edits = BTreeMap::<Address, Vec<Due<'_>>>::new();
        for batch in change.names.chunks(BATCH) {
            let batch = batch.par_iter().map(|name| edits_of(&layout, name)).collect::<Result<Vec<_>, _>>()?;
            for (address, edit) in batch.into_iter().flatten() {
                edits.entry(address).or_insert_with(|| Vec::with_capacity(1)).push(edit);
            }
        }
        edits.into_par_iter().try_for_each(|(address, edits)| match layout.module_in(&address) {
            Some(_) => update_module(&layout, files, &address, &read(&edits)?),
            None => {
                let paths = layout.paths(&address, "")?;
                put(&layout, files, paths, pieces::edit(files, &layout.path(&address)?, edits.chunks(BATCH).map(read))?)
            }
        })
    }
}

/// Why the record in `line` cannot be indexed under `settings`, if it cannot.
pub(crate) fn objection(settings: &Settings, line: &Kept) -> Result<Option<String>, IndexError> {
    let layout = Layout::new(settings);
    let is_safe = settings.without.contains(NAME) || layout.has_room_for(line.len());
    Ok(if is_safe { None } else { layout.objection(&line.text()?) })
}

/// The edits to the indexes without a module, and to each module's own index.
fn edits_of<'a>(layout: &Layout<'_>, kept: &'a KeptName) -> Result<Vec<(Address, Due<'a>)>, IndexError> {
    let name = kept.read()?;
    let mut indexes = BTreeMap::<Address, [Cow<'_, str>; 2]>::new();
    for (side, lines) in [&name.before, &name.after].into_iter().enumerate() {
        for line in lines.split_inclusive('\n') {
            let addresses = layout.addresses(&layout.values(line)?)?;
            for address in
                addresses.into_iter().filter(|address| address.len() == 1 || layout.module_in(address).is_none())
            {
                indexes.entry(address).or_default()[side] += line;
            }
        }
    }
    let changed = indexes.into_iter().filter(|(_, [before, after])| before != after);
    Ok(changed.map(|(address, [_, after])| (address, Due(kept, (after != name.after).then(|| after.into())))).collect())
}

/// Makes anew every index that involves one module, from that module's own index.
fn update_module(layout: &Layout<'_>, files: &Files<'_>, own: &Address, edits: &[Edit<'_>]) -> Result<(), IndexError> {
    let previous = files.previous(&layout.path(own)?)?.map(|file| pieces::read(&file)).transpose()?.unwrap_or_default();
    let mut entries: BTreeMap<&str, &str> = previous.entries().collect();
    let (before, _) = sort_into_indexes(layout, &entries)?;
    entries.extend(edits.iter().map(|(key, lines)| (key.as_ref(), lines.as_ref())));
    let (after, spelling) = sort_into_indexes(layout, &entries)?;
    for gone in before.keys().filter(|address| !after.contains_key(*address)) {
        put(layout, files, layout.paths(gone, "")?, None::<&[u8]>)?;
    }
    let mut last: Option<(&[Edit<'_>], Option<Vec<u8>>)> = None;
    for (address, entries) in &after {
        // Most of a module's indexes are equal.
        let bytes = match last.take() {
            Some((known, bytes)) if known == entries => bytes,
            _ => pieces::build(entries)?,
        };
        put(layout, files, layout.paths(address, &spelling)?, bytes.as_deref())?;
        last = Some((entries, bytes));
    }
    Ok(())
}

/// The indexes of one module's records, and the module as it was first published.
fn sort_into_indexes<'a>(
    layout: &Layout<'_>,
    entries: &BTreeMap<&'a str, &'a str>,
) -> Result<(Edits<'a>, String), IndexError> {
    let (mut indexes, mut first) = (Edits::new(), None::<Values>);
    for (key, line) in entries.iter().flat_map(|(key, lines)| lines.split_inclusive('\n').map(|line| (*key, line))) {
        let values = layout.values(line)?;
        for address in layout.addresses(&values)?.into_iter().filter(|address| layout.module_in(address).is_some()) {
            let index = indexes.entry(address).or_default();
            match index.last_mut() {
                Some(last) if last.0 == key => last.1 += line,
                _ => index.push((key.into(), line.into())),
            }
        }
        if first.as_ref().is_none_or(|first| values.published < first.published) {
            first = Some(values);
        }
    }
    Ok((indexes, first.map(|first| facets::escape(&first.module)).unwrap_or_default()))
}

fn put(
    layout: &Layout<'_>,
    files: &Files<'_>,
    paths: Vec<RelativePath>,
    bytes: Option<impl AsRef<[u8]>>,
) -> Result<(), IndexError> {
    match bytes {
        None => paths.iter().try_for_each(|path| files.remove(path)),
        Some(bytes) if layout.depth > 1 => files.put_shared(paths, bytes.as_ref()),
        Some(bytes) => paths.into_iter().try_for_each(|path| files.put(path, bytes.as_ref())),
    }
}

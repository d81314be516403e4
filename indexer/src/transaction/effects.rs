//! What a change to one name's records means: which packages come, go or are yanked, and what it provides.

use std::collections::{BTreeSet, HashMap, HashSet};

use jibyard_catalog::{CatalogError, Generation};
use jibyard_meta::{Metadata, RelativePath};
use serde::{Deserialize, de::IgnoredAny};

use crate::output::NameChange;

/// The little of a record that is needed here, which is far quicker to read than all of it.
#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Brief<'a> {
    #[serde(skip)]
    line: &'a str,
    package: String,
    /// An identity keeps its location for good, so this stands for it.
    location: RelativePath,
    yanked: Option<String>,
    provides: Option<IgnoredAny>,
    #[serde(rename = "Upstream-Version")]
    upstream_version: Option<IgnoredAny>,
}

/// A change in whether a name provides another.
#[derive(Clone, Copy)]
pub(super) enum Offer {
    Starts,
    Ceases,
}

/// Packages are named by identity.
#[derive(Default)]
pub(super) struct Effects {
    pub(super) added: Vec<String>,
    /// Each with its pool file.
    pub(super) removed: Vec<(String, RelativePath)>,
    pub(super) yanked: Vec<String>,
    pub(super) unyanked: Vec<String>,
    /// Those of all these that have an upstream version.
    pub(super) native: Vec<(String, Metadata)>,
    /// The new lines of its removed records, if they differ.
    pub(super) tombstones: Option<String>,
    pub(super) provided: Vec<(String, Offer)>,
}

impl Effects {
    /// `tombstones` are the lines of the records that the name had lost before.
    pub(super) fn of(generation: &Generation, name: &NameChange<'_>, tombstones: &str) -> Result<Self, CatalogError> {
        let before = briefs(generation, &name.before)?;
        let after = briefs(generation, &name.after)?;
        let mut effects = Self { provided: changed_offers(generation, &before, &after)?, ..Self::default() };
        effects.note_arrivals_and_yanks(generation, &before, &after)?;

        let live: HashSet<_> = after.iter().map(|brief| &brief.location).collect();
        let is_gone = |brief: &&Brief<'_>| !live.contains(&brief.location);
        for brief in before.iter().filter(is_gone) {
            effects.removed.push((brief.package.clone(), brief.location.clone()));
            effects.note_if_native(generation, brief)?;
        }

        // A package that comes back is no longer among the removed.
        let earlier = briefs(generation, tombstones)?;
        let buried: BTreeSet<_> = earlier.iter().chain(&before).filter(is_gone).map(|brief| brief.line).collect();
        let lines: String = buried.into_iter().collect();
        effects.tombstones = (lines != tombstones).then_some(lines);
        Ok(effects)
    }

    fn note_arrivals_and_yanks(
        &mut self,
        generation: &Generation,
        before: &[Brief<'_>],
        after: &[Brief<'_>],
    ) -> Result<(), CatalogError> {
        let yanks_before: HashMap<_, _> = before.iter().map(|brief| (&brief.location, &brief.yanked)).collect();
        for brief in after {
            let list = match yanks_before.get(&brief.location) {
                None => &mut self.added,
                Some(yanked) if **yanked == brief.yanked => continue,
                Some(_) if brief.yanked.is_some() => &mut self.yanked,
                Some(_) => &mut self.unyanked,
            };
            list.push(brief.package.clone());
            self.note_if_native(generation, brief)?;
        }
        Ok(())
    }

    fn note_if_native(&mut self, generation: &Generation, brief: &Brief<'_>) -> Result<(), CatalogError> {
        if brief.upstream_version.is_some() {
            self.native.push((brief.package.clone(), generation.parse_record(brief.line)?.metadata));
        }
        Ok(())
    }
}

fn briefs<'a>(generation: &Generation, lines: &'a str) -> Result<Vec<Brief<'a>>, CatalogError> {
    let mut briefs = Vec::new();
    for line in lines.split_inclusive('\n') {
        let brief = serde_json::from_str(line).map_err(|cause| generation.source().malformed(cause))?;
        briefs.push(Brief { line, ..brief });
    }
    Ok(briefs)
}

fn changed_offers(
    generation: &Generation,
    before: &[Brief<'_>],
    after: &[Brief<'_>],
) -> Result<Vec<(String, Offer)>, CatalogError> {
    let had = provided(generation, before)?;
    let has = provided(generation, after)?;
    let started = has.difference(&had).map(|name| (name.clone(), Offer::Starts));
    let ceased = had.difference(&has).map(|name| (name.clone(), Offer::Ceases));
    Ok(started.chain(ceased).collect())
}

/// The keys of the names that any of `briefs` provides.
fn provided(generation: &Generation, briefs: &[Brief<'_>]) -> Result<BTreeSet<String>, CatalogError> {
    let mut names = BTreeSet::new();
    for brief in briefs.iter().filter(|brief| brief.provides.is_some()) {
        let record = generation.parse_record(brief.line)?;
        names.extend(record.metadata.provides().map(|(name, _)| name.key()));
    }
    Ok(names)
}

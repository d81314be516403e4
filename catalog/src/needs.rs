//! Fills the resolver's graph of other ecosystems' needs from the catalog.

use std::{collections::HashSet, sync::Arc};

use jibyard_meta::{PackageName, Record};
use jibyard_resolver::native::{Graph, Member, MemberId, name_of};
use rayon::prelude::*;
use serde_json::Value;

use crate::{CatalogError, Generation, layout};

/// A graph, and the archives that it is filled from as names come up.
pub(crate) struct Loader<'a> {
    archives: Vec<&'a Generation>,
    pub(crate) graph: Graph,
    /// The names that each archive was asked for.
    asked: HashSet<(usize, PackageName)>,
}

impl Generation {
    /// The graph of the releases among `records`, which are this generation's. It knows no other archive, and nothing
    /// that was removed.
    #[doc(hidden)]
    pub fn graph_of(&self, records: &[Arc<Record>]) -> Result<Graph, CatalogError> {
        let mut loader = Loader::new(self, &[]);
        loader.add(0, records)?;
        Ok(loader.graph)
    }

    /// Like [`Generation::graph_of`], with the releases that were removed, and those of `others` that could be needed.
    #[doc(hidden)]
    pub fn graph_among(&self, records: &[Arc<Record>], others: &[&Self]) -> Result<Graph, CatalogError> {
        let mut loader = Loader::new(self, others);
        loader.add(0, records)?;
        if loader.graph.members().is_empty() {
            return Ok(loader.graph);
        }

        for record in self.table(layout::REMOVED).scan(|leaf| self.parse_records(&leaf))? {
            // The details of a removed release are gone, and its name and version are enough for a range.
            if let Some(release) = record.as_release(Value::Null) {
                loader.graph.add_removed(&record, release);
            }
        }
        if !others.is_empty() {
            loader.add_from_others()?;
        }
        Ok(loader.graph)
    }
}

impl<'a> Loader<'a> {
    pub(crate) fn new(first: &'a Generation, others: &[&'a Generation]) -> Self {
        let archives = [&[first], others].concat();
        let addresses = archives.iter().map(|archive| archive.settings().base_url.clone()).collect();
        let settings = first.settings().clone();
        let graph = Graph::new(addresses, move |name| settings.is_public(name));
        Self { archives, graph, asked: HashSet::new() }
    }

    /// Adds the releases among `records`, which are distinct, unless the graph has them.
    fn add(&mut self, archive: usize, records: &[Arc<Record>]) -> Result<(), CatalogError> {
        let generation = self.archives[archive];
        let is_new = |record: &&Arc<Record>| {
            record.metadata.own_ecosystem().is_some() && self.graph.find(archive, record).is_none()
        };
        let records: Vec<_> = records.iter().filter(is_new).collect();
        let releases = generation.releases(&records.iter().map(|record| record.as_ref()).collect::<Vec<_>>())?;

        let members = records.into_par_iter().zip(releases).filter_map(|(record, release)| {
            Some(Member::new(record.clone(), record.metadata.own_ecosystem()?, release?))
        });
        let members: Result<Vec<_>, _> = members.collect();
        let mut members = members.map_err(|cause| generation.source().malformed(cause))?;
        for member in &mut members {
            member.archive = archive;
        }
        self.graph.add(members);
        Ok(())
    }

    /// Adds the releases of `archive` that have or provide one of `names`.
    fn add_offers(&mut self, archive: usize, names: &[PackageName]) -> Result<(), CatalogError> {
        let generation = self.archives[archive];
        let mut names = names.to_vec();
        names.retain(|name| self.asked.insert((archive, name.clone())));

        let providers = generation.providers(&names)?.concat();
        let mut keys: Vec<_> = names.iter().chain(&providers).map(PackageName::key).collect();
        keys.sort_unstable();
        keys.dedup();
        let records = generation.parse_records(&generation.table(layout::RECORDS).lines_of(&keys)?.concat())?;
        self.add(archive, &records.into_iter().map(Arc::new).collect::<Vec<_>>())
    }

    /// Asks the other archives for each need that the first cannot meet, and then for what their answers need.
    fn add_from_others(&mut self) -> Result<(), CatalogError> {
        let mut done = 0;
        while done < self.graph.members().len() {
            let mut names = Vec::new();
            for member in &self.graph.members()[done..] {
                let unmet = member.needs.iter().filter(|need| self.graph.choices(member.ecosystem, need).is_empty());
                names.extend(unmet.filter_map(|need| name_of(member.ecosystem, need)));
            }
            done = self.graph.members().len();
            for archive in 1..self.archives.len() {
                self.add_offers(archive, &names)?;
            }
        }
        Ok(())
    }

    /// The releases of the first archive that those among `records` could need, however indirectly: every release that
    /// a client might take, under any condition.
    pub(crate) fn reach(&mut self, records: &[Arc<Record>]) -> Result<Vec<Arc<Record>>, CatalogError> {
        self.add(0, records)?;
        let mut wave: Vec<MemberId> = records.iter().filter_map(|record| self.graph.find(0, record)).collect();
        let mut seen: HashSet<_> = wave.iter().copied().collect();
        let mut reached = Vec::new();
        while !wave.is_empty() {
            let mut names = Vec::new();
            for member in wave.iter().map(|id| &self.graph[*id]) {
                names.extend(member.needs.iter().filter_map(|need| name_of(member.ecosystem, need)));
            }
            self.add_offers(0, &names)?;

            wave = wave.iter().flat_map(|id| self.could_need(*id)).filter(|id| seen.insert(*id)).collect();
            reached.extend(wave.iter().map(|id| self.graph[*id].record.clone()));
        }
        Ok(reached)
    }

    fn could_need(&self, id: MemberId) -> Vec<MemberId> {
        let member = &self.graph[id];
        let mut found = Vec::new();
        for need in &member.needs {
            // A client takes a yanked release only where its choices say so.
            let admitted = self.graph.admitted(member.ecosystem, need);
            found.extend(admitted.into_iter().filter(|other| self.graph[*other].release.yanked.is_none()));
            found.extend(self.graph.choices(member.ecosystem, need));
        }
        found
    }
}

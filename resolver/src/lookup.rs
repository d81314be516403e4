//! Asks the archives for names, many at a time.

use jibyard_meta::PackageName;

use crate::{
    LookupError, Origin,
    terms::{Depth, NameId},
    universe::{Universe, distinct},
};

impl Universe<'_> {
    /// Learns at least `depth` of each of `names`.
    pub(crate) fn load(&mut self, names: impl IntoIterator<Item = NameId>, depth: Depth) -> Result<(), LookupError> {
        let depth = if self.host.has_preferences() { Depth::Providers } else { depth };
        let names = distinct(names.into_iter().filter(|name| self.slots[*name].depth < depth));
        if names.is_empty() {
            return Ok(());
        }
        let mut further = self.find_owners(&names)?;
        if depth == Depth::Providers {
            for archive in 0..self.archives.len() {
                let is_due =
                    |name: &NameId| self.slots[*name].owner == Some(archive) && self.slots[*name].depth < depth;
                let due: Vec<_> = names.iter().copied().filter(is_due).collect();
                further.extend(self.providers_in(archive, &due)?.into_iter().flatten());
            }
        }
        while !further.is_empty() {
            further = self.find_owners(&distinct(further))?;
        }
        Ok(())
    }

    /// Loads the packages of those of `names` that are new. Gives the names that may answer for the others.
    fn find_owners(&mut self, names: &[NameId]) -> Result<Vec<NameId>, LookupError> {
        let mut open: Vec<_> = names.iter().copied().filter(|name| self.slots[*name].depth == Depth::Nothing).collect();
        let mut further = Vec::new();
        open.iter().for_each(|name| self.slots[*name].depth = Depth::Own);
        for index in 0..self.archives.len() {
            let Some(archive) = self.archives[index].filter(|_| !open.is_empty()) else { continue };
            for (name, records) in open.iter().zip(archive.records(&self.spellings(&open))?) {
                self.slots[*name].owner = (!records.is_empty()).then_some(index);
                for record in records {
                    self.add(record, Origin::Archive(index))?;
                }
            }
            open.retain(|name| self.slots[*name].owner.is_none());
            for (name, providers) in open.iter().zip(self.providers_in(index, &open)?) {
                self.slots[*name].owner = (!providers.is_empty()).then_some(index);
                further.extend(providers);
                further.extend(self.stems(*name));
            }
            open.retain(|name| self.slots[*name].owner.is_none());
            open.iter().for_each(|name| self.slots[*name].depth = Depth::Own);
        }
        open.iter().for_each(|name| self.slots[*name].depth = Depth::Providers);
        Ok(further)
    }

    fn providers_in(&mut self, archive: usize, names: &[NameId]) -> Result<Vec<Vec<NameId>>, LookupError> {
        names.iter().for_each(|name| self.slots[*name].depth = Depth::Providers);
        let Some(archive) = self.archives[archive].filter(|_| !names.is_empty()) else { return Ok(Vec::new()) };
        let providers = archive.providers(&self.spellings(names))?;
        Ok(providers.iter().map(|names| names.iter().map(|name| self.name_id(name)).collect()).collect())
    }

    /// The names that `name` could be made of, if it ends with an authority.
    fn stems(&mut self, name: NameId) -> Vec<NameId> {
        let text = self.slots[name].name.as_str();
        let stems: Vec<PackageName> = text.match_indices('-').filter_map(|(end, _)| text[..end].parse().ok()).collect();
        stems.iter().map(|stem| self.name_id(stem)).collect()
    }

    fn spellings(&self, names: &[NameId]) -> Vec<PackageName> {
        names.iter().map(|name| self.slots[*name].name.clone()).collect()
    }
}

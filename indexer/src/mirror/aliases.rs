//! A mirror makes an alias from its own copy of the pool file, and a partial mirror has it only with that file.

use std::collections::{HashMap, HashSet};

use jibyard_catalog::{CatalogError, DerivedFile, Generation};
use jibyard_ecosystems::kind_of_path;
use jibyard_meta::RelativePath;

use super::plan::{Plan, pool_file};

pub(crate) fn is_alias(path: &RelativePath) -> bool {
    kind_of_path(path.as_str()).is_alias
}

impl Plan {
    /// Notes each planned alias whose pool file this sync brings. Any other is fetched like an ordinary file.
    pub(super) fn link_aliases(&mut self) {
        let mut aliases = self.derived.iter().filter(|file| is_alias(&file.path)).peekable();
        if aliases.peek().is_none() {
            return;
        }
        let originals: HashMap<_, _> = self.immutable.iter().map(|file| (file.content, file)).collect();
        let linked = aliases.filter_map(|alias| Some((alias.path.clone(), (*originals.get(&alias.content)?).clone())));
        self.aliases = linked.collect();
    }

    /// Makes aliases come and go with their pool files, in a mirror that is partial or was.
    pub(super) fn fit_aliases_to_pool(&mut self, next: &Generation) -> Result<(), CatalogError> {
        let aliases = aliases_of(next)?;
        if aliases.is_empty() {
            return Ok(());
        }
        let pool = next.scan_records(|leaf| Ok(next.parse_records(&leaf)?.into_iter().map(pool_file).collect()))?;
        let originals: HashMap<_, _> = pool.into_iter().map(|file| (file.content, file.path)).collect();

        let planned: HashSet<_> = self.derived.extract_if(.., |file| is_alias(&file.path)).map(|it| it.path).collect();
        let coming: HashSet<_> = self.immutable.iter().map(|file| &file.path).collect();
        let going: HashSet<_> = self.deleted.iter().cloned().collect();
        for alias in aliases {
            let Some(original) = originals.get(&alias.content) else { continue };
            let is_held = self.holding.as_ref().is_none_or(|holding| holding.pool.contains(original));
            if is_held && (planned.contains(&alias.path) || coming.contains(original)) {
                self.derived.push(alias);
            } else if going.contains(original) {
                self.deleted.push(alias.path);
            }
        }
        Ok(())
    }
}

fn aliases_of(generation: &Generation) -> Result<Vec<DerivedFile>, CatalogError> {
    let mut aliases = Vec::new();
    for index in jibyard_ecosystems::ALL.iter().filter_map(|ecosystem| ecosystem.index()) {
        aliases.extend(generation.derived_files(index.name())?.into_iter().filter(|file| is_alias(&file.path)));
    }
    Ok(aliases)
}

//! Runs every output for one change, and lists their files in the draft.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    sync::OnceLock,
};

use jibyard_catalog::{
    CatalogError, DerivedFile, Generation,
    chunks::{Chunk, Edit},
    layout,
};
use jibyard_meta::RelativePath;
use jibyard_signer::SigningKey;
use rayon::prelude::*;

use super::{Change, Files, NameChange, Output, files::Changes};
use crate::{IndexError, stage::Stage};

/// How the archive's derived files differ from what the live generation lists.
#[derive(Default)]
pub(crate) struct Damage {
    /// By output, the keys of files that are wrong or missing.
    files: HashMap<String, HashSet<String>>,
    /// Files that an unfinished writer may have left, and that no output lists.
    pub(crate) strays: Vec<RelativePath>,
}

impl Damage {
    pub(crate) fn add(&mut self, output: &str, path: &RelativePath) {
        self.files.entry(output.to_owned()).or_default().insert(DerivedFile::key(path));
    }
}

/// What must happen to the archive's derived files.
#[derive(Default)]
pub(crate) struct Derived {
    /// Staged files.
    pub(crate) written: Vec<RelativePath>,
    /// Those that are new, and where someone else's file may be.
    pub(crate) new: Vec<RelativePath>,
    pub(crate) deleted: Vec<RelativePath>,
    /// How many were damaged.
    pub(crate) repaired: usize,
    pub(crate) warnings: Vec<String>,
}

pub(crate) struct Run<'a> {
    pub(crate) base: &'a Generation,
    pub(crate) names: &'a [NameChange],
    pub(crate) signers: &'a [SigningKey],
    /// Whether the archive's keys change, so that what they signed must be signed again.
    pub(crate) has_new_keys: bool,
    pub(crate) stage: &'a Stage,
}

struct Outcome {
    recipe: Option<String>,
    changes: Changes,
    /// Whether `changes` list every file, and not only those that differ.
    is_whole: bool,
    repaired: usize,
}

impl Run<'_> {
    /// Brings `outputs` up to date with `next`, a draft whose records are final.
    pub(crate) fn all(
        &self,
        outputs: &[Box<dyn Output>],
        next: &mut Generation,
        damage: Damage,
    ) -> Result<Derived, IndexError> {
        let nothing = Generation::empty(self.base.source().clone(), self.base.archive());
        let every_name = OnceLock::new();
        let (mut derived, mut recipes) = (Derived::default(), BTreeMap::new());
        // One at a time: each spreads over all cores, and the largest then sets the memory needed.
        for output in outputs {
            let (name, damaged) = (output.name(), damage.files.get(output.name()).cloned().unwrap_or_default());
            let Outcome { recipe, changes, is_whole, repaired } =
                self.one(output.as_ref(), [&nothing, next], damaged, &every_name)?;
            let (files_table, state_table) = (layout::files_table(name), layout::state_table(name));
            let listing: Vec<Edit<'_>> = changes.listing.par_iter().map(|line| edit(line)).collect();
            if is_whole {
                next.copy_table(&files_table, &nothing);
                next.copy_table(&state_table, &nothing);
                let old = self.base.derived_files(name)?;
                let kept: HashSet<_> = listing.iter().filter(|_| !old.is_empty()).map(|edit| edit.0.as_ref()).collect();
                let gone = old.into_iter().filter(|file| !kept.contains(DerivedFile::key(&file.path).as_str()));
                derived.deleted.extend(gone.map(|file| file.path));
            }
            next.edit(&files_table, listing)?;
            next.edit(&state_table, changes.state.into_iter().map(|(key, line)| (key.into(), line.into())).collect())?;
            recipes.extend(recipe.map(|recipe| (name.to_owned(), recipe)));
            derived.written.extend(changes.written);
            derived.new.extend(changes.new);
            derived.deleted.extend(changes.deleted);
            derived.repaired += repaired;
            derived.warnings.extend(changes.warnings);
        }
        next.set_outputs(recipes);
        Ok(derived)
    }

    fn one(
        &self,
        output: &dyn Output,
        [nothing, next]: [&Generation; 2],
        mut damaged: HashSet<String>,
        every_name: &OnceLock<Vec<NameChange>>,
    ) -> Result<Outcome, IndexError> {
        let update = |before: &Generation, names: &[NameChange], damaged: &HashSet<String>| {
            let files = Files::new(output.name(), [self.base, before], self.stage, damaged);
            output.update(&Change { before, after: next, names, signers: self.signers }, &files)?;
            Ok::<_, IndexError>(files.into_changes())
        };
        let recipe = output.recipe(next).filter(|_| !next.settings().without.contains(output.name()));
        if recipe.is_none() {
            return Ok(Outcome { recipe, changes: Changes::default(), is_whole: true, repaired: 0 });
        }
        if recipe.as_ref() == self.base.outputs().get(output.name()) && damaged.is_empty() {
            let is_idle = self.names.is_empty() && !self.has_new_keys && next.settings() == self.base.settings();
            match if is_idle { Ok(Changes::default()) } else { update(self.base, self.names, &damaged) } {
                Err(IndexError::Stale(path)) => damaged.insert(DerivedFile::key(&path)),
                changes => return Ok(Outcome { recipe, changes: changes?, is_whole: false, repaired: 0 }),
            };
        }
        let names = match every_name.get() {
            _ if self.base.package_count() == 0 => self.names,
            Some(names) => names,
            None => all_names(next).map(|names| every_name.get_or_init(|| names))?,
        };
        Ok(Outcome { recipe, changes: update(nothing, names, &damaged)?, is_whole: true, repaired: damaged.len() })
    }
}

fn edit(line: &str) -> Edit<'_> {
    line.split_once('\t').map_or((line.into(), "".into()), |(key, _)| (key.into(), line.into()))
}

fn all_names(generation: &Generation) -> Result<Vec<NameChange>, CatalogError> {
    generation.scan_records(|leaf| {
        let leaf = Chunk::parse(leaf).map_err(|cause| generation.source().malformed(cause))?;
        let name =
            |(key, lines): (&str, &str)| NameChange { key: key.into(), before: String::new(), after: lines.into() };
        Ok(leaf.entries().map(name).collect())
    })
}

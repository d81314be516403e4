//! Runs every output for one change, and lists their files in the draft.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    sync::OnceLock,
};

use jibyard_catalog::{DerivedFile, Generation, layout};
use jibyard_meta::RelativePath;
use jibyard_signer::SigningKey;

use super::{
    Change, Files, KeptName, Output, Sorter,
    files::{Changes, Lists},
    names,
};
use crate::{IndexError, landing::Aliases, stage::Stage};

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
    /// Staged files: those that replace ours, and then the new ones.
    pub(crate) written: Vec<RelativePath>,
    replaced: usize,
    /// Those of them that are not staged, since they have the bytes of a pool file.
    pub(crate) aliases: Aliases,
    pub(crate) deleted: Vec<RelativePath>,
    /// How many were damaged.
    pub(crate) repaired: usize,
    pub(crate) warnings: Vec<String>,
}

impl Derived {
    /// The staged files at paths that the live generation does not list.
    pub(crate) fn new_files(&self) -> &[RelativePath] {
        &self.written[self.replaced..]
    }
}

pub(crate) struct Run<'a> {
    pub(crate) base: &'a Generation,
    pub(crate) names: &'a [KeptName],
    pub(crate) signers: &'a [SigningKey],
    /// Whether the archive's keys change, so that what they signed must be signed again.
    pub(crate) has_new_keys: bool,
    pub(crate) stage: &'a Stage,
}

struct Outcome {
    recipe: Option<String>,
    done: (Lists, Changes),
    /// Whether `done` lists every file, and not only those that differ.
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
        let mut replaced = Vec::new();
        let mut new = Vec::new();
        // One at a time: each spreads over all cores, and the largest then sets the memory needed.
        for output in outputs {
            let (name, damaged) = (output.name(), damage.files.get(output.name()).cloned().unwrap_or_default());
            let Outcome { recipe, done: (lists, changes), is_whole, repaired } =
                self.one(output.as_ref(), [&nothing, next], damaged, &every_name)?;
            let (files_table, state_table) = (layout::files_table(name), layout::state_table(name));
            if is_whole {
                next.copy_table(&files_table, &nothing);
                next.copy_table(&state_table, &nothing);
            }
            edit_table(next, &files_table, lists.listing)?;
            edit_table(next, &state_table, lists.state)?;
            if is_whole {
                let old: Vec<_> = self.base.derived_files(name)?.into_iter().map(|file| file.path).collect();
                for old in old.chunks(names::BATCH) {
                    let kept = old.iter().zip(next.derived_files_at(name, old)?);
                    derived.deleted.extend(kept.filter(|(_, kept)| kept.is_none()).map(|(path, _)| path.clone()));
                }
            }
            recipes.extend(recipe.map(|recipe| (name.to_owned(), recipe)));
            replaced.push(changes.replaced);
            new.push(changes.new);
            derived.aliases.extend(changes.aliases);
            derived.deleted.extend(changes.deleted);
            derived.repaired += repaired;
            derived.warnings.extend(changes.warnings);
        }
        next.set_outputs(recipes);
        derived.deleted.retain(|path| !waits_for_gc(path));

        let count = |lists: &[String]| lists.iter().map(|paths| paths.lines().count()).sum::<usize>();
        derived.replaced = count(&replaced);
        derived.written.reserve_exact(derived.replaced + count(&new));
        for paths in replaced.into_iter().chain(new) {
            derived.written.extend(paths.lines().flat_map(str::parse));
        }
        Ok(derived)
    }

    fn one(
        &self,
        output: &dyn Output,
        [nothing, next]: [&Generation; 2],
        mut damaged: HashSet<String>,
        every_name: &OnceLock<Vec<KeptName>>,
    ) -> Result<Outcome, IndexError> {
        let update = |before: &Generation, names: &[KeptName], damaged: &HashSet<String>| {
            let files = Files::new(output.name(), [self.base, before], self.stage, damaged);
            output.update(&Change { before, after: next, names, signers: self.signers }, &files)?;
            Ok::<_, IndexError>(files.into_changes())
        };
        let recipe = output.recipe(next).filter(|_| !next.settings().without.contains(output.name()));
        if recipe.is_none() {
            return Ok(Outcome { recipe, done: Default::default(), is_whole: true, repaired: 0 });
        }
        if recipe.as_ref() == self.base.outputs().get(output.name()) && damaged.is_empty() {
            let is_idle = self.names.is_empty() && !self.has_new_keys && next.settings() == self.base.settings();
            match if is_idle { Ok(Default::default()) } else { update(self.base, self.names, &damaged) } {
                Err(IndexError::Stale(path)) => damaged.insert(DerivedFile::key(&path)),
                done => return Ok(Outcome { recipe, done: done?, is_whole: false, repaired: 0 }),
            };
        }
        let names = match every_name.get() {
            _ if self.base.package_count() == 0 => self.names,
            Some(names) => names,
            None => names::all(next).map(|names| every_name.get_or_init(|| names))?,
        };
        Ok(Outcome { recipe, done: update(nothing, names, &damaged)?, is_whole: true, repaired: damaged.len() })
    }
}

/// Gives each key of a draft's table the last of its `lines`.
pub(crate) fn edit_table(next: &mut Generation, table: &str, lines: Sorter) -> Result<(), IndexError> {
    lines.drain(|batch| {
        let edits = batch.into_iter().map(|(key, mut lines)| (key.into(), lines.pop().unwrap_or_default().into()));
        Ok(next.edit(table, edits.collect())?)
    })
}

/// Whether a derived file stays when no index points to it any longer, for clients that have an older index.
pub(crate) fn waits_for_gc(path: &RelativePath) -> bool {
    jibyard_ecosystems::kind_of_path(path.as_str()).is_immutable
}

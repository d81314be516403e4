//! Works out the next generation, and stages the files that are derived from it.

use std::collections::{BTreeSet, HashSet};

use jibyard_catalog::{Event, Generation, Settings, Tally};
use jibyard_meta::RelativePath;
use jibyard_signer::PublicKey;

use super::{Past, Purpose, Transaction, details, founding::is_in_own_folder, recovery, tables};
use crate::{
    IndexError,
    foreign::{self, Foreign},
    output::{self, Damage, Derived, KeptName},
};

/// A generation that is not signed yet.
pub(super) struct Draft {
    /// It is the live one if nothing differs.
    pub(super) next: Generation,
    pub(super) derived: Derived,
}

impl Transaction<'_> {
    pub(super) fn draft(&mut self) -> Result<Draft, IndexError> {
        if self.only_renews() {
            return Ok(Draft { next: self.base.clone(), derived: Derived::default() });
        }
        let damage = self.survey()?;

        self.archive.observer.step("indexing", None);
        let name_count = self.name_count();
        let mut names = std::mem::take(&mut self.names);
        names.sort_by(|a, b| a.key.cmp(&b.key));
        let mut next = self.with_new_records(&names, name_count)?;
        let has_new_templates = self.set_templates(&mut next)?;
        self.ask_guard(&next)?;

        let derived = self.derive(&mut next, &names, damage)?;
        self.report.changed = self.has_new_keys() || !next.says_the_same_as(&self.base);
        if !self.report.changed {
            return Ok(Draft { next: self.base.clone(), derived });
        }

        self.report_settings(next.settings(), has_new_templates);
        next.record_event(&self.event(&next))?;
        Ok(Draft { next, derived })
    }

    /// Then no catalog object need be read, so an archive can be kept alive whatever else is wrong with it.
    fn only_renews(&self) -> bool {
        self.start.purpose == Purpose::Refresh && self.inherited.is_none() && self.settings == *self.base.settings()
    }

    fn has_new_keys(&self) -> bool {
        self.start.purpose == Purpose::Rotation && self.succession.is_some()
    }

    /// Finds what an interrupted writer has left wrong or, in a repair, all that is.
    fn survey(&self) -> Result<Damage, IndexError> {
        let observer = self.archive.observer.as_ref();
        if self.inherited.is_some() && self.lock.is_some() {
            observer.note("an earlier change was interrupted; putting that right too");
            self.warn_of_lost_rotation()?;
        }
        recovery::survey(&self.base, self.inherited.as_ref(), self.start.repair, observer)
    }

    /// Only the root key can finish a rotation, so any other change leaves the old keys in force.
    fn warn_of_lost_rotation(&self) -> Result<(), IndexError> {
        let Past::Live { catalog, .. } = &self.past else { return Ok(()) };
        if self.start.purpose == Purpose::Rotation {
            return Ok(());
        }

        let promised_root = self.base.event(self.base.number())?.and_then(|event| event.root);
        if promised_root > Some(catalog.trusted().root().version()) {
            self.archive.observer.warn(
                "a key rotation was interrupted, and the old keys are still valid\nhint: run `jib key rotate` again",
            );
        }
        Ok(())
    }

    fn with_new_records(&mut self, names: &[KeptName], name_count: u64) -> Result<Generation, IndexError> {
        let mut next = self.base.successor(self.now, self.settings.clone());
        tables::apply(&mut next, names, std::mem::take(&mut self.texts), &mut self.report)?;
        details::migrate(&self.base, &mut next, &self.archive.outputs)?;
        details::set_apart(&mut next, names)?;

        let with_added = self.base.package_count() + self.report.added.len() as u64;
        next.set_counts(with_added.saturating_sub(self.report.removed.len() as u64), name_count);
        Ok(next)
    }

    /// Says whether they differ from the live ones.
    fn set_templates(&mut self, next: &mut Generation) -> Result<bool, IndexError> {
        match self.templates.take() {
            Some(templates) => Ok(tables::set_templates(next, templates)?),
            None => Ok(false),
        }
    }

    fn ask_guard(&self, next: &Generation) -> Result<(), IndexError> {
        let Some(guard) = &self.archive.guard else { return Ok(()) };
        self.archive.observer.step("checking", None);
        match guard(&self.base, next).map_err(IndexError::Unchecked)? {
            Some(objection) => Err(IndexError::Objected(objection)),
            None => Ok(()),
        }
    }

    /// Runs every output, and lists their files in `next`.
    fn derive(&mut self, next: &mut Generation, names: &[KeptName], mut damage: Damage) -> Result<Derived, IndexError> {
        let orphans = recovery::orphans(next, self.inherited.as_ref(), std::mem::take(&mut damage.strays))?;
        let run = output::Run {
            base: &self.base,
            names,
            signers: &self.signers,
            has_new_keys: self.has_new_keys(),
            stage: &self.stage,
        };
        let mut derived = run.all(&self.archive.outputs, next, damage)?;
        self.report.repaired += derived.repaired;
        for warning in &derived.warnings {
            self.archive.observer.warn(warning);
        }

        self.demand_no_foreign_file(next, derived.new_files())?;
        derived.deleted.extend(orphans);
        Ok(derived)
    }

    fn demand_no_foreign_file(&self, next: &Generation, new: &[RelativePath]) -> Result<(), IndexError> {
        let store = self.archive.store.as_ref();
        let observer = self.archive.observer.as_ref();
        // A torn journal could have named any file as ours.
        if self.inherited.as_ref().is_some_and(|journal| journal.everything) {
            return Ok(());
        }

        let ours: HashSet<_> = self.inherited.iter().flat_map(|journal| &journal.derived).collect();
        let unclaimed = new.iter().filter(|path| !ours.contains(path)).collect();
        let mut found = foreign::find(store, self.base.source(), next, unclaimed, self.base.package_count())?;
        if self.start.repair {
            for replaced in found.extract_if(.., |file| is_in_own_folder(&file.path)) {
                observer.warn(&format!("replacing `{}`, which was not part of the signed archive", replaced.path));
            }
        }
        foreign::refuse(found, store, observer, advice)
    }

    fn report_settings(&mut self, settings: &Settings, has_new_templates: bool) {
        let old = self.base.settings().to_fields();
        let new = settings.to_fields();
        let mut changed: Vec<_> = new.keys().filter(|key| old.get(*key) != new.get(*key)).cloned().collect();
        if has_new_templates {
            changed.push("templates".to_owned());
        }

        if changed.iter().any(|key| key == "names" || key == "authorities") {
            self.warn_of_unguarded_names(settings);
        }
        self.report.settings = changed;
    }

    fn warn_of_unguarded_names(&self, settings: &Settings) {
        let owners: BTreeSet<_> = settings.names.values().flatten().collect();
        for owner in owners.into_iter().filter(|owner| !settings.authorities.contains_key(owner)) {
            self.archive.observer.warn(&format!(
                "names are reserved for `{owner}`, but any package may claim that authority\n\
                 hint: `jib config authorities.{owner}=FILE.pub` ties it to a key"
            ));
        }
    }

    /// The history's entry for `next`.
    fn event(&self, next: &Generation) -> Event {
        let mut event = Event::default();
        event.generation = next.number();
        event.time = self.now;
        event.committed_by = self.clock.committed_by(self.settings.expires);
        event.action = self.start.action.to_owned();
        event.signers = self.signers.iter().map(|key| key.public().fingerprint()).collect();
        event.packages = next.package_count();

        event.added = Tally::of(&self.report.added);
        event.removed = Tally::of(&self.report.removed);
        event.yanked = Tally::of(&self.report.yanked);
        event.unyanked = Tally::of(&self.report.unyanked);
        event.settings.clone_from(&self.report.settings);

        if let Some(succession) = &self.succession {
            event.root = Some(succession.version);
            event.added_keys = succession.added.iter().map(PublicKey::fingerprint).collect();
            event.retired_keys = succession.retired.iter().map(PublicKey::fingerprint).collect();
        }
        if let Past::Live { catalog, .. } = &self.past {
            event.previous = Some(catalog.head());
        }
        event
    }
}

fn advice(file: &Foreign) -> &'static str {
    match file.output.as_str() {
        "site" => "move it away, or keep it and pass `--without site`",
        _ if is_in_own_folder(&file.path) => {
            "move it away; if it is only a leftover, `jib publish --repair` replaces it"
        }
        _ => "move it away; if it is another tool's index, publish the packages that it lists here too",
    }
}

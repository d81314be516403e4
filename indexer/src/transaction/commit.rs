//! Drafts the next generation, signs it and lands it.

use std::collections::{BTreeSet, HashSet};

use jibyard_catalog::{Event, Generation, Settings, Tally};
use jibyard_meta::RelativePath;
use jibyard_signer::{PublicKey, tuf::State};

use super::{
    Disk, Flusher, Past, Purpose, Transaction, details, expiry, founding::is_in_own_folder, recovery, room, tables,
};
use crate::{
    IndexError, Report,
    foreign::{self, Foreign},
    landing::{Landing, LandingTarget},
    output::{self, Derived},
    rights,
};

impl Transaction<'_> {
    /// Makes the change live. If there is none, nothing is written.
    pub(crate) fn commit(mut self) -> Result<Report, IndexError> {
        let archive = self.archive;
        self.expect_files(self.names.len());
        if self.start.repair {
            let may_write = self.lock.is_some();
            self.report.repaired +=
                rights::mend(archive.store.as_ref(), &self.base, may_write, archive.observer.as_ref())?;
            if may_write {
                self.report.repaired += archive.store.mend_twins()?.len();
            }
        }
        let (next, derived) = self.draft()?;
        self.flusher.as_mut().map_or(Ok(()), Flusher::finish)?;
        let mut landing = Landing {
            derived: derived.written,
            aliases: derived.aliases,
            deleted: derived.deleted,
            ..Landing::default()
        };
        landing.pool = std::mem::take(&mut self.pool);
        let has_files = !(landing.pool.is_empty() && landing.derived.is_empty() && landing.deleted.is_empty());
        self.report.signed =
            self.report.changed || has_files || self.inherited.is_some() || self.start.purpose == Purpose::Refresh;
        let (trusted, state) = match &self.past {
            Past::Live { catalog, .. } if !self.report.signed => (catalog.trusted().clone(), catalog.state().clone()),
            _ => self.sign(&next, &mut landing)?,
        };
        if let Some(lock) = &self.lock {
            if self.report.signed {
                if self.disk == Disk::Full {
                    room::demand_room(&landing, &self.stage)?;
                }
                if let Past::Nothing(founding) = &self.past {
                    founding.prepare(archive)?;
                }
                landing.inherited = self.inherited.take();
                let (store, observer) = (&archive.store, archive.observer.as_ref());
                landing.land(&LandingTarget { store, lock: lock.as_ref(), stage: &self.stage, observer })?;
            }
            self.remember(&state);
        }
        expiry::warnings(&trusted, next.settings()).iter().for_each(|warning| archive.observer.warn(warning));
        Ok(Report {
            fingerprint: trusted.current_fingerprint(),
            created: matches!(self.past, Past::Nothing(_)),
            generation: next.number(),
            packages: next.package_count(),
            expires: trusted.expires(),
            base_url: next.settings().base_url.clone(),
            ..self.report
        })
    }

    /// The next generation, which is the live one if nothing differs, and the derived files to write.
    fn draft(&mut self) -> Result<(Generation, Derived), IndexError> {
        if self.start.purpose == Purpose::Refresh && self.inherited.is_none() && self.settings == *self.base.settings()
        {
            return Ok((self.base.clone(), Derived::default()));
        }
        let (archive, name_count) = (self.archive, self.name_count());
        let observer = archive.observer.as_ref();
        if self.inherited.is_some() && self.lock.is_some() {
            observer.note("an earlier change was interrupted; putting that right too");
            self.warn_of_lost_rotation()?;
        }
        let mut damage = recovery::survey(&self.base, self.inherited.as_ref(), self.start.repair, observer)?;
        observer.step("indexing", None);
        let mut names = std::mem::take(&mut self.names);
        names.sort_by(|a, b| a.key.cmp(&b.key));
        let mut next = self.base.successor(self.now, self.settings.clone());
        tables::apply(&mut next, &names, std::mem::take(&mut self.texts), &mut self.report)?;
        details::migrate(&self.base, &mut next, &archive.outputs)?;
        details::set_apart(&mut next, &names)?;
        let templates = self.templates.take().map(|entries| tables::set_templates(&mut next, entries)).transpose()?;
        let packages = self.base.package_count() + self.report.added.len() as u64;
        next.set_counts(packages.saturating_sub(self.report.removed.len() as u64), name_count);
        if let Some(guard) = &archive.guard {
            observer.step("checking", None);
            let objection = guard(&self.base, &next).map_err(IndexError::Unchecked)?;
            objection.map_or(Ok(()), |objection| Err(IndexError::Objected(objection)))?;
        }

        let orphans = recovery::orphans(&next, self.inherited.as_ref(), std::mem::take(&mut damage.strays))?;
        let has_new_keys = self.start.purpose == Purpose::Rotation && self.succession.is_some();
        let run =
            output::Run { base: &self.base, names: &names, signers: &self.signers, has_new_keys, stage: &self.stage };
        let mut derived = run.all(&archive.outputs, &mut next, damage)?;
        self.report.repaired += derived.repaired;
        derived.warnings.iter().for_each(|warning| observer.warn(warning));
        self.demand_no_foreign_file(&next, derived.new_files())?;
        derived.deleted.extend(orphans);

        self.report.changed = has_new_keys || !next.says_the_same_as(&self.base);
        if !self.report.changed {
            return Ok((self.base.clone(), derived));
        }
        let (old, new) = (self.base.settings().to_fields(), next.settings().to_fields());
        self.report.settings = new.keys().filter(|key| old.get(*key) != new.get(*key)).cloned().collect();
        self.report.settings.extend((templates == Some(true)).then(|| "templates".to_owned()));
        if self.report.settings.iter().any(|key| key == "names" || key == "authorities") {
            unguarded(next.settings()).for_each(|warning| observer.warn(&warning));
        }
        next.record_event(&self.event(&next))?;
        Ok((next, derived))
    }

    /// Only the root key can finish a rotation, so any other change leaves the old keys in force.
    fn warn_of_lost_rotation(&self) -> Result<(), IndexError> {
        if let Past::Live { catalog, .. } = &self.past
            && self.start.purpose != Purpose::Rotation
            && self.base.event(self.base.number())?.and_then(|event| event.root)
                > Some(catalog.trusted().root().version())
        {
            self.archive.observer.warn(
                "a key rotation was interrupted, and the old keys are still valid\nhint: run `jib key rotate` again",
            );
        }
        Ok(())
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

    fn event(&self, next: &Generation) -> Event {
        let mut event = Event::default();
        (event.generation, event.time, event.packages) = (next.number(), self.now, next.package_count());
        event.committed_by = self.clock.committed_by(self.settings.expires);
        event.action = self.start.action.to_owned();
        event.signers = self.signers.iter().map(|key| key.public().fingerprint()).collect();
        let Report { added, removed, yanked, unyanked, settings, .. } = &self.report;
        (event.added, event.removed) = (Tally::of(added), Tally::of(removed));
        (event.yanked, event.unyanked) = (Tally::of(yanked), Tally::of(unyanked));
        event.settings.clone_from(settings);
        if let Some(succession) = &self.succession {
            let fingerprints = |keys: &[PublicKey]| keys.iter().map(PublicKey::fingerprint).collect();
            event.root = Some(succession.version);
            (event.added_keys, event.retired_keys) =
                (fingerprints(&succession.added), fingerprints(&succession.retired));
        }
        event.previous = if let Past::Live { catalog, .. } = &self.past { Some(catalog.head()) } else { None };
        event
    }

    fn remember(&self, state: &State) {
        let is_pinned = matches!(&self.past, Past::Live { catalog, .. } if catalog.was_known() && !self.report.signed);
        let pins = self.archive.options.pins.as_ref().filter(|_| !is_pinned);
        if let Some(Err(cause)) = pins.map(|pins| pins.save(&self.archive.address(), state)) {
            self.archive.observer.warn(&format!("this archive's state is not remembered: {cause}"));
        }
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

/// A warning for each authority that has names reserved for it, and no key.
fn unguarded(settings: &Settings) -> impl Iterator<Item = String> {
    let owners: BTreeSet<_> = settings.names.values().flatten().collect();
    owners.into_iter().filter(|owner| !settings.authorities.contains_key(owner)).map(|owner| {
        format!(
            "names are reserved for `{owner}`, but any package may claim that authority\n\
             hint: `jib config authorities.{owner}=FILE.pub` ties it to a key"
        )
    })
}

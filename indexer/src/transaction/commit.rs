//! Signs the next generation and lands it.

use jibyard_catalog::Generation;
use jibyard_signer::tuf::{State, Trusted};

use super::{Disk, Flusher, Past, Purpose, Transaction, draft::Draft, expiry, room};
use crate::{
    IndexError, Report,
    landing::{Landing, LandingTarget},
    rights,
};

impl Transaction<'_> {
    /// Makes the change live. If there is none, nothing is written.
    pub(crate) fn commit(mut self) -> Result<Report, IndexError> {
        self.expect_files(self.names.len());
        if self.start.repair {
            self.mend_store()?;
        }

        let Draft { next, derived } = self.draft()?;
        self.flusher.as_mut().map_or(Ok(()), Flusher::finish)?;
        let mut landing = Landing {
            pool: std::mem::take(&mut self.pool),
            derived: derived.written,
            aliases: derived.aliases,
            deleted: derived.deleted,
            ..Landing::default()
        };

        self.report.signed = self.needs_signing(&landing);
        let (trusted, state) = match &self.past {
            Past::Live { catalog, .. } if !self.report.signed => (catalog.trusted().clone(), catalog.state().clone()),
            _ => self.sign(&next, &mut landing)?,
        };
        if self.report.signed {
            self.land(landing)?;
        }
        self.remember(&state);

        for warning in expiry::warnings(&trusted, next.settings()) {
            self.archive.observer.warn(&warning);
        }
        Ok(self.into_report(&next, &trusted))
    }

    /// Mends what no signature covers: modes, owners, and a bucket's twins.
    fn mend_store(&mut self) -> Result<(), IndexError> {
        let store = self.archive.store.as_ref();
        let may_write = self.lock.is_some();
        self.report.repaired += rights::mend(store, &self.base, may_write, self.archive.observer.as_ref())?;
        if may_write {
            self.report.repaired += store.mend_twins()?.len();
        }
        Ok(())
    }

    /// Even a repair signs, since only a new timestamp ends the claim of a writer that may still be running.
    fn needs_signing(&self, landing: &Landing) -> bool {
        let has_files = !landing.pool.is_empty() || !landing.derived.is_empty() || !landing.deleted.is_empty();
        self.report.changed || has_files || self.inherited.is_some() || self.start.purpose == Purpose::Refresh
    }

    /// A dry run lands nothing.
    fn land(&mut self, mut landing: Landing) -> Result<(), IndexError> {
        let Some(lock) = &self.lock else { return Ok(()) };
        if self.disk == Disk::Full {
            room::demand_room(&landing, &self.stage)?;
        }
        if let Past::Nothing(founding) = &self.past {
            founding.prepare(self.archive)?;
        }

        landing.inherited = self.inherited.take();
        landing.land(&LandingTarget {
            store: &self.archive.store,
            lock: lock.as_ref(),
            stage: &self.stage,
            observer: self.archive.observer.as_ref(),
        })
    }

    /// Pins what is live now, so that this machine notices if the archive is ever put back.
    fn remember(&self, state: &State) {
        let Some(pins) = &self.archive.options.pins else { return };
        let is_pinned = !self.report.signed && matches!(&self.past, Past::Live { catalog, .. } if catalog.was_known());
        if is_pinned || self.lock.is_none() {
            return;
        }
        // The change has been made, so this is no reason to fail.
        if let Err(cause) = pins.save(&self.archive.address(), state) {
            self.archive.observer.warn(&format!("this archive's state is not remembered: {cause}"));
        }
    }

    fn into_report(self, live: &Generation, trusted: &Trusted) -> Report {
        Report {
            fingerprint: trusted.current_fingerprint(),
            created: matches!(self.past, Past::Nothing(_)),
            generation: live.number(),
            packages: live.package_count(),
            expires: trusted.expires(),
            base_url: live.settings().base_url.clone(),
            ..self.report
        }
    }
}

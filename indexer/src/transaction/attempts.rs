//! Runs a change until it commits, is refused, or has lost too many races.

use super::{Disk, Start, Transaction};
use crate::{Archive, IndexError, Report};

/// How often a change is tried when other writers get in first. With the lock, that takes a lost lease.
const ATTEMPTS: usize = 8;

type Change<'a> = &'a dyn Fn(&mut Transaction<'_>) -> Result<(), IndexError>;

impl Archive {
    /// Runs `change` in a transaction and commits it, starting again if another writer wins the commit.
    pub(crate) fn transact(
        &self,
        start: &Start<'_>,
        change: impl Fn(&mut Transaction<'_>) -> Result<(), IndexError>,
    ) -> Result<Report, IndexError> {
        for _ in 1..ATTEMPTS {
            match self.attempt(start, &change) {
                Err(error) if error.is_lost_race() => self.observer.note("another writer got in first; trying again"),
                result => return result,
            }
        }
        self.attempt(start, &change)
    }

    /// The same for a change that removes packages, which must work on a full disk too.
    pub(crate) fn transact_removal(
        &self,
        start: &Start<'_>,
        change: impl Fn(&mut Transaction<'_>) -> Result<(), IndexError>,
    ) -> Result<Report, IndexError> {
        let may_make_room = self.store.directory().is_some() && !self.options.dry_run;
        match self.transact(start, &change) {
            Err(error) if error.is_disk_full() && may_make_room => {}
            result => return result,
        }

        let mut transaction = Transaction::begin(self, start, Disk::Full)?;
        change(&mut transaction)?;
        transaction.commit_on_full_disk().map_err(|error| match error.is_disk_full() {
            true => IndexError::NoRoom(Box::new(error)),
            false => error,
        })
    }

    fn attempt(&self, start: &Start<'_>, change: Change<'_>) -> Result<Report, IndexError> {
        let mut transaction = Transaction::begin(self, start, Disk::Roomy)?;
        let Err(refusal) = change(&mut transaction) else { return transaction.commit() };

        if transaction.follows_interruption() && !self.options.dry_run {
            drop(transaction);
            self.settle();
        }
        Err(refusal)
    }

    /// Finishes or undoes an interrupted change, for a command that commits nothing of its own. That command may
    /// have no key, or be the one that frees a full disk, so a failure is only a warning.
    pub(crate) fn settle(&self) {
        let start = Start::change("repair");
        let Err(cause) = Transaction::begin(self, &start, Disk::Roomy).and_then(Transaction::commit) else { return };
        self.observer.warn(&format!(
            "an interrupted change is still unfinished: {}\nhint: run the interrupted command again",
            crate::error::first_line(&cause)
        ));
    }
}

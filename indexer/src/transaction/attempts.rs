//! Runs a change until it commits, is refused, or has lost too many races.

use super::{Start, Transaction};
use crate::{Archive, IndexError, Report};

/// How often a change is tried when other writers get in first. With the lock, that takes a lost lease.
const ATTEMPTS: usize = 8;

impl Archive {
    /// Runs `change` in a transaction and commits it, starting again if another writer wins the commit.
    pub(crate) fn transact(
        &self,
        start: &Start<'_>,
        change: impl Fn(&mut Transaction<'_>) -> Result<(), IndexError>,
    ) -> Result<Report, IndexError> {
        let attempt = || {
            let mut transaction = Transaction::begin(self, start)?;
            let Err(refusal) = change(&mut transaction) else { return transaction.commit() };
            if transaction.follows_interruption() && !self.options.dry_run {
                drop(transaction);
                self.settle();
            }
            Err(refusal)
        };
        for _ in 1..ATTEMPTS {
            match attempt() {
                Err(error) if error.is_lost_race() => self.observer.note("another writer got in first; trying again"),
                result => return result,
            }
        }
        attempt()
    }

    /// Finishes or undoes an interrupted change, for a command that commits nothing of its own. That command may
    /// have no key, or be the one that frees a full disk, so a failure is only a warning.
    pub(crate) fn settle(&self) {
        if let Err(cause) = Transaction::begin(self, &Start::change("repair")).and_then(Transaction::commit) {
            let cause = cause.to_string();
            self.observer.warn(&format!(
                "an interrupted change is still unfinished: {}\nhint: run the interrupted command again",
                cause.lines().next().unwrap_or_default()
            ));
        }
    }
}

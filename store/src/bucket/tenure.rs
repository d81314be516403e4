//! Whether the holder of a lease may write just now.
//!
//! A tenure *lapses* two thirds of a term after the last successful renewal was sent, which leaves a third for writes
//! that are on their way. Writes then wait. A later renewal revives it, since its condition proves that nobody took
//! the lease in between. A tenure that has *ended* stays so.

use std::{
    io,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant, SystemTime},
};

use crate::{StoreError, http::lock};

/// By two clocks, since the steady one stands still while the machine sleeps.
#[derive(Clone, Copy)]
pub(super) struct Moment(Instant, SystemTime);

impl Moment {
    pub(super) fn now() -> Self {
        Self(Instant::now(), SystemTime::now())
    }

    fn elapsed(self) -> Duration {
        self.0.elapsed().max(self.1.elapsed().unwrap_or_default())
    }
}

pub(super) struct Tenure {
    address: String,
    term: Duration,
    /// How long a write waits for a lapsed tenure to be revived.
    patience: Duration,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// When the last successful renewal was sent.
    renewed: Option<Moment>,
    /// Why the latest renewal failed, if it did.
    trouble: Option<String>,
    has_ended: bool,
    writes_under_way: usize,
}

/// Leave for one write, which counts as under way until this is dropped.
pub(super) struct Permit<'a>(&'a Tenure);

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        self.0.change(|state| state.writes_under_way -= 1);
    }
}

impl Tenure {
    pub(super) fn new(address: String, term: Duration, patience: Duration) -> Self {
        Self { address, term, patience, state: Mutex::default(), changed: Condvar::new() }
    }

    pub(super) fn permit(&self) -> Result<Permit<'_>, StoreError> {
        let is_current = |state: &State| state.renewed.is_some_and(|sent| sent.elapsed() < self.term * 2 / 3);
        let may_go_on = |state: &State| state.has_ended || is_current(state);
        if !may_go_on(&lock(&self.state)) {
            tracing::info!("writes wait until the lease {} is renewed", self.address);
        }

        let (mut state, is_in_time) = self.wait_until(self.patience, may_go_on);
        if is_in_time && !state.has_ended {
            state.writes_under_way += 1;
            return Ok(Permit(self));
        }
        state.has_ended = true;
        self.changed.notify_all();
        let address = self.address.clone();
        Err(match &state.trouble {
            Some(trouble) => StoreError::Io { action: "renew", address, cause: io::Error::other(trouble.clone()) },
            None => StoreError::Conflict { address },
        })
    }

    pub(super) fn renew(&self, sent: Moment) {
        self.change(|state| {
            state.renewed = Some(sent);
            state.trouble = None;
        });
    }

    pub(super) fn note_trouble(&self, trouble: &StoreError) {
        self.change(|state| state.trouble = Some(trouble.to_string()));
    }

    pub(super) fn end(&self) {
        self.change(|state| {
            state.has_ended = true;
            state.trouble = None;
        });
    }

    /// Says whether the tenure has ended, waiting up to `limit` for that.
    pub(super) fn ends_within(&self, limit: Duration) -> bool {
        self.wait_until(limit, |state| state.has_ended).1
    }

    /// Says whether every write has had its answer, waiting up to `limit` for that.
    pub(super) fn is_quiet_within(&self, limit: Duration) -> bool {
        self.wait_until(limit, |state| state.writes_under_way == 0).1
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        change(&mut lock(&self.state));
        self.changed.notify_all();
    }

    /// The state, and whether it came to be `wanted` in time.
    fn wait_until(&self, limit: Duration, wanted: impl Fn(&State) -> bool) -> (MutexGuard<'_, State>, bool) {
        let waited = self.changed.wait_timeout_while(lock(&self.state), limit, |state| !wanted(state));
        let (state, outcome) = waited.unwrap_or_else(PoisonError::into_inner);
        (state, !outcome.timed_out())
    }
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    const TERM: Duration = Duration::from_secs(3000);

    fn lapsed(patience: Duration) -> Tenure {
        let tenure = Tenure::new(String::new(), TERM, patience);
        tenure.renew(Moment(Instant::now(), SystemTime::now() - TERM));
        tenure
    }

    #[test]
    fn a_write_waits_for_a_renewal_and_then_counts_as_under_way() {
        let tenure = lapsed(TERM);
        thread::scope(|scope| {
            scope.spawn(|| tenure.renew(Moment::now()));
            let _permit = tenure.permit().unwrap();
            assert!(!tenure.is_quiet_within(Duration::ZERO));
        });
        assert!(tenure.is_quiet_within(Duration::ZERO));
    }

    #[test]
    fn a_tenure_that_was_not_revived_in_time_has_ended_for_good() {
        let tenure = lapsed(Duration::ZERO);
        assert!(tenure.permit().is_err());
        tenure.renew(Moment::now());
        assert!(matches!(tenure.permit(), Err(StoreError::Conflict { .. })));
    }
}

//! The time that a change bears, and the time from which its signatures count. They differ when signatures that
//! counted from the first would be expired before any client saw them.

use jibyard_catalog::Period;
use jiff::{RoundMode, SignedDuration, Timestamp, TimestampRound, Unit};

use super::expiry;
use crate::Observer;

/// Two healthy machines differ by less than this.
const SKEW: SignedDuration = SignedDuration::from_mins(5);

#[derive(Clone, Copy)]
pub(crate) struct Clock {
    real: Timestamp,
    /// The time that the user has asked for, to get the same bytes again.
    fixed: Option<Timestamp>,
    /// When the live generation was made.
    live: Option<Timestamp>,
}

impl Clock {
    pub(super) fn read(fixed: Option<Timestamp>, live: Option<Timestamp>) -> Self {
        Self { real: Timestamp::now(), fixed, live }
    }

    /// The time for records and the history, to the millisecond.
    pub(super) fn stamp(&self) -> Timestamp {
        let time = self.fixed.unwrap_or(self.real);
        Timestamp::from_millisecond(time.as_millisecond()).unwrap_or(time)
    }

    /// The real time, as well as we know it: it cannot be before the live generation.
    fn present(&self) -> Timestamp {
        self.live.map_or(self.real, |live| live.max(self.real))
    }

    fn would_be_born_expired(&self, start: Timestamp, lifetime: Period) -> bool {
        lifetime.after(start) <= self.present()
    }

    /// When a signature that is made now, for `lifetime`, expires.
    pub(crate) fn expiry(&self, lifetime: Period) -> Timestamp {
        if !self.would_be_born_expired(self.stamp(), lifetime) {
            return lifetime.after(self.stamp());
        }
        // Whoever fixes the time wants the same bytes again, and can still have them for a day.
        let is_long = lifetime >= Period::days(30);
        let start = if self.fixed.is_some() && is_long { self.today(RoundMode::Floor) } else { self.present() };
        lifetime.after(start)
    }

    /// The start or the end of the present day.
    fn today(&self, mode: RoundMode) -> Timestamp {
        let day = TimestampRound::new().smallest(Unit::Hour).increment(24).mode(mode);
        self.present().round(day).unwrap_or(self.present())
    }

    /// The same clock for a renewal, which is of no use if its signatures are due for the next one at once.
    pub(super) fn for_renewal(self, lifetime: Period, observer: &dyn Observer) -> Self {
        match self.fixed {
            Some(fixed) if expiry::is_near(lifetime.after(fixed), lifetime, self.real) => {
                observer.note(&passed_over(fixed));
                Self { fixed: None, ..self }
            }
            _ => self,
        }
    }

    /// If [`Clock::stamp`] is not the real time, a time by which the change had been made. It keeps the result
    /// reproducible where the signatures are.
    pub(super) fn committed_by(&self, lifetime: Period) -> Option<Timestamp> {
        let is_stamp_usable = !self.would_be_born_expired(self.stamp(), lifetime);
        match self.fixed {
            Some(_) if is_stamp_usable => Some(self.expiry(lifetime)),
            Some(_) => Some(self.today(RoundMode::Ceil)),
            None if is_stamp_usable => None,
            None => Some(self.present()),
        }
    }

    /// Tells the user why signatures for `lifetime` do not count from the change's own time, and of a slow clock.
    pub(super) fn explain(&self, lifetime: Period, observer: &dyn Observer) {
        if let Some(fixed) = self.fixed.filter(|fixed| self.would_be_born_expired(*fixed, lifetime)) {
            observer.note(&passed_over(fixed));
        }
        if let Some(live) = self.live.filter(|live| live.duration_since(self.real) > SKEW) {
            observer.warn(&format!(
                "this machine's clock says {:.0}, which is before the live generation was made, at {live:.0}\n\
                 hint: if this clock is the wrong one, set it and run `jib refresh`, or the signatures expire early",
                self.real
            ));
        }
    }
}

fn passed_over(fixed: Timestamp) -> String {
    format!(
        "the signatures count from the real clock, since from SOURCE_DATE_EPOCH ({fixed:.0}) they would be expired, \
         or nearly so"
    )
}

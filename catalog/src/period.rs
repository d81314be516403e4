//! Lengths of time as people type them.

use std::{fmt, str::FromStr, time::Duration};

use jiff::{Span, Timestamp, civil::Date};

use crate::as_text::stored_as_text;

const DAY: u64 = 24 * 60 * 60;
const UNITS: [(&str, u64); 5] = [("y", 365 * DAY), ("d", DAY), ("h", 60 * 60), ("m", 60), ("s", 1)];
/// Any year that has 365 days, as the year after it does.
const COMMON_YEAR: Date = jiff::civil::date(2001, 1, 1);

/// Whole seconds, written like `90s`, `12h`, `30d` or `1y`. A year has 365 days.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Period(u64);

/// Text that is no length of time.
#[derive(Debug, thiserror::Error)]
#[error("`{0:.40}` is not a length of time, such as 90s, 15m, 12h, 30d, 2w, 6mo or 1y")]
pub struct PeriodError(String);

impl Period {
    /// So many days.
    pub const fn days(days: u32) -> Self {
        Self(days as u64 * DAY)
    }

    /// The same as a standard duration.
    pub fn duration(self) -> Duration {
        Duration::from_secs(self.0)
    }

    /// The moment this long after `start`.
    pub fn after(self, start: Timestamp) -> Timestamp {
        start.checked_add(self.duration()).unwrap_or(Timestamp::MAX)
    }

    /// The moment this long before `end`.
    pub fn before(self, end: Timestamp) -> Timestamp {
        end.checked_sub(self.duration()).unwrap_or(Timestamp::MIN)
    }
}

impl FromStr for Period {
    type Err = PeriodError;

    fn from_str(text: &str) -> Result<Self, PeriodError> {
        let seconds = |span: Span| {
            let rest = span.years(0).to_duration(COMMON_YEAR).ok()?.as_secs();
            Some(u64::try_from(span.get_years()).ok()? * 365 * DAY + u64::try_from(rest).ok()?)
        };
        match text.trim() {
            "0" => Ok(Self(0)),
            text => text.parse().ok().and_then(seconds).map(Self).ok_or_else(|| PeriodError(text.to_owned())),
        }
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match UNITS.iter().find(|(_, size)| self.0 >= *size && self.0.is_multiple_of(*size)) {
            Some((unit, size)) => write!(f, "{}{unit}", self.0 / size),
            None => f.write_str("0s"),
        }
    }
}

stored_as_text!(Period);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_read_as_typed_and_print_in_their_largest_unit() {
        for (typed, printed) in [("0", "0s"), ("90s", "90s"), ("120m", "2h"), ("2 weeks", "14d"), ("10y", "10y")] {
            assert_eq!(typed.parse::<Period>().unwrap().to_string(), printed);
        }
        for typed in ["", "30", "-1d", "soon", "99999999999y"] {
            assert!(typed.parse::<Period>().is_err(), "{typed}");
        }
    }
}

//! When to try again, and when to stop asking a server at all.

use std::{
    sync::Mutex,
    thread,
    time::{Duration, Instant},
};

use jiff::{Timestamp, civil::DateTime, tz::Offset};
use ureq::http::{HeaderMap, header};

use super::{fault::Fault, lock};
use crate::Options;

/// After this many downloads in a row were given up, the server gets a rest, during which all others fail at once.
/// Otherwise a job of thousands of files would wait out a dead server thousands of times.
const PATIENCE: u32 = 5;
const REST: Duration = Duration::from_secs(30);

pub(crate) struct Retries {
    count: u32,
    first_pause: Duration,
    max_pause: Duration,
    outage: Mutex<Option<Outage>>,
}

struct Outage {
    downloads: u32,
    latest: Instant,
    fault: Fault,
}

impl Retries {
    pub(crate) fn new(options: &Options) -> Self {
        let Options { retries: count, retry_pause: first_pause, max_retry_pause: max_pause, .. } = *options;
        Self { count, first_pause, max_pause, outage: Mutex::default() }
    }

    pub(crate) fn run<T>(&self, attempt: impl Fn() -> Result<T, Fault>) -> Result<T, Fault> {
        if let Some(outage) = &*lock(&self.outage)
            && outage.downloads >= PATIENCE
            && outage.latest.elapsed() < REST
        {
            return Err(outage.fault.clone().noting("for earlier files; this one was not tried"));
        }
        let (result, repeats) = self.repeat(attempt);
        let mut outage = lock(&self.outage);
        *outage = match &result {
            Err(fault @ (Fault::Passing { .. } | Fault::Silent(_) | Fault::TimedOut(_))) => Some(Outage {
                downloads: outage.as_ref().map_or(1, |outage| outage.downloads.saturating_add(1)),
                latest: Instant::now(),
                fault: fault.clone(),
            }),
            _ => None,
        };
        result.map_err(|fault| if repeats > 0 { fault.noting(&format!("tried {} times", repeats + 1)) } else { fault })
    }

    /// The last result of `attempt`, and how often it was repeated. It neither heeds nor starts a rest.
    pub(crate) fn repeat<T>(&self, attempt: impl Fn() -> Result<T, Fault>) -> (Result<T, Fault>, u32) {
        let mut repeats = 0;
        loop {
            match attempt() {
                Err(fault) if self.pause(&fault, repeats) => repeats += 1,
                result => return (result, repeats),
            }
        }
    }

    /// Says whether `fault` deserves another try after so many `repeats`, and if so waits until it is due.
    pub(crate) fn pause(&self, fault: &Fault, repeats: u32) -> bool {
        let Fault::Passing { cause, pause: asked } = fault else { return false };
        if repeats >= self.count {
            return false;
        }
        let pause = self.usual_pause(repeats).max(asked.unwrap_or_default()).min(self.max_pause);
        tracing::info!("{cause}; retry {} of {} in {} ms", repeats + 1, self.count, pause.as_millis());
        thread::sleep(pause);
        true
    }

    /// How often a request is repeated.
    pub(crate) fn count(&self) -> u32 {
        self.count
    }

    /// How long all the pauses of one request take, if the server asks for none.
    pub(crate) fn total_pause(&self) -> Duration {
        (0..self.count).map(|repeats| self.usual_pause(repeats)).fold(Duration::ZERO, Duration::saturating_add)
    }

    fn usual_pause(&self, repeats: u32) -> Duration {
        self.first_pause.saturating_mul(2_u32.saturating_pow(repeats)).min(self.max_pause)
    }
}

/// The wait that `Retry-After` asks for. A date counts from the answer's own, since clocks differ.
pub(crate) fn asked_pause(headers: &HeaderMap) -> Option<Duration> {
    let text = |name| headers.get(name)?.to_str().ok().map(str::trim);
    let asked = text(header::RETRY_AFTER)?;
    if let Ok(seconds) = asked.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let now = text(header::DATE).and_then(date).unwrap_or_else(Timestamp::now);
    Some(date(asked)?.duration_since(now).try_into().unwrap_or_default())
}

/// A date in the form of today, or in one of the two that a recipient must still accept.
fn date(text: &str) -> Option<Timestamp> {
    let forms = ["%a, %d %b %Y %T GMT", "%A, %d-%b-%y %T GMT", "%a %b %e %T %Y"];
    Offset::UTC.to_timestamp(forms.iter().find_map(|form| DateTime::strptime(form, text).ok())?).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date_in_any_of_three_forms() {
        for (asked, seconds) in [
            ("7", Some(7)),
            ("Fri, 02 Jan 2026 03:04:09 GMT", Some(4)),
            ("Friday, 02-Jan-26 03:04:09 GMT", Some(4)),
            ("Fri Jan  2 03:04:09 2026", Some(4)),
            ("Thu, 01 Jan 2026 03:04:09 GMT", Some(0)),
            ("soon", None),
        ] {
            let headers = [(header::DATE, "Fri, 02 Jan 2026 03:04:05 GMT"), (header::RETRY_AFTER, asked)];
            let headers = headers.into_iter().map(|(name, value)| (name, value.parse().unwrap())).collect();
            assert_eq!(asked_pause(&headers), seconds.map(Duration::from_secs), "{asked}");
        }
    }
}

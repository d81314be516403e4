//! When to try again, and when to stop asking a server at all.

use std::{
    sync::Mutex,
    thread,
    time::{Duration, Instant},
};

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
        let mut repeats = 0;
        let result = loop {
            match attempt() {
                Err(fault) if self.pause(&fault, repeats) => repeats += 1,
                result => break result,
            }
        };
        let mut outage = lock(&self.outage);
        *outage = match &result {
            Err(fault @ (Fault::Passing { .. } | Fault::Silent(_))) => Some(Outage {
                downloads: outage.as_ref().map_or(1, |outage| outage.downloads.saturating_add(1)),
                latest: Instant::now(),
                fault: fault.clone(),
            }),
            _ => None,
        };
        result.map_err(|fault| if repeats > 0 { fault.noting(&format!("tried {} times", repeats + 1)) } else { fault })
    }

    /// Says whether `fault` deserves another try after so many `repeats`, and if so waits until it is due.
    pub(crate) fn pause(&self, fault: &Fault, repeats: u32) -> bool {
        let Fault::Passing { pause: asked, .. } = fault else { return false };
        if repeats < self.count {
            let pause = self.first_pause.saturating_mul(2_u32.saturating_pow(repeats));
            thread::sleep(pause.max(asked.unwrap_or_default()).min(self.max_pause));
        }
        repeats < self.count
    }
}

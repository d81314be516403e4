//! The lock of a bucket: one small object, changed only by conditional writes.
//!
//! The holder rewrites it six times a *term*. A waiter that has seen it unchanged for a whole term, by its own clock,
//! takes it over. The holder stops writing two thirds of a term after it sent its last successful renewal, which
//! leaves a third for writes that are on their way. No two clocks are ever compared.

use std::{
    hash::{BuildHasher, RandomState},
    io,
    sync::{Arc, Mutex, mpsc},
    thread::{self, JoinHandle},
    time::{Duration, Instant, SystemTime},
};

use jibyard_meta::RelativePath;
use serde::{Deserialize, Serialize};

use super::{
    bucket::{Bucket, present},
    refusal,
};
use crate::{SCRATCH_FOLDER, StoreError, Tag, http::lock};

pub(super) const DEFAULT_TERM: Duration = Duration::from_secs(30);
const FORMAT: u64 = 1;
const MAX_BYTES: u64 = 64 << 10;
const MAX_TERM: Duration = Duration::from_secs(86_400);
const FIRST_POLL: Duration = Duration::from_millis(100);
const LONGEST_POLL: Duration = Duration::from_secs(1);

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Record {
    format: u64,
    holder: String,
    /// Counts the holder's writes, since equal bytes would have equal tags.
    beat: u64,
    /// The term. It is zero once the lease is given up: not every store makes a delete conditional.
    milliseconds: u64,
}

impl Record {
    /// One that cannot be read is waited out like any other.
    fn parse(bytes: &[u8], term: Duration) -> Result<Self, String> {
        match serde_json::from_slice::<Self>(bytes) {
            Ok(record) if record.format == FORMAT => Ok(record),
            Ok(Self { format, .. }) if format > FORMAT => {
                Err(format!("it has the newer format {format}\nhint: upgrade jib"))
            }
            _ => Ok(Self { milliseconds: term.as_millis() as u64, ..Self::default() }),
        }
    }
}

/// By two clocks, since the steady one stands still while the machine sleeps.
#[derive(Clone, Copy)]
struct Moment(Instant, SystemTime);

impl Moment {
    fn now() -> Self {
        Self(Instant::now(), SystemTime::now())
    }

    fn elapsed(self) -> Duration {
        self.0.elapsed().max(self.1.elapsed().unwrap_or_default())
    }
}

/// How long the holder may go on writing.
pub(super) struct Tenure {
    address: String,
    term: Duration,
    /// When the last successful renewal was sent. Once `None`, it stays so.
    renewed: Mutex<Option<Moment>>,
}

impl Tenure {
    pub(super) fn check(&self) -> Result<(), StoreError> {
        let mut renewed = lock(&self.renewed);
        *renewed = renewed.filter(|moment| moment.elapsed() < self.term * 2 / 3);
        renewed.map(drop).ok_or_else(|| StoreError::Conflict { address: self.address.clone() })
    }

    fn extend(&self, sent: Option<Moment>) {
        let mut renewed = lock(&self.renewed);
        *renewed = renewed.and(sent);
    }
}

/// A lease that is held. Dropping it gives it up.
pub(super) struct Lease {
    pub(super) tenure: Arc<Tenure>,
    keeper: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Lease {
    pub(super) fn acquire(bucket: &Arc<Bucket>, term: Duration, waiting: &dyn Fn()) -> Result<Self, StoreError> {
        let mut claim = Claim::new(bucket, term)?;
        let sent = claim.wait_and_take(waiting)?;
        let address = bucket.address_of(&claim.path);
        let tenure = Arc::new(Tenure { address: address.clone(), term, renewed: Mutex::new(Some(sent)) });
        if let Err(error) = claim.demand_conditional_writes() {
            claim.release();
            return Err(error);
        }
        let ((stop, stopped), kept) = (mpsc::channel(), Arc::clone(&tenure));
        let keeper = thread::Builder::new().spawn(move || claim.keep(&kept, &stopped));
        let keeper = keeper.map_err(|cause| StoreError::Io { action: "renew", address, cause })?;
        Ok(Self { tenure, keeper: Some((stop, keeper)) })
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.tenure.extend(None);
        if let Some((stop, keeper)) = self.keeper.take() {
            drop(stop);
            let _ = keeper.join();
        }
    }
}

/// One writer's dealings with the lease object.
struct Claim {
    bucket: Arc<Bucket>,
    path: RelativePath,
    term: Duration,
    holder: String,
    beat: u64,
    /// The state that the next write replaces.
    tag: Option<Tag>,
}

impl Claim {
    fn new(bucket: &Arc<Bucket>, term: Duration) -> Result<Self, StoreError> {
        let failed = |cause| StoreError::Io { action: "lock", address: bucket.address.clone(), cause };
        let path =
            RelativePath::new(format!("{SCRATCH_FOLDER}/lease.json")).map_err(io::Error::other).map_err(failed)?;
        // The system seeds this hasher, so writers that start alike still differ.
        let holder = [0, 1].map(|half| format!("{:016x}", RandomState::new().hash_one(half))).concat();
        Ok(Self { bucket: Arc::clone(bucket), path, term, holder, beat: 0, tag: None })
    }

    fn read(&self) -> Result<Option<(Record, Tag)>, StoreError> {
        let Some((bytes, tag)) = present(self.bucket.get(&self.path, MAX_BYTES))? else { return Ok(None) };
        let record = Record::parse(&bytes, self.term);
        Ok(Some((record.map_err(|problem| StoreError::setting(self.bucket.address_of(&self.path), problem))?, tag)))
    }

    /// Says whether `expected` was still there.
    fn write(&mut self, term: Duration, expected: Option<&Tag>) -> Result<bool, StoreError> {
        self.beat += 1;
        let (holder, milliseconds) = (self.holder.clone(), term.as_millis() as u64);
        let bytes = serde_json::to_vec(&Record { format: FORMAT, holder, beat: self.beat, milliseconds });
        let tag = self.bucket.put(&self.path, &bytes.unwrap_or_default().into(), expected, &|| Ok(()))?;
        Ok(tag.map(|tag| self.tag = Some(tag)).is_some())
    }

    fn wait_and_take(&mut self, waiting: &dyn Fn()) -> Result<Moment, StoreError> {
        let (mut watched, mut pause) = (None::<(Tag, Instant)>, FIRST_POLL);
        loop {
            let found = self.read()?;
            let is_free = found.as_ref().is_none_or(|(record, tag)| {
                watched.take_if(|(seen, _)| seen != tag);
                let (_, since) = watched.get_or_insert_with(|| (tag.clone(), Instant::now()));
                since.elapsed() >= Duration::from_millis(record.milliseconds).min(MAX_TERM)
            });
            let sent = Moment::now();
            if is_free && self.write(self.term, found.as_ref().map(|(_, tag)| tag))? {
                return Ok(sent);
            }
            if is_free && found.is_some() && self.read()? == found {
                return Err(self.unsupported());
            }
            waiting();
            thread::sleep(pause.mul_f64(0.5 + fastrand::f64()));
            pause = (pause * 3 / 2).min(LONGEST_POLL);
        }
    }

    /// Some stores accept the conditions and ignore them.
    fn demand_conditional_writes(&mut self) -> Result<(), StoreError> {
        let wrong = Tag(format!("\"{}\"", self.holder));
        if self.write(self.term, None)? || self.write(self.term, Some(&wrong))? {
            return Err(self.unsupported());
        }
        Ok(())
    }

    fn unsupported(&self) -> StoreError {
        Bucket::failure("write to", self.bucket.address.clone(), refusal::no_conditional_writes())
    }

    /// Says whether the lease was still ours.
    fn rewrite(&mut self, term: Duration) -> Result<bool, StoreError> {
        if self.write(term, self.tag.clone().as_ref())? {
            return Ok(true);
        }
        // A renewal that seemed to fail may have arrived.
        match self.read()? {
            Some((record, tag)) if record.holder == self.holder => self.write(term, Some(&tag)),
            _ => Ok(false),
        }
    }

    fn keep(mut self, tenure: &Tenure, stop: &mpsc::Receiver<()>) {
        while stop.recv_timeout(self.term / 6) == Err(mpsc::RecvTimeoutError::Timeout) {
            let sent = Moment::now();
            // After an error the tenure runs on, until a later renewal or its end.
            if tenure.check().is_ok()
                && let Ok(is_ours) = self.rewrite(self.term)
            {
                tenure.extend(is_ours.then_some(sent));
            }
        }
        self.release();
    }

    /// If this fails, the next writer waits out the term.
    fn release(mut self) {
        let _ = self.rewrite(Duration::ZERO);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_frozen_lease_is_read_and_a_newer_one_refused() {
        let parse = |text: &str| Record::parse(text.as_bytes(), DEFAULT_TERM);
        let expected = Record { format: 1, holder: "ab".into(), beat: 7, milliseconds: 2000 };
        assert_eq!(parse(include_str!("../../../tests/frozen/state/lease.json")), Ok(expected));
        assert!(parse(r#"{"format":2}"#).unwrap_err().contains("upgrade"));
        assert_eq!(parse("torn").unwrap().milliseconds, 30_000);
    }

    #[test]
    fn a_lapsed_tenure_is_not_revived() {
        let slept = Moment(Instant::now(), SystemTime::now() - DEFAULT_TERM);
        let tenure = Tenure { address: String::new(), term: DEFAULT_TERM, renewed: Mutex::new(Some(slept)) };
        assert!(tenure.check().is_err());
        tenure.extend(Some(Moment::now()));
        assert!(matches!(tenure.check(), Err(StoreError::Conflict { .. })));
    }
}

//! The lock of a bucket: one small object, changed only by conditional writes.
//!
//! The holder rewrites it six times a *term*. A waiter that has seen it unchanged for a whole term, by its own clock,
//! takes it over. By then the holder's [`Tenure`] has stopped its writes. No two clocks are ever compared.

use std::{
    env, fs,
    hash::{BuildHasher, RandomState},
    process,
    sync::{Arc, Mutex, mpsc},
    thread,
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};

use super::{
    refusal,
    requests::{Bucket, Key, present},
    tenure::{Moment, Tenure},
};
use crate::{Holder, InterruptGuard, SCRATCH_FOLDER, StoreError, Tag, http::lock, on_interrupt};

pub(super) const DEFAULT_TERM: Duration = Duration::from_secs(30);
const FORMAT: u64 = 1;
const MAX_BYTES: u64 = 64 << 10;
const MAX_TERM: Duration = Duration::from_secs(86_400);
const FIRST_POLL: Duration = Duration::from_millis(100);
const LONGEST_POLL: Duration = Duration::from_secs(1);
/// How long a process that is told to stop waits to give the lease up.
const PARTING: Duration = Duration::from_secs(5);
const MAX_WHO_CHARS: usize = 200;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Record {
    format: u64,
    holder: String,
    /// Counts the holder's writes, since equal bytes would have equal tags.
    beat: u64,
    /// The term. It is zero once the lease is given up: not every store makes a delete conditional.
    milliseconds: u64,
    /// The holder in words. It goes with the lease, since the bucket may be public.
    #[serde(skip_serializing_if = "Option::is_none")]
    who: Option<String>,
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

/// A lease that is held. Dropping it gives it up, and so does a signal.
pub(super) struct Lease {
    pub(super) tenure: Arc<Tenure>,
    claim: Arc<Mutex<Claim>>,
    _on_signal: InterruptGuard,
}

impl Lease {
    pub(super) fn acquire(bucket: &Bucket, term: Duration, waiting: &dyn Fn(Holder)) -> Result<Self, StoreError> {
        let claim = Claim::new(bucket, term)?;
        let address = claim.address();
        // Once the store is back, the next renewal is at most a beat away.
        let tenure = Arc::new(Tenure::new(address.clone(), term, bucket.patience() + term / 3));
        let claim = Arc::new(Mutex::new(claim));

        // Registered first, so that there is no moment at which a signal would leave the lease taken.
        let on_signal = on_interrupt({
            let tenure = Arc::clone(&tenure);
            let claim = Arc::clone(&claim);
            move || give_up_in_haste(tenure, claim)
        });
        let lease = Self { tenure: Arc::clone(&tenure), claim: Arc::clone(&claim), _on_signal: on_signal };
        lease.wait_and_take(waiting)?;

        let keeper = thread::Builder::new().spawn(move || keep(&tenure, &claim, term));
        keeper.map_err(|cause| StoreError::Io { action: "renew", address, cause })?;
        Ok(lease)
    }

    fn wait_and_take(&self, waiting: &dyn Fn(Holder)) -> Result<(), StoreError> {
        let mut pause = FIRST_POLL;
        loop {
            let mut claim = lock(&self.claim);
            if self.tenure.ends_within(Duration::ZERO) {
                return Err(StoreError::Conflict { address: claim.address() });
            }
            let Some(holder) = claim.try_to_take(&self.tenure)? else { return Ok(()) };
            drop(claim);

            waiting(holder);
            thread::sleep(pause.mul_f64(0.5 + fastrand::f64()));
            pause = (pause * 3 / 2).min(LONGEST_POLL);
        }
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        give_up(&self.tenure, &self.claim);
    }
}

/// Renews the lease until the tenure ends.
fn keep(tenure: &Tenure, claim: &Mutex<Claim>, term: Duration) {
    while !tenure.ends_within(term / 6) {
        let mut claim = lock(claim);
        let sent = Moment::now();
        match claim.rewrite(term) {
            Ok(true) => tenure.renew(sent),
            Ok(false) => tenure.end(),
            Err(trouble) => tenure.note_trouble(&trouble),
        }
    }
}

/// If this fails, the next writer waits out the term.
fn give_up(tenure: &Tenure, claim: &Mutex<Claim>) {
    tenure.end();
    // A write that is still on its way must not land in the next writer's turn.
    if tenure.is_quiet_within(PARTING) {
        lock(claim).release();
    }
}

/// Does not let a store that hangs hold up the process.
fn give_up_in_haste(tenure: Arc<Tenure>, claim: Arc<Mutex<Claim>>) {
    let (done, is_done) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        give_up(&tenure, &claim);
        done.send(())
    });
    let _ = is_done.recv_timeout(PARTING);
}

/// This process, in words.
fn who() -> String {
    let host = fs::read_to_string("/proc/sys/kernel/hostname").or_else(|_| env::var("HOSTNAME"));
    match host {
        Ok(host) => format!("process {} on {}", process::id(), host.trim()),
        Err(_) => format!("process {}", process::id()),
    }
}

/// One writer's dealings with the lease object.
struct Claim {
    bucket: Bucket,
    key: Key,
    term: Duration,
    holder: String,
    beat: u64,
    /// The state that the next write replaces, while the lease is ours.
    tag: Option<Tag>,
    /// Another writer's state, and since when it has been seen.
    watched: Option<(Tag, Instant)>,
}

impl Claim {
    fn new(bucket: &Bucket, term: Duration) -> Result<Self, StoreError> {
        let key = Key::of(&bucket.path(format!("{SCRATCH_FOLDER}/lease.json"))?);
        // The system seeds this hasher, so writers that start alike still differ.
        let holder = [0, 1].map(|half| format!("{:016x}", RandomState::new().hash_one(half))).concat();
        Ok(Self { bucket: bucket.clone(), key, term, holder, beat: 0, tag: None, watched: None })
    }

    fn address(&self) -> String {
        self.bucket.address_of(&self.key)
    }

    fn read(&self) -> Result<Option<(Record, Tag)>, StoreError> {
        let Some((bytes, tag)) = present(self.bucket.get(&self.key, MAX_BYTES))? else { return Ok(None) };
        let record =
            Record::parse(&bytes, self.term).map_err(|problem| StoreError::setting(self.address(), problem))?;
        Ok(Some((record, tag)))
    }

    /// Says whether `expected` was still there.
    fn write(&mut self, term: Duration, expected: Option<&Tag>) -> Result<bool, StoreError> {
        self.beat += 1;
        let record = Record {
            format: FORMAT,
            holder: self.holder.clone(),
            beat: self.beat,
            milliseconds: term.as_millis() as u64,
            who: (!term.is_zero()).then(who),
        };
        let bytes = serde_json::to_vec(&record).unwrap_or_default();
        let Some(tag) = self.bucket.put(&self.key, &bytes.into(), expected, None)? else { return Ok(false) };
        self.tag = Some(tag);
        Ok(true)
    }

    /// Takes the lease and starts `tenure`, or says who is in the way.
    fn try_to_take(&mut self, tenure: &Tenure) -> Result<Option<Holder>, StoreError> {
        let found = self.read()?;
        if let Some(holder) = found.as_ref().and_then(|(record, tag)| self.watch(record, tag)) {
            return Ok(Some(holder));
        }

        let sent = Moment::now();
        let is_taken = match &found {
            Some((_, tag)) => self.replace(tag)?,
            None => self.write(self.term, None)?,
        };
        if !is_taken {
            let winner = self.read()?;
            return Ok(Some(winner.and_then(|(record, tag)| self.watch(&record, &tag)).unwrap_or_default()));
        }
        if found.as_ref().is_some_and(|(record, _)| record.milliseconds > 0) {
            tracing::info!("took over {}, which its holder did not renew", self.address());
        }

        // A new lease has not yet shown that the store takes a true tag.
        if found.is_none()
            && let Some(tag) = self.tag.clone()
            && !self.replace(&tag)?
        {
            return Ok(Some(Holder::default()));
        }
        self.demand_refusals()?;
        tenure.renew(sent);
        // From here on, a try that drags on would only hold up the next renewal.
        self.bucket = self.bucket.brief();
        Ok(None)
    }

    /// The other writer, unless its lease is free or has run out.
    fn watch(&mut self, record: &Record, tag: &Tag) -> Option<Holder> {
        let is_first_sight = self.watched.is_none();
        self.watched.take_if(|(seen, _)| seen != tag);
        let (_, since) = self.watched.get_or_insert_with(|| (tag.clone(), Instant::now()));
        let term = Duration::from_millis(record.milliseconds).min(MAX_TERM);
        let left = term.checked_sub(since.elapsed()).filter(|left| !left.is_zero())?;

        if is_first_sight {
            tracing::info!("waiting for {}, which lapses in {} ms unless renewed", self.address(), left.as_millis());
        }
        let printable = |text: &String| text.chars().filter(|c| !c.is_control()).take(MAX_WHO_CHARS).collect();
        Some(Holder { who: record.who.as_ref().map(printable), lapses_in: Some(left) })
    }

    /// Writes over the state `tag`, in whichever spelling the store honours. Says whether that state was still there.
    fn replace(&mut self, tag: &Tag) -> Result<bool, StoreError> {
        while !self.write(self.term, Some(tag))? {
            if self.read()?.is_none_or(|(_, found)| found != *tag) {
                return Ok(false);
            }
            if !self.bucket.client()?.unquote_tags() {
                return Err(self.unsupported());
            }
            tracing::info!("{} refused a true tag; sending tags without quotes", self.bucket.address);
        }
        Ok(true)
    }

    /// Some stores accept the conditions and ignore them.
    fn demand_refusals(&mut self) -> Result<(), StoreError> {
        let wrong = self.bucket.client()?.false_tag();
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
        let Some(tag) = self.tag.clone() else { return Ok(false) };
        if self.write(term, Some(&tag))? {
            return Ok(true);
        }
        // A renewal that seemed to fail may have arrived.
        match self.read()? {
            Some((record, tag)) if record.holder == self.holder => self.write(term, Some(&tag)),
            _ => Ok(false),
        }
    }

    fn release(&mut self) {
        self.bucket = self.bucket.brief();
        let _ = self.rewrite(Duration::ZERO);
        self.tag = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_frozen_lease_is_read_and_a_newer_one_refused() {
        let parse = |text: &str| Record::parse(text.as_bytes(), DEFAULT_TERM);
        let expected = Record { format: 1, holder: "ab".into(), beat: 7, milliseconds: 2000, who: None };
        assert_eq!(parse(include_str!("../../../tests/frozen/state/lease.json")), Ok(expected));
        assert!(parse(r#"{"format":2}"#).unwrap_err().contains("upgrade"));
        assert_eq!(parse("torn").unwrap().milliseconds, 30_000);
    }
}

//! Archives in a bucket.

use std::{
    io::Read,
    process::Command,
    sync::atomic::{AtomicBool, Ordering::SeqCst},
    thread,
    time::Duration,
};

use jibyard_meta::RelativePath;
use jibyard_store::{Body, Creation, StoreError, in_parallel};

use crate::{
    support::{Run, Sandbox, moto::Moto},
    trust::fingerprint_of,
};

const REPO: &str = "s3://bucket/my/archive";

/// An archive of the package `alpha`.
struct Bucket {
    moto: Moto,
    maintainer: Sandbox,
    fingerprint: String,
}

impl Bucket {
    fn new() -> Self {
        let mut bucket = Self { moto: Moto::start(), maintainer: Sandbox::new(), fingerprint: String::new() };
        bucket.fingerprint = fingerprint_of(Run::of(&mut bucket.publisher("alpha")));
        bucket
    }

    fn jib(&self, args: &[&str]) -> Run {
        Run::of(&mut self.moto.jib(&self.maintainer, args))
    }

    fn publisher(&self, name: &str) -> Command {
        self.maintainer.package(name, &format!("Name: {name}\nVersion: 1+1\nAuthor: ann\nLanguage: c++\n"));
        self.moto.jib(&self.maintainer, &["publish", name, "--repo", REPO, "--json"])
    }

    fn url(&self) -> String {
        format!("{}/bucket/my/archive", self.moto.url())
    }

    /// How many packages `client` finds at `repo`.
    fn count(&self, client: &Sandbox, repo: &str) -> usize {
        let args = ["search", "language:c++", "--repo", repo, "--trust", &self.fingerprint, "--json"];
        Run::of(&mut self.moto.jib(client, &args)).succeeds().json().len()
    }

    #[track_caller]
    fn is_whole(&self, repo: &str, packages: usize) {
        let client = Sandbox::new();
        assert_eq!(self.count(&client, repo), packages);
        Run::of(&mut self.moto.jib(&client, &["verify", repo, "--trust", &self.fingerprint])).succeeds();
    }

    fn pool_files(&self) -> Vec<RelativePath> {
        let entries = self.moto.store(REPO, 30).list(Some(&path("pool"))).unwrap();
        entries.into_iter().map(|entry| entry.path).filter(|path| path.as_str().ends_with(".jib")).collect()
    }
}

fn path(text: &str) -> RelativePath {
    text.parse().unwrap()
}

#[test]
#[ignore = "needs moto"]
fn adding_reads_no_pool_file_and_clients_read_over_s3_and_http() {
    let bucket = Bucket::new();
    bucket.moto.take_requests();
    Run::of(&mut bucket.publisher("beta")).succeeds();
    let requests = bucket.moto.take_requests();
    let mut in_pool = requests.iter().filter(|request| request.contains("/pool/")).peekable();
    assert!(in_pool.peek().is_some() && in_pool.all(|line| !line.starts_with("GET") && line.contains("beta")));
    assert!(!requests.iter().any(|request| request.contains("list-type")), "{requests:#?}");
    bucket.is_whole(REPO, 2);
    bucket.is_whole(&bucket.url(), 2);

    let (package, lasting) = (bucket.pool_files()[0].as_str().replace('+', "%2B"), "max-age=31536000, immutable");
    let object = bucket.moto.store(REPO, 30).list(Some(&path("catalog"))).unwrap().remove(0).path;
    for (file, kind, caching) in [
        (package.as_str(), "application/x-tar", lasting),
        (object.as_str(), "application/", lasting),
        ("trust/2.snapshot.json", "application/json", lasting),
        ("trust/timestamp.json", "application/json", "no-cache"),
        (&format!("{package}.info"), "text/plain; charset=utf-8", "no-cache"),
        ("dists/index.gz", "application/gzip", "no-cache"),
        (".scratch/lease.json", "application/json", "no-cache"),
    ] {
        let headers = bucket.moto.headers(&format!("/bucket/my/archive/{file}"));
        let expected = [format!("content-type: {kind}"), format!("cache-control: {caching}")];
        assert!(expected.iter().all(|header| headers.contains(header)), "{file}: {headers}");
        assert!(!headers.contains("content-encoding"));
    }
}

#[test]
#[ignore = "needs moto"]
fn eight_racing_publishers_lose_nothing_and_disturb_no_client() {
    let (bucket, client, done) = (Bucket::new(), Sandbox::new(), AtomicBool::new(false));
    let runs = thread::scope(|scope| {
        scope.spawn(|| {
            let mut seen = 1;
            while !done.load(SeqCst) {
                let found = bucket.count(&client, &bucket.url());
                assert!(found >= seen);
                seen = found;
            }
        });
        let names: Vec<_> = (0..8).map(|number| format!("racer{number}")).collect();
        let runs = in_parallel(8, &names, |name| Ok::<_, ()>(Run::of(&mut bucket.publisher(name))));
        done.store(true, SeqCst);
        runs
    });
    runs.unwrap().into_iter().for_each(|run| drop(run.succeeds()));
    bucket.is_whole(REPO, 9);
}

#[test]
#[ignore = "needs moto"]
fn a_publisher_killed_before_or_after_its_commit_is_put_right_by_a_rerun() {
    let bucket = Bucket::new();
    for (name, moment, visible, total) in [("beta", "timestamp.json", 1, 2), ("gamma", "dists/index.gz", 3, 3)] {
        let mut doomed = bucket.moto.stall(
            bucket.publisher(name).env("JIB_LEASE", "3").env("TMPDIR", bucket.maintainer.path("")),
            "drop",
            moment,
        );
        doomed.kill().unwrap();
        doomed.wait().unwrap();
        bucket.moto.resume();
        assert_eq!(bucket.count(&Sandbox::new(), &bucket.url()), visible);
        Run::of(&mut bucket.publisher(name)).succeeds().says("waiting for another writer").says("interrupted");
        bucket.is_whole(REPO, total);
    }
}

#[test]
#[ignore = "needs moto"]
fn a_publisher_that_sleeps_through_its_lease_leaves_no_stale_index() {
    let bucket = Bucket::new();
    let sleeper = bucket.moto.stall(bucket.publisher("beta").env("JIB_LEASE", "3"), "stall", "dists/index.gz");
    bucket.maintainer.shell(&format!("kill -STOP {}", sleeper.id())).succeeds();
    let successor = Run::of(&mut bucket.publisher("gamma"));
    bucket.moto.resume();
    bucket.maintainer.shell(&format!("kill -CONT {}", sleeper.id())).succeeds();
    successor.succeeds();
    assert!(String::from_utf8_lossy(&sleeper.wait_with_output().unwrap().stderr).contains("another writer"));
    bucket.is_whole(REPO, 3);
}

#[test]
#[ignore = "needs moto"]
fn gc_deletes_a_removed_package_and_spares_other_files() {
    let bucket = Bucket::new();
    let store = bucket.moto.store(REPO, 30);
    store.put(&path("pool/notes.txt"), Body::Bytes(b"mine")).unwrap();
    Run::of(&mut bucket.publisher("beta")).succeeds();
    bucket.jib(&["remove", "alpha", "--repo", REPO]).succeeds();
    bucket.jib(&["gc", "--repo", REPO]).succeeds();
    assert_eq!(bucket.pool_files().len(), 2);
    bucket.jib(&["gc", "--repo", REPO, "--grace", "0s"]).succeeds();
    assert_eq!(bucket.pool_files().len(), 1);
    assert_eq!(store.get(&path("pool/notes.txt"), 4).unwrap(), b"mine");
    bucket.is_whole(REPO, 1);
}

#[test]
#[ignore = "needs moto"]
fn a_missing_bucket_and_a_store_that_ignores_conditions_are_named() {
    let (moto, sandbox) = (Moto::start(), Sandbox::new());
    sandbox.package("alpha", "Name: alpha\nVersion: 1\n");
    let publish = |repo| Run::of(&mut moto.jib(&sandbox, &["publish", "alpha", "--repo", repo])).exits(2);
    publish("s3://absent/a").says("s3://absent/a").says("no such bucket");
    moto.fault("ignore", "/");
    publish(REPO).says(REPO).says("does not support conditional writes");
    assert!(moto.store(REPO, 30).list(None).unwrap().is_empty());
}

#[test]
#[ignore = "needs moto"]
fn writes_are_conditional_whatever_their_size_and_outlive_a_lost_answer() {
    let moto = Moto::start();
    let (store, name) = (moto.store("s3://bucket", 30), path("pool/a+b~c %41é.jib"));
    moto.fault("lose", "pool");
    assert_eq!(store.create(&name, Body::Bytes(b"one")).unwrap(), Creation::Created);
    assert_eq!(store.create(&name, Body::Bytes(b"other")).unwrap(), Creation::Exists);
    assert!(moto.headers("/bucket/pool/a%2Bb~c%20%2541%C3%A9.jib").contains("200 ok"));
    assert_eq!(store.list(None).unwrap()[0].path, name);
    let (_, tag) = store.get_tagged(&name, 3).unwrap().unwrap();
    moto.fault("lose", "pool");
    store.put_if(&name, b"two", Some(&tag)).unwrap();
    assert!(matches!(store.put_if(&name, b"two", Some(&tag)), Err(StoreError::Conflict { .. })));
    assert!(matches!(store.get(&name, 2), Err(StoreError::TooLarge { .. })));
    store.delete(&name).unwrap();
    assert!(matches!(store.put_if(&name, b"three", Some(&tag)), Err(StoreError::Conflict { .. })));

    let (_lock, large) = (store.lock(&|| ()).unwrap(), b"0123456".repeat(1_300_000));
    let file = store.scratch().unwrap().join("large");
    std::fs::write(&file, &large).unwrap();
    assert_eq!(store.create(&name, Body::Scratch(&file)).unwrap(), Creation::Created);
    assert_eq!(store.create(&name, Body::Scratch(&file)).unwrap(), Creation::Exists);
    assert_eq!(moto.take_requests().iter().filter(|request| request.contains("partNumber")).count(), 2);
    let mut read = Vec::new();
    store.open(&name).unwrap().read_to_end(&mut read).unwrap();
    assert!(read == large);
    moto.fault("conflict", "pool");
    store.put(&name, Body::Bytes(&large[1..])).unwrap();
    assert_eq!(moto.take_requests().iter().filter(|request| request.contains("partNumber")).count(), 4);
    assert!(store.get(&name, u64::MAX).unwrap() == large[1..]);
}

#[test]
#[ignore = "needs moto"]
fn a_listing_goes_past_its_first_page_and_stays_in_its_folder() {
    let moto = Moto::start();
    let store = moto.store(REPO, 30);
    let names: Vec<_> = (0..1001).map(|number| path(&format!("a/{number}"))).chain([path("ab")]).collect();
    in_parallel(4, &names, |name| store.create(name, Body::Bytes(b""))).unwrap();
    assert_eq!(store.list(Some(&path("a"))).unwrap().len(), 1001);
}

#[test]
#[ignore = "needs moto"]
fn a_renewed_lease_outlasts_its_term_and_is_passed_on_when_dropped() {
    let moto = Moto::start();
    let (first, dropped) = (moto.store(REPO, 3), AtomicBool::new(false));
    let (lock, scratch) = (first.lock(&|| panic!("it is free")).unwrap(), first.scratch().unwrap());
    thread::scope(|scope| {
        scope.spawn(|| {
            let _lock = moto.store(REPO, 3).lock(&|| ()).unwrap();
            assert!(dropped.load(SeqCst));
        });
        thread::sleep(Duration::from_secs(5));
        lock.check().unwrap();
        dropped.store(true, SeqCst);
        drop(lock);
    });
    assert!(!scratch.exists());
    first.lock(&|| panic!("it was given up")).unwrap();
}

//! What a client refuses. [`Hosted`] is shared with the other tests of trust.

use std::{collections::BTreeMap, fs, path::PathBuf};

use jibyard_signer::{
    SigningKey,
    tuf::{self, Expiry, Policy, Role, State},
};
use jiff::Timestamp;
use serde_json::{Value, json};

use crate::support::{
    Run, Sandbox,
    server::{Response, Server},
};

pub(crate) const TIMESTAMP: &str = "public/trust/timestamp.json";

/// A maintainer's archive of the package `alpha`, its web server, and a client on another machine.
pub(crate) struct Hosted {
    pub(crate) maintainer: Sandbox,
    pub(crate) client: Sandbox,
    pub(crate) server: Server,
    pub(crate) fingerprint: String,
}

/// Publishes a package called `name` to `public`, unless `args` name another archive.
pub(crate) fn publish(sandbox: &Sandbox, name: &str, args: &[&str]) -> Run {
    sandbox.package(name, &format!("Name: {name}\nVersion: 1\nAuthor: ann\nLanguage: c\n"));
    let repo: &[&str] = if args.contains(&"--repo") { &[] } else { &["--repo", "public"] };
    sandbox.jib(&[&["publish", name, "--json"], repo, args].concat())
}

pub(crate) fn fingerprint_of(published: Run) -> String {
    published.succeeds().json()[0]["Fingerprint"].as_str().unwrap().to_owned()
}

/// Every file below `folder`, by its path from there.
pub(crate) fn files_in(folder: PathBuf) -> BTreeMap<String, Vec<u8>> {
    let files = walkdir::WalkDir::new(&folder).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    let name = |entry: &walkdir::DirEntry| entry.path().strip_prefix(&folder).unwrap().to_str().unwrap().to_owned();
    files.map(|entry| (name(&entry), fs::read(entry.path()).unwrap())).collect()
}

pub(crate) fn load_key(sandbox: &Sandbox, name: &str) -> SigningKey {
    SigningKey::load(sandbox.path("home/keys").join(name), &|| unreachable!()).unwrap()
}

impl Hosted {
    pub(crate) fn new() -> Self {
        let maintainer = Sandbox::new();
        let fingerprint = fingerprint_of(publish(&maintainer, "alpha", &[]));
        let server = Server::start(maintainer.path("public"));
        Self { maintainer, client: Sandbox::new(), server, fingerprint }
    }

    /// With the archive as the client's remote `main`.
    pub(crate) fn added() -> Self {
        let hosted = Self::new();
        hosted.add("main", &hosted.server.url()).succeeds();
        hosted
    }

    pub(crate) fn add(&self, name: &str, address: &str) -> Run {
        self.client.jib(&["remote", "add", name, address, "--trust", &self.fingerprint])
    }

    pub(crate) fn search(&self) -> Run {
        self.search_trusting(&self.fingerprint)
    }

    pub(crate) fn search_trusting(&self, fingerprint: &str) -> Run {
        self.client.jib(&["search", "--json", "--repo", &self.server.url(), "--trust", fingerprint])
    }

    pub(crate) fn edit_timestamp(&self, edit: impl FnOnce(&mut Value)) {
        let mut timestamp = serde_json::from_slice(&self.maintainer.read(TIMESTAMP)).unwrap();
        edit(&mut timestamp);
        self.maintainer.write(TIMESTAMP, timestamp.to_string());
    }

    pub(crate) fn trusted(&self) -> tuf::Trusted {
        let policy = Policy { now: Timestamp::now(), expiry: Expiry::Ignore };
        tuf::update(&files_in(self.maintainer.path("public/trust")), None, &mut State::default(), &policy).unwrap()
    }

    fn put(&self, files: impl IntoIterator<Item = tuf::File>) {
        files.into_iter().for_each(|file| self.maintainer.write(format!("public/trust/{}", file.name), file.bytes));
    }

    pub(crate) fn release(&self, live: &tuf::Trusted, version: u64, expires: Timestamp, key: &SigningKey) {
        let release = tuf::sign_release(version, live.catalog(), expires, &[key]).unwrap();
        self.put([release.targets, release.snapshot, release.timestamp]);
    }

    /// Replaces the publishing key.
    fn rotate(&self) {
        let (live, root, new) = (self.trusted(), load_key(&self.maintainer, "root"), SigningKey::generate("").unwrap());
        let (expires, publishing) = (live.expires(), Role::single(new.public()));
        self.put([
            tuf::sign_root(2, live.root().root_role(), &publishing, expires, &[&root], Some(live.root())).unwrap()
        ]);
        self.release(&live, 2, expires, &new);
    }
}

/// Asserts a verdict that gives this one of the five reasons, and no answer.
#[track_caller]
fn refused_as(run: Run, reason: &str) {
    let run = run.exits(1).says("hint: ");
    let reasons = ["unsigned", "unknown key", "bad signature", "expired", "rolled back"];
    let given: Vec<_> = reasons.into_iter().filter(|reason| run.stderr.contains(reason)).collect();
    assert_eq!((given, run.stdout.as_str()), (vec![reason], ""), "{}", run.stderr);
}

#[test]
fn unsigned_metadata_is_refused() {
    let hosted = Hosted::new();
    hosted.edit_timestamp(|timestamp| timestamp["signatures"] = json!([]));
    refused_as(hosted.search(), "unsigned");
}

#[test]
fn an_unknown_key_is_refused() {
    let hosted = Hosted::new();
    let live = hosted.trusted();
    hosted.release(&live, 2, live.expires(), &SigningKey::generate("").unwrap());
    refused_as(hosted.search(), "unknown key");
}

#[test]
fn a_bad_signature_is_refused() {
    let hosted = Hosted::new();
    hosted.edit_timestamp(|timestamp| timestamp["signed"]["version"] = json!(9));
    refused_as(hosted.search(), "bad signature");
}

#[test]
fn expired_metadata_is_refused_unless_within_its_grace() {
    let hosted = Hosted::new();
    let yesterday = Timestamp::now() - jiff::SignedDuration::from_hours(24);
    hosted.release(&hosted.trusted(), 2, yesterday, &load_key(&hosted.maintainer, "publish"));
    refused_as(hosted.search().says("`jib refresh --repo REPO`").says("--grace"), "expired");
    assert!(hosted.maintainer.jib(&["verify", "public"]).exits(1).stdout.contains("expired"));
    let url = hosted.server.url();
    hosted.client.jib(&["remote", "add", "main", &url, "--trust", &hosted.fingerprint, "--grace", "7d"]).succeeds();
    hosted.search().succeeds();
}

#[test]
fn replayed_old_metadata_is_refused() {
    let hosted = Hosted::new();
    let old = hosted.maintainer.read(TIMESTAMP);
    publish(&hosted.maintainer, "beta", &[]).succeeds();
    assert_eq!(hosted.search().succeeds().json().len(), 2);
    hosted.maintainer.write(TIMESTAMP, old);
    refused_as(hosted.search(), "rolled back");
    refused_as(hosted.client.jib(&["verify", &hosted.server.url()]), "rolled back");
}

#[test]
fn files_mixed_from_two_generations_are_refused() {
    for kind in ["snapshot", "targets"] {
        let hosted = Hosted::new();
        publish(&hosted.maintainer, "beta", &[]).succeeds();
        let old = hosted.maintainer.read(format!("public/trust/1.{kind}.json"));
        hosted.maintainer.write(format!("public/trust/2.{kind}.json"), old);
        hosted.search().exits(1).says(&format!("2.{kind}.json does not belong to this generation"));
    }
}

#[test]
fn an_endless_response_is_refused() {
    let hosted = Hosted::new();
    for file in ["1.root.json", "2.root.json", "timestamp.json", "snapshot.json", "targets.json", "catalog.json"] {
        hosted.server.intercept(move |request| {
            request.path.ends_with(file).then(|| {
                Response::raw(|stream| {
                    stream.write_all(b"HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n")?;
                    loop {
                        stream.write_all(&[b'0'; 8192])?;
                    }
                })
            })
        });
        hosted.search().exits(1).says(file);
    }
}

#[test]
fn a_hidden_rotation_is_refused_by_a_fingerprint_that_demands_it() {
    let hosted = Hosted::new();
    let demanding = format!("{}@2", hosted.fingerprint);
    hosted.search_trusting(&demanding).exits(1).says("demands root version 2");
    hosted.rotate();
    hosted.search_trusting(&demanding).succeeds();
}

#[test]
fn a_retired_key_is_refused_even_if_the_new_root_is_hidden_again() {
    let hosted = Hosted::added();
    let live = hosted.trusted();
    hosted.rotate();
    hosted.search().succeeds();
    fs::remove_file(hosted.maintainer.path("public/trust/2.root.json")).unwrap();
    hosted.release(&live, 3, live.expires(), &load_key(&hosted.maintainer, "publish"));
    hosted.search().exits(1).says("retired key");
}

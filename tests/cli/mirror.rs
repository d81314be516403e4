//! `jib mirror`.

use std::{
    collections::BTreeMap,
    fs,
    os::unix::fs::MetadataExt,
    process::Stdio,
    sync::{Arc, Mutex, mpsc},
};

use crate::{
    support::{
        Run, Sandbox,
        moto::Moto,
        server::{Response, Server},
    },
    trust::{Hosted, files_in, publish},
};

impl Hosted {
    /// Mirrors the archive over HTTP to the client's folder `copy`.
    pub(crate) fn mirror(&self, args: &[&str]) -> Run {
        self.client.jib(&[&["mirror", &self.server.url(), "copy", "--trust", &self.fingerprint], args].concat())
    }

    fn verify_copy(&self, args: &[&str]) -> Run {
        self.client.jib(&[&["verify", "copy", "--trust", &self.fingerprint], args].concat())
    }

    fn copy(&self) -> BTreeMap<String, Vec<u8>> {
        files_in(self.client.path("copy"))
    }

    fn pool_of_copy(&self) -> Vec<String> {
        let files = self.copy().into_keys().filter_map(|path| Some(path.strip_suffix("-1-local.jib")?[7..].to_owned()));
        files.collect()
    }

    fn requested(&self) -> Vec<String> {
        self.server.take_log().into_iter().map(|request| request.path).collect()
    }

    pub(crate) fn publish(&self, names: &[&str]) {
        names.iter().for_each(|name| drop(publish(&self.maintainer, name, &[]).succeeds()));
    }

    fn change(&self, args: &[&str]) {
        self.maintainer.jib(&[args, &["--repo", "public"]].concat()).succeeds();
    }

    /// Starts a sync, and kills it when it asks for `path`.
    fn kill_mirror_at(&self, path: &'static str) {
        let (reached, wait) = mpsc::channel();
        self.server.intercept(move |request| {
            (request.path == path).then(|| {
                let reached = reached.clone();
                Response::raw(move |stream| {
                    reached.send(()).unwrap();
                    stream.read(&mut [0]).map(drop)
                })
            })
        });
        let mut command =
            self.client.jib_command(&["mirror", &self.server.url(), "copy", "--trust", &self.fingerprint]);
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        wait.recv_timeout(std::time::Duration::from_secs(60)).unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        self.server.intercept(|_| None);
    }
}

#[test]
fn a_mirror_has_the_same_files_and_needs_no_key() {
    let hosted = Hosted::new();
    hosted.client.jib(&["mirror", &hosted.server.url(), "copy"]).exits(2).says("not trusted yet");
    let planned = hosted.mirror(&["--dry-run", "--json"]).succeeds().json().remove(0);
    assert!(!hosted.client.path("copy").exists());
    let done = hosted.mirror(&["--json"]).succeeds().json().remove(0);
    assert_eq!(hosted.copy(), files_in(hosted.maintainer.path("public")));
    let bytes: usize = hosted.copy().values().map(Vec::len).sum();
    for report in [planned, done] {
        assert_eq!([&report["Files"], &report["Bytes"]], [hosted.copy().len(), bytes]);
    }
    assert!(hosted.verify_copy(&[]).succeeds().stdout.contains("is whole"));
    assert!(!hosted.client.path("home/keys").exists());
    let inode = |path| fs::metadata(hosted.client.path("copy/dists").join(path)).unwrap().ino();
    assert_eq!(inode("author/ann/language/c.gz"), inode("language/c/author/ann.gz"));
}

#[test]
fn a_sync_fetches_only_what_changed() {
    let hosted = Hosted::new();
    hosted.mirror(&[]).succeeds();
    hosted.requested();
    assert!(hosted.mirror(&[]).succeeds().stdout.contains("nothing to do"));
    assert_eq!(hosted.requested().iter().filter(|path| !path.starts_with("/trust/")).count(), 1, "only the head");

    let before = hosted.copy();
    hosted.publish(&["beta"]);
    hosted.mirror(&[]).succeeds();
    let after = hosted.copy();
    assert_eq!(after, files_in(hosted.maintainer.path("public")));
    for path in hosted.requested().iter().map(|path| &path[1..]).filter(|path| !path.starts_with("trust/")) {
        assert_ne!(before.get(path), after.get(path), "{path} was fetched for nothing");
    }
}

#[test]
fn a_removed_package_keeps_its_grace_until_gc() {
    let hosted = Hosted::new();
    hosted.publish(&["beta"]);
    hosted.mirror(&[]).succeeds();
    hosted.change(&["remove", "alpha"]);
    hosted.publish(&["gamma"]);
    hosted.change(&["gc", "--grace", "0s"]);
    hosted.mirror(&[]).succeeds();
    assert!(!hosted.client.path("copy/dists/module/alpha.gz").exists());
    hosted.client.jib(&["gc", "--repo", "copy"]).succeeds();
    assert_eq!(hosted.pool_of_copy(), ["alpha", "beta", "gamma"]);
    hosted.client.jib(&["gc", "--repo", "copy", "--grace", "0s"]).succeeds();
    assert_eq!(hosted.copy(), files_in(hosted.maintainer.path("public")));
}

#[test]
fn refreshes_and_rotations_are_followed() {
    let hosted = Hosted::new();
    hosted.mirror(&[]).succeeds();
    let server = Server::start(hosted.client.path("copy"));
    let reader = Sandbox::new();
    let rotate: &[&str] = &["key", "rotate"];
    for changes in [&[&["refresh"][..]][..], &[rotate], &[rotate, rotate, &["key", "rotate", "--role", "root"]]] {
        changes.iter().for_each(|change| hosted.change(change));
        hosted.mirror(&[]).succeeds();
        hosted.verify_copy(&[]).succeeds();
        reader.jib(&["search", "--repo", &server.url(), "--trust", &hosted.fingerprint]).succeeds();
    }
    let roots = |files: BTreeMap<String, _>| files.into_keys().filter(|path| path.ends_with(".root.json")).count();
    assert_eq!(roots(hosted.copy()), roots(files_in(hosted.maintainer.path("public"))));
    assert!(roots(hosted.copy()) >= 5);
}

#[test]
fn a_killed_sync_shows_the_old_generation_and_resumes() {
    let hosted = Hosted::new();
    hosted.kill_mirror_at("/packages.manifest");
    assert!(!hosted.client.path("copy/trust/timestamp.json").exists());
    hosted.publish(&["beta"]);
    hosted.requested();
    hosted.mirror(&[]).succeeds();
    assert!(!hosted.requested().contains(&"/pool/a/alpha-1-local.jib".into()));

    hosted.publish(&["gamma", "delta"]);
    hosted.kill_mirror_at("/packages.manifest");
    assert!(hosted.verify_copy(&[]).succeeds().stdout.contains("generation 2"));
    // With the archive's keys at hand, `gc` must still not sign anything here.
    let timestamp = hosted.client.read("copy/trust/timestamp.json");
    hosted.maintainer.jib(&["gc", "--repo", hosted.client.path("copy").to_str().unwrap()]).succeeds();
    assert_eq!(hosted.client.read("copy/trust/timestamp.json"), timestamp);
    hosted.requested();
    hosted.mirror(&[]).succeeds();
    assert!(!hosted.requested().iter().any(|path| path.ends_with(".jib")));
    hosted.verify_copy(&[]).succeeds();
    assert!(!hosted.client.path("copy/.pending").exists());
}

#[test]
fn a_sync_that_fails_after_its_commit_is_finished_by_the_next() {
    let hosted = Hosted::new();
    hosted.mirror(&[]).succeeds();
    hosted.publish(&["beta"]);
    hosted.mirror(&[]).succeeds();
    hosted.maintainer.jib(&["remove", "beta", "--repo", "public"]).succeeds();
    fs::remove_file(hosted.client.path("copy/dists/module/beta.gz")).unwrap();
    hosted.client.write("copy/dists/module/beta.gz/obstacle", "");
    hosted.mirror(&[]).exits(2).says("the change is committed");
    fs::remove_dir_all(hosted.client.path("copy/dists/module/beta.gz")).unwrap();
    hosted.mirror(&[]).succeeds();
    assert_eq!(hosted.copy(), files_in(hosted.maintainer.path("public")));
}

#[test]
fn a_publish_in_mid_sync_is_followed() {
    let hosted = Arc::new(Hosted::new());
    for (name, generation) in [("beta", 2), ("delta", 4)] {
        let (origin, once) = (Arc::downgrade(&hosted), Mutex::new(Some(name)));
        hosted.server.intercept(move |request| {
            let name = request.path.ends_with(".jib").then(|| once.lock().unwrap().take())??;
            origin.upgrade()?.publish(&[name]);
            None
        });
        hosted.mirror(&[]).succeeds().says(&format!("moved on to generation {generation}"));
        hosted.verify_copy(&[]).succeeds();
        let fetched = hosted.requested().into_iter().filter(|path| path.ends_with(".jib")).count();
        assert_eq!(fetched, 2, "each new package is fetched once");
        hosted.publish(&["gamma"]);
    }
}

#[test]
fn nothing_unverified_is_copied() {
    let hosted = Hosted::new();
    hosted.mirror(&[]).succeeds();
    hosted.publish(&["beta"]);
    for path in ["/pool/b/beta-1-local.jib", "/packages.manifest"] {
        hosted.server.intercept(move |request| (request.path == path).then(|| Response::new(200, "damaged")));
        hosted.mirror(&[]).exits(1).says(path).says("signed hash");
        assert!(hosted.copy().values().all(|bytes| bytes != b"damaged"));
        assert!(hosted.verify_copy(&[]).succeeds().stdout.contains("generation 1"));
    }
}

#[test]
fn a_place_that_holds_something_else_is_refused() {
    let (hosted, other) = (Hosted::new(), Sandbox::new());
    let jib = |args: &[&str]| hosted.maintainer.jib(args);
    hosted.maintainer.shell("cp -r public old && cp -r public fork").succeeds();
    hosted.publish(&["beta"]);
    let before = files_in(hosted.maintainer.path("public"));
    for repair in [&[][..], &["--repair"]] {
        jib(&[&["mirror", "old", "public"], repair].concat()).exits(2).says("generation 2, which is newer");
    }
    publish(&hosted.maintainer, "gamma", &["--repo", "fork"]).succeeds();
    jib(&["mirror", "fork", "public"]).exits(2).says("history that differs");
    publish(&other, "alpha", &[]).succeeds();
    jib(&["mirror", other.path("public").to_str().unwrap(), "public", "--repair"]).exits(2).says("another archive");
    jib(&["mirror", "public", "./public/"]).exits(2).says("the origin itself");
    assert_eq!(files_in(hosted.maintainer.path("public")), before);
    for (place, file) in [("a", "pool/main/x.deb"), ("b", "packages.manifest")] {
        hosted.maintainer.write(format!("{place}/{file}"), "mine");
        jib(&["mirror", "public", place]).exits(2).says(file);
        assert_eq!(files_in(hosted.maintainer.path(place)).len(), 1);
    }
}

#[test]
fn repair_mends_any_damaged_file() {
    let hosted = Hosted::new();
    hosted.mirror(&[]).succeeds();
    let whole = hosted.copy();
    let kinds = [".jib", ".info", "index.gz", ".catalog.json", "snapshot.json", "timestamp.json"];
    let object = whole.keys().find(|path| path.starts_with("catalog/") && !path.ends_with(".json")).unwrap();
    for path in whole.keys().filter(|path| *path == object || kinds.iter().any(|kind| path.ends_with(kind))) {
        fs::remove_file(hosted.client.path("copy").join(path)).unwrap();
        hosted.client.write(format!("copy/{path}"), "damaged");
        hosted.mirror(&["--repair"]).succeeds();
        assert_eq!(hosted.copy(), whole, "{path}");
    }
    assert!(hosted.mirror(&["--repair"]).succeeds().stdout.contains("nothing to do"));
    whole.keys().filter(|path| path.starts_with("catalog/") && !path.ends_with(".json")).for_each(|path| {
        fs::remove_file(hosted.client.path("copy").join(path)).unwrap();
    });
    hosted.publish(&["beta"]);
    hosted.mirror(&[]).exits(2).says("--repair");
}

#[test]
fn the_selection_of_a_partial_mirror_can_change() {
    let hosted = Hosted::new();
    hosted.publish(&["beta", "gamma"]);
    let select = |args: &[&str], pool: &[&str]| {
        hosted.mirror(args).succeeds();
        assert_eq!(hosted.pool_of_copy(), pool);
        hosted.verify_copy(&["--partial"]).succeeds();
        assert!(hosted.mirror(args).succeeds().stdout.contains("nothing to do"));
    };
    select(&["--only", "author=ann", "module:^[ab]"], &["alpha", "beta"]);
    hosted.publish(&["apple", "delta"]);
    select(&["--only", "author=ann", "module:^[ab]"], &["alpha", "apple", "beta"]);
    select(&["--only", "gamma"], &["gamma"]);
    select(&[], &["alpha", "apple", "beta", "delta", "gamma"]);
    assert!(hosted.verify_copy(&[]).succeeds().stdout.contains("is whole"));
    select(&["--only", "beta"], &["beta"]);
    hosted.mirror(&["--only", "absent", "--dry-run"]).succeeds().says("no package matches");
    assert_eq!(hosted.pool_of_copy(), ["beta"]);
}

#[test]
fn a_partial_mirror_never_passes_for_a_whole_one() {
    let hosted = Hosted::new();
    hosted.publish(&["beta"]);
    hosted.mirror(&["--only", "alpha"]).succeeds();
    let frozen = include_str!("../frozen/state/partial.json");
    hosted.client.write("copy/.partial", frozen);
    let told = hosted.verify_copy(&[]).exits(1).says("leaves out 1 pool file").stdout;
    assert!(told.contains("intact partial mirror (only alpha): generation 2, 1 of 2 packages"), "{told}");
    hosted.client.jib(&["mirror", "copy", "second"]).exits(1).says("beta-1-local.jib").says("partial");
    fs::remove_file(hosted.client.path("copy/pool/a/alpha-1-local.jib")).unwrap();
    assert_eq!(hosted.verify_copy(&["--partial"]).exits(1).stdout, "pool/a/alpha-1-local.jib: it is missing\n");
    hosted.mirror(&["--repair", "--only", "alpha"]).succeeds();
    assert_eq!(hosted.pool_of_copy(), ["alpha"]);
    hosted.client.write("copy/.partial", frozen.replace("\"format\":1", "\"format\":2"));
    hosted.mirror(&[]).exits(2).says("upgrade jib");
}

#[test]
#[ignore = "needs moto"]
fn a_bucket_is_mirrored_to_and_from() {
    const BUCKET: &str = "s3://bucket/mirror";
    let (hosted, moto) = (Hosted::new(), Moto::start());
    let jib =
        |args: &[&str]| Run::of(&mut moto.jib(&hosted.client, &[args, &["--trust", &hosted.fingerprint]].concat()));
    jib(&["mirror", &hosted.server.url(), BUCKET]).succeeds();
    hosted.publish(&["beta"]);
    moto.take_requests();
    jib(&["mirror", &hosted.server.url(), BUCKET]).succeeds();
    let requests = moto.take_requests();
    assert!(!requests.iter().any(|request| request.contains("alpha")), "{requests:?}");
    let put =
        |path: &str| requests.iter().position(|request| *request == format!("PUT /bucket/mirror/{path}")).unwrap();
    assert!(put("pool/b/beta-1-local.jib") < put("trust/timestamp.json"));
    assert!(put("trust/timestamp.json") < put("dists/index.gz"));
    jib(&["verify", BUCKET]).succeeds();
    jib(&["mirror", BUCKET, "copy"]).succeeds();
    let current = |files: BTreeMap<String, Vec<u8>>| files.into_iter().filter(|(path, _)| path.starts_with(['p', 'd']));
    assert!(current(hosted.copy()).eq(current(files_in(hosted.maintainer.path("public")))));
    hosted.verify_copy(&[]).succeeds();
}

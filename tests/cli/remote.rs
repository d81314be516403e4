//! `jib remote`, pins and the cache.

use std::{fs, os::unix::fs::PermissionsExt};

use jibyard_catalog::Pins;
use jibyard_meta::Digest;
use jibyard_signer::tuf::{self, Expiry, Policy};

use crate::{
    support::{Sandbox, server::Response},
    trust::{Hosted, TIMESTAMP, files_in, fingerprint_of, publish},
};

#[test]
fn a_remote_archive_needs_its_fingerprint_once() {
    let hosted = Hosted::new();
    let search = || hosted.client.jib(&["search", "--repo", &hosted.server.url()]);
    search().exits(2).says(&format!("--trust {}", hosted.fingerprint));
    hosted.search_trusting(&format!("sha256:{}", Digest::of(b"other"))).exits(1).says("does not match");
    assert!(files_in(hosted.client.path("home")).is_empty());
    hosted.search().succeeds();
    hosted.search_trusting(&format!("sha256:{}", Digest::of(b"other"))).exits(1);
    assert!(search().succeeds().stdout.contains("alpha"));
}

#[test]
fn remotes_are_added_listed_and_removed() {
    let hosted = Hosted::added();
    let (client, url) = (&hosted.client, hosted.server.url());
    let listed = client.jib(&["remote", "list", "--json"]).succeeds().json();
    assert_eq!(
        [&listed[0]["Name"], &listed[0]["Address"], &listed[0]["Fingerprint"]],
        ["main", &url, &hosted.fingerprint]
    );
    assert!(client.jib(&["search"]).succeeds().stdout.contains("alpha"));
    client.jib(&["remote", "remove", "main"]).succeeds();
    client.jib(&["remote", "remove", "main"]).exits(1).says("no remote `main`");
    client.jib(&["search", "--repo", &url]).exits(2).says("not trusted yet");
}

#[test]
fn a_pin_lasts_until_it_is_forgotten() {
    let hosted = Hosted::added();
    let old = hosted.maintainer.read(TIMESTAMP);
    publish(&hosted.maintainer, "beta", &[]).succeeds();
    hosted.add("twin", &hosted.server.url().replace("//", "//ann:secret@")).succeeds();
    hosted.client.jib(&["remote", "remove", "twin"]).succeeds();
    hosted.maintainer.write(TIMESTAMP, old);
    hosted.client.jib(&["search"]).exits(1).says("rolled back");
    hosted.client.jib(&["remote", "forget", "main"]).succeeds();
    hosted.client.jib(&["search"]).succeeds();
}

#[test]
fn a_refused_add_leaves_the_pin_alone() {
    let mut hosted = Hosted::added();
    let pins = files_in(hosted.client.path("home/pins"));
    hosted.maintainer.shell("rm -r public home").succeeds();
    hosted.fingerprint = fingerprint_of(publish(&hosted.maintainer, "beta", &[]));
    hosted.add("main", &hosted.server.url()).exits(2).says("already names another archive");
    assert_eq!(files_in(hosted.client.path("home/pins")), pins);
}

#[test]
fn a_folder_cannot_pass_for_the_remote_of_its_name() {
    let hosted = Hosted::added();
    let search = |repo| hosted.client.jib(&["search", "--repo", repo]);
    fs::create_dir(hosted.client.path("main")).unwrap();
    assert!(search("main").succeeds().stdout.contains("alpha"));
    publish(&hosted.client, "beta", &["--repo", "main"]).succeeds();
    search("main").exits(1).says("different archives");
    assert!(search("./main").succeeds().stdout.contains("beta"));
}

#[test]
fn credentials_are_sent_but_never_printed() {
    let hosted = Hosted::new();
    let (client, url) = (&hosted.client, hosted.server.url().replace("//", "//ann:hunter2@"));
    let mut runs = vec![client.jib(&["search", "--repo", &url]).exits(2), hosted.add("main", &url).succeeds()];
    hosted.server.take_log();
    runs.push(client.jib(&["verify", "main"]).succeeds());
    assert!(hosted.server.take_log().iter().all(|request| request.header("authorization").is_some()));
    for args in [&["list"][..], &["list", "--json"], &["remove", &url], &["forget", &url]] {
        runs.push(client.jib(&[&["remote"], args].concat()));
    }
    runs.push(hosted.add("bad", &format!("{url}x")).exits(2));
    hosted.server.intercept(|_| Some(Response::new(401, "no")));
    runs.push(client.jib(&["search"]).exits(2));
    assert_eq!(fs::metadata(client.path("home/remotes.json")).unwrap().permissions().mode() & 0o777, 0o600);
    client.write("home/remotes.json", format!(r#"{{"format": 1, "remotes": ["{url}"]}}"#));
    runs.push(client.jib(&["remote", "list"]).exits(2));
    runs.iter().for_each(|run| assert!(!format!("{run:?}").contains("hunter2"), "{run:?}"));
}

#[test]
fn an_unchanged_archive_costs_only_the_freshness_check() {
    let hosted = Hosted::new();
    hosted.search().succeeds();
    hosted.server.take_log();
    hosted.search().succeeds();
    let paths: Vec<_> = hosted.server.take_log().into_iter().map(|request| request.path).collect();
    assert_eq!(paths, ["/trust/2.root.json", "/trust/timestamp.json"]);
}

#[test]
fn offline_answers_from_the_cache_and_sends_nothing() {
    let hosted = Hosted::added();
    let offline = || hosted.client.jib(&["search", "--json", "--offline"]);
    let online = hosted.search().succeeds();
    hosted.server.take_log();
    assert_eq!(offline().succeeds().stdout, online.stdout);
    fs::remove_dir_all(hosted.client.path("home/cache")).unwrap();
    offline().exits(2).says("without --offline");
    assert!(hosted.server.take_log().is_empty());
}

#[test]
fn nothing_unverified_enters_the_cache() {
    let hosted = Hosted::added();
    let before = files_in(hosted.client.path("home/cache"));
    hosted.server.intercept(|request| (!request.path.starts_with("/trust/")).then(|| Response::new(200, "forged")));
    hosted.search().exits(1).says("signed hash");
    assert_eq!(files_in(hosted.client.path("home/cache")), before);
}

#[test]
fn a_damaged_cache_heals() {
    let hosted = Hosted::new();
    let answer = hosted.search().succeeds().stdout;
    let whole = files_in(hosted.client.path("home/cache"));
    assert!(whole.len() > 1);
    whole.iter().for_each(|(name, bytes)| hosted.client.write(format!("home/cache/{name}"), vec![0; bytes.len()]));
    assert_eq!(hosted.search().succeeds().stdout, answer);
    assert_eq!(files_in(hosted.client.path("home/cache")), whole);
}

#[test]
fn frozen_state_is_still_read_and_a_newer_format_is_refused() {
    let (remotes, pin) = (include_str!("../frozen/state/remotes.json"), include_str!("../frozen/state/pin.json"));
    let (sandbox, address) = (Sandbox::new(), "http://127.0.0.1:8000");
    let (pins, pin_path) = (Pins::new(sandbox.path("pins")), "pins/63767aa5615dabadd32b93fdf0db0c71.json");
    sandbox.write("home/remotes.json", remotes);
    sandbox.write(pin_path, pin);
    let listed = sandbox.jib(&["remote", "list", "--json"]).succeeds().json().remove(0);
    assert_eq!([&listed["Name"], &listed["Address"]], ["main", address]);
    let fingerprint = listed["Fingerprint"].as_str().unwrap().parse().unwrap();
    let policy = Policy { now: "2026-01-02T00:00:00Z".parse().unwrap(), expiry: Expiry::Ignore };
    assert_eq!(tuf::offline(&pins.load(address).unwrap(), Some(&fingerprint), &policy).unwrap().version(), 1);

    let newer = |text: &str| text.replacen("\"format\": 1", "\"format\": 2", 1);
    sandbox.write("home/remotes.json", newer(remotes));
    sandbox.write(pin_path, newer(pin));
    sandbox.jib(&["remote", "list"]).exits(2).says("has format 2").says("upgrade jib");
    assert!(pins.load(address).unwrap_err().to_string().contains("has format 2"));
}

#[test]
fn a_slow_client_does_not_set_a_pin_back() {
    let sandbox = Sandbox::new();
    let state_after = |name: &str, repo: &str| {
        sandbox.package(name, &format!("Name: {name}\nVersion: 1\n"));
        sandbox.jib(&["publish", name, "--repo", repo]).succeeds();
        let address = sandbox.path(repo).to_str().unwrap().parse().unwrap();
        let store = jibyard_store::open(&address, &jibyard_store::Options::from_env()).unwrap();
        let mut access = jibyard_catalog::Access::default();
        access.accept_unknown = true;
        jibyard_catalog::Catalog::open(store, &[], &access).unwrap().state().clone()
    };
    let (old, new, other) = (state_after("a", "one"), state_after("b", "one"), state_after("c", "two"));
    let pins = Pins::new(sandbox.path("pins"));
    for (saved, expected) in [(&old, &old), (&new, &new), (&old, &new), (&other, &other)] {
        pins.save("address", saved).unwrap();
        assert_eq!(&pins.load("address").unwrap(), expected);
    }
}

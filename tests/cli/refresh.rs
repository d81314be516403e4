//! `jib refresh`, and the warnings that call for it.

use std::fs;

use jibyard_signer::tuf;
use jiff::{SignedDuration, Timestamp};
use serde_json::json;

use crate::{
    support::{Run, Sandbox},
    trust::{Hosted, files_in, load_key, publish},
};

const REFRESH: [&str; 4] = ["refresh", "--repo", "public", "--json"];

fn founded_days_ago(days: i64) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.package("alpha", "Name: alpha\nVersion: 1\n");
    let then = (Timestamp::now().as_second() - days * 86_400).to_string();
    Run::of(sandbox.jib_command(&["publish", "alpha", "--repo", "public"]).env("SOURCE_DATE_EPOCH", then)).succeeds();
    sandbox
}

/// Makes `public`, whose signatures expired `days` ago.
pub(crate) fn expired_days_ago(days: i64) -> Sandbox {
    let sandbox = founded_days_ago(0);
    let targets: serde_json::Value = serde_json::from_slice(&sandbox.read("public/trust/1.targets.json")).unwrap();
    let head = &targets["signed"]["targets"]["catalog.json"];
    let digest = head["hashes"]["sha256"].as_str().unwrap().parse().unwrap();
    let target = tuf::Target { digest, size: head["length"].as_u64().unwrap() };

    let expires = Timestamp::now() - SignedDuration::from_hours(24 * days);
    let release = tuf::sign_release(2, target, expires, &[&load_key(&sandbox, "publish")]).unwrap();
    for file in [release.targets, release.snapshot, release.timestamp] {
        sandbox.write(format!("public/trust/{}", file.name), file.bytes);
    }
    sandbox
}

fn at(sandbox: &Sandbox, seconds: i64, args: &[&str]) -> Run {
    let mut command = sandbox.jib_command(args);
    Run::of(command.args(["--repo", "public", "--json"]).env("SOURCE_DATE_EPOCH", seconds.to_string())).succeeds()
}

fn days_left(run: &Run) -> i64 {
    let expires: Timestamp = run.json()[0]["Expires"].as_str().unwrap().parse().unwrap();
    (expires.duration_since(Timestamp::now()).as_hours() + 12) / 24
}

#[test]
fn nothing_is_born_expired_under_an_old_source_date_epoch() {
    const IN_1980: i64 = 315_532_800;
    let sandbox = Sandbox::new();
    sandbox.package("alpha", "Name: alpha\nVersion: 1\n");
    for command in [&["publish", "alpha"][..], &["yank", "alpha"], &["refresh"], &["key", "rotate"]] {
        let run = at(&sandbox, IN_1980, command).says("count from the real clock");
        assert!((364..=365).contains(&days_left(&run)), "{command:?}");
        assert_eq!(sandbox.jib(&["verify", "public"]).succeeds().stderr, "", "{command:?}");
    }
    let record = sandbox.jib(&["show", "alpha == 1", "--repo", "public", "--json"]).succeeds().json().remove(0);
    assert!(record["Published"].as_str().unwrap().starts_with("1980-01-01"));
}

#[test]
fn a_refresh_that_would_be_due_again_at_once_counts_from_the_real_clock() {
    let sandbox = founded_days_ago(364);
    let days_ago = |days: i64| Timestamp::now().as_second() - days * 86_400;
    assert_eq!(days_left(&at(&sandbox, days_ago(364), &["refresh"])), 365);
    assert_eq!(days_left(&at(&sandbox, days_ago(10), &["refresh"])), 355);
}

#[test]
fn a_clock_that_is_behind_the_live_generation_is_warned_of() {
    let sandbox = founded_days_ago(-800);
    let run = sandbox.jib(&REFRESH).succeeds().says("before the live generation was made");
    assert_eq!(days_left(&run), 800 + 365);
}

#[test]
fn refresh_revives_an_expired_archive_and_touches_only_trust_files() {
    let sandbox = expired_days_ago(35);
    sandbox.jib(&["search", "--repo", "public"]).exits(1).says("expired");
    sandbox.jib(&["verify", "public"]).exits(1).says("hint: `jib refresh --repo REPO`");
    let before = files_in(sandbox.path("public"));
    sandbox.jib(&[&REFRESH[..], &["--dry-run"]].concat()).succeeds();
    assert_eq!(files_in(sandbox.path("public")), before);

    assert_eq!(sandbox.jib(&REFRESH).succeeds().json()[0]["Generation"], 1);
    let mut written = files_in(sandbox.path("public"));
    written.retain(|path, bytes| before.get(path) != Some(bytes));
    assert!(written.keys().eq(["trust/3.snapshot.json", "trust/3.targets.json", "trust/timestamp.json"]));
    assert_eq!(sandbox.jib(&["verify", "public"]).succeeds().stderr, "");
}

#[test]
fn refresh_reads_no_catalog_object_but_the_head() {
    let sandbox = founded_days_ago(1);
    let folders = fs::read_dir(sandbox.path("public/catalog")).unwrap().map(|entry| entry.unwrap().path());
    folders.filter(|path| path.is_dir()).for_each(|path| fs::remove_dir_all(path).unwrap());
    sandbox.jib(&REFRESH).succeeds();
}

#[test]
fn the_lifetime_given_to_refresh_is_stored() {
    let sandbox = founded_days_ago(1);
    sandbox.jib(&[&REFRESH[..], &["--expires", "30d"]].concat()).succeeds();
    let expires: Timestamp = sandbox.jib(&REFRESH).succeeds().json()[0]["Expires"].as_str().unwrap().parse().unwrap();
    assert!((29 * 24..=30 * 24).contains(&expires.duration_since(Timestamp::now()).as_hours()));
}

#[test]
fn publish_and_verify_warn_well_before_expiry() {
    let sandbox = founded_days_ago(300);
    sandbox.jib(&["verify", "public"]).succeeds().says("signature expires at").says("jib refresh");
    sandbox.jib(&["publish", "alpha", "--repo", "public"]).succeeds().says("signature expires at");
}

#[test]
fn a_root_near_expiry_is_renewed_only_with_the_root_key() {
    let sandbox = founded_days_ago(3600);
    fs::rename(sandbox.path("home/keys/root"), sandbox.path("safe")).unwrap();
    sandbox.jib(&REFRESH).succeeds().says("root expires at");
    let renewed = sandbox.jib(&[&REFRESH[..], &["--root-key", "safe"]].concat()).succeeds().json().remove(0);
    assert!(renewed["Fingerprint"].as_str().unwrap().ends_with("@2"));
    assert_eq!(sandbox.jib(&["verify", "public"]).succeeds().stderr, "");
    assert_eq!(publish(&sandbox, "beta", &[]).succeeds().json()[0]["Generation"], 2);
}

#[test]
fn a_grace_period_ends_and_still_checks_signatures() {
    let hosted = Hosted::new();
    let (url, key) = (hosted.server.url(), load_key(&hosted.maintainer, "publish"));
    hosted.client.jib(&["remote", "add", "main", &url, "--trust", &hosted.fingerprint, "--grace", "7d"]).succeeds();
    let days_ago = |days: i64| Timestamp::now() - jiff::SignedDuration::from_hours(24 * days);
    hosted.release(&hosted.trusted(), 2, days_ago(8), &key);
    hosted.client.jib(&["search"]).exits(1).says("expired");
    hosted.release(&hosted.trusted(), 3, days_ago(6), &key);
    hosted.client.jib(&["search"]).succeeds();
    hosted.edit_timestamp(|timestamp| timestamp["signed"]["version"] = json!(9));
    hosted.client.jib(&["search"]).exits(1).says("bad signature");
}

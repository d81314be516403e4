//! `jib refresh`, and the warnings that call for it.

use std::fs;

use jiff::Timestamp;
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

#[test]
fn refresh_revives_an_expired_archive_and_touches_only_trust_files() {
    let sandbox = founded_days_ago(400);
    sandbox.jib(&["search", "--repo", "public"]).exits(1).says("expired");
    let before = files_in(sandbox.path("public"));
    sandbox.jib(&[&REFRESH[..], &["--dry-run"]].concat()).succeeds();
    assert_eq!(files_in(sandbox.path("public")), before);

    assert_eq!(sandbox.jib(&REFRESH).succeeds().json()[0]["Generation"], 1);
    let mut written = files_in(sandbox.path("public"));
    written.retain(|path, bytes| before.get(path) != Some(bytes));
    assert!(written.keys().eq(["trust/2.snapshot.json", "trust/2.targets.json", "trust/timestamp.json"]));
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

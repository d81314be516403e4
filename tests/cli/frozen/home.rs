//! A user's own files. `home` and `workspace-fetched` were made while `archive-used` and a tarball were served on
//! loopback. That server is gone, so every command that would ask it has `--offline`.

use std::fs;

use serde_json::json;

use super::{jib, text, thawed};
use crate::{publish::column, support::Run};

#[test]
fn the_remote_its_pin_and_the_caches_answer_offline() {
    let sandbox = thawed();
    assert_eq!(
        column(&jib(&sandbox, "search --offline --json").succeeds().json(), "Name"),
        ["app", "long", "net", "old"]
    );
    jib(&sandbox, "install app --offline --prefix p").succeeds();
    assert_eq!(text(&sandbox, "p/packages/net-1-example+crew/tls"), "true\n");
    jib(&sandbox, "pull http://127.0.0.1:18431/web-1.tar.gz web --offline").succeeds();
    assert_eq!(text(&sandbox, "web/link"), "web 1\n");
}

#[test]
fn a_cache_in_another_form_is_not_used() {
    let sandbox = thawed();
    sandbox
        .shell("cd home/cache; mv sources/v1 sources/v2; for file in packages/*; do echo 2 > $file; done")
        .succeeds();
    jib(&sandbox, "pull http://127.0.0.1:18431/web-1.tar.gz web --offline").exits(2).says("--offline");
    jib(&sandbox, "install app --offline --prefix p").exits(2).says("not in the cache");
    sandbox.shell("for file in home/cache/catalogs/*/*; do echo 2 > $file; done").succeeds();
    jib(&sandbox, "search --offline").exits(2).says("--offline");
}

#[test]
fn the_keys_sign_and_the_encrypted_one_rotates() {
    let sandbox = thawed();
    sandbox.package("new", "Name: new\nVersion: 1\n");
    let packed = jib(&sandbox, "pack new --key home/keys/retired/TEST-retired --json").succeeds().json();
    assert_eq!(packed[0]["Signer"], "SHA256:d+TJpIWP/W+vWCu+b7uObClzCSvo0Vn/FJ7LBQE5jKM");
    let mut rotate = sandbox.jib_command(&["key", "rotate", "--repo", "archive-used"]);
    Run::of(rotate.env("JIB_PASSPHRASE", "test")).succeeds();
    let fingerprint = super::archives::USED_FINGERPRINT;
    jib(&sandbox, &format!("verify archive-used --trust {fingerprint}@3")).succeeds();
}

#[test]
fn a_lock_with_a_configuration_is_repeated() {
    let plan =
        jib(&thawed(), "resolve --locked --lock state/conditions.lock --repo archive-used --json").succeeds().json();
    assert_eq!(column(&plan, "Name"), ["net", "app"]);
    assert_eq!(plan[0]["Configuration"], json!({"config.net.tls": "true"}));
}

#[test]
fn a_workspace_knows_its_files_its_pins_and_that_its_hook_has_run() {
    let sandbox = thawed();
    assert_eq!(jib(&sandbox, "run build workspace-fetched --jobs 1").succeeds().stdout, "web 1\ntrue\n");
    let get = jib(&sandbox, "get workspace-fetched --locked --offline").succeeds();
    assert!(!get.stderr.contains("warning") && !get.stderr.contains("into"), "{get:?}");
    assert!(!sandbox.path("workspace-fetched/hooked").exists());
}

#[test]
fn glue_is_known_by_its_seal_where_the_state_is_lost() {
    let sandbox = thawed();
    sandbox.package("other", "Name: other\nVersion: 1\n");
    let glue = text(&sandbox, "workspace-fetched/jib.mk");
    sandbox.write("other/jib.mk", format!("# edited\n{glue}"));
    jib(&sandbox, "get other").exits(1).says("jib.mk");
    fs::write(sandbox.path("other/jib.mk"), &glue).unwrap();
    jib(&sandbox, "get other").succeeds();
    assert_ne!(text(&sandbox, "other/jib.mk"), glue);
}

#[test]
fn a_file_of_settings_means_the_same() {
    let sandbox = thawed();
    jib(&sandbox, "publish packages/unsigned.jib --repo public --config state/settings.yaml").succeeds();
    let settings = jib(&sandbox, "config --repo public --json").succeeds().json().remove(0);
    let key = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIGdvxXqcs0wnEPV8Ucrb/EqSMenIpC1XGqu6x3T3GQ3P";
    let expected = json!({
        "title": "Frozen", "description": "Settings that still mean the same", "base-url": "https://packages.test",
        "facets": ["author", "tags"], "facet-depth": 1, "without": ["info", "site"], "expires": "30d",
        "root-expires": "2y",
        "authorities": {"example+crew": [key]}, "names": {"net*": ["example+crew"]},
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&settings[key], value, "{key}");
    }
}

#[test]
fn a_list_of_build_configurations_means_the_same() {
    let sandbox = thawed();
    sandbox.write("lib/manifest", ": 1\nname: lib\nversion: 1.0.0\nsummary: A\nlicense: MIT\nbuilds: &gcc\n");
    sandbox.write("lib/build/bootstrap.build", "project = lib\n");
    let rows = jib(&sandbox, "builds ./lib --configs state/farm.yaml --json").succeeds().json();
    assert_eq!(rows.iter().map(|row| row["Selected"] == true).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn working_offline_takes_nothing_from_a_cache_that_has_long_been_unused() {
    let sandbox = thawed();
    sandbox.write("home/cache/sources/v1/answer-for-later", "");
    sandbox.shell("find home/cache ! -type l -exec touch -t 198001010000 {} +").succeeds();
    // The mark that keeps links inside the cache is no entry, and is made on first use.
    let entries = || sandbox.shell("find home/cache ! -name .jib-sources | sort").succeeds().stdout;
    let before = entries();
    jib(&sandbox, "get workspace-fetched --offline").succeeds();
    assert_eq!(entries(), before);
}

//! `archive-details`, the first with a table of details and npm's standard addresses. It holds
//! releases of `archive-releases`, and is signed with the keys of `home`.

use serde_json::{Value, json};

use super::{jib, text, thawed};
use crate::{npm::tarball, support::Sandbox};

const TRUST: &str = "--trust sha256:2fb63570074eeae1d64858a90124979553aa134e2326c2c31559b1de9c99200c";

fn publish(sandbox: &Sandbox, words: &str) {
    jib(sandbox, &format!("publish {words} --repo archive-details --key home/keys/TEST-publish {TRUST}")).succeeds();
    jib(sandbox, &format!("verify archive-details {TRUST}")).succeeds();
}

#[test]
fn its_indexes_are_made_again_from_its_details() {
    let sandbox = thawed();
    jib(&sandbox, &format!("verify archive-details {TRUST}")).succeeds();
    let indexes = ["npm/bollard/index.html", "simple/dock-tide/index.html", "cargo/ha/ws/hawser"];
    let read = || indexes.map(|path| text(&sandbox, &format!("archive-details/{path}")));
    let frozen = read();

    sandbox.shell("cd archive-details; rm -r npm cargo simple cpan/modules").succeeds();
    publish(&sandbox, "--repair");

    assert_eq!(read(), frozen);
}

#[test]
fn a_new_version_joins_the_frozen_ones() {
    let sandbox = thawed();
    tarball(&sandbox, "bollard", &json!({"name": "bollard", "version": "1.1.0"}), "");
    publish(&sandbox, "dist");

    let document: Value = serde_json::from_str(&text(&sandbox, "archive-details/npm/bollard/index.html")).unwrap();
    let versions: Vec<_> = document["versions"].as_object().unwrap().keys().collect();
    assert_eq!(versions, ["1.0.0", "1.1.0"]);
    assert!(document["versions"]["1.0.0"]["dependencies"]["@dock/cleat"].is_string(), "{document}");
}

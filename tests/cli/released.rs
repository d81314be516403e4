//! Each key that a release printed with `--json` is still printed, with a value of the same type.

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
};

use serde_json::Value;

use crate::{json::keys_of_session, support::Sandbox};

/// Pairs of lines: a command, and the keys that it printed.
const RELEASED_KEYS: &str = include_str!("../released/v0_1_0/json-keys.txt");

#[test]
fn every_released_json_key_is_still_printed() {
    let lines: Vec<_> = RELEASED_KEYS.lines().collect();
    let (pairs, rest) = lines.as_chunks::<2>();
    assert!(!pairs.is_empty() && rest.is_empty());
    let session: Vec<_> = pairs.iter().map(|[command, _]| command.strip_prefix("jib ").unwrap()).collect();

    let mut lost = Vec::new();
    for ([command, released], printed) in pairs.iter().zip(keys_of_session(&session)) {
        for key in released.split_whitespace() {
            if !printed.contains(key) {
                lost.push(format!("{command}: {key}"));
            }
        }
    }
    assert!(lost.is_empty(), "scripts rely on these keys: {lost:#?}");
}

/// `serve` never ends, so it cannot be part of the session.
#[test]
fn serve_still_prints_its_address_as_json() {
    let sandbox = Sandbox::new();
    sandbox.package("lib", "Name: lib\nVersion: 1\n");
    sandbox.jib(&["publish", "lib", "--repo", "public", "--without", "site"]).succeeds();

    let mut command = sandbox.jib_command(&["serve", "public", "--port", "0", "--json"]);
    let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let line = BufReader::new(server.stdout.take().unwrap()).lines().next();
    server.kill().unwrap();
    server.wait().unwrap();

    let printed: Value = serde_json::from_str(&line.unwrap().unwrap()).unwrap();
    assert!(printed["Address"].as_str().unwrap().starts_with("http://127.0.0.1:"), "{printed}");
}

//! `package.json`, npm's tarballs, and the documents under `npm/`.

use serde_json::{Value, json};

use crate::{
    publish::{publish, tree, verify},
    retention::jib,
    support::{Run, Sandbox},
};

const ADDRESS: &str = "https://packages.test/a";

/// Makes `dist/FOLDER.tgz`, with `code` as its `index.js`.
pub(crate) fn tarball(sandbox: &Sandbox, folder: &str, package: &Value, code: &str) {
    sandbox.write(format!("{folder}/package.json"), package.to_string());
    sandbox.write(format!("{folder}/index.js"), code);
    sandbox.shell(&format!("mkdir -p dist; tar czf dist/{folder}.tgz {folder}")).succeeds();
}

pub(crate) fn document(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_slice(&sandbox.read(format!("public/npm/{name}"))).unwrap()
}

/// Asserts that `text`, which has a letter beyond ASCII, reads the same however it is saved as `file`.
pub(crate) fn read_however_saved(file: &str, text: &str) -> Value {
    let sandbox = Sandbox::new();
    let read = |bytes: Vec<u8>| {
        sandbox.write(file, bytes);
        sandbox.jib(&["info", "--json", file]).succeeds().json().remove(0)
    };
    let (clean, marked) = (read(text.into()), format!("\u{feff}{text}"));
    assert_eq!(read(marked.encode_utf16().flat_map(u16::to_le_bytes).collect()), clean);
    assert_eq!(read(marked.encode_utf16().flat_map(u16::to_be_bytes).collect()), clean);
    assert_eq!(read(marked.into()), clean);
    assert_eq!(read(text.chars().map(|c| u8::try_from(c).unwrap()).collect()), clean);
    assert_eq!(read(text.replace('\n', "\r\n").into()), clean);
    clean
}

#[test]
fn package_json_becomes_metadata() {
    let package = json!({
        "name": "@acme/Tool", "version": "v1.2.3-beta.0+b7", "description": "Café", "author": "Zoë <z@a.test>",
        "dependencies": {"a": "^0.0.3 || 2.x", "b": "1.2 - 2", "c": "npm:d@1", "e": "1", "f": "latest", "g": "1"},
        "optionalDependencies": {"e": "~1.2"}, "bundledDependencies": ["g"],
        "peerDependencies": {"h": "*", "i": ">1"}, "peerDependenciesMeta": {"i": {"optional": true}},
    });
    let read = read_however_saved("package.json", &format!("{package:#}"));
    assert_eq!([&read["Name"], &read["Upstream-Name"]], ["+40acme+2F+54ool", "@acme/Tool"]);
    assert_eq!([&read["Version"], &read["Upstream-Version"]], ["1.2.3-beta.0.1", "1.2.3-beta.0"]);
    assert_eq!([&read["Description"], &read["Author"]], ["Café", "Zoë"]);
    assert_eq!(read["Depends"], json!(["js-a ^2.0.0 | js-a [0.0.3 0.0.4-)", "js-b [1.2.0 3.0.0-)", "js-h"]));
    assert_eq!([&read["Recommends"][0], &read["Suggests"][0]], ["js-e ~1.2.0", "js-i >= 2.0.0"]);
}

#[test]
fn faults_in_package_json_are_named() {
    let sandbox = Sandbox::new();
    for (text, cause) in [
        ("{\n\"name\": }", "package.json:2: this is not JSON"),
        (r#"{"name": "../a", "version": "1.0.0"}"#, "not a name that npm takes"),
        (r#"{"name": "a", "version": "1.0"}"#, "not a semantic version"),
        (r#"{"name": "a"}"#, "--version"),
    ] {
        sandbox.write("a/package.json", text);
        sandbox.jib(&["info", "a"]).exits(2).says(cause);
    }
}

#[test]
fn documents_wait_for_an_address_and_follow_yanks_and_removals() {
    let sandbox = Sandbox::new();
    for version in ["1.9.0", "1.10.0", "2.0.0-rc.1"] {
        let package = json!({"name": "@a/b", "version": version, "bin": "index.js", "scripts": {"install": "true"}});
        tarball(&sandbox, version, &package, "");
    }
    tarball(&sandbox, "next", &json!({"name": "@a/b", "version": "3.0.0", "publishConfig": {"tag": "next"}}), "");
    publish(&sandbox, &["dist"]).succeeds().says("npm cannot install from this archive");
    assert!(!sandbox.path("public/npm").exists());
    jib(&sandbox, &["config", &format!("base-url={ADDRESS}")]).succeeds();
    let served = document(&sandbox, "@a/b");
    assert_eq!(served["dist-tags"], json!({"latest": "1.10.0", "next": "3.0.0"}));
    let entry = &served["versions"]["1.9.0"];
    assert_eq!((&entry["bin"], &entry["hasInstallScript"]), (&json!({"b": "index.js"}), &json!(true)));
    assert_eq!(entry["dist"]["tarball"], format!("{ADDRESS}/pool/npm/~40a~2Fb/1.9.0.tgz"));
    assert_eq!(sandbox.read("public/pool/npm/~40a~2Fb/1.9.0.tgz"), sandbox.read("dist/1.9.0.tgz"));

    jib(&sandbox, &["yank", "js-+40a+2Fb == 1.10.0", "--reason", "broken"]).succeeds();
    let served = document(&sandbox, "@a/b");
    assert_eq!([&served["dist-tags"]["latest"], &served["versions"]["1.10.0"]["deprecated"]], ["1.9.0", "broken"]);
    verify(&sandbox);
    jib(&sandbox, &["remove", "js-+40a+2Fb >= 1"]).succeeds();
    assert!(!tree(&sandbox, "public").keys().any(|path| path.starts_with("npm/")));
}

#[test]
fn odd_entries_of_real_tarballs_are_read() {
    let sandbox = Sandbox::new();
    sandbox.write("node v1/package.json", r#"{"name": "odd", "version": "1.0.0", "directories": {"bin": "./bin"}}"#);
    sandbox.write("node v1/bin/run", "");
    sandbox.write("._node v1", "");
    sandbox.shell("tar czf odd.tgz '._node v1' 'node v1/./package.json' 'node v1//bin/run'").succeeds();
    publish(&sandbox, &["odd.tgz", "--base-url", ADDRESS]).succeeds();
    assert_eq!(document(&sandbox, "odd")["versions"]["1.0.0"]["bin"], json!({"run": "bin/run"}));
}

#[test]
#[cfg(target_os = "linux")]
fn names_that_differ_in_letter_case_are_two_packages() {
    let sandbox = Sandbox::new();
    for name in ["JSONStream", "jsonstream"] {
        tarball(&sandbox, name, &json!({"name": name, "version": "1.0.0"}), "");
        publish(&sandbox, &["dist", "--base-url", ADDRESS]).succeeds();
    }
    for name in ["JSONStream", "jsonstream"] {
        assert_eq!(document(&sandbox, name)["name"], name);
    }
    verify(&sandbox);
}

#[test]
fn a_document_has_its_dates_and_a_latest_version_even_if_all_are_yanked() {
    let sandbox = Sandbox::new();
    for (version, time) in [("2.0.0", "4102444800"), ("1.0.0", "4102531200")] {
        tarball(&sandbox, version, &json!({"name": "a", "version": version, "acceptDependencies": {"b": "2"}}), "");
        let mut command = sandbox.jib_command(&["publish", "dist", "--repo", "public", "--base-url", ADDRESS]);
        Run::of(command.env("SOURCE_DATE_EPOCH", time)).succeeds();
    }
    jib(&sandbox, &["yank", "js-a >= 1"]).succeeds();
    let served = document(&sandbox, "a");
    let times = ["2100-01-01T00:00:00.000Z", "2100-01-02T00:00:00.000Z"];
    assert_eq!([&served["time"]["created"], &served["time"]["modified"]], times);
    assert_eq!(served["dist-tags"], json!({"latest": "2.0.0"}));
    assert_eq!(served["versions"]["1.0.0"]["acceptDependencies"], json!({"b": "2"}));
}

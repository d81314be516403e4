//! The keys that each command prints with `--json`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{
    support::Sandbox,
    workspace::{app, jib, package},
};

/// A session in which every command with `--json` has something to say, but `serve`, which never ends.
const SESSION: &str = "\
compare 1 2
info lib
pack lib --out dist
pack lib --list
scan lib --dry-run
kinds lib
builds lib --configs farm
push lib lib.zip
query lib.zip
pull lib.zip copy
publish lib app lonely --repo repo
yank lonely --reason old --repo repo
unyank lonely --repo repo
check --repo repo
remove lonely --repo repo
prune --keep 1 --repo repo
rollback --repo repo
config title=T --repo repo
config --repo repo
refresh --repo repo
key new spare
key show
key rotate --repo repo
key show --repo repo
log --repo repo
mirror repo mirror
verify mirror
gc --repo mirror
remote list
search lib
show lib
show lib --files
show lib --readme
resolve app
deps app
deps lib --reverse
why lib app
install app --prefix p
list --prefix p --files
list --prefix p --verify
alternatives --prefix p
which tool --prefix p
env --prefix p
upgrade --prefix p
uninstall app --prefix p
describe app
make app
run build app --dry-run";

/// The values of these keys are maps whose own keys are the user's.
const FREE: [&str; 4] = ["Actions", "Needs", "Parameters", "Configuration"];

/// Adds each key below `value`, with the type of what it holds.
fn add_keys(value: &Value, path: &str, keys: &mut BTreeSet<String>) {
    match value {
        Value::Object(entries) if !FREE.contains(&path) => {
            entries
                .iter()
                .for_each(|(key, value)| add_keys(value, format!("{path}.{key}").trim_start_matches('.'), keys));
        }
        Value::Array(items) if items.iter().any(Value::is_object) => {
            items.iter().for_each(|item| add_keys(item, &format!("{path}[]"), keys));
        }
        Value::Object(_) => drop(keys.insert(format!("{path}{{}}"))),
        Value::Array(_) => drop(keys.insert(format!("{path}[]"))),
        Value::Number(_) => drop(keys.insert(format!("{path}#"))),
        Value::Bool(_) => drop(keys.insert(format!("{path}?"))),
        Value::String(_) | Value::Null => drop(keys.insert(path.to_owned())),
    }
}

fn sources() -> Sandbox {
    let sandbox = Sandbox::new();
    package(&sandbox, "lib", "lib", "1", "Build: 'true'");
    sandbox.write("lib/README.md", "Read me");
    sandbox.write("lib/Makefile", "");
    sandbox.write("lib/bin/tool", "#!/bin/sh\n");
    sandbox.write("lib/lib/Lib.pm", "package Lib;\n1;\n");
    app(&sandbox, "Depends: [lib]");
    package(&sandbox, "lonely", "lonely", "1", "Depends: [nobody]");
    sandbox.write("farm", "- {name: linux-gcc, target: x86_64-linux-gnu, classes: [default, all]}\n");
    sandbox
}

/// Runs the commands in order, and gives the keys that each one prints.
pub(crate) fn keys_of_session(session: &[&str]) -> Vec<BTreeSet<String>> {
    let sandbox = sources();
    let mut printed = Vec::new();
    for &line in session {
        match line {
            "remote list" => drop(jib(&sandbox, "remote add main repo").succeeds()),
            "list --prefix p --verify" => sandbox.write("p/packages/app-1-local/code", "changed"),
            "upgrade --prefix p" => {
                package(&sandbox, "app", "app", "2", "Depends: [lib]");
                jib(&sandbox, "publish app --repo repo").succeeds();
            }
            _ => {}
        }
        let is_no = line.starts_with("check") || line.ends_with("--verify");
        let mut keys = BTreeSet::new();
        let lines = jib(&sandbox, &format!("{line} --json")).exits(is_no.into()).json();
        assert!(!lines.is_empty() && lines.iter().all(Value::is_object), "{line}");
        lines.iter().for_each(|object| add_keys(object, "", &mut keys));
        // Settings keep their own names.
        let is_styled = |key: &String| key.split(['.', '-']).all(|word| word.starts_with(char::is_uppercase));
        assert!(line == "config --repo repo" || keys.iter().all(is_styled), "{line}: {keys:?}");
        if line.starts_with("env") {
            keys.retain(|variable| variable == "PATH");
        }
        printed.push(keys);
    }
    printed
}

/// The next release freezes this snapshot in `tests/released`.
#[test]
fn the_keys_are_as_recorded() {
    let session: Vec<_> = SESSION.lines().collect();
    let mut shapes = String::new();
    for (line, keys) in session.iter().zip(keys_of_session(&session)) {
        shapes += &format!("jib {line}\n    {}\n", Vec::from_iter(keys).join(" "));
    }
    insta::assert_snapshot!("keys", shapes);
}

#[test]
fn scan_says_that_a_manifest_is_not_written_to() {
    let sandbox = sources();
    sandbox.write("native/package.json", r#"{"name": "lib", "version": "1.0.0"}"#);
    sandbox.write("native/lib/Other.pm", "package Other;\n1;\n");
    let written = |line| jib(&sandbox, line).succeeds().json()[0]["Written"].clone();
    assert_eq!([written("scan native --json"), written("scan lib --json")], [false, true]);
}

//! Reading `pyproject.toml` and `PKG-INFO`.

use jibyard_ecosystems::{Need, Release};
use jibyard_meta::{Relation, Version, native::Ecosystem};
use serde_json::{Value, json};

use crate::support::{Run, Sandbox};

const PYPROJECT: &str = r#"[project]
name = "Foo_Bar"
version = "1.2rc1"
description = "Café tools"
license = "MIT OR Apache-2.0"
requires-python = ">=3.9"
authors = [{ name = "Zoë", email = "zoe@example.org" }]
keywords = ["one", "two"]
urls.Source = "https://example.org/foo"
dependencies = ["Dep.One[fast] >=1.2,<2", "colorama; os_name == 'nt'"]
optional-dependencies.test = ["pytest>=8"]
"#;

const PKG_INFO: &str = "Metadata-Version: 2.4
Name: Foo_Bar
Version: 1.2rc1
Summary: Café tools
License-Expression: MIT OR Apache-2.0
Requires-Python: >=3.9
Author-email: Zoë <zoe@example.org>
Keywords: one,two
Project-URL: Source, https://example.org/foo
Requires-Dist: Dep.One[fast] >=1.2,<2
Requires-Dist: colorama; os_name == 'nt'
Requires-Dist: pytest>=8 ; extra == \"test\"

Name: only the description
";

fn info(files: &[(&str, &[u8])], args: &[&str]) -> Run {
    let sandbox = Sandbox::new();
    files.iter().for_each(|(path, content)| sandbox.write(format!("source/{path}"), content));
    sandbox.jib(&[&["info", "source", "--json"], args].concat())
}

fn fields(files: &[(&str, &[u8])]) -> Value {
    info(files, &[]).succeeds().json().remove(0)
}

#[test]
fn both_manifests_read_the_same_however_they_are_saved() {
    let expected = json!({
        "Package": "py-foo-bar-1.2-rc.1.final-local", "Prefix": "py", "Name": "foo-bar", "Version": "1.2-rc.1.final",
        "Authority": "local", "Upstream-Name": "Foo_Bar", "Upstream-Version": "1.2rc1",
        "Author": "Zoë", "Author-Email": "zoe@example.org", "Repository": "https://example.org/foo",
        "Language": "python", "Description": "Café tools",
        "License": "MIT OR Apache-2.0", "Url": "https://example.org/foo", "Tags": ["one", "two"],
        "Depends": ["py-dep-one ^1.2"], "Suggests": ["py-colorama", "py-pytest >= 8"], "Requires-Python": ">=3.9",
        "Requires-Dist": ["Dep.One[fast] >=1.2,<2", "colorama; os_name == 'nt'", "pytest>=8 ; extra == \"test\""],
    });
    for (file, text) in [("pyproject.toml", PYPROJECT), ("PKG-INFO", PKG_INFO)] {
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; 6] = [
            text.into(),
            text.replace('\n', "\r\n").into(),
            text.chars().map(|c| c as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into(),
        ];
        forms.iter().for_each(|form| assert_eq!(fields(&[(file, form)]), expected, "{file}"));
    }
}

#[test]
fn dynamic_values_are_asked_for_by_name() {
    let manifest = ("pyproject.toml", &b"[project]\nname = 'a'\ndynamic = ['version', 'dependencies']\n"[..]);
    info(&[manifest], &[]).exits(2).says("`version` is dynamic").says("--version");
    info(&[manifest], &["--version", "1.0"]).exits(2).says("set `Depends`");
    let given = fields(&[manifest, ("_jib/META.info", b"Version: 2.0.post1\nDepends: py-b\n")]);
    assert_eq!((&given["Version"], &given["Depends"]), (&json!("2.0.0.0.post.1"), &json!(["py-b"])));
    let built = fields(&[manifest, ("PKG-INFO", b"Name: a\nVersion: 3\nRequires-Dist: c (>=1)\n")]);
    assert_eq!((&built["Version"], &built["Depends"]), (&json!("3"), &json!(["py-c >= 1"])));
}

#[test]
fn poetry_constraints_become_relations() {
    let manifest = br#"[tool.poetry]
name = "a"
version = "1"
[tool.poetry.dependencies]
python = "^3.9"
b = "^0.0.3"
c = { version = "~1.2.3" }
d = "*"
e = "< 1 || >= 2 <2.5"
f = { version = "^1.2", optional = true }
"#;
    let read = fields(&[("pyproject.toml", manifest)]);
    assert_eq!(read["Depends"], json!(["py-b [0.0.3 0.0.4-)", "py-c ~1.2.3", "py-d", "py-e [2 2.5-) | py-e < 1-"]));
    assert_eq!(read["Suggests"], json!(["py-f ^1.2"]));
}

#[test]
fn an_old_sdist_has_its_requirements_in_the_egg_info() {
    let requires = ("a.egg-info/requires.txt", &b"b>=1\n\n[:os_name=='nt']\nc\n\n[test]\nd\n"[..]);
    let read = fields(&[("PKG-INFO", b"Name: a\nVersion: 1\nLicense: UNKNOWN\n"), requires]);
    assert_eq!((&read["Depends"], &read["Suggests"]), (&json!(["py-b >= 1"]), &json!(["py-c", "py-d"])));
    assert_eq!(read["License"], Value::Null);
}

#[test]
fn authors_are_parted_from_their_addresses() {
    for (headers, names, addresses) in [
        ("Author-email: A <a@x.org>, \"B, Jr\" <b@x.org>", json!(["A", "B, Jr"]), json!(["a@x.org", "b@x.org"])),
        ("Author: A, B\nAuthor-email: a@x.org, b@x.org", json!(["A", "B"]), json!(["a@x.org", "b@x.org"])),
        ("Author: Acme, Inc.\nAuthor-email: a@x.org", json!("Acme, Inc."), json!("a@x.org")),
        ("Author: A\nAuthor-email: A <a@x.org>", json!("A"), json!("a@x.org")),
        ("Author: A <a@x.org>", json!("A"), json!("a@x.org")),
        ("Author: UNKNOWN\nAuthor-email: a@x.org", Value::Null, json!("a@x.org")),
    ] {
        let read = fields(&[("PKG-INFO", format!("Name: a\nVersion: 1\n{headers}\n").as_bytes())]);
        assert_eq!((&read["Author"], &read["Author-Email"]), (&names, &addresses), "{headers}");
    }
}

#[test]
fn links_are_known_by_their_labels() {
    let manifest = b"Name: a\nVersion: 1\nProject-URL: Issues, https://x.org/i\nProject-URL: Docs, https://x.org/d\n\
                     Project-URL: Source Code, https://x.org/s\n";
    let read = fields(&[("PKG-INFO", manifest)]);
    assert_eq!((&read["Repository"], &read["Documentation"]), (&json!("https://x.org/s"), &json!("https://x.org/d")));
}

#[test]
fn faults_are_named() {
    for (manifest, message) in [
        ("[project]\nname = 'a'\nversion = 1.0\n", "`project.version` must be text"),
        ("[project]\nname = 'a'\nversion = 'one'\n", "not a Python version"),
        ("[project]\nname = 'a b'\nversion = '1'\n", "not a Python project's name"),
        ("[project]\nname = 'a'\ndependencies = 'b'\n", "`project.dependencies` must be a list"),
        ("[project]\nname = \n", "pyproject.toml:2"),
    ] {
        info(&[("pyproject.toml", manifest.as_bytes())], &[]).exits(2).says(message);
    }
}

#[test]
#[ignore = "needs Python's packaging"]
fn versions_and_specifiers_agree_with_packaging() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/oracle.py");
    let oracle = Run::of(Sandbox::new().command("python3").arg(script)).succeeds().json().remove(0);
    let python = Ecosystem::of_prefix("py").unwrap();
    let invalid: Vec<String> = serde_json::from_value(oracle["invalid"].clone()).unwrap();
    invalid.iter().for_each(|text| assert!(python.version(text).is_err(), "{text}"));

    let versions: Vec<(String, usize, bool)> = serde_json::from_value(oracle["versions"].clone()).unwrap();
    assert!(versions.len() > 500 && invalid.len() > 100);
    let ours: Vec<Version> = versions.iter().map(|(text, ..)| python.version(text).unwrap()).collect();
    for ((text, rank, is_prerelease), version) in versions.iter().zip(&ours) {
        assert_eq!(version.is_prerelease(), *is_prerelease, "{text}");
        for ((other_text, other_rank, _), other) in versions.iter().zip(&ours) {
            assert_eq!(version.cmp(other), rank.cmp(other_rank), "{text} and {other_text}");
        }
    }
    let own_rules = python.own_rules().unwrap();
    let mut sorted: Vec<_> = versions.iter().collect();
    sorted.sort_by_key(|(_, rank, _)| rank);
    for (lower, higher) in sorted.iter().zip(&sorted[1..]) {
        assert_eq!(own_rules.compare(&lower.0, &higher.0), lower.1.cmp(&higher.1), "{lower:?} and {higher:?}");
    }

    let specifiers = oracle["specifiers"].as_object().unwrap();
    let lines = specifiers.keys().enumerate().map(|(index, text)| format!("Requires-Dist: d{index} {text}\n"));
    let read = fields(&[("PKG-INFO", format!("Name: a\nVersion: 1\n{}", lines.collect::<String>()).as_bytes())]);
    let relations: Vec<String> = serde_json::from_value(read["Depends"].clone()).unwrap();
    assert_eq!(relations.len(), specifiers.len());
    for ((specifier, verdicts), relation) in specifiers.iter().zip(relations) {
        let relation: Relation = relation.parse().unwrap();
        let Some(verdicts) = verdicts.as_str() else {
            assert!(relation.dependencies().all(|one| one.constraint.is_none()), "{specifier}");
            continue;
        };
        let need = Need { range: specifier.clone(), ..Need::default() };
        for (((text, ..), version), verdict) in versions.iter().zip(&ours).zip(verdicts.chars()) {
            let holds = relation.dependencies().any(|one| one.constraint.as_ref().is_none_or(|c| c.matches(version)));
            assert_eq!(holds, verdict == '1', "{text} and {specifier}, as {relation}");
            let release = Release { version: text.clone(), ..Release::default() };
            assert_eq!(own_rules.admits(&need, &release), verdict == '1', "{text} and {specifier}");
        }
    }
}

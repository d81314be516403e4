//! What Python's releases need, where they fit, and which of them pip takes.

use std::collections::BTreeMap;

use jibyard_ecosystems::{Ecosystem, Need, Release, Role, Source, python::Python};
use serde_json::json;

use crate::support::{Run, Sandbox};

fn wheel(version: &str, tags: &str) -> Release {
    let file_name = format!("a-{version}-{tags}.whl");
    Release { name: "A".into(), version: version.into(), file_name, ..Release::default() }
}

fn requiring(requirements: &[&str]) -> Release {
    let mut release = wheel("1", "py3-none-any");
    release.fields.insert("Requires-Dist".into(), json!(requirements));
    release
}

fn situations_of(release: &Release) -> Vec<String> {
    Python.situations().into_iter().filter(|situation| Python.fits(release, situation)).collect()
}

#[test]
fn needs_keep_their_markers_extras_and_addresses() {
    let release = requiring(&["b[Fast_One] (>=1)", "c; os_name == 'nt'", "d; extra == 'x'", "e @ https://x.org/e;1"]);
    let needs = Python.needs(&release).unwrap();
    let written: Vec<_> = needs.iter().map(|need| (need.written.as_str(), need.role)).collect();
    let expected = [
        ("b[Fast_One] >=1", Role::Run),
        ("c", Role::Run),
        ("d", Role::Suggested),
        ("e @ https://x.org/e;1", Role::Run),
    ];
    assert_eq!(written, expected);
    assert_eq!(needs[0].extras, ["fast-one"]);
    assert_eq!(needs[1].condition.as_deref(), Some("os_name == 'nt'"));
    assert_eq!(needs[3].source, Source::Elsewhere("https://x.org/e;1".into()));
}

#[test]
fn markers_and_extras_decide_what_is_required() {
    let release = requiring(&[
        "always",
        "windows; sys_platform == 'win32'",
        "old; python_version < '3.10'",
        "a[one]; extra == 'all'",
        "a[all,two]; extra == 'one'",
        "deep; extra == 'Two'",
    ]);
    let required = |situation: &str, extras: &[String]| {
        let needs = Python.required_needs(&release, situation, Some(extras)).unwrap();
        needs.into_iter().map(|need| need.name).collect::<Vec<_>>()
    };
    assert_eq!(required("Python 3.12 on Linux", &[]), ["always"]);
    assert_eq!(required("Python 3.9 on Windows", &[]), ["always", "windows", "old"]);
    assert_eq!(required("Python 3.12 on macOS", &["all".into()]), ["always", "deep"]);
}

#[test]
fn tags_and_requires_python_decide_where_a_release_fits() {
    for (tags, expected) in [
        ("cp312-cp312-win_amd64", &["Python 3.12 on Windows"][..]),
        ("cp39-cp39-manylinux2014_aarch64", &["Python 3.9 on ARM Linux"]),
        ("cp314-abi3-musllinux_1_2_x86_64", &["Python 3.15 on musl Linux", "Python 3.14 on musl Linux"]),
        ("cp311-cp311-macosx_10_9_universal2", &["Python 3.11 on macOS", "Python 3.11 on Intel macOS"]),
        ("py2-none-any", &[]),
    ] {
        assert_eq!(situations_of(&wheel("1", tags)), expected, "{tags}");
    }
    let mut release = wheel("1", "py3-none-win_amd64");
    release.fields.insert("Requires-Python".into(), json!(">=3.8.1, <3.9"));
    assert_eq!(situations_of(&release), ["Python 3.8 on Windows"]);
}

#[test]
fn pre_releases_and_yanked_releases_are_a_last_resort() {
    let mut releases = ["1", "2", "3", "4rc1"].map(|version| wheel(version, "py3-none-any"));
    releases[2].yanked = Some(String::new());
    for (range, expected) in
        [("", &[1, 0][..]), (">=1a1", &[3, 1, 0]), (">2", &[3]), ("==3", &[2]), ("==3.*", &[]), (">2,<4", &[])]
    {
        let need = Need { range: range.into(), ..Need::default() };
        assert_eq!(Python.choices(&need, &releases.each_ref()), expected, "{range}");
    }
}

#[test]
#[ignore = "needs Python's packaging"]
fn markers_and_tags_agree_with_packaging() {
    let sandbox = Sandbox::new();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/machine_oracle.py");
    let oracle = Run::of(sandbox.command("python3").arg(script)).succeeds().json().remove(0);
    let question = Python.install().question().unwrap();
    let answer = Run::of(sandbox.command(question.program).args(question.arguments)).succeeds().stdout;
    let runtime = (question.read)(&answer).unwrap();

    let markers: BTreeMap<String, bool> = serde_json::from_value(oracle["markers"].clone()).unwrap();
    assert!(markers.len() > 1000);
    for (marker, holds) in markers {
        let needs = runtime.required_needs(&requiring(&[&format!("b; {marker}")]), &["a.b".into()]);
        assert_eq!(needs.len(), usize::from(holds), "{marker}");
    }

    let tags: BTreeMap<String, Option<usize>> = serde_json::from_value(oracle["tags"].clone()).unwrap();
    let mut fitting = Vec::new();
    for (tags, rank) in tags {
        let release = wheel("1", &tags);
        assert_eq!(runtime.objection(&release).is_none(), rank.is_some(), "{tags} on {runtime}");
        fitting.extend(rank.map(|rank| (rank, Python.install().preference(&release.file_name), tags)));
    }
    fitting.sort();
    assert!(fitting.len() > 10);
    for (better, worse) in fitting.iter().zip(&fitting[1..]) {
        assert!(better.1 > worse.1, "{better:?} and {worse:?}");
    }
}

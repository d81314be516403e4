//! `check`, `prune`, `deps --reverse`, partial mirrors and the site go by each ecosystem's own needs.

use serde_json::{Value, json};

use crate::{
    cargo::crate_file,
    perl::distribution,
    publish::{fingerprint, publish, tree, verify},
    retention::jib,
    support::{Run, Sandbox},
};

const ADDRESS: &str = "https://packages.test/a";

/// Makes a pure wheel in `dist`. Each of `lines` is one of its metadata or, if it has no key, a requirement.
fn wheel(sandbox: &Sandbox, name: &str, version: &str, lines: &[&str]) {
    let keyed =
        |line: &&str| if line.contains(": ") { format!("{line}\n") } else { format!("Requires-Dist: {line}\n") };
    let lines: String = lines.iter().map(keyed).collect();
    let metadata = format!("Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{lines}");
    let tags = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n";

    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (file, text) in [("METADATA", metadata.as_str()), ("WHEEL", tags), ("RECORD", "")] {
        let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        zip.start_file(format!("{name}-{version}.dist-info/{file}"), options).unwrap();
        std::io::Write::write_all(&mut zip, text.as_bytes()).unwrap();
    }
    sandbox.write(format!("dist/{name}-{version}-py3-none-any.whl"), zip.finish().unwrap().into_inner());
}

fn npm(sandbox: &Sandbox, name: &str, version: &str, mut package: Value) {
    package["name"] = name.into();
    package["version"] = version.into();
    sandbox.write("package/package.json", package.to_string());
    sandbox.shell(&format!("mkdir -p dist; tar czf dist/{name}-{version}.tgz package")).succeeds();
}

fn publish_all(sandbox: &Sandbox, more: &[&str]) -> Run {
    publish(sandbox, &[&["dist", "--base-url", ADDRESS], more].concat())
}

/// `NAME VERSION` for each line of JSON.
pub(crate) fn labels(run: &Run) -> Vec<String> {
    let label = |record: &Value| {
        let text =
            |upstream: &str, own: &str| record.get(upstream).unwrap_or(&record[own]).as_str().unwrap().to_owned();
        format!("{} {}", text("Upstream-Name", "Name"), text("Upstream-Version", "Version"))
    };
    run.json().iter().map(label).collect()
}

#[track_caller]
fn prints(run: Run, text: &str) {
    assert!(run.stdout.contains(text), "no {text:?} in stdout:\n{}", run.stdout);
}

pub(crate) fn held(sandbox: &Sandbox) -> Vec<String> {
    labels(&sandbox.shell("gzip -dc public/dists/index.gz").succeeds())
}

/// Each `*app` needs version 1 of a library, under a condition that our own relations cannot state.
fn with_conditional_needs() -> Sandbox {
    let sandbox = Sandbox::new();
    for version in ["0.5.0", "1.0.0", "2.0.0"] {
        for name in ["marked", "extra"] {
            wheel(&sandbox, name, version, &[]);
        }
        for name in ["optional", "aliased"] {
            npm(&sandbox, name, version, json!({}));
        }
        for name in ["target", "feature"] {
            crate_file(&sandbox, name, version, "", "");
        }
    }
    wheel(&sandbox, "pyapp", "1.0", &["marked<2; sys_platform == 'win32'", "extra<2; extra == 'fast'"]);
    let needs = json!({"optionalDependencies": {"optional": "1.0.0"}, "dependencies": {"other": "npm:aliased@^1"}});
    npm(&sandbox, "jsapp", "1.0.0", needs);
    let needs = "[target.'cfg(unix)'.dependencies]\ntarget = '1'\n\
        [dependencies]\nfeature = { version = '1', optional = true }\n";
    crate_file(&sandbox, "rsapp", "1.0.0", needs, "");
    publish_all(&sandbox, &["--check"]).succeeds();
    sandbox
}

#[test]
fn prune_keeps_what_a_marker_extra_alias_target_or_feature_needs_and_says_why() {
    let sandbox = with_conditional_needs();
    let mut expected = held(&sandbox);
    expected.retain(|label| !label.ends_with("0.5.0"));

    jib(&sandbox, &["prune", "--keep", "1", "--check"])
        .succeeds()
        .says("keeping py-marked 1.0.0, which py-pyapp 1.0 needs: marked <2 (sys_platform == ")
        .says("keeping rs-target 1.0.0, which rs-rsapp 1.0.0 needs");
    assert_eq!(held(&sandbox), expected);
    verify(&sandbox);
}

#[test]
fn prune_keeps_a_release_for_an_older_python_and_a_plan_that_takes_backtracking() {
    let sandbox = Sandbox::new();
    wheel(&sandbox, "app", "1", &["base<2", "lib", "modern"]);
    wheel(&sandbox, "base", "1", &[]);
    wheel(&sandbox, "base", "2", &[]);
    wheel(&sandbox, "lib", "1", &[]);
    wheel(&sandbox, "lib", "2", &["base<2"]);
    wheel(&sandbox, "lib", "3", &["base>=2"]);
    wheel(&sandbox, "modern", "1", &[]);
    wheel(&sandbox, "modern", "2", &["Requires-Python: >=3.12"]);
    publish_all(&sandbox, &[]).succeeds();

    jib(&sandbox, &["prune", "--keep", "1"]).succeeds().says("modern, with Python 3.11 on Linux");
    assert_eq!(held(&sandbox), ["app 1", "base 1", "base 2", "lib 2", "lib 3", "modern 1", "modern 2"]);
}

#[test]
fn prune_follows_needs_from_a_package_to_a_release_and_on_to_a_module_s_distribution() {
    let sandbox = Sandbox::new();
    sandbox.package("tool", "Name: tool\nVersion: 1\nDepends: [py-lib < 2]\n");
    wheel(&sandbox, "lib", "1", &["deep<2; os_name == 'nt'"]);
    for (name, version) in [("lib", "2"), ("deep", "1"), ("deep", "2")] {
        wheel(&sandbox, name, version, &[]);
    }
    let tests = json!({"prereqs": {"test": {"requires": {"Kit::Old": "0"}}}});
    distribution(&sandbox, ("App", "1.0"), tests, &[("lib/App.pm", "package App; 1;")]);
    distribution(&sandbox, ("Kit", "1.0"), json!({}), &[("lib/Kit/Old.pm", "package Kit::Old; 1;")]);
    distribution(&sandbox, ("Kit", "2.0"), json!({}), &[("lib/Kit.pm", "package Kit; 1;")]);
    publish_all(&sandbox, &["tool", "App-1.0.tar.gz", "Kit-1.0.tar.gz", "Kit-2.0.tar.gz"]).succeeds();

    let before = held(&sandbox);
    jib(&sandbox, &["prune", "--keep", "1"]).succeeds().says("Kit::Old");
    assert_eq!(held(&sandbox), before);
}

#[test]
fn check_lets_npm_and_cargo_hold_two_versions_where_their_clients_do() {
    let sandbox = Sandbox::new();
    for version in ["1.0.0", "1.1.0", "2.0.0"] {
        npm(&sandbox, "base", version, json!({}));
        crate_file(&sandbox, "base", version, "", "");
        wheel(&sandbox, "base", version, &[]);
    }
    npm(&sandbox, "left", "1.0.0", json!({"dependencies": {"base": "1.0.0"}}));
    npm(&sandbox, "nested", "1.0.0", json!({"dependencies": {"base": "1.1.0", "left": "1"}}));
    crate_file(&sandbox, "left", "1.0.0", "[dependencies]\nbase = '=1.0.0'\n", "");
    crate_file(&sandbox, "apart", "1.0.0", "[dependencies]\nbase = '2'\nleft = '1'\n", "");
    publish_all(&sandbox, &["--check"]).succeeds();

    crate_file(&sandbox, "close", "1.0.0", "[dependencies]\nbase = '1.1'\nleft = '1'\n", "");
    wheel(&sandbox, "left", "1", &["base<2; extra == 'old'"]);
    wheel(&sandbox, "plain", "1", &["base>=2", "left"]);
    wheel(&sandbox, "torn", "1", &["base>=2", "left[old]"]);
    publish_all(&sandbox, &["--check"]).exits(1).says("cannot be installed together");
    publish_all(&sandbox, &[]).succeeds();
    assert_eq!(labels(&jib(&sandbox, &["check", "--json"]).exits(1)), ["torn 1", "close 1.0.0"]);
}

#[test]
fn a_need_for_the_public_registry_is_told_apart_from_a_broken_one() {
    let sandbox = Sandbox::new();
    npm(&sandbox, "app", "1.0.0", json!({"dependencies": {"far": "1", "near": "1"}}));
    npm(&sandbox, "near", "1.0.0", json!({}));
    crate_file(&sandbox, "app", "1.0.0", "[dependencies]\nnear = '2'\n", "");
    crate_file(&sandbox, "near", "1.0.0", "", "");
    publish_all(&sandbox, &["--check"]).succeeds();

    let checked = jib(&sandbox, &["check", "--json"]).succeeds().says("left to crates.io, and not checked: near");
    assert_eq!(checked.says("not checked: far").stdout, "");
    prints(jib(&sandbox, &["check", "--self-contained"]).exits(1), "js-app 1.0.0 needs far@1, which is left to");

    jib(&sandbox, &["remove", "js-near", "--check"]).exits(1).says("has been removed");
    jib(&sandbox, &["remove", "js-near"]).succeeds();
    prints(jib(&sandbox, &["check"]).exits(1), "js-app 1.0.0 needs near@1");
    jib(&sandbox, &["config", "public-names=js-ne*"]).succeeds();
    jib(&sandbox, &["check"]).succeeds().says("not checked: far, near");
}

#[test]
fn a_change_may_not_break_even_one_situation() {
    let sandbox = Sandbox::new();
    wheel(&sandbox, "app", "1", &["lib<2; sys_platform == 'win32'"]);
    wheel(&sandbox, "lib", "1", &[]);
    wheel(&sandbox, "lib", "2", &[]);
    publish_all(&sandbox, &[]).succeeds();

    jib(&sandbox, &["yank", "py-lib == 1", "--check"]).exits(1).says("on Windows").says("py-lib 1 is yanked");
    jib(&sandbox, &["yank", "py-lib == 1"]).succeeds();
    let checked = jib(&sandbox, &["check", "--json"]).succeeds().says("only in some situations").says("on Windows");
    assert_eq!(checked.stdout, "");
    jib(&sandbox, &["yank", "py-lib == 2", "--check"]).succeeds();
}

#[test]
fn an_optional_need_that_loses_its_match_is_refused_or_warned_of() {
    let sandbox = with_conditional_needs();
    for spec in ["js-optional == 1.0.0", "rs-feature == 1.0.0", "py-extra < 2"] {
        jib(&sandbox, &["remove", spec, "--check"]).exits(1).says("with its need for");
    }
    jib(&sandbox, &["remove", "js-optional == 1.0.0"]).succeeds();
    jib(&sandbox, &["check"]).succeeds().says("with its need for optional@1.0.0:");
}

#[test]
fn a_prerequisite_archive_supplies_releases_and_their_own_needs_count() {
    let sandbox = Sandbox::new();
    wheel(&sandbox, "lib", "1", &["deep<2"]);
    wheel(&sandbox, "deep", "1", &[]);
    publish_all(&sandbox, &[]).succeeds();
    let setting = format!("prerequisites=../public {}", fingerprint(&sandbox));

    wheel(&sandbox, "app", "1", &["lib"]);
    sandbox.jib(&["publish", "dist/app-1-py3-none-any.whl", "--repo", "ours"]).succeeds();
    let check = || sandbox.jib(&["check", "--self-contained", "--repo", "ours"]);
    check().exits(1);
    sandbox.jib(&["config", &setting, "--repo", "ours"]).succeeds();
    check().succeeds();
    jib(&sandbox, &["yank", "py-deep"]).succeeds();
    prints(check().exits(1), "py-lib 1 needs deep <2");
}

#[test]
fn dependents_are_found_under_any_condition_and_show_it() {
    let sandbox = with_conditional_needs();
    let reverse = |args: &[&str]| jib(&sandbox, &[&["deps", "--reverse"], args].concat());
    prints(reverse(&["py-marked"]).succeeds(), "Depends: marked <2 (sys_platform == ");
    prints(reverse(&["py-extra"]).succeeds(), "Suggests: extra <2 (extra == ");
    prints(reverse(&["js-optional"]).succeeds(), "Optional: optional@1.0.0");
    prints(reverse(&["js-aliased"]).succeeds(), "aliased@^1 (under the alias other)");
    prints(reverse(&["rs-target"]).succeeds(), "cfg(unix)");
    reverse(&["py-marked == 2.0.0"]).exits(1);

    sandbox.package("tool", "Name: tool\nVersion: 1\nDepends: [py-pyapp]\n");
    publish(&sandbox, &["tool"]).succeeds();
    assert_eq!(labels(&reverse(&["py-marked", "--json"]).succeeds()), ["pyapp 1.0"]);
    assert_eq!(labels(&reverse(&["py-marked", "--transitive", "--json"]).succeeds()), ["pyapp 1.0", "tool 1"]);
}

#[test]
fn a_partial_mirror_names_what_it_lacks_or_holds_it() {
    let sandbox = with_conditional_needs();
    let mirror = |args: &[&str]| sandbox.jib(&[&["mirror", "public", "copy", "--only", "name=pyapp"], args].concat());
    assert!(mirror(&[]).succeeds().stdout.contains("\n  py-extra 0.5.0, 1.0.0\n  py-marked 0.5.0, 1.0.0\n"));
    assert_eq!(mirror(&["--json"]).succeeds().json()[0]["Lacks"].as_array().unwrap().len(), 4);

    let whole = mirror(&["--with-deps", "--json"]).succeeds().json().remove(0);
    assert_eq!(whole["Held"], 5);
    assert_eq!(whole["Lacks"], json!([]));
}

#[test]
fn pages_show_needs_with_their_conditions_however_the_archive_came_to_be() {
    let sandbox = with_conditional_needs();
    let page = |name: &str| String::from_utf8(sandbox.read(format!("public/site/package/{name}.html"))).unwrap();
    assert!(page("py-pyapp").contains("py-marked.html\">marked</a> <small>&lt;2</small> <small><i>sys_platform =="));
    assert!(page("py-marked").contains(">py-pyapp</a> <small><i>sys_platform =="));

    // The next version drops one need, changes the condition of another, and is then removed.
    let before = tree(&sandbox, "public/site/package");
    wheel(&sandbox, "pyapp", "2.0", &["marked; os_name == 'posix'", "absent; extra == 'more'"]);
    publish_all(&sandbox, &[]).succeeds();
    assert!(page("py-marked").contains("<i>os_name =="));
    assert!(page("py-absent").contains(">py-pyapp<"));
    assert!(!page("py-extra").contains(">py-pyapp<"));
    jib(&sandbox, &["remove", "py-pyapp == 2.0"]).succeeds();
    assert_eq!(tree(&sandbox, "public/site/package"), before);
}

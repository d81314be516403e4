//! Perl and Raku distributions, read from their own metadata, and the index that cpanm reads.

use serde_json::{Value, json};

use crate::support::Sandbox;

const INDEX: &str = "repo/cpan/modules/02packages.details.txt.gz";
const CHECKSUMS: &str = "repo/cpan/authors/id/M/ME/ME/CHECKSUMS";

/// Writes the folder `NAME-VERSION` and its tarball. `more` adds to its META.json.
pub(crate) fn distribution(sandbox: &Sandbox, (name, version): (&str, &str), more: Value, files: &[(&str, &str)]) {
    let folder = format!("{name}-{version}");
    let mut meta = json!({"name": name, "version": version, "dynamic_config": 0, "meta-spec": {"version": 2}});
    meta.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    sandbox.write(format!("{folder}/META.json"), meta.to_string());
    files.iter().for_each(|(path, text)| sandbox.write(format!("{folder}/{path}"), text));
    let mut tar = sandbox.command("tar");
    tar.env("COPYFILE_DISABLE", "1").args(["czf", &format!("{folder}.tar.gz"), &folder]);
    crate::support::Run::of(&mut tar).succeeds();
}

pub(crate) fn info(sandbox: &Sandbox, path: &str) -> Value {
    sandbox.jib(&["info", path, "--json"]).succeeds().json().remove(0)
}

pub(crate) fn index(sandbox: &Sandbox) -> Vec<String> {
    let text = sandbox.shell(&format!("gzip -dc {INDEX}")).succeeds().stdout;
    let (header, body) = text.split_once("\n\n").unwrap();
    assert!(header.ends_with(&format!(" {}", body.lines().count())), "{text}");
    body.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

const OLD_META: &str = "--- #YAML:1.0
name:     Caf-Menu
abstract: Menus: the café's own
version: !perl/Module::Build::Version
  original: 1.10
author:
    - @home <a@example.org>
license:  ~
requires:
    perl:  5.005_03
    Range: '>= 1.2, != 1.5, < v2.1'
    Any:   ~
build_requires:
conflicts:
    Old: < 0.5
";

#[test]
fn old_yaml_is_read_as_generators_wrote_it() {
    let sandbox = Sandbox::new();
    sandbox.write("d/META.yml", OLD_META);
    let record = sandbox.jib(&["info", "d", "--json"]).succeeds().says("dynamic_config").json().remove(0);
    assert_eq!([&record["Version"], &record["Upstream-Version"]], ["1.100.0", "1.10"]);
    assert_eq!(record["Description"], "Menus: the café's own");
    let range = "p5-Range [1.200.0 2.1.0)";
    assert_eq!(record["Depends"], json!(["p5-Any", range, "p5-Range != 1.500.0", "p5-perl >= 5.5.30"]));
    assert_eq!(record["Conflicts"], json!(["p5-Old < 0.500.0"]));
    assert_eq!([&record["Credits"], &record["Credits-Email"]], ["@home", "a@example.org"]);
}

#[test]
fn manifests_read_the_same_however_they_were_saved() {
    let json = "{\n\"name\": \"A\",\n\"version\": \"1.10\",\n\"abstract\": \"café\", \"description\": \"café\"\n}\n";
    for (name, text) in [("META.yml", OLD_META), ("META.json", json), ("META6.json", json)] {
        let (sandbox, marked) = (Sandbox::new(), format!("\u{feff}{text}"));
        sandbox.write(name, text);
        let clean = info(&sandbox, name);
        assert!(clean["Description"].as_str().unwrap().contains("café"));
        let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin1 = text.chars().map(|c| c as u8).collect();
        for bytes in [marked.into_bytes(), utf16, latin1, text.replace('\n', "\r\n").into_bytes()] {
            sandbox.write(name, bytes);
            assert_eq!(info(&sandbox, name), clean);
        }
    }
}

#[test]
fn bad_manifests_are_refused_with_their_cause() {
    let sandbox = Sandbox::new();
    for (name, text, cause) in [
        ("META.json", "{\n\"name\": }", "META.json:2: not valid JSON"),
        ("META.json", "[]", "expected a mapping"),
        ("META.json", r#"{"name": "A", "version": "one"}"#, "`one` is not a Perl version"),
        ("META.json", r#"{"name": "A", "version": 1, "meta-spec": {"version": 3}}"#, "version `3` of the spec"),
        ("META.json", r#"{"name": "A", "version": 1, "prereqs": {"runtime": 1}}"#, "`prereqs` must map"),
        ("META.yml", "name: A B\nversion: 1\n", "`A B` is not a name"),
        ("META.yml", "name: A\n", "--version"),
        ("META6.json", r#"{"name": "A", "version": "*"}"#, "--version"),
        ("META6.json", r#"{"name": "A", "version": 1.10}"#, "needs quotes"),
        ("META6.json", r#"{"name": "A", "version": "1", "depends": ["B:ver<1"]}"#, "malformed"),
        ("META6.json", r#"{"name": "A", "version": "1", "depends": [{"by-os": {"a": "B"}}]}"#, "set `Depends`"),
    ] {
        sandbox.write(name, text);
        sandbox.jib(&["info", name]).exits(2).says(cause);
    }
}

#[test]
fn modules_are_found_by_scanning_and_no_index_hides_them() {
    let sandbox = Sandbox::new();
    let no_index = json!({"directory": ["lib/Demo"], "package": ["A::Secret"], "namespace": ["A::In"]});
    let files = [
        ("lib/A.pm", "package A; our $VERSION = '1.5';\npackage A::Secret;\npackage\n  A::Hidden;\npackage UNIVERSAL;"),
        ("lib/A/In.pm", "package A::In;\npackage A::In::Deep;"),
        ("lib/Demo/B.pm", "package Demo::B;"),
        ("t/lib/Mock.pm", "package Mock;"),
    ];
    distribution(&sandbox, ("A", "2.0"), json!({"no_index": no_index}), &files);
    for path in ["A-2.0", "A-2.0.tar.gz"] {
        let record = info(&sandbox, path);
        assert_eq!(record["Contains"], json!(["A", "A::In"]));
        assert_eq!(record["Provides"], json!(["p5-A == 1.500.0", "p5-A-In"]));
    }
}

#[test]
fn a_module_is_wanted_at_its_own_version_and_core_modules_are_taken_for_granted() {
    let sandbox = Sandbox::new();
    for (release, module) in [("7", "1.9"), ("8", "1.10")] {
        let provides = json!({"provides": {"Deep::Part": {"version": module}}});
        distribution(&sandbox, ("kit", release), provides, &[]);
    }
    let requires = json!({"Deep::Part": "1.2", "perl": "5.008", "List::Util": "1.33"});
    distribution(&sandbox, ("App", "1"), json!({"prereqs": {"runtime": {"requires": requires}}}), &[]);
    sandbox.jib(&["publish", "kit-7", "kit-8", "App-1", "--repo", "repo"]).succeeds();
    assert!(!sandbox.path("repo/cpan").exists());
    sandbox.jib(&["check", "--repo", "repo"]).succeeds();
    let plan = sandbox.jib(&["resolve", "p5-Deep-Part >= 1.200", "--repo", "repo", "--json"]).succeeds().json();
    assert_eq!(plan[0]["Upstream-Version"], "7");

    sandbox.write("user/_jib/META.info", "Name: user\nVersion: 1\n");
    sandbox.write("user/lib/User.pm", "use Deep::Part 1.2;\n");
    let proposal = sandbox.jib(&["scan", "user", "--repo", "repo"]).succeeds().stdout;
    assert!(proposal.contains("p5-Deep-Part >= 1.200.0"), "{proposal}");
}

#[test]
fn the_index_has_the_highest_stable_version_of_each_module_in_any_order_of_publishing() {
    let (sandbox, mut tarballs) = (Sandbox::new(), Vec::new());
    for (name, version, status, provides) in [
        ("A", "1.10", "stable", json!({"A": {"version": "1.10"}, "a::gone": {}, "Moved": {"version": "1"}})),
        ("A", "1.9", "stable", json!({"A": {"version": "1.9"}})),
        ("A", "2.0_01", "stable", json!({"A": {"version": "2.0_01"}})),
        ("A", "3.0", "testing", json!({"A": {"version": "3.0"}})),
        ("Z", "1", "stable", json!({"Moved": {"version": "v1.0.1"}})),
    ] {
        let more = json!({"release_status": status, "provides": provides, "x_authority": "cpan:me"});
        distribution(&sandbox, (name, version), more, &[]);
        tarballs.push(format!("{name}-{version}.tar.gz"));
    }
    let publish = |repo, files: &[String]| {
        let mut command = sandbox.jib_command(&["publish", "--repo", repo]);
        crate::support::Run::of(command.args(files).env("SOURCE_DATE_EPOCH", "4102448400")).succeeds();
    };
    tarballs.chunks(1).rev().for_each(|file| publish("repo", file));
    let all = ["A 1.9 M/ME/ME/A-1.9.tar.gz", "a::gone undef M/ME/ME/A-1.10.tar.gz", "Moved v1.0.1 M/ME/ME/Z-1.tar.gz"];
    assert_eq!(index(&sandbox), all);
    assert_eq!(sandbox.read("repo/cpan/authors/id/M/ME/ME/A-3.0-TRIAL.tar.gz"), sandbox.read("A-3.0.tar.gz"));
    sandbox.shell(&format!("gzip -dc {INDEX} | grep '^Last-Updated: Fri, 01 Jan 2100 00:00:00 GMT$'")).succeeds();
    publish("at-once", &tarballs);
    for file in [INDEX, CHECKSUMS] {
        assert_eq!(sandbox.read(file), sandbox.read(file.replace("repo", "at-once")));
    }

    sandbox.jib(&["yank", "p5-Z == 1", "--repo", "repo"]).succeeds();
    assert_eq!(index(&sandbox)[2], "Moved 1 M/ME/ME/A-1.10.tar.gz");
    let is_summed = |file| String::from_utf8(sandbox.read(CHECKSUMS)).unwrap().contains(file);
    assert!(is_summed("Z-1.tar.gz"));
    sandbox.jib(&["remove", "p5-Z == 1", "--repo", "repo"]).succeeds();
    assert!(!is_summed("Z-1.tar.gz") && is_summed("A-1.9.tar.gz"));
    sandbox.jib(&["verify", "repo"]).succeeds();
    sandbox.jib(&["remove", "p5-A >= 1", "--repo", "repo"]).succeeds();
    assert!([INDEX, CHECKSUMS, "repo/cpan/authors/01mailrc.txt.gz"].iter().all(|file| !sandbox.path(file).exists()));
}

#[test]
fn raku_dependencies_become_relations() {
    let sandbox = Sandbox::new();
    let requires = json!([
        "A::B:ver<1.2+>:auth<zef:x>", "C:ver('1.1.*')", "D:version<v2>", "curl:from<native>:ver<4>", "E:from<Perl5>",
        {"any": ["F", {"name": "g++", "from": "bin"}]}, {"name": {"by-distro.name": {"": "", "mswin32": "W"}}},
    ]);
    let meta = json!({
        "name": "My::App", "version": "*", "auth": "zef:me", "provides": {"My::App": "a", "My::Part": "b"},
        "depends": {"runtime": {"requires": requires}, "test": {"requires": ["Test"]}},
    });
    sandbox.write("d/META6.json", meta.to_string());
    let record = sandbox.jib(&["info", "d", "--version", "v1.2b", "--json"]).succeeds().json().remove(0);
    assert_eq!(record["Package"], "p6-My-App-1.2-b-zef+me");
    let depends = ["p6-A-B >= 1.2", "p6-C ~1.1", "p6-D == 2", "c_lib-curl", "p5-E", "p6-F | bin-g++"];
    assert_eq!(record["Depends"], json!(depends));
    assert_eq!(record["Test-Depends"], json!(["p6-Test"]));
    assert_eq!(record["Provides"], json!(["p6-My-Part == 1.2-b"]));
    assert_eq!(record["Raku-Requires"], json!(["A::B:ver<1.2+>:auth<zef:x>", "curl:from<native>:ver<4>"]));
}

//! CPAN releases as their client sees them: old and odd files, which release holds a module, and what each needs.

use jibyard_ecosystems::{Details, Ecosystem, Need, Release, Role, Source};
use jibyard_meta::Record;
use serde_json::{Value, json};

use crate::{
    perl::{distribution, index, info},
    support::{Run, Sandbox},
};

const SCRIPT: (&str, &str) = ("Makefile.PL", "use ExtUtils::MakeMaker;\n");

fn perl() -> &'static dyn Ecosystem {
    jibyard_ecosystems::of_prefix("p5").unwrap()
}

/// Writes `TOP.tar.gz` with just these files, and gives its name.
fn tarball(sandbox: &Sandbox, top: &str, files: &[(&str, &str)]) -> String {
    for (path, text) in files {
        sandbox.write(format!("{top}/{path}"), text);
    }
    sandbox.shell(&format!("COPYFILE_DISABLE=1 tar czf {top}.tar.gz {top}")).succeeds();
    format!("{top}.tar.gz")
}

fn publish(sandbox: &Sandbox, (name, version): (&str, &str), more: Value, files: &[(&str, &str)]) -> Run {
    distribution(sandbox, (name, version), more, &[files, &[SCRIPT]].concat());
    sandbox.jib(&["publish", &format!("{name}-{version}.tar.gz"), "--repo", "repo"]).succeeds()
}

fn is_quiet(run: &Run) -> bool {
    !run.stderr.contains("warning")
}

#[test]
fn a_broken_meta_json_gives_way_to_meta_yml() {
    let sandbox = Sandbox::new();
    let file = tarball(&sandbox, "A-1.0", &[SCRIPT, ("META.json", "{,}"), ("META.yml", "name: B\nversion: 1.0\n")]);
    let record = sandbox.jib(&["info", &file, "--json"]).succeeds().says("in place of META.json").json().remove(0);
    assert_eq!(record["Name"], "B");
}

#[test]
fn a_release_with_no_meta_is_known_by_its_label_and_its_script() {
    let sandbox = Sandbox::new();
    let script = "WriteMakefile(NAME => 'X', 'PREREQ_PM' => { 'A::B' => 1.5, C => $c }, clean => { FILES => 'x' });";
    let files = [("Makefile.PL", script), ("2D.pm", "package Plot::2D; $VERSION = '0.3a';")];
    let file = tarball(&sandbox, "Plot-2D-0.3a", &files);
    sandbox.write("download-7.tgz", sandbox.read(&file));

    for path in [&*file, "download-7.tgz"] {
        let record = sandbox.jib(&["info", path, "--json"]).succeeds().says("no META.json").json().remove(0);
        assert_eq!(record["Native-File"], "Plot-2D-0.3a.tar.gz");
        assert_eq!(record["Depends"], json!(["p5-A-B >= 1.500.0", "p5-C"]));
        assert_eq!(record["Provides"], json!(["p5-Plot-2D == 0.300.0"]));
    }

    let unlabelled = tarball(&sandbox, "plot", &files);
    sandbox.jib(&["info", &unlabelled]).exits(2).says("NAME-VERSION.tar.gz");
}

#[test]
fn what_cpanm_cannot_install_or_would_misname_is_warned_of() {
    let sandbox = Sandbox::new();
    distribution(&sandbox, ("A", "1.0"), json!({}), &[SCRIPT]);
    assert!(is_quiet(&sandbox.jib(&["info", "A-1.0.tar.gz"]).succeeds()));
    sandbox.write("stray", "");

    for (file, members, cause) in [
        ("first.tar.gz", "stray A-1.0", "takes the first member, `stray`"),
        ("flat.tar.gz", "-C A-1.0 META.json Makefile.PL", "not in one top folder"),
        ("bare.tar.gz", "A-1.0/META.json", "no Makefile.PL"),
        ("A-1.1.tar.gz", "A-1.0", "the file's name says `1.1`"),
    ] {
        sandbox.shell(&format!("COPYFILE_DISABLE=1 tar czf {file} {members}")).succeeds();
        sandbox.jib(&["info", file]).succeeds().says(cause);
    }
}

#[test]
fn loose_and_long_versions_keep_their_order() {
    let long = format!("3.{}", "1".repeat(150));
    let rising =
        ["1.2-TRIAL", "1.2", "1.2-1", "1.2a", "1.2b", "1.2b2", "1.2b10", "1.21", &long, "4", "20240101120000123456"];
    let projection = jibyard_meta::native::Ecosystem::of_prefix("p5").unwrap();
    for pair in rising.windows(2) {
        assert!(perl().compare(pair[0], pair[1]).is_lt(), "{pair:?}");
        assert!(projection.version(pair[0]).unwrap() < projection.version(pair[1]).unwrap(), "{pair:?}");
    }

    let sandbox = Sandbox::new();
    publish(&sandbox, ("A", "1.2b"), json!({}), &[]);
    publish(&sandbox, ("A", "1.3_01"), json!({}), &[]);
    for spec in ["p5-A == 1.2b", "p5-A == 1.200.0.x.b", "p5-A == 1.301.0-trial"] {
        sandbox.jib(&["show", spec, "--repo", "repo"]).succeeds();
    }

    // Beside a manifest, a version that Perl cannot read is one of ours.
    sandbox.write("A-1.2b/_jib/META.info", "Version: 1.2-b.1\n");
    assert_eq!(info(&sandbox, "A-1.2b")["Version"], "1.2-b.1");
}

#[test]
fn modules_that_scripts_write_are_indexed() {
    let sandbox = Sandbox::new();
    let files = [
        ("Keys_pm.PL", "print OUT <<'END';\npackage Term::Keys;\n$VERSION = '2.5';\nEND\n"),
        ("lib/Term/Keys/Table.pm.PL", "system 'cp', 'table.in', shift;"),
        ("write.PL", r#"print "package Term::Keys::Config;\nour \$VERSION = '0.1';\n";"#),
    ];
    assert!(is_quiet(&publish(&sandbox, ("Term-Keys", "2"), json!({}), &files)));

    let modules = ["Term::Keys 2.5", "Term::Keys::Config 0.1", "Term::Keys::Table undef"];
    assert_eq!(index(&sandbox), modules.map(|module| format!("{module} L/LO/LOCAL/Term-Keys-2.tar.gz")));
}

#[test]
fn a_module_that_is_only_bundled_or_reopened_stays_with_its_owner() {
    let sandbox = Sandbox::new();
    publish(&sandbox, ("Probe-Lib", "1"), json!({}), &[("lib/Probe/Lib.pm", "package Probe::Lib 1;")]);
    let newer = "package Probe::Lib 2;";

    for (name, more, files) in [
        ("Bundles", json!({}), vec![("lib/Bundles.pm", "package Bundles;"), ("bundled/Probe/Lib.pm", newer)]),
        ("Nests", json!({}), vec![("lib/Nests.pm", "package Nests;"), ("lib/Nests/Probe/Lib.pm", newer)]),
        ("Reopens", json!({}), vec![("lib/Reopens.pm", "package Reopens; package Probe::Lib 2;")]),
        ("Probe", json!({}), vec![("lib/Probe.pm", "package Probe; package Probe::Lib 2;")]),
        ("Script", json!({}), vec![("vendor/Probe/Lib.pm", newer)]),
        ("Lists", json!({"provides": {"Probe::Lib": {"file": "lib/Lists.pm", "version": "2"}}}), vec![]),
    ] {
        publish(&sandbox, (name, "1"), more, &files).says("`Probe::Lib`");
        assert!(index(&sandbox).contains(&"Probe::Lib 1 L/LO/LOCAL/Probe-Lib-1.tar.gz".to_owned()), "{name}");
    }
}

#[test]
fn a_module_that_moves_or_stays_behind_is_warned_of_once() {
    let sandbox = Sandbox::new();
    let main = |version: &str| format!("package A {version};");
    let part = ("lib/A/Part.pm", "package A::Part 1;");
    assert!(is_quiet(&publish(&sandbox, ("A", "1"), json!({}), &[("lib/A.pm", &main("1")), part])));

    // With no version under `provides`, the file's counts.
    let provides = json!({"provides": {"A": {"file": "lib/A.pm"}, "A::Part": {"file": "lib/A/Part.pm"}}});
    assert!(is_quiet(&publish(&sandbox, ("A", "2"), provides, &[("lib/A.pm", &main("2")), part])));
    assert_eq!(index(&sandbox)[0], "A 2 L/LO/LOCAL/A-2.tar.gz");

    publish(&sandbox, ("A", "3"), json!({}), &[("lib/A.pm", &main("3"))])
        .says("`A-3.tar.gz` no longer has `A::Part`, for which cpanm installs the older `A-2.tar.gz`");
    assert!(is_quiet(&publish(&sandbox, ("A", "4"), json!({}), &[("lib/A.pm", &main("4"))])));
    assert!(is_quiet(&publish(&sandbox, ("A", "0.5"), json!({}), &[("lib/A.pm", &main("0.5"))])));

    publish(&sandbox, ("A", "5"), json!({}), &[("lib/A.pm", &main("0.1"))])
        .says("for `A` cpanm installs `A-4.tar.gz`, not the new `A-5.tar.gz`");
    publish(&sandbox, ("A-Part", "1"), json!({}), &[part]).says("moves `A::Part` to another distribution");
}

#[test]
fn what_only_tests_need_is_recorded_apart_and_blocks_nothing() {
    let sandbox = Sandbox::new();
    let more = json!({
        "prereqs": {"test": {"requires": {"Test::Absent": "1.5"}}},
        "resources": {"repository": {"url": "https://example.org/a.git"}, "x_documentation": "https://example.org/a"},
    });
    publish(&sandbox, ("A", "1"), more, &[]);
    sandbox.jib(&["resolve", "p5-A", "--repo", "repo"]).succeeds();

    let record = info(&sandbox, "A-1.tar.gz");
    assert_eq!(record["Test-Depends"], json!(["p5-Test-Absent >= 1.500.0"]));
    assert_eq!(
        [&record["Repository"], &record["Documentation"]],
        ["https://example.org/a.git", "https://example.org/a"]
    );
}

#[test]
fn prune_keeps_an_old_release_whose_module_only_tests_need() {
    let sandbox = Sandbox::new();
    for (version, module) in [("1", "Kit::Unused"), ("2", "Kit::Mock"), ("3", "Kit")] {
        publish(&sandbox, ("Kit", version), json!({"provides": {module: {"version": "1"}}}), &[]);
    }
    publish(&sandbox, ("A", "1"), json!({"prereqs": {"test": {"requires": {"Kit::Mock": "1"}}}}), &[]);

    sandbox.jib(&["prune", "--keep", "1", "--repo", "repo"]).succeeds();
    assert_eq!(index(&sandbox), ["Kit 1 L/LO/LOCAL/Kit-3.tar.gz", "Kit::Mock 1 L/LO/LOCAL/Kit-2.tar.gz"]);
}

#[test]
fn details_without_prerequisites_get_them_from_the_record() {
    let sandbox = Sandbox::new();
    let requires =
        json!({"A::B": "> 1.2, <= v2.1.3, != 1.5", "List::Util": "1.33", "Test::More": "99", "perl": "5.040"});
    let prereqs = json!({"runtime": {"requires": requires}, "configure": {"requires": {"C": "0"}}});
    publish(&sandbox, ("A", "1"), json!({"prereqs": prereqs}), &[]);

    let line = sandbox.jib(&["search", "--repo", "repo", "--json"]).succeeds().stdout;
    let release = Record::from_line(line.trim()).unwrap().as_release(json!({"modules": {}})).unwrap();
    let needs = perl().needs(&release).unwrap();
    let needs: Vec<_> = needs.iter().map(|need| (need.written.as_str(), need.role, need.source.clone())).collect();
    assert_eq!(
        needs,
        [
            ("A::B > 1.20, <= v2.1.3, != 1.50", Role::Run, Source::Registry),
            ("List::Util >= 1.33", Role::Run, Source::SystemOrRegistry),
            ("Test::More >= 99.00", Role::Run, Source::Registry),
            ("perl >= 5.04", Role::Run, Source::SystemOrRegistry),
            ("C", Role::Build, Source::Registry),
        ]
    );
}

#[test]
fn the_only_choice_is_the_release_in_the_index() {
    let release = |version: &str, module_version: &str| Release {
        name: "Kit".into(),
        version: version.into(),
        location: format!("cpan/authors/id/M/ME/ME/Kit-{version}.tar.gz"),
        details: Details::from_stored(json!({"modules": {"Deep::Part": module_version}})),
        ..Release::default()
    };
    let yanked = Release { yanked: Some(String::new()), ..release("4", "4") };
    let releases = [release("1", "1.1"), release("2", "1.9"), release("3", "1.10"), yanked, release("5.0_01", "5")];
    let candidates: Vec<_> = releases.iter().collect();
    let need = |range: &str| Need { name: "Deep::Part".into(), range: range.into(), ..Need::default() };

    assert_eq!(perl().choices(&need(""), &candidates), [1]);
    assert!(perl().admits(&need("< 1.5"), &releases[0]));
    assert!(perl().choices(&need("< 1.5"), &candidates).is_empty());
}

#[test]
fn build_products_and_caches_are_not_packed() {
    let sandbox = Sandbox::new();
    distribution(&sandbox, ("A", "1"), json!({}), &[("lib/A.pm", ""), ("blib/lib/A.pm", "")]);
    sandbox.write("raku/META6.json", r#"{"name": "B", "version": "1"}"#);
    sandbox.write("raku/lib/B.rakumod", "");
    sandbox.write("raku/lib/.precomp/AB/cache", "");

    for (folder, litter) in [("A-1", "blib"), ("raku", ".precomp")] {
        let listed = sandbox.jib(&["pack", folder, "--list"]).succeeds().stdout;
        assert!(listed.contains("lib/") && !listed.contains(litter), "{listed}");
    }
}

//! `jib show`.

use crate::{
    publish::{FOO, column, publish},
    support::{Run, Sandbox},
};

fn versions() -> Sandbox {
    let sandbox = Sandbox::new();
    for version in ["1.9", "1.10", "2-beta"] {
        sandbox.package(&format!("src/{version}"), &FOO.replace("1.10", version));
    }
    sandbox.write("src/1.10/README.md", "# Foo\n\nClears \u{1b}[2J nothing.\n");
    publish(&sandbox, &["src"]).succeeds();
    sandbox
}

fn show(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[&["show", "--repo", "public"], args].concat())
}

#[test]
fn the_highest_release_is_shown_with_the_other_versions() {
    let sandbox = versions();
    let text = show(&sandbox, &["P5-foo-bar"]).succeeds().stdout;
    assert!(text.contains("p5-Foo-Bar-1.10-cpan+KANE") && text.contains("2-beta, 1.10, 1.9"), "{text}");
    for (spec, expected) in [("p5-Foo-Bar", &["1.10", "1.9", "2-beta"][..]), ("p5-Foo-Bar < 1.10", &["1.9"])] {
        assert_eq!(column(&show(&sandbox, &[spec, "--json"]).succeeds().json(), "Version"), expected);
    }
}

#[test]
fn files_and_readme_come_from_the_catalog_without_control_codes() {
    let sandbox = versions();
    std::fs::remove_dir_all(sandbox.path("public/pool")).unwrap();
    assert!(show(&sandbox, &["p5-Foo-Bar", "--files"]).succeeds().stdout.contains("lib/code.txt"));
    let readme = show(&sandbox, &["p5-Foo-Bar", "--readme"]).succeeds().stdout;
    assert!(readme.starts_with("# Foo\n\nClears") && !readme.contains('\u{1b}'), "{readme:?}");
    show(&sandbox, &["p5-Foo-Bar == 1.9", "--readme"]).exits(1).says("has no README");
}

#[test]
fn a_miss_exits_1_and_says_what_there_is() {
    let sandbox = versions();
    show(&sandbox, &["p5-Foo-Bar > 3"]).exits(1).says("there are 2-beta, 1.10, 1.9");
    show(&sandbox, &["Foo-Bar"]).exits(1).says("as in `p5-Foo-Bar`");
    show(&sandbox, &["p5-Foo-Baz"]).exits(1).says("did you mean `p5-Foo-Bar`?");
    sandbox.package("mailer", "Name: mailer\nVersion: 1\nProvides: [mta]\n");
    publish(&sandbox, &["mailer"]).succeeds();
    show(&sandbox, &["mta"]).exits(1).says("`mailer` provides it");
    show(&sandbox, &["absent"]).exits(1).says("`jib search absent`");
}

#[test]
fn the_first_archive_that_has_the_name_answers() {
    let sandbox = versions();
    sandbox.package("newest", &FOO.replace("1.10", "9"));
    sandbox.jib(&["publish", "newest", "--repo", "second"]).succeeds();
    assert_eq!(show(&sandbox, &["p5-Foo-Bar", "--repo", "second", "--json"]).succeeds().json()[0]["Version"], "1.10");
}

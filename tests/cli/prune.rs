//! `jib prune`.

use crate::{
    publish::{publish, publish_at, verify},
    retention::{jib, packages, source},
    support::Sandbox,
};

/// An archive of packages, each given as its name, its version and any further metadata.
fn with(packages: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (number, package) in packages.iter().enumerate() {
        let meta =
            package.splitn(3, ' ').zip(["Name: ", "Version: ", ""]).map(|(value, key)| [key, value, "\n"].concat());
        sandbox.package(&format!("src/{number}"), &meta.collect::<String>());
    }
    publish(&sandbox, &["src"]).succeeds();
    sandbox
}

fn pruned(sandbox: &Sandbox, args: &[&str]) -> Vec<String> {
    let report = jib(sandbox, &[&["prune", "--json"], args].concat()).succeeds().json().remove(0);
    verify(sandbox);
    serde_json::from_value(report["Removed"].clone()).unwrap()
}

#[test]
fn the_newest_versions_of_each_name_stay() {
    let sandbox = with(&["a 1.2", "a 1.9", "a 1.10", "b 1", "b 2", "b 3", "c 1"]);
    jib(&sandbox, &["prune"]).exits(2).says("--keep");
    jib(&sandbox, &["prune", "--keep", "0"]).exits(2);
    assert_eq!(pruned(&sandbox, &["--keep", "2"]), ["a-1.2-local", "b-1-local"]);
    assert_eq!(pruned(&sandbox, &["--keep", "1", "b"]), ["b-2-local"]);
    assert_eq!(packages(&sandbox), ["a-1.9-local", "a-1.10-local", "b-3-local", "c-1-local"]);
}

#[test]
fn a_version_is_not_replaced_by_a_yanked_one_a_prerelease_or_another_authority_or_platform() {
    let sandbox = with(&[
        "a 1",
        "a 2",
        "a 3",
        "b 1",
        "b 2-a.1",
        "b 2-b.1",
        "c 1 Authority: cpan:X",
        "c 2",
        "d 1 Platform: macos",
        "d 1 Platform: linux",
        "d 2 Platform: linux",
    ]);
    jib(&sandbox, &["yank", "a == 3"]).succeeds();
    assert_eq!(pruned(&sandbox, &["--keep", "1"]), ["a-1-local", "b-2-a.1-local", "d-1-local.linux"]);
}

#[test]
fn by_age_only_old_versions_go_and_never_the_last() {
    let sandbox = Sandbox::new();
    for (name, version) in [("a", "1"), ("b", "1")] {
        source(&sandbox, name, version, "");
    }
    let long_ago = jiff::Timestamp::now().as_second() - 60 * 24 * 60 * 60;
    publish_at(&sandbox, long_ago.try_into().unwrap(), "public", &["src"]);
    for version in ["2", "3"] {
        source(&sandbox, "a", version, "");
    }
    publish(&sandbox, &["src"]).succeeds();
    assert_eq!(pruned(&sandbox, &["--older-than", "30d", "--keep", "3"]), [""; 0]);
    assert_eq!(pruned(&sandbox, &["--older-than", "30d"]), ["a-1-local"]);
}

#[test]
fn what_a_remaining_package_needs_is_spared() {
    let sandbox = with(&[
        "app 1 Depends: [lib == 1]",
        "app 2 Depends: [lib < 4, virtual]",
        "lib 1",
        "lib 2",
        "lib 3 Build-Depends: [tool == 1]",
        "lib 4",
        "tool 1",
        "tool 2",
        "old 1 Provides: [virtual]",
        "old 2",
    ]);
    jib(&sandbox, &["prune", "--keep", "1", "--dry-run"]).says("keeping lib-3-local, which app-2-local needs");
    assert_eq!(pruned(&sandbox, &["--keep", "1"]), ["app-1-local", "lib-1-local", "lib-2-local"]);
}

#[test]
fn a_need_is_spared_on_every_platform_and_beside_one_from_another_archive() {
    let sandbox = with(&[
        "app 1 Depends: [{all: [a == 1, elsewhere]}, b == 1, [c == 1, c == 2]]",
        "a 1",
        "a 2",
        "c 1",
        "c 2",
        "b 1 Platform: linux",
        "b 1 Platform: macos",
        "b 2 Platform: linux",
        "b 2 Platform: macos",
    ]);
    assert_eq!(pruned(&sandbox, &["--keep", "1"]), ["c-1-local"]);
}

//! What `jib publish` refuses.

use crate::{
    publish::{FOO, FOO_FILE, add, column, index, publish, state, tree, verify, with_foo},
    support::Sandbox,
};

#[test]
fn changed_content_is_refused_with_the_changed_path() {
    let sandbox = with_foo();
    let before = state(&sandbox);
    sandbox.write("foo/lib/code.txt", "other code\n");
    sandbox.jib(&["pack", "foo"]).succeeds();
    for args in [&["foo"][..], &[FOO_FILE], &["foo", "--dry-run"], &["foo", "--skip-invalid"]] {
        let run = publish(&sandbox, args).exits(2).says("already published with different content");
        run.says("changed: lib/code.txt").says("`Version: 1.10+1`");
        assert_eq!(state(&sandbox), before);
    }
}

#[test]
fn another_spelling_of_a_version_or_name_is_the_same_identity() {
    let sandbox = with_foo();
    for (from, to) in [("1.10", "1.10.0"), ("Foo-Bar", "FOO-bar")] {
        sandbox.package("again", &FOO.replace(from, to));
        publish(&sandbox, &["again"]).exits(2).says("already published").says("changed: _jib/META.info");
    }
}

#[test]
fn two_identities_may_not_share_a_path_in_any_case() {
    let sandbox = Sandbox::new();
    sandbox.package("one", "Name: a-b\nVersion: 1-2\n");
    sandbox.package("two", "Name: A-b-1\nVersion: 2\n");
    publish(&sandbox, &["one", "two"]).exits(2).says("would share the path").says("2 packages were refused");
    publish(&sandbox, &["one"]).succeeds();
    publish(&sandbox, &["two"]).exits(2).says("a different package that was published before");
}

#[test]
fn every_rival_content_of_one_identity_is_reported_and_none_wins() {
    let sandbox = Sandbox::new();
    for folder in ["x", "y", "z"] {
        sandbox.package(&format!("src/{folder}"), FOO);
        sandbox.write(format!("src/{folder}/which"), folder);
    }
    add(&sandbox, "good", "");
    publish(&sandbox, &["src"]).exits(2).says("src/x").says("src/y").says("src/z").says("changed: which");
    publish(&sandbox, &["src", "--skip-invalid"]).succeeds();
    assert_eq!(column(&index(&sandbox, "index"), "Name"), ["good"]);
    assert!(!tree(&sandbox, "public/pool").keys().any(|path| path.contains("Foo")));
}

#[test]
fn a_bad_signature_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["key", "new", "key"]).succeeds();
    let [mut a, b] = ["a", "b"].map(|name| {
        add(&sandbox, name, "");
        sandbox.jib(&["pack", &format!("src/{name}"), "--key", "key"]).succeeds();
        sandbox.read(format!("{name}-1-local.jib"))
    });
    let signature = |file: &[u8]| {
        let start = file.windows(14).position(|window| window == b"-----BEGIN SSH").unwrap();
        start..start + 512
    };
    a.splice(signature(&a), b[signature(&b)].iter().copied());
    sandbox.write("swapped.jib", a);
    publish(&sandbox, &["swapped.jib"]).exits(2).says("swapped.jib").says("signature");
}

fn one_good_and_five_bad() -> Sandbox {
    let sandbox = Sandbox::new();
    add(&sandbox, "good", "");
    add(&sandbox, "relation", "Depends: ['a >']");
    add(&sandbox, "control", r#"Description: "a\e[2Jb""#);
    sandbox.package("src/nameless", "Version: 1\n");
    sandbox.write("src/page.jib", "<html>Not found</html>");
    sandbox.jib(&["pack", "src/good"]).succeeds();
    sandbox.write("src/cut.jib", &sandbox.read("good-1-local.jib")[..600]);
    sandbox
}

#[test]
fn one_run_reports_every_bad_package_and_leaves_nothing() {
    let sandbox = one_good_and_five_bad();
    let run = sandbox.jib(&["publish", "src", "--repo", "new/public"]).exits(2).says("5 packages were refused");
    let run = run.says("src/relation/_jib/META.info:3").says("src/control/_jib/META.info:3");
    assert_eq!(run.says("src/nameless").says("src/page.jib").says("src/cut.jib").stdout, "");
    assert!(!sandbox.path("new").exists());
}

#[test]
fn skip_invalid_publishes_the_rest() {
    let sandbox = one_good_and_five_bad();
    let run = publish(&sandbox, &["src", "--skip-invalid"]).succeeds().says("src/cut.jib");
    assert!(run.stdout.contains("skipped 5 invalid packages"));
    assert_eq!(column(&index(&sandbox, "index"), "Name"), ["good"]);
    verify(&sandbox);
}

#[test]
fn a_source_without_packages_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("notes/todo.txt", "");
    publish(&sandbox, &["notes"]).exits(2).says("there is no package in `notes`");
    publish(&sandbox, &["absent"]).exits(2).says("cannot read `absent`");
    assert!(!sandbox.path("public").exists());
}

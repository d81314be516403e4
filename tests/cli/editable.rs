//! Dependencies that are real checkouts.

use crate::{
    support::Sandbox,
    workspace::{app, changes_nothing, deps, jib, package, snapshot, text},
};

const GIT: &str = "git -c user.name=Test -c user.email=test@example.test";

#[test]
#[ignore = "needs git"]
fn a_git_checkout_is_committed_from_remembered_and_never_touched() {
    let sandbox = Sandbox::new();
    package(&sandbox, "base", "base", "1", "");
    package(&sandbox, "lib", "lib", "1", "Locations: {base: ../base, part: part}\nBuild: 'true'");
    package(&sandbox, "lib/part", "part", "1", "");
    app(&sandbox, "Locations: {lib: ../lib@main}");
    let init = format!("git init -qb main; git add -A; {GIT} commit -qm 1; git checkout -q --detach");
    sandbox.shell(&format!("for it in base lib app; do (cd $it; {init}); done")).succeeds();
    jib(&sandbox, "get app").succeeds();
    let lock = text(&sandbox, "app/jib.lock");

    jib(&sandbox, "get app --editable lib --locked").succeeds().says("lib is editable in checkouts/lib");
    assert_eq!(deps(&sandbox), ["base"]);
    assert!(text(&sandbox, "app/.jib/tree.json").contains("checkouts/lib"));
    let status = "git -C app status --porcelain; git -C app/checkouts/lib status --porcelain";
    assert_eq!(sandbox.shell(status).succeeds().stdout, "?? jib.lock\n");

    sandbox.shell(&format!("cd app/checkouts/lib; echo 2 > code; {GIT} commit -qam 2; git push -q")).succeeds();
    package(&sandbox, "app/checkouts/lib/part", "part", "7", "");
    assert!(jib(&sandbox, "describe app").succeeds().stdout.contains("part 7"));
    jib(&sandbox, "get app").succeeds();
    assert_eq!(text(&sandbox, "app/jib.lock"), lock);
    let before = snapshot(&sandbox, "app/checkouts/lib/part");
    jib(&sandbox, "get app --refresh").succeeds().says("is yours to update");
    assert!(before == snapshot(&sandbox, "app/checkouts/lib/part"));

    jib(&sandbox, "get app --no-editable lib").succeeds().says("its checkout stays in checkouts/lib");
    assert_eq!(text(&sandbox, "app/deps/lib/code") + &text(&sandbox, "app/deps/part/code"), "2\n1");
    assert_eq!(text(&sandbox, "app/checkouts/lib/part/code"), "7");
    assert!(text(&sandbox, "app/.jib/generated.json").contains("checkouts/lib"));
    jib(&sandbox, "get app --editable lib").succeeds();
    assert!(jib(&sandbox, "describe app").succeeds().stdout.contains("part 7"));

    sandbox.shell("rm -rf app/checkouts").succeeds();
    jib(&sandbox, "get app").succeeds();
    assert_eq!(deps(&sandbox), ["base", "lib", "part"]);
}

#[test]
#[ignore = "needs hg and svn"]
fn mercurial_and_subversion_checkouts_commit_to_their_repositories() {
    let sandbox = Sandbox::new();
    package(&sandbox, "one", "one", "1", "");
    package(&sandbox, "two/trunk", "two", "1", "");
    let make = "hg init one; hg -R one commit -qAm 1 -u t; svnadmin create svn; svn import -qm 1 two file://$PWD/svn";
    sandbox.shell(make).succeeds();
    app(&sandbox, "Locations: {one: ../one@default, two: ../svn}");
    jib(&sandbox, "get app --editable one --editable two").succeeds();
    let work = "cd app/checkouts/one; printf 2 > code; hg commit -qm 2 -u t; hg push -q
                cd ../two; printf 22 > code; svn commit -qm 2";
    sandbox.shell(work).succeeds();
    jib(&sandbox, "get app --no-editable one --no-editable two --refresh").succeeds();
    assert_eq!(text(&sandbox, "app/deps/one/code") + &text(&sandbox, "app/deps/two/code"), "222");
}

#[test]
fn only_a_dependency_from_a_repository_can_be_editable() {
    let sandbox = Sandbox::new();
    package(&sandbox, "near", "near", "1", "");
    package(&sandbox, "packed", "packed", "1", "");
    jib(&sandbox, "push packed packed.tar.gz").succeeds();
    app(&sandbox, "Locations: {near: ../near, packed: ../packed.tar.gz}");
    jib(&sandbox, "get app").succeeds();
    for (option, cause) in [
        ("--editable near", "edit it there"),
        ("--editable packed", "does not come from a repository"),
        ("--editable other", "no dependency has the name or label `other`"),
        ("--no-editable near", "`near` is not editable"),
    ] {
        jib(&sandbox, &format!("get app {option}")).exits(2).says(cause);
    }
    changes_nothing(&sandbox, "get app").succeeds();
}

#[test]
fn the_frozen_list_of_checkouts_opens_and_a_newer_one_is_refused() {
    let sandbox = Sandbox::new();
    let frozen = include_str!("../frozen/state/editable.json");
    app(&sandbox, "");
    sandbox.write("app/checkouts/lib/work", "mine");
    sandbox.write("app/.jib/editable.json", frozen);
    jib(&sandbox, "get app")
        .succeeds()
        .says("`git+https://example.org/lib.git` now; its checkout stays in checkouts/lib");
    assert_eq!(text(&sandbox, "app/.jib/editable.json"), frozen);
    sandbox.write("app/.jib/editable.json", frozen.replace("\"format\": 1", "\"format\": 2"));
    jib(&sandbox, "get app").exits(2).says("upgrade jib");
}

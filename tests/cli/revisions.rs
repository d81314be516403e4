//! `?tag=`, `?branch=` and the other fields that choose a revision.

use crate::{
    support::Sandbox,
    workspace::{app, jib, package, text},
};

fn pulled(sandbox: &Sandbox, location: &str) -> String {
    let folder = jib(sandbox, &format!("pull {location} --reference")).succeeds().stdout;
    text(sandbox, &format!("{}/code", folder.trim()))
}

#[test]
#[ignore = "needs git"]
fn a_field_chooses_a_tag_or_a_branch_of_the_same_name_and_is_pinned() {
    let sandbox = Sandbox::new();
    package(&sandbox, "lib", "lib", "1", "");
    let history = "cd lib; git init -qb main; git add -A
        save() { printf $1 > code; git -c user.name=Test -c user.email=test@example.test commit -qam $1; }
        save tagged; git tag same; save branched; git branch same; git tag later; save tip";
    sandbox.shell(history).succeeds();
    let address = format!("git+file://{}", sandbox.path("lib").display());
    for lib in [address.as_str(), "./lib"] {
        for (field, code) in [("tag=same", "tagged"), ("branch=same", "branched"), ("ref=later", "branched")] {
            assert_eq!(pulled(&sandbox, &format!("{lib}?{field}")), code);
        }
        for (rest, cause) in [
            ("?tag=main", "has no tag `main`"),
            ("?branch=later", "has no branch `later`"),
            ("?commit=abcdef12", "no tag, branch or commit"),
            ("?tag=", "needs a value"),
            ("@main?tag=same", "twice"),
            ("?branch=main&tag=same", "twice"),
            ("?tag=same --all-tags", "all are asked for"),
        ] {
            jib(&sandbox, &format!("query {lib}{rest}")).exits(2).says(cause);
        }
    }
    for (tag, code) in [("same", "tagged"), ("later", "branched")] {
        app(&sandbox, &format!("Locations: {{lib: '../lib?tag={tag}'}}"));
        jib(&sandbox, "get app").succeeds();
        jib(&sandbox, "get app --locked").succeeds();
        assert_eq!(text(&sandbox, "app/deps/lib/code"), code);
    }
}

#[test]
#[ignore = "needs hg and svn"]
fn fields_choose_revisions_in_mercurial_and_subversion() {
    let sandbox = Sandbox::new();
    for (folder, code) in [("hg", "old"), ("tree/trunk", "tip"), ("tree/tags/v1", "old"), ("tree/branches/b", "side")] {
        sandbox.write(format!("{folder}/code"), code);
    }
    let history = "svnadmin create svn; svn import -qm 1 tree file://$PWD/svn; export HGUSER=t
        cd hg; hg init; hg commit -qAm 1; hg tag v1; printf tip > code; hg commit -qm 2
        hg branch -q b; printf side > code; hg commit -qm 3";
    sandbox.shell(history).succeeds();
    for repository in ["./hg", "./svn"] {
        assert_eq!(pulled(&sandbox, &format!("{repository}?tag=v1")), "old");
        assert_eq!(pulled(&sandbox, &format!("{repository}?branch=b")), "side");
        jib(&sandbox, &format!("query {repository}?tag=b")).exits(2).says("has no tag `b`");
    }
    assert_eq!(pulled(&sandbox, "./svn?rev=1"), "tip");
}

#[test]
fn for_a_plain_folder_a_field_is_still_a_parameter() {
    let sandbox = Sandbox::new();
    package(&sandbox, "lib", "lib", "1", "");
    app(&sandbox, "Locations: {lib: '../lib?tag=v1'}");
    jib(&sandbox, "get app").exits(2).says("has no parameter `tag`");
}

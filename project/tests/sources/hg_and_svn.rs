use crate::support::{Yard, assert_modes, assert_says, version};

#[test]
#[ignore = "needs hg"]
fn mercurial_tags_bookmarks_and_commits_are_found() {
    let yard = Yard::new();
    yard.package("lib", "lib", "1.0");
    yard.add_modes("lib");
    let first =
        yard.sh("cd lib; hg init; hg commit -qAm 1; hg tag v1.0; hg bookmark -r 0 mark; hg log -r 0 -T '{node}'");
    yard.package("lib", "lib", "2.0");
    yard.sh("cd lib; hg commit -qm 2");
    let sources = yard.run();
    for (named, found) in [("", "2.0"), ("1.0", "1.0"), ("mark", "1.0"), (&first[..12], "1.0"), (&first, "1.0")] {
        assert_eq!(version(&sources, &yard.at("hg+file://ROOT/lib").with_version(named)), found, "{named}");
    }
    assert_eq!(yard.releases("hg+file://ROOT/lib"), ["v1.0"]);
    assert_modes(&yard.pull("ROOT/lib@v1.0", "out"));
    assert_says(&yard.error("hg+file://ROOT/lib@v1.1"), &["no tag, branch or commit", "`v1.0`"]);
    assert_says(&yard.error(&format!("hg+file://ROOT/lib@{}", "1".repeat(40))), &["has no commit"]);
    assert_says(&yard.error("hg+file://ROOT/none"), &["cannot reach"]);
}

#[test]
#[ignore = "needs svn"]
fn subversion_trunk_tags_branches_and_revisions_are_found() {
    let yard = Yard::new();
    yard.sh("svnadmin create repo; svn checkout -q \"file://$PWD/repo\" work; mkdir work/tags work/branches");
    yard.package("work/trunk", "lib", "1.0");
    yard.add_modes("work/trunk");
    yard.sh("cd work; touch trunk/é; svn add -q *; svn commit -qm 1
             svn copy -qm 2 ^/trunk ^/tags/v1.0; svn copy -qm 3 ^/trunk ^/branches/old");
    yard.package("work/trunk", "lib", "2.0");
    yard.sh("cd work; svn commit -qm 4");
    for (rest, found, revision) in [
        ("", "2.0", "4"),
        ("@r1", "1.0", "1"),
        ("@1.0", "1.0", "2"),
        ("@old", "1.0", "3"),
        ("/trunk@v1.0", "1.0", "2"),
        ("/tags/v1.0", "1.0", "2"),
    ] {
        let exact = yard.run().query(&yard.at(&format!("svn+file://ROOT/repo{rest}"))).unwrap().remove(0);
        assert_eq!(exact.revision.as_deref(), Some(revision), "{rest}");
        assert_eq!(yard.version(&exact.location.to_string()), found, "{rest}");
    }
    assert_eq!(yard.releases("svn+file://ROOT/repo"), ["v1.0"]);
    assert_modes(&yard.pull("ROOT/repo", "out"));
    assert!(yard.pull("svn+file://ROOT/repo/tags/v1.0/_jib", "part").join("META.info").is_file());
    assert_says(&yard.error("svn+file://ROOT/repo@v1.1"), &["no tag, branch or commit", "`v1.0`"]);
    assert_says(&yard.error("svn+file://ROOT/repo@99"), &["cannot find", "99"]);
    assert_says(&yard.error("svn+file://ROOT/none"), &["cannot reach"]);
    yard.sh("cd work; svn update -q; svn propset -q svn:externals '^/tags/v1.0 other' trunk; svn commit -qm 5");
    assert_says(&yard.error("svn+file://ROOT/repo"), &["svn:externals"]);
}

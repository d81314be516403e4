use std::fs;

use crate::support::{Yard, assert_modes, assert_says, is_run_with, version};

/// `lib` has the tags `v1.2.0` and `release/1.10.0`, and is at 2.0.0 on its default branch.
fn yard() -> Yard {
    let yard = Yard::new();
    yard.package("lib", "lib", "1.2.0");
    yard.package("lib/parts/a", "a", "0.1");
    yard.package("lib/parts/b", "b", "0.2");
    yard.add_modes("lib");
    yard.sh("cd lib; git init -qb trunk; git add .; git commit -qm 1; git tag -am 1 v1.2.0; git tag nightly");
    yard.package("lib", "lib", "1.10.0");
    yard.sh("cd lib; git commit -qam 2; git tag release/1.10.0; git branch old");
    commit(&yard, "2.0.0");
    yard
}

fn commit(yard: &Yard, version: &str) {
    yard.package("lib", "lib", version);
    yard.sh("cd lib; git commit -qam next");
}

#[test]
#[ignore = "needs git"]
fn tags_branches_and_commits_are_found() {
    let yard = yard();
    let first = yard.sh("git -C lib rev-parse 'v1.2.0^{commit}'");
    for (named, found) in [(&first[..8], "1.2.0"), (&first, "1.2.0"), ("1.2.0", "1.2.0"), ("old", "1.10.0")] {
        assert_eq!(yard.version(&format!("git+file://ROOT/lib@{named}")), found);
    }
    assert_eq!(yard.version("git+file://ROOT/lib"), "2.0.0");
    assert_eq!(yard.run().query(&yard.at("ROOT/lib@v1.2.0")).unwrap()[0].revision, Some(first));
    assert_eq!(yard.run().query(&yard.at("ROOT/lib")).unwrap()[0].source, "path");
    assert_eq!(yard.releases("git+file://ROOT/lib"), ["v1.2.0", "release/1.10.0"]);
    assert_eq!(yard.releases("ROOT/lib"), ["v1.2.0", "release/1.10.0"]);
    assert_modes(&yard.pull("git+file://ROOT/lib@release/1.10.0", "out"));
    assert_says(&yard.error("git+file://ROOT/lib@v1.2.1"), &["no tag, branch or commit", "names are `v1.2.0`"]);
    assert_says(&yard.error("git+file://ROOT/lib@abcdef12"), &["no tag, branch or commit"]);
    assert_says(&yard.error(&format!("git+file://ROOT/lib@{}", "1".repeat(40))), &["has no commit"]);
    assert_says(&yard.error("git+file://ROOT/none"), &["cannot reach", "\nhint: "]);
}

#[test]
#[ignore = "needs git"]
fn a_branch_is_pinned_for_one_run() {
    let yard = yard();
    let (sources, at) = (yard.run(), yard.at("git+file://ROOT/lib@trunk"));
    sources.query(&at).unwrap();
    commit(&yard, "3.0.0");
    assert_eq!((version(&sources, &at), version(&yard.run(), &at)), ("2.0.0".into(), "3.0.0".into()));
}

#[test]
#[ignore = "needs git"]
fn a_plain_web_server_is_enough_and_a_cached_commit_needs_none() {
    let yard = yard();
    yard.sh("git clone -q --bare lib served; git -C served update-server-info");
    let (host, requests) = yard.serve();
    let at = yard.at(&format!("http://{host}/served"));
    let exact = yard.run().resolve(&at).unwrap().exact.location;
    assert_eq!(exact.scheme(), Some("git+http"));
    requests.lock().unwrap().clear();
    assert_eq!(version(&yard.run(), &exact), "2.0.0");
    assert_eq!(version(&yard.run_with(|options| options.offline = true), &at), "2.0.0");
    assert!(requests.lock().unwrap().is_empty());
    let error = yard.error(&format!("git+http://me:secret@{host}/none.git"));
    assert!(error.contains("cannot reach") && !error.contains("secret"), "{error}");
}

#[test]
#[ignore = "needs git"]
fn relative_locations_keep_the_commit_inside_and_the_tag_outside() {
    let yard = yard();
    let sources = yard.run();
    let a = sources.resolve(&yard.at("git+file://ROOT/lib@v1.2.0?x=1#parts/a")).unwrap();
    let b = sources.resolve(&sources.relative(&a, &yard.at("../b")).unwrap()).unwrap();
    assert_eq!(b.exact.location, a.exact.location.without_params().with_subfolder("parts/b"));
    for base in [&a, &b] {
        let other = |text| sources.relative(base, &yard.at(text)).unwrap();
        assert_eq!(other("../../../other?y=2"), yard.at("git+file://ROOT/other@v1.2.0?y=2"));
        assert_eq!(other("../../../other@v2"), yard.at("git+file://ROOT/other@v2"));
        assert_eq!(other("../../../other.tgz"), yard.at("ROOT/other.tgz"));
    }
}

#[test]
#[ignore = "needs git"]
fn submodules_are_fetched() {
    let yard = yard();
    yard.sh("git init -q app; cd app; git -c protocol.file.allow=always submodule -q add \"$PWD/../lib\" third/lib
             git config -f .gitmodules submodule.third/lib.url ../lib; git commit -qam 1");
    commit(&yard, "3.0.0");
    assert_modes(&yard.pull("git+file://ROOT/app", "out").join("third/lib"));
    assert_eq!(yard.version("git+file://ROOT/app#third/lib"), "2.0.0");
    yard.sh("git clone -q --bare app served.git; git -C served.git update-server-info");
    assert_says(
        &yard.error(&format!("http://{}/served.git", yard.serve().0)),
        &["submodule \"third/lib\"", "cannot reach"],
    );
}

#[test]
#[ignore = "needs git"]
fn the_users_settings_do_not_change_content() {
    let home = Yard::new();
    fs::write(home.path("attributes"), "* text eol=crlf\n").unwrap();
    let settings =
        format!("[core]\nautocrlf=true\nsymlinks=false\nattributesFile={}", home.path("attributes").display());
    fs::write(home.path("config"), settings).unwrap();
    if is_run_with(&[("GIT_CONFIG_GLOBAL", home.path("config").to_str().unwrap())]) {
        assert_modes(&yard().pull("git+file://ROOT/lib", "out"));
    }
}

#[test]
fn a_missing_program_is_named() {
    if is_run_with(&[("PATH", "/nonexistent")]) {
        for program in ["git", "hg", "svn"] {
            let error = Yard::new().error(&format!("{program}+file://ROOT/lib"));
            assert_says(&error, &[&format!("`{program}` is not installed"), "hint: install"]);
        }
    }
}

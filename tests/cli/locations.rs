//! Commands that take a location: archive files, and real repositories.

use serde_json::Value;

use crate::{
    publish::{publish, verify},
    support::{Sandbox, server::Server},
};

pub(crate) fn records(sandbox: &Sandbox, repo: &str) -> Vec<Value> {
    sandbox.jib(&["search", "--repo", repo, "--json"]).succeeds().json()
}

pub(crate) fn column(records: &[Value], key: &str) -> Vec<String> {
    records.iter().map(|record| record[key].as_str().unwrap_or("-").to_owned()).collect()
}

/// Builds a history in `lib` with `save TAG`, which commits and tags. Only v1.0.0 and v1.2.0 can be published.
fn history(sandbox: &Sandbox, start: &str, save: &str) {
    let script = format!(
        r#"{start}
        save() {{ {save}; }}
        version() {{ mkdir -p _jib; printf 'Name: lib\nVersion: %s\n' $1 >_jib/META.info; echo $2 >code; }}
        echo early >code; save v0.1
        version 1.0.0 one; save v1.0.0
        version 1.0.0 forgot; save v1.1.0
        version 1.2.0 two; save v1.2.0
        version 1.3.0 work; save nightly"#
    );
    sandbox.shell(&script).succeeds();
}

fn publishes_one_tag_and_then_all(sandbox: &Sandbox, address: &str) -> Vec<Value> {
    let tag = format!("{address}@v1.2.0");
    publish(sandbox, &[&tag]).succeeds();
    assert!(publish(sandbox, &[&tag]).succeeds().stdout.contains("nothing changed"));
    sandbox.jib(&["pull", &tag, "pulled"]).succeeds();
    assert_eq!(sandbox.read("pulled/code"), b"two\n");
    assert!(publish(sandbox, &["pulled"]).succeeds().stdout.contains("nothing changed"));
    publish(sandbox, &[&format!("{address}@v9")]).exits(2).says("no tag, branch or commit `v9`");
    publish(sandbox, &[&format!("{address}@v0.1")]).exits(2).says("holds no package");
    let refused = publish(sandbox, &[&format!("{address}@v1.0.0"), &format!("{address}@v1.1.0")]).exits(2);
    assert!(!refused.says(".0`, with different content").stderr.contains("sources/v1"));

    let all = publish(sandbox, &[address, "--all-tags", "--json"]).succeeds();
    let all = all.says("@v0.1`: there is no package there").says("@nightly`: the tag is not a release");
    assert_eq!(all.says("the tag says 1.1.0, and the package is lib 1.0.0").json()[0]["Generation"], 2);
    verify(sandbox);
    let records = records(sandbox, "public");
    assert_eq!(column(&records, "Version"), ["1.0.0", "1.2.0"]);
    let releases = sandbox.jib(&["query", address, "--all-tags", "--json"]).succeeds().json();
    assert_eq!((releases.len(), &releases[3]["Revision"]), (4, &records[1]["Published-Commit"]));
    records
}

#[test]
#[ignore = "needs git"]
fn a_git_tag_is_published_with_its_commit_and_without_credentials() {
    let sandbox = Sandbox::new();
    let git = "git -c user.name=test -c user.email=test@example.org";
    history(&sandbox, "git init -q lib; cd lib", &format!("git add -A; {git} commit -qm $1; {git} tag -am $1 $1"));
    let commit = sandbox
        .shell("git clone -q --bare lib www/lib.git; cd www/lib.git; git update-server-info; git rev-parse v1.2.0^{}");
    let (commit, server) = (commit.succeeds().stdout.trim().to_owned(), Server::start(sandbox.path("www")));
    let address = format!("git+{}/lib.git", server.url());
    let records = publishes_one_tag_and_then_all(&sandbox, &address.replace("://", "://me:hunter2@"));
    assert_eq!(
        (&records[1]["Published-From"], &records[1]["Published-Commit"]),
        (&format!("{address}@v1.2.0").into(), &commit.as_str().into())
    );
    assert!(sandbox.jib(&["show", "lib", "--repo", "public"]).succeeds().stdout.contains(&commit));
    sandbox.shell(&format!("grep -rq {commit} --include '*.html' public")).succeeds();
    sandbox.shell("grep -r hunter2 public home").exits(1);

    sandbox.jib(&["install", &format!("{address}@v1.0.0"), "--prefix", "prefix"]).succeeds();
    assert!(sandbox.jib(&["list", "--prefix", "prefix"]).succeeds().stdout.contains("1.0.0"));
    assert_eq!(sandbox.jib(&["pack", "lib@v1.0.0"]).succeeds().stdout, "lib-1.0.0-local.jib\n");
    sandbox.jib(&["publish", "lib", "--all-tags", "--repo", "second"]).succeeds();
    assert_eq!(column(&self::records(&sandbox, "second"), "Published-From"), ["-", "-"]);
}

#[test]
#[ignore = "needs hg"]
fn mercurial_tags_are_published() {
    let sandbox = Sandbox::new();
    history(&sandbox, "export HGUSER=test; hg init lib; cd lib", "hg commit -qAm $1; hg tag $1");
    let records = publishes_one_tag_and_then_all(&sandbox, &format!("hg+file://{}", sandbox.path("lib").display()));
    assert_eq!(records[1]["Published-Commit"], sandbox.shell("hg log -R lib -r v1.2.0 -T '{node}'").succeeds().stdout);
    assert_eq!(column(&records, "Published-From"), ["-", "-"]);
}

#[test]
#[ignore = "needs svn"]
fn subversion_tags_are_published() {
    let sandbox = Sandbox::new();
    let start = "svnadmin create depot; url=file://$PWD/depot; svn mkdir -qm start $url/trunk $url/tags; svn co -q $url/trunk lib; cd lib";
    history(&sandbox, start, "svn add -q --force .; svn commit -qm $1; svn copy -qm $1 $url/trunk $url/tags/$1");
    let records = publishes_one_tag_and_then_all(&sandbox, &format!("svn+file://{}", sandbox.path("depot").display()));
    assert_eq!(column(&records, "Published-Commit"), ["5", "9"]);
}

#[test]
fn tarballs_are_packed_and_finished_files_keep_their_bytes() {
    let sandbox = Sandbox::new();
    for name in ["near", "far", "done"] {
        sandbox.package(name, &format!("Name: {name}\nVersion: 1\n"));
    }
    sandbox.shell("mkdir www; tar czf www/far-1.tar.gz far").succeeds();
    assert!(sandbox.jib(&["push", "near", "near-1.tar.gz"]).succeeds().stdout.contains("near-1.tar.gz?sha256="));
    let packed = sandbox.jib(&["pack", "done", "--out", "www", "--compress", "zstd", "--json"]).succeeds().json();
    let server = Server::start(sandbox.path("www"));
    let (far, done) = (format!("{}/far-1.tar.gz", server.url()), format!("{}/done-1-local.jib", server.url()));
    publish(&sandbox, &["near-1.tar.gz", &format!("{far}?token=hunter2"), &done]).succeeds();
    assert_eq!(server.take_log().len(), 2);
    let records = records(&sandbox, "public");
    assert_eq!(records[0]["SHA256"], packed[0]["SHA256"]);
    let from = column(&records, "Published-From");
    assert!(
        from[1].starts_with(&format!("{far}?sha256=")) && !from[1].contains("hunter2") && from[2] == "-",
        "{from:?}"
    );

    assert_eq!(sandbox.jib(&["info", &from[1], "--json"]).succeeds().json()[0]["Name"], "far");
    let cached = sandbox.jib(&["pull", &from[1], "--reference", "--offline"]).succeeds().stdout;
    assert_eq!(sandbox.read(format!("{}/lib/code.txt", cached.trim())), b"some code\n");
    assert!(server.take_log().is_empty());
    sandbox.jib(&["pull", &far]).exits(2).says("`far` already exists");
}

#[test]
fn promotion_keeps_bytes_signatures_authorities_and_yanks() {
    let (sandbox, other) = (Sandbox::new(), Sandbox::new());
    for version in 1..=3 {
        other.package(&format!("src/{version}"), &format!("Name: lib\nVersion: {version}\n"));
    }
    crate::npm::tarball(&other, "pad", &serde_json::json!({"name": "@acme/pad", "version": "1.0.0"}), "1");
    let published = publish(&other, &["src", "dist", "--authority", "team+one", "--json"]).succeeds();
    let fingerprint = crate::trust::fingerprint_of(published);
    other.jib(&["yank", "lib == 3", "--repo", "public", "--reason", "broken"]).succeeds();
    let (server, theirs) = (Server::start(other.path("public")), records(&other, "public"));
    let url = server.url();

    publish(&sandbox, &[&format!("{url}#lib")]).exits(2).says(&format!("?trust={fingerprint}"));
    publish(&sandbox, &[&format!("jib+{url}?trust={fingerprint}#lib")]).succeeds();
    assert_eq!(column(&records(&sandbox, "public"), "Published-From"), [format!("jib+{url}/@2#lib")]);
    sandbox.jib(&["remote", "add", "staging", &url, "--trust", &fingerprint]).succeeds();
    let wrong = format!("jib+{url}?trust=sha256:{}#lib", "0".repeat(64));
    publish(&sandbox, &[&wrong]).exits(1).says("is trusted as");
    publish(&sandbox, &["staging"]).succeeds().says("`lib 3` is yanked at its source");
    sandbox.jib(&["publish", other.path("public").to_str().unwrap(), "--repo", "second"]).succeeds();
    for key in ["Package", "SHA256", "Signer", "Yanked"] {
        assert_eq!(column(&records(&sandbox, "public"), key), column(&theirs, key));
        assert_eq!(column(&records(&sandbox, "second"), key), column(&theirs, key));
    }
    verify(&sandbox);

    assert_eq!(sandbox.jib(&["pull", "jib:lib@1", "--json"]).succeeds().json()[0]["Metadata"]["Version"], "1");
    assert_eq!(sandbox.read("lib/lib/code.txt"), b"some code\n");
    sandbox.jib(&["pull", "staging#js-@acme/pad", "pad"]).succeeds();
    assert_eq!(sandbox.read("pad/index.js"), b"1");
    assert!(sandbox.jib(&["install", "staging@<2#lib", "--prefix", "prefix"]).succeeds().stdout.contains("lib 1"));
    sandbox.jib(&["query", "staging@7#lib"]).exits(2).says("there are 1, 2, 3");

    other.write(format!("public/{}", theirs[1]["Location"].as_str().unwrap()), "tampered");
    Sandbox::new().jib(&["pull", &format!("jib+{url}/@1?trust={fingerprint}#lib")]).exits(1);
}

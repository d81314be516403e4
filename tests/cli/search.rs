//! `jib search`.

use crate::{
    facets::add_bulky,
    publish::{FOO, add, column, fingerprint, index, publish},
    support::{Run, Sandbox, server::Server},
};

fn small() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.package("src/foo", &format!("{FOO}Description: Draws a chart\nContains: [Baz::Qux]\n"));
    add(&sandbox, "chart", "Language: [c++, sh]\nAuthor: Kaneko\nDescription: \"Plots\\nand more\"");
    add(&sandbox, "barchart", "Language: c\nGröße: klein");
    publish(&sandbox, &["src"]).succeeds();
    sandbox
}

fn names(run: Run) -> String {
    column(&run.succeeds().json(), "Name").join(" ")
}

#[test]
fn each_kind_of_term_finds_its_packages() {
    let sandbox = small();
    for (terms, expected) in [
        ("author:KANE", "chart Foo-Bar"),
        ("AUTHOR=kane", "Foo-Bar"),
        ("authority:cpan+KANE", "Foo-Bar"),
        ("language:c++", "chart"),
        ("language:^c++$", "chart"),
        ("language:c++|perl", "chart Foo-Bar"),
        ("language=c", "barchart"),
        ("description:^dr.*t$", "Foo-Bar"),
        ("module=foo-bar author=kane language=perl", "Foo-Bar"),
        ("author:kane language:sh", "chart"),
        ("version=1.10", "Foo-Bar"),
        ("größe=klein", "barchart"),
        ("Foo::Bar", "Foo-Bar"),
        ("baz::qux", "Foo-Bar"),
        ("CHART", "chart barchart Foo-Bar"),
    ] {
        let args: Vec<_> = ["search", "--repo", "public", "--json"].into_iter().chain(terms.split(' ')).collect();
        assert_eq!(names(sandbox.jib(&args)), expected, "{terms}");
    }
}

#[test]
fn the_table_has_a_row_and_json_has_the_record_of_each_package() {
    let sandbox = small();
    let table = sandbox.jib(&["search", "--repo", "public"]).succeeds().stdout;
    let rows: Vec<_> = table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows.len(), 4, "{table}");
    assert_eq!([&rows[0], &rows[3]], ["NAME VERSION AUTHORITY DESCRIPTION", "p5-Foo-Bar 1.10 cpan+KANE Draws a chart"]);
    assert_eq!(sandbox.jib(&["search", "--repo", "public", "--json"]).succeeds().json(), index(&sandbox, "index"));
}

#[test]
fn no_match_exits_1_and_no_archive_exits_2() {
    let sandbox = small();
    for term in ["absent", "author=kan", "colour:red", "name:("] {
        assert_eq!(sandbox.jib(&["search", term, "--repo", "public", "--json"]).exits(1).stdout, "");
    }
    sandbox.jib(&["search", "chart"]).exits(2).says("pass `--repo`");
}

#[test]
fn several_archives_are_ranked_together() {
    let sandbox = small();
    sandbox.package("more", "Name: charts\nVersion: 1\n");
    sandbox.jib(&["publish", "more", "--repo", "second"]).succeeds();
    let run = sandbox.jib(&["search", "chart", "--repo", "public", "--repo", "second", "--json"]);
    assert_eq!(column(&run.json(), "Archive"), ["public", "second", "public", "public"]);
    assert_eq!(names(run), "chart charts barchart Foo-Bar");
    sandbox.jib(&["remote", "add", "ours", "./public"]).succeeds();
    sandbox.jib(&["remote", "add", "theirs", "./second"]).succeeds();
    let table = sandbox.jib(&["search", "charts"]).succeeds().stdout;
    let words = table.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(words, "NAME VERSION AUTHORITY ARCHIVE DESCRIPTION charts 1 local theirs");
}

/// A large archive on a web server.
struct Hosted(Sandbox, Server);

impl Hosted {
    fn new() -> Self {
        let sandbox = Sandbox::new();
        add_bulky(&sandbox);
        publish(&sandbox, &["src", "--facet-depth", "1"]).succeeds();
        let server = Server::start(sandbox.path("public"));
        Self(sandbox, server)
    }

    fn search(&self, args: &[&str]) -> Run {
        let (url, trust) = (self.1.url(), fingerprint(&self.0));
        let mut command = self.0.jib_command(&["search", "--json", "--repo", &url, "--trust", &trust]);
        Run::of(command.args(args).env("JIB_HOME", self.0.path("client")))
    }

    /// The paths asked for since the last call, apart from trust metadata, and the bytes sent for them.
    fn fetched(&self) -> (Vec<String>, usize) {
        let log: Vec<_> = self.1.take_log().into_iter().filter(|got| !got.path.starts_with("/trust/")).collect();
        (log.iter().map(|got| got.path.clone()).collect(), log.iter().map(|got| got.bytes).sum())
    }
}

#[test]
fn an_exact_facet_term_downloads_only_what_it_needs() {
    let hosted = Hosted::new();
    assert_eq!(names(hosted.search(&["language=c", "author=RARE"])), "p07");
    let (paths, bytes) = hosted.fetched();
    assert!(paths.iter().filter(|path| path.starts_with("/dists/")).eq(["/dists/author/rare.gz"]), "{paths:?}");
    assert!(bytes < hosted.0.read("public/dists/index.gz").len() / 10, "{bytes}");
    hosted.search(&["author=nobody"]).exits(1);
    assert_eq!(names(hosted.search(&["author=rare", "--offline"])), "p07");
    assert_eq!(hosted.fetched().1, 0);
}

#[test]
fn stale_indexes_give_way_to_the_catalog() {
    let hosted = Hosted::new();
    let stale = ["author/rare", "index"].map(|path| format!("public/dists/{path}.gz"));
    let stale = stale.map(|path| (hosted.0.read(&path), path));
    add(&hosted.0, "new", "Author: rare");
    publish(&hosted.0, &["src/new"]).succeeds();
    stale.iter().for_each(|(bytes, path)| hosted.0.write(path, bytes));
    assert_eq!(names(hosted.search(&["author=rare"])), "new p07");
}

#[test]
fn a_full_search_takes_few_requests_and_then_only_the_freshness_check() {
    let hosted = Hosted::new();
    assert_eq!(hosted.search(&[]).succeeds().json().len(), 80);
    let (paths, _) = hosted.fetched();
    assert!(paths.len() <= 6, "{paths:?}");
    for term in ["author:rare", "author=rare"] {
        assert_eq!(names(hosted.search(&[term])), "p07");
        assert_eq!(hosted.fetched(), (vec![], 0), "{term}");
    }
}

//! The indexes in `dists/`.

use std::{fs, os::unix::fs::MetadataExt};

use jibyard_meta::Digest;

use crate::{
    publish::{FOO, add, column, index, publish, publish_at, tree, verify, with_foo},
    support::Sandbox,
};

/// Adds `p00` to `p79`, whose records fill several pieces and many leaves. Only `p07` is by `rare`.
pub(crate) fn add_bulky(sandbox: &Sandbox) {
    for n in 0..80 {
        let notes: Vec<_> = (0..150).map(|word| Digest::of(&[n, word]).to_string()).collect();
        let author = if n == 7 { "rare" } else { "common" };
        add(sandbox, &format!("p{n:02}"), &format!("Author: {author}\nLanguage: c\nX-Notes: {}", notes.join(" ")));
    }
}

#[test]
fn every_order_of_the_facets_has_an_index_and_orders_share_storage() {
    let sandbox = with_foo();
    let steps = ["author/kane", "language/perl", "module/Foo-Bar"];
    let inode = |path: &str| fs::metadata(sandbox.path(format!("public/dists/{path}.gz"))).unwrap().ino();
    let all = index(&sandbox, "index");
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let order = order.map(|step| steps[step]);
        (1..=3).for_each(|depth| assert_eq!(index(&sandbox, &order[..depth].join("/")), all));
        assert_eq!(inode(&order.join("/")), inode(&steps.join("/")));
    }
}

#[test]
fn the_depth_limits_the_tree_as_it_falls_and_rises() {
    let sandbox = with_foo();
    for (depth, files) in [("2", 10), ("0", 1), ("1", 4), ("full", 16)] {
        publish(&sandbox, &["--facet-depth", depth]).succeeds();
        assert_eq!(tree(&sandbox, "public/dists").len(), files);
        verify(&sandbox);
    }
}

#[test]
fn an_edit_to_a_linked_index_leaves_its_former_equals_alone() {
    let sandbox = with_foo();
    add(&sandbox, "other", "Author: Kane\nLanguage: c");
    publish(&sandbox, &["src"]).succeeds();
    let sizes = ["author/kane", "language/perl", "author/kane/language/perl"].map(|path| index(&sandbox, path).len());
    assert_eq!(sizes, [2, 1, 1]);
    verify(&sandbox);
}

#[test]
fn any_key_is_a_facet_and_a_list_gives_several_values_in_lower_case() {
    let sandbox = Sandbox::new();
    add(&sandbox, "a", "Tags: [Web, WEB, cli]\nX-Team: Core");
    add(&sandbox, "b", "tags: web");
    add(&sandbox, "c", "");
    publish(&sandbox, &["src", "--facets", "Tags,x-team"]).succeeds();
    assert_eq!(column(&index(&sandbox, "tags/web"), "Name"), ["a", "b"]);
    assert_eq!(column(&index(&sandbox, "x-team/core/tags/cli"), "Name"), ["a"]);
    assert_eq!(tree(&sandbox, "public/dists").len(), 8);
}

#[test]
fn modules_that_differ_in_case_share_the_index_of_the_first_published() {
    let sandbox = Sandbox::new();
    sandbox.package("first", FOO);
    sandbox.package("second", "Name: FOO-BAR\nVersion: 1\nLanguage: c\n");
    publish_at(&sandbox, 1_700_000_000, "public", &["first"]);
    publish_at(&sandbox, 1_700_000_001, "public", &["second"]);
    assert_eq!(column(&index(&sandbox, "module/Foo-Bar"), "Name"), ["FOO-BAR", "Foo-Bar"]);
    assert_eq!(column(&index(&sandbox, "language/c/module/Foo-Bar"), "Name"), ["FOO-BAR"]);
    assert!(!tree(&sandbox, "public/dists").keys().any(|path| path.contains("FOO")));
}

#[test]
fn awkward_values_get_safe_paths_and_are_found_again() {
    let sandbox = Sandbox::new();
    let long = "é".repeat(200);
    let values = ["a", "a.gz", "../x", "NUL", "c++", "Zoë B", "a%2f", "ΟΔΟΣ", "İ", "a\\b", &long];
    for (n, value) in values.iter().enumerate() {
        add(&sandbox, &format!("p{n}"), &format!("Author: '{value}'\nLanguage: c"));
    }
    publish(&sandbox, &["src"]).succeeds();
    for (n, name) in ["a", "a~2egz", "~2e.~2fx", "~6eul", "c++", "zo~c3~ab~20b", "a~252f"].iter().enumerate() {
        assert_eq!(column(&index(&sandbox, &format!("author/{name}")), "Name"), [format!("p{n}")]);
    }
    for value in values {
        let run = sandbox.jib(&["search", &format!("author={value}"), "--repo", "public", "--json"]).succeeds();
        assert_eq!(column(&run.json(), "Author"), [value]);
    }
    verify(&sandbox);
}

#[test]
fn adding_in_steps_gives_the_same_indexes_as_all_at_once() {
    let sandbox = Sandbox::new();
    add_bulky(&sandbox);
    let later = ["p40x", "a", "z", "p20x"];
    for name in later {
        sandbox.package(name, &format!("Name: {name}\nVersion: 1\nAuthor: common\nLanguage: [c, sh]\n"));
    }
    sandbox.package("newer", "Name: P41\nVersion: 2\nAuthor: common\n");
    let sources = [&["src", "newer"][..], &later].concat();
    publish_at(&sandbox, 1_700_000_000, "whole", &sources);
    for source in sources {
        publish_at(&sandbox, 1_700_000_000, "public", &[source]);
    }
    assert_eq!(tree(&sandbox, "public/dists"), tree(&sandbox, "whole/dists"));
    assert_eq!(sandbox.read("public/packages.manifest"), sandbox.read("whole/packages.manifest"));
    let mut expected = index(&sandbox, "index");
    expected.retain(|record| record["Author"] == "common");
    assert_eq!(expected.len(), 84);
    assert_eq!(index(&sandbox, "author/common"), expected);
}

#[test]
#[ignore = "needs gzip and jq"]
fn stock_tools_read_every_index() {
    let sandbox = Sandbox::new();
    add_bulky(&sandbox);
    publish(&sandbox, &["src", "--facet-depth", "1"]).succeeds();
    add(&sandbox, "p40x", "Author: common\nLanguage: c");
    publish(&sandbox, &["src/p40x"]).succeeds();
    let run = sandbox.shell("find public/dists -name '*.gz' -exec zcat {} + | jq -r .Package").succeeds();
    assert_eq!((run.stdout.lines().count(), run.stderr.as_str()), (4 * 81, ""));
}

#[test]
fn a_package_in_too_many_indexes_is_invalid_like_any_other() {
    let sandbox = with_foo();
    let languages: Vec<_> = (0..2000).map(|n| format!("l{n}")).collect();
    add(&sandbox, "babel", &format!("Author: many\nLanguage: [{}]", languages.join(", ")));
    add(&sandbox, "plain", "");
    publish(&sandbox, &["src"]).exits(2).says("src/babel").says("more than 20000 indexes");
    publish(&sandbox, &["src", "--skip-invalid"]).succeeds().says("more than 20000 indexes");
    assert_eq!(column(&index(&sandbox, "index"), "Name"), ["Foo-Bar", "plain"]);
    assert!(!sandbox.path("public/pool/b/babel-1-local.jib").exists());
    verify(&sandbox);
}

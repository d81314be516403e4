//! `p4://` locations and client views, against a stand-in for `p4`.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::{
    support::{Run, Sandbox, depot::Depot},
    workspace::{app, deps, package, text},
};

/// At change 1, `kite` needs `sail` and `rope`, and `sail` needs `rope`.
fn kite(sandbox: &Sandbox) -> Depot<'_> {
    let build = "Build: cat code > \"$JIB_OUT/built\"";
    package(sandbox, "depot/kite", "kite", "1", &format!("Locations: {{sail: ../sail, rope: ../rope}}\n{build}"));
    package(sandbox, "depot/sail", "sail", "1", "Locations: {rope: ../rope}");
    package(sandbox, "depot/rope", "rope", "1", "");
    let depot = Depot::new(sandbox);
    depot.submit();
    depot
}

fn change(sandbox: &Sandbox, depot: &Depot<'_>, path: &str, content: &str) {
    sandbox.write(format!("depot/{path}"), content);
    depot.submit();
}

/// As `p4 edit` and an editor would.
fn edit(sandbox: &Sandbox, path: &str, content: &str) {
    fs::set_permissions(sandbox.path(path), PermissionsExt::from_mode(0o644)).unwrap();
    sandbox.write(path, content);
}

#[test]
#[ignore = "needs python3"]
fn each_form_of_location_gives_a_changelist() {
    let sandbox = Sandbox::new();
    let depot = kite(&sandbox);
    depot.p4(&["set-label", "v1.0", "//depot/...@1"]);
    change(&sandbox, &depot, "rope/code", "2");
    for (typed, exact) in [
        ("p4://east/depot/rope", "p4://east/depot/rope@2"),
        ("p4://east.example.test:1666/depot/rope@1", "p4://east.example.test:1666/depot/rope@1"),
        ("//depot/rope@v1.0", "p4:///depot/rope@1"),
        ("p4:///depot/rope?tag=v1.0", "p4:///depot/rope@1"),
        ("p4:///depot/rope@2020/01/02", "p4:///depot/rope@1"),
    ] {
        assert_eq!(depot.jib(&format!("query {typed}")).succeeds().stdout.trim(), exact);
    }
    assert_eq!(depot.jib("query //depot/rope --all-tags").succeeds().stdout, "p4:///depot/rope@1  v1.0\n");
    for (typed, cause) in [
        ("//depot/rope@3", "latest changelist is 2"),
        ("//depot/none", "no such folder"),
        ("//depot/rope@v9", "Invalid changelist"),
        ("//depot/rope@1,2", "no changelist, label or date"),
        ("//depot/rope?branch=main", "a branch is a folder"),
        ("//depot/rope --p4 absent-p4", "cannot run `absent-p4`"),
        ("//depot/rope --p4 echo", "makes no sense"),
    ] {
        depot.jib(&format!("query {typed}")).exits(2).says(cause);
    }
}

#[test]
#[ignore = "needs python3"]
fn files_keep_their_bytes_names_and_types() {
    let sandbox = Sandbox::new();
    let depot = Depot::new(&sandbox);
    sandbox.write("depot/a b/gone", "");
    depot.submit();
    sandbox.write("depot/a b/large@2x#%.bin", [0, 1, 255].repeat(5000));
    sandbox.write("depot/a b/wide", b"\xff\xfeh\0i\0");
    sandbox.shell("cd 'depot/a b'; rm gone; touch empty run; chmod +x run; ln -s run link").succeeds();
    depot.submit();
    depot.jib("pull p4://east/depot/a%20b out").succeeds();
    sandbox.shell("diff -r --no-dereference 'depot/a b' out; test -x out/run; test ! -x out/empty").succeeds();
}

#[test]
#[ignore = "needs python3"]
fn the_lock_pins_a_changelist_and_notices_a_moved_label() {
    let sandbox = Sandbox::new();
    let depot = kite(&sandbox);
    app(&sandbox, "Locations: {sail: 'p4://east/depot/sail'}");
    depot.jib("get app").succeeds();
    assert_eq!(deps(&sandbox), ["rope", "sail"]);
    change(&sandbox, &depot, "rope/code", "2");
    depot.jib("get app --locked --offline").succeeds();
    depot.jib("get app --locked").succeeds();
    assert_eq!(text(&sandbox, "app/deps/rope/code"), "1");
    depot.jib("get app --refresh").succeeds();
    assert_eq!(text(&sandbox, "app/deps/rope/code"), "2");
    assert!(depot.view().is_empty());

    // No changelist has the old `code` together with `knot`.
    change(&sandbox, &depot, "rope/knot", "3");
    depot.p4(&["set-label", "mixed", "//depot/rope/...@3", "//depot/rope/code@1"]);
    app(&sandbox, "Locations: {rope: 'p4://east/depot/rope@mixed'}");
    depot.jib("get app").succeeds();
    assert_eq!(text(&sandbox, "app/deps/rope/code") + &text(&sandbox, "app/deps/rope/knot"), "13");
    depot.p4(&["set-label", "mixed", "//depot/rope/...@3"]);
    fs::remove_dir_all(sandbox.path("home")).unwrap();
    depot.jib("get app").exits(2).says("the label `mixed` has been moved");
}

#[test]
#[ignore = "needs python3"]
fn a_project_is_mapped_synced_and_built_in_an_empty_client() {
    let sandbox = Sandbox::new();
    let depot = kite(&sandbox);
    change(&sandbox, &depot, "rope/code", "2");
    let mapped = depot.jib("map p4://east/depot/kite@1").succeeds();
    assert!(mapped.stdout.starts_with("//depot/kite  /") && !sandbox.path("client").exists(), "{}", mapped.stdout);
    let view = ["kite", "rope", "sail"].map(|name| format!("//depot/{name}/... //mine/pakman/depot/{name}/..."));
    assert_eq!(depot.view(), view);

    depot.jib("make p4://east/depot/kite@1 --p4-sync").succeeds().says("synced //depot/rope@1: 2 files");
    assert_eq!(depot.view(), view);
    assert_eq!(text(&sandbox, "client/pakman/depot/rope/code"), "1");
    assert!(text(&sandbox, "client/pakman/depot/kite/jib.mk").contains("../rope"));

    depot.jib("get client/pakman/depot/kite@2 --p4-sync").succeeds().says("synced //depot/rope@2: 1 file");
    depot.jib("get client/pakman/depot/kite").succeeds();
    assert!(!sandbox.path("client/pakman/depot/kite/deps").exists());
    depot.jib("get client/pakman/depot/kite --no-p4-sync").succeeds();
    assert_eq!(text(&sandbox, "client/pakman/depot/kite/deps/rope/code"), "2");
}

#[test]
#[ignore = "needs python3"]
fn a_folder_in_the_view_follows_its_edited_description() {
    let sandbox = Sandbox::new();
    package(&sandbox, "depot/wire", "wire", "1", "");
    let depot = kite(&sandbox);
    depot.set_view(&["//depot/... //mine/..."]);
    depot.p4(&["sync", "//depot/kite/..."]);
    depot.jib("get client/kite --p4-sync").succeeds();
    assert!(sandbox.path("client/sail/code").exists() && !sandbox.path("client/wire").exists());

    edit(&sandbox, "client/sail/_jib/META.info", "Name: sail\nVersion: 1\nLocations: {rope: ../wire}\n");
    depot.jib("get client/kite --p4-sync").succeeds().says("synced //depot/wire@1");
    assert_eq!(depot.view(), ["//depot/... //mine/..."]);
}

#[test]
#[ignore = "needs python3"]
fn a_view_that_maps_a_part_is_left_alone() {
    let sandbox = Sandbox::new();
    let depot = kite(&sandbox);
    let part = "//depot/sail/_jib/... //mine/s/...";
    depot.set_view(&[part]);
    depot.jib("map //depot/kite --force").exits(2).says("maps only a part of //depot/sail/...").says(part);
    assert_eq!(depot.view(), [part]);

    depot.set_view(&["//depot/... //mine/...", "-//depot/rope/code //mine/rope/code"]);
    depot.jib("get //depot/kite --p4-sync").exits(2).says("or pass `--force`");
    assert!(!sandbox.path("client").exists());
    depot.jib("get //depot/kite --p4-sync --force").succeeds().says("maps only a part of //depot/rope/...");
    assert!(sandbox.path("client/rope/_jib").exists() && !sandbox.path("client/rope/code").exists());

    depot.set_view(&["//depot/... //mine/...", "+//depot/patches/... //mine/rope/..."]);
    depot.jib("map //depot/kite").succeeds();
}

#[test]
#[ignore = "needs python3"]
fn a_taken_place_gives_way_to_a_longer_name_and_then_to_a_number() {
    let sandbox = Sandbox::new();
    let depot = kite(&sandbox);
    let taken = ["//x/... //mine/pkg/rope/...", "//y/... //mine/pkg/depot-rope/y/..."];
    for (count, place) in [(0, "rope"), (1, "depot-rope"), (2, "rope-2")] {
        depot.set_view(&taken[..count]);
        depot.jib("map //depot/rope --mapshort").succeeds();
        assert_eq!(depot.view()[..count], taken[..count]);
        assert_eq!(depot.view()[count..], [format!("//depot/rope/... //mine/pkg/{place}/...")]);
    }
    depot.set_view(&["//other/... //mine/..."]);
    depot.jib("map //depot/rope").exits(2).says("no free place").says("//other/... //mine/...");
}

#[test]
#[ignore = "needs python3"]
fn two_revisions_of_one_file_conflict_before_anything_changes() {
    let sandbox = Sandbox::new();
    sandbox.write("depot/rope/fibre/hemp", "1");
    let depot = kite(&sandbox);
    change(&sandbox, &depot, "rope/fibre/hemp", "2");
    for (one, other) in [("sail@1", "rope@2"), ("rope@1", "rope/fibre@2")] {
        app(&sandbox, &format!("Locations: {{one: 'p4:///depot/{one}', other: 'p4:///depot/{other}'}}"));
        depot.jib("get app --p4-sync").exits(1).says("version conflict").says("@1").says("@2");
        assert!(depot.view().is_empty() && !sandbox.path("client").exists());
    }
    app(&sandbox, "Locations: {one: 'p4:///depot/rope/fibre@2', other: 'p4:///depot/rope@2'}");
    depot.jib("get app --p4-sync").succeeds().says("nested roots: //depot/rope/fibre lies in //depot/rope");
    assert_eq!(depot.view(), ["//depot/rope/... //mine/pakman/depot/rope/..."]);
}

#[test]
#[ignore = "needs python3"]
fn a_subset_is_synced_below_one_mapping() {
    let sandbox = Sandbox::new();
    package(&sandbox, "depot/big", "big", "1", "Workspace: {Files: [src, '*.mk']}");
    for path in ["big/src/a.c", "big/rules.mk", "big/art/a.png", "tools/cc/linux/cc", "tools/cc/mac/cc"] {
        sandbox.write(format!("depot/{path}"), "");
    }
    let depot = kite(&sandbox);
    app(&sandbox, "Locations: {big: 'p4:///depot/big', cc: 'p4:///depot/tools/...#cc/linux'}");
    depot.jib("get app --p4-sync=n --p4-sync=p").succeeds();
    assert!(depot.log().contains("sync -n -p //depot/tools/cc/linux/...@1"));
    depot.jib("get app --p4-sync").succeeds();

    let files = sandbox.shell("cd client/pakman/depot; find * -type f ! -perm -200 | sort").succeeds().stdout;
    assert_eq!(files, "big/_jib/META.info\nbig/rules.mk\nbig/src/a.c\ntools/cc/linux/cc\n");
    assert_eq!(depot.view()[1], "//depot/tools/... //mine/pakman/depot/tools/...");
    assert!(!depot.log().contains("print //depot/tools/..."));
    assert!(text(&sandbox, "app/jib.mk").contains("../client/pakman/depot/tools/cc/linux"));
}

#[test]
#[ignore = "needs python3"]
fn a_second_server_is_reached_by_its_port_and_needs_its_own_root() {
    let sandbox = Sandbox::new();
    let depot = kite(&sandbox);
    depot.p4(&["-p", "west", "set-depot"]);
    app(&sandbox, "Locations: {rope: 'p4://east/depot/rope', far: 'p4://west/depot/sail/_jib'}");
    depot.jib("get app --p4-sync").exits(2).says("the client \"mine\" does not exist");
    depot.p4(&["-p", "west", "set-client", "client/west"]);
    depot.jib("get app --p4-sync").exits(2).says("overlap");
    depot.p4(&["-p", "west", "set-client", "west"]);
    Run::of(depot.jib_command("get app --p4-sync").env("P4PASSWD", "secret")).succeeds();
    assert!(sandbox.path("west/pakman/depot/sail/_jib/META.info").exists());

    let log = depot.log();
    let with_password: Vec<_> = log.lines().filter(|line| line.ends_with("(with a password)")).collect();
    assert!(!with_password.is_empty() && with_password.iter().all(|line| !line.contains("west")), "{log}");
    Run::of(depot.jib_command("query p4://east/depot/rope").arg("--p4=p4 -p west")).exits(2).says("another server");
}

#[test]
#[ignore = "needs python3"]
fn an_editable_package_is_synced_once_and_the_others_are_copied() {
    let sandbox = Sandbox::new();
    let depot = kite(&sandbox);
    app(&sandbox, "Locations: {sail: 'p4://east/depot/sail'}");
    depot.jib("get app --editable rope").succeeds().says("rope is editable in the client");
    assert_eq!(deps(&sandbox), ["sail"]);

    change(&sandbox, &depot, "rope/code", "submitted");
    depot.p4(&["sync", "//depot/rope/..."]);
    depot.jib("get app").succeeds();
    assert!(text(&sandbox, "app/deps/sail/jib.mk").contains("../client/pakman/depot/rope"));
    depot.jib("get app --no-editable rope").succeeds();
    assert_eq!(text(&sandbox, "client/pakman/depot/rope/code"), "submitted");
    assert_eq!(text(&sandbox, "app/deps/rope/code"), "1");
}

#[test]
#[ignore = "needs python3"]
fn settings_send_one_folder_to_a_shared_client() {
    let sandbox = Sandbox::new();
    let depot = kite(&sandbox);
    depot.p4(&["-c", "shared", "set-client", "shared"]);
    sandbox
        .write(".pakman", "vcs.p4.command = {['/depot/rope'] = 'p4 -c shared', [''] = 'p4'} mapping = pmlib.mapShort");
    depot.jib("get //depot/sail --p4-sync").succeeds();
    assert_eq!(depot.view(), ["//depot/sail/... //mine/pkg/sail/..."]);
    assert!(text(&sandbox, "client/pkg/sail/jib.mk").contains("../../../shared/pkg/rope"));
}

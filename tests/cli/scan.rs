//! `jib scan`.

use jibyard_meta::scan::add_items;

use crate::support::Sandbox;

const META: &str = "app/_jib/META.info";

#[test]
fn items_are_added_in_the_layout_at_hand() {
    for (before, after) in [
        ("# c", "# c\nDepends:\n  - b >= 1\n"),
        ("depends: [a] # c\n", "depends: [a, b >= 1] # c\n"),
        ("Depends: []\n", "Depends: [b >= 1]\n"),
        ("Depends: [\n  a, # c\n ]\n", "Depends: [\n  a, b >= 1, # c\n ]\n"),
        ("Depends:\n- a: 2 # c\n\n# d\nUrl: x\n", "Depends:\n- a: 2 # c\n- b >= 1\n\n# d\nUrl: x\n"),
        ("Depends:\n    a: 2\n", "Depends:\n    a: 2\n    b >= 1:\n"),
        ("Depends: a # c\n", "Depends: # c\n  - a\n  - b >= 1\n"),
        ("Depends:\n", "Depends:\n  - b >= 1\n"),
    ] {
        for ending in ["\n", "\r\n"] {
            let file = |text: &str| format!("\u{feff}Name: x\nVersion: 1.10\n{text}").replace('\n', ending);
            let new = add_items(file(before).as_bytes(), "META.info", "Depends", &["b >= 1".into()]);
            assert_eq!(String::from_utf8(new.expect(before)).unwrap(), file(after));
        }
    }
    let refused = add_items(b"{Name: x, Version: 1}", "META.info", "Contains", &["A".into()]).unwrap_err();
    assert!(refused.to_string().contains("add these yourself: A"));
}

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    for (prefix, name, contains) in [
        ("p5", "Tally", "Tally, Tally::Util"),
        ("p6", "Tally", "Tally"),
        ("p5", "Check", "Check::Deep"),
        ("p5", "Left", "Shared"),
        ("p5", "Right", "Shared"),
        ("c", "roman", "roman.h"),
    ] {
        let meta = format!("Prefix: {prefix}\nName: {name}\nVersion: 2\nContains: [{contains}]\n");
        sandbox.package(&format!("all/{prefix}-{name}"), &meta);
    }
    sandbox.jib(&["publish", "all", "--repo", "public"]).succeeds();
    sandbox.write(META, "# mine\nName: app\nVersion: 1.10   # soon 2\nContains: extra\n");
    sandbox.write("app/lib/App.pm", "package App;\nuse strict;\nuse Tally 1.5;\nuse Shared;\nuse Lost;\nrequire $x;\n");
    sandbox.write("app/bin/app", "#!/usr/bin/env perl\r\nuse App; use Tally::Util; use List::Util;\r\n");
    sandbox.write("app/t/a.t", "use Test::More; use Check::Deep; use Tally; package Mock;\n");
    sandbox.write("app/src/a.c", "#include <stdio.h>\n#include <roman.h>\n#include <x/z.h>\n#include \"a.h\"\n");
    sandbox.write("app/src/a.h", "");
    sandbox
}

#[test]
fn contains_is_filled_and_relations_are_proposed() {
    let sandbox = project();
    let before = sandbox.read(META);
    let rehearsed = sandbox.jib(&["scan", "app", "--repo", "public", "--dry-run"]).succeeds();
    assert_eq!(sandbox.read(META), before);
    insta::assert_snapshot!(rehearsed.stdout, @r"
    KEY            NEW ITEM          FOR
    Contains       App
    Contains       app
    Depends        p5-Tally >= 1.5   Tally at lib/App.pm:3
    Build-Depends  c-roman           roman.h at src/a.c:2
    Build-Depends  c_header-x+2Fz.h  x/z.h at src/a.c:3
    Build-Depends  p5-Check          Check::Deep at t/a.t:1
    unsure: lib/App.pm:6: `require` loads a name that is computed
    unsure: lib/App.pm:5: no package contains `Lost`
    unsure: lib/App.pm:4: `Shared` is in several packages: `p5-Left`, `p5-Right`
    ");
    sandbox.jib(&["scan", "app"]).succeeds().says("no archive");
    assert_eq!(sandbox.read(META), b"# mine\nName: app\nVersion: 1.10   # soon 2\nContains: [extra, App, app]\n");
}

#[test]
fn what_was_applied_is_not_proposed_again() {
    let sandbox = project();
    sandbox.jib(&["scan", "app", "--repo", "public", "--apply"]).succeeds().says("updated");
    assert_eq!(sandbox.jib(&["info", "app", "--json"]).json()[0]["Depends"], serde_json::json!(["p5-Tally >= 1.5"]));
    let again = sandbox.jib(&["scan", "app", "--repo", "public", "--apply", "--json"]).says("nothing to add").json();
    assert_eq!(again.iter().map(|line| line["Unsure"].is_string()).collect::<Vec<_>>(), [true; 3]);
}

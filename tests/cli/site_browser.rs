//! The site in headless Chromium. Each test makes an archive, and runs a function of `tests/browser/checks.py` on it.

use serde_json::json;

use crate::{
    publish::{add, publish, tree},
    support::{Run, Sandbox},
};

fn check(sandbox: &Sandbox, function: &str) {
    let mut python = sandbox.command("python3");
    python.args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/checks.py"), function]);
    Run::of(python.env("JIB", env!("CARGO_BIN_EXE_jib"))).succeeds();
}

/// A few packages that differ in every way that a search can tell, and `filler` plain ones.
fn archive(filler: usize, args: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for version in ["1.9", "1.10", "2.0-a.1"] {
        let more = "Authority: cpan+KANE\nDescription: Draws a chart\nContains: [Baz::Qux]\nDepends: [chart]";
        sandbox.package(&format!("src/{version}"), &format!("Prefix: p5\nName: Foo-Bar\nVersion: {version}\n{more}\n"));
    }
    add(&sandbox, "chart", "Language: [c++, sh]\nAuthor: Kaneko\nDescription: \"Plots (twice)\\nand more\"");
    add(&sandbox, "chart.js", "Author: Zoë B\nDescription: Says \"héllo\", doesn't it\nX-Team: {lead: Core}");
    add(&sandbox, "barchart", "Language: c\nGröße: klein\nDepends: ['chart >= 1 | absent']\nLicense: MIT");
    add(&sandbox, "g++", "Author: [.net, nul, a.gz]\nLanguage: c++\nUrl: https://example.org/");
    add(&sandbox, &"long".repeat(40), &format!("Author: {}", "é".repeat(50)));
    let readme = "# Bars\n\nSee [this](https://example.org/).\n\n```sh\nbars\n```\n\n| a | b |\n|---|---|\n| 1 | 2 |\n";
    sandbox.write("src/barchart/README.md", readme);
    sandbox.write("src/barchart/CHANGES", "1: the first\n");
    for number in 0..filler {
        add(&sandbox, &format!("unit{number}"), "Language: lua\nDescription: Filler\nDepends: [chart]");
    }
    publish(&sandbox, &[&["src"], args].concat()).succeeds();
    sandbox.jib(&["yank", "--repo", "public", "g++", "p5-Foo-Bar == 1.9", "--reason", "broken"]).succeeds();
    sandbox
}

#[test]
#[ignore = "needs chromium, and python3 with playwright"]
fn a_visitor_searches_filters_follows_a_dependency_and_copies_the_command() {
    check(&archive(60, &[]), "journey");
}

#[test]
#[ignore = "needs chromium, and python3 with playwright"]
fn the_site_finds_what_jib_search_finds() {
    check(&archive(0, &[]), "same_results");
    check(&archive(0, &["--without", "facets"]), "same_results");
}

#[test]
#[ignore = "needs chromium, and python3 with playwright"]
fn search_loads_only_what_it_needs_and_never_mixes_old_and_new_files() {
    let sandbox = archive(820, &["--facet-depth", "1", "--without", "info"]);
    sandbox.shell("cp -r public/site/search old").succeeds();
    add(&sandbox, "unit799-new", "");
    publish(&sandbox, &["src/unit799-new"]).succeeds();
    let old = tree(&sandbox, "old");
    let changed = tree(&sandbox, "public/site/search").into_iter().filter(|(path, hash)| old.get(path) != Some(hash));
    assert_eq!(changed.count(), 2, "one page and the directory");
    check(&sandbox, "loading");
}

#[test]
#[ignore = "needs chromium, and python3 with playwright and axe-core"]
fn axe_finds_no_serious_violation() {
    check(&archive(200, &["--facet-depth", "1"]), "accessibility");
}

#[test]
#[ignore = "needs chromium, and python3 with playwright"]
fn markup_in_every_field_runs_nothing() {
    const MARKUP: &str = "\"'></title></textarea><script>alert(1)</script><img src=x onerror=alert(2)>{{7*7}}";
    let sandbox = Sandbox::new();
    let mut fields =
        json!({ "Url": ["javascript:alert(3)", " JaVa\tScript:alert(4)", format!("https://example.org/{MARKUP}")] });
    for key in ["Description", "Upstream-Name", "Upstream-Version", "Build", "X-Own"] {
        fields[key] = MARKUP.into();
    }
    for key in ["Author", "Language", "License", "Tags", "Contains"] {
        fields[key] = json!([MARKUP, "javascript:alert(5)"]);
    }
    let fields: String = fields.as_object().unwrap().iter().map(|(key, value)| format!("{key}: {value}\n")).collect();
    let text = format!(
        "# {MARKUP}\n\n<script>alert(6)</script>\n\n<iframe src=\"javascript:alert(7)\"></iframe>\n\n\
         [a](javascript:alert(8)) [b](&#106;avascript:alert(9)) <javascript:alert(10)> [c](data:text/html,x) \
         ![{MARKUP}](https://127.0.0.1/x.png) [d](https://example.org/ '\" onfocus=\"alert(11)')\n\n```{MARKUP}\nx\n```\n"
    );
    add(&sandbox, "base", "");
    for (name, readme) in [("marked", "README.md"), ("yanked", "README")] {
        add(&sandbox, name, &format!("{fields}Depends: [base]"));
        for file in [readme, "CHANGELOG.md", "lib/'&lt;b onclick=alert(12)&gt;", "lib/\"><img src=x onerror=alert(13)>"]
        {
            sandbox.write(format!("src/{name}/{file}"), &text);
        }
    }
    let settings =
        ["--title", MARKUP, "--description", MARKUP, "--facets", "author,x-own,module", "--facet-depth", "1"];
    publish(&sandbox, &[&["src"], &settings[..]].concat()).succeeds();
    sandbox.jib(&["yank", "--repo", "public", "yanked", "--reason", MARKUP]).succeeds();
    check(&sandbox, "markup");
}

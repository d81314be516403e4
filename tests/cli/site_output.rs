//! The web site as an output: which files it has, and when they change.

use std::collections::{BTreeMap, BTreeSet};

use jibyard_meta::Digest;

use crate::{
    publish::{FOO, add, fingerprint, publish, publish_at, state, tree, verify, with_foo},
    support::{Run, Sandbox},
};

const TIME: u32 = 1_700_000_000;

fn text(sandbox: &Sandbox, path: &str) -> String {
    String::from_utf8(sandbox.read(format!("public/{path}"))).unwrap()
}

fn site(sandbox: &Sandbox, repo: &str) -> BTreeMap<String, Digest> {
    let mut files = tree(sandbox, repo);
    files.retain(|path, _| path.starts_with("site/") || [".html", ".xml"].iter().any(|end| path.ends_with(end)));
    files
}

#[track_caller]
fn assert_same_site(sandbox: &Sandbox, other: &str) {
    let [ours, theirs] = ["public", other].map(|repo| BTreeSet::from_iter(site(sandbox, repo)));
    assert_eq!(ours.symmetric_difference(&theirs).map(|file| &file.0).collect::<Vec<_>>(), [""; 0]);
}

fn remove(sandbox: &Sandbox, names: &[&str]) {
    let mut command = sandbox.jib_command(&["remove", "--repo", "public"]);
    Run::of(command.args(names).env("SOURCE_DATE_EPOCH", TIME.to_string())).succeeds();
}

fn config(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[&["config", "--repo", "public"], args].concat())
}

#[test]
fn any_path_of_additions_and_removals_gives_the_same_site_and_one_addition_rewrites_few_pages() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(5));
    // The root is made at `TIME`, and must still be valid whenever this runs.
    sandbox.write("settings", "without: info\nroot-expires: 900y\n");
    let mut names: Vec<_> = (0..600).map(|n| format!("p{n}")).collect();
    for (number, name) in names.iter().enumerate() {
        let [team, other, virtual_name] = [5, 700, 20].map(|count| random.u32(..count));
        let relations = format!("Depends: [hub, p{other} | v{virtual_name}]\nProvides: v{}", random.u32(..200));
        add(&sandbox, name, &format!("Author: [by{number}, team{team}]\nLanguage: c\n{relations}"));
    }
    let publish = |repo: &str, names: &[String]| {
        let sources: Vec<_> = names.iter().map(|name| format!("src/{name}")).collect();
        let options = ["--base-url", "https://a.test", "--facet-depth", "1", "--config", "settings"];
        publish_at(&sandbox, TIME, repo, &sources.iter().map(String::as_str).chain(options).collect::<Vec<_>>());
    };
    random.shuffle(&mut names);
    for step in [0..15, 15..30, 30..300, 300..590, 590..599] {
        publish("public", &names[step]);
    }
    let before = site(&sandbox, "public");
    for stem in ["site/dists~p", "site/dists/author~p", "site/dists/language/c~p", "site/dependents/hub~p"] {
        assert!(before.keys().any(|path| path.starts_with(stem)), "{stem} has one page");
    }
    publish("public", &names[599..]);
    let mut changed = site(&sandbox, "public");
    changed.retain(|path, digest| before.get(path) != Some(digest));
    assert!((8..30).contains(&changed.len()), "{:?}", changed.keys());

    for (step, kept) in [(450..600, "most"), (10..450, "few")] {
        remove(&sandbox, &names[step.clone()].iter().map(String::as_str).collect::<Vec<_>>());
        publish(kept, &names[..step.start]);
        assert_same_site(&sandbox, kept);
    }
    verify(&sandbox);
}

#[test]
fn a_listing_that_is_edited_in_several_batches_equals_one_that_grew_by_steps() {
    let sandbox = Sandbox::new();
    sandbox.write("settings", "without: info,facets\nroot-expires: 900y\n");
    for (name, first) in [("even", 0), ("odd", 1)] {
        let authors: Vec<_> = (first..4600).step_by(2).map(|number| format!("by{number}")).collect();
        add(&sandbox, name, &format!("Author: [{}]", authors.join(", ")));
    }
    let publish =
        |repo, source| publish_at(&sandbox, TIME, repo, &[source, "--facet-depth", "1", "--config", "settings"]);
    publish("public", "src");
    publish("steps", "src/even");
    publish("steps", "src/odd");
    assert!(text(&sandbox, "site/dists/author.html").contains("4,600"));
    assert_same_site(&sandbox, "steps");
    remove(&sandbox, &["even", "odd"]);
    assert!(!site(&sandbox, "public").keys().any(|path| path.starts_with("site/dists/author")));
}

#[test]
fn a_page_follows_the_spelling_of_its_modules_index() {
    let sandbox = Sandbox::new();
    sandbox.package("first", FOO);
    sandbox.package("second", "Name: FOO-BAR\nVersion: 1\n");
    publish_at(&sandbox, TIME - 1, "public", &["first"]);
    publish_at(&sandbox, TIME, "public", &["second"]);
    assert!(text(&sandbox, "site/package/foo-bar.html").contains("dists/module/Foo-Bar.gz"));
    remove(&sandbox, &["p5-Foo-Bar"]);
    assert!(text(&sandbox, "site/package/foo-bar.html").contains("dists/module/FOO-BAR.gz"));
}

#[test]
fn a_name_has_a_page_while_it_has_records_or_dependents() {
    let sandbox = Sandbox::new();
    add(&sandbox, "app", "Depends: [Absent, bin-perl]\nSuggests: lib\nConflicts: foe");
    add(&sandbox, "lib", "");
    publish(&sandbox, &["src"]).succeeds();
    let pages = || Vec::from_iter(tree(&sandbox, "public/site/package").into_keys());
    assert_eq!(pages(), ["absent.html", "app.html", "lib.html"]);
    sandbox.package("newer", "Name: app\nVersion: 2\n");
    publish(&sandbox, &["newer"]).succeeds();
    assert_eq!(pages(), ["app.html", "lib.html"]);
    assert!(!text(&sandbox, "site/package/lib.html").contains("app.html"));
}

#[test]
fn no_name_or_value_collides_with_the_sites_own_files() {
    let sandbox = Sandbox::new();
    let names = [("index", "index"), ("style.css", "style.css"), ("c++", "c%2B%2B"), ("index.html", "index~2ehtml")];
    names.iter().for_each(|(name, _)| add(&sandbox, name, &format!("Author: {name}\nLanguage: c")));
    publish(&sandbox, &["src"]).succeeds();
    for (name, href) in names {
        assert!(text(&sandbox, "index.html").contains(&format!("\"site/package/{href}.html\"")));
        let page = text(&sandbox, &format!("site/package/{}.html", href.replace("%2B", "+")));
        assert!(page.contains(&format!("jib install {name}")));
    }
    verify(&sandbox);
}

#[test]
fn the_site_is_verified_repaired_and_mirrored() {
    let sandbox = with_foo();
    let page = "site/package/p5-foo-bar.html";
    sandbox.jib(&["mirror", "public", "copy"]).succeeds();
    sandbox.write(format!("public/{page}"), "defaced");
    let run = sandbox.jib(&["verify", "public"]).exits(1);
    assert!([run.stdout, run.stderr].concat().contains(page));
    publish(&sandbox, &["--repair"]).succeeds();
    assert_same_site(&sandbox, "copy");
    publish(&sandbox, &["--without", "site"]).succeeds();
    assert_eq!(site(&sandbox, "public").len(), 0);
}

#[test]
fn the_base_address_gives_a_sitemap_and_a_whole_command() {
    let sandbox = with_foo();
    assert!(!sandbox.path("public/sitemap.xml").exists());
    config(&sandbox, &["base-url=https://a.test/jib", "title=R&D <1>"]).succeeds();
    let command = format!("jib remote add jib https://a.test/jib --trust {}", fingerprint(&sandbox));
    assert!(text(&sandbox, "index.html").contains(&command));
    assert!(text(&sandbox, "sitemap.xml").contains("<loc>https://a.test/jib/site/sitemap.xml</loc>"));
    assert!(text(&sandbox, "site/sitemap.xml").contains("<loc>https://a.test/jib/site/package/p5-foo-bar.html</loc>"));
    assert!(text(&sandbox, "feed.xml").contains("<title>R&amp;D &lt;1&gt;</title>"));
}

#[test]
fn the_feed_has_the_newest_first_and_nothing_that_is_yanked() {
    let sandbox = Sandbox::new();
    for (name, time) in [("b", TIME), ("a", TIME + 1), ("c", TIME + 2)] {
        add(&sandbox, name, "");
        publish_at(&sandbox, time, "public", &["src"]);
    }
    sandbox.jib(&["yank", "c", "--reason", "bad", "--repo", "public"]).succeeds();
    let feed = text(&sandbox, "feed.xml");
    let titles: Vec<_> = feed.lines().filter(|line| line.starts_with("<title>")).skip(1).collect();
    assert_eq!(titles, ["<title>a 1</title>", "<title>b 1</title>"]);
}

#[test]
fn a_users_own_page_or_style_is_not_overwritten() {
    for path in ["index.html", "site/style.css"] {
        let sandbox = Sandbox::new();
        sandbox.package("foo", FOO);
        sandbox.write(format!("public/{path}"), "mine");
        publish(&sandbox, &["foo"]).exits(2).says(path).says("--without site");
        publish(&sandbox, &["foo", "--without", "site"]).succeeds();
        assert_eq!(text(&sandbox, path), "mine");
    }
}

#[test]
fn overrides_hold_until_they_are_changed_or_reset() {
    let sandbox = with_foo();
    let (plain, picture) = (site(&sandbox, "public"), [0xff, 0, b'\n', b'{', b'{'].repeat(1000));
    sandbox.write("theme/package.html", "\u{feff}{{ page.name }} {{ '<' }}\r\n");
    sandbox.write("theme/pages/about.html", "{{ root }}index.html");
    sandbox.write("theme/img/logo.png", &picture);
    sandbox.write("theme/.git/config", "");
    assert!(config(&sandbox, &["--templates", "theme"]).succeeds().stdout.contains("changed templates"));
    let before = state(&sandbox);
    publish(&sandbox, &["--templates", "theme"]).succeeds();
    assert_eq!(state(&sandbox), before);

    add(&sandbox, "later", "");
    publish(&sandbox, &["src"]).succeeds();
    assert_eq!(text(&sandbox, "site/package/later.html"), "later &lt;\n");
    assert_eq!(text(&sandbox, "site/pages/about.html"), "../../index.html");
    assert_eq!(sandbox.read("public/site/img/logo.png"), picture);
    sandbox.jib(&["mirror", "public", "copy"]).succeeds();
    sandbox.jib(&["verify", "copy"]).succeeds();

    sandbox.jib(&["remove", "later", "--repo", "public"]).succeeds();
    config(&sandbox, &["--reset-templates"]).succeeds();
    assert_eq!(site(&sandbox, "public"), plain);
}

#[test]
fn a_faulty_override_is_reported_with_its_place_and_nothing_goes_live() {
    let sandbox = with_foo();
    let before = state(&sandbox);
    let faults = [
        ("values.html", "\n{% if %}", "0/values.html:2: syntax error"),
        ("package.html", "\n\n{{ page.name|nonesuch }}", "package.html:3: unknown filter"),
        ("base.html", "\n{% include 'absent.html' %}", "base.html:2: template not found"),
        ("package/a.css", "", "needs the name `package`"),
    ];
    for (number, (name, source, message)) in faults.into_iter().enumerate() {
        sandbox.write(format!("{number}/{name}"), source);
        publish(&sandbox, &["--templates", &number.to_string()]).exits(2).says(message);
    }
    std::fs::File::create(sandbox.path("0/large.bin")).unwrap().set_len(33 << 20).unwrap();
    publish(&sandbox, &["--templates", "0"]).exits(2).says("at most 32 MiB");
    publish(&sandbox, &["--templates", "absent"]).exits(2).says("absent: ");
    assert_eq!(state(&sandbox), before);
}

#[test]
fn a_template_that_this_archive_does_not_render_yet_is_checked_when_it_is_set() {
    let sandbox = with_foo();
    for name in ["dependents.html", "sitemap.xml"] {
        sandbox.write(format!("{name}/{name}"), "\n{{ page|nonesuch }}");
        config(&sandbox, &["--templates", name]).exits(2).says(&format!("{name}:2: unknown filter"));
    }
    sandbox.write("theme/package.html", "{{ page.package.versions[0].version }}");
    config(&sandbox, &["--templates", "theme"]).exits(2).says("a name that is only depended on");
}

#[test]
fn a_template_is_limited_in_steps_memory_and_output() {
    let sandbox = with_foo();
    let before = state(&sandbox);
    let doubling =
        "{% set it = namespace(text='x') %}{% for _ in range(60) %}{% set it.text = it.text ~ it.text %}{% endfor %}";
    let endless = "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}";
    let faults = [
        (doubling.to_owned(), "5 million steps"),
        ("{{ 'x' * 10**9 }}".to_owned(), "index.html:1: "),
        ("{% for _ in range(40) %}{{ ('x' * 1000000)|safe }}{% endfor %}".to_owned(), "32 MiB"),
        // The trial does not reach this loop, and the real page does.
        (format!("{{% if not site.base_url %}}{endless}{{% endif %}}"), "5 million steps, in time or in memory, while"),
    ];
    for (source, message) in faults {
        sandbox.write("theme/index.html", source);
        config(&sandbox, &["--templates", "theme"]).exits(2).says(message);
    }
    assert_eq!(state(&sandbox), before);
}

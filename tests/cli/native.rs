//! A release of another ecosystem is a package like any other.

use crate::support::{Run, Sandbox};

/// Writes `dist/FILE`, a tarball of the folder `top` with these files.
fn tarball(sandbox: &Sandbox, file: &str, top: &str, files: &[(&str, &str)]) -> String {
    files.iter().for_each(|(path, text)| sandbox.write(format!("work/{top}/{path}"), text));
    sandbox
        .shell(&format!("mkdir -p dist; COPYFILE_DISABLE=1 tar czf dist/{file} -C work {top}; rm -r work"))
        .succeeds();
    format!("dist/{file}")
}

fn npm(sandbox: &Sandbox, name: &str, version: &str, code: &str) -> String {
    let manifest = format!(r#"{{"name":"{name}","version":"{version}"}}"#);
    let file = format!("{}-{version}.tgz", name.replace(['@', '/'], ""));
    tarball(sandbox, &file, "package", &[("package.json", &manifest), ("index.js", code)])
}

fn cpan(sandbox: &Sandbox, name: &str, version: &str) -> String {
    let manifest = format!(r#"{{"name":"{name}","version":"{version}","meta-spec":{{"version":2}}}}"#);
    let code = format!("package Foo::Bar;\nour $VERSION = '{version}';\n1;\n");
    let top = format!("{name}-{version}");
    tarball(sandbox, &format!("{top}.tar.gz"), &top, &[("META.json", &manifest), ("lib/Foo/Bar.pm", &code)])
}

fn python(sandbox: &Sandbox, name: &str, version: &str) {
    let (metadata, top) =
        (format!("Metadata-Version: 2.2\nName: {name}\nVersion: {version}\n"), format!("foo_bar-{version}"));
    tarball(sandbox, &format!("{top}.tar.gz"), &top, &[("PKG-INFO", &metadata)]);
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (path, text) in [
        (format!("{top}.dist-info/METADATA"), metadata.as_str()),
        (format!("{top}.dist-info/WHEEL"), "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"),
        ("foo_bar/__init__.py".into(), "ANSWER = 42\n"),
        (format!("{top}.data/purelib/extra.py"), "MORE = 1\n"),
    ] {
        zip.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, text.as_bytes()).unwrap();
    }
    sandbox.write(format!("dist/{top}-py3-none-any.whl"), zip.finish().unwrap().into_inner());
}

fn on_repo(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[args, &["--repo", "repo"]].concat())
}

fn publish(sandbox: &Sandbox, args: &[&str]) -> Run {
    on_repo(sandbox, &[&["publish", "--base-url", "https://a.test"], args].concat())
}

fn field(run: Run, key: &str) -> Vec<String> {
    run.succeeds().json().iter().map(|record| record[key].as_str().unwrap_or_default().to_owned()).collect()
}

fn one_of_each() -> Sandbox {
    let sandbox = Sandbox::new();
    npm(&sandbox, "@types/node", "1.0.0", "exports.answer = 42;");
    python(&sandbox, "Foo_Bar", "1.0.post1");
    for version in ["1.10", "1.9"] {
        cpan(&sandbox, "Foo-Bar", version);
    }
    let said = publish(&sandbox, &["dist"]).succeeds().stdout;
    for text in ["js-@types/node 1.0.0 (", "py-Foo_Bar 1.0.post1 (", "\n  npm ", "\n  pip ", "\n  cpanm "] {
        assert!(said.contains(text), "no {text:?} in {said}");
    }
    sandbox
}

#[test]
fn upstream_names_and_versions_are_shown_and_may_be_typed() {
    let sandbox = one_of_each();
    for (spec, version) in [
        ("js-@types/node", "1.0.0"),
        ("@types/node", "1.0.0"),
        ("py-Foo_Bar == 1.0.post1", "1.0.post1"),
        ("py-foo.bar", "1.0.post1"),
        ("p5-Foo::Bar", "1.9"),
        ("p5-Foo-Bar == 1.10", "1.10"),
        ("p5-Foo-Bar < 1.9", "1.10"),
    ] {
        for command in ["show", "resolve"] {
            assert_eq!(field(on_repo(&sandbox, &[command, spec, "--json"]), "Upstream-Version")[0], version, "{spec}");
        }
    }
    assert!(on_repo(&sandbox, &["search", "js-@types/node"]).succeeds().stdout.contains("js-@types/node  1.0.0"));
    on_repo(&sandbox, &["resolve", "p5-Foo::Bar > 1.9"]).exits(1).says("> 1.9: there is only p5-Foo-Bar 1.9 and 1.10");
    on_repo(&sandbox, &["resolve", "@types/nod"]).exits(1).says("there is no package js-@types/nod\n");
    on_repo(&sandbox, &["resolve", "p5-Foo::Bar == 1.10", "--lock", "jib.lock"]).succeeds();
    assert_eq!(
        field(on_repo(&sandbox, &["resolve", "--locked", "--lock", "jib.lock", "--json"]), "Upstream-Version"),
        ["1.10"]
    );
    sandbox.shell("grep -rq 'npm install.*@types/node' repo/site; grep -rq '<h1>js-@types' repo/site").succeeds();
}

fn sdist(sandbox: &Sandbox, name: &str, version: &str, needs: &[&str]) {
    let needs: String = needs.iter().map(|need| format!("Requires-Dist: {need}\n")).collect();
    let (metadata, top) =
        (format!("Metadata-Version: 2.2\nName: {name}\nVersion: {version}\n{needs}"), format!("{name}-{version}"));
    tarball(sandbox, &format!("{top}.tar.gz"), &top, &[("PKG-INFO", &metadata)]);
}

#[test]
fn relations_are_shown_as_their_ecosystem_spells_them() {
    let sandbox = Sandbox::new();
    npm(&sandbox, "@a/b", "1.0.0-RC.0", "");
    let manifest = r#"{"name":"top","version":"1.0.0","dependencies":{"@a/b":"^1.0.0-RC.0"},"optionalDependencies":{"@a/gone":"1"}}"#;
    tarball(&sandbox, "top-1.0.0.tgz", "package", &[("package.json", manifest)]);
    publish(&sandbox, &["dist"]).succeeds();
    for args in [&["show", "js-top"][..], &["deps", "js-top"], &["why", "@a/b", "js-top"]] {
        let said = on_repo(&sandbox, args).succeeds().stdout;
        assert!(said.contains("js-@a/b ^1.0.0-RC.0") && !said.contains("+40"), "{said}");
    }
    assert!(on_repo(&sandbox, &["deps", "--reverse", "@a/b"]).succeeds().stdout.contains(" @a/b@^1.0.0-RC.0"));
    let stored = on_repo(&sandbox, &["show", "js-top", "--json"]).succeeds().json().remove(0);
    assert_eq!(stored["Depends"][0], "js-+40a+2Fb ^1.0.0-9z9r9c.0.1");
    let page = "grep -rq '>@a/b</a><small>@^1.0.0-RC.0<' repo/site && grep -rq '<h1>js-@a/gone' repo/site";
    sandbox.shell(&format!("{page} && ! grep -rq --include='*.html' '>js-+40' repo/site")).succeeds();
}

#[test]
fn bounds_go_back_to_the_versions_that_they_came_from() {
    let shown = |file: &str, text: String| {
        let sandbox = Sandbox::new();
        sandbox.write(file, text);
        let said = sandbox.jib(&["info", file]).succeeds().stdout;
        said.lines().find_map(|line| line.strip_prefix("Depends:")).unwrap().trim().to_owned()
    };
    for (stated, expected) in [
        ("==1.2", "== 1.2"),
        ("===1.2", "== 1.2"),
        ("==1.2+ubuntu.1", "== 1.2+ubuntu.1"),
        ("==1.2rc1", "== 1.2rc1"),
        (">1.2", "> 1.2"),
        (">1.2b1", "> 1.2b1"),
        ("<=1.0.post1", "<= 1.0.post1"),
        (">=2!1.2.3.4.5.dev3", ">= 2!1.2.3.4.5.dev3"),
        (">=0", ">= 0"),
        ("<3", "< 3"),
        (">=1.0a1.post2.dev3,<=2.1", "[1.0a1.post2.dev3 2.1]"),
        ("!=1.5", "> 1.5 | py-b < 1.5"),
    ] {
        let text = format!("Metadata-Version: 2.2\nName: a\nVersion: 1\nRequires-Dist: b{stated}\n");
        assert_eq!(shown("PKG-INFO", text), format!("py-b {expected}"));
    }
    for version in ["1.2.3", "0.0.0-0", "1.0.0-a-09.Z.0.10", "1.0.0-12345678901234567890.9n"] {
        let text = format!(r#"{{"name":"a","version":"1.0.0","dependencies":{{"b":"{version}"}}}}"#);
        assert_eq!(shown("package.json", text), format!("js-b == {version}"));
    }
    for version in ["0.05", "1.10", "5.008", "1.2304", "5.8.1"] {
        let text = format!(r#"{{"name":"A","version":"1","requires":{{"B":"{version}"}}}}"#);
        assert_eq!(shown("META.json", text), format!("p5-B >= {version}"));
    }
    assert_eq!(shown("META.info", "Prefix: p5\nName: A\nVersion: 1\nDepends: p5-B >= 1.2.0\n".into()), "p5-B >= 1.2.0");
}

#[test]
fn only_a_python_pin_gets_a_yanked_version() {
    let sandbox = Sandbox::new();
    sdist(&sandbox, "a", "1.2", &[]);
    for (name, need) in [("pin", "a==1.2"), ("same", "a===1.2"), ("series", "a==1.2.*"), ("upto", "a>=1,<=1.2")] {
        sdist(&sandbox, name, "1", &[need]);
    }
    publish(&sandbox, &["dist"]).succeeds();
    on_repo(&sandbox, &["yank", "py-a == 1.2"]).succeeds();
    for name in ["py-pin", "py-same"] {
        assert_eq!(field(on_repo(&sandbox, &["resolve", name, "--json"]), "Name")[0], "a");
    }
    on_repo(&sandbox, &["resolve", "py-series"]).exits(1).says("only an exact pin");
    on_repo(&sandbox, &["resolve", "py-upto"]).exits(1).says("needs py-a [1 1.2]").says("only an exact pin");
}

#[test]
fn a_tgz_with_both_manifests_is_perls_unless_npm_named_it() {
    let sandbox = Sandbox::new();
    let perl = [("META.json", r#"{"name":"Foo","version":"1.0"}"#), ("Makefile.PL", "")];
    let assets = r#"{"name":"assets","version":"2.0.0"}"#;
    for (file, manifest, prefix) in
        [("Foo-1.0.tgz", assets, "p5"), ("Foo-1.0.tgz", "{", "p5"), ("assets-2.0.0.tgz", assets, "js")]
    {
        let file = tarball(&sandbox, file, "top", &[perl[0], perl[1], ("package.json", manifest)]);
        assert_eq!(field(sandbox.jib(&["info", &file, "--json"]), "Prefix"), [prefix]);
    }
}

#[test]
fn no_command_is_offered_for_an_index_that_is_not_written() {
    let sandbox = Sandbox::new();
    npm(&sandbox, "a", "1.0.0", "");
    let is_on_site = || String::from_utf8(sandbox.read("repo/site/package/js-a.html")).unwrap().contains("npm install");
    let said = on_repo(&sandbox, &["publish", "dist"]).succeeds().says("--base-url").stdout;
    assert!(!said.contains("npm install") && !is_on_site(), "{said}");
    publish(&sandbox, &[]).succeeds();
    assert!(is_on_site());
}

#[test]
fn publishing_nothing_from_inside_a_package_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("package.json", r#"{"name":"a","version":"1.0.0"}"#);
    publish(&sandbox, &[]).succeeds().says("`jib publish .` publishes it");
}

#[test]
fn a_plain_package_keeps_its_own_name_and_version() {
    let sandbox = Sandbox::new();
    sandbox.package("in/a", "Prefix: p5\nName: Foo\nVersion: 1.10\nProvides: [{p5-Old: 1.10}]\n");
    sandbox.package("in/b", "Prefix: py\nName: Foo_Bar\nVersion: 1\n");
    publish(&sandbox, &["in"]).succeeds();
    for spec in ["p5-Foo == 1.10", "p5-Foo > 1.9", "p5-Old == 1.10", "py-Foo_Bar"] {
        on_repo(&sandbox, &["resolve", spec]).succeeds();
    }
}

#[test]
fn releases_install_where_the_search_paths_find_them() {
    let sandbox = one_of_each();
    on_repo(&sandbox, &["install", "@types/node", "py-Foo_Bar", "p5-Foo::Bar", "--prefix", "p"]).succeeds();
    let paths = sandbox.jib(&["env", "--json", "--prefix", "p"]).succeeds().json().remove(0);
    for (variable, file) in [
        ("PYTHONPATH", "foo_bar/__init__.py"),
        ("PYTHONPATH", "extra.py"),
        ("NODE_PATH", "@types/node/index.js"),
        ("PERL5LIB", "Foo/Bar.pm"),
    ] {
        assert!(std::env::split_paths(paths[variable].as_str().unwrap()).any(|it| it.join(file).is_file()), "{file}");
    }
    sandbox.jib(&["list", "--verify", "--prefix", "p"]).succeeds();
    assert!(sandbox.jib(&["list", "--prefix", "p"]).succeeds().stdout.contains("js-@types/node"));
    sandbox.jib(&["uninstall", "@types/node", "py-Foo_Bar == 1.0.post1", "--prefix", "p"]).succeeds();
    sandbox.jib(&["unpack", "dist/Foo-Bar-1.9.tar.gz", "out"]).succeeds();
    assert!(sandbox.path("out/lib/Foo/Bar.pm").is_file());
}

#[test]
#[ignore = "needs python3, node and perl"]
fn installed_releases_can_be_imported() {
    let sandbox = one_of_each();
    on_repo(&sandbox, &["install", "@types/node", "py-Foo_Bar", "p5-Foo::Bar", "--prefix", "p"]).succeeds();
    let exports = sandbox.jib(&["env", "--prefix", "p"]).succeeds().stdout;
    let uses = "python3 -c 'import foo_bar, extra'; node -e 'require(\"@types/node\")'; perl -MFoo::Bar -e1";
    sandbox.shell(&(exports + uses)).succeeds();
}

#[test]
fn a_name_and_version_have_one_owner_and_one_content() {
    let sandbox = one_of_each();
    assert!(publish(&sandbox, &["dist"]).succeeds().stdout.contains("5 packages already published"));
    let file = npm(&sandbox, "@types/node", "1.0.0", "changed");
    publish(&sandbox, &[&file]).exits(2).says("`js-@types/node 1.0.0` is already published").says("raise the version");
    publish(&sandbox, &[&file, "--authority", "other"]).exits(2).says("belongs to the authority `local`");
    publish(&sandbox, &[&cpan(&sandbox, "Foo-Bar", "1.90")]).exits(2).says("one file a version");
    publish(&sandbox, &[&cpan(&sandbox, "foo-bar", "2")]).exits(2).says("the same name as `Foo-Bar`");
    python(&sandbox, "foo-bar", "2");
    publish(&sandbox, &["dist/foo_bar-2.tar.gz", "--version", "3"]).succeeds().says("`--version 3` is not used");
}

#[test]
fn an_unsigned_release_cannot_claim_a_guarded_authority() {
    let sandbox = one_of_each();
    on_repo(&sandbox, &["config", "authorities.team=home/keys/root.pub"]).succeeds();
    let file = npm(&sandbox, "new", "1.0.0", "");
    publish(&sandbox, &[&file, "--authority", "team"]).exits(2).says("a release cannot carry a signature");
}

#[test]
fn releases_are_mirrored_yanked_pruned_and_collected() {
    let sandbox = one_of_each();
    python(&sandbox, "Foo_Bar", "2");
    publish(&sandbox, &["dist"]).succeeds();
    let old = field(on_repo(&sandbox, &["show", "p5-Foo-Bar == 1.10", "--json"]), "Location").remove(0);
    assert_eq!(field(sandbox.jib(&["info", &format!("repo/{old}.info"), "--json"]), "Location"), [old.as_str()]);
    sandbox.jib(&["mirror", "repo", "copy"]).succeeds();
    sandbox.jib(&["mirror", "repo", "part", "--only", "language=python"]).succeeds();
    assert!(sandbox.path("copy").join(&old).exists() && !sandbox.path("part").join(&old).exists());
    let count = |args: &[&str], key| on_repo(&sandbox, args).succeeds().json()[0][key].as_array().unwrap().len();
    assert_eq!(count(&["yank", "py-Foo_Bar == 1.0.post1", "--json"], "Yanked"), 2);
    assert_eq!(count(&["prune", "--keep", "1", "--json"], "Removed"), 3);
    on_repo(&sandbox, &["gc", "--grace", "0s"]).succeeds();
    assert!(!sandbox.path("repo").join(&old).exists());
    sandbox.write("repo/cpan/authors/id/stray.tar.gz", "?");
    sandbox.jib(&["verify", "repo"]).succeeds().says("`cpan/authors/id/stray.tar.gz` is not part");
    for copy in ["copy", "part"] {
        sandbox.jib(&["verify", copy, "--partial"]).succeeds();
    }
}

#[test]
fn what_tools_leave_in_a_project_is_neither_found_nor_packed() {
    let sandbox = Sandbox::new();
    for folder in ["all/app", "all/app/node_modules/a", "all/node_modules/b", "all/target/c"] {
        let name = folder.rsplit('/').next().unwrap();
        sandbox.write(format!("{folder}/package.json"), format!(r#"{{"name":"{name}","version":"1.0.0"}}"#));
    }
    for file in ["target/x", ".venv/x", "src/__pycache__/x", "src/target/kept"] {
        sandbox.write(format!("all/app/{file}"), "");
    }
    publish(&sandbox, &["all"]).succeeds().says("only finished releases");
    assert_eq!(field(on_repo(&sandbox, &["search", "--json"]), "Name"), ["app"]);
    let files = on_repo(&sandbox, &["show", "js-app", "--files"]).succeeds().stdout;
    let files: Vec<_> = files.lines().skip(1).filter_map(|line| line.split_whitespace().nth(1)).collect();
    assert_eq!(files, ["package.json", "src/target/kept"]);
    sandbox.jib(&["scan", "all/app"]).succeeds().says("nothing was written");
    sandbox.jib(&["new", "all/app"]).exits(2).says("can override");
    sandbox.jib(&["pack", "all/app", "--binary", "--out", "out"]).succeeds();
    sandbox.write("all/app/_jib/META.info", "Description: Mine\n");
    assert_eq!(field(sandbox.jib(&["info", "all/app/_jib/META.info", "--json"]), "Name"), ["app"]);
    for name in ["PaCkAgE.JSON", "saved.json"] {
        sandbox.write(name, sandbox.read("all/app/package.json"));
        assert_eq!(field(sandbox.jib(&["info", name, "--json"]), "Prefix"), ["js"]);
    }
}

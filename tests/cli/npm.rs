//! `package.json`, npm's tarballs, and the documents under `npm/`.

use jibyard_ecosystems::{Details, Ecosystem, Need, Release, Role, Source, npm::Npm};
use serde_json::{Value, json};

use crate::{
    publish::{publish, tree, verify},
    retention::jib,
    support::{Run, Sandbox},
};

const ADDRESS: &str = "https://packages.test/a";

/// Makes `dist/FOLDER.tgz`, with `code` as its `index.js`.
pub(crate) fn tarball(sandbox: &Sandbox, folder: &str, package: &Value, code: &str) {
    sandbox.write(format!("{folder}/package.json"), package.to_string());
    sandbox.write(format!("{folder}/index.js"), code);
    sandbox.shell(&format!("mkdir -p dist; tar czf dist/{folder}.tgz {folder}")).succeeds();
}

pub(crate) fn document(sandbox: &Sandbox, name: &str) -> Value {
    serde_json::from_slice(&sandbox.read(format!("public/npm/{name}/index.html"))).unwrap()
}

/// Asserts that `text`, which has a letter beyond ASCII, reads the same however it is saved as `file`.
pub(crate) fn read_however_saved(file: &str, text: &str) -> Value {
    let sandbox = Sandbox::new();
    let read = |bytes: Vec<u8>| {
        sandbox.write(file, bytes);
        sandbox.jib(&["info", "--json", file]).succeeds().json().remove(0)
    };
    let (clean, marked) = (read(text.into()), format!("\u{feff}{text}"));
    assert_eq!(read(marked.encode_utf16().flat_map(u16::to_le_bytes).collect()), clean);
    assert_eq!(read(marked.encode_utf16().flat_map(u16::to_be_bytes).collect()), clean);
    assert_eq!(read(marked.into()), clean);
    assert_eq!(read(text.chars().map(|c| u8::try_from(c).unwrap()).collect()), clean);
    assert_eq!(read(text.replace('\n', "\r\n").into()), clean);
    clean
}

#[test]
fn package_json_becomes_metadata() {
    let package = json!({
        "name": "@acme/Tool", "version": "v1.2.3-beta.0+b7", "description": "Café", "author": "Zoë <z@a.test>",
        "dependencies": {"a": "^0.0.3 || 2.x", "b": "1.2 - 2", "c": "npm:d@1", "e": "1", "f": "latest", "g": "1"},
        "optionalDependencies": {"e": "~1.2"}, "bundledDependencies": ["g"],
        "peerDependencies": {"h": "*", "i": ">1"}, "peerDependenciesMeta": {"i": {"optional": true}},
    });
    let read = read_however_saved("package.json", &format!("{package:#}"));
    assert_eq!([&read["Name"], &read["Upstream-Name"]], ["+40acme+2F+54ool", "@acme/Tool"]);
    assert_eq!([&read["Version"], &read["Upstream-Version"]], ["1.2.3-beta.0.1", "1.2.3-beta.0"]);
    assert_eq!([&read["Description"], &read["Author"]], ["Café", "Zoë"]);
    assert_eq!(read["Depends"], json!(["js-a ^2.0.0 | js-a [0.0.3 0.0.4-)", "js-b [1.2.0 3.0.0-)", "js-h"]));
    assert_eq!([&read["Recommends"][0], &read["Suggests"][0]], ["js-e ~1.2.0", "js-i >= 2.0.0"]);
}

#[test]
fn faults_in_package_json_are_named() {
    let sandbox = Sandbox::new();
    for (text, cause) in [
        ("{\n\"name\": }", "package.json:2: this is not JSON"),
        (r#"{"name": "../a", "version": "1.0.0"}"#, "not a name that npm takes"),
        (r#"{"name": "a", "version": "1.0"}"#, "not a semantic version"),
        (r#"{"name": "a"}"#, "--version"),
    ] {
        sandbox.write("a/package.json", text);
        sandbox.jib(&["info", "a"]).exits(2).says(cause);
    }
}

#[test]
fn documents_wait_for_an_address_and_follow_yanks_and_removals() {
    let sandbox = Sandbox::new();
    for version in ["1.9.0", "1.10.0", "2.0.0-rc.1"] {
        let package = json!({"name": "@a/b", "version": version, "bin": "index.js", "scripts": {"install": "true"}});
        tarball(&sandbox, version, &package, "");
    }
    tarball(&sandbox, "next", &json!({"name": "@a/b", "version": "3.0.0", "publishConfig": {"tag": "next"}}), "");
    publish(&sandbox, &["dist"]).succeeds().says("npm cannot install from this archive");
    assert!(!sandbox.path("public/npm").exists());
    jib(&sandbox, &["config", &format!("base-url={ADDRESS}")]).succeeds();
    let served = document(&sandbox, "@a/b");
    assert_eq!(served["dist-tags"], json!({"latest": "1.10.0", "next": "3.0.0"}));
    let entry = &served["versions"]["1.9.0"];
    assert_eq!((&entry["bin"], &entry["hasInstallScript"]), (&json!({"b": "index.js"}), &json!(true)));
    assert_eq!(entry["dist"]["tarball"], format!("{ADDRESS}/npm/@a/b/-/b-1.9.0.tgz"));
    assert_eq!(sandbox.read("public/npm/@a/b/-/b-1.9.0.tgz"), sandbox.read("dist/1.9.0.tgz"));
    assert_eq!(sandbox.read("public/pool/npm/~40a~2Fb/1.9.0.tgz"), sandbox.read("dist/1.9.0.tgz"));

    jib(&sandbox, &["yank", "js-+40a+2Fb == 1.10.0", "--reason", "broken"]).succeeds();
    let served = document(&sandbox, "@a/b");
    assert_eq!([&served["dist-tags"]["latest"], &served["versions"]["1.10.0"]["deprecated"]], ["1.9.0", "broken"]);
    verify(&sandbox);
    jib(&sandbox, &["remove", "js-+40a+2Fb >= 1"]).succeeds();
    assert!(!sandbox.path("public/npm/@a/b/index.html").exists());
    jib(&sandbox, &["gc", "--grace", "0s"]).succeeds();
    assert!(!tree(&sandbox, "public").keys().any(|path| path.starts_with("npm/")));
}

#[test]
fn odd_entries_of_real_tarballs_are_read() {
    let sandbox = Sandbox::new();
    sandbox.write("node v1/package.json", r#"{"name": "odd", "version": "1.0.0", "directories": {"bin": "./bin"}}"#);
    sandbox.write("node v1/bin/run", "");
    sandbox.write("._node v1", "");
    sandbox.shell("tar czf odd.tgz '._node v1' 'node v1/./package.json' 'node v1//bin/run'").succeeds();
    publish(&sandbox, &["odd.tgz", "--base-url", ADDRESS]).succeeds();
    assert_eq!(document(&sandbox, "odd")["versions"]["1.0.0"]["bin"], json!({"run": "bin/run"}));
}

#[test]
#[cfg(target_os = "linux")]
fn names_that_differ_in_letter_case_are_two_packages() {
    let sandbox = Sandbox::new();
    for name in ["JSONStream", "jsonstream"] {
        tarball(&sandbox, name, &json!({"name": name, "version": "1.0.0"}), "");
        publish(&sandbox, &["dist", "--base-url", ADDRESS]).succeeds();
    }
    for name in ["JSONStream", "jsonstream"] {
        assert_eq!(document(&sandbox, name)["name"], name);
    }
    verify(&sandbox);
}

#[test]
fn a_document_has_its_dates_and_a_latest_version_even_if_all_are_yanked() {
    let sandbox = Sandbox::new();
    for (version, time) in [("2.0.0", "4102444800"), ("1.0.0", "4102531200")] {
        tarball(&sandbox, version, &json!({"name": "a", "version": version, "acceptDependencies": {"b": "2"}}), "");
        let mut command = sandbox.jib_command(&["publish", "dist", "--repo", "public", "--base-url", ADDRESS]);
        Run::of(command.env("SOURCE_DATE_EPOCH", time)).succeeds();
    }
    jib(&sandbox, &["yank", "js-a >= 1"]).succeeds();
    let served = document(&sandbox, "a");
    let times = ["2100-01-01T00:00:00.000Z", "2100-01-02T00:00:00.000Z"];
    assert_eq!([&served["time"]["created"], &served["time"]["modified"]], times);
    assert_eq!(served["dist-tags"], json!({"latest": "2.0.0"}));
    assert_eq!(served["versions"]["1.0.0"]["acceptDependencies"], json!({"b": "2"}));
}

#[test]
#[cfg(target_os = "linux")]
fn odd_names_and_versions_each_have_their_own_tarball() {
    let sandbox = Sandbox::new();
    let long = format!("0.0.0-{}", "FEATURE-9-".repeat(12));
    let longest = format!("1.0.0-{}", "a".repeat(250));
    let releases = [
        ("a", "1.0.0-RC"),
        ("a", "1.0.0-rc"),
        ("a", &format!("{long}1")),
        ("a", &format!("{long}2")),
        ("a", &longest),
        ("index.html", "1.0.0"),
        ("@a/index.html", "1.0.0"),
        ("-", "1.0.0"),
    ];
    for (index, (name, version)) in releases.iter().enumerate() {
        tarball(&sandbox, &format!("p{index}"), &json!({"name": name, "version": version}), "");
    }
    publish(&sandbox, &["dist", "--base-url", ADDRESS]).succeeds();
    verify(&sandbox);

    for (index, (name, version)) in releases.iter().enumerate() {
        let served = document(&sandbox, name);
        let path = served["versions"][version]["dist"]["tarball"].as_str().unwrap().replace(ADDRESS, "public");
        assert_eq!(sandbox.read(&path), sandbox.read(format!("dist/p{index}.tgz")), "{path}");
        assert_eq!(path.starts_with("public/npm/"), *version != longest, "{path}");
    }
}

#[test]
fn old_forms_are_served_as_npm_would_have_published_them() {
    let sandbox = Sandbox::new();
    let package = json!({
        "name": "old", "version": "01.2.03beta.01", "dependencies": ["a", "@s/b@^1", "c >=2", 7],
        "optionalDependencies": "d, e@1", "scripts": {"test": "true"},
    });
    sandbox.write("old-9.0.0/binding.gyp", "{}");
    tarball(&sandbox, "old-9.0.0", &package, "");
    let run = publish(&sandbox, &["dist", "--base-url", ADDRESS]).succeeds();
    run.says("is read as `1.2.3-beta.1`").says("`7` is left out").says("name has the version `9.0.0`");

    let entry = &document(&sandbox, "old")["versions"]["1.2.3-beta.1"];
    assert_eq!(entry["dependencies"], json!({"a": "", "@s/b": "^1", "c": ">=2"}));
    assert_eq!(entry["optionalDependencies"], json!({"d": "", "e": "1"}));
    assert_eq!(entry["scripts"], json!({"test": "true", "install": "node-gyp rebuild"}));
    assert_eq!(entry["hasInstallScript"], true);
}

#[test]
fn a_tarball_is_taken_if_npm_could_install_it() {
    let sandbox = Sandbox::new();
    let package = json!({"name": "a", "version": "1.0.0", "dependencies": {"b": "workspace:*"}});
    sandbox.write("package/package.json", package.to_string());
    sandbox.write("NOTICE", "");
    sandbox.shell("tar czf flat.tgz -C package package.json; tar czf download.tar.gz NOTICE package").succeeds();

    publish(&sandbox, &["flat.tgz"]).exits(2).says("no top folder");
    let run = publish(&sandbox, &["download.tar.gz", "--base-url", ADDRESS]).succeeds();
    run.says("`NOTICE` lies outside the top folder").says("leads into a workspace");
    assert_eq!(sandbox.read("public/npm/a/-/a-1.0.0.tgz"), sandbox.read("download.tar.gz"));

    // To npm, `./` is a folder like any other.
    sandbox.shell("tar czf deep.tgz ./package; tar czf dot.tgz -C package .").succeeds();
    sandbox.jib(&["info", "deep.tgz"]).exits(2).says("`./` before the top folder");
    sandbox.jib(&["info", "dot.tgz"]).succeeds();

    tarball(&sandbox, "huge", &json!({"name": "a", "version": "9007199254740992.0.0"}), "");
    publish(&sandbox, &["dist"]).exits(2).says("npm cannot read the version");
}

#[test]
fn an_author_s_address_and_the_repository_s_page_are_kept() {
    let sandbox = Sandbox::new();
    let authors = [json!("Zoë <z@a.test> (https://a.test)"), json!({"name": "Zoë", "email": "z@a.test"})];
    let repositories = [json!("acme/tool"), json!({"url": "git+ssh://git@github.com/acme/tool.git"})];
    for (author, repository) in authors.iter().zip(repositories) {
        let package = json!({"name": "a", "version": "1.0.0", "author": author, "repository": repository});
        sandbox.write("package.json", package.to_string());
        let read = sandbox.jib(&["info", "--json", "package.json"]).succeeds().json().remove(0);
        assert_eq!([&read["Author"], &read["Author-Email"]], ["Zoë", "z@a.test"]);
        assert_eq!(read["Repository"], "https://github.com/acme/tool");
    }
}

fn release(version: &str, details: Value) -> Release {
    Release { name: "a".into(), version: version.into(), details: Details::from_stored(details), ..Release::default() }
}

#[test]
fn needs_name_the_real_package_and_say_which_npm_cannot_do_without() {
    let manifest = json!({
        "dependencies": {"alias": "npm:@s/real@^2", "git": "acme/tool#main", "inside": "1", "both": "2", "maybe": "1"},
        "peerDependencies": {"both": "1", "host": "3", "extra": "4"},
        "peerDependenciesMeta": {"extra": {"optional": true}},
        "optionalDependencies": {"maybe": "5"}, "bundleDependencies": ["inside"], "devDependencies": {"test": "1"},
    });
    let release = release("1.0.0", json!({"manifest": manifest}));
    let needs = Npm.needs(&release).unwrap();
    let told: Vec<_> = needs.iter().map(|need| (&*need.written, need.role, need.condition.as_deref())).collect();
    let expected = [
        ("@s/real@^2", Role::Run, Some("under the alias alias")),
        ("git@acme/tool#main", Role::Run, None),
        ("both@2", Role::Run, None),
        ("both@1", Role::Run, Some("as a peer")),
        ("host@3", Role::Run, Some("as a peer")),
        ("extra@4", Role::Suggested, Some("as a peer")),
        ("maybe@5", Role::Optional, None),
    ];
    assert_eq!(told, expected);
    assert_eq!(needs[1].source, Source::Elsewhere("acme/tool#main".into()));

    let required = Npm.required_needs(&release, "", None).unwrap();
    let required: Vec<_> = required.iter().map(|need| (&*need.name, &*need.range)).collect();
    assert_eq!(required, [("@s/real", "^2"), ("git", ""), ("both", "2"), ("host", "3")]);
}

#[test]
fn latest_is_chosen_first_and_a_yanked_version_last() {
    let releases = [
        release("1.0.0", json!({})),
        release("1.1.0", json!({})),
        Release { yanked: Some(String::new()), ..release("1.2.0", json!({})) },
        release("1.3.0", json!({"tag": "next"})),
        release("2.0.0-rc.1", json!({})),
    ];
    let choices = |range: &str, releases: &[Release]| {
        Npm.choices(&Need { range: range.into(), ..Need::default() }, &Vec::from_iter(releases))
    };
    assert_eq!(choices("^1", &releases), [1, 3, 0, 2]);
    assert_eq!(choices("latest", &releases), [1]);
    assert_eq!(choices("next", &releases), [3]);
    assert_eq!(choices("*", &releases[4..]), [0]);
    assert!(choices(">=1", &releases[4..]).is_empty());
}

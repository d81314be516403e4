//! `Cargo.toml`, `.crate` files, and the index under `cargo/`.

use jibyard_ecosystems::{Ecosystem, Reader, Release, Source, cargo::Cargo};
use serde_json::{Value, json};

use crate::{
    npm::read_however_saved,
    publish::{publish, tree, verify},
    retention::jib,
    semver::OneFile,
    support::Sandbox,
};

const ADDRESS: &str = "https://packages.test/a";
const CRATES_IO: &str = "https://github.com/rust-lang/crates.io-index";

/// Makes a `.crate` file in `dist`, with `more` in its manifest and `code` as its library, and gives its path.
pub(crate) fn crate_file(sandbox: &Sandbox, name: &str, version: &str, more: &str, code: &str) -> String {
    let top = format!("{name}-{version}");
    let manifest = format!("[package]\nname = '{name}'\nversion = '{version}'\nedition = '2021'\n{more}");
    sandbox.write(format!("{top}/Cargo.toml"), manifest);
    sandbox.write(format!("{top}/src/lib.rs"), code);
    sandbox.shell(&format!("mkdir -p dist; tar czf dist/{top}.crate {top}")).succeeds();
    format!("dist/{top}.crate")
}

fn only_line(sandbox: &Sandbox, path: &str) -> Value {
    serde_json::from_slice(&sandbox.read(format!("public/cargo/{path}"))).unwrap()
}

#[test]
fn cargo_toml_becomes_metadata() {
    let manifest = "[package]\nname = 'a_b'\nversion = '1.2.3+c.4'\ndescription = '''Café\nau lait'''\n\
        [dependencies]\nc = '0.0.3'\nd = { version = '>=1.2, <1.5', package = 'e_f' }\ng = { version = '1.*', optional = true }\n\
        [build-dependencies]\nh = '=1.2'\n[dev-dependencies]\ni = '1'\n";
    let read = read_however_saved("Cargo.toml", manifest);
    assert_eq!([&read["Name"], &read["Upstream-Name"], &read["Description"]], ["a-b", "a_b", "Café\nau lait"]);
    assert_eq!([&read["Version"], &read["Upstream-Version"]], ["1.2.3", "1.2.3+c.4"]);
    assert_eq!(read["Depends"], json!(["rs-c [0.0.3 0.0.4-)", "rs-e-f [1.2.0 1.5.0-)"]));
    assert_eq!([&read["Build-Depends"][0], &read["Suggests"][0]], ["rs-h ~1.2.0", "rs-g ^1.0.0"]);
}

#[test]
fn members_inherit_from_a_workspace_that_is_no_package() {
    let sandbox = Sandbox::new();
    sandbox.write("w/Cargo.toml", "[workspace]\npackage.version = '2.0.0'\ndependencies.b = '1.5'\n");
    let member = "[package]\nname = 'a'\nversion.workspace = true\n";
    sandbox.write("w/crates/a/Cargo.toml", format!("{member}[dependencies]\nb.workspace = true\n"));
    let read = sandbox.jib(&["info", "--json", "w/crates/a"]).succeeds().json().remove(0);
    assert_eq!([&read["Version"], &read["Depends"][0]], ["2.0.0", "rs-b ^1.5.0"]);
    publish(&sandbox, &["w", "--base-url", ADDRESS]).succeeds();
    assert!(sandbox.path("public/pool/a/rs-a-2.0.0-local.jib").exists() && !sandbox.path("public/cargo").exists());

    sandbox.jib(&["info", "w/Cargo.toml"]).exits(2).says("no `[package]`");
    sandbox.write("w/crates/a/Cargo.toml", format!("{member}license.workspace = true\n"));
    sandbox.jib(&["info", "w/crates/a"]).exits(2).says("`license` is to come from the workspace");
    sandbox.write("w/crates/a/Cargo.toml", format!("{member}license = \n"));
    sandbox.jib(&["info", "w/crates/a"]).exits(2).says("Cargo.toml:4: this is not TOML");
}

#[test]
fn a_line_of_the_index_says_all_that_cargo_needs() {
    let sandbox = Sandbox::new();
    let more = format!(
        "links = 'z'\nrust-version = '1.70'\n[features]\nold = []\nnew = ['dep:b']\n\
         [dependencies]\nb = {{ version = '1', package = 'c', optional = true, registry-index = 'sparse+https://other.test/' }}\n\
         [target.'cfg(unix)'.build-dependencies]\n\
         d = {{ version = '2', default-features = false, features = ['f'], registry-index = 'sparse+{ADDRESS}/cargo/' }}\n\
         [dev-dependencies]\ne = {{ path = '../e' }}\n"
    );
    let file = crate_file(&sandbox, "Abc", "1.0.0+z.1", &more, "");
    publish(&sandbox, &[&file]).succeeds().says("cargo cannot install from this archive");
    jib(&sandbox, &["config", &format!("base-url={ADDRESS}")]).succeeds();
    let hash = jibyard_meta::Digest::of(&sandbox.read(&file));
    let expected = json!({
        "name": "Abc", "vers": "1.0.0+z.1", "cksum": hash.to_string(), "yanked": false, "links": "z",
        "rust_version": "1.70", "features": {"old": []}, "features2": {"new": ["dep:b"]}, "v": 2,
        "deps": [
            {"name": "b", "package": "c", "req": "1", "features": [], "optional": true, "default_features": true,
             "target": null, "kind": "normal", "registry": "sparse+https://other.test/"},
            {"name": "d", "req": "2", "features": ["f"], "optional": false, "default_features": false,
             "target": "cfg(unix)", "kind": "build"},
        ],
    });
    assert_eq!(only_line(&sandbox, "3/a/abc"), expected);
    assert_eq!(only_line(&sandbox, "config.json")["dl"], format!("{ADDRESS}/pool/cargo/{{sha256-checksum}}.crate"));
    assert_eq!(sandbox.read(format!("public/pool/cargo/{hash}.crate")), sandbox.read(&file));
    publish(&sandbox, &[&crate_file(&sandbox, "aBC", "1.0.0+z.2", "", "")]).exits(2).says("already published");
}

#[test]
fn a_dependency_comes_from_the_archive_once_that_has_held_a_version_that_fits() {
    let sandbox = Sandbox::new();
    let add = |name, version, more| {
        publish(&sandbox, &[&crate_file(&sandbox, name, version, more, ""), "--base-url", ADDRESS]).succeeds()
    };
    let registry = || only_line(&sandbox, "1/a")["deps"][0]["registry"].clone();
    add("a", "1.0.0", "[dependencies]\nb = '1'\n");
    add("b", "2.0.0", "");
    add("b", "1.1.0-rc.1", "");
    assert_eq!(registry(), CRATES_IO);
    add("b", "1.0.0", "").says("`a` (1.0.0) now takes `b` from this archive").says("`Cargo.lock`");
    jib(&sandbox, &["yank", "rs-b == 1.0.0"]).succeeds();
    assert_eq!(registry(), Value::Null);
    jib(&sandbox, &["remove", "rs-b == 1.0.0"]).succeeds();
    assert_eq!(registry(), Value::Null);

    let asked = jib(&sandbox, &["config", "public-names=rs-b*"]).succeeds();
    asked.says("`a` (1.0.0) now takes `b` from crates.io").says("`Cargo.lock`");
    assert_eq!(registry(), CRATES_IO);
    verify(&sandbox);
    jib(&sandbox, &["remove", "rs-a >= 1", "rs-b >= 1"]).succeeds();
    assert!(!tree(&sandbox, "public").keys().any(|path| path.starts_with("cargo/")));
}

#[test]
fn a_new_address_that_strands_a_dependency_is_warned_of() {
    let sandbox = Sandbox::new();
    let more = format!("[dependencies]\nb = {{ version = '1', registry-index = 'sparse+{ADDRESS}/cargo/' }}\n");
    publish(&sandbox, &[&crate_file(&sandbox, "a", "1.0.0", &more, ""), "--base-url", ADDRESS]).succeeds();
    let moved = jib(&sandbox, &["config", "base-url=https://moved.test"]).succeeds();
    moved.says(&format!("now takes `b` from `sparse+{ADDRESS}/cargo/`, and no longer from this archive"));
}

#[test]
fn a_crate_whose_line_cargo_could_not_read_is_refused() {
    let sandbox = Sandbox::new();
    for (more, cause) in [
        ("[dependencies]\nb = '>= 0.2 < 0.4'", "requirement `>= 0.2 < 0.4`, which cargo cannot parse"),
        ("[dev-dependencies]\nb = '1 || 2'", "which cargo cannot parse"),
        ("[target.'cfg(unix'.dependencies]\nb = '1'", "the target `cfg(unix`"),
        ("[features]\nf = ['dep:b']", "the feature `f` lists `dep:b`"),
        ("rust-version = '^1.70'", "`rust-version`"),
    ] {
        publish(&sandbox, &[&crate_file(&sandbox, "a", "1.0.0", more, "")]).exits(2).says(cause);
    }
}

#[test]
fn a_crate_is_known_under_any_name_and_needs_its_own_top_folder() {
    let sandbox = Sandbox::new();
    crate_file(&sandbox, "a", "1.0.0", "", "");
    sandbox.shell("cp -r a-1.0.0 other; tar czf top.crate other; touch x; tar czf more.crate a-1.0.0 x").succeeds();
    publish(&sandbox, &["top.crate"]).exits(2).says("all in `a-1.0.0`, and its top folder is `other`");
    publish(&sandbox, &["more.crate"]).exits(2).says("it also holds `x`");
    sandbox.shell("tar czf dot.crate ./a-1.0.0").succeeds();
    publish(&sandbox, &["dot.crate"]).exits(2).says("its paths start with `./`");

    sandbox.shell("mv dist/a-1.0.0.crate a-2.0.0.tar.gz").succeeds();
    publish(&sandbox, &["a-2.0.0.tar.gz"]).succeeds().says("name has the version `2.0.0`");
    assert_eq!(only_line(&sandbox, "1/a")["vers"], "1.0.0");
}

#[test]
fn authors_are_parted_from_their_addresses_and_links_are_kept() {
    let sandbox = Sandbox::new();
    let more =
        "authors = ['A <a@a.test>', 'B']\nrepository = 'https://a.test/git'\ndocumentation = 'https://a.test/doc'";
    let file = crate_file(&sandbox, "a", "1.0.0", more, "");
    let read = sandbox.jib(&["info", "--json", &file]).succeeds().json().remove(0);
    assert_eq!([&read["Author"], &read["Author-Email"]], [&json!(["A", "B"]), &json!("a@a.test")]);
    assert_eq!([&read["Repository"], &read["Documentation"]], ["https://a.test/git", "https://a.test/doc"]);
}

/// The crate `b`, with `more` in its manifest.
pub(crate) fn release(version: &str, more: &str) -> Release {
    let manifest = OneFile(format!("[package]\nname = 'b'\nversion = '{version}'\n{more}"));
    let details = Cargo.read_manifest(&manifest, "Cargo.toml").unwrap().details;
    Release { name: "b".into(), version: version.into(), details, ..Release::default() }
}

#[test]
fn needs_say_when_they_apply_and_where_cargo_looks() {
    let more = format!(
        "[features]\ntls = ['dep:ssl']\n[dependencies]\nssl = {{ version = '1', package = 'real', optional = true }}\n\
         [target.'cfg(unix)'.dependencies]\nown = {{ version = '2', registry-index = 'sparse+{ADDRESS}/cargo/' }}\n\
         [dev-dependencies]\ntester = '1'\n"
    );
    let needs = Cargo.needs(&release("1.0.0", &more)).unwrap();
    let told: Vec<_> = needs.iter().map(|need| (&*need.written, need.condition.as_deref(), &need.source)).collect();
    let expected = [
        ("real 1", Some("with the feature tls, renamed to ssl"), &Source::PublicUnlessHeld),
        ("own 2", Some("on cfg(unix)"), &Source::Archive(ADDRESS.into())),
    ];
    assert_eq!(told, expected);
}

#[test]
fn a_version_without_the_feature_is_no_choice_and_compatible_versions_share_a_slot() {
    let dependent = release("1.0.0", "[dependencies]\nb = { version = '1', features = ['f'] }");
    let need = Cargo.needs(&dependent).unwrap().remove(0);
    let releases =
        [release("1.0.0", "[features]\nf = []"), release("1.1.0", ""), release("2.0.0", "[features]\nf = []")];
    assert_eq!(Cargo.choices(&need, &releases.each_ref()), [0]);

    let shares_slot = |a: &str, b: &str| Cargo.slots(&release(a, "")) == Cargo.slots(&release(b, ""));
    assert!(shares_slot("1.0.0", "1.9.0") && shares_slot("0.2.0", "0.2.9"));
    assert!(!shares_slot("1.0.0", "2.0.0") && !shares_slot("0.1.0", "0.2.0") && !shares_slot("0.0.1", "0.0.2"));
}

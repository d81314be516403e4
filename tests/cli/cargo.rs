//! `Cargo.toml`, `.crate` files, and the index under `cargo/`.

use serde_json::{Value, json};

use crate::{
    npm::read_however_saved,
    publish::{publish, tree, verify},
    retention::jib,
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
fn a_dependency_comes_from_the_archive_while_that_holds_a_version_that_fits() {
    let sandbox = Sandbox::new();
    let add = |name, version, more| {
        publish(&sandbox, &[&crate_file(&sandbox, name, version, more, ""), "--base-url", ADDRESS]).succeeds();
    };
    let registry = || only_line(&sandbox, "1/a")["deps"][0]["registry"].clone();
    add("a", "1.0.0", "[dependencies]\nb = '1'\n");
    add("b", "2.0.0", "");
    add("b", "1.1.0-rc.1", "");
    assert_eq!(registry(), CRATES_IO);
    add("b", "1.0.0", "");
    jib(&sandbox, &["yank", "rs-b == 1.0.0"]).succeeds();
    assert_eq!(registry(), Value::Null);
    jib(&sandbox, &["remove", "rs-b == 1.0.0"]).succeeds();
    assert_eq!(registry(), CRATES_IO);
    verify(&sandbox);
    jib(&sandbox, &["remove", "rs-a >= 1", "rs-b >= 1"]).succeeds();
    assert!(!tree(&sandbox, "public").keys().any(|path| path.starts_with("cargo/")));
}

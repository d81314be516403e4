//! Archives that are never written again. Their signatures last for 900 years.
//!
//! `archive` has two generations of catalog format 1. `archive-newer` has only a signed head of format 999.
//! `archive-native` has a release of each ecosystem, a template of its own and a site. Its key comes from a fixed seed,
//! so that a test can publish to a copy. `archive-used` has seen a yank, a removal, a rotation, rules for authorities
//! and `gc`, and its records take two levels. `archive-used-extended` holds what a later version might write over it.

use serde_json::{Value, json};
use ssh_key::{LineEnding, PrivateKey, private::Ed25519Keypair};

use super::{jib, thawed};
use crate::{cargo::crate_file, publish::column, support::Sandbox};

const ARCHIVE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/archive");
const FINGERPRINT: &str = "sha256:2e4c3680262600d8014cfa04b14416a560eec4855fb2294e807fe2e75a995362";
pub(super) const USED_FINGERPRINT: &str = "sha256:96ab94302fb68b9c5bb025cb14fca0dbf3588d3eddd7f6299d5464481544a402";

#[test]
fn a_format_1_archive_verifies() {
    Sandbox::new().jib(&["verify", ARCHIVE, "--trust", FINGERPRINT]).succeeds();
}

#[test]
fn a_format_1_archive_answers() {
    let sandbox = Sandbox::new();
    for (term, expected) in [("author=kane", "Foo-Bar"), ("language=c++", "tally"), ("counts", "tally")] {
        let run = sandbox.jib(&["search", term, "--repo", ARCHIVE, "--json"]).succeeds();
        assert_eq!(column(&run.json(), "Name"), [expected]);
    }
    assert_eq!(sandbox.jib(&["show", "tally", "--readme", "--repo", ARCHIVE]).succeeds().stdout, "Counts things.\n");
}

#[test]
fn a_newer_catalog_format_is_refused() {
    let newer = format!("{ARCHIVE}-newer");
    for args in [&["search", "--repo", &newer][..], &["verify", &newer]] {
        Sandbox::new().jib(args).exits(2).says("catalog format 999").says("upgrade jib");
    }
}

#[test]
fn an_archive_of_releases_is_extended_and_rebuilt_from_what_it_stores() {
    let sandbox = Sandbox::new();
    sandbox.shell(&format!("cp -R '{ARCHIVE}-native' public")).succeeds();
    let key = PrivateKey::from(Ed25519Keypair::from_seed(&[7; 32]));
    key.write_openssh_file(sandbox.path("key"), LineEnding::LF).unwrap();
    let publish = |args: &[&str]| {
        sandbox.jib(&[&["publish", "--repo", "public", "--key", "key"], args].concat()).succeeds();
        sandbox.jib(&["verify", "public"]).succeeds();
    };
    let text = |path: &str| String::from_utf8(sandbox.read(format!("public/{path}"))).unwrap();
    let json = |path: &str| serde_json::from_str::<Value>(&text(path)).unwrap();
    sandbox.jib(&["verify", "public"]).succeeds();
    assert_eq!(json("site/search/directory.json")["format"], 1);

    // The frozen crate `mast` needs `rope`, which only the output's state remembers.
    assert_ne!(json("cargo/ma/st/mast")["deps"][0]["registry"], Value::Null);
    publish(&[&crate_file(&sandbox, "rope", "1.0.0", "", "")]);
    assert_eq!(json("cargo/ma/st/mast")["deps"][0]["registry"], Value::Null);
    assert!(text("site/package/rs-rope.html").contains("rs-mast"));
    let found = sandbox.shell("cat public/site/search/names*.gz | gzip -d").succeeds().stdout;
    assert!(["rope", "mast", "@rig/sail"].iter().all(|name| found.contains(name)), "{found}");

    // These indexes are now made from the stored details alone.
    sandbox.shell("cd public; rm -r npm cargo simple cpan/modules site").succeeds();
    publish(&["--repair"]);
    publish(&["--base-url", "https://moved.test"]);
    let sail = &json("npm/@rig/sail/index.html")["versions"]["1.0.0"];
    assert_eq!(sail["dependencies"], json!({"cloth": "^2"}));
    assert_eq!(sail["dist"]["tarball"], "https://moved.test/npm/@rig/sail/-/sail-1.0.0.tgz");
    assert!(sail["dist"]["integrity"].as_str().unwrap().starts_with("sha512-"));
    assert_eq!(json("cargo/ma/st/mast")["features"], json!({"tall": []}));
    assert!(text("simple/keel/index.html").contains("data-requires-python=\"&gt;=3.8\""));
    let modules = sandbox.shell("gzip -dc public/cpan/modules/02packages.details.txt.gz").succeeds().stdout;
    assert!(modules.lines().any(|line| line.split_whitespace().take(2).eq(["Rig::Boom", "1.10"])), "{modules}");
    assert!(text("404.html").contains("Lost at sea"));
}

#[test]
fn a_used_archive_keeps_its_history_and_its_rules() {
    let sandbox = thawed();
    let jib = |line: &str| jib(&sandbox, &format!("{line} --repo archive-used"));
    sandbox.jib(&["verify", "archive-used", "--trust", &format!("{USED_FINGERPRINT}@2")]).succeeds();
    assert_eq!(
        column(&jib("log --json").succeeds().json(), "Action"),
        ["config", "key rotate", "remove", "yank", "publish"]
    );
    assert_eq!(column(&jib("search yanked: --json").succeeds().json(), "Yanked"), ["Leaks"]);
    assert_eq!(column(&jib("resolve socket==3 --json").succeeds().json(), "Name"), ["net"]);
    assert_eq!(jib("show long --readme").succeeds().stdout, "A long text is an object of its own.\n".repeat(80));
    sandbox.package("old", "Name: old\nVersion: 1\n");
    jib("publish old").exits(2).says("different content");
    sandbox.package("nettle", "Name: nettle\nVersion: 1\n");
    jib("publish nettle").exits(2).says("example+crew");
    sandbox.package("nettle", "Name: nettle\nVersion: 1\nAuthority: example+crew\n");
    jib("publish nettle").succeeds();
    sandbox.jib(&["mirror", "archive-used", "copy"]).succeeds();
    sandbox.jib(&["verify", "copy", "--trust", USED_FINGERPRINT]).succeeds();
}

#[test]
fn the_journal_of_an_unfinished_change_is_followed() {
    let (sandbox, stray) = (thawed(), "archive-used/pool/h/half-1-local.jib");
    sandbox.write("archive-used/.pending", sandbox.read("state/pending.json"));
    sandbox.write("archive-used/dists/index.gz", "half written");
    sandbox.write(stray, "never committed");
    jib(&sandbox, "yank app --repo archive-used").succeeds();
    assert!(!sandbox.path(stray).exists() && !sandbox.path("archive-used/.pending").exists());
    jib(&sandbox, "verify archive-used").succeeds();
}

#[test]
fn a_lock_leaves_its_name_to_the_system() {
    let run = jib(&thawed(), "resolve --locked --lock state/system.lock --repo archive --json").succeeds();
    assert_eq!(column(&run.json(), "Name"), ["tally"]);
}

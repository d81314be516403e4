//! `jib key new` and `jib key show`.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::support::{Run, Sandbox};

fn shown(run: Run) -> Vec<String> {
    run.succeeds().json().iter().map(|key| key["Path"].as_str().unwrap().rsplit('/').next().unwrap().into()).collect()
}

#[test]
fn a_new_key_goes_to_the_keyring_and_is_private() {
    let sandbox = Sandbox::new();
    let made = sandbox.jib(&["key", "new"]).succeeds().says("home/keys/publish");
    let mode = |path| fs::metadata(sandbox.path(path)).unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("home/keys"), mode("home/keys/publish")), (0o700, 0o600));
    assert!(made.stdout.starts_with("ssh-ed25519 AAAA"), "{made:?}");
    assert_eq!(sandbox.jib(&["key", "show"]).succeeds().stdout, made.stdout);
}

#[test]
fn a_new_key_never_replaces_an_old_one() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["key", "new", "mine"]).succeeds();
    let before = sandbox.read("mine");
    for flag in ["--", "--key"] {
        sandbox.jib(&["key", "new", flag, "mine"]).exits(2).says("`mine` already exists");
    }
    assert_eq!(sandbox.read("mine"), before);
}

#[test]
fn without_jib_home_keys_go_under_the_users_home() {
    let sandbox = Sandbox::new();
    let run = Run::of(sandbox.jib_command(&["key", "new", "--json"]).env("JIB_HOME", "")).succeeds();
    let data = if cfg!(target_os = "macos") { "user/Library/Application Support" } else { "user/.local/share" };
    assert_eq!(run.json()[0]["Path"], sandbox.path(data).join("jib/keys/publish").to_str().unwrap());
}

#[test]
fn show_prefers_its_arguments_then_the_variable_then_the_keyring() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["key", "show"]).exits(1).says("hint: make one with `jib key new`");
    for path in ["a", "b", "home/keys/root", "home/keys/publish", "home/keys/retired/old"] {
        sandbox.jib(&["key", "new", path]).succeeds();
    }
    let show = |args: &[&str], variable| {
        shown(Run::of(sandbox.jib_command(&["key", "show", "--json"]).args(args).env("JIB_KEY", variable)))
    };
    assert_eq!(show(&["a.pub"], "b"), ["a.pub"]);
    assert_eq!(show(&["--key", "a", "--key", "home/keys/root"], "b"), ["a", "root"]);
    assert_eq!(show(&[], "b"), ["b"]);
    assert_eq!(show(&[], ""), ["publish", "root", "old"]);
}

#[test]
fn a_script_must_give_the_passphrase_in_the_environment() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["key", "new", "k", "--passphrase"]).exits(2).says("hint: set JIB_PASSPHRASE");
    assert!(!sandbox.path("k").exists());
    Run::of(sandbox.jib_command(&["key", "new", "k", "--passphrase"]).env("JIB_PASSPHRASE", "open sesame")).succeeds();
    assert!(jibyard_signer::SigningKey::load(sandbox.path("k"), &|| Ok("wrong".into())).is_err());
    assert_eq!(shown(sandbox.jib(&["key", "show", "k", "--json"])), ["k"]);
}

#[test]
fn a_secret_given_in_place_of_its_path_is_not_echoed() {
    let sandbox = Sandbox::new();
    sandbox.jib(&["key", "new", "k"]).succeeds();
    let secret = String::from_utf8(sandbox.read("k")).unwrap();
    let run =
        Run::of(sandbox.jib_command(&["key", "show"]).env("JIB_KEY", &secret)).exits(2).says("not the key itself");
    assert!(secret.lines().all(|line| !run.stderr.contains(line)), "{run:?}");
}

#[test]
#[ignore = "needs ssh-keygen"]
fn ssh_keygen_agrees_on_the_key_its_comment_and_its_fingerprint() {
    let sandbox = Sandbox::new();
    let made = sandbox.jib(&["key", "new", "k", "--comment", "release team", "--json"]).succeeds().json().remove(0);
    let (key, fingerprint) = (made["Key"].as_str().unwrap(), made["Fingerprint"].as_str().unwrap());
    let theirs = sandbox.shell("ssh-keygen -y -f k; ssh-keygen -l -f k.pub").succeeds().stdout;
    assert_eq!(theirs, format!("{key} release team\n256 {fingerprint} release team (ED25519)\n"));
}

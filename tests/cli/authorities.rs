//! The `authorities` and `names` settings.

use crate::{
    support::{Run, Sandbox},
    trust::publish,
};

/// An archive in which `cpan+KANE` is tied to the key `kane`, and owns `p5-Acme-*`.
fn guarded() -> Sandbox {
    let sandbox = Sandbox::new();
    publish(&sandbox, "alpha", &[]).succeeds();
    sandbox.jib(&["key", "new", "kane"]).succeeds();
    config(&sandbox, &["authorities.cpan+KANE=kane.pub", "names.p5-Acme-*=cpan+KANE"]).succeeds();
    sandbox
}

fn config(sandbox: &Sandbox, words: &[&str]) -> Run {
    sandbox.jib(&[&["config", "--repo", "public"], words].concat())
}

fn offer(sandbox: &Sandbox, meta: &str, args: &[&str]) -> Run {
    sandbox.package("offer", &format!("Version: 1\n{meta}\n"));
    sandbox.jib(&[&["publish", "offer", "--repo", "public"], args].concat())
}

#[test]
fn an_authority_needs_a_maintainers_signature_in_any_spelling() {
    let sandbox = guarded();
    for spelling in ["Authority: cpan+KANE", "authority: CPAN:kane"] {
        offer(&sandbox, &format!("Name: a\n{spelling}"), &[]).exits(2).says("needs a maintainer's signature");
    }
    offer(&sandbox, "Name: a", &["--authority", "cpan:Kane"]).exits(2).says("needs a maintainer's signature");
    sandbox.package("a", "Name: a\nVersion: 1\nAuthority: cpan:kane\n");
    sandbox.jib(&["pack", "a", "--out", "forged"]).succeeds();
    sandbox.jib(&["publish", "forged", "--repo", "public"]).exits(2).says("is signed by SHA256:");
    sandbox.jib(&["pack", "a", "--out", "signed", "--key", "kane"]).succeeds();
    let run = sandbox.jib(&["publish", "forged", "signed", "--repo", "public", "--skip-invalid", "--json"]).succeeds();
    assert_eq!(["Added", "Skipped"].map(|key| run.json()[0][key].as_array().unwrap().len()), [1, 1]);
}

#[test]
fn a_folder_is_signed_with_the_maintainers_key_at_hand() {
    let sandbox = guarded();
    offer(&sandbox, "Name: a\nAuthority: cpan+KANE", &["--key", "home/keys/publish", "--key", "kane"]).succeeds();
    std::fs::rename(sandbox.path("kane"), sandbox.path("home/keys/kane")).unwrap();
    offer(&sandbox, "Prefix: p5\nName: Acme-B\nAuthority: cpan+KANE", &[]).succeeds();
}

#[test]
fn nobody_else_publishes_or_provides_a_bound_name() {
    let sandbox = guarded();
    offer(&sandbox, "Prefix: P5\nName: ACME-x", &[]).exits(2).says("may not publish `P5-ACME-x`");
    offer(&sandbox, "Name: b\nProvides: [{p5-acme-y: 1}]", &[]).exits(2).says("may not provide `p5-acme-y`");
    offer(&sandbox, "Name: p5-Acme", &[]).succeeds();
    config(&sandbox, &["names.p5-acme-free-*=local"]).succeeds().says("any package may claim");
    offer(&sandbox, "Name: p5-Acme-Free-Z", &[]).succeeds();
    offer(&sandbox, "Name: p5\nAuthority: Acme-Free-Z", &[]).exits(2).says("may not provide");
    config(&sandbox, &["names.P5-ACME-*="]).succeeds();
    offer(&sandbox, "Name: p5-Acme-x", &[]).succeeds();
}

#[test]
fn a_config_file_names_keys_by_line_or_by_a_path_from_its_folder() {
    let sandbox = guarded();
    sandbox.jib(&["key", "new", "etc/ann"]).succeeds();
    let line = String::from_utf8(sandbox.read("kane.pub")).unwrap();
    sandbox.write(
        "etc/jib.yaml",
        format!("authorities:\n  gh:a_b:\n    - ann.pub\n    - {line}names:\n  'x*': [gh+a_b]\n"),
    );
    config(&sandbox, &["--config", "etc/jib.yaml"]).succeeds();
    assert_eq!(config(&sandbox, &["authorities.GH:A_B"]).succeeds().stdout.matches("ssh-ed25519 ").count(), 2);
    assert_eq!(config(&sandbox, &["authorities.cpan+KANE"]).succeeds().stdout, "");
    offer(&sandbox, "Name: xy", &[]).exits(2).says("reserved for: gh+a_b");

    config(&sandbox, &["authorities.a=missing.pub"]).exits(2).says("missing.pub");
    let secret = String::from_utf8(sandbox.read("kane")).unwrap();
    let run = config(&sandbox, &[&format!("authorities.a={secret}")]).exits(2).says("public keys only");
    assert!(!run.stderr.contains("BEGIN"));
}

#[test]
fn provides_cannot_claim_a_name_with_its_authority() {
    let sandbox = guarded();
    offer(&sandbox, "Name: b\nProvides: [Alpha-LOCAL]", &[]).exits(2).says("stands for the package `Alpha`");
    sandbox.package("c", "Name: c-d\nVersion: 1\nAuthority: gh+e-f\n");
    offer(&sandbox, "Name: b\nProvides: [c-d-gh+e-f]", &["c"]).exits(2).says("stands for the package `c-d`");
    offer(&sandbox, "Name: b\nProvides: [alpha-doc]", &[]).succeeds();
}

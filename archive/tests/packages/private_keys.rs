//! Private keys stay out of packages.

use std::fs;

use jibyard_archive::PackOptions;
use jibyard_signer::SigningKey;

use crate::support::*;

fn key_file(key: &SigningKey, passphrase: Option<&str>) -> String {
    let folder = tempfile::tempdir().unwrap();
    key.save(folder.path().join("key"), passphrase).unwrap();
    fs::read_to_string(folder.path().join("key")).unwrap()
}

fn armored(label: &str) -> String {
    format!("-----BEGIN {label}-----\n{}-----END {label}-----\n", format!("{}\n", "Qk9h".repeat(16)).repeat(5))
}

fn allowing(glob: &str) -> PackOptions {
    options(|options| options.allow_private_keys = vec![glob.to_owned()])
}

#[test]
fn keys_are_known_by_content_whatever_their_name_or_wrapping() {
    let openssh = key_file(&key(), None);
    let labels = ["RSA PRIVATE KEY", "EC PRIVATE KEY", "PRIVATE KEY", "ENCRYPTED PRIVATE KEY", "PGP PRIVATE KEY BLOCK"];
    let wrapped = [
        openssh.replace('\n', "\r\n").into_bytes(),
        format!("{{\"private_key\": {openssh:?}}}").into_bytes(),
        format!("key: |\n  {}", openssh.replace('\n', "\n  ")).into_bytes(),
        format!("\u{feff}{openssh}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("PuTTY-User-Key-File-3: ssh-ed25519\nPrivate-Lines: 1\n{}\n", "Qk9h".repeat(12)).into_bytes(),
    ];
    for content in labels.map(|label| armored(label).into_bytes()).into_iter().chain(wrapped) {
        assert_refused(Source::with(&[]).write("notes.txt", content).pack(), "private key in `notes.txt`");
    }
}

#[test]
fn a_key_deep_in_a_large_file_is_found_across_read_boundaries() {
    let key = key_file(&key(), None);
    for before in [1, 20, 30, 200, 380] {
        let content = [&vec![b'\n'; (512 << 10) - before], key.as_bytes(), &[b'\n'; 1000]].concat();
        assert_refused(Source::with(&[]).write("dump", content).pack(), "private key in `dump`");
    }
}

#[test]
fn all_keys_are_named_at_once_the_control_folder_included() {
    let (source, key) = (Source::with(&[]), armored("PRIVATE KEY"));
    assert_refused(source.write("_jib/a", &key).write("b/c", &key).pack(), "`_jib/a`, `b/c`");
}

#[test]
fn mentions_of_keys_and_public_keys_are_packed() {
    let source = Source::with(&[]);
    source.write("parse.py", "START = '-----BEGIN RSA PRIVATE KEY-----'\nEND = '-----END RSA PRIVATE KEY-----'\n");
    source.write("manual", armored("PRIVATE KEY").replace("\n-----END", "\n...\n-----END"));
    source.write("cert.pem", armored("CERTIFICATE")).write("public.pem", armored("PUBLIC KEY"));
    assert_eq!(source.packed_paths(), ["cert.pem", "manual", "parse.py", "public.pem"]);
}

#[test]
fn a_glob_admits_only_the_keys_that_it_matches() {
    let source = Source::with(&[]);
    source.write("tests/keys/a.pem", key_file(&key(), None));
    for glob in ["tests/keys/*.pem", "tests/**", "*.pem", "./tests/keys/a.pem", "tests"] {
        assert!(source.pack_with(&allowing(glob), Some(&key())).is_ok(), "{glob}");
    }
    source.write("deploy", armored("PRIVATE KEY"));
    assert_refused(source.pack_with(&allowing("tests/**"), None), "private key in `deploy`\n");
    assert_refused(source.pack_with(&allowing("["), None), "cannot use `--allow-private-key`");
}

#[test]
fn no_glob_admits_the_signing_key() {
    let key = key();
    let plain = key_file(&key, None);
    for content in [key_file(&key, Some("secret")), format!("KEY = {plain:?}"), plain.replace('\n', "\r\n"), plain] {
        let source = Source::with(&[]);
        source.write("fixture", content);
        assert_refused(source.pack_with(&allowing("*"), Some(&key)), "`fixture` holds the signing key");
        let mut options = allowing("*");
        options.signing_keys.push(key.public().clone());
        assert_refused(source.pack_with(&options, None), "`fixture` holds the signing key");
    }
}

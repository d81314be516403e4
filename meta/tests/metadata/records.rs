//! Index lines and `.info` files, against frozen samples.

use std::{
    io::Write,
    process::{Command, Stdio},
};

use jibyard_meta::{Digest, Record};
use serde_json::Value;

use crate::{foo, read};

const META_INFO: &str = include_str!("../samples/META.info");
const LINE: &str = include_str!("../samples/record.jsonl").trim_ascii_end();
const INFO: &str = include_str!("../samples/record.info");

pub(crate) fn record(meta_info: &str) -> Record {
    let metadata = read(meta_info);
    let (location, published) = (metadata.pool_path(), "2026-01-02T03:04:05.0609Z".parse().unwrap());
    Record::new(metadata, location, 4096, Digest::of(b"file"), Digest::of(b"content"), published)
}

fn sample() -> Record {
    let mut record = record(META_INFO);
    record.signer = Some("SHA256:abc".into());
    record.yanked = Some("loses data: see \"Changes\"".into());
    record
}

#[test]
fn the_frozen_line_is_written_and_read() {
    assert_eq!(sample().to_line(), LINE);
    assert_eq!(Value::from(sample().to_fields()).to_string(), LINE);
    assert_eq!(Record::from_line(LINE).unwrap(), sample());
}

#[test]
fn the_frozen_info_file_is_written_and_read() {
    assert_eq!(sample().to_info(), INFO);
    assert_eq!(Record::from_info(INFO.as_bytes(), "record.info").unwrap(), sample());
}

#[test]
fn keys_that_a_later_version_adds_survive() {
    let line = LINE.replace(r#","Location""#, r#","Downloads":{"n":[1,true]},"Location""#);
    assert_eq!(Record::from_line(&line).unwrap().to_line(), line);
}

#[test]
fn a_name_is_found_without_parsing() {
    assert_eq!(Record::name_in_line(LINE), Some((Some("p5"), "Foo-Bar")));
    assert_eq!(Record::name_in_line(&record(&foo("X: {Prefix: a, Name: b}")).to_line()), Some((None, "foo")));
    assert_eq!(Record::name_in_line(&LINE[..60]), None);
}

#[test]
fn a_damaged_line_is_refused_by_name() {
    for (from, to, cause) in [
        ("pool/f/", "../", "Location: "),
        (":4096", ":-1", "`Size` holds the wrong kind of value"),
        (r#""Version":"1.10""#, r#""Version":1.10"#, "`Version` holds something other than text"),
        (r#""Authority":"cpan+KANE""#, r#""Authority":"../x""#, "Authority: "),
        (r#""SHA256":"#, r#""SHA1":"#, "`SHA256` is missing"),
        (r#"["p5-Foo","#, r#"["p5 |","#, "Depends: "),
    ] {
        let message = Record::from_line(&LINE.replace(from, to)).unwrap_err().to_string();
        assert!(message.starts_with(&format!("the record of Foo-Bar: {cause}")), "{message}");
    }
    assert!((0..LINE.len()).filter_map(|end| LINE.get(..end)).all(|start| Record::from_line(start).is_err()));
}

#[test]
#[ignore = "needs PyYAML"]
fn pyyaml_reads_an_info_file_as_the_same_record() {
    let awkward =
        r#"["1e3", "0o7", "No", "y", "=", "<<", "~", "1:20", "a: b", "a #b", "- a", " a", "é\u2028😀\t", ""]"#;
    let long = "k".repeat(1100);
    let record = record(&format!("{META_INFO}'on': {awkward}\n? {long}\n: {{? {long}: {awkward}, '<<': ~}}\n"));
    let mut python = Command::new("python3")
        .args(["-c", "import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin.buffer), sys.stdout)"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    python.stdin.take().unwrap().write_all(record.to_info().as_bytes()).unwrap();
    let read: Value = serde_json::from_slice(&python.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(read, Value::from(record.to_fields()));
}

#[test]
fn the_frozen_record_of_a_release_is_read() {
    let record = Record::from_line(include_str!("../samples/release.jsonl").trim_end()).unwrap();
    assert_eq!(record.metadata.identity().native_file(), Some("types-node-1.0.0.tgz"));
    assert_eq!(record.metadata.label(), "js-@types/node 1.0.0");
    assert_eq!(Record::from_info(record.to_info().as_bytes(), "release.info").unwrap(), record);
}

//! python-tuf, the reference implementation, as a client of our archives.

use crate::{
    support::Run,
    trust::{Hosted, TIMESTAMP, publish},
};

/// Updates python-tuf's view of the archive. It prints the `root` and `timestamp` versions and the catalog's `sha256`.
pub(crate) fn python_tuf(hosted: &Hosted) -> Run {
    let mut command = hosted.client.command("python3");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tuf_client.py")).arg(hosted.server.url());
    Run::of(command.arg(hosted.maintainer.path("public/trust/1.root.json")).arg("tuf"))
}

#[test]
#[ignore = "needs python3 with python-tuf"]
fn python_tuf_follows_an_archive_and_refuses_tampering() {
    let hosted = Hosted::new();
    let follow = |version: u64| {
        let found = python_tuf(&hosted).succeeds().json().remove(0);
        let path = format!("public/catalog/{}.catalog.json", found["sha256"].as_str().unwrap());
        assert_eq!(found["timestamp"], version);
        assert_eq!(hosted.client.read("tuf/catalog.json"), hosted.maintainer.read(&path));
        path
    };
    let first = follow(1);
    publish(&hosted.maintainer, "beta", &[]).succeeds();
    let second = follow(2);
    assert_ne!(first, second);

    let mut catalog = hosted.maintainer.read(&second);
    catalog[5] ^= 1;
    hosted.maintainer.write(&second, catalog);
    python_tuf(&hosted).exits(1).says("LengthOrHashMismatchError");
    let timestamp = String::from_utf8(hosted.maintainer.read(TIMESTAMP)).unwrap();
    hosted.maintainer.write(TIMESTAMP, timestamp.replace("\"version\":2", "\"version\":3"));
    python_tuf(&hosted).exits(1).says("UnsignedMetadataError");
}

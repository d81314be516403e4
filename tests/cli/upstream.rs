//! Tarballs that only their file names describe.

use jibyard_archive::UpstreamName;

use crate::support::{Run, Sandbox, server::Server};

fn tarball(sandbox: &Sandbox, name: &str, top: &str, files: &[(&str, &str)]) {
    for (path, text) in files {
        sandbox.write(format!("work/{top}/{path}"), text);
    }
    sandbox.shell(&format!("tar -caf {name} -C work {top} && rm -r work")).succeeds();
}

fn publish(sandbox: &Sandbox, source: &str) -> Run {
    sandbox.jib(&["publish", source, "--repo", "repo", "--without", "site"])
}

#[test]
fn usual_file_names_give_a_name_and_a_version() {
    let cases = [
        ("lua-5.4.6.tar.gz", "lua 5.4.6"),
        ("foo-v1.2.ZIP", "foo 1.2"),
        ("lua5.4_5.4.4.orig.tar.gz", "lua5.4 5.4.4"),
        ("libtasn1-6_4.19.0.orig.tar.gz", "libtasn1-6 4.19.0"),
        ("foo_1.0.orig-docs.tar.xz", "foo-docs 1.0"),
        ("zlib_1.2.13.dfsg.orig.tar.bz2", "zlib 1.2.13"),
        ("foo_2.0~git5+ds1.orig.tar.zst", "foo 2.0-git5"),
        ("font-100dpi-1.0.3.tgz", "font-100dpi 1.0.3"),
        ("gtk-3-3.24.1-src.tar", "gtk-3 3.24.1"),
        ("boost_1_84_0.tar.bz2", "boost 1.84.0"),
        ("foo-2.0rc1.txz", "foo 2.0-rc1"),
        ("foo-1.0.0-beta.2.tar.gz", "foo 1.0.0-beta.2"),
        ("magick-7.1.1-29.tar.gz", "magick 7.1.1.29"),
        ("openssh-9.2p1.tar.gz", "openssh 9.2.p1"),
        ("less-643.tar.gz", "less 643"),
    ];
    for (file, expected) in cases {
        let found = UpstreamName::of(file.as_ref()).unwrap();
        assert_eq!(format!("{} {}", found.name, found.version), expected);
    }
    for file in ["foo.tar.gz", "v1.2.tar.gz", "font-100dpi.zip", "foo_1.0-1.debian.tar.xz", "foo-1.0.whl", "é-.tar"] {
        assert!(UpstreamName::of(file.as_ref()).is_none(), "{file}");
    }
}

#[test]
fn a_tarball_is_published_with_the_files_that_it_ignores() {
    let sandbox = Sandbox::new();
    let files = [("q.h", "int q;"), (".gitignore", "q.h"), ("docs/package.json", r#"{"name":"d","version":"1.0.0"}"#)];
    tarball(&sandbox, "libq-1.2.3.tar.gz", "libq-1.2.3", &files);
    publish(&sandbox, "libq-1.2.3.tar.gz").succeeds().says("its file name says that it is libq 1.2.3");
    sandbox.jib(&["pull", "repo@1.2.3#libq", "copy"]).succeeds();
    assert_eq!(sandbox.read("copy/q.h"), b"int q;");

    let server = Server::start(sandbox.path(""));
    let address = format!("{}/libq-1.2.3.tar.gz", server.url().trim_end_matches('/'));
    publish(&sandbox, &address).succeeds();
    assert_eq!(sandbox.jib(&["info", &address, "--json"]).succeeds().json()[0]["Version"], "1.2.3");
    sandbox.write("acme/tagged/archive/refs/tags/v4.5.tar.gz", sandbox.read("libq-1.2.3.tar.gz"));
    let tag = address.replace("libq-1.2.3", "acme/tagged/archive/refs/tags/v4.5");
    assert_eq!(sandbox.jib(&["info", &tag, "--json"]).succeeds().json()[0]["Package"], "tagged-4.5-local");
    sandbox.jib(&["install", "libq-1.2.3.tar.gz", "--prefix", "prefix"]).succeeds();

    sandbox.package("app", "Name: app\nVersion: 1\nDepends: [libq ^1.2]\n");
    sandbox.jib(&["get", "./app", "--repo", "repo"]).succeeds();
    assert_eq!(sandbox.read("app/deps/libq/q.h"), b"int q;");
}

#[test]
fn a_broken_release_does_not_pass_for_plain_files() {
    let sandbox = Sandbox::new();
    let cases = [
        ("a-1.0.tar.gz", "a-1.0", "PKG-INFO"),
        ("b-1.0.tar", "b-1.0", "PKG-INFO"),
        ("c-1.0.0.tgz", "package", "index.js"),
        ("d-1.0.0.tgz", "package", "package.json"),
        ("e-1.0.0.tar.gz", "e-1.0.0", "package.json"),
    ];
    for (name, top, file) in cases {
        tarball(&sandbox, name, top, &[(file, "nonsense")]);
        publish(&sandbox, name).exits(2);
        sandbox.jib(&["pack", name]).exits(2);
    }

    tarball(&sandbox, "f-1.0.tar.gz", "f-1.0", &[("setup.py", "")]);
    sandbox.jib(&["pack", "f-1.0.tar.gz"]).exits(2).says("a finished release");
}

#[test]
fn a_tarball_of_packages_still_stands_for_them() {
    let sandbox = Sandbox::new();
    tarball(&sandbox, "all-1.0.tar", "all", &[("Makefile", ""), ("a/_jib/META.info", "Name: inner\nVersion: 2\n")]);
    publish(&sandbox, "all-1.0.tar").succeeds();
    let records = sandbox.jib(&["search", "--repo", "repo", "--json"]).succeeds().json();
    assert_eq!(records.iter().map(|record| &record["Name"]).collect::<Vec<_>>(), ["inner"]);
}

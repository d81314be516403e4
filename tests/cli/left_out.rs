//! What a search of a folder takes by its content, and what it names as left out.

use std::io::Write;

use serde_json::Value;

use crate::support::{Run, Sandbox, server::Server};

fn publish(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.jib(&[&["publish", "--repo", "repo", "--without", "site", "--json"], args].concat())
}

fn report(sandbox: &Sandbox, args: &[&str]) -> Value {
    publish(sandbox, args).succeeds().json().remove(0)
}

fn zip(sandbox: &Sandbox, path: &str, members: &[(&str, &str)]) {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    sandbox.write(path, zip.finish().unwrap().into_inner());
}

/// A wheel of version 1.0 with one `module`.
fn wheel(sandbox: &Sandbox, path: &str, name: &str, module: &str) {
    let members: [(&str, &str); 4] = [
        (&format!("{name}-1.0.dist-info/METADATA"), &format!("Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")),
        (&format!("{name}-1.0.dist-info/WHEEL"), "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"),
        (&format!("{name}-1.0.dist-info/RECORD"), ""),
        (module, ""),
    ];
    zip(sandbox, path, &members);
}

#[track_caller]
fn assert_left_out(report: &Value, expected: &[(&str, &str)]) {
    let left_out = report["Left-Out"].as_array().unwrap();
    assert_eq!(left_out.len(), expected.len(), "{left_out:#?}");
    for (entry, (source, reason)) in left_out.iter().zip(expected) {
        assert!(entry["Source"] == *source && entry["Reason"].as_str().unwrap().contains(reason), "{entry}");
    }
}

#[test]
fn a_search_names_what_could_be_a_package_and_why_it_is_left_out() {
    let sandbox = Sandbox::new();
    wheel(&sandbox, "dist/download", "good", "good.py");
    wheel(&sandbox, "dist/.old-1.0-py3-none-any.whl", "old", "old.py");
    sandbox.write("dist/a.deb", "!<arch>\ndebian-binary   ");
    sandbox.write("dist/b", b"\xed\xab\xee\xdb");
    zip(&sandbox, "dist/c.bin", &[("META-INF/MANIFEST.MF", ""), ("package.json", r#"{"name":"c","version":"1.0.0"}"#)]);
    sandbox.write("dist/d.gem", "");
    sandbox.write("dist/e.tar.xz", b"\xfd7zXZ\0");
    sandbox.write("dist/notes.txt", "text");
    sandbox.shell("cd dist; tar cf f.tar notes.txt; gzip -c notes.txt > notes.gz").succeeds();
    for index in 0..30 {
        sandbox.write(format!("dist/node_modules/m{index}/package.json"), "{}");
    }
    sandbox.write("dist/target/package/g-1.0.0.crate", "");
    sandbox.write("dist/__pycache__/h.pyc", "");

    let run = publish(&sandbox, &["dist"]).succeeds().says("warning: left out `dist/a.deb`: it is a Debian package");
    let report = &run.json()[0];
    assert_eq!(report["Packages"], 1);
    assert_left_out(
        report,
        &[
            ("dist/.old-1.0-py3-none-any.whl", "hidden"),
            ("dist/a.deb", "a Debian package"),
            ("dist/b", "an RPM package"),
            ("dist/c.bin", "a Java archive"),
            ("dist/d.gem", "a Ruby gem"),
            ("dist/e.tar.xz", "truncated"),
            ("dist/f.tar", "no package's metadata"),
            ("dist/node_modules", "and 27 more"),
            ("dist/target", "build folder; it holds `package/g-1.0.0.crate`"),
        ],
    );
}

#[test]
fn releases_inside_a_package_are_named_unless_they_are_published_too() {
    let sandbox = Sandbox::new();
    sandbox.write("app/pyproject.toml", "[project]\nname = \"app\"\nversion = \"1.0\"\n");
    wheel(&sandbox, "app/dist/app-1.0-py3-none-any.whl", "app", "app.py");
    assert_left_out(&report(&sandbox, &["app"]), &[("app/dist/app-1.0-py3-none-any.whl", "inside the package `app`")]);
    assert_left_out(&report(&sandbox, &["app", "./app/dist"]), &[]);
}

#[test]
fn a_folder_with_only_such_files_is_an_error_that_names_them() {
    let sandbox = Sandbox::new();
    sandbox.package("good", "Name: good\nVersion: 1\n");
    sandbox.write("named/a.rpm", "");
    zip(&sandbox, "opened/b.jar", &[("B.class", "")]);
    publish(&sandbox, &["good", "named"]).exits(2).says("no package in `named`").says("`named/a.rpm`");
    publish(&sandbox, &["good", "opened"]).exits(2).says("no package in `opened`").says("it is a Java archive");
    publish(&sandbox, &["good", "opened/b.jar"]).exits(2).says("it is a Java archive");
}

#[test]
fn a_file_that_is_named_like_a_release_must_be_one_and_a_backup_need_not() {
    let sandbox = Sandbox::new();
    wheel(&sandbox, "dist/a-1.0-py3-none-any.whl", "a", "new.py");
    wheel(&sandbox, "dist/a-1.0-py3-none-any.whl.bak", "a", "old.py");
    assert_left_out(&report(&sandbox, &["dist"]), &[("dist/a-1.0-py3-none-any.whl.bak", "different content")]);
    assert_eq!(sandbox.read("repo/pool/a/a-1.0-py3-none-any.whl"), sandbox.read("dist/a-1.0-py3-none-any.whl"));

    zip(&sandbox, "dist/photos.zip", &[("a.jpg", "")]);
    publish(&sandbox, &["dist"]).exits(2).says("no package's metadata");
}

#[test]
fn an_address_gives_a_release_whatever_it_is_called() {
    let sandbox = Sandbox::new();
    wheel(&sandbox, "web/download", "plain", "plain.py");
    wheel(&sandbox, "web/odd-1.0-py3-none-any.whl", "odd", "odd\\a.py");
    let server = Server::start(sandbox.path("web"));
    let addresses =
        ["download", "odd-1.0-py3-none-any.whl"].map(|name| format!("{}/{name}", server.url().trim_end_matches('/')));
    publish(&sandbox, &[&addresses[0], &addresses[1]]).succeeds();
    assert_eq!(sandbox.read("repo/pool/p/plain-1.0-py3-none-any.whl"), sandbox.read("web/download"));

    sandbox.jib(&["install", "py-odd", "--repo", "repo", "--prefix", "prefix"]).succeeds().says("odd%5Ca.py");
}

#[test]
fn knowing_a_release_by_its_hash_overrides_no_option() {
    let sandbox = Sandbox::new();
    let file = "a-1.0-py3-none-any.whl";
    wheel(&sandbox, file, "a", "a.py");
    report(&sandbox, &[file]);
    assert_eq!(report(&sandbox, &[file])["Unchanged"], 1);
    publish(&sandbox, &[file, "--authority", "acme"]).exits(2).says("belongs to the authority `local`");

    sandbox.write(format!("repo/pool/a/{file}"), "damaged");
    assert_eq!(report(&sandbox, &[file, "--repair"])["Repaired"], 1);

    sandbox.jib(&["yank", "py-a == 1.0", "--repo", "repo"]).succeeds();
    publish(&sandbox, &[file]).succeeds().says("stays yanked");

    // It has the same name and size.
    wheel(&sandbox, file, "a", "b.py");
    publish(&sandbox, &[file]).exits(2).says("with other bytes");
}

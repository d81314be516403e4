//! build2's packages, from a folder or an archive to the list and the site.

use std::fs;

use jibyard_meta::manifest::{self, Manifest, split_comment};
use serde_json::{Value, json};

use crate::{
    publish::{add, column, index, publish, verify},
    support::{Sandbox, samples},
};

const TEXTS: &str =
    "description-file: doc/intro.md\npackage-description: Packed by us.\nchanges: 1.0.0: lit\nchanges-file: HISTORY";

fn package(sandbox: &Sandbox, folder: &str, name: &str, values: &str) {
    let text = format!(": 1\nname: {name}\nversion: 1.0.0\nsummary: Fires pots\nlicense: BSD3\n{values}\n");
    for (path, text) in [
        ("manifest", &*text),
        ("README.md", "Not this one.\n"),
        ("doc/intro.md", "Very *hot*.\n"),
        ("HISTORY", "0.9.0: built\n"),
        ("build/bootstrap.build", "project = kiln\n"),
        ("build/root.build", "config [bool] config.kiln.gas ?= false\n"),
    ] {
        sandbox.write(format!("{folder}/{path}"), text);
    }
}

fn list(sandbox: &Sandbox) -> Vec<Manifest> {
    manifest::parse(&String::from_utf8(sandbox.read("public/packages.manifest")).unwrap()).unwrap().split_off(1)
}

#[track_caller]
fn assert_list_reads_as_the_index(sandbox: &Sandbox) {
    let mut records = index(sandbox, "index");
    for record in records.iter_mut().filter_map(Value::as_object_mut) {
        record.retain(|key, _| !["Size", "Content-SHA256", "Published", "Signer"].contains(&key.as_str()));
    }
    assert_eq!(sandbox.jib(&["info", "public/packages.manifest", "--json"]).succeeds().json(), records);
}

#[test]
fn named_texts_reach_the_list_and_the_site_by_every_way_in() {
    let sandbox = Sandbox::new();
    package(&sandbox, "kiln-1.0.0", "kiln", TEXTS);
    sandbox.shell("COPYFILE_DISABLE=1 tar czf kiln-1.0.0.tar.gz kiln-1.0.0").succeeds();
    sandbox.jib(&["pack", "kiln-1.0.0"]).succeeds();
    sandbox.jib(&["unpack", "kiln-1.0.0-local.jib", "kiln-1.0.0-local"]).succeeds();
    for source in ["kiln-1.0.0", "kiln-1.0.0-local.jib", "kiln-1.0.0-local", "kiln-1.0.0.tar.gz"] {
        sandbox.shell("rm -rf public home").succeeds();
        let run = publish(&sandbox, &[source]).succeeds();
        assert!(!run.stderr.contains("warning") && !run.stderr.contains("cpanm"), "{}", run.stderr);
        let values = ["description", "description-type", "package-description", "changes", "root-build", "license"];
        let expected = [
            "Very *hot*.",
            "text/markdown;variant=GFM",
            "Packed by us.",
            "1.0.0: lit\n\n0.9.0: built",
            "config [bool] config.kiln.gas ?= false",
            "BSD-3-Clause",
        ];
        let listed = list(&sandbox).remove(0);
        assert_eq!(values.map(|name| listed.get(name)), expected.map(Some), "{source}");
        assert!(!index(&sandbox, "index")[0].to_string().contains("hot"));
        assert_list_reads_as_the_index(&sandbox);
        let page = sandbox.shell("cat $(grep -rl --include '*.html' 'Packed by us' public)").succeeds().stdout;
        assert!(page.contains("<em>hot</em>") && page.contains("0.9.0: built") && !page.contains("Not this one"));
        verify(&sandbox);
    }
    assert_eq!(sandbox.read("public/pool/k/kiln-1.0.0.tar.gz"), sandbox.read("kiln-1.0.0.tar.gz"));
}

#[test]
fn a_projects_list_says_which_folders_are_published() {
    for source in ["pottery", "pottery/packages.manifest", "."] {
        let sandbox = Sandbox::new();
        for name in ["kiln", "libclay", "unlisted"] {
            package(&sandbox, &format!("pottery/{name}"), name, "");
        }
        sandbox.write("pottery/packages.manifest", ": 1\nlocation: libclay/\n:\nlocation: kiln/\n");
        publish(&sandbox, &[source]).succeeds();
        assert_eq!(column(&index(&sandbox, "index"), "Name"), ["kiln", "libclay"]);
        let read = sandbox.jib(&["info", "pottery/packages.manifest", "--json"]).succeeds().json();
        assert_eq!(column(&read, "Name"), ["libclay", "kiln"]);

        sandbox.write("pottery/packages.manifest", ": 1\nlocation: absent/\n");
        assert!(publish(&sandbox, &[source]).says("absent").code != Some(0));
    }
}

#[test]
fn info_warns_of_what_pack_refuses() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "kiln/manifest",
        ": 1\nname: kiln\nversion: 1.0.0-a.0.z\nsummary: Hot\nlicense: MIT\nchanges-file: NEWS\n",
    );
    let absent = "manifest:6:15: changes-file: there is no file";
    let read = sandbox.jib(&["info", "kiln/manifest", "--json"]).succeeds().says(absent).says("--version").json();
    assert_eq!(read[0]["Version"], "1.0.0-a.0.z");
    sandbox.jib(&["pack", "kiln"]).exits(2).says("--version");
    sandbox.jib(&["pack", "kiln", "--version", "1.0.0-a.0.5"]).exits(2).says(absent);

    sandbox.write("any.bin", ":1\0name:kiln\0version:2\0summary:Hot\0license:MIT\0depends:libclay == $\0");
    assert_eq!(sandbox.jib(&["info", "any.bin", "--json"]).succeeds().json()[0]["Depends"], json!(["libclay == 2"]));
}

#[test]
fn a_manifest_comes_before_that_of_the_code_which_it_packages() {
    let sandbox = Sandbox::new();
    package(&sandbox, "kiln", "kiln", "");
    sandbox.write("kiln/package.json", r#"{"name": "oven", "version": "3.0.0"}"#);
    let name = || sandbox.jib(&["info", "kiln", "--json"]).succeeds().json()[0]["Name"].clone();
    assert_eq!(name(), "kiln");
    sandbox.write("kiln/_jib/META.info", "Prefix: js");
    assert_eq!(name(), "oven");
}

#[test]
fn the_list_gives_back_packages_of_any_kind() {
    let sandbox = Sandbox::new();
    add(&sandbox, "a", "Prefix: p5\nDescription: \"One\\nTwo\"\nx_Team: {lead: [me]}\nLicense: [MIT]");
    add(&sandbox, "b", "Config: {tls: false}\nDepends: [{c: , when: $config.b.tls}, d | (e & (f | g))]");
    publish(&sandbox, &["src"]).succeeds();
    sandbox.jib(&["yank", "b", "--repo", "public", "--reason", "Cracked"]).succeeds();
    assert_list_reads_as_the_index(&sandbox);
}

#[test]
#[ignore = "needs the samples"]
fn bpkg_samples_read_and_survive_the_list() {
    let folders = fs::read_dir(samples("bpkg")).unwrap().map(|entry| entry.unwrap().path().join("manifest"));
    let paths: Vec<_> = folders.filter(|path| path.is_file()).collect();
    assert!(!paths.is_empty());
    let (sandbox, mut originals) = (Sandbox::new(), Vec::new());
    for (number, path) in paths.iter().enumerate() {
        sandbox.jib(&["info", path.to_str().unwrap()]).succeeds();
        let close = |line: &str| match line.strip_suffix(".z").filter(|_| line.starts_with("version:")) {
            Some(start) => format!("{start}.7\n"),
            None => format!("{line}\n"),
        };
        let text: String = fs::read_to_string(path).unwrap().lines().map(close).collect();
        let original = manifest::parse(&text).unwrap().remove(0);
        sandbox.write(format!("src/{number}/manifest"), text);
        for pair in original.pairs.iter().filter(|pair| pair.name.ends_with("-file")) {
            sandbox.write(format!("src/{number}/{}", split_comment(&pair.value).0), "Made up.\n");
        }
        originals.push(original);
    }
    publish(&sandbox, &["src"]).succeeds();
    assert_list_reads_as_the_index(&sandbox);

    // That alone would pass if a value were lost on the way in.
    let listed = list(&sandbox);
    for original in originals {
        let written =
            listed.iter().find(|it| ["name", "version"].iter().all(|key| it.get(key) == original.get(key))).unwrap();
        assert_eq!(written.get("jib-exact"), None);
        for pair in &original.pairs {
            let name = pair.name.trim_end_matches("-file");
            let values: Vec<_> = written.pairs.iter().filter(|it| it.name == name).map(|it| words(&it.value)).collect();
            let (all, own) = (values.concat(), words(&pair.value));
            let is_kept =
                if name == pair.name { own.iter().all(|word| all.contains(word)) } else { all.contains(&"Made") };
            assert!(is_kept, "{:?}: {pair:?} became {values:?}", original.get("name"));
        }
    }
}

/// Those outside `#` comments.
fn words(text: &str) -> Vec<&str> {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    lines.flat_map(|line| line.split(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty()).collect()
}

#[test]
#[ignore = "needs the samples"]
fn bpkg_samples_of_project_lists_name_their_folders() {
    let files = walkdir::WalkDir::new(samples("bpkg")).into_iter().map(Result::unwrap);
    let lists: Vec<_> = files.filter(|entry| entry.file_name() == "packages.manifest").collect();
    assert!(!lists.is_empty());
    for list in lists {
        let count =
            fs::read_to_string(list.path()).unwrap().lines().filter(|line| line.starts_with("location:")).count();
        assert_eq!(jibyard_archive::read_locations(list.path()).unwrap().unwrap().len(), count);
    }
}

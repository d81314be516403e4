use jibyard_meta::ReadOptions;

use super::{folder, kiln, refuses, try_folder};

const GFM: &str = "text/markdown;variant=GFM";

#[test]
fn a_descriptions_type_is_declared_or_follows_from_its_file() {
    let files = ["README", "a.txt", "doc/a.md", "a.markdown", "a.rst"].map(|path| (path, "Hot.\n"));
    for (values, kind, extension) in [
        ("description: Hot.", "text/plain", "txt"),
        ("description-file: README ; Upstream's.", "text/plain", "txt"),
        ("description-file: a.txt", "text/plain", "txt"),
        ("description-file: doc/a.md", GFM, "md"),
        ("description-file: a.markdown", GFM, "md"),
        ("description: Hot.\ndescription-type: text/markdown", GFM, "md"),
        (
            "description-file: README\ndescription-type: text/markdown; variant=CommonMark",
            "text/markdown;variant=CommonMark",
            "md",
        ),
        ("description-file: a.rst\ndescription-type: text/x-rst", "text/x-rst", "txt"),
    ] {
        for name in ["description", "package-description"] {
            let read = folder(&kiln(&values.replace("description", name)), &files);
            assert_eq!(read.texts, [(format!("{name}.{extension}"), "Hot.".to_owned())]);
            assert_eq!(read.metadata.values(&format!("{name}-type")), [kind]);
            assert_eq!(read.metadata.description(), Some("Fires pots"));
        }
    }
}

#[test]
fn changes_are_joined_in_order() {
    let values = "changes: 2.4.1+2: new lid\nchanges:\n\\\n2.4.1+1\n  - new door\n\\\nchanges-file: NEWS";
    let read = folder(&kiln(values), &[("NEWS", "2.4.1: first\n")]);
    assert_eq!(read.texts[0].1, "2.4.1+2: new lid\n\n2.4.1+1\n  - new door\n\n2.4.1: first");
    let read = folder(&kiln("changes: a\nchanges-file: N.md\nchanges-type: text/markdown"), &[("N.md", "b")]);
    assert_eq!(read.texts, [("changes.md".to_owned(), "a\n\nb".to_owned())]);
}

#[test]
fn texts_that_cannot_be_inlined_are_refused() {
    let files = [("a.md", "a"), ("a.rst", "a"), ("empty", "\n"), ("paged", "a\n\u{c}\n")];
    for (values, start) in [
        ("description: a\ndescription-file: a.md", "7:1: give one"),
        ("description-file: a.rst", "6:19: description-file: the type of a `.rst` file"),
        ("description-file: empty", "6:19: description-file: the file is empty"),
        ("description-file: absent", "6:19: description-file: there is no file"),
        ("description-file: ../a.md", "6:19: description-file: "),
        ("description-file: /a.md", "6:19: description-file: "),
        ("description-file: paged", "paged:2: the control character U+000C"),
        ("description:", "6:13: description: the value is empty"),
        ("description: a\ndescription-type: image/png", "7:19: description-type: "),
        ("changes-type: text/plain", "6:15: changes-type: there is no `changes`"),
        ("changes: a\nchanges-file: a.md", "7:15: changes-file: this is `text/markdown"),
        ("build-file: a.txt", "6:13: build-file: expected a path"),
        ("build-file: a.build", "6:13: build-file: there is no file"),
        ("root-build: a = 1\nbootstrap-build2: b = 1", "7:19: bootstrap-build2: a package names"),
    ] {
        refuses(&kiln(values), &files, start);
    }
}

#[test]
fn a_preview_warns_of_an_absent_file() {
    let mut options = ReadOptions::default();
    options.is_preview = true;
    let read = try_folder(&kiln("description-file: README.md"), &[], &options).unwrap().unwrap();
    assert!(read.warnings[0].to_string().starts_with("manifest:6:19: description-file: there is no file"));
    assert_eq!((read.metadata.values("Description-Type"), read.texts.len()), (vec![GFM], 0));
}

#[test]
fn the_skeleton_is_gathered_under_either_naming_scheme() {
    for scheme in ["build", "build2"] {
        let stems = ["bootstrap", "root", "config/heat", "config/deep/no", "extra/named", "export"];
        let files = stems.map(|stem| (format!("{scheme}/{stem}.{scheme}"), format!("# {stem}\n")));
        let files: Vec<_> = files.iter().map(|(path, text)| (&**path, &**text)).collect();
        let values = format!("build-file: extra/named.{scheme}\nbootstrap-{scheme}: project = kiln");
        let metadata = folder(&kiln(&values), &files).metadata;
        assert_eq!(metadata.skeleton(), "# root\n");
        let held = |stem: &str| metadata.values(&format!("{stem}-{scheme}")).concat();
        let others = ["bootstrap", "config/heat", "config/deep/no", "extra/named", "export"].map(held);
        assert_eq!(others, ["project = kiln", "# config/heat", "", "# extra/named", ""]);
    }
    let rootless = folder(&kiln(""), &[("build/bootstrap.build", "a = 1"), ("build/config/a.build", "b = 1")]);
    assert_eq!(rootless.metadata.get("config/a-build"), None);
}

//! What packing leaves out.

use std::fs;

use crate::support::*;

#[test]
fn gitignore_works_as_it_does_for_git() {
    let source = Source::with(&["a.o", "keep.o", "top", "build/x", "src/top", "src/b.o", "src/c.o", "src/build", "x"]);
    source.write(".gitignore", "# objects\n*.o\n!keep.o\n/top\nbuild/\n{x,y}\n[\n").write("src/.gitignore", "!b.o\n");
    let kept = [".gitignore", "keep.o", "src", "src/.gitignore", "src/b.o", "src/build", "src/top", "x"];
    assert_eq!(source.packed_paths(), kept);
}

#[test]
fn gitignore_knows_named_classes() {
    let source = Source::with(&["core.1", "core.c"]);
    assert_eq!(source.write(".gitignore", ".*\ncore.[[:digit:]]\n").packed_paths(), ["core.c"]);
}

#[test]
fn rules_of_one_folder_do_not_reach_its_neighbours() {
    let source = Source::with(&["a/x", "b/x"]);
    assert_eq!(source.write("a/.gitignore", "*").packed_paths(), ["b", "b/x"]);
}

#[test]
fn jibignore_adds_to_gitignore_and_overrules_it() {
    let source = Source::with(&["configure", "notes.txt", "a.log"]);
    source.write(".gitignore", "configure\n*.log\n").write(".jibignore", "!configure\nnotes.txt\n.*ignore\n");
    assert_eq!(source.packed_paths(), ["configure"]);
}

#[test]
fn no_rule_leaves_out_the_metadata() {
    let packed = Source::with(&["a"]).write(".gitignore", "*\n").write("MANIFEST.SKIP", ".\n").pack().unwrap();
    assert_eq!(inspect(&packed.bytes).unwrap().files, []);
}

#[test]
fn ignore_files_are_read_however_they_were_saved() {
    let text = "é.log\r\n.gitignore\r\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [format!("\u{feff}{text}").into_bytes(), utf16, text.chars().map(|c| c as u8).collect()] {
        assert_eq!(Source::with(&["é.log", "kept"]).write(".gitignore", saved).packed_paths(), ["kept"]);
    }
}

#[test]
fn manifest_skip_holds_perl_patterns() {
    let source = Source::with(&["blib/lib/A.pm", "lib/A.pm", "lib/A.pm~", "my notes", "t/a.t", "t/keep.t", "Makefile"]);
    source.write("MANIFEST.SKIP", "# made\n^blib/  what make builds\n~$\n'^my notes$'\n^t/(?!keep)\n^MANIFEST\\.\n");
    assert_eq!(source.packed_paths(), ["Makefile", "lib", "lib/A.pm", "t", "t/keep.t"]);
}

#[test]
fn manifest_skip_includes_the_defaults_and_files_of_the_package() {
    let source = Source::with(&["Makefile", "Makefile.PL", "MYMETA.json", "extra"]);
    source.write("MANIFEST.SKIP", "#!include_default\n#!include more.skip\n").write("more.skip", "^extra\n(?i)skip$\n");
    assert_eq!(source.packed_paths(), ["Makefile.PL"]);
    let other = Source::with(&["list"]);
    source.write("MANIFEST.SKIP", format!("#!include {}\n", other.place("list").display()));
    assert_refused(source.pack(), "outside the package");
}

#[test]
fn a_bad_pattern_is_reported_with_its_line() {
    assert_refused(Source::with(&[]).write("MANIFEST.SKIP", "ok\n(open\n").pack(), "MANIFEST.SKIP:2: `(open`");
}

#[test]
fn version_control_is_left_out_at_any_depth() {
    let source = Source::with(&[".git/HEAD", ".hg/x", "lib/.svn/x", "lib/CVS/Root", "lib/.git", "lib/a", ".github/x"]);
    assert_eq!(source.packed_paths(), [".github", ".github/x", "lib", "lib/a"]);
}

#[test]
fn no_ignore_takes_everything() {
    let source = Source::with(&[".git/HEAD", "a", "b", "c"]);
    source.write(".gitignore", "a").write(".jibignore", "b").write("MANIFEST.SKIP", "^c");
    let packed = source.pack_with(&options(|options| options.no_ignore = true), None).unwrap();
    assert_eq!(
        paths(&packed.package),
        [".git", ".git/HEAD", ".gitignore", ".jibignore", "MANIFEST.SKIP", "a", "b", "c"]
    );
}

#[test]
fn earlier_packages_of_the_same_name_are_left_out_but_fixtures_stay() {
    let source = Source::with(&[".jib-unfinished-x"]);
    let earlier = source.pack().unwrap().bytes;
    let fixture = Source::with(&[]).write("_jib/META.info", "Name: other\nVersion: 1\n").pack().unwrap().bytes;
    source.write("dist/old.jib", earlier).write("other.jib", fixture).write("broken.jib", "?");
    assert_eq!(source.write("_jib/META.info", "Name: demo\nVersion: 2\n").packed_paths(), ["broken.jib", "other.jib"]);
}

#[test]
fn an_excluded_folder_changes_nothing_before_or_after_it_exists() {
    let source = Source::with(&["a"]);
    let options = options(|options| options.exclude = vec![source.root().join("site/public")]);
    let pack = || source.pack_with(&options, None).unwrap().bytes;
    let before = pack();
    fs::create_dir(source.place("site")).unwrap();
    assert!(pack() == before);
    source.write("site/public/index.html", "");
    assert!(pack() == before);
}

#[test]
fn the_patterns_in_force_have_limits() {
    let source = Source::with(&[]);
    let half = format!("*.{}\n", "a".repeat(998)).repeat(70);
    source.write("a/.gitignore", &half).write("b/.gitignore", &half).pack().unwrap();
    assert_refused(source.write(".jibignore", &half).pack(), ".gitignore:62: the patterns with wildcards pass");
    let source = Source::with(&[]);
    assert_refused(source.write("MANIFEST.SKIP", "x\n".repeat(1001)).pack(), "MANIFEST.SKIP:1001: there are more");
}

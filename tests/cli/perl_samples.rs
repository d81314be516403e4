//! Real metadata files, from the folder that `JIB_TEST_SAMPLES` names: `cpan/*/META.*` and `raku/*/META6.json`.

use std::collections::BTreeSet;

use jibyard_meta::Relation;
use serde_json::Value;

use crate::support::{Run, Sandbox};

/// Prints what `CPAN::Meta` makes of each file, with relations in our notation.
const ORACLE: &str = r#"
sub number { substr version->parse(shift)->normal, 1 }
sub relations {
    my $ranges = shift->merged_requirements(shift, [shift])->as_string_hash;
    [map {
        my $name = 'p5-' . s/::/-/gr;
        map { /^([<>=!]*)\s*(.+)/; $_ eq '0' ? $name : "$name " . ($1 || '>=') . ' ' . number("$2") } split /,\s*/, $ranges->{$_};
    } keys %$ranges];
}
for my $file (@ARGV) {
    my $meta = CPAN::Meta->load_file($file);
    my $all = $meta->effective_prereqs;
    print JSON::PP->new->ascii->encode({
        name => $meta->name, version => '' . $meta->version, number => number($meta->version),
        relations => {
            Depends => relations($all, ['runtime'], 'requires'),
            'Build-Depends' => relations($all, [qw(configure build)], 'requires'),
            'Test-Depends' => relations($all, ['test'], 'requires'),
            map { ucfirst, relations($all, ['runtime'], $_) } qw(recommends suggests conflicts),
        },
    }), "\n";
}
"#;

fn samples(kind: &str) -> Vec<String> {
    let root = crate::support::samples(kind);
    let entries = walkdir::WalkDir::new(root).sort_by_file_name().into_iter().map(Result::unwrap);
    let files: Vec<_> =
        entries.filter(|it| it.file_type().is_file()).map(|it| it.path().display().to_string()).collect();
    assert!(!files.is_empty());
    files
}

fn relations(list: &Value) -> BTreeSet<String> {
    let items = list.as_array().into_iter().flatten();
    items.map(|item| item.as_str().unwrap().parse::<Relation>().unwrap().to_string()).collect()
}

#[test]
#[ignore = "needs perl and the samples"]
fn cpan_samples_agree_with_cpan_meta() {
    let (sandbox, files) = (Sandbox::new(), samples("cpan"));
    let theirs = Run::of(sandbox.command("perl").args(["-MCPAN::Meta", "-MJSON::PP", "-e", ORACLE]).args(&files));
    let theirs = theirs.succeeds().json();
    assert_eq!(theirs.len(), files.len());
    for (file, theirs) in files.iter().zip(theirs) {
        let ours = sandbox.jib(&["info", file, "--json"]).succeeds().json().remove(0);
        assert_eq!([&ours["Name"], &ours["Upstream-Version"]], [&theirs["name"], &theirs["version"]], "{file}");
        assert_eq!(ours["Version"].as_str().unwrap().trim_end_matches("-trial"), theirs["number"], "{file}");
        for (key, expected) in theirs["relations"].as_object().unwrap() {
            assert_eq!(relations(&ours[key]), relations(expected), "{key} of {file}");
        }
    }
}

#[test]
#[ignore = "needs the samples"]
fn raku_samples_are_read_or_ask_for_a_version() {
    let sandbox = Sandbox::new();
    for file in samples("raku") {
        let stated: Value = serde_json::from_slice(&sandbox.read(&file)).unwrap();
        let (mut run, mut version) = (sandbox.jib(&["info", &file, "--json"]), stated["version"].clone());
        if version == "*" {
            run.exits(2).says("--version");
            (run, version) = (sandbox.jib(&["info", &file, "--json", "--version", "1.2"]), "1.2".into());
        }
        let ours = run.succeeds().json().remove(0);
        assert_eq!(ours["Name"], stated["name"].as_str().unwrap().replace("::", "-"), "{file}");
        assert_eq!(ours["Upstream-Version"], version, "{file}");
        for module in stated["depends"].as_array().into_iter().flatten().filter_map(Value::as_str) {
            let dashed = module.replace("::", "-");
            let name = dashed.split(':').next().unwrap();
            assert!(relations(&ours["Depends"]).iter().any(|it| it.contains(name)), "{module} of {file}");
        }
    }
}
